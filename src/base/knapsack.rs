//! A knapsack with no limit on copies, as a row of the greatest gain for each length.

/// Lets the knapsack take one more thing, whose `length` is not 0.
pub(crate) fn add_copies(row: &mut [i32], length: usize, gain: i32) {
    // A stretch of this length depends only on the one before, so the loop over it can use vectors.
    let mut stretches = row.chunks_mut(length);
    let Some(mut before) = stretches.next() else { return };
    for stretch in stretches {
        raise(stretch, before, gain);
        before = stretch;
    }
}

/// Raises each entry of `row` to that of `from` plus `gain`.
pub(crate) fn raise(row: &mut [i32], from: &[i32], gain: i32) {
    row.iter_mut().zip(from).for_each(|(own, from)| *own = (from + gain).max(*own));
}
