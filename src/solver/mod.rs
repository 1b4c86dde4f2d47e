//! Runs a solve: options, threads, events and the result.

mod agenda;
mod answers;
mod listener;
mod options;
mod outcome;
mod reporter;
mod run;
mod task;
mod workers;

pub use listener::{Listener, Progress};
pub use options::{Enumerate, Options, Strategy};
pub use outcome::{Outcome, Stats, Status};

use crate::model::{Error, Problem};

/// Solves `problem`. An infeasible problem and an early stop are outcomes, not errors.
pub fn solve(problem: &Problem, options: &Options) -> Result<Outcome, Error> {
    solve_with(problem, options, &mut ())
}

/// As [`solve`], telling `listener` of answers and progress as they come.
pub fn solve_with(
    problem: &Problem,
    options: &Options,
    listener: &mut dyn Listener,
) -> Result<Outcome, Error> {
    run::run(problem, options, listener)
}
