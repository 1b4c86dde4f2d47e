//! Whole solves, and each engine alone, against brute force and CP-SAT.

use super::case::Case;
use super::seeds;
use crate::base::budget::{Budget, Limits};
use crate::base::kernel;
use crate::engines::{Preparation, Verdict};
use crate::instance::{Query, Question, Scaled, Size};
use crate::presolve::Extent;
use crate::search::Step;
use crate::tests::differential::CpSat;
use crate::tests::random::{self, cases};
use crate::{
    Number, Options, Problem, Rect, Status, StopReason, Strategy, objective, solve, verify,
};
use fastrand::Rng;
use std::sync::Arc;

/// The proved least objective.
pub(in crate::tests) fn least(problem: &Problem, options: &Options) -> Option<Number> {
    let outcome = solve(problem, options).unwrap_or_else(|error| panic!("{error} in {problem:?}"));
    assert_eq!(outcome.stop_reason(), StopReason::Complete);
    let status = if outcome.objective().is_some() { Status::Optimal } else { Status::Infeasible };
    assert_eq!(
        (outcome.status(), outcome.lower_bound()),
        (status, outcome.objective()),
        "{problem:?}"
    );
    assert_eq!(outcome.solutions().len(), usize::from(status == Status::Optimal));
    for solution in outcome.solutions() {
        assert_eq!(objective(problem, solution), Ok(outcome.objective()));
    }
    outcome.objective()
}

fn own_rules() -> Vec<&'static str> {
    let names = crate::solver::all_rules().map(|rule| rule.name);
    names.filter(|name| name.starts_with("schedule-") || name.starts_with("learning-")).collect()
}

/// Runs each engine alone on the query for this objective. None may contradict `fits`.
fn ask_each_engine(problem: &Problem, value: Number, fits: bool, off: &[&str]) {
    let limits = Limits::default();
    let budget = || Budget::new(&limits, 3_000_000);
    let scaled = Scaled::new(problem, &mut budget()).unwrap();
    let most = Extent::new(&scaled.instance, scaled.objective.max, &mut budget()).unwrap().most;
    let cost = scaled.cost(value).unwrap() - i128::from(!fits);
    let query = match scaled.objective.question {
        Question::LeastPenalty => Query { cost: Some(cost as i64), ..most.into() },
        _ => Size::new(scaled.objective.widest(most.h, cost), most.h).into(),
    };
    let context = Arc::new(random::context(&scaled.instance, kernel::chosen().unwrap(), off));
    let prepared = match Preparation::new(context, query, &mut budget()).unwrap() {
        Preparation::Open(prepared) => prepared,
        Preparation::Settled(verdict) => {
            return assert_eq!(matches!(verdict, Verdict::Packed(_)), fits, "{problem:?}");
        }
    };
    for variant in
        prepared.variants(0).into_iter().filter(|variant| variant.engine.name != "heuristic")
    {
        match prepared.search(variant, 0).run(&mut budget()) {
            Step::Exhausted => assert!(!fits, "{variant:?} without {off:?} refutes {problem:?}"),
            Step::Found(packing) => {
                let Some(packing) = prepared.whole_packing(variant, packing) else { continue };
                let solution = scaled.solution(&packing, packing.size, &mut budget()).unwrap();
                verify(problem, &solution)
                    .unwrap_or_else(|error| panic!("{variant:?}: {error} in {problem:?}"));
                assert!(
                    fits && objective(problem, &solution) == Ok(Some(value)),
                    "{variant:?} in {problem:?}"
                );
            }
            Step::GaveUp | Step::Paused => {}
        }
    }
}

/// Every way to solve `case` must give this cost.
fn check(case: &Case, cost: Option<i64>, seed: u64) {
    let (mut problem, expected, rules) =
        (case.problem(), cost.map(|cost| case.value(cost)), own_rules());
    // A job of no size at a tiny release makes the grid fine, and changes nothing else.
    if seed.is_multiple_of(3) && case.jobs.iter().any(|job| job.w > 0) {
        let tiny = case.unit.times(Number::ratio(1, 5_000)).unwrap();
        problem.add(Rect::job(0, 0).with_release(tiny)).unwrap();
    }
    let rule = rules[seed as usize % rules.len()];
    let mut settings = vec![Options::new(), random::without(&["heuristic", rule]).with_threads(2)];
    settings.extend((case.jobs.len() <= 5).then(|| Options::new().with_strategy(Strategy::Paper)));
    for options in settings {
        assert_eq!(least(&problem, &options), expected, "seed {seed}: {case:?} with {options:?}");
    }
    for value in expected.filter(|&value| value > Number::ZERO).into_iter() {
        for off in [&[][..], &[rule]] {
            [true, false].into_iter().for_each(|fits| ask_each_engine(&problem, value, fits, off));
        }
    }
}

