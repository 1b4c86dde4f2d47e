//! What it must cost to spill the buffers that do not fit.

use super::{Load, Peak};
use crate::base::budget::{Budget, Stopped};
use crate::base::sort::sort;
use crate::instance::features::BLOCKS;
use crate::instance::{ALLOCATION, Allocation, Instance};
use crate::rules::{Rule, Rules};

/// At each time, the spilled buffers must cover what passes the capacity. That costs no less than if parts
/// of them could go, the cheapest bytes first. Each buffer's cost is shared out among the times, so their
/// bounds add up. It must be off where a buffer can move or shrink.
pub(super) const SPILL: Rule = Rule::new("spill-bound", &[ALLOCATION, BLOCKS]);

/// Times are passed over, so that each slab leads to about this many looks at others.
const LOOKS: usize = 32;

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
    let allocation = &Allocation::new(instance, top, budget)?;
    let own = |tenant| Load::of_tenant(allocation, tenant).map(move |load| (load, tenant));
    let mut loads = Vec::from_iter((0..allocation.tenants.len()).flat_map(own));
    let peak = Peak::new(loads.iter().map(|it| it.0), false, budget)?.x;
    sort(&mut loads, budget)?;
    let mut costs = Vec::from_iter(allocation.tenants.iter().map(|tenant| tenant.skip_cost));
    let capacity = instance.table().capacity(top);
    let at_peak = loads.iter().copied().filter(|it| (it.0.start..it.0.end).contains(&peak));
    let mut least = share_out(&Vec::from_iter(at_peak), capacity, &mut costs);
    let (mut live, mut looks) = (Vec::new(), 0);
    for starting in loads.chunk_by(|a, b| a.0.start == b.0.start) {
        live.extend(starting);
        looks += LOOKS * starting.len();
        if looks >= live.len() {
            looks -= live.len();
            budget.charge(100 * live.len() as u64)?;
            live.retain(|it: &(Load, usize)| it.0.end > starting[0].0.start);
            least += share_out(&live, capacity, &mut costs);
        }
    }
    Ok(least)
}

/// The bound for one time, at which these loads of tenants are live. It takes the shares that it rests on
/// out of their `costs`: no byte needs to cost more than the dearest that must go.
fn share_out(live: &[(Load, usize)], capacity: i64, costs: &mut [Option<i64>]) -> i64 {
    let excess = i128::from(live.iter().map(|it| it.0.height).sum::<i64>() - capacity);
    if excess <= 0 {
        return 0;
    }
    // Of a buffer that is larger than the excess, the rest is no help.
    let offer = |&(load, tenant): &(Load, usize)| {
        Some((i128::from(costs[tenant]?), excess.min(load.height.into()), tenant))
    };
    let mut offers = Vec::from_iter(live.iter().filter_map(offer));
    offers.sort_unstable_by(|a, b| (a.0 * b.1).cmp(&(b.0 * a.1)));
    let (mut least, mut left, mut dearest) = (0, excess, (0, 1));
    for (cost, size, tenant) in offers {
        let part = size.min(left);
        dearest = if part > 0 { (cost, size) } else { dearest };
        (least, left) = (least + (cost * part + size - 1) / size, left - part);
        let share = (dearest.0 * size + dearest.1 - 1) / dearest.1;
        costs[tenant] = Some((cost - share) as i64);
    }
    least as i64
}
