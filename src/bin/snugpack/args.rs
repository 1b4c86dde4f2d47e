//! The command line.

use crate::clock::Time;
use crate::dialect::Dialect;
use crate::flags::{Flag, Flags};
use crate::formats::families::Family;
use crate::formats::input::{read_links, read_stock};
use crate::help;
use crate::message::{Failure, fail};
use crate::option_values::{
    self, Measured, budget, bytes, least_size, pool, positive, positive_time, resource, seconds,
    sheet,
};
use crate::settings::{BudgetColumn, Kind, NamedLink, Objective, Pool, ResourceColumn, Settings};
use crate::stock::Stock;
use clap::{ArgGroup, Args, Parser, Subcommand, ValueEnum, value_parser};
use serde::{Deserialize, Serialize};
use snugpack::{Direction, MAX_RECTS, Number};
use std::path::PathBuf;
use std::time::Duration;

/// Packs rectangles into the smallest box, and proves that none is smaller
#[derive(Parser)]
#[command(name = "snugpack", version, after_help = help::EXAMPLES)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Find the least box or strip, the fewest sheets, or what fits in a given box
    #[command(after_help = help::PACK, allow_negative_numbers = true)]
    Pack {
        #[command(flatten)]
        flags: Flags<true, false>,
        #[command(flatten)]
        pack: PackArgs,
        /// Place only the subset of the greatest total `value`, in the box of --width and --height
        #[arg(long, requires = "width", requires = "height")]
        select: bool,
        #[command(flatten)]
        solving: Solving,
        #[command(flatten)]
        input: Input,
    },
    /// Find the best schedule for jobs that share resources
    #[command(after_help = help::SCHEDULE, allow_negative_numbers = true)]
    Schedule {
        /// How much there is of the resource that the column `demand` asks for
        #[arg(long, value_name = "C", value_parser = positive)]
        capacity: Option<Number>,
        #[command(flatten)]
        schedule: ScheduleArgs,
        #[command(flatten)]
        flags: Flags<false, true>,
        /// Run only the jobs of the greatest total `value` that end by the horizon
        #[arg(long, requires = "horizon")]
        select: bool,
        #[command(flatten)]
        solving: Solving,
        #[command(flatten)]
        input: Input,
    },
    /// Give offsets to buffers with fixed lifetimes
    #[command(after_help = help::ALLOCATE, allow_negative_numbers = true)]
    Allocate {
        /// How much memory there is [default: find the least]
        #[arg(long, value_name = "C", value_parser = option_values::capacity)]
        capacity: Option<Number>,
        #[command(flatten)]
        flags: Flags<false, false>,
        #[command(flatten)]
        solving: Solving,
        #[command(flatten)]
        input: Input,
    },
    /// Print a benchmark instance, as a CSV for `pack`
    #[command(after_help = help::GENERATE)]
    Generate {
        /// The sizes, for i from 1 to N
        family: Family,
        /// The number of rectangles
        #[arg(value_parser = value_parser!(u32).range(1..=MAX_RECTS as i64))]
        n: u32,
    },
    /// Check the packings in a JSON result against the input
    #[command(after_help = help::VERIFY, allow_negative_numbers = true)]
    Verify(Verify),
    /// Cut a search into work units, in a folder, for many machines to share
    #[command(after_help = help::SPLIT, allow_negative_numbers = true)]
    Split(Split),
    /// Work on units that `split` or `merge` has written
    #[command(after_help = help::WORK)]
    Work(Work),
    /// Take in the results of the units, and report
    #[command(after_help = help::MERGE)]
    Merge(Merge),
    /// Print a completion script for a shell
    #[command(after_help = help::COMPLETIONS)]
    Completions {
        /// The shell that will read the script
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct Input {
    /// The input table, or - for standard input
    pub file: PathBuf,
    #[command(flatten)]
    pub dialect: Dialect,
}

// The options that only `pack` has, apart from those in `flags.rs`.
#[derive(Args)]
pub struct PackArgs {
    /// Allow a quarter turn, except where the `rotate` column says no
    #[arg(long)]
    pub rotate: bool,
    /// Put the rectangles on the cheapest sheets; give one for each size that is in stock
    #[arg(long = "sheet", value_name = "WxH[:COUNT[:COST]]", value_parser = sheet, allow_hyphen_values = true)]
    pub sheets: Vec<Measured<Stock>>,
    /// A table of sheets in place of --sheet; each group takes those of its material and thickness
    #[arg(long, value_name = "FILE", conflicts_with = "sheets")]
    pub stock: Option<PathBuf>,
    /// Which column of the stock plays which role
    #[arg(long, value_name = "ROLE=HEADER,...", requires = "stock", help_heading = "Input")]
    pub stock_columns: Vec<String>,
    /// The direction of the first stage; a horizontal cut has constant y [default: either]
    #[arg(long, value_name = "DIRECTION")]
    pub first_cut: Option<FirstCut>,
    /// List each leftover of at least this size, and aim at one large one on the last sheet
    #[arg(long, value_name = "WxH", value_parser = least_size, allow_hyphen_values = true)]
    pub min_offcut: Option<Measured<[Number; 2]>>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum FirstCut {
    Horizontal,
    Vertical,
}

impl PackArgs {
    /// Whether any of these options is given.
    pub fn is_used(&self) -> bool {
        self.rotate || self.has_stock() || self.first_cut.is_some() || self.min_offcut.is_some()
    }

    pub fn has_stock(&self) -> bool {
        !self.sheets.is_empty() || self.stock.is_some()
    }

    pub fn settings(&self, input: &Input) -> Result<Settings, Failure> {
        let mut settings = Settings { rotate: self.rotate, ..Settings::new(Kind::Pack) };
        settings.sheets = self.sheets.iter().map(|sheet| sheet.value.clone()).collect();
        self.sheets.iter().for_each(|sheet| settings.note_unit("sheet", sheet.unit));
        if let Some(path) = &self.stock {
            let (rows, unit) = read_stock(path, &input.file, &input.dialect, &self.stock_columns)?;
            settings.sheets = rows.into();
            settings.note_unit("stock", unit);
        }
        settings.scalars.set_first_cut(self.first_cut.map(|first| match first {
            FirstCut::Horizontal => Direction::Horizontal,
            FirstCut::Vertical => Direction::Vertical,
        }));
        if let Some(Measured { value: [width, height], unit }) = self.min_offcut {
            settings.scalars.set_min_offcut_width(width)?;
            settings.scalars.set_min_offcut_height(height)?;
            settings.note_unit("min-offcut", unit);
        }
        Ok(settings)
    }
}

// The options that only a schedule has.
#[derive(Args)]
pub struct ScheduleArgs {
    /// A column of demands on a further resource, and how much of it there is; may be repeated
    #[arg(long = "resource", value_name = "COLUMN=C", value_parser = resource)]
    pub resources: Vec<ResourceColumn>,
    /// One of several of the first resource, in place of --capacity; a job lies in one
    #[arg(long = "pool", value_name = "NAME=C", value_parser = pool, conflicts_with = "capacity")]
    pub pools: Vec<Pool>,
    /// A column of amounts that are used up, and the most that they may sum to; may be repeated
    #[arg(long = "budget", value_name = "COLUMN=TOTAL", value_parser = budget)]
    pub budgets: Vec<BudgetColumn>,
    /// A table of from,to,kind,min,max: the least and greatest lags between jobs
    #[arg(long, value_name = "FILE")]
    pub links: Option<PathBuf>,
    /// What to minimise [default: makespan]
    #[arg(long, value_name = "WHAT")]
    pub minimize: Option<Objective>,
    /// The time by which every job must end
    #[arg(long, value_name = "T", value_parser = positive_time)]
    pub horizon: Option<Measured<Time>>,
    /// Give each job one unbroken range of the resource of --capacity, or of its pool
    #[arg(long)]
    pub contiguous: bool,
}

impl ScheduleArgs {
    /// The first of these options that is given and that only the table of a schedule can serve.
    pub fn table_option(&self) -> Option<&'static str> {
        let options = [
            ("--resource", !self.resources.is_empty()),
            ("--minimize", self.minimize.is_some()),
            ("--pool", !self.pools.is_empty()),
            ("--budget", !self.budgets.is_empty()),
            ("--links", self.links.is_some()),
        ];
        options.into_iter().find_map(|(option, is_given)| is_given.then_some(option))
    }

    pub fn settings(&self, capacity: Option<Number>, input: &Input) -> Result<Settings, Failure> {
        let mut settings = Settings::with_capacity(Kind::Schedule, capacity)?;
        settings.scalars.set_cumulative(!self.contiguous);
        self.tighten_horizon(&mut settings)?;
        Ok(Settings {
            resources: self.resources.clone(),
            pools: self.pools.clone(),
            budgets: self.budgets.clone(),
            links: self.read_links(input)?.map(Into::into),
            minimize: self.minimize.unwrap_or_default(),
            ..settings
        })
    }

    pub fn tighten_horizon(&self, settings: &mut Settings) -> Result<(), Failure> {
        self.horizon.iter().try_for_each(|&time| {
            settings.note_unit("horizon", time.unit);
            settings.tighten(Flag::named("max-width"), time.value)
        })
    }

    pub fn read_links(&self, input: &Input) -> Result<Option<Vec<NamedLink>>, Failure> {
        self.links.as_ref().map(|path| read_links(path, &input.file, &input.dialect)).transpose()
    }
}

#[derive(Args)]
pub struct Solving {
    #[command(flatten)]
    pub limits: Limits,
    #[command(flatten)]
    pub method: Method,
    /// Start from an earlier result, whole or in part, and keep it unless there is a better one
    #[arg(long, value_name = "RESULT.json", help_heading = "Search")]
    pub hint: Option<PathBuf>,
    /// If there is no packing, name a few rows that cannot be placed even by themselves
    #[arg(long, help_heading = "Search")]
    pub explain: bool,
    /// Save the search to FILE as it goes and when it stops, and go on from FILE if it exists
    #[arg(long, value_name = "FILE", help_heading = "Search")]
    pub checkpoint: Option<PathBuf>,
    /// The time between two saves
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "10", help_heading = "Search")]
    pub checkpoint_interval: Duration,
    #[command(flatten)]
    pub outputs: Outputs,
}

