//! The most valuable layout of one sheet that a saw can cut.
//!
//! It answers the question of a subset, and prices layouts for column generation. [`table`] bounds the
//! value within and around a piece, [`multipliers`] teach it the counts, and [`builds`] searches under
//! those bounds. None of them knows of flaws: a part that would lie on one is taken out at the end.

mod builds;
mod catalogue;
mod multipliers;
mod rounds;
mod table;
mod tally;
#[cfg(test)]
mod tests;

use super::shared::Known;
use super::tuning::{PRICING_CELLS, PRICING_STAGES};
use crate::base::budget::{Budget, Stopped};
use crate::instance::features::{BLOCKS, CUTS, ROTATION, STOCK_FLAWS};
use crate::instance::{Cost, Layout, Parts, Placed, Plan, Region, Saw};
use crate::rules::{Rule, Rules};
use catalogue::{Catalogue, Levels, Pattern};
use rounds::Rounds;
use std::sync::Arc;
use table::{CellGrid, MOST_LEVELS, Table};

/// Bounds the value of a sheet by building its layouts from the bottom up. Each file gives the reason for
/// its own pruning. It must be off without the rule on cuts, since a free layout need not be a build.
pub(super) const BOTTOM_UP: Rule =
    Rule::new("parts-bottom-up", &[ROTATION, BLOCKS, CUTS, STOCK_FLAWS]);

/// The most kinds, since every two are joined in each pass.
const MAX_KINDS: usize = 2_000;

/// Why a step was not taken. The search stays as it was.
enum Unfinished {
    Stopped,
    OutOfMemory,
}

impl From<Stopped> for Unfinished {
    fn from(_: Stopped) -> Self {
        Self::Stopped
    }
}

/// A sheet, and for each kind a value and how many copies may be used.
#[derive(Clone, Copy)]
pub(super) struct Goods<'a> {
    pub parts: &'a Parts,
    pub sheet: usize,
    pub values: &'a [Cost],
    pub counts: &'a [usize],
}

impl Goods<'_> {
    fn catalogue(self) -> Option<Catalogue> {
        let (size, kinds) = (self.parts.stock[self.sheet].size, self.parts.kinds.iter());
        let kinds = kinds.zip(self.counts).zip(self.values);
        Catalogue::new(
            [size.w.max(0), size.h.max(0)],
            kinds.map(|((kind, &count), &value)| (kind.item, count, value)),
        )
    }

    /// A layout from the table alone for each first cut, in few stages unless it `is_deep`. It is the best
    /// of those unless parts had to be taken out. Without a saw it serves as a free layout.
    pub fn by_table(self, is_deep: bool, budget: &mut Budget) -> Result<Vec<Layout>, Stopped> {
        let Some(catalogue) = self.catalogue() else { return Ok(Vec::new()) };
        let saw =
            self.parts.instance.saw.unwrap_or(Saw { stages: None, first: None, is_exact: false });
        let stages = if is_deep { MOST_LEVELS } else { PRICING_STAGES };
        let stages = saw.stages.map_or((!is_deep).then_some(stages), |own| Some(own.min(stages)));
        let is_exact = saw.is_exact && saw.stages == stages;
        let grid = CellGrid::new(catalogue.sheet, PRICING_CELLS).rounding_up();
        let gains = grid.gains(&catalogue, catalogue.wares.iter().map(|ware| ware.points));
        let mut layouts = Vec::new();
        for levels in levels(Saw { stages, is_exact, ..saw }) {
            let table = Table::new(&catalogue, &gains, (levels, grid), false, budget);
            let mut pattern = match table.and_then(|table| table.best(budget)) {
                Ok((_, pattern)) => pattern,
                Err(Unfinished::OutOfMemory) => continue,
                Err(Unfinished::Stopped) => return Err(Stopped),
            };
            catalogue.repair(&mut pattern);
            layouts.push(layout(self.parts, self.sheet, &catalogue, pattern, budget)?);
        }
        Ok(layouts)
    }
}

/// One for each first cut that makes a difference.
fn levels(saw: Saw) -> impl Iterator<Item = Levels> {
    let Saw { stages: count, is_exact, .. } = saw;
    let all = saw.firsts().map(move |it| Levels { count, outer_axis: it.axis(), is_exact });
    all.take(if count.is_some() { 2 } else { 1 })
}

