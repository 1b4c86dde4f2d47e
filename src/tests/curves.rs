//! Shape curves, against brute force and against strips.

use super::constrained::SMALL;
use super::constrained::case::{Case, Side};
use super::cutoffs::in_pieces;
use super::jobs::seeds;
use super::resume::{Heard, stored};
use super::{jobs, oracle, random};
use crate::{
    Enumerate, Listener, Number, Options, Outcome, Problem, Rect, Solution, Status, StopReason,
    Strategy, solve, solve_with, verify,
};
use fastrand::Rng;
use std::ops::ControlFlow;

type Sides = (Number, Number);

fn sides(solution: &Solution) -> Sides {
    (solution.number(solution.width()), solution.number(solution.height()))
}

fn area((w, h): Sides) -> Number {
    w.times(h).unwrap()
}

/// The boxes that hold no other, by rising width.
fn staircase(mut boxes: Vec<Sides>) -> Vec<Sides> {
    boxes.sort_unstable();
    boxes.dedup_by(|later, kept| later.1 >= kept.1);
    boxes
}

/// Every box up to this size that `fits`.
fn all_boxes((w, h): (i64, i64), fits: impl Fn((i64, i64)) -> bool) -> Vec<(i64, i64)> {
    (1..=h).filter_map(|h| (1..=w).map(|w| (w, h)).find(|&size| fits(size))).collect()
}

/// A problem, and by brute force some boxes that hold it, with all of its curve among them. The flag
/// says whether it is the same with its axes swapped.
fn draw(rng: &mut Rng) -> (Problem, Vec<Sides>, bool) {
    let whole =
        |boxes: Vec<(i64, i64)>| boxes.into_iter().map(|(w, h)| (w.into(), h.into())).collect();
    match rng.u8(..8) {
        0 | 1 => {
            let case = Case::mixed(rng, SMALL);
            let problem = case.problem(Side::AtMost(SMALL.width), Side::AtMost(SMALL.height));
            let boxes = all_boxes((SMALL.width, SMALL.height), |size| case.fits(size));
            (
                problem,
                boxes.into_iter().map(|(w, h)| (case.number(w), case.number(h))).collect(),
                false,
            )
        }
        2 => {
            // Soft blocks: each has two shapes.
            let mut side = || rng.i64(1..=6);
            let shapes: Vec<_> =
                (0..3).map(|_| [(); 2].map(|()| (side(), side(), false))).collect();
            let rect = |(w, h, _): oracle::Piece| Rect::new(w, h);
            let mut problem =
                random::problem_of(shapes.iter().map(|it| rect(it[0]).with_mode(rect(it[1]))));
            problem.set_max_width(Number::from(99)).unwrap();
            let chosen = |mask: usize| Vec::from_iter((0..3).map(|i| shapes[i][mask >> i & 1]));
            (
                problem,
                whole((0..8).flat_map(|mask| oracle::tight_boxes(&chosen(mask))).collect()),
                false,
            )
        }
        3 | 4 => {
            // Sides of any size.
            let (most, turning) = (rng.choice([30, 1000, 1 << 40]).unwrap(), rng.u8(..3));
            let count = rng.usize(1..=4);
            let piece = |_| (rng.i64(1..=most), rng.i64(1..=most), rng.u8(..2) < turning);
            let pieces: Vec<_> = (0..count).map(piece).collect();
            (
                random::problem(&pieces),
                whole(oracle::tight_boxes(&pieces)),
                oracle::is_symmetric(&pieces),
            )
        }
        _ => {
            let (pieces, most) = (random::pieces(rng, 5), rng.i64(6..=12));
            let max = (most, if rng.bool() { most } else { rng.i64(4..=12) });
            let mut problem = random::problem(&pieces);
            problem.set_max_width(Number::from(max.0)).unwrap();
            problem.set_max_height(Number::from(max.1)).unwrap();
            let fits = |(w, h)| oracle::each_enters(&pieces, w, h) && oracle::fits(&pieces, w, h);
            (problem, whole(all_boxes(max, fits)), oracle::is_symmetric(&pieces) && max.0 == max.1)
        }
    }
}

/// Checks that an outcome, whole or not, claims nothing that is false of the `curve`.
fn check(problem: &Problem, curve: &[Sides], outcome: &Outcome, heard: &Heard) {
    let [found, mut proved] =
        [outcome.solutions(), &heard.0].map(|all| Vec::from_iter(all.iter().map(sides)));
    let context = format!("{found:?} and {proved:?} for {curve:?} in {problem:?}");
    for solution in outcome.solutions().iter().chain(&heard.0) {
        assert_eq!(verify(problem, solution), Ok(()), "{context}");
    }
    assert_eq!(found, staircase(found.clone()), "{context}");
    assert_eq!(outcome.objective(), found.iter().copied().map(area).min(), "{context}");
    assert!(super::resume::allows(outcome, curve.iter().copied().map(area).min()), "{context}");
    assert!(proved.iter().all(|sides| curve.contains(sides)), "{context}");
    match outcome.status() {
        Status::Optimal | Status::Infeasible => {
            proved.sort_unstable();
            assert_eq!([&found, &proved], [curve; 2], "{context}");
            assert_eq!(outcome.lower_bound(), outcome.objective(), "{context}");
        }
        _ => assert_ne!(outcome.stop_reason(), StopReason::Complete, "{context}"),
    }
}

