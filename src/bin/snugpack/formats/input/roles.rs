//! Decides which heading plays which role.

use super::advice::{self, Sample};
use super::choices::Choices;
use super::columns::Column::{self, *};
use super::columns::{Named, Schema, plain};
use super::numbers::{is_measure, means_none, split_size, truth};
use super::units::split_heading;
use crate::message::{Result, fail, quoted};
use crate::settings::Objective;

/// The columns that a table has, each with the index of its cell in a row.
#[derive(Default)]
pub struct Positions(Vec<(Column, usize)>);

impl Positions {
    pub fn in_order(columns: &[Column]) -> Self {
        Self(columns.iter().copied().zip(0..).collect())
    }

    pub fn get(&self, column: Column) -> Option<usize> {
        Some(self.0.iter().find(|entry| entry.0 == column)?.1)
    }

    pub fn contains(&self, at: usize) -> bool {
        self.0.iter().any(|entry| entry.1 == at)
    }

    pub fn set(&mut self, column: Column, at: Option<usize>) {
        self.0.retain(|entry| entry.0 != column);
        self.0.extend(at.map(|at| (column, at)));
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
        fail!("--columns gives more than two sizes, and a {} has two", schema.kind.noun());
    }
    if choices.has(Upper) && choices.has(End) {
        fail!("--columns gives both upper and end; give one of them");
    }

    let mut named = read_headings(headings, schema);
    named.retain(|(at, _)| {
        chosen.iter().all(|entry| entry.0 != *at || entry.1.is_some_and(is_side))
    });
    let has_main = |column| named.iter().any(|entry| entry.1.column == column && entry.1.is_main);
    let all_main = schema.required_among(has_main).is_some();
    // Beside sizes in their main spellings, another spelling may well be a word in another sense.
    named.retain(|&(at, name)| name.is_main || !all_main || suits(sample, at, name.column));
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
    // Where a due date is a deadline, to choose the column of one is to choose that of both.
    let is_hard = |column| {
        matches!(column, Due | Deadline) && choices.settings.minimize != Objective::Tardiness
    };
    let has_hard = [Due, Deadline].into_iter().any(|column| choices.has(column));
    named.retain(|(at, name)| {
        let is_chosen = choices.has(name.column)
            || choices.has(rival(name.column))
            || (has_hard && is_hard(name.column));
        !is_chosen && !positions.contains(*at)
    });

    for &(at, name) in &named {
        let Some(other) = positions.get(name.column).or(positions.get(rival(name.column))) else {
            positions.set(name.column, Some(at));
            continue;
        };
        // An id may stand beside a name, and a main spelling beside another.
        let is_outranked = !name.is_main && named.iter().any(|n| n.0 == other && n.1.is_main);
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
    let is_main = |at| named.iter().any(|entry| Some(entry.0) == at && entry.1.is_main);
    if all_main
        && !choices.has(Id)
        && !is_main(positions.get(Id))
        && !is_referred_to(sample, &positions)
    {
        // Such a table's ids are its row numbers, and stored results hold those.
        positions.set(Id, None);
    }
    settle_sides(sample, &mut positions);
    check_units(headings, &positions, schema)?;
    Ok(positions)
}

/// Whether the cells at `at` could be those of `column`.
fn suits(sample: &Sample<'_>, at: usize, column: Column) -> bool {
    sample.cells(at).all(|cell| match column {
        Id | Material | Thickness | After => true,
        Rotate | Oriented | Enabled => truth(cell).is_some(),
        Count if cell.eq_ignore_ascii_case("any") => true,
        _ => is_measure(cell) || means_none(cell),
    })
}

fn is_side(column: Column) -> bool {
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
    named.sort_by_key(|&(at, name)| (!name.is_main, name.rank, at));
    named
}

/// Whether some `after` cell names a cell of the id column.
fn is_referred_to(sample: &Sample<'_>, positions: &Positions) -> bool {
    let Some((id, after)) = positions.get(Id).zip(positions.get(After)) else { return false };
    let mut names = sample
        .cells(after)
        .flat_map(|cell| cell.split([',', ';']).chain(cell.split([' ', ',', ';'])).map(str::trim));
    names.any(|name| sample.cells(id).any(|cell| cell == name))
}

/// Leaves either a size or a width and a height, and no length.
fn settle_sides(sample: &Sample<'_>, positions: &mut Positions) {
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
    for (column, at) in [(Length, None), (Width, width), (Height, height), (Size, size)] {
        positions.set(column, at);
    }
}

/// Nothing is converted, so lengths that are measured against each other must share a unit.
fn check_units(headings: &[String], positions: &Positions, schema: &Schema) -> Result<()> {
    for axis in schema.axes() {
        // What stands in brackets after a size is often its form, as in `Size (WxH)`.
        let columns = axis.iter().filter(|&&column| column != Size);
        let named = columns.filter_map(|&column| Some(&headings[positions.get(column)?]));
        let mut units = named.filter_map(|heading| Some((heading, split_heading(heading).1?)));
        if let Some((first, unit)) = units.next()
            && let Some((other, _)) = units.find(|other| other.1 != unit)
        {
            fail!("the columns {} and {} are in different units", quoted(first), quoted(other));
        }
    }
    Ok(())
}
