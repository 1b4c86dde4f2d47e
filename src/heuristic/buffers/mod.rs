//! Memory allocation, where every x is fixed and only the offsets are open.

mod occupancy;
mod peak;
mod stack;

use super::portfolio::{Heuristic, Share};
use super::{Found, Method, Target};
use crate::base::budget::Budget;
use crate::instance::features::{BLOCKS, PRECEDENCE, WINDOWS, Y_LIMITS};
use crate::instance::{Features, Instance};
use crate::rules::Rule;
use fastrand::Rng;

/// Fixed times meet every window and precedence, or else presolve has refuted them.
const FIXED_TIMES: Features = Features::of(&[WINDOWS, PRECEDENCE, Y_LIMITS, BLOCKS]);

pub(super) static HEURISTICS: &[Heuristic] = &[
    Heuristic {
        switch: Rule::new("heuristic-peak-first", &[FIXED_TIMES]),
        share: |instance, _| is_allocation(instance).then_some(Share { weight: 6, delay: 0 }),
        build: || Box::<peak::PeakFirst>::default(),
    },
    Heuristic {
        switch: Rule::new("heuristic-stacking", &[FIXED_TIMES]),
        share: |instance, _| {
            let delay = 3_000 * instance.len() as u64;
            is_allocation(instance).then_some(Share { weight: 12, delay })
        },
        build: || Box::<stack::Stack>::default(),
    },
];

/// Whether only the y of each item is open.
pub(super) fn is_allocation(instance: &Instance) -> bool {
    let mut items = instance.items.iter();
    instance.features.are_within(FIXED_TIMES)
        && items.all(|item| item.min_x == item.max_x && item.y.is_none())
}

/// One pass of stacking, if that is within the capacity.
pub(super) fn first(target: &Target, budget: &mut Budget) -> Found {
    let stacked = stack::Stack::default().step(target, &mut Rng::with_seed(0), budget)?;
    Ok(stacked.filter(|packing| target.is_improved_by(packing)))
}
