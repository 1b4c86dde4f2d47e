//! What a picture is made of, and where each part of it lies.

use super::axis::{self, Scale};
use super::cuts::{self, Board};
use super::label::{escaped, text_width};
use super::paint::{self, HATCHING, Painter};
use super::shapes::{self, Slice, fine, fine_of};
use super::sheets::{self, CAPTION_SIZE, FONT_SIZE, LINE, Plot};
use super::tape::Tape;
use super::viewport::{self, Area, BASE_SIDE, GUTTER, INK, MARGIN, TITLE_HEIGHT, Viewport};
use super::{curve, load};
use crate::model::{Number, Problem, Rect, Solution};
use std::fmt::{self, Write};
use std::sync::Arc;

/// The heights in pixels of a row of jobs and of a plot of load, and the room for the time axis.
const ROW_HEIGHT: f64 = 26.0;
const LOAD_HEIGHT: f64 = 84.0;
const AXIS_ROOM: f64 = 36.0;
/// Many machines get lower rows, down to this height, until their plot has the greatest height.
const LEAST_ROW_HEIGHT: f64 = 13.0;
const MOST_ROWS_HEIGHT: f64 = 2600.0;
/// A chart shows one part of the past for this many of the future.
const FUTURE_PER_PAST: i128 = 8;

/// The kind of picture that a [`Drawing`](super::Drawing) is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum View {
    /// The box to scale. A long, thin one is folded into rows or columns.
    Packing,
    /// A Gantt chart, above the load on each resource.
    Schedule,
    /// Offsets over time.
    Allocation,
}

enum Content {
    /// The rectangles and the blocks within the box.
    Box,
    /// Those on one sheet, and the lines below it.
    Sheet { sheet: usize, slices: Vec<Slice>, notes: Vec<String> },
    /// Those in one pool, or jobs in rows.
    Slices(Vec<Slice>),
    /// The load on a further resource, or on the box's height.
    Load(Option<usize>),
}

/// One plot. Those of a chart lie below one another, and share the time axis.
struct Panel {
    content: Content,
    viewport: Viewport,
    name: String,
    scale: Scale,
}

pub struct Picture<'a> {
    problem: &'a Problem,
    solution: &'a Solution,
    view: View,
    title: String,
    subtitle: String,
    panels: Vec<Panel>,
    tape: Tape,
    /// The lines below the subtitle, which say how to read the cuts.
    legend: Vec<String>,
    /// The lines at the foot: the cuts of one box, and what a subset leaves out.
    notes: Vec<String>,
    /// The boxes to plot above the panels, if any.
    curve: &'a [Solution],
}

impl<'a> Picture<'a> {
    pub fn new(
        problem: &'a Problem,
        solution: &'a Solution,
        view: View,
        title: String,
        subtitle: &str,
        stock_names: &[Arc<str>],
    ) -> Self {
        let tape = Tape::new(problem, solution);
        let mut panels = if !solution.sheets().is_empty() {
            sheet_panels(problem, solution, tape, stock_names)
        } else if view == View::Packing {
            let viewport = Viewport::to_scale(solution);
            vec![Panel { content: Content::Box, viewport, name: String::new(), scale: Scale::None }]
        } else {
            chart(problem, solution, view)
        };
        let Viewport { folds, in_rows, .. } = panels[0].viewport;
        let parts = if in_rows { "rows" } else { "columns" };
        let late = solution
            .placed()
            .filter_map(|(i, at)| paint::lateness(&problem.rects()[i], solution, at));
        let late = late.count();
        let has_pins = view == View::Schedule && problem.rects().iter().any(|it| it.x().is_some());
        let remarks = [
            (!subtitle.is_empty()).then(|| subtitle.into()),
            (folds > 1).then(|| format!("the box is folded into {folds} {parts}")),
            (late > 0).then(|| format!("{late} late, outlined in red")),
            has_pins.then(|| "pinned jobs have a black corner".into()),
            problem
                .rects()
                .iter()
                .any(|it| !it.gaps().is_empty())
                .then(|| "gaps are dashed".into()),
            (!problem.shared_offsets().is_empty())
                .then(|| "buffers that share an offset share a colour".into()),
        ];
        let subtitle = remarks.into_iter().flatten().collect::<Vec<String>>().join("; ");
        let mut notes = match panels[0].content {
            Content::Box => {
                sheets::fence_settings(Board::new(problem, solution, tape, 0), BASE_SIDE)
            }
            _ => Vec::new(),
        };
        notes.extend(sheets::left_out(problem, solution, BASE_SIDE));
        let legend = cuts::legend(problem, solution, tape);
        panels.iter_mut().for_each(|panel| panel.viewport.first.y += LINE * legend.len() as f64);
        Self { problem, solution, view, title, subtitle, panels, tape, legend, notes, curve: &[] }
    }

