//! When a search must pause or stop.
//!
//! Work is counted in ticks, each very roughly a nanosecond. Searches estimate their own ticks
//! and never read the clock, which keeps a single thread deterministic.

use crate::base::memory::Memory;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

/// How much work passes between looks at the clock and the cancel token. A limit of a few milliseconds
/// is then overrun by little, and a look still costs under a thousandth of the work.
const POLL_TICKS: u64 = 50_000;
/// The work of a heuristic that counts as a node. Its first turns are shorter, so a small search
/// that is resumed with the least of limits still gets on.
const TICKS_AS_NODE: u64 = 750_000;

/// When a search that began at `start` must stop, so that the solve returns within `limit`. A twentieth, and
/// at most a quarter of a millisecond, is kept for the last check and for freeing memory.
pub(crate) fn deadline(start: Instant, limit: Duration) -> Option<Instant> {
    start.checked_add(limit - Duration::from_micros(250).min(limit / 20))
}

/// Stops a solve from another thread or a signal handler. Clones share one flag, which stays set
/// until it is reset, so a cancel that comes before the solve is not lost.
#[derive(Clone, Debug, Default)]
pub struct CancelToken(Arc<AtomicBool>);

impl CancelToken {
    /// A token that is not set.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the token. This is one atomic store.
    pub fn cancel(&self) {
        self.0.store(true, Relaxed);
    }

    /// Clears the token, so that the next solve runs.
    pub fn reset(&self) {
        self.0.store(false, Relaxed);
    }

    /// Whether the token is set.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Relaxed)
    }
}

/// Why a solve returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StopReason {
    /// Nothing was left to do. Only this promises that the enumeration is whole.
    Complete,
    /// The cancel token was set.
    Cancelled,
    /// The time limit passed.
    TimeLimit,
    /// The node limit passed.
    NodeLimit,
    /// A callback asked to stop.
    Callback,
    /// From [`split`](crate::split()) alone: work is left for units to do.
    Unfinished,
    /// The memory limit, or the system, left too little to go on.
    MemoryLimit,
}

/// The stop conditions of one solve, shared by its threads. The first reason to stop is kept.
#[derive(Default)]
pub(crate) struct Limits {
    pub memory: Memory,
    cancel: Option<CancelToken>,
    deadline: Option<Instant>,
    node_limit: Option<u64>,
    nodes: AtomicU64,
    reason: OnceLock<StopReason>,
    recalled: AtomicBool,
    /// With a fuse, every charge looks at the conditions, and the look after this many cancels.
    #[cfg(test)]
    fuse: Option<AtomicU64>,
    /// Each thread but the caller's panics.
    #[cfg(test)]
    pub fails_helpers: bool,
}

impl Limits {
    pub fn new(
        cancel: Option<CancelToken>,
        deadline: Option<Instant>,
        node_limit: Option<u64>,
    ) -> Self {
        Self { cancel, deadline, node_limit, ..Self::default() }
    }

    pub fn with_memory(self, memory: Memory) -> Self {
        Self { memory, ..self }
    }

    #[cfg(test)]
    pub fn with_faults(self, looks: Option<u64>, fails_helpers: bool) -> Self {
        Self { fuse: looks.map(Into::into), fails_helpers, ..self }
    }

    pub fn stop(&self, reason: StopReason) {
        self.reason.get_or_init(|| reason);
    }

    /// Looks at every condition, and returns the reason to stop if there is one.
    pub fn poll(&self) -> Option<StopReason> {
        #[cfg(test)]
        if self.fuse.as_ref().is_some_and(|fuse| fuse.fetch_sub(1, Relaxed) == 0) {
            self.stop(StopReason::Cancelled);
        }
        if self.is_cancelled() {
            self.stop(StopReason::Cancelled);
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            self.stop(StopReason::TimeLimit);
        } else if self.nodes_left() == 0 {
            self.stop(StopReason::NodeLimit);
        }
        self.reason.get().copied()
    }

    pub fn is_cancelled(&self) -> bool {
        self.reason.get() == Some(&StopReason::Cancelled)
            || self.cancel.as_ref().is_some_and(CancelToken::is_cancelled)
    }

    /// While set, every budget stops. This calls the threads back when a phase is over.
    pub fn recall(&self, recalled: bool) {
        self.recalled.store(recalled, Relaxed);
    }

