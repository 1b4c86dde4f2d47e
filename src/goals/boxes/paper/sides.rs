//! The sides that a least box can have (section 5.3).

use crate::goals::boxes::side_sums::{STEPS, SideSums};
use crate::instance::features::ROTATION;
use crate::instance::{Core, Instance, Item, Size};
use crate::rules::{Rule, Rules};
use std::sync::Arc;

/// Push a packing left and down. A chain of touching items then spans each side of its tight box,
/// so both sides are subset sums.
pub(super) const SUBSET_SUMS: Rule = Rule::new("paper-subset-sum-sides", &[ROTATION]);

/// Neighbours in the chain across a box share a row, so they are not both in the chain up it, and
/// the other way round. The chains thus share at most every second item. A box is skipped if only
/// one set gives its width and only one its height, and these share more.
pub(super) const INCOMPATIBLE: Rule = Rule::new("paper-incompatible-sides", &[ROTATION]);

/// If some items do not fit in a box, they do not until a side reaches their next subset sum.
pub(super) const LEARNING: Rule = Rule::new("paper-learning", &[ROTATION]);

/// The size of the tables, in the terms of `SubsetSums::new`.
const EFFORT: usize = 1 << 20;

pub(super) struct Sides {
    instance: Arc<Instance>,
    pub sums: SideSums,
    learns: bool,
    incompatible: bool,
}

impl Sides {
    pub fn new(instance: &Arc<Instance>, allowed: Size, rules: &Rules) -> Self {
        let total = |sides: fn(&Item) -> [i64; 2]| instance.items.iter().map(|i| sides(i)[1]).sum();
        let max = allowed.meet(Size::new(total(Item::widths), total(Item::heights)));
        let mut sums = SideSums::new(instance, max, EFFORT, STEPS);
        sums.skips_sides = rules.on(SUBSET_SUMS);
        Self {
            instance: instance.clone(),
            sums,
            learns: rules.on(LEARNING),
            incompatible: rules.on(INCOMPATIBLE),
        }
    }

    /// About how many ticks it takes to find the next height and the next width.
    pub fn ticks_per_box(&self) -> usize {
        let is_quick = self.sums.all.iter().flatten().all(|sums| sums.is_tabulated());
        if is_quick { 500 } else { 300 * STEPS as usize }
    }

    /// The least height from `height` on that is worth a test.
    pub fn height_from(&self, height: i64) -> Option<i64> {
        Some(self.sums.height_from(height)).filter(|&height| height <= self.sums.max.h)
    }

    /// The least width from that of `size` on that is worth a test at its height.
    pub fn width_from(&self, mut size: Size) -> Option<i64> {
        // Stopping early only costs a test.
        for _ in 0..16 {
            size.w = self.sums.width_from(size.w);
            if self.are_incompatible(size) != Some(true) {
                break;
            }
            size.w += 1;
        }
        (size.w <= self.sums.max.w).then_some(size.w)
    }

    /// The largest box that a refutation of `size` with this core also refutes.
    pub fn grow(&mut self, size: Size, core: Option<&Core>) -> Size {
        match core {
            _ if !self.learns => size,
            None => self.sums.grow(size),
            Some(core) => self.sums.grow_core(&self.instance, core, size),
        }
    }

    fn are_incompatible(&self, size: Size) -> Option<bool> {
        let [widths, heights] = self.sums.all.as_ref().filter(|_| self.incompatible)?;
        let (up, across) = (heights.only_set(size.h)?, widths.only_set(size.w)?);
        Some((up & across).count_ones() > up.count_ones().min(across.count_ones()).div_ceil(2))
    }
}
