//! The default output, for people.

use super::listing::{Field, fields};
use super::printer::Printer;
use super::summary::{caption, conflict_line, headline, left_out_line, sheet_captions};
use crate::message::{counted, printable};
use crate::request::{Placed, Request};
use snugpack::{Outcome, Solution, Status, StopReason};
use std::io::{self, Write};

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

    /// The caption and the placements: in one table, or in one for each sheet.
    fn packing(&self, out: &mut dyn Write, solution: &Solution) -> io::Result<()> {
        let (request, mut fields) = (self.request, fields(self.request));
        writeln!(out, "{}", printable(&caption(request, solution)))?;
        if solution.sheets().is_empty() {
            Self::table(out, &fields, request.placed(solution))?;
            return left_out_line(request, solution)
                .iter()
                .try_for_each(|line| writeln!(out, "{}", printable(line)));
        }
        fields.retain(|field| field.heading != "sheet");
        let mut rows: Vec<_> = request.placed(solution).collect();
        rows.sort_by_key(|row| row.sheet);
        for (own, caption) in rows.chunk_by(|a, b| a.sheet == b.sheet).zip(sheet_captions(solution))
        {
            writeln!(out, "\n{caption}")?;
            Self::table(out, &fields, own.iter().copied())?;
        }
        Ok(())
    }

    fn table<'r>(
        out: &mut dyn Write,
        fields: &[Field],
        rows: impl Iterator<Item = Placed<'r>> + Clone,
    ) -> io::Result<()> {
        let mut id_width = "id".len();
        let mut widths: Vec<_> =
            fields.iter().map(|field| printable(&field.heading).chars().count()).collect();
        for row in rows.clone() {
            id_width = printable(row.id).chars().count().clamp(id_width, MAX_ID_WIDTH);
            for (width, Field { cell, .. }) in widths.iter_mut().zip(fields) {
                *width = cell(&row)
                    .to_string()
                    .chars()
                    .count()
                    .max(*width)
                    .min(MAX_ID_WIDTH.max(*width));
            }
        }
        write!(out, "  {:id_width$}", "id")?;
        for (Field { heading, .. }, width) in fields.iter().zip(&widths) {
            write!(out, "  {:>width$}", printable(heading))?;
        }
        for row in rows {
            write!(out, "\n  {:id_width$}", printable(row.id))?;
            for (Field { cell, .. }, width) in fields.iter().zip(&widths) {
                write!(out, "  {:>width$}", cell(&row))?;
            }
        }
        writeln!(out)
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
