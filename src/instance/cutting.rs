//! Adds the cuts and the offcuts to a solution, on its way to the caller.

use super::blocked::block_in_units;
use super::cut_tree::{CutTree, Line};
use super::holes::Holes;
use super::{Grid, Halt, Layout, Parts, Placed, Region, Saw, Scaled, Size, Spot};
use crate::base::budget::Budget;
use crate::model::{Cut, Direction, Error, ErrorKind, Number, Offcut, Problem, Solution};
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// While the offcuts of a free layout are looked for, so many of its largest holes are always kept.
const MOST_HOLES: usize = 500;

/// The offcuts of a free layout: its largest hole that holds `least`, then the largest in what is left,
/// and so on.
fn free_offcuts(
    sheet: Size,
    mut taken: Vec<Region>,
    least: Size,
    budget: &mut Budget,
) -> Result<Vec<Region>, Halt> {
    let (mut holes, mut offcuts) = (Holes::default(), Vec::new());
    holes.reset(sheet, least, Holes::ALL);
    holes.all.retain(|hole| least.fits_in(hole.size()));
    // From the bottom up, few holes are open at a time.
    taken.sort_unstable_by_key(|region| Reverse(region.bottom));
    loop {
        let Some(region) = taken.pop().or_else(|| {
            let hole = holes.all.iter().max_by_key(|hole| (hole.size().area(), hole.size()))?;
            offcuts.push(Region::new([hole.left, hole.bottom], hole.size()));
            offcuts.last().copied()
        }) else {
            return Ok(offcuts);
        };
        let mut ticks = 0;
        holes.take(region.low().into(), region.size(), 0, &mut ticks);
        if holes.all.len() > 2 * MOST_HOLES {
            holes.all.select_nth_unstable_by_key(MOST_HOLES, |hole| Reverse(hole.size().area()));
            holes.all.truncate(MOST_HOLES);
        }
        budget.charge(ticks)?;
    }
}

/// The tree of the better start: the one with the larger offcut, or else with fewer stages and then fewer
/// cuts. With it go the offcuts, which are the pieces of waste that hold `least` and have no flaw.
fn best_tree(
    saw: Saw,
    whole: Region,
    parts: &[Region],
    least: Option<Size>,
    flaws: &[Region],
    budget: &mut Budget,
) -> Result<(CutTree, Vec<Region>), Halt> {
    let mut trees = Vec::new();
    for first in saw.firsts() {
        let goes_on = &mut |ticks| budget.charge(ticks).is_ok();
        let Some(tree) = CutTree::new(saw, first, whole, parts, goes_on) else {
            // A stop is not the fault of the layout.
            budget.charge(0)?;
            continue;
        };
        let mut offcuts = Vec::new();
        for waste in tree.waste().filter(|it| least.is_some_and(|least| least.fits_in(it.size()))) {
            let flaw = flaws.iter().position(|flaw| flaw.overlaps(&waste));
            budget.charge(flaw.unwrap_or(flaws.len()) as u64)?;
            offcuts.extend(flaw.is_none().then_some(waste));
        }
        trees.push((tree, offcuts));
    }
    let best = trees.into_iter().min_by_key(|(tree, offcuts)| {
        let effort = tree.lines().fold((0, 0), |(_, count), line| (line.stage, count + 1));
        (Reverse(offcuts.iter().map(|offcut| offcut.size().area()).max()), effort)
    });
    budget.charge(20 * parts.len() as u64)?;
    let message = "a search made a layout that the saw cannot cut";
    Ok(best.ok_or_else(|| Error::new(ErrorKind::Internal, message))?)
}

/// The blade runs on the low side of a line, where everything has grown by the gap.
fn cut(sheet: usize, Line { stage, direction, region }: Line, gap: Size, trim: i64) -> Cut {
    let ([x, y], Size { w, h }) = (region.low().map(|at| at + trim), region.size());
    let (x, y, length) = match direction {
        Direction::Horizontal => (x, y - gap.h, w - gap.w),
        Direction::Vertical => (x - gap.w, y, h - gap.h),
    };
    Cut { sheet, stage, direction, x, y, length }
}

