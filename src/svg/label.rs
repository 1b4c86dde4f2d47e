//! Labels that fit inside their rectangles.

use super::escape::printable;
use super::viewport::Area;
use std::fmt::{self, Write};

const MIN_FONT_SIZE: f64 = 7.0;
const MAX_FONT_SIZE: f64 = 15.0;
const LINE_HEIGHT: f64 = 1.25;
const PADDING: f64 = 4.0;

/// `text` as XML character data.
pub fn escaped(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// The width of `text` at font size 1. It errs wide, since the viewer chooses the font.
pub fn text_width(text: &str) -> f64 {
    text.chars().map(char_width).sum()
}

fn char_width(c: char) -> f64 {
    match c {
        ' ' | 'i' | 'j' | 'l' | 'I' | '.' | ',' | ':' | '/' => 0.36,
        'f' | 'r' | 't' | '-' => 0.43,
        'm' | 'w' | 'M' | 'W' | '@' | '%' => 1.0,
        'a'..='z' | '0'..='9' | '_' => 0.64,
        '\0'..='\u{52f}' => 0.84,
        _ => 1.2,
    }
}

/// Writes `id` in the middle of `area`, over `size` where there is room for both. The text is
/// shrunk, turned or cut short to fit, and left out where it could not be read.
pub fn write(out: &mut impl Write, area: Area, id: &str, size: Option<&str>) -> fmt::Result {
    let id = printable(id);
    let font_size = |along: f64, across: f64| {
        ((along - PADDING) / text_width(&id)).min(across / LINE_HEIGHT).min(MAX_FONT_SIZE)
    };
    let (level, upright) = (font_size(area.width, area.height), font_size(area.height, area.width));
    let turned = area.height > area.width && level < 11.0 && upright > level * 1.2;
    let (along, across) =
        if turned { (area.height, area.width) } else { (area.width, area.height) };
    let fitting = font_size(along, across);
    let font = fitting.max(MIN_FONT_SIZE);
    let text =
        if fitting < font { shortened(&id, (along - PADDING) / font) } else { Some(id.into()) };
    let Some(text) = text.filter(|_| across >= font * LINE_HEIGHT) else { return Ok(()) };

    let small = font * 0.8;
    let size = size.filter(|size| {
        small >= MIN_FONT_SIZE + 2.0
            && text_width(size) * small <= along - PADDING
            && (font + small) * LINE_HEIGHT + PADDING <= across
    });
    let (x, y) = (area.x + area.width / 2.0, area.y + area.height / 2.0);
    let turn = if turned { " rotate(-90)" } else { "" };
    let mut line = |text: &str, font: f64, baseline: f64| {
        writeln!(
            out,
            r#"<text transform="translate({x:.1} {y:.1}){turn}" y="{baseline:.1}" font-size="{font:.1}">{}</text>"#,
            escaped(text)
        )
    };
    match size {
        Some(size) => line(&text, font, -0.15 * font).and_then(|()| line(size, small, font)),
        None => line(&text, font, 0.35 * font),
    }
}

/// The start of `text` and an ellipsis, within `room` at font size 1, if enough of it is left.
pub fn shortened(text: &str, room: f64) -> Option<String> {
    let mut used = char_width('…');
    let fits = |&c: &char| {
        used += char_width(c);
        used <= room
    };
    let start: String = text.chars().take_while(fits).collect();
    (start.chars().count() >= 4).then(|| start + "…")
}
