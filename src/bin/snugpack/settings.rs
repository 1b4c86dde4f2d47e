//! The solving commands, and the part of a problem that their options give.

use clap::ValueEnum;
use serde::{Deserialize, Serialize};
use snugpack::{Minimize, Number, Solution};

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
#[serde(rename_all = "lowercase")]
pub enum Objective {
    /// The time at which the last job ends
    #[default]
    Makespan,
    /// The sum of weight x (start - release)
    Wait,
    /// The sum of weight x (end - due), over the jobs that are late
    Tardiness,
}

impl Objective {
    fn is_default(&self) -> bool {
        *self == Self::default()
    }
}

impl From<Objective> for Minimize {
    fn from(objective: Objective) -> Self {
        match objective {
            Objective::Makespan => Self::Box,
            Objective::Wait => Self::Wait,
            Objective::Tardiness => Self::Tardiness,
        }
    }
}

/// One `--resource`.
#[derive(Clone, Serialize, Deserialize)]
pub struct ResourceColumn<N = Number> {
    /// A heading, or a column's number.
    pub column: String,
    pub capacity: N,
}

/// The part of a problem that is not in the input file. A JSON result carries it as `settings`.
#[derive(Clone, Serialize, Deserialize)]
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
    #[serde(default = "Vec::new", skip_serializing_if = "Vec::is_empty")]
    pub resources: Vec<ResourceColumn<N>>,
    #[serde(default, skip_serializing_if = "Objective::is_default")]
    pub minimize: Objective,
}

impl<N: Copy> Settings<N> {
    /// The same settings with their numbers in another type.
    pub fn map<M>(&self, convert: impl Fn(N) -> M) -> Settings<M> {
        let Self { kind, rotate, cumulative, minimize, .. } = *self;
        let [width, height, max_width, max_height, max_aspect, gap] =
            [self.width, self.height, self.max_width, self.max_height, self.max_aspect, self.gap]
                .map(|value| value.map(&convert));
        let resource = |one: &ResourceColumn<N>| ResourceColumn {
            column: one.column.clone(),
            capacity: convert(one.capacity),
        };
        let resources = self.resources.iter().map(resource).collect();
        Settings {
            kind,
            rotate,
            cumulative,
            width,
            height,
            max_width,
            max_height,
            max_aspect,
            gap,
            resources,
            minimize,
        }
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
            resources: Vec::new(),
            minimize: Objective::default(),
        }
    }

    pub fn allocate(capacity: Option<Number>) -> Self {
        Self { height: capacity, ..Self::new(Kind::Allocate) }
    }

    /// Whether a table has further resources and no first one, so that it needs no `demand`.
    pub fn names_every_resource(&self) -> bool {
        !self.resources.is_empty() && self.height.or(self.max_height).is_none()
    }

    /// The measure of the box that these settings minimise. A question of fit has none.
    pub fn objective(&self, solution: &Solution) -> Option<Number> {
        match (self.width, self.height) {
            (None, None) if self.kind != Kind::Schedule => Some(solution.area()),
            (None, _) => Some(solution.number(solution.width())),
            (Some(_), None) => Some(solution.number(solution.height())),
            (Some(_), Some(_)) => None,
        }
    }

    /// What the command calls the objective.
    pub fn objective_name(&self) -> &'static str {
        match (self.kind, self.width, self.height) {
            (Kind::Schedule, ..) => match self.minimize {
                Objective::Makespan => "makespan",
                Objective::Wait => "wait",
                Objective::Tardiness => "tardiness",
            },
            (Kind::Allocate, ..) => "capacity",
            (Kind::Pack, Some(_), _) => "height",
            (Kind::Pack, _, Some(_)) => "width",
            (Kind::Pack, None, None) => "area",
        }
    }
}
