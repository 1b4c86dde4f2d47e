//! Refuses a workbook that is damaged or would fill the memory, before the library holds any of it.

use crate::message::{Failure, Result, fail};
use quick_xml::events::{BytesStart, Event};
use std::io::{BufRead, BufReader, Cursor, Read};
use zip::ZipArchive;

const MAX_BYTES: u64 = 256 << 20;

/// The library copies a text several times. No row may be this long anyway.
const MAX_TEXT_BYTES: usize = 4 << 20;

/// The library keeps a record for each tag in these parts of an `.xlsx`, however short the tag is.
/// The limits are several times what a spreadsheet program writes for a million rows.
const MAX_TAGS: [(&str, usize); 4] = [
    ("sharedstrings.xml", 8_000_000),
    ("styles.xml", 500_000),
    ("workbook.xml", 500_000),
    (".rels", 500_000),
];

/// What the library holds for each cell of an `.ods`, empty or not: a value and a formula.
const BYTES_PER_ODS_CELL: u64 = 56;

pub type Bytes<'a> = Cursor<&'a [u8]>;

pub fn damaged(cause: impl std::fmt::Display) -> Failure {
    Failure(format!(
        "this is a damaged workbook, or neither .xlsx nor .ods ({cause}); save the sheet as CSV"
    ))
}

/// Counts the memory that the cells take.
#[derive(Default)]
pub struct Room(u64);

impl Room {
    pub fn take(&mut self, bytes: u64) -> Result<()> {
        self.0 = self.0.saturating_add(bytes);
        if self.0 > MAX_BYTES {
            fail!(
                "the workbook's cells, with the empty and the repeated ones, take more than the \
                 limit of {} MiB; save the sheet as CSV",
                MAX_BYTES >> 20
            );
        }
        Ok(())
    }
}

/// Checks the sizes that the archive states, and then that each part has its size and checksum.
pub fn check_parts(archive: &mut ZipArchive<Bytes<'_>>) -> Result<()> {
    let mut total = 0u64;
    for index in 0..archive.len() {
        total = total.saturating_add(archive.by_index_raw(index).map_err(damaged)?.size());
    }
    if total > MAX_BYTES {
        fail!("the workbook unzips to more than the limit of {} MiB", MAX_BYTES >> 20);
    }
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let (name, size) = (String::from_utf8_lossy(part.name_raw()).to_lowercase(), part.size());
        let limit = MAX_TAGS.iter().find(|entry| name.ends_with(entry.0)).map(|entry| entry.1);
        let mut part = BufReader::with_capacity(1 << 16, part.take(size + 1));
        let (mut length, mut tags, mut untagged) = (0, 0, 0);
        while let piece @ [_, ..] = part.fill_buf().map_err(damaged)? {
            if let Some(limit) = limit {
                tags += piece.iter().filter(|&&byte| byte == b'<').count();
                if tags > limit {
                    fail!("the workbook's part {name} has more tags than the limit of {limit}");
                }
            }
            let read = piece.len();
            untagged = if piece.contains(&b'<') { 0 } else { untagged + read };
            if untagged > MAX_TEXT_BYTES && name.ends_with(".xml") {
                fail!("the workbook's part {name} has a text of over {} MiB", MAX_TEXT_BYTES >> 20);
            }
            length += read as u64;
            part.consume(read);
        }
        if length != size {
            return Err(damaged(format_args!("{name} does not have its stated size")));
        }
    }
    Ok(())
}

/// Measures the sheets of an `.ods`, where a few bytes can repeat a cell a million times.
pub fn check_repeats(content: impl Read) -> Result<()> {
    let mut xml = quick_xml::Reader::from_reader(BufReader::new(content));
    xml.config_mut().expand_empty_elements = true;
    let (mut room, mut buffer) = (Room::default(), Vec::new());
    // The rows and columns so far, how often the latest of each is repeated, and the corner of the
    // last cells that hold a value. The library spells out every cell up to that corner.
    let (mut rows, mut columns, mut row_repeats, mut cell_repeats) = (0u64, 0u64, 1u64, 0);
    let (mut height, mut width) = (0u64, 0u64);
    loop {
        buffer.clear();
        let tag = match xml.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(tag) => tag,
            Event::Eof => return Ok(()),
            _ => continue,
        };
        match tag.name().as_ref() {
            "table:table" => (rows, height, width) = (0, 0, 0),
            "table:table-row" => {
                row_repeats = number(&tag, "table:number-rows-repeated")?;
                (rows, columns, cell_repeats) = (rows + row_repeats, 0, 0);
            }
            "table:table-cell" | "table:covered-table-cell" => {
                // The library also holds a run of empty cells, once another cell follows it.
                room.take(cell_repeats * BYTES_PER_ODS_CELL)?;
                cell_repeats = number(&tag, "table:number-columns-repeated")?;
                columns += cell_repeats;
                let Some(bytes) = value_bytes(&tag, &mut xml)? else { continue };
                let before = height * width;
                (height, width) = (height.max(rows), width.max(columns));
                room.take(
                    (height.saturating_mul(width) - before).saturating_mul(BYTES_PER_ODS_CELL),
                )?;
                room.take(bytes.saturating_mul(row_repeats.max(1) * cell_repeats.max(1)))?;
            }
            _ => {}
        }
    }
}

/// Reads to the end of `cell`, and bounds the length of its value and formula, if it has either.
fn value_bytes(
    cell: &BytesStart<'_>,
    xml: &mut quick_xml::Reader<impl BufRead>,
) -> Result<Option<u64>> {
    let (mut bytes, mut has_value, mut has_formula, mut is_shown) = (0, false, false, false);
    for attribute in cell.attributes().with_checks(false) {
        let attribute = attribute.map_err(damaged)?;
        has_value |= attribute.key.as_ref().starts_with("office:");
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
            }
            other => {
                has_text |= matches!(&other, Event::Text(text) if !text.trim().is_empty());
                bytes += other.len() as u64;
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
    Ok((has_value || has_formula).then_some(bytes))
}

/// A count in an attribute, which is 1 by default.
fn number(tag: &BytesStart<'_>, name: &str) -> Result<u64> {
    let Some(attribute) = tag.try_get_attribute(name).map_err(damaged)? else { return Ok(1) };
    attribute.value.parse::<u32>().map(u64::from).map_err(damaged)
}
