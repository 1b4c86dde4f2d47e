//! The axes of a chart.

use super::label::{escaped, shortened, text_width};
use super::viewport::{Area, GUTTER, INK, MARGIN};
use crate::model::{Number, Solution};
use std::fmt::{self, Write};

pub const FONT_SIZE: f64 = 12.0;
/// The width that the name of a row may have, at font size 1.
const ROW_NAME_ROOM: f64 = 12.0;
const PRESENT: &str = "#c05600";

pub struct Tick {
    /// From the origin, in pixels.
    pub distance: f64,
    pub label: String,
}

/// Round values along an axis from `start` that is drawn `pixels` long, and its `end`.
pub fn ticks(start: Number, end: Number, is_whole: bool, pixels: f64) -> Vec<Tick> {
    let Some(length) = end.minus(start).filter(|&length| length > Number::ZERO) else {
        return vec![Tick { distance: 0.0, label: "0".into() }];
    };
    let room = (FONT_SIZE * text_width(&end.to_string()) + 24.0).max(48.0).min(pixels);
    let least_step = length.to_f64() * room / pixels;
    // Whole data gets whole ticks.
    let least_step = if is_whole { least_step.max(1.0) } else { least_step };
    let exponent = least_step.log10().floor() as i32;
    let power = 10f64.powi(exponent);
    let digit = [1, 2, 5].into_iter().find(|&d| f64::from(d) * power >= least_step).unwrap_or(10);
    let first = (start.to_f64() / power) as i128 / i128::from(digit);
    let value = |i: i128| format!("{}e{exponent}", i * i128::from(digit)).parse::<Number>().ok();
    let tick = |value: Number| Tick {
        distance: value.minus(start).map_or(pixels, |it| it.to_f64() / length.to_f64() * pixels),
        label: value.to_string(),
    };
    let clear_of_end = |tick: &Tick| tick.distance <= pixels - room * 0.7;
    let values = (first..).map_while(value).skip_while(|&value| value < start);
    values.map(tick).take_while(clear_of_end).chain([tick(end)]).collect()
}

/// What the vertical axis of a plot shows.
pub enum Scale {
    None,
    /// Amounts from 0 to this.
    UpTo(Number),
    /// A name for each row, from the top down.
    Rows(Vec<String>),
}

fn vertical_ticks(scale: &Scale, height: f64) -> Vec<Tick> {
    match scale {
        Scale::None => Vec::new(),
        &Scale::UpTo(top) => ticks(Number::ZERO, top, top.denominator() == 1, height),
        Scale::Rows(names) => {
            let row = height / names.len() as f64;
            let tick = |(i, name): (usize, &String)| Tick {
                distance: (i as f64 + 0.5) * row,
                label: fitted(name, ROW_NAME_ROOM),
            };
            // Where the rows are too low for a name each, only some get one.
            names
                .iter()
                .rev()
                .enumerate()
                .step_by((FONT_SIZE / row).ceil().max(1.0) as usize)
                .map(tick)
                .collect()
        }
    }
}

/// `name`, cut short if it is wider than `room` at font size 1.
fn fitted(name: &str, room: f64) -> String {
    shortened(name, room).filter(|_| text_width(name) > room).unwrap_or_else(|| name.into())
}

/// The room that a vertical axis needs on the left of a plot `height` pixels high.
pub fn left_room(scale: &Scale, height: f64) -> f64 {
    let ticks = vertical_ticks(scale, height);
    24.0 + FONT_SIZE * ticks.iter().map(|tick| text_width(&tick.label)).fold(0.0, f64::max)
}

/// Draws a line across the plot at each round time. Only the last plot has the times below it.
pub fn write_time(
    out: &mut dyn Write,
    plot: Area,
    solution: &Solution,
    start: i64,
    is_last: bool,
) -> fmt::Result {
    let (top, bottom) = (plot.y, plot.y + plot.height);
    writeln!(out, r#"<g font-size="{FONT_SIZE}" text-anchor="middle">"#)?;
    let end = solution.number(solution.width());
    for Tick { distance, label } in
        ticks(solution.number(start), end, solution.denominator() == 1, plot.width)
    {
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

/// Draws a line across the plot at `x`, where the time is `now`. The first plot has its label above it.
pub fn write_present(
    out: &mut dyn Write,
    plot: Area,
    x: f64,
    now: Number,
    is_first: bool,
) -> fmt::Result {
    let (top, bottom) = (plot.y - 3.0, plot.y + plot.height);
    writeln!(
        out,
        r#"<path d="M{x:.2} {top:.2}V{bottom:.2}" stroke="{PRESENT}" stroke-width="2" stroke-dasharray="6 3"/>"#
    )?;
    if is_first {
        let y = top - 3.0;
        writeln!(
            out,
            r#"<text x="{x:.2}" y="{y:.2}" font-size="{FONT_SIZE}" text-anchor="middle" fill="{PRESENT}">now {now}</text>"#
        )?;
    }
    Ok(())
}

/// Names the plot, and draws its scale.
pub fn write_vertical(out: &mut dyn Write, plot: Area, name: &str, scale: &Scale) -> fmt::Result {
    let (left, bottom) = (plot.x, plot.y + plot.height);
    writeln!(out, r#"<g font-size="{FONT_SIZE}" text-anchor="middle">"#)?;
    for Tick { distance, label } in vertical_ticks(scale, plot.height) {
        let (x, y, label) = (left - 8.0, bottom - distance, escaped(&label));
        writeln!(out, r#"<path d="M{left:.2} {y:.2}h-5" stroke="{INK}"/>"#)?;
        writeln!(out, r#"<text x="{x:.2}" y="{:.2}" text-anchor="end">{label}</text>"#, y + 4.0)?;
    }
    let name = escaped(&fitted(name, (plot.height + GUTTER) / FONT_SIZE));
    let (x, y) = (MARGIN + 8.0, bottom - plot.height / 2.0);
    writeln!(out, r#"<text transform="translate({x} {y:.2}) rotate(-90)">{name}</text></g>"#)
}
