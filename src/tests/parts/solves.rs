//! Whole solves against brute force and CP-SAT.

use super::case::{Case, Offer};
use crate::tests::differential::CpSat;
use crate::tests::jobs;
use crate::tests::oracle;
use crate::tests::random::{self, cases};
use crate::{Minimize, Number, Options, Problem, Status, StopReason, Strategy, objective, solve};
use fastrand::Rng;

/// The proved objective.
pub(super) fn optimum(problem: &Problem, options: &Options) -> Option<Number> {
    let outcome = solve(problem, options).unwrap_or_else(|error| panic!("{error} in {problem:?}"));
    let found = outcome.objective();
    let status = if found.is_some() { Status::Optimal } else { Status::Infeasible };
    assert_eq!((outcome.status(), outcome.stop_reason()), (status, StopReason::Complete));
    let bounds = if problem.selects() { (None, found) } else { (found, None) };
    assert_eq!((outcome.lower_bound(), outcome.upper_bound()), bounds, "{problem:?}");
    for solution in outcome.solutions() {
        assert_eq!(objective(problem, solution), Ok(found));
    }
    found
}

/// With the heuristic off, nothing covers for a plan that a rule loses.
fn settings(seed: u64) -> Vec<Options> {
    let rules = Vec::from_iter(crate::goals::parts::RULES.iter().map(|rule| rule.name));
    let mut all = vec![
        Options::new().with_threads(1 + seed as usize % 2),
        random::without(&["heuristic"]),
        random::without(&["heuristic", rules[seed as usize % rules.len()]]).with_threads(2),
    ];
    all.extend(seed.is_multiple_of(5).then(|| Options::new().with_strategy(Strategy::Paper)));
    all
}

fn check(case: &Case, amount: Option<i64>, seed: u64) {
    let (problem, expected) = (case.problem(), amount.map(|amount| case.objective(amount)));
    for options in settings(seed) {
        assert_eq!(optimum(&problem, &options), expected, "seed {seed}: {case:?} with {options:?}");
    }
}

/// CP-SAT minimises, so it gives the opposite of a value.
fn ask(peer: &mut CpSat, case: &Case) -> [Option<i64>; 2] {
    peer.ask(&case.json()).map(|amount| amount.map(|amount| amount.abs() as i64))
}

#[test]
fn brute_force_agrees() {
    let (mut peer, mut feasible) = (CpSat::start(), 0);
    // In a long run, CP-SAT is asked about every case too.
    let interval = if cases(1) > 1 { 1 } else { 10 };
    for seed in 0..cases(1000) {
        let case = Case::draw(&mut Rng::with_seed(seed), 1 + seed as usize % 7, 6);
        let amount = case.optimum();
        feasible += u64::from(amount.is_some());
        check(&case, amount, seed);
        if let Some(peer) = peer.as_mut().filter(|_| seed.is_multiple_of(interval)) {
            assert_eq!(ask(peer, &case), [amount; 2], "seed {seed}: {case:?}");
        }
    }
    assert!((cases(700)..cases(980)).contains(&feasible), "{feasible}");
}

#[test]
fn brute_force_agrees_on_more_parts() {
    for seed in 0..cases(100) {
        let case = Case::draw(&mut Rng::with_seed(seed), 8 + seed as usize % 7, 5);
        check(&case, case.optimum(), seed);
    }
}

/// Brute force gets the ties priced in: a sheet counts 1, a cell 10, and a unit of cost 10,000.
#[test]
fn ties_go_to_less_area_and_then_to_fewer_sheets() {
    for seed in 0..cases(300) {
        let rng = &mut Rng::with_seed(seed);
        let drawn = Case::draw(rng, 1 + seed as usize % 6, 5);
        let mut case = Case { is_subset: false, trim: 0, unit: 1.into(), ..drawn };
        let offer = |_| Offer {
            w: rng.i64(2..=6),
            h: rng.i64(2..=6),
            count: rng.bool().then(|| rng.usize(1..=2)),
            cost: Some(rng.i64(0..=2)),
        };
        case.offers = (0..4).map(offer).collect();
        case.parts.iter_mut().for_each(|part| part.value = None);
        let outcome = solve(&case.problem(), &Options::new()).unwrap();
        let found = outcome.objective().map(|cost| {
            let ties =
                outcome.solutions()[0].sheets().iter().map(|it| 10 * it.width * it.height + 1);
            10_000 * cost.numerator() as i64 + ties.sum::<i64>()
        });
        for offer in &mut case.offers {
            offer.cost = offer.cost.map(|cost| 10_000 * cost + 10 * offer.w * offer.h + 1);
        }
        assert_eq!(found, case.optimum(), "seed {seed}: {case:?}");
    }
}

/// The same parts are then left with different stock, at the same cost.
#[test]
fn brute_force_agrees_on_scarce_sheets_of_one_cost() {
    for seed in 0..cases(400) {
        let rng = &mut Rng::with_seed(seed);
        let mut case =
            Case { is_subset: false, trim: 0, ..Case::draw(rng, 5 + seed as usize % 4, 5) };
        let offer =
            |_| Offer { w: rng.i64(2..=5), h: rng.i64(2..=5), count: Some(1), cost: Some(1) };
        case.offers = (0..5).map(offer).collect();
        case.parts.iter_mut().for_each(|part| part.value = None);
        let options = random::without(&["heuristic", "sheets-prices"]);
        let expected = case.optimum().map(|cost| case.objective(cost));
        assert_eq!(optimum(&case.problem(), &options), expected, "seed {seed}: {case:?}");
    }
}

