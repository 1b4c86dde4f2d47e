//! What the learning search asks of a constraint, and the queues of those that have work to do.
//!
//! Clauses and arcs are built in, since they run for each bound that moves. Any other constraint is
//! a file that implements [`Propagator`]. It sleeps until one of its views rises.

use super::trail::{Conflict, Trail, View};
use super::tuning::{MISSES_PER_SKIP, MOST_SKIPS};
use std::collections::VecDeque;

/// A constraint that can explain itself. Each bound that it sets, and each conflict that it reports,
/// names literals that hold now and that imply it under this constraint alone. Both ways to propagate
/// add their ticks to `work`. It is not told of backtracking.
pub(super) trait Propagator: Send {
    /// The views whose rise wakes it.
    fn views(&self) -> Vec<View>;

    /// Runs when clauses and arcs have nothing left to do. With them, it must report a conflict at
    /// the latest when all its variables are fixed.
    fn propagate(&mut self, _trail: &mut Trail, _work: &mut u64) -> Result<(), Conflict> {
        Ok(())
    }

    /// Dearer reasoning, which may be skipped. It runs only when no propagator is awake, and the
    /// longer it finds nothing, the less often.
    fn propagate_further(&mut self, _trail: &mut Trail, _work: &mut u64) -> Result<(), Conflict> {
        Ok(())
    }
}

struct Entry {
    propagator: Box<dyn Propagator>,
    /// Whether it is in each queue.
    is_queued: [bool; 2],
    /// How often its dearer reasoning has found nothing since it last did, and how many chances
    /// it skips before the next try.
    misses: u32,
    skips: u32,
}

#[derive(Default)]
pub(super) struct Propagators {
    entries: Vec<Entry>,
    /// For each view, the entries that it wakes.
    subscribers: Vec<Vec<u32>>,
    /// The entries that wait to propagate, and those that wait to propagate further.
    queues: [VecDeque<u32>; 2],
}

impl Propagators {
    /// Adds a propagator, which starts awake.
    pub fn add(&mut self, propagator: impl Propagator + 'static) {
        let index = self.entries.len() as u32;
        for view in propagator.views().into_iter().map(|view| view as usize) {
            self.subscribers.resize(self.subscribers.len().max(view + 1), Vec::new());
            self.subscribers[view].push(index);
        }
        let propagator = Box::new(propagator);
        self.entries.push(Entry { propagator, is_queued: [true, false], misses: 0, skips: 0 });
        self.queues[0].push_back(index);
    }

    #[inline]
    pub fn wake(&mut self, view: View) {
        for &index in self.subscribers.get(view as usize).into_iter().flatten() {
            if !std::mem::replace(&mut self.entries[index as usize].is_queued[0], true) {
                self.queues[0].push_back(index);
            }
        }
    }

    /// Runs those that are awake, until one moves a bound. Returns whether none did.
    pub fn propagate(&mut self, trail: &mut Trail, work: &mut u64) -> Result<bool, Conflict> {
        let events = trail.events.len();
        while let Some(index) = self.queues[0].pop_front() {
            let entry = &mut self.entries[index as usize];
            if !std::mem::replace(&mut entry.is_queued, [false, true])[1] {
                self.queues[1].push_back(index);
            }
            entry.propagator.propagate(trail, work)?;
            if trail.events.len() > events {
                return Ok(false);
            }
        }
        while let Some(index) = self.queues[1].pop_front() {
            let entry = &mut self.entries[index as usize];
            entry.is_queued[1] = false;
            if entry.skips > 0 {
                entry.skips -= 1;
                continue;
            }
            let outcome = entry.propagator.propagate_further(trail, work);
            if outcome.is_err() || trail.events.len() > events {
                entry.misses = 0;
                return outcome.map(|()| false);
            }
            entry.misses = entry.misses.saturating_add(1);
            entry.skips = (entry.misses / MISSES_PER_SKIP).min(MOST_SKIPS);
        }
        Ok(true)
    }
}
