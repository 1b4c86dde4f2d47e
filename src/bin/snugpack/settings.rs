//! The solving commands, and the part of a problem that their options give.

use clap::ValueEnum;
use serde::{Deserialize, Serialize};
use snugpack::{Error, Minimize, Number, Problem, Sheet, Solution};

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

/// One `--sheet`.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Stock<N = Number> {
    pub width: N,
    pub height: N,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub count: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cost: Option<N>,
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
    #[serde(default = "Vec::new", skip_serializing_if = "Vec::is_empty")]
    pub sheets: Vec<Stock<N>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trim: Option<N>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub select: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub power_of_two: bool,
}

impl<N: Copy> Settings<N> {
    /// The same settings with their numbers in another type.
    pub fn map<M>(&self, convert: impl Fn(N) -> M) -> Settings<M> {
        let Self { kind, rotate, cumulative, minimize, select, power_of_two, .. } = *self;
        let [width, height, max_width, max_height, max_aspect, gap] =
            [self.width, self.height, self.max_width, self.max_height, self.max_aspect, self.gap]
                .map(|value| value.map(&convert));
        let resource = |one: &ResourceColumn<N>| ResourceColumn {
            column: one.column.clone(),
            capacity: convert(one.capacity),
        };
        let resources = self.resources.iter().map(resource).collect();
        let sheet = |&Stock { width, height, count, cost }: &Stock<N>| Stock {
            width: convert(width),
            height: convert(height),
            count,
            cost: cost.map(&convert),
        };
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
            sheets: self.sheets.iter().map(sheet).collect(),
            trim: self.trim.map(&convert),
            select,
            power_of_two,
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
            sheets: Vec::new(),
            trim: None,
            select: false,
            power_of_two: false,
        }
    }

    pub fn allocate(capacity: Option<Number>) -> Self {
        Self { height: capacity, ..Self::new(Kind::Allocate) }
    }

    /// States all of them but the resources to `problem`.
    pub fn apply(&self, problem: &mut Problem) -> Result<(), Error> {
        // Jobs are chosen to fill the horizon and the capacity, so those are the box.
        let is_filled = self.select && self.kind == Kind::Schedule;
        problem.set_width(self.width.or(self.max_width.filter(|_| is_filled)))?;
        problem.set_height(self.height.or(self.max_height.filter(|_| is_filled)))?;
        problem.set_max_width(self.max_width)?;
        problem.set_max_height(self.max_height)?;
        problem.set_max_aspect(self.max_aspect)?;
        problem.set_gap(self.gap)?;
        problem.set_trim(self.trim)?;
        problem.set_cumulative(self.cumulative);
        problem.set_minimize(self.minimize.into());
        problem.set_select(self.select);
        problem.set_power_of_two(self.power_of_two);
        problem.clear_sheets();
        self.sheets.iter().try_for_each(|&Stock { width, height, count, cost }| {
            problem.add_sheet(Sheet::new(width, height).with_count(count).with_cost(cost)).map(drop)
        })
    }

    /// Whether the objective is a measure of the box.
    pub fn measures_box(&self) -> bool {
        self.minimize == Objective::Makespan && !self.select && self.sheets.is_empty()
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
            _ if self.select => "value",
            _ if matches!(self.sheets[..], [Stock { cost: None, .. }]) => "sheet count",
            _ if !self.sheets.is_empty() => "cost",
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
