//! Finds a table's separator, its columns, and where its rows begin.

use super::advice::{Sample, labels, list_columns, report_doubtful, supply_required};
use super::choices::Choices;
use super::columns::{Column, plain};
use super::header::Header;
use super::ignored::names_a_need;
use super::lines::{Line, first_lines};
use super::numbers::is_measure;
use super::roles::{Positions, assign};
use super::spellings;
use super::units::split_cell;
use crate::message::{Failure, Result, fail, note, quoted};
use std::collections::BTreeMap;

#[derive(Default)]
pub struct Layout {
    pub separator: u8,
    /// Empty when the table has no header.
    pub headings: Vec<String>,
    /// How many cells a row may have.
    pub cell_count: usize,
    /// Where the rows begin, as a byte offset and as a line number.
    pub start: (usize, usize),
    /// The indices of the cells that `--group-by` names.
    pub group_by: Vec<usize>,
    /// Those of the cells that have no role, and that no option names.
    pub ignored: Vec<usize>,
    /// Whether a schedule has no column of demands, unless each of its resources is a `--resource`.
    pub lacks_demand: bool,
    /// Whether each job then takes 1, as it does if there is a capacity.
    pub has_unit_demand: bool,
    /// Whether it is the output of Slurm's `sacct`, which has rows for the steps of each job.
    pub is_sacct: bool,
    /// The rows that sum up those below them, each with the last line that it covers, by line.
    pub summaries: BTreeMap<usize, usize>,
    pub positions: Positions,
}

impl Layout {
    pub fn new(text: &str, choices: &Choices<'_>) -> Result<Self> {
        let (mut layout, settings) = (Self::find(text, choices)?, choices.settings);
        if layout.position(Column::Weight).is_some() && !settings.minimize.has_weights() {
            note("the weights are not read: they count only with --minimize wait or tardiness");
            layout.positions.set(Column::Weight, None);
        }
        let demand = layout.position(Column::Height).or(layout.position(Column::Size));
        if let Some(at) = demand.filter(|_| settings.names_every_resource()) {
            fail!("column {} holds the demand, so the schedule needs --capacity", at + 1);
        }
        Ok(layout)
    }

