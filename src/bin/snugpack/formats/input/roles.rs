//! Decides which heading plays which role.

use super::advice::{self, Sample};
use super::choices::Choices;
use super::columns::Column::{self, *};
use super::columns::{Named, Schema, plain};
use super::grain;
use super::ids::{id_in, split_ids};
use super::numbers::{is_measure, means_any, means_none, split_size, truth};
use super::spellings::Tier;
use crate::clock::is_clock;
use crate::message::{Result, fail, quoted};

/// The columns that a table has, each with the index of its cell in a row.
#[derive(Default)]
pub struct Positions {
    list: Vec<(Column, usize)>,
    /// Whether the side along x was headed as a length.
    pub has_length: bool,
    /// The finished sizes, where the raw sizes are read in their place.
    pub finished: Vec<usize>,
}

impl Positions {
    pub fn in_order(columns: &[Column]) -> Self {
        Self { list: columns.iter().copied().zip(0..).collect(), ..Self::default() }
    }

    pub fn get(&self, column: Column) -> Option<usize> {
        Some(self.list.iter().find(|entry| entry.0 == column)?.1)
    }

    /// The role of the cell at `at`.
    pub fn column(&self, at: usize) -> Option<Column> {
        Some(self.list.iter().find(|entry| entry.1 == at)?.0)
    }

    pub fn set(&mut self, column: Column, at: Option<usize>) {
        self.list.retain(|entry| entry.0 != column);
        self.list.extend(at.map(|at| (column, at)));
    }
}

const SIDES: [Column; 3] = [Length, Width, Height];

/// Gives each column its place: first as the user chose, and then by the headings.
pub fn assign(sample: &Sample<'_>, choices: &Choices<'_>) -> Result<Positions> {
    let (headings, schema) = (sample.headings, choices.schema);
    let chosen = choices.locate(headings)?;
    let mut positions = Positions::default();
    for &(at, column) in &chosen {
        column.into_iter().for_each(|column| positions.set(column, Some(at)));
    }
    let chosen_set = schema.required_among(|column| choices.has(column));
    let sides_chosen = SIDES.into_iter().filter(|&side| choices.has(side)).count();
    if sides_chosen == 3 || (sides_chosen > 0 && choices.has(Size)) {
        fail!("{} gives more than two sizes, and a {} has two", schema.option(), schema.noun());
    }
    if choices.has(Upper) && choices.has(End) {
        fail!("--columns gives both upper and end; give one of them");
    }

    let mut named = read_headings(headings, schema);
    // With no resource to ask for, a column such as `AllocCPUS` is no demand.
    let is_idle = |name: &Named| name.column == Height && choices.settings.names_every_resource();
    named.retain(|(_, name)| name.tier < Tier::Weak || (name.tier == Tier::Weak && !is_idle(name)));
    named.retain(|(at, _)| {
        chosen.iter().all(|entry| entry.0 != *at || entry.1.is_some_and(is_side))
    });
    if sides_chosen == 0 && !choices.has(Size) {
        positions.finished = prefer_raw_sizes(sample, choices, &chosen, &mut named);
    }
    let (weak, mut named): (Vec<_>, Vec<_>) =
        named.into_iter().partition(|(_, name)| name.tier == Tier::Weak);
    let has_main = |column| named.iter().any(|entry| entry.1.column == column && entry.1.is_main());
    let all_main = schema.required_among(has_main).is_some();
    // If the sizes have main spellings, a heading in a lesser spelling may mean something else. So
    // it keeps its role only if its cells suit that role.
    named.retain(|&(at, name)| name.is_main() || !all_main || suits(sample, at, name.column));
    if chosen_set.is_some_and(|set| set != [Width]) {
        named.retain(|(_, name)| !is_side(name.column) && name.column != Size);
    }
    let place = |side| named.iter().find(|entry| entry.1.column == side).map(|entry| entry.0);
    let sides = SIDES.map(|side| place(side).or(positions.get(side)));
    if let [Some(length), Some(width), Some(height)] = sides
        && length != width
        && width != height
        && length != height
    {
        return Err(advice::three_sizes(sample, choices, [length, width, height]));
    }
    // Where a due date acts as a deadline, `--columns` for either role overrides both headings.
    let is_hard =
        |column| matches!(column, Due | Deadline) && !choices.settings.minimize.counts_tardiness();
    let has_hard = [Due, Deadline].into_iter().any(|column| choices.has(column));
    named.retain(|(at, name)| {
        let is_chosen = choices.has(name.column)
            || choices.has(rival(name.column))
            || (has_hard && is_hard(name.column));
        !is_chosen && positions.column(*at).is_none()
    });

    for &(at, name) in &named {
        let Some(other) = positions.get(name.column).or(positions.get(rival(name.column))) else {
            positions.set(name.column, Some(at));
            continue;
        };
        // An id may stand beside a name, and a main spelling beside another.
        let is_outranked = !name.is_main() && named.iter().any(|n| n.0 == other && n.1.is_main());
        if !is_outranked && !matches!(name.column, Id | Material | Thickness | Size) {
            let (role, set) = (schema.name(name.column), [(name.column, other)]);
            fail!(
                "the columns {} and {} both give the {role}; to take the first, {}",
                quoted(&headings[other]),
                quoted(&headings[at]),
                advice::set_columns(headings, choices, &set)
            );
        }
    }
    settle_sides(sample, &mut positions, schema);
    for (at, Named { column, .. }) in weak {
        if positions.get(column).is_none() && suits_weak(sample, &positions, at, column) {
            positions.set(column, Some(at));
        }
    }
    let is_main = |at| named.iter().any(|entry| Some(entry.0) == at && entry.1.is_main());
    if all_main
        && !schema.is_stock
        && !choices.has(Id)
        && !is_main(positions.get(Id))
        && !is_referred_to(sample, &positions)
    {
        // Such a table's ids are its row numbers, and stored results hold those.
        positions.set(Id, None);
    }
    check_units(headings, &positions, schema)?;
    Ok(positions)
}