    pub fn must_stop(&self) -> bool {
        self.recalled.load(Relaxed) || self.poll().is_some()
    }

    pub fn nodes(&self) -> u64 {
        self.nodes.load(Relaxed)
    }

    pub fn add_nodes(&self, nodes: u64) {
        self.nodes.fetch_add(nodes, Relaxed);
    }

    fn nodes_left(&self) -> u64 {
        self.node_limit.map_or(u64::MAX, |limit| limit.saturating_sub(self.nodes()))
    }
}

/// The solve was told to stop in the middle of a step that cannot be resumed.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Stopped;

/// One turn of work on one thread.
pub(crate) struct Budget<'a> {
    limits: &'a Limits,
    allowed: u64,
    spent: u64,
    next_poll: u64,
    /// Nodes not yet added to the shared count, and how many may gather before they are.
    nodes: u64,
    nodes_left: u64,
    /// When the work so far counts as one more node.
    next_node: u64,
    /// Until these ticks, only a cancel stops it.
    owed: u64,
    stopped: bool,
}

impl<'a> Budget<'a> {
    pub fn new(limits: &'a Limits, ticks: u64) -> Self {
        let nodes_left = limits.nodes_left();
        Self {
            limits,
            allowed: ticks,
            spent: 0,
            next_poll: POLL_TICKS,
            nodes: 0,
            nodes_left,
            next_node: u64::MAX,
            owed: 0,
            stopped: false,
        }
    }

    /// A turn that only a stop ends, and that ignores a stop for its first `ticks`. Small
    /// problems thus get their first packing however early the stop comes.
    pub fn with_grace(limits: &'a Limits, ticks: u64) -> Self {
        let mut budget = Self::new(limits, u64::MAX);
        (budget.next_poll, budget.nodes_left) = (ticks, u64::MAX);
        budget
    }

    /// Lets it go on past a time or a node limit, but not past a cancel, until it has spent `ticks` in all.
    pub fn outlast_limits(&mut self, ticks: u64) {
        self.owed = ticks;
    }

    /// Charges work. Returns false when the turn is over, and the caller should pause.
    #[inline]
    #[must_use]
    pub fn spend(&mut self, ticks: u64) -> bool {
        self.charge(ticks).is_ok() && self.spent < self.allowed
    }

    /// As [`Self::spend`], for one node of an exact search.
    #[inline]
    #[must_use]
    pub fn spend_node(&mut self, ticks: u64) -> bool {
        self.spend_nodes(1, ticks)
    }

    #[inline]
    #[must_use]
    pub fn spend_nodes(&mut self, nodes: u64, ticks: u64) -> bool {
        self.nodes += nodes;
        if self.nodes >= self.nodes_left {
            self.poll();
        }
        self.spend(ticks)
    }

    /// Charges work that cannot pause. It fails only when the whole solve must stop.
    #[inline]
    pub fn charge(&mut self, ticks: u64) -> Result<(), Stopped> {
        self.spent += ticks;
        #[cfg(test)]
        if self.limits.fuse.is_some() {
            self.poll();
        }
        if self.spent >= self.next_poll {
            self.poll();
        }
        if self.stopped { Err(Stopped) } else { Ok(()) }
    }

    /// For a turn that visits no node, so that a node limit bounds such work too.
    pub fn count_work_as_nodes(&mut self) {
        self.next_node = self.spent + TICKS_AS_NODE;
    }

    pub fn limits(&self) -> &'a Limits {
        self.limits
    }

    pub fn memory(&self) -> &'a Memory {
        &self.limits.memory
    }

    pub fn spent(&self) -> u64 {
        self.spent
    }

    #[cold]
    fn poll(&mut self) {
        if self.spent >= self.next_node {
            (self.nodes, self.next_node) = (self.nodes + 1, self.spent + TICKS_AS_NODE);
        }
        self.flush_nodes();
        self.nodes_left = self.limits.nodes_left();
        self.next_poll = self.spent + POLL_TICKS;
        self.stopped =
            self.limits.must_stop() && (self.spent >= self.owed || self.limits.is_cancelled());
    }

    fn flush_nodes(&mut self) {
        self.limits.add_nodes(std::mem::take(&mut self.nodes));
    }
}

impl Drop for Budget<'_> {
    fn drop(&mut self) {
        self.flush_nodes();
    }
}
