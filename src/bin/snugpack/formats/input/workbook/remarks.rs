//! What a workbook says beyond its values. It counts only in the cells that the table reads.

use super::limits::CellMemory;
use super::text::UNCALCULATED;
use crate::formats::input::columns::Column;
use crate::formats::input::lines::is_error;
use crate::formats::input::row::Row;
use crate::formats::input::table::Table;
use crate::message::{Result, note, quoted, warning};
use std::collections::BTreeMap;
use std::mem::discriminant;

const RECALCULATE: &str = "recalculate the workbook in a spreadsheet, and save it";

/// About what the map holds for each entry.
const BYTES_PER_REMARK: u64 = 128;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub enum Remark {
    /// The cell is a formula, and its saved value may be out of date.
    Stale,
    /// Its number has lost the residue of floating-point arithmetic.
    Rounded,
    /// It takes the value of the merged cell above it.
    Merged,
    /// Its format shows this unit.
    Unit(String),
    /// The row is hidden.
    Hidden,
    /// The row starts as a comment does.
    Comment,
}

/// For each remark and column, the last row that has it. The first might be above the table.
#[derive(Default)]
pub struct Remarks(BTreeMap<(Remark, u32), u32>);

impl Remarks {
    pub fn add(
        &mut self,
        remark: Remark,
        (row, column): (u32, u32),
        memory: &mut CellMemory,
    ) -> Result<()> {
        let is_new = self.0.insert((remark, column), row).is_none();
        memory.take(if is_new { BYTES_PER_REMARK } else { 0 })
    }
}

/// The remarks below the header, each with its cell's index and its line.
pub fn on_rows<'a>(table: &Table<'a>) -> impl Iterator<Item = (&'a Remark, usize, usize)> {
    let (all, first) = (table.sheet.remarks.0.iter(), table.layout.start.1);
    let all = all.map(|((remark, column), &row)| (remark, *column as usize, row as usize + 1));
    all.filter(move |&(.., line)| line >= first)
}

/// Tells of each kind of remark once.
pub fn report(table: &Table<'_>) {
    let is_read = |&(remark, at, _): &(&Remark, usize, usize)| {
        matches!(remark, Remark::Hidden | Remark::Comment) || table.layout.reads(at)
    };
    let mut remarks: Vec<_> = on_rows(table).filter(is_read).collect();
    remarks.dedup_by_key(|(remark, ..)| discriminant(*remark));
    for (remark, at, line) in remarks {
        let cell = format!("line {line}, column {}", at + 1);
        match remark {
            Remark::Stale => warning(format!(
                "the workbook says that its formulas need calculating, so a saved value such as \
                 that of {cell} may be out of date; {RECALCULATE}"
            )),
            Remark::Rounded => note(format!(
                "floating-point residue is rounded off, as on {cell}; to keep every digit, enter \
                 the number as text"
            )),
            Remark::Merged => {
                note(format!("a merged cell gives its value to each of its rows, as on {cell}"));
            }
            Remark::Hidden => note(format!(
                "rows that are hidden or filtered out, such as line {line}, are read like the others"
            )),
            Remark::Comment => note(format!("line {line} is taken as a comment")),
            Remark::Unit(_) => {}
        }
    }
}

/// Refuses a formula with no value among the cells whose role is `wanted`, and a failed one among
/// those that name a group. Either would pass for text.
pub fn check_calculated(row: &Row<'_>, wanted: impl Fn(Option<Column>) -> bool) -> Result<()> {
    let layout = row.layout;
    let is_wanted = |at| wanted(layout.positions.column(at));
    if row.sheet.has_uncalculated {
        let is_missing =
            |&at: &usize| row.cells[at] == UNCALCULATED && layout.reads(at) && is_wanted(at);
        if let Some(at) = (0..row.cells.len()).find(is_missing) {
            return Err(
                row.fault_at(at, format_args!("the formula has no saved value; {RECALCULATE}"))
            );
        }
    }
    for &at in layout.group_by.iter().filter(|&&at| is_wanted(at)) {
        if let Some(cell) = row.cell(at).filter(|cell| is_error(cell)) {
            let why =
                format_args!("{} is the error of a formula, and names no group", quoted(cell));
            return Err(row.fault_at(at, why));
        }
    }
    Ok(())
}
