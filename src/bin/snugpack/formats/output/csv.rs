//! A packing, or one for each group, as CSV. For `allocate` this is MiniMalloc's format.

use super::listing::fields;
use super::printer::Packed;
use crate::message::printable;
use crate::request::Buffer;
use crate::settings::Kind;
use std::io::{self, Write};

/// A column that is copied from the input to the output: its heading, and how to fill it.
type Carried = (&'static str, fn(&Buffer) -> i64);

/// `raw_ids` leaves ids and the names of groups exactly as they were read.
pub fn write_csv(out: &mut dyn Write, packings: &[Packed<'_>], raw_ids: bool) -> io::Result<()> {
    let Some(Packed { request, .. }) = packings.first() else { return Ok(()) };
    let mut writer = csv::Writer::from_writer(out);
    let (fields, carried) = (fields(request), carried(packings));
    // MiniMalloc writes the offset last.
    let (last, first) = fields.split_last().expect("every listing has fields");
    let box_columns = if request.settings.kind == Kind::Pack { 2 } else { 0 };
    let text = |text: &str| if raw_ids { text.into() } else { inert(text) };

    let mut record: Vec<String> = request.group.iter().map(|_| "group".into()).collect();
    record.push("id".into());
    record.extend(first.iter().map(|field| text(&field.heading)));
    record.extend(carried.iter().map(|column| column.0.into()));
    record.push(text(&last.heading));
    record.extend(["box_width", "box_height"][..box_columns].iter().map(|&name| name.into()));
    writer.write_record(record.drain(..)).map_err(into_io)?;
    for Packed { request, solution, .. } in packings {
        let sides = |width, height| [width, height].map(|side| solution.number(side).to_string());
        let whole = sides(solution.width(), solution.height());
        let sheets: Vec<_> =
            solution.sheets().iter().map(|sheet| sides(sheet.width, sheet.height)).collect();
        for placed in request.placed(solution) {
            let (i, sides) = (placed.index, placed.sheet.map_or(&whole, |sheet| &sheets[sheet]));
            record.extend(request.group.as_deref().map(text));
            record.push(text(placed.id));
            record.extend(first.iter().map(|field| (field.cell)(&placed).to_string()));
            record.extend(carried.iter().map(|column| column.1(&request.buffers[i]).to_string()));
            record.push((last.cell)(&placed).to_string());
            record.extend_from_slice(&sides[..box_columns]);
            writer.write_record(record.drain(..)).map_err(into_io)?;
        }
    }
    writer.flush()
}

/// MiniMalloc's optional columns, where some buffer uses them.
fn carried(packings: &[Packed<'_>]) -> Vec<Carried> {
    let optional: [(Carried, i64); 2] = [
        (("alignment", |buffer| buffer.alignment), 1),
        (("hint", |buffer| buffer.hint.unwrap_or(-1)), -1),
    ];
    let buffers = || packings.iter().flat_map(|packed| &packed.request.buffers);
    let is_used = |((_, value), default): &(Carried, i64)| buffers().any(|b| value(b) != *default);
    optional.into_iter().filter(is_used).map(|(column, _)| column).collect()
}

/// `id` in a form that a spreadsheet will not run as a formula. Many split a line at each
/// semicolon, whatever the quotes say, and some take a sign of full width for the usual one.
fn inert(id: &str) -> String {
    let guard = |cell: &str| {
        let start = cell.trim_start_matches(|c: char| c.is_whitespace() || c == '"');
        let is_formula = start.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
        format!("{}{cell}", if is_formula && id.parse::<i64>().is_err() { "'" } else { "" })
    };
    printable(id).split(';').map(guard).collect::<Vec<_>>().join(";")
}

/// Keeps the kind of the error, by which a closed pipe is known.
fn into_io(error: csv::Error) -> io::Error {
    match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    }
}
