//! The minimum bounding box search of Huang and Korf (2013), sections 3.3 and 5.3.
//!
//! The paper lists widths and raises the height, with H ≥ W under symmetry. Answers here have
//! W ≥ H, so the axes trade roles: the plan lists heights and raises the width.

mod bounds;
mod heap;
mod sides;
#[cfg(test)]
mod tests;

use super::Plan;
use crate::fit::paper::{heights, pack_strip};
use crate::instance::{Goal, Instance, Packing, Spot};
use crate::rules::Rules;
use std::cmp::Reverse;
use std::sync::Arc;

#[cfg(test)]
pub(crate) const RULES: &[crate::rules::Rule] =
    &[bounds::PAIRS, bounds::TALL_ITEMS, sides::SUBSET_SUMS, sides::INCOMPATIBLE, sides::LEARNING];

/// The boxes of a plain instance of 1 to 256 items, by rising area.
pub(crate) fn plan(instance: &Arc<Instance>, goal: Goal, rules: &Rules) -> Box<dyn Plan> {
    Box::new(heap::Heap::new(instance, goal, rules))
}

/// The greedy upper bound: a strip as high as the tallest item, filled from the left. `None` if
/// that is not an allowed box.
pub(crate) fn greedy(instance: &Instance, goal: &Goal) -> Option<Packing> {
    let mut order: Vec<_> = (0..instance.len()).collect();
    order.sort_by_key(|&index| Reverse(heights(&instance.items[index])));
    let items: Vec<_> = order.iter().map(|&index| instance.items[index]).collect();
    let (placed, _) = pack_strip(&items, heights(items.first()?)[0])?;
    let mut spots = vec![Spot::default(); items.len()];
    for (index, spot) in order.into_iter().zip(placed) {
        spots[index] = spot;
    }
    Some(Packing::new(instance, spots)).filter(|packing| packing.size.fits_in(goal.max))
}
