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
use crate::instance::{ALLOCATION, FAR, Instance, Job};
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

/// Whether it is an allocation in which every buffer may lie on top of the others.
fn can_stack(instance: &Instance) -> bool {
    let has_no_limit = |job: &Job| job.max_y == FAR && job.skip_cost.is_none();
    instance.is_allocation()
        && (0..instance.len()).all(|i| instance.buffer(i).y.is_none())
        && instance.modes.as_ref().is_none_or(|table| {
            table.pools.iter().all(|pool| pool.height == FAR) && table.jobs.iter().all(has_no_limit)
        })
}

/// One pass of stacking where that loses nothing to gaps, or else of first fit, if it is within the
/// capacity.
pub(super) fn first(target: &Target, budget: &mut Budget) -> Found {
    let rng = &mut Rng::with_seed(0);
    let packing = match target.instance.modes.is_none() && can_stack(target.instance) {
        true => stack::Stack::default().step(target, rng, budget)?,
        false => peak::PeakFirst::default().whole_pass(target, rng, budget)?,
    };
    Ok(packing.filter(|packing| target.is_improved_by(packing)))
}
