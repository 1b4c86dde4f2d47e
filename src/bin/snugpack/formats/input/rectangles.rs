//! The rows of `pack` and `schedule`.

use super::blocks;
use super::columns::Column;
use super::grain::Grain;
use super::groups::Groups;
use super::ids::split_ids;
use super::numbers::means_none;
use super::row::{Row, Sign};
use super::table::Table;
use crate::message::{Result, fail, note, quoted};
use crate::settings::{Kind, Objective, Settings};
use snugpack::{MAX_RECTS, Number, Problem, Rect, Resource};
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

pub fn read(table: &Table<'_>) -> Result<Groups> {
    let empty = empty_problem(table)?;
    check_total(table, &empty)?;
    let &Settings { rotate, minimize, .. } = table.settings;
    let cumulative = empty.is_cumulative();
    let mut groups = Groups::starting_with(empty.clone());
    let (mut has_precedence, mut overruled, mut has_due) = (false, None, false);
    let (mut weighted_block, mut turned) = (None, None);
    table.for_each_row(|row| {
        if !row.is_enabled()? {
            return Ok(());
        }
        let (mut shape, count) = (shape(row)?, count(row, &empty)?);
        if row.is_blocked()? {
            let unused =
                [Column::Weight, Column::Value].into_iter().find(|&it| row.text(it).is_some());
            weighted_block =
                weighted_block.or(unused.map(|column| (table.schema.name(column), row.line)));
            let add = |copy| blocks::add(&mut groups.of(row).problem, row, copy, cumulative);
            return std::iter::repeat_n(shape, count).try_for_each(add);
        }
        let (width, height) = (shape.width(), shape.height());
        let (is_oriented, grain) = (row.flag(Column::Oriented)? == Some(true), row.grain()?);
        let may_rotate = row.flag(Column::Rotate)?;
        let rotatable = may_rotate.unwrap_or(rotate) && !is_oriented && grain == Grain::None;
        if grain == Grain::Across && width != height {
            shape = shape.with_size(height, width);
            turned.get_or_insert(row.line);
        }
        let number = |column| row.number(column, Sign::NotNegative);
        let due = number(Column::Due)?;
        let (soft, hard) = if minimize == Objective::Tardiness { (due, None) } else { (None, due) };
        let rect = shape
            .with_rotation(rotatable)
            .with_x(number(Column::X)?)
            .with_y(number(Column::Y)?)
            .with_release(number(Column::Release)?)
            .with_deadline(number(Column::Deadline)?.into_iter().chain(hard).min())
            .with_align(row.number(Column::Align, Sign::Positive)?)
            .with_due(soft)
            .with_weight(number(Column::Weight)?)
            .with_value(number(Column::Value)?);
        if count > 0 {
            let problem = &mut groups.of(row).problem;
            let is_any = is_any(row);
            for (number, copy) in std::iter::repeat_n(rect, count).enumerate() {
                problem.add(copy.with_spare(is_any && number > 0))?;
            }
        }
        has_due |= hard.is_some();
        has_precedence |= row.text(Column::After).is_some();
        if (rotate || may_rotate == Some(true)) && !rotatable && width != height {
            let cause = match grain {
                _ if is_oriented => "the oriented column says yes",
                Grain::None => "the rotate column says no",
                _ => "a part has a grain",
            };
            overruled.get_or_insert((row.line, cause));
        }
        Ok(())
    })?;
    if groups.list.is_empty() {
        fail!("there are no {}s: every count is 0", table.schema.kind.noun());
    }
    if let Some((line, cause)) = overruled {
        let leave = if rotate { "--rotate" } else { "the rotate column" };
        note(format!("{leave} does not apply where {cause}, as on line {line}"));
    }
    if let Some(line) = turned {
        note(format!(
            "a sheet's grain runs along x, so the sides are swapped where a part's grain runs the \
             other way, as on line {line}"
        ));
    }
    if has_due {
        note("a due date is a hard deadline here; it is soft only with --minimize tardiness");
    }
    if let Some((name, line)) = weighted_block {
        note(format!("the {name} of a blocked row counts for nothing, as on line {line}"));
    }
    if has_precedence {
        add_precedences(table, &empty, &mut groups)?;
    }
    Ok(groups)
}

