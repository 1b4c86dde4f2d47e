//! The `snugpack` command. It uses the library's public API and nothing else.

mod args;
mod files;
mod formats;
mod message;
mod progress;
mod signals;
mod solve;
mod task;
mod verify;

use args::{Cli, Command};
use clap::{CommandFactory, Parser};
use message::Result;
use std::io::Write;
use std::process::ExitCode;
use task::{Kind, Settings};

/// The exit codes.
#[derive(Clone, Copy)]
enum Exit {
    Success = 0,
    /// The problem is infeasible, or the result is invalid.
    Refuted = 1,
    Error = 2,
    NoPacking = 3,
}

fn main() -> ExitCode {
    signals::survive_file_size_limit();
    let exit = run(Cli::parse().command).unwrap_or_else(|failure| {
        message::error(&failure);
        Exit::Error
    });
    ExitCode::from(exit as u8)
}

fn run(command: Command) -> Result<Exit> {
    match command {
        Command::Pack { input, shape, solving } => {
            solve::run(&input, shape.settings(Kind::Pack), &solving)
        }
        Command::Schedule { input, capacity, horizon, contiguous, solving } => {
            let settings = Settings {
                height: Some(capacity),
                max_width: horizon,
                cumulative: !contiguous,
                ..Settings::new(Kind::Schedule)
            };
            solve::run(&input, settings, &solving)
        }
        Command::Allocate { input, capacity, solving } => {
            let settings = Settings { height: capacity, ..Settings::new(Kind::Allocate) };
            solve::run(&input, settings, &solving)
        }
        Command::Verify(args) => verify::run(&args),
        Command::Generate { family, n } => {
            files::print(|out| family.write(n.into(), out))?;
            Ok(Exit::Success)
        }
        Command::Completions { shell } => {
            // The generator panics on a failed write, so it gets a buffer.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "snugpack", &mut script);
            files::print(|out| out.write_all(&script))?;
            Ok(Exit::Success)
        }
    }
}