#[derive(Clone, Copy, Args)]
pub struct Limits {
    /// Stop after this long, with the best packing so far
    #[arg(long, value_name = "SECONDS", value_parser = seconds, help_heading = "Search")]
    pub time_limit: Option<Duration>,
    /// Stop after this many search nodes; on one thread, at the same point each time
    #[arg(long, value_name = "N", help_heading = "Search")]
    pub node_limit: Option<u64>,
    /// Keep the search within this much memory, such as 500M or 2G
    #[arg(long, value_name = "SIZE", value_parser = bytes, help_heading = "Search")]
    pub memory_limit: Option<usize>,
    /// The number of threads [default: all cores]
    #[arg(long, value_name = "N", help_heading = "Search")]
    pub threads: Option<usize>,
}

#[derive(Clone, Copy, Args, Serialize, Deserialize)]
pub struct Method {
    /// Every optimal box, one optimum, every distinct packing, or every box that cannot shrink
    #[arg(long, value_name = "WHAT", default_value = "boxes", help_heading = "Search")]
    pub enumerate: Enumerate,
    /// The tuned search, or the method of Huang and Korf (2013)
    #[arg(long, value_name = "NAME", default_value = "auto", help_heading = "Search")]
    pub strategy: Strategy,
}

#[derive(Args)]
#[command(group(ArgGroup::new("csv").args(["output", "cuts", "offcuts"]).multiple(true)))]
pub struct Outputs {
    /// Print the result as one JSON object
    #[arg(long, help_heading = "Output")]
    pub json: bool,
    /// Draw the first packing, or a curve, in FILE, or on standard output for -
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub svg: Option<PathBuf>,
    /// Write the first packing, or all of a curve, as CSV to FILE, or to standard output for -
    #[arg(long, short, value_name = "FILE", help_heading = "Output")]
    pub output: Option<PathBuf>,
    /// Write the cuts as CSV, in the order for the saw, to FILE, or to standard output for -
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub cuts: Option<PathBuf>,
    /// Write the offcuts as CSV that --stock reads, to FILE, or to standard output for -
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub offcuts: Option<PathBuf>,
    /// Write a proof for `snugpack-check` to FILE, or to standard output for -
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub certificate: Option<PathBuf>,
    /// Write ids to the CSV exactly as read, even those that a spreadsheet would run
    #[arg(long, requires = "csv", help_heading = "Output")]
    pub raw_ids: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Enumerate {
    Boxes,
    First,
    Packings,
    Curve,
}

#[derive(Clone, Copy, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Strategy {
    Auto,
    Paper,
}

