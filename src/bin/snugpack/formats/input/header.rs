//! Finds the header, and what each of its headings means.

use super::columns::{Column, Schema, split_unit};
use super::lines::{Line, SEPARATORS, comment};
use crate::message::{Result, fail, note, quoted};
use crate::task::Kind;
use std::cmp::Reverse;

/// For each column, the index of its cell in a row.
pub type Positions = [Option<usize>; Column::COUNT];

pub struct Header<'a> {
    pub line: Line<'a>,
    pub separator: u8,
    pub headings: Vec<String>,
}

impl<'a> Header<'a> {
    /// The first line that names the required columns. Failing that, a comment above the rows
    /// may do so, as NumPy writes it.
    pub fn find(lines: &[Line<'a>], schema: &Schema) -> Option<Self> {
        let plain = lines.iter().filter(|line| !line.is_comment());
        let opening_comments = lines.iter().take_while(|line| line.is_comment());
        plain.chain(opening_comments).find_map(|&line| Self::read(line, schema))
    }

    fn read(line: Line<'a>, schema: &Schema) -> Option<Self> {
        let text = comment(line.text).filter(|rest| rest.starts_with(' ')).unwrap_or(line.text);
        let split_at = |separator| {
            let headings = Line { text, ..line }.split(separator);
            let columns: Vec<_> = headings.iter().filter_map(|name| schema.column(name)).collect();
            schema.required_among(|column| columns.iter().any(|known| known.0 == column))?;
            Some((columns.len(), Self { line, separator, headings }))
        };
        let splits =
            SEPARATORS.into_iter().filter(|&separator| separator != b' ').filter_map(split_at);
        let best = splits.min_by_key(|(known, header)| Reverse((*known, header.headings.len())));
        // Words between spaces may be a title, such as "Width and height", unless all are known.
        let spaced = || split_at(b' ').filter(|(known, header)| *known == header.headings.len());
        best.or_else(spaced).map(|(_, header)| header)
    }
}

/// Gives each column its place among `headings`, and names the headings that are left over.
pub fn assign(headings: &[String], schema: &Schema) -> Result<Positions> {
    let mut named: Vec<_> = (headings.iter().enumerate())
        .filter_map(|(at, heading)| schema.column(heading).map(|(column, rank)| (rank, at, column)))
        .collect();
    named.sort_by_key(|&(rank, at, _)| (rank, at));
    let has = |column| named.iter().any(|entry| entry.2 == column);
    let has_both_sides = has(Column::Width) && has(Column::Height);
    let mut positions = [None::<usize>; Column::COUNT];
    for &(_, at, column) in &named {
        let rival = match column {
            Column::Upper => Column::End,
            Column::End => Column::Upper,
            _ => column,
        };
        match positions[column as usize].or(positions[rival as usize]) {
            // An id may stand beside a name, and a size beside its sides.
            Some(_) if column == Column::Id => {}
            None if column == Column::Size && has_both_sides => {}
            None => positions[column as usize] = Some(at),
            Some(other) => {
                let (one, other) = (quoted(&headings[other]), quoted(&headings[at]));
                fail!("the columns {one} and {other} both give the {}", schema.name(column));
            }
        }
    }
    check_units(headings, &positions, schema)?;
    let is_ignored = |&at: &usize| !positions.contains(&Some(at)) && !headings[at].is_empty();
    let ignored: Vec<_> =
        (0..headings.len()).filter(is_ignored).map(|at| quoted(&headings[at])).collect();
    if !ignored.is_empty() {
        note(format!("ignored columns: {}", ignored[..ignored.len().min(20)].join(", ")));
    }
    Ok(positions)
}

/// Nothing is converted, so lengths that are measured against each other must share a unit.
fn check_units(headings: &[String], positions: &Positions, schema: &Schema) -> Result<()> {
    use Column::*;
    let along = [Width, X, Release, Deadline, Upper, End];
    let across = [Height, Y, Align];
    let all = [&along[..], &across].concat();
    let axes: &[&[Column]] = if schema.kind == Kind::Pack { &[&all] } else { &[&along, &across] };
    for axis in axes {
        let named = axis.iter().filter_map(|&column| Some(&headings[positions[column as usize]?]));
        let mut units = named.filter_map(|heading| Some((heading, split_unit(heading).1?)));
        if let Some((first, unit)) = units.next()
            && let Some((other, _)) = units.find(|other| other.1 != unit)
        {
            fail!("the columns {} and {} are in different units", quoted(first), quoted(other));
        }
    }
    Ok(())
}
