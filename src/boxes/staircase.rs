//! Sets of boxes that are closed under shrinking, or under growing.

use crate::instance::Size;
use std::collections::BTreeMap;

/// The record of refuted boxes starts afresh at this size. Forgetting costs time, but no answer.
const MOST_STEPS: usize = 1 << 18;

fn corners(steps: &BTreeMap<i64, i64>) -> impl Iterator<Item = Size> {
    steps.iter().map(|(&h, &w)| Size::new(w, h))
}

/// The boxes that fit inside some refuted box.
#[derive(Default)]
pub(crate) struct Refuted {
    /// Width by height, falling.
    steps: BTreeMap<i64, i64>,
}

impl Refuted {
    pub fn corners(&self) -> impl Iterator<Item = Size> {
        corners(&self.steps)
    }

    pub fn len(&self) -> usize {
        self.steps.len()
    }

    /// The greatest refuted width at height `h`, or 0.
    pub fn width_at(&self, h: i64) -> i64 {
        self.steps.range(h..).next().map_or(0, |step| *step.1)
    }

    pub fn add(&mut self, size: Size) {
        if self.width_at(size.h) >= size.w {
            return;
        }
        if self.steps.len() == MOST_STEPS {
            self.steps.clear();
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
pub(crate) struct Packed {
    /// Width by height, falling.
    steps: BTreeMap<i64, i64>,
}

impl Packed {
    pub fn corners(&self) -> impl Iterator<Item = Size> {
        corners(&self.steps)
    }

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
