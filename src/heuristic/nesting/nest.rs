//! One sheet in the making: its pieces, and the holes between them.

use super::Sheets;
use crate::heuristic::holes::{Hole, Holes};
use crate::heuristic::tuning::SHEET_REACH;
use crate::heuristic::uniform;
use crate::instance::{Item, Layout, Placed, Size, Spot};
use fastrand::Rng;

/// What makes a hole a good one for a part.
#[derive(Clone, Copy)]
pub(super) enum Choice {
    /// Little is left beside the part, on one axis.
    Snug,
    /// The hole is small.
    Small,
    /// As `Snug`, and the sheet is full.
    Full,
}

/// A score, of which lower is better, and what the part would cover.
pub(super) type Offer = (f64, Hole);

#[derive(Default)]
pub(super) struct Nest {
    pub sheet: usize,
    size: Size,
    /// Each piece's kind, and what it covers.
    pub pieces: Vec<(usize, Hole)>,
    pub holes: Holes,
    /// The sheet's area, less that of the pieces.
    pub free: i128,
}

impl Nest {
    pub fn new(sheets: &Sheets, sheet: usize) -> Self {
        let mut nest = Self::bare(sheets, sheet);
        nest.find_holes(sheets, &mut 0);
        nest
    }

    /// A sheet whose holes do not know of the blocks yet.
    pub fn bare(sheets: &Sheets, sheet: usize) -> Self {
        let size = sheets.parts.stock[sheet].size;
        let mut nest = Self { sheet, size, free: size.area(), ..Self::default() };
        nest.holes.reset(size, sheets.thinnest, SHEET_REACH);
        nest
    }

    pub fn of(sheets: &Sheets, layout: &Layout, ticks: &mut u64) -> Self {
        let mut nest = Self::new(sheets, layout.sheet);
        for &Placed { kind, spot } in &layout.placed {
            let size = sheets.parts.kinds[kind].item.placed_size(spot.turned);
            nest.put(kind, Hole::new((spot.x, spot.y), size), ticks);
        }
        nest
    }

    pub fn layout(&self, sheets: &Sheets) -> Layout {
        let piece = |&(kind, at): &(usize, Hole)| {
            let turned = at.size() != sheets.parts.kinds[kind].item.size;
            Placed { kind, spot: Spot { x: at.left, y: at.bottom, turned } }
        };
        Layout::once(self.sheet, self.pieces.iter().map(piece))
    }

    /// Copies `other` without allocating.
    pub fn load(&mut self, other: &Self) {
        (self.sheet, self.size, self.free) = (other.sheet, other.size, other.free);
        self.pieces.clone_from(&other.pieces);
        self.holes.load(&other.holes);
    }

    /// The area of the pieces.
    pub fn area(&self) -> i128 {
        self.size.area() - self.free
    }

    /// The share of the sheet that they cover.
    pub fn fill(&self) -> f64 {
        1.0 - float(self.free) / (self.size.w as f64 * self.size.h as f64)
    }

    pub fn put(&mut self, kind: usize, at: Hole, ticks: &mut u64) {
        self.pieces.push((kind, at));
        self.holes.take((at.left, at.bottom), at.size(), 0, ticks);
        self.free -= at.size().area();
    }

    /// The best place for `item`, if there is one. It lies in a corner of its hole, at a wall if it can.
    pub fn offer(
        &self,
        item: &Item,
        choice: Choice,
        rng: &mut Rng,
        ticks: &mut u64,
    ) -> Option<Offer> {
        *ticks += 4;
        if item.size.area() > self.free {
            return None;
        }
        *ticks += 3 * self.holes.all.len() as u64;
        let share =
            |size: Size| (size.w as f64 / self.size.w as f64, size.h as f64 / self.size.h as f64);
        let mut best: Option<(f64, &Hole, Size)> = None;
        for (_, size) in item.orientations() {
            for hole in self.holes.all.iter().filter(|hole| size.fits_in(hole.size())) {
                *ticks += 10;
                let (room, own) = (share(hole.size()), share(size));
                let (dx, dy) = (room.0 - own.0, room.1 - own.1);
                let score = match choice {
                    Choice::Snug | Choice::Full => dx.min(dy) + 0.1 * dx.max(dy),
                    Choice::Small => room.0 * room.1 + 0.1 * dx.min(dy),
                };
                if best.is_none_or(|best| score < best.0) {
                    best = Some((score, hole, size));
                }
            }
        }
        let (score, hole, size) = best?;
        let mut start = |low: i64, high: i64, length: i64, side: i64| {
            let is_low = if (low == 0) == (high == side) { rng.bool() } else { low == 0 };
            if is_low { low } else { high - length }
        };
        let corner = (
            start(hole.left, hole.right, size.w, self.size.w),
            start(hole.bottom, hole.top, size.h, self.size.h),
        );
        let bonus = if let Choice::Full = choice { 0.3 * self.fill() } else { 0.0 };
        Some((score - bonus, Hole::new(corner, size)))
    }

