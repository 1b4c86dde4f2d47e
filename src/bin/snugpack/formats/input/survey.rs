//! A first pass over the rows, for what no single row can show.

use super::advice::argument;
use super::columns::Column;
use super::lines::comment;
use super::numbers::Convention;
use super::row::Row;
use super::table::Table;
use super::units::{self, split_cell, split_heading};
use crate::message::{Result, counted, fail, note, quoted, warning};
use snugpack::MAX_RECTS;
use std::collections::HashMap;

/// Refuses too many rows and mixed units, notes the first of each kind of doubtful line, and finds
/// the decimal mark.
pub fn survey(table: &Table<'_>) -> Result<Convention> {
    let mut convention = table.convention;
    let (mut totals, mut units, mut stock) =
        (Totals::default(), Units::new(table), Stock::default());
    let (mut rows, mut disabled, mut first_disabled) = (0, 0, None);
    let (mut like_comment, mut multiline) = (None, None);
    table.for_each_row(|row| {
        rows += 1;
        if rows > MAX_RECTS {
            fail!("line {}: there are more rows than the limit of {MAX_RECTS}", row.line);
        }
        if !row.is_enabled()? {
            disabled += 1;
            first_disabled.get_or_insert(row.line);
            return Ok(());
        }
        for (column, number, unit) in row.numeric_cells() {
            convention.observe(number, table.schema.is_whole(column));
            units.observe(row, column, number, unit)?;
        }
        totals.observe(row);
        stock.observe(row);
        if comment(row.raw).is_some() {
            like_comment.get_or_insert(row.line);
        }
        if row.raw.contains('\n') {
            multiline.get_or_insert(row.line);
        }
        Ok(())
    })?;
    if rows == disabled {
        let why = if rows > 0 { ": no row is enabled" } else { "" };
        fail!("there are no {}s{why}", table.schema.kind.noun());
    }
    if let Some(line) = totals.line {
        fail!("line {line} is a row of totals; delete it, or start it with \"# \"");
    }
    if let Some(line) = first_disabled {
        note(format!("left out as not enabled: {}, from line {line}", counted(disabled, "row")));
    }
    if let Some(line) = like_comment {
        note(format!("line {line} is read as a row; to make it a comment, start it with \"# \""));
    }
    if let Some(line) = multiline {
        note(format!("a quoted cell on line {line} runs on into the next line"));
    }
    if convention.shows_comma && table.layout.position(Column::Size).is_some() {
        note("commas in sizes are read as decimal marks");
    }
    units.report();
    stock.report(table);
    Ok(convention)
}

/// What is known of the unit on each of the schema's axes, and of each further resource.
struct Units(Vec<Axis>);

struct Axis {
    columns: Vec<Column>,
    /// The unit, and where it was first seen.
    unit: Option<(&'static str, String)>,
    is_in_header: bool,
    /// The first line with a number that has no unit.
    bare: Option<usize>,
}

impl Units {
    fn new(table: &Table<'_>) -> Self {
        let in_heading = |&column: &Column| {
            let heading = table.layout.headings.get(table.layout.position(column)?)?;
            let unit = units::named(&split_heading(heading).1?)?;
            Some((unit, format!("the column {}", quoted(heading))))
        };
        let axis = |columns: Vec<Column>| {
            let unit = columns.iter().find_map(in_heading);
            Axis { columns, is_in_header: unit.is_some(), unit, bare: None }
        };
        let resources = table.layout.resources().map(|column| vec![column]);
        Self(
            table
                .schema
                .axes()
                .iter()
                .map(|axis| axis.to_vec())
                .chain(resources)
                .map(axis)
                .collect(),
        )
    }

    fn observe(
        &mut self,
        row: &Row<'_>,
        column: Column,
        number: &str,
        unit: Option<&'static str>,
    ) -> Result<()> {
        let Some(axis) = self.0.iter_mut().find(|axis| axis.columns.contains(&column)) else {
            return Ok(());
        };
        let Some(unit) = unit else {
            // Zero is the same in every unit, and `3 x 4 mm` names its unit once.
            if number != "0" && !matches!(column, Column::Size | Column::Count) {
                axis.bare.get_or_insert(row.line);
            }
            return Ok(());
        };
        if (column == Column::Count) != (unit == "pcs") {
            return Err(row.bad_value(column, "has a unit that does not suit its column"));
        }
        let (known, place) = axis.unit.get_or_insert_with(|| (unit, format!("line {}", row.line)));
        if *known != unit {
            let is =
                format_args!("has {unit} and {place} has {known}; mixed units are not converted");
            return Err(row.bad_value(column, is));
        }
        Ok(())
    }

    fn report(&self) {
        for axis in self.0.iter().filter(|axis| !axis.is_in_header) {
            if let Some(((unit, _), line)) = axis.unit.as_ref().zip(axis.bare) {
                warning(format!(
                    "a number with no unit, as on line {line}, is taken to be in {unit}"
                ));
            }
        }
    }
}

/// Spots parts that share a box, though they cannot be cut from the same board.
#[derive(Default)]
struct Stock {
    /// For each of [`Stock::COLUMNS`], the first value in each group.
    first: [HashMap<Vec<String>, String>; 2],
    /// For each of them, two values that differ within a group.
    differing: [Option<[String; 2]>; 2],
}

impl Stock {
    const COLUMNS: [Column; 2] = [Column::Material, Column::Thickness];

    fn observe(&mut self, row: &Row<'_>) {
        for (i, column) in Self::COLUMNS.into_iter().enumerate() {
            let Some(cell) = row.text(column).filter(|_| self.differing[i].is_none()) else {
                continue;
            };
            let first = self.first[i].entry(row.group()).or_insert_with(|| cell.into());
            if first != cell {
                self.differing[i] = Some([quoted(first), quoted(cell)]);
            }
        }
    }

    fn report(&self, table: &Table<'_>) {
        let layout = &table.layout;
        let (mut group_by, mut findings) = (layout.group_by.clone(), Vec::new());
        for (column, differing) in Self::COLUMNS.into_iter().zip(&self.differing) {
            if let Some([one, other]) = differing {
                findings.push(format!("{} ({one}, {other})", table.schema.name(column)));
                group_by.extend(layout.position(column));
            }
        }
        if !findings.is_empty() {
            let names: Vec<_> = group_by.iter().map(|&at| argument(&layout.headings, at)).collect();
            warning(format!(
                "parts that differ in {} share one box; to keep them apart, set --group-by \"{}\"",
                findings.join(" and "),
                names.join(",")
            ));
        }
    }
}

/// Spots a spreadsheet's row of totals, which would otherwise pass for one more rectangle.
#[derive(Default)]
struct Totals {
    heights: f64,
    line: Option<usize>,
}

impl Totals {
    /// Such a row comes last, is named so, and is at least as high as all the others together.
    fn observe(&mut self, row: &Row<'_>) {
        let height = row.text(Column::Height).and_then(|cell| split_cell(cell).0.parse().ok());
        let is_named = |id: &str| {
            ["total", "totals", "grand total", "summe", "gesamt", "somme", "suma"]
                .iter()
                .any(|name| id.trim_end_matches(':').eq_ignore_ascii_case(name))
        };
        let is_total = row.ordinal > 2
            && row.text(Column::Id).is_some_and(is_named)
            && height.is_none_or(|height: f64| height >= self.heights * 0.999);
        self.line = is_total.then_some(row.line);
        self.heights += height.unwrap_or(0.0);
    }
}
