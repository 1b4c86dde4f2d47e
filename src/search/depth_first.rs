//! Depth-first search over any tree, without recursion. It pauses, splits and samples.

use super::part::PAST;
use super::{Coverage, Part, Search, Step, Tree, sample};
use crate::base::budget::{Budget, Stopped};
use crate::instance::{Instance, Packing, Spot};
use std::mem::take;
use std::sync::Arc;

#[derive(Clone)]
pub(crate) struct DepthFirst<T> {
    tree: T,
    coverage: Coverage,
    instance: Arc<Instance>,
    path: Vec<u64>,
    /// The first child of the current node that is still to be tried.
    next: u64,
    /// The rest of the way to the start of its part, last step first.
    approach: Vec<u64>,
    /// The end of its part, and how much of that the path has followed.
    end: Vec<u64>,
    on_end: usize,
}

impl<T: Tree> DepthFirst<T> {
    /// A search from the current node of `tree`, which is at most `depth` deep.
    pub fn new(tree: T, coverage: Coverage, instance: Arc<Instance>, depth: usize) -> Self {
        let (path, approach) = (Vec::with_capacity(depth), Vec::new());
        Self { tree, coverage, instance, path, next: 0, approach, end: vec![PAST], on_end: 0 }
    }

    pub fn tree_mut(&mut self) -> &mut T {
        &mut self.tree
    }

    /// Keeps the current child of the shallowest open node, and gives away its later siblings.
    pub fn split_off(&mut self) -> Option<Self> {
        // A search gives up as a whole, so a partial tree stays in one piece.
        if self.path.len() == self.on_end || self.coverage == Coverage::Partial {
            return None;
        }
        let mut siblings = self.clone();
        siblings.back_up_to(self.on_end);
        self.on_end += 1;
        self.end = [&self.path[..self.on_end], &[PAST]].concat();
        Some(siblings)
    }

    /// Moves to the next child that lies before the end.
    #[inline(always)]
    fn go_down(&mut self, work: &mut u64) -> bool {
        let Some(child) = self.tree.descend(self.next, work) else { return false };
        if self.path.len() == self.on_end && child >= self.end[self.on_end] {
            if child > self.end[self.on_end] || self.on_end + 1 == self.end.len() {
                self.tree.ascend(child);
                return false;
            }
            self.on_end += 1;
        }
        if child != self.next {
            self.approach.clear();
        }
        self.path.push(child);
        self.next = self.approach.pop().unwrap_or(0);
        true
    }

    #[inline(always)]
    fn back_up_to(&mut self, depth: usize) {
        self.approach.clear();
        while self.path.len() > depth {
            let Some(child) = self.path.pop() else { break };
            self.tree.ascend(child);
            self.next = child + 1;
        }
    }
}

impl<T: Tree> Search for DepthFirst<T> {
    fn run(&mut self, budget: &mut Budget) -> Step {
        let mut work = 0;
        loop {
            if self.next != PAST {
                if self.tree.is_complete() {
                    self.next = PAST;
                    let mut spots = vec![Spot::default(); self.instance.len()];
                    self.tree.write_spots(&mut spots);
                    return Step::Found(Packing::new(&self.instance, spots));
                }
                let is_replay = !self.approach.is_empty();
                if self.go_down(&mut work) {
                    let nodes = u64::from(!is_replay) + self.tree.take_hidden_nodes();
                    if budget.spend_nodes(nodes, take(&mut work)) {
                        continue;
                    }
                    return Step::Paused;
                }
            }
            if self.path.len() == self.on_end {
                self.next = PAST;
                let _ = budget.spend_nodes(self.tree.take_hidden_nodes(), work);
                return match self.coverage {
                    Coverage::Whole => Step::Exhausted,
                    Coverage::Partial => Step::GaveUp,
                };
            }
            self.back_up_to(self.path.len() - 1);
            if work > 100_000 && !budget.spend_nodes(self.tree.take_hidden_nodes(), take(&mut work))
            {
                return Step::Paused;
            }
        }
    }

    fn split(&mut self) -> Option<Box<dyn Search>> {
        Some(Box::new(self.split_off()?))
    }

    fn part(&self) -> Part {
        let start = self.path.iter().chain([&self.next]).chain(self.approach.iter().rev());
        Part { start: start.copied().collect(), end: self.end.clone() }
    }

    fn restrict(&mut self, part: &Part) {
        self.approach = part.start.iter().rev().copied().collect();
        self.next = self.approach.pop().unwrap_or(0);
        self.end = part.end.clone();
    }

    fn estimate(&self, width: usize, budget: &mut Budget) -> Option<f64> {
        let add = |total: &mut f64, _: &[u64], ticks| *total += ticks;
        sample::sample((&self.tree, &self.path), &Part::whole(), width, budget, add).ok()
    }

    fn divide(&self, count: usize, budget: &mut Budget) -> Result<Vec<(Part, f64)>, Stopped> {
        // The sample holds paths of every length, so a deep tree gets a narrow one.
        let depth = self.path.capacity().max(1);
        let width = (64 + 16 * count).min((1 << 29) / depth / depth).max(1);
        let keep = |nodes: &mut Vec<_>, path: &[u64], ticks| {
            nodes.push((path[..path.len().min(256)].to_vec(), ticks));
        };
        let part = self.part();
        let nodes = sample::sample((&self.tree, &self.path), &part, width, budget, keep)?;
        Ok(sample::cut(part, nodes, count))
    }

    fn has_stalled(&self) -> bool {
        self.tree.has_stalled()
    }
}
