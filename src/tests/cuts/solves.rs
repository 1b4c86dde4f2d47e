//! Whole solves against brute force.

use super::brute::Truth;
use super::case::{Case, Question, Rule};
use crate::engines::ENGINES;
use crate::instance::{Instance, Saw};
use crate::rules::Rules;
use crate::solver::all_rules;
use crate::tests::cutoffs::in_pieces;
use crate::tests::random::{self, cases};
use crate::tests::{oracle, resume};
use crate::{
    Enumerate, Number, Options, Outcome, Status, StopReason, Strategy, objective, solve, verify,
};
use fastrand::Rng;
use std::time::Duration;

/// The seeds of a test. `SNUGPACK_TEST_SEED` is the first.
fn seeds(count: u64) -> impl Iterator<Item = (u64, Rng)> {
    let first = std::env::var("SNUGPACK_TEST_SEED").map_or(0, |seed| seed.parse().unwrap());
    (first..first + cases(count)).map(|seed| (seed, Rng::with_seed(seed)))
}

fn draw(rng: &mut Rng) -> Case {
    let (count, side) = (rng.usize(1..=7).max(rng.usize(1..=5)), rng.i64(5..=8));
    Case::draw(rng, count, side)
}

/// With the heuristic off, nothing covers for a layout that a rule loses. The rules that hold with cuts
/// are turned off in turn.
fn settings(seed: u64) -> Vec<Options> {
    let saw = Saw { stages: None, first: None, is_exact: false };
    let rules = Rules::new(&Instance::plain(Vec::new()).with_saw(Some(saw)), [].into());
    let names = all_rules().filter(|&rule| rules.on(rule)).map(|rule| rule.name);
    let is_needed =
        |name: &str| ENGINES.iter().any(|it| it.name == name && it.settles(rules.features));
    let names = Vec::from_iter(names.filter(|name| !is_needed(name)));
    let mut all = vec![
        Options::new().with_threads(1 + seed as usize % 2),
        random::without(&["heuristic"]),
        random::without(&["heuristic", names[seed as usize % names.len()]]).with_threads(2),
    ];
    all.extend(seed.is_multiple_of(10).then(|| Options::new().with_strategy(Strategy::Paper)));
    // A search that never ends should fail, and name its seed.
    all.into_iter().map(|options| options.with_time_limit(Duration::from_secs(300))).collect()
}

fn check(case: &Case, truth: &Truth, outcome: &Outcome, context: &str) {
    let problem = outcome.checkpoint().problem();
    let status = match (truth.is_feasible, case.question) {
        (false, _) => Status::Infeasible,
        (true, Question::Fit) => Status::Feasible,
        (true, _) => Status::Optimal,
    };
    let found = (outcome.status(), outcome.stop_reason(), outcome.objective());
    assert_eq!(found, (status, StopReason::Complete, truth.objective), "{context}");
    assert_eq!(outcome.lower_bound().or(outcome.upper_bound()), truth.objective, "{context}");
    for solution in outcome.solutions() {
        assert_eq!(verify(problem, solution), Ok(()), "{context}");
        assert_eq!(objective(problem, solution), Ok(truth.objective), "{context}");
        assert_eq!(solution.has_patterns(), case.has_patterns, "{context}");
    }
}

#[test]
fn brute_force_agrees() {
    let (mut feasible, mut restricted) = (0, 0);
    for (seed, mut rng) in seeds(500) {
        let case = draw(&mut rng);
        let (problem, truth) = (case.problem(), case.truth());
        feasible += u64::from(truth.is_feasible);
        let unlimited = case.rule.map(|rule| Rule { stages: None, ..rule });
        restricted += u64::from(Case { rule: unlimited, ..case.clone() }.truth() != truth);
        for options in settings(seed) {
            let context = format!("seed {seed}: {case:?} with {options:?}");
            let outcome =
                solve(&problem, &options).unwrap_or_else(|error| panic!("{error} at {context}"));
            check(&case, &truth, &outcome, &context);
        }
    }
    assert!(feasible > cases(300) && restricted > cases(25), "{feasible} {restricted}");
}

