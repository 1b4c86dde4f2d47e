//! The options for a search and for its outputs.

use crate::option_values::{bytes, seconds};
use clap::{ArgGroup, Args, ValueEnum};
use serde::{Deserialize, Serialize};
use std::path::PathBuf;
use std::time::Duration;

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
