//! The tree of the plans on sheets, by bin completion (after Korf).
//!
//! Each level fills the sheet that the largest part left goes on. It tries only sets that leave no more
//! than the rest of the allowance can hold, under each measure.

use super::ALIGNED_PARTS;
use super::fits::{Fit, Paused, Set};
use super::knapsack::Knapsack;
use super::measure::Measure;
use super::proof::{Leaf, PlanTree};
use super::shared::Shared;
use super::tuning::EXTENSIONS;
use super::walk::{Guide, Mark, Walk};
use crate::base::budget::{Budget, StopReason, Stopped};
use crate::base::memory::{KIB, Lease, MIB};
use crate::instance::Cost;
use crate::rules::Rule;
use std::collections::HashMap;
use std::sync::Arc;

/// Skips a set if one more of the parts that are left is known to fit with it. In any plan that part can
/// move there from its own sheet. No constraint may tie parts together.
pub(super) const MAXIMAL: Rule = Rule::new("sheets-maximal", &[ALIGNED_PARTS]);

/// Remembers what allowance was too little for the parts and the stock that were left. Sheets are
/// independent, so how those came to be left does not matter.
pub(super) const DEAD_ENDS: Rule = Rule::new("sheets-dead-ends", &[ALIGNED_PARTS]);

/// The most bytes of dead ends, and the most kinds for which any are kept.
const MAX_BYTES: usize = 128 * MIB;
const MAX_KINDS: usize = 200;

/// One sheet of a plan.
struct Level {
    walk: Walk,
    /// The cost of the sheets before it, and the weight of what those leave under each measure.
    spent: Cost,
    totals: Vec<i128>,
    /// A limit, and the least price of a set that is of use under it.
    least: Option<(Cost, Cost)>,
}

pub(super) struct Completion {
    /// Its first measure is the prices, and the shared ones follow.
    guide: Guide,
    levels: Vec<Level>,
    left: Vec<usize>,
    stock: Vec<usize>,
    is_begun: bool,
    /// The greatest allowance that is known to be too little.
    dead_ends: HashMap<Vec<u32>, Cost>,
    lease: Lease,
    /// With patterns, the solve's own memory has a level only for each item.
    levels_lease: Lease,
}

impl Completion {
    pub fn new(
        shared: Arc<Shared>,
        prices: Arc<Measure>,
        budget: &mut Budget,
    ) -> Result<Self, Stopped> {
        let values = prices.weights.iter().map(|&weight| weight.into()).collect();
        let measures = [&[prices], shared.measures()].concat();
        let knapsack = Knapsack::new(
            &measures,
            values,
            &shared.parts.counts(),
            &shared.context.rules,
            budget,
        )?;
        let guide = Guide::new(shared, measures, knapsack.into());
        let (levels, left, stock, is_begun, dead_ends) = Default::default();
        let lease = budget.memory().empty_lease();
        Ok(Self {
            guide,
            levels,
            left,
            stock,
            is_begun,
            dead_ends,
            levels_lease: lease.clone(),
            lease,
        })
    }

    /// The cost of all levels, and the weights of what they leave.
    fn rest(&self) -> (Cost, Vec<i128>) {
        let Guide { shared, measures, .. } = &self.guide;
        let Some(Level { walk, spent, totals, .. }) = self.levels.last() else {
            return (0, measures.iter().map(|measure| measure.total(&self.left)).collect());
        };
        let sheet = walk.mark.set.sheet;
        let totals = totals.iter().zip(&walk.rooms).zip(measures);
        let totals =
            totals.map(|((total, room), measure)| total - i128::from(measure.rooms[sheet] - room));
        (spent + shared.parts.stock[sheet].cost, totals.collect())
    }

    fn push(&mut self, mark: Mark) {
        let (spent, totals) = self.rest();
        self.stock[mark.set.sheet] -= 1;
        let walk = Walk::new(&self.guide, mark, 1, &mut self.left);
        self.levels.push(Level { walk, spent, totals, least: None });
    }

    fn key(&self) -> Option<Vec<u32>> {
        let is_kept = self.left.len() + self.stock.len() <= MAX_KINDS
            && u32::try_from(self.guide.shared.parts.count).is_ok()
            && self.guide.shared.context.rules.on(DEAD_ENDS);
        is_kept.then(|| self.left.iter().chain(&self.stock).map(|&count| count as u32).collect())
    }

    /// Opens a level with the largest part that is left, on the first size `from` this one on that holds it.
    fn open(&mut self, from: usize, limit: Cost) {
        let (parts, allowance) = (&self.guide.shared.parts, limit - self.rest().0);
        let Some(kind) = self.left.iter().position(|&count| count > 0) else { return };
        let holds = |&sheet: &usize| {
            let stock = parts.stock[sheet];
            self.stock[sheet] > 0
                && stock.cost <= allowance
                && parts.kinds[kind].item.fits_in(stock.size)
        };
        if let Some(sheet) = (from..self.stock.len()).find(holds) {
            let set = Set { sheet, counts: vec![(kind, 1)] };
            return self.push(Mark { set, next: kind, is_visited: false });
        }
        let bytes = (self.dead_ends.len() + 1) * (200 + 4 * (self.left.len() + self.stock.len()));
        if let Some(key) = self.key().filter(|_| bytes <= MAX_BYTES && self.lease.cover(bytes)) {
            self.dead_ends.insert(key, allowance);
        }
    }

