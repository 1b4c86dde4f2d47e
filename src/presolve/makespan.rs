//! A lower bound on the makespan.

use super::dual_feasible::{self, DualFeasible};
use super::windows::{Window, shapes};
use crate::base::budget::{Budget, Stopped};
use crate::instance::{FAR, Instance, Size};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// No box of this height that holds the items is narrower. It is [`FAR`] if an item has no place.
///
/// The bound is the greatest of the critical path and, under several dual feasible functions, the energy of any set
/// of items with the least head before it and the least tail after it.
pub(crate) fn least_width(
    instance: &Instance,
    height: i64,
    budget: &mut Budget,
) -> Result<i64, Stopped> {
    let size = Size::new(FAR, height);
    let Ok(windows) = super::windows::windows(instance, size, budget)? else { return Ok(FAR) };
    let mut bound = windows.iter().map(Window::earliest_end).max().unwrap_or(0);
    let others = if instance.len() <= 10_000 { 4 } else { 1 };
    for function in
        dual_feasible::heaviest(windows.iter().map(|window| window.least), height, others, budget)?
    {
        bound = bound.max(preemptive_end(instance, &windows, function, height, budget)?);
    }
    Ok(bound)
}

/// The makespan if a job could be interrupted and could use the whole capacity. Running the job
/// with the longest tail is then optimal (Jackson's rule). Time is multiplied by the capacity.
fn preemptive_end(
    instance: &Instance,
    windows: &[Window],
    function: DualFeasible,
    height: i64,
    budget: &mut Budget,
) -> Result<i64, Stopped> {
    let rate = i128::from(function.weigh(height, height));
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
        let energy = function.energy(shapes(&instance.items[i], Size::new(FAR, height)), height);
        ready.push((windows[i].tail, energy));
    }
    Ok(((end + rate - 1) / rate).min(FAR.into()) as i64)
}
