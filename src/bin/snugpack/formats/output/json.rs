//! The result as one JSON object. Its members are written one at a time, so no packing is kept.

use super::printer::Printer;
use super::sheets::{cuts_on, offcuts_on, on_sheet};
use super::summary::{conflict_ids, status_name, stop_name};
use crate::exact::Exact;
use crate::formats::result::{JsonCut, JsonDirection, JsonOffcut};
use crate::hint;
use crate::message::needs_escape;
use crate::request::{Placed, Request, lists_offcuts};
use serde::ser::{Serialize, SerializeMap, Serializer};
use serde_json::ser::Formatter;
use snugpack::{Cut, Offcut, Outcome, Rect, Solution, Stats, StopReason};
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

    fn member(&mut self, out: &mut dyn Write, key: &str, value: impl Serialize) -> io::Result<()> {
        self.key(out, key)?;
        Ok(value.serialize(&mut Style::default().onto(out))?)
    }

    fn summary(&mut self, out: &mut dyn Write, outcome: &Outcome) -> io::Result<()> {
        let request = self.request;
        request.group.iter().try_for_each(|group| self.member(out, "group", group))?;
        self.member(out, "status", status_name(outcome.status()))?;
        self.member(out, "stop", stop_name(outcome.stop_reason()))?;
        self.member(out, "objective", outcome.objective().map(Exact))?;
        self.member(out, "lower_bound", outcome.lower_bound().map(Exact))?;
        if request.settings.scalars.selects() {
            self.member(out, "upper_bound", outcome.upper_bound().map(Exact))?;
        }
        outcome.detail().iter().try_for_each(|detail| self.member(out, "detail", detail))?;
        if let Some(conflict) = outcome.conflict() {
            self.member(out, "conflict", conflict_ids(request, conflict).collect::<Vec<_>>())?;
            self.member(out, "conflict_minimal", conflict.is_minimal)?;
        }
        if !request.dialect.is_unstated() {
            self.member(out, "input", &request.dialect)?;
        }
        let hints = hint::priced(request);
        if !hints.is_empty() {
            self.member(out, "hints", hints)?;
        }
        self.member(out, "settings", &request.settings)
    }

    fn end_solutions(&mut self, out: &mut dyn Write) -> io::Result<()> {
        if self.has_solutions {
            write!(out, "\n  ]")
        } else {
            self.member(out, "solutions", [0; 0])
        }
    }
}

impl Printer for JsonPrinter<'_> {
    fn solution(&mut self, out: &mut dyn Write, solution: &Solution) -> io::Result<()> {
        let (request, is_first) = (self.request, !std::mem::replace(&mut self.has_solutions, true));
        if is_first {
            self.key(out, "solutions")?;
        }
        write!(out, "{}\n    ", if is_first { '[' } else { ',' })?;
        let mut serializer = Style { breaks_lists: true, depth: 0 }.onto(out);
        let mut object = serializer.serialize_map(None)?;
        let length = |units| Exact(solution.number(units));
        object.serialize_entry("width", &length(solution.width()))?;
        object.serialize_entry("height", &length(solution.height()))?;
        let problem = &request.problem;
        let (is_subset, has_machines) = (problem.may_leave_out(), !problem.machines().is_empty());
        let sheets = solution.sheets().iter().enumerate().map(|(index, sheet)| JsonSheet {
            width: length(sheet.width),
            height: length(sheet.height),
            stock: request.stock_of(solution, index).and_then(|row| row.id.as_deref()),
        });
        let lists_offcuts = lists_offcuts(problem);
        if solution.has_patterns() {
            let placed: Vec<_> = request.placed(solution).collect();
            let patterns =
                sheets.enumerate().map(|(index, JsonSheet { width, height, stock })| JsonPattern {
                    width,
                    height,
                    stock,
                    repeat: solution.repeat_of(index),
                    placements: List(
                        on_sheet(&placed, index, |at| at.sheet).iter().map(|&at| {
                            JsonPlacement::new(Placed { sheet: None, ..at }, true, false)
                        }),
                    ),
                    cuts: cuts(solution, cuts_on(solution, index)),
                    offcuts: lists_offcuts.then(|| offcuts(solution, offcuts_on(solution, index))),
                });
            object.serialize_entry("patterns", &List(patterns))?;
            return Ok(object.end()?);
        }
        if !request.settings.sheets.is_empty() {
            object.serialize_entry("sheets", &List(sheets))?;
        }
        let placements =
            request.placed(solution).map(|at| JsonPlacement::new(at, is_subset, has_machines));
        object.serialize_entry("placements", &List(placements))?;
        if problem.has_cuts() {
            object.serialize_entry("cuts", &cuts(solution, solution.cuts()))?;
        }
        if lists_offcuts {
            object.serialize_entry("offcuts", &offcuts(solution, solution.offcuts()))?;
        }
        if is_subset {
            let left_out = request.left_out(solution, |_| true);
            let left_out = left_out.iter().map(|&(id, count)| LeftOut { id, count });
            object.serialize_entry("left_out", &List(left_out))?;
        }
        Ok(object.end()?)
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
            self.member(out, "missing_units", outcome.checkpoint().missing_units())?;
        }
        let Stats { elapsed, nodes, boxes_tested, solutions: answers, .. } = outcome.stats();
        let seconds = elapsed.as_micros() as f64 / 1e6;
        self.member(out, "stats", JsonStats { seconds, nodes, boxes_tested, answers })?;
        writeln!(out, "\n}}")
    }
}

