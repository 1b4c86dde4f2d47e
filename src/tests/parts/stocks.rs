//! A further size of sheet must not trap the search.

use crate::tests::random::{self, at, cases};
use crate::{Number, Options, Problem, Sheet, solve};
use fastrand::Rng;

/// The cost after a few nodes, with sheets that cost their areas.
fn cost(mut problem: Problem, stock: &[(i64, i64)], off: &[&str]) -> f64 {
    for &(w, h) in stock {
        problem.add_sheet(Sheet::new(w, h).with_cost(at(w * h))).unwrap();
    }
    let options = Options { disabled: random::without(off).disabled, ..Options::new() };
    let outcome = solve(&problem, &options.with_node_limit(40)).unwrap();
    outcome.objective().map(Number::to_f64).unwrap()
}

/// One sheet of the first size holds all. The further size fills better at first, but two of it cost more.
#[test]
fn a_further_size_does_not_make_the_answer_worse() {
    let mut traps = 0;
    for seed in 0..cases(6) {
        let rng = &mut Rng::with_seed(seed);
        let count = if seed % 3 == 0 { 3_200 } else { 300 };
        let pieces = Vec::from_iter((0..count).map(|_| (rng.i64(5..30), rng.i64(5..30), false)));
        let area: i64 = pieces.iter().map(|piece| piece.0 * piece.1).sum();
        let [first, further] = [125, 78].map(|percent| (area * percent / 100).isqrt());
        let stock = [(first, first), (further, further)];
        let mut problem = random::problem(&pieces);
        problem.set_guillotine(seed % 2 == 1);
        let alone = cost(problem.clone(), &stock[..1], &[]);
        assert!(cost(problem.clone(), &stock, &[]) <= 1.01 * alone, "seed {seed}");
        traps += u64::from(cost(problem, &stock, &["heuristic-restocking"]) > 1.01 * alone);
    }
    assert!(traps > 0);
}