#[test]
#[cfg_attr(not(has_cpsat), ignore = "SNUGPACK_CPSAT_PYTHON is unset")]
fn cp_sat_agrees_on_larger_sheets() {
    let (mut peer, mut proved) = (CpSat::start().unwrap(), 0);
    for seed in 0..cases(40) {
        let case = Case::draw(&mut Rng::with_seed(seed), 6 + seed as usize % 4, 40);
        let [found, bound] = ask(&mut peer, &case);
        if found == bound {
            check(&case, found, seed);
            proved += 1;
        }
    }
    assert!(proved > cases(25), "{proved}");
}

/// Brute force schedules each subset that has all that its jobs come after.
#[test]
fn the_best_jobs_are_chosen() {
    let mut partial = 0;
    for seed in 0..cases(500) {
        let (rng, count) = (&mut Rng::with_seed(seed), 1 + seed as usize % 5);
        let mut case = jobs::case::Case::draw(rng, count);
        case.jobs.iter_mut().for_each(|job| job.due = None);
        (case.minimize, case.horizon) = (Minimize::Box, Some(rng.i64(2..=6)));
        let values: Vec<_> = (0..count).map(|_| rng.i64(0..=3)).collect();
        let value = |mask: usize| {
            let chosen: Vec<_> = (0..count).filter(|i| mask >> i & 1 == 1).collect();
            let has_needs = |&i: &usize| case.jobs[i].after.iter().all(|j| chosen.contains(j));
            chosen.iter().all(has_needs).then(|| case.only(&chosen).least_cost())??;
            Some(chosen.iter().map(|&i| values[i]).sum::<i64>())
        };
        let (best, mut problem) = ((0..1 << count).filter_map(value).max(), case.problem());
        partial += u64::from(best < Some(values.iter().sum()));
        for (i, &value) in values.iter().enumerate() {
            problem.replace(i, problem.rects()[i].clone().with_value(Number::from(value))).unwrap();
        }
        problem.set_width(problem.max_width()).unwrap();
        problem.set_select(true);
        for options in settings(seed) {
            let found = optimum(&problem, &options);
            assert_eq!(
                found,
                best.map(Number::from),
                "seed {seed}: {case:?} {values:?} {options:?}"
            );
        }
    }
    assert!((cases(150)..cases(450)).contains(&partial), "{partial}");
}

#[test]
fn free_sides_are_powers_of_two() {
    for seed in 0..cases(400) {
        let rng = &mut Rng::with_seed(seed);
        let factor = rng.choice([1, 1, 2, 3]).unwrap();
        let pieces = random::pieces(rng, 6 / factor as usize + 1);
        let pieces = Vec::from_iter(pieces.iter().map(|it| (it.0 * factor, it.1, it.2)));
        let (width, aspect) =
            [(None, None), (None, Some(1)), (None, Some(2)), (Some(11), None)][seed as usize % 4];
        let mut problem = random::problem(&pieces);
        problem.set_power_of_two(true);
        problem.set_width(width.map(Number::from)).unwrap();
        problem.set_max_aspect(aspect.map(Number::from)).unwrap();
        let is_power = |side: i64| side.count_ones() == 1;
        let expected = oracle::least_boxes(&pieces, (64, 64), |w, h| {
            let is_allowed = width.map_or(is_power(w), |width| w == width)
                && aspect.is_none_or(|aspect| w.max(h) <= aspect * w.min(h));
            (is_allowed && is_power(h)).then_some(w * h)
        });
        let is_mirrored = width.is_none() && oracle::is_symmetric(&pieces);
        let expected =
            Vec::from_iter(expected.into_iter().filter(|it| !is_mirrored || it.0 >= it.1));
        let options = random::without(&["heuristic"][..seed as usize / 4 % 2]);
        let outcome = solve(&problem, &options).unwrap();
        let mut found =
            Vec::from_iter(outcome.solutions().iter().map(|it| (it.width(), it.height())));
        found.sort_unstable();
        assert_eq!(found, expected, "seed {seed}: {problem:?}");
    }
}

/// These are too large to prove, so the heuristics and the first bounds do the work. Each sheet is cut
/// into tiles, so the optimum is known.
#[test]
fn no_bound_passes_a_planted_plan() {
    for seed in 0..cases(40) {
        let (rng, sheets) = (&mut Rng::with_seed(seed), 1 + seed as i64 % 9);
        let (w, h, count) = (rng.i64(20..2000), rng.i64(20..2000), rng.usize(2..30));
        let pieces = (0..sheets).flat_map(|_| random::cut(rng, w, h, count));
        let pieces = Vec::from_iter(pieces.map(|(w, h, _)| (w, h, seed % 2 == 0)));
        let (mut problem, options) =
            (random::problem(&pieces), Options::new().with_node_limit(20_000));
        problem.add_sheet(crate::Sheet::new(w, h)).unwrap();
        let outcome = solve(&problem, &options).unwrap();
        assert_eq!(outcome.lower_bound(), Some(sheets.into()), "seed {seed}");
        assert!(outcome.objective() <= Some((sheets + 1 + sheets / 4).into()), "seed {seed}");
        problem.clear_sheets();
        problem.set_width(Number::from(w)).and(problem.set_height(Number::from(h))).unwrap();
        problem.set_select(true);
        assert_eq!(solve(&problem, &options).unwrap().upper_bound(), Some((w * h).into()));
    }
}
