//! What a caller hears during a solve.

use super::Stats;
use crate::checkpoint::Checkpoint;
use crate::model::{Number, Solution};
use std::ops::ControlFlow;

/// Receives answers and progress. The methods run on the thread that called the solve, with no
/// lock held. `Break` stops the solve.
pub trait Listener {
    /// Receives each proved answer once, as it is found.
    fn on_solution(&mut self, _solution: &Solution) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    /// Is called for each better packing, and otherwise about ten times a second.
    fn on_progress(&mut self, _progress: &Progress<'_>) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    /// Is called at the [interval](crate::Options::with_checkpoint_interval) that the options set.
    /// The last checkpoint is in the outcome.
    fn on_checkpoint(&mut self, _checkpoint: &Checkpoint) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
}

/// The listener that ignores everything.
impl Listener for () {}

/// The state of a running solve.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress<'a> {
    /// The best packing so far.
    pub best: Option<&'a Solution>,
    /// Whether `best` is new since the last report.
    pub improved: bool,
    /// The objective of `best`. `None` when there is nothing to minimise.
    pub objective: Option<Number>,
    /// A proved bound on the objective. `None` when there is nothing to minimise.
    pub lower_bound: Option<Number>,
    /// A proved bound on the value of a subset. `None` for any other question.
    pub upper_bound: Option<Number>,
    /// The work so far.
    pub stats: Stats,
}

impl Progress<'_> {
    /// The distance from the objective to its bound, over the greater of the two. It is for display.
    pub fn gap(&self) -> Option<f64> {
        let (objective, bound) = self.objective.zip(self.lower_bound.or(self.upper_bound))?;
        let (low, high) = (objective.min(bound), objective.max(bound));
        Some(if low == high { 0.0 } else { 1.0 - low.to_f64() / high.to_f64() })
    }
}
