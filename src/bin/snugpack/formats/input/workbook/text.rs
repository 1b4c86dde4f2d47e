//! A sheet's cells as text that the reader of tables takes in just one way.

use super::limits::Room;
use crate::formats::input::numbers::is_doubtful;
use crate::message::{Result, fail};
use calamine::Data;
use std::iter::repeat_n;

/// What a skipped row or cell is charged, so that a sparse sheet also takes little time.
const BYTES_PER_CELL: u64 = 16;

#[derive(Default)]
pub struct SheetText {
    text: String,
    /// The row and the column of the latest cell.
    latest: Option<(u32, u32)>,
    /// It is shared by all the sheets.
    room: Room,
}

impl SheetText {
    /// Adds the next cell. An empty `value` is that of a formula that was never calculated.
    pub fn push(&mut self, (row, column): (u32, u32), value: &Data) -> Result<()> {
        if self.latest >= Some((row, column)) {
            fail!(
                "this is a damaged workbook: its cells are out of order in row {}",
                row as u64 + 1
            );
        }
        let (last_row, last_column) = self.latest.replace((row, column)).unwrap_or_default();
        let (lines, tabs) =
            (row - last_row, if row > last_row { column } else { column - last_column });
        let cell = cell_text(value);
        self.room
            .take((u64::from(lines) + u64::from(tabs)) * BYTES_PER_CELL + cell.len() as u64)?;
        self.text.extend(repeat_n('\n', lines as usize).chain(repeat_n('\t', tabs as usize)));
        self.text += &cell;
        Ok(())
    }

    /// Ends the sheet.
    pub fn take(&mut self) -> String {
        self.latest = None;
        std::mem::take(&mut self.text)
    }
}

fn cell_text(value: &Data) -> String {
    let text = match value {
        Data::Empty => "(a formula with no saved value)".into(),
        Data::Float(number) => number_text(*number),
        // A spreadsheet turns `1/2` into a date, whose serial number must not pass for a size.
        Data::DateTime(time) if time.is_duration() || time.as_f64() < 1.0 => {
            let seconds = (time.as_f64() * 86_400.0).round() as i64;
            format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
        }
        Data::DateTime(date) => {
            let (year, month, day, ..) = date.to_ymd_hms_milli();
            format!("{year}-{month:02}-{day:02}")
        }
        other => other.to_string().replace(['\n', '\r', '\t', '\0'], " "),
    };
    // Only `# ` starts a comment, since `#` alone is a heading and `#1` an id.
    let is_marked = text.starts_with('#') && !text.starts_with("# ");
    if is_marked || text.contains('"') {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text
    }
}

/// A spreadsheet shows 15 digits, so that the sum of 0.1 and 0.2 is 0.3.
fn number_text(number: f64) -> String {
    let shown = if number.fract() == 0.0 { Ok(number) } else { format!("{number:.14e}").parse() };
    let text = shown.unwrap_or(number).to_string();
    // With one more digit, the point of 1.125 cannot be taken to group thousands.
    if is_doubtful(&text) { text + "0" } else { text }
}
