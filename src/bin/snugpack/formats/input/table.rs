//! The rows of a table, without its comments and empty lines.

use super::columns::{Column, Schema};
use super::layout::Layout;
use super::lines::{self, comment, is_measure};
use super::numbers::{Convention, DecimalMark};
use super::row::Row;
use crate::message::{Result, fail, note, quoted};
use csv::StringRecord;
use snugpack::MAX_RECTS;

/// A line up to this long is always read. Splitting a far longer one would take gigabytes.
const MAX_LINE_BYTES: usize = 4 << 20;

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
        if text.as_bytes().chunks_exact(MAX_LINE_BYTES + 1).any(|part| !part.contains(&b'\n')) {
            fail!("a line is longer than {} MiB", MAX_LINE_BYTES >> 20);
        }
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
        let separator = self.layout.separator;
        let (start, mut line) = self.layout.start;
        let mut rest = &self.text[start..];
        let mut reader = lines::reader(rest, separator);
        let mut record = StringRecord::new();
        let (mut consumed, mut ordinal) = (0, 0);
        while reader.read_record(&mut record)? {
            let span = &rest[consumed..reader.position().byte() as usize];
            let blank_lines = span.len() - span.trim_start_matches('\n').len();
            let raw = span.trim_matches('\n');
            let raw_start = consumed + blank_lines;
            consumed += span.len();
            let cells = lines::cells(&record, separator).collect();
            let row =
                Row { table: self, cells, raw, line: line + blank_lines, ordinal: ordinal + 1 };
            let is_comment = is_comment(&row);
            if let Some(end) = raw.find('\n') {
                if is_comment {
                    // A quote in the comment has swallowed later lines. Start again below it.
                    (rest, consumed, line) = (&rest[raw_start + end + 1..], 0, row.line + 1);
                    reader = lines::reader(rest, separator);
                    continue;
                }
                if raw.matches('"').count() % 2 == 1 {
                    fail!("line {}: a quote is never closed in {}", row.line, quoted(&raw[..end]));
                }
            }
            line += span.bytes().filter(|&byte| byte == b'\n').count();
            let repeats_header = row.cells == self.layout.headings;
            if !(is_comment || repeats_header || row.cells.iter().all(|cell| cell.is_empty())) {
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
