//! The first lines of a file, from which its layout is judged.

use super::numbers::{is_measure, split_size};
use super::records::{Records, WHOLE_LINE, is_blank};
use super::units::split_cell;

/// In the order in which they are tried. A comma comes late because it is also a decimal mark.
pub const SEPARATORS: [u8; 6] = [WHOLE_LINE, b'\t', b';', b'|', b',', b' '];

/// How many lines may stand above the header, not counting comments and empty lines.
const MAX_TITLE_LINES: usize = 50;

/// How much of a line is looked at to find the layout.
const MAX_SAMPLE_BYTES: usize = 1 << 16;

/// What follows the mark, if `line` starts as a comment or a Markdown fence does.
pub fn comment(line: &str) -> Option<&str> {
    let line = line.trim_start_matches(' ');
    let rest = ["#", "//", "```"].into_iter().find_map(|mark| line.strip_prefix(mark))?;
    // The row of a formula that failed must not vanish.
    (!is_error(line)).then_some(rest)
}

/// Whether `text` starts with what a formula leaves when it fails.
pub fn is_error(text: &str) -> bool {
    let errors = ["#N/A", "#REF!", "#DIV/0!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!"];
    errors.iter().any(|error| text.starts_with(error))
}

/// Whether `line` only draws a rule, as Markdown and databases do under a header.
pub fn is_rule(line: &str) -> bool {
    line.chars().all(|c| "-=:+| ".contains(c)) && line.contains(['-', '='])
}

#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub text: &'a str,
    pub offset: usize,
    pub number: usize,
}

impl Line<'_> {
    pub fn is_comment(&self) -> bool {
        comment(self.text).is_some()
    }

    pub fn split(&self, separator: u8) -> Vec<String> {
        let limit = self.text.len().min(MAX_SAMPLE_BYTES);
        let end = (0..=limit).rfind(|&end| self.text.is_char_boundary(end));
        let mut records = Records::new(&self.text[..end.unwrap_or(0)], self.number, separator);
        let record = records.read().ok().flatten();
        record.into_iter().flat_map(|record| record.cells).map(String::from).collect()
    }

    /// The separator that makes this line a row of numbers.
    pub fn as_row(&self) -> Option<u8> {
        SEPARATORS.into_iter().find(|&separator| {
            let cells = self.split(separator);
            let measures = cells.iter().filter(|cell| is_measure(cell)).count();
            let is_enough = measures >= 2 || cells.iter().any(|cell| split_size(cell).is_some());
            // Between spaces, one word may be an id. More of them make a title, and so do units.
            let is_title = || {
                cells.len() > measures + 1 || cells[1..].iter().any(|c| split_cell(c).1.is_some())
            };
            is_enough && !(separator == b' ' && is_title())
        })
    }
}

/// The first lines that hold anything. Of a run of comments, only the first and last are kept.
pub fn first_lines(text: &str) -> Vec<Line<'_>> {
    let mut lines: Vec<Line<'_>> = Vec::new();
    let (mut end, mut others) = (0, 0);
    for (text, number) in text.split('\n').zip(1..) {
        let line = Line { text, offset: end, number };
        end += text.len() + 1;
        if text.chars().all(|c| is_blank(c) || ",;|\"".contains(c)) || is_rule(text) {
            continue;
        }
        if let [.., a, b] = &lines[..]
            && [a, b, &line].into_iter().all(Line::is_comment)
        {
            lines.pop();
        }
        lines.push(line);
        others += usize::from(!line.is_comment());
        if others > MAX_TITLE_LINES {
            break;
        }
    }
    lines
}
