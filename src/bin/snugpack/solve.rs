//! `pack`, `schedule` and `allocate`: read, solve and report.

use crate::args::{Enumerate, Input, Limits, Method, Outputs, Solving, Strategy};
use crate::checkpoint::CheckpointFile;
use crate::console::Console;
use crate::destination::Destination;
use crate::exit::Exit;
use crate::files;
use crate::formats::input::Source;
use crate::formats::output::{write_csv, write_svg};
use crate::message::{Result, fail, note};
use crate::signals;
use crate::task::{Kind, Settings, Task};
use snugpack::{Options, Outcome, Solution, Status, StopReason};
use std::io::Write;
use std::path::{Path, PathBuf};

pub fn run(input: &Input, settings: Settings, args: &Solving) -> Result<Exit> {
    let files = Files::new(&input.file, &args.outputs)?;
    let checkpoint =
        args.checkpoint.as_ref().map(|path| CheckpointFile::new(path, &input.file)).transpose()?;
    if checkpoint.as_ref().is_some_and(|file| files.has(&file.destination)) {
        fail!("--checkpoint names the same file as another output");
    }
    let task = read(Source::open(&input.file, input.dialect)?, settings)?;
    let mut options = with_limits(options(args.method), &args.limits);
    if let Some(file) = &checkpoint {
        options = options.with_checkpoint(file.load(&task.problem)?);
        options = options.with_checkpoint_interval(args.checkpoint_interval);
    }

    let mut console = Console::new(&task, args.outputs.json, files.take_stdout());
    (console.streaming, console.checkpoint) =
        (args.method.enumerate == Enumerate::Packings, checkpoint.as_ref());
    console.start_meter(args.limits.time_limit);
    let outcome = snugpack::solve_with(&task.problem, &options, &mut console)?;
    console.stop_meter();
    // No output is withheld because another has failed.
    let saved = checkpoint.iter().try_for_each(|file| file.save(outcome.checkpoint()));
    let exit = report(&task, &outcome, console, &files);
    saved.and(exit)
}

/// The problem that a solving command makes of its input.
pub fn read(source: Source, settings: Settings) -> Result<Task> {
    let mut task = source.read(settings)?;
    if settings.kind == Kind::Allocate {
        task.fix_width_to_lifetimes()?;
    }
    Ok(task)
}

/// Writes the files, and then prints the result.
pub fn report(task: &Task, outcome: &Outcome, mut console: Console, files: &Files) -> Result<Exit> {
    let first = console.first.take().or_else(|| outcome.solutions().first().cloned());
    let saved = files.save(task, first.as_ref(), outcome);
    files::printed(console.finish(outcome)).and(saved)?;
    Ok(match outcome.status() {
        _ if outcome.stop_reason() == StopReason::Unfinished => Exit::Unfinished,
        Status::Optimal | Status::Feasible => Exit::Success,
        Status::Infeasible => Exit::Refuted,
        _ => Exit::NoPacking,
    })
}

/// Options that a signal can cancel.
pub fn options(method: Method) -> Options {
    Options::new()
        .with_cancel_token(signals::cancel_token())
        .with_strategy(match method.strategy {
            Strategy::Auto => snugpack::Strategy::Auto,
            Strategy::Paper => snugpack::Strategy::Paper,
        })
        .with_enumerate(match method.enumerate {
            Enumerate::Boxes => snugpack::Enumerate::Boxes,
            Enumerate::First => snugpack::Enumerate::First,
            Enumerate::Packings => snugpack::Enumerate::Packings,
        })
}

pub fn with_limits(options: Options, limits: &Limits) -> Options {
    let options =
        options.with_threads(limits.threads.unwrap_or(0)).with_memory_limit(limits.memory_limit);
    options.with_time_limit(limits.time_limit).with_node_limit(limits.node_limit)
}

/// The outputs that hold one packing.
pub struct Files {
    csv: Option<Destination>,
    svg: Option<Destination>,
}

impl Files {
    pub fn new(input: &Path, args: &Outputs) -> Result<Self> {
        let open = |path: &Option<PathBuf>| {
            path.as_ref().map(|path| Destination::new(path, input)).transpose()
        };
        let files = Self { csv: open(&args.output)?, svg: open(&args.svg)? };
        if files.csv == files.svg && files.csv.as_ref().is_some_and(Destination::holds_one_output) {
            fail!("--output and --svg name the same file");
        }
        if args.json && files.take_stdout() {
            fail!("--json needs standard output to itself, so --output and --svg need a file");
        }
        Ok(files)
    }

    pub fn take_stdout(&self) -> bool {
        self.has(&Destination::Stdout)
    }

    fn has(&self, destination: &Destination) -> bool {
        [self.csv.as_ref(), self.svg.as_ref()].contains(&Some(destination))
    }

    fn save(&self, task: &Task, solution: Option<&Solution>, outcome: &Outcome) -> Result<()> {
        let Some(solution) = solution else {
            if self.csv.is_some() || self.svg.is_some() {
                note("there is no packing, so no CSV or SVG is written");
            }
            return Ok(());
        };
        let csv = self.csv.iter().try_for_each(|to| to.write(|out| write_csv(out, task, solution)));
        let draw = |out: &mut dyn Write| write_svg(out, task, solution, outcome);
        csv.and(self.svg.iter().try_for_each(|to| to.write(draw)))
    }
}
