//! Decides whether a column such as `mode` or `machine` takes its role unasked.
//!
//! Earlier releases ignore these columns, and a call that they answered rightly keeps its meaning. So
//! such a column takes its role only in a call that they refused, or in a table that they misread.

use super::choices::Choices;
use super::columns::Column::{self, *};
use super::columns::{TIMES, plain};
use super::ids::{id_in, split_ids};
use super::numbers::{is_measure, means_none};
use super::row::Row;
use super::spellings::Tier;
use super::table::Table;
use crate::message::Result;
use crate::settings::{Kind, Objective};
use std::collections::{HashMap, HashSet};

/// Gives the guarded columns their roles, where they may have them.
pub fn adopt(table: &mut Table<'_>, choices: &Choices<'_>) -> Result<()> {
    let (layout, schema) = (&table.layout, table.schema);
    // The column of a budget may be `mode_cost` as well.
    let budgets = layout.budgets().filter_map(|column| layout.position(column));
    let free = layout.ignored.iter().copied().chain(budgets);
    let named: Vec<_> =
        free.filter_map(|at| Some((at, schema.column(layout.headings.get(at)?)?))).collect();
    let offers = named.iter().filter(|(_, name)| name.tier == Tier::Guarded);
    let mut offers: Vec<_> = offers.map(|&(at, name)| (at, name.column)).collect();
    offers.retain(|&(_, column)| column != Pool || !table.settings.pools.is_empty());
    let may_skip = schema.kind != Kind::Allocate || table.settings.spills();
    offers.retain(|&(_, column)| column != SkipCost || may_skip);
    // Only the rows of `--stock` have ids for a flaw to name.
    let sheets = offers.extract_if(.., |&mut (_, column)| column == Sheet).min_by_key(|it| it.0);
    let is_free = layout.position(Blocked).is_some() && layout.position(Sheet).is_none();
    if let Some((at, _)) = sheets.filter(|_| table.settings.has_stock_ids() && is_free) {
        give(table, at, Sheet);
    }
    let layout = &table.layout;

    // A column such as `Activity` gives the ids once something refers to it.
    let names = named.iter().find(|(_, name)| name.column == Id).map(|entry| entry.0);
    if let Some(names) = names.filter(|_| layout.position(Id).is_none()) {
        let asked = [Mode, Successors].map(|column| Some((layout.position(column)?, column)));
        let mut is_used = layout.position(After).is_none() && is_linked(table, names)?;
        for &(at, column) in offers.iter().chain(asked.iter().flatten()) {
            is_used |= depends_on_ids(table, Some(names), at, column)?;
        }
        if is_used {
            give(table, names, Id);
        }
    }
    if offers.is_empty() {
        return Ok(());
    }
    let mut takes_roles = was_refused(table, choices)?;
    for &(at, column) in &offers {
        takes_roles = takes_roles || was_misread(table, at, column)?;
    }
    for (at, column) in offers.into_iter().filter(|_| takes_roles) {
        if table.layout.position(column).is_none() {
            give(table, at, column);
        }
    }
    Ok(())
}

fn give(table: &mut Table<'_>, at: usize, column: Column) {
    table.layout.positions.set(column, Some(at));
    table.layout.ignored.retain(|&other| other != at);
}

/// Whether the call has an option, a role or a cell that earlier releases refuse.
fn was_refused(table: &Table<'_>, choices: &Choices<'_>) -> Result<bool> {
    let (settings, layout, schema) = (table.settings, &table.layout, table.schema);
    let scalars = &settings.scalars;
    let gap = scalars.gap().filter(|_| settings.kind == Kind::Schedule);
    let tier = |heading: &str| schema.column(heading).map(|named| named.tier);
    let is_guarded = |column| tier(schema.name(column)) == Some(Tier::Guarded);
    let is_weak = |column| {
        let heading = layout.position(column).and_then(|at| layout.headings.get(at));
        !choices.has(column) && heading.is_some_and(|heading| tier(heading) == Some(Tier::Weak))
    };
    let mut is_new = layout.lacks_demand
        || [
            scalars.now(),
            scalars.move_cost(),
            scalars.gap_x(),
            scalars.gap_y(),
            scalars.align(),
            gap,
        ] != [None; 6]
        || !(settings.pools.is_empty() && settings.budgets.is_empty() && settings.links.is_none())
        || settings.origin.is_some()
        || !matches!(
            settings.minimize,
            Objective::Makespan | Objective::Wait | Objective::Tardiness
        )
        || choices.list.iter().filter_map(|choice| choice.column).any(is_guarded)
        || [Width, Height].into_iter().any(is_weak);
    table.for_each_row(|row| {
        is_new = is_new || row.is_drain() || TIMES.iter().any(|&it| row.clock_time(it).is_some());
        Ok(())
    })?;
    Ok(is_new)
}

