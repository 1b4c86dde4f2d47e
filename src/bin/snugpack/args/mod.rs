//! The command line.

mod problem;
mod solving;

pub use problem::ProblemArgs;
pub use solving::{Enumerate, Limits, Method, Outputs, Solving, Strategy};

use crate::dialect::Dialect;
use crate::flags::Flags;
use crate::formats::families::Family;
use crate::help;
use crate::option_values::{self, pool, positive, seconds};
use crate::settings::Pool;
use clap::{ArgGroup, Args, Parser, Subcommand, value_parser};
use problem::{PackArgs, ScheduleArgs};
use snugpack::{MAX_RECTS, Number};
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
    #[command(group(ArgGroup::new("memory").args(["capacity", "pools"])))]
    Allocate {
        /// How much memory there is [default: find the least]
        #[arg(long, value_name = "C", value_parser = option_values::capacity)]
        capacity: Option<Number>,
        /// One of several memories, in place of --capacity; one may be `any`, to minimise its peak
        #[arg(long = "pool", value_name = "NAME=C", value_parser = pool)]
        pools: Vec<Pool>,
        /// Leave out the buffers of least total `skip_cost`, which is by default the size
        #[arg(long, requires = "memory")]
        spill: bool,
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
