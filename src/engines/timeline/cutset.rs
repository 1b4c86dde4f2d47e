//! The timeline search over a divisible resource, with its dominance rules, in either direction.
//!
//! In contiguous mode that is a relaxation. If it has no schedule the box is refuted, and most
//! of its schedules can be stacked. When they cannot, it gives up.

use super::dead_ends::{CUTSET, DeadEnds};
use super::stacking::Stacking;
use super::starts::Starts;
use crate::base::budget::{Budget, Limits};
use crate::base::memory::Memory;
use crate::instance::{FAR, Instance, Item, Packing, Precedence, Query};
use crate::presolve::{jobs::Jobs, settle};
use crate::rules::Rules;
use crate::search::{DepthFirst, Refuted, Search, Step, YTree};
use std::sync::Arc;

/// The ticks for stacking one schedule.
const STACKING_TICKS: u64 = 500_000;

/// How many schedules may fail to stack before the relaxation is given up.
const MOST_FAILURES: u32 = 2_000;

/// A search for one packing of the box, for up to a few hundred items. It is strongest
/// where the capacity is tight. `backward` starts from the right wall, where the box allows it.
pub(crate) fn cutset(
    instance: &Arc<Instance>,
    query: Query,
    rules: &Rules,
    backward: bool,
    memory: &Memory,
) -> Box<dyn Search> {
    let mirror = backward.then(|| mirrored(instance, query.size.w)).flatten().map(Arc::new);
    let Some(jobs) = Jobs::new(mirror.as_ref().unwrap_or(instance), query, rules) else {
        return Box::new(Refuted);
    };
    let jobs = Arc::new(jobs);
    let tree = DeadEnds::new(
        Starts::new(jobs.clone(), rules, true),
        rules.on(CUTSET),
        memory.empty_lease(),
    );
    Box::new(Cutset {
        instance: instance.clone(),
        stacking: Stacking::new(jobs.clone(), rules),
        is_mirrored: mirror.is_some(),
        starts: DepthFirst::new(tree, jobs.instance.clone(), 3 * instance.len()),
        jobs,
        failures: 0,
    })
}

/// The instance with time reversed. Penalties have no mirror image, and nor has a fixed x of an
/// item that may turn.
fn mirrored(instance: &Instance, width: i64) -> Option<Instance> {
    let mirror = |item: &Item| {
        let latest_end = item.deadline.min(width).min(item.max_x + item.size.w);
        let (min_x, deadline) = (width - latest_end, width - item.min_x);
        (item.max_x == FAR || !item.rotatable).then_some(Item {
            min_x,
            max_x: FAR,
            deadline,
            ..*item
        })
    };
    let items = instance
        .items
        .iter()
        .map(mirror)
        .collect::<Option<_>>()
        .filter(|_| width < FAR && instance.penalties.is_empty())?;
    let waits = |i| instance.precedence.before(i).iter().map(move |&p| (p as usize, i));
    let pairs: Vec<_> = (0..instance.len()).flat_map(waits).collect();
    let unlimited = Limits::default();
    let budget = &mut Budget::new(&unlimited, u64::MAX);
    let precedence = Precedence::from_pairs(instance.len(), pairs.into_iter(), budget).ok()?;
    let mirror = Instance::new(items, precedence, instance.lead, instance.cumulative);
    Some(mirror.with_jobs(instance.resources.clone(), Vec::new(), Vec::new()))
}

struct Cutset {
    instance: Arc<Instance>,
    stacking: Stacking,
    is_mirrored: bool,
    jobs: Arc<Jobs>,
    starts: DepthFirst<DeadEnds>,
    failures: u32,
}

impl Cutset {
    fn found(&self, mut packing: Packing) -> Step {
        if self.is_mirrored {
            for (spot, item) in packing.spots.iter_mut().zip(&self.instance.items) {
                spot.x = self.jobs.size.w - spot.x - item.placed_size(spot.turned).w;
            }
        }
        Step::Found(settle(&self.instance, packing.spots))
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
                Step::Found(packing) if self.instance.cumulative => return self.found(packing),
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
