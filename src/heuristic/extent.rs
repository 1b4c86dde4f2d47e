//! The range of boxes that are worth a try.

use super::Task;
use crate::budget::{Budget, Stopped};
use crate::instance::{Cost, FAR, Goal, Instance, Size};

pub(super) struct Extent {
    /// Some item needs each of these sides.
    pub least: Size,
    /// No packing needs longer sides, or may have them.
    pub most: Size,
    /// No item is placed narrower or lower.
    pub thinnest: Size,
}

impl Extent {
    /// `None` if an item fits in no allowed box.
    pub fn new(
        instance: &Instance,
        goal: &Goal,
        budget: &mut Budget,
    ) -> Result<Option<Self>, Stopped> {
        let (mut least, mut sum, mut offset) = (Size::default(), Size::default(), Size::default());
        let mut thinnest = Size::new(FAR, FAR);
        for item in &instance.items {
            budget.charge(10)?;
            let (mut small, mut large) = (Size::new(FAR, FAR), Size::default());
            for (_, size) in item.orientations().filter(|way| way.1.fits_in(goal.max)) {
                (small, large) = (meet(small, size), join(large, size));
            }
            if large.w == 0 {
                return Ok(None);
            }
            let start = Size::new(item.min_x, item.y.unwrap_or(0));
            least = join(least, Size::new(start.w + small.w, start.h + small.h));
            sum = Size::new(sum.w + large.w, sum.h + large.h + item.align - 1);
            (offset, thinnest) = (join(offset, start), meet(thinnest, small));
        }
        let most = meet(Size::new(offset.w + sum.w, offset.h + sum.h), goal.max);
        Ok(least.fits_in(most).then_some(Self { least, most, thinnest }))
    }
}

fn meet(a: Size, b: Size) -> Size {
    Size::new(a.w.min(b.w), a.h.min(b.h))
}

fn join(a: Size, b: Size) -> Size {
    Size::new(a.w.max(b.w), a.h.max(b.h))
}

impl Task<'_> {
    /// The greatest useful width at height `h` that costs at most `limit`, or 0.
    pub(super) fn widest(&self, h: i64, limit: Cost) -> i64 {
        self.bounded_goal().widest(h, limit)
    }

    /// The greatest useful height at width `w` that costs at most `limit`, or 0.
    pub(super) fn tallest(&self, w: i64, limit: Cost) -> i64 {
        self.bounded_goal().tallest(w, limit)
    }

    fn bounded_goal(&self) -> Goal {
        let mut goal = *self.goal;
        goal.max = self.extent.most;
        goal
    }

    /// The least length that holds the items' area across `side`.
    pub(super) fn length_across(&self, side: i64) -> i64 {
        ((self.instance.area - 1) / i128::from(side.max(1)) + 1).min(FAR.into()) as i64
    }

    /// The side of a square of the items' area, rounded up.
    pub(super) fn square_side(&self) -> i64 {
        (self.instance.area - 1).isqrt() as i64 + 1
    }
}
