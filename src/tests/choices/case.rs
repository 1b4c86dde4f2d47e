//! A schedule with choices, in plain integers.

use crate::{Hint, Link, LinkKind, Minimize, Number, Problem, Rect, Resource};
use serde::Serialize;

/// A mode of a job, or all that a block takes.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Mode {
    pub w: i64,
    pub h: i64,
    pub demands: Vec<i64>,
    pub amounts: Vec<i64>,
    pub machines: Vec<usize>,
    pub pools: Vec<usize>,
    pub cost: Option<i64>,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub struct Hinted {
    pub x: i64,
    pub y: Option<i64>,
    pub mode: Option<usize>,
    pub pool: Option<usize>,
}

#[derive(Clone, Debug, Default, Serialize)]
pub struct Job {
    pub modes: Vec<Mode>,
    pub turns: bool,
    pub x: Option<i64>,
    pub y: Option<i64>,
    pub align: Option<i64>,
    pub min_y: Option<i64>,
    pub max_y: Option<i64>,
    pub release: i64,
    pub deadline: Option<i64>,
    pub weight: Option<i64>,
    pub due: Option<i64>,
    pub late_weight: Option<i64>,
    pub skip_cost: Option<i64>,
    pub move_cost: Option<i64>,
    pub hint: Option<Hinted>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Block {
    pub takes: Mode,
    pub x: i64,
    pub y: i64,
    pub is_drain: bool,
}

/// A precedence has no `kind`.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Lag {
    pub from: usize,
    pub to: usize,
    pub kind: Option<&'static str>,
    pub min: i64,
    pub max: Option<i64>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Case {
    pub jobs: Vec<Job>,
    pub blocks: Vec<Block>,
    pub lags: Vec<Lag>,
    /// With `has_pools` their capacities, and else the one height.
    pub heights: Vec<i64>,
    pub has_pools: bool,
    pub capacities: Vec<i64>,
    pub totals: Vec<i64>,
    pub machines: usize,
    pub gaps: [i64; 2],
    pub now: i64,
    pub move_cost: Option<i64>,
    /// No job ends later. Unless `has_horizon`, that is only so because none needs to.
    pub horizon: i64,
    pub has_horizon: bool,
    pub cumulative: bool,
    pub objective: &'static str,
    /// A block that takes nothing makes the grid a thousand times as fine.
    #[serde(skip)]
    pub is_fine: bool,
    /// Each length stands for this many times itself, and each weight for a third of itself.
    #[serde(skip)]
    pub unit: Number,
}

impl Case {
    fn number(&self, length: i64) -> Number {
        self.unit.times(length.into()).unwrap()
    }

    /// The objective that a cost in the case's own integers stands for.
    pub fn value(&self, cost: i64) -> Number {
        self.number(cost).over(if self.objective == "box" { 1 } else { 3 }.into()).unwrap()
    }

    fn rect(&self, mode: &Mode) -> Rect {
        let mut rect = Rect::job(self.number(mode.w), self.number(mode.h))
            .with_machines(mode.machines.iter().copied())
            .with_pools(mode.pools.iter().copied())
            .with_mode_cost(mode.cost.map(|cost| self.value(cost)));
        for (index, &demand) in mode.demands.iter().enumerate() {
            rect = rect.with_demand(index, self.number(demand));
        }
        mode.amounts
            .iter()
            .enumerate()
            .fold(rect, |rect, (index, &it)| rect.with_amount(index, self.number(it)))
    }

    fn job(&self, job: &Job) -> Rect {
        let number = |length: Option<i64>| length.map(|length| self.number(length));
        let cost = |cost: Option<i64>| cost.map(|cost| self.value(cost));
        let weight = |weight: Option<i64>| weight.map(|weight| Number::ratio(weight.into(), 3));
        let hint = |it: Hinted| {
            Hint::new(self.number(it.x), number(it.y), false).with_choice(it.mode, None, it.pool)
        };
        (job.modes.iter().map(|mode| self.rect(mode)).reduce(Rect::with_mode).unwrap())
            .with_rotation(job.turns)
            .with_x(number(job.x))
            .with_y(number(job.y))
            .with_align(number(job.align))
            .with_min_y(number(job.min_y))
            .with_max_y(number(job.max_y))
            .with_release(self.number(job.release))
            .with_deadline(number(job.deadline))
            .with_due(number(job.due))
            .with_weight(weight(job.weight))
            .with_late_weight(weight(job.late_weight))
            .with_skip_cost(cost(job.skip_cost))
            .with_move_cost(cost(job.move_cost))
            .with_hint(job.hint.map(hint))
    }

    pub fn problem(&self) -> Problem {
        let (mut problem, resource) =
            (Problem::new(), |&capacity: &i64| Resource::new(self.number(capacity)));
        self.capacities.iter().for_each(|it| _ = problem.add_resource(resource(it)).unwrap());
        self.totals.iter().for_each(|it| _ = problem.add_budget(resource(it)).unwrap());
        (0..self.machines).for_each(|it| _ = problem.add_machine(format!("m{it}")).unwrap());
        match self.has_pools {
            true => self.heights.iter().for_each(|it| _ = problem.add_pool(resource(it)).unwrap()),
            false => problem.set_height(self.number(self.heights[0])).unwrap(),
        }
        self.jobs.iter().for_each(|job| _ = problem.add(self.job(job)).unwrap());
        for Block { takes, x, y, is_drain } in &self.blocks {
            let y = (!self.cumulative).then(|| self.number(*y));
            problem
                .add_block(self.rect(takes).with_x(self.number(*x)).with_y(y).with_drain(*is_drain))
                .unwrap();
        }
        if self.is_fine {
            let sliver = self.unit.over(1009.into()).unwrap();
            problem
                .add_block(
                    Rect::job(sliver, 0)
                        .with_x(sliver)
                        .with_y((!self.cumulative).then_some(sliver)),
                )
                .unwrap();
        }
        for &Lag { from, to, kind, min, max } in &self.lags {
            let link = kind.map(|kind| Link::new(from, to, LinkKind::named(kind).unwrap()));
            match link {
                Some(it) => problem.add_link(
                    it.with_min(self.number(min)).with_max(max.map(|max| self.number(max))),
                ),
                None => problem.add_after(to, from),
            }
            .unwrap();
        }
        problem.set_max_width(self.has_horizon.then(|| self.number(self.horizon))).unwrap();
        problem.set_gap(self.number(self.gaps[0])).unwrap();
        problem.set_gap_y(self.number(self.gaps[1])).unwrap();
        problem.set_now(self.number(self.now)).unwrap();
        problem.set_move_cost(self.move_cost.map(|cost| self.value(cost))).unwrap();
        problem.set_cumulative(self.cumulative);
        problem.set_minimize(Minimize::named(self.objective).unwrap());
        problem
    }
}
