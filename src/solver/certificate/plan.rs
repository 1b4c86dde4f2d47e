//! Finds how a checker can best refute a box.

use crate::base::budget::{Budget, Limits, Stopped};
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

/// A joined box has at most this percentage more slack than the first that it stands for. With more, it
/// takes longer to refute than all of those.
const JOINED_SLACK_PERCENT: i128 = 30;

pub(super) enum BoxPlan {
    /// The area or the reductions refute the box, or no better plan was found.
    None,
    /// For the widths and for the heights.
    Weights(DualFeasible, DualFeasible),
    Sweep(SweepPlan),
}

/// How the race for a plan ends.
enum Trial {
    Refuted(BoxPlan),
    Open(BoxPlan),
    Packed,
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

    /// Boxes that hold all the `sizes`, which have no packing and come by rising height, each with its plan.
    ///
    /// A search across boxes refutes a box at almost every height. If it `joins` them, one box takes the
    /// place of each run of neighbours, where a race refutes that too.
    pub fn plan_all(
        &mut self,
        mut sizes: &[Size],
        mut joins: bool,
    ) -> Result<Vec<(Size, BoxPlan)>, Error> {
        let mut boxes = Vec::new();
        while let Some(&first) = sizes.first() {
            let slack = first.area() - self.context.instance.area;
            let most_area = first.area() + slack * JOINED_SLACK_PERCENT / 100;
            let is_near = |size: &&Size| joins && first.join(**size).area() <= most_area;
            let mut count = 1 + sizes[1..].iter().take_while(is_near).count();
            boxes.push(loop {
                let size = sizes[..count].iter().copied().fold(first, Size::join);
                match (self.try_box(size, count > 1), count) {
                    (Trial::Refuted(plan), _) | (Trial::Open(plan), 1) => break (size, plan),
                    (Trial::Open(_), _) => (count, joins) = (1, false),
                    (Trial::Packed, 1) => {
                        let message = "a box that was proved to hold no packing has one";
                        return Err(Error::new(ErrorKind::Internal, message));
                    }
                    (Trial::Packed, _) => count /= 2,
                }
            });
            sizes = &sizes[count..];
        }
        Ok(boxes)
    }

    /// If it `needs_verdict`, the race goes on for as long as any may.
    fn try_box(&mut self, size: Size, needs_verdict: bool) -> Trial {
        let mut budget = Budget::new(self.limits, self.most_ticks);
        let prepared = match Preparation::new(self.context.clone(), size.into(), &mut budget) {
            Ok(Preparation::Open(prepared)) => prepared,
            Ok(Preparation::Settled(Verdict::Refuted(_))) => return Trial::Refuted(BoxPlan::None),
            Ok(Preparation::Settled(Verdict::Packed(_))) => return Trial::Packed,
            Err(Stopped) => return Trial::Open(BoxPlan::None),
        };
        match refuting_functions(self.context.instance.clone(), size, &mut budget) {
            Some((across, up)) => Trial::Refuted(BoxPlan::Weights(across, up)),
            None => self.best_sweep(Race::new(prepared), needs_verdict),
        }
    }

    /// The sweep that wins the race, or else the one that looks quickest.
    fn best_sweep(&mut self, mut race: Race, needs_verdict: bool) -> Trial {
        let enough = |race: &Race| {
            let best = race.best_to_share().filter(|_| !needs_verdict);
            let left = best.map_or(u64::MAX, |best| (TRIAL_SHARE * best.2) as u64);
            left.clamp(self.least_ticks, self.most_ticks)
        };
        let plan = |race: &Race, variant| {
            race.prepared().sweep_plan(variant).map_or(BoxPlan::None, BoxPlan::Sweep)
        };
        while race.spent() < enough(&race)
            && self.limits.poll().is_none()
            && let Some(turn) = race.take(&self.record, false)
        {
            let report = turn.run(self.limits);
            let variant = report.variant();
            match race.give(report, &mut self.record) {
                Some(Finish::Verdict(Verdict::Packed(_))) => return Trial::Packed,
                Some(_) => return Trial::Refuted(plan(&race, variant)),
                None => {}
            }
        }
        Trial::Open(race.best_to_share().map_or(BoxPlan::None, |best| plan(&race, best.0)))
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
            let mut planner = Planner::new(context.into(), &limits, 5_000_000_000);
            let plans = planner.plan_all(&[Size::new(w, h)], false).unwrap();
            assert!(matches!(&plans[0].1, BoxPlan::Sweep(plan) if !plan.is_along_y), "{w} x {h}");
        }
    }
}
