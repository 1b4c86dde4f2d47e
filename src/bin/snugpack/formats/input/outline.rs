//! The outline of a planning program's export, in which a summary stands above its tasks.

use super::columns::{Column, plain};
use super::table::Table;
use crate::message::{Result, fail};
use std::collections::BTreeMap;

/// The line of each summary, with the last line that it covers.
pub fn summaries(table: &Table<'_>) -> Result<BTreeMap<usize, usize>> {
    let mut found = BTreeMap::new();
    let Some(at) = table.layout.position(Column::Outline) else { return Ok(found) };
    let has_levels = table.layout.headings.get(at).is_some_and(|it| plain(it).ends_with("level"));
    let covers = |outer: &str, inner: &str| match has_levels {
        true => {
            outer.parse::<u32>().is_ok_and(|outer| inner.parse().is_ok_and(|it: u32| it > outer))
        }
        false => inner.strip_prefix(outer).is_some_and(|rest| rest.starts_with('.')),
    };
    // The rows that may still get a row below them, from the outermost on.
    let (mut open, mut last) = (Vec::<(String, usize)>::new(), 0);
    let mut close = |line: usize, last: usize| found.extend((last > line).then_some((line, last)));
    table.for_each_row(|row| {
        let cell = row.cell(at).unwrap_or_default();
        while let Some((_, line)) = open.pop_if(|(outer, _)| !covers(outer, cell)) {
            close(line, last);
        }
        open.push((cell.into(), row.line));
        last = row.line;
        Ok(())
    })?;
    open.into_iter().for_each(|(_, line)| close(line, last));
    if !found.is_empty() && !table.layout.group_by.is_empty() {
        fail!("an outline with summaries cannot go with --group-by; delete the summaries' rows");
    }
    Ok(found)
}
