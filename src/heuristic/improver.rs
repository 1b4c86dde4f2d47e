//! Looks for ever better packings, a turn at a time.

use super::portfolio::Portfolio;
use super::rounded::RoundedSearch;
use super::tuning::HOLD;
use super::{Bounds, Target, heuristics};
use crate::base::budget::Budget;
use crate::instance::{Instance, Objective, Packing};
use crate::rules::Rules;
use fastrand::Rng;
use std::sync::Arc;

pub(crate) struct Improver {
    pub(super) instance: Arc<Instance>,
    pub(super) objective: Objective,
    rules: Rules,
    rng: Rng,
    /// Set up by the first turn.
    search: Option<(Bounds, Portfolio)>,
}

impl Improver {
    pub fn new(instance: Arc<Instance>, objective: Objective, rules: Rules, seed: u64) -> Self {
        let rng = Rng::with_seed(seed);
        Self { instance, objective, rules, rng, search: None }
    }

    /// Takes one turn. It ends early with a packing within `objective.max` that costs less than `best`.
    pub fn run(&mut self, best: Option<&Packing>, budget: &mut Budget) -> Option<Packing> {
        budget.count_work_as_nodes();
        if self.search.is_none() {
            let bounds =
                Bounds::new(&self.instance, &self.objective, !self.instance.is_plain(), budget)?;
            let (instance, question) = (&self.instance, self.objective.question);
            let listed = heuristics(instance.is_plain());
            let mut portfolio = Portfolio::new(listed, instance, question, &self.rules);
            RoundedSearch::join(&mut portfolio, instance, &self.rules);
            self.search = Some((bounds, portfolio));
        }
        let (bounds, portfolio) = self.search.as_mut()?;
        let (mut own, mut until) = (None, 0);
        loop {
            let best = own.as_ref().or(best);
            let target =
                Target::new(&self.instance, &self.objective, bounds, best, budget.limits());
            let Ok(better) = portfolio.run_slice(&target, &mut self.rng, budget) else {
                return own;
            };
            if own.is_none() && better.is_some() {
                until = budget.spent() + HOLD * self.instance.len() as u64;
            }
            own = better.or(own);
            let goes_on = if own.is_some() { budget.spent() <= until } else { budget.spend(20) };
            if !goes_on {
                return own;
            }
        }
    }
}
