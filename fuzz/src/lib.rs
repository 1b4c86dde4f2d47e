//! The command's parsers as a library, and what the fuzz targets share.

#[path = "../../src/bin/snugpack/args/mod.rs"]
pub mod args;
#[path = "../../src/bin/snugpack/buffer.rs"]
pub mod buffer;
#[path = "../../src/bin/snugpack/clock.rs"]
pub mod clock;
#[path = "../../src/bin/snugpack/dialect.rs"]
pub mod dialect;
#[path = "../../src/bin/snugpack/exact.rs"]
pub mod exact;
#[path = "../../src/bin/snugpack/exit.rs"]
pub mod exit;
#[path = "../../src/bin/snugpack/files.rs"]
pub mod files;
#[path = "../../src/bin/snugpack/flags.rs"]
pub mod flags;
#[path = "../../src/bin/snugpack/formats/mod.rs"]
pub mod formats;
#[path = "../../src/bin/snugpack/help.rs"]
pub mod help;
#[path = "../../src/bin/snugpack/hint.rs"]
pub mod hint;
#[path = "../../src/bin/snugpack/message.rs"]
pub mod message;
#[path = "../../src/bin/snugpack/option_values.rs"]
pub mod option_values;
#[path = "../../src/bin/snugpack/request.rs"]
pub mod request;
#[path = "../../src/bin/snugpack/settings.rs"]
pub mod settings;
#[path = "../../src/bin/snugpack/stock.rs"]
pub mod stock;
#[path = "../../src/bin/snugpack/verify/mod.rs"]
pub mod verify;

use dialect::Dialect;
use formats::input::Source;
use formats::input::project::Project;
use request::Request;
use settings::{Objective, Settings};
use snugpack::{ErrorKind, Options, Outcome, Problem};
use std::time::Duration;

/// The first group of the table in `bytes`, as `verify` reads it.
pub fn read(bytes: &[u8], dialect: Dialect, settings: Settings) -> Option<Request> {
    let source = Source::new(String::new(), bytes.to_vec(), dialect.clone()).ok()?;
    let rows = source.read(&settings).ok()?.into_iter().next()?;
    Request::new(rows, settings, dialect).ok()
}

/// A project is refused, or else makes a problem with each of its jobs and resources.
pub fn check_project(project: message::Result<Project>) -> Option<()> {
    let project = project.ok()?;
    let objectives = [Objective::Makespan, Objective::Wait, Objective::Tardiness];
    let objective = objectives[project.jobs.len() % 3];
    let mut problem = project.problem(objective).ok()?;
    assert_eq!(problem.rects().len(), project.jobs.len());
    let resources = problem.resources().len() + problem.budgets().len();
    for (job, rect) in project.jobs.iter().zip(problem.rects()) {
        assert_eq!(job.modes.len(), rect.modes().count());
        assert!(job.modes.iter().all(|mode| mode.demands.len() == resources));
    }
    problem.set_cumulative(true);
    problem.set_minimize(objective.into());
    solve_briefly(&problem, Options::new()).map(drop)
}

/// A short solve of a small problem. It may be refused, but never for a fault of its own.
pub fn solve_briefly(problem: &Problem, options: Options) -> Option<Outcome> {
    if problem.rects().len() > 12 {
        return None;
    }
    let options = options.with_node_limit(100).with_time_limit(Duration::from_millis(1));
    snugpack::solve(problem, &options)
        .inspect_err(|error| assert_ne!(error.kind(), ErrorKind::Internal, "{error}"))
        .ok()
}
