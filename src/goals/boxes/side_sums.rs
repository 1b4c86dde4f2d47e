//! The sides that a tight box can have: subset sums of the items' sides.

use crate::base::subset_sums::SubsetSums;
use crate::instance::features::FREE_ITEMS;
use crate::instance::{Core, FAR, Instance, Item, Size};
use crate::rules::{Rule, Rules};
use std::collections::HashMap;

/// Skips sides that are no subset sum. Pushed left and down, a packing is as wide as a chain of
/// its items, and as tall as a stack. A release, a pin or an alignment starts a chain elsewhere.
pub(super) const SIDE_SUMS: Rule = Rule::new("side-sums", &[FREE_ITEMS]);

/// Grows a refuted box to just short of the next subset sums of the items that refuted it. For the same
/// reason, those items would fit in the grown box only if they fitted before.
pub(super) const CORE_SUMS: Rule = Rule::new("core-sums", &[FREE_ITEMS]);

/// The most steps that one thorough look for a sum may take beyond its table.
pub(super) const STEPS: u32 = 200;
/// The size of a core's tables, in the terms of [`SubsetSums::new`], and how many cores keep theirs.
const CORE_EFFORT: usize = 1 << 14;
const MOST_CORES: usize = 6;

pub(super) struct SideSums {
    /// No tight, allowed box is larger.
    pub max: Size,
    /// The sums of the widths and of the heights. `None` where there are too many items.
    pub all: Option<[SubsetSums; 2]>,
    cores: HashMap<Core, [SubsetSums; 2]>,
    /// The steps for a look among the sums of all items.
    steps: u32,
    /// Unless it does, every side counts as a sum.
    pub skips_sides: bool,
}

/// Small items go last, where they are tabulated.
fn tabulate(mut items: Vec<Item>, max: Size, effort: usize) -> [SubsetSums; 2] {
    items.sort_by_key(|item| std::cmp::Reverse(item.size.area()));
    let sums = |sides: fn(&Item) -> [i64; 2], limit| {
        SubsetSums::new(&items.iter().map(sides).collect::<Vec<_>>(), limit, effort)
    };
    [sums(Item::widths, max.w), sums(Item::heights, max.h)]
}

impl SideSums {
    /// With tables of at most `effort`.
    pub fn new(instance: &Instance, max: Size, effort: usize, steps: u32) -> Self {
        let all = (effort > 0).then(|| tabulate(instance.items.clone(), max, effort));
        Self { max, all, cores: HashMap::new(), steps, skips_sides: true }
    }

    /// For the default strategy, which looks so often that it takes only what a small table holds.
    /// If it `is_brief`, the table is smaller still, for a solve that has stopped or has little use for it.
    pub fn tuned(instance: &Instance, max: Size, rules: &Rules, is_brief: bool) -> Self {
        let effort = if is_brief { 1 << 8 } else { 1 << 17 };
        let effort = if rules.on(SIDE_SUMS) && instance.len() <= 64 { effort } else { 0 };
        Self::new(instance, max, effort, 0)
    }

    fn side_from(&self, axis: usize, side: i64) -> i64 {
        let Some(all) = self.all.as_ref().filter(|_| self.skips_sides) else { return side };
        all[axis].at_least(side, &mut { self.steps }).unwrap_or(FAR + 1)
    }

    /// The least width from `w` on that a tight box can have. It is past [`FAR`] if none is left.
    pub fn width_from(&self, w: i64) -> i64 {
        self.side_from(0, w)
    }

    pub fn height_from(&self, h: i64) -> i64 {
        self.side_from(1, h)
    }

    /// The largest box that holds no more than `size` does.
    pub fn grow(&self, size: Size) -> Size {
        self.all.as_ref().map_or(size, |all| Self::grow_by(all, self.steps, size, self.max))
    }

    /// The same for a `core` of the items alone.
    pub fn grow_core(&mut self, instance: &Instance, core: &Core, size: Size) -> Size {
        if self.cores.len() == MOST_CORES {
            self.cores.clear();
        }
        let items = || core.iter().map(|&item| instance.items[item]).collect();
        let new = || tabulate(items(), self.max, CORE_EFFORT);
        Self::grow_by(self.cores.entry(core.clone()).or_insert_with(new), STEPS, size, self.max)
    }

    /// Each side stops just short of the next of these `sums`.
    fn grow_by(sums: &[SubsetSums; 2], steps: u32, size: Size, max: Size) -> Size {
        let below_next = |axis: usize, side: i64, max: i64| {
            sums[axis].at_least(side + 1, &mut { steps }).map_or(max.max(side), |next| next - 1)
        };
        Size::new(below_next(0, size.w, max.w), below_next(1, size.h, max.h))
    }
}
