//! What each job costs where it lies, and the unit in which all costs are whole.

use super::features::GREATEST;
use super::unit::Unit;
use super::{FAR, Grid, GridChoice, Halt, Instance, Item, Packing, Penalty, Size, Spot};
use crate::base::budget::Budget;
use crate::model::{Error, ErrorKind, Minimize, Number, Problem, Rect};

/// What a job costs, beside its mode.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Price {
    /// For when it starts, and for when it ends.
    pub start: Penalty,
    pub end: Penalty,
    pub stay: Option<Stay>,
}

/// A hinted place, and what it costs to lie anywhere else.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stay {
    pub x: i64,
    /// Within the pool. It binds only a mode that has a height, and is never set in cumulative mode.
    pub y: Option<i64>,
    pub mode: Option<u16>,
    pub pool: Option<u8>,
    pub cost: i64,
}

impl Stay {
    /// Whether a job can stay in the mode with this `index`, in this pool.
    pub fn allows(&self, index: u16, pool: u8) -> bool {
        self.mode.is_none_or(|own| own == index) && self.pool.is_none_or(|own| own == pool)
    }

    /// Whether a job of this `size` lies there, if it is at `(x, y)` within its pool.
    pub fn is_at(&self, (x, y): (i64, i64), size: Size) -> bool {
        self.x == x && (size.h == 0 || self.y.is_none_or(|own| own == y))
    }
}

impl Price {
    /// For a job of this `size` at `(x, y)` within its pool. `may_stay` tells whether its choice is as hinted.
    fn at(&self, (x, y): (i64, i64), size: Size, may_stay: impl Fn(&Stay) -> bool) -> i64 {
        let has_moved = |stay: &Stay| !(stay.is_at((x, y), size) && may_stay(stay));
        let for_move = self.stay.filter(has_moved).map_or(0, |stay| stay.cost);
        self.start.at(x).saturating_add(self.end.at(x + size.w)).saturating_add(for_move)
    }

    /// The penalty that is never more than it, for a job that is at least as long as `item`.
    pub(super) fn relaxed(&self, objective: Minimize, item: &Item) -> Penalty {
        match objective {
            Minimize::Wait => self.start,
            Minimize::Tardiness if self.end != Penalty::default() => {
                Penalty { after: self.end.after - item.size.w, ..self.end }
            }
            _ => Penalty::default(),
        }
    }
}

impl Instance {
    /// The place that item `i` pays for leaving.
    pub fn stay(&self, i: usize) -> Option<Stay> {
        self.prices.get(i)?.stay
    }

    /// Whether item `i` keeps such a place in `packing`.
    pub fn stays(&self, i: usize, packing: &Packing) -> bool {
        let (Some(stay), Spot { x, y, .. }) = (self.stay(i), packing.spots[i]) else {
            return false;
        };
        let Some(table) = &self.modes else { return stay.is_at((x, y), self.items[i].size) };
        packing.choices[i].is_some_and(|choice| {
            let mode = table.mode(choice);
            stay.allows(mode.index, choice.pool)
                && stay.is_at((x, y - table.base(choice)), mode.size)
        })
    }

    /// What item `i` costs at `spot`, where there are penalties and no table of modes.
    #[inline]
    pub fn price(&self, i: usize, spot: &Spot) -> i64 {
        match self.prices.get(i) {
            Some(price) => price.at((spot.x, spot.y), self.items[i].size, |_| true),
            None => self.penalties[i].at(spot.x),
        }
    }

    /// The sum of those prices.
    pub fn penalty(&self, spots: &[Spot]) -> i64 {
        let spots = spots.iter().take(self.penalties.len()).enumerate();
        spots.fold(0, |sum, (i, spot)| sum.saturating_add(self.price(i, spot)))
    }

    /// What `job` of a table costs at `spot` with this choice. Without penalties, that is nothing.
    pub fn price_with(&self, job: usize, spot: Spot, choice: Option<GridChoice>) -> i64 {
        let (Some(price), table) = (self.prices.get(job), self.table()) else { return 0 };
        let Some(choice) = choice else {
            return table.jobs[job].skip_cost.unwrap_or(0) + price.stay.map_or(0, |stay| stay.cost);
        };
        let (mode, base) = (table.mode(choice), table.base(choice));
        let may_stay = |stay: &Stay| stay.allows(mode.index, choice.pool);
        price.at((spot.x, spot.y - base), mode.size, may_stay).saturating_add(mode.cost)
    }

    /// The cost of some jobs and one more.
    pub fn combine(&self, cost: i64, price: i64) -> i64 {
        if self.features.include(GREATEST) { cost.max(price) } else { cost.saturating_add(price) }
    }

    /// What all the jobs of a packing cost.
    pub fn cost(&self, packing: &Packing) -> i64 {
        if self.modes.is_none() {
            return self.penalty(&packing.spots);
        }
        let jobs = packing.spots.iter().zip(&packing.choices).enumerate();
        jobs.fold(0, |cost, (job, (&spot, &choice))| {
            self.combine(cost, self.price_with(job, spot, choice))
        })
    }
}