    /// Whether what the levels leave might be placed within the limit.
    fn is_hopeful(&self, limit: Cost) -> bool {
        let (spent, totals) = self.rest();
        let holds = |(measure, total): (&Arc<Measure>, i128)| {
            total <= measure.most_held(&self.stock, limit - spent)
        };
        let dead_end = || self.key().and_then(|key| self.dead_ends.get(&key));
        self.guide.measures.iter().zip(totals).all(holds)
            && dead_end().is_none_or(|&little| little < limit - spent)
    }

    /// Whether one more part is known to fit with the last level's set.
    fn has_room(&self, budget: &mut Budget) -> Result<bool, Paused> {
        let (guide, ticks) = (&self.guide, self.guide.set_ticks.min(EXTENSIONS.1));
        let level = self.levels.last().filter(|_| guide.shared.context.rules.on(MAXIMAL));
        let Some(Level { walk, .. }) = level else { return Ok(false) };
        let admitted = (0..self.left.len()).rev().filter(|&it| walk.admits(guide, it, &self.left));
        for kind in admitted.take(EXTENSIONS.0) {
            let mut set = walk.mark.set.clone();
            set.add(kind);
            if let Fit::Packed(_) = guide.shared.fits.ask(&set, ticks, budget)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The plan of the levels, once no part is left.
    fn leaf(&self, budget: &mut Budget) -> Result<Leaf, Paused> {
        let (Guide { shared, set_ticks, .. }, cost) = (&self.guide, self.rest().0);
        let mut layouts = Vec::new();
        for level in &self.levels {
            match shared.fits.ask(&level.walk.mark.set, *set_ticks, budget)? {
                Fit::Packed(layout) => layouts.push(layout),
                _ => return Ok(Leaf { cost, layouts: None }),
            }
        }
        Ok(Leaf { cost, layouts: Some(layouts) })
    }

    /// Deals with the last level's set, which has enough of a price.
    fn visit(&mut self, limit: Cost, budget: &mut Budget) -> Result<Option<Leaf>, Paused> {
        budget.charge(
            (500 + 10 * self.left.len() + 30 * self.guide.measures.len() * self.stock.len()) as u64,
        )?;
        let last = self.levels.len() - 1;
        if !self
            .levels_lease
            .insist(KIB * last.saturating_sub(self.guide.shared.context.size.items))
        {
            budget.limits().stop(StopReason::MemoryLimit);
            return Err(Paused);
        }
        if !self.is_hopeful(limit) {
            self.levels[last].walk.mark.is_visited = true;
            return Ok(None);
        }
        if let Fit::Refuted = self.levels[last].walk.check(&self.guide, &mut self.left, budget)? {
            return Ok(None);
        }
        let is_whole = self.left.iter().all(|&count| count == 0);
        let leaf = is_whole.then(|| self.leaf(budget)).transpose()?;
        if !is_whole && !self.has_room(budget)? {
            self.open(0, limit);
        }
        self.levels[last].walk.mark.is_visited = true;
        Ok(leaf)
    }
}

impl PlanTree for Completion {
    fn next(&mut self, limit: Cost, budget: &mut Budget) -> Result<Option<Leaf>, Paused> {
        if !std::mem::replace(&mut self.is_begun, true) {
            self.open(0, limit);
        }
        while let Some(Level { walk, spent, totals, least }) = self.levels.last_mut() {
            let (sheet, prices) = (walk.mark.set.sheet, &self.guide.measures[0]);
            let allowance = limit - *spent - self.guide.shared.parts.stock[sheet].cost;
            if allowance >= 0 {
                least.take_if(|least| least.0 != limit);
                let needed = || totals[0] - prices.most_held(&self.stock, allowance);
                let (_, least) = *least.get_or_insert_with(|| (limit, needed()));
                if !walk.mark.is_visited && walk.value >= least {
                    match self.visit(limit, budget)? {
                        Some(leaf) => return Ok(Some(leaf)),
                        None => continue,
                    }
                }
                if walk.advance(&self.guide, least - 1, &mut self.left, budget)? {
                    continue;
                }
            }
            self.levels.pop().into_iter().for_each(|level| level.walk.leave(&mut self.left));
            self.stock[sheet] += 1;
            self.open(sheet + 1, limit);
            let _ = budget.charge(300 + 4 * self.left.len() as u64);
        }
        Ok(None)
    }

    fn marks(&self) -> Vec<Mark> {
        self.levels.iter().map(|level| level.walk.mark.clone()).collect()
    }

    fn seek(&mut self, marks: Vec<Mark>, set_ticks: u64) {
        self.guide.set_ticks = set_ticks;
        let parts = &self.guide.shared.parts;
        (self.left, self.stock) = (parts.counts(), parts.stock_counts());
        (self.levels, self.is_begun) = (Vec::new(), !marks.is_empty());
        marks.into_iter().for_each(|mark| self.push(mark));
    }
}
