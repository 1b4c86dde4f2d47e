//! From a packing to the values of a model's variables, and back.

use super::model::{Interval, Model};
use super::trail::{Lit, Trail};
use super::ways::Way;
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
            let (spot, instance) = (spot(job), &self.jobs.instance);
            let own = packing.choices.get(job.item).map(|&way| instance.table().size(way));
            (spot, own.unwrap_or(instance.items[job.item].placed_size(spot.turned)))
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
                if let Some(mode) =
                    task.modes.iter().find(|it| it.size == size && self.ways.is_empty())
                {
                    make_true(mode.presence, &mut values);
                }
            }
        }
        for ((job, ways), chosen) in list.iter().zip(&self.ways).zip(&self.chosen) {
            if let Some(at) =
                ways.all.iter().position(|way| Some(way) == packing.choices.get(job.item))
            {
                make_true(chosen.presences[at], &mut values);
                chosen.tied.iter().for_each(|(view, own)| values[*view as usize / 2] = own[at]);
            }
        }
        for &(job, moves) in &self.moves {
            if !self.jobs.instance.stays(list[job].item, packing) {
                make_true(moves, &mut values);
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

    /// The way that is present for a job of a table.
    pub fn way(&self, job: usize, trail: &Trail) -> Way {
        let at = self.chosen[job].presences.iter().position(|&presence| trail.holds(presence))?;
        self.ways[job].all[at]
    }

    /// The packing that has every job at its lower bounds.
    pub fn packing(&self, trail: &Trail) -> Packing {
        let mut spots = vec![Spot::default(); self.jobs.len()];
        self.jobs.write_spots(&mut spots, |job| {
            let y = self.axes.get(1).map_or(0, |axis| trail.lower(axis[job].task.start));
            let task = &self.axes[0][job].task;
            (trail.lower(task.start), y, task.size(trail).0)
        });
        let instance = &self.jobs.instance;
        let Some(table) = &instance.modes else {
            // To settle a job could move it off its hint.
            return if self.moves.is_empty() {
                settle(instance, spots)
            } else {
                Packing::new(instance, spots)
            };
        };
        let mut choices = vec![None; table.jobs.len()];
        for (index, job) in
            self.jobs.list.iter().enumerate().filter(|it| it.1.item < table.jobs.len())
        {
            (choices[job.item], spots[job.item].turned) = (self.way(index, trail), false);
        }
        spots.truncate(choices.len());
        Packing::with_choices(instance, spots, choices)
    }
}
