//! The sheets of an `.xlsx`.

use super::remarks::Remark;
use super::text::{Markup, SheetText};
use super::xml::{Archive, attribute, damaged, for_each_tag, is_true};
use super::{Worksheet, limits::CellMemory, visible_sheets};
use crate::formats::input::units;
use crate::message::{Result, fail, quoted};
use calamine::{Data, Reader, Xlsx};
use snugpack::MAX_RECTS;
use std::collections::{HashMap, HashSet};
use std::io::Cursor;

/// No spreadsheet has more. Up to here, the rows past [`MAX_RECTS`] may be empty or comments.
const MAX_SHEET_ROWS: usize = 1 << 20;

/// Takes the cells one by one, since a whole range would hold every empty cell between them.
pub fn read(bytes: &[u8], archive: &mut Archive<'_>) -> Result<Vec<Worksheet>> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let Book { parts, is_stale } = Book::read(archive)?;
    let (mut visible, mut seen) = (Vec::new(), HashSet::new());
    for name in visible_sheets(&workbook)? {
        let Some(&part) = parts.get(&name).filter(|&&part| seen.insert(part)) else {
            fail!("this is a damaged workbook: the sheet {} has no part of its own", quoted(&name));
        };
        visible.push((name, part));
    }
    let (mut sheets, mut memory, mut units) = (Vec::new(), CellMemory::default(), None::<Vec<_>>);
    for (name, part) in visible {
        let (markup, formulas) = read_markup(archive, part, &mut memory)?;
        let (mut text, mut formulas) = (SheetText::new(markup, &mut memory), formulas.into_iter());
        let mut cells = workbook.worksheet_cells_reader(&name).map_err(damaged)?;
        let units = units.get_or_insert_with(|| {
            let formats = cells.styles().iter().map(|style| style.number_format.as_ref());
            formats.map(|format| unit_of(&format?.format_code)).collect()
        });
        while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(damaged)? {
            let (place, mut value) = (cell.get_position(), Data::from(cell.get_value().clone()));
            let is_formula = formulas.next() == Some(true);
            if value == Data::Empty && !is_formula {
                continue;
            }
            if is_formula && is_stale {
                // Libraries that write formulas save a 0 or an empty text in place of the value.
                if value == Data::Float(0.0) || ["", "0"].map(Data::from).contains(&value) {
                    value = Data::Empty;
                }
                text.remark(Remark::Stale, place)?;
            }
            if let (Data::Float(_), Some(Some(unit))) = (&value, units.get(style)) {
                text.remark(Remark::Unit(unit.clone()), place)?;
            }
            text.push(place, &value)?;
        }
        sheets.push(text.finish(name)?);
    }
    Ok(sheets)
}

/// What the workbook says of all its sheets.
#[derive(Default)]
struct Book {
    /// The index in the archive of each sheet's part, by the sheet's name.
    parts: HashMap<String, usize>,
    /// Whether the saved values of its formulas may be out of date.
    is_stale: bool,
}

