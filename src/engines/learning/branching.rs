//! What to decide when no literal of a past conflict is open.

use super::model::{Model, Order};
use super::trail::{Conflict, Lit, Trail};
use crate::instance::{Packing, Spot};
use crate::presolve::settle;

/// Each function returns an open literal, or `None` when the lower bounds are a packing.
impl Model {
    pub fn open_turn(&self, trail: &Trail) -> Option<Lit> {
        let mut turns = self.axes[0].iter().map(|interval| interval.task.wide);
        turns.find(|&wide| trail.is_open(wide)).map(|wide| trail.in_saved_phase(wide))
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

    /// Puts every job at its lower bounds, finds the first that collide, and separates two in
    /// the way that leaves the most room. Such branches do not depend on the size of coordinates.
    pub fn separate_collision(
        &self,
        trail: &Trail,
        work: &mut u64,
    ) -> Result<Option<Lit>, Conflict> {
        let Some(crowd) = self.first_collision(trail, work) else { return Ok(None) };
        let pairs =
            crowd.iter().enumerate().flat_map(|(at, &i)| crowd[..at].iter().map(move |&j| (i, j)));
        let orders = pairs.flat_map(|(i, j)| self.orders(i, j));
        let room =
            |order: &&Order| trail.upper(order.second) - trail.lower(order.first.0) - order.first.1;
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

    /// Two jobs that overlap or, in cumulative mode, a few that pass the capacity.
    fn first_collision(&self, trail: &Trail, work: &mut u64) -> Option<Vec<usize>> {
        let span = |axis: usize, job: usize| {
            let task = self.axes[axis][job].task;
            trail.lower(task.start)..trail.lower(task.start) + task.size(trail).0.w
        };
        let height = |job: usize| self.axes[0][job].task.size(trail).0.h;
        let mut order: Vec<_> = (0..self.jobs.len()).map(|job| (span(0, job).start, job)).collect();
        order.sort_unstable();
        let mut running = Vec::new();
        for (x, job) in order {
            *work += 40 + 10 * running.len() as u64;
            running.retain(|&other| span(0, other).end > x);
            if self.jobs.instance.cumulative {
                running.insert(running.partition_point(|&other| height(other) >= height(job)), job);
                let mut loads = running.iter().scan(0, |load, &other| {
                    *load += height(other);
                    Some(*load)
                });
                if let Some(last) = loads.position(|load| load > self.jobs.size.h) {
                    return Some(running[..=last].to_vec());
                }
            } else {
                let own = span(1, job);
                let meets = |&&other: &&usize| {
                    span(1, other).start < own.end && own.start < span(1, other).end
                };
                if let Some(&other) = running.iter().find(meets) {
                    return Some(vec![other, job]);
                }
                running.push(job);
            }
        }
        None
    }

    pub fn packing(&self, trail: &Trail) -> Packing {
        let mut spots = vec![Spot::default(); self.jobs.len()];
        self.jobs.write_spots(&mut spots, |job| {
            let y = self.axes.get(1).map_or(0, |axis| trail.lower(axis[job].task.start));
            let task = self.axes[0][job].task;
            (trail.lower(task.start), y, task.size(trail).0)
        });
        settle(&self.jobs.instance, spots)
    }
}
