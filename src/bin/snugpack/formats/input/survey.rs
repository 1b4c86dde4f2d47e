//! A first pass over the rows, for what no single row can show.

use super::columns::{Column, TIMES};
use super::grouping::Grouping;
use super::lines::comment;
use super::numbers::Convention;
use super::row::Row;
use super::table::Table;
use super::units::{self, ROUGHLY, split_cell};
use super::workbook::remarks::{self, Remark};
use crate::clock::Time;
use crate::message::{Result, counted, fail, note, quoted, warning};
use snugpack::MAX_RECTS;
use std::collections::BTreeMap;

/// Refuses mixed units, notes the first of each kind of doubtful line, and finds the decimal mark and
/// the earliest date.
pub fn survey(table: &Table<'_>) -> Result<Convention> {
    let mut convention = Convention { origin: table.settings.latest_origin(), ..table.convention };
    let (mut totals, mut units, mut grouping) =
        (Totals::default(), Units::new(table)?, Grouping::default());
    // For each reason to leave rows out, their count and the first line.
    let (mut has_rows, mut omitted) = (false, BTreeMap::new());
    let (mut like_comment, mut multiline, mut rough) = (None, None, None);
    table.for_each_row(|row| {
        remarks::check_calculated(row, |column| column == Some(Column::Enabled))?;
        if let Some(reason) = row.omission()? {
            omitted.entry(reason).or_insert((0, row.line)).0 += 1;
            return Ok(());
        }
        has_rows = true;
        remarks::check_calculated(row, |_| true)?;
        for (column, number, unit) in row.numeric_cells() {
            if row.text(column).is_some_and(|cell| cell.contains(ROUGHLY)) {
                rough.get_or_insert(row.line);
            }
            convention.observe(number, table.schema.is_whole(column));
            units.observe(row, column, number, unit)?;
        }
        for column in TIMES {
            let Some(time) = row.clock_time(column).transpose()? else { continue };
            units.observe(row, column, "", Some("s"))?;
            if let Time::At(moment) = time {
                convention.origin = convention.origin.into_iter().chain([moment]).min();
            }
        }
        totals.observe(row);
        if !table.schema.is_stock {
            grouping.observe(row)?;
        }
        if comment(row.raw).is_some() {
            like_comment.get_or_insert(row.line);
        }
        if row.raw.contains('\n') {
            multiline.get_or_insert(row.line);
        }
        Ok(())
    })?;
    if !has_rows {
        let why = if omitted.is_empty() { "" } else { ": no row is enabled" };
        fail!("there are no {}s{why}", table.schema.noun());
    }
    if let Some(line) = totals.line {
        fail!("line {line} is a row of totals; delete it, or start it with \"# \"");
    }
    for (reason, (count, line)) in omitted {
        note(format!("left out as {reason}: {}, from line {line}", counted(count, "row")));
    }
    if let Some(origin) = convention.origin {
        note(format!("times are in seconds, and time 0 is {origin}"));
    }
    convention.x_unit = units.0[0].unit.as_ref().map(|unit| unit.0);
    if let Some(unit) = convention.x_unit.filter(|&unit| unit != "s")
        && !table.settings.clock_options.is_empty()
    {
        fail!(
            "an option is a clock time, and the table is in {unit}; mixed units are not converted"
        );
    }
    check_stated_units(table, convention.x_unit)?;
    if let Some(line) = like_comment {
        note(format!("line {line} is read as a row; to make it a comment, start it with \"# \""));
    }
    if let Some(line) = multiline {
        note(format!("a quoted cell on line {line} runs on into the next line"));
    }
    if let Some(line) = rough {
        note(format!(
            "a number that is marked as approximate, as on line {line}, is taken as exact"
        ));
    }
    if convention.shows_comma && table.layout.position(Column::Size).is_some() {
        note("commas in sizes are read as decimal marks");
    }
    units.report();
    grouping.report(table);
    remarks::report(table);
    Ok(convention)
}

/// Refuses an option or a stock that names another unit than the table's `own`, or than one another.
fn check_stated_units(table: &Table<'_>, own: Option<&'static str>) -> Result<()> {
    let stated = &table.settings.units;
    let Some((first, first_unit)) = stated.first() else { return Ok(()) };
    let (place, known) = own.map_or((&**first, *first_unit), |unit| ("the table", unit));
    if let Some((other, unit)) = stated.iter().find(|(_, unit)| *unit != known) {
        fail!("{other} is in {unit}, and {place} in {known}; mixed units are not converted");
    }
    if own.is_none() {
        note(format!("the table names no unit, so it is taken to be in {known}, as {place} is"));
    }
    Ok(())
}

/// Counts the rows before any cell is judged, so that too many are refused quickly.
pub fn check_row_count(table: &Table<'_>) -> Result<()> {
    if table.sheet.text.split('\n').nth(MAX_RECTS).is_none() {
        return Ok(());
    }
    table.for_each_row(|row| {
        if row.ordinal > MAX_RECTS {
            fail!("line {}: there are more rows than the limit of {MAX_RECTS}", row.line);
        }
        Ok(())
    })
}

/// What is known of the unit on each of the schema's axes, and of each further resource.
struct Units(Vec<Axis>);

struct Axis {
    columns: Vec<Column>,
    /// The unit, and where it was first seen.
    unit: Option<(&'static str, String)>,
    /// Whether a heading or a format gives the unit.
    is_stated: bool,
    /// The first line with a number that has no unit.
    bare: Option<usize>,
}

impl Axis {
    /// Refuses a workbook whose number formats show more than one unit on this axis.
    fn check_formats(&mut self, table: &Table<'_>) -> Result<()> {
        let mut known = self.unit.clone().map(|(unit, place)| (unit.to_owned(), place));
        for (remark, at, line) in remarks::on_rows(table) {
            let column = table.layout.positions.column(at);
            let Remark::Unit(unit) = remark else { continue };
            if !column.is_some_and(|it| it != Column::Count && self.columns.contains(&it)) {
                continue;
            }
            let here = format!("the format of line {line}, column {}", at + 1);
            let (other, place) = known.get_or_insert_with(|| (unit.clone(), here.clone()));
            if other != unit {
                fail!("{here} has {unit} and {place} has {other}; mixed units are not converted");
            }
            (self.unit, self.is_stated) = (units::named(unit).map(|unit| (unit, here)), true);
        }
        Ok(())
    }
}

impl Units {
    fn new(table: &Table<'_>) -> Result<Self> {
        let in_heading = |&column: &Column| {
            let heading = table.layout.headings.get(table.layout.position(column)?)?;
            let unit = units::named(&table.schema.unit(column, heading)?)?;
            Some((unit, format!("the column {}", quoted(heading))))
        };
        let axis = |columns: Vec<Column>| {
            let unit = columns.iter().find_map(in_heading);
            let mut axis = Axis { columns, is_stated: unit.is_some(), unit, bare: None };
            axis.check_formats(table).map(|()| axis)
        };
        let resources =
            table.layout.resources().chain(table.layout.budgets()).map(|column| vec![column]);
        let axes = table.schema.axes().iter().map(|axis| axis.to_vec());
        axes.chain(resources).map(axis).collect::<Result<_>>().map(Self)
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
        for axis in self.0.iter().filter(|axis| !axis.is_stated) {
            if let Some(((unit, _), line)) = axis.unit.as_ref().zip(axis.bare) {
                warning(format!(
                    "a number with no unit, as on line {line}, is taken to be in {unit}"
                ));
            }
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
