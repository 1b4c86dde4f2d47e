//! Whole solves against brute force and CP-SAT.

use super::brute::Size;
use super::case::{Case, Part};
use crate::instance::Scaled;
use crate::instance::features::LATTICE;
use crate::tests::differential::CpSat;
use crate::tests::random::{self, cases, turn};
use crate::{
    Enumerate, Hint, Minimize, Number, Options, Outcome, Problem, Sheet, Status, StopReason,
    Strategy, solve,
};
use fastrand::Rng;
use serde_json::json;

/// With the heuristics off, nothing covers for a packing that a rule or a bound loses.
fn settings(seed: u64) -> [Options; 2] {
    let rules = Vec::from_iter(crate::solver::all_rules().map(|rule| rule.name).filter(|name| {
        ["learning-", "parts-", "sheets-"].iter().any(|kind| name.starts_with(kind))
    }));
    let rule = rules[Rng::with_seed(seed).usize(..rules.len())];
    let strategy = if seed.is_multiple_of(7) { Strategy::Paper } else { Strategy::Auto };
    let off = if seed.is_multiple_of(3) { rule } else { "heuristic" };
    [
        Options::new()
            .with_threads(1 + usize::from(seed.is_multiple_of(5)))
            .with_strategy(strategy),
        random::without(&["heuristic", off]),
    ]
}

fn solved(problem: &Problem, options: &Options) -> Outcome {
    let outcome = solve(problem, options).unwrap_or_else(|error| panic!("{error} in {problem:?}"));
    assert_eq!(outcome.stop_reason(), StopReason::Complete, "{problem:?}");
    outcome
}

fn check(problem: &Problem, expected: Option<Number>, seed: u64, case: &Case) {
    for options in settings(seed) {
        let outcome = solved(problem, &options);
        let status = if expected.is_some() { Status::Optimal } else { Status::Infeasible };
        let found = (outcome.status(), outcome.objective());
        assert_eq!(found, (status, expected), "seed {seed}: {case:?} {options:?}");
    }
}

fn has_lattice(problem: &Problem) -> bool {
    Scaled::new(problem, &mut turn(u64::MAX)).unwrap().instance.features.include(LATTICE)
}

fn area(case: &Case, area: i64) -> Number {
    case.length(area).times(case.unit).unwrap()
}

/// The boxes of an outcome are the `expected` ones, or those with W ≥ H if that is all the same.
fn check_boxes(case: &Case, outcome: &Outcome, expected: &[Size], seed: u64) {
    let sides = |it: &crate::Solution| (it.number(it.width()), it.number(it.height()));
    let mut found = Vec::from_iter(outcome.solutions().iter().map(sides));
    found.sort_unstable();
    let is_mirrored = expected.iter().all(|&(w, h)| expected.contains(&(h, w)));
    let is_halved = is_mirrored && found.len() < expected.len();
    let listed = expected.iter().filter(|size| !is_halved || size.0 >= size.1);
    let listed = Vec::from_iter(listed.map(|&(w, h)| (case.length(w), case.length(h))));
    assert_eq!(found, listed, "seed {seed}: {case:?}");
}

#[test]
fn brute_force_agrees_on_one_box() {
    let (mut with_lattice, mut feasible) = (0, 0);
    for seed in 0..cases(600) {
        let rng = &mut Rng::with_seed(seed);
        let mut case = Case::draw(rng, 1 + seed as usize % 4, 4);
        let (question, most) = (rng.u8(..6), (rng.i64(7..=14), rng.i64(7..=14)));
        let most = if question < 3 && rng.bool() { (most.0, most.0) } else { most };
        let most = if question == 2 { (16, if rng.bool() { 16 } else { 8 }) } else { most };
        case.unit = if question == 2 { 1.into() } else { case.unit };
        let (mut problem, (w, h)) = (case.problem(), (case.length(most.0), case.length(most.1)));
        problem.set_max_width(w).and(problem.set_max_height(h)).unwrap();
        problem.set_power_of_two(question == 2);
        problem.set_width([3, 5].contains(&question).then_some(w)).unwrap();
        problem.set_height([4, 5].contains(&question).then_some(h)).unwrap();
        let curve = case.curve(&Vec::from_iter(0..case.parts.len()), most);
        let power = |side: i64| (side as u64).next_power_of_two() as i64;
        let mut boxes = Vec::from_iter(curve.iter().map(|&(w, h)| match question {
            0 | 1 => (w, h),
            2 => (power(w), power(h)),
            3 => (most.0, h),
            4 => (w, most.1),
            _ => most,
        }));
        let least = boxes.iter().map(|size| size.0 * size.1).min();
        boxes.retain(|size| question == 1 || Some(size.0 * size.1) == least);
        boxes.sort_unstable();
        boxes.dedup();
        for options in settings(seed) {
            let enumerate = if question == 1 { Enumerate::Curve } else { Enumerate::Boxes };
            let outcome = solved(&problem, &options.with_enumerate(enumerate));
            assert_eq!(outcome.status() == Status::Infeasible, boxes.is_empty(), "seed {seed}");
            check_boxes(&case, &outcome, &boxes, seed);
        }
        with_lattice += u64::from(has_lattice(&problem));
        feasible += u64::from(!boxes.is_empty());
    }
    assert!((cases(200)..cases(500)).contains(&with_lattice), "{with_lattice}");
    assert!((cases(300)..cases(580)).contains(&feasible), "{feasible}");
}

