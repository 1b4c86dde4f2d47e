//! Input tables, as people save them: bytes → text → layout → rows → a problem.
//!
//! Whatever has one reading is accepted. An assumption gets a note, and a real doubt an error.

mod advice;
mod blocks;
mod buffers;
mod choices;
mod columns;
mod decode;
mod gaps;
mod grain;
mod grouping;
mod groups;
mod guarded;
mod header;
mod ids;
mod ignored;
mod layout;
mod lines;
mod links;
mod modes;
mod numbers;
mod order;
mod outline;
pub mod project;
mod records;
mod rectangles;
mod roles;
mod row;
mod shapes;
mod sharing;
mod spellings;
mod stock;
mod survey;
mod table;
mod units;
mod workbook;

pub use columns::plain;
pub use decode::decode;
pub use numbers::{means_any, mixed_fraction, split_size};
pub use row::{folded, thickness_key};
pub use units::split_cell;

use crate::dialect::Dialect;
use crate::files;
use crate::message::{self, Failure, Result, fail, note, quoted, warning};
use crate::request::Group;
use crate::settings::{Kind, NamedLink, Settings};
use crate::stock::Stock;
use choices::Choices;
use columns::Schema;
use header::Header;
use lines::first_lines;
use project::Project;
use snugpack::{Number, Rect};
use std::path::Path;
use table::Table;
use workbook::Worksheet;

/// The contents of an input file.
pub struct Source {
    name: String,
    /// A text file is one sheet with no name.
    sheets: Vec<Worksheet>,
    /// The bytes of the file, if it is a workbook.
    workbook: Option<Vec<u8>>,
    pub dialect: Dialect,
}

impl Source {
    pub fn open(path: &Path, dialect: Dialect) -> Result<Self> {
        let name = files::input_name(path);
        let bytes = files::read(path).map_err(|failure| failure.at(&name))?;
        Self::new(name, bytes, dialect)
    }

    /// `name` is what messages call it.
    pub fn new(name: String, bytes: Vec<u8>, dialect: Dialect) -> Result<Self> {
        if workbook::is_workbook(&bytes) {
            let sheets = workbook::read(&bytes).map_err(|failure| failure.at(&name))?;
            if dialect.encoding.is_some() {
                note("--encoding does not apply to a workbook");
            }
            return Ok(Self { name, sheets, workbook: Some(bytes), dialect });
        }
        let encoding = dialect.encoding.map(|page| page.0);
        let text = decode(bytes, encoding).map_err(|failure| failure.at(&name))?;
        let sheets = vec![Worksheet::of_text(text)];
        Ok(Self { name, sheets, workbook: None, dialect })
    }

    /// A file that will be read as this one is.
    pub fn to_bytes(&self) -> Vec<u8> {
        // The byte order mark says that the text is UTF-8, whatever it was before.
        let text = || format!("\u{feff}{}", self.sheets[0].text).into_bytes();
        self.workbook.clone().unwrap_or_else(text)
    }

    /// The command whose columns the header names.
    pub fn kind_of_header(&self) -> Option<Kind> {
        if self.project().is_some() {
            return Some(Kind::Schedule);
        }
        let kinds = [Kind::Allocate, Kind::Pack, Kind::Schedule];
        let kind =
            |sheet| kinds.into_iter().find(|&kind| self.has_header(sheet, &Settings::new(kind)));
        // A length with no width is more likely a part's than a job's.
        let has_durations = |sheet: &Worksheet| {
            let header = self.header_without_demand(sheet, &Settings::new(Kind::Schedule));
            let is_side = |heading: &String| {
                let named = Schema::of(&Settings::new(Kind::Pack)).column(heading);
                named.is_some_and(|named| roles::is_side(named.column))
            };
            header.is_some_and(|header| !header.headings.iter().any(is_side))
        };
        let found = self.sheets.iter().find_map(kind);
        found.or_else(|| self.sheets.iter().any(has_durations).then_some(Kind::Schedule))
    }

    /// What it holds, if it is the file of a whole project and no table.
    pub fn project(&self) -> Option<Result<Project>> {
        self.workbook.is_none().then(|| project::read(&self.name, &self.sheets[0].text))?
    }

    fn has_header(&self, sheet: &Worksheet, settings: &Settings) -> bool {
        let choices = Choices::new(settings, &self.dialect);
        choices.is_ok_and(|choices| Header::find(&first_lines(&sheet.text), &choices).is_some())
    }

