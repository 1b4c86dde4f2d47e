//! The short pieces of work that threads run with no lock held.

use super::answers::{Answer, Checker};
use crate::budget::{Budget, Limits};
use crate::fit::{Context, Race, Report, Turn, Verdict};
use crate::heuristic::Improver;
use crate::instance::{Packing, SetupError, Size};
use std::sync::Arc;

/// Names a box under test.
pub(super) type JobId = u64;

pub(super) enum Task {
    /// Set up the race for a box.
    Open(JobId, Arc<Context>, Size),
    Turn(JobId, Turn),
    /// Try for this many ticks to beat the best packing.
    Improve(Box<Improver>, Option<Arc<Packing>>, u64),
    Check(Arc<Packing>),
}

pub(super) enum Done {
    Opened(JobId, Result<Race, Verdict>),
    Turn(JobId, Report),
    Improved(Box<Improver>, Option<Packing>),
    Checked(Arc<Packing>, Answer),
}

impl Task {
    /// Returns the result and the ticks that it took.
    pub fn run(self, checker: &Checker, limits: &Limits) -> Result<(Done, u64), SetupError> {
        let mut budget =
            Budget::new(limits, if let Self::Improve(.., ticks) = self { ticks } else { u64::MAX });
        let done = match self {
            Self::Open(job, context, size) => {
                Done::Opened(job, Race::new(context, size, &mut budget)?)
            }
            Self::Turn(job, turn) => {
                let report = turn.run(limits);
                let spent = report.spent;
                return Ok((Done::Turn(job, report), spent));
            }
            Self::Improve(mut improver, best, _) => {
                let packing = improver.run(best.as_deref(), &mut budget);
                Done::Improved(improver, packing)
            }
            Self::Check(packing) => {
                let answer = checker.answer(Packing::clone(&packing), &mut budget)?;
                Done::Checked(packing, answer)
            }
        };
        Ok((done, budget.spent()))
    }
}
