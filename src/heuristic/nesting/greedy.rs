//! First layouts and plans, in one pass.

use super::nest::{Choice, Nest, Offer, float};
use super::slicing::view;
use super::strips::fill_strips;
use super::supply::Supply;
use super::trials::Trials;
use super::{Blank, Sheets};
use crate::base::budget::{Budget, Stopped};
use crate::base::sort::{sort, sort_key};
use crate::instance::{Layout, Plan, Region};
use crate::model::Direction::Vertical;
use fastrand::Rng;
use std::sync::Arc;

/// Some kinds, each with a count.
pub(super) type Counts = Vec<(usize, usize)>;

impl Sheets {
    /// Fills a [bare](Nest::bare) nest that has at most one piece. A supply is asked only where those
    /// before it have no part that fits.
    fn fill(
        &self,
        nest: &mut Nest,
        supplies: &mut [Supply],
        budget: &mut Budget,
    ) -> Result<(), Stopped> {
        let Some(saw) = nest.blank.saw else { return self.fill_holes(nest, supplies, budget) };
        // The first strip is the one that its piece fills best, or else the shorter.
        let span = |&cut: &_| {
            let piece = nest.pieces.first().map_or(1, |piece| view(piece.1.size(), cut).h);
            sort_key(piece as f64 / view(nest.blank.size, cut).h as f64)
        };
        let cut = saw.firsts().max_by_key(span).unwrap_or(Vertical);
        fill_strips(self, nest, (saw, cut), supplies, budget)
    }

    /// Gives the lowest hole the widest part that fits, until none does.
    ///
    /// The holes learn of a block once a part would lie on it, so they stay few.
    fn fill_holes(
        &self,
        nest: &mut Nest,
        supplies: &mut [Supply],
        budget: &mut Budget,
    ) -> Result<(), Stopped> {
        for (_, at) in &nest.pieces {
            nest.holes.take((at.left, at.bottom), at.size(), 0, &mut 0);
        }
        let rank = |entry: &(usize, &Region)| (entry.1.bottom, entry.1.left);
        // The unknown blocks: those that no part has been as high as, and the others.
        let mut above = self.blocks(nest.blank.sheet).iter().peekable();
        let mut near = Vec::<&Region>::new();
        while let Some((index, &hole)) = nest.holes.all.iter().enumerate().min_by_key(rank) {
            let mut ticks = 150 + 2 * nest.holes.all.len() as u64;
            let offer =
                supplies.iter_mut().find_map(|it| Some((it.widest(hole.size(), Vertical)?, it)));
            if let Some(((kind, size), supply)) = offer {
                let at = Region::new([hole.left, hole.bottom], size);
                near.extend(std::iter::from_fn(|| above.next_if(|block| block.bottom < at.top)));
                near.retain(|block| block.top > at.bottom);
                ticks += 3 * near.len() as u64;
                let unknown = near.len();
                for block in near.extract_if(.., |block| block.overlap(&at) > 0) {
                    nest.holes.take((block.left, block.bottom), block.size(), 0, &mut ticks);
                    budget.charge(std::mem::take(&mut ticks))?;
                }
                if near.len() == unknown {
                    nest.add(kind, at);
                    nest.holes.take((at.left, at.bottom), size, 0, &mut ticks);
                    supply.take(kind, 1);
                }
            } else {
                nest.holes.all.swap_remove(index);
            }
            budget.charge(ticks)?;
        }
        Ok(())
    }

    /// A plan in near-linear time, unless the stock runs out. A subset of parts that are not free is empty.
    pub fn first_plan(&self, budget: &mut Budget) -> Result<Option<Plan>, Stopped> {
        if let Some(rounded) = &self.rounded {
            return Ok(rounded.cells.first_plan(budget)?.map(|cells| rounded.plan(&cells)));
        }
        if !self.parts.is_subset {
            return self.complete(Vec::new(), budget);
        }
        let layout =
            self.parts.instance.has_plain_parts().then(|| self.first_subset(budget)).transpose()?;
        Ok(Some(Plan::new(&self.parts, Vec::from_iter(layout))))
    }

    /// A plan that begins with these layouts, as far as there are parts and sheets for them.
    pub fn complete(
        &self,
        start: Vec<Layout>,
        budget: &mut Budget,
    ) -> Result<Option<Plan>, Stopped> {
        let (layouts, unplaced) = self.fill_sheets(start, self.parts.stock_counts(), budget)?;
        Ok(unplaced.is_empty().then(|| Plan::new(&self.parts, layouts)))
    }

