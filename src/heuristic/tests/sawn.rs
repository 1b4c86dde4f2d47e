//! Layouts for a saw, in patterns, and with an offcut. The checker replays the cuts of each.

use super::{improve, problem_of, random_rects, scale, turn};
use crate::heuristic::{Planner, Sheets};
use crate::instance::Plan;
use crate::rules::Rules;
use crate::{Direction, Number, Problem, Rect, Sheet, Solution, verify};
use fastrand::Rng;
use std::sync::Arc;

/// Runs the planner for `ticks`, and checks every plan on the way. The last comes with the first's ticks.
fn plan(problem: &Problem, ticks: u64, is_proved: bool) -> (Plan, Solution, u64) {
    let (scaled, mut budget) = (scale(problem), turn(u64::MAX));
    let parts = scaled.parts.clone().unwrap();
    let sheets = Arc::new(Sheets::new(parts.clone(), &mut budget).unwrap());
    let mut best = sheets.first_plan(&mut budget).unwrap().unwrap();
    let check = |plan: &Plan| {
        let solution = scaled.plan_solution(&parts, plan, &mut turn(u64::MAX)).unwrap();
        verify(problem, &solution).unwrap_or_else(|error| panic!("{error}: {problem:?}"));
        solution
    };
    let (rules, mut solution) = (Rules::new(&parts.instance, Arc::default()), check(&best));
    let mut planner = Planner::new(&sheets, Some(&best), &rules, 0);
    for _ in 0..ticks / 100_000 {
        let Some(planner) = &mut planner else { break };
        if let Some(plan) = planner.run(Some(&best), is_proved, &mut turn(100_000)) {
            assert!(plan.beats(Some(&best)));
            (solution, best) = (check(&plan), plan);
        }
    }
    (best, solution, budget.spent())
}

fn with_stages(mut problem: Problem, stages: Option<i64>) -> Problem {
    problem.set_guillotine(true);
    problem.set_stages(stages.map(Number::from)).unwrap();
    problem
}

/// Parts with sides of up to 12 under a random saw, perhaps with flaws in a corner of 20 by 20.
fn random_problem(rng: &mut Rng) -> Problem {
    let (kinds, turns) = (rng.usize(1..20), rng.bool());
    let kinds = random_rects(rng, kinds, 12);
    let rect = |_| kinds[rng.usize(..kinds.len())].clone().with_rotation(turns);
    let problem = problem_of((0..30).map(rect));
    let stages = Some(rng.i64(0..6)).filter(|&stages| stages > 0);
    let mut problem = with_stages(problem, stages);
    problem.set_first_cut(
        [None, Some(Direction::Horizontal), Some(Direction::Vertical)][rng.usize(..3)],
    );
    if stages != Some(1) {
        problem.set_exact(rng.bool());
        for _ in 0..rng.i32(-5..4) {
            let [x, y] = [(); 2].map(|()| Number::from(rng.i64(0..15)));
            let flaw = Rect::new(rng.i64(1..6), rng.i64(1..6));
            problem.add_block(flaw.with_x(x).with_y(y)).unwrap();
        }
    }
    problem
}

#[test]
fn every_plan_can_be_sawn() {
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let mut problem = random_problem(rng);
        if seed % 3 == 0 {
            problem.set_width(Number::from(33)).and(problem.set_height(Number::from(25))).unwrap();
            problem.set_select(true);
        } else {
            problem.add_sheet(Sheet::new(33, 25)).unwrap();
            problem.set_min_offcut_width(rng.bool().then(|| Number::from(3))).unwrap();
            problem.set_patterns(rng.bool());
        }
        if seed % 3 == 1 {
            problem.add_sheet(Sheet::new(rng.i64(15..30), rng.i64(15..40))).unwrap();
            let flaw = Rect::new(4, 3).with_x(Number::from(5)).with_y(Number::from(6));
            if problem.stages() != Some(1.into()) && rng.bool() {
                problem.add_block(flaw.with_sheet(Number::from(1))).unwrap();
            }
        }
        assert!(!plan(&problem, 1_000_000, rng.bool()).0.layouts.is_empty(), "seed {seed}");
    }
}

