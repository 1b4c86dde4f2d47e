//! A packing or a curve, or one for each group, as CSV. Buffers, cuts and offcuts have tables of
//! their own.

use super::buffers;
use super::listing::{Entry, Field, fields};
use super::printer::Packed;
use super::sheets::{CUT_HEADINGS, cut_rows, offcut_rows, sheet_heading};
use crate::message::printable;
use crate::request::Placed;
use crate::settings::Kind;
use std::io::{self, Write};
use std::iter::repeat_n;

/// `raw_ids` leaves ids and the names of groups exactly as they were read.
pub fn write_csv(out: &mut dyn Write, packings: &[Packed<'_>], raw_ids: bool) -> io::Result<()> {
    let Some(Packed { request, .. }) = packings.first() else { return Ok(()) };
    if request.settings.kind == Kind::Allocate {
        return buffers::write(out, packings, raw_ids);
    }
    let (mut writer, fields) = (csv::Writer::from_writer(out), fields(request));
    let box_columns = if request.settings.kind == Kind::Pack { 2 } else { 0 };
    let text = |text: &str| as_text(text, raw_ids);
    let cell = |field: &Field, placed: &Placed<'_>| match (field.cell)(placed) {
        Entry::Text(name) => text(&name),
        other => other.to_string(),
    };
    // Where jobs have a price for being left out, each of those gets a row with only its id.
    let skips =
        |it: &Packed<'_>| it.request.problem.may_leave_out() && !it.request.problem.selects();
    let marks_left_out = packings.iter().any(skips);

    let mut record: Vec<String> = request.group.iter().map(|_| "group".into()).collect();
    record.push("id".into());
    record.extend(fields.iter().map(|field| text(&field.heading)));
    record.extend(["box_width", "box_height"][..box_columns].iter().map(|&name| name.into()));
    record.extend(marks_left_out.then(|| "left_out".into()));
    writer.write_record(record.drain(..)).map_err(into_io)?;
    let each =
        packings.iter().flat_map(|packed| packed.all().iter().map(|it| (packed.request, it)));
    for (request, solution) in each {
        let sides = |width, height| [width, height].map(|side| solution.number(side).to_string());
        let whole = sides(solution.width(), solution.height());
        let sheets: Vec<_> =
            solution.sheets().iter().map(|sheet| sides(sheet.width, sheet.height)).collect();
        for placed in request.placed(solution) {
            let sides = placed.sheet.map_or(&whole, |sheet| &sheets[sheet]);
            record.extend(request.group.as_deref().map(text));
            record.push(text(placed.id));
            record.extend(fields.iter().map(|field| cell(field, &placed)));
            record.extend_from_slice(&sides[..box_columns]);
            record.extend(marks_left_out.then(|| "no".into()));
            writer.write_record(record.drain(..)).map_err(into_io)?;
        }
        let left_out =
            if marks_left_out { request.left_out(solution, |_| true) } else { Vec::new() };
        for id in left_out.into_iter().flat_map(|(id, count)| repeat_n(id, count)) {
            record.extend(request.group.as_deref().into_iter().chain([id]).map(text));
            record.extend(repeat_n(String::new(), fields.len()).chain(["yes".into()]));
            writer.write_record(record.drain(..)).map_err(into_io)?;
        }
    }
    writer.flush()
}

/// The cuts of each sheet, in the order for the saw.
pub fn write_cuts(out: &mut dyn Write, packings: &[Packed<'_>], raw_ids: bool) -> io::Result<()> {
    let Some(Packed { request, .. }) = packings.first() else { return Ok(()) };
    let (mut writer, has_patterns) =
        (csv::Writer::from_writer(out), request.problem.has_patterns());
    let group = request.group.as_ref().map(|_| "group");
    let leading = [group, Some(sheet_heading(request)), has_patterns.then_some("repeat")];
    writer.write_record(leading.into_iter().flatten().chain(CUT_HEADINGS)).map_err(into_io)?;
    for &Packed { request, solution, .. } in packings {
        for sheet in 0..solution.sheets().len().max(1) {
            let group = request.group.as_deref().map(|name| as_text(name, raw_ids));
            let repeat = has_patterns.then(|| solution.repeat_of(sheet).to_string());
            let leading = [group, Some(sheet.to_string()), repeat];
            for row in cut_rows(solution, sheet) {
                let cells = leading.iter().flatten().cloned().chain(row.map(|it| it.to_string()));
                writer.write_record(cells).map_err(into_io)?;
            }
        }
    }
    writer.flush()
}

/// The offcuts, as a table for `--stock`. They cost nothing, and an id tells where each came from:
/// `offcut 2.1` is the first of sheet 2.
pub fn write_offcuts(
    out: &mut dyn Write,
    packings: &[Packed<'_>],
    raw_ids: bool,
) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    let headings = ["id", "width", "height", "count", "cost", "material", "thickness"];
    writer.write_record(headings).map_err(into_io)?;
    for &Packed { request, solution, .. } in packings {
        let group = request.group.as_ref().map_or_else(String::new, |name| format!("{name} "));
        for sheet in 0..solution.sheets().len() {
            let [material, thickness] = request.materials.of(request.stock_of(solution, sheet));
            for [number, _, _, width, height] in offcut_rows(solution, sheet) {
                let id = format!("{group}offcut {sheet}.{number}");
                let [id, material, thickness] =
                    [&id, material, thickness].map(|it| as_text(it, raw_ids));
                let (count, cost) = (solution.repeat_of(sheet).to_string(), "0".into());
                let cells =
                    [id, width.to_string(), height.to_string(), count, cost, material, thickness];
                writer.write_record(cells).map_err(into_io)?;
            }
        }
    }
    writer.flush()
}

pub fn as_text(text: &str, is_raw: bool) -> String {
    if is_raw { text.into() } else { inert(text) }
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
pub fn into_io(error: csv::Error) -> io::Error {
    match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    }
}
