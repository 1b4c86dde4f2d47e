//! The part of a problem that the options of the solving commands give.

mod json;
mod values;

pub use values::{BudgetColumn, Kind, NamedLink, Objective, Pool, ResourceColumn};

use crate::clock::{Moment, Time};
use crate::exact::Exact;
use crate::flags::Flag;
use crate::message::{self, fail, quoted};
use crate::stock::Stock;
use serde::{Deserialize, Serialize};
use snugpack::{Error, MAX_POOLS, Minimize, Number, Problem, Setting, Solution};
use std::sync::Arc;

/// The part of a problem that is not in the input file. A JSON result carries it as `settings`.
#[derive(Clone, Serialize, Deserialize)]
#[serde(remote = "Self")]
pub struct Settings {
    #[serde(rename = "command")]
    pub kind: Kind,
    #[serde(default)]
    pub rotate: bool,
    /// Whether the solutions are a shape curve, so that only the least of them has the objective.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub curve: bool,
    /// An empty problem, which holds the value of each [`Setting`].
    #[serde(flatten, serialize_with = "json::write_scalars", skip_deserializing)]
    pub scalars: Problem,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub resources: Vec<ResourceColumn>,
    #[serde(default, skip_serializing_if = "Objective::is_default")]
    pub minimize: Objective,
    #[serde(default, skip_serializing_if = "<[Stock]>::is_empty")]
    pub sheets: Arc<[Stock]>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub pools: Vec<Pool>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub budgets: Vec<BudgetColumn>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub links: Option<Arc<Vec<NamedLink>>>,
    /// The moment that is time 0, where times are dates.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub origin: Option<Moment>,
    /// The options that were given as clock times. A date gets its value once the origin is known.
    #[serde(skip)]
    pub clock_options: Vec<(&'static Flag, Time)>,
    /// The options that name a unit, each with that unit.
    #[serde(skip)]
    pub units: Vec<(String, &'static str)>,
}

impl Settings {
    pub fn new(kind: Kind) -> Self {
        let (scalars, resources, minimize, sheets) = Default::default();
        let (pools, budgets, links, origin, clock_options, units) = Default::default();
        Self {
            kind,
            rotate: false,
            curve: false,
            scalars,
            resources,
            minimize,
            sheets,
            pools,
            budgets,
            links,
            origin,
            clock_options,
            units,
        }
    }

    /// Gives `flag` this value, unless it has a stricter one.
    pub fn tighten(&mut self, flag: &'static Flag, value: Time) -> message::Result<()> {
        if !matches!(value, Time::Plain(_)) {
            if self.kind != Kind::Schedule {
                fail!("clock times are only for a schedule");
            }
            self.clock_options.push((flag, value));
        }
        match value {
            Time::Plain(value) | Time::Span(value) => flag.tighten(&mut self.scalars, value),
            Time::At(_) => Ok(()),
        }
    }

    /// Notes the unit that `option` names, if any. The table must agree with it.
    pub fn note_unit(&mut self, option: &str, unit: Option<&'static str>) {
        self.units.extend(unit.map(|unit| (format!("--{option}"), unit)));
    }

    /// The origin, unless the table has an earlier moment: that of a result, or else `--now`.
    pub fn latest_origin(&self) -> Option<Moment> {
        let now = self.clock_options.iter().find_map(|&(flag, time)| match time {
            Time::At(moment) if flag.name == "now" => Some(moment),
            _ => None,
        });
        self.origin.or(now)
    }

    /// Makes `origin` time 0, and turns the options that are dates into seconds.
    pub fn with_origin(mut self, origin: Option<Moment>) -> message::Result<Self> {
        for (flag, time) in std::mem::take(&mut self.clock_options) {
            let Time::At(moment) = time else { continue };
            let Some(origin) = origin else {
                fail!("an option gives the date {moment}, but the input has no date to count from");
            };
            let seconds = moment.since(origin)?.max(Number::ZERO);
            let place = format_args!("{moment} is not after time 0, which is {origin}");
            flag.tighten(&mut self.scalars, seconds).map_err(|failure| failure.at(place))?;
        }
        Ok(Self { origin, ..self })
    }

    /// The settings of `allocate`.
    pub fn of_memory(
        capacity: Option<Number>,
        pools: Vec<Pool>,
        spill: bool,
    ) -> Result<Self, Error> {
        let minimize = if spill { Objective::Cost } else { Objective::default() };
        Ok(Self { pools, minimize, ..Self::with_capacity(Kind::Allocate, capacity)? })
    }

    /// Whether buffers may be left out, at the least cost.
    pub fn spills(&self) -> bool {
        self.kind == Kind::Allocate && self.minimize == Objective::Cost
    }

    /// Refuses pools that do not suit the command, or one another.
    pub fn check_pools(&self) -> message::Result<()> {
        let unlimited = self.pools.iter().filter(|pool| pool.capacity.is_none()).count();
        for (index, Pool { name, capacity, is_in_bytes }) in
            self.pools.iter().take(MAX_POOLS).enumerate()
        {
            let is_taken = self.pools[..index].iter().any(|other| other.name == *name);
            let name = quoted(name);
            match (self.kind, capacity) {
                _ if is_taken => fail!("--pool gives the name {name} twice"),
                (Kind::Allocate, None) if unlimited > 1 => fail!("only one --pool may be any"),
                (Kind::Allocate, None) if self.spills() => {
                    fail!(
                        "--spill cannot go with a pool that is any, since the peak of {name} is minimised"
                    )
                }
                (Kind::Allocate, Some(Exact(capacity))) if capacity.denominator() != 1 => {
                    fail!(
                        "the capacity of the pool {name} is {capacity}, which is not a whole number"
                    )
                }
                (Kind::Allocate, _) => {}
                _ if *is_in_bytes || capacity.is_none() => {
                    fail!(
                        "the capacity of the pool {name} must be a number; only `allocate` takes any or 512K"
                    )
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// The first of the settings of `schedule` or `allocate`.
    pub fn with_capacity(kind: Kind, capacity: Option<Number>) -> Result<Self, Error> {
        let mut settings = Self::new(kind);
        settings.scalars.set_height(capacity).map(|()| settings)
    }

    /// States the scalars, the objective and the sheets to `problem`. The rest need the table.
    pub fn apply(&self, problem: &mut Problem) -> Result<(), Error> {
        let scalars = &self.scalars;
        Setting::ALL.iter().try_for_each(|setting| setting.set(problem, setting.get(scalars)))?;
        // Jobs are chosen to fill the horizon and the capacity, so those are the box.
        if scalars.selects() && self.kind == Kind::Schedule {
            problem.set_width(scalars.width().or(scalars.max_width()))?;
            problem.set_height(self.capacity())?;
        }
        if self.spills() {
            problem.set_height(self.capacity())?;
        }
        problem.set_minimize(self.minimize.into());
        problem.clear_sheets();
        self.sheets.iter().try_for_each(|row| problem.add_sheet(row.sheet()).map(drop))
    }

    /// The `--capacity`. To `verify` it is only a limit.
    pub fn capacity(&self) -> Option<Number> {
        self.scalars.height().or(self.scalars.max_height())
    }

    /// Whether the sheets come from `--stock`, and so have ids.
    pub fn has_stock_ids(&self) -> bool {
        self.sheets.iter().any(|row| row.id.is_some())
    }

    /// Whether the objective is a measure of the box.
    pub fn measures_box(&self) -> bool {
        self.minimize == Objective::Makespan && !self.scalars.selects() && self.sheets.is_empty()
    }

    /// Whether a table has further resources and no first one, so that it needs no `demand`.
    pub fn names_every_resource(&self) -> bool {
        !self.resources.is_empty() && !self.has_first_resource()
    }

    /// Whether there is a resource for the column `demand` to ask for.
    pub fn has_first_resource(&self) -> bool {
        self.capacity().is_some() || !self.pools.is_empty()
    }

    /// The measure of the box that these settings minimise. A question of fit has none.
    pub fn objective(&self, solution: &Solution) -> Option<Number> {
        let is_limited = |pool: &Pool| pool.capacity.is_some();
        let has_height = self.kind == Kind::Allocate
            && !self.pools.is_empty()
            && self.pools.iter().all(is_limited);
        match (self.scalars.width(), self.scalars.height()) {
            _ if has_height => None,
            (None, None) if self.kind != Kind::Schedule => Some(solution.area()),
            (None, _) => Some(solution.number(solution.width())),
            (Some(_), None) => Some(solution.number(solution.height())),
            (Some(_), Some(_)) => None,
        }
    }

    /// What the command calls the objective.
    pub fn objective_name(&self) -> &'static str {
        let counts_sheets = |first: &Stock| {
            self.sheets.iter().all(|row| row.cost.is_none() && row.size() == first.size())
        };
        match (self.kind, self.scalars.width(), self.scalars.height()) {
            _ if self.scalars.selects() => "value",
            _ if self.sheets.first().is_some_and(counts_sheets) => "sheet count",
            _ if !self.sheets.is_empty() => "cost",
            (Kind::Schedule, ..) => match self.minimize {
                Objective::Makespan => "makespan",
                other => Minimize::from(other).name(),
            },
            (Kind::Allocate, ..) if self.spills() => "spill cost",
            (Kind::Allocate, ..) if !self.pools.is_empty() => "peak",
            (Kind::Allocate, ..) => "capacity",
            (Kind::Pack, Some(_), _) => "height",
            (Kind::Pack, _, Some(_)) => "width",
            (Kind::Pack, None, None) => "area",
        }
    }
}
