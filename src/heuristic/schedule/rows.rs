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
    /// The hole that the job fills best comes before that. Bookings that stay are never pushed together
    /// again, so the scraps between them would last.
    pub is_snug: bool,
}

impl Rows {
    pub fn at(y: i64) -> Self {
        Self { lowest: y, highest: y, near: y, is_snug: false }
    }

    pub fn near(y: i64) -> Self {
        Self { lowest: 0, highest: FAR, near: y, is_snug: false }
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
        let places = self.places(from, size, item, rows);
        let (starts, y, _) = match rows.is_snug {
            true => places.min_by_key(|(starts, y, spare)| {
                (*starts.start(), *spare, *starts.end(), (y - rows.near).abs())
            }),
            false => places.min_by_key(|(starts, y, _)| (*starts.start(), (y - rows.near).abs())),
        }?;
        Some((*starts.start(), y))
    }

    /// For each hole that has such a place, the starts in it, the y, and the height to spare.
    #[inline]
    pub(super) fn places(
        &self,
        from: i64,
        size: Size,
        item: &Item,
        rows: Rows,
    ) -> impl Iterator<Item = (RangeInclusive<i64>, i64, i64)> {
        let distance = move |y: i64| (y - rows.near).abs();
        self.all.iter().filter_map(move |hole| {
            let (x, highest) = (hole.left.max(from), hole.top - size.h);
            if (hole.right - x < size.w) | (highest < hole.bottom) {
                return None;
            }
            let [low, high] =
                y_range(item, hole.bottom.max(rows.lowest), highest.min(rows.highest))?;
            let y = if distance(high) < distance(low) { high } else { low };
            Some((x..=hole.right - size.w, y, highest - hole.bottom))
        })
    }
}
