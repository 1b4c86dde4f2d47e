//! What to tell the user about columns that are missing, in doubt or ignored.

use super::choices::Choices;
use super::columns::{Column, Schema, plain};
use super::numbers::{Convention, is_measure};
use super::units::{split_cell, split_heading};
use crate::message::{Failure, note, quoted, warning};

/// A table's headings and its first rows. With no header, every heading is empty.
pub struct Sample<'a> {
    pub headings: &'a [String],
    pub rows: Vec<Vec<String>>,
}

impl Sample<'_> {
    /// The cells of one column that are not empty.
    pub fn cells(&self, at: usize) -> impl Iterator<Item = &str> {
        let cells = self.rows.iter().filter_map(move |row| row.get(at));
        cells.map(String::as_str).filter(|cell| !cell.is_empty())
    }

    /// Whether the column holds numbers, other than those of the rows.
    fn holds_numbers(&self, at: usize) -> bool {
        let counts_rows = |from| self.cells(at).zip(from..).all(|(cell, n)| cell.parse() == Ok(n));
        2 * self.cells(at).filter(|cell| is_measure(cell)).count() > self.rows.len()
            && !(at == 0 && (counts_rows(0) || counts_rows(1)))
    }
}

/// How an option names a column: by its heading, unless a shell or the option would misread that.
pub fn argument(headings: &[String], at: usize) -> String {
    let heading = headings.get(at).map_or("", String::as_str);
    let is_safe = heading.contains(char::is_alphabetic)
        && heading.len() <= 60
        && !heading.contains(|c: char| c.is_control() || ",=\"$`\\!".contains(c))
        && headings.iter().filter(|other| *other == heading).count() == 1;
    if is_safe { heading.into() } else { (at + 1).to_string() }
}

/// How a message names a column.
fn label(headings: &[String], at: usize) -> String {
    if headings[at].is_empty() { format!("column {}", at + 1) } else { quoted(&headings[at]) }
}

fn labels(headings: &[String], places: &[usize]) -> String {
    places.iter().take(20).map(|&at| label(headings, at)).collect::<Vec<_>>().join(", ")
}

/// The whole option that gives `roles`, and keeps the user's choices that do not clash with them.
pub fn set_columns(
    headings: &[String],
    choices: &Choices<'_>,
    roles: &[(Column, usize)],
) -> String {
    let has_sides = roles.iter().any(|role| role.0 == Column::Height);
    let mut all: Vec<_> = roles.iter().map(|&(column, at)| (at, Some(column))).collect();
    let kept = choices.locate(headings).unwrap_or_default().into_iter().filter(|&(at, column)| {
        let is_replaced = has_sides && column == Some(Column::Length);
        !is_replaced
            && !matches!(column, Some(Column::Resource(_)))
            && roles.iter().all(|role| role.1 != at && Some(role.0) != column)
    });
    all.extend(kept);
    let entry = |&(at, column): &(usize, Option<Column>)| {
        let role = column.map_or("ignore", |column| choices.schema.name(column));
        format!("{role}={}", argument(headings, at))
    };
    format!("set --columns \"{}\"", all.iter().map(entry).collect::<Vec<_>>().join(","))
}

/// The refusal of a length, a width and a height. The least of them is probably the thickness.
pub fn three_sizes(sample: &Sample<'_>, choices: &Choices<'_>, sides: [usize; 3]) -> Failure {
    let value = |cell| Convention::default().parse(split_cell(cell).0, true).ok();
    let total = |&at: &usize| sample.cells(at).filter_map(value).map(|n| n.to_f64()).sum::<f64>();
    let thin = sides.into_iter().rev().min_by(|a, b| total(a).total_cmp(&total(b)));
    let thin = thin.unwrap_or(sides[2]);
    let flat = sides.into_iter().filter(|&at| at != thin);
    let mut roles: Vec<_> = [Column::Width, Column::Height].into_iter().zip(flat).collect();
    roles.push((Column::Thickness, thin));
    Failure(format!(
        "there are three sizes, {}, and a rectangle has two; if {} is the thickness, {}",
        labels(sample.headings, &sides),
        label(sample.headings, thin),
        set_columns(sample.headings, choices, &roles)
    ))
}

