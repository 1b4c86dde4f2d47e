//! What the user sees during a solve and after it.

use crate::checkpoint::CheckpointFile;
use crate::files::{self, Stdout};
use crate::formats::output::{JsonPrinter, Printer, ReportPrinter, conflict_line, headline};
use crate::message::note;
use crate::progress::Meter;
use crate::request::Request;
use snugpack::{Checkpoint, Listener, Outcome, Progress, Solution};
use std::io::{self, Write};
use std::ops::ControlFlow;
use std::time::Duration;

/// Shows progress and prints the result. Packings that the library does not keep are printed as
/// they come, ahead of the summary.
pub struct Console<'a> {
    request: &'a Request,
    out: Stdout,
    /// `None` when a file has taken standard output.
    printer: Option<Box<dyn Printer + 'a>>,
    meter: Option<Meter>,
    /// Whether packings are printed during the solve, as they are found.
    pub streaming: bool,
    /// The first packing that was streamed.
    pub first: Option<Solution>,
    pub checkpoint: Option<&'a CheckpointFile>,
    written: io::Result<()>,
}

impl<'a> Console<'a> {
    pub fn new(request: &'a Request, json: bool, stdout_taken: bool) -> Self {
        let printer: Box<dyn Printer> = if json {
            Box::new(JsonPrinter::new(request))
        } else {
            Box::new(ReportPrinter::new(request))
        };
        Self {
            request,
            out: files::stdout(),
            printer: (!stdout_taken).then_some(printer),
            meter: None,
            streaming: false,
            checkpoint: None,
            first: None,
            written: Ok(()),
        }
    }

    pub fn start_meter(&mut self, time_limit: Option<Duration>) {
        self.meter = Some(Meter::new(self.request, time_limit, self.streaming));
    }

    pub fn stop_meter(&mut self) {
        self.meter = None;
    }

    pub fn finish(mut self, outcome: &Outcome) -> io::Result<()> {
        let Some(mut printer) = self.printer else {
            note(headline(self.request, outcome));
            conflict_line(self.request, outcome).into_iter().for_each(note);
            return Ok(());
        };
        self.written?;
        printer.finish(&mut self.out, outcome)?;
        self.out.flush()
    }

    /// Keeps the first error of a write, such as a closed pipe, and stops the solve after one.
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

    /// A checkpoint counts the packings that were listed, so those go out first. If it cannot be
    /// saved, the search goes on and the earlier one stays.
    fn on_checkpoint(&mut self, checkpoint: &Checkpoint) -> ControlFlow<()> {
        let flushed = self.out.flush();
        self.record(flushed)?;
        if let Some(Err(failure)) = self.checkpoint.map(|file| file.save(checkpoint)) {
            note(format!("{failure}; the search goes on"));
        }
        ControlFlow::Continue(())
    }
}
