//! The solving commands, and the part of a problem that their options give.

use clap::ValueEnum;
use serde::{Deserialize, Serialize};
use snugpack::{Number, Solution};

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

/// The part of a problem that is not in the input file. A JSON result carries it as `settings`.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Settings<N = Number> {
    #[serde(rename = "command")]
    pub kind: Kind,
    #[serde(default)]
    pub rotate: bool,
    #[serde(default)]
    pub cumulative: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub width: Option<N>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub height: Option<N>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_width: Option<N>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_height: Option<N>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_aspect: Option<N>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gap: Option<N>,
}

impl<N> Settings<N> {
    /// The same settings with their numbers in another type.
    pub fn map<M>(self, convert: impl Fn(N) -> M) -> Settings<M> {
        let Self { kind, rotate, cumulative, .. } = self;
        let [width, height, max_width, max_height, max_aspect, gap] =
            [self.width, self.height, self.max_width, self.max_height, self.max_aspect, self.gap]
                .map(|value| value.map(&convert));
        Settings { kind, rotate, cumulative, width, height, max_width, max_height, max_aspect, gap }
    }
}

impl Settings {
    pub fn new(kind: Kind) -> Self {
        Self {
            kind,
            rotate: false,
            cumulative: false,
            width: None,
            height: None,
            max_width: None,
            max_height: None,
            max_aspect: None,
            gap: None,
        }
    }

    pub fn schedule(capacity: Number, horizon: Option<Number>, contiguous: bool) -> Self {
        let (height, cumulative) = (Some(capacity), !contiguous);
        Self { height, max_width: horizon, cumulative, ..Self::new(Kind::Schedule) }
    }

    pub fn allocate(capacity: Option<Number>) -> Self {
        Self { height: capacity, ..Self::new(Kind::Allocate) }
    }

    /// What these settings minimise, measured on `solution`. A question of fit has nothing.
    pub fn objective(&self, solution: &Solution) -> Option<Number> {
        match (self.width, self.height) {
            (None, None) => Some(solution.area()),
            (None, Some(_)) => Some(solution.number(solution.width())),
            (Some(_), None) => Some(solution.number(solution.height())),
            (Some(_), Some(_)) => None,
        }
    }

    /// What the command calls the objective.
    pub fn objective_name(&self) -> &'static str {
        match (self.kind, self.width, self.height) {
            (Kind::Schedule, ..) => "makespan",
            (Kind::Allocate, ..) => "capacity",
            (Kind::Pack, Some(_), _) => "height",
            (Kind::Pack, _, Some(_)) => "width",
            (Kind::Pack, None, None) => "area",
        }
    }
}
