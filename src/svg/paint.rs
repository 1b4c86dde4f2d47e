//! Draws rectangles, milestones and blocks, with their colours, tooltips and labels.

use super::buffers;
use super::label::{self, LABELS, escaped};
use super::shapes::{Slice, fine, is_for_cutting};
use super::tape::Tape;
use super::viewport::{Area, INK, Viewport};
use crate::model::{Number, Placement, Problem, Rect, Solution};
use std::collections::BTreeMap;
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
    /// For each rectangle that shares an offset, the first that has it. They share its colour.
    first_sharers: BTreeMap<usize, usize>,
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
        Self {
            problem,
            solution,
            shows_sizes,
            shows_pins,
            tape,
            hues,
            first_sharers: buffers::first_sharers(problem),
        }
    }

    /// `slices` must be in the order of their rectangles. Returns where the labels of parts to cut lie.
    pub fn write(
        &self,
        out: &mut dyn Write,
        viewport: &Viewport,
        slices: &[Slice],
    ) -> Result<Vec<Area>, fmt::Error> {
        let (mut labelled, mut middles) = (Vec::new(), Vec::new());
        let stroke = if slices.len() > 500 { 0.4 } else { 1.0 };
        writeln!(out, r#"<g stroke="{INK}" stroke-width="{stroke}">"#)?;
        // What is written here lies on top of every rectangle.
        let [mut marks, mut labels, mut block_label] = [const { String::new() }; 3];
        // Blocks come first, since a pinned job may lie on a drain.
        let count = self.solution.placements().len();
        let (placed, blocks) = slices.split_at(slices.partition_point(|slice| slice.rect < count));
        // Gaps lie beneath whatever takes their room.
        placed.iter().try_for_each(|&slice| self.write_gaps(out, viewport, slice))?;
        for group in
            [blocks, placed].into_iter().flat_map(|all| all.chunk_by(|a, b| a.rect == b.rect))
        {
            let Look { id, size, tip, fill, is_late, is_pinned, is_shared } =
                self.look(group[0].rect);
            let live = self
                .with_gaps(&group[0])
                .map(|rect| buffers::live_parts(rect, group[0], self.solution));
            let size = self.shows_sizes.then_some(size.as_str());
            let milestone = self.solution.placements().get(group[0].rect);
            let milestone = milestone.filter(|at| at.width == 0).map(|at| fine(at.x));
            for area in
                live.as_deref().unwrap_or(group).iter().flat_map(|slice| viewport.areas(slice))
            {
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
                let opacity = if is_shared { r#" fill-opacity=".55""# } else { "" };
                writeln!(
                    out,
                    r#"<rect {area} fill="{fill}"{outline}{opacity}><title>{tip}</title></rect>"#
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
                    None if is_shared => {
                        label::write(&mut labels, buffers::clear_of(&mut middles, area), &id, size)
                    }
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

    /// The rectangle of `slice`, if that is a buffer with gaps.
    fn with_gaps(&self, slice: &Slice) -> Option<&Rect> {
        let rect = self.problem.rects().get(self.solution.rect_of(slice.rect)?)?;
        (!rect.gaps().is_empty() && !self.problem.is_cumulative()).then_some(rect)
    }

    /// Outlines the gaps of the buffer that has the slice `whole`.
    fn write_gaps(&self, out: &mut dyn Write, viewport: &Viewport, whole: Slice) -> fmt::Result {
        let Some(rect) = self.with_gaps(&whole) else { return Ok(()) };
        let Look { id, fill, .. } = self.look(whole.rect);
        for (gap, span) in buffers::gaps(rect, whole, self.solution) {
            let kept = gap.kept.map(|(low, high)| format!(", but for the bytes {low}:{high}"));
            let tip = format!(
                "{id}: a gap from {} to {}{}",
                gap.start,
                gap.end,
                kept.unwrap_or_default()
            );
            for area in viewport.areas(&span) {
                writeln!(
                    out,
                    r#"<rect {area} fill="{fill}" fill-opacity=".2" stroke-opacity=".6" stroke-dasharray="3 3"><title>{}</title></rect>"#,
                    escaped(&tip)
                )?;
            }
        }
        Ok(())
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
            return Look {
                id,
                size,
                tip,
                fill: BLOCKED.into(),
                is_late: false,
                is_pinned: false,
                is_shared: false,
            };
        };
        let (rect, choice) =
            (&problem.rects()[index], solution.choice_of(index).unwrap_or_default());
        let id_of = |index: usize| {
            problem.rects()[index].name().map_or_else(|| index.to_string(), String::from)
        };
        let (id, first) = (id_of(index), self.first_sharers.get(&index).copied());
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
            first.filter(|&it| it != index).map(|it| format!(", at the offset of {}", id_of(it))),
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
            fill: colour(self.hues[first.unwrap_or(index)], is_for_cutting(solution)),
            is_late: late.is_some(),
            is_pinned,
            is_shared: first.is_some(),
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
    is_shared: bool,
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
