//! `pack`, `schedule` and `allocate`: read, solve and report.

use crate::args::{Enumerate, Input, Solving, Strategy};
use crate::files::{self, Destination, Stdout};
use crate::formats::input::Source;
use crate::formats::output::{JsonPrinter, Printer, ReportPrinter, headline, write_csv, write_svg};
use crate::message::{Result, fail, note};
use crate::progress::Meter;
use crate::task::{Kind, Settings, Task};
use crate::{Exit, signals};
use snugpack::{Listener, Options, Outcome, Progress, Solution, Status};
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::PathBuf;

pub fn run(input: &Input, settings: Settings, args: &Solving) -> Result<Exit> {
    let files = Files::new(input, args)?;
    let mut task = Source::open(&input.file, input.dialect)?.read(settings)?;
    if settings.kind == Kind::Allocate {
        task.fix_width_to_lifetimes()?;
    }
    let mut console = Console::new(&task, args, files.take_stdout());
    let outcome = snugpack::solve_with(&task.problem, &options(args), &mut console)?;
    console.meter = None;

    // The files come first, and neither output is withheld because another has failed.
    let first = console.first.take().or_else(|| outcome.solutions().first().cloned());
    let saved = files.save(&task, first.as_ref(), &outcome);
    files::printed(console.finish(&outcome)).and(saved)?;
    Ok(match outcome.status() {
        Status::Optimal | Status::Feasible => Exit::Success,
        Status::Infeasible => Exit::Refuted,
        _ => Exit::NoPacking,
    })
}

fn options(args: &Solving) -> Options {
    Options::new()
        .with_threads(args.threads.unwrap_or(0))
        .with_time_limit(args.time_limit)
        .with_node_limit(args.node_limit)
        .with_cancel_token(signals::cancel_token())
        .with_strategy(match args.strategy {
            Strategy::Auto => snugpack::Strategy::Auto,
            Strategy::Paper => snugpack::Strategy::Paper,
        })
        .with_enumerate(match args.enumerate {
            Enumerate::Boxes => snugpack::Enumerate::Boxes,
            Enumerate::First => snugpack::Enumerate::First,
            Enumerate::Packings => snugpack::Enumerate::Packings,
        })
}

/// The outputs that hold one packing.
struct Files {
    csv: Option<Destination>,
    svg: Option<Destination>,
}

impl Files {
    fn new(input: &Input, args: &Solving) -> Result<Self> {
        let open = |path: &Option<PathBuf>| {
            path.as_ref().map(|path| Destination::new(path, &input.file)).transpose()
        };
        let files = Self { csv: open(&args.output)?, svg: open(&args.svg)? };
        if files.csv == files.svg && !matches!(files.csv, None | Some(Destination::Stream(_))) {
            fail!("--output and --svg name the same file");
        }
        if args.json && files.take_stdout() {
            fail!("--json needs standard output to itself, so --output and --svg need a file");
        }
        Ok(files)
    }

    fn take_stdout(&self) -> bool {
        [&self.csv, &self.svg].contains(&&Some(Destination::Stdout))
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

/// Shows progress and prints the result. Packings that the library does not keep are printed as
/// they come, ahead of the summary.
struct Console<'a> {
    task: &'a Task,
    out: Stdout,
    /// `None` when a file has taken standard output.
    printer: Option<Box<dyn Printer + 'a>>,
    meter: Option<Meter>,
    streaming: bool,
    /// The first packing that was streamed.
    first: Option<Solution>,
    written: io::Result<()>,
}

impl<'a> Console<'a> {
    fn new(task: &'a Task, args: &Solving, stdout_taken: bool) -> Self {
        let streaming = args.enumerate == Enumerate::Packings;
        let printer: Box<dyn Printer> = if args.json {
            Box::new(JsonPrinter::new(task))
        } else {
            Box::new(ReportPrinter::new(task))
        };
        Self {
            task,
            out: files::stdout(),
            printer: (!stdout_taken).then_some(printer),
            meter: Some(Meter::new(task.settings.objective_name(), args.time_limit, streaming)),
            streaming,
            first: None,
            written: Ok(()),
        }
    }

    fn finish(mut self, outcome: &Outcome) -> io::Result<()> {
        let Some(mut printer) = self.printer else {
            note(headline(self.task, outcome));
            return Ok(());
        };
        self.written?;
        printer.finish(&mut self.out, outcome)?;
        self.out.flush()
    }

    /// Stops the solve once nobody is reading.
    fn record(&mut self, written: io::Result<()>) -> ControlFlow<()> {
        if self.written.is_ok() {
            self.written = written;
        }
        if self.written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }
}

impl Listener for Console<'_> {
    fn on_solution(&mut self, solution: &Solution) -> ControlFlow<()> {
        let Some(printer) = self.printer.as_mut().filter(|_| self.streaming) else {
            return ControlFlow::Continue(());
        };
        self.first.get_or_insert_with(|| solution.clone());
        let written = printer.solution(&mut self.out, solution);
        self.record(written)
    }

    fn on_progress(&mut self, progress: &Progress<'_>) -> ControlFlow<()> {
        if let Some(meter) = &mut self.meter {
            meter.show(progress);
        }
        let flushed = self.out.flush();
        self.record(flushed)
    }
}
