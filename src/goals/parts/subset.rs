//! The tree of the subsets for one sheet. A subset costs the opposite of its value.

use super::fits::{Fit, Paused, Set};
use super::knapsack::Knapsack;
use super::proof::{Leaf, PlanTree};
use super::shared::Shared;
use super::walk::{Guide, Mark, Walk};
use crate::base::budget::{Budget, Stopped};
use crate::instance::Cost;
use std::sync::Arc;

pub(super) struct Subsets {
    shared: Arc<Shared>,
    knapsack: Arc<Knapsack>,
    sheet: usize,
    walk: Option<Walk>,
    left: Vec<usize>,
}

/// How many of each kind are worth choosing. None are if they have no value and nothing needs them.
fn useful(shared: &Shared, values: &[Cost]) -> Vec<usize> {
    let kinds = &shared.parts.kinds;
    let mut is_useful: Vec<_> = values.iter().map(|&value| value > 0).collect();
    for (index, kind) in kinds.iter().enumerate().rev() {
        kind.needs.iter().for_each(|&needed| is_useful[needed] |= is_useful[index]);
    }
    kinds
        .iter()
        .zip(is_useful)
        .map(|(kind, is_useful)| if is_useful { kind.count } else { 0 })
        .collect()
}

/// The bounds for subsets whose kinds have these values.
pub(super) fn knapsack(
    shared: &Shared,
    values: Vec<Cost>,
    budget: &mut Budget,
) -> Result<Arc<Knapsack>, Stopped> {
    let (measures, counts) = (Vec::from_iter(shared.measures()), useful(shared, &values));
    Knapsack::new(&measures, values, &counts, &shared.rules, budget).map(Arc::new)
}

impl Subsets {
    pub fn new(shared: Arc<Shared>, knapsack: Arc<Knapsack>, sheet: usize) -> Self {
        Self { shared, knapsack, sheet, walk: None, left: Vec::new() }
    }
}

impl PlanTree for Subsets {
    fn next(
        &mut self,
        limit: Cost,
        set_ticks: u64,
        budget: &mut Budget,
    ) -> Result<Option<Leaf>, Paused> {
        let measures = Vec::from_iter(self.shared.measures());
        let guide = &Guide::new(&self.shared, &measures, &self.knapsack);
        let Some(walk) = &mut self.walk else { return Ok(None) };
        loop {
            if !walk.mark.is_visited && -walk.value <= limit {
                let layouts = match walk.check(guide, set_ticks, &mut self.left, budget)? {
                    Fit::Packed(layout) => Some(vec![layout]),
                    Fit::Open(_) => None,
                    Fit::Refuted => continue,
                };
                walk.mark.is_visited = true;
                return Ok(Some(Leaf { cost: -walk.value, layouts }));
            }
            if !walk.advance(guide, -limit - 1, &mut self.left, budget)? {
                return Ok(None);
            }
        }
    }

    fn marks(&self) -> Vec<Mark> {
        self.walk.iter().map(|walk| walk.mark.clone()).collect()
    }

    fn seek(&mut self, mut marks: Vec<Mark>) {
        let measures = Vec::from_iter(self.shared.measures());
        let start = || Mark {
            set: Set { sheet: self.sheet, counts: Vec::new() },
            next: 0,
            is_visited: true,
        };
        self.left = useful(&self.shared, &self.knapsack.values);
        let guide = Guide::new(&self.shared, &measures, &self.knapsack);
        self.walk = Some(Walk::new(&guide, marks.pop().unwrap_or_else(start), 0, &mut self.left));
    }
}