/// Whether the cells at `at` can only mean `column`, so that to ignore them is to misread the table.
fn was_misread(table: &Table<'_>, at: usize, column: Column) -> Result<bool> {
    let (settings, scalars) = (table.settings, &table.settings.scalars);
    let has_heading = |word| table.layout.headings.iter().any(|heading| plain(heading) == word);
    let is_usable = match column {
        Mode | Successors => return depends_on_ids(table, table.layout.position(Id), at, column),
        ModeCost | SkipCost | MoveCost => settings.minimize.is_sum(),
        LateWeight => settings.minimize == Objective::Wait,
        // Beside `min_x` or `max_x`, they are the corners of a bounding box.
        MinY | MaxY => !scalars.is_cumulative() && !has_heading("minx") && !has_heading("maxx"),
        _ => false,
    };
    let mut has_numbers = false;
    if column == AlignX || (is_usable && !scalars.selects() && settings.sheets.is_empty()) {
        table.for_each_row(|row| {
            has_numbers |= row.cell(at).is_some_and(is_measure);
            Ok(())
        })?;
    }
    Ok(has_numbers)
}

/// The id of `row`, if the ids are in the column at `ids`, or without that its ordinal.
fn id_of(row: &Row<'_>, ids: Option<usize>) -> String {
    ids.and_then(|at| row.cell(at)).map_or_else(|| row.ordinal.to_string(), String::from)
}

fn all_ids(table: &Table<'_>, ids: Option<usize>) -> Result<HashSet<String>> {
    let mut all = HashSet::new();
    table.for_each_row(|row| {
        all.insert(id_of(row, ids));
        Ok(())
    })?;
    Ok(all)
}

/// Whether `--links` names a cell of the column at `ids`.
fn is_linked(table: &Table<'_>, ids: usize) -> Result<bool> {
    let Some(links) = &table.settings.links else { return Ok(false) };
    let all = all_ids(table, Some(ids))?;
    Ok(links.iter().any(|link| all.contains(&*link.from)))
}

/// Whether the cells at `at` are modes that tell rows of one id apart, or lists of other rows' ids.
fn depends_on_ids(
    table: &Table<'_>,
    ids: Option<usize>,
    at: usize,
    column: Column,
) -> Result<bool> {
    // The rows that speak for it and against it.
    let (mut pro, mut contra) = (0, 0);
    if column == Mode && ids.is_some() {
        let mut first_modes = HashMap::new();
        table.for_each_row(|row| {
            if row.is_enabled()? && !row.is_blocked()? {
                let (key, mode) =
                    ((row.group(), id_of(row, ids)), row.cell(at).unwrap_or_default());
                pro +=
                    usize::from(first_modes.entry(key).or_insert_with(|| mode.to_owned()) != mode);
            }
            Ok(())
        })?;
    } else if column == Successors
        && !table.layout.headings.get(at).is_some_and(|it| it.starts_with('#'))
    {
        let all = all_ids(table, ids)?;
        let is_id = |name: &str| id_in(name, |id| all.contains(id)).is_some();
        table.for_each_row(|row| {
            let cell = row.cell(at).filter(|cell| !means_none(cell));
            let (list, own) = (split_ids(cell.unwrap_or_default(), is_id), id_of(row, ids));
            match list.iter().all(|&name| is_id(name) && name != own) {
                true => pro += usize::from(!list.is_empty()),
                false => contra += 1,
            }
            Ok(())
        })?;
    }
    // A few unknown ids are slips, which reading the column will name.
    Ok(pro > 0 && pro >= contra)
}
