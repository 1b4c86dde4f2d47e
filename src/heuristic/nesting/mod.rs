//! Plans for parts that lie freely or as a saw can cut them: a greedy first one, and then ruin and recreate.

mod consolidation;
mod greedy;
mod nest;
mod offcut;
mod restocking;
mod rounded;
mod selection;
mod slicing;
mod squeeze;
mod strips;
mod supply;
mod thawing;
mod trials;

pub(super) use consolidation::Consolidation;
pub(super) use offcut::OffcutSearch;
pub(super) use restocking::Restocking;
pub(super) use rounded::RoundedPlans;
pub(crate) use selection::Selection;
pub(super) use squeeze::Squeeze;

use super::holes::Holes;
use crate::base::budget::{Budget, Stopped};
use crate::heuristic::tuning::SHEET_REACH;
use crate::instance::{Block, Instance, Layout, Parts, Placed, Plan, Region, Saw, Size};
use crate::presolve::settle_fully;
use rounded::RoundedSheets;
use std::sync::Arc;

/// A search takes a step in time that grows with the square of the pieces on a sheet. With more than
/// these, the first plan is dense and is left as it is.
pub(super) const MAX_PIECES: usize = 1_500;

pub(super) fn is_crowded(layout: &Layout) -> bool {
    layout.placed.len() > MAX_PIECES
}

/// A sheet to be filled: its row of the stock, the part of it that may be used, and how it may be cut.
#[derive(Clone, Copy, Default)]
pub(super) struct Blank {
    pub sheet: usize,
    pub size: Size,
    pub saw: Option<Saw>,
}

/// The blocks of a sheet from the bottom up, and what they leave of the outline of all sheets.
struct Flaws {
    blocks: Vec<Region>,
    unblocked: Holes,
}

impl Flaws {
    fn new(
        blocks: &[Block],
        outline: Size,
        thinnest: Size,
        budget: &mut Budget,
    ) -> Result<Self, Stopped> {
        let mut unblocked = Holes::default();
        unblocked.reset(outline, thinnest, SHEET_REACH);
        let mut blocks: Vec<_> = blocks.iter().map(Region::of_block).collect();
        blocks.sort_unstable_by_key(|block| (block.bottom, block.left));
        for block in &blocks {
            let mut ticks = 0;
            unblocked.take((block.left, block.bottom), block.size(), 0, &mut ticks);
            budget.charge(ticks)?;
        }
        Ok(Self { blocks, unblocked })
    }
}

/// The parts, and the sheets before anything is placed on them.
pub(crate) struct Sheets {
    pub parts: Arc<Parts>,
    /// One for each row of the stock.
    flaws: Vec<Arc<Flaws>>,
    /// No part is placed narrower or lower.
    thinnest: Size,
    /// For aligned parts, on whose behalf all layouts are made there.
    pub(super) rounded: Option<Arc<RoundedSheets>>,
}

impl Sheets {
    pub fn new(parts: Arc<Parts>, budget: &mut Budget) -> Result<Self, Stopped> {
        let (instance, outline) = (&parts.instance, parts.outline());
        let least =
            parts.kinds.iter().map(|kind| Size::new(kind.item.widths()[0], kind.item.heights()[0]));
        let thinnest = least.fold(outline, Size::meet).join(Size::new(1, 1));
        let shared = if instance.has_plain_parts() { &instance.blocks[..] } else { &[] };
        let shared = Arc::new(Flaws::new(shared, outline, thinnest, budget)?);
        let flaws = (0..parts.stock.len()).map(|sheet| match parts.blocks(sheet) {
            own if std::ptr::eq(own, &instance.blocks[..]) => Ok(shared.clone()),
            own => Flaws::new(own, outline, thinnest, budget).map(Arc::new),
        });
        let flaws = flaws.collect::<Result<_, _>>()?;
        let is_rounded = instance.has_aligned_parts() && !parts.kinds.is_empty();
        let rounded =
            is_rounded.then(|| RoundedSheets::new(&parts, budget)).transpose()?.map(Arc::new);
        Ok(Self { flaws, parts, thinnest, rounded })
    }

    /// A whole sheet of this row of the stock.
    pub(super) fn blank(&self, sheet: usize) -> Blank {
        Blank { sheet, size: self.parts.stock[sheet].size, saw: self.parts.instance.saw }
    }

    fn blocks(&self, sheet: usize) -> &[Region] {
        &self.flaws[sheet].blocks
    }

    fn covered(&self, &Placed { kind, spot }: &Placed) -> Region {
        Region::new([spot.x, spot.y], self.parts.kinds[kind].item.placed_size(spot.turned))
    }

    /// The holes of an empty sheet.
    fn holes(&self, Blank { sheet, size, .. }: Blank) -> impl Iterator<Item = Region> {
        let clip = move |hole: &Region| Region {
            right: hole.right.min(size.w),
            top: hole.top.min(size.h),
            ..*hole
        };
        let holes = self.flaws[sheet].unblocked.all.iter().map(clip);
        holes.filter(|hole| self.thinnest.fits_in(hole.size()))
    }

    /// Pushes the pieces left and down, which gathers the offcut, as far as they are free and there
    /// is time.
    pub fn settle(&self, mut plan: Plan, budget: &mut Budget) -> Plan {
        let Parts { instance, kinds, .. } = &*self.parts;
        let layouts = plan.layouts.iter_mut().rev().filter(|it| !is_crowded(it));
        for layout in layouts.filter(|_| instance.has_plain_parts() && instance.saw.is_none()) {
            if budget.charge(1_000).is_err() {
                break;
            }
            let blocks = self.parts.blocks(layout.sheet).to_vec();
            let pieces = &mut Arc::make_mut(layout).placed;
            let (items, spots) = pieces.iter().map(|it| (kinds[it.kind].item, it.spot)).unzip();
            let own = Instance::plain(items).with_jobs(Vec::new(), Vec::new(), blocks);
            let settled = settle_fully(&own, spots, |ticks| budget.charge(ticks).is_ok());
            pieces.iter_mut().zip(settled.spots).for_each(|(piece, spot)| piece.spot = spot);
        }
        plan
    }

    /// Whether it makes layouts of aligned parts.
    pub fn is_rounded(&self) -> bool {
        self.rounded.is_some()
    }

    /// Whether it is known that one part of this kind has room on a sheet.
    pub fn holds(&self, sheet: usize, kind: usize) -> bool {
        if let Some(rounded) = &self.rounded {
            return rounded.cells.holds(sheet, kind);
        }
        let item = &self.parts.kinds[kind].item;
        self.holes(self.blank(sheet)).any(|hole| item.fits_in(hole.size()))
    }
}
