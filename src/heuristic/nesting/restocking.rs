//! Tries other mixes of the sizes in stock, beside a search that changes one sheet at a time.
//!
//! That search seldom gets from many small sheets to a few large ones, so a further size could trap it. This
//! one first repeats the greedy pass without each size that the best plan uses. Then it draws whole *mixes*
//! that cost less than that plan, fills them greedily, and consolidates the one that leaves least over.

use super::consolidation::Consolidation;
use super::nest::float;
use super::{Sheets, is_crowded};
use crate::base::budget::{Budget, Stopped};
use crate::base::clock::{Clock, furthest_behind};
use crate::heuristic::tuning::{
    IDLE_FACTOR, MIX_BAR, MIX_PATIENCE, MIX_SHARES, MIXES_DRAWN, MOST_LEFT_OVER, RETRY_PENALTY,
    SIZES_TRIED, SLICE,
};
use crate::heuristic::{PlanMethod, log_uniform};
use crate::instance::{Cost, Layout, Plan};
use fastrand::Rng;
use std::collections::HashMap;
use std::sync::Arc;

/// How many sheets there are of each row of the stock.
type Mix = Vec<usize>;

/// The most counts in the record of mixes.
const MOST_RECORDED: usize = 1 << 14;

pub(in crate::heuristic) struct Restocking {
    sheets: Arc<Sheets>,
    usual: Box<dyn PlanMethod>,
    /// One for each effort.
    clocks: [Clock; 3],
    /// The rows that a greedy pass has gone without.
    omitted: Vec<usize>,
    /// The cost to beat, and how often each mix was tried for it.
    aim: Cost,
    tries: HashMap<Mix, u32>,
    /// The search on one mix. While it runs, a mix that leaves less area over than `bar` takes its place.
    search: Consolidation,
    bar: Option<f64>,
    /// The least area that its pool has had, and the steps since that fell or the bar rose.
    record: f64,
    stalled: usize,
    /// The steps on all mixes.
    steps: usize,
}

#[derive(Clone, Copy)]
enum Effort {
    Draw,
    Consolidate,
    Usual,
}

impl Restocking {
    pub fn new(sheets: Arc<Sheets>, usual: Box<dyn PlanMethod>) -> Self {
        let (clocks, omitted, aim, tries, bar, record, stalled, steps) = Default::default();
        let search = Consolidation::new(sheets.clone());
        Self { sheets, usual, clocks, omitted, aim, tries, search, bar, record, stalled, steps }
    }

    fn room(&self, mix: &Mix) -> f64 {
        let rooms = self.sheets.parts.stock.iter().map(|stock| float(stock.size.area()));
        rooms.zip(mix).map(|(room, &count)| room * count as f64).sum()
    }

    /// Some sheets of `best`, or none. The rest of its cost, less 1, may be spent again.
    fn keep_some(&self, best: &Plan, rng: &mut Rng) -> (Mix, Cost) {
        let stock = &self.sheets.parts.stock;
        let (mut mix, mut allowance) = (vec![0; stock.len()], best.cost - 1);
        let count: usize = best.layouts.iter().map(|layout| layout.repeat).sum();
        let dropped =
            if rng.u8(..3) == 0 { 1.0 } else { log_uniform(rng, 1.0 / count as f64, 1.0) };
        for layout in &best.layouts {
            let kept = (layout.repeat as f64 * (1.0 - dropped) + rng.f64()) as usize;
            let affordable = allowance.checked_div(stock[layout.sheet].cost).unwrap_or(Cost::MAX);
            let kept = (kept.min(layout.repeat) as Cost).min(affordable);
            mix[layout.sheet] += kept as usize;
            allowance -= kept * stock[layout.sheet].cost;
        }
        (mix, allowance)
    }

    /// The roomiest of a few mixes that cost less than `best`, unless none has room for the parts.
    fn draw_mix(&self, best: &Plan, rng: &mut Rng) -> Option<Mix> {
        let (parts, (kept, allowance)) = (&self.sheets.parts, self.keep_some(best, rng));
        // The size with the most room for its cost may be the one that the parts fill worst.
        let (mut rows, fixed) = (Vec::from_iter(0..parts.stock.len()), usize::from(rng.bool()));
        rng.shuffle(&mut rows);
        let mixes = (0..MIXES_DRAWN).map(|_| {
            let (mut mix, mut allowance) = (kept.clone(), allowance);
            rng.shuffle(&mut rows[fixed..]);
            for &row in &rows {
                let (stock, forgone) = (parts.stock[row], rng.usize(..6).saturating_sub(3));
                let affordable = allowance.checked_div(stock.cost).unwrap_or(Cost::MAX);
                let most = affordable.min((stock.count - mix[row]) as Cost) as usize;
                mix[row] += most.saturating_sub(forgone);
                allowance -= most.saturating_sub(forgone) as Cost * stock.cost;
            }
            mix
        });
        let promise = |mix: &Mix| {
            let tries = self.tries.get(mix).map_or(0.0, |&tries| f64::from(tries));
            self.room(mix) / (1.0 + RETRY_PENALTY * tries)
        };
        let roomy = mixes.filter(|mix| self.room(mix) >= float(parts.area()));
        roomy.max_by(|a, b| promise(a).total_cmp(&promise(b)))
    }

