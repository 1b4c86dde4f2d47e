//! The proof of a solve: the bounds from the measures, and then the passes through its tree.

use super::completion::Completion;
use super::fits::Paused;
use super::measure::{self, Measure};
use super::proof::{Pass, PlanTree, Proof};
use super::shared::{Known, Shared};
use super::subset::{Subsets, knapsack};
use crate::base::budget::Budget;
use crate::instance::Plan;
use std::sync::Arc;

pub(super) struct Prover {
    shared: Arc<Shared>,
    /// The first turn builds the proof, which goes on `from` this pass.
    proof: Option<Proof>,
    from: Pass,
    has_prices: bool,
}

impl Prover {
    pub fn new(shared: Arc<Shared>, from: Pass) -> Self {
        Self { shared, proof: None, from, has_prices: false }
    }

    pub fn save(&self) -> Pass {
        self.proof.as_ref().map_or_else(|| self.from.clone(), Proof::save)
    }

    /// Whether it has raised the bound by the measures.
    pub fn has_begun(&self) -> bool {
        self.proof.is_some()
    }

    /// Builds the tree, and raises the bound by what that needs to know.
    fn tree(&self, known: &mut Known, budget: &mut Budget) -> Result<Box<dyn PlanTree>, Paused> {
        let (shared, parts) = (&self.shared, &self.shared.parts);
        if shared.measures.get().is_none() {
            let measures = measure::heaviest(&shared.weighed, &shared.context.rules, budget)?;
            shared.measures.get_or_init(|| measures.into_iter().map(Arc::new).collect());
        }
        if parts.is_subset {
            let knapsack =
                knapsack(shared, parts.kinds.iter().map(|kind| kind.value).collect(), budget)?;
            known.bound = known.bound.max(-knapsack.most[0]);
            return Ok(Box::new(Subsets::new(shared.clone(), knapsack, 0)));
        }
        for measure in shared.measures() {
            known.bound = measure.least_cost(parts, known.bound, budget)?;
        }
        if known.bound > known.limit(parts) {
            return Err(Paused);
        }
        let prices = known
            .prices
            .clone()
            .map_or_else(|| Measure::area(&shared.weighed, budget).map(Arc::new), Ok)?;
        Ok(Box::new(Completion::new(shared.clone(), prices, budget)?))
    }

    /// Takes one turn.
    pub fn run(&mut self, known: &mut Known, budget: &mut Budget) -> Result<(), Paused> {
        if self.proof.is_none() || self.has_prices != known.prices.is_some() {
            let tree = self.tree(known, budget)?;
            self.proof = Some(Proof::new(tree, self.save(), &self.shared.context));
            self.has_prices = known.prices.is_some();
        }
        let (parts, Some(proof)) = (&self.shared.parts, &mut self.proof) else { return Ok(()) };
        let limit = known.limit(parts);
        let layouts = proof.run(&mut known.bound, limit, budget)?;
        layouts.into_iter().for_each(|layouts| known.offer(Plan::new(parts, layouts).into()));
        Ok(())
    }
}
