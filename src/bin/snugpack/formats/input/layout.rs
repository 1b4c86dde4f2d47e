//! Finds a table's separator, its columns, and where its rows begin.

use super::columns::{Column, Schema};
use super::header::{Header, Positions, assign};
use super::lines::{Line, first_lines, is_measure};
use crate::message::{Result, fail, note, quoted};

pub struct Layout {
    pub separator: u8,
    /// Empty when the table has no header.
    pub headings: Vec<String>,
    /// How many cells a row may have.
    pub cell_count: usize,
    /// Where the rows begin, as a byte offset and as a line number.
    pub start: (usize, usize),
    positions: Positions,
}

impl Layout {
    pub fn new(text: &str, schema: &Schema) -> Result<Self> {
        let mut lines = first_lines(text);
        let header = Header::find(&lines, schema);
        lines.retain(|line| !line.is_comment());
        let Some(Header { line, separator, headings }) = header else {
            return Self::without_header(&lines, schema);
        };
        // A separator at the end of the header does not make room for a cell.
        let cell_count = headings.iter().rposition(|name| !name.is_empty()).map_or(0, |at| at + 1);
        let positions = assign(&headings, schema)
            .map_err(|failure| failure.at(format_args!("line {}", line.number)))?;
        let start = (text.len().min(line.offset + line.text.len() + 1), line.number + 1);
        let layout = Self { separator, headings, cell_count, start, positions };

        let is_row = |line: &&Line<'_>| {
            let cells = line.split(separator);
            let cell = |column| cells.get(layout.position(column)?);
            schema.required_among(|column| cell(column).is_some_and(|c| is_measure(c))).is_some()
        };
        if let Some(row) = lines.iter().take_while(|above| above.number < line.number).find(is_row)
        {
            fail!(
                "line {} looks like a row, but the header is on line {}",
                row.number,
                line.number
            );
        }
        Ok(layout)
    }

    fn without_header(lines: &[Line<'_>], schema: &Schema) -> Result<Self> {
        let usual = schema.names(schema.usual());
        let Some(top) = lines.first() else { fail!("there are no {}s", schema.kind.noun()) };
        let Some((row, separator)) = lines.iter().find_map(|line| Some((line, line.as_row()?)))
        else {
            let text = quoted(top.text);
            fail!("line {}: {text} is neither a row nor a header with {usual}", top.number);
        };
        let mut first = row;
        for line in lines.iter().take_while(|line| line.number < row.number) {
            if !is_title(line, separator, schema)? {
                first = line;
                break;
            }
        }
        let cells = row.split(separator);
        let Some(columns) = schema.unnamed_columns(&cells) else {
            fail!(
                "line {}: with no header, the {} cells of {} are ambiguous; add a header such as \
                 id,{usual}",
                row.number,
                cells.len(),
                quoted(row.text)
            );
        };
        if columns.len() > 2 {
            let names = schema.names(columns);
            note(format!("there is no header, so the columns are taken as {names}"));
        }
        let mut positions = [None; Column::COUNT];
        columns.iter().enumerate().for_each(|(at, &column)| positions[column as usize] = Some(at));
        let start = (first.offset, first.number);
        Ok(Self { separator, headings: Vec::new(), cell_count: columns.len(), start, positions })
    }

    pub fn position(&self, column: Column) -> Option<usize> {
        self.positions[column as usize]
    }
}

/// Judges a line above the first good row of a table with no header. It may be a title; or a faulty
/// row, whose reading will say what is wrong; or a header that lacks a column, which is an error.
fn is_title(line: &Line<'_>, separator: u8, schema: &Schema) -> Result<bool> {
    let mut cells = line.split(separator);
    cells.retain(|cell| !cell.is_empty());
    let named: Vec<_> = cells.iter().filter_map(|cell| Some(schema.column(cell)?.0)).collect();
    let is_split = cells.len() > 1 && (separator != b' ' || !named.is_empty());
    let starts_as_number = line.text.trim().starts_with(|c: char| c.is_ascii_digit() || c == '-');
    if starts_as_number || (is_split && cells.iter().any(|cell| is_measure(cell))) {
        return Ok(false);
    }
    let (number, text) = (line.number, quoted(line.text));
    if line.text.starts_with("sep=") {
        return Ok(true);
    }
    if is_split {
        let mut missing = schema.usual().to_vec();
        missing.retain(|column| !named.contains(column));
        let (missing, usual) = (schema.names(&missing), schema.names(schema.usual()));
        fail!("line {number}: the header {text} has no column {missing}; it needs {usual}");
    }
    note(format!("line {number} is taken as a title: {text}"));
    Ok(true)
}
