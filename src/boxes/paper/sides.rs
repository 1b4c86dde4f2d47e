//! The sides that a least box can have (section 5.3).

use crate::fit::paper::{Sums, heights, order, swaps_axes, widths};
use crate::instance::{Instance, Item, Size};
use crate::rules::{Needs, Rule, Rules};
use std::collections::HashMap;
use std::sync::Arc;

const PLAIN: &[Needs] = &[Needs::FreeX, Needs::FreeY, Needs::Contiguous];

/// Push a packing left and down. A chain of touching items then spans each side of its tight box,
/// so both sides are subset sums.
pub(super) const SUBSET_SUMS: Rule = Rule { name: "paper-subset-sum-sides", needs: PLAIN };

/// Neighbours in the chain across a box share a row, so they are not both in the chain up it, and
/// the other way round. The chains thus share at most every second item. A box is skipped if only
/// one set gives its width and only one its height, and these share more.
pub(super) const INCOMPATIBLE: Rule = Rule { name: "paper-incompatible-sides", needs: PLAIN };

/// If some items do not fit in a box, they do not until a side reaches their next subset sum.
pub(super) const LEARNING: Rule = Rule { name: "paper-learning", needs: PLAIN };

/// The sizes of the tables, in the terms of [`Sums::new`]: for all the items, and for a core.
const EFFORT: usize = 1 << 20;
const CORE_EFFORT: usize = 1 << 15;

/// The most steps that one look for a subset sum may take.
const STEPS: u32 = 200;

struct BothSums {
    widths: Sums,
    heights: Sums,
}

impl BothSums {
    fn new(items: &[Item], max: Size, effort: usize) -> Self {
        let sums = |sides: fn(&Item) -> [i64; 2], limit| {
            let sides: Vec<_> = items.iter().map(sides).collect();
            Sums::new(&sides, limit, effort)
        };
        Self { widths: sums(widths, max.w), heights: sums(heights, max.h) }
    }
}

fn at_least(sums: &Sums, value: i64) -> Option<i64> {
    sums.at_least(value, &mut { STEPS })
}

pub(super) struct Sides {
    instance: Arc<Instance>,
    /// No tight, allowed box is larger.
    pub max: Size,
    all: BothSums,
    /// By whether the search swapped the axes, and the size of the core.
    cores: HashMap<(bool, usize), BothSums>,
    subset_sums: bool,
    incompatible: bool,
    learning: bool,
}

impl Sides {
    pub fn new(instance: &Arc<Instance>, allowed: Size, rules: &Rules) -> Self {
        let mut items = instance.items.clone();
        items.sort_by_key(|item| std::cmp::Reverse(item.size.area()));
        let total = |sides: fn(&Item) -> [i64; 2]| items.iter().map(|i| sides(i)[1]).sum::<i64>();
        let max = Size::new(allowed.w.min(total(widths)), allowed.h.min(total(heights)));
        Self {
            instance: instance.clone(),
            max,
            all: BothSums::new(&items, max, EFFORT),
            cores: HashMap::new(),
            subset_sums: rules.on(SUBSET_SUMS),
            incompatible: rules.on(INCOMPATIBLE),
            learning: rules.on(LEARNING),
        }
    }

    /// About how many ticks it takes to find the next height and the next width.
    pub fn ticks_per_box(&self) -> usize {
        let is_quick = self.all.widths.is_tabulated() && self.all.heights.is_tabulated();
        if is_quick { 500 } else { 300 * STEPS as usize }
    }

    /// The least height from `height` on that is worth a test.
    pub fn height_from(&self, height: i64) -> Option<i64> {
        if self.subset_sums {
            at_least(&self.all.heights, height)
        } else {
            (height <= self.max.h).then_some(height)
        }
    }

    /// The least width from that of `size` on that is worth a test at its height.
    pub fn width_from(&self, mut size: Size) -> Option<i64> {
        // Stopping early only costs a test.
        for _ in 0..16 {
            if self.subset_sums {
                size.w = at_least(&self.all.widths, size.w)?;
            }
            if !self.is_incompatible(size) {
                break;
            }
            size.w += 1;
        }
        (size.w <= self.max.w).then_some(size.w)
    }

    fn is_incompatible(&self, size: Size) -> bool {
        self.incompatible
            && self.all.heights.only_set(size.h).is_some_and(|up| {
                self.all.widths.only_set(size.w).is_some_and(|across| {
                    let shorter = up.count_ones().min(across.count_ones());
                    (up & across).count_ones() > shorter.div_ceil(2)
                })
            })
    }

    /// The largest box that falls with `size`, whose refutation rests on `core` items.
    pub fn learn(&mut self, size: Size, core: Option<usize>) -> Size {
        if !self.learning {
            return size;
        }
        let sums = core.map_or(&self.all, |core| {
            self.cores.entry((swaps_axes(size), core)).or_insert_with(|| {
                let order = order(&self.instance, swaps_axes(size)).into_iter().take(core);
                let items: Vec<_> = order.map(|index| self.instance.items[index]).collect();
                BothSums::new(&items, self.max, CORE_EFFORT)
            })
        });
        let below_next = |sums, side: i64, max: i64| {
            at_least(sums, side + 1).map_or(max.max(side), |next| next - 1)
        };
        Size::new(
            below_next(&sums.widths, size.w, self.max.w),
            below_next(&sums.heights, size.h, self.max.h),
        )
    }
}
