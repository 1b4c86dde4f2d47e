//! Plans for parts that may lie anywhere: a greedy first one, and then ruin and recreate.

mod consolidation;
mod greedy;
mod nest;
mod selection;

pub(super) use consolidation::Consolidation;
pub(crate) use selection::Selection;

use super::holes::{Hole, Holes};
use crate::base::budget::{Budget, Stopped};
use crate::heuristic::tuning::SHEET_REACH;
use crate::instance::{Instance, Item, Parts, Plan, Size};
use crate::presolve::settle_fully;
use std::sync::Arc;

/// A search takes a step in time that grows with the square of the pieces on a sheet. With more than
/// these, the first plan is dense and is left as it is.
pub(super) const MAX_PIECES: usize = 1_500;

/// The parts, and the sheets before anything is placed on them.
pub(crate) struct Sheets {
    pub parts: Arc<Parts>,
    /// The blocks from the bottom up, and what they leave of the outline of all sheets.
    blocks: Vec<Hole>,
    unblocked: Holes,
    /// No part is placed narrower or lower.
    thinnest: Size,
}

impl Sheets {
    pub fn new(parts: Arc<Parts>, budget: &mut Budget) -> Result<Self, Stopped> {
        let least =
            parts.kinds.iter().map(|kind| Size::new(kind.item.widths()[0], kind.item.heights()[0]));
        let thinnest = least.fold(parts.outline(), Size::meet).join(Size::new(1, 1));
        let mut unblocked = Holes::default();
        unblocked.reset(parts.outline(), thinnest, SHEET_REACH);
        let blocks = parts.instance.blocks.iter().filter(|_| parts.instance.has_free_items());
        let mut blocks: Vec<_> = blocks.map(Hole::of_block).collect();
        blocks.sort_unstable_by_key(|block| (block.bottom, block.left));
        for block in &blocks {
            let mut ticks = 0;
            unblocked.take((block.left, block.bottom), block.size(), 0, &mut ticks);
            budget.charge(ticks)?;
        }
        Ok(Self { parts, blocks, unblocked, thinnest })
    }

    /// The holes of an empty sheet.
    fn holes(&self, sheet: usize) -> impl Iterator<Item = Hole> {
        let size = self.parts.stock[sheet].size;
        let clip = move |hole: &Hole| Hole {
            right: hole.right.min(size.w),
            top: hole.top.min(size.h),
            ..*hole
        };
        self.unblocked.all.iter().map(clip).filter(|hole| self.thinnest.fits_in(hole.size()))
    }

    /// Pushes the pieces left and down, which gathers the offcut, as far as they are free and there
    /// is time.
    pub fn settle(&self, mut plan: Plan, budget: &mut Budget) -> Plan {
        let Parts { instance, kinds, .. } = &*self.parts;
        let layouts = plan.layouts.iter_mut().rev().filter(|it| it.placed.len() <= MAX_PIECES);
        for layout in layouts.filter(|_| self.parts.instance.has_free_items()) {
            if budget.charge(1_000).is_err() {
                break;
            }
            let pieces = &mut Arc::make_mut(layout).placed;
            let (items, spots) = pieces.iter().map(|it| (kinds[it.kind].item, it.spot)).unzip();
            let own =
                Instance::plain(items).with_jobs(Vec::new(), Vec::new(), instance.blocks.clone());
            let settled = settle_fully(&own, spots, |ticks| budget.charge(ticks).is_ok());
            pieces.iter_mut().zip(settled.spots).for_each(|(piece, spot)| piece.spot = spot);
        }
        plan
    }

    /// Whether it is known that `item` alone has room on a sheet.
    pub fn holds(&self, sheet: usize, item: &Item) -> bool {
        self.holes(sheet).any(|hole| item.fits_in(hole.size()))
    }
}
