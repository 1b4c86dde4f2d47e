//! The range in which the sides of a tight box lie.

use super::least_width;
use super::padding::{PADDING, least_height};
use crate::base::budget::{Budget, Stopped};
use crate::instance::{FAR, Instance, Size};
use crate::rules::Rules;

#[derive(Clone, Copy)]
pub(crate) struct Extent {
    /// No packing is narrower or lower.
    pub least: Size,
    /// No allowed packing that is pushed left and down is wider or taller.
    pub most: Size,
    /// No item that has a height is placed narrower or lower.
    pub thinnest: Size,
}

impl Extent {
    /// For boxes up to `max`, from each item alone. With no box in range, `least` passes `most`.
    pub fn new(instance: &Instance, max: Size, budget: &mut Budget) -> Result<Self, Stopped> {
        if !instance.is_relaxed_by_items() {
            return Ok(Self { least: Size::default(), most: max, thinnest: Size::new(1, 1) });
        }
        // Modes and links may or may not let a schedule take no time at all.
        let mut least = Size::new(instance.modes.is_none().into(), 1);
        let (mut sum, mut offset) = (Size::default(), instance.blocked_corner());
        let mut thinnest = Size::new(FAR, FAR);
        for item in &instance.items {
            budget.charge(10)?;
            let ways = item.orientations().map(|way| way.1).filter(|way| way.fits_in(max));
            let Some((small, large)) = ways.clone().reduce(Size::meet).zip(ways.reduce(Size::join))
            else {
                return Ok(Self { least: item.size, most: Size::default(), thinnest });
            };
            let start = Size::new(item.min_x, item.y.unwrap_or(0));
            least = least.join(Size::new(start.w + small.w, start.h + small.h));
            // Items that stand in for blocks can take the sums past any limit of the input.
            sum = Size::new(
                sum.w + (large.w + item.align_x - 1).min(FAR - sum.w),
                sum.h + (large.h + item.align - 1).min(FAR - sum.h),
            );
            offset = offset.join(start);
            thinnest = if small.h > 0 { thinnest.meet(small) } else { thinnest };
        }
        let most = Size::new(offset.w.saturating_add(sum.w), offset.h.saturating_add(sum.h));
        let most = max.meet(most.join(instance.reach).join(Size::new(1, 1)));
        Ok(Self { least, most, thinnest })
    }

    pub fn is_empty(&self) -> bool {
        !self.least.fits_in(self.most)
    }

    /// Raises the least sides by what the constraints force on the items together.
    pub fn tighten(
        &mut self,
        instance: &Instance,
        rules: &Rules,
        budget: &mut Budget,
    ) -> Result<(), Stopped> {
        if !instance.is_plain() && instance.is_relaxed_by_items() && !self.is_empty() {
            let width = least_width(instance, self.most.h, budget)?;
            let height = least_height(instance, rules.on(PADDING), budget)?;
            self.least = self.least.join(Size::new(width, height));
        }
        Ok(())
    }
}