    pub fn whole(&self) -> Hole {
        Hole::new((0, 0), self.size)
    }

    /// A random window around a point of some piece. It mostly meets a few pieces.
    pub fn window(&self, rng: &mut Rng) -> Hole {
        let Some(&(_, at)) = rng.choice(&self.pieces) else { return self.whole() };
        let scale = 2.0 / (self.pieces.len() as f64).sqrt();
        let mut around = |low: i64, high: i64, side: i64| {
            let (point, reach) =
                (rng.i64(low..high), (uniform(rng) * uniform(rng) * scale * side as f64) as i64);
            (point - reach.min(point), point + 1 + reach.min(side - 1 - point))
        };
        let ((left, right), (bottom, top)) =
            (around(at.left, at.right, self.size.w), around(at.bottom, at.top, self.size.h));
        Hole { left, right, bottom, top }
    }

    /// A random place for `item` that is level with some piece, and free of blocks but not of pieces.
    pub fn intrusion(&self, sheets: &Sheets, item: &Item, rng: &mut Rng) -> Option<Hole> {
        let size = Some(item.placed_size(item.rotatable && rng.bool()))
            .filter(|size| size.fits_in(self.size))?;
        let at = rng.choice(&self.pieces).map_or(self.whole(), |piece| piece.1);
        let x = if rng.bool() { at.left } else { at.right - size.w };
        let y = if rng.bool() { at.bottom } else { at.top - size.h };
        let place =
            Hole::new((x.clamp(0, self.size.w - size.w), y.clamp(0, self.size.h - size.h)), size);
        sheets.holes(self.sheet).any(|hole| hole.contains(&place)).then_some(place)
    }

    /// Takes out the pieces that meet `window`, and puts any `intruder` there. The pieces then slide
    /// away from it, so that the room that lay between them gathers in one place.
    pub fn ruin(
        &mut self,
        sheets: &Sheets,
        window: Hole,
        intruder: Option<usize>,
        removed: &mut Vec<usize>,
        rng: &mut Rng,
        ticks: &mut u64,
    ) {
        removed.extend(
            self.pieces.extract_if(.., |piece| piece.1.overlap(&window) > 0).map(|piece| piece.0),
        );
        self.pieces.extend(intruder.map(|kind| (kind, window)));
        let first = rng.bool();
        for is_vertical in [first, !first] {
            self.spread(sheets, window, is_vertical, ticks);
        }
        self.find_holes(sheets, ticks);
    }

    /// Slides the pieces along one axis, away from the middle of `window`.
    fn spread(&mut self, sheets: &Sheets, window: Hole, is_vertical: bool, ticks: &mut u64) {
        let count = self.pieces.len() as u64;
        *ticks += 50 + count * (20 + count / 4 + 2 * sheets.blocks.len() as u64);
        let view = |hole: Hole| if is_vertical { hole.transposed() } else { hole };
        let middle = |hole: &Hole| hole.left + hole.right;
        let (pieces, whole) = (&mut self.pieces, view(Hole::new((0, 0), self.size)));
        pieces.iter_mut().for_each(|piece| piece.1 = view(piece.1));
        pieces.sort_unstable_by_key(|piece| middle(&piece.1));
        let split = pieces.partition_point(|piece| middle(&piece.1) <= middle(&view(window)));
        let blocks = sheets.blocks.iter().copied().map(view);
        for i in (0..split).chain((split..pieces.len()).rev()) {
            let at = pieces[i].1;
            let is_level = |other: &Hole| (other.bottom < at.top) & (at.bottom < other.top);
            let left = if i < split {
                let before = pieces[..i].iter().map(|piece| piece.1);
                let before = before.chain(blocks.clone().filter(|block| block.right <= at.left));
                before.fold(0, |edge, it| edge.max(if is_level(&it) { it.right } else { 0 }))
            } else {
                let after = pieces[i + 1..].iter().map(|piece| piece.1);
                let after = after.chain(blocks.clone().filter(|block| block.left >= at.right));
                after.fold(whole.right, |edge, it| {
                    edge.min(if is_level(&it) { it.left } else { edge })
                }) - at.size().w
            };
            pieces[i].1 = Hole::new((left, at.bottom), at.size());
        }
        pieces.iter_mut().for_each(|piece| piece.1 = view(piece.1));
    }

    fn find_holes(&mut self, sheets: &Sheets, ticks: &mut u64) {
        self.holes.reset(self.size, sheets.thinnest, SHEET_REACH);
        self.holes.all.clear();
        self.holes.all.extend(sheets.holes(self.sheet));
        self.free = self.size.area();
        for (_, at) in &self.pieces {
            self.holes.take((at.left, at.bottom), at.size(), 0, ticks);
            self.free -= at.size().area();
        }
    }
}

/// An area as a float. The usual conversion is slow.
pub(super) fn float(area: i128) -> f64 {
    i64::try_from(area).map_or_else(
        |_| (area >> 64) as f64 * (u64::MAX as f64) + area as u64 as f64,
        |area| area as f64,
    )
}