#[derive(Args)]
pub struct Split {
    #[command(flatten)]
    pub input: Input,
    /// A folder that is new or empty, which all the machines can reach
    pub folder: PathBuf,
    /// The most units in one round
    #[arg(long, value_name = "N", default_value = "100", value_parser = value_parser!(u32).range(1..=100_000))]
    pub units: u32,
    /// About how long a unit should take on one thread, at most
    #[arg(long, value_name = "SECONDS", default_value = "600", value_parser = seconds)]
    pub unit_time: Duration,
    #[command(flatten)]
    pub problem: ProblemArgs,
    #[command(flatten)]
    pub method: Method,
    /// Start from an earlier result, whole or in part
    #[arg(long, value_name = "RESULT.json", help_heading = "Search")]
    pub hint: Option<PathBuf>,
}

#[derive(Args)]
pub struct Work {
    /// The folder that `split` made
    pub folder: PathBuf,
    /// The units' numbers [default: all that have no result]
    pub units: Vec<u64>,
    #[command(flatten)]
    pub limits: Limits,
    /// Print the packings that a unit lists as JSON, one object for each unit
    #[arg(long, help_heading = "Output")]
    pub json: bool,
}

#[derive(Args)]
pub struct Merge {
    /// The folder that `split` made
    pub folder: PathBuf,
    /// Give up on the units that have no result, and put their work into new ones
    #[arg(long)]
    pub reissue: bool,
    /// If there is no packing, search here for a few rows that cannot be placed by themselves
    #[arg(long)]
    pub explain: bool,
    #[command(flatten)]
    pub outputs: Outputs,
}

