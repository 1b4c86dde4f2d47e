//! What the searches for a plan have in common.

use super::fits::Fits;
use super::measure::Measure;
use crate::engines::Context;
use crate::heuristic::Sheets;
use crate::instance::{Cost, Parts, Plan};
use std::sync::{Arc, OnceLock};

pub(super) struct Shared {
    pub parts: Arc<Parts>,
    pub sheets: Arc<Sheets>,
    pub context: Arc<Context>,
    pub fits: Fits,
    /// The first turn of the proof works these out.
    pub measures: OnceLock<Vec<Arc<Measure>>>,
}

impl Shared {
    pub fn measures(&self) -> &[Arc<Measure>] {
        self.measures.get().map_or(&[], Vec::as_slice)
    }
}

/// What is established. Each turn works on a copy, and hands it back.
#[derive(Clone)]
pub(crate) struct Known {
    pub best: Option<Arc<Plan>>,
    /// No plan costs less.
    pub bound: Cost,
    /// The greatest cost that counts. The best plan may cost more.
    pub cutoff: Option<Cost>,
    /// The prices that the linear program has ended with.
    pub(super) prices: Option<Arc<Measure>>,
}

impl Known {
    pub fn offer(&mut self, plan: Arc<Plan>) {
        if plan.beats(self.best.as_deref()) {
            self.best = Some(plan);
        }
    }

    /// The best plan, unless it misses the cutoff.
    pub fn counted(&self) -> Option<&Plan> {
        self.best.as_deref().filter(|best| self.cutoff.is_none_or(|cutoff| best.cost <= cutoff))
    }

    /// The greatest cost that would be an improvement, and count.
    pub(super) fn limit(&self, parts: &Parts) -> Cost {
        let better = self.best.as_ref().map_or_else(|| parts.most_cost(), |best| best.cost - 1);
        self.cutoff.map_or(better, |cutoff| cutoff.min(better))
    }
}