    /// Makes room for the plot of a curve, unless that is empty.
    pub fn below(mut self, curve: &'a [Solution]) -> Self {
        for panel in self.panels.iter_mut().filter(|_| !curve.is_empty()) {
            panel.viewport.first.y += curve::ROOM;
        }
        Self { curve, ..self }
    }

    /// The right and the bottom edge of all plots, with their axes and captions.
    fn corner(&self) -> (f64, f64) {
        let axis_room = if self.view == View::Packing { 0.0 } else { AXIS_ROOM };
        self.panels.iter().fold(
            (if self.curve.is_empty() { 0.0 } else { MARGIN + BASE_SIDE }, 0.0),
            |(right, bottom), Panel { content, viewport, name, .. }| {
                let last = viewport.fold(viewport.folds - 1);
                let (text, notes) = match content {
                    Content::Sheet { notes, .. } => {
                        ((CAPTION_SIZE * text_width(name)).max(widest(notes)), notes.len())
                    }
                    _ => (0.0, 0),
                };
                (
                    right.max(last.x + last.width.max(text) + axis_room),
                    bottom.max(last.y + last.height + LINE * notes as f64 + axis_room),
                )
            },
        )
    }

    pub fn size(&self) -> (u32, u32) {
        let (zoom, (right, bottom)) = (viewport::zoom(self.solution), self.corner());
        let list = widest(&self.legend).max(widest(&self.notes));
        let text = MARGIN
            + (text_width(&self.title) * 20.0).max(text_width(&self.subtitle) * 14.0).max(list);
        let width = right.max(text * zoom) + MARGIN * zoom;
        let height = bottom + LINE * self.notes.len() as f64 + MARGIN * zoom;
        (width.ceil() as u32, height.ceil() as u32)
    }

