//! The containment search of Huang and Korf (2013), sections 3.4 to 3.7 and 5.4.
//!
//! The rules that drop packings hold together because one packing meets them all. Compare packings
//! item by item in the order of the search: first by orientation, then by x, except that the right
//! wall comes just after the left wall for an item that has dominated margins. Mirroring the box,
//! closing a dominated margin, swapping equal items and sliding an item left each give a smaller
//! packing wherever their rule is broken. So the least packing breaks none.

mod columns;
mod cumulative;
mod dominance;
mod greedy;
mod intervals;
mod order;
mod prefixes;
mod profile;
mod runs;
mod setup;
#[cfg(test)]
mod tests;
mod waste;
mod widen;
mod x_search;

pub(crate) use greedy::pack_strip;

use super::{Engine, MAX_SMALL, Role};
use crate::base::memory::KIB;
use crate::instance::{Item, features::ROTATION};

pub(crate) static ENGINE: Engine = Engine {
    name: "paper",
    rules: &[
        dominance::DOMINANCE,
        intervals::INTERVALS,
        intervals::MIRROR,
        prefixes::PREFIXES,
        setup::DUPLICATES,
        setup::SUBSET_SUM_X,
        waste::WASTED_SPACE,
        widen::WIDEN,
    ],
    decides: ROTATION,
    role: Role::Sole,
    suits: |it| it.context.paper && it.instance.len() <= MAX_SMALL,
    build: |input| Box::new(prefixes::Prefixes::new(input.instance, input.query.size, input.rules)),
    bytes: |size| size.items * 256 * KIB,
    ..Engine::DEFAULT
};

fn transposed(item: &Item) -> Item {
    Item { size: item.size.transposed(), ..*item }
}
