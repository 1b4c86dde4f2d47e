//! One row's cells as values, with errors that name the line, the column and the value.

use super::columns::{BYTES, Column, Schema, TIMES};
use super::grain::Grain;
use super::layout::Layout;
use super::numbers::{Convention, is_doubtful, looks_numeric, means_none, split_size, truth};
use super::units::split_cell;
use super::workbook::Worksheet;
use crate::clock::{self, Time};
use crate::dialect::DecimalMark;
use crate::message::{Failure, Result, fail, quoted};
use crate::option_values::{memory_size, size_advice};
use crate::settings::Kind;
use snugpack::Number;
use std::fmt::Display;
use std::sync::Arc;

pub struct Row<'a> {
    pub sheet: &'a Worksheet,
    pub schema: &'static Schema,
    pub layout: &'a Layout,
    pub convention: Convention,
    pub cells: Vec<&'a str>,
    pub raw: &'a str,
    pub line: usize,
    /// Which row this is, from 1.
    pub ordinal: usize,
}

/// The numbers that a column allows.
#[derive(Clone, Copy)]
pub enum Sign {
    Positive,
    NotNegative,
    Any,
}

impl Row<'_> {
    /// The cell, unless it is empty or the table has no such column.
    pub fn text(&self, column: Column) -> Option<&str> {
        self.cell(self.layout.position(column)?)
    }

    /// The cell at `at`, unless it is empty.
    pub fn cell(&self, at: usize) -> Option<&str> {
        self.cells.get(at).copied().filter(|cell| !cell.is_empty())
    }

    /// The id, or else the row's ordinal.
    pub fn id(&self) -> Arc<str> {
        self.text(Column::Id).map_or_else(|| self.ordinal.to_string().into(), Arc::from)
    }

    /// Every number in the row that will be read, with its column and its unit.
    pub fn numeric_cells(&self) -> impl Iterator<Item = (Column, &str, Option<&'static str>)> {
        let sides = self.text(Column::Size).and_then(split_size).into_iter().flatten();
        let columns = self
            .schema
            .numeric_columns()
            .chain(self.layout.resources())
            .chain(self.layout.budgets());
        let columns = columns.filter(|&column| {
            self.clock_time(column).is_none() && self.memory_size(column).is_none()
        });
        let cells = columns.filter_map(|column| Some((column, self.text(column)?)));
        cells.chain(sides.map(|side| (Column::Size, side))).filter_map(|(column, cell)| {
            let (number, unit) = split_cell(cell);
            (unit.is_some() || looks_numeric(number)).then_some((column, number, unit))
        })
    }

    /// What the rows of one group agree in.
    pub fn group(&self) -> Vec<String> {
        self.layout.group_by.iter().map(|&at| self.key(at)).collect()
    }

    /// The cells that `--group-by` names, as they are written.
    pub fn group_name(&self) -> Option<String> {
        let cells = self.layout.group_by.iter().map(|&at| self.cell(at).unwrap_or_default());
        (cells.len() > 0).then(|| cells.collect::<Vec<_>>().join(", "))
    }

    /// The cell at `at`, in one form for all the ways to write a material or a thickness.
    pub fn key(&self, at: usize) -> String {
        let cell = self.cell(at).unwrap_or_default();
        match self.layout.positions.column(at) {
            Some(Column::Thickness) => {
                let (number, unit) = thickness_key(cell);
                format!("{number} {}", unit.unwrap_or_default())
            }
            Some(Column::Material) => folded(cell),
            _ => cell.into(),
        }
    }

    /// Why the row is left out, if it is.
    pub fn omission(&self) -> Result<Option<&'static str>> {
        let is_step =
            self.layout.is_sacct && self.text(Column::Id).is_some_and(|id| id.contains('.'));
        Ok(match self.flag(Column::Enabled)? {
            Some(false) => Some("not enabled"),
            _ if is_step => Some("a step of a job"),
            _ if self.layout.summaries.contains_key(&self.line) => {
                Some("a summary of the rows below it")
            }
            _ => None,
        })
    }

    pub fn is_enabled(&self) -> Result<bool> {
        Ok(self.omission()?.is_none())
    }

    pub fn is_drain(&self) -> bool {
        self.text(Column::Blocked).is_some_and(|cell| cell.eq_ignore_ascii_case("drain"))
    }

    /// The cell as a clock time, if it is written as one and its column may hold one.
    pub fn clock_time(&self, column: Column) -> Option<Result<Time>> {
        let may = self.schema.kind == Kind::Schedule && TIMES.contains(&column);
        let text = self.text(column).filter(|text| may && clock::is_clock(text))?;
        Some(match clock::parse(text) {
            Ok(Time::At(_)) if column == Column::Width => {
                Err(self.bad_value(column, "is not a number or a duration, but a date"))
            }
            time => time.map_err(|why| self.fault(column, why)),
        })
    }

    /// The cell as a size such as `512K`, if it is written as one and its column may hold one.
    fn memory_size(&self, column: Column) -> Option<u64> {
        self.counts_bytes(column).then(|| memory_size(self.text(column)?))?
    }

    fn counts_bytes(&self, column: Column) -> bool {
        self.schema.kind == Kind::Allocate && BYTES.contains(&column)
    }

    pub fn is_blocked(&self) -> Result<bool> {
        let says_none = self.text(Column::Blocked).is_none_or(means_none);
        Ok(self.is_drain() || !says_none && self.flag(Column::Blocked)? == Some(true))
    }

    pub fn check_length(&self) -> Result<()> {
        let layout = self.layout;
        let Some(last) = self.cells.iter().rposition(|cell| !cell.is_empty()) else {
            return Ok(());
        };
        let expected = layout.cell_count;
        let is_remark = |cell: &&str| cell.starts_with('#');
        if last < expected || self.cells.get(expected).is_some_and(is_remark) {
            return Ok(());
        }
        let advice = match layout.separator {
            b',' => "; a decimal comma or a thousands separator needs quotes around its number",
            _ => "",
        };
        let (line, column, cell) = (self.line, last + 1, quoted(self.cells[last]));
        fail!("line {line}, column {column}: {cell} is past the table's {expected} columns{advice}")
    }

    pub fn number(&self, column: Column, sign: Sign) -> Result<Option<Number>> {
        // A dash for a count could mean no copies or the usual one, so it is not taken as empty.
        let text = self.text(column).filter(|text| column == Column::Count || !means_none(text));
        text.map(|text| self.parse(column, text, sign)).transpose()
    }

    pub fn integer(&self, column: Column, sign: Sign) -> Result<Option<i64>> {
        let Some(number) = self.number(column, sign)? else { return Ok(None) };
        if number.denominator() != 1 {
            return Err(self.bad_value(column, "is not a whole number"));
        }
        let integer = i64::try_from(number.numerator()).ok().filter(|&n| n <= 1 << 62);
        integer.map(Some).ok_or_else(|| self.bad_value(column, "is past the limit of 2^62"))
    }

    pub fn flag(&self, column: Column) -> Result<Option<bool>> {
        let read =
            |text| truth(text).ok_or_else(|| self.bad_value(column, "is neither yes nor no"));
        self.text(column).map(read).transpose()
    }

    pub fn grain(&self) -> Result<Grain> {
        let Some(cell) = self.text(Column::Grain) else { return Ok(Grain::None) };
        let has_length = self.layout.positions.has_length;
        let sides = if has_length { "length, width" } else { "width, height" };
        let fault = || self.bad_value(Column::Grain, format_args!("is not {sides}, yes or no"));
        Grain::read(cell, has_length).ok_or_else(fault)
    }

    /// The width and the height, from two cells or from one.
    pub fn size(&self, sign: Sign) -> Result<[Number; 2]> {
        if self.layout.position(Column::Size).is_none() {
            let side = |column| self.required(column, self.number(column, sign)?);
            // Beside further resources or machines, a job may leave out its demand on the first.
            let is_optional = self.layout.lacks_demand
                || self.layout.resources().next().is_some()
                || self.layout.position(Column::Machine).is_some();
            let height = || match self.number(Column::Height, sign)? {
                None if self.layout.has_unit_demand && !self.is_blocked()? => Ok(1.into()),
                None if is_optional => Ok(Number::ZERO),
                height => self.required(Column::Height, height),
            };
            return Ok([side(Column::Width)?, height()?]);
        }
        let text = self.required(Column::Size, self.text(Column::Size))?;
        let Some([width, height]) = split_size(text) else {
            return Err(self.bad_value(Column::Size, "is not a size such as 3x7"));
        };
        // In `3x4 100`, the last number is more likely a count than a group of thousands.
        let numbers = [width, height].map(|side| split_cell(side).0);
        if numbers.iter().any(|side| side.contains(' ') && !side.contains('/')) {
            let is = "holds more than two numbers; a count needs a column of its own";
            return Err(self.bad_value(Column::Size, is));
        }
        let side = |text| self.parse(Column::Size, text, sign);
        Ok([side(width)?, side(height)?])
    }

    pub fn required<T>(&self, column: Column, value: Option<T>) -> Result<T> {
        value.ok_or_else(|| match self.text(column) {
            Some(_) => self.bad_value(column, "is not a number"),
            None => self.fault(column, "the cell is empty"),
        })
    }

    pub fn parse(&self, column: Column, text: &str, sign: Sign) -> Result<Number> {
        match (self.clock_time(column).transpose()?, self.convention.origin) {
            (Some(Time::At(moment)), Some(origin)) => {
                return moment.since(origin).map_err(|why| self.fault(column, why));
            }
            (Some(Time::Span(_)), Some(_)) if column != Column::Width => {
                return Err(self.bad_value(column, "needs its date, since other times have one"));
            }
            (Some(Time::Span(seconds)), _) => return Ok(seconds),
            _ => {}
        }
        let (digits, unit) = split_cell(text);
        let mut convention = self.convention;
        if self
            .layout
            .position(column)
            .is_some_and(|at| self.sheet.has_decimal_point(self.line, at))
        {
            convention.stated = Some(DecimalMark::Point);
        }
        let parsed = match self.memory_size(column) {
            Some(size) => Ok(size.into()),
            // The M of `2.0M` does not stand for metres.
            None if unit == Some("m") && self.counts_bytes(column) => {
                return Err(
                    self.bad_value(column, format_args!("is not a number{}", size_advice(text)))
                );
            }
            None => convention.parse(digits, self.schema.is_whole(column)),
        };
        let number = parsed.map_err(|why| {
            let first = digits.rsplit_once([' ', '-']).map_or(digits, |parts| parts.0);
            match unit.and(split_cell(first).1) {
                Some(_) => self.bad_value(column, "mixes units; give it in one"),
                None if self.counts_bytes(column) => {
                    self.fault(column, format_args!("{why}{}", size_advice(text)))
                }
                None => self.fault(column, why),
            }
        })?;
        let requirement = match sign {
            Sign::Positive if number.numerator() <= 0 => "be positive",
            Sign::NotNegative if number.numerator() < 0 => "not be negative",
            _ => return Ok(number),
        };
        Err(self.fault(column, format_args!("{} must {requirement}", quoted(text))))
    }

    /// An error that says of the cell's value that it `is` something.
    pub fn bad_value(&self, column: Column, is: impl Display) -> Failure {
        self.fault(column, format_args!("{} {is}", quoted(self.text(column).unwrap_or_default())))
    }

    pub fn fault(&self, column: Column, why: impl Display) -> Failure {
        self.fault_at(self.layout.position(column).unwrap_or_default(), why)
    }

    pub fn fault_at(&self, at: usize, why: impl Display) -> Failure {
        let (layout, schema) = (self.layout, self.schema);
        let role = layout.positions.column(at).map_or("", |column| schema.name(column));
        let name =
            layout.headings.get(at).filter(|name| !name.is_empty()).map_or(role, |name| name);
        let id = self.text(Column::Id).map(|id| format!(", {} {}", schema.noun(), quoted(id)));
        let (line, id) = (self.line, id.unwrap_or_default());
        Failure(format!("line {line}, column {} ({name}){id}: {why}", at + 1))
    }
}

/// A thickness in one form for all the ways to write it, and its unit.
pub fn thickness_key(cell: &str) -> (String, Option<&'static str>) {
    let (digits, unit) = split_cell(cell);
    // The table's decimal mark is not yet known when the groups are first counted.
    match Convention::default().parse(digits, false) {
        Ok(number) if !is_doubtful(digits) => (number.to_string(), unit),
        _ => (folded(digits), unit),
    }
}

/// `text` in lower case, with single spaces.
pub fn folded(text: &str) -> String {
    text.to_lowercase().split_whitespace().collect::<Vec<_>>().join(" ")
}