/// How to supply the required columns. It names a column only where the headings, or the lack of
/// any other column of numbers, point to it.
pub fn supply_required(sample: &Sample<'_>, choices: &Choices<'_>) -> String {
    let (headings, schema) = (sample.headings, choices.schema);
    let chosen = choices.locate(headings).unwrap_or_default();
    let known = |at: usize| match chosen.iter().find(|entry| entry.0 == at) {
        Some(entry) => Some(entry.1),
        // The `b` of `a,b` is no abbreviation.
        None => (schema.column(&headings[at]))
            .filter(|named| named.is_main || headings[at].len() > 1)
            .map(|named| Some(named.column)),
    };
    let mut free: Vec<_> =
        (0..headings.len()).filter(|&at| known(at).is_none() && sample.holds_numbers(at)).collect();
    let find = |column| {
        let mut alike = free.iter().filter(|&&at| resembled(&headings[at], schema) == Some(column));
        let only_alike = alike.next().filter(|_| alike.next().is_none()).copied();
        (0..headings.len()).find(|&at| known(at) == Some(Some(column))).or(only_alike)
    };
    let mut roles: Vec<_> = schema.usual().iter().map(|&column| (column, find(column))).collect();
    match (&mut roles[..], find(Column::Length), find(Column::End)) {
        ([x, y], Some(length), _) if x.1.is_none() || y.1.is_none() => {
            (x.1, y.1) = (Some(length), x.1.or(y.1));
        }
        ([_, last @ (_, None), _], _, Some(end)) => *last = (Column::End, Some(end)),
        _ => {}
    }
    free.retain(|&at| roles.iter().all(|role| role.1 != Some(at)));
    let missing = roles.iter().filter(|role| role.1.is_none()).count();
    if free.len() == missing {
        let mut free = free.into_iter();
        let place =
            |role: &(Column, Option<usize>)| Some((role.0, role.1.or_else(|| free.next())?));
        let option =
            set_columns(headings, choices, &roles.iter().filter_map(place).collect::<Vec<_>>());
        return format!("if that is what they hold, {option}");
    }
    if let ([(x, None), (y, None)], [0, 1, 2], 3) = (&roles[..], &free[..], headings.len()) {
        let [counted, named] =
            [[(*x, 0), (*y, 1), (Column::Count, 2)], [(Column::Id, 0), (*x, 1), (*y, 2)]]
                .map(|roles| set_columns(headings, choices, &roles));
        return format!("if the last is a count, {counted}; if the first is an id, {named}");
    }
    let entry = |&(column, at): &(Column, Option<usize>)| {
        format!("{}={}", schema.name(column), at.map_or("N".into(), |at| argument(headings, at)))
    };
    let option = roles.iter().map(entry).collect::<Vec<_>>().join(",");
    format!("set --columns \"{option}\", where N is a column's heading or its number from 1")
}

/// Words in the headings of columns that matter, though no role reads them.
const WEIGHTY: &str = "grain maserung faserrichtung veta fil sens orientation rotated lock locked \
    fixed kerf trim gap margin spacing depth tiefe profondeur profundidad fondo einheit \
    disabled exclude excluded include ignore skip demand nombre cores cpu cpus gpu gpus memory \
    workers crew machine successor successors lag setup earliest latest";

/// Whether `heading` has one of those words. A `Unit price` or a `Part number` does not matter.
fn is_weighty(heading: &str) -> bool {
    let name = split_heading(heading).0;
    let mut words = name.split(|c: char| !c.is_alphabetic()).map(plain);
    ["unit", "units", "number", "num"].contains(&plain(name).as_str())
        || words.any(|word| WEIGHTY.split_whitespace().any(|weighty| weighty == word))
}

/// The column that `heading` nearly names: in one of its words, or with a slip of the pen.
fn resembled(heading: &str, schema: &Schema) -> Option<Column> {
    let name = split_heading(heading).0;
    let words = name.split(|c: char| !c.is_alphabetic()).filter(|word| word.len() > 2);
    let mut named = [name].into_iter().chain(words).filter_map(|word| schema.column(word));
    let name = plain(name);
    let is_slip = |&column: &Column| {
        let right = schema.name(column);
        let is_near = name.len() < 20 && strsim::osa_distance(&name, right) <= 1;
        right.len() > 4 && name != "weight" && (is_near || name.starts_with(right))
    };
    let found = named.find(|named| named.column != Column::Id).map(|named| named.column);
    found.or_else(|| schema.columns().find(is_slip))
}

/// Names the columns at `ignored`: in a warning if they look as if they matter, and else in a note.
pub fn report_ignored(sample: &Sample<'_>, choices: &Choices<'_>, ignored: Vec<usize>) {
    let (headings, schema) = (sample.headings, choices.schema);
    let has_sides = schema.required_among(|column| choices.has(column)).is_some();
    let is_settled = |column| {
        choices.has(column)
            || (has_sides && matches!(column, Column::Length | Column::Width | Column::Height))
    };
    // Where the sizes had to be named, the headings are unknown, and any numbers could be counts.
    let is_foreign = has_sides && !choices.has(Column::Count);
    let matters = |&at: &usize| match resembled(&headings[at], schema) {
        Some(column) => !is_settled(column),
        None if is_weighty(&headings[at]) => true,
        None => (is_foreign || headings[at].is_empty()) && sample.holds_numbers(at),
    };
    let (weighty, harmless): (Vec<_>, Vec<_>) = ignored.into_iter().partition(matters);
    if !harmless.is_empty() {
        note(format!("ignored columns: {}", labels(headings, &harmless)));
    }
    if let Some(&first) = weighty.first() {
        warning(format!(
            "ignored columns: {}, which may change the answer; give each a role with --columns, \
             or confirm it, as in --columns \"ignore={}\"",
            labels(headings, &weighty),
            argument(headings, first)
        ));
    }
}
