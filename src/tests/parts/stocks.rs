//! A further size of sheet must not trap the search.

use crate::tests::random::{self, at, cases};
use crate::{Number, Options, Sheet, solve};
use fastrand::Rng;

/// The cost after so many nodes, with square sheets of these percentages of the parts' area, which cost their own.
fn cost(seed: u64, count: usize, percents: &[i64], off: &[&str], nodes: u64) -> f64 {
    let rng = &mut Rng::with_seed(seed);
    let pieces = Vec::from_iter((0..count).map(|_| (rng.i64(5..30), rng.i64(5..30), false)));
    let area: i64 = pieces.iter().map(|piece| piece.0 * piece.1).sum();
    let mut problem = random::problem(&pieces);
    problem.set_guillotine(seed % 2 == 1);
    for side in percents.iter().map(|percent| (area * percent / 100).isqrt()) {
        problem.add_sheet(Sheet::new(side, side).with_cost(at(side * side))).unwrap();
    }
    let options = Options { disabled: random::without(off).disabled, ..Options::new() };
    let outcome = solve(&problem, &options.with_node_limit(nodes)).unwrap();
    outcome.objective().map(Number::to_f64).unwrap()
}

/// One sheet of the first size holds all. The further size fills better at first, but two of it cost more.
#[test]
fn the_first_plan_looks_ahead_to_what_a_size_leaves() {
    let off = ["heuristic-restocking", "heuristic-consolidation"];
    for seed in 0..cases(6) {
        let count = if seed % 3 == 0 { 3_200 } else { 300 };
        let [alone, further] = [&[125][..], &[125, 78]].map(|it| cost(seed, count, it, &off, 1));
        assert!(further <= alone, "seed {seed}");
    }
}

/// Here the first size holds all only after a search, so the first plan takes three of the further size.
#[test]
fn a_further_size_does_not_make_the_answer_worse() {
    let mut traps = 0;
    for seed in 0..cases(6) {
        let cost = |percents: &[i64], off: &[&str]| cost(seed, 120, percents, off, 400);
        let alone = cost(&[108], &[]);
        assert!(cost(&[108, 40], &[]) <= 1.01 * alone, "seed {seed}");
        traps += u64::from(cost(&[108, 40], &["heuristic-restocking"]) > 1.01 * alone);
    }
    assert!(traps > 0);
}
