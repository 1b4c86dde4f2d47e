//! The rows of a table, without its comments and empty lines.

use super::columns::{Column, Schema};
use super::dialect::DecimalMark;
use super::layout::Layout;
use super::lines::{comment, is_measure};
use super::numbers::Convention;
use super::records::{Record, Records};
use super::row::Row;
use crate::message::{Result, fail, note, quoted};
use snugpack::MAX_RECTS;

pub struct Table<'a> {
    text: &'a str,
    pub schema: &'static Schema,
    pub layout: Layout,
    pub convention: Convention,
}

impl<'a> Table<'a> {
    pub fn new(
        text: &'a str,
        schema: &'static Schema,
        stated: Option<DecimalMark>,
    ) -> Result<Self> {
        let layout = Layout::new(text, schema)?;
        let doubts_points = layout.separator == b';';
        let convention = Convention { stated, doubts_points, ..Convention::default() };
        let mut table = Self { text, schema, layout, convention };
        table.convention = table.survey()?;
        Ok(table)
    }

    /// A first pass that keeps nothing. It refuses too many rows, finds the decimal mark, and
    /// notes the first of each kind of doubtful line.
    fn survey(&self) -> Result<Convention> {
        let mut convention = self.convention;
        let mut totals = Totals::default();
        let (mut rows, mut hashed, mut spanning) = (0, None, None);
        self.for_each_row(|row| {
            rows += 1;
            if rows > MAX_RECTS {
                fail!("line {}: there are more rows than the limit of {MAX_RECTS}", row.line);
            }
            if row.raw.contains(['.', ',']) {
                row.numeric_cells().for_each(|cell| convention.observe(cell));
            }
            totals.observe(row);
            if comment(row.raw).is_some() {
                hashed.get_or_insert(row.line);
            }
            if row.raw.contains('\n') {
                spanning.get_or_insert(row.line);
            }
            Ok(())
        })?;
        if rows == 0 {
            fail!("there are no {}s", self.schema.kind.noun());
        }
        if let Some(line) = totals.line {
            fail!("line {line} is a row of totals; delete it, or start it with \"# \"");
        }
        if let Some(line) = hashed {
            note(format!(
                "line {line} is read as a row; to make it a comment, start it with \"# \""
            ));
        }
        if let Some(line) = spanning {
            note(format!("a quoted cell on line {line} runs on into the next line"));
        }
        if convention.shows_comma && self.layout.position(Column::Size).is_some() {
            note("commas in sizes are read as decimal marks");
        }
        Ok(convention)
    }

    pub fn for_each_row(&self, mut visit: impl FnMut(&Row<'_>) -> Result<()>) -> Result<()> {
        let (offset, line) = self.layout.start;
        let mut records = Records::new(&self.text[offset..], line, self.layout.separator);
        let mut ordinal = 1;
        while let Some(Record { cells, raw, line }) = records.read()? {
            let row = Row { table: self, cells, raw, line, ordinal };
            let first_of_many = raw.split_once('\n').map(|(first, _)| first);
            if is_comment(&row) {
                if first_of_many.is_some() {
                    // A quote in the comment has swallowed later lines.
                    records.resume_below_first_line();
                }
                continue;
            }
            if let Some(first) = first_of_many.filter(|_| raw.matches('"').count() % 2 == 1) {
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

/// Spots a spreadsheet's row of totals, which would otherwise pass for one more rectangle.
#[derive(Default)]
struct Totals {
    heights: f64,
    line: Option<usize>,
}

impl Totals {
    /// Such a row comes last, is named so, and is at least as high as all the others together.
    fn observe(&mut self, row: &Row<'_>) {
        let height = row.text(Column::Height).and_then(|cell| cell.parse().ok());
        let is_named = |id: &str| {
            ["total", "totals", "grand total"]
                .iter()
                .any(|name| id.trim_end_matches(':').eq_ignore_ascii_case(name))
        };
        let is_total = row.ordinal > 2
            && row.text(Column::Id).is_some_and(is_named)
            && height.is_none_or(|height: f64| height >= self.heights * 0.999);
        self.line = is_total.then_some(row.line);
        self.heights += height.unwrap_or(0.0);
    }
}

/// A line that starts with `#` is a comment, unless it is a whole row with an id such as `#1`.
fn is_comment(row: &Row<'_>) -> bool {
    let Some(rest) = comment(row.raw) else { return false };
    let is_filled = |column| row.text(column).is_some_and(is_measure);
    rest.starts_with(' ') || row.table.schema.required_among(is_filled).is_none()
}
