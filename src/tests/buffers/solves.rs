//! Whole solves against brute force and CP-SAT.

use super::case::Case;
use crate::tests::differential::CpSat;
use crate::tests::jobs::seeds;
use crate::tests::random;
use crate::{Checkpoint, Number, Options, Problem, Status, StopReason, objective, solve};
use fastrand::Rng;

/// Whether there is an allocation, and its objective.
fn answer(problem: &Problem, options: &Options) -> Option<Option<Number>> {
    let outcome = solve(problem, options).unwrap_or_else(|error| panic!("{error} in {problem:?}"));
    assert_eq!(outcome.stop_reason(), StopReason::Complete, "{problem:?}");
    assert_eq!(outcome.solutions().is_empty(), outcome.status() == Status::Infeasible);
    let best = outcome.solutions().first()?;
    assert_eq!(objective(problem, best), Ok(outcome.objective()));
    Some(outcome.objective())
}

/// Every way to solve `case` must give this cost. A lucky heuristic could hide a search that cuts too much.
fn check(case: &Case, cost: Option<i64>, seed: u64) {
    let (problem, expected) = (case.problem(), cost.map(|cost| case.objective(cost)));
    let floats = case.buffers.iter().flat_map(|it| &it.gaps).any(|gap| gap[2] > 0);
    let rule =
        ["allocate-columns", "allocate-dead-ends", "padding", "spill-bound"][seed as usize % 4];
    let mut all =
        vec![Options::new(), random::without(&["heuristic", "allocate", "allocate-filled", rule])];
    if !floats && !case.spills {
        let off = [
            "heuristic",
            "learning",
            "learning-choices",
            "allocate-filled",
            "allocate-restarts",
            rule,
        ];
        all.push(random::without(&off[..5 + seed as usize / 4 % 2]));
    }
    if seed.is_multiple_of(8) {
        all.push(Options { thresholds: random::EAGER, ..Options::new().with_threads(2) });
    }
    for options in all {
        assert_eq!(
            answer(&problem, &options),
            expected,
            "seed {seed} without {:?}: {case:?}",
            options.disabled
        );
    }
}

#[test]
fn a_solve_agrees_with_brute_force() {
    let mut feasible = 0;
    for seed in seeds(1_000) {
        let mut rng = Rng::with_seed(seed);
        let count = rng.usize(1..=5).max(rng.usize(1..=5));
        let case = Case::draw(&mut rng, count, 4);
        let cost = case.least_cost();
        check(&case, cost, seed);
        feasible += usize::from(cost.is_some());
    }
    assert!((5..9).contains(&(10 * feasible / seeds(1_000).count())), "{feasible}");
}

#[test]
fn buffers_of_size_0_fit_beside_an_unlimited_pool() {
    let mut case = Case::draw(&mut Rng::with_seed(0), 1, 4);
    case.buffers[0].size = 0;
    (case.buffers[0].gaps, case.buffers[0].pools, case.buffers[0].skip_cost) = Default::default();
    (case.buffers[0].pin, case.buffers[0].min_y, case.buffers[0].max_y) = Default::default();
    (case.capacities, case.has_pools, case.spills) = (vec![Some(1), None], true, false);
    (case.blocks, case.byte) = (Vec::new(), Number::from(4096));
    assert!(case.least_cost().is_some());
    (0..4).for_each(|seed| check(&case, case.least_cost(), seed));
}

#[test]
#[cfg_attr(not(has_cpsat), ignore = "SNUGPACK_CPSAT_PYTHON is unset")]
fn a_solve_agrees_with_cp_sat() {
    let (mut judge, mut decided) = (CpSat::start().unwrap(), 0);
    for seed in seeds(200) {
        let mut rng = Rng::with_seed(seed);
        let (count, largest) = (rng.usize(5..=9), rng.i64(3..=9));
        let case = Case::draw(&mut rng, count, largest);
        let [found, bound] = judge.ask(&serde_json::to_value(&case).unwrap());
        if found == bound {
            check(&case, found.map(|cost| cost as i64), seed);
            decided += 1;
        }
    }
    assert!(10 * decided > 9 * seeds(200).count(), "{decided}");
}

#[test]
fn without_a_width_the_box_ends_with_the_last_buffer() {
    for seed in seeds(200) {
        let case = Case::draw(&mut Rng::with_seed(seed), 4, 4);
        let Some(cost) =
            case.least_cost().filter(|&cost| cost > 0 && !case.has_pools && !case.spills)
        else {
            continue;
        };
        let mut problem = case.problem();
        problem.set_width(None).unwrap();
        let area = case.bytes(cost * case.moments());
        assert_eq!(answer(&problem, &Options::new()), Some(Some(area)), "seed {seed}");
    }
}

#[test]
fn a_stopped_solve_claims_nothing_false_and_goes_on_from_its_checkpoint() {
    for seed in seeds(150) {
        let problem = Case::draw(&mut Rng::with_seed(seed), 7, 6).problem();
        let mut options = Options { fuse: Some(seed % 40 * 7), ..Options::new() };
        let expected = answer(&problem, &Options::new());
        for nodes in (1..).map(|round| 1 << round) {
            let outcome = solve(&problem, &options).unwrap();
            if let Some(Some(best)) = expected {
                assert!(outcome.lower_bound().is_some_and(|bound| bound <= best), "seed {seed}");
            }
            if outcome.stop_reason() == StopReason::Complete {
                let found = outcome.solutions().first().map(|_| outcome.objective());
                assert_eq!(found, expected, "seed {seed}");
                break;
            }
            let saved = Checkpoint::from_bytes(&outcome.checkpoint().to_bytes()).unwrap();
            options = Options::new().with_checkpoint(saved).with_node_limit(nodes);
        }
    }
}

#[test]
fn a_best_allocation_stays_as_hints_and_is_repaired_for_one_more_buffer() {
    for seed in seeds(200) {
        let case = Case::draw(&mut Rng::with_seed(seed), 6, 5);
        let (mut problem, expected) = (case.problem(), answer(&case.problem(), &Options::new()));
        let first = solve(&problem, &Options::new()).unwrap();
        let Some(best) = first.solutions().first().filter(|it| it.placements().len() == 6) else {
            continue;
        };
        problem.set_hints(Some(best)).unwrap();
        let again = solve(&problem, &Options::new()).unwrap();
        assert!((0..6).all(|i| again.solutions()[0].hint_of(i) == best.hint_of(i)), "seed {seed}");
        problem.replace(5, problem.rects()[5].clone().with_hint(None)).unwrap();
        assert_eq!(answer(&problem, &Options::new()), expected, "seed {seed}");
    }
}

#[test]
fn a_conflict_is_infeasible_and_needs_each_of_its_buffers() {
    let mut conflicts = 0;
    for seed in seeds(200) {
        let problem = Case::draw(&mut Rng::with_seed(seed), 6, 5).problem();
        let outcome = solve(&problem, &Options::new().with_explain(true)).unwrap();
        let Some(conflict) = outcome.conflict() else { continue };
        let fits_without = |gone: Option<usize>| {
            let kept =
                Vec::from_iter(conflict.rects.iter().copied().filter(|&it| Some(it) != gone));
            kept.is_empty() || answer(&problem.with_only(&kept).unwrap(), &Options::new()).is_some()
        };
        assert!(conflict.is_minimal && !fits_without(None), "seed {seed}");
        assert!(conflict.rects.iter().all(|&it| fits_without(Some(it))), "seed {seed}");
        conflicts += 1;
    }
    assert!(conflicts > 20, "{conflicts}");
}
