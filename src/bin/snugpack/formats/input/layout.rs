//! Finds a table's separator, its header if it has one, and where its rows begin.

use super::columns::{Column, Schema, split_unit};
use super::numbers::{looks_numeric, split_size};
use crate::message::{Result, fail, note, quoted};
use crate::task::Kind;
use csv::{Reader, ReaderBuilder, StringRecord};

/// Separates nothing, since the text holds no NUL: each line is one cell.
const WHOLE_LINE: u8 = 0;

/// In the order in which they are tried. A comma comes late because it is also a decimal mark.
const SEPARATORS: [u8; 6] = [b'\t', b';', b'|', WHOLE_LINE, b',', b' '];

/// How many lines, comments aside, may stand above the header.
const MAX_TITLE_LINES: usize = 50;

pub struct Layout {
    pub separator: u8,
    /// Empty when the table has no header.
    pub headings: Vec<String>,
    /// How many cells a row may have.
    pub cell_count: usize,
    /// Where the rows begin, as a byte offset and as a line number.
    pub start: (usize, usize),
    positions: [Option<usize>; Column::COUNT],
}

#[derive(Clone, Copy)]
struct Line<'a> {
    text: &'a str,
    offset: usize,
    number: usize,
}

pub fn reader(text: &str, separator: u8) -> Reader<&[u8]> {
    let mut builder = ReaderBuilder::new();
    builder.has_headers(false).flexible(true).delimiter(separator).from_reader(text.as_bytes())
}

/// The cells of `record`, without the spaces and quotes that people type around them.
pub fn cells(record: &StringRecord, separator: u8) -> impl Iterator<Item = &str> {
    record.iter().filter(move |cell| separator != b' ' || !cell.is_empty()).map(|cell| {
        let trimmed = cell.trim_matches(is_blank);
        let unquoted = || trimmed.strip_prefix('"')?.strip_suffix('"');
        if cell.starts_with(' ') { unquoted().unwrap_or(trimmed) } else { trimmed }
    })
}

fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}')
}

/// What follows the mark, if `line` starts as a comment does.
pub fn comment(line: &str) -> Option<&str> {
    let line = line.trim_start_matches(' ');
    line.strip_prefix('#').or_else(|| line.strip_prefix("//"))
}

impl Line<'_> {
    fn split(&self, separator: u8) -> Vec<String> {
        let record = reader(self.text, separator).into_records().flatten().next();
        cells(&record.unwrap_or_default(), separator).map(String::from).collect()
    }

    fn as_header(&self, schema: &Schema) -> Option<(u8, Vec<String>)> {
        let text = comment(self.text).filter(|rest| rest.starts_with(' ')).unwrap_or(self.text);
        SEPARATORS.into_iter().find_map(|separator| {
            let headings = Line { text, ..*self }.split(separator);
            let columns: Vec<_> = headings.iter().map(|heading| schema.column(heading)).collect();
            // Words split at spaces may be a title, such as "Width and height", unless all fit.
            if separator == b' ' && columns.contains(&None) {
                return None;
            }
            // A lone `size` heads a list, but among other headings it may mean anything.
            schema.required_among(|column| columns.iter().flatten().any(|c| c.0 == column))?;
            Some((separator, headings))
        })
    }

    /// The separator that makes this line a row of numbers.
    fn as_row(&self) -> Option<u8> {
        SEPARATORS.into_iter().find(|&separator| {
            let cells = self.split(separator);
            let numbers = cells.iter().filter(|cell| looks_numeric(cell)).count();
            let sizes = cells.iter().filter(|cell| split_size(cell).is_some()).count();
            // At spaces, at most one word may be an id: more of them make a title.
            (numbers >= 2 || sizes == 1)
                && (separator != b' ' || cells.len() <= numbers + sizes + 1)
        })
    }
}

/// The first lines that hold anything, with the comments among them.
fn first_lines(text: &str) -> Vec<Line<'_>> {
    let (mut offset, mut others) = (0, 0);
    let lines = text.split('\n').zip(1..).map(|(text, number)| {
        offset += text.len() + 1;
        Line { text, offset: offset - text.len() - 1, number }
    });
    lines
        .filter(|line| line.text.contains(|c: char| !is_blank(c) && !",;|\"".contains(c)))
        .take_while(|line| {
            others += usize::from(comment(line.text).is_none());
            others <= MAX_TITLE_LINES
        })
        .take(100 * MAX_TITLE_LINES)
        .collect()
}

/// A header in a comment, as NumPy writes it, counts when it stands just above the first row.
fn find_header<'a>(lines: &[Line<'a>], schema: &Schema) -> Option<(Line<'a>, u8, Vec<String>)> {
    let is_plain = |line: &&Line<'_>| comment(line.text).is_none();
    let last_comment = lines.iter().take_while(|line| !is_plain(line)).last();
    let first_comment = lines.first().filter(|line| !is_plain(line));
    let mut candidates = lines.iter().filter(is_plain).chain(last_comment).chain(first_comment);
    candidates.find_map(|&line| {
        line.as_header(schema).map(|(separator, headings)| (line, separator, headings))
    })
}

pub fn has_header(text: &str, schema: &Schema) -> bool {
    find_header(&first_lines(text), schema).is_some()
}

