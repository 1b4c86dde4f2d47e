//! The result as one JSON object, written piece by piece so that no packing is kept.

use super::printer::Printer;
use super::summary::{conflict_ids, status_name, stop_name};
use crate::formats::result::Exact;
use crate::message::steers_terminal;
use crate::request::{Placed, Request};
use snugpack::{Number, Outcome, Solution, StopReason};
use std::io::{self, Write};

pub struct JsonPrinter<'a> {
    request: &'a Request,
    is_open: bool,
    has_solutions: bool,
}

impl<'a> JsonPrinter<'a> {
    pub fn new(request: &'a Request) -> Self {
        Self { request, is_open: false, has_solutions: false }
    }

    fn key(&mut self, out: &mut dyn Write, key: &str) -> io::Result<()> {
        let before = if std::mem::replace(&mut self.is_open, true) { ',' } else { '{' };
        write!(out, "{before}\n  \"{key}\": ")
    }

    fn summary(&mut self, out: &mut dyn Write, outcome: &Outcome) -> io::Result<()> {
        if let Some(group) = &self.request.group {
            self.key(out, "group")?;
            write_string(out, group)?;
        }
        self.key(out, "status")?;
        write_string(out, status_name(outcome.status()))?;
        self.key(out, "stop")?;
        write_string(out, stop_name(outcome.stop_reason()))?;
        self.key(out, "objective")?;
        write_number(out, outcome.objective())?;
        self.key(out, "lower_bound")?;
        write_number(out, outcome.lower_bound())?;
        if self.request.settings.select {
            self.key(out, "upper_bound")?;
            write_number(out, outcome.upper_bound())?;
        }
        if let Some(detail) = outcome.detail() {
            self.key(out, "detail")?;
            write_string(out, detail)?;
        }
        if let Some(conflict) = outcome.conflict() {
            self.key(out, "conflict")?;
            write!(out, "[")?;
            for (i, id) in conflict_ids(self.request, conflict).enumerate() {
                write!(out, "{}", if i == 0 { "" } else { ", " })?;
                write_string(out, id)?;
            }
            write!(out, "]")?;
            self.key(out, "conflict_minimal")?;
            write!(out, "{}", conflict.is_minimal)?;
        }
        if !self.request.dialect.is_unstated() {
            self.key(out, "input")?;
            serde_json::to_writer(&mut *out, &self.request.dialect)?;
        }
        self.key(out, "settings")?;
        Ok(serde_json::to_writer(out, &self.request.settings.map(Exact))?)
    }

    fn end_solutions(&mut self, out: &mut dyn Write) -> io::Result<()> {
        if self.has_solutions {
            return write!(out, "\n  ]");
        }
        self.key(out, "solutions")?;
        write!(out, "[]")
    }
}

impl Printer for JsonPrinter<'_> {
    fn solution(&mut self, out: &mut dyn Write, solution: &Solution) -> io::Result<()> {
        let is_first = !std::mem::replace(&mut self.has_solutions, true);
        if is_first {
            self.key(out, "solutions")?;
        }
        let before = if is_first { '[' } else { ',' };
        let [width, height] =
            [solution.width(), solution.height()].map(|side| Exact(solution.number(side)));
        write!(out, "{before}\n    {{\"width\": {width}, \"height\": {height}, ")?;
        let settings = &self.request.settings;
        if !settings.sheets.is_empty() {
            write_list(out, "sheets", solution.sheets(), |out, sheet| {
                let [width, height] =
                    [sheet.width, sheet.height].map(|side| Exact(solution.number(side)));
                write!(out, "{{\"width\": {width}, \"height\": {height}}}")
            })?;
            write!(out, ", ")?;
        }
        write_list(out, "placements", self.request.placed(solution), |out, placed| {
            write_placement(out, &placed, settings.select)
        })?;
        if settings.select {
            write!(out, ", ")?;
            write_list(
                out,
                "left_out",
                self.request.left_out(solution, |_| true),
                |out, (id, count)| {
                    write!(out, "{{\"id\": ")?;
                    write_string(out, id)?;
                    write!(out, ", \"count\": {count}}}")
                },
            )?;
        }
        write!(out, "}}")
    }

    fn finish(&mut self, out: &mut dyn Write, outcome: &Outcome) -> io::Result<()> {
        if self.has_solutions {
            self.end_solutions(out)?;
            self.summary(out, outcome)?;
        } else {
            self.summary(out, outcome)?;
            outcome.solutions().iter().try_for_each(|solution| self.solution(out, solution))?;
            self.end_solutions(out)?;
        }
        if outcome.stop_reason() == StopReason::Unfinished {
            self.key(out, "missing_units")?;
            serde_json::to_writer(&mut *out, &outcome.checkpoint().missing_units())?;
        }
        self.key(out, "stats")?;
        let stats = outcome.stats();
        let (seconds, nodes, boxes) =
            (stats.elapsed.as_secs_f64(), stats.nodes, stats.boxes_tested);
        write!(out, "{{\"seconds\": {seconds:.6}, \"nodes\": {nodes}, \"boxes_tested\": {boxes}")?;
        writeln!(out, ", \"answers\": {}}}\n}}", stats.solutions)
    }
}

/// A list within a solution, with a line for each entry.
fn write_list<T>(
    out: &mut dyn Write,
    key: &str,
    entries: impl IntoIterator<Item = T>,
    write_entry: impl Fn(&mut dyn Write, T) -> io::Result<()>,
) -> io::Result<()> {
    write!(out, "\"{key}\": [")?;
    for (i, entry) in entries.into_iter().enumerate() {
        write!(out, "{}\n      ", if i == 0 { "" } else { "," })?;
        write_entry(out, entry)?;
    }
    write!(out, "\n    ]")
}

fn write_placement(out: &mut dyn Write, placed: &Placed<'_>, is_chosen: bool) -> io::Result<()> {
    write!(out, "{{\"id\": ")?;
    write_string(out, placed.id)?;
    match placed.sheet {
        Some(sheet) => write!(out, ", \"sheet\": {sheet}")?,
        None if is_chosen => write!(out, ", \"index\": {}", placed.index)?,
        None => {}
    }
    write!(out, ", \"x\": {}, \"y\": ", Exact(placed.x))?;
    write_number(out, placed.y)?;
    let (width, height, rotated) = (Exact(placed.width), Exact(placed.height), placed.rotated);
    write!(out, ", \"width\": {width}, \"height\": {height}, \"rotated\": {rotated}}}")
}

fn write_number(out: &mut dyn Write, number: Option<Number>) -> io::Result<()> {
    match number {
        Some(number) => write!(out, "{}", Exact(number)),
        None => write!(out, "null"),
    }
}

/// JSON lets some control codes stand unescaped, and this output often goes to a terminal.
fn write_string(out: &mut dyn Write, text: &str) -> io::Result<()> {
    if !text.contains(steers_terminal) {
        return Ok(serde_json::to_writer(out, text)?);
    }
    serde_json::to_string(text)?.chars().try_for_each(|c| {
        if steers_terminal(c) { write!(out, "\\u{:04x}", u32::from(c)) } else { write!(out, "{c}") }
    })
}
