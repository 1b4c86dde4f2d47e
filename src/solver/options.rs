//! How to solve, as opposed to what.

use crate::base::budget::CancelToken;
use crate::checkpoint::Checkpoint;
use std::sync::Arc;
use std::time::Duration;

/// Which method proves the answer. Both give the same boxes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Strategy {
    /// The tuned searches, chosen for each box.
    #[default]
    Auto,
    /// The method of Huang and Korf (2013).
    Paper,
}

/// Which answers are wanted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Enumerate {
    /// Every optimal box, with one packing each.
    #[default]
    Boxes,
    /// One optimum.
    First,
    /// Every distinct packing of every optimal box: those in which no rectangle can slide left or
    /// down. They go to the [`Listener`](crate::Listener), and are not kept.
    Packings,
    /// The *shape curve*: every box that holds the rectangles and in which neither side can shrink,
    /// with one packing each. Both sides must be free. The objective is the least area among them, and
    /// the status is optimal once the whole curve is proved.
    Curve,
}

/// The settings of a solve. By default it runs on the calling thread, with no limits.
#[derive(Clone, Debug)]
pub struct Options {
    pub(crate) strategy: Strategy,
    pub(crate) enumerate: Enumerate,
    pub(crate) threads: usize,
    pub(crate) time_limit: Option<Duration>,
    pub(crate) node_limit: Option<u64>,
    pub(crate) memory_limit: Option<usize>,
    pub(crate) cancel: Option<CancelToken>,
    pub(crate) checkpoint: Option<Arc<Checkpoint>>,
    pub(crate) checkpoint_interval: Option<Duration>,
    pub(crate) explain: bool,
    pub(crate) certificate: bool,
    /// Names of the rules and searches to switch off.
    pub(crate) disabled: Arc<[String]>,
    /// A kernel in place of the one that the environment and the CPU choose.
    pub(crate) kernel: Option<crate::base::kernel::Kernel>,
    pub(crate) thresholds: crate::engines::Thresholds,
    /// Cancels the solve once it has looked this many times whether to stop.
    #[cfg(test)]
    pub(crate) fuse: Option<u64>,
    #[cfg(test)]
    pub(crate) fails_helpers: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            strategy: Strategy::Auto,
            enumerate: Enumerate::Boxes,
            threads: 1,
            time_limit: None,
            node_limit: None,
            memory_limit: None,
            cancel: None,
            checkpoint: None,
            checkpoint_interval: None,
            explain: false,
            certificate: false,
            disabled: crate::rules::disabled_by_environment(),
            kernel: None,
            thresholds: Default::default(),
            #[cfg(test)]
            fuse: None,
            #[cfg(test)]
            fails_helpers: false,
        }
    }
}

impl Options {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the method.
    #[must_use]
    pub fn with_strategy(self, strategy: Strategy) -> Self {
        Self { strategy, ..self }
    }

    /// Sets which answers are wanted.
    #[must_use]
    pub fn with_enumerate(self, enumerate: Enumerate) -> Self {
        Self { enumerate, ..self }
    }

    /// Sets the number of threads, the caller's included. 0 means one for each core.
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Sets or lifts the limit on wall-clock time.
    #[must_use]
    pub fn with_time_limit(self, limit: impl Into<Option<Duration>>) -> Self {
        Self { time_limit: limit.into(), ..self }
    }

    /// Sets or lifts the limit on search nodes. On one thread it stops at the same point each time.
    #[must_use]
    pub fn with_node_limit(self, limit: impl Into<Option<u64>>) -> Self {
        Self { node_limit: limit.into(), ..self }
    }

    /// Sets or lifts the limit on the bytes that a solve allocates, beyond the problem itself.
    ///
    /// Under a tight limit it runs fewer searches and threads, with smaller tables. With too little
    /// to begin, it fails with [`OutOfMemory`](crate::ErrorKind::OutOfMemory).
    #[must_use]
    pub fn with_memory_limit(self, bytes: impl Into<Option<usize>>) -> Self {
        Self { memory_limit: bytes.into(), ..self }
    }

    /// Sets or removes the token that can cancel the solve.
    #[must_use]
    pub fn with_cancel_token(self, token: impl Into<Option<CancelToken>>) -> Self {
        Self { cancel: token.into(), ..self }
    }

    /// Sets whether an infeasible outcome gets a [`Conflict`](crate::Conflict). The search for it
    /// keeps within the same limits.
    #[must_use]
    pub fn with_explain(self, explain: bool) -> Self {
        Self { explain, ..self }
    }

    /// Sets whether a proved outcome gets a [certificate](crate::Outcome::certificate). The solve then
    /// fails at once unless it asks for a least area, a strip or a fit, with no constraints.
    #[must_use]
    pub fn with_certificate(self, certificate: bool) -> Self {
        Self { certificate, ..self }
    }

    /// Sets or removes the checkpoint to go on from. It must be one of the same problem.
    ///
    /// A work unit brings its own strategy and enumeration. A whole search takes back the work of
    /// any units that are out.
    #[must_use]
    pub fn with_checkpoint(self, checkpoint: impl Into<Option<Checkpoint>>) -> Self {
        Self { checkpoint: checkpoint.into().map(Arc::new), ..self }
    }

    /// Sets or removes the time between the checkpoints that go to the [`Listener`](crate::Listener).
    #[must_use]
    pub fn with_checkpoint_interval(self, interval: impl Into<Option<Duration>>) -> Self {
        Self { checkpoint_interval: interval.into(), ..self }
    }
}
