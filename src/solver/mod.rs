//! Runs a solve: options, threads, events and the result.

mod action;
mod agenda;
mod answers;
mod certificate;
mod explain;
mod footprint;
mod ledger;
mod listener;
mod listing;
mod opening;
mod options;
mod outcome;
mod parts;
mod policy;
mod reporter;
mod run;
mod setup;
mod split;
mod units;
mod workers;

pub use listener::{Listener, Progress};
pub use options::{Enumerate, Options, Strategy};
pub use outcome::{Conflict, Outcome, Stats, Status};

use crate::checkpoint::Checkpoint;
use crate::model::{Error, Problem};
use setup::Aim;
#[cfg(test)]
pub(crate) use setup::all_rules;
use std::time::Duration;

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
    certificate::check_request(problem, options)?;
    let (outcome, _) = run::run(problem, options, listener, Aim::Solve)?;
    let outcome = certificate::certify(problem, options, outcome)?;
    explain::explain(problem, options, listener, outcome)
}

/// Cuts what is left of a search into at most `count` work units of about `unit_time` each, or
/// less if there is not that much to do. It goes on from the checkpoint in `options`, if there is
/// one, and decides easy boxes itself.
///
/// The outcome's checkpoint knows which units are out. [Merge](Checkpoint::merge) their results
/// into it and split again, until the stop reason is no longer
/// [`Unfinished`](crate::StopReason::Unfinished). With a `count` of 0 it only reports. The
/// statistics count all the units that were merged.
///
/// ```
/// use snugpack::{Options, Problem, Rect, Status, StopReason};
/// use std::time::Duration;
///
/// let mut problem = Problem::new();
/// for side in 1..=19 {
///     problem.add(Rect::new(side, side))?;
/// }
/// let mut options = Options::new();
/// let outcome = loop {
///     let (outcome, units) = snugpack::split(&problem, &options, 4, Duration::from_secs(1))?;
///     if outcome.stop_reason() != StopReason::Unfinished {
///         break outcome;
///     }
///     let mut whole = outcome.checkpoint().clone();
///     for unit in units {
///         // This may run anywhere.
///         let result = snugpack::solve(&problem, &Options::new().with_checkpoint(unit))?;
///         whole.merge(result.checkpoint())?;
///     }
///     options = options.with_checkpoint(whole);
/// };
/// assert_eq!(outcome.status(), Status::Optimal);
/// # Ok::<(), snugpack::Error>(())
/// ```
pub fn split(
    problem: &Problem,
    options: &Options,
    count: usize,
    unit_time: Duration,
) -> Result<(Outcome, Vec<Checkpoint>), Error> {
    let aim = Aim::Split(count.min(1 << 20), unit_time.max(Duration::from_nanos(1)));
    certificate::check_request(problem, options)?;
    let (outcome, units) = run::run(problem, options, &mut (), aim)?;
    let outcome = certificate::certify(problem, options, outcome)?;
    Ok((explain::explain(problem, options, &mut (), outcome)?, units))
}
