//! Draws rectangles, milestones and blocks, with their colours, tooltips and labels.

use super::label::{self, LABELS, escaped};
use super::shapes::{Slice, fine, is_for_cutting};
use super::tape::Tape;
use super::viewport::{Area, INK, Viewport};
use crate::model::{Number, Placement, Problem, Rect, Solution};
use std::fmt::{self, Write};

/// The pattern that fills blocks, and the value of `fill` that refers to it.
pub const HATCHING: &str = r##"<defs><pattern id="snugpack-blocked" width="7" height="7" patternUnits="userSpaceOnUse" patternTransform="rotate(45)"><path d="M0 0h7v7h-7z" fill="#d5d9dd"/><path d="M1 0v7" stroke="#9aa3ab" stroke-width="2"/></pattern></defs>"##;
pub const BLOCKED: &str = "url(#snugpack-blocked)";
const LATE: &str = "#d00000";

/// How long after its due date `rect` ends, if it is late.
pub fn lateness(rect: &Rect, solution: &Solution, at: &Placement) -> Option<Number> {
    let due = rect.due()?;
    solution.number(at.x.saturating_add(at.width)).minus(due).filter(|&late| late > Number::ZERO)
}

pub struct Painter<'a> {
    problem: &'a Problem,
    solution: &'a Solution,
    shows_sizes: bool,
    shows_pins: bool,
    tape: Tape,
    /// For each rectangle, the number of its colour. Neighbours with one name share it.
    hues: Vec<usize>,
}

impl<'a> Painter<'a> {
    pub fn new(
        problem: &'a Problem,
        solution: &'a Solution,
        shows_sizes: bool,
        shows_pins: bool,
        tape: Tape,
    ) -> Self {
        let copies = problem.rects().chunk_by(|a, b| a.name().is_some() && a.name() == b.name());
        let hues = copies.enumerate().flat_map(|(hue, run)| run.iter().map(move |_| hue)).collect();
        Self { problem, solution, shows_sizes, shows_pins, tape, hues }
    }

