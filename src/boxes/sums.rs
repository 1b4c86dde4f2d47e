//! The sides that a tight box can have: subset sums of the items' sides.

use crate::fit::{Context, core_order};
use crate::instance::{FAR, Item, Size};
use crate::rules::{Needs, Rule};

const FREE: &[Needs] = &[Needs::FreeX, Needs::FreeY];

/// Skips sides that are no subset sum. Pushed left and down, a packing is as wide as a chain of
/// its items, and as tall as a stack. A release, a pin or an alignment starts a chain elsewhere.
pub(super) const SIDE_SUMS: Rule = Rule { name: "side-sums", needs: FREE };

/// Grows a refuted box to just short of the next subset sums of the items that refuted it. For
/// the same reason, those items would fit in the grown box only if they fitted before.
pub(super) const CORE_SUMS: Rule = Rule { name: "core-sums", needs: FREE };

const MAX_ITEMS: usize = 64;
/// How many sums one axis may keep, over all counts of items.
const MAX_SUMS: usize = 1 << 17;

/// The sorted subset sums on one axis, for the k largest items, for each k that is within reach.
#[derive(Default)]
struct Axis {
    by_count: Vec<Vec<i64>>,
}

impl Axis {
    fn new(items: &[Item], side: fn(Size) -> i64, most: i64) -> Self {
        let mut by_count = vec![vec![0]];
        let mut kept = 0;
        for item in items {
            let last = &by_count[by_count.len() - 1];
            let mut sums = last.clone();
            for length in item.orientations().map(|way| side(way.1)) {
                sums.extend(last.iter().map(|sum| sum + length).take_while(|&sum| sum <= most));
            }
            kept += sums.len();
            if kept > MAX_SUMS {
                break;
            }
            // The stable sort merges the sorted runs in linear time.
            sums.sort();
            sums.dedup();
            by_count.push(sums);
        }
        Self { by_count }
    }

    /// The least sum of the `count` largest items that is `length` or more, as far as is known.
    fn at_least(&self, count: usize, length: i64) -> i64 {
        let Some(sums) = self.by_count.get(count) else { return length };
        sums.get(sums.partition_point(|&sum| sum < length)).map_or(FAR + 1, |&sum| sum)
    }
}

/// Every answer here is past [`FAR`] where no allowed side is left.
pub(super) struct Sums {
    widths: Axis,
    heights: Axis,
    all: usize,
    sides: bool,
    cores: bool,
}

impl Sums {
    pub fn new(context: &Context, most: Size) -> Self {
        let items = &context.instance.items;
        let mut largest = Vec::new();
        if items.len() <= MAX_ITEMS {
            largest.extend(core_order(items).into_iter().map(|i| items[i]));
        }
        Self {
            widths: Axis::new(&largest, |size| size.w, most.w),
            heights: Axis::new(&largest, |size| size.h, most.h),
            all: items.len(),
            sides: context.rules.on(SIDE_SUMS),
            // The paper's searches count a core in an order of their own.
            cores: context.rules.on(CORE_SUMS) && !context.paper,
        }
    }

    /// The least width from `w` on that a tight box can have.
    pub fn width_from(&self, w: i64) -> i64 {
        if self.sides { self.widths.at_least(self.all, w) } else { w }
    }

    pub fn height_from(&self, h: i64) -> i64 {
        if self.sides { self.heights.at_least(self.all, h) } else { h }
    }

    /// The largest box that a refutation of `size` with this core also refutes.
    pub fn grow(&self, size: Size, core: Option<usize>) -> Size {
        match core.filter(|_| self.cores) {
            Some(k) => Size::new(
                self.widths.at_least(k, size.w + 1) - 1,
                self.heights.at_least(k, size.h + 1) - 1,
            ),
            None => size,
        }
    }
}
