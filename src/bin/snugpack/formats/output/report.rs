//! The default output, for people.

use super::listing::{Entry, Field, fields};
use super::printer::Printer;
use super::sheets::{self, CUT_HEADINGS, OFFCUT_HEADINGS, on_sheet};
use super::summary::{caption, conflict_line, headline, left_out_line};
use crate::message::{counted, printable};
use crate::request::{Placed, Request};
use snugpack::{Outcome, Solution, Status, StopReason};
use std::io::{self, Write};
use std::iter::once;

/// A longer id or name pushes its own row out of line, and not all the others.
const MAX_ID_WIDTH: usize = 40;

pub struct ReportPrinter<'a> {
    request: &'a Request,
    streamed: usize,
}

impl<'a> ReportPrinter<'a> {
    pub fn new(request: &'a Request) -> Self {
        Self { request, streamed: 0 }
    }

    /// The caption and the placements: in one table, or in one for each set of equal sheets.
    fn packing(&self, out: &mut dyn Write, solution: &Solution) -> io::Result<()> {
        let (request, mut fields) = (self.request, fields(self.request));
        writeln!(out, "{}", printable(&caption(request, solution)))?;
        if solution.sheets().is_empty() {
            parts(out, &fields, request.placed(solution))?;
            cuts_and_offcuts(out, solution, 0)?;
            return left_out_line(request, solution)
                .iter()
                .try_for_each(|line| writeln!(out, "{}", printable(line)));
        }
        // The caption of each sheet says these.
        fields.retain(|it| !["sheet", "pattern", "repeat", "stock"].contains(&it.heading.as_str()));
        let mut rows: Vec<_> = request.placed(solution).collect();
        rows.sort_by_key(|row| row.sheet);
        for (sheet, caption) in sheets::captions(request, solution) {
            writeln!(out, "\n{}", printable(&caption))?;
            parts(out, &fields, on_sheet(&rows, sheet, |row| row.sheet).iter().copied())?;
            cuts_and_offcuts(out, solution, sheet)?;
        }
        Ok(())
    }

    fn summary(&self, out: &mut dyn Write, outcome: &Outcome) -> io::Result<()> {
        write!(out, "{}", printable(&headline(self.request, outcome)))?;
        match (self.streamed, outcome.solutions().len()) {
            _ if self.request.settings.curve => writeln!(out)?,
            (0, 0 | 1) => writeln!(out)?,
            (0, boxes) => writeln!(out, ", in {}", counted(boxes, "box"))?,
            (packings, _) => writeln!(out, ", in {}", counted(packings, "packing"))?,
        }
        if let Some(line) = conflict_line(self.request, outcome) {
            writeln!(out, "{}", printable(&line))?;
        }
        let stats = outcome.stats();
        let ending = match outcome.stop_reason() {
            StopReason::Complete => "finished in",
            StopReason::TimeLimit => "stopped at the time limit after",
            StopReason::NodeLimit => "stopped at the node limit after",
            StopReason::MemoryLimit => "stopped for want of memory after",
            StopReason::Unfinished => "unfinished, with units left to do, after",
            _ => "cancelled after",
        };
        let is_cut_short = outcome.stop_reason() != StopReason::Complete
            && self.request.settings.measures_box()
            && (self.streamed > 0 || outcome.status() == Status::Optimal);
        let caveat = match outcome.status() {
            Status::Feasible if self.request.settings.curve => {
                format!("; {} proved", counted(stats.solutions as usize, "box"))
            }
            _ if is_cut_short && !self.request.settings.curve => {
                "; there may be more answers as good".into()
            }
            _ => String::new(),
        };
        writeln!(
            out,
            "{ending} {:.2} s ({}, {} tested){caveat}",
            stats.elapsed.as_secs_f64(),
            counted(stats.nodes as usize, "node"),
            counted(stats.boxes_tested as usize, "box"),
        )
    }
}

impl Printer for ReportPrinter<'_> {
    fn solution(&mut self, out: &mut dyn Write, solution: &Solution) -> io::Result<()> {
        self.streamed += 1;
        write!(out, "packing {}: ", self.streamed)?;
        self.packing(out, solution)?;
        writeln!(out)
    }

    /// The summary comes last, where it is still on the screen after a long table.
    fn finish(&mut self, out: &mut dyn Write, outcome: &Outcome) -> io::Result<()> {
        if self.streamed == 0 {
            for solution in outcome.solutions() {
                self.packing(out, solution)?;
                writeln!(out)?;
            }
        }
        self.summary(out, outcome)
    }
}

fn parts<'a>(
    out: &mut dyn Write,
    fields: &[Field],
    rows: impl Iterator<Item = Placed<'a>> + Clone,
) -> io::Result<()> {
    let headings = Vec::from_iter(once("id").chain(fields.iter().map(|it| it.heading.as_str())));
    let cells = |row: Placed<'a>| {
        once(Entry::Text(row.id.into())).chain(fields.iter().map(move |field| (field.cell)(&row)))
    };
    table(out, &headings, rows.map(cells))
}

fn cuts_and_offcuts(out: &mut dyn Write, solution: &Solution, sheet: usize) -> io::Result<()> {
    if !sheets::cuts_on(solution, sheet).is_empty() {
        writeln!(out)?;
        table(out, &CUT_HEADINGS, sheets::cut_rows(solution, sheet))?;
    }
    if !sheets::offcuts_on(solution, sheet).is_empty() {
        writeln!(out)?;
        table(out, &OFFCUT_HEADINGS, sheets::offcut_rows(solution, sheet))?;
    }
    Ok(())
}

/// The first column is set to the left, and the others to the right.
fn table(
    out: &mut dyn Write,
    headings: &[&str],
    rows: impl Iterator<Item: IntoIterator<Item = Entry>> + Clone,
) -> io::Result<()> {
    let mut widths = Vec::from_iter(headings.iter().map(|it| printable(it).chars().count()));
    for (cell, column) in rows.clone().flat_map(|row| row.into_iter().zip(0..)) {
        let length = cell.to_string().chars().count();
        widths[column] = length.min(MAX_ID_WIDTH).max(widths[column]);
    }
    let mut line = |cells: &mut dyn Iterator<Item = Entry>| {
        for (column, (cell, width)) in cells.zip(&widths).enumerate() {
            if column == 0 {
                write!(out, "  {cell:<width$}")
            } else {
                write!(out, "  {cell:>width$}")
            }?;
        }
        writeln!(out)
    };
    line(&mut headings.iter().map(|&heading| Entry::Text(heading.into())))?;
    rows.into_iter().try_for_each(|row| line(&mut row.into_iter()))
}
