//! The plain search: every start from left to right, and then every y from the bottom up.

mod cutset;
pub(super) mod dead_ends;
pub(super) mod pruning;
pub(super) mod stacking;
mod starts;

use super::jobs::{Jobs, Refuted};
use crate::fit::{DepthFirst, Search, Tree};
use crate::instance::{Instance, Packing, Size};
use crate::rules::Rules;
pub(crate) use cutset::cutset;
use stacking::{Stacking, StackingRules};
use starts::Starts;
use std::sync::Arc;

/// A complete search of the box in linear memory. Under [`Rules::for_all_packings`] it finds
/// each distinct packing exactly once.
pub(crate) fn sweep(instance: &Arc<Instance>, size: Size, rules: &Rules) -> Box<dyn Search> {
    let Some(jobs) = Jobs::new(instance, size, rules) else { return Box::new(Refuted) };
    let starts = Starts::new(Arc::new(jobs), rules, instance.cumulative);
    if instance.cumulative {
        return Box::new(DepthFirst::new(starts, 3 * instance.len()));
    }
    let tree = StartsThenStacking { starts, stacking: None, rules: StackingRules::new(rules) };
    Box::new(DepthFirst::new(tree, 4 * instance.len() + 1))
}

/// A complete node of `starts` has one child, the root of a stacking.
#[derive(Clone)]
struct StartsThenStacking {
    starts: Starts,
    stacking: Option<Stacking>,
    rules: StackingRules,
}

impl Tree for StartsThenStacking {
    fn descend(&mut self, from: u64, work: &mut u64) -> Option<u64> {
        if let Some(stacking) = &mut self.stacking {
            stacking.descend(from, work)
        } else if self.starts.is_complete() {
            let root =
                || Stacking::new(&self.starts.jobs, &self.starts.packing(), self.rules, work);
            self.stacking = (from == 0).then(root);
            self.stacking.as_ref().map(|_| 0)
        } else {
            self.starts.descend(from, work)
        }
    }

    fn ascend(&mut self, child: u64) {
        match &mut self.stacking {
            Some(stacking) if stacking.is_at_root() => self.stacking = None,
            Some(stacking) => stacking.ascend(child),
            None => self.starts.ascend(child),
        }
    }

    fn is_complete(&self) -> bool {
        self.stacking.as_ref().is_some_and(Stacking::is_complete)
    }

    fn packing(&self) -> Packing {
        self.stacking.as_ref().map_or_else(|| self.starts.packing(), Stacking::packing)
    }
}