    fn find(text: &str, choices: &Choices<'_>) -> Result<Self> {
        let mut lines = first_lines(text);
        let header = Header::find(&lines, choices);
        let lacks_a_size = header.is_none();
        let header = header.or_else(|| Header::find_without_demand(&lines, choices));
        lines.retain(|line| !line.is_comment());
        let Some(Header { line, separator, headings }) = header else {
            return Self::without_header(&lines, choices);
        };
        let sample = sample(&headings, &lines, line.number + 1, separator);
        let positions = assign(&sample, choices)
            .map_err(|failure| failure.at(format_args!("line {}", line.number)))?;
        let has = |column| positions.get(column).is_some();
        if !lacks_a_size && choices.schema.required_among(has).is_none() {
            return Err(lacking(&line, &sample, choices).at(format_args!("line {}", line.number)));
        }
        let is_row = |line: &&Line<'_>| {
            let cells = line.split(separator);
            let is_filled = |column| {
                positions
                    .get(column)
                    .and_then(|at| cells.get(at))
                    .is_some_and(|c| is_bare_measure(c))
            };
            choices.schema.required_among(is_filled).is_some()
        };
        if let Some(row) = lines.iter().take_while(|above| above.number < line.number).find(is_row)
        {
            fail!(
                "line {} looks like a row, but the header is on line {}",
                row.number,
                line.number
            );
        }
        if choices.has_numbers() {
            note(format!("line {} is taken as the header: {}", line.number, quoted(line.text)));
        }
        let group_by = choices.locate_groups(&headings, |column| positions.get(column))?;
        let mut ignored = unused(&headings, choices, &positions, &group_by)?;
        // A separator at the end of the header does not make room for a cell.
        let is_used = |at: &usize| !headings[*at].is_empty() || !ignored.contains(at);
        let cell_count = (0..headings.len()).rfind(is_used).map_or(0, |at| at + 1);
        ignored.retain(|&at| at < cell_count);
        let lacks_demand = lacks_a_size && positions.get(Column::Height).is_none();
        let has_unit_demand = lacks_demand && choices.settings.has_first_resource();
        let (words, sacct) =
            (Vec::from_iter(headings.iter().map(|it| plain(it))), spellings::of("sacct"));
        let is_sacct = positions.get(Column::Id).is_some_and(|at| words[at].starts_with("jobid"))
            && sacct.iter().any(|spelling| words.iter().any(|word| word == spelling.word));
        report_doubtful(&sample, choices, &positions);
        let start = (text.len().min(line.offset + line.text.len() + 1), line.number + 1);
        Ok(Self {
            separator,
            headings,
            cell_count,
            start,
            group_by,
            ignored,
            lacks_demand,
            has_unit_demand,
            is_sacct,
            summaries: BTreeMap::new(),
            positions,
        })
    }

    fn without_header(lines: &[Line<'_>], choices: &Choices<'_>) -> Result<Self> {
        let schema = choices.schema;
        let Some(top) = lines.first() else { fail!("there are no {}s", schema.noun()) };
        let mut rows = lines.iter().filter_map(|line| Some((line, line.as_row()?))).peekable();
        let is_bare = |(line, separator): &(&Line<'_>, u8)| {
            line.split(*separator).iter().any(|cell| is_bare_measure(cell))
        };
        // A line with units is a title if the rows below it have none, and another separator.
        let leading = rows.peek().copied();
        let bare = rows.find(is_bare).filter(|bare| leading.is_some_and(|first| first.1 != bare.1));
        let Some((row, separator)) = bare.or(leading) else {
            fail!(
                "line {}: {} is neither a row nor a header with {}; {} can name other headings",
                top.number,
                quoted(top.text),
                schema.names(schema.usual()),
                schema.option()
            );
        };
        let first = first_row(lines, row, separator, choices)?;
        let cells = row.split(separator);
        let blanks = vec![String::new(); cells.len()];
        let sample = sample(&blanks, lines, row.number, separator);
        let ambiguous = || {
            Failure(format!(
                "line {}: with no header, the {} cells of {} are ambiguous; add a header that names \
                 each of them, or {}",
                row.number,
                cells.len(),
                quoted(row.text),
                list_columns(&blanks, schema)
            ))
        };
        let (positions, cell_count) = if choices.list.is_empty() {
            let columns = schema.unnamed_columns(&cells).ok_or_else(ambiguous)?;
            if columns.len() > 2 {
                let names = schema.names(columns);
                note(format!("there is no header, so the columns are taken as {names}"));
            }
            (Positions::in_order(columns), columns.len())
        } else {
            let positions = assign(&sample, choices)?;
            schema
                .required_among(|column| positions.get(column).is_some())
                .ok_or_else(ambiguous)?;
            (positions, cells.len())
        };
        let group_by = choices.locate_groups(&blanks, |column| positions.get(column))?;
        let mut ignored = unused(&blanks, choices, &positions, &group_by)?;
        ignored.retain(|&at| at < cell_count);
        let start = (first.offset, first.number);
        Ok(Self { separator, cell_count, start, group_by, ignored, positions, ..Self::default() })
    }

    /// The columns that `--resource` names.
    pub fn resources(&self) -> impl Iterator<Item = Column> {
        (0..).map(Column::Resource).take_while(|&column| self.position(column).is_some())
    }

    /// The columns that `--budget` names.
    pub fn budgets(&self) -> impl Iterator<Item = Column> {
        (0..).map(Column::Budget).take_while(|&column| self.position(column).is_some())
    }

    /// Says that each job takes 1, unless the heading of an ignored column speaks against that.
    pub fn assume_unit_demand(&self, choices: &Choices<'_>) -> Result<()> {
        let mut needs = self.ignored.clone();
        needs.retain(|&at| names_a_need(&self.headings[at], choices.schema));
        if !needs.is_empty() {
            fail!(
                "line {}: there is no column demand, and no role for {}; {}",
                self.start.1 - 1,
                labels(&self.headings, &needs),
                supply_required(&self.headings, choices)
            );
        }
        note("there is no column demand, so each job takes 1 of the capacity");
        Ok(())
    }

    /// Whether the cell at `at` has a role or names a group.
    pub fn reads(&self, at: usize) -> bool {
        self.positions.column(at).is_some() || self.group_by.contains(&at)
    }

    pub fn position(&self, column: Column) -> Option<usize> {
        self.positions.get(column)
    }
}

