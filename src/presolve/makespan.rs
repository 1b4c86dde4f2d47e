//! A lower bound on the makespan.

use super::dual_feasible;
use super::windows::{Window, shapes};
use crate::base::budget::{Budget, Stopped};
use crate::instance::{FAR, Instance, Resource, Size};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// No box of this height that holds the items is narrower. It is [`FAR`] if an item has no place.
///
/// The bound is the greatest of the critical path and, under several dual feasible functions, on each resource, the energy of any set
/// of items with the least head before it and the least tail after it.
pub(crate) fn least_width(
    instance: &Instance,
    height: i64,
    budget: &mut Budget,
) -> Result<i64, Stopped> {
    let size = Size::new(FAR, height);
    let windows = super::windows::windows(instance, size, budget)?.ok();
    let Some(windows) = windows.filter(|_| super::excess_demand(instance).is_none()) else {
        return Ok(FAR);
    };
    let mut bound = windows.iter().map(Window::earliest_end).max().unwrap_or(0);
    let others = if instance.len() <= 10_000 { 4 } else { 1 };
    let sides = windows.iter().map(|window| window.least);
    for function in dual_feasible::heaviest(sides, height, others, budget)? {
        let energy = |i: usize| function.energy(shapes(&instance.items[i], size), height);
        bound =
            bound.max(preemptive_end(&windows, energy, function.weigh(height, height), budget)?);
    }
    for Resource { capacity, demands, .. } in &instance.resources {
        let side = |i: usize| Size::new(windows[i].least.w, demands[i]);
        for function in
            dual_feasible::heaviest((0..windows.len()).map(side), *capacity, others / 2, budget)?
        {
            let energy = |i: usize| function.energy([side(i)].into_iter(), *capacity);
            bound = bound.max(preemptive_end(
                &windows,
                energy,
                function.weigh(*capacity, *capacity),
                budget,
            )?);
        }
    }
    Ok(bound)
}

/// The makespan if a job could be interrupted and could use the whole capacity. Running the job
/// with the longest tail is then optimal (Jackson's rule). Time is multiplied by the capacity.
fn preemptive_end(
    windows: &[Window],
    energy: impl Fn(usize) -> i128,
    capacity: i64,
    budget: &mut Budget,
) -> Result<i64, Stopped> {
    let rate = i128::from(capacity);
    let mut arrivals: BinaryHeap<_> =
        windows.iter().zip(0u32..).map(|(window, i)| Reverse((window.earliest, i))).collect();
    let mut ready = BinaryHeap::new();
    let (mut now, mut end) = (0, 0);
    loop {
        budget.charge(150)?;
        let arrival =
            arrivals.pop().map(|Reverse((head, i))| (i128::from(head) * rate, i as usize));
        let until = arrival.map_or(i128::MAX, |arrival| arrival.0);
        while now < until
            && let Some((tail, left)) = ready.pop()
        {
            budget.charge(100)?;
            let run = (until - now).min(left);
            now += run;
            end = end.max(now + i128::from(tail) * rate);
            ready.extend((run < left).then_some((tail, left - run)));
        }
        let Some((_, i)) = arrival else { break };
        now = until;
        ready.push((windows[i].tail, energy(i)));
    }
    Ok(((end + rate - 1) / rate).min(FAR.into()) as i64)
}