/// Whether the cells at `at` could be those of `column`.
fn suits(sample: &Sample<'_>, at: usize, column: Column) -> bool {
    sample.cells(at).all(|cell| match column {
        Id | Material | Thickness | After | ShareWith => true,
        Rotate | Oriented | Enabled => truth(cell).is_some(),
        Count if means_any(cell) => true,
        Cost => true,
        _ => is_measure(cell) || means_none(cell),
    })
}

/// Whether the cells at `at` show that a heading in a weak spelling means `column`.
fn suits_weak(sample: &Sample<'_>, positions: &Positions, at: usize, column: Column) -> bool {
    match column {
        Grain => {
            sample.cells(at).all(|cell| grain::Grain::read(cell, positions.has_length).is_some())
        }
        Width | Height if positions.get(Size).is_some() => false,
        Width => sample.cells(at).any(|cell| is_measure(cell) || is_clock(cell)),
        After => {
            let is_id = |name: &str| match positions.get(Id) {
                Some(id) => sample.cells(id).any(|cell| cell == name),
                None => name.parse().is_ok_and(|row| (1..=sample.rows.len()).contains(&row)),
            };
            let is_id = |name: &str| id_in(name, is_id).is_some();
            // A few unknown ids are slips, which reading the column will name.
            let (known, unknown): (Vec<_>, Vec<_>) = (sample.cells(at))
                .filter(|cell| !means_none(cell))
                .partition(|cell| split_ids(cell, is_id).into_iter().all(is_id));
            known.len() >= unknown.len()
        }
        _ => suits(sample, at, column),
    }
}

/// Where a cut list has raw sizes in every row, puts them in the place of the finished ones, and
/// gives the places of those.
fn prefer_raw_sizes(
    sample: &Sample<'_>,
    choices: &Choices<'_>,
    chosen: &[(usize, Option<Column>)],
    named: &mut Vec<(usize, Named)>,
) -> Vec<usize> {
    let schema = choices.schema;
    let has_finished = |column| named.iter().any(|(_, name)| name.column == column);
    let read = |(at, heading): (usize, &String)| {
        let column = schema.raw_size(heading)?;
        let is_filled =
            sample.cells(at).filter(|cell| is_measure(cell)).count() == sample.rows.len();
        let is_free = chosen.iter().all(|entry| entry.0 != at);
        let name = Named { column, tier: Tier::Other, rank: 0 };
        (is_free && (is_filled || !has_finished(column))).then_some((at, name))
    };
    let raw: Vec<_> = sample.headings.iter().enumerate().filter_map(read).collect();
    let has_raw = |column| raw.iter().any(|(_, name)| name.column == column);
    if schema.required_among(has_raw).is_none() {
        return Vec::new();
    }
    named.retain(|(at, _)| raw.iter().all(|entry| entry.0 != *at));
    let is_replaced = |column| is_side(column) || column == Size || has_raw(column);
    let finished =
        named.extract_if(.., |(_, name)| is_replaced(name.column)).map(|(at, _)| at).collect();
    named.extend(&raw);
    finished
}

