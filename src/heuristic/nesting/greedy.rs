//! First layouts and plans, in one pass.

use super::Sheets;
use super::nest::{Choice, Nest, float};
use crate::base::budget::{Budget, Stopped};
use crate::base::sort::{sort, sort_key};
use crate::heuristic::holes::Hole;
use crate::heuristic::shape_index::ShapeIndex;
use crate::instance::{Layout, Plan};
use fastrand::Rng;
use std::sync::Arc;

/// The parts that wait for a place.
struct Supply<'a> {
    sheets: &'a Sheets,
    left: Vec<usize>,
    /// The area of those.
    area: i128,
    /// A shape's id is twice its kind, plus 1 if it is turned.
    shapes: ShapeIndex,
}

impl<'a> Supply<'a> {
    fn new(sheets: &'a Sheets, left: Vec<usize>, budget: &mut Budget) -> Result<Self, Stopped> {
        let kinds = sheets.parts.kinds.iter().zip(0..).filter(|entry| left[entry.1 as usize] > 0);
        let shapes = kinds.flat_map(|(kind, id)| {
            kind.item.orientations().map(move |way| (way.1, 2 * id + u32::from(way.0)))
        });
        let shapes = ShapeIndex::new(shapes.collect(), 2 * left.len(), budget)?;
        let areas = sheets.parts.kinds.iter().map(|kind| kind.item.size.area());
        let area = areas.zip(&left).map(|(area, &count)| area * count as i128).sum();
        Ok(Self { sheets, left, area, shapes })
    }

    /// Takes `count` copies out.
    fn take(&mut self, kind: usize, count: usize) {
        self.left[kind] -= count;
        self.area -= self.sheets.parts.kinds[kind].item.size.area() * count as i128;
        if self.left[kind] == 0 {
            (0..2).for_each(|turned| self.shapes.remove(2 * kind as u32 + turned));
        }
    }

    /// Repeats a layout whose parts have just been taken out, on up to `most` sheets in all.
    fn repeat(&mut self, layout: Layout, most: usize) -> Arc<Layout> {
        let has_more = layout.placed.iter().all(|part| self.left[part.kind] > 0);
        let counts = if has_more { layout.counts() } else { Vec::new() };
        let more = counts.iter().map(|&(kind, count)| self.left[kind] / count).min();
        let more = more.unwrap_or(0).min(most - 1);
        counts.into_iter().for_each(|(kind, count)| self.take(kind, more * count));
        Arc::new(Layout { repeat: 1 + more, ..layout })
    }

    /// The sheet in stock that holds a part of this kind, and on which those left would cost the least.
    fn cheapest(&self, kind: usize, stock: &[usize]) -> Option<usize> {
        let (parts, area) = (&self.sheets.parts, self.area);
        let rate = |&sheet: &usize| {
            let (cost, room) = (parts.stock[sheet].cost, parts.stock[sheet].size.area());
            (sort_key(float(cost) / float(room.min(area + area / 4))), -room)
        };
        let holds =
            |&sheet: &usize| stock[sheet] > 0 && self.sheets.holds(sheet, &parts.kinds[kind].item);
        (0..stock.len()).filter(holds).min_by_key(rate)
    }
}

