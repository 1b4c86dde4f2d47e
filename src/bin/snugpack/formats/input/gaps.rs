//! The column `gaps`, in MiniMalloc's syntax: `7-8 9-10@1:17`.

use super::columns::Column::{self, Gaps};
use super::numbers::means_none;
use super::row::Row;
use super::table::Table;
use crate::buffer::Buffer;
use crate::message::{Result, quoted};
use crate::option_values::memory_size;
use snugpack::{LifetimeGap, MAX_GAPS};

/// A gap and the space after it take at least this many bytes of a file.
const LEAST_BYTES: usize = 4;
/// A spreadsheet holds a date as a count of days with this many digits.
const SERIAL_DATE_DIGITS: usize = 5;

/// The text of each gap. A `'` in front keeps a spreadsheet from making a date of a cell, and a data
/// frame writes a list as `['3-7', '8-9']`.
fn words<'a>(row: &'a Row<'_>) -> impl Iterator<Item = &'a str> {
    let cell = row.text(Gaps).filter(|cell| !means_none(cell)).unwrap_or_default();
    let words = cell.split(|c: char| c.is_whitespace() || ",;".contains(c));
    words.map(|word| word.trim_matches(['\'', '"', '[', ']'])).filter(|word| !word.is_empty())
}

/// Refuses too many gaps before any is made.
pub fn check_count(table: &Table<'_>) -> Result<()> {
    if table.layout.position(Gaps).is_none() || table.sheet.text.len() < LEAST_BYTES * MAX_GAPS {
        return Ok(());
    }
    let mut count = 0;
    table.for_each_row(|row| {
        count += if row.is_enabled()? { words(row).count() } else { 0 };
        if count > MAX_GAPS {
            return Err(
                row.fault(Gaps, format!("there are more gaps than the limit of {MAX_GAPS}"))
            );
        }
        Ok(())
    })
}

/// The gaps of `buffer`. Their upper limits are included if that of its lifetime is.
pub fn read(row: &Row<'_>, buffer: &Buffer) -> Result<Vec<LifetimeGap>> {
    let extra = i64::from(row.layout.position(Column::End).is_some());
    let read = |word| {
        let Some(gap) = parse(word, extra) else {
            let is_date = !word.contains('@')
                && ((word.contains(['/', '.']) && !word.contains('-'))
                    || (word.len() == SERIAL_DATE_DIGITS && word.parse::<u32>().is_ok())
                    || word.contains(char::is_alphabetic)
                    || word.matches('-').count() == 2);
            let advice = match is_date {
                true => {
                    "; if a spreadsheet has made a date of it, format the column as text and type it again"
                }
                false => "",
            };
            let why = format!("{} is not a gap such as 3-7 or 3-7@0:16{advice}", quoted(word));
            return Err(row.fault(Gaps, why));
        };
        if gap.start < buffer.lower.into() || gap.end > buffer.upper.into() {
            let (word, lower, last) = (quoted(word), buffer.lower, buffer.upper - extra);
            let why = format!("the gap {word} reaches outside the lifetime, {lower}-{last}");
            return Err(row.fault(Gaps, why));
        }
        Ok(gap)
    };
    words(row).map(read).collect()
}

/// `extra` is added to the upper limit in time.
fn parse(word: &str, extra: i64) -> Option<LifetimeGap> {
    let (time, kept) = word.split_once('@').map_or((word, None), |(time, kept)| (time, Some(kept)));
    let (start, end) = time.split_once(['-', '–'])?;
    let gap =
        LifetimeGap::new(start.parse::<i64>().ok()?, end.parse::<i64>().ok()?.checked_add(extra)?);
    let Some(kept) = kept else { return Some(gap) };
    let bytes = |text: &str| text.parse().ok().or_else(|| memory_size(text));
    let (low, high) = kept.split_once(':')?;
    Some(gap.with_kept(bytes(low)?, bytes(high)?))
}

/// The cell for `gaps`, under the heading `upper`.
pub fn text(gaps: &[LifetimeGap]) -> Box<str> {
    let word = |&LifetimeGap { start, end, kept, .. }: &LifetimeGap| match kept {
        Some((low, high)) => format!("{start}-{end}@{low}:{high}"),
        None => format!("{start}-{end}"),
    };
    gaps.iter().map(word).collect::<Vec<_>>().join(" ").into()
}
