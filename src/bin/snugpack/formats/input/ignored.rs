//! Judges the columns that have no role, by their headings and by their cells.

use super::advice::{argument, has_word_of, labels, resembled};
use super::choices::Choices;
use super::columns::{Column, Schema, plain};
use super::ids::{id_in, split_ids};
use super::numbers::{is_measure, means_none};
use super::row::Row;
use super::spellings::Tier;
use super::table::Table;
use super::units::split_heading;
use crate::message::{Result, note, warning};
use crate::settings::Kind;
use std::collections::{BTreeMap, HashSet};

/// Words in the headings of what a job needs.
const NEEDS: &str = "demand resource resources core cores cpu cpus gpu gpus nodes memory workers \
    crew staff machine machines";

/// Words that mark a column as one that may change the answer, though no role reads it.
const SIGNIFICANT: &str = "grain maserung faserrichtung veta fil sens orientation rotated lock locked \
    fixed kerf trim gap margin spacing depth tiefe profondeur profundidad fondo einheit \
    disabled exclude excluded include ignore skip nombre successor successors lag setup earliest \
    latest";

/// How many filled cells of a column are enough to judge it.
const CELLS_JUDGED: usize = 1000;

/// Names the ignored columns: in a warning if they look as if they matter, and else in a note.
pub fn report(table: &Table<'_>, choices: &Choices<'_>) -> Result<()> {
    let layout = &table.layout;
    if layout.ignored.is_empty() {
        return Ok(());
    }
    let mut headings = layout.headings.clone();
    headings.resize(layout.cell_count, String::new());
    let mut by_reason = BTreeMap::<_, Vec<usize>>::new();
    for (&at, cells) in layout.ignored.iter().zip(tally(table, &headings)?) {
        if cells.filled > 0 || !headings[at].is_empty() {
            by_reason.entry(reason(table, choices, &headings[at], &cells)).or_default().push(at);
        }
    }
    for (reason, places) in by_reason {
        let ignored = format!("ignored columns: {}", labels(&headings, &places));
        match reason {
            None => note(ignored),
            Some(reason) => warning(format!(
                "{ignored}, which may change the answer{reason}; give each a role with {option}, \
                 or confirm it, as in {option} \"ignore={}\"",
                argument(&headings, places[0]),
                option = table.schema.option()
            )),
        }
    }
    Ok(())
}

/// Why a column matters, as the end of a sentence. It is empty where the heading shows why.
fn reason(
    table: &Table<'_>,
    choices: &Choices<'_>,
    heading: &str,
    cells: &Tally,
) -> Option<String> {
    let (layout, schema) = (&table.layout, table.schema);
    if let Some(named) = schema.column(heading).filter(|named| named.tier == Tier::Guarded)
        && layout.position(named.column).is_none()
    {
        let at = layout.headings.iter().position(|other| other == heading)?;
        let (role, column) = (schema.name(named.column), argument(&layout.headings, at));
        if (named.column, schema.kind) == (Column::SkipCost, Kind::Allocate) {
            return Some(", as with --spill".into());
        }
        let needed = match named.column {
            Column::Pool => "--pool and ",
            Column::Sheet => "--stock and ",
            _ => "",
        };
        return Some(format!(", as with {needed}--columns \"{role}={column}\""));
    }
    let has_sides = choices.schema.required_among(|column| choices.has(column)).is_some();
    let is_settled = |column| {
        choices.has(column)
            || ((has_sides || layout.is_sacct)
                && matches!(column, Column::Length | Column::Width | Column::Height))
    };
    let is_heading_significant = match resembled(heading, schema) {
        Some(column) => !is_settled(column),
        None => is_significant(heading),
    };
    if is_heading_significant {
        return Some(String::new());
    }
    if cells.holds_links() {
        return Some(", since the cells hold the ids of other rows".into());
    }
    let settings = table.settings;
    let usable = [
        (Column::Height, layout.has_unit_demand),
        (Column::Value, settings.scalars.selects()),
        (Column::Due, settings.minimize.counts_tardiness()),
        (Column::Weight, settings.minimize.has_weights()),
        (Column::Release, settings.minimize.counts_waiting()),
        // Where the sizes had to be named, the headings are unknown to the command.
        (Column::Count, has_sides || heading.is_empty()),
    ];
    let is_lacking = |&(column, is_usable): &_| is_usable && layout.position(column).is_none();
    let lacking: Vec<_> =
        usable.into_iter().filter(is_lacking).map(|(column, _)| schema.name(column)).collect();
    (cells.holds_numbers() && !lacking.is_empty()).then(|| {
        format!(", since the cells hold numbers and no column gives the {}", lacking.join(" or "))
    })
}

