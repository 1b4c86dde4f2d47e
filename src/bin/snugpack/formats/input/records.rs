//! Splits text into records and cells, keeping count of the lines.

use crate::message::{Result, fail};
use csv::{Reader, ReaderBuilder, StringRecord};
use std::io::{Read, Take};

/// A separator that makes each line one cell. It is NUL, which the text never holds.
pub const WHOLE_LINE: u8 = 0;

/// Without a limit, one stray quote could make a record of the whole file.
const MAX_RECORD_BYTES: u64 = 4 << 20;

pub struct Records<'a> {
    reader: Reader<Take<&'a [u8]>>,
    record: StringRecord,
    separator: u8,
    /// The text from the start of the latest record, and that record's line and length.
    rest: &'a str,
    line: usize,
    length: usize,
}

pub struct Record<'r, 'a> {
    pub cells: Vec<&'r str>,
    /// The text of the record, which a quoted cell can spread over several lines.
    pub raw: &'a str,
    pub line: usize,
}

impl<'a> Records<'a> {
    /// `line` is the number of the first line of `text`.
    pub fn new(text: &'a str, line: usize, separator: u8) -> Self {
        let mut builder = ReaderBuilder::new();
        builder.has_headers(false).flexible(true).delimiter(separator);
        let reader = builder.from_reader(text.as_bytes().take(0));
        Self { reader, record: StringRecord::new(), separator, rest: text, line, length: 0 }
    }

    pub fn read(&mut self) -> Result<Option<Record<'_, 'a>>> {
        self.advance(self.length);
        self.reader.get_mut().set_limit(MAX_RECORD_BYTES);
        let start = self.reader.position().byte();
        let found = self.reader.read_record(&mut self.record);
        if self.reader.get_ref().limit() == 0 {
            let (line, limit) = (self.line, MAX_RECORD_BYTES >> 20);
            fail!("line {line}: a row is longer than {limit} MiB; is a quote left open?");
        }
        let found = found?;
        let span = (self.reader.position().byte() - start) as usize;
        let empty_lines = self.rest.bytes().take(span).take_while(|&byte| byte == b'\n').count();
        self.advance(empty_lines);
        self.length = span - empty_lines;
        let cells = cells(&self.record, self.separator).collect();
        let raw = self.rest[..self.length].trim_end_matches('\n');
        Ok(found.then_some(Record { cells, raw, line: self.line }))
    }

    /// Makes the next record start on the second line of the latest one.
    pub fn resume_below_first_line(&mut self) {
        let below = self.rest.split_once('\n').map_or("", |(_, below)| below);
        *self = Self::new(below, self.line + 1, self.separator);
    }

    fn advance(&mut self, bytes: usize) {
        let (passed, rest) = self.rest.split_at(bytes);
        self.line += passed.bytes().filter(|&byte| byte == b'\n').count();
        self.rest = rest;
    }
}

/// The cells of `record`, without the spaces, quotes and remarks that people type around them.
fn cells(record: &StringRecord, separator: u8) -> impl Iterator<Item = &str> {
    record.iter().filter(move |cell| separator != b' ' || !cell.is_empty()).map(move |cell| {
        let remark = if separator == WHOLE_LINE { cell.find('#') } else { None };
        let trimmed = cell[..remark.unwrap_or(cell.len())].trim_matches(is_blank);
        let unquoted = || trimmed.strip_prefix('"')?.strip_suffix('"');
        if cell.starts_with(' ') { unquoted().unwrap_or(trimmed) } else { trimmed }
    })
}

pub fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}')
}
