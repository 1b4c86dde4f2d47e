//! The exit codes.

use snugpack::{Outcome, Status, StopReason};

#[derive(Clone, Copy)]
pub enum Exit {
    Success = 0,
    /// The problem is infeasible, or the result is invalid.
    Refuted = 1,
    Error = 2,
    NoPacking = 3,
    /// Work units are left to do.
    Unfinished = 4,
}

impl Exit {
    pub fn of(outcome: &Outcome) -> Self {
        match outcome.status() {
            _ if outcome.stop_reason() == StopReason::Unfinished => Self::Unfinished,
            Status::Optimal | Status::Feasible => Self::Success,
            Status::Infeasible => Self::Refuted,
            _ => Self::NoPacking,
        }
    }
}