#[derive(Args)]
pub struct Verify {
    #[command(flatten)]
    pub input: Input,
    /// What --json printed, or - for standard input
    #[arg(value_name = "RESULT.json")]
    pub result: PathBuf,
    #[command(flatten)]
    pub problem: ProblemArgs,
    /// The earlier result that move costs count from [default: the `hints` in RESULT.json]
    #[arg(long, value_name = "EARLIER.json")]
    pub hint: Option<PathBuf>,
    /// Allow a quarter turn only where the `rotate` column says yes
    #[arg(long, conflicts_with = "rotate")]
    pub no_rotate: bool,
}

// The options of all three solving commands, for those that take a file for any of them.
#[derive(Args)]
pub struct ProblemArgs {
    /// The command that FILE is for [default: from the result, if any, or else from the header]
    #[arg(long = "as", value_name = "COMMAND")]
    pub kind: Option<Kind>,
    #[command(flatten)]
    pub flags: Flags<true, true>,
    #[command(flatten)]
    pub pack: PackArgs,
    /// The most of the resource or memory that may be used
    #[arg(long, value_name = "C", value_parser = option_values::capacity)]
    pub capacity: Option<Number>,
    #[command(flatten)]
    pub schedule: ScheduleArgs,
    /// Only the most valuable subset is placed
    #[arg(long)]
    pub select: bool,
}

impl ProblemArgs {
    /// The command that the file is for: as `--as` says, or a result, or the options, or its header.
    pub fn kind(
        &self,
        claimed: Option<Kind>,
        header: impl FnOnce() -> Option<Kind>,
    ) -> Result<Kind, Failure> {
        let option = self.schedule.table_option();
        let flag = self.flags.0.iter().find(|(flag, _)| flag.kinds == [Kind::Schedule]);
        let option = option.map(String::from).or(flag.map(|(flag, _)| format!("--{}", flag.name)));
        let kind =
            self.kind.or(claimed).or(option.as_ref().map(|_| Kind::Schedule)).or_else(header);
        match (kind.unwrap_or(Kind::Pack), option) {
            (Kind::Pack | Kind::Allocate, Some(option)) => fail!("{option} is only for a schedule"),
            (kind, _) => Ok(kind),
        }
    }
}
