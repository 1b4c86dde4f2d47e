//! The solving commands, and the values of their options that are more than a number.

use crate::exact::Exact;
use clap::ValueEnum;
use serde::{Deserialize, Serialize};
use snugpack::Minimize;

/// The three commands that solve.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Pack,
    Schedule,
    Allocate,
}

impl Kind {
    /// What the command calls one rectangle.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Pack => "rectangle",
            Self::Schedule => "job",
            Self::Allocate => "buffer",
        }
    }
}

/// What a schedule minimises.
#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Objective {
    /// The time at which the last job ends
    #[default]
    Makespan,
    /// The sum of weight x (start - release)
    Wait,
    /// The sum of weight x (end - due), over the jobs that are late
    Tardiness,
    /// The greatest weight x (start - release)
    MaxWait,
    /// The greatest weight x (end - due)
    MaxTardiness,
    /// The sum of mode_cost, skip_cost and move_cost alone
    Cost,
}

impl Objective {
    pub fn counts_waiting(self) -> bool {
        matches!(self, Self::Wait | Self::MaxWait)
    }

    pub fn counts_tardiness(self) -> bool {
        matches!(self, Self::Tardiness | Self::MaxTardiness)
    }

    pub fn has_weights(self) -> bool {
        self.counts_waiting() || self.counts_tardiness()
    }

    /// Whether costs are added to it.
    pub fn is_sum(self) -> bool {
        matches!(self, Self::Wait | Self::Tardiness | Self::Cost)
    }

    pub(super) fn is_default(&self) -> bool {
        *self == Self::default()
    }
}

impl From<Objective> for Minimize {
    fn from(objective: Objective) -> Self {
        match objective {
            Objective::Makespan => Self::Box,
            Objective::Wait => Self::Wait,
            Objective::Tardiness => Self::Tardiness,
            Objective::MaxWait => Self::MaxWait,
            Objective::MaxTardiness => Self::MaxTardiness,
            Objective::Cost => Self::Cost,
        }
    }
}

/// One `--resource`.
#[derive(Clone, Serialize, Deserialize)]
pub struct ResourceColumn {
    /// A heading, or a column's number.
    pub column: String,
    pub capacity: Exact,
}

/// One `--budget`.
#[derive(Clone, Serialize, Deserialize)]
pub struct BudgetColumn {
    pub column: String,
    pub total: Exact,
}

/// One `--pool`.
#[derive(Clone, Serialize, Deserialize)]
pub struct Pool {
    pub name: String,
    /// `None` for `any`.
    pub capacity: Option<Exact>,
    /// Whether the capacity was written as a size in memory, such as `512K`.
    #[serde(skip)]
    pub is_in_bytes: bool,
}

/// One row of `--links`. A result carries them all, so that `verify` needs no third file.
#[derive(Clone, Serialize, Deserialize)]
pub struct NamedLink {
    pub from: Box<str>,
    pub to: Box<str>,
    pub kind: Box<str>,
    pub min: Exact,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max: Option<Exact>,
    /// Its line in the file, and the unit of its lags, if it was read from there.
    #[serde(skip)]
    pub line: Option<usize>,
    #[serde(skip)]
    pub unit: Option<&'static str>,
}
