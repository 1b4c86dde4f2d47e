//! Gets the parts onto cheaper sheets by ruin and recreate (after Gardeyn and Wauters).
//!
//! Sheets are given up until the rest cost less than the best plan, and their parts go into a *pool*.
//! Each step clears a window on a few sheets, and places what it can of the pool. A part gains weight
//! while it waits there, so that the awkward ones get a place and the easy ones are left over.

mod step;

use super::greedy::Counts;
use super::nest::{Nest, float};
use super::thawing::{most_thawed, thaw};
use super::{Blank, Sheets, is_crowded};
use crate::base::budget::{Budget, Stopped};
use crate::heuristic::PlanMethod;
use crate::heuristic::tuning::{FADING, GAIN, GATHERING, MOST_POOLED, SHEETS_CYCLE};
use crate::instance::{Cost, Layout, Placed, Plan};
use fastrand::Rng;
use std::iter::repeat_n;
use std::sync::Arc;

pub(in crate::heuristic) struct Consolidation {
    sheets: Arc<Sheets>,
    /// One unit of area is that of the outline of all sheets. Each kind has an area, and a weight.
    unit: f64,
    mean_area: f64,
    areas: Vec<f64>,
    weights: Vec<f64>,
    /// The cost of the plan to beat and whether that is proved, once the nests are set up.
    aim: Option<(Option<Cost>, bool)>,
    /// The emptiest come first, roughly.
    nests: Vec<Nest>,
    frozen: Vec<Arc<Layout>>,
    pool: Vec<usize>,
    /// The sheets that are left, and what may yet be spent on them.
    stock: Vec<usize>,
    blanks: Vec<Blank>,
    allowance: Cost,
    steps: usize,
    next_cycle: usize,
    /// The nests that this step has changed, and how the first few were before it.
    changed: Vec<usize>,
    before: Vec<Nest>,
}

impl Consolidation {
    pub fn new(sheets: Arc<Sheets>) -> Self {
        let (parts, unit) = (&sheets.parts, float(sheets.parts.outline().area()));
        let areas: Vec<_> =
            parts.kinds.iter().map(|kind| float(kind.item.size.area()) / unit).collect();
        let mean_area = float(parts.area()) / unit / parts.count as f64;
        let (aim, nests, pool, stock, allowance, steps, changed, before) = Default::default();
        let (weights, next_cycle) = (areas.clone(), SHEETS_CYCLE);
        Self {
            blanks: (0..parts.stock.len()).map(|sheet| sheets.blank(sheet)).collect(),
            frozen: Vec::new(),
            sheets,
            unit,
            mean_area,
            areas,
            weights,
            aim,
            nests,
            pool,
            stock,
            allowance,
            steps,
            next_cycle,
            changed,
            before,
        }
    }