#[test]
fn brute_force_agrees() {
    let (mut peer, mut feasible) = (CpSat::start(), 0);
    // In a long run, CP-SAT is asked about every case too.
    let interval = if cases(1) > 1 { 1 } else { 10 };
    for seed in seeds(2000) {
        let case = Case::draw(&mut Rng::with_seed(seed), 1 + seed as usize % 5);
        let cost = case.least_cost();
        feasible += u64::from(cost.is_some());
        check(&case, cost, seed);
        if let Some(peer) = peer.as_mut().filter(|_| seed.is_multiple_of(interval)) {
            assert_eq!(peer.ask(&case.json()), [cost.map(i128::from); 2], "seed {seed}: {case:?}");
        }
    }
    assert!((cases(1400)..cases(1950)).contains(&feasible), "{feasible}");
}

#[test]
fn brute_force_agrees_on_shops() {
    for seed in seeds(150) {
        let (chains, length) = [(2, 2), (5, 1), (4, 1)][seed as usize / 3 % 3];
        let case = Case::shop(&mut Rng::with_seed(seed), chains, length);
        check(&case, case.least_cost(), seed);
    }
}

#[test]
#[cfg_attr(not(has_cpsat), ignore = "SNUGPACK_CPSAT_PYTHON is unset")]
fn cp_sat_agrees_on_larger_cases() {
    let (mut peer, mut proved) = (CpSat::start().unwrap(), 0);
    for seed in seeds(150) {
        let rng = &mut Rng::with_seed(seed);
        let case = match seed % 5 {
            0 => Case::shop(rng, 4, 3),
            _ => Case::draw(rng, 6 + seed as usize % 4),
        };
        let [found, bound] = peer.ask(&case.json());
        if found == bound {
            check(&case, found.map(|cost| cost as i64), seed);
            proved += 1;
        }
    }
    assert!(proved > cases(100), "{proved}");
}

/// With blocks and further resources the height may be free too.
#[test]
fn the_least_height_and_area_follow_from_the_least_widths() {
    for seed in 0..cases(400) {
        let mut case = Case::draw(&mut Rng::with_seed(seed), 1 + seed as usize % 3);
        case.jobs.iter_mut().for_each(|job| job.due = None);
        (case.minimize, case.horizon, case.unit) = (Default::default(), Some(9), 1.into());
        if case.jobs.iter().all(|job| job.w * job.h == 0) {
            continue;
        }
        let mut problem = case.problem();
        problem.set_height(None).unwrap();
        problem.set_max_height(Number::from(7)).unwrap();
        let boxes = (1..=7)
            .filter_map(|height| Some((Case { height, ..case.clone() }.least_cost()?, height)));
        let boxes: Vec<_> = boxes.collect();
        let options = random::without(&["heuristic"][..seed as usize % 2]);
        let area = boxes.iter().map(|(w, h)| Number::from(w * h)).min();
        assert_eq!(solve(&problem, &options).unwrap().objective(), area, "seed {seed}: {case:?}");
        problem.set_width(Number::from(9)).unwrap();
        assert_eq!(
            least(&problem, &options),
            boxes.first().map(|sides| sides.1.into()),
            "seed {seed}: {case:?}"
        );
    }
}

/// These are too large to prove, so the heuristics and the first bounds do the work.
#[test]
fn large_cases_get_valid_schedules_and_true_bounds() {
    let mut planned = 0;
    for seed in 0..cases(60) {
        let mut case = Case::draw(&mut Rng::with_seed(seed), [15, 60, 250][seed as usize % 3]);
        case.jobs.iter_mut().for_each(|job| (job.x, job.y) = (None, None));
        let outcome = solve(&case.problem(), &Options::new().with_node_limit(1_000)).unwrap();
        assert!(outcome.objective().is_none_or(|value| outcome.lower_bound() <= Some(value)));
        planned += u64::from(outcome.objective().is_some());
    }
    assert!(planned > cases(40), "{planned}");
}
