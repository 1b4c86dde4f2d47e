//! Tries every whole position of every job. It shares nothing with the searches or the checker.

use super::case::{Case, Job};
use crate::Minimize;

impl Case {
    /// The least cost, if there is any schedule.
    pub fn least_cost(&self) -> Option<i64> {
        let mut best = None;
        self.extend(&mut Vec::new(), 0, &mut best);
        best
    }

    fn extend(&self, places: &mut Vec<(i64, i64)>, cost: i64, best: &mut Option<i64>) {
        let Some(job) = self.jobs.get(places.len()) else { return *best = Some(cost) };
        let has_rows = !self.cumulative && job.w > 0 && job.h > 0;
        let ready =
            job.after.iter().map(|&p| places[p].0 + self.jobs[p].w).fold(job.release, i64::max);
        for x in ready..=self.far().min(job.deadline.unwrap_or(i64::MAX)) - job.w {
            let cost = match self.minimize {
                Minimize::Box => cost.max(x + job.w),
                Minimize::Wait => cost + job.weight * (x - job.release),
                _ => cost + job.weight * job.due.map_or(0, |due| (x + job.w - due).max(0)),
            };
            for y in 0..=if has_rows { self.height - job.h } else { 0 } {
                let is_allowed = job.x.is_none_or(|pin| pin == x)
                    && (!has_rows
                        || job.y.is_none_or(|pin| pin == y) && y % job.align.unwrap_or(1) == 0);
                places.push((x, y));
                if is_allowed && best.is_none_or(|best| cost < best) && self.last_has_room(places) {
                    self.extend(places, cost, best);
                }
                places.pop();
            }
        }
    }

    fn last_has_room(&self, places: &[(i64, i64)]) -> bool {
        let (job, (x, y)) = (&self.jobs[places.len() - 1], places[places.len() - 1]);
        let grown = |side: i64| if side > 0 { side + self.gap } else { 0 };
        let blocks =
            self.blocks.iter().map(|block| (block, (block.x.unwrap(), block.y.unwrap_or(0))));
        (x..x + grown(job.w)).all(|time| {
            let others = self
                .jobs
                .iter()
                .zip(places[..places.len() - 1].iter().copied())
                .chain(blocks.clone());
            let mut running =
                others.filter(|(other, at)| (at.0..at.0 + grown(other.w)).contains(&time));
            let holds = |demand: &dyn Fn(&Job) -> i64, capacity: i64| {
                demand(job) == 0
                    || demand(job) + running.clone().map(|other| demand(other.0)).sum::<i64>()
                        <= capacity
            };
            let mut further = self.capacities.iter().enumerate();
            further.all(|(r, &capacity)| holds(&|job| job.demands[r], capacity))
                && match self.cumulative {
                    true => holds(&|job| grown(job.h), self.height + self.gap),
                    false => running.all(|(other, at)| {
                        y.max(at.1) >= (y + grown(job.h)).min(at.1 + grown(other.h))
                    }),
                }
        })
    }
}
