//! Whole solves with the search across boxes, against the same solves box by box.

use super::random::{self, across_without, cases};
use super::resume::{allows, answer_boxes, stored};
use crate::{Number, Options, Outcome, Problem, Rect, Status, StopReason, solve};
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
