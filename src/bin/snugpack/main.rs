//! The `snugpack` command. It uses the library's public API and nothing else.

mod args;
mod buffer;
mod checkpoint;
mod clock;
mod cluster;
mod console;
#[cfg(unix)]
mod descriptor;
mod destination;
mod dialect;
mod exact;
mod exit;
mod files;
mod flags;
mod formats;
mod help;
mod hint;
mod message;
mod option_values;
mod progress;
mod request;
mod result_files;
mod settings;
mod signals;
mod solve;
mod stock;
mod verify;

use args::{Cli, Command};
use clap::{CommandFactory, Parser};
use exit::Exit;
use message::Result;
use settings::Settings;
use std::io::Write;
use std::process::ExitCode;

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
        Command::Pack { input, flags, pack, select, solving } => {
            let mut settings = pack.settings(&input)?;
            settings.scalars.set_select(select);
            flags.tighten(&mut settings)?;
            solve::run(&input, pack.stock.as_deref(), settings, &solving)
        }
        Command::Schedule { input, capacity, schedule, flags, select, solving } => {
            let mut settings = schedule.settings(capacity, &input)?;
            settings.scalars.set_select(select);
            flags.tighten(&mut settings)?;
            solve::run(&input, None, settings, &solving)
        }
        Command::Allocate { input, capacity, pools, spill, flags, solving } => {
            let mut settings = Settings::of_memory(capacity, pools, spill)?;
            flags.tighten(&mut settings)?;
            solve::run(&input, None, settings, &solving)
        }
        Command::Split(args) => cluster::split(&args),
        Command::Work(args) => cluster::work(&args),
        Command::Merge(args) => cluster::merge(&args),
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
