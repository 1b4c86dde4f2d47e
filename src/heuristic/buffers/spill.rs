//! Chooses buffers to spill, by their load alone.

use super::first_fit::FirstFit;
use crate::base::budget::{Budget, Stopped};
use crate::base::sort::{sort, sort_key};
use crate::heuristic::log_uniform;
use fastrand::Rng;
use std::collections::BinaryHeap;

/// Whether to spill each tenant, so that the `loads` of the segments come down to `capacity`.
///
/// It goes through time, and where the load is too great it spills the live tenant that takes away the most
/// excess for its cost. Each such figure is raised by a random factor of up to `noise`.
pub(super) fn choose(
    fit: &FirstFit,
    loads: &[i64],
    capacity: i64,
    noise: f64,
    rng: &mut Rng,
    budget: &mut Budget,
) -> Result<Vec<bool>, Stopped> {
    // How many of the segments before each have an excess, and its sum.
    let mut before = vec![(0.0, 0.0)];
    for excess in loads.iter().map(|load| (load - capacity).max(0) as f64) {
        let (count, sum) = before[before.len() - 1];
        before.push((count + excess.min(1.0), sum + excess));
    }
    let mut waiting = Vec::new();
    for (index, tenant) in fit.allocation.tenants.iter().enumerate() {
        budget.charge(10 + 30 * tenant.slabs.len() as u64)?;
        let Some(cost) = tenant.skip_cost else { continue };
        let relief = tenant.slabs.clone().map(|slab| {
            let (from, to) = (before[fit.lives[slab].start], before[fit.lives[slab].end]);
            (fit.allocation.loads[slab] as f64 * (to.0 - from.0)).min(to.1 - from.1)
        });
        let worth = relief.sum::<f64>() / (cost as f64 + 1e-3) * log_uniform(rng, 1.0, noise);
        let lives = fit.lives_of(index).iter();
        waiting.extend(lives.map(|life| (life.start, sort_key(worth), life.end, index)));
    }
    sort(&mut waiting, budget)?;
    let (mut waiting, mut live) = (waiting.into_iter().peekable(), BinaryHeap::new());
    let (mut is_spilled, mut freed) = (vec![false; fit.allocation.tenants.len()], 0);
    let mut changes = vec![0; loads.len() + 1];
    for (segment, load) in loads.iter().enumerate() {
        budget.charge(100)?;
        while let Some((_, worth, end, tenant)) = waiting.next_if(|slab| slab.0 == segment) {
            live.push((worth, end, tenant));
        }
        while load - freed - changes[segment] > capacity
            && let Some((_, end, tenant)) = live.pop()
        {
            if end > segment && !std::mem::replace(&mut is_spilled[tenant], true) {
                for slab in fit.allocation.tenants[tenant].slabs.clone() {
                    changes[fit.lives[slab].start.max(segment)] += fit.allocation.loads[slab];
                    changes[fit.lives[slab].end.max(segment)] -= fit.allocation.loads[slab];
                }
            }
        }
        freed += changes[segment];
    }
    Ok(is_spilled)
}
