//! The containment search of Huang and Korf (2013), sections 3.4 to 3.7 and 5.4.
//!
//! The rules that drop packings hold together because one packing meets them all. Compare packings
//! item by item in the order of the search: first by orientation, then by x, except that the right
//! wall comes just after the left wall for an item that has dominated gaps. Mirroring the box,
//! closing a dominated gap, swapping equal items and sliding an item left each give a smaller
//! packing wherever their rule is broken. So the least packing breaks none.

mod columns;
mod cumulative;
mod dominance;
mod greedy;
mod intervals;
mod order;
mod profile;
mod runs;
mod setup;
mod stages;
mod sums;
#[cfg(test)]
mod tests;
mod waste;
mod widen;
mod x_search;

pub(crate) use greedy::pack_strip;
pub(crate) use order::{order, swaps_axes};
pub(crate) use sums::{Sums, heights, widths};

use super::Search;
use crate::instance::{Instance, Item, Size};
use crate::rules::Rules;
use std::sync::Arc;

#[cfg(test)]
pub(crate) const RULES: &[crate::rules::Rule] = &[
    dominance::DOMINANCE,
    intervals::INTERVALS,
    intervals::MIRROR,
    setup::DUPLICATES,
    setup::SUBSET_SUM_X,
    stages::STAGES,
    waste::WASTED_SPACE,
    widen::WIDEN,
];

/// Decides one box of a plain instance of 1 to 256 items. Its [`Search::core`] counts from the
/// front of [`order`].
pub(crate) fn search(instance: &Arc<Instance>, size: Size, rules: &Rules) -> Box<dyn Search> {
    Box::new(stages::Stages::new(instance, size, rules))
}

fn transposed(item: &Item) -> Item {
    Item { size: item.size.transposed(), ..*item }
}