#[test]
fn a_curve_agrees_with_brute_force() {
    let mut boxes_in_all = 0;
    for seed in seeds(500) {
        let rng = &mut Rng::with_seed(seed);
        let (mut problem, boxes, is_symmetric) = draw(rng);
        let mut curve = staircase(boxes);
        curve.retain(|(w, h)| !is_symmetric || w >= h);
        if let Some(&sides) = rng.choice(&curve).filter(|_| seed % 3 == 0) {
            let cutoff = area(sides).minus(Number::ratio(rng.i128(0..=1), 100)).unwrap();
            problem.set_cutoff(cutoff.max(Number::ZERO)).unwrap();
            curve.retain(|&sides| area(sides) <= cutoff);
        }
        boxes_in_all += curve.len();
        let off = [&[][..], &["heuristic"], &["heuristic", "side-sums"]][rng.usize(..3)];
        let strategy = if rng.u8(..6) == 0 { Strategy::Paper } else { Strategy::Auto };
        let plain = [random::without, random::across_without][seed as usize % 2](off)
            .with_strategy(strategy);
        let options = plain.clone().with_enumerate(Enumerate::Curve);
        let check = |outcome: &Outcome, heard: &Heard| check(&problem, &curve, outcome, heard);
        let whole = |options: &Options| {
            let mut heard = Heard::default();
            let outcome = solve_with(&problem, options, &mut heard).unwrap();
            assert_eq!(outcome.stop_reason(), StopReason::Complete);
            check(&outcome, &heard);
            outcome
        };
        let outcome = whole(&options);
        in_pieces(&problem, &options, rng, check);
        // A curve and the least area each go on from the other's checkpoint.
        let least = solve(&problem, &plain.clone().with_node_limit(1 << rng.u32(..10))).unwrap();
        whole(&options.with_checkpoint(stored(least.checkpoint())));
        let least = solve(&problem, &plain.with_checkpoint(stored(outcome.checkpoint()))).unwrap();
        assert_eq!((least.status(), least.objective()), (outcome.status(), outcome.objective()));
    }
    assert!(boxes_in_all > seeds(500).count(), "{boxes_in_all}");
}

/// Each box is the least width at its height and the least height at that width.
fn by_strips(problem: &Problem, mut height: Number, step: Number) -> Vec<Sides> {
    let least = |width: Option<Number>, given: Option<Number>, max: Option<Number>| {
        let mut strip = problem.clone();
        strip.set_width(width).and(strip.set_height(given)).and(strip.set_max_height(max)).unwrap();
        solve(&strip, &Options::new()).unwrap().objective()
    };
    let mut curve = Vec::new();
    while height > Number::ZERO
        && let Some(width) = least(None, Some(height), None)
    {
        curve.push((width, least(Some(width), None, Some(height)).unwrap()));
        height = curve[curve.len() - 1].1.minus(step).unwrap();
    }
    curve
}

/// These have blocks, further resources and sizes of 0, or are too large for brute force.
#[test]
fn a_curve_agrees_with_two_strips_for_each_box() {
    for seed in seeds(40) {
        let rng = &mut Rng::with_seed(seed);
        let (mut problem, step) = if seed % 4 == 0 {
            let piece = |_| (rng.i64(3..=20), rng.i64(3..=20), rng.bool());
            (random::problem(&Vec::from_iter((0..7).map(piece))), 1.into())
        } else {
            let case = jobs::case::Case::draw(rng, 5);
            (case.problem(), case.number(1))
        };
        let top = step.times(40.into()).unwrap();
        problem
            .set_width(None)
            .and(problem.set_height(None))
            .and(problem.set_max_height(top))
            .unwrap();
        let (mut heard, options) =
            (Heard::default(), random::without(&[]).with_enumerate(Enumerate::Curve));
        match solve_with(&problem, &options.with_threads(1 + seed as usize % 3), &mut heard) {
            Ok(outcome) => check(&problem, &by_strips(&problem, top, step), &outcome, &heard),
            Err(error) => assert!(error.to_string().starts_with("a shape curve cannot"), "{error}"),
        }
    }
}

#[test]
fn the_first_box_is_heard_before_the_last_is_proved() {
    struct First;
    impl Listener for First {
        fn on_solution(&mut self, _: &Solution) -> ControlFlow<()> {
            ControlFlow::Break(())
        }
    }
    let problem =
        random::problem_of((1..=8).map(|i| Rect::new(10 + 7 * i, 90 - 9 * i).with_rotation(true)));
    let options = Options::new().with_enumerate(Enumerate::Curve);
    let (whole, first) =
        (solve(&problem, &options).unwrap(), solve_with(&problem, &options, &mut First).unwrap());
    assert_eq!((first.status(), first.stop_reason()), (Status::Feasible, StopReason::Callback));
    assert!(3 * first.stats().boxes_tested < whole.stats().boxes_tested, "{first:?}");
}

#[test]
fn an_upright_hint_is_turned_where_only_wide_boxes_are_listed() {
    let mut problem = random::problem(&[(2, 2, false), (1, 1, false)]);
    let mut narrow = problem.clone();
    narrow.set_width(Number::from(2)).unwrap();
    problem.set_hints(solve(&narrow, &Options::new()).unwrap().solutions().first()).unwrap();
    let mut heard = Heard::default();
    let outcome =
        solve_with(&problem, &Options::new().with_enumerate(Enumerate::Curve), &mut heard);
    check(&problem, &[(3.into(), 2.into())], &outcome.unwrap(), &heard);
}