impl Layout {
    pub fn new(text: &str, schema: &Schema) -> Result<Self> {
        let lines = first_lines(text);
        let mut plain = lines.iter().filter(|line| comment(line.text).is_none());
        let Some((header, separator, headings)) = find_header(&lines, schema) else {
            return Self::without_header(&plain.copied().collect::<Vec<_>>(), schema);
        };
        let is_row = |line: &Line<'_>| {
            let cells = line.split(separator);
            cells.len() == headings.len() && line.as_row() == Some(separator)
        };
        if let Some(row) = plain.find(|line| line.number < header.number && is_row(line)) {
            fail!(
                "line {} looks like a row, but the header is on line {}",
                row.number,
                header.number
            );
        }
        let start = (text.len().min(header.offset + header.text.len() + 1), header.number + 1);
        let positions = assign(&headings, schema)
            .map_err(|failure| failure.at(format_args!("line {}", header.number)))?;
        Ok(Self { separator, cell_count: headings.len(), headings, start, positions })
    }

    fn without_header(lines: &[Line<'_>], schema: &Schema) -> Result<Self> {
        let usual = schema.names(schema.usual());
        let Some(top) = lines.first() else { fail!("there are no {}s", schema.kind.noun()) };
        let Some((mut first, separator)) = lines.iter().find_map(|l| Some((l, l.as_row()?))) else {
            fail!(
                "line {}: {} is neither a row nor a header with {usual}",
                top.number,
                quoted(top.text)
            );
        };
        let row = first.split(separator);
        for line in lines.iter().take_while(|line| line.number < first.number) {
            let cells = line.split(separator);
            let is_split = separator != b' ' && cells.iter().filter(|c| !c.is_empty()).count() > 1;
            let is_numeric =
                |text: &str| text.starts_with(|c: char| c.is_ascii_digit() || c == '-');
            if is_numeric(line.text.trim()) || (is_split && cells.iter().any(|c| looks_numeric(c)))
            {
                // A faulty row, not a title. Reading it will say what is wrong.
                first = line;
                break;
            }
            if is_split
                || cells.iter().any(|cell| schema.column(cell).is_some())
                    && cells.len() == row.len()
            {
                let has =
                    |column| cells.iter().any(|c| schema.column(c).is_some_and(|c| c.0 == column));
                let missing: Vec<_> = schema.usual().iter().copied().filter(|&c| !has(c)).collect();
                let (number, text, missing) =
                    (line.number, quoted(line.text), schema.names(&missing));
                fail!("line {number}: the header {text} has no column {missing}; it needs {usual}");
            }
            if !line.text.starts_with("sep=") {
                note(format!("line {} is taken as a title: {}", line.number, quoted(line.text)));
            }
        }
        let Some(columns) =
            schema.unnamed_columns(&row.iter().map(String::as_str).collect::<Vec<_>>())
        else {
            fail!(
                "line {}: with no header, the {} cells of {} are ambiguous; add a header such as id,{usual}",
                first.number,
                row.len(),
                quoted(first.text)
            );
        };
        if columns.len() > 2 {
            note(format!(
                "there is no header, so the columns are taken as {}",
                schema.names(columns)
            ));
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

/// Gives each column its place among `headings`, and names the headings that are left over.
fn assign(headings: &[String], schema: &Schema) -> Result<[Option<usize>; Column::COUNT]> {
    let mut named: Vec<_> = (headings.iter().enumerate())
        .filter_map(|(at, heading)| schema.column(heading).map(|(column, rank)| (rank, at, column)))
        .collect();
    named.sort_by_key(|&(rank, at, _)| (rank, at));
    let has = |column| named.iter().any(|entry| entry.2 == column);
    let has_both_sides = has(Column::Width) && has(Column::Height);
    let mut positions = [None::<usize>; Column::COUNT];
    for &(_, at, column) in &named {
        let rival = match column {
            Column::Upper => Column::End,
            Column::End => Column::Upper,
            _ => column,
        };
        match positions[column as usize].or(positions[rival as usize]) {
            // An id may stand beside a name, and a size beside its sides.
            Some(_) if column == Column::Id => {}
            None if column == Column::Size && has_both_sides => {}
            None => positions[column as usize] = Some(at),
            Some(other) => {
                let (one, other) = (quoted(&headings[other]), quoted(&headings[at]));
                fail!("the columns {one} and {other} both give the {}", schema.name(column));
            }
        }
    }
    check_units(headings, &positions, schema)?;
    let is_ignored = |&at: &usize| !positions.contains(&Some(at)) && !headings[at].is_empty();
    let ignored: Vec<_> =
        (0..headings.len()).filter(is_ignored).map(|at| quoted(&headings[at])).collect();
    if !ignored.is_empty() {
        note(format!("ignored columns: {}", ignored[..ignored.len().min(20)].join(", ")));
    }
    Ok(positions)
}

/// Nothing is converted, so lengths that are measured against each other must share a unit.
fn check_units(headings: &[String], positions: &[Option<usize>], schema: &Schema) -> Result<()> {
    use Column::*;
    let along = [Width, X, Release, Deadline, Upper, End];
    let across = [Height, Y, Align];
    let all = [&along[..], &across].concat();
    let axes: &[&[Column]] = if schema.kind == Kind::Pack { &[&all] } else { &[&along, &across] };
    for axis in axes {
        let named = axis.iter().filter_map(|&column| Some(&headings[positions[column as usize]?]));
        let mut units = named.filter_map(|heading| Some((heading, split_unit(heading).1?)));
        if let Some((first, unit)) = units.next()
            && let Some((other, _)) = units.find(|other| other.1 != unit)
        {
            fail!("the columns {} and {} are in different units", quoted(first), quoted(other));
        }
    }
    Ok(())
}