/// Counts weights and fixed costs in one unit, which is that of a weight for one step of time.
pub(super) struct CostUnit {
    /// How many units of weight make 1.
    pub weights: Unit,
    /// How many steps make a time of 1.
    steps: Number,
}

impl CostUnit {
    pub fn new(problem: &Problem, grid: &Grid, budget: &mut Budget) -> Result<Self, Halt> {
        let steps = Number::ratio(grid.unit.0.into(), grid.step.w.into());
        let rects = if problem.minimize() == Minimize::Box { &[] } else { problem.rects() };
        let mut unit = Unit(1);
        for (i, rect) in rects.iter().enumerate() {
            budget.charge(60 * rect.mode_count() as u64)?;
            let weights = [("weight", rect.weight()), ("late weight", rect.late_weight())];
            let weights = weights.into_iter().filter_map(|(what, it)| Some((what, it?, it)));
            let costs =
                [("skip cost", rect.skip_cost()), ("move cost", problem.cost_to_move(rect))];
            let costs =
                costs.into_iter().chain(rect.modes().map(|mode| ("mode cost", mode.mode_cost())));
            let costs = costs.filter_map(|(what, it)| Some((what, it?, it?.times(steps))));
            for (what, value, as_weight) in weights.chain(costs) {
                let finer =
                    as_weight.and_then(|weight| unit.including(weight, FAR, String::new).ok());
                unit = finer.ok_or_else(|| {
                    let message = format!(
                        "the {what} of {} is {value}, which takes the weights' common denominator past 2^62; round all the weights to a few decimal places",
                        problem.label(i)
                    );
                    Error::new(ErrorKind::TooLarge, message)
                })?;
            }
        }
        Ok(Self { weights: unit, steps })
    }

    /// A fixed cost of the problem. Saturates at half of [`FAR`], which no sum may reach.
    pub fn exact(&self, cost: Number) -> i64 {
        cost.times(self.steps).map_or(FAR, |weight| self.weights.exact(weight)).min(FAR / 2)
    }
}

/// The times from which a job's start and its end cost something, in units.
pub(super) fn priced_from(
    problem: &Problem,
    rect: &Rect,
    unit: Unit,
    gap: i64,
) -> [Option<i64>; 2] {
    let release = || rect.release().map_or(0, |release| unit.exact(release));
    let due = rect.due().map(|due| unit.exact(due)).filter(|&due| due < FAR - gap);
    [problem.minimize().counts_waiting().then(release), due.map(|due| due + gap)]
}

impl Grid {
    pub(super) fn price(&self, problem: &Problem, rect: &Rect, costs: &CostUnit) -> Price {
        let [start, end] = priced_from(problem, rect, self.unit, self.gap.w);
        let penalty = |after: Option<i64>, weight: Option<Number>| {
            let weight = costs.weights.exact(weight.unwrap_or(1.into()));
            after.map_or(Penalty::default(), |after| Penalty { weight, after: after / self.step.w })
        };
        let stay = problem.cost_to_move(rect).zip(rect.hint()).map(|(cost, hint)| {
            let hint = self.hint(hint);
            let y = hint.y.filter(|_| !problem.is_cumulative());
            Stay { x: hint.x, y, mode: hint.mode, pool: hint.pool, cost: costs.exact(cost) }
        });
        let (start, end) =
            (penalty(start, rect.weight()), penalty(end, rect.late_weight().or(rect.weight())));
        Price { start, end, stay }
    }
}

/// Fails if a schedule that is pushed left, and at most `max_width` long, could cost more than [`FAR`].
pub(super) fn check_costs(
    problem: &Problem,
    instance: &Instance,
    max_width: i64,
    weight_unit: i64,
) -> Result<(), Error> {
    let ready =
        instance.items.iter().map(|item| item.min_x).fold(instance.blocked_corner().w, i64::max);
    let horizon =
        ready + instance.items.iter().map(|item| item.size.w + item.align_x - 1).sum::<i64>();
    let horizon = max_width.min(horizon.max(instance.reach.w));
    let most =
        |it: Penalty| i128::from(it.weight) * (i128::from(horizon) - i128::from(it.after)).max(1);
    let mut sum = 0;
    for (i, &penalty) in instance.penalties.iter().enumerate() {
        let price =
            instance.prices.get(i).copied().unwrap_or(Price { start: penalty, ..Price::default() });
        let choices = instance.modes.iter().flat_map(|table| {
            table.modes_of(i).iter().map(|mode| mode.cost).chain(table.jobs[i].skip_cost)
        });
        let fixed =
            i128::from(choices.max().unwrap_or(0)) + i128::from(price.stay.map_or(0, |it| it.cost));
        sum += most(price.start) + most(price.end) + 2 * fixed;
        if sum >= FAR.into() {
            let what = if 4 * fixed > sum { "costs" } else { "weight" };
            let remedy = match weight_unit {
                1 => "use smaller weights or a horizon".into(),
                _ => format!(
                    "the weights have the common denominator {weight_unit}, so round them to a few decimal places"
                ),
            };
            let message = format!(
                "the objective could overflow: with the {what} of {} it can pass 2^62 once scaled to integers; {remedy}",
                problem.label(i)
            );
            return Err(Error::new(ErrorKind::TooLarge, message));
        }
    }
    Ok(())
}
