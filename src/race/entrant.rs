//! One engine's place in a race.

use crate::base::clock::Clock;
use crate::base::memory::{KIB, Lease};
use crate::engines::{Prepared, ProblemSize, Variant};
use crate::search::{Part, RETRY_BYTES, Search};
use std::collections::VecDeque;
use std::sync::Arc;

/// A part of an entrant's search, which is built on its first turn.
pub(super) enum Runner {
    Unbuilt(Part),
    Built(Box<dyn Search>),
}

impl Runner {
    /// What it has left to do.
    pub fn part(&self) -> Part {
        match self {
            Self::Unbuilt(part) => part.clone(),
            Self::Built(search) => search.part(),
        }
    }
}

/// What steers an entrant's share of the time.
#[derive(Clone, Debug)]
pub(crate) struct Pace {
    pub clock: Clock,
    /// The ticks of the whole tree, once it is sampled.
    pub estimate: Option<f64>,
    /// The next sample's width, and the work on the query at which it is due.
    pub sample_width: usize,
    pub sample_due: u64,
}

/// An entrant as plain data, with the `parts` that it has left to do.
#[derive(Clone, Debug)]
pub(crate) struct SavedEntrant {
    pub variant: Variant,
    pub pace: Pace,
    pub parts: Vec<Part>,
}

pub(super) struct Entrant {
    pub variant: Variant,
    pub pace: Pace,
    /// See [`Engine::odds`](crate::engines::Engine::odds).
    pub odds: (f64, f64),
    /// The parts that wait for a turn, and what those that are on one had left before it.
    pub idle: VecDeque<Runner>,
    pub busy: Vec<Part>,
    /// How many searches were built.
    pub built: usize,
    /// `None` before its first turn.
    pub reservation: Option<Reservation>,
}

/// The memory of an entrant's searches. A turn keeps it, should the entrant leave first.
#[derive(Clone)]
pub(super) struct Reservation {
    _lease: Arc<Lease>,
    /// How many threads may work for the entrant at once.
    threads: usize,
}

impl Entrant {
    pub fn new(SavedEntrant { variant, pace, parts }: SavedEntrant, prepared: &Prepared) -> Self {
        let (idle, busy) = (parts.into_iter().map(Runner::Unbuilt).collect(), Vec::new());
        let odds = prepared.odds(variant.engine);
        Self { variant, pace, odds, idle, busy, built: 0, reservation: None }
    }

    /// Leases memory for every thread, or else for one. `is_needed` if the solve rests on it.
    pub fn reserve(&mut self, prepared: &Prepared, is_needed: bool) -> bool {
        let context = prepared.context();
        let (mut lease, one) =
            (context.memory.empty_lease(), (self.variant.engine.bytes)(prepared.size()));
        let (threads, searches) = match self.variant.engine.is_seeded {
            true => (context.copies(), context.copies()),
            false => (context.threads, 4 * context.threads),
        };
        let is_wide = threads > 1 && lease.cover(one.saturating_mul(searches));
        let is_found = is_wide || lease.cover(one) || (is_needed && lease.insist(one));
        let threads = if is_wide { threads } else { 1 };
        self.reservation = is_found.then(|| Reservation { _lease: Arc::new(lease), threads });
        is_found
    }

    /// The memory of its next sample.
    pub fn sample_bytes(&self, size: ProblemSize) -> usize {
        let paths = self.pace.sample_width.saturating_mul(KIB + size.linear(128, 0));
        (self.variant.engine.bytes)(size).saturating_add(paths.max(RETRY_BYTES))
    }

    fn threads(&self) -> usize {
        self.reservation.as_ref().map_or(1, |reservation| reservation.threads)
    }

    pub fn has_work_for_a_thread(&self) -> bool {
        let may_copy = self.variant.engine.is_seeded && self.built < self.threads();
        (self.threads() > 1 || self.busy.is_empty()) && (may_copy || !self.idle.is_empty())
    }

    /// How many built searches should wait, so that no thread goes without.
    pub fn queue_length(&self) -> usize {
        if self.threads() > 1 { 2 * self.threads() } else { 0 }
    }

    /// Queues searches that have more to do. A few take turns, and the other parts wait unbuilt.
    pub fn put_back(&mut self, search: Box<dyn Search>, offshoot: Option<Box<dyn Search>>) {
        for search in [search].into_iter().chain(offshoot) {
            self.idle.insert(self.idle.len().min(self.queue_length()), Runner::Built(search));
        }
    }

    /// All that is left to do.
    pub fn save(&self) -> SavedEntrant {
        let parts: Vec<_> =
            self.idle.iter().map(Runner::part).chain(self.busy.iter().cloned()).collect();
        let parts = if parts.contains(&Part::whole()) { vec![Part::whole()] } else { parts };
        SavedEntrant { variant: self.variant, pace: self.pace.clone(), parts }
    }
}
