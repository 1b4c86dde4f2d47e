//! One method's place in a race.

use super::HARD;
use crate::fit::method::Stage;
use crate::fit::{Context, Part, Search};
use crate::memory::Lease;
use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

/// The first and greatest width of a sample.
const SAMPLE: (usize, usize) = (16, 16_384);

/// A part of a lane's search, which is built on its first turn.
pub(super) enum Runner {
    Unbuilt(Part),
    Built(Box<dyn Search>),
}

impl Runner {
    /// What it has left to do. A search that cannot tell has all of it left.
    pub fn part(&self) -> Part {
        match self {
            Self::Unbuilt(part) => part.clone(),
            Self::Built(search) => search.part().unwrap_or_else(Part::whole),
        }
    }
}

/// What steers a lane's share of the time.
#[derive(Clone, Debug)]
pub(crate) struct Pace {
    pub spent: u64,
    /// Ticks over share. The lane that is furthest behind runs next.
    pub clock: f64,
    /// The ticks of the whole tree, once it is sampled.
    pub estimate: Option<f64>,
    /// The next sample's width, and the work on the box at which it is due.
    pub sample_width: usize,
    pub sample_due: u64,
}

impl Pace {
    pub(super) fn new(stage: Stage, clock: f64) -> Self {
        let sample_due = HARD.max(30 * stage.setup_ticks());
        Self { spent: 0, clock, estimate: None, sample_width: SAMPLE.0, sample_due }
    }

    /// The ticks that it still needs. Narrow samples tend to fall short, so a lane that outruns
    /// its estimate is taken to be far from done.
    pub(super) fn remaining(&self) -> Option<f64> {
        let (spent, total) = (self.spent as f64, self.estimate?);
        Some(if spent < total { total - 0.8 * spent } else { spent - 0.8 * total }.max(1.0))
    }

    /// Takes in a sample that cost `ticks`. The next is wider, and waits until it costs little
    /// beside the work on the box. A tree that looks far larger than the `least` waits longer.
    pub(super) fn sampled(&mut self, total: f64, ticks: u64, least: Option<f64>, now: u64) {
        let behind = least.map_or(1.0, |least| (total / least / 4.0).clamp(1.0, 30.0));
        let affordable = (80.0 * behind * ticks as f64) as u64;
        // A lane that starts late must not run for long on a narrow sample.
        let due = (now + now / 2).clamp(affordable, affordable.saturating_mul(4));
        self.sample_due = if self.sample_width < SAMPLE.1 { due } else { u64::MAX };
        self.estimate = Some(total);
        self.sample_width *= 4;
    }
}

pub(super) struct Lane {
    pub stage: Stage,
    pub pace: Pace,
    /// The parts that wait for a turn, and what those that are on one had left before it.
    pub idle: VecDeque<Runner>,
    pub busy: Vec<Part>,
    /// How many searches were built.
    pub built: usize,
    pub doubt: Arc<AtomicBool>,
    /// The greatest core of the parts that are exhausted.
    pub core: Option<usize>,
    /// `None` before its first turn.
    pub berth: Option<Berth>,
}

/// The memory of a lane's searches. A turn keeps it, should the lane end first.
#[derive(Clone)]
pub(super) struct Berth {
    pub _lease: Arc<Lease>,
    /// How many threads may work in the lane at once.
    pub threads: usize,
}

impl Lane {
    /// A lane with these `parts` left to do.
    pub fn new(stage: Stage, pace: Pace, parts: Vec<Part>) -> Self {
        // Nothing is known of the parts that were exhausted elsewhere.
        let core = (parts == [Part::whole()]).then_some(0);
        let idle = parts.into_iter().map(Runner::Unbuilt).collect();
        Self {
            stage,
            pace,
            idle,
            busy: Vec::new(),
            built: 0,
            doubt: Arc::default(),
            core,
            berth: None,
        }
    }

    pub fn whole(stage: Stage, clock: f64) -> Self {
        Self::new(stage, Pace::new(stage, clock), vec![Part::whole()])
    }

    /// Leases memory for every thread, or else for one. `is_needed` if the solve rests on it.
    pub fn find_berth(&mut self, context: &Context, is_needed: bool) -> bool {
        let (mut lease, one) =
            (context.memory.empty_lease(), context.bulk.search(self.stage.method));
        let (threads, searches) = match self.stage.method.is_seeded() {
            true => (context.copies(), context.copies()),
            false => (context.threads, 4 * context.threads),
        };
        let is_wide = threads > 1 && lease.cover(one.saturating_mul(searches));
        let is_found = is_wide || lease.cover(one) || (is_needed && lease.insist(one));
        let threads = if is_wide { threads } else { 1 };
        self.berth = is_found.then(|| Berth { _lease: Arc::new(lease), threads });
        is_found
    }

    pub fn threads(&self) -> usize {
        self.berth.as_ref().map_or(1, |berth| berth.threads)
    }

    /// How many built searches should wait, so that no thread goes without.
    pub fn queue(&self) -> usize {
        if self.threads() > 1 { 2 * self.threads() } else { 0 }
    }

    /// Queues searches that have more to do. A few take turns, and the other parts wait unbuilt.
    pub fn put_back(&mut self, search: Box<dyn Search>, offshoot: Option<Box<dyn Search>>) {
        for search in [search].into_iter().chain(offshoot) {
            self.idle.insert(self.idle.len().min(self.queue()), Runner::Built(search));
        }
    }

    /// All that is left to do.
    pub fn parts(&self) -> Vec<Part> {
        let parts: Vec<_> =
            self.idle.iter().map(Runner::part).chain(self.busy.iter().cloned()).collect();
        if parts.contains(&Part::whole()) { vec![Part::whole()] } else { parts }
    }
}
