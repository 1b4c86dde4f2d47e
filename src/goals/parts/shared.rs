//! What the searches for a plan have in common.

use super::PLAIN_PARTS;
use super::fits::Fits;
use super::measure::Measure;
use super::order::Order;
use super::tuning::{BULK_COPIES, MANY_COPIES};
use crate::engines::Context;
use crate::heuristic::Sheets;
use crate::instance::{Cost, Layout, Parts, Plan};
use crate::rules::Rule;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// The dives only find plans. They take parts out of layouts, so no constraint may tie them together.
pub(super) const DIVING: Rule = Rule::new("sheets-diving", &[PLAIN_PARTS]);

pub(super) struct Shared {
    pub parts: Arc<Parts>,
    /// The parts that the measures weigh: the same, or with the padding of their alignments.
    pub weighed: Arc<Parts>,
    pub sheets: Arc<Sheets>,
    pub context: Arc<Context>,
    pub fits: Fits,
    /// The first turn of the proof works these out.
    pub measures: OnceLock<Vec<Arc<Measure>>>,
    /// The best layouts of the linear program so far, from which each dive starts.
    pub columns: Mutex<Arc<[Arc<Layout>]>>,
}

impl Shared {
    pub fn measures(&self) -> &[Arc<Measure>] {
        self.measures.get().map_or(&[], Vec::as_slice)
    }

    pub fn columns(&self) -> Arc<[Arc<Layout>]> {
        self.columns.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub fn set_columns(&self, layouts: Vec<Arc<Layout>>) {
        *self.columns.lock().unwrap_or_else(PoisonError::into_inner) = layouts.into();
    }

    pub fn order(&self) -> Order {
        Order { counts: self.parts.counts(), stock: self.parts.stock_counts() }
    }

    pub fn has_many_copies(&self) -> bool {
        self.parts.count >= MANY_COPIES * self.parts.kinds.len()
    }

    /// Whether a sheet can seldom run out of a kind, so that the linear program is close to the truth.
    pub fn is_bulk(&self) -> bool {
        self.parts.count >= BULK_COPIES * self.parts.kinds.len()
    }

    pub fn has_dives(&self) -> bool {
        self.context.rules.on(DIVING)
            && (self.has_many_copies() || self.parts.instance.saw.is_some())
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
