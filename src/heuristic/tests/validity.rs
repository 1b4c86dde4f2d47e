//! Every packing is valid, whatever the question, the constraints and the size.

use super::{improve, problem_of, random_rects, scale};
use crate::base::budget::{Budget, Limits};
use crate::heuristic::{Improver, first_packing, heuristics};
use crate::instance::{FAR, Features, Item, Packing, Scaled, Spot, features::UNKNOWN};
use crate::rules::Rules;
use crate::{CancelToken, Minimize, Number, Problem, Rect};
use fastrand::Rng;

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
        let packed = problems.filter_map(|problem| improve(&problem, 1_500_000, |_| false)).count();
        assert!(2 * packed > cases, "only {packed} of {cases} were packed");
    }
}

#[test]
fn a_plain_problem_with_a_free_side_has_a_first_packing() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..500 {
        let count = rng.usize(1..30);
        let rects = random_rects(&mut rng, count, 20);
        let mut problem = problem_of(rects.into_iter().map(|rect| rect.with_rotation(rng.bool())));
        match rng.u8(..5) {
            0 => problem.set_width(Number::from(20)),
            1 => problem.set_height(Number::from(20)),
            2 => problem.set_max_width(Number::from(20)),
            3 => problem.set_max_height(Number::from(20)),
            _ => problem.set_max_aspect(Number::from(1)),
        }
        .unwrap();
        assert!(improve(&problem, 0, |_| false).is_some(), "{problem:?}");
    }
}

#[test]
fn sides_may_sum_to_the_limit() {
    let (long, short) = ((1i64 << 61) - 9, 3);
    for (release, cumulative) in [(0, false), (1, false), (1, true)] {
        let rects = [Rect::new(long, short), Rect::new(short + 1, long), Rect::new(1, 2)];
        let mut problem = problem_of(rects.map(|rect| rect.with_release(Number::from(release))));
        problem.set_cumulative(cumulative);
        assert!(improve(&problem, 3_000_000, |_| false).is_some());
    }
}

/// Plain, contiguous with releases, cumulative, and with every x fixed. These are large enough for
/// batches, merged sorts and forgotten holes.
fn large_problems() -> [Problem; 4] {
    let mut rng = Rng::with_seed(3);
    let rects = random_rects(&mut rng, 40_000, 30);
    let mut with = |set: fn(Rect, Number) -> Rect| {
        problem_of(rects.iter().map(|rect| set(rect.clone(), rng.i64(0..50_000).into())))
    };
    let mut released = with(Rect::with_release);
    released.set_height(Number::from(100)).unwrap();
    let mut cumulative = released.clone();
    cumulative.set_cumulative(true);
    [with(|rect, _| rect.with_rotation(true)), released, cumulative, with(Rect::with_x)]
}

#[test]
fn large_packings_are_valid() {
    for problem in large_problems() {
        assert!(improve(&problem, 150_000_000, |_| false).is_some());
    }
}

#[test]
fn a_cancel_ends_the_work_at_once() {
    let token = CancelToken::new();
    token.cancel();
    let limits = Limits::new(Some(token), None, None);
    for problem in large_problems() {
        let scaled = scale(&problem);
        for grace in [0, 1_000_000, 2_000_000] {
            let mut budget = Budget::with_grace(&limits, grace);
            assert_eq!(first_packing(&scaled.instance, &scaled.objective, &mut budget), None);
            assert!(budget.spent() < grace + 1_000_000);
            let mut budget = Budget::with_grace(&limits, grace);
            let rules = Rules::new(&scaled.instance, Default::default());
            let mut improver = Improver::new(scaled.instance.clone(), scaled.objective, rules, 0);
            assert_eq!(improver.run(None, &mut budget), None);
            assert!(budget.spent() < grace + 1_000_000);
        }
    }
}

/// Each heuristic is alone in turn, so none can cover for another that finds nothing.
#[test]
fn each_heuristic_runs_by_its_own_switch_and_not_with_an_unknown_feature() {
    let (mut rng, limits) = (Rng::with_seed(4), Limits::default());
    let rects = random_rects(&mut rng, 12, 9);
    let mut with = |set: fn(Rect, Number) -> Rect| {
        problem_of(rects.iter().map(|rect| set(rect.clone(), rng.i64(1..9).into())))
    };
    let mut queue = with(Rect::with_release);
    queue.set_height(Number::from(12)).unwrap();
    let (mut waiting, mut blocked) = (queue.clone(), queue.clone());
    waiting.set_minimize(Minimize::Wait);
    blocked.add_block(Rect::new(1, 1).with_x(Number::ZERO).with_y(Number::ZERO)).unwrap();
    let mut modes = with(|rect, side| rect.with_mode(Rect::new(side, 1)));
    modes.set_height(Number::from(12)).unwrap();
    let mut sawn = with(|rect, _| rect);
    sawn.set_guillotine(true);
    let all = [with(|rect, _| rect), with(Rect::with_x), queue, waiting, blocked, modes, sawn];
    let all = all.map(|it| scale(&it));
    let finds = |scaled: &Scaled, rules: Rules| {
        let Scaled { instance, objective, .. } = scaled;
        // The packing to beat has the items side by side, or else one above the other.
        let spot = |(item, i): (&Item, i64)| match item.max_x {
            FAR => Spot { x: 10 * (i + 1), ..Spot::default() },
            x => Spot { x, y: 10 * i, turned: false },
        };
        let spots = instance.items.iter().zip(0..).map(spot).collect();
        let poor = instance.modes.is_none().then(|| Packing::new(instance, spots));
        let mut improver = Improver::new(instance.clone(), *objective, rules, 0);
        improver.run(poor.as_ref(), &mut Budget::new(&limits, 2_000_000)).is_some()
    };
    let names = || heuristics(true).chain(heuristics(false)).map(|it| it.switch.name.to_owned());
    for own in names() {
        let off = || names().filter(|name| *name != own).collect();
        assert!(all.iter().any(|it| finds(it, Rules::new(&it.instance, off()))), "{own}");
    }
    for scaled in &all {
        assert!(!finds(scaled, Rules::new(&scaled.instance, names().collect())));
        let mut rules = Rules::new(&scaled.instance, Default::default());
        rules.features = Features::of(&[rules.features, UNKNOWN]);
        assert!(!finds(scaled, rules));
    }
}
