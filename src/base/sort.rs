//! A sort that a stop can interrupt.

use crate::base::budget::{Budget, Stopped};

/// The longest slice that is sorted in one go.
const RUN: usize = 1 << 14;

/// Sorts in rising order: runs first, then rounds of merges.
pub(crate) fn sort<T: Ord + Copy>(values: &mut Vec<T>, budget: &mut Budget) -> Result<(), Stopped> {
    for run in values.chunks_mut(RUN) {
        budget.charge(3 * run.len() as u64 * u64::from(run.len().ilog2() + 1))?;
        run.sort_unstable();
    }
    let (mut merged, mut length) = (Vec::new(), RUN);
    while length < values.len() {
        merged.clear();
        merged.reserve_exact(values.len());
        for pair in values.chunks(2 * length) {
            let (mut left, mut right) = pair.split_at(length.min(pair.len()));
            while let (Some(a), Some(b)) = (left.first(), right.first()) {
                budget.charge(8)?;
                let side = if a <= b { &mut left } else { &mut right };
                merged.extend(side.split_off_first());
            }
            for rest in left.chunks(RUN).chain(right.chunks(RUN)) {
                budget.charge(2 * rest.len() as u64)?;
                merged.extend_from_slice(rest);
            }
        }
        std::mem::swap(values, &mut merged);
        length *= 2;
    }
    Ok(())
}

/// An integer that sorts as `value` does.
#[inline]
pub(crate) fn sort_key(value: f64) -> i64 {
    let bits = value.to_bits() as i64;
    bits ^ ((bits >> 63) & i64::MAX)
}
