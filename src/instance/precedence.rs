//! The `after` relation as an acyclic graph.

use super::Halt;
use crate::base::budget::{Budget, Stopped};
use crate::model::{Error, ErrorKind, Problem};
use std::collections::HashMap;

/// Direct predecessors and successors. Each list is sorted and free of repeats.
#[derive(Clone, Debug, Default)]
pub(crate) struct Precedence {
    before: Vec<Vec<u32>>,
    after: Vec<Vec<u32>>,
    order: Vec<u32>,
}

impl Precedence {
    pub fn new(problem: &Problem, budget: &mut Budget) -> Result<Self, Halt> {
        let count = problem.rects().len();
        let graph = Self::from_pairs(count, problem.precedences(), budget)?;
        if graph.is_empty() || graph.order.len() == count {
            return Ok(graph);
        }
        let cycle = graph.find_cycle();
        let mut names: Vec<_> = cycle.iter().take(12).map(|&i| problem.label(i)).collect();
        if cycle.len() > names.len() {
            names.push(format!("{} more", cycle.len() - names.len()));
        }
        names.push(problem.label(cycle[0]));
        let message = format!("the precedences form a cycle: {}", names.join(" after "));
        Err(Error::new(ErrorKind::Cycle, message).into())
    }

    /// Builds the graph from `(later, earlier)` pairs. A cycle leaves the order short.
    pub fn from_pairs(
        count: usize,
        pairs: impl ExactSizeIterator<Item = (usize, usize)>,
        budget: &mut Budget,
    ) -> Result<Self, Stopped> {
        if pairs.len() == 0 {
            return Ok(Self::default());
        }
        let (mut before, mut after) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        for (later, earlier) in pairs {
            budget.charge(50)?;
            before[later].push(earlier as u32);
        }
        for (later, list) in before.iter_mut().enumerate() {
            budget.charge(10 + 80 * list.len() as u64)?;
            list.sort_unstable();
            list.dedup();
            list.iter().for_each(|&earlier| after[earlier as usize].push(later as u32));
        }
        let mut waiting: Vec<_> = before.iter().map(Vec::len).collect();
        let mut order: Vec<_> = (0..count as u32).filter(|&i| waiting[i as usize] == 0).collect();
        let mut done = 0;
        while let Some(&next) = order.get(done) {
            done += 1;
            for &later in &after[next as usize] {
                budget.charge(20)?;
                waiting[later as usize] -= 1;
                if waiting[later as usize] == 0 {
                    order.push(later);
                }
            }
        }
        Ok(Self { before, after, order })
    }

    /// Every item missing from the order has a missing predecessor, so a walk back must loop.
    fn find_cycle(&self) -> Vec<usize> {
        let mut ordered = vec![false; self.before.len()];
        self.order.iter().for_each(|&i| ordered[i as usize] = true);
        let mut seen_at = vec![None; ordered.len()];
        let mut walk = Vec::new();
        let mut next = ordered.iter().position(|&done| !done);
        while let Some(item) = next {
            if let Some(start) = seen_at[item] {
                return walk.split_off(start);
            }
            seen_at[item] = Some(walk.len());
            walk.push(item);
            next = self.before[item].iter().map(|&i| i as usize).find(|&i| !ordered[i]);
        }
        walk
    }

    /// The same graph, with more items that are not in any precedence.
    pub fn extended(&self, count: usize) -> Self {
        let mut graph = self.clone();
        if !self.is_empty() {
            graph.order.extend(self.order.len() as u32..count as u32);
        }
        graph
    }

    /// The graph among the `chosen` items, which are numbered in that order.
    pub fn among(&self, chosen: &[usize], budget: &mut Budget) -> Result<Self, Stopped> {
        if self.is_empty() {
            return Ok(Self::default());
        }
        let places: HashMap<_, _> = chosen.iter().map(|&i| i as u32).zip(0..).collect();
        let mut pairs = Vec::new();
        for (later, &i) in chosen.iter().enumerate() {
            budget.charge(50 + 30 * self.before(i).len() as u64)?;
            pairs.extend(self.before(i).iter().filter_map(|i| Some((later, *places.get(i)?))));
        }
        Self::from_pairs(chosen.len(), pairs.into_iter(), budget)
    }

    /// The indices of `count` items, each after its predecessors.
    pub fn sorted(&self, count: usize) -> Vec<usize> {
        if self.is_empty() {
            (0..count).collect()
        } else {
            self.order.iter().map(|&i| i as usize).collect()
        }
    }

    pub fn is_empty(&self) -> bool {
        self.before.is_empty()
    }

    /// The items that `item` waits for.
    pub fn before(&self, item: usize) -> &[u32] {
        self.before.get(item).map_or(&[], Vec::as_slice)
    }

    /// The items that wait for `item`.
    pub fn after(&self, item: usize) -> &[u32] {
        self.after.get(item).map_or(&[], Vec::as_slice)
    }

    /// All items, each after its predecessors. Empty when there is no precedence.
    pub fn order(&self) -> &[u32] {
        &self.order
    }
}