#[test]
fn every_packing_of_a_box_can_be_sawn() {
    for seed in 0..120 {
        let rng = &mut Rng::with_seed(seed);
        let mut problem = random_problem(rng);
        // Under the strictest saws the parts fit only in a row.
        let side =
            Number::from(if problem.stages().is_some_and(|it| it < 3.into()) { 400 } else { 70 });
        problem.set_width(rng.bool().then_some(side)).unwrap();
        problem.set_height(rng.bool().then_some(side)).unwrap();
        assert!(improve(&problem, 1_000_000, |_| false).is_some(), "seed {seed}");
    }
}

/// The pieces of a square of 60 after three stages of random cuts, the first of them horizontal.
fn sawn_square(rng: &mut Rng) -> Vec<Rect> {
    let mut pieces = vec![(60, 60)];
    for _ in 0..3 {
        let mut split = |(w, h): (i64, i64)| {
            let cut = rng.i64(h / 4..=h / 2);
            [(cut, w), (h - cut, w)]
        };
        pieces = pieces.into_iter().flat_map(&mut split).collect();
    }
    pieces.into_iter().map(|(h, w)| Rect::new(w, h)).collect()
}

#[test]
fn sawn_squares_are_put_together_again() {
    for (seed, stages) in [None, Some(3), None, Some(3)].into_iter().enumerate() {
        let rng = &mut Rng::with_seed(seed as u64);
        let rects: Vec<_> = (0..2).flat_map(|_| sawn_square(rng)).collect();
        let mut sheets = with_stages(problem_of(rects), stages);
        let mut strip = sheets.clone();
        sheets.add_sheet(Sheet::new(60, 60)).unwrap();
        assert_eq!(plan(&sheets, 20_000_000, false).0.cost, 2, "seed {seed}");
        strip.set_width(Number::from(60)).unwrap();
        let area = scale(&strip).instance.area;
        let packing = improve(&strip, 200_000_000, |it| it.size.area() == area).unwrap();
        assert_eq!(packing.size.area(), area, "seed {seed}");
    }
}

#[test]
fn the_last_sheet_keeps_one_large_offcut() {
    for stages in [None, Some(3)] {
        let rects = sawn_square(&mut Rng::with_seed(7));
        let mut problem = with_stages(problem_of(rects), stages);
        problem.add_sheet(Sheet::new(60, 100)).unwrap();
        problem.set_min_offcut_width(Number::from(5)).unwrap();
        let (_, solution, _) = plan(&problem, 20_000_000, true);
        let offcut = solution.offcuts()[0];
        assert_eq!((offcut.width, offcut.height), (60, 40));
    }
}

/// The first plan puts a rail on the free remnant, and the tie then goes to the plan without that.
#[test]
fn a_plan_that_wins_a_tie_has_a_large_offcut_too() {
    let (side, rail) = (Rect::new(87, 57), Rect::new(76, 10).with_rotation(true));
    let mut problem = with_stages(problem_of([side.clone(), side, rail.clone(), rail]), Some(3));
    problem.add_sheet(Sheet::new(242, 120).with_cost(Number::from(78))).unwrap();
    problem.add_sheet(Sheet::new(80, 12).with_count(1).with_cost(Number::from(0))).unwrap();
    problem.set_min_offcut_width(Number::from(20)).unwrap();
    let outcome = crate::solve(&problem, &crate::Options::new()).unwrap();
    let solution = &outcome.solutions()[0];
    let offcut = solution.offcuts()[0];
    assert_eq!((solution.sheets().len(), offcut.width, offcut.height), (1, 135, 120));
}

#[test]
fn the_work_for_an_order_follows_its_kinds() {
    for has_cuts in [false, true] {
        let [few, many] = [1_000, 10_000_000_000].map(|most| {
            let rng = &mut Rng::with_seed(5);
            let rects = random_rects(rng, 30, 400).into_iter();
            let mut problem = Problem::new();
            problem.set_patterns(true);
            problem.set_guillotine(has_cuts);
            problem.add_sheet(Sheet::new(900, 700)).unwrap();
            for rect in rects {
                problem.add(rect.with_copies(Number::from(rng.i64(most / 2..most)))).unwrap();
            }
            let (plan, _, ticks) = plan(&problem, 3_000_000, false);
            assert!(plan.layouts.len() <= 2 * 30, "{}", plan.layouts.len());
            ticks
        });
        assert!(many < 2 * few, "{few} and {many}");
    }
}
