//! The sheets of an `.ods`.

use super::limits::CellMemory;
use super::remarks::Remark;
use super::text::{Markup, SheetText};
use super::xml::{Archive, attribute, damaged, for_each_tag};
use super::{Worksheet, visible_sheets};
use crate::formats::input::units;
use crate::message::{Result, fail};
use calamine::{Ods, Reader};
use quick_xml::events::{BytesStart, Event};
use std::collections::HashMap;
use std::io::{BufRead, BufReader, Cursor, Read};

/// What the library holds for each cell, empty or not: a value and a formula.
const BYTES_PER_CELL: u64 = 56;

/// About what the library and this reader hold for a sheet with no cells.
const BYTES_PER_SHEET: u64 = 1024;

pub fn check_password(archive: &mut Archive<'_>) -> Result<()> {
    let Some(manifest) = archive.index_for_name("META-INF/manifest.xml") else { return Ok(()) };
    for_each_tag(archive, manifest, |name, _| {
        if name == "encryption-data" {
            fail!("this workbook has a password; save it without one, or save the sheet as CSV");
        }
        Ok(())
    })
}

pub fn read(bytes: &[u8], archive: &mut Archive<'_>) -> Result<Vec<Worksheet>> {
    let mut markups = measure(archive.by_name("content.xml").map_err(damaged)?)?;
    let mut workbook = Ods::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut sheets, mut memory) = (Vec::new(), CellMemory::default());
    for name in visible_sheets(&workbook)? {
        let mut text = SheetText::new(markups.remove(&name).unwrap_or_default(), &mut memory);
        let values = workbook.worksheet_range(&name).map_err(damaged)?;
        let (top, left) = values.start().unwrap_or_default();
        for (row, column, value) in values.used_cells() {
            text.push((top + row as u32, left + column as u32), value)?;
        }
        sheets.push(text.finish(name)?);
    }
    Ok(sheets)
}

/// Measures the sheets, in which a few bytes can repeat a cell a million times, and gives the
/// markup of each by its name.
fn measure(content: impl Read) -> Result<HashMap<String, Markup>> {
    let mut xml = quick_xml::Reader::from_reader(BufReader::new(content));
    xml.config_mut().expand_empty_elements = true;
    let (mut memory, mut buffer) = (CellMemory::default(), Vec::new());
    // The rows and columns so far, how often the latest of each is repeated, and the corner of the
    // last cells that hold a value. The library spells out every cell up to that corner.
    let (mut rows, mut columns, mut row_repeats, mut cell_repeats) = (0u64, 0u64, 1u64, 0);
    let (mut height, mut width) = (0u64, 0u64);
    let mut sheets: Vec<(String, Markup)> = Vec::new();
    let index = |count: u64| u32::try_from(count).unwrap_or(u32::MAX);
    loop {
        buffer.clear();
        let tag = match xml.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(tag) => tag,
            Event::Eof => return Ok(sheets.into_iter().collect()),
            _ => continue,
        };
        if tag.name().as_ref() == "table:table" {
            (rows, row_repeats, height, width) = (0, 0, 0, 0);
            memory.take(BYTES_PER_SHEET)?;
            sheets.push((attribute(&tag, "name").unwrap_or_default(), Markup::default()));
        }
        let Some((_, markup)) = sheets.last_mut() else { continue };
        match tag.name().as_ref() {
            "table:table-row" => {
                row_repeats = number(&tag, "table:number-rows-repeated")?;
                (rows, columns, cell_repeats) = (rows + row_repeats, 0, 0);
                if attribute(&tag, "visibility").is_some_and(|value| value != "visible") {
                    markup.hidden.push(index(rows - row_repeats)..index(rows));
                }
            }
            "table:table-cell" | "table:covered-table-cell" => {
                // The library also holds a run of empty cells, once another cell follows it.
                memory.take(cell_repeats * BYTES_PER_CELL)?;
                cell_repeats = number(&tag, "table:number-columns-repeated")?;
                columns += cell_repeats;
                let Some(Cell { bytes, unit }) = read_cell(&tag, &mut xml)? else { continue };
                let before = height * width;
                (height, width) = (height.max(rows), width.max(columns));
                memory
                    .take((height.saturating_mul(width) - before).saturating_mul(BYTES_PER_CELL))?;
                memory.take(bytes.saturating_mul(row_repeats.max(1) * cell_repeats.max(1)))?;
                let (row, span) = (rows - row_repeats, number(&tag, "table:number-rows-spanned")?);
                for column in columns - cell_repeats..columns {
                    let place = (index(row), index(column));
                    markup.merge(place, index((row + span).saturating_sub(1)), &mut memory)?;
                    if let Some(unit) = &unit {
                        markup.remarks.add(Remark::Unit(unit.clone()), place, &mut memory)?;
                    }
                }
            }
            _ => {}
        }
    }
}

struct Cell {
    /// A bound on the length of its value and its formula.
    bytes: u64,
    /// The unit that is shown after its number.
    unit: Option<String>,
}

/// Reads to the end of `cell`. It is `None` if it has neither a value nor a formula.
fn read_cell(
    cell: &BytesStart<'_>,
    xml: &mut quick_xml::Reader<impl BufRead>,
) -> Result<Option<Cell>> {
    let (mut bytes, mut has_value, mut has_formula, mut is_shown) = (0, false, false, false);
    let (mut is_number, mut shown) = (false, String::new());
    for attribute in cell.attributes().with_checks(false) {
        let attribute = attribute.map_err(damaged)?;
        has_value |= attribute.key.as_ref().starts_with("office:");
        is_number |= attribute.key.as_ref() == "office:value";
        has_formula |= attribute.key.as_ref() == "table:formula";
        bytes += attribute.value.len() as u64;
    }
    let (mut buffer, mut has_text, mut has_remark) = (Vec::new(), false, false);
    loop {
        buffer.clear();
        match xml.read_event_into(&mut buffer).map_err(damaged)? {
            Event::End(tag) if tag.name() == cell.name() => break,
            Event::Eof => return Err(damaged("a cell is never closed")),
            Event::Start(tag) => {
                is_shown = true;
                has_remark |= !tag.name().as_ref().starts_with("text:");
                bytes += number(&tag, "text:c")?;
                // The last paragraph is the cell's own, since a comment on it comes first.
                if tag.name().as_ref() == "text:p" {
                    shown.clear();
                }
            }
            other => {
                has_text |= matches!(&other, Event::Text(text) if !text.trim().is_empty());
                bytes += other.len() as u64;
                match other {
                    Event::Text(text) if is_number => shown += &text,
                    Event::GeneralRef(name) if &*name == "quot" => shown.push('"'),
                    Event::GeneralRef(name) if &*name == "apos" => shown.push('\''),
                    _ => {}
                }
            }
        }
    }
    // The library would take either of these cells for an empty one.
    let advice = "open the workbook in a spreadsheet, and save it";
    if !has_value && has_formula && !is_shown {
        fail!("a formula has no saved value; {advice}");
    }
    if !has_value && has_text && !has_remark {
        fail!("a cell has text but no value type; {advice}");
    }
    let unit = shown.rsplit_once(char::is_numeric).and_then(|(_, end)| units::shown(end));
    Ok((has_value || has_formula).then_some(Cell { bytes, unit }))
}

/// A count in an attribute, which is 1 by default.
fn number(tag: &BytesStart<'_>, name: &str) -> Result<u64> {
    let Some(attribute) = tag.try_get_attribute(name).map_err(damaged)? else { return Ok(1) };
    attribute.value.parse::<u32>().map(u64::from).map_err(damaged)
}
