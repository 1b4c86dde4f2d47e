//! `--columns`, `--resource`, `--budget` and `--group-by`: what the user says about the columns.

use super::columns::{Column, Schema, plain};
use super::units::split_heading;
use crate::dialect::Dialect;
use crate::message::{Result, fail, quoted};
use crate::settings::Settings;

/// One `ROLE=HEADER`, or the column of one `--resource` or `--budget`.
pub struct Choice {
    /// `None` for the role `ignore`.
    pub column: Option<Column>,
    /// A heading, or a column's number.
    pub name: String,
}

pub struct Choices<'a> {
    pub schema: &'static Schema,
    pub settings: &'a Settings,
    pub list: Vec<Choice>,
    group_by: &'a [String],
}

impl<'a> Choices<'a> {
    pub fn new(settings: &'a Settings, dialect: &'a Dialect) -> Result<Self> {
        Self::of_schema(Schema::of(settings), settings, dialect)
    }

    pub fn of_schema(
        schema: &'static Schema,
        settings: &'a Settings,
        dialect: &'a Dialect,
    ) -> Result<Self> {
        let (mut list, option) = (Vec::<Choice>::new(), schema.option());
        for value in &dialect.columns {
            for (i, part) in value.split(',').enumerate() {
                let Some((role, name)) = part.split_once('=') else {
                    // A part with no role is the rest of a heading that holds a comma.
                    let Some(last) = list.last_mut().filter(|_| i > 0) else {
                        fail!("{option} takes ROLE=HEADER, not {}", quoted(part));
                    };
                    last.name += &format!(",{part}");
                    continue;
                };
                let column = schema.column(role).map(|named| named.column);
                if column.is_none() && plain(role) != "ignore" {
                    fail!("{option} has no role {} here; it has {}", quoted(role), schema.roles());
                }
                if column.is_some() && list.iter().any(|choice| choice.column == column) {
                    fail!("{option} gives the role {} twice", quoted(role));
                }
                list.push(Choice { column, name: name.into() });
            }
        }
        for (index, resource) in settings.resources.iter().enumerate() {
            let (column, name) = (Some(Column::Resource(index)), resource.column.clone());
            list.push(Choice { column, name });
        }
        for (index, budget) in settings.budgets.iter().enumerate() {
            list.push(Choice { column: Some(Column::Budget(index)), name: budget.column.clone() });
        }
        Ok(Self { schema, settings, list, group_by: &dialect.group_by })
    }

    pub fn has(&self, column: Column) -> bool {
        self.list.iter().any(|choice| choice.column == Some(column))
    }

    /// Whether some column is given by its number.
    pub fn has_numbers(&self) -> bool {
        self.list.iter().any(|choice| index(&choice.name).is_some())
    }

    /// For each choice, its place among `headings` and its column.
    pub fn locate(&self, headings: &[String]) -> Result<Vec<(usize, Option<Column>)>> {
        let mut located = Vec::new();
        for choice in &self.list {
            let option = match choice.column {
                Some(Column::Resource(_)) => "--resource",
                Some(Column::Budget(_)) => "--budget",
                _ => self.schema.option(),
            };
            let at = locate(&choice.name, headings, |_| false).map_err(|why| why.at(option))?;
            if located.iter().any(|&(other, _)| other == at) {
                fail!("{option} gives column {} two roles", at + 1);
            }
            located.push((at, choice.column));
        }
        Ok(located)
    }

    /// The places of the columns to group by. Each may also be named by its role.
    pub fn locate_groups(
        &self,
        headings: &[String],
        position: impl Fn(Column) -> Option<usize>,
    ) -> Result<Vec<usize>> {
        let place = |name: &String| {
            let by_role = self.schema.column(name).and_then(|named| position(named.column));
            locate(name, headings, |at| Some(at) == by_role).map_err(|why| why.at("--group-by"))
        };
        self.group_by.iter().map(place).collect()
    }
}

/// The index of the column whose number is `name`.
fn index(name: &str) -> Option<usize> {
    name.trim().parse::<usize>().ok()?.checked_sub(1)
}

/// The one column that `name` fits best. Case, punctuation and a unit count only to break a tie.
fn locate(name: &str, headings: &[String], else_is: impl Fn(usize) -> bool) -> Result<usize> {
    let (name, count) = (name.trim(), headings.len());
    match index(name) {
        Some(at) if at < count => return Ok(at),
        Some(_) => fail!("there is no column {name}, as the table has {count}"),
        None => {}
    }
    let wanted = plain(name);
    let is_like = |heading: &str| !wanted.is_empty() && plain(heading) == wanted;
    let tests: [&dyn Fn(usize) -> bool; 4] = [
        &|at| !name.is_empty() && headings[at] == name,
        &|at| is_like(&headings[at]),
        &|at| is_like(split_heading(&headings[at]).0),
        &else_is,
    ];
    for test in tests {
        match (0..count).filter(|&at| test(at)).collect::<Vec<_>>()[..] {
            [] => {}
            [at] => return Ok(at),
            [one, other, ..] => {
                fail!(
                    "{} fits columns {} and {}; give its number",
                    quoted(name),
                    one + 1,
                    other + 1
                )
            }
        }
    }
    let known: Vec<_> =
        headings.iter().filter(|h| !h.is_empty()).take(20).map(|h| quoted(h)).collect();
    if known.is_empty() {
        fail!("there is no header, so give a column's number in place of {}", quoted(name));
    }
    fail!("there is no column {} among {}", quoted(name), known.join(", "))
}