/// Whether `heading` speaks of what a job needs, in some other way than the column `demand`.
pub fn names_a_need(heading: &str, schema: &Schema) -> bool {
    has_word_of(heading, NEEDS) || resembled(heading, schema) == Some(Column::Height)
}

/// A `Unit`, a `Number` or a `Sheet` matters, but a `Unit price` or a `Part number` does not.
fn is_significant(heading: &str) -> bool {
    ["unit", "units", "number", "num", "sheet"].contains(&plain(split_heading(heading).0).as_str())
        || has_word_of(heading, NEEDS)
        || has_word_of(heading, SIGNIFICANT)
}

/// How many cells of one column are of each kind. Those that mean none are not counted.
#[derive(Clone, Default)]
struct Tally {
    /// The rows that were looked at.
    rows: usize,
    filled: usize,
    numbers: usize,
    /// The empty lists, and the numbers that a schedule may put in their place.
    no_links: usize,
    /// The numbers that count the rows from 0, and those that count them from 1.
    ordinals: [usize; 2],
    /// The lists of ids, those of them that are not all numbers, and those that name their own row.
    lists: usize,
    lists_of_names: usize,
    loops: usize,
}

impl Tally {
    fn holds_numbers(&self) -> bool {
        2 * self.numbers > self.filled && !self.ordinals.contains(&self.rows)
    }

    /// Small numbers are often ids by chance. They count only if they could be an order, in which
    /// some row waits for nothing, and none for itself.
    fn holds_links(&self) -> bool {
        let links = self.filled - self.no_links;
        let is_order = links < self.rows && self.loops == 0;
        2 * (self.lists - self.loops) > links && (self.lists_of_names > 0 || is_order)
    }
}

/// A tally for each ignored column.
fn tally(table: &Table<'_>, headings: &[String]) -> Result<Vec<Tally>> {
    let (layout, schema) = (&table.layout, table.schema);
    let is_schedule = schema.kind == Kind::Schedule;
    // A column such as `Activity` gives the ids once another refers to it.
    let is_name =
        |at: &usize| schema.column(&headings[*at]).is_some_and(|n| n.column == Column::Id);
    let names = layout.ignored.iter().copied().find(is_name);
    let ids_of = |row: &Row<'_>| {
        let id = (is_schedule || layout.position(Column::Id).is_some()).then(|| row.id());
        let name = names.and_then(|at| row.cell(at));
        [id.as_deref(), name].map(|id| id.map(str::to_lowercase)).into_iter().flatten()
    };
    let mut ids = HashSet::new();
    table.for_each_row(|row| {
        ids.extend(ids_of(row));
        Ok(())
    })?;
    let is_id = |name: &str| id_in(name, |id| ids.contains(id)).is_some();
    let (mut tallies, mut rows) = (vec![Tally::default(); layout.ignored.len()], 0);
    table.for_each_row(|row| {
        let present = layout.ignored.iter().take_while(|&&at| at < row.cells.len());
        for (&at, tally) in present.zip(&mut tallies).filter(|(_, it)| it.filled < CELLS_JUDGED) {
            let Some(cell) = row.cell(at).filter(|cell| !means_none(cell)) else { continue };
            tally.filled += 1;
            tally.rows = row.ordinal;
            tally.numbers += usize::from(is_measure(cell));
            for (from, count) in tally.ordinals.iter_mut().enumerate() {
                *count += usize::from(at == 0 && cell.parse() == Ok(row.ordinal - 1 + from));
            }
            // This only looks for a sign, so it allows more than the column `after` does.
            let mut text = cell.to_lowercase();
            if !is_id(&text) && !is_measure(cell) {
                text = text.replace(" and ", ",").replace(['&', '|', '+', '/'], ",");
            }
            let list = split_ids(&text, is_id);
            if list.is_empty() || (is_schedule && ["0", "-1"].contains(&cell) && !is_id(cell)) {
                tally.no_links += 1;
            } else if list.iter().all(|name| is_id(name)) {
                tally.lists += 1;
                tally.lists_of_names += usize::from(!list.iter().all(|name| is_measure(name)));
                tally.loops += usize::from(ids_of(row).any(|own| list.contains(&own.as_str())));
            }
        }
        rows = row.ordinal;
        Ok(())
    })?;
    for tally in tallies.iter_mut().filter(|tally| tally.filled < CELLS_JUDGED) {
        tally.rows = rows;
    }
    Ok(tallies)
}