    /// `slices` must be in the order of their rectangles. Returns where the labels of parts to cut lie.
    pub fn write(
        &self,
        out: &mut dyn Write,
        viewport: &Viewport,
        slices: &[Slice],
    ) -> Result<Vec<Area>, fmt::Error> {
        let mut labelled = Vec::new();
        let stroke = if slices.len() > 500 { 0.4 } else { 1.0 };
        writeln!(out, r#"<g stroke="{INK}" stroke-width="{stroke}">"#)?;
        // What is written here lies on top of every rectangle.
        let [mut marks, mut labels, mut block_label] = [const { String::new() }; 3];
        // Blocks come first, since a pinned job may lie on a drain.
        let count = self.solution.placements().len();
        let (placed, blocks) = slices.split_at(slices.partition_point(|slice| slice.rect < count));
        for group in
            [blocks, placed].into_iter().flat_map(|all| all.chunk_by(|a, b| a.rect == b.rect))
        {
            let Look { id, size, tip, fill, is_late, is_pinned } = self.look(group[0].rect);
            let size = self.shows_sizes.then_some(size.as_str());
            let milestone = self.solution.placements().get(group[0].rect);
            let milestone = milestone.filter(|at| at.width == 0).map(|at| fine(at.x));
            for area in group.iter().flat_map(|slice| viewport.areas(slice)) {
                if let Some(time) = milestone {
                    let x = area.x + if time > group[0].x { area.width } else { 0.0 };
                    let (y, r) = (area.y + area.height / 2.0, (area.height * 0.3).clamp(1.0, 8.0));
                    let outline = if is_late { LATE } else { INK };
                    writeln!(
                        marks,
                        r#"<path d="M{x:.2} {y:.2}m0 -{r:.2}l{r:.2} {r:.2} -{r:.2} {r:.2} -{r:.2} -{r:.2}z" fill="{fill}" stroke="{outline}"><title>{tip}</title></path>"#
                    )?;
                    let beside = Area { x: area.x + r, width: area.width - 2.0 * r, ..area };
                    label::write(&mut labels, beside, &id, None)?;
                    continue;
                }
                // An outline would hide a sliver's colour.
                let is_sliver = area.width.min(area.height) < 3.0 * stroke;
                let outline = if is_sliver { r#" stroke="none""# } else { "" };
                writeln!(
                    out,
                    r#"<rect {area} fill="{fill}"{outline}><title>{tip}</title></rect>"#
                )?;
                if is_late {
                    let width = 3.0 * stroke;
                    writeln!(
                        marks,
                        r#"<rect {area} fill="none" stroke="{LATE}" stroke-width="{width:.1}"/>"#
                    )?;
                }
                if is_pinned {
                    let (Area { x, y, .. }, side) = (area, area.width.min(area.height).min(10.0));
                    writeln!(
                        marks,
                        r#"<path d="M{x:.2} {y:.2}h{side:.2}l-{side:.2} {side:.2}z" stroke="none"/>"#
                    )?;
                }
                // The label of a block goes with it, so that it does not show through a job.
                let is_block = group[0].rect >= count;
                match size.filter(|_| is_for_cutting(self.solution)) {
                    _ if is_block => label::write(&mut block_label, area, &id, size),
                    Some(size) => label::write_sized(&mut labels, area, &id, size)
                        .map(|room| labelled.extend(room)),
                    None => label::write(&mut labels, area, &id, size),
                }?;
                if !block_label.is_empty() {
                    writeln!(out, "<g stroke=\"none\" {LABELS}>{block_label}</g>")?;
                    block_label.clear();
                }
            }
        }
        writeln!(out, "{marks}</g>\n<g {LABELS}>\n{labels}</g>")?;
        Ok(labelled)
    }

    /// The blocks are numbered after the placements.
    fn look(&self, index: usize) -> Look {
        let Self { problem, solution, .. } = *self;
        let place = |x: Number, y: Option<Number>| match y {
            Some(y) => format!("{x}, {y}"),
            None => x.to_string(),
        };
        let Some((at, index)) = solution.placements().get(index).zip(solution.rect_of(index))
        else {
            let block = &problem.blocks()[index - solution.placements().len()];
            let id = block.name().unwrap_or("blocked").into();
            let size = format!("{} × {}", block.width(), block.height());
            let place = place(block.x().unwrap_or(Number::ZERO), block.y());
            let tip = escaped(&format!("{id}: {size} blocked at {place}"));
            return Look { id, size, tip, fill: BLOCKED.into(), is_late: false, is_pinned: false };
        };
        let (rect, choice) =
            (&problem.rects()[index], solution.choice_of(index).unwrap_or_default());
        let id = rect.name().map_or_else(|| index.to_string(), String::from);
        let size = self.tape.size(solution, at.width, at.height);
        let place = place(solution.number(at.x), at.y.map(|y| solution.number(y)));
        let (late, is_pinned) =
            (lateness(rect, solution, at), self.shows_pins && rect.x().is_some());
        let mode = rect.mode(choice.mode).and_then(Rect::mode_name).filter(|name| !name.is_empty());
        let remarks = [
            mode.map(|name| format!(", mode {name}")),
            choice
                .machine
                .and_then(|it| problem.machines().get(it))
                .map(|name| format!(", on {name}")),
            choice
                .pool
                .and_then(|it| problem.pools().get(it)?.name())
                .map(|name| format!(", in {name}")),
            is_pinned.then(|| ", pinned".into()),
            late.map(|late| format!(", late by {late}")),
        ];
        let tip = escaped(&format!(
            "{id}: {size} at {place}{}",
            String::from_iter(remarks.into_iter().flatten())
        ));
        Look {
            id,
            size,
            tip,
            fill: colour(self.hues[index], is_for_cutting(solution)),
            is_late: late.is_some(),
            is_pinned,
        }
    }
}

/// What the slices of one rectangle or block have in common.
struct Look {
    id: String,
    size: String,
    tip: String,
    fill: String,
    is_late: bool,
    is_pinned: bool,
}

/// A light colour. Steps of the golden angle keep any few hues far apart. A pale one leaves the
/// cuts clear, on paper too.
fn colour(index: usize, is_pale: bool) -> String {
    let hue = (205.0 + index as f64 * 137.508) % 360.0;
    let lightness = if is_pale { [0.86, 0.82, 0.89] } else { [0.78, 0.70, 0.85] }[index % 3];
    let reach = 0.65 * (1.0 - lightness);
    let [red, green, blue] = [0.0, 8.0, 4.0].map(|offset: f64| {
        let sector = (offset + hue / 30.0) % 12.0;
        (255.0 * (lightness - reach * (sector - 3.0).min(9.0 - sector).clamp(-1.0, 1.0))) as u8
    });
    format!("#{red:02x}{green:02x}{blue:02x}")
}
