//! The height that the items with a fixed x need, with the padding that their alignments force.

use crate::base::budget::{Budget, Stopped};
use crate::base::sort::sort;
use crate::instance::features::{BLOCKS, BUFFERS, CHOICES, JOBS, LISTING};
use crate::instance::{Allocation, FAR, Instance, Item, Slab};
use crate::rules::Rule;
use std::collections::{BTreeMap, BTreeSet};

/// Take the items in one column whose offsets are multiples of some alignment. Each but the highest is
/// followed by another at the next multiple or above, so only the highest saves its padding. Every pool
/// begins at such a multiple. It must be off where the items of a column may overlap, so buffers with gaps
/// or a shared offset count by the slabs of their tenants.
pub(super) const PADDING: Rule = Rule::new("padding", &[JOBS, BLOCKS, LISTING, CHOICES, BUFFERS]);

/// Each alignment takes a pass over the items, so only the greatest are tried.
const MOST_ALIGNMENTS: usize = 6;

/// Some height that is taken from `start` up to `end`, at a multiple of `align`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Load {
    pub start: i64,
    pub end: i64,
    pub height: i64,
    pub align: i64,
}

impl Load {
    fn of_item(item: &Item) -> Option<Self> {
        let Item { min_x: start, align, .. } = *item;
        let ([width, _], [height, _]) = (item.widths(), item.heights());
        (start == item.max_x && width > 0 && height > 0).then_some(Self {
            start,
            end: start + width,
            height,
            align,
        })
    }

    /// One for each slab of a tenant.
    pub fn of_tenant(allocation: &Allocation, tenant: usize) -> impl Iterator<Item = Self> {
        let own = &allocation.tenants[tenant];
        own.slabs.clone().map(|at| {
            let (Slab { start, end, high, .. }, height) =
                (allocation.slabs[at], allocation.loads[at]);
            Self { start, end, height, align: if height == high { own.align } else { 1 } }
        })
    }

    /// From its top to a multiple of `align`, if its bottom is one.
    pub fn padding(&self, align: i64) -> Option<i64> {
        (self.align % align == 0).then(|| (-self.height).rem_euclid(align))
    }
}

/// The column that needs the most height.
#[derive(Clone, Copy, Default)]
pub(crate) struct Peak {
    pub height: i64,
    pub x: i64,
    /// The alignment whose padding is counted.
    pub align: i64,
}

/// A height that every packing reaches. Any box up to the bottom of an unlimited pool is as good as
/// another, so that counts too.
pub(crate) fn least_height(
    instance: &Instance,
    is_padded: bool,
    budget: &mut Budget,
) -> Result<i64, Stopped> {
    let Some(table) = instance.modes.as_ref().filter(|table| table.lifetimes.is_some()) else {
        let loads = instance.items.iter().filter_map(Load::of_item);
        return Ok(Peak::new(loads, is_padded, budget)?.height);
    };
    let allocation = &Allocation::new(instance, FAR, budget)?;
    let mut height_above = |ground: i64| {
        let lies_above = |&tenant: &usize| {
            allocation.tenants[tenant].skip_cost.is_none()
                && allocation.rows(tenant).iter().all(|rows| rows.low >= ground)
        };
        let tenants = (0..allocation.tenants.len()).filter(lies_above);
        let largest = tenants.clone().map(|it| allocation.tenants[it].size).max().unwrap_or(0);
        let loads = tenants.flat_map(|tenant| Load::of_tenant(allocation, tenant));
        Ok(ground + Peak::new(loads, is_padded, budget)?.height.max(largest))
    };
    match table.unlimited_base() {
        0 => height_above(0),
        base => Ok(height_above(0)?.max(height_above(base)?)),
    }
}

impl Peak {
    /// The peak of the load alone, or with padding if that `is_padded` and higher.
    pub fn new(
        given: impl Iterator<Item = Load>,
        is_padded: bool,
        budget: &mut Budget,
    ) -> Result<Self, Stopped> {
        let (mut loads, mut edges, mut aligns) = (Vec::new(), Vec::new(), BTreeSet::new());
        for (i, load) in given.enumerate() {
            budget.charge(10)?;
            edges.extend([(load.start, true, i), (load.end, false, i)]);
            aligns.extend((is_padded && load.align > 1).then_some(load.align));
            loads.push(load);
        }
        sort(&mut edges, budget)?;
        let mut peak = Self { align: 1, ..Self::default() };
        for align in [1].into_iter().chain(aligns.into_iter().rev().take(MOST_ALIGNMENTS)) {
            // The padded load, and how many items have each padding.
            let (mut total, mut paddings) = (0, BTreeMap::new());
            for &(x, begins, i) in &edges {
                budget.charge(40)?;
                let Some(padding) = loads[i].padding(align) else { continue };
                let sign = if begins { 1 } else { -1 };
                total += sign * (loads[i].height + padding);
                *paddings.entry(padding).or_insert(0) += sign;
                if paddings[&padding] == 0 {
                    paddings.remove(&padding);
                }
                let height = total - paddings.keys().next_back().unwrap_or(&0);
                if height > peak.height {
                    peak = Self { height, x, align };
                }
            }
        }
        Ok(peak)
    }
}
