//! The options that state a problem, apart from the scalars in `flags.rs`.

use super::Input;
use crate::clock::Time;
use crate::flags::{Flag, Flags};
use crate::formats::input::{read_links, read_stock};
use crate::message::{Failure, fail};
use crate::option_values::{
    self, Measured, budget, least_size, pool, positive_time, resource, sheet,
};
use crate::settings::{BudgetColumn, Kind, NamedLink, Objective, Pool, ResourceColumn, Settings};
use crate::stock::Stock;
use clap::{Args, ValueEnum};
use snugpack::{Direction, Number};
use std::path::PathBuf;

// The options that only `pack` has.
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
    /// The buffers of least total `skip_cost` are left out
    #[arg(long)]
    pub spill: bool,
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
        let has_pools = !self.schedule.pools.is_empty();
        let implied =
            option.as_ref().map(|_| Kind::Schedule).or(self.spill.then_some(Kind::Allocate));
        let of_header = || match header() {
            Some(Kind::Pack) | None if has_pools => Some(Kind::Schedule),
            kind => kind,
        };
        match (self.kind.or(claimed).or(implied).or_else(of_header).unwrap_or(Kind::Pack), option) {
            (Kind::Pack | Kind::Allocate, Some(option)) => fail!("{option} is only for a schedule"),
            (Kind::Pack, _) if has_pools => fail!("--pool is only for a schedule or for buffers"),
            (Kind::Pack | Kind::Schedule, _) if self.spill => fail!("--spill is only for buffers"),
            (kind, _) => Ok(kind),
        }
    }
}
