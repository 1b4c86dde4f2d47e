//! What can be settled about a box before any search: reductions, quick bounds and contradictions.

mod contradiction;
pub(crate) mod dual_feasible;
mod extent;
pub(crate) mod jobs;
mod lift;
mod makespan;
mod padding;
mod penalty;
mod prices;
mod reduced;
mod settle;
mod spill;
#[cfg(test)]
mod tests;
pub(crate) mod windows;

pub(crate) use contradiction::{blocked_out, contradiction, excess_demand, overdrawn_budget};
pub(crate) use extent::Extent;
pub(crate) use makespan::least_width;
#[cfg(test)]
pub(crate) use padding::least_height;
pub(crate) use padding::{Load, Peak};
pub(crate) use penalty::least_penalty;
pub(crate) use prices::least_cost;
pub(crate) use reduced::ReducedBox;
pub(crate) use settle::{settle, settle_fully};
pub(crate) use spill::least_spill;

use crate::base::budget::{Budget, Stopped};
use crate::instance::features::LATTICE;
use crate::instance::{Instance, Size};
use crate::rules::Rule;

pub(crate) const RULES: &[Rule] =
    &[lift::LIFT, reduced::SPANNING, jobs::WEIGHED_ENERGY, padding::PADDING, spill::SPILL];

/// Whether a near-linear check shows that the items do not fit in the box.
pub(crate) fn refutes(
    instance: &Instance,
    size: Size,
    budget: &mut Budget,
) -> Result<bool, Stopped> {
    if !instance.is_relaxed_by_items() {
        return Ok(false);
    }
    for item in &instance.items {
        budget.charge(5)?;
        if !item.fits_in(size) {
            return Ok(true);
        }
    }
    Ok(instance.area > size.area()
        || excess_demand(instance).is_some()
        || !instance.is_plain()
            && (instance.features.include(LATTICE) && instance.length_across(size.w) > size.h
                || least_width(instance, size.h, budget)? > size.w
                || contradiction(instance, size, &|_| String::new(), budget)?.is_some()))
}
