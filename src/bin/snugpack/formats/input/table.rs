//! The rows of a table, without its comments and empty lines.

use super::choices::Choices;
use super::columns::Schema;
use super::layout::Layout;
use super::lines::{comment, is_rule};
use super::numbers::{Convention, is_measure};
use super::records::{Record, Records};
use super::row::Row;
use super::workbook::Worksheet;
use crate::dialect::DecimalMark;
use crate::message::{Result, fail, quoted};
use crate::settings::Settings;

pub struct Table<'a> {
    pub sheet: &'a Worksheet,
    pub schema: &'static Schema,
    pub settings: &'a Settings,
    pub layout: Layout,
    pub convention: Convention,
}

impl<'a> Table<'a> {
    pub fn new(
        sheet: &'a Worksheet,
        choices: &Choices<'a>,
        stated: Option<DecimalMark>,
    ) -> Result<Self> {
        let (settings, layout) = (choices.settings, Layout::new(&sheet.text, choices)?);
        let schema =
            if layout.lacks_demand { Schema::without_demand(settings) } else { choices.schema };
        let separator = layout.separator;
        let convention = Convention { stated, separator, ..Convention::default() };
        Ok(Self { sheet, schema, settings, layout, convention })
    }

    pub fn for_each_row(&self, mut visit: impl FnMut(&Row<'_>) -> Result<()>) -> Result<()> {
        let (offset, line) = self.layout.start;
        let mut records = Records::new(&self.sheet.text[offset..], line, self.layout.separator);
        let (schema, layout, convention) = (self.schema, &self.layout, self.convention);
        let mut ordinal = 1;
        while let Some(Record { cells, raw, line }) = records.read()? {
            let row =
                Row { sheet: self.sheet, schema, layout, convention, cells, raw, line, ordinal };
            let first_of_several_lines = raw.split_once('\n').map(|(first, _)| first);
            if is_comment(&row) {
                if first_of_several_lines.is_some() {
                    // A quote in the comment has swallowed later lines.
                    records.resume_below_first_line();
                }
                continue;
            }
            if let Some(first) =
                first_of_several_lines.filter(|_| raw.matches('"').count() % 2 == 1)
            {
                fail!("line {line}: a quote is never closed in {}", quoted(first));
            }
            let is_empty = row.cells.iter().all(|cell| cell.is_empty()) || is_rule(raw);
            if !is_empty && row.cells != self.layout.headings {
                row.check_length()?;
                visit(&row)?;
                ordinal += 1;
            }
        }
        Ok(())
    }
}

/// A line that starts with `#` is a comment, unless it is a whole row with an id such as `#1`.
fn is_comment(row: &Row<'_>) -> bool {
    let Some(rest) = comment(row.raw) else { return false };
    let is_filled =
        |column| row.text(column).is_some_and(is_measure) || row.clock_time(column).is_some();
    rest.starts_with(' ') || row.schema.required_among(is_filled).is_none()
}
