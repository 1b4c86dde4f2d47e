//! Raises the bound by passes through a tree of plans.
//!
//! A pass looks for plans that cost at most its *limit*, and each one that it finds lowers that. So once
//! it ends, nothing costs that little. A plan with a set that has no verdict counts as found, which keeps
//! the bound true and the pass short. A later pass gives such sets more ticks.

use super::fits::Paused;
use super::tuning::{DIVISORS, GROWTH};
use super::walk::Mark;
use crate::base::budget::Budget;
use crate::engines::Context;
use crate::instance::{Cost, Layout};
use std::sync::Arc;

/// A plan of this cost, with its layouts if each of its sets is known to fit.
pub(super) struct Leaf {
    pub cost: Cost,
    pub layouts: Option<Vec<Arc<Layout>>>,
}

pub(super) trait PlanTree: Send {
    /// The next plan that costs at most `limit` and is not refuted, or `None` at the end. The limit
    /// never rises before the next [`Self::seek`].
    fn next(&mut self, limit: Cost, budget: &mut Budget) -> Result<Option<Leaf>, Paused>;

    /// Where it stands. That does not depend on any bound, so another tree can go on from there.
    fn marks(&self) -> Vec<Mark>;

    /// Goes to where these marks were taken. With none, that is the start. From then on, the engines
    /// get `set_ticks` for one set.
    fn seek(&mut self, marks: Vec<Mark>, set_ticks: u64);
}

/// Where a proof stands.
#[derive(Clone, Debug, Default)]
pub(crate) struct Pass {
    /// How many passes have begun.
    pub count: usize,
    /// `None` between two passes.
    pub limit: Option<Cost>,
    pub marks: Vec<Mark>,
}

pub(super) struct Proof {
    tree: Box<dyn PlanTree>,
    count: usize,
    limit: Option<Cost>,
    /// What the engines get for one set in the first passes.
    first_ticks: u64,
}

impl Proof {
    pub fn new(tree: Box<dyn PlanTree>, from: Pass, context: &Context) -> Self {
        let first_ticks = context.thresholds.first_set;
        let mut proof = Self { tree, count: from.count, limit: from.limit, first_ticks };
        proof.seek(from.marks);
        proof
    }

    fn seek(&mut self, marks: Vec<Mark>) {
        let rounds = self.count.saturating_sub(DIVISORS.len() + 1) as u32;
        self.tree.seek(marks, self.first_ticks.saturating_mul(GROWTH.saturating_pow(rounds)));
    }

    pub fn save(&self) -> Pass {
        Pass { count: self.count, limit: self.limit, marks: self.tree.marks() }
    }

    /// Raises `bound` until it passes `most`, or returns the layouts of a plan that costs at most that.
    pub fn run(
        &mut self,
        bound: &mut Cost,
        most: Cost,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Arc<Layout>>>, Paused> {
        while *bound <= most {
            let limit = self.limit.filter(|limit| limit >= bound).unwrap_or_else(|| {
                self.count += 1;
                self.seek(Vec::new());
                *bound + (most - *bound) / DIVISORS.get(self.count - 1).unwrap_or(&1)
            });
            let limit = *self.limit.insert(limit.min(most));
            match self.tree.next(limit, budget)? {
                None => *bound = limit + 1,
                Some(Leaf { cost, layouts }) => {
                    self.limit = Some(cost - 1);
                    if layouts.is_some() {
                        return Ok(layouts);
                    }
                }
            }
        }
        Ok(None)
    }
}
