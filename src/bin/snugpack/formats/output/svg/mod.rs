//! One packing as a picture: the box to scale for `pack`, and a chart over time otherwise.

mod axis;
mod label;
mod shapes;

use super::summary::{caption, headline};
use crate::task::{Kind, Task};
use label::{escaped, text_width};
use shapes::Piece;
use snugpack::{Outcome, Solution};
use std::io::{self, Write};

const INK: &str = "#1f2933";
const MARGIN: f64 = 20.0;
const TITLE_HEIGHT: f64 = 68.0;

/// Where the box lies in the picture, in pixels.
struct Frame {
    left: f64,
    width: f64,
    height: f64,
    /// Pixels in one unit of the solution, on each axis.
    scale: (f64, f64),
}

/// A rectangle in pixels, from its upper left corner.
#[derive(Clone, Copy)]
struct Area {
    x: f64,
    y: f64,
    width: f64,
    height: f64,
}

impl Frame {
    fn new(kind: Kind, solution: &Solution) -> Self {
        let (w, h) = (solution.width().max(1) as f64, solution.height().max(1) as f64);
        // The picture grows with the count, so that a typical rectangle keeps room for a label.
        let side = (40.0 * (solution.placements().len() as f64).sqrt()).clamp(840.0, 4000.0);
        let (left, width, height) = if kind == Kind::Pack {
            // A long strip gets a longer picture before it gets a thinner one.
            let aspect = w.max(h) / w.min(h);
            let scale = side * (aspect / 4.0).clamp(1.0, 4.0) / w.max(h);
            (MARGIN, (w * scale).max(8.0), (h * scale).max(8.0))
        } else {
            let widest = axis::ticks(solution, solution.height(), side / 2.0).into_iter();
            let widest = widest.map(|tick| text_width(&tick.label)).fold(0.0, f64::max);
            (MARGIN + 24.0 + widest * axis::FONT_SIZE, side, side / 2.0)
        };
        Self { left, width, height, scale: (width / w, height / h) }
    }

    fn bottom(&self) -> f64 {
        TITLE_HEIGHT + self.height
    }

    fn area(&self, piece: &Piece) -> Area {
        Area {
            x: self.left + piece.x as f64 * self.scale.0,
            y: self.bottom() - (piece.y + piece.height) as f64 * self.scale.1,
            width: piece.width as f64 * self.scale.0,
            height: piece.height as f64 * self.scale.1,
        }
    }
}

pub fn write_svg(
    out: &mut dyn Write,
    task: &Task,
    solution: &Solution,
    outcome: &Outcome,
) -> io::Result<()> {
    let kind = task.settings.kind;
    let frame = Frame::new(kind, solution);
    let (title, subtitle) =
        (caption(task, solution).replace(" x ", " × "), headline(task, outcome));
    let text_right = MARGIN + (text_width(&title) * 20.0).max(text_width(&subtitle) * 14.0);
    let (right_room, bottom_room) = if kind == Kind::Pack { (0.0, 0.0) } else { (24.0, 36.0) };
    let width = ((frame.left + frame.width + right_room).max(text_right) + MARGIN).ceil();
    let height = (frame.bottom() + bottom_room + MARGIN).ceil();
    let (title, subtitle) = (escaped(&title), escaped(&subtitle));
    writeln!(
        out,
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="Helvetica, Arial, sans-serif" fill="{INK}">
<title>{title}</title>
<rect width="{width}" height="{height}" fill="#fff"/>
<text x="{MARGIN}" y="34" font-size="18" font-weight="bold">{title}</text>
<text x="{MARGIN}" y="54" font-size="14">{subtitle}</text>
<rect x="{:.2}" y="{TITLE_HEIGHT}" width="{:.2}" height="{:.2}" fill="#eceff1" stroke="{INK}"/>"##,
        frame.left, frame.width, frame.height
    )?;
    if kind != Kind::Pack {
        axis::write(
            out,
            &frame,
            solution,
            if kind == Kind::Schedule { "resource" } else { "offset" },
        )?;
    }
    write_rectangles(out, task, solution, &frame)?;
    writeln!(out, "</svg>")
}

fn write_rectangles(
    out: &mut dyn Write,
    task: &Task,
    solution: &Solution,
    frame: &Frame,
) -> io::Result<()> {
    let pieces = shapes::pieces(solution);
    let stroke = if pieces.len() > 500 { 0.4 } else { 1.0 };
    writeln!(out, r#"<g stroke="{INK}" stroke-width="{stroke}">"#)?;
    let mut labels = Vec::new();
    let (mut previous, mut hue_index) = (None, 0);
    for group in pieces.chunk_by(|a, b| a.rect == b.rect) {
        let (rect, at) =
            (&task.problem.rects()[group[0].rect], solution.placements()[group[0].rect]);
        let id = rect.name().unwrap_or_default();
        // Copies of one row share a colour.
        hue_index += usize::from(previous.replace(id).is_some_and(|previous| previous != id));
        let size = format!("{} × {}", solution.number(at.width), solution.number(at.height));
        let (x, y) = (solution.number(at.x), at.y.map(|y| format!(", {}", solution.number(y))));
        let tip = escaped(&format!("{id}: {size} at {x}{}", y.unwrap_or_default()));
        let fill = colour(hue_index);
        let areas = || group.iter().map(|piece| frame.area(piece));
        for Area { x, y, width, height } in areas() {
            // An outline would hide a sliver's colour.
            let outline = if width.min(height) < 3.0 * stroke { r#" stroke="none""# } else { "" };
            writeln!(
                out,
                r#"<rect x="{x:.2}" y="{y:.2}" width="{width:.2}" height="{height:.2}" fill="{fill}"{outline}><title>{tip}</title></rect>"#
            )?;
        }
        let size = (task.settings.kind == Kind::Pack).then_some(size.as_str());
        areas().try_for_each(|area| label::write(&mut labels, area, id, size))?;
    }
    writeln!(out, "</g>\n<g text-anchor=\"middle\" pointer-events=\"none\">")?;
    out.write_all(&labels)?;
    writeln!(out, "</g>")
}

/// A light colour. Steps of the golden angle keep any few hues far apart.
fn colour(index: usize) -> String {
    let hue = (205.0 + index as f64 * 137.508) % 360.0;
    let lightness = [0.78, 0.70, 0.85][index % 3];
    let reach = 0.65 * (1.0 - lightness);
    let [red, green, blue] = [0.0, 8.0, 4.0].map(|offset: f64| {
        let sector = (offset + hue / 30.0) % 12.0;
        (255.0 * (lightness - reach * (sector - 3.0).min(9.0 - sector).clamp(-1.0, 1.0))) as u8
    });
    format!("#{red:02x}{green:02x}{blue:02x}")
}
