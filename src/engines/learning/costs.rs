//! The terms of the objective, where that is not the box.

use super::model::{Interval, Model};
use super::penalties::{Greatest, Penalties};
use super::trail::{Lit, Trail, View};
use super::ways::Way;
use crate::instance::features::GREATEST;
use crate::instance::{Penalty, Price};

impl Model {
    pub fn add_objective(&mut self, trail: &mut Trail) {
        let (instance, mut terms) = (self.jobs.instance.clone(), Vec::new());
        for job in 0..self.jobs.len() {
            let (item, Interval { task, end }) = (self.jobs.list[job].item, &self.axes[0][job]);
            let Some(&price) = instance.prices.get(item) else {
                terms.push((task.start, self.jobs.list[job].penalty));
                continue;
            };
            let for_end = Penalty { after: price.end.after - end.1, ..price.end };
            terms.extend([(task.start, price.start), (end.0, for_end)]);
            terms.extend(self.add_move(job, price, trail));
            let Some(table) = &instance.modes else { continue };
            let cost = |way: Way| {
                way.map_or(table.jobs[item].skip_cost, |it| Some(table.mode(it).cost)).unwrap_or(0)
            };
            if self.ways[job].all.iter().any(|&way| cost(way) > 0) {
                terms.push((self.tie(job, cost, trail), Penalty { weight: 1, after: 0 }));
            }
        }
        terms.retain(|term| term.1.weight > 0);
        let penalties = Penalties { terms, cost: self.objective, rate: 1, constant: 0 };
        match instance.features.include(GREATEST) {
            true => self.propagators.add(Greatest(penalties)),
            false => self.propagators.add(penalties),
        }
    }

    /// Makes a Boolean that holds unless the job stays where its hint is, and returns its term.
    fn add_move(&mut self, job: usize, price: Price, trail: &mut Trail) -> Option<(View, Penalty)> {
        let (stay, moves) = (price.stay?, trail.add_boolean());
        let pin = |model: &mut Self, axis: usize, at: i64, presence: Lit| {
            let Some(start) = model.axes.get(axis).map(|axis| axis[job].task.start) else { return };
            model.add_clause([moves, !presence, Lit::at_least(start, at)], trail);
            model.add_clause([moves, !presence, Lit::at_most(start, at)], trail);
        };
        pin(self, 0, stay.x, Lit::TRUE);
        let mut elsewhere = Vec::new();
        match self.jobs.instance.modes.clone() {
            None if self.jobs.list[job].window.least.h == 0 => {}
            None => stay.y.into_iter().for_each(|y| pin(self, 1, y, Lit::TRUE)),
            Some(table) => {
                for (way, presence) in
                    self.ways[job].all.clone().into_iter().zip(self.chosen[job].presences.clone())
                {
                    match (way.filter(|&it| stay.allows(table.mode(it).index, it.pool)), stay.y) {
                        (Some(way), Some(y)) if table.mode(way).size.h > 0 => {
                            pin(self, 1, table.base(way) + y, presence);
                        }
                        (Some(_), _) => {}
                        (None, _) => elsewhere.push(presence),
                    }
                }
            }
        }
        elsewhere.into_iter().for_each(|presence| self.add_clause([moves, !presence], trail));
        self.moves.push((job, moves));
        Some((moves.view, Penalty { weight: stay.cost, after: 0 }))
    }
}
