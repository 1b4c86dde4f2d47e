//! What the solver asks of any way to decide a box.

use super::Part;
use crate::budget::{Budget, Stopped};
use crate::instance::Packing;

/// How a turn of a search ended.
#[derive(Debug)]
pub(crate) enum Step {
    /// A packing within the box. Another turn goes on to the next one, where that makes sense.
    Found(Packing),
    /// Nothing is left. This is a proof: a search that was cut short must never return it.
    Exhausted,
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

    /// What is left to do, if the search can go on from a description of that.
    fn part(&self) -> Option<Part> {
        None
    }

    /// Before the first turn: limits the search to a part that one like it has described.
    fn restrict(&mut self, _part: &Part) {}

    /// Cuts what is left into at most `count` parts, each with a guess at its ticks.
    fn divide(&self, _count: usize, _budget: &mut Budget) -> Result<Vec<(Part, f64)>, Stopped> {
        Ok(vec![(self.part().unwrap_or_else(Part::whole), 0.0)])
    }

    /// Guesses the ticks that the whole search takes, from a sample of about `width` paths.
    /// This only steers the sharing of time.
    fn estimate(&self, _width: usize, _budget: &mut Budget) -> Option<f64> {
        None
    }

    /// Once exhausted: how many items, from the front of the strategy's order, the refutation
    /// rests on. `None` stands for all of them.
    fn core(&self) -> Option<usize> {
        None
    }
}
