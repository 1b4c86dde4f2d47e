//! What a solve returns.

use crate::base::budget::StopReason;
use crate::checkpoint::{Checkpoint, Deferred};
use crate::model::{Number, Solution};
use std::time::Duration;

/// What is known about the problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// It is proved that there is no better packing.
    Optimal,
    /// There is a packing, with no proof of optimality or none asked for.
    Feasible,
    /// It is proved that no packing exists, or none that meets the cutoff.
    Infeasible,
    /// The solve stopped with neither a packing nor a proof.
    Unknown,
}

/// How much work was done.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// Wall-clock time.
    pub elapsed: Duration,
    /// Nodes of the exact searches. About a millisecond of the heuristics counts as one too.
    pub nodes: u64,
    /// Boxes handed to an exact search.
    pub boxes_tested: u64,
    /// Proved answers handed to the listener.
    pub solutions: u64,
}

/// Rectangles that cannot all be placed, even with every other one gone and the precedences to
/// those gone too.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// Their indices, rising.
    pub rects: Vec<usize>,
    /// Whether it is proved that the rest can be placed once any one of them is left out. It is
    /// false if a limit or a stop came first.
    pub is_minimal: bool,
}

/// The result of a solve.
#[derive(Clone, Debug)]
pub struct Outcome {
    pub(super) status: Status,
    pub(super) stop: StopReason,
    pub(super) solutions: Vec<Solution>,
    pub(super) objective: Option<Number>,
    pub(super) lower_bound: Option<Number>,
    pub(super) upper_bound: Option<Number>,
    pub(super) detail: Option<String>,
    pub(super) conflict: Option<Conflict>,
    /// Whether a conflict may be looked for among fewer rectangles.
    pub(super) may_shrink: bool,
    pub(super) certificate: Option<String>,
    pub(super) stats: Stats,
    pub(super) checkpoint: Deferred,
}

impl Outcome {
    /// What is known about the problem.
    pub fn status(&self) -> Status {
        self.status
    }

    /// Why the solve returned.
    pub fn stop_reason(&self) -> StopReason {
        self.stop
    }

    /// One packing for each optimal box or each box of a curve, by rising width, or with powers of two
    /// the squarest first. After an early stop, the best so far.
    pub fn solutions(&self) -> &[Solution] {
        &self.solutions
    }

    /// The area, the free side, the waiting or the tardiness of the best packing, the cost of its sheets,
    /// or the value of its subset. `None` without a packing, and for a question of fit.
    pub fn objective(&self) -> Option<Number> {
        self.objective
    }

    /// A proved bound: no packing has a smaller objective. `None` when the problem is infeasible,
    /// and when there is nothing to minimise.
    pub fn lower_bound(&self) -> Option<Number> {
        self.lower_bound
    }

    /// A proved bound: no subset is worth more. `None` for any other question, and after a stop that came
    /// before the problem was read.
    pub fn upper_bound(&self) -> Option<Number> {
        self.upper_bound
    }

    /// Why the problem is infeasible, where a few rectangles show it. For a work unit of another
    /// build: why no work was done.
    pub fn detail(&self) -> Option<&str> {
        self.detail.as_deref()
    }

    /// For an infeasible problem, if the options asked to [explain](crate::Options::with_explain).
    pub fn conflict(&self) -> Option<&Conflict> {
        self.conflict.as_ref()
    }

    /// The text from which `snugpack-check` confirms this outcome, if the options
    /// [asked for it](crate::Options::with_certificate) and the question is settled.
    pub fn certificate(&self) -> Option<&str> {
        self.certificate.as_deref()
    }

    /// Whether the question was of sheets or of a subset.
    pub(crate) fn is_shared_out(&self) -> bool {
        self.checkpoint.draft.problem.is_sheets_or_subset()
    }

    /// How much work this solve did.
    pub fn stats(&self) -> Stats {
        self.stats
    }

    /// The point from which another solve can go on.
    pub fn checkpoint(&self) -> &Checkpoint {
        self.checkpoint.get()
    }
}
