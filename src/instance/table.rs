//! Builds the table of modes, and the items and resources that relax it.

use super::prices::CostUnit;
use super::{
    FAR, Grid, Halt, Item, Job, Lifetimes, Mode, Modes, Network, Pool, Resource, Size, amount,
};
use crate::base::budget::Budget;
use crate::base::segments::Span;
use crate::model::{Error, ErrorKind, MAX_RESOURCES, Minimize, Number, Problem, Rect};
use num_integer::Integer;

/// Whether items and further resources could not say all that the problem asks, links aside.
pub(super) fn needs_table(problem: &Problem) -> bool {
    let [gap_x, gap_y] = problem.spacing();
    let has_choice = |rect: &Rect| {
        rect.mode_count() > 1
            || rect.machines().len() > 1
            || rect.min_y().or(rect.max_y()).or(rect.skip_cost()).or(rect.mode_cost()).is_some()
            || (rect.is_rotatable() && gap_x != gap_y)
    };
    !problem.pools().is_empty()
        || problem.buffer_extension().is_some()
        || !problem.budgets().is_empty()
        || problem.machines().len() > MAX_RESOURCES
        || problem.minimize().is_greatest()
        || problem.minimize() == Minimize::Cost
        || problem.rects().iter().any(has_choice)
}

/// What the table is made from.
pub(super) struct Ingredients<'a> {
    pub problem: &'a Problem,
    pub grid: &'a Grid,
    /// The largest allowed box.
    pub max: Size,
    pub is_optional: &'a [bool],
    pub pools: Vec<Pool>,
    pub machines: Vec<Vec<Span>>,
    /// With the demands and amounts by mode of the problem.
    pub resources: &'a [Resource],
    pub budgets: &'a [Resource],
    pub costs: &'a CostUnit,
    pub lifetimes: Option<Lifetimes>,
}

impl Grid {
    /// The pools of the problem, or the one that stands in for none. In cumulative mode, their resources
    /// are numbered from `first_resource`.
    pub(super) fn pools(
        &self,
        problem: &Problem,
        items: &[Item],
        first_resource: usize,
    ) -> Result<Vec<Pool>, Error> {
        if problem.pools().is_empty() {
            return Ok(vec![Pool::ONLY]);
        }
        let period = |period: i128, item: &Item| period.lcm(&item.align.into()).min(FAR.into());
        let (period, mut top) = (items.iter().fold(1, period), 0i128);
        let pools = problem.pools().iter().zip(first_resource..).map(|(pool, resource)| {
            let height = (self.unit.exact(pool.capacity()) + self.gap.h) / self.step.h;
            let base = top + (-top).rem_euclid(period);
            top = base + i128::from(height);
            let (base, resource) =
                if problem.is_cumulative() { (0, Some(resource)) } else { (base as i64, None) };
            Pool { base, height, resource }
        });
        let mut pools: Vec<_> = pools.collect();
        if let Some(index) = problem.unlimited_pool() {
            top += (-top).rem_euclid(period);
            pools[index] = Pool { base: top as i64, ..Pool::ONLY };
        }
        if top * i128::from(self.step.h) >= (FAR / 2).into() {
            let message = "the pools together, each from a multiple of every align, pass 2^61 once scaled to integers";
            return Err(Error::new(ErrorKind::TooLarge, message));
        }
        Ok(pools)
    }
}

/// The height of a box that has room for all the pools.
pub(super) fn total_height(pools: &[Pool]) -> i64 {
    pools.iter().fold(0, |top, pool| (pool.base.max(top) + pool.height.min(FAR - top)).min(FAR))
}

