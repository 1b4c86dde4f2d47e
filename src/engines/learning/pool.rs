//! Searches that wait between the queries of one solve, with all that they have learnt.

use super::state::{Purpose, State};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Whether a search that served `last` can serve `next`. What it has learnt holds only up to its
/// ceiling. One that improves the packing is kept apart from one that raises the bound, since the two
/// learn different things.
fn can_go_on(last: Purpose, next: Purpose) -> bool {
    let (old, new) = (last.ceiling, next.ceiling);
    let is_within = match (old.cost, new.cost) {
        (Some(before), Some(now)) => now <= before && new.size == old.size,
        (None, None) => new.size.w <= old.size.w && new.size.h == old.size.h,
        _ => false,
    };
    is_within && last.is_to_improve() == next.is_to_improve()
}

/// All its searches are of one instance.
#[derive(Default)]
pub(super) struct Pool(Mutex<Vec<(Purpose, Box<State>)>>);

impl Pool {
    fn lock(&self) -> MutexGuard<'_, Vec<(Purpose, Box<State>)>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn take(&self, purpose: Purpose) -> Option<Box<State>> {
        let mut idle = self.lock();
        let at = idle.iter().rposition(|&(last, _)| can_go_on(last, purpose))?;
        Some(idle.remove(at).1)
    }

    /// Keeps a search, and drops the oldest if there are then more than `most`.
    pub fn put(&self, purpose: Purpose, state: Box<State>, most: usize) {
        let mut idle = self.lock();
        idle.push((purpose, state));
        if idle.len() > most {
            idle.remove(0);
        }
    }
}