    /// Fills a mix. It may begin with those layouts of `best` that are as full as the mix must be on average.
    fn try_mix(
        &mut self,
        mix: Mix,
        best: &Plan,
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> Result<Option<Plan>, Stopped> {
        let parts = &self.sheets.parts;
        let (needed, keeps) = (float(parts.area()) / self.room(&mix), rng.bool());
        let is_full = |layout: &&Arc<Layout>| {
            keeps
                && float(layout.area(parts))
                    >= needed * float(parts.stock[layout.sheet].size.area())
        };
        let start = best.layouts.iter().filter(is_full).map(|it| Layout::clone(it)).collect();
        if self.tries.len() * mix.len() > MOST_RECORDED {
            self.tries.clear();
        }
        *self.tries.entry(mix.clone()).or_default() += 1;
        let (layouts, unplaced) = self.sheets.fill_sheets(start, mix, budget)?;
        if unplaced.is_empty() {
            return Ok(Some(Plan::new(parts, layouts)));
        }
        let area =
            |&(kind, count): &(usize, usize)| parts.kinds[kind].item.size.area() * count as i128;
        let left = float(unplaced.iter().map(area).sum());
        let count: usize = unplaced.iter().map(|&(_, count)| count).sum();
        let can_move = count <= MOST_LEFT_OVER && layouts.iter().any(|layout| !is_crowded(layout));
        if can_move && self.bar.is_none_or(|bar| left < bar) {
            self.bar = None;
            self.search.restock(best, &layouts, unplaced, rng, budget)?;
            (self.bar, self.record, self.stalled) = (Some(MIX_BAR.0 * left), left, 0);
        }
        Ok(None)
    }

    /// One greedy pass. With it goes whether there was anything to try.
    fn draw(
        &mut self,
        best: &Plan,
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> Result<(Option<Plan>, bool), Stopped> {
        let (parts, mut used) =
            (&self.sheets.parts, best.layouts.iter().map(|layout| layout.sheet));
        if self.omitted.len() < SIZES_TRIED
            && let Some(row) = used.find(|row| !self.omitted.contains(row))
        {
            self.omitted.push(row);
            let mut stock = parts.stock_counts();
            stock[row] = 0;
            let (layouts, unplaced) = self.sheets.fill_sheets(Vec::new(), stock, budget)?;
            return Ok((unplaced.is_empty().then(|| Plan::new(parts, layouts)), true));
        }
        budget.charge(
            (MIXES_DRAWN * (200 + 40 * parts.stock.len()) + 50 * best.layouts.len()) as u64,
        )?;
        let Some(mix) = self.draw_mix(best, rng) else { return Ok((None, false)) };
        Ok((self.try_mix(mix, best, rng, budget)?, true))
    }

    /// One step on the present mix. Its bar falls as its pool does, and rises while that stalls.
    fn consolidate(
        &mut self,
        bar: f64,
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> Result<Option<Plan>, Stopped> {
        self.bar = None;
        let plan = self.search.step_restocked(rng, budget)?;
        let (left, mut bar) = (self.search.pooled_area(), bar);
        (self.steps, self.stalled) = (self.steps + 1, self.stalled + 1);
        if left < self.record {
            (self.record, self.stalled, bar) = (left, 0, bar.min(left));
        } else if self.stalled >= MIX_PATIENCE.0 + self.steps / MIX_PATIENCE.1 {
            (self.stalled, bar) = (0, bar * MIX_BAR.1);
        }
        self.bar = plan.is_none().then_some(bar);
        Ok(plan)
    }
}

impl PlanMethod for Restocking {
    fn step(
        &mut self,
        best: Option<&Plan>,
        is_proved: bool,
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> Result<Option<Plan>, Stopped> {
        let is_frozen = best.is_some_and(|best| best.layouts.iter().any(|it| is_crowded(it)));
        let open = best.filter(|best| !is_proved && best.cost > 0);
        if let Some(best) = open.filter(|best| best.cost != self.aim) {
            self.bar = self.bar.filter(|_| self.search.spend_less(self.aim - best.cost));
            self.aim = best.cost;
            self.tries.clear();
        }
        // An effort that has nothing to do does not save its time up.
        let (start, mut share) = (budget.spent(), MIX_SHARES);
        let is_ready = [open.is_some(), open.is_some() && self.bar.is_some(), true];
        let efforts = [Effort::Draw, Effort::Consolidate, Effort::Usual].into_iter();
        let ready =
            efforts.filter(|&it| is_ready[it as usize]).map(|it| (it, self.clocks[it as usize]));
        let effort = furthest_behind(ready).unwrap_or(Effort::Usual);
        let now = self.clocks[effort as usize].reading;
        self.clocks.iter_mut().for_each(|clock| clock.reading = clock.reading.max(now));
        let found = match (effort, open, self.bar) {
            (Effort::Draw, Some(best), _) => {
                let (plan, has_tried) = self.draw(best, rng, budget)?;
                share[effort as usize] /= if has_tried { 1.0 } else { IDLE_FACTOR };
                plan
            }
            (Effort::Consolidate, _, Some(bar)) => self.consolidate(bar, rng, budget)?,
            _ if is_frozen => budget.charge(10 * SLICE).map(|()| None)?,
            _ => self.usual.step(best, is_proved, rng, budget)?,
        };
        self.clocks[effort as usize].charge(budget.spent() - start + 20, share[effort as usize]);
        Ok(found)
    }
}
