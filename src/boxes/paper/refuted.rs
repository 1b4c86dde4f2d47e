//! The boxes that are known to be too small.

use crate::instance::Size;
use std::collections::BTreeMap;

/// The record starts afresh at this size. Forgetting costs time, but no answer.
const MOST_CORNERS: usize = 1 << 18;

/// A staircase of refuted boxes, as widths by height. The widths fall as the heights rise.
#[derive(Default)]
pub(super) struct Refuted(BTreeMap<i64, i64>);

impl Refuted {
    /// The greatest refuted width at `height`, or 0.
    pub fn width_at(&self, height: i64) -> i64 {
        self.0.range(height..).next().map_or(0, |(_, &width)| width)
    }

    pub fn insert(&mut self, size: Size) {
        if self.width_at(size.h) >= size.w {
            return;
        }
        if self.0.len() == MOST_CORNERS {
            self.0.clear();
        }
        while let Some((&height, &width)) = self.0.range(..=size.h).next_back()
            && width <= size.w
        {
            self.0.remove(&height);
        }
        self.0.insert(size.h, size.w);
    }
}
