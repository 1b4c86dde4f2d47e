//! The limit on the sum of the penalties.

use super::propagator::Propagator;
use super::trail::{Conflict, Lit, Reason, Trail, View};
use crate::instance::Penalty;

pub(super) struct Penalties {
    /// Each job's start and penalty.
    pub terms: Vec<(View, Penalty)>,
    pub most: i64,
}

impl Propagator for Penalties {
    /// No job may start so late that the others, at their earliest starts, pass the limit with it.
    fn propagate(&mut self, trail: &mut Trail, work: &mut u64) -> Result<(), Conflict> {
        *work += 8 * self.terms.len() as u64;
        let incurred = self.terms.iter().map(|&(start, penalty)| penalty.at(trail.lower(start)));
        let spare = self.most - incurred.sum::<i64>();
        let delay = |&(start, penalty): &(View, Penalty), trail: &Trail| {
            (penalty.at(trail.lower(start)) > 0).then(|| Lit::at_least(start, trail.lower(start)))
        };
        if spare < 0 {
            return Err(Conflict::Nogood(
                self.terms.iter().filter_map(|term| delay(term, trail)).collect(),
            ));
        }
        let first = trail.notes.len() as u32;
        for &(start, penalty) in &self.terms {
            let latest = penalty.latest(trail.lower(start), spare);
            if latest < trail.upper(start) {
                // All the pushes of one call share their notes.
                if trail.notes.len() as u32 == first {
                    for term in &self.terms {
                        trail.notes.extend(delay(term, trail));
                    }
                }
                trail.set(
                    Lit::at_most(start, latest),
                    Reason::Others { first, end: trail.notes.len() as u32 },
                )?;
            }
        }
        Ok(())
    }
}
