//! Joins the items to the resources, blocks, prices and modes of their problem.

use super::blocked::Claims;
use super::features::{BUFFERS, GREATEST, LINKS, MODES, PRICES, STOCK_FLAWS};
use super::prices::{CostUnit, check_costs};
use super::table::{Ingredients, total_height};
use super::{
    FAR, Grid, Halt, Instance, Item, Lifetimes, Modes, Penalty, Precedence, Price, Saw, Size, jobs,
};
use crate::base::budget::Budget;
use crate::model::{Error, ErrorKind, Minimize, Problem};

/// What is on the grid so far.
pub(super) struct Draft {
    /// With the window and the first mode of each rectangle.
    pub items: Vec<Item>,
    pub precedence: Precedence,
    pub is_optional: Vec<bool>,
    /// Whether the precedences say all that the links do.
    pub has_plain_links: bool,
    pub has_table: bool,
    /// The largest allowed box, pools aside.
    pub max: Size,
}

/// The instance, its largest allowed box, and how many units of weight make 1.
pub(super) fn assemble(
    problem: &Problem,
    grid: &Grid,
    draft: Draft,
    budget: &mut Budget,
) -> Result<(Instance, Size, i64), Halt> {
    let Draft { mut items, precedence, is_optional, has_plain_links, has_table, mut max } = draft;
    let (objective, cumulative) = (problem.minimize(), problem.is_cumulative());
    let costs = CostUnit::new(problem, grid, budget)?;
    let claims = Claims::new(problem, grid, &items, budget)?;
    let mut resources = jobs::resources(problem, &claims, budget)?;
    let machines = claims.machines(budget)?;
    let has_lifetimes = has_table && problem.buffer_extension().is_some();
    let lifetimes = has_lifetimes.then(|| Lifetimes::new(problem, grid, &mut items, budget));
    let pools = grid.pools(problem, &items, resources.len())?;
    if !problem.pools().is_empty() {
        max.h = total_height(&pools);
    }
    let (mut blocks, mut of_pools) = (Vec::new(), Vec::new());
    for (index, pool) in pools.iter().enumerate() {
        let own = claims.in_pool(index, pool, pool.height.min(max.h), budget)?;
        match pool.resource {
            Some(_) => of_pools.push(own.iter().map(|block| block.span).collect()),
            None => blocks.extend(own),
        }
    }
    let mut table = None;
    if has_table {
        let budgets = &jobs::budgets(problem, &claims, budget)?;
        let (is_optional, costs) = (&is_optional, &costs);
        let ingredients = Ingredients {
            problem,
            grid,
            max,
            is_optional,
            pools,
            machines,
            resources: &resources,
            budgets,
            costs,
            lifetimes: lifetimes.transpose()?,
        };
        let table = table.insert(ingredients.into_table(&items, budget)?);
        budget.charge((10 * table.all.len() * (1 + resources.len() + of_pools.len())) as u64)?;
        items = (0..items.len()).map(|job| table.relaxed_item(job)).collect();
        resources = table.relaxed_resources(resources, of_pools);
    } else {
        budget.charge((10 * items.len() * machines.len()) as u64)?;
        resources.extend(jobs::machines(problem, machines));
    }
    let is_flat = match &table {
        Some(table) => table.all.iter().all(|mode| mode.size.h == 0),
        None => !items.is_empty() && items.iter().all(|item| item.size.h == 0),
    };
    if is_flat {
        // No box ends below the bottom of an unlimited pool.
        max.h = table.as_ref().map_or(0, Modes::unlimited_base).max(1);
    }

    let priced = if objective == Minimize::Box { &[] } else { problem.rects() };
    budget.charge(60 * priced.len() as u64)?;
    let prices = || priced.iter().map(|rect| grid.price(problem, rect, &costs));
    let relaxed = |(i, price): (usize, Price)| match is_optional[i] {
        true => Penalty::default(),
        false => price.relaxed(objective, &items[i]),
    };
    let penalties = prices().enumerate().map(relaxed).collect();
    let has_prices =
        problem.prices_moves() || priced.iter().any(|it| it.late_weight().and(it.due()).is_some());
    let lead = if precedence.is_empty() { 0 } else { grid.gap.w / grid.step.w };
    let mut instance = Instance::new(items, precedence, lead, cumulative)
        .with_jobs(resources, penalties, blocks)
        .with_saw(Saw::of(problem).filter(|_| !problem.has_single_exact_stage()));
    instance.features = (instance.features.and_if(has_table, MODES).and_if(has_prices, PRICES))
        .and_if(!has_plain_links, LINKS)
        .and_if(has_lifetimes, BUFFERS)
        .and_if(problem.has_stock_flaws(), STOCK_FLAWS)
        .and_if(has_table && objective.is_greatest(), GREATEST);
    if has_table || has_prices {
        instance.area = table.as_ref().map_or(instance.area, Modes::least_area);
        (instance.prices, instance.modes) = (prices().collect(), table.map(Into::into));
        instance.reach = reach(&instance);
    }
    if has_lifetimes && max.h == FAR {
        check_peak(&instance, grid)?;
    }
    check_costs(problem, &instance, max.w, costs.weights.0)?;
    Ok((instance, max, costs.weights.0))
}

/// Fails if buffers with no limit on their peak might need more than [`FAR`]. The limit on the sum of all
/// sides counts neither the pools nor the common multiples of aligns.
fn check_peak(instance: &Instance, grid: &Grid) -> Result<(), Error> {
    // A buffer that passes it by itself has no mode, so the reach leaves it out.
    let left_out = instance.table().jobs.iter().filter(|job| job.modes.is_empty());
    let peak = left_out.fold(instance.reach.h, |peak, job| peak.saturating_add(job.item.size.h));
    if peak.saturating_mul(grid.step.h) >= FAR {
        let message = "the buffers together, with their aligns and the pools beneath them, pass 2^62 once scaled to integers";
        return Err(Error::new(ErrorKind::TooLarge, message));
    }
    Ok(())
}

/// Pushed left and down, a job is held up by a chain of others, each with its size and a lag. The chain
/// starts at a release, a pin, a block, the bottom of a pool or a place where some job stays.
fn reach(instance: &Instance) -> Size {
    let (mut start, mut chain) = (instance.blocked_corner(), Size::default());
    let add = |a: Size, b: Size| {
        Size::new(a.w.saturating_add(b.w).min(FAR), a.h.saturating_add(b.h).min(FAR))
    };
    for (i, &relaxed) in instance.items.iter().enumerate() {
        let (item, size, min_y, lag) =
            instance.modes.as_ref().map_or((relaxed, relaxed.size, 0, 0), |table| {
                let size = table
                    .modes_of(i)
                    .iter()
                    .map(|mode| mode.size)
                    .fold(Size::default(), Size::join);
                let lag = table.network.from(i).iter().map(|link| link.lag).fold(0, i64::max);
                (table.jobs[i].item, size, table.jobs[i].min_y, lag)
            });
        let stay = instance.stay(i).map(|stay| Size::new(stay.x, stay.y.unwrap_or(0)));
        start = start
            .join(Size::new(item.min_x, item.y.unwrap_or(0).max(min_y)))
            .join(stay.unwrap_or_default());
        chain = add(chain, add(size, Size::new(lag, item.align - 1)));
    }
    for table in instance.modes.iter() {
        let ends =
            table.machines.iter().filter_map(|blocked| blocked.last()).map(|span| span.right);
        start.w = ends.fold(start.w, i64::max);
        chain =
            add(chain, Size::new(0, table.pools.iter().fold(0, |base, pool| pool.base.max(base))));
    }
    add(start, chain)
}