/// A problem with only the settings, and the further resources, each named by its heading.
fn empty_problem(table: &Table<'_>) -> Result<Problem> {
    let (mut problem, layout) = (Problem::new(), &table.layout);
    table.settings.apply(&mut problem)?;
    for (resource, column) in table.settings.resources.iter().zip(layout.resources()) {
        let heading = layout.position(column).and_then(|at| layout.headings.get(at));
        let name = heading.filter(|heading| !heading.is_empty()).unwrap_or(&resource.column);
        problem.add_resource(Resource::new(resource.capacity.0).with_name(name.as_str()))?;
    }
    Ok(problem)
}

/// The name, the size and the further demands of a row, whether it is blocked or not.
fn shape(row: &Row<'_>) -> Result<Rect> {
    let is_job = row.schema.kind == Kind::Schedule;
    let [width, height] = row.size(if is_job { Sign::NotNegative } else { Sign::Positive })?;
    let mut shape = Rect::job(width, height).with_name(row.id());
    let mut has_demand = row.text(Column::Height).or(row.text(Column::Size)).is_some();
    for (index, column) in row.layout.resources().enumerate() {
        let demand = row.number(column, Sign::NotNegative)?;
        has_demand |= demand.is_some();
        shape = shape.with_demand(index, demand.unwrap_or(Number::ZERO));
    }
    if !has_demand && row.is_blocked()? {
        return Err(row.fault(Column::Blocked, "a blocked row needs a demand on some resource"));
    }
    Ok(shape)
}

fn is_any(row: &Row<'_>) -> bool {
    row.text(Column::Count).is_some_and(|cell| cell.eq_ignore_ascii_case("any"))
}

/// `empty` has the box, which says how many `any` is.
fn count(row: &Row<'_>, empty: &Problem) -> Result<usize> {
    if !row.is_enabled()? {
        return Ok(0);
    }
    if is_any(row) {
        if !empty.selects() || row.is_blocked()? {
            return Err(
                row.bad_value(Column::Count, "is only for a row that --select chooses from")
            );
        }
        // One that is too large for the box still stands in the list of what is left out.
        let copies = empty.copies_by_area(&shape(row)?).map(|copies| copies.max(1));
        return copies.map_err(|error| row.fault(Column::Count, error));
    }
    let count = row.integer(Column::Count, Sign::NotNegative)?.unwrap_or(1);
    Ok(usize::try_from(count).unwrap_or(usize::MAX))
}

/// Refuses too many copies before any is made.
fn check_total(table: &Table<'_>, empty: &Problem) -> Result<()> {
    if table.layout.position(Column::Count).is_none() {
        return Ok(());
    }
    let mut total = 0usize;
    table.for_each_row(|row| {
        total = total.saturating_add(count(row, empty)?);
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
    empty: &Problem,
    mut visit: impl FnMut(&Row<'_>, Copies) -> Result<()>,
) -> Result<()> {
    let mut totals = HashMap::new();
    table.for_each_row(|row| {
        let total = totals.entry(row.group()).or_insert(0);
        let copies = *total
            ..*total + if row.is_enabled()? && row.is_blocked()? { 0 } else { count(row, empty)? };
        *total = copies.end;
        visit(row, copies)
    })
}

/// Every copy of a row waits for every copy of each row of its group that its `after` names.
fn add_precedences(table: &Table<'_>, empty: &Problem, groups: &mut Groups) -> Result<()> {
    // An id that two rows of a group share maps to `None`.
    let mut ids = HashMap::<Vec<String>, HashMap<Arc<str>, Option<Copies>>>::new();
    let mut blocked = HashSet::new();
    let has_ids = table.layout.position(Column::Id).is_some();
    for_each_row_of_copies(table, empty, |row, copies| {
        let by_id = ids.entry(row.group()).or_default();
        if has_ids && row.text(Column::Id).is_none() {
            return Ok(());
        }
        if row.is_enabled()? && row.is_blocked()? {
            blocked.insert(row.id());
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
    for_each_row_of_copies(table, empty, |row, copies| {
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
                None if blocked.contains(id) => {
                    let why = "is a blocked row; to start after it, set a release";
                    return Err(fault(format!("{} {why}", quoted(id))));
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
