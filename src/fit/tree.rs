//! Depth-first search over any tree, without recursion. It pauses, splits and samples.
//!
//! A position is the list of child numbers from the root. A unit of work is a position and the
//! depth below which the search may not backtrack.

use super::{Search, Step};
use crate::budget::Budget;
use crate::instance::Packing;
use std::mem::take;

/// A search tree with a current node. The numbering of children depends on the path alone.
pub(crate) trait Tree: Clone + Send + 'static {
    /// Moves to the first child numbered `from` or higher that survives pruning, and returns its
    /// number. With none, it stays where it is. Adds the ticks that it took to `work`.
    fn descend(&mut self, from: u64, work: &mut u64) -> Option<u64>;

    /// Moves back to the parent, from its child numbered `child`.
    fn ascend(&mut self, child: u64);

    /// Whether the current node places every item. `descend` is not called on such a node.
    fn is_complete(&self) -> bool;

    /// The packing at a complete node.
    fn packing(&self) -> Packing;

    /// Makes this copy fit for sampling. Returns what a real search spends for each of its ticks.
    fn start_sample(&mut self) -> f64 {
        1.0
    }

    /// The nodes that `descend` has looked at on its own since the last call.
    fn take_hidden_nodes(&mut self) -> u64 {
        0
    }

    /// See [`Search::core`].
    fn core(&self) -> Option<usize> {
        None
    }
}

#[derive(Clone)]
pub(crate) struct DepthFirst<T> {
    tree: T,
    path: Vec<u64>,
    /// The first child of the current node that is still to be tried.
    next: u64,
    /// This unit holds the subtree at `path[..fixed]`, from the current position on.
    fixed: usize,
}

/// As `next`: the current node is done with.
const DONE: u64 = u64::MAX;

impl<T: Tree> DepthFirst<T> {
    /// A search from the current node of `tree`, which is at most `depth` deep.
    pub fn new(tree: T, depth: usize) -> Self {
        Self { tree, path: Vec::with_capacity(depth), next: 0, fixed: 0 }
    }

    /// Moves to `target`, keeping the part of the path that they share.
    fn go_to(&mut self, target: &[u64], work: &mut u64) -> bool {
        let shared = self.path.iter().zip(target).take_while(|(a, b)| a == b).count();
        self.back_up_to(shared);
        target[shared..].iter().all(|&child| {
            let found = self.tree.descend(child, work);
            self.path.extend(found);
            found == Some(child)
        })
    }

    fn back_up_to(&mut self, depth: usize) {
        while self.path.len() > depth {
            let Some(child) = self.path.pop() else { break };
            self.tree.ascend(child);
            self.next = child + 1;
        }
    }

    /// Lists the children of the current node, and returns the ticks that it took.
    fn expand(&mut self, mut visit: impl FnMut(u64)) -> u64 {
        let (mut work, mut from) = (0, 0);
        while !self.tree.is_complete()
            && let Some(child) = self.tree.descend(from, &mut work)
        {
            self.tree.ascend(child);
            visit(child);
            from = child + 1;
        }
        work
    }
}

impl<T: Tree> Search for DepthFirst<T> {
    fn run(&mut self, budget: &mut Budget) -> Step {
        let mut work = 0;
        loop {
            if self.next != DONE {
                if self.tree.is_complete() {
                    self.next = DONE;
                    return Step::Found(self.tree.packing());
                }
                if let Some(child) = self.tree.descend(self.next, &mut work) {
                    self.path.push(child);
                    self.next = 0;
                    if budget.spend_nodes(1 + self.tree.take_hidden_nodes(), take(&mut work)) {
                        continue;
                    }
                    return Step::Paused;
                }
            }
            if self.path.len() == self.fixed {
                self.next = DONE;
                let _ = budget.spend_nodes(self.tree.take_hidden_nodes(), work);
                return Step::Exhausted;
            }
            self.back_up_to(self.path.len() - 1);
            if work > 100_000 && !budget.spend_nodes(self.tree.take_hidden_nodes(), take(&mut work))
            {
                return Step::Paused;
            }
        }
    }

    /// Keeps the current child of the shallowest open node, and gives away its later siblings.
    fn split(&mut self) -> Option<Box<dyn Search>> {
        if self.path.len() == self.fixed {
            return None;
        }
        let mut siblings = self.clone();
        siblings.back_up_to(self.fixed);
        self.fixed += 1;
        Some(Box::new(siblings))
    }

    /// Walks down level by level with an even sample of each level's nodes (stochastic
    /// enumeration), which varies far less than Knuth's single paths.
    fn estimate(&self, width: usize, seed: u64, budget: &mut Budget) -> Option<f64> {
        let mut walker = self.clone();
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut level = vec![Vec::new()];
        let (mut weight, mut total) = (walker.tree.start_sample(), 0.0);
        while !level.is_empty() {
            let mut children = Vec::new();
            for (parent, path) in level.iter().enumerate() {
                let mut replay = 0;
                if walker.go_to(path, &mut replay) {
                    let work = walker.expand(|child| children.push((parent, child)));
                    total += weight * work as f64;
                    budget.charge(replay + work + 50).ok()?;
                }
            }
            let kept = children.len().min(width);
            let stride = children.len() as f64 / kept.max(1) as f64;
            weight *= stride;
            let pick = |k: usize| {
                let index = if kept == children.len() {
                    k
                } else {
                    ((k as f64 + rng.f64()) * stride) as usize
                };
                let (parent, child) = children[index.min(children.len() - 1)];
                [level[parent].as_slice(), &[child]].concat()
            };
            level = (0..kept).map(pick).collect();
        }
        Some(total)
    }

    fn core(&self) -> Option<usize> {
        self.tree.core()
    }
}