    /// Starts from `best`, or else from as much as a greedy pass places. Returns whether the pool can
    /// hold the rest.
    fn begin(
        &mut self,
        best: Option<&Plan>,
        thawed: usize,
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> Result<bool, Stopped> {
        self.aim = None;
        let (layouts, unplaced) = match best {
            Some(best) => (best.layouts.clone(), Vec::new()),
            None => {
                self.sheets.fill_sheets(Vec::new(), self.sheets.parts.stock_counts(), budget)?
            }
        };
        if unplaced.iter().map(|&(_, count)| count).sum::<usize>() > MOST_POOLED {
            return Ok(false);
        }
        self.load(&layouts, thaw(&layouts, thawed, rng), unplaced, budget).map(|()| true)
    }

    /// Makes nests of so many `thawed` copies of each layout, and a pool of the `unplaced` parts.
    fn load(
        &mut self,
        layouts: &[Arc<Layout>],
        thawed: Vec<usize>,
        unplaced: Counts,
        budget: &mut Budget,
    ) -> Result<(), Stopped> {
        self.pool = unplaced.into_iter().flat_map(|(kind, count)| repeat_n(kind, count)).collect();
        (self.stock, self.nests, self.frozen) = (self.sheets.parts.stock_counts(), vec![], vec![]);
        for (layout, thawed) in layouts.iter().zip(thawed) {
            self.stock[layout.sheet] -= layout.repeat;
            if let repeat @ 1.. = layout.repeat - thawed {
                self.frozen.push(Layout { repeat, ..Layout::clone(layout) }.into());
            }
            for _ in 0..thawed {
                let (blank, mut ticks) = (self.blanks[layout.sheet], 200);
                self.nests.push(Nest::of(&self.sheets, blank, &layout.placed, &mut ticks));
                budget.charge(ticks)?;
            }
        }
        Ok(())
    }

    /// Sets out to get the `unplaced` parts onto these `layouts`, or onto others that cost less than `best`.
    /// Crowded layouts stay as they are.
    pub(super) fn restock(
        &mut self,
        best: &Plan,
        layouts: &[Arc<Layout>],
        unplaced: Counts,
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> Result<(), Stopped> {
        let parts = &self.sheets.parts;
        let costs = layouts.iter().map(|it| parts.stock[it.sheet].cost * it.repeat as Cost);
        self.allowance = best.cost - 1 - costs.sum::<Cost>();
        self.weights.clone_from(&self.areas);
        let mut thawed = thaw(layouts, most_thawed(parts, Some(best), false, rng), rng);
        thawed.iter_mut().zip(layouts).filter(|it| is_crowded(it.1)).for_each(|it| *it.0 = 0);
        self.load(layouts, thawed, unplaced, budget)
    }

    /// Lowers what may be spent. Returns whether the sheets so far are within that.
    pub(super) fn spend_less(&mut self, saving: Cost) -> bool {
        self.allowance -= saving;
        self.allowance >= 0
    }

    /// One step after [`Self::restock`]. It returns the plan once that has all the parts.
    pub(super) fn step_restocked(
        &mut self,
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> Result<Option<Plan>, Stopped> {
        self.steps += 1;
        self.raise_weights();
        self.try_step(GATHERING, rng, budget)?;
        let mut ticks = 0;
        let plan = self.pool.is_empty().then(|| self.plan(None, &mut ticks));
        budget.charge(ticks).map(|()| plan)
    }

    pub(super) fn pooled_area(&self) -> f64 {
        self.unit * self.pool.iter().map(|&kind| self.areas[kind]).sum::<f64>()
    }

    /// Sets out to get `counts` of each kind on one blank, on which `placed` are some of them, but not all.
    pub(super) fn confine(
        &mut self,
        blank: Blank,
        placed: &[Placed],
        mut counts: Vec<usize>,
        budget: &mut Budget,
    ) -> Result<(), Stopped> {
        let mut ticks = 200 + 3 * counts.len() as u64;
        placed.iter().for_each(|part| counts[part.kind] -= 1);
        self.pool = (0..).zip(counts).flat_map(|(kind, count)| repeat_n(kind, count)).collect();
        (self.stock, self.allowance) = (vec![0; self.blanks.len()], Cost::MAX / 2);
        (self.blanks[blank.sheet], self.stock[blank.sheet]) = (blank, placed.is_empty().into());
        let nest = Nest::of(&self.sheets, blank, placed, &mut ticks);
        self.nests = Vec::from_iter((!placed.is_empty()).then_some(nest));
        budget.charge(ticks)
    }

    /// One step after [`Self::confine`]. It returns the layout once that has all the parts.
    pub(super) fn step_confined(
        &mut self,
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> Result<Option<Layout>, Stopped> {
        if !self.pool.is_empty() {
            self.steps += 1;
            self.raise_weights();
            self.try_step(0.0, rng, budget)?;
        }
        let full = self.nests.first().filter(|_| self.pool.is_empty());
        Ok(full.map(|nest| nest.layout(&self.sheets)))
    }

    /// Gives up sheets until a plan would cost less than now. If that cost is proved, it gives up the
    /// emptiest alone, in order to leave less for it.
    fn lower_aim(&mut self, cost: Option<Cost>, is_proved: bool, rng: &mut Rng) {
        self.aim = Some((cost, is_proved));
        self.nests.sort_by_key(Nest::area);
        self.allowance = if cost.is_some() { -1 } else { Cost::MAX / 2 };
        let has_choice = self.stock.len() > 1 && !is_proved;
        while self.allowance < 0 && !self.nests.is_empty() {
            let nest = self.nests.remove(if has_choice { self.pick(rng) } else { 0 });
            self.pool.extend(nest.pieces.iter().map(|piece| piece.0));
            self.count(nest.blank.sheet, false);
            self.allowance = if is_proved { 0 } else { self.allowance };
        }
    }

    /// Notes that a sheet is taken from the stock, or goes back.
    fn count(&mut self, sheet: usize, is_taken: bool) {
        let cost = self.sheets.parts.stock[sheet].cost;
        self.allowance += if is_taken { -cost } else { cost };
        self.stock[sheet] = if is_taken { self.stock[sheet] - 1 } else { self.stock[sheet] + 1 };
    }

    fn plan(&self, last: Option<Layout>, ticks: &mut u64) -> Plan {
        let layouts = self.nests.iter().map(|nest| nest.layout(&self.sheets)).chain(last);
        let layouts: Vec<_> = layouts.map(Arc::new).chain(self.frozen.iter().cloned()).collect();
        *ticks += layouts.iter().map(|it| 100 + 10 * it.placed.len() as u64).sum::<u64>();
        Plan::new(&self.sheets.parts, layouts)
    }

    /// The nests with the pool on one more sheet, if that beats `best`.
    fn with_pool_on_a_sheet(
        &mut self,
        best: &Plan,
        is_proved: bool,
        rng: &mut Rng,
        ticks: &mut u64,
    ) -> Option<Plan> {
        let kinds = &self.sheets.parts.kinds;
        if self.pool.iter().map(|&kind| kinds[kind].item.size.area()).sum::<i128>()
            >= best.last_area
        {
            return None;
        }
        let last = self.sheets.parts.stock[best.layouts.last()?.sheet].cost;
        let allowance = self.allowance + if is_proved { last } else { 1 };
        self.pool.sort_unstable();
        let sheet = self.affordable(self.pool[0], allowance, rng, ticks)?;
        let layout = self.sheets.lay_out(sheet, self.pool.iter().copied(), rng, ticks)?;
        Some(self.plan(Some(layout), ticks))
    }

    fn raise_weights(&mut self) {
        for &kind in &self.pool {
            self.weights[kind] += GAIN * (self.areas[kind] * self.mean_area).sqrt();
        }
        if self.steps.is_multiple_of(FADING.0 + self.areas.len()) {
            let weights = self.weights.iter_mut().zip(&self.areas);
            weights.for_each(|(weight, area)| *weight = area + FADING.1 * (*weight - area));
        }
    }
}

impl PlanMethod for Consolidation {
    fn step(
        &mut self,
        best: Option<&Plan>,
        is_proved: bool,
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> Result<Option<Plan>, Stopped> {
        let (cost, mut ticks) = (best.map(|best| best.cost), 0);
        self.steps += 1;
        let has_choice = self.stock.len() > 1 || !self.frozen.is_empty();
        let is_stale = has_choice && self.steps >= self.next_cycle;
        if is_stale || self.aim != Some((cost, is_proved)) {
            self.next_cycle = self.steps + SHEETS_CYCLE + self.steps / 8 + self.nests.len();
            if !self.begin(
                best,
                most_thawed(&self.sheets.parts, best, is_proved, rng),
                rng,
                budget,
            )? {
                return Ok(None);
            }
            self.lower_aim(cost, is_proved, rng);
            if is_proved {
                self.weights.clone_from(&self.areas);
            }
        }
        if !is_proved {
            self.raise_weights();
        }
        let gathering = if is_proved { 0.0 } else { GATHERING };
        let is_kept = self.pool.is_empty() || self.try_step(gathering, rng, budget)?;
        let plan = if self.pool.is_empty() {
            let plan = self.plan(None, &mut ticks);
            self.lower_aim(Some(plan.cost), is_proved, rng);
            Some(plan)
        } else {
            best.filter(|_| is_kept)
                .and_then(|best| self.with_pool_on_a_sheet(best, is_proved, rng, &mut ticks))
        };
        budget.charge(ticks).map(|()| plan)
    }
}
