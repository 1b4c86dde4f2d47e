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
    guide: Guide,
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
    let counts = useful(shared, &values);
    Knapsack::new(shared.measures(), values, &counts, &shared.context.rules, budget).map(Arc::new)
}

impl Subsets {
    pub fn new(shared: Arc<Shared>, knapsack: Arc<Knapsack>, sheet: usize) -> Self {
        let guide = Guide::new(shared.clone(), shared.measures().into(), knapsack);
        Self { guide, sheet, walk: None, left: Vec::new() }
    }
}

impl PlanTree for Subsets {
    fn next(&mut self, limit: Cost, budget: &mut Budget) -> Result<Option<Leaf>, Paused> {
        let guide = &self.guide;
        let Some(walk) = &mut self.walk else { return Ok(None) };
        loop {
            if !walk.mark.is_visited && -walk.value <= limit {
                let layouts = match walk.check(guide, &mut self.left, budget)? {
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

    fn seek(&mut self, mut marks: Vec<Mark>, set_ticks: u64) {
        self.guide.set_ticks = set_ticks;
        let set = Set { sheet: self.sheet, counts: Vec::new() };
        let mark = marks.pop().unwrap_or(Mark { set, next: 0, is_visited: true });
        self.left = useful(&self.guide.shared, &self.guide.knapsack.values);
        self.walk = Some(Walk::new(&self.guide, mark, 0, &mut self.left));
    }
}
