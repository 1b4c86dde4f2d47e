//! Runs a solve: options, threads, events and the result.

mod listener;
mod options;
mod outcome;

pub use listener::{Listener, Progress};
pub use options::{Enumerate, Options, Strategy};
pub use outcome::{Outcome, Stats, Status};

use crate::model::{Error, ErrorKind, Problem};

/// Solves `problem`. An infeasible problem and an early stop are outcomes, not errors.
pub fn solve(problem: &Problem, options: &Options) -> Result<Outcome, Error> {
    solve_with(problem, options, &mut ())
}

/// As [`solve`], telling `listener` of answers and progress as they come.
pub fn solve_with(
    _problem: &Problem,
    _options: &Options,
    _listener: &mut dyn Listener,
) -> Result<Outcome, Error> {
    Err(Error::new(ErrorKind::Internal, "no search is wired in"))
}
