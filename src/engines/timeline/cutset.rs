//! The timeline search over a divisible resource, with its dominance rules.
//!
//! In contiguous mode that is a relaxation. If it has no schedule the box is refuted, and most
//! of its schedules can be stacked. When they cannot, it gives up.

use super::dead_ends::{CUTSET, DeadEnds};
use super::stacking::Stacking;
use super::starts::Starts;
use crate::base::budget::{Budget, Limits};
use crate::base::memory::Memory;
use crate::instance::{Instance, Packing, Query};
use crate::presolve::{jobs::Jobs, settle};
use crate::rules::Rules;
use crate::search::{DepthFirst, Refuted, Search, Step, YTree};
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
    let Some(jobs) = Jobs::new(instance, query, rules) else {
        return Box::new(Refuted);
    };
    let jobs = Arc::new(jobs);
    let tree = DeadEnds::new(
        Starts::new(jobs.clone(), rules, true),
        rules.on(CUTSET),
        memory.empty_lease(),
    );
    Box::new(Cutset {
        stacking: Stacking::new(jobs.clone(), rules),
        starts: DepthFirst::new(tree, jobs.instance.clone(), 3 * instance.len()),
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
    fn stack(&self, schedule: &Packing) -> (Option<Packing>, u64) {
        let mut work = 0;
        let mut tree = self.stacking.clone();
        tree.start(&schedule.spots, &mut work);
        let unlimited = Limits::default();
        let budget = &mut Budget::new(&unlimited, STACKING_TICKS + work * self.jobs.len() as u64);
        let packing =
            match DepthFirst::new(tree, self.jobs.instance.clone(), self.jobs.len()).run(budget) {
                Step::Found(packing) => Some(packing),
                _ => None,
            };
        (packing, work + budget.spent())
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
                    let (packing, ticks) = self.stack(&schedule);
                    let go_on = budget.spend(ticks);
                    self.failures += u32::from(packing.is_none());
                    match packing {
                        Some(packing) => return self.found(packing),
                        None if !go_on => return Step::Paused,
                        None => {}
                    }
                }
                Step::Paused => return Step::Paused,
                Step::Exhausted if self.failures == 0 => return Step::Exhausted,
                _ => return Step::GaveUp,
            }
        }
    }
}
