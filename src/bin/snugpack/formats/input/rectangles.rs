//! The rows of `pack` and `schedule`.

use super::columns::Column;
use super::groups::Groups;
use super::numbers::means_none;
use super::row::{Row, Sign};
use super::table::Table;
use crate::message::{Result, fail, note, quoted};
use snugpack::{MAX_RECTS, Rect};
use std::collections::HashMap;
use std::sync::Arc;

/// `rotate` applies to each row whose `rotate` cell is empty or missing.
pub fn read(table: &Table<'_>, rotate: bool) -> Result<Groups> {
    check_total(table)?;
    let mut groups = Groups::default();
    let (mut has_precedence, mut overruled) = (false, None);
    table.for_each_row(|row| {
        if !row.is_enabled()? {
            return Ok(());
        }
        let [width, height] = row.size()?;
        let is_oriented = row.flag(Column::Oriented)? == Some(true);
        let rotatable = row.flag(Column::Rotate)?.unwrap_or(rotate) && !is_oriented;
        let rect = Rect::new(width, height)
            .with_name(row.id())
            .with_rotation(rotatable)
            .with_x(row.number(Column::X, Sign::NotNegative)?)
            .with_y(row.number(Column::Y, Sign::NotNegative)?)
            .with_release(row.number(Column::Release, Sign::NotNegative)?)
            .with_deadline(row.number(Column::Deadline, Sign::NotNegative)?)
            .with_align(row.number(Column::Align, Sign::Positive)?);
        let count = count(row)?;
        if count > 0 {
            let problem = &mut groups.of(row).problem;
            std::iter::repeat_n(rect, count).try_for_each(|copy| problem.add(copy).map(drop))?;
        }
        has_precedence |= row.text(Column::After).is_some();
        if rotate && !rotatable && width != height {
            overruled.get_or_insert((row.line, is_oriented));
        }
        Ok(())
    })?;
    if groups.list.is_empty() {
        fail!("there are no {}s: every count is 0", table.schema.kind.noun());
    }
    if let Some((line, is_oriented)) = overruled {
        let says = if is_oriented { "oriented column says yes" } else { "rotate column says no" };
        note(format!("--rotate does not apply where the {says}, as on line {line}"));
    }
    if has_precedence {
        add_precedences(table, &mut groups)?;
    }
    Ok(groups)
}

fn count(row: &Row<'_>) -> Result<usize> {
    if !row.is_enabled()? {
        return Ok(0);
    }
    let count = row.integer(Column::Count, Sign::NotNegative)?.unwrap_or(1);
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

/// The rectangles that one row made, as indices into the problem of its group.
type Copies = std::ops::Range<usize>;

/// As `Table::for_each_row`, with each row's copies.
fn for_each_row_of_copies(
    table: &Table<'_>,
    mut visit: impl FnMut(&Row<'_>, Copies) -> Result<()>,
) -> Result<()> {
    let mut totals = HashMap::new();
    table.for_each_row(|row| {
        let total = totals.entry(row.group()).or_insert(0);
        let copies = *total..*total + count(row)?;
        *total = copies.end;
        visit(row, copies)
    })
}

/// Every copy of a row waits for every copy of each row of its group that its `after` names.
fn add_precedences(table: &Table<'_>, groups: &mut Groups) -> Result<()> {
    // An id that two rows of a group share maps to `None`.
    let mut ids = HashMap::<Vec<String>, HashMap<Arc<str>, Option<Copies>>>::new();
    let has_ids = table.layout.position(Column::Id).is_some();
    for_each_row_of_copies(table, |row, copies| {
        let by_id = ids.entry(row.group()).or_default();
        if has_ids && row.text(Column::Id).is_none() {
            return Ok(());
        }
        match by_id.get_mut(&row.id()) {
            // A row that is left out may be another version of one that is not.
            Some(_) if !row.is_enabled()? => {}
            Some(found) if *found != Some(0..0) => *found = None,
            _ => _ = by_id.insert(row.id(), Some(if row.is_enabled()? { copies } else { 0..0 })),
        }
        Ok(())
    })?;
    for_each_row_of_copies(table, |row, copies| {
        let Some(cell) = row.text(Column::After) else { return Ok(()) };
        let by_id = &ids[&row.group()];
        if !row.is_enabled()? || (means_none(cell) && !by_id.contains_key(cell)) {
            return Ok(());
        }
        let fault = |why: String| row.fault(Column::After, why);
        for id in split_ids(cell, |id| by_id.contains_key(id)) {
            let earlier = match by_id.get(id) {
                Some(Some(earlier)) => earlier,
                Some(None) => {
                    return Err(fault(format!("several rows have the id {}", quoted(id))));
                }
                None if ids.values().any(|other| other.contains_key(id)) => {
                    let why = "is in another group, and --group-by solves each by itself";
                    return Err(fault(format!("{} {why}", quoted(id))));
                }
                None => {
                    let advice = "; to name the column of ids, set --columns id=HEADER";
                    let advice = if has_ids { "" } else { advice };
                    return Err(fault(format!("unknown id {}{advice}", quoted(id))));
                }
            };
            for (later, earlier) in
                copies.clone().flat_map(|i| earlier.clone().map(move |j| (i, j)))
            {
                let added = groups.of(row).problem.add_after(later, earlier);
                added.map_err(|error| fault(error.to_string()))?;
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
