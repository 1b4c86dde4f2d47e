//! Whole solves against brute force and CP-SAT, and against the same problems without their choices.

use super::case::Case;
use crate::tests::differential::CpSat;
use crate::tests::jobs::{seeds, solves::least};
use crate::tests::random;
use crate::{Checkpoint, Number, Options, Problem, Rect, Solution, Status, StopReason, solve};
use fastrand::Rng;

/// Every way to solve `case` must give this cost.
fn check(case: &Case, cost: Option<i64>, seed: u64) {
    let (problem, expected) = (case.problem(), cost.map(|cost| case.value(cost)));
    let rules = crate::solver::all_rules().map(|rule| rule.name);
    let rules = rules.filter(|name| name.starts_with("learning-") && *name != "learning-choices");
    // Without orders, a fine grid takes long.
    let rules = rules.filter(|name| !case.is_fine || *name != "learning-time-orders");
    let mut rng = Rng::with_seed(!seed);
    let some_off: Vec<_> = rules.filter(|_| rng.u8(..5) == 0).chain(["heuristic"]).collect();
    let threaded = Options { thresholds: random::EAGER, ..Options::new().with_threads(2) };
    for options in [Options::new(), random::without(&some_off), threaded]
        .iter()
        .take(2 + usize::from(seed.is_multiple_of(8)))
    {
        assert_eq!(
            least(&problem, options),
            expected,
            "seed {seed} without {:?}: {case:?}",
            options.disabled
        );
    }
}

fn small_case(seed: u64) -> Case {
    let mut rng = Rng::with_seed(seed);
    let count = rng.usize(1..=4).max(rng.usize(1..=3));
    let case = Case::draw(&mut rng, count);
    // Brute force would take too long to refute four jobs over a long time.
    if count == 4 { Case { horizon: 7, has_horizon: true, ..case } } else { case }
}

#[test]
fn a_solve_agrees_with_brute_force() {
    let mut feasible = 0;
    for seed in seeds(1_500) {
        let case = small_case(seed);
        let cost = case.least_cost();
        check(&case, cost, seed);
        feasible += usize::from(cost.is_some());
    }
    assert!(2 * feasible > seeds(1_500).count(), "{feasible}");
}

#[test]
#[cfg_attr(not(has_cpsat), ignore = "SNUGPACK_CPSAT_PYTHON is unset")]
fn a_solve_agrees_with_cp_sat() {
    let (mut judge, mut decided) = (CpSat::start().unwrap(), 0);
    for seed in seeds(300) {
        let mut rng = Rng::with_seed(seed);
        let count = rng.usize(4..=7);
        let case = if seed % 10 == 0 {
            Case::shop(&mut rng, count, 3)
        } else {
            Case::draw(&mut rng, count)
        };
        let [found, bound] = judge.ask(&serde_json::to_value(&case).unwrap());
        if found == bound {
            check(&case, found.map(|cost| cost as i64), seed);
            decided += 1;
        }
    }
    assert!(10 * decided > 9 * seeds(300).count(), "{decided}");
}

#[test]
fn a_stopped_solve_claims_nothing_false_and_goes_on_from_its_checkpoint() {
    for seed in seeds(150) {
        let case = Case::draw(&mut Rng::with_seed(seed), 5);
        let (problem, mut options) =
            (case.problem(), Options { fuse: Some(seed % 40 * 7), ..Options::new() });
        let expected = least(&problem, &Options::new());
        for nodes in (1..).map(|round| 1 << round) {
            let outcome = solve(&problem, &options).unwrap();
            if let Some(best) = expected {
                assert!(outcome.lower_bound().is_some_and(|bound| bound <= best), "seed {seed}");
                assert!(outcome.objective().is_none_or(|found| best <= found), "seed {seed}");
            }
            if outcome.stop_reason() == StopReason::Complete {
                assert_eq!(outcome.objective(), expected, "seed {seed}");
                break;
            }
            let saved = Checkpoint::from_bytes(&outcome.checkpoint().to_bytes()).unwrap();
            options = Options::new().with_checkpoint(saved).with_node_limit(nodes);
        }
    }
}

#[test]
fn a_best_schedule_stays_as_it_is_when_it_comes_back_as_hints() {
    for seed in seeds(300) {
        let mut problem = Case::draw(&mut Rng::with_seed(seed), 5).problem();
        let first = solve(&problem, &Options::new()).unwrap();
        let is_whole = |it: &&Solution| it.placements().len() == 5;
        let Some(best) = first.solutions().first().filter(is_whole) else { continue };
        problem.set_hints(Some(best)).unwrap();
        if problem.minimize().is_sum() {
            problem.set_move_cost(Number::from(1)).unwrap();
        }
        let again = solve(&problem, &Options::new()).unwrap();
        let places = |it: &Solution| Vec::from_iter((0..5).map(|job| it.hint_of(job)));
        // With other hints, the first solve may have paid to keep a job where it would rather not be.
        if !first.checkpoint().problem().prices_moves() {
            assert_eq!(places(&again.solutions()[0]), places(best), "seed {seed}");
        }
    }
}

#[test]
fn a_conflict_is_infeasible_and_needs_each_of_its_jobs() {
    let mut conflicts = 0;
    for seed in seeds(300) {
        let problem = Case::draw(&mut Rng::with_seed(seed), 5).problem();
        let outcome = solve(&problem, &Options::new().with_explain(true)).unwrap();
        let Some(conflict) = outcome.conflict() else { continue };
        let status_without = |job: Option<usize>| {
            let mut rest = problem.clone();
            rest.remove(&Vec::from_iter(
                (0..5).filter(|&it| !conflict.rects.contains(&it) || Some(it) == job),
            ))
            .unwrap();
            solve(&rest, &Options::new()).unwrap().status()
        };
        assert!(conflict.is_minimal && status_without(None) == Status::Infeasible, "seed {seed}");
        assert!(
            conflict.rects.iter().all(|&job| status_without(Some(job)) != Status::Infeasible),
            "seed {seed}"
        );
        conflicts += 1;
    }
    assert!(conflicts > 50, "{conflicts}");
}

#[test]
fn the_best_box_for_soft_blocks_is_the_best_over_all_their_shapes() {
    for seed in seeds(150) {
        let (mut rng, mut problem) = (Rng::with_seed(seed), Problem::new());
        let mut shape = || Rect::new(rng.i64(1..=5), rng.i64(1..=5));
        let shapes = [(); 4].map(|()| [shape(), shape()]);
        let side = Some(Number::from(rng.i64(4..=8)));
        problem.set_width(side.filter(|_| seed & 1 == 1)).unwrap();
        problem.set_height(side.filter(|_| seed & 2 == 2)).unwrap();
        problem.set_gap(Number::from(rng.i64(0..=1))).unwrap();
        problem.set_cumulative(seed % 7 == 0);
        let turns = rng.bool();
        let answer = |rects: &mut dyn Iterator<Item = Rect>| {
            let mut problem = problem.clone();
            rects.for_each(|rect| _ = problem.add(rect.with_rotation(turns)).unwrap());
            let outcome = solve(&problem, &Options::new()).unwrap();
            assert_eq!(outcome.stop_reason(), StopReason::Complete);
            (outcome.solutions().is_empty(), outcome.objective())
        };
        let each =
            (0..16).map(|bits| answer(&mut (0..4).map(|at| shapes[at][bits >> at & 1].clone())));
        let expected = each.min().unwrap();
        assert_eq!(
            answer(&mut shapes.iter().cloned().map(|[a, b]| a.with_mode(b))),
            expected,
            "seed {seed}"
        );
    }
}
