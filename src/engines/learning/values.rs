//! From a packing to the values of a model's variables, and back.

use super::model::{Interval, Model};
use super::trail::{Lit, Trail};
use crate::instance::{Packing, Spot};
use crate::presolve::jobs::Job;
use crate::presolve::settle;

impl Model {
    /// The value of each of the `count` variables in a packing.
    pub fn values(&self, packing: &Packing, count: usize) -> Vec<i64> {
        let list = &self.jobs.list;
        // The items that stand in for blocks are not in it.
        let spot = |job: &Job| {
            let pinned = Spot { x: job.window.earliest, y: job.y.unwrap_or(0), turned: false };
            packing.spots.get(job.item).copied().unwrap_or(pinned)
        };
        let placed = |job: &Job| {
            let spot = spot(job);
            (spot, self.jobs.instance.items[job.item].placed_size(spot.turned))
        };
        let mut places: Vec<_> = list.iter().map(placed).collect();
        // Twins are renamed so that they start in their order.
        let mut rest = &mut places[..];
        for twins in list.chunk_by(|_, next| next.is_twin) {
            let (own, later) = rest.split_at_mut(twins.len());
            own.sort_unstable();
            rest = later;
        }
        let mut values = vec![0; count];
        let make_true = |lit: Lit, values: &mut [i64]| {
            if lit != Lit::TRUE {
                values[lit.view as usize / 2] = i64::from(lit.view & 1 == 0);
            }
        };
        for (job, (spot, size)) in places.into_iter().enumerate() {
            for (axis, (at, size)) in
                self.axes.iter().zip([(spot.x, size), (spot.y, size.transposed())])
            {
                let Interval { task, end: (end, offset) } = &axis[job];
                values[task.start as usize / 2] = at;
                values[*end as usize / 2] = at + size.w - offset;
                if let Some(mode) = task.modes.iter().find(|mode| mode.size == size) {
                    make_true(mode.presence, &mut values);
                }
            }
        }
        for order in &self.orders {
            let ((end, offset), start) = self.edges(order);
            if values[end as usize / 2] + offset <= values[start as usize / 2] {
                make_true(order.lit, &mut values);
            }
        }
        values
    }

    /// The packing that has every job at its lower bounds.
    pub fn packing(&self, trail: &Trail) -> Packing {
        let mut spots = vec![Spot::default(); self.jobs.len()];
        self.jobs.write_spots(&mut spots, |job| {
            let y = self.axes.get(1).map_or(0, |axis| trail.lower(axis[job].task.start));
            let task = &self.axes[0][job].task;
            (trail.lower(task.start), y, task.size(trail).0)
        });
        settle(&self.jobs.instance, spots)
    }
}