    pub fn write(&self, out: &mut dyn Write) -> fmt::Result {
        let Self { problem, solution, view, .. } = *self;
        let ((width, height), zoom) = (self.size(), viewport::zoom(solution));
        let (title, subtitle) = (escaped(&self.title), escaped(&self.subtitle));
        writeln!(
            out,
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="Helvetica, Arial, sans-serif" fill="{INK}">
<title>{title}</title>
<rect width="{width}" height="{height}" fill="#fff"/>
<g transform="scale({zoom:.2})">
<text x="{MARGIN}" y="34" font-size="18" font-weight="bold">{title}</text>
<text x="{MARGIN}" y="54" font-size="14">{subtitle}</text>
</g>"##
        )?;
        write_lines(out, MARGIN * zoom, TITLE_HEIGHT * zoom - 12.0, &self.legend)?;
        if !self.curve.is_empty() {
            let top = TITLE_HEIGHT * zoom + LINE * self.legend.len() as f64;
            curve::write(out, self.curve, solution, top)?;
        }
        if !problem.blocks().is_empty() {
            writeln!(out, "{HATCHING}")?;
        }
        let painter = Painter::new(
            problem,
            solution,
            view == View::Packing,
            view == View::Schedule,
            self.tape,
        );
        let write_board = |out: &mut dyn Write, sheet, viewport: &Viewport, slices: &[Slice]| {
            let board = Board::new(problem, solution, self.tape, sheet);
            board.write_leftovers(out, viewport)?;
            let labels = painter.write(out, viewport, slices)?;
            board.write_cuts(out, viewport, labels)
        };
        let now = problem
            .now()
            .filter(|&now| view != View::Packing && now <= solution.number(solution.width()));
        for (i, Panel { content, viewport, name, scale }) in self.panels.iter().enumerate() {
            for fold in (0..viewport.folds).map(|index| viewport.fold(index)) {
                writeln!(out, r##"<rect {fold} fill="#eceff1" stroke="{INK}"/>"##)?;
            }
            if view != View::Packing {
                axis::write_time(
                    out,
                    viewport.first,
                    solution,
                    start(problem, solution),
                    i + 1 == self.panels.len(),
                )?;
                axis::write_vertical(out, viewport.first, name, scale)?;
            }
            match content {
                Content::Box => write_board(out, 0, viewport, &shapes::in_box(problem, solution))?,
                Content::Sheet { sheet, slices, notes } => {
                    let (Area { x, y, height, .. }, name) = (viewport.first, escaped(name));
                    writeln!(
                        out,
                        r#"<text x="{x:.2}" y="{:.2}" font-size="{CAPTION_SIZE}" font-weight="bold">{name}</text>"#,
                        y - 9.0
                    )?;
                    write_board(out, *sheet, viewport, slices)?;
                    write_lines(out, x, y + height, notes)?;
                }
                Content::Slices(slices) => drop(painter.write(out, viewport, slices)?),
                Content::Load(of) => load::write(out, viewport, problem, solution, *of)?,
            }
            if let Some(now) = now {
                let x = viewport.x_of(fine_of(now, solution));
                axis::write_present(out, viewport.first, x, now, i == 0)?;
            }
        }
        write_lines(out, MARGIN * zoom, self.corner().1, &self.notes)?;
        writeln!(out, "</svg>")
    }
}

/// A panel for each set of equal sheets.
fn sheet_panels(
    problem: &Problem,
    solution: &Solution,
    tape: Tape,
    names: &[Arc<str>],
) -> Vec<Panel> {
    let panel = |Plot { sheet, parts, viewport, caption, notes }| {
        let size = solution.sheets()[sheet];
        let row = solution.stock_of(sheet).map(|row| Number::from(row as u64));
        let is_own = |block: &Rect| block.sheet().is_none() || block.sheet() == row;
        let sides = (fine(size.width), fine(size.height));
        let slices = shapes::within(problem, solution, sides, parts.into_iter(), is_own);
        Panel {
            content: Content::Sheet { sheet, slices, notes },
            viewport,
            name: caption,
            scale: Scale::None,
        }
    };
    sheets::arrange(problem, solution, tape, names).into_iter().map(panel).collect()
}

/// The width in pixels of the longest of `lines`.
fn widest(lines: &[String]) -> f64 {
    lines.iter().map(|line| FONT_SIZE * text_width(line)).fold(0.0, f64::max)
}

/// Writes `lines` below the point (`x`, `y`).
fn write_lines(out: &mut dyn Write, x: f64, mut y: f64, lines: &[String]) -> fmt::Result {
    for line in lines.iter().map(|line| escaped(line)) {
        y += LINE;
        writeln!(out, r#"<text x="{x:.2}" y="{y:.2}" font-size="{FONT_SIZE}">{line}</text>"#)?;
    }
    Ok(())
}

/// The time at which a chart begins, in the solution's units: 0, or a little before the present.
fn start(problem: &Problem, solution: &Solution) -> i64 {
    let (now, end) = (
        problem.now().map_or(0, |now| fine_of(now, solution) / fine(1)),
        i128::from(solution.width()),
    );
    if now < end { (now - (end - now) / FUTURE_PER_PAST - 1).max(0) as i64 } else { 0 }
}

/// The panels of a chart over time. There is at least one.
fn chart(problem: &Problem, solution: &Solution, view: View) -> Vec<Panel> {
    let (zoom, start) = (viewport::zoom(solution), fine(start(problem, solution)));
    let (tallest, height) = (BASE_SIDE * zoom / 2.0, shapes::sides(solution).1);
    let width = (fine(solution.width().max(1)) - start) as f64;
    let panel = |content, name: &str, scale, pixels, units| {
        let plot = Area { x: 0.0, y: 0.0, width: BASE_SIDE * zoom, height: pixels };
        Panel {
            content,
            viewport: Viewport::chart(plot, start, (width, units)),
            name: name.into(),
            scale,
        }
    };
    let capacity = || Scale::UpTo(solution.number(solution.height()));
    let mut panels = Vec::new();
    let (rows, (machines, on_machines)) =
        (shapes::in_rows(solution, start), shapes::on_machines(problem, solution));
    // The pools share the height of one plot, by their capacities.
    let tops = problem.pools().iter().map(|pool| shapes::capacity(pool, solution));
    let total: f64 = tops.clone().map(Number::to_f64).sum();
    for (index, (pool, top)) in problem.pools().iter().zip(tops).enumerate() {
        let name = pool.name().map_or_else(|| format!("pool {index}"), String::from);
        let content = Content::Slices(shapes::in_pool(problem, solution, index));
        let pixels = (tallest * top.to_f64() / total).max(LOAD_HEIGHT * zoom);
        panels.push(panel(
            content,
            &name,
            Scale::UpTo(top),
            pixels,
            fine_of(top, solution).max(1) as f64,
        ));
    }
    let has_box = panels.is_empty() && solution.height() > 0;
    if has_box || (panels.is_empty() && rows.is_empty() && machines.is_empty()) {
        let name = if view == View::Allocation { "offset" } else { "resource" };
        panels.push(panel(Content::Box, name, capacity(), tallest, height));
    }
    if !machines.is_empty() {
        let name = |&index: &usize| {
            problem.machines().get(index).map_or_else(String::new, |it| it.to_string())
        };
        let (count, names) =
            (machines.len() as f64, Scale::Rows(machines.iter().map(name).collect()));
        let pixels = (count * ROW_HEIGHT * zoom)
            .min(tallest)
            .max((count * LEAST_ROW_HEIGHT).min(MOST_ROWS_HEIGHT));
        panels.push(panel(Content::Slices(on_machines), "machine", names, pixels, count));
    }
    if let Some(count) = rows.iter().map(|slice| slice.y + 1).max() {
        let (count, name) = (count as f64, if panels.is_empty() { "jobs" } else { "others" });
        let pixels = (count * ROW_HEIGHT * zoom).min(tallest);
        panels.push(panel(Content::Slices(rows), name, Scale::None, pixels, count));
    }
    if view == View::Schedule && has_box {
        panels.push(panel(Content::Load(None), "load", capacity(), LOAD_HEIGHT * zoom, 1.0));
    }
    for (index, resource) in problem.resources().iter().enumerate() {
        let name = resource.name().map_or_else(|| format!("resource {index}"), String::from);
        let (content, scale) = (Content::Load(Some(index)), Scale::UpTo(resource.capacity()));
        panels.push(panel(content, &name, scale, LOAD_HEIGHT * zoom, 1.0));
    }
    let room = |panel: &Panel| axis::left_room(&panel.scale, panel.viewport.first.height);
    let left = MARGIN + panels.iter().map(room).fold(0.0, f64::max);
    let mut y = TITLE_HEIGHT * zoom + if problem.now().is_some() { LINE } else { 0.0 };
    for plot in panels.iter_mut().map(|panel| &mut panel.viewport.first) {
        (plot.x, plot.y) = (left, y);
        y += plot.height + GUTTER;
    }
    panels
}
