//! The timeline search over a divisible resource, with its dominance rules.
//!
//! In contiguous mode that is a relaxation. If it has no schedule the box is refuted, and most
//! of its schedules can be stacked. When they cannot, it gives up.

use super::dead_ends::DeadEnds;
use super::stacking::Stacking;
use crate::base::budget::{Budget, Limits};
use crate::base::memory::Memory;
use crate::instance::{Instance, Packing, Query};
use crate::presolve::{jobs::Jobs, settle};
use crate::rules::Rules;
use crate::search::{Coverage, DepthFirst, Refuted, Search, Step, YTree};
use std::sync::Arc;

/// The ticks for stacking one schedule.
const STACKING_TICKS: u64 = 500_000;

/// How many schedules may fail to stack before the relaxation is given up.
const MOST_FAILURES: u32 = 2_000;

/// A search for one packing of the box, for up to a few hundred items. It is strongest
/// where the capacity is tight.
pub(crate) fn cutset(
    instance: &Arc<Instance>,
    query: Query,
    rules: &Rules,
    memory: &Memory,
) -> Box<dyn Search> {
    let Some(jobs) = Jobs::new(instance, query, rules).map(Arc::new) else {
        return Box::new(Refuted);
    };
    let tree = DeadEnds::new(jobs.clone(), rules, memory.empty_lease());
    Box::new(Cutset {
        stacking: Stacking::new(jobs.clone(), rules),
        starts: DepthFirst::new(tree, Coverage::Whole, jobs.instance.clone(), 3 * instance.len()),
        jobs,
        failures: 0,
    })
}

struct Cutset {
    stacking: Stacking,
    jobs: Arc<Jobs>,
    starts: DepthFirst<DeadEnds>,
    failures: u32,
}

impl Cutset {
    fn found(&self, packing: Packing) -> Step {
        Step::Found(settle(&self.jobs.instance, packing.spots))
    }

    /// Tries briefly to find y for a schedule. Also returns the ticks that it took.
    fn stack(&self, schedule: &Packing) -> (Step, u64) {
        let mut work = 0;
        let mut tree = self.stacking.clone();
        tree.start(&schedule.spots, &mut work);
        let (instance, count) = (self.jobs.instance.clone(), self.jobs.len());
        let unlimited = Limits::default();
        let budget = &mut Budget::new(&unlimited, STACKING_TICKS + work * count as u64);
        let step = DepthFirst::new(tree, Coverage::Whole, instance, count).run(budget);
        (step, work + budget.spent())
    }
}

impl Search for Cutset {
    fn run(&mut self, budget: &mut Budget) -> Step {
        loop {
            match self.starts.run(budget) {
                Step::Found(packing) if self.jobs.instance.cumulative => {
                    return self.found(packing);
                }
                Step::Found(schedule) if self.failures < MOST_FAILURES => {
                    let (step, ticks) = self.stack(&schedule);
                    let go_on = budget.spend(ticks);
                    if let Step::Found(packing) = step {
                        return self.found(packing);
                    }
                    self.failures += 1;
                    if !go_on {
                        return Step::Paused;
                    }
                }
                Step::Paused => return Step::Paused,
                Step::Exhausted if self.failures == 0 => return Step::Exhausted,
                _ => return Step::GaveUp,
            }
        }
    }
}
