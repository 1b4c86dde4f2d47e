//! The rows of a table, without its comments and empty lines.

use super::choices::Choices;
use super::columns::Schema;
use super::layout::Layout;
use super::lines::comment;
use super::numbers::{Convention, is_measure};
use super::records::{Record, Records};
use super::row::Row;
use crate::dialect::DecimalMark;
use crate::message::{Result, fail, quoted};
use crate::settings::Settings;

pub struct Table<'a> {
    text: &'a str,
    pub schema: &'static Schema,
    pub settings: &'a Settings,
    pub layout: Layout,
    pub convention: Convention,
}

impl<'a> Table<'a> {
    pub fn new(text: &'a str, choices: &Choices<'a>, stated: Option<DecimalMark>) -> Result<Self> {
        let (schema, layout) = (choices.schema, Layout::new(text, choices)?);
        let separator = layout.separator;
        let convention = Convention { stated, separator, ..Convention::default() };
        Ok(Self { text, schema, settings: choices.settings, layout, convention })
    }

    pub fn for_each_row(&self, mut visit: impl FnMut(&Row<'_>) -> Result<()>) -> Result<()> {
        let (offset, line) = self.layout.start;
        let mut records = Records::new(&self.text[offset..], line, self.layout.separator);
        let (schema, layout, convention) = (self.schema, &self.layout, self.convention);
        let mut ordinal = 1;
        while let Some(Record { cells, raw, line }) = records.read()? {
            let row = Row { schema, layout, convention, cells, raw, line, ordinal };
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
            if row.cells != self.layout.headings && row.cells.iter().any(|cell| !cell.is_empty()) {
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
    let is_filled = |column| row.text(column).is_some_and(is_measure);
    rest.starts_with(' ') || row.schema.required_among(is_filled).is_none()
}
