//! Labels that fit inside their rectangles.

use super::escape::printable;
use super::viewport::Area;
use std::fmt::{self, Write};

/// The attributes of a group of labels.
pub const LABELS: &str = r#"text-anchor="middle" pointer-events="none""#;

const MIN_FONT_SIZE: f64 = 7.0;
const MAX_FONT_SIZE: f64 = 15.0;
const LINE_HEIGHT: f64 = 1.25;
const PADDING: f64 = 4.0;
/// The fonts for a part to cut, whose label must be read on paper.
const MIN_SIZED_FONT_SIZE: f64 = 8.0;
const MAX_SIZED_FONT_SIZE: f64 = 14.0;
/// What such a label leaves free at each end, for the numbers of the cuts.
const CLEARANCE: f64 = 9.0;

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
pub fn write(out: &mut dyn Write, area: Area, id: &str, size: Option<&str>) -> fmt::Result {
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
    let mut line = |text: &str, font, baseline| write_line(out, area, turned, text, font, baseline);
    match size {
        Some(size) => line(&text, font, -0.15 * font).and_then(|()| line(size, small, font)),
        None => line(&text, font, 0.35 * font),
    }
}

/// Lines of text that fit an area whole.
struct Fitted<'a> {
    lines: Vec<&'a str>,
    font: f64,
    turned: bool,
}

impl<'a> Fitted<'a> {
    /// The largest of these ways to set a label that can be read. Level text is preferred.
    fn best(area: Area, ways: &[&[&'a str]]) -> Option<Self> {
        let each = ways.iter().flat_map(|lines| [false, true].map(|turned| (lines, turned)));
        let fitted = each.map(|(lines, turned)| {
            let (along, across) =
                if turned { (area.height, area.width) } else { (area.width, area.height) };
            let widest = lines.iter().map(|line| text_width(line)).fold(0.0, f64::max);
            let font = ((along - 2.0 * CLEARANCE.min(along / 8.0)) / widest)
                .min(across / (LINE_HEIGHT * lines.len() as f64))
                .min(MAX_SIZED_FONT_SIZE);
            Self { lines: lines.to_vec(), font, turned }
        });
        let merit = |it: &Self| if it.turned { it.font / 1.25 } else { it.font };
        let readable = fitted.filter(|it| it.font >= MIN_SIZED_FONT_SIZE);
        readable.reduce(|best, next| if merit(&next) > merit(&best) { next } else { best })
    }
}

/// Whether [`write_sized`] has room in `area` for both `id` and `size`.
pub fn holds_both(area: Area, id: &str, size: &str) -> bool {
    let id = printable(id);
    Fitted::best(area, &[&[&id, size], &[&format!("{id}: {size}")]]).is_some()
}

/// As [`write`], for a part to cut. Its size comes first: where both do not fit, that stands alone.
/// Returns the room that a label with a size takes.
pub fn write_sized(
    out: &mut dyn Write,
    area: Area,
    id: &str,
    size: &str,
) -> Result<Option<Area>, fmt::Error> {
    let id = printable(id);
    let joined = format!("{id}: {size}");
    let both = Fitted::best(area, &[&[&id, size], &[&joined]]);
    let Some(Fitted { lines, font, turned }) = both.or_else(|| Fitted::best(area, &[&[size]]))
    else {
        return write(out, area, &id, None).map(|()| None);
    };
    let first = 0.35 - LINE_HEIGHT * (lines.len() - 1) as f64 / 2.0;
    for (index, text) in lines.iter().enumerate() {
        write_line(out, area, turned, text, font, font * (first + LINE_HEIGHT * index as f64))?;
    }
    let along = font * lines.iter().map(|line| text_width(line)).fold(0.0, f64::max);
    let across = font * LINE_HEIGHT * lines.len() as f64;
    let (width, height) = if turned { (across, along) } else { (along, across) };
    let (x, y) = (area.x + (area.width - width) / 2.0, area.y + (area.height - height) / 2.0);
    Ok(Some(Area { x, y, width, height }))
}

/// Writes `text` so far below the middle of `area`.
fn write_line(
    out: &mut dyn Write,
    area: Area,
    turned: bool,
    text: &str,
    font: f64,
    baseline: f64,
) -> fmt::Result {
    let (x, y) = (area.x + area.width / 2.0, area.y + area.height / 2.0);
    let turn = if turned { " rotate(-90)" } else { "" };
    writeln!(
        out,
        r#"<text transform="translate({x:.1} {y:.1}){turn}" y="{baseline:.1}" font-size="{font:.1}">{}</text>"#,
        escaped(text)
    )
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