pub fn is_side(column: Column) -> bool {
    SIDES.contains(&column)
}

/// The column that says the same in another way, and so cannot stand beside `column`.
fn rival(column: Column) -> Column {
    match column {
        Upper => End,
        End => Upper,
        _ => column,
    }
}

/// The headings that name a column, with the preferred spellings first.
fn read_headings(headings: &[String], schema: &Schema) -> Vec<(usize, Named)> {
    let is_among =
        |words: &[&str]| headings.iter().any(|h| words.iter().any(|w| plain(h).starts_with(w)));
    let is_french = is_among(&["largeur", "longueur", "hauteur", "duree"]);
    let read = |(at, heading): (usize, &String)| {
        let name = schema.column(heading)?;
        // `Nombre` is a count in French, and a name in Spanish.
        let is_count = is_french && plain(heading) == "nombre";
        Some((at, if is_count { Named { column: Count, ..name } } else { name }))
    };
    let mut named: Vec<_> = headings.iter().enumerate().filter_map(read).collect();
    named.sort_by_key(|&(at, name)| (name.tier, name.rank, at));
    named
}

/// Whether some cell of `after` or `share_with` names a cell of the id column.
fn is_referred_to(sample: &Sample<'_>, positions: &Positions) -> bool {
    let lists = positions.get(After).or(positions.get(ShareWith));
    let Some((id, after)) = positions.get(Id).zip(lists) else { return false };
    let is_id = |name: &str| sample.cells(id).any(|cell| cell == name);
    let is_id = |name: &str| id_in(name, is_id).is_some();
    sample.cells(after).flat_map(|cell| split_ids(cell, is_id)).any(is_id)
}

/// Leaves either a size or a width and a height, and no length.
fn settle_sides(sample: &Sample<'_>, positions: &mut Positions, schema: &Schema) {
    let [length, width, height] = SIDES.map(|side| positions.get(side));
    let size = positions.get(Size);
    let holds_sizes =
        size.is_some_and(|at| sample.cells(at).any(|cell| split_size(cell).is_some()));
    let (width, height, size) = match (length, width, height) {
        (_, Some(_), Some(_)) => (width, height, None),
        (Some(_), Some(_), None) if !holds_sizes => (length, width, None),
        _ if size.is_some() => (None, None, size),
        _ => (width, height, None),
    };
    // After `--columns width=Length`, or under `LxW`, the side along x is still called a length.
    let is_length = |at: usize| {
        let heading = &sample.headings[at];
        plain(heading).starts_with("lx")
            || schema.column(heading).is_some_and(|n| n.column == Length)
    };
    positions.has_length = width.or(size).is_some_and(|at| Some(at) == length || is_length(at));
    for (column, at) in [(Length, None), (Width, width), (Height, height), (Size, size)] {
        positions.set(column, at);
    }
}

/// Nothing is converted, so lengths that are measured against each other must share a unit.
fn check_units(headings: &[String], positions: &Positions, schema: &Schema) -> Result<()> {
    for axis in schema.axes() {
        // What stands in brackets after a size is often its form, as in `Size (WxH)`.
        let columns = axis.iter().filter(|&&column| column != Size);
        let mut units = columns.filter_map(|&column| {
            let heading = &headings[positions.get(column)?];
            Some((heading, schema.unit(column, heading)?))
        });
        if let Some((first, unit)) = units.next()
            && let Some((other, _)) = units.find(|other| other.1 != unit)
        {
            fail!("the columns {} and {} are in different units", quoted(first), quoted(other));
        }
    }
    Ok(())
}
