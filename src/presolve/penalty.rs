//! A lower bound on the sum of the penalties.

use super::windows::Window;
use crate::base::budget::{Budget, Stopped};
use crate::base::sort::sort;
use crate::instance::{Instance, Size};
use std::cmp::Ordering;
use std::collections::BinaryHeap;

/// No schedule under this height, with these windows, has a lower sum.
///
/// Each job costs at least its penalty at its earliest start. Beyond that, think of one resource as
/// a single machine that works off energy at the rate of the capacity, and may interrupt a job. Any
/// schedule is such a plan, in which a job's mean busy time is the middle of its run. The weighted
/// sum of those times is least if the job with the most weight for its energy always goes first
/// (Goemans). Each busy period of that machine is bounded by itself.
pub(crate) fn least_penalty(
    instance: &Instance,
    windows: &[Window],
    height: i64,
    budget: &mut Budget,
) -> Result<i64, Stopped> {
    let mut order: Vec<_> = windows.iter().map(|window| window.earliest).zip(0..).collect();
    sort(&mut order, budget)?;
    let heights: Vec<_> = instance.items.iter().map(|item| item.size.h).collect();
    let further = instance.resources.iter().map(|resource| (&resource.demands, resource.capacity));
    let mut most = 0;
    for (demands, capacity) in further.chain([(&heights, height)]) {
        let machine = Machine { instance, demands, capacity: capacity.into() };
        most = most.max(machine.extra_penalty(&order, budget)?);
    }
    let alone =
        windows.iter().zip(&instance.penalties).map(|(at, penalty)| penalty.at(at.earliest));
    Ok(alone.sum::<i64>() + most as i64)
}

/// Its time is the schedule's, multiplied by the capacity.
struct Machine<'a> {
    instance: &'a Instance,
    demands: &'a [i64],
    capacity: i128,
}

/// A job that has arrived. The greatest runs first.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Waiting {
    weight: i128,
    energy: i128,
    left: i128,
    /// The sum over its pieces so far of their lengths times twice their middles, from its arrival.
    moment: i128,
    arrival: i128,
    job: usize,
}

impl Ord for Waiting {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.weight * other.energy)
            .cmp(&(other.weight * self.energy))
            .then(other.job.cmp(&self.job))
    }
}

impl PartialOrd for Waiting {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Machine<'_> {
    /// A bound on what the jobs cost beyond their earliest starts, which are `order`.
    fn extra_penalty(&self, order: &[(i64, usize)], budget: &mut Budget) -> Result<i128, Stopped> {
        let Instance { items, penalties, .. } = self.instance;
        let energy = |job: usize| Size::new(items[job].size.w, self.demands[job]).area();
        // This keeps every product below within 128 bits.
        if (0..items.len()).map(energy).sum::<i128>() >= 1 << 60 {
            return Ok(0);
        }
        let counts = |&&(_, job): &&(i64, usize)| energy(job) > 0 && penalties[job].weight > 0;
        let mut arrivals = order
            .iter()
            .filter(counts)
            .map(|&(x, job)| (i128::from(x) * self.capacity, job))
            .peekable();
        let (mut waiting, mut now) = (BinaryHeap::new(), 0);
        let (mut total, mut period) = (0, 0);
        loop {
            budget.charge(150)?;
            if waiting.is_empty() {
                total += std::mem::take(&mut period).max(0);
                let Some(&(next, _)) = arrivals.peek() else { return Ok(total) };
                now = next;
            }
            while let Some((arrival, job)) = arrivals.next_if(|next| next.0 <= now) {
                let (weight, energy) = (penalties[job].weight.into(), energy(job));
                waiting.push(Waiting { weight, energy, left: energy, moment: 0, arrival, job });
            }
            let Some(mut first) = waiting.pop() else { continue };
            let run = arrivals.peek().map_or(first.left, |next| first.left.min(next.0 - now));
            first.moment += run * (2 * (now - first.arrival) + run);
            (first.left, now) = (first.left - run, now + run);
            if first.left > 0 {
                waiting.push(first);
            } else {
                period += self.extra_of(&first);
            }
        }
    }

    /// The job's weight times how far its mean busy time puts its start past both its earliest
    /// start and the start of its penalty. It may be negative, and is rounded down.
    fn extra_of(&self, done: &Waiting) -> i128 {
        let width = i128::from(self.instance.items[done.job].size.w);
        let grace =
            i128::from(self.instance.penalties[done.job].after) - done.arrival / self.capacity;
        let twice_middle = done.weight * (done.moment / done.energy) / self.capacity;
        (twice_middle - done.weight * width).div_euclid(2) - done.weight * grace.max(0)
    }
}
