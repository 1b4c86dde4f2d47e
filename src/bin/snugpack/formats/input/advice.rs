//! What to tell the user about columns that are missing or in doubt.

use super::choices::Choices;
use super::columns::{Column, Schema, plain};
use super::numbers::{Convention, is_measure, means_none};
use super::roles::Positions;
use super::units::{split_cell, split_heading};
use crate::message::{Failure, note, quoted, warning};
use crate::settings::Kind;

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

pub fn labels(headings: &[String], places: &[usize]) -> String {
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
            && !matches!(column, Some(Column::Resource(_) | Column::Budget(_)))
            && roles.iter().all(|role| role.1 != at && Some(role.0) != column)
    });
    all.extend(kept);
    let entry = |&(at, column): &(usize, Option<Column>)| {
        let role = column.map_or("ignore", |column| choices.schema.name(column));
        format!("{role}={}", argument(headings, at))
    };
    format!(
        "set {} \"{}\"",
        choices.schema.option(),
        all.iter().map(entry).collect::<Vec<_>>().join(",")
    )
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

/// How to supply the required columns. It names a column only where its heading points to it.
pub fn supply_required(headings: &[String], choices: &Choices<'_>) -> String {
    let schema = choices.schema;
    let chosen = choices.locate(headings).unwrap_or_default();
    let known = |at: usize| match chosen.iter().find(|entry| entry.0 == at) {
        Some(entry) => Some(entry.1),
        // The `b` of `a,b` is no abbreviation.
        None => (schema.column(&headings[at]))
            .filter(|named| named.is_main() || headings[at].len() > 1)
            .map(|named| Some(named.column)),
    };
    let find = |column| {
        let is_alike = |&at: &usize| {
            // A `Resource id` names a resource, and is no amount of one.
            known(at).is_none()
                && resembled(&headings[at], schema) == Some(column)
                && !has_word_of(&headings[at], "id name no nr number type")
        };
        let mut alike = (0..headings.len()).filter(is_alike);
        let only_alike = alike.next().filter(|_| alike.next().is_none());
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
    let placed: Option<Vec<_>> = roles.iter().map(|&(column, at)| Some((column, at?))).collect();
    let Some(roles) = placed else { return list_columns(headings, schema) };
    format!("if that is what they hold, {}{}", set_columns(headings, choices, &roles), ends(schema))
}

/// The difference between two roles that look alike, as the end of a sentence.
fn ends(schema: &Schema) -> &'static str {
    match schema.kind {
        Kind::Allocate => "; a buffer is still live at its end, and no longer at its upper",
        _ => "",
    }
}

/// What the user needs in order to write a `--columns`.
pub fn list_columns(headings: &[String], schema: &Schema) -> String {
    let named = headings.iter().zip(1..).filter(|(heading, _)| !heading.is_empty()).take(20);
    let named: Vec<_> =
        named.map(|(heading, number)| format!("{number} {}", quoted(heading))).collect();
    let columns =
        if named.is_empty() { format!("1 to {}", headings.len()) } else { named.join(", ") };
    format!(
        "give the roles with {} ROLE=COLUMN; the columns are {columns}, and the roles are \
         {}{}",
        schema.option(),
        schema.roles(),
        ends(schema)
    )
}

/// Whether `heading` has one of the words in `list`.
pub fn has_word_of(heading: &str, list: &str) -> bool {
    let mut words = split_heading(heading).0.split(|c: char| !c.is_alphabetic()).map(plain);
    words.any(|word| list.split_whitespace().any(|listed| listed == word))
}

/// The column that `heading` nearly names: in one of its words, or with a slip of the pen.
pub fn resembled(heading: &str, schema: &Schema) -> Option<Column> {
    let name = split_heading(heading).0;
    let words = name.split(|c: char| !c.is_alphabetic()).filter(|word| word.len() > 2);
    // The `last` of `Last name` says nothing of a lifetime.
    let words = words.filter(|word| !["first", "last"].contains(&plain(word).as_str()));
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

/// Says how a column was read, where its heading allows another reading or asks for one.
pub fn report_doubtful(sample: &Sample<'_>, choices: &Choices<'_>, positions: &Positions) {
    let (headings, schema) = (sample.headings, choices.schema);
    if !positions.finished.is_empty() {
        let finished = labels(headings, &positions.finished);
        note(format!("the raw sizes are read, and not the finished ones in {finished}"));
    }
    let names_end = |&at: &usize| resembled(&headings[at], schema) == Some(Column::End);
    if let Some(at) = positions.get(Column::Upper).filter(names_end) {
        warning(format!(
            "{} is read as the first moment at which a buffer is no longer live; if it is the \
             last at which it is live, give it the role end in place of upper",
            label(headings, at)
        ));
    }
    let Some(at) = positions.get(Column::Height).filter(|_| !choices.has(Column::Height)) else {
        return;
    };
    let name = plain(split_heading(&headings[at]).0);
    if !["resource", "ressource", "recurso"].iter().any(|word| name.starts_with(word)) {
        return;
    }
    if sample.cells(at).any(|cell| !is_measure(cell) && !means_none(cell)) {
        let advice = set_columns(headings, choices, &[(Column::Machine, at)]);
        note(format!("if {} names machines or people, {advice}", label(headings, at)));
    } else if sample.cells(at).all(|cell| cell.parse::<u64>().is_ok()) {
        // Several resources are more likely an amount than a name.
        let say = if name.ends_with(['s', 'n']) { note } else { warning };
        say(format!(
            "{} is read as the amount that each job takes of --capacity, and not as the number of \
             a machine; to confirm that, {}, or else give it the role machine",
            label(headings, at),
            set_columns(headings, choices, &[(Column::Height, at)])
        ));
    }
}
