//! The plot of a shape curve: the height of each box over its width.

use super::axis::{self, FONT_SIZE, Tick};
use super::label::text_width;
use super::viewport::{Area, BASE_SIDE, INK, MARGIN};
use crate::model::{Number, Solution};
use std::fmt::{self, Write};

/// The height in pixels of the plot, and of all that goes with it.
const PLOT_HEIGHT: f64 = 380.0;
pub const ROOM: f64 = PLOT_HEIGHT + 64.0;
/// The pixels between the outermost boxes and the frame.
const INSET: f64 = 24.0;
const LINE: &str = "#1f6fb2";
const MARKED: &str = "#c05600";

fn sides(solution: &Solution) -> [Number; 2] {
    [solution.width(), solution.height()].map(|side| solution.number(side))
}

/// One axis, from the least side of any box to the greatest.
struct Range {
    start: f64,
    scale: f64,
    ticks: Vec<Tick>,
}

impl Range {
    fn new(curve: &[Solution], side: usize, pixels: f64) -> Self {
        let all = || curve.iter().map(|solution| sides(solution)[side]);
        let end = all().max().unwrap_or(Number::ZERO);
        let start = all().min().filter(|&start| start < end).unwrap_or(Number::ZERO);
        let (pixels, is_whole) = (pixels - 2.0 * INSET, all().all(|it| it.denominator() == 1));
        Self {
            start: start.to_f64(),
            scale: pixels / (end.to_f64() - start.to_f64()).max(f64::MIN_POSITIVE * pixels),
            ticks: axis::ticks(start, end, is_whole, pixels),
        }
    }

    /// From the frame, in pixels.
    fn distance(&self, value: Number) -> f64 {
        INSET + (value.to_f64() - self.start) * self.scale
    }
}

/// Draws the boxes below `top`, as the corners of a staircase. Every box above it holds a packing.
pub fn write(out: &mut dyn Write, curve: &[Solution], marked: &Solution, top: f64) -> fmt::Result {
    let heights = Range::new(curve, 1, PLOT_HEIGHT);
    let labels = heights.ticks.iter().map(|tick| text_width(&tick.label)).fold(0.0, f64::max);
    let left = (MARGIN + 28.0 + FONT_SIZE * labels).min(BASE_SIDE / 2.0);
    let plot = Area { x: left, y: top, width: MARGIN + BASE_SIDE - left, height: PLOT_HEIGHT };
    let (widths, right, bottom) =
        (Range::new(curve, 0, plot.width), left + plot.width, top + plot.height);
    let point = |[w, h]: [Number; 2]| (left + widths.distance(w), bottom - heights.distance(h));
    let mut boxes: Vec<_> = curve.iter().map(sides).collect();
    boxes.sort_unstable();

    let corners = boxes.iter().map(|&sides| point(sides));
    let mut steps = String::new();
    for (x, y) in corners {
        match steps.is_empty() {
            true => write!(steps, "M{x:.2} {top:.2}V{y:.2}")?,
            false => write!(steps, "H{x:.2}V{y:.2}")?,
        }
    }
    writeln!(
        out,
        r#"<path d="{steps}H{right:.2}V{top:.2}Z" fill="{LINE}" fill-opacity=".12"/>
<path d="{steps}H{right:.2}" fill="none" stroke="{LINE}" stroke-width="1.5"/>
<rect {plot} fill="none" stroke="{INK}"/>
<g font-size="{FONT_SIZE}" text-anchor="middle">"#
    )?;
    for Tick { distance, label } in &widths.ticks {
        let (x, y) = (left + INSET + distance, bottom + 18.0);
        writeln!(out, r#"<path d="M{x:.2} {bottom:.2}v5" stroke="{INK}"/>"#)?;
        writeln!(out, r#"<text x="{x:.2}" y="{y:.2}">{label}</text>"#)?;
    }
    for Tick { distance, label } in &heights.ticks {
        let (x, y) = (left - 8.0, bottom - INSET - distance);
        writeln!(out, r#"<path d="M{left:.2} {y:.2}h-5" stroke="{INK}"/>"#)?;
        writeln!(out, r#"<text x="{x:.2}" y="{:.2}" text-anchor="end">{label}</text>"#, y + 4.0)?;
    }
    let (middle, centre) = (top + plot.height / 2.0, left + plot.width / 2.0);
    writeln!(
        out,
        r#"<text x="{centre:.2}" y="{:.2}">width</text>
<text transform="translate({} {middle:.2}) rotate(-90)">height</text></g>"#,
        bottom + 38.0,
        MARGIN + 8.0
    )?;
    let dots = boxes.into_iter().map(|sides| (sides, 2.5, LINE));
    for ([w, h], radius, colour) in dots.chain([(sides(marked), 5.0, MARKED)]) {
        let (x, y) = point([w, h]);
        writeln!(
            out,
            r#"<circle cx="{x:.2}" cy="{y:.2}" r="{radius}" fill="{colour}"><title>{w} × {h}</title></circle>"#
        )?;
    }
    let ([w, h], (x, y)) = (sides(marked), point(sides(marked)));
    let (x, anchor) = if x < centre { (x + 10.0, "start") } else { (x - 10.0, "end") };
    writeln!(
        out,
        r#"<text x="{x:.2}" y="{:.2}" font-size="{FONT_SIZE}" text-anchor="{anchor}" fill="{MARKED}">{w} × {h}, drawn below</text>"#,
        y - 8.0
    )
}
