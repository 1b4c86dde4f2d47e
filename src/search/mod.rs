//! What the engines share: a search that runs in turns, trees, and the parts of a tree.

mod depth_first;
mod part;
pub(crate) mod restarts;
mod sample;
#[cfg(test)]
mod tests;
mod tree;
mod valley_search;
mod x_then_y;

pub(crate) use depth_first::DepthFirst;
pub(crate) use part::Part;
pub(crate) use sample::RETRY_BYTES;
pub(crate) use tree::{Coverage, Tree};
pub(crate) use valley_search::ValleySearch;
pub(crate) use x_then_y::{YTree, x_then_y};

use crate::base::budget::{Budget, Stopped};
use crate::instance::{Core, Packing};

/// How a turn of a search ended.
#[derive(Debug)]
pub(crate) enum Step {
    /// A packing within the box. Another turn goes on to the next one, where that makes sense.
    Found(Packing),
    /// It is proved that no packing is left. A search that was cut short must never return this.
    Exhausted,
    /// The search has nothing more to try, and has proved nothing.
    GaveUp,
    /// The budget ran out.
    Paused,
}

/// A search that runs in short turns, on any thread, and keeps its place between them.
pub(crate) trait Search: Send {
    /// Takes one turn. It makes progress however small the budget is.
    fn run(&mut self, budget: &mut Budget) -> Step;

    /// Gives away part of the work that is left. The box is refuted once all parts are exhausted.
    fn split(&mut self) -> Option<Box<dyn Search>> {
        None
    }

    /// What is left to do. A search that cannot go on from a description has all of it left.
    fn part(&self) -> Part {
        Part::whole()
    }

    /// Before the first turn: limits the search to a part that one like it has described.
    fn restrict(&mut self, _part: &Part) {}

    /// Cuts what is left into at most `count` parts, each with a guess at its ticks.
    fn divide(&self, _count: usize, _budget: &mut Budget) -> Result<Vec<(Part, f64)>, Stopped> {
        Ok(vec![(self.part(), 0.0)])
    }

    /// Guesses the ticks that the whole search takes, from a sample of at least `width` paths.
    /// This only steers the sharing of time.
    fn estimate(&self, _width: usize, _budget: &mut Budget) -> Option<f64> {
        None
    }

    /// Whether its engine would do better to start again in its plainest way. The search stays
    /// complete, and may go on all the same.
    fn has_stalled(&self) -> bool {
        false
    }

    /// Once exhausted: the items that the refutation rests on, if that is not all of them. A search
    /// that names a core must never have been split.
    fn core(&self) -> Option<Core> {
        None
    }
}

/// The search of a box that was refuted while it was set up.
pub(crate) struct Refuted;

impl Search for Refuted {
    fn run(&mut self, _: &mut Budget) -> Step {
        Step::Exhausted
    }
}
