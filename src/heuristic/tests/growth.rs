//! With blocks or hints, the work for a first answer grows in step with the input. It is counted in ticks.

use super::{improve, problem_of, scale, turn};
use crate::heuristic::{JobSelection, Sheets, first_packing, repair};
use crate::instance::Scaled;
use crate::{Hint, Minimize, Number, Problem, Rect, Resource, Sheet, verify};
use fastrand::Rng;

/// Random sizes, with `blocks` flaws all over the square that they would fill.
fn rectangles(rng: &mut Rng, count: i64, blocks: i64) -> Problem {
    let rect = |_| Rect::new(rng.i64(1..30), rng.i64(1..30)).with_rotation(rng.bool());
    let mut problem = problem_of((0..count).map(rect));
    for _ in 0..blocks {
        let [x, y] = [(); 2].map(|()| Number::from(rng.i64(0..15 * count.isqrt())));
        problem.add_block(Rect::new(rng.i64(1..9), rng.i64(1..9)).with_x(x).with_y(y)).unwrap();
    }
    problem
}

/// Jobs that arrive faster than they can be served, with `blocks` outages all along.
fn jobs(rng: &mut Rng, count: i64, blocks: i64, is_cumulative: bool) -> Problem {
    let mut problem = Problem::new();
    let has_cranes = rng.bool();
    let cranes = problem.add_resource(Resource::new(9)).unwrap();
    for number in 0..count + blocks {
        let (time, y) = (Number::from(rng.i64(0..2 * count)), Number::from(rng.i64(0..32)));
        let rect = Rect::new(rng.i64(1..20), rng.i64(1..20))
            .with_demand(cranes, rng.i64(0..4) * i64::from(has_cranes));
        match number < count {
            true => problem.add(rect.with_release(time)),
            false => problem.add_block(rect.with_x(time).with_y((!is_cumulative).then_some(y))),
        }
        .unwrap();
    }
    problem.set_height(Number::from(32)).unwrap();
    problem.set_cumulative(is_cumulative);
    problem
}

fn buffers(rng: &mut Rng, count: i64, blocks: i64) -> Problem {
    let buffer = |rng: &mut Rng| {
        Rect::new(rng.i64(1..60), rng.i64(1..500)).with_x(Number::from(rng.i64(0..count)))
    };
    let mut problem =
        problem_of((0..count).map(|_| buffer(rng).with_align(Number::from(rng.i64(1..4)))));
    for _ in 0..blocks {
        problem.add_block(buffer(rng).with_y(Number::from(rng.i64(0..6_000)))).unwrap();
    }
    problem.set_width(Number::from(count + 60)).unwrap();
    problem
}

/// A problem for each goal of one box.
fn problems(seed: u64, count: i64, blocks: i64) -> Vec<Problem> {
    let rng = &mut Rng::with_seed(seed);
    let (mut strip, mut waiting) =
        (rectangles(rng, count, blocks), jobs(rng, count, blocks, false));
    strip.set_width(Number::from(15 * count.isqrt())).unwrap();
    waiting.set_minimize(Minimize::Wait);
    let [shared, contiguous] = [true, false].map(|mode| jobs(rng, count, blocks, mode));
    let area = rectangles(rng, count, blocks);
    vec![area, strip, shared, contiguous, waiting, buffers(rng, count, blocks)]
}

/// The ticks for each item of a first answer, or of a repair if there are hints. It must be valid.
fn ticks_each(problem: &Problem) -> u64 {
    let [mut budget, mut other] = [u64::MAX; 2].map(turn);
    let (scaled, hints) = Scaled::with_hints(problem, &mut other).unwrap();
    let Scaled { instance, objective, parts, .. } = &scaled;
    let solution = if let Some(parts) = parts {
        let plan = match instance.has_plain_parts() {
            true => Sheets::new(parts.clone(), &mut budget).unwrap().first_plan(&mut budget),
            false => JobSelection::first(parts.clone(), &mut budget),
        };
        scaled.plan_solution(parts, &plan.unwrap().unwrap(), &mut other)
    } else {
        let packing = match hints.iter().any(Option::is_some) {
            true => repair(instance, objective, &hints, &mut budget).unwrap(),
            false => first_packing(instance, objective, &mut budget).unwrap(),
        };
        scaled.solution(&packing, packing.size, &mut other)
    };
    let solution = solution.unwrap();
    verify(problem, &solution).unwrap();
    assert!(2 * solution.placements().len() > instance.len());
    budget.spent() / instance.len() as u64
}

