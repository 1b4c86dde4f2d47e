//! The search for the best pattern under one first cut, in rounds that each take a few times as long.
//!
//! A round improves the multipliers, fills the tables, and makes a pass that is wider than the last.

use super::Halt;
use super::builds::{Bounds, Pass};
use super::multipliers::{Multipliers, fixed_points};
use super::offer::{Levels, Offer, Pattern};
use super::table::{Grid, Table};
use crate::base::budget::Budget;
use crate::goals::parts::tuning::{CELLS_RANGE, FIRST_WIDTH, PRICING_CELLS, TABLE_LEAD};
use std::sync::Arc;

enum Phase {
    /// The multipliers have these ticks left.
    Descend(u64),
    Build(Box<Pass>),
}

pub(super) struct Rounds {
    offer: Arc<Offer>,
    levels: Levels,
    /// No pattern is worth more than this, unless that is no more than what was reached.
    pub bound: i64,
    pub spent: u64,
    multipliers: Multipliers,
    grid: Grid,
    /// The ticks of the last table on that grid.
    table_ticks: u64,
    /// `None` if the multipliers or the grid have changed since.
    bounds: Option<Arc<Bounds>>,
    width: usize,
    phase: Phase,
    pass_ticks: u64,
}

impl Rounds {
    pub fn new(offer: Arc<Offer>, levels: Levels) -> Self {
        Self {
            bound: i64::MAX,
            spent: 0,
            multipliers: Multipliers::new(&offer),
            grid: Grid::new(offer.sheet, CELLS_RANGE.0),
            table_ticks: 0,
            bounds: None,
            width: FIRST_WIDTH,
            phase: Phase::Descend(0),
            pass_ticks: 0,
            offer,
            levels,
        }
    }

    /// Takes one step, and may return a pattern that is worth more than `reached`.
    pub fn step(&mut self, reached: i64, budget: &mut Budget) -> Result<Option<Pattern>, Halt> {
        let start = budget.spent();
        let found = match &mut self.phase {
            Phase::Descend(ticks) => {
                let is_last = *ticks < self.table_ticks || self.multipliers.has_settled();
                *ticks = ticks.saturating_sub(self.table_ticks);
                self.descend(reached, is_last || self.table_ticks == 0, budget)?
            }
            Phase::Build(pass) => {
                pass.reached = pass.reached.max(reached);
                let (end, found) = (pass.step(budget)?, pass.found.take());
                self.pass_ticks += budget.spent() - start;
                if let Some(bound) = end {
                    self.bound = self.bound.min(bound);
                    self.widen();
                }
                found
            }
        };
        self.spent += budget.spent() - start;
        Ok(found)
    }

    /// Lowers the bound by a fine table with no multipliers. Where the counts are large, that is all it takes.
    pub fn bound_by_table(&mut self, budget: &mut Budget) -> Result<(), Halt> {
        let (offer, grid) = (&*self.offer, Grid::new(self.offer.sheet, PRICING_CELLS));
        let gains = grid.gains(offer, offer.wares.iter().map(|ware| ware.points));
        let (gain, _) = Table::new(offer, &gains, (self.levels, grid), false, budget)?.best();
        self.bound = self.bound.min(offer.value(i64::from(gain) + fixed_points(offer, &gains)));
        Ok(())
    }

    /// Begins the next round. The grid gets finer as long as a table costs no more than a few passes. One of
    /// twice the cells takes about half as long again.
    fn widen(&mut self) {
        let ticks = std::mem::take(&mut self.pass_ticks);
        let (mut finer, mut cost) = (self.grid, self.table_ticks);
        while cost <= TABLE_LEAD * ticks && 2 * finer.cells() <= CELLS_RANGE.1 {
            let next = Grid::new(self.offer.sheet, 2 * finer.cells() + 1);
            if next == finer {
                break;
            }
            (finer, cost) = (next, 3 * cost / 2);
        }
        if finer != self.grid {
            (self.grid, self.table_ticks, self.bounds) = (finer, cost, None);
            self.multipliers.restart();
        }
        (self.width, self.phase) = (2 * self.width, Phase::Descend(ticks));
    }

    /// Fills a table. It moves the multipliers, or if it `is_last` it begins the pass.
    fn descend(
        &mut self,
        reached: i64,
        is_last: bool,
        budget: &mut Budget,
    ) -> Result<Option<Pattern>, Halt> {
        let (offer, start) = (&*self.offer, budget.spent());
        let mut found = None;
        if !is_last || self.bounds.is_none() {
            self.bounds = None;
            let gains = self.multipliers.gains(offer, self.grid, is_last);
            let table = Table::new(offer, &gains, (self.levels, self.grid), is_last, budget)?;
            self.table_ticks = budget.spent() - start;
            let (gain, mut pattern) = table.best();
            let bound = i64::from(gain) + fixed_points(offer, &gains);
            self.bound = self.bound.min(offer.value(bound));
            if !is_last {
                self.multipliers.descend(offer, bound, &pattern, offer.points(reached));
            }
            let is_sawable = table.keeps_to(self.levels);
            found = (is_sawable && offer.repair(&mut pattern) > reached).then_some(pattern);
            if is_last && self.bound > reached {
                let mut lease = budget.memory().empty_lease();
                let tables = table.into_cells(&mut lease, budget)?;
                self.bounds = Some(Bounds { gains, tables, _lease: lease }.into());
            }
        }
        if let Some(bounds) = self.bounds.clone() {
            let (offer, lease) = (self.offer.clone(), budget.memory().empty_lease());
            let pass = Pass::new(offer, self.levels, bounds, (reached, self.width), lease);
            self.phase = Phase::Build(pass.into());
        }
        Ok(found)
    }
}