impl Book {
    fn read(archive: &mut Archive<'_>) -> Result<Self> {
        // The names of parts do not depend on case, and some programs write them with backslashes.
        let key = |path: &str| path.replace('\\', "/").trim_start_matches('/').to_lowercase();
        let name = |index| Some((key(&archive.name_for_index(index)?.ok()?), index));
        let indices: HashMap<_, _> = (0..archive.len()).filter_map(name).collect();
        let index = |path: &str| {
            indices
                .get(&key(path))
                .copied()
                .ok_or_else(|| damaged(format_args!("{path} is missing")))
        };
        let mut path = String::new();
        for_each_tag(archive, index("_rels/.rels")?, |_, tag| {
            if attribute(tag, "Type").is_some_and(|kind| kind.ends_with("/officeDocument")) {
                path = attribute(tag, "Target").unwrap_or_default();
            }
            Ok(())
        })?;
        let (folder, file) = path.split_at(path.rfind('/').map_or(0, |at| at + 1));
        let mut targets = HashMap::new();
        for_each_tag(archive, index(&format!("{folder}_rels/{file}.rels"))?, |_, tag| {
            if let Some((id, target)) = attribute(tag, "Id").zip(attribute(tag, "Target")) {
                let folder = if target.starts_with('/') { "" } else { folder };
                targets.insert(id, index(&format!("{folder}{target}")).ok());
            }
            Ok(())
        })?;
        let mut book = Self::default();
        for_each_tag(archive, index(&path)?, |name, tag| {
            if name == "sheet" {
                let part = attribute(tag, "id").and_then(|id| *targets.get(&id)?);
                book.parts.extend(attribute(tag, "name").zip(part));
            } else if name == "calcPr" {
                let denies = |name| attribute(tag, name).is_some() && !is_true(tag, name);
                let is_manual = attribute(tag, "calcMode").is_some_and(|mode| mode == "manual");
                book.is_stale =
                    is_true(tag, "fullCalcOnLoad") || (is_manual && denies("calcOnSave"));
            }
            Ok(())
        })?;
        Ok(book)
    }
}

/// The markup of a sheet, and for each of its cells in turn whether it is a formula.
fn read_markup(
    archive: &mut Archive<'_>,
    part: usize,
    memory: &mut CellMemory,
) -> Result<(Markup, Vec<bool>)> {
    let (mut markup, mut formulas, mut line) = (Markup::default(), Vec::new(), 0u32);
    let mut rows = 0;
    for_each_tag(archive, part, |name, tag| {
        match name {
            "c" => formulas.push(false),
            // With a prefix of its own, an `f` is a rule of validation or of formatting.
            "f" if tag.name().as_ref() != "xm:f" => {
                formulas.last_mut().into_iter().for_each(|last| *last = true);
            }
            "row" => {
                rows += 1;
                if rows > MAX_SHEET_ROWS {
                    fail!("a sheet has more rows than the limit of {MAX_RECTS}");
                }
                let stated = attribute(tag, "r").and_then(|number| number.parse().ok());
                line = stated.unwrap_or(line.saturating_add(1)).max(1);
                if is_true(tag, "hidden") {
                    markup.hidden.push(line - 1..line);
                }
            }
            "mergeCell" => {
                let range = attribute(tag, "ref").unwrap_or_default();
                let corners = range.split_once(':').and_then(|(a, b)| place_of(a).zip(place_of(b)));
                if let Some((first, (last_row, _))) = corners {
                    markup.merge(first, last_row, memory)?;
                }
            }
            _ => {}
        }
        Ok(())
    })?;
    Ok((markup, formulas))
}

/// The row and the column, both from 0, of a cell such as `B7`.
fn place_of(name: &str) -> Option<(u32, u32)> {
    let (letters, digits) = name.split_at(name.find(|c: char| c.is_ascii_digit())?);
    let add = |sum: u32, c: char| sum.checked_mul(26)?.checked_add(c.to_digit(36)? - 9);
    digits.parse::<u32>().ok()?.checked_sub(1).zip(letters.chars().try_fold(0, add)?.checked_sub(1))
}

/// The unit that a number format such as `0.0" mm"` shows after the number.
fn unit_of(format: &str) -> Option<String> {
    let format = format.replace("General", "0");
    let (mut chars, mut shown) = (format.chars(), String::new());
    while let Some(c) = chars.next() {
        match c {
            ';' => break,
            '0' | '#' | '?' => shown.clear(),
            '"' => shown.extend(chars.by_ref().take_while(|&c| c != '"')),
            '[' => _ = chars.find(|&c| c == ']'),
            '\\' => shown.extend(chars.next()),
            '_' | '*' => _ = chars.next(),
            _ => shown.push(c),
        }
    }
    units::shown(&shown)
}
