//! What it must cost to spill the buffers that do not fit.

use super::{Load, Peak};
use crate::base::budget::{Budget, Stopped};
use crate::instance::features::BLOCKS;
use crate::instance::{ALLOCATION, Allocation, Instance};
use crate::rules::{Rule, Rules};

/// At the peak load, the spilled buffers must cover what passes the capacity. That costs no less than if
/// parts of them could go, the cheapest bytes first. It must be off where a buffer can move or shrink.
pub(super) const SPILL: Rule = Rule::new("spill-bound", &[ALLOCATION, BLOCKS]);

/// A bound on the cost of a packing up to `top`.
pub(crate) fn least_spill(
    instance: &Instance,
    top: i64,
    rules: &Rules,
    budget: &mut Budget,
) -> Result<i64, Stopped> {
    if !rules.on(SPILL) || !instance.is_allocation() {
        return Ok(0);
    }
    let allocation = Allocation::new(instance, top, budget)?;
    let loads = |tenant| Load::of_tenant(&allocation, tenant);
    let peak = Peak::new((0..allocation.tenants.len()).flat_map(loads), false, budget)?;
    let mut excess = peak.height - instance.table().capacity(top);
    let live = allocation.tenants.iter().enumerate().filter_map(|(index, tenant)| {
        let load = loads(index).find(|load| (load.start..load.end).contains(&peak.x))?;
        // Of a buffer that is larger than the excess, the rest is no help.
        Some((i128::from(tenant.skip_cost?), i128::from(load.height.min(excess.max(1)))))
    });
    let mut live = Vec::from_iter(live);
    budget.charge(200 * live.len() as u64)?;
    live.sort_unstable_by(|a, b| (a.0 * b.1).cmp(&(b.0 * a.1)));
    let mut least = 0;
    for (cost, size) in live {
        let part = size.min(excess.max(0).into());
        least += ((cost * part + size - 1) / size) as i64;
        excess -= part as i64;
    }
    Ok(least)
}
