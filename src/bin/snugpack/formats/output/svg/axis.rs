//! The two axes of a chart over time.

use super::frame::{Area, INK, MARGIN};
use super::label::text_width;
use snugpack::{Number, Solution};
use std::io::{self, Write};

const FONT_SIZE: f64 = 12.0;

struct Tick {
    /// From the origin, in pixels.
    distance: f64,
    label: String,
}

/// Round values along a side of `units` that is drawn `pixels` long, and the side's end.
fn ticks(solution: &Solution, units: i64, pixels: f64) -> Vec<Tick> {
    let end = solution.number(units.max(1));
    let room = (FONT_SIZE * text_width(&end.to_string()) + 24.0).clamp(48.0, pixels);
    let least_step = end.to_f64() * room / pixels;
    // Whole data gets whole ticks.
    let least_step = if solution.denominator() == 1 { least_step.max(1.0) } else { least_step };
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

/// The room that the vertical axis needs on the left of a plot that is `height` pixels high.
pub fn left_room(solution: &Solution, height: f64) -> f64 {
    let ticks = ticks(solution, solution.height(), height);
    24.0 + FONT_SIZE * ticks.iter().map(|tick| text_width(&tick.label)).fold(0.0, f64::max)
}

pub fn write(out: &mut dyn Write, plot: Area, solution: &Solution, y_name: &str) -> io::Result<()> {
    let (left, top, bottom) = (plot.x, plot.y, plot.y + plot.height);
    writeln!(out, r#"<g font-size="{FONT_SIZE}" text-anchor="middle">"#)?;
    for Tick { distance, label } in ticks(solution, solution.width(), plot.width) {
        let (x, y) = (left + distance, bottom + 18.0);
        writeln!(
            out,
            r#"<path d="M{x:.2} {top:.2}V{:.2}" stroke="{INK}" opacity=".3"/>"#,
            bottom + 5.0
        )?;
        writeln!(out, r#"<text x="{x:.2}" y="{y:.2}">{label}</text>"#)?;
    }
    for Tick { distance, label } in ticks(solution, solution.height(), plot.height) {
        let (x, y) = (left - 8.0, bottom - distance);
        writeln!(out, r#"<path d="M{left:.2} {y:.2}h-5" stroke="{INK}"/>"#)?;
        writeln!(out, r#"<text x="{x:.2}" y="{:.2}" text-anchor="end">{label}</text>"#, y + 4.0)?;
    }
    writeln!(
        out,
        r#"<text x="{:.2}" y="{:.2}">time</text>"#,
        left + plot.width / 2.0,
        bottom + 38.0
    )?;
    let (x, y) = (MARGIN + 8.0, bottom - plot.height / 2.0);
    writeln!(out, r#"<text transform="translate({x} {y:.2}) rotate(-90)">{y_name}</text></g>"#)
}