/// This tests the brute force: three parts can always be cut apart, and four need not.
#[test]
fn brute_force_finds_the_free_boxes_of_three_parts_and_no_pinwheel() {
    let plain = |parts| {
        let mut case = draw(&mut Rng::with_seed(0));
        (case.base.parts, case.base.blocks, case.base.gap, case.base.trim) =
            (parts, Vec::new(), 0, 0);
        let rule = Some(Rule { stages: None, first: None, is_exact: false });
        Case { question: Question::Area, rule, gap_y: 0, max_side: None, ..case }.truth().curve
    };
    let part = |&(w, h, turns): &oracle::Piece| crate::tests::parts::case::Part {
        w,
        h,
        turns,
        count: 1,
        value: None,
    };
    for (seed, mut rng) in seeds(30) {
        let pieces = random::pieces(&mut rng, 3);
        let free = oracle::tight_boxes(&pieces);
        let curve = plain(pieces.iter().map(part).collect());
        let is_held = |&(w, h): &(i64, i64)| curve.iter().any(|own| own.0 <= w && own.1 <= h);
        assert!(
            free.iter().all(is_held) && curve.iter().all(|own| free.contains(own)),
            "seed {seed}"
        );
    }
    assert!(!plain([(3, 2, true); 4].iter().map(part).collect()).contains(&(5, 5)));
}

#[test]
fn stops_checkpoints_and_cutoffs_change_no_answer() {
    for (seed, mut rng) in seeds(150) {
        let case = draw(&mut rng);
        let (mut problem, mut truth) = (case.problem(), case.truth());
        if let Some(best) = truth.objective.filter(|_| rng.bool()) {
            // The cutoff is the optimum, or a hair better.
            let hair = Number::ratio(if problem.selects() { 1 } else { -1 }, 1_000);
            let missed = best.plus(hair).filter(|&it| it >= Number::ZERO && rng.bool());
            problem.set_cutoff(missed.unwrap_or(best)).unwrap();
            if missed.is_some() {
                (truth.is_feasible, truth.objective) = (false, None);
            }
        }
        let (options, context) =
            (rng.choice(settings(seed)).unwrap(), format!("seed {seed}: {case:?}"));
        let is_true = |outcome: &Outcome| {
            assert!(resume::allows(outcome, truth.objective), "{context}");
            assert!(outcome.status() != Status::Infeasible || !truth.is_feasible, "{context}");
            assert!(
                outcome.status() != Status::Optimal || outcome.objective() == truth.objective,
                "{context}"
            );
        };
        check(
            &case,
            &truth,
            &in_pieces(&problem, &options, &mut rng, |outcome, _| is_true(outcome)),
            &context,
        );
        let mut stopped = None;
        for bits in 1..12 {
            let fuse = Some(rng.u64(..1 << bits));
            let outcome = solve(&problem, &Options { fuse, ..options.clone() })
                .unwrap_or_else(|error| panic!("{error} at {context}"));
            is_true(&outcome);
            if outcome.stop_reason() != StopReason::Complete {
                stopped = Some(resume::stored(outcome.checkpoint()));
            }
        }
        check(
            &case,
            &truth,
            &solve(&problem, &options.with_checkpoint(stopped)).unwrap(),
            &context,
        );
    }
}

#[test]
fn curves_and_ties_have_every_box() {
    for (seed, mut rng) in seeds(100) {
        let case = std::iter::repeat_with(|| draw(&mut rng))
            .find(|case| case.question == Question::Area)
            .unwrap();
        let (base, curve) = (&case.base, case.truth().curve);
        let pieces = base.parts.iter().flat_map(|it| vec![(it.w, it.h, it.turns); it.count]);
        let is_symmetric = oracle::is_symmetric(&Vec::from_iter(pieces))
            && base.blocks.is_empty()
            && base.gap == case.gap_y
            && case.rule.is_some_and(|rule| rule.stages.and(rule.first).is_none());
        let least = curve.iter().map(|(w, h)| w * h).min();
        for enumerate in [Enumerate::Curve, Enumerate::Boxes] {
            let is_listed = |&&(w, h): &&(i64, i64)| {
                (w >= h || !is_symmetric) && (enumerate == Enumerate::Curve || Some(w * h) == least)
            };
            let expected = Vec::from_iter(
                curve.iter().filter(is_listed).map(|&(w, h)| (base.length(w), base.length(h))),
            );
            let options = rng.choice(settings(seed)).unwrap().with_enumerate(enumerate);
            let outcome = solve(&case.problem(), &options).unwrap();
            assert_eq!(
                resume::answer_boxes(&outcome),
                expected,
                "seed {seed}: {case:?} with {options:?}"
            );
        }
    }
}