/// The parts of a pattern that are clear of the sheet's flaws.
fn layout(
    parts: &Parts,
    sheet: usize,
    catalogue: &Catalogue,
    pattern: Pattern,
    budget: &mut Budget,
) -> Result<Layout, Stopped> {
    let mut clear = Vec::new();
    for part @ Placed { kind, spot } in catalogue.placed(pattern) {
        budget.charge(30 + 2 * parts.blocks(sheet).len() as u64)?;
        let own = Region::new([spot.x, spot.y], parts.kinds[kind].item.placed_size(spot.turned));
        let is_hit = |block| Region::of_block(block).overlap(&own) > 0;
        clear.extend((!parts.blocks(sheet).iter().any(is_hit)).then_some(part));
    }
    Ok(Layout::once(sheet, clear))
}

pub(super) struct BottomUp {
    sheet: usize,
    catalogue: Arc<Catalogue>,
    /// One for each first cut.
    searches: Vec<Rounds>,
    /// Only a pattern that is worth more is of use.
    reached: i64,
    is_out_of_memory: bool,
}

impl BottomUp {
    /// `None` where it does not apply.
    pub fn new(goods: Goods, rules: &Rules) -> Option<Self> {
        let saw = goods.parts.instance.saw.filter(|_| rules.on(BOTTOM_UP))?;
        let catalogue =
            Arc::new(Some(goods).filter(|it| it.values.len() <= MAX_KINDS)?.catalogue()?);
        let searches = levels(saw).map(|levels| Rounds::new(catalogue.clone(), levels)).collect();
        Some(Self { sheet: goods.sheet, catalogue, searches, reached: 0, is_out_of_memory: false })
    }

    /// No layout is worth more.
    pub fn bound(&self) -> Cost {
        self.searches.iter().map(|search| search.bound).fold(0, Ord::max).into()
    }

    /// Lowers the bound by a fine table at once, which pays where the counts are large.
    pub fn bound_by_table(&mut self, budget: &mut Budget) -> Result<(), Stopped> {
        match self.searches.iter_mut().try_for_each(|search| search.bound_by_table(budget)) {
            Err(Unfinished::Stopped) => Err(Stopped),
            Ok(()) | Err(Unfinished::OutOfMemory) => Ok(()),
        }
    }

    /// Whether it can tell no more. On a sheet with flaws, the bound may then still be out of reach.
    pub fn is_done(&self) -> bool {
        self.is_out_of_memory || self.bound() <= self.reached.into()
    }

    /// Takes one step in the search for a layout that is worth more than `least`, which never falls.
    /// On a sheet with flaws, what it returns may be worth less.
    pub fn step(
        &mut self,
        parts: &Parts,
        least: Cost,
        budget: &mut Budget,
    ) -> Result<Option<Layout>, Stopped> {
        self.reached = least.clamp(self.reached.into(), (i64::MAX / 2).into()) as i64;
        let open = self.searches.iter_mut().filter(|search| search.bound > self.reached);
        let Some(search) = open.min_by_key(|search| search.spent) else { return Ok(None) };
        match search.step(self.reached, budget) {
            Ok(Some(mut pattern)) => {
                self.reached = self.reached.max(self.catalogue.repair(&mut pattern));
                // A stop must not lose it, since the search has moved past it.
                let budget = &mut Budget::with_grace(budget.limits(), u64::MAX);
                layout(parts, self.sheet, &self.catalogue, pattern, budget).map(Some)
            }
            Ok(None) => Ok(None),
            Err(Unfinished::Stopped) => Err(Stopped),
            Err(Unfinished::OutOfMemory) => {
                self.is_out_of_memory = true;
                Ok(None)
            }
        }
    }

    /// Takes one turn at the question of a subset.
    pub fn run(&mut self, parts: &Parts, known: &mut Known, budget: &mut Budget) {
        while !self.is_done()
            && let Ok(found) = self.step(parts, -known.limit(parts) - 1, budget)
        {
            found.into_iter().for_each(|it| known.offer(Plan::new(parts, vec![it.into()]).into()));
            known.bound = known.bound.max(-self.bound());
            if !budget.spend(0) {
                break;
            }
        }
    }
}
