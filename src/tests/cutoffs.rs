//! Cutoffs on every objective, against brute force.

use super::constrained::SMALL;
use super::constrained::case::{Case, Side};
use super::jobs::seeds;
use super::resume::{Heard, answer_boxes, stored};
use super::{choices, jobs, oracle, parts, random};
use crate::{
    Enumerate, Error, ErrorKind, Number, Options, Outcome, Problem, Rect, Status, StopReason,
    Strategy, solve, solve_with, split, verify,
};
use fastrand::Rng;
use std::time::Duration;

/// A problem with an objective, and its optimum by brute force.
fn draw(rng: &mut Rng) -> (Problem, Option<Number>) {
    match rng.u8(..6) {
        0 => {
            let count = rng.usize(1..=4);
            let case = jobs::case::Case::draw(rng, count);
            (case.problem(), case.least_cost().map(|cost| case.value(cost)))
        }
        1 => {
            let count = rng.usize(1..=3);
            let case = choices::case::Case::draw(rng, count);
            (case.problem(), case.least_cost().map(|cost| case.value(cost)))
        }
        2 | 3 => {
            let count = rng.usize(1..=7);
            let case = parts::case::Case::draw(rng, count, 6);
            (case.problem(), case.optimum().map(|amount| case.objective(amount)))
        }
        4 => {
            let (case, width) = (Case::mixed(rng, SMALL), rng.i64(3..=SMALL.width));
            let least = (1..=SMALL.height).find(|&height| case.fits((width, height)));
            let problem = case.problem(Side::Given(width), Side::AtMost(SMALL.height));
            (problem, least.map(|height| case.number(height)))
        }
        _ => {
            let (pieces, has_powers) = (random::pieces(rng, 4), rng.u8(..4) == 0);
            let side = |side: i64| match has_powers {
                true => (side as u64).next_power_of_two(),
                false => side as u64,
            };
            let areas = oracle::tight_boxes(&pieces).into_iter().map(|(w, h)| side(w) * side(h));
            let mut problem = random::problem(&pieces);
            problem.set_power_of_two(has_powers);
            (problem, areas.min().map(Number::from))
        }
    }
}

/// Solves in pieces, each from the stored checkpoint of the one before. `check` sees each of them.
pub(super) fn in_pieces(
    problem: &Problem,
    options: &Options,
    rng: &mut Rng,
    check: impl Fn(&Outcome, &Heard),
) -> Outcome {
    let mut from = None;
    for round in 0.. {
        let (mut heard, limit) = (Heard::default(), 1 << rng.u32(..4 + round.min(20)));
        let piece = options.clone().with_threads(rng.usize(1..=2)).with_node_limit(limit);
        let outcome = solve_with(problem, &piece.with_checkpoint(from), &mut heard).unwrap();
        check(&outcome, &heard);
        if outcome.stop_reason() == StopReason::Complete {
            return outcome;
        }
        from = Some(stored(outcome.checkpoint()));
    }
    unreachable!("a search ends")
}

/// Solves by work units, unless the problem cannot have any.
fn by_units(problem: &Problem, options: &Options) -> Result<Outcome, Error> {
    let mut options = options.clone();
    for _ in 0..10_000 {
        let (outcome, units) = split(problem, &options, 3, Duration::from_nanos(100))?;
        if outcome.stop_reason() != StopReason::Unfinished {
            return Ok(outcome);
        }
        let mut whole = stored(outcome.checkpoint());
        for unit in units {
            let result = solve(problem, &Options::new().with_checkpoint(stored(&unit)))?;
            whole.merge(&stored(result.checkpoint()))?;
        }
        options = options.with_checkpoint(whole);
    }
    panic!("the units of {problem:?} make no progress")
}

