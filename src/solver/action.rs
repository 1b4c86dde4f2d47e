//! The short pieces of work that threads run with no lock held.

use super::answers::{Checker, Packed};
use super::workers::Task;
use crate::base::budget::{Budget, Limits};
use crate::engines::{Context, Preparation};
use crate::heuristic::StripRelaxation;
use crate::instance::{Halt, Packing, Query};
use crate::race::{Report, Turn};
use std::sync::Arc;

/// Names a query that is under way.
pub(super) type AttemptId = u64;

pub(super) enum Action {
    Prepare(AttemptId, Arc<Context>, Query),
    Turn(AttemptId, Turn),
    /// Try for this many ticks to beat the best packing.
    Improve(Box<StripRelaxation>, Option<Arc<Packing>>, u64),
    Check(Arc<Packing>),
}

pub(super) enum Done {
    Prepared(AttemptId, Preparation),
    Turn(AttemptId, Report),
    Improved(Box<StripRelaxation>, Option<Packing>),
    Checked(Arc<Packing>, Packed),
}

impl Task for Action {
    type Done = Done;

    fn run(self, checker: &Checker, limits: &Limits) -> Result<(Done, u64), Halt> {
        let mut budget =
            Budget::new(limits, if let Self::Improve(.., ticks) = self { ticks } else { u64::MAX });
        let done = match self {
            Self::Prepare(id, context, query) => {
                Done::Prepared(id, Preparation::new(context, query, &mut budget)?)
            }
            Self::Turn(id, turn) => {
                let report = turn.run(limits);
                let spent = report.spent;
                return Ok((Done::Turn(id, report), spent));
            }
            Self::Improve(mut improver, best, _) => {
                let packing = improver.run(best.as_deref(), &mut budget);
                Done::Improved(improver, packing)
            }
            Self::Check(packing) => {
                let answer = checker.settled_answer(packing.clone(), &mut budget)?;
                Done::Checked(packing, answer)
            }
        };
        Ok((done, budget.spent()))
    }
}
