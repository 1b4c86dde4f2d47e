//! The search for the best pattern under one first cut, in rounds that each take a few times as long.
//!
//! A round improves the multipliers, fills the tables, and makes a pass that is wider than the last.

use super::Unfinished;
use super::builds::{Bounds, BuildPass};
use super::catalogue::{Catalogue, Levels, Pattern};
use super::multipliers::{Multipliers, fixed_points};
use super::table::{CellGrid, Table};
use crate::base::budget::Budget;
use crate::goals::parts::tuning::{CELLS_RANGE, FIRST_WIDTH, PRICING_CELLS, TABLE_LEAD};
use std::sync::Arc;

enum Phase {
    /// The multipliers have these ticks left.
    Descend(u64),
    Build(Box<BuildPass>),
}

pub(super) struct Rounds {
    catalogue: Arc<Catalogue>,
    levels: Levels,
    /// No pattern is worth more than this, unless that is no more than what was reached.
    pub bound: i64,
    pub spent: u64,
    multipliers: Multipliers,
    grid: CellGrid,
    /// The ticks of the last table on that grid.
    table_ticks: u64,
    /// `None` if the multipliers or the grid have changed since.
    bounds: Option<Arc<Bounds>>,
    width: usize,
    phase: Phase,
    pass_ticks: u64,
}

impl Rounds {
    pub fn new(catalogue: Arc<Catalogue>, levels: Levels) -> Self {
        Self {
            bound: i64::MAX,
            spent: 0,
            multipliers: Multipliers::new(&catalogue),
            grid: CellGrid::new(catalogue.sheet, CELLS_RANGE.0),
            table_ticks: 0,
            bounds: None,
            width: FIRST_WIDTH,
            phase: Phase::Descend(0),
            pass_ticks: 0,
            catalogue,
            levels,
        }
    }

    /// Takes one step, and may return a pattern that is worth more than `reached`.
    pub fn step(
        &mut self,
        reached: i64,
        budget: &mut Budget,
    ) -> Result<Option<Pattern>, Unfinished> {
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
    pub fn bound_by_table(&mut self, budget: &mut Budget) -> Result<(), Unfinished> {
        let (catalogue, grid) =
            (&*self.catalogue, CellGrid::new(self.catalogue.sheet, PRICING_CELLS));
        let gains = grid.gains(catalogue, catalogue.wares.iter().map(|ware| ware.points));
        let (gain, _) =
            Table::new(catalogue, &gains, (self.levels, grid), false, budget)?.best(budget)?;
        self.bound =
            self.bound.min(catalogue.value(i64::from(gain) + fixed_points(catalogue, &gains)));
        Ok(())
    }

    /// Begins the next round. The grid gets finer as long as a table costs no more than a few passes. One of
    /// twice the cells takes about half as long again.
    fn widen(&mut self) {
        let ticks = std::mem::take(&mut self.pass_ticks);
        let (mut finer, mut cost) = (self.grid, self.table_ticks);
        while cost <= TABLE_LEAD * ticks && 2 * finer.cells() <= CELLS_RANGE.1 {
            let next = CellGrid::new(self.catalogue.sheet, 2 * finer.cells() + 1);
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
    ) -> Result<Option<Pattern>, Unfinished> {
        let (catalogue, start) = (&*self.catalogue, budget.spent());
        let mut found = None;
        if !is_last || self.bounds.is_none() {
            self.bounds = None;
            let gains = self.multipliers.gains(catalogue, self.grid, is_last);
            let table = Table::new(catalogue, &gains, (self.levels, self.grid), is_last, budget)?;
            self.table_ticks = budget.spent() - start;
            let (gain, mut pattern) = table.best(budget)?;
            let bound = i64::from(gain) + fixed_points(catalogue, &gains);
            self.bound = self.bound.min(catalogue.value(bound));
            if !is_last {
                self.multipliers.descend(catalogue, bound, &pattern, catalogue.points(reached));
            }
            let is_sawable = table.keeps_to(self.levels);
            found = (is_sawable && catalogue.repair(&mut pattern) > reached).then_some(pattern);
            if is_last && self.bound > reached {
                let mut lease = budget.memory().empty_lease();
                let tables = table.into_cells(&mut lease, budget)?;
                self.bounds = Some(Bounds { gains, tables, _lease: lease }.into());
            }
        }
        if let Some(bounds) = self.bounds.clone() {
            let (catalogue, lease) = (self.catalogue.clone(), budget.memory().empty_lease());
            let pass = BuildPass::new(catalogue, self.levels, bounds, (reached, self.width), lease);
            self.phase = Phase::Build(pass.into());
        }
        Ok(found)
    }
}