    fn header_without_demand<'a>(
        &self,
        sheet: &'a Worksheet,
        settings: &Settings,
    ) -> Option<Header<'a>> {
        let choices = Choices::new(settings, &self.dialect).ok()?;
        Header::find_without_demand(&first_lines(&sheet.text), &choices)
    }

    /// The first sheet with a header, or else with rows of numbers, or else with anything.
    fn sheet(&self, choices: &Choices<'_>) -> Result<&Worksheet> {
        if let [only] = &self.sheets[..] {
            return Ok(only);
        }
        let has_rows =
            |sheet: &&Worksheet| first_lines(&sheet.text).iter().any(|l| l.as_row().is_some());
        let sheets = || self.sheets.iter();
        let has_header =
            |sheet: &&Worksheet| Header::find(&first_lines(&sheet.text), choices).is_some();
        let headed = sheets().filter(has_rows).find(has_header);
        let filled = || sheets().find(|sheet| !sheet.text.is_empty());
        let has_jobs =
            |sheet: &&Worksheet| self.header_without_demand(sheet, choices.settings).is_some();
        let has_table = |sheet: &&Worksheet| has_rows(sheet) || has_jobs(sheet);
        let found = headed.or_else(|| sheets().find(has_rows)).or_else(|| sheets().find(has_jobs));
        let Some(sheet) = found.or_else(filled) else {
            fail!("{}: no visible sheet has a table", self.name);
        };
        let others = sheets().filter(|other| other.name != sheet.name).filter(has_table);
        let others: Vec<_> = others.take(20).map(|other| quoted(&other.name)).collect();
        if !others.is_empty() {
            let name = quoted(&sheet.name);
            warning(format!("only the sheet {name} is read, and not {}", others.join(", ")));
        }
        Ok(sheet)
    }

    /// Reads the rows, and frees the text.
    pub fn read(self, settings: &Settings) -> Result<Vec<Group>> {
        let groups = match self.project() {
            Some(project) => {
                let group = project.and_then(|project| self.read_project(&project, settings));
                vec![group.map_err(|failure| failure.at(&self.name))?]
            }
            None => self.read_table(settings)?,
        };
        let mut rects = groups.iter().flat_map(|group| group.problem.rects());
        let is_worthless =
            |rect: &Rect| rect.value().is_none() && rect.width().min(rect.height()) == Number::ZERO;
        if settings.scalars.selects() && rects.clone().all(is_worthless) {
            warning(
                "no job has a value or an area, so every subset is worth 0; add a `value` column",
            );
        }
        if settings.minimize.counts_tardiness() && rects.all(|rect| rect.due().is_none()) {
            warning("no job has a due date, so every schedule has a tardiness of 0");
        }
        Ok(groups)
    }

    fn read_project(&self, project: &Project, settings: &Settings) -> Result<Group> {
        if settings.kind != Kind::Schedule {
            fail!("this is a project with jobs and resources, which is for `snugpack schedule`");
        }
        let options = [
            ("--capacity", settings.capacity().is_some()),
            ("--resource", !settings.resources.is_empty()),
            ("--pool", !settings.pools.is_empty()),
            ("--budget", !settings.budgets.is_empty()),
            ("--links", settings.links.is_some()),
            ("--contiguous", !settings.scalars.is_cumulative()),
            ("--columns", !self.dialect.columns.is_empty()),
            ("--group-by", !self.dialect.group_by.is_empty()),
            ("--decimal", self.dialect.decimal.is_some()),
        ];
        if let Some((option, _)) = options.into_iter().find(|option| option.1) {
            fail!("{option} is for a table; this project brings its own shared resources");
        }
        Ok(Group { problem: project.problem(settings.minimize)?, ..Group::default() })
    }

    fn read_table(&self, settings: &Settings) -> Result<Vec<Group>> {
        let choices = Choices::new(settings, &self.dialect)?;
        let sheet = self.sheet(&choices)?;
        let read = || {
            let mut table = Table::new(sheet, &choices, self.dialect.decimal)?;
            survey::check_row_count(&table)?;
            guarded::adopt(&mut table, &choices)?;
            table.layout.summaries = outline::summaries(&table)?;
            if table.layout.has_unit_demand {
                table.layout.assume_unit_demand(&choices)?;
            }
            table.convention = survey::survey(&table)?;
            // A workbook's numbers are written out with points, whatever its author's locale is.
            table.convention.shows_point &= self.workbook.is_none();
            let mut groups = match settings.kind {
                Kind::Allocate => buffers::read(&table),
                _ => rectangles::read(&table),
            }?;
            groups.list.iter_mut().for_each(|group| group.origin = table.convention.origin);
            ignored::report(&table, &choices)?;
            groups.check_filled(settings.kind.noun()).map(|()| groups)
        };
        Ok(read().map_err(|failure| self.locate(failure, sheet))?.list)
    }

    /// The rows of a stock, and the unit of their sizes.
    pub fn read_stock(&self) -> Result<(Vec<Stock>, Option<&'static str>)> {
        let settings = Settings::new(Kind::Pack);
        let choices = Choices::of_schema(&columns::STOCK, &settings, &self.dialect)?;
        let sheet = self.sheet(&choices)?;
        let read = || {
            let mut table = Table::new(sheet, &choices, self.dialect.decimal)?;
            survey::check_row_count(&table)?;
            table.convention = survey::survey(&table)?;
            table.convention.shows_point &= self.workbook.is_none();
            ignored::report(&table, &choices)?;
            Ok((stock::read(&table)?, table.convention.x_unit))
        };
        message::about(&self.name, read).map_err(|failure| self.locate(failure, sheet))
    }

    fn locate(&self, failure: Failure, sheet: &Worksheet) -> Failure {
        match self.workbook {
            Some(_) => failure.at(format_args!("{}, sheet {}", self.name, quoted(&sheet.name))),
            None => failure.at(&self.name),
        }
    }
}

/// The links in the file at `path`, which is read as the file `input` is.
pub fn read_links(path: &Path, input: &Path, dialect: &Dialect) -> Result<Vec<NamedLink>> {
    files::check_beside_input(path, input, "--links")?;
    let source = Source::open(path, dialect.clone())?;
    let mut filled = source.sheets.iter().filter(|sheet| !sheet.text.is_empty());
    let Some(sheet) = filled.next() else { return Ok(Vec::new()) };
    if filled.next().is_some() {
        warning(format!("--links reads only the sheet {}", quoted(&sheet.name)));
    }
    links::read(sheet, dialect.decimal).map_err(|failure| failure.at(&source.name))
}

/// The rows of the stock at `path`, and the unit of their sizes. It is read as the file `input` is, but
/// for the roles in `columns`.
pub fn read_stock(
    path: &Path,
    input: &Path,
    dialect: &Dialect,
    columns: &[String],
) -> Result<(Vec<Stock>, Option<&'static str>)> {
    files::check_beside_input(path, input, "--stock")?;
    let dialect = Dialect { columns: columns.into(), group_by: Vec::new(), ..dialect.clone() };
    Source::open(path, dialect)?.read_stock()
}
