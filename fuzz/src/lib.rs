//! The command's parsers as a library, and what the fuzz targets share.

#![allow(clippy::len_without_is_empty, reason = "the command's types are public only here")]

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
#[path = "../../src/bin/snugpack/settings/mod.rs"]
pub mod settings;
#[path = "../../src/bin/snugpack/stock.rs"]
pub mod stock;
#[path = "../../src/bin/snugpack/verify/mod.rs"]
pub mod verify;

use args::{Cli, Command};
use clap::{CommandFactory, FromArgMatches};
use formats::input::project::Project;
use settings::Objective;
use snugpack::{ErrorKind, Options, Outcome, Problem};
use std::sync::{LazyLock, Mutex};
use std::time::Duration;

/// Saves `bytes` as a file of this process among the fuzzers' builds, and returns its path.
pub fn save(name: &str, bytes: &[u8]) -> String {
    let path = format!("{}/target/{}-{name}", env!("CARGO_MANIFEST_DIR"), std::process::id());
    // To truncate a file makes some file systems write it to the disk.
    let _ = std::fs::remove_file(&path);
    std::fs::write(&path, bytes).unwrap();
    path
}

/// The parts of `bytes` before and after the first `mark`. Without one, the second is empty.
pub fn split_at(mark: u8, bytes: &[u8]) -> [&[u8]; 2] {
    let mut parts = bytes.splitn(2, |&byte| byte == mark);
    [(); 2].map(|()| parts.next().unwrap_or_default())
}

/// The command that these arguments give.
pub fn parse<'a>(words: impl IntoIterator<Item = &'a str>) -> Option<Command> {
    static PARSER: LazyLock<Mutex<clap::Command>> =
        LazyLock::new(|| Cli::command().no_binary_name(true).into());
    let matches = PARSER.lock().unwrap().try_get_matches_from_mut(words).ok()?;
    Command::from_arg_matches(&matches).ok()
}

/// Whether `verify` accepts `result` for `table`.
pub fn is_valid(table: &[u8], result: &[u8]) -> bool {
    let words = ["verify", &save("table", table), &save("result", result)];
    let Some(Command::Verify(args)) = parse(words) else { unreachable!() };
    matches!(verify::run(&args).inspect_err(message::error), Ok(exit::Exit::Success))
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
