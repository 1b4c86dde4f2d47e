//! Finds how a checker can best refute a box.

use crate::base::budget::{Budget, Limits};
use crate::engines::{Context, Preparation, SweepPlan, Verdict, refuting_functions};
use crate::instance::Size;
use crate::model::{Error, ErrorKind};
use crate::presolve::dual_feasible::DualFeasible;
use crate::race::{Finish, Race, Record};
use std::sync::Arc;

/// The engines that take no part in the race.
pub(super) const UNKNOWN_TO_THE_CHECKER: [&str; 6] =
    ["learning", "heuristic", "lopsided", "dual-feasible", "cutset-search", "bin-packing"];

/// The race for a plan takes at most this share of what the best sweep still needs. Its ticks are at
/// most these, and no more than twice those of the solve.
const TRIAL_SHARE: f64 = 0.05;
const LONGEST_TRIAL: u64 = 2_000_000_000;

pub(super) enum BoxPlan {
    /// The area or the reductions refute the box, or no better plan was found.
    None,
    /// For the widths and for the heights.
    Weights(DualFeasible, DualFeasible),
    Sweep(SweepPlan),
}

pub(super) struct Planner<'a> {
    context: Arc<Context>,
    limits: &'a Limits,
    record: Record,
    /// Of the race for one box.
    least_ticks: u64,
    most_ticks: u64,
}

impl<'a> Planner<'a> {
    pub fn new(context: Arc<Context>, limits: &'a Limits, solve_ticks: u64) -> Self {
        let least_ticks = context.thresholds.least_trial;
        let most_ticks = solve_ticks.saturating_mul(2).clamp(4 * least_ticks, LONGEST_TRIAL);
        Self { context, limits, record: Record::default(), least_ticks, most_ticks }
    }

    pub fn plan(&mut self, size: Size) -> Result<BoxPlan, Error> {
        let mut budget = Budget::new(self.limits, self.most_ticks);
        let Ok(Preparation::Open(prepared)) =
            Preparation::new(self.context.clone(), size.into(), &mut budget)
        else {
            return Ok(BoxPlan::None);
        };
        match refuting_functions(self.context.instance.clone(), size, &mut budget) {
            Some((across, up)) => Ok(BoxPlan::Weights(across, up)),
            None => Ok(self.best_sweep(Race::new(prepared))?.map_or(BoxPlan::None, BoxPlan::Sweep)),
        }
    }

    /// The sweep that wins the race, or else the one that looks quickest.
    fn best_sweep(&mut self, mut race: Race) -> Result<Option<SweepPlan>, Error> {
        let enough = |race: &Race| {
            let left = race.best_to_share().map(|best| (TRIAL_SHARE * best.2) as u64);
            left.unwrap_or(u64::MAX).clamp(self.least_ticks, self.most_ticks)
        };
        while race.spent() < enough(&race)
            && self.limits.poll().is_none()
            && let Some(turn) = race.take(&self.record, false)
        {
            let report = turn.run(self.limits);
            let variant = report.variant();
            match race.give(report, &mut self.record) {
                Some(Finish::Verdict(Verdict::Packed(_))) => {
                    let message = "a box that was proved to hold no packing has one";
                    return Err(Error::new(ErrorKind::Internal, message));
                }
                Some(_) => return Ok(race.prepared().sweep_plan(variant)),
                None => {}
            }
        }
        Ok(race.best_to_share().and_then(|best| race.prepared().sweep_plan(best.0)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::kernel;
    use crate::instance::{Instance, Item};
    use crate::tests::random::context;

    /// With no slack, a narrow sample along the shorter side dies out early, and that tree looks tiny.
    #[test]
    fn a_long_full_box_is_swept_along_its_length() {
        for (count, w, h) in [(24, 104, 50), (27, 126, 58)] {
            let items = (1..=count).map(|side| Item::free(Size::new(side, side + 1), true));
            let instance = Arc::new(Instance::plain(items.collect()));
            let context = context(&instance, kernel::chosen().unwrap(), &UNKNOWN_TO_THE_CHECKER);
            let limits = Limits::default();
            let plan = Planner::new(context.into(), &limits, 5_000_000_000).plan(Size::new(w, h));
            assert!(matches!(plan, Ok(BoxPlan::Sweep(plan)) if !plan.is_along_y), "{w} x {h}");
        }
    }
}
