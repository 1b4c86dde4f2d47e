//! What the learning search asks of a constraint. Clauses and arcs are built in, since they run for
//! each bound that moves. Any other constraint is a file that implements this trait.

use super::trail::{Conflict, Trail};

/// A constraint that can explain itself. Each bound that it sets, and each conflict that it reports,
/// names literals that hold now and that imply it under this constraint alone.
pub(super) trait Propagator: Send {
    /// Moves bounds. It runs whenever clauses and arcs have nothing left to do, and must report a
    /// conflict at the latest when all its variables are fixed. Adds its ticks to `work`.
    fn propagate(&mut self, trail: &mut Trail, work: &mut u64) -> Result<(), Conflict>;

    /// A dearer test that moves no bound. It runs only when no propagator has anything left to move.
    fn check(&mut self, _trail: &Trail, _work: &mut u64) -> Result<(), Conflict> {
        Ok(())
    }
}
