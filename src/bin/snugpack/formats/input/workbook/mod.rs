//! `.xlsx` and `.ods` workbooks. Each sheet becomes text with tabs, and is read as any table is.

mod limits;
mod text;

use crate::message::Result;
use calamine::{DataRef, Ods, Reader, SheetType, SheetVisible, Xlsx};
use limits::{Bytes, damaged};
use std::io::Cursor;
use text::SheetText;
use zip::ZipArchive;

pub struct Sheet {
    pub name: String,
    /// Row n of the sheet is line n.
    pub text: String,
}

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

/// The sheets that are not hidden, in order.
pub fn read(bytes: &[u8]) -> Result<Vec<Sheet>> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    limits::check_parts(&mut archive)?;
    if archive.index_for_name("content.xml").is_some() {
        limits::check_repeats(archive.by_name("content.xml").map_err(damaged)?)?;
        read_ods(Ods::new(Cursor::new(bytes)).map_err(damaged)?)
    } else {
        read_xlsx(Xlsx::new(Cursor::new(bytes)).map_err(damaged)?)
    }
}

fn visible_sheets<'a>(workbook: &impl Reader<Bytes<'a>>) -> Vec<String> {
    let sheets = workbook.sheets_metadata().iter();
    let shown =
        sheets.filter(|s| s.visible == SheetVisible::Visible && s.typ == SheetType::WorkSheet);
    shown.map(|sheet| sheet.name.clone()).collect()
}

/// Takes the cells one by one, since a whole sign would hold every empty cell between them.
fn read_xlsx(mut workbook: Xlsx<Bytes<'_>>) -> Result<Vec<Sheet>> {
    let (mut sheets, mut text) = (Vec::new(), SheetText::default());
    for name in visible_sheets(&workbook) {
        let mut cells = workbook.worksheet_cells_reader(&name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
            if cell.value != DataRef::Empty || cell.formula.is_some() {
                text.push(cell.pos, &cell.value.into())?;
            }
        }
        sheets.push(Sheet { name, text: text.take() });
    }
    Ok(sheets)
}

fn read_ods(mut workbook: Ods<Bytes<'_>>) -> Result<Vec<Sheet>> {
    let (mut sheets, mut text) = (Vec::new(), SheetText::default());
    for name in visible_sheets(&workbook) {
        let values = workbook.worksheet_range(&name).map_err(damaged)?;
        let (top, left) = values.start().unwrap_or_default();
        for (row, column, value) in values.used_cells() {
            text.push((top + row as u32, left + column as u32), value)?;
        }
        sheets.push(Sheet { name, text: text.take() });
    }
    Ok(sheets)
}