impl Sheets {
    /// Gives the lowest hole of a [bare](Nest::bare) nest the widest part that fits, until none does.
    /// A supply is asked only where those before it have no such part.
    ///
    /// The holes learn of a block once a part would lie on it, so they stay few.
    fn fill(
        &self,
        nest: &mut Nest,
        supplies: &mut [&mut Supply],
        budget: &mut Budget,
    ) -> Result<(), Stopped> {
        let rank = |entry: &(usize, &Hole)| (entry.1.bottom, entry.1.left);
        // The unknown blocks: those that no part has been as high as, and the others.
        let (mut above, mut near) = (self.blocks.iter().peekable(), Vec::<&Hole>::new());
        while let Some((index, &hole)) = nest.holes.all.iter().enumerate().min_by_key(rank) {
            let mut ticks = 150 + 2 * nest.holes.all.len() as u64;
            let offer =
                supplies.iter_mut().find_map(|it| Some((it.shapes.widest(hole.size())?, it)));
            if let Some(((size, id), supply)) = offer {
                let at = Hole::new((hole.left, hole.bottom), size);
                near.extend(std::iter::from_fn(|| above.next_if(|block| block.bottom < at.top)));
                near.retain(|block| block.top > at.bottom);
                ticks += 3 * near.len() as u64;
                let unknown = near.len();
                for block in near.extract_if(.., |block| block.overlap(&at) > 0) {
                    nest.holes.take((block.left, block.bottom), block.size(), 0, &mut ticks);
                }
                if near.len() == unknown {
                    nest.put(id as usize / 2, at, &mut ticks);
                    supply.take(id as usize / 2, 1);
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
        if !self.parts.is_subset {
            return self.complete(Vec::new(), budget);
        }
        let layout =
            self.parts.instance.has_free_items().then(|| self.first_subset(budget)).transpose()?;
        Ok(Some(Plan::new(&self.parts, Vec::from_iter(layout))))
    }

    /// A plan that begins with these layouts, as far as there are parts and sheets for them.
    pub fn complete(
        &self,
        start: Vec<Layout>,
        budget: &mut Budget,
    ) -> Result<Option<Plan>, Stopped> {
        let (layouts, unplaced) = self.fill_sheets(start, budget)?;
        Ok(unplaced.is_empty().then(|| Plan::new(&self.parts, layouts)))
    }

    /// Each new sheet begins with the largest part that is left. It returns the kinds of the parts
    /// that found no sheet, too.
    pub(super) fn fill_sheets(
        &self,
        start: Vec<Layout>,
        budget: &mut Budget,
    ) -> Result<(Vec<Arc<Layout>>, Vec<usize>), Stopped> {
        let (parts, mut rng) = (&self.parts, Rng::with_seed(0));
        let mut supply = Supply::new(self, parts.counts(), budget)?;
        let mut stock = parts.stock_counts();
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
        for (kind, own) in parts.kinds.iter().enumerate() {
            while supply.left[kind] > 0 {
                let mut ticks = 300 + 10 * (stock.len() * self.unblocked.all.len()) as u64;
                let nest = supply.cheapest(kind, &stock).map(|sheet| Nest::new(self, sheet));
                let offer = nest
                    .as_ref()
                    .and_then(|nest| nest.offer(&own.item, Choice::Snug, &mut rng, &mut ticks));
                budget.charge(ticks)?;
                let Some((nest, (_, at))) = nest.zip(offer) else {
                    unplaced.resize(unplaced.len() + supply.left[kind], kind);
                    supply.take(kind, supply.left[kind]);
                    break;
                };
                let corner = Hole::new((0, 0), at.size());
                let is_free = nest.holes.all.iter().any(|hole| hole.contains(&corner));
                let mut nest = Nest::bare(self, nest.sheet);
                nest.put(kind, if is_free { corner } else { at }, &mut 0);
                supply.take(kind, 1);
                self.fill(&mut nest, &mut [&mut supply], budget)?;
                // Near the end another size of sheet may be cheaper, so there each is chosen anew.
                let spare = (supply.area - outline).max(0) / nest.area();
                let most = stock[nest.sheet].min(1 + spare as usize);
                let layout = supply.repeat(nest.layout(self), most);
                stock[nest.sheet] -= layout.repeat;
                layouts.push(layout);
            }
        }
        Ok((layouts, unplaced))
    }

    /// Takes the parts of the most value for their area, as many as could fill the box. The rest get
    /// the holes that those leave.
    fn first_subset(&self, budget: &mut Budget) -> Result<Arc<Layout>, Stopped> {
        let kinds = &self.parts.kinds;
        let density = |kind: usize| float(kinds[kind].value) / float(kinds[kind].item.size.area());
        let mut order: Vec<_> =
            (0..kinds.len()).map(|kind| (sort_key(-density(kind)), kind)).collect();
        sort(&mut order, budget)?;
        let (mut nest, mut densest) = (Nest::bare(self, 0), vec![0; kinds.len()]);
        let (mut room, mut rest) = (nest.free, self.parts.counts());
        for (_, kind) in order {
            if room > 0 {
                densest[kind] = std::mem::take(&mut rest[kind]);
                room -= kinds[kind].item.size.area() * densest[kind] as i128;
            }
        }
        let mut densest = Supply::new(self, densest, budget)?;
        self.fill(&mut nest, &mut [&mut densest, &mut Supply::new(self, rest, budget)?], budget)?;
        Ok(nest.layout(self).into())
    }

    /// Puts parts of these kinds on one sheet in turn, unless one finds no place.
    pub fn lay_out(
        &self,
        sheet: usize,
        kinds: impl Iterator<Item = usize>,
        rng: &mut Rng,
        ticks: &mut u64,
    ) -> Option<Layout> {
        let mut nest = Nest::new(self, sheet);
        *ticks += 200;
        for kind in kinds {
            let (_, at) = nest.offer(&self.parts.kinds[kind].item, Choice::Snug, rng, ticks)?;
            nest.put(kind, at, ticks);
        }
        Some(nest.layout(self))
    }
}
