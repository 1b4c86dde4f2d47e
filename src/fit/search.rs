//! What the solver asks of any way to decide a box.

use crate::budget::Budget;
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

    /// Guesses the ticks that the whole search takes, from a sample of about `width` paths.
    /// This only steers the sharing of time.
    fn estimate(&self, _width: usize, _seed: u64, _budget: &mut Budget) -> Option<f64> {
        None
    }

    /// Once exhausted: how many items, from the front of the strategy's order, the refutation
    /// rests on. `None` stands for all of them.
    fn core(&self) -> Option<usize> {
        None
    }
}
