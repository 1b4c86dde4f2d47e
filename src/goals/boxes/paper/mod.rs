//! The minimum bounding box search of Huang and Korf (2013), sections 3.3 and 5.3.
//!
//! The paper lists widths and raises the height, with H ≥ W under symmetry. Answers here have
//! W ≥ H, so the axes trade roles: the heap lists heights and raises the width.

mod bounds;
mod heap;
mod sides;
#[cfg(test)]
mod tests;

pub(super) use heap::Heap;

use crate::engines::paper::pack_strip;
use crate::instance::{Instance, Objective, Packing, Spot};
use crate::rules::Rule;
use std::cmp::Reverse;

pub(crate) const RULES: &[Rule] =
    &[bounds::PAIRS, bounds::TALL_ITEMS, sides::SUBSET_SUMS, sides::INCOMPATIBLE, sides::LEARNING];

/// The greedy upper bound: a strip as high as the tallest item, filled from the left. `None` if
/// that is not an allowed box.
pub(crate) fn greedy(instance: &Instance, objective: &Objective) -> Option<Packing> {
    let mut order: Vec<_> = (0..instance.len()).collect();
    order.sort_by_key(|&index| Reverse(instance.items[index].heights()));
    let items: Vec<_> = order.iter().map(|&index| instance.items[index]).collect();
    let (placed, _) = pack_strip(&items, items.first()?.heights()[0])?;
    let mut spots = vec![Spot::default(); items.len()];
    for (index, spot) in order.into_iter().zip(placed) {
        spots[index] = spot;
    }
    Some(Packing::new(instance, spots)).filter(|packing| packing.size.fits_in(objective.max))
}
