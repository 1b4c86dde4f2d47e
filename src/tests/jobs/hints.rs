//! A hint is kept where it can be, and never changes what is optimal.

use super::case::Case;
use super::solves::least;
use crate::tests::random::{cases, in_box, problem_of};
use crate::{CancelToken, Hint, Number, Options, Problem, Rect, Solution, objective, solve};
use fastrand::Rng;

/// The packing that a solve starts from.
fn first(problem: &Problem) -> Option<Solution> {
    let token = CancelToken::new();
    token.cancel();
    solve(problem, &Options::new().with_cancel_token(token)).unwrap().solutions().first().cloned()
}

fn places(solution: &Solution) -> Vec<(Number, Option<Number>)> {
    solution
        .placements()
        .iter()
        .map(|at| (solution.number(at.x), at.y.map(|y| solution.number(y))))
        .collect()
}

#[test]
fn any_hints_leave_the_optimum_and_a_valid_one_stays_unless_beaten() {
    let mut kept = 0;
    for seed in 0..cases(600) {
        let rng = &mut Rng::with_seed(seed);
        let case = Case::draw(rng, 1 + seed as usize % 7);
        let mut problem = case.problem();
        let expected = least(&problem, &Options::new());
        for index in 0..case.jobs.len() {
            let [x, y] = [20, 6]
                .map(|most| case.number(rng.i64(0..most)).times(Number::ratio(1, 2)).unwrap());
            let hint = Hint::new(x, rng.bool().then_some(y), false);
            let rect = problem.rects()[index].clone().with_hint((rng.u8(..5) > 0).then_some(hint));
            problem.replace(index, rect).unwrap();
        }
        assert_eq!(least(&problem, &Options::new()), expected, "seed {seed}");
        // The repair of random hints is a valid packing that no search would have chosen.
        let Some(hint) = first(&problem) else { continue };
        problem.set_hints(Some(&hint)).unwrap();
        let result = solve(&problem, &Options::new()).unwrap().solutions()[0].clone();
        let is_optimal = objective(&problem, &hint).unwrap() == expected;
        assert_eq!(places(&result) == places(&hint), is_optimal, "seed {seed}");
        kept += usize::from(is_optimal);
    }
    assert!(kept > 100, "{kept}");
}

#[test]
fn a_hint_off_the_grid_is_kept_exactly() {
    let at = |x: &str| Hint::new(x.parse().unwrap(), Some(x.parse().unwrap()), false);
    let rects = [Rect::new(10, 10).with_hint(at("0")), Rect::new(20, 10).with_hint(at("31/3"))];
    let mut problem = in_box(problem_of(rects), 40, 30);
    let expected = [at("0"), at("31/3")].map(|hint| (hint.x, hint.y));
    assert_eq!(places(&solve(&problem, &Options::new()).unwrap().solutions()[0]), expected);
    problem.add(Rect::new(10, 10)).unwrap();
    assert_eq!(places(&solve(&problem, &Options::new()).unwrap().solutions()[0])[..2], expected);
}

#[test]
fn a_hint_that_no_grid_holds_is_rounded() {
    let at = |x: &str| Hint::new(x.parse().unwrap(), None, false);
    let mut problem = problem_of([Rect::new(1, 1).with_hint(at("0.30000000000000004"))]);
    problem.add(Rect::new(200_000, 1).with_hint(at("1e30"))).unwrap();
    problem.set_height(Number::from(1)).unwrap();
    assert_eq!(solve(&problem, &Options::new()).unwrap().objective(), Some(200_001.into()));
}

#[test]
fn a_new_job_moves_few_others() {
    let (mut moved, mut jobs) = (0, 0);
    for seed in 0..cases(60) {
        let rng = &mut Rng::with_seed(seed);
        let mut case = Case { horizon: None, ..Case::draw(rng, 100) };
        case.jobs.iter_mut().for_each(|job| (job.x, job.y, job.deadline) = (None, None, None));
        let mut problem = case.problem();
        let plan = first(&problem).unwrap();
        problem.set_hints(Some(&plan)).unwrap();
        // In turn: a job that can go anywhere, one that is booked for a busy time, and one that
        // the last job waits for.
        let busy = plan.placements().iter().max_by_key(|at| (at.height, at.width)).unwrap();
        let booked = (seed % 3 == 1 && case.blocks.is_empty()).then(|| plan.number(busy.x));
        let height = problem.height().map_or(Number::ZERO, |_| case.number(1));
        let new = problem.add(Rect::job(case.number(2), height).with_x(booked)).unwrap();
        if seed % 3 == 2 {
            problem.add_after(new - 1, new).unwrap();
        }
        let (before, after) = (places(&plan), places(&first(&problem).unwrap()));
        let count = before.iter().zip(&after).filter(|(a, b)| a != b).count();
        assert!(count == 0 || seed % 3 > 0, "seed {seed}");
        (moved, jobs) = (moved + count, jobs + before.len());
    }
    assert!(moved > 0 && 50 * moved < jobs, "{moved} of {jobs}");
}
