//! The axes of a chart over time.

use super::label::{escaped, shortened, text_width};
use super::viewport::{Area, GUTTER, INK, MARGIN};
use crate::model::{Number, Solution};
use std::fmt::{self, Write};

const FONT_SIZE: f64 = 12.0;

struct Tick {
    /// From the origin, in pixels.
    distance: f64,
    label: String,
}

/// Round values along an axis that is drawn `pixels` long, and its `end`.
fn ticks(end: Number, is_whole: bool, pixels: f64) -> Vec<Tick> {
    if end <= Number::ZERO {
        return vec![Tick { distance: 0.0, label: "0".into() }];
    }
    let room = (FONT_SIZE * text_width(&end.to_string()) + 24.0).clamp(48.0, pixels);
    let least_step = end.to_f64() * room / pixels;
    // Whole data gets whole ticks.
    let least_step = if is_whole { least_step.max(1.0) } else { least_step };
    let exponent = least_step.log10().floor() as i32;
    let power = 10f64.powi(exponent);
    let digit = [1, 2, 5].into_iter().find(|&d| f64::from(d) * power >= least_step).unwrap_or(10);
    let values = (0..).map_while(|i| format!("{}e{exponent}", i * digit).parse::<Number>().ok());
    let tick = |value: Number| Tick {
        distance: value.to_f64() / end.to_f64() * pixels,
        label: value.to_string(),
    };
    let clear_of_end = |tick: &Tick| tick.distance <= pixels - room * 0.7;
    values.map(tick).take_while(clear_of_end).chain([tick(end)]).collect()
}

fn vertical_ticks(top: Option<Number>, height: f64) -> Vec<Tick> {
    top.map_or_else(Vec::new, |top| ticks(top, top.denominator() == 1, height))
}

/// The room that a vertical axis up to `top` needs on the left of a plot `height` pixels high.
pub fn left_room(top: Option<Number>, height: f64) -> f64 {
    let ticks = vertical_ticks(top, height);
    24.0 + FONT_SIZE * ticks.iter().map(|tick| text_width(&tick.label)).fold(0.0, f64::max)
}

/// Draws a line across the plot at each round time. Only the last plot has the times below it.
pub fn write_time(
    out: &mut dyn Write,
    plot: Area,
    solution: &Solution,
    is_last: bool,
) -> fmt::Result {
    let (top, bottom) = (plot.y, plot.y + plot.height);
    writeln!(out, r#"<g font-size="{FONT_SIZE}" text-anchor="middle">"#)?;
    let end = solution.number(solution.width());
    for Tick { distance, label } in ticks(end, solution.denominator() == 1, plot.width) {
        let (x, foot) = (plot.x + distance, bottom + 5.0);
        writeln!(out, r#"<path d="M{x:.2} {top:.2}V{foot:.2}" stroke="{INK}" opacity=".3"/>"#)?;
        if is_last {
            writeln!(out, r#"<text x="{x:.2}" y="{:.2}">{label}</text>"#, bottom + 18.0)?;
        }
    }
    if is_last {
        let (x, y) = (plot.x + plot.width / 2.0, bottom + 38.0);
        writeln!(out, r#"<text x="{x:.2}" y="{y:.2}">time</text>"#)?;
    }
    writeln!(out, "</g>")
}

/// Names the plot, and draws its scale if it has a `top`.
pub fn write_vertical(
    out: &mut dyn Write,
    plot: Area,
    name: &str,
    top: Option<Number>,
) -> fmt::Result {
    let (left, bottom) = (plot.x, plot.y + plot.height);
    writeln!(out, r#"<g font-size="{FONT_SIZE}" text-anchor="middle">"#)?;
    for Tick { distance, label } in vertical_ticks(top, plot.height) {
        let (x, y) = (left - 8.0, bottom - distance);
        writeln!(out, r#"<path d="M{left:.2} {y:.2}h-5" stroke="{INK}"/>"#)?;
        writeln!(out, r#"<text x="{x:.2}" y="{:.2}" text-anchor="end">{label}</text>"#, y + 4.0)?;
    }
    let room = (plot.height + GUTTER) / FONT_SIZE;
    let short = shortened(name, room).filter(|_| text_width(name) > room);
    let name = escaped(short.as_deref().unwrap_or(name));
    let (x, y) = (MARGIN + 8.0, bottom - plot.height / 2.0);
    writeln!(out, r#"<text transform="translate({x} {y:.2}) rotate(-90)">{name}</text></g>"#)
}