#[track_caller]
fn assert_in_step(problems: impl Fn(i64) -> Vec<Problem>) {
    for (index, (usual, large)) in problems(2_000).iter().zip(problems(20_000)).enumerate() {
        let [usual, large] = [usual, &large].map(ticks_each);
        assert!(large < 2 * usual.max(1_000), "problem {index}: {usual} and {large}");
    }
}

#[test]
fn blocks_keep_a_first_packing_in_step() {
    assert_in_step(|count| problems(1, count, count / 20));
}

#[test]
fn a_repair_is_in_step() {
    assert_in_step(|count| {
        let mut problems = problems(2, count, count / 20);
        for problem in &mut problems {
            let hinted = problem.rects()[0].clone().with_hint(Hint::new(40.into(), None, false));
            problem.replace(0, hinted).unwrap();
        }
        problems
    });
}

#[test]
fn blocks_keep_a_first_plan_in_step() {
    assert_in_step(|count| {
        let (rng, side) = (&mut Rng::with_seed(3), 14 * count.isqrt());
        let [mut sheets, mut subset] = [(); 2].map(|()| rectangles(rng, count, count / 20));
        sheets.add_sheet(Sheet::new(side / 2, side / 2)).unwrap();
        subset.set_width(Number::from(side)).and(subset.set_height(Number::from(side))).unwrap();
        let mut chosen = jobs(rng, count, count / 20, true);
        chosen.set_width(Number::from(4 * count)).unwrap();
        [&mut subset, &mut chosen].into_iter().for_each(|problem| problem.set_select(true));
        vec![sheets, subset, chosen]
    });
}

#[test]
fn a_first_answer_for_a_saw_is_in_step() {
    assert_in_step(|count| {
        let (rng, side) = (&mut Rng::with_seed(5), 14 * count.isqrt());
        let mut all = [0, 20, 0, 20].map(|blocks| rectangles(rng, count, blocks));
        all[0].add_sheet(Sheet::new(100, 70)).unwrap();
        all[1].add_sheet(Sheet::new(side / 2, side / 2)).unwrap();
        all[2].set_width(Number::from(side)).unwrap();
        all.iter_mut().for_each(|problem| problem.set_guillotine(true));
        all.into()
    });
}

#[test]
fn a_long_schedule_keeps_its_hints_when_a_job_is_added() {
    for mut problem in problems(4, 20_000, 500).into_iter().skip(2).take(2) {
        let (budget, earlier) = (&mut turn(u64::MAX), improve(&problem, 0, |_| true).unwrap());
        let solution = scale(&problem).solution(&earlier, earlier.size, budget).unwrap();
        problem.set_hints(Some(&solution)).and(problem.add(Rect::new(5, 5))).unwrap();
        let (Scaled { instance, objective, .. }, hints) =
            Scaled::with_hints(&problem, budget).unwrap();
        let repaired = repair(&instance, &objective, &hints, budget).unwrap();
        assert!(repaired.spots[..20_000] == earlier.spots);
    }
}

/// There are enough blocks for a pass to learn of them as it goes, and for shelves to meet walls of them.
#[test]
fn packings_keep_clear_of_many_blocks() {
    for seed in 0..12 {
        let (count, ticks) = if seed % 3 == 0 { (1_100, 0) } else { (60, 2_000_000) };
        for problem in problems(seed, count, count * (1 + seed as i64 % 4)) {
            let is_summed = problem.minimize() == Minimize::Wait;
            assert!(improve(&problem, ticks, |_| is_summed).is_some(), "seed {seed}");
        }
    }
}