/// A title such as `Sheet,2440 mm,1220 mm` has only measures with units.
fn is_bare_measure(cell: &str) -> bool {
    is_measure(cell) && split_cell(cell).1.is_none()
}

/// The rows among `lines` from line number `from` on.
fn sample<'a>(
    headings: &'a [String],
    lines: &[Line<'_>],
    from: usize,
    separator: u8,
) -> Sample<'a> {
    let rows = lines.iter().filter(|line| line.number >= from);
    Sample { headings, rows: rows.map(|line| line.split(separator)).collect() }
}

/// The columns that have no role, and that no option names.
fn unused(
    headings: &[String],
    choices: &Choices<'_>,
    positions: &Positions,
    group_by: &[usize],
) -> Result<Vec<usize>> {
    let chosen = choices.locate(headings)?;
    let is_named = |at| group_by.contains(&at) || chosen.iter().any(|entry| entry.0 == at);
    let has_role = |at| positions.column(at).is_some() || positions.finished.contains(&at);
    Ok((0..headings.len()).filter(|&at| !has_role(at) && !is_named(at)).collect())
}

/// Judges the lines above `row`, the first good row of a table with no header. Each may be a title;
/// or a faulty row, whose reading will say what is wrong; or a header that lacks a column.
fn first_row<'a>(
    lines: &[Line<'a>],
    row: &Line<'a>,
    separator: u8,
    choices: &Choices<'_>,
) -> Result<Line<'a>> {
    let (mut first, mut header, mut titles) = (*row, None, Vec::new());
    for line in lines.iter().take_while(|line| line.number < row.number) {
        let mut cells = line.split(separator);
        cells.retain(|cell| !cell.is_empty());
        let is_named =
            cells.iter().any(|cell| choices.schema.column(cell).is_some_and(|n| n.is_main()));
        let is_split = cells.len() > 1 && (separator != b' ' || is_named);
        let starts_as_number =
            line.text.trim().starts_with(|c: char| c.is_ascii_digit() || c == '-');
        if starts_as_number || (is_split && cells.iter().any(|cell| is_measure(cell))) {
            first = *line;
            break;
        } else if line.text.to_lowercase().starts_with("sep=") {
        } else if is_split {
            header = Some(line);
        } else {
            titles.push(line);
        }
    }
    if let Some(line) = header {
        let headings = line.split(separator);
        let sample = sample(&headings, lines, line.number + 1, separator);
        return Err(lacking(line, &sample, choices).at(format_args!("line {}", line.number)));
    }
    for title in titles {
        note(format!("line {} is taken as a title: {}", title.number, quoted(title.text)));
    }
    Ok(first)
}

/// Why `line` will not do as the header.
fn lacking(line: &Line<'_>, sample: &Sample<'_>, choices: &Choices<'_>) -> Failure {
    let schema = choices.schema;
    let positions = match assign(sample, choices) {
        Ok(positions) => positions,
        Err(failure) => return failure,
    };
    let mut missing = schema.usual().to_vec();
    missing.retain(|&column| positions.get(column).is_none());
    let (text, missing) = (quoted(line.text), schema.names(&missing));
    if missing.is_empty() {
        return Failure(format!(
            "the line below the header {text} has no numbers where {} says",
            schema.option()
        ));
    }
    Failure(format!(
        "the header {text} has no column {missing}; {}",
        supply_required(sample.headings, choices)
    ))
}
