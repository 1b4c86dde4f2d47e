//! Whole solves with the search across boxes, against the same solves box by box.

use super::certificates::check_pieces;
use super::random::{self, across_without, cases};
use super::resume::{allows, answer_boxes, stored};
use crate::{Enumerate, Number, Options, Outcome, Problem, Rect, Status, StopReason, solve};
use fastrand::Rng;

/// Up to nine unrelated rectangles with some copies, under any of the settings that move the least area.
fn draw(rng: &mut Rng) -> Problem {
    let (top, turning) = (rng.choice([20, 99, 99, 999]).unwrap(), rng.u8(..3));
    let mut rects: Vec<Rect> = Vec::new();
    for _ in 0..rng.usize(1..=9 - usize::from(turning)) {
        let fresh = Rect::new(rng.i64(1..=top), rng.i64(top / 10..=top));
        let copy = rects.last().filter(|_| rng.u8(..5) == 0).cloned();
        rects.push(copy.unwrap_or(fresh.with_rotation(rng.u8(..2) < turning)));
    }
    let mut problem = random::problem_of(rects);
    let mut sometimes =
        |value: fn(&mut Rng, i64) -> i64| (rng.u8(..5) == 0).then(|| Number::from(value(rng, top)));
    let side = |rng: &mut Rng, top| rng.i64(top..=3 * top);
    problem.set_max_width(sometimes(side)).unwrap();
    problem.set_max_height(sometimes(side)).unwrap();
    problem.set_max_aspect(sometimes(|rng, _| rng.i64(1..=2))).unwrap();
    problem.set_gap(sometimes(|rng, top| rng.i64(1..=top / 10)).unwrap_or(Number::ZERO)).unwrap();
    problem
}

fn summary(outcome: &Outcome) -> (Status, Option<Number>, Vec<(Number, Number)>) {
    (outcome.status(), outcome.lower_bound(), answer_boxes(outcome))
}

#[test]
fn it_finds_the_same_boxes_with_far_fewer_queries() {
    let mut queries = [0; 2];
    for seed in 0..cases(200) {
        let mut problem = draw(&mut Rng::with_seed(seed));
        let one_by_one = Options { disabled: ["all-boxes".into()].into(), ..Options::new() };
        let [expected, outcome] =
            [one_by_one, Options::new()].map(|it| solve(&problem, &it.with_threads(1)).unwrap());
        assert_eq!(summary(&outcome), summary(&expected), "seed {seed}");
        queries[0] += expected.stats().boxes_tested;
        queries[1] += outcome.stats().boxes_tested;
        if let Some(least) = expected.objective().filter(|least| least.denominator() == 1) {
            let misses = seed % 2 == 1;
            problem.set_cutoff(Number::ratio(least.numerator() - i128::from(misses), 1)).unwrap();
            let boxes = answer_boxes(&solve(&problem, &Options::new()).unwrap());
            assert_eq!(boxes, if misses { vec![] } else { answer_boxes(&expected) }, "seed {seed}");
        }
    }
    assert!(queries[0] > 4 * queries[1], "{queries:?}");
}

#[test]
fn threads_and_stops_lose_no_box() {
    let mut pieces = 0;
    for seed in 0..cases(120) {
        let mut rng = Rng::with_seed(seed);
        let (problem, mut from) = (draw(&mut rng), None);
        let expected = solve(&problem, &random::without(&[])).unwrap();
        let outcome = loop {
            let options = across_without(&["heuristic"]).with_threads(rng.usize(1..=3));
            let options = options.with_checkpoint(from).with_node_limit(1 << rng.u32(4..13));
            let outcome = solve(&problem, &options).unwrap();
            assert!(allows(&outcome, expected.objective()), "seed {seed}");
            if outcome.stop_reason() == StopReason::Complete {
                break outcome;
            }
            from = Some(stored(outcome.checkpoint()));
            pieces += 1;
        };
        assert_eq!(summary(&outcome), summary(&expected), "seed {seed}");
    }
    assert!(pieces > 100, "{pieces}");
}

#[test]
fn a_curve_has_the_same_boxes_through_threads_and_stops() {
    let mut boxes = 0;
    for seed in 0..cases(40) {
        let mut rng = Rng::with_seed(seed);
        let (top, turning) = (rng.choice([20, 60, 200]).unwrap(), rng.bool());
        let count = rng.usize(5..=7 - usize::from(turning));
        let piece = |_| (rng.i64(top / 10..=top), rng.i64(top / 10..=top), turning);
        let (problem, mut from) = (random::problem(&Vec::from_iter((0..count).map(piece))), None);
        let expected = random::without(&[]).with_enumerate(Enumerate::Curve);
        let expected = solve(&problem, &expected).unwrap();
        let outcome = loop {
            let options = across_without(&["heuristic"]).with_enumerate(Enumerate::Curve);
            let options = options.with_threads(rng.usize(1..=3)).with_checkpoint(from);
            let outcome = solve(&problem, &options.with_node_limit(1 << rng.u32(8..16))).unwrap();
            if outcome.stop_reason() == StopReason::Complete {
                break outcome;
            }
            from = Some(stored(outcome.checkpoint()));
        };
        assert_eq!(summary(&outcome), summary(&expected), "seed {seed}");
        boxes += outcome.solutions().len();
    }
    assert!(boxes > 400, "{boxes}");
}

#[test]
fn a_certificate_joins_its_boxes_and_is_confirmed() {
    let mut lines = [0; 2];
    for seed in 0..cases(6) {
        let mut rng = Rng::with_seed(seed);
        let piece = |_| (rng.i64(100..=999), rng.i64(100..=999), false);
        let pieces = Vec::from_iter((0..7).map(piece));
        for (off, lines) in [&["all-boxes"][..], &[]].into_iter().zip(&mut lines) {
            let options = across_without(off).with_threads(1).with_certificate(true);
            let outcome = solve(&random::problem(&pieces), &options).unwrap();
            let certificate = outcome.certificate().unwrap();
            assert!(check_pieces(&pieces, certificate, 1).is_ok(), "seed {seed}");
            *lines += certificate.lines().count();
        }
    }
    assert!(2 * lines[1] < 3 * lines[0], "{lines:?}");
}
