//! A sheet's cells as text that the reader of tables takes in just one way.

use super::Worksheet;
use super::limits::CellMemory;
use super::remarks::{Remark, Remarks};
use crate::formats::input::lines::comment;
use crate::formats::input::numbers::is_doubtful;
use crate::message::{Result, fail};
use calamine::Data;
use std::collections::{BTreeMap, HashMap};
use std::iter::repeat_n;
use std::ops::Range;

/// What stands in the text for a formula that was never calculated.
pub const UNCALCULATED: &str = "(a formula with no saved value)";

/// What a skipped row or cell is charged, so that a sparse sheet also takes little time.
const BYTES_PER_CELL: u64 = 16;

/// What is known of a sheet before its values are read. Rows and columns count from 0.
#[derive(Default)]
pub struct Markup {
    /// The rows that are hidden or filtered out, in order.
    pub hidden: Vec<Range<u32>>,
    pub remarks: Remarks,
    /// The last row of each merged cell that spans several, by its first row and column.
    merged: HashMap<(u32, u32), u32>,
}

impl Markup {
    pub fn merge(
        &mut self,
        first: (u32, u32),
        last_row: u32,
        memory: &mut CellMemory,
    ) -> Result<()> {
        if last_row > first.0 {
            memory.take(2 * BYTES_PER_CELL)?;
            self.merged.insert(first, last_row);
        }
        Ok(())
    }
}

#[derive(Clone)]
struct CellText {
    text: String,
    has_decimal_point: bool,
}

pub struct SheetText<'a> {
    sheet: Worksheet,
    markup: Markup,
    /// It is shared by all the sheets.
    memory: &'a mut CellMemory,
    /// The row and the column of the latest cell that was written.
    written: (u32, u32),
    /// Those of the latest cell that was pushed.
    pushed: Option<(u32, u32)>,
    /// The merged cells that reach down from an earlier row, by column, each with its last row.
    spans: BTreeMap<u32, (CellText, u32)>,
}

impl<'a> SheetText<'a> {
    pub fn new(markup: Markup, memory: &'a mut CellMemory) -> Self {
        let (sheet, spans) = Default::default();
        Self { sheet, markup, memory, written: (0, 0), pushed: None, spans }
    }

    pub fn remark(&mut self, remark: Remark, place: (u32, u32)) -> Result<()> {
        self.markup.remarks.add(remark, place, self.memory)
    }

    /// Adds the next cell. An empty `value` is that of a formula that was never calculated.
    pub fn push(&mut self, place: (u32, u32), value: &Data) -> Result<()> {
        let (row, column) = place;
        if self.pushed >= Some(place) {
            fail!(
                "this is a damaged workbook: its cells are out of order in row {}",
                row as u64 + 1
            );
        }
        let from = match self.pushed {
            Some((last_row, last_column)) if last_row == row => last_column + 1,
            _ => self.start_row(row).map(|()| 0)?,
        };
        self.pushed = Some(place);
        self.write_spans(row, from..column.saturating_add(1))?;
        // A value under a merged cell is not shown.
        if self.spans.contains_key(&column) {
            return Ok(());
        }
        let cell = self.cell(place, value)?;
        self.write(place, &cell)?;
        if let Some(&last_row) = self.markup.merged.get(&place) {
            self.spans.insert(column, (cell, last_row));
        }
        Ok(())
    }

    pub fn finish(mut self, name: String) -> Result<Worksheet> {
        self.end_row()?;
        Ok(Worksheet { name, remarks: self.markup.remarks, ..self.sheet })
    }

    /// A row with no cell of its own is never started, so merged cells do not double a part.
    fn start_row(&mut self, row: u32) -> Result<()> {
        self.end_row()?;
        self.spans.retain(|_, (_, last_row)| *last_row >= row);
        let hidden = &self.markup.hidden;
        let next = hidden.get(hidden.partition_point(|rows| rows.end <= row));
        if next.is_some_and(|rows| rows.contains(&row)) {
            self.remark(Remark::Hidden, (row, 0))?;
        }
        Ok(())
    }

