//! What to decide when no literal of a past conflict is open.

use super::model::{Model, Order};
use super::trail::{Conflict, Lit, Trail};
use super::ways;
use std::ops::Range;

/// Each function returns an open literal, or `None` when the lower bounds are a packing.
impl Model {
    pub fn open_mode(&self, trail: &Trail) -> Option<Lit> {
        let modes = self.axes[0].iter().flat_map(|interval| &interval.task.modes);
        let stays = self.moves.iter().map(|&(_, moves)| !moves);
        stays.chain(modes.map(|mode| mode.presence)).find(|&lit| trail.is_open(lit))
    }

    /// Fixes the job that can start first, on x and then on y. `rank` breaks ties.
    pub fn earliest_start(&self, trail: &Trail, rank: &[u32], work: &mut u64) -> Option<Lit> {
        *work += 5 * rank.len() as u64;
        self.axes.iter().find_map(|axis| {
            let starts = axis.iter().zip(rank).map(|(interval, rank)| (interval.task.start, rank));
            let open = starts.filter(|&(start, _)| trail.lower(start) < trail.upper(start));
            let (start, _) = open.min_by_key(|&(start, rank)| (trail.lower(start), rank))?;
            Some(Lit::at_most(start, trail.lower(start)))
        })
    }

    /// Puts every job at its lower bounds, finds the first that collide, and separates two as
    /// the `best` values do, or else in the way that leaves the most room. Such branches do not
    /// depend on the size of coordinates.
    pub fn separate_collision(
        &self,
        trail: &Trail,
        best: Option<&[i64]>,
        work: &mut u64,
    ) -> Result<Option<Lit>, Conflict> {
        let Some((crowd, may_stack)) = self.first_collision(trail, work) else { return Ok(None) };
        let pairs =
            crowd.iter().enumerate().flat_map(|(at, &i)| crowd[..at].iter().map(move |&j| (i, j)));
        let orders = pairs
            .flat_map(|(i, j)| self.orders_of(i, j))
            .filter(|order| may_stack || order.axis == 0);
        let room = |order: &&Order| {
            let ((end, offset), start) = self.edges(order);
            let is_as_best = best.is_some_and(|best| order.lit.is_met_by(best));
            (is_as_best, trail.upper(start) - trail.lower(end) - offset)
        };
        match orders.clone().filter(|order| trail.is_open(order.lit)).max_by_key(room) {
            Some(order) => Ok(Some(order.lit)),
            // Intervals that overlap in pairs share a point, so some two of them must be in order.
            None => Err(Conflict::Nogood(
                orders
                    .map(|order| !order.lit)
                    .chain(crowd.iter().map(|&i| self.axes[0][i].task.size(trail).1))
                    .collect(),
            )),
        }
    }

    /// Two jobs that overlap or hold one machine, or a few that pass the capacity of a shared resource. Also tells
    /// whether it would help to put one above the other.
    fn first_collision(&self, trail: &Trail, work: &mut u64) -> Option<(Vec<usize>, bool)> {
        let span = |axis: usize, job: usize| {
            let task = &self.axes[axis][job].task;
            trail.lower(task.start)..trail.lower(task.start) + task.size(trail).0.w
        };
        let ways: Vec<_> = (0..self.ways.len()).map(|job| self.way(job, trail)).collect();
        let way = |job: usize| ways.get(job).copied().flatten();
        let machine =
            |job: usize| way(job).and_then(|way| self.jobs.instance.table().held_machine(way));
        let demand = |resource: Option<usize>, job: usize| match resource {
            Some(_) if way(job).is_some() => ways::demand(&self.jobs, job, way(job), resource),
            Some(resource) => self.jobs.resources[resource].demands[job],
            None => self.axes[0][job].task.size(trail).0.h,
        };
        let cumulative = self.jobs.instance.cumulative;
        let shared =
            cumulative.then_some(None).into_iter().chain((0..self.jobs.resources.len()).map(Some));
        let mut order: Vec<_> = (0..self.jobs.len()).map(|job| (span(0, job).start, job)).collect();
        order.sort_unstable();
        let mut running = Vec::new();
        for (x, job) in order {
            *work += 40 + 10 * running.len() as u64;
            running.retain(|&other| span(0, other).end > x);
            if !cumulative {
                let meets = |a: Range<i64>, b: Range<i64>| a.start.max(b.start) < a.end.min(b.end);
                let reaches = |lower: usize, upper: usize| {
                    let clearance = self.jobs.clearance(lower, upper);
                    clearance.is_some_and(|it| span(1, lower).start + it > span(1, upper).start)
                };
                let collides = |&&other: &&usize| {
                    meets(span(1, other), span(1, job))
                        && (!self.jobs.are_buffers || reaches(other, job) && reaches(job, other))
                };
                if let Some(&other) = running.iter().find(collides) {
                    return Some((vec![other, job], true));
                }
            }
            if let Some(own) = machine(job)
                && let Some(&other) = running.iter().find(|&&other| machine(other) == Some(own))
            {
                return Some((vec![other, job], false));
            }
            running.push(job);
            for resource in shared.clone() {
                let mut free = self.jobs.capacity(resource);
                if running.iter().map(|&other| demand(resource, other)).sum::<i64>() > free {
                    running.sort_by_key(|&other| -demand(resource, other));
                    running.retain(|&other| {
                        let is_needed = free >= 0;
                        free -= demand(resource, other);
                        is_needed
                    });
                    return Some((running, false));
                }
            }
        }
        None
    }
}
