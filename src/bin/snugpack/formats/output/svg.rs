//! The library's drawing of a packing, under the command's own caption.

use super::printer::Packed;
use super::summary::{caption, headline};
use crate::settings::Kind;
use snugpack::{Drawing, View};
use std::io::{self, Write};

/// Draws one packing, or those of several groups below one another.
pub fn write_svg(out: &mut dyn Write, packings: &[Packed<'_>]) -> io::Result<()> {
    let drawings = packings.iter().map(drawing).collect::<io::Result<Vec<_>>>()?;
    if let [only] = &drawings[..] {
        return write!(out, "{only}");
    }
    let sizes: Vec<_> = drawings.iter().map(Drawing::size).collect();
    let width = sizes.iter().map(|size| size.0).max().unwrap_or(0);
    let height: u64 = sizes.iter().map(|size| u64::from(size.1)).sum();
    writeln!(
        out,
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}">
<rect width="{width}" height="{height}" fill="#fff"/>"##
    )?;
    let mut top = 0;
    for (drawing, size) in drawings.iter().zip(sizes) {
        writeln!(out, "<g transform=\"translate(0 {top})\">\n{drawing}</g>")?;
        top += u64::from(size.1);
    }
    writeln!(out, "</svg>")
}

fn drawing<'a>(&Packed { request, solution, outcome }: &Packed<'a>) -> io::Result<Drawing<'a>> {
    let view = match request.settings.kind {
        Kind::Pack => View::Packing,
        Kind::Schedule => View::Schedule,
        Kind::Allocate => View::Allocation,
    };
    let origin = request.settings.origin.map(|origin| format!("; in seconds from {origin}"));
    let drawing = match request.settings.curve {
        true => Drawing::of_curve(&request.problem, outcome.solutions()),
        false => Drawing::new(&request.problem, solution),
    };
    Ok(drawing
        .map_err(io::Error::other)?
        .with_view(view)
        .with_stock_names(request.settings.sheets.iter().map_while(|row| row.id.clone()))
        .with_title(caption(request, solution).replace(" x ", " × "))
        .with_subtitle(headline(request, outcome) + &origin.unwrap_or_default()))
}