#[derive(serde::Serialize)]
struct JsonStats {
    seconds: f64,
    nodes: u64,
    boxes_tested: u64,
    answers: u64,
}

#[derive(serde::Serialize)]
struct JsonSheet<'a> {
    width: Exact,
    height: Exact,
    #[serde(skip_serializing_if = "Option::is_none")]
    stock: Option<&'a str>,
}

#[derive(serde::Serialize)]
struct JsonPattern<'a, Placements, Cuts, Offcuts> {
    width: Exact,
    height: Exact,
    #[serde(skip_serializing_if = "Option::is_none")]
    stock: Option<&'a str>,
    repeat: u64,
    placements: Placements,
    cuts: Cuts,
    #[serde(skip_serializing_if = "Option::is_none")]
    offcuts: Option<Offcuts>,
}

fn cuts(solution: &Solution, cuts: &[Cut]) -> impl Serialize {
    List(cuts.iter().map(|&Cut { sheet, stage, direction, x, y, length }| {
        let [x, y, length] = [x, y, length].map(|units| Exact(solution.number(units)));
        JsonCut { sheet: Some(sheet), stage, direction: JsonDirection(direction), x, y, length }
    }))
}

fn offcuts(solution: &Solution, offcuts: &[Offcut]) -> impl Serialize {
    List(offcuts.iter().map(|&Offcut { sheet, x, y, width, height }| {
        let [x, y, width, height] =
            [x, y, width, height].map(|units| Exact(solution.number(units)));
        JsonOffcut { sheet: Some(sheet), x, y, width, height }
    }))
}

#[derive(serde::Serialize)]
struct LeftOut<'a> {
    id: &'a str,
    count: usize,
}

#[derive(serde::Serialize)]
struct JsonPlacement<'a> {
    id: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    sheet: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    index: Option<usize>,
    x: Exact,
    y: Option<Exact>,
    width: Exact,
    height: Exact,
    rotated: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    mode: Option<&'a str>,
    /// It is `null` for a job that needs no machine, where others do.
    #[serde(skip_serializing_if = "Option::is_none")]
    machine: Option<Option<&'a str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pool: Option<&'a str>,
}

impl<'a> JsonPlacement<'a> {
    fn new(at: Placed<'a>, has_index: bool, has_machines: bool) -> Self {
        let Placed { id, sheet, rotated, pool, .. } = at;
        let (index, y) = (has_index.then_some(at.index), at.y.map(Exact));
        let [x, width, height] = [at.x, at.width, at.height].map(Exact);
        let (mode, machine) =
            (at.mode.and_then(Rect::mode_name), has_machines.then_some(at.machine));
        Self { id, sheet, index, x, y, width, height, rotated, mode, machine, pool }
    }
}

/// A list whose entries are made as they are written.
struct List<I>(I);

impl<I: Iterator<Item: Serialize> + Clone> Serialize for List<I> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.collect_seq(self.0.clone())
    }
}

/// A space after each comma and colon. The lists in a solution have a line for each entry.
#[derive(Default)]
struct Style {
    breaks_lists: bool,
    /// How many lists are open.
    depth: usize,
}

impl Style {
    fn onto(self, out: &mut dyn Write) -> serde_json::Serializer<&mut dyn Write, Self> {
        serde_json::Serializer::with_formatter(out, self)
    }

    fn new_line<W: ?Sized + Write>(&self, out: &mut W) -> io::Result<()> {
        out.write_all(b"\n    ")?;
        (0..self.depth).try_for_each(|_| out.write_all(b"  "))
    }
}

impl Formatter for Style {
    fn begin_array<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.depth += 1;
        out.write_all(b"[")
    }

    fn begin_array_value<W: ?Sized + Write>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        if !self.breaks_lists {
            return self.begin_object_key(out, first);
        }
        out.write_all(if first { b"" } else { b"," })?;
        self.new_line(out)
    }

    fn end_array<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.depth -= 1;
        if self.breaks_lists {
            self.new_line(out)?;
        }
        out.write_all(b"]")
    }

    fn begin_object_key<W: ?Sized + Write>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        out.write_all(if first { b"" } else { b", " })
    }

    fn begin_object_value<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }

    /// JSON lets some control codes stand unescaped, and this output often goes to a terminal.
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        out: &mut W,
        text: &str,
    ) -> io::Result<()> {
        if !text.contains(needs_escape) {
            return out.write_all(text.as_bytes());
        }
        text.chars().try_for_each(|c| {
            if needs_escape(c) {
                write!(out, "\\u{:04x}", u32::from(c))
            } else {
                write!(out, "{c}")
            }
        })
    }
}
