//! The earliest place for a job among the holes, in contiguous mode.

use super::plan::y_range;
use crate::heuristic::holes::Holes;
use crate::instance::{FAR, Item, Size};
use std::ops::RangeInclusive;

/// The range that a bottom edge may lie in, and where it would rather be.
#[derive(Clone, Copy)]
pub(super) struct Rows {
    pub lowest: i64,
    pub highest: i64,
    /// Of the places that touch the floor or the roof of a hole, the nearest to this is taken.
    pub near: i64,
}

impl Rows {
    pub fn at(y: i64) -> Self {
        Self { lowest: y, highest: y, near: y }
    }

    pub fn near(y: i64) -> Self {
        Self { lowest: 0, highest: FAR, near: y }
    }

    pub fn any(prefers_high: bool) -> Self {
        Self::near(if prefers_high { FAR } else { 0 })
    }
}

impl Holes {
    /// The earliest place at or past `from` for `item` as `size`.
    pub(super) fn find(
        &self,
        from: i64,
        size: Size,
        item: &Item,
        rows: Rows,
        ticks: &mut u64,
    ) -> Option<(i64, i64)> {
        *ticks += 10 + 3 * self.all.len() as u64;
        let places = self.places(from, size, item, rows).map(|(starts, y)| (*starts.start(), y));
        places.min_by_key(|&(x, y)| (x, (y - rows.near).abs()))
    }

    /// For each hole that has such a place, the starts in it and the y.
    #[inline]
    pub(super) fn places(
        &self,
        from: i64,
        size: Size,
        item: &Item,
        rows: Rows,
    ) -> impl Iterator<Item = (RangeInclusive<i64>, i64)> {
        let distance = move |y: i64| (y - rows.near).abs();
        self.all.iter().filter_map(move |hole| {
            let (x, highest) = (hole.left.max(from), hole.top - size.h);
            if (hole.right - x < size.w) | (highest < hole.bottom) {
                return None;
            }
            let [low, high] =
                y_range(item, hole.bottom.max(rows.lowest), highest.min(rows.highest))?;
            Some((x..=hole.right - size.w, if distance(high) < distance(low) { high } else { low }))
        })
    }
}
