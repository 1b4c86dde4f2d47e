//! A priority rule for sums of penalties: of the jobs that can start soon, the lightest goes first.

use super::builder::Builder;
use super::plan::Gene;
use super::rows::Rows;
use super::space::Space;
use crate::base::budget::Budget;
use crate::base::sort::sort_key;
use crate::heuristic::{Found, LOOKS, Target};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// How long a job would take with all of its scarcest resource, for each unit of its weight.
pub(super) fn burden(target: &Target, i: usize) -> f64 {
    let (instance, size) = (target.instance, target.instance.items[i].size);
    let shares =
        instance.resources.iter().map(|it| it.demands[i] as f64 / it.capacity.max(1) as f64);
    let share = shares.fold(size.h as f64 / target.extent.most.h.max(1) as f64, f64::max);
    size.w as f64 * share / (instance.penalties[i].weight as f64).max(0.01)
}

/// The next job is the one whose earliest place, plus `patience` times its burden, is least. The
/// more crowded the resources are, the more patience pays.
pub(super) fn dispatch(target: &Target, patience: f64, budget: &mut Budget) -> Found {
    let (penalties, count) = (&target.instance.penalties, target.instance.len());
    let mean_weight = penalties.iter().map(|it| it.weight as f64).sum::<f64>() / count as f64;
    let entry = |i: usize, x: i64, delays: usize| {
        let key = x.max(penalties[i].after) as f64 + patience * mean_weight * burden(target, i);
        Reverse((sort_key(key.min(target.windows[i].latest as f64)), i, x, delays))
    };
    let mut queue = BinaryHeap::new();
    for (i, window) in target.windows.iter().enumerate() {
        budget.charge(30)?;
        queue.push(entry(i, window.earliest, 0));
    }
    let mut space = Space::new(target, target.extent.most.h, |span| span, budget)?;
    let mut plan = vec![Gene::default(); count];
    while let Some(Reverse((_, i, from, delays))) = queue.pop() {
        let mut ticks = 80;
        let Some(spot) = space.find(target, (i, false), from, Rows::any(false), &mut ticks) else {
            return Ok(None);
        };
        // A job that finds its place taken queues again, though not so often that the work is quadratic.
        if spot.x > from && delays * count < LOOKS / 50 {
            queue.push(entry(i, spot.x, delays + 1));
        } else {
            space.take(target, i, spot, 0, &mut ticks);
            plan[i].key = (count - queue.len()) as f64;
        }
        budget.charge(ticks)?;
    }
    // That order knows nothing of pins and precedence, but the builder does.
    Builder::new(target).valid_schedule(target, &mut plan, target.extent.most.h, budget)
}
