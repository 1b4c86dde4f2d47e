//! Memory allocation, where every x is fixed and only the offsets are open.

mod first_fit;
mod occupancy;
mod peak;
mod spill;
mod stack;

pub(super) use first_fit::repair;

use super::portfolio::{Heuristic, Share};
use super::{Found, Method, Target};
use crate::base::budget::Budget;
use crate::instance::features::BLOCKS;
use crate::instance::{ALLOCATION, Instance, Packing};
use crate::rules::Rule;
use fastrand::Rng;

pub(super) static HEURISTICS: &[Heuristic] = &[
    Heuristic {
        switch: Rule::new("heuristic-peak-first", &[ALLOCATION, BLOCKS]),
        share: |instance, _| instance.is_allocation().then_some(Share { weight: 6, delay: 0 }),
        build: || Box::<peak::PeakFirst>::default(),
    },
    Heuristic {
        switch: Rule::new("heuristic-stacking", &[ALLOCATION, BLOCKS]),
        share: |instance, _| {
            let delay = 3_000 * instance.len() as u64;
            can_stack(instance).then_some(Share { weight: 12, delay })
        },
        build: || Box::<stack::Stack>::default(),
    },
];

/// Stacking would bury a pin.
fn can_stack(instance: &Instance) -> bool {
    instance.is_allocation() && (0..instance.len()).all(|i| instance.buffer(i).y.is_none())
}

/// One pass of stacking, whose time grows only in step with the buffers, if that is within the capacity.
/// Failing that, one of first fit, which can use gaps and go round pins.
pub(super) fn first(target: &Target, budget: &mut Budget) -> Found {
    let (rng, fits) = (&mut Rng::with_seed(0), |it: &Packing| target.is_improved_by(it));
    if can_stack(target.instance) {
        let stacked = stack::Stack::default().step(target, rng, budget)?.filter(fits);
        if stacked.is_some() || target.instance.modes.is_none() {
            return Ok(stacked);
        }
    }
    Ok(peak::PeakFirst::default().whole_pass(target, rng, budget)?.filter(fits))
}
