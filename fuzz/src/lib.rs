//! The command's parsers as a library, and what the fuzz targets share.

#[path = "../../src/bin/snugpack/args.rs"]
pub mod args;
#[path = "../../src/bin/snugpack/dialect.rs"]
pub mod dialect;
#[path = "../../src/bin/snugpack/exit.rs"]
pub mod exit;
#[path = "../../src/bin/snugpack/files.rs"]
pub mod files;
#[path = "../../src/bin/snugpack/formats/mod.rs"]
pub mod formats;
#[path = "../../src/bin/snugpack/help.rs"]
pub mod help;
#[path = "../../src/bin/snugpack/message.rs"]
pub mod message;
#[path = "../../src/bin/snugpack/request.rs"]
pub mod request;
#[path = "../../src/bin/snugpack/settings.rs"]
pub mod settings;
#[path = "../../src/bin/snugpack/verify.rs"]
pub mod verify;

use dialect::Dialect;
use formats::input::Source;
use request::Request;
use settings::Settings;
use snugpack::{ErrorKind, Options, Outcome, Problem};
use std::time::Duration;

/// The first group of the table in `bytes`, as `verify` reads it.
pub fn read(bytes: &[u8], dialect: Dialect, settings: Settings) -> Option<Request> {
    let source = Source::new(String::new(), bytes.to_vec(), dialect.clone()).ok()?;
    let rows = source.read(settings.kind, settings.rotate).ok()?.into_iter().next()?;
    Request::new(rows, settings, dialect).ok()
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
