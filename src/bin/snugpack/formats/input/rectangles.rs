//! The rows of `pack` and `schedule`.

use super::columns::Column;
use super::row::{Range, Row};
use super::table::Table;
use crate::message::{Result, fail, note, quoted};
use snugpack::{MAX_RECTS, Problem, Rect};
use std::collections::HashMap;
use std::sync::Arc;

/// `rotate` applies to each row whose `rotate` cell is empty or missing.
pub fn read(table: &Table<'_>, rotate: bool) -> Result<Problem> {
    check_total(table)?;
    let mut problem = Problem::new();
    let (mut has_precedence, mut overruled) = (false, None);
    table.for_each_row(|row| {
        let [width, height] = row.size()?;
        let rotatable = row.flag(Column::Rotate)?.unwrap_or(rotate);
        let rect = Rect::new(width, height)
            .with_name(row.id())
            .with_rotation(rotatable)
            .with_x(row.number(Column::X, Range::NotNegative)?)
            .with_y(row.number(Column::Y, Range::NotNegative)?)
            .with_release(row.number(Column::Release, Range::NotNegative)?)
            .with_deadline(row.number(Column::Deadline, Range::NotNegative)?)
            .with_align(row.number(Column::Align, Range::Positive)?);
        for copy in std::iter::repeat_n(rect, count(row)?) {
            problem.add(copy)?;
        }
        has_precedence |= row.text(Column::After).is_some();
        if rotate && !rotatable && width != height {
            overruled.get_or_insert(row.line);
        }
        Ok(())
    })?;
    if problem.rects().is_empty() {
        fail!("there are no {}s: every count is 0", table.schema.kind.noun());
    }
    if let Some(line) = overruled {
        note(format!("--rotate does not apply where the rotate column says no, as on line {line}"));
    }
    if has_precedence {
        add_precedences(table, &mut problem)?;
    }
    Ok(problem)
}

fn count(row: &Row<'_>) -> Result<usize> {
    let count = row.integer(Column::Count, Range::NotNegative)?.unwrap_or(1);
    Ok(usize::try_from(count).unwrap_or(usize::MAX))
}

/// Refuses too many copies before any is made.
fn check_total(table: &Table<'_>) -> Result<()> {
    if table.layout.position(Column::Count).is_none() {
        return Ok(());
    }
    let mut total = 0usize;
    table.for_each_row(|row| {
        total = total.saturating_add(count(row)?);
        if total > MAX_RECTS {
            let is = format_args!("takes the total past the limit of {MAX_RECTS} rectangles");
            return Err(row.bad_value(Column::Count, is));
        }
        Ok(())
    })
}

/// The rectangles that one row made.
type Copies = std::ops::Range<usize>;

/// As `Table::for_each_row`, with the indices of each row's copies.
fn for_each_row_of_copies(
    table: &Table<'_>,
    mut visit: impl FnMut(&Row<'_>, Copies) -> Result<()>,
) -> Result<()> {
    let mut copies = 0..0;
    table.for_each_row(|row| {
        copies = copies.end..copies.end + count(row)?;
        visit(row, copies.clone())
    })
}

/// Every copy of a row waits for every copy of each row that its `after` names.
fn add_precedences(table: &Table<'_>, problem: &mut Problem) -> Result<()> {
    // An id that two rows share maps to `None`.
    let mut by_id = HashMap::<Arc<str>, Option<Copies>>::new();
    let has_ids = table.layout.position(Column::Id).is_some();
    for_each_row_of_copies(table, |row, copies| {
        if !has_ids || row.text(Column::Id).is_some() {
            by_id.entry(row.id()).and_modify(|found| *found = None).or_insert(Some(copies));
        }
        Ok(())
    })?;
    for_each_row_of_copies(table, |row, copies| {
        let Some(cell) = row.text(Column::After) else { return Ok(()) };
        let fault = |why: String| row.fault(Column::After, why);
        for id in split_ids(cell, |id| by_id.contains_key(id)) {
            let earlier = match by_id.get(id) {
                Some(Some(earlier)) => earlier,
                Some(None) => {
                    return Err(fault(format!("several rows have the id {}", quoted(id))));
                }
                None => return Err(fault(format!("unknown id {}", quoted(id)))),
            };
            for (later, earlier) in
                copies.clone().flat_map(|i| earlier.clone().map(move |j| (i, j)))
            {
                problem.add_after(later, earlier).map_err(|error| fault(error.to_string()))?;
            }
        }
        Ok(())
    })
}

/// Ids are separated by spaces. Ids that hold spaces are found too, alone or between commas.
fn split_ids(cell: &str, is_id: impl Fn(&str) -> bool) -> Vec<&str> {
    let words: Vec<_> = cell.split_whitespace().collect();
    if words.iter().all(|word| is_id(word)) {
        return words;
    }
    if is_id(cell) {
        return vec![cell];
    }
    let parts = cell.split([',', ';']).map(str::trim);
    parts
        .flat_map(|part| if is_id(part) { vec![part] } else { part.split_whitespace().collect() })
        .collect()
}