    fn end_row(&mut self) -> Result<()> {
        let Some((row, column)) = self.pushed else { return Ok(()) };
        self.write_spans(row, column.saturating_add(1)..u32::MAX)
    }

    fn write_spans(&mut self, row: u32, columns: Range<u32>) -> Result<()> {
        let spans: Vec<_> =
            self.spans.range(columns).map(|(&at, (cell, _))| (at, cell.clone())).collect();
        for (column, cell) in spans {
            self.remark(Remark::Merged, (row, column))?;
            self.write((row, column), &cell)?;
        }
        Ok(())
    }

    fn write(&mut self, (row, column): (u32, u32), cell: &CellText) -> Result<()> {
        let (last_row, last_column) = std::mem::replace(&mut self.written, (row, column));
        let (lines, tabs) =
            (row - last_row, if row > last_row { column } else { column - last_column });
        let skipped = u64::from(lines) + u64::from(tabs);
        self.memory.take(skipped * BYTES_PER_CELL + cell.text.len() as u64)?;
        let text = &mut self.sheet.text;
        text.extend(repeat_n('\n', lines as usize).chain(repeat_n('\t', tabs as usize)));
        *text += &cell.text;
        if cell.has_decimal_point {
            self.sheet.decimal_points.push((row, column));
        }
        if column == 0 && comment(&cell.text).is_some_and(|rest| rest.starts_with(' ')) {
            self.remark(Remark::Comment, (row, column))?;
        }
        Ok(())
    }

    fn cell(&mut self, place: (u32, u32), value: &Data) -> Result<CellText> {
        self.sheet.has_uncalculated |= *value == Data::Empty;
        let &Data::Float(number) = value else {
            return Ok(CellText { text: cell_text(value), has_decimal_point: false });
        };
        // A spreadsheet shows 15 digits, so that the sum of 0.1 and 0.2 is 0.3.
        let mut shown = if number.fract() == 0.0 { number } else { rounded(number, 15) };
        if let Some(meant) = without_residue(shown) {
            self.remark(Remark::Rounded, place)?;
            shown = meant;
        }
        let text = shown.to_string();
        Ok(CellText { has_decimal_point: is_doubtful(&text), text })
    }
}

/// The text of any value but a number.
fn cell_text(value: &Data) -> String {
    let text = match value {
        Data::Empty => UNCALCULATED.into(),
        // A spreadsheet turns `1/2` into a date, whose serial number must not pass for a size.
        Data::DateTime(time) if time.is_duration() || time.as_f64() < 1.0 => {
            let seconds = (time.as_f64() * 86_400.0).round() as i64;
            format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
        }
        Data::DateTime(date) => {
            let (year, month, day, hour, minute, second, milli) = date.to_ymd_hms_milli();
            let time = format!("T{hour:02}:{minute:02}:{second:02}.{milli:03}");
            let time = time.trim_end_matches(".000").trim_end_matches("T00:00:00");
            format!("{year}-{month:02}-{day:02}{time}")
        }
        other => other.to_string().replace(['\n', '\r', '\t', '\0'], " "),
    };
    // Only `# ` starts a comment, since `#` alone is a heading, and `#1` and `# 1` are ids.
    let is_remark = |rest: &str| rest.contains(' ') || !rest.contains(|c: char| c.is_ascii_digit());
    let is_marked = text.starts_with('#') && !text.strip_prefix("# ").is_some_and(is_remark);
    if is_marked || text.contains('"') {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text
    }
}

fn rounded(number: f64, digits: usize) -> f64 {
    format!("{number:.*e}", digits - 1).parse().unwrap_or(number)
}

/// What a number such as 39.8000000000002 stands for. A difference of large numbers has noise in
/// its last digits, which shows as a run of zeros or nines before them.
fn without_residue(number: f64) -> Option<f64> {
    if number.fract() == 0.0 || rounded(number, 12) == number {
        return None;
    }
    let whole_digits = (number.abs().log10().floor() as usize + 1).min(12);
    let text = format!("{number:.*}", (12 - whole_digits).min(10));
    let has_run = text.split_once('.')?.1.ends_with("0000");
    // Adding 0 turns -0 into 0.
    has_run.then(|| text.parse().map_or(number, |meant: f64| meant + 0.0))
}