impl Ingredients<'_> {
    /// `items` has the window of each job.
    pub fn into_table(self, items: &[Item], budget: &mut Budget) -> Result<Modes, Halt> {
        let Self { problem, grid, .. } = self;
        let (mut jobs, mut all, mut first_given) = (Vec::new(), Vec::new(), 0);
        for (i, (rect, &item)) in problem.rects().iter().zip(items).enumerate() {
            let top = |top: Number| {
                (grid.unit.floor(top).saturating_add(grid.gap.h) / grid.step.h).min(FAR)
            };
            let mut job = Job {
                min_y: rect.min_y().map_or(0, |y| grid.unit.exact(y) / grid.step.h),
                max_y: rect.max_y().map_or(FAR, top),
                skip_cost: rect
                    .skip_cost()
                    .filter(|_| self.is_optional[i])
                    .map(|it| self.costs.exact(it)),
                modes: all.len()..all.len(),
                ..Job::new(item)
            };
            for (index, turned, size) in grid.shapes(rect) {
                let given = rect.mode(index).unwrap_or(rect);
                let work = self.resources.len()
                    + self.budgets.len()
                    + self.pools.len()
                    + given.machines().len();
                budget.charge(200 + 5 * work as u64)?;
                let mode = self.mode(&job, given, first_given + index, size);
                all.extend(mode.map(|mode| Mode { index: index as u16, turned, ..mode }));
            }
            job.modes.end = all.len();
            let widths = all[job.modes.clone()].iter().map(|mode| mode.size.w);
            job.widths = [widths.clone().min(), widths.max()].map(|width| width.unwrap_or(0));
            first_given += rect.mode_count();
            jobs.push(job);
        }
        let network = Network::new(problem, grid, |job| jobs[job].widths, budget)?;
        let budgets = self.budgets.iter().map(|it| (it.capacity, it.index)).collect();
        let Self { pools, machines, lifetimes, .. } = self;
        Ok(Modes { jobs, all, pools, machines, budgets, network, lifetimes })
    }

    /// The mode that is `given` at `position` among all of the problem, unless it could never be used.
    fn mode(&self, job: &Job, given: &Rect, position: usize, size: Size) -> Option<Mode> {
        let uses = |all: &[Resource]| {
            let own = all.iter().enumerate().filter(|it| it.1.demands[position] > 0);
            own.map(|(at, it)| Some((at, it.demands[position])).filter(|own| own.1 <= it.capacity))
                .collect::<Option<_>>()
        };
        let has_place = |(index, pool): &(usize, &Pool)| {
            given.takes_pool(*index) && job.rows(size.h, pool, self.max.h).is_some()
        };
        let pools = self.pools.iter().enumerate().filter(has_place).map(|it| 1 << it.0).sum();
        let Item { min_x, max_x, deadline, .. } = job.item;
        let mode = Mode {
            size,
            index: 0,
            turned: false,
            cost: given.mode_cost().map_or(0, |cost| self.costs.exact(cost)),
            pools,
            machines: given.machines().iter().map(|&machine| machine as u16).collect(),
            takes_time: given.width() > Number::ZERO,
            demands: uses(self.resources)?,
            amounts: uses(self.budgets)?,
        };
        (pools != 0 && min_x <= max_x && size.w <= deadline.min(self.max.w) - min_x).then_some(mode)
    }
}

impl Modes {
    /// The modes of `job` if it must be placed, and else none.
    fn sure_modes(&self, job: usize) -> &[Mode] {
        if self.jobs[job].skip_cost.is_some() { &[] } else { self.modes_of(job) }
    }

    /// Their sizes, as far as nothing can overlap them.
    fn sure_sizes(&self, job: usize) -> impl Iterator<Item = Size> {
        let may_overlap = self.lifetimes.as_ref().is_some_and(|all| all.may_overlap[job]);
        let sure =
            move |mode: &Mode| if may_overlap { Size { h: 0, ..mode.size } } else { mode.size };
        self.sure_modes(job).iter().map(sure)
    }

    pub(super) fn relaxed_item(&self, job: usize) -> Item {
        let Some(size) = self.sure_sizes(job).reduce(Size::meet) else {
            return Item::free(Size::default(), false);
        };
        let Item { y, align, .. } = self.jobs[job].item;
        let y = y.filter(|_| size.h > 0 && self.pools.len() == 1);
        Item {
            size,
            rotatable: false,
            y,
            align: if size.h > 0 { align } else { 1 },
            ..self.jobs[job].item
        }
    }

    pub(super) fn least_area(&self) -> i128 {
        (0..self.jobs.len()).filter_map(|job| self.sure_sizes(job).map(Size::area).min()).sum()
    }

    /// A resource of which each job takes the least `demand` of its modes.
    fn relaxed(
        &self,
        capacity: i64,
        blocked: Vec<Span>,
        demand: impl Fn(&Mode) -> i64,
    ) -> Resource {
        let least = |job: usize| self.sure_modes(job).iter().map(&demand).min().unwrap_or(0);
        // No mode in the table takes any of a capacity of 0, and the bounds divide by it.
        let (capacity, demands) = (capacity.max(1), (0..self.jobs.len()).map(least).collect());
        Resource { index: Resource::UNLISTED, capacity, demands, blocked }
    }

    /// The further resources, the pools of cumulative mode with what is blocked of each, and one that
    /// counts the busy machines.
    pub(super) fn relaxed_resources(
        &self,
        further: Vec<Resource>,
        pools: Vec<Vec<Span>>,
    ) -> Vec<Resource> {
        let further = further.into_iter().enumerate().map(|(at, it)| Resource {
            index: it.index,
            ..self.relaxed(it.capacity, it.blocked, |mode| amount(&mode.demands, at))
        });
        let pools = pools.into_iter().enumerate().map(|(at, blocked)| {
            let demand = |mode: &Mode| if mode.pools == 1 << at { mode.size.h } else { 0 };
            self.relaxed(self.pools[at].height, blocked, demand)
        });
        let holds_one = |mode: &Mode| i64::from(mode.takes_time && !mode.machines.is_empty());
        let machines = (!self.machines.is_empty())
            .then(|| self.relaxed(self.machines.len() as i64, Vec::new(), holds_one));
        further.chain(pools).chain(machines).collect()
    }
}