#[test]
fn a_cutoff_keeps_the_optimum_or_leaves_nothing() {
    let mut tally = [0; 2];
    for seed in seeds(500) {
        let rng = &mut Rng::with_seed(seed);
        let (free, optimum) = draw(rng);
        // At the optimum, a hair to either side of it, and further off.
        let percent = rng.choice([0, 70, 95, 100, 100, 105, 150, 1 << 40]).unwrap();
        let scaled = optimum.unwrap_or(9.into()).times(Number::ratio(percent, 100)).unwrap();
        let cutoff = scaled.plus(Number::ratio(rng.i128(-1..=1), 1000)).unwrap().max(Number::ZERO);
        let meets =
            |value: &Number| if free.selects() { *value >= cutoff } else { *value <= cutoff };
        let (expected, mut problem) = (optimum.filter(meets), free.clone());
        problem.set_cutoff(cutoff).unwrap();
        tally[usize::from(expected.is_some())] += 1;

        let context = format!("seed {seed}: {problem:?}");
        let check = |outcome: &Outcome, heard: &Heard| {
            for solution in outcome.solutions().iter().chain(&heard.0) {
                assert_eq!(verify(&problem, solution), Ok(()), "{context}");
            }
            assert!(super::resume::allows(outcome, expected), "{context}");
            match outcome.status() {
                Status::Optimal => assert_eq!(outcome.objective(), expected, "{context}"),
                Status::Infeasible => {
                    assert_eq!((expected, outcome.lower_bound()), (None, None), "{context}");
                    assert!(outcome.detail().unwrap().contains("cutoff"), "{context}");
                }
                _ => assert_ne!(outcome.stop_reason(), StopReason::Complete, "{context}"),
            }
        };
        let strategy = if rng.u8(..4) == 0 { Strategy::Paper } else { Strategy::Auto };
        let options = random::without(&["heuristic"][..rng.usize(..2)]).with_strategy(strategy);
        let mut heard = Heard::default();
        let whole = solve_with(&problem, &options, &mut heard).unwrap();
        check(&whole, &heard);
        assert_eq!(heard.0.len(), whole.solutions().len(), "{context}");
        let unlimited = solve(&free, &options).unwrap();
        assert!(
            expected.is_none() || answer_boxes(&whole) == answer_boxes(&unlimited),
            "{context}"
        );
        for solution in unlimited.solutions() {
            assert_eq!(verify(&problem, solution).is_ok(), expected.is_some(), "{context}");
        }
        in_pieces(&problem, &options, rng, check);
        match by_units(&problem, &options) {
            Ok(outcome) => check(&outcome, &Heard::default()),
            Err(error) => assert!(error.to_string().starts_with("work units"), "{context}"),
        }
    }
    assert!(tally.iter().all(|&count| 4 * count > seeds(500).count()), "{tally:?}");
}

fn squares(count: i64, cutoff: i64) -> Problem {
    let mut problem = random::problem_of((1..=count).map(|side| Rect::new(side, side)));
    problem.set_cutoff(Number::from(cutoff)).unwrap();
    problem
}

#[test]
fn a_cutoff_below_the_optimum_saves_work() {
    let [below, above] = [2880, 1 << 20].map(|cutoff| solve(&squares(20, cutoff), &Options::new()));
    let (below, above) = (below.unwrap(), above.unwrap());
    assert_eq!((below.status(), above.objective()), (Status::Infeasible, Some(2890.into())));
    assert!(2 * below.stats().nodes < above.stats().nodes, "{below:?}");
}

#[test]
fn no_packing_that_misses_the_cutoff_is_listed_or_kept_from_a_hint() {
    let mut problem = squares(3, 14);
    let loose = solve(&squares(3, 15), &Options::new()).unwrap();
    problem.set_hints(loose.solutions().first()).unwrap();
    let (mut heard, options) =
        (Heard::default(), Options::new().with_enumerate(Enumerate::Packings));
    let outcome = solve_with(&problem, &options, &mut heard).unwrap();
    assert_eq!(
        (outcome.status(), outcome.solutions(), &*heard.0),
        (Status::Infeasible, &[][..], &[][..])
    );
}

#[test]
fn a_conflict_misses_the_cutoff_by_itself() {
    let mut problem = squares(6, 65);
    problem.add(Rect::job(1, 0)).unwrap();
    let outcome = solve(&problem, &Options::new().with_explain(true)).unwrap();
    let conflict = outcome.conflict().unwrap();
    let sides = conflict.rects.iter().map(|&i| (i as i64 + 1, i as i64 + 1, false));
    let sides: Vec<_> = sides.collect();
    let least = |pieces: &[_]| oracle::tight_boxes(pieces).iter().map(|it| it.0 * it.1).min();
    assert!(conflict.is_minimal && least(&sides) > Some(65), "{conflict:?}");
    for gone in 0..sides.len() {
        assert!(least(&[&sides[..gone], &sides[gone + 1..]].concat()) <= Some(65), "{conflict:?}");
    }
}

#[test]
fn what_cannot_have_a_cutoff_refuses_it() {
    let fit = random::in_box(squares(3, 15), 5, 3);
    let mut subset = fit.clone();
    subset.set_select(true);
    let other = solve(&squares(3, 16), &Options::new()).unwrap().checkpoint().clone();
    for (problem, options, kind, words) in [
        (fit, Options::new(), ErrorKind::Conflict, "a cutoff needs an objective"),
        (subset, Options::new().with_explain(true), ErrorKind::Conflict, "with a cutoff"),
        (squares(3, 15), Options::new().with_certificate(true), ErrorKind::Conflict, "a cutoff"),
        (
            squares(3, 15),
            Options::new().with_checkpoint(other),
            ErrorKind::BadCheckpoint,
            "settings",
        ),
    ] {
        let error = solve(&problem, &options).unwrap_err();
        assert!(error.kind() == kind && error.to_string().contains(words), "{error}");
    }
}
