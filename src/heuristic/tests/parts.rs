//! The data structures, against plain computation.

use super::turn;
use crate::base::sort::{sort, sort_key};
use crate::heuristic::sums::Sums;
use fastrand::Rng;
use std::collections::BTreeSet;

#[test]
fn the_sort_sorts() {
    let mut rng = Rng::with_seed(1);
    for count in [0, 1, 100, 16_385, 90_000] {
        let mut values: Vec<_> = (0..count).map(|_| rng.i16(..)).collect();
        let mut expected = values.clone();
        expected.sort_unstable();
        sort(&mut values, &mut turn(1)).unwrap();
        assert_eq!(values, expected);
    }
    assert!([-1e300, -2.5, -1e-9, 0.0, 1e-9, 3.0, 1e300].map(sort_key).is_sorted_by(|a, b| a < b));
}

#[test]
fn sums_tell_what_cannot_be_filled() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..100 {
        let (mut sums, mut reachable) = (Sums::new(300, 5), BTreeSet::from([0]));
        sums.clear();
        for _ in 0..rng.u8(1..4) {
            let (a, b, count) = (rng.i64(1..200), rng.i64(1..400), rng.u16(1..4));
            sums.add(a, b, count);
            for _ in 0..count {
                reachable = reachable.iter().flat_map(|&sum| [sum, sum + a, sum + b]).collect();
            }
        }
        for length in 0..=300 {
            assert_eq!(sums.loss(length), length - reachable.range(..=length).last().unwrap());
        }
    }
}

#[test]
fn listed_sums_are_exact_at_any_scale() {
    let (a, b) = ((1 << 40) + 1, (3 << 39) - 7);
    let mut sums = Sums::new(10 * a, 4);
    sums.list(&[a, b]);
    assert_eq!([2 * a + 3 * b, a + b - 1].map(|length| sums.loss(length)), [0, b - a - 1]);
}
