//! Sets of boxes that are closed under shrinking, or under growing.

use crate::instance::Size;
use std::collections::BTreeMap;

/// The boxes that fit inside some refuted box.
#[derive(Default)]
pub(super) struct Refuted {
    /// Width by height, falling.
    steps: BTreeMap<i64, i64>,
}

impl Refuted {
    /// The greatest refuted width at height `h`, or 0.
    pub fn width_at(&self, h: i64) -> i64 {
        self.steps.range(h..).next().map_or(0, |step| *step.1)
    }

    pub fn add(&mut self, size: Size) {
        if self.width_at(size.h) >= size.w {
            return;
        }
        while let Some((&h, _)) =
            self.steps.range(..=size.h).next_back().filter(|step| *step.1 <= size.w)
        {
            self.steps.remove(&h);
        }
        self.steps.insert(size.h, size.w);
    }
}

/// The boxes that hold some known packing.
#[derive(Default)]
pub(super) struct Packed {
    /// Width by height, falling.
    steps: BTreeMap<i64, i64>,
}

impl Packed {
    /// The narrowest known packing that is at most `h` tall, if it fits in `size`.
    pub fn inside(&self, size: Size) -> Option<Size> {
        self.steps
            .range(..=size.h)
            .next_back()
            .map(|(&h, &w)| Size::new(w, h))
            .filter(|found| found.w <= size.w)
    }

    pub fn add(&mut self, size: Size) {
        if self.inside(size).is_some() {
            return;
        }
        while let Some((&h, _)) = self.steps.range(size.h..).next().filter(|step| *step.1 >= size.w)
        {
            self.steps.remove(&h);
        }
        self.steps.insert(size.h, size.w);
    }
}
