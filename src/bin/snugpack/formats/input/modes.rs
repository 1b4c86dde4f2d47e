//! Joins the rows that are the modes of one job.

use super::columns::Column::{self, *};
use super::numbers::{means_any, means_none};
use super::row::{Row, Sign};
use super::shapes::Shapes;
use super::table::Table;
use crate::message::{Result, quoted};
use snugpack::{MAX_MODES, Rect};
use std::collections::{HashMap, HashSet};

/// The columns that belong to the whole job.
const OF_THE_JOB: [Column; 20] = [
    Count, Rotate, Oriented, Grain, X, Y, Release, Deadline, Due, Align, AlignX, MinY, MaxY,
    Weight, Value, LateWeight, MoveCost, SkipCost, After, Successors,
];

/// The rows of a table, with one for each job.
pub struct Jobs<'a> {
    pub table: &'a Table<'a>,
    /// By the line of each job's first row.
    joined: HashMap<usize, Joined>,
    later_lines: HashSet<usize>,
}

/// What the rows of one job say together.
#[derive(Default)]
struct Joined {
    /// The modes after the first.
    modes: Vec<Rect>,
    cells: Vec<SharedCell>,
}

/// The first filled cell that a job has in one of [`OF_THE_JOB`].
struct SharedCell {
    column: Column,
    line: usize,
    text: String,
    /// Its value, in one form for all the ways to write it.
    value: String,
}

impl<'a> Jobs<'a> {
    pub fn new(table: &'a Table<'a>, shapes: &Shapes) -> Result<Self> {
        let mut jobs = Self { table, joined: HashMap::new(), later_lines: HashSet::new() };
        if table.layout.position(Mode).is_none() {
            return Ok(jobs);
        }
        let (mut first_lines, mut modes) = (HashMap::new(), HashSet::new());
        table.for_each_row(|row| {
            if row.text(Id).is_none() || !row.is_enabled()? || row.is_blocked()? {
                return Ok(());
            }
            let first = *first_lines.entry((row.group(), row.id())).or_insert(row.line);
            let job = jobs.joined.entry(first).or_default();
            if !modes.insert((first, row.text(Mode).map(String::from))) {
                // Rows that share an id and name no mode are jobs of their own.
                if row.text(Mode).is_none() && job.modes.is_empty() {
                    return Ok(());
                }
                return Err(row.bad_value(Mode, "is the mode of an earlier row with this id too"));
            }
            if first != row.line {
                if job.modes.len() + 1 == MAX_MODES {
                    let why = format!("there are more modes than the limit of {MAX_MODES}");
                    return Err(row.fault(Mode, why));
                }
                job.modes.push(shapes.of(row)?);
                jobs.later_lines.insert(row.line);
            }
            OF_THE_JOB.into_iter().try_for_each(|column| job.share(row, column))
        })?;
        Ok(jobs)
    }

    /// Visits each row but the later ones of a job. The first has the cells that belong to the whole
    /// job, whichever row they stand on, and comes with the job's further modes.
    pub fn for_each(&self, mut visit: impl FnMut(&Row<'_>, &[Rect]) -> Result<()>) -> Result<()> {
        self.table.for_each_row(|row| match self.joined.get(&row.line) {
            None if self.later_lines.contains(&row.line) => Ok(()),
            None => visit(row, &[]),
            Some(job) => {
                let mut cells = row.cells.clone();
                cells.resize(cells.len().max(row.layout.cell_count), "");
                for SharedCell { column, text, .. } in &job.cells {
                    row.layout.position(*column).into_iter().for_each(|at| cells[at] = text);
                }
                visit(&Row { cells, ..*row }, &job.modes)
            }
        })
    }
}

impl Joined {
    /// Takes the cell of `row` in `column`, unless it disagrees with that of an earlier row.
    fn share(&mut self, row: &Row<'_>, column: Column) -> Result<()> {
        let Some(text) = row.text(column).filter(|text| !means_none(text)) else { return Ok(()) };
        let value = match column {
            After | Successors => {
                let mut words: Vec<_> =
                    text.split([' ', ',', ';']).filter(|it| !it.is_empty()).collect();
                words.sort_unstable();
                words.join(" ")
            }
            Rotate | Oriented => format!("{:?}", row.flag(column)?),
            Grain => text.to_lowercase(),
            Count if means_any(text) => "any".into(),
            _ => format!("{:?}", row.number(column, Sign::NotNegative)?),
        };
        match self.cells.iter().find(|cell| cell.column == column) {
            None => {
                self.cells.push(SharedCell { column, line: row.line, text: text.into(), value })
            }
            Some(first) if first.value == value => {}
            Some(SharedCell { line, text, .. }) => {
                let (name, text) = (row.schema.name(column), quoted(text));
                let is = format!(
                    "differs from {text} on line {line}, but the modes of a {} share one {name}",
                    row.schema.noun()
                );
                return Err(row.bad_value(column, is));
            }
        }
        Ok(())
    }
}
