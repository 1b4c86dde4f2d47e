//! Splits a plain CSV into cells.
//!
//! `snugpack` reads far untidier tables. A line that it would take in another way is refused here,
//! since a claim about other rectangles must not be confirmed.

use crate::{Result, bad_input};

const MOST_LINE_BYTES: usize = 4 << 20;
const BYTE_ORDER_MARK: char = '\u{feff}';
const COMMENT_MARKS: [&str; 3] = ["# ", "// ", "``` "];

/// The lines that hold anything, each with its number. A CR alone ends a line too.
pub fn lines(table: &str) -> impl Iterator<Item = (&str, usize)> {
    let lines = table.trim_start_matches(BYTE_ORDER_MARK).lines().flat_map(|line| line.split('\r'));
    lines.zip(1..).filter(|line| !line.0.trim().is_empty())
}

/// The cells of `line`, which stands below the line `header` or is that line.
pub fn cells<'a>(line: &'a str, header: &str) -> Result<Vec<&'a str>> {
    if line.len() > MOST_LINE_BYTES {
        return bad_input("it is longer than 4 MiB");
    }
    if COMMENT_MARKS.iter().any(|mark| line.trim_start_matches(' ').starts_with(mark)) {
        return bad_input("snugpack skips it as a comment; delete it");
    }
    if line.trim_start_matches(BYTE_ORDER_MARK).split(',').any(leaves_quote_open) {
        return bad_input("a quoted cell does not end before the next comma or line");
    }
    let cells: Vec<_> = line.split(',').map(str::trim).collect();
    // With a tab between every two headings, snugpack splits at tabs. The commas then become
    // decimal marks, and 1.250 becomes 1250.
    if cells.len() > 1 && header.trim().split('\t').count() >= cells.len() {
        let separator = if header.contains("\t,\t") { "\t,\t" } else { ",\t" };
        let is_doubtful = |cell: &&str| {
            let could_group = cell.split_once('.').is_some_and(|(_, rest)| rest.len() == 3);
            could_group || cell.contains('\t') || leaves_quote_open(cell)
        };
        if line.trim_end() != cells.join(separator) || cells.iter().any(is_doubtful) {
            return bad_input("both tabs and commas could separate its cells; delete the tabs");
        }
    }
    Ok(cells)
}

/// Within quotes, two quotes stand for one.
fn leaves_quote_open(cell: &str) -> bool {
    cell.strip_prefix('"').is_some_and(|rest| !rest.replace("\"\"", "").contains('"'))
}
