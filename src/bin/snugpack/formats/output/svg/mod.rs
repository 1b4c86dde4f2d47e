//! One packing as a picture: the box to scale for `pack`, and a chart over time otherwise.

mod axis;
mod frame;
mod label;
mod shapes;

use super::printer::Packed;
use super::summary::{caption, headline};
use crate::request::Request;
use crate::settings::Kind;
use frame::{Area, Frame, INK, MARGIN};
use label::{escaped, text_width};
use snugpack::Solution;
use std::io::{self, Write};

/// Draws one packing, or those of several groups below one another.
pub fn write_svg(out: &mut dyn Write, packings: &[Packed<'_>]) -> io::Result<()> {
    if let [only] = packings {
        return write_picture(out, only).map(drop);
    }
    let (mut pictures, mut width, mut height) = (Vec::new(), 0f64, 0.0);
    for packed in packings {
        writeln!(pictures, r#"<g transform="translate(0 {height})">"#)?;
        let size = write_picture(&mut pictures, packed)?;
        writeln!(pictures, "</g>")?;
        (width, height) = (width.max(size.0), height + size.1);
    }
    writeln!(
        out,
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}">
<rect width="{width}" height="{height}" fill="#fff"/>"##
    )?;
    out.write_all(&pictures)?;
    writeln!(out, "</svg>")
}

/// Returns the picture's width and height.
fn write_picture(out: &mut dyn Write, packed: &Packed<'_>) -> io::Result<(f64, f64)> {
    let &Packed { request, solution, outcome } = packed;
    let y_name = match request.settings.kind {
        Kind::Pack => None,
        Kind::Schedule => Some("resource"),
        Kind::Allocate => Some("offset"),
    };
    let (frame, axis_room) = match y_name {
        None => (Frame::to_scale(solution), 0.0),
        Some(_) => (Frame::chart(solution, |height| axis::left_room(solution, height)), 36.0),
    };
    let title = caption(request, solution).replace(" x ", " × ");
    let mut subtitle = headline(request, outcome);
    if frame.folds > 1 {
        let parts = if frame.in_rows { "rows" } else { "columns" };
        subtitle += &format!("; the box is folded into {} {parts}", frame.folds);
    }
    let (zoom, last) = (frame.zoom, frame.fold(frame.folds - 1));
    let text_right = MARGIN + (text_width(&title) * 20.0).max(text_width(&subtitle) * 14.0);
    let width = ((last.x + last.width + axis_room).max(text_right * zoom) + MARGIN * zoom).ceil();
    let height = (last.y + last.height + axis_room + MARGIN * zoom).ceil();
    let (title, subtitle) = (escaped(&title), escaped(&subtitle));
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
    for fold in (0..frame.folds).map(|index| frame.fold(index)) {
        writeln!(out, r##"<rect {} fill="#eceff1" stroke="{INK}"/>"##, geometry(fold))?;
    }
    if let Some(y_name) = y_name {
        axis::write(out, frame.first, solution, y_name)?;
    }
    write_rectangles(out, request, solution, &frame)?;
    writeln!(out, "</svg>")?;
    Ok((width, height))
}

fn geometry(Area { x, y, width, height }: Area) -> String {
    format!(r#"x="{x:.2}" y="{y:.2}" width="{width:.2}" height="{height:.2}""#)
}

fn write_rectangles(
    out: &mut dyn Write,
    request: &Request,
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
            (&request.problem.rects()[group[0].rect], solution.placements()[group[0].rect]);
        let id = rect.name().unwrap_or_default();
        // Copies of one row share a colour.
        hue_index += usize::from(previous.replace(id).is_some_and(|previous| previous != id));
        let size = format!("{} × {}", solution.number(at.width), solution.number(at.height));
        let (x, y) = (solution.number(at.x), at.y.map(|y| format!(", {}", solution.number(y))));
        let tip = escaped(&format!("{id}: {size} at {x}{}", y.unwrap_or_default()));
        let fill = colour(hue_index);
        let size = (request.settings.kind == Kind::Pack).then_some(size.as_str());
        for area in group.iter().flat_map(|piece| frame.areas(piece)) {
            // An outline would hide a sliver's colour.
            let is_sliver = area.width.min(area.height) < 3.0 * stroke;
            let (place, outline) =
                (geometry(area), if is_sliver { r#" stroke="none""# } else { "" });
            writeln!(out, r#"<rect {place} fill="{fill}"{outline}><title>{tip}</title></rect>"#)?;
            label::write(&mut labels, area, id, size)?;
        }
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