/// A subset for the first size, or else sheets.
pub(super) fn on_sheets(case: &Case, stock: &[Size], is_subset: bool) -> Problem {
    let mut problem = case.problem();
    problem.set_select(is_subset);
    for &(w, h) in &stock[..if is_subset { 1 } else { stock.len() }] {
        let (cost, w, h) = (area(case, w * h), case.length(w), case.length(h));
        match is_subset {
            true => problem.set_width(w).and(problem.set_height(h)).unwrap(),
            false => drop(problem.add_sheet(Sheet::new(w, h).with_cost(cost)).unwrap()),
        }
    }
    problem
}

#[test]
fn brute_force_agrees_on_subsets_and_sheets() {
    let mut with_lattice = 0;
    for seed in 0..cases(600) {
        let rng = &mut Rng::with_seed(seed);
        let case = Case::draw(rng, 1 + seed as usize % 5, 4);
        let size = |_| (rng.i64(3..=8) + 2 * case.trim, rng.i64(3..=8) + 2 * case.trim);
        let (stock, is_subset) =
            (Vec::from_iter((0..1 + seed / 5 % 2).map(size)), rng.u8(..3) == 0);
        let value = |mask: usize| {
            let parts = case.parts.iter().enumerate().filter(|part| mask >> part.0 & 1 == 1);
            parts.map(|(_, part)| part.w * part.h).sum()
        };
        let expected = match is_subset {
            true => (0..).zip(case.subsets(stock[0])).filter(|it| it.1).map(|it| value(it.0)).max(),
            false => case.least_cost(&stock),
        };
        let mut problem = on_sheets(&case, &stock, is_subset);
        problem.set_patterns(!is_subset && rng.u8(..4) == 0);
        problem
            .set_min_offcut_width((!is_subset && rng.u8(..8) == 0).then(|| case.length(2)))
            .unwrap();
        check(&problem, expected.map(|amount| area(&case, amount)), seed, &case);
        with_lattice += u64::from(has_lattice(&problem));
    }
    assert!((cases(200)..cases(520)).contains(&with_lattice), "{with_lattice}");
}

#[test]
fn brute_force_agrees_on_jobs() {
    let mut feasible = 0;
    for seed in 0..cases(500) {
        let rng = &mut Rng::with_seed(seed);
        let case = Case::draw_jobs(rng, 1 + seed as usize % 4);
        let (size, counts_waiting) = ((14, rng.i64(3..=5)), rng.bool());
        let mut problem = case.problem();
        problem.set_max_width(case.length(size.0)).unwrap();
        problem.set_height(case.length(size.1)).unwrap();
        problem.set_minimize(if counts_waiting { Minimize::Wait } else { Minimize::Box });
        for i in (0..case.parts.len()).filter(|_| seed.is_multiple_of(3)) {
            let hint = Hint::new(case.length(rng.i64(0..6)), None, false);
            problem.replace(i, problem.rects()[i].clone().with_hint(hint)).unwrap();
        }
        let best = case.best_schedule(size, counts_waiting);
        check(&problem, best.map(|best| case.length(best)), seed, &case);
        feasible += u64::from(best.is_some());
    }
    assert!((cases(250)..cases(480)).contains(&feasible), "{feasible}");
}

#[test]
#[cfg_attr(not(has_cpsat), ignore = "SNUGPACK_CPSAT_PYTHON is unset")]
fn cp_sat_agrees_on_larger_sheets() {
    let (mut peer, mut proved) = (CpSat::start().unwrap(), 0);
    for seed in 0..cases(20) {
        let rng = &mut Rng::with_seed(seed);
        let (case, is_subset) = (Case::draw(rng, 6 + seed as usize % 3, 17), rng.bool());
        let (w, h) = (rng.i64(22..=34), rng.i64(22..=34));
        let part = |&Part { w, h, turns, align_x, align, .. }: &Part| {
            let aligns =
                [align_x, align].map(|own| Vec::from_iter(own.into_iter().chain(case.align)));
            json!({"w": w, "h": h, "turns": turns, "value": w * h, "aligns": aligns})
        };
        let [found, bound] = peer.ask(&json!({
            "parts": Vec::from_iter(case.parts.iter().map(part)),
            "offers": [{"w": w, "h": h, "count": is_subset.then_some(1), "cost": w * h}],
            "blocks": case.blocks, "gap": case.gap, "trim": case.trim, "is_subset": is_subset,
        }));
        if found == bound {
            let expected = found.map(|amount| area(&case, amount.abs() as i64));
            check(&on_sheets(&case, &[(w, h)], is_subset), expected, seed, &case);
            proved += 1;
        }
    }
    assert!(proved > cases(10), "{proved}");
}

/// These are too large to prove. The checker sees every packing, and every bound must hold for it.
#[test]
fn many_parts_are_packed_at_once() {
    for seed in 0..cases(16) {
        let rng = &mut Rng::with_seed(seed);
        let (case, side) = (Case::draw(rng, 300, 30), rng.i64(90..200));
        let mut problem = match seed % 4 {
            0 | 1 => on_sheets(&case, &[(side, 120), (101, side)], seed % 4 == 0),
            _ => case.problem(),
        };
        if seed % 4 == 2 {
            problem.set_width(case.length(side)).unwrap();
        }
        let outcome = solve(&problem, &Options::new().with_node_limit(8)).unwrap();
        let (found, bound) = (outcome.objective(), outcome.lower_bound().or(outcome.upper_bound()));
        let ratio = found.and_then(|found| found.over(bound?)).map(Number::to_f64);
        assert!(ratio.is_some_and(|it| (0.55..1.6).contains(&it)), "seed {seed}: {ratio:?}");
    }
}
