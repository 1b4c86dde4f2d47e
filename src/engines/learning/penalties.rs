//! A limit on the sum of some penalties, or on the greatest. A budget is such a sum too.

use super::propagator::Propagator;
use super::trail::{Conflict, Lit, Reason, Trail, View};
use crate::instance::Penalty;

/// The penalties sum to at most `rate × cost + constant`.
pub(super) struct Penalties {
    /// Each variable, such as a job's start, with its penalty.
    pub terms: Vec<(View, Penalty)>,
    pub cost: View,
    pub rate: i64,
    pub constant: i64,
}

impl Penalties {
    /// The limit, and the lower bounds that have a penalty.
    fn causes(&self, trail: &Trail) -> impl Iterator<Item = Lit> {
        let delayed = self.terms.iter().filter(|&&(start, it)| it.at(trail.lower(start)) > 0);
        let delays = delayed.map(|&(start, _)| Lit::at_least(start, trail.lower(start)));
        delays.chain([Lit::at_most(self.cost, trail.upper(self.cost))])
    }
}

impl Propagator for Penalties {
    fn views(&self) -> Vec<View> {
        self.terms.iter().map(|&(start, _)| start).chain([self.cost ^ 1]).collect()
    }

    /// No job may start so late that the others, at their earliest starts, pass the limit with it.
    fn propagate(&mut self, trail: &mut Trail, work: &mut u64) -> Result<(), Conflict> {
        *work += 8 * self.terms.len() as u64;
        let incurred = self.terms.iter().map(|&(start, penalty)| penalty.at(trail.lower(start)));
        let spare = self.rate * trail.upper(self.cost) + self.constant - incurred.sum::<i64>();
        if spare < 0 {
            return Err(Conflict::Nogood(self.causes(trail).collect()));
        }
        let first = trail.notes.len() as u32;
        for &(start, penalty) in &self.terms {
            let latest = penalty.latest(trail.lower(start), spare);
            if latest < trail.upper(start) {
                // All the pushes of one call share their notes.
                if trail.notes.len() as u32 == first {
                    let mut notes = std::mem::take(&mut trail.notes);
                    notes.extend(self.causes(trail));
                    trail.notes = notes;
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

/// Each of the penalties by itself is at most the upper bound of `cost`.
pub(super) struct Greatest(pub Penalties);

impl Propagator for Greatest {
    fn views(&self) -> Vec<View> {
        vec![self.0.cost ^ 1]
    }

    fn propagate(&mut self, trail: &mut Trail, work: &mut u64) -> Result<(), Conflict> {
        *work += 8 * self.0.terms.len() as u64;
        let most = trail.upper(self.0.cost);
        let reason = Reason::Pair(Lit::at_most(self.0.cost, most), Lit::TRUE);
        self.0.terms.iter().try_for_each(|&(view, penalty)| {
            trail.set(Lit::at_most(view, penalty.latest(penalty.after, most)), reason)
        })
    }
}
