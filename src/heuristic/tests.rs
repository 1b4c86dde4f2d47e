//! Every packing must pass the independent checker, and the methods must reach known packings.

use super::{Improver, first_packing};
use crate::budget::{Budget, Limits};
use crate::instance::{Packing, Scaled};
use crate::{Number, Problem, Rect, verify};
use fastrand::Rng;

fn scale(problem: &Problem) -> Scaled {
    Scaled::new(problem, &mut Budget::new(&Limits::default(), u64::MAX)).unwrap()
}

/// Runs the heuristics until `is_done` or for `ticks`, and checks every packing on the way.
fn improve(problem: &Problem, ticks: u64, is_done: impl Fn(&Packing) -> bool) -> Option<Packing> {
    let (scaled, limits) = (scale(problem), Limits::default());
    let Scaled { instance, goal, .. } = &scaled;
    let unlimited = || Budget::new(&limits, u64::MAX);
    let mut improver = Improver::new(instance.clone(), *goal, 0);
    let mut found = first_packing(instance, goal, &mut unlimited());
    let (mut best, mut spent) = (None::<Packing>, 0);
    loop {
        if let Some(packing) = found {
            assert_eq!(packing, Packing::new(instance, packing.spots.clone()));
            assert!(packing.size.fits_in(goal.max), "{problem:?}");
            assert!(best.is_none_or(|best| goal.cost(packing.size) < goal.cost(best.size)));
            let solution = scaled.solution(&packing, packing.size, &mut unlimited()).unwrap();
            verify(problem, &solution).unwrap_or_else(|error| panic!("{error}: {problem:?}"));
            best = Some(packing);
        }
        if spent >= ticks || best.as_ref().is_some_and(&is_done) {
            return best;
        }
        let mut budget = Budget::new(&limits, 50_000);
        found = improver.run(best.as_ref(), &mut budget);
        spent += budget.spent().max(50_000 * u64::from(found.is_none()));
    }
}

/// Any question, with each kind of constraint on or off if `constrained`.
fn random_problem(rng: &mut Rng, constrained: bool) -> Problem {
    let (count, unit) = (rng.i64(1..=14), [1, 1, 37, 1 << 40, 1 << 52][rng.usize(..5)]);
    let length = |rng: &mut Rng, most: i64| Number::from(rng.i64(unit..=most * unit));
    let maybe = |rng: &mut Rng, on: bool, odds: u8, most: i64| {
        (on && rng.u8(..odds) == 0).then(|| length(rng, most))
    };
    let [pin_x, pin_y, windows, align, after, cumulative] =
        [(); 6].map(|()| constrained && rng.u8(..3) == 0);
    let (rotation, mut problem) = (rng.u8(..3), Problem::new());
    let pin_odds = [1, 4, 4][rng.usize(..3)];
    let mut size = (length(rng, 9), length(rng, 9));
    for i in 0..count as usize {
        if rng.u8(..3) > 0 {
            size = (length(rng, 9), length(rng, 9));
        }
        let rect = Rect::new(size.0, size.1)
            .with_rotation(rng.u8(..2) < rotation)
            .with_x(maybe(rng, pin_x, pin_odds, 3 * count))
            .with_y(maybe(rng, pin_y && !cumulative, 5, 12))
            .with_release(maybe(rng, windows, 3, 10))
            .with_deadline(maybe(rng, windows, 4, 20 + 6 * count))
            .with_align(maybe(rng, align && !cumulative, 2, 4));
        problem.add(rect).unwrap();
        if after && i > 0 && rng.bool() {
            problem.add_after(i, rng.usize(..i)).unwrap();
        }
    }
    problem.set_cumulative(cumulative);
    problem.set_gap(maybe(rng, true, 4, 2)).unwrap();
    let side = 20 + 3 * count;
    problem.set_width(maybe(rng, true, 3, side)).unwrap();
    problem.set_height(maybe(rng, true, 3, side)).unwrap();
    problem.set_max_width(maybe(rng, problem.width().is_none(), 4, side)).unwrap();
    problem.set_max_height(maybe(rng, problem.height().is_none(), 4, side)).unwrap();
    if problem.width().or(problem.height()).is_none() && rng.u8(..3) == 0 {
        problem.set_max_aspect(Number::fraction(rng.i128(2..=3), 2).unwrap()).unwrap();
    }
    problem
}

#[test]
fn packings_are_valid() {
    let mut rng = Rng::with_seed(1);
    for (constrained, cases) in [(false, 500), (true, 2000)] {
        let problems = (0..cases).map(|_| random_problem(&mut rng, constrained));
        let packed = problems.filter_map(|problem| improve(&problem, 600_000, |_| false)).count();
        assert!(2 * packed > cases, "only {packed} of {cases} were packed");
    }
}
