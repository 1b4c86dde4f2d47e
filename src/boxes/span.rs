//! The range in which the sides of a tight box lie.

use crate::budget::{Budget, Stopped};
use crate::fit::schedule;
use crate::instance::{Cost, FAR, Goal, Instance, Size};

pub(super) struct Span {
    /// No packing is narrower or lower.
    pub least: Size,
    /// No allowed packing that is pushed left and down is wider or taller.
    pub most: Size,
    /// The items' area on the grid, and as a cost.
    pub area: i128,
    pub area_cost: Cost,
}

impl Span {
    pub fn new(instance: &Instance, goal: &Goal, budget: &mut Budget) -> Result<Self, Stopped> {
        let (mut least, mut sum, mut offset) = (Size::new(1, 1), Size::default(), Size::default());
        let mut area_cost = 0;
        for item in &instance.items {
            budget.charge(20)?;
            let ways = || item.orientations().map(|way| way.1).filter(|way| way.fits_in(goal.max));
            let (w, h) = (|| ways().map(|way| way.w), || ways().map(|way| way.h));
            let y = item.y.unwrap_or(0);
            least.w = least.w.max(w().min().map_or(FAR, |w| item.min_x + w));
            least.h = least.h.max(h().min().map_or(FAR, |h| y + h));
            sum.w += w().max().unwrap_or(0);
            sum.h += h().max().unwrap_or(0) + item.align - 1;
            offset = Size::new(offset.w.max(item.min_x), offset.h.max(y));
            area_cost += goal.real_area(item.size);
        }
        let most = Size::new(goal.max.w.min(offset.w + sum.w), goal.max.h.min(offset.h + sum.h));
        if !instance.is_plain() && least.fits_in(most) {
            least.w = least.w.max(schedule::least_width(instance, most.h, budget)?);
            least.h = least.h.max(pinned_load(instance, budget)?);
        }
        Ok(Self { least, most, area: instance.area, area_cost })
    }

    /// The least length of one side that holds the items' area when the other is `other`.
    pub fn by_area(&self, other: i64) -> i64 {
        (self.area as u128).div_ceil(other.max(1) as u128).min(FAR as u128 + 1) as i64
    }
}

/// The greatest load of the items whose x is fixed.
fn pinned_load(instance: &Instance, budget: &mut Budget) -> Result<i64, Stopped> {
    let mut steps = std::collections::BTreeMap::new();
    for item in instance.items.iter().filter(|item| item.min_x == item.max_x) {
        budget.charge(300)?;
        let short = item.size.w.min(item.size.h);
        let size = if item.rotatable { Size::new(short, short) } else { item.size };
        *steps.entry(item.min_x).or_insert(0) += size.h;
        *steps.entry(item.min_x + size.w).or_insert(0) -= size.h;
    }
    Ok(steps.values().fold((0, 0), |(load, peak), step| (load + step, peak.max(load + step))).1)
}