impl Parts {
    /// The parts of `layout`, pushed left and down along any cuts unless its sheet has blocks.
    pub(super) fn settled(
        &self,
        layout: &Layout,
        budget: &mut Budget,
    ) -> Result<Vec<Placed>, Halt> {
        let mut placed = layout.placed.clone();
        if let Some(saw) = self.instance.saw.filter(|_| self.blocks(layout.sheet).is_empty()) {
            let region = |it: &Placed| {
                Region::of_part((it.spot, self.kinds[it.kind].item.placed_size(it.spot.turned)))
            };
            let (whole, parts) = (
                Region::new([0, 0], self.stock[layout.sheet].size),
                Vec::from_iter(placed.iter().map(region)),
            );
            let (tree, _) = best_tree(saw, whole, &parts, self.min_offcut, &[], budget)?;
            tree.settle(|part, [x, y]| placed[part].spot = Spot { x, y, ..placed[part].spot });
        }
        Ok(placed)
    }
}

impl Grid {
    /// The least size of an offcut in units, rounded up and grown by the gap.
    pub(super) fn min_offcut(&self, problem: &Problem) -> Option<Size> {
        let [w, h] = problem.min_offcut()?.map(|side| {
            let units = self.unit.floor(side);
            (units + i64::from(Number::ratio(units.into(), self.unit.0.into()) < side)).max(1)
        });
        Some(Size::new(w.saturating_add(self.gap.w), h.saturating_add(self.gap.h)))
    }
}

impl Scaled {
    /// `solution` with the cuts and the offcuts that the problem asks for.
    ///
    /// They are worked out in its own units, since the edges of a sheet need not lie on the grid. As on
    /// the grid, the origin lies inside the trim, and everything is grown by the gap.
    pub(super) fn with_cuts(
        &self,
        solution: Solution,
        budget: &mut Budget,
    ) -> Result<Solution, Halt> {
        let (problem, Grid { unit, gap, trim, .. }) = (&self.problem, self.grid);
        let saw = Saw::of(problem).map(|saw| Saw { first: problem.first_cut(), ..saw });
        let least = self.grid.min_offcut(problem);
        if saw.is_none() && least.is_none() {
            return Ok(solution);
        }
        let mut flaws = BTreeMap::<_, Vec<Region>>::new();
        for block in problem.blocks().iter().filter(|_| least.is_some()) {
            let [x, y, w, h] = block_in_units(block, unit, gap, trim);
            let flaw = (w > 0 && h > 0).then(|| Region::new([x, y], Size::new(w, h)));
            flaws.entry(block.stock_row()).or_default().extend(flaw);
        }
        // Only a box that is stretched for its aspect ratio has a finer unit.
        let refine = solution.denominator() / unit.0;
        let (gap, trim) = (Size::new(gap.w * refine, gap.h * refine), trim * refine);
        let grown = |x: i64, y: i64, w: i64, h: i64| {
            Region::new(
                [x - trim, y - trim],
                Size::new(w.saturating_add(gap.w), h.saturating_add(gap.h)),
            )
        };
        let (mut cuts, mut offcuts) = (Vec::new(), Vec::new());
        for (sheet, (size, placed)) in solution.panels().into_iter().enumerate() {
            let whole = grown(trim, trim, size.width - 2 * trim, size.height - 2 * trim);
            let placed = placed.iter().map(|&index| solution.placements()[index]);
            let parts = Vec::from_iter(
                placed.map(|at| grown(at.x, at.y.unwrap_or(0), at.width, at.height)),
            );
            let rows = [None, solution.stock_of(sheet)];
            let own =
                Vec::from_iter(rows.iter().filter_map(|row| flaws.get(row)).flatten().copied());
            budget.charge(2 * own.len() as u64)?;
            let mut kept = match (saw, least) {
                (Some(saw), _) => {
                    let (tree, kept) = best_tree(saw, whole, &parts, least, &own, budget)?;
                    cuts.extend(tree.lines().map(|line| cut(sheet, line, gap, trim)));
                    kept
                }
                (None, Some(least)) => {
                    free_offcuts(whole.size(), [parts, own].concat(), least, budget)?
                }
                (None, None) => Vec::new(),
            };
            kept.sort_by_key(|offcut| Reverse(offcut.size().area()));
            offcuts.extend(kept.into_iter().map(|region| {
                let ([x, y], Size { w, h }) = (region.low().map(|at| at + trim), region.size());
                Offcut { sheet, x, y, width: w - gap.w, height: h - gap.h }
            }));
        }
        Ok(solution.with_cuts(cuts)?.with_offcuts(offcuts)?)
    }
}