    /// Each new sheet of this `stock` begins with the largest part that is left. It returns the kinds of the parts
    /// that found no sheet too, each with a count.
    pub(super) fn fill_sheets(
        &self,
        start: Vec<Layout>,
        mut stock: Vec<usize>,
        budget: &mut Budget,
    ) -> Result<(Vec<Arc<Layout>>, Counts), Stopped> {
        let (parts, mut trials) = (&self.parts, Trials::new(self));
        let mut supply = Supply::new(self, parts.counts(), budget)?;
        let (mut layouts, mut unplaced, outline) = (Vec::new(), Vec::new(), parts.outline().area());
        for mut wanted in start {
            while wanted.repeat.min(stock[wanted.sheet]) > 0 && !wanted.placed.is_empty() {
                budget.charge(100 + 20 * wanted.placed.len() as u64)?;
                wanted.placed.retain(|part| {
                    let is_left = supply.left[part.kind] > 0;
                    supply.take(part.kind, is_left.into());
                    is_left
                });
                let layout = supply.repeat(wanted.clone(), wanted.repeat.min(stock[wanted.sheet]));
                stock[wanted.sheet] -= if layout.placed.is_empty() { 0 } else { layout.repeat };
                wanted.repeat -= layout.repeat;
                layouts.push(layout);
            }
        }
        let holes: usize = self.flaws.iter().map(|flaws| flaws.unblocked.all.len()).sum();
        for kind in 0..parts.kinds.len() {
            while supply.left[kind] > 0 {
                budget.charge(10 * holes as u64)?;
                let Some(nest) = trials.next_sheet(kind, &stock, &mut supply, budget)? else {
                    unplaced.push((kind, supply.left[kind]));
                    supply.take(kind, supply.left[kind]);
                    break;
                };
                let sheet = nest.blank.sheet;
                // Near the end another size of sheet may be cheaper, so there it is chosen anew.
                let spare = (supply.area - outline).max(supply.area / 2) / nest.area();
                let most = (stock[sheet] as i128).min(1 + spare) as usize;
                let layout = supply.repeat(nest.layout(self), most);
                stock[sheet] -= layout.repeat;
                layouts.push(layout);
            }
        }
        Ok((layouts, unplaced))
    }

    /// Fills a sheet of this row from the supply, unless a first part of this kind finds no place there.
    pub(super) fn fill_from(
        &self,
        kind: usize,
        sheet: usize,
        supply: &mut Supply,
        budget: &mut Budget,
    ) -> Result<Option<Nest>, Stopped> {
        let (empty, mut ticks) = (Nest::new(self, self.blank(sheet)), 300);
        let (item, rng) = (&self.parts.kinds[kind].item, &mut Rng::with_seed(supply.area as u64));
        let offer = empty.offer(item, Choice::Snug, rng, &mut ticks);
        budget.charge(ticks)?;
        let Some(Offer { at, .. }) = offer else { return Ok(None) };
        let corner = Region::new([0, 0], at.size());
        let is_free = empty.holes.all.iter().any(|hole| hole.contains(&corner));
        let mut nest = Nest::bare(self, empty.blank);
        nest.add(kind, if is_free { corner } else { at });
        supply.take(kind, 1);
        self.fill(&mut nest, std::slice::from_mut(supply), budget)?;
        Ok(Some(nest))
    }

    /// Takes the parts of the most value for their area, as many as could fill the box. The rest get
    /// the holes that those leave.
    fn first_subset(&self, budget: &mut Budget) -> Result<Arc<Layout>, Stopped> {
        let kinds = &self.parts.kinds;
        let density = |kind: usize| float(kinds[kind].value) / float(kinds[kind].item.size.area());
        let mut order: Vec<_> =
            (0..kinds.len()).map(|kind| (sort_key(-density(kind)), kind)).collect();
        sort(&mut order, budget)?;
        let (mut nest, mut densest) = (Nest::bare(self, self.blank(0)), vec![0; kinds.len()]);
        let (mut room, mut rest) = (nest.free, self.parts.counts());
        for (_, kind) in order {
            if room > 0 {
                densest[kind] = std::mem::take(&mut rest[kind]);
                room -= kinds[kind].item.size.area() * densest[kind] as i128;
            }
        }
        let supplies = &mut [Supply::new(self, densest, budget)?, Supply::new(self, rest, budget)?];
        self.fill(&mut nest, supplies, budget)?;
        Ok(nest.layout(self).into())
    }

    /// As many of these parts as one pass gets on a blank.
    pub(in crate::heuristic) fn fill_blank(
        &self,
        blank: Blank,
        counts: Vec<usize>,
        budget: &mut Budget,
    ) -> Result<Layout, Stopped> {
        let mut nest = Nest::bare(self, blank);
        self.fill(&mut nest, &mut [Supply::new(self, counts, budget)?], budget)?;
        Ok(nest.layout(self))
    }

    /// Puts parts of these kinds on one sheet in turn, unless one finds no place.
    pub fn lay_out(
        &self,
        sheet: usize,
        kinds: impl Iterator<Item = usize>,
        rng: &mut Rng,
        ticks: &mut u64,
    ) -> Option<Layout> {
        if let Some(rounded) = &self.rounded {
            return Some(rounded.layout(&rounded.cells.lay_out(sheet, kinds, rng, ticks)?));
        }
        let mut nest = Nest::new(self, self.blank(sheet));
        *ticks += 200;
        for kind in kinds {
            let offer = nest.offer(&self.parts.kinds[kind].item, Choice::Snug, rng, ticks)?;
            nest.put(self, kind, offer, ticks);
        }
        Some(nest.layout(self))
    }
}
