//! `.xlsx` and `.ods` workbooks. Each sheet becomes text with tabs, and is read as any table is.

mod limits;
mod ods;
pub mod remarks;
mod text;
mod xlsx;
mod xml;

use crate::message::{Result, fail, quoted};
use calamine::{Reader, SheetType, SheetVisible};
use remarks::Remarks;
use std::collections::HashSet;
use std::io::Cursor;
use xml::{Archive, Bytes, damaged};

#[derive(Default)]
pub struct Worksheet {
    pub name: String,
    /// Row n of the sheet is line n.
    pub text: String,
    pub remarks: Remarks,
    /// The row and the column of each number, such as 1.125, whose point would be in doubt if it
    /// had been typed as text. They are in order.
    decimal_points: Vec<(u32, u32)>,
    /// Whether some cell is a formula whose value was not saved.
    has_uncalculated: bool,
}

impl Worksheet {
    pub fn of_text(text: String) -> Self {
        Self { text, ..Self::default() }
    }

    /// Whether the point in cell `at` of `line` is known to be a decimal mark.
    pub fn has_decimal_point(&self, line: usize, at: usize) -> bool {
        self.decimal_points.binary_search(&(line as u32 - 1, at as u32)).is_ok()
    }
}

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

/// The sheets that are not hidden, in order.
pub fn read(bytes: &[u8]) -> Result<Vec<Worksheet>> {
    let mut archive = Archive::new(Cursor::new(bytes)).map_err(damaged)?;
    limits::check_parts(&mut archive)?;
    ods::check_password(&mut archive)?;
    if archive.index_for_name("content.xml").is_some() {
        ods::read(bytes, &mut archive)
    } else {
        xlsx::read(bytes, &mut archive)
    }
}

fn visible_sheets<'a>(workbook: &impl Reader<Bytes<'a>>) -> Result<Vec<String>> {
    let (sheets, mut names) = (workbook.sheets_metadata(), HashSet::new());
    if let Some(sheet) = sheets.iter().find(|sheet| !names.insert(&sheet.name)) {
        fail!("this is a damaged workbook: two sheets have the name {}", quoted(&sheet.name));
    }
    let shown = sheets
        .iter()
        .filter(|s| s.visible == SheetVisible::Visible && s.typ == SheetType::WorkSheet);
    Ok(shown.map(|sheet| sheet.name.clone()).collect())
}
