//! One sheet in the making: its pieces, and the holes between them.
//!
//! Under a saw, the holes are those of a [`Slicing`]. That moves the pieces about, so on a sheet with
//! blocks they are the maximal empty rectangles, as for a free layout, and each place is tested.

use super::slicing::Slicing;
use super::{Blank, Sheets};
use crate::heuristic::holes::Holes;
use crate::heuristic::tuning::{FURTHER_WINDOWS, GROWTH_WEIGHT, OFFER_TICKS, SHEET_REACH};
use crate::heuristic::uniform;
use crate::instance::{Item, Layout, Placed, Region, Saw, Size, Spot};
use crate::model::Direction::{self, Horizontal, Vertical};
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

/// A place for a part.
#[derive(Clone, Copy)]
pub(super) struct Offer {
    /// Lower is better.
    pub score: f64,
    /// What the part would cover, and the index of its hole.
    pub at: Region,
    hole: usize,
}

#[derive(Default)]
pub(super) struct Nest {
    pub blank: Blank,
    /// Each piece's kind, and what it covers.
    pub pieces: Vec<(usize, Region)>,
    pub holes: Holes,
    slicing: Option<Slicing>,
    /// The sheet's area, less that of the pieces.
    pub free: i128,
}

impl Nest {
    pub fn new(sheets: &Sheets, blank: Blank) -> Self {
        Self::of(sheets, blank, &[], &mut 0)
    }

    /// A sheet whose holes know neither of the blocks nor of a saw.
    pub fn bare(sheets: &Sheets, blank: Blank) -> Self {
        let mut nest = Self { blank, free: blank.size.area(), ..Self::default() };
        nest.holes.reset(blank.size, sheets.thinnest, SHEET_REACH);
        nest
    }

    /// The parts must be a valid layout of the blank.
    pub fn of(sheets: &Sheets, blank: Blank, placed: &[Placed], ticks: &mut u64) -> Self {
        let mut nest = Self::bare(sheets, blank);
        nest.pieces.extend(placed.iter().map(|part| (part.kind, sheets.covered(part))));
        nest.slicing =
            blank.saw.filter(|_| sheets.blocks(blank.sheet).is_empty()).map(Slicing::new);
        nest.find_holes(sheets, Horizontal, ticks);
        nest
    }

    pub fn layout(&self, sheets: &Sheets) -> Layout {
        let piece = |&(kind, at): &(usize, Region)| {
            let turned = at.size() != sheets.parts.kinds[kind].item.size;
            Placed { kind, spot: Spot { x: at.left, y: at.bottom, turned } }
        };
        Layout::once(self.blank.sheet, self.pieces.iter().map(piece))
    }

    /// Copies `other` without allocating.
    pub fn load(&mut self, other: &Self) {
        (self.blank, self.free) = (other.blank, other.free);
        self.pieces.clone_from(&other.pieces);
        self.holes.load(&other.holes);
        match (&mut self.slicing, &other.slicing) {
            (Some(own), Some(other)) => own.load(other),
            (own, other) => own.clone_from(other),
        }
    }

    /// The area of the pieces.
    pub fn area(&self) -> i128 {
        self.blank.size.area() - self.free
    }

    /// The share of the sheet that they cover.
    pub fn fill(&self) -> f64 {
        1.0 - float(self.free) / (self.blank.size.w as f64 * self.blank.size.h as f64)
    }

    /// Adds a piece, and leaves the holes as they are.
    pub fn add(&mut self, kind: usize, at: Region) {
        self.pieces.push((kind, at));
        self.free -= at.size().area();
    }

    /// Takes up the nest's latest offer.
    pub fn put(&mut self, sheets: &Sheets, kind: usize, offer: Offer, ticks: &mut u64) {
        let Offer { at, hole, .. } = offer;
        self.add(kind, at);
        let Some(slicing) = &mut self.slicing else {
            return self.holes.take((at.left, at.bottom), at.size(), 0, ticks);
        };
        slicing.insert(self.pieces.len() - 1, at.size(), hole, ticks);
        let sizes = (self.blank.size, sheets.thinnest);
        slicing.arrange(&mut self.pieces, &mut self.holes.all, sizes, ticks);
    }

    /// The best place for `item`, if there is one. It lies in a corner of its hole: without a saw, at a wall
    /// if it can.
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
        let (sheet, last_tick) = (self.blank.size, *ticks + OFFER_TICKS);
        let share = |size: Size| (size.w as f64 / sheet.w as f64, size.h as f64 / sheet.h as f64);
        let mut best: Option<Offer> = None;
        for (_, size) in item.orientations() {
            let holes = self.holes.all.iter().enumerate();
            for (index, hole) in holes.filter(|(_, hole)| size.fits_in(hole.size())) {
                *ticks += 10;
                let (room, own) = (share(hole.size()), share(size));
                let (dx, dy) = (room.0 - own.0, room.1 - own.1);
                let score = match choice {
                    Choice::Snug | Choice::Full => dx.min(dy) + 0.1 * dx.max(dy),
                    Choice::Small => room.0 * room.1 + 0.1 * dx.min(dy),
                };
                if best.is_none_or(|best| score < best.score)
                    && *ticks < last_tick
                    && let Some((at, growth)) = self.allowed_corner(index, size, ticks)
                {
                    let score = score + GROWTH_WEIGHT * (share(growth).0 + share(growth).1);
                    let offer = Offer { score, at, hole: index };
                    best = best.filter(|best| best.score <= score).or(Some(offer));
                }
            }
        }
        let mut best = best?;
        if self.blank.saw.is_none() {
            let (hole, size) = (self.holes.all[best.hole], best.at.size());
            let mut start = |low: i64, high: i64, length: i64, side: i64| {
                let is_low = if (low == 0) == (high == side) { rng.bool() } else { low == 0 };
                if is_low { low } else { high - length }
            };
            let x = start(hole.left, hole.right, size.w, sheet.w);
            best.at = Region::new([x, start(hole.bottom, hole.top, size.h, sheet.h)], size);
        }
        best.score -= if let Choice::Full = choice { 0.3 * self.fill() } else { 0.0 };
        Some(best)
    }

    /// A place for a piece in a corner of the hole of this index, unless the saw forbids that, with the
    /// [growth](Slicing::growth) that it causes.
    #[inline]
    fn allowed_corner(&self, index: usize, size: Size, ticks: &mut u64) -> Option<(Region, Size)> {
        let hole = self.holes.all[index];
        let at = Region::new([hole.left, hole.bottom], size);
        match (&self.slicing, self.blank.saw) {
            (Some(slicing), _) => Some((at, slicing.growth(index, size)?)),
            (None, None) => Some((at, Size::default())),
            (None, Some(saw)) => {
                Some((self.sawable_corner(saw, hole, size, ticks)?, Size::default()))
            }
        }
    }

    #[cold]
    fn sawable_corner(
        &self,
        saw: Saw,
        hole: Region,
        size: Size,
        ticks: &mut u64,
    ) -> Option<Region> {
        let (x, y) = (hole.right - size.w, hole.top - size.h);
        let corners = [[hole.left, hole.bottom], [x, hole.bottom], [hole.left, y], [x, y]];
        corners.into_iter().map(|corner| Region::new(corner, size)).find(|&at| {
            *ticks += 200 + 100 * self.pieces.len() as u64;
            let all = self.pieces.iter().map(|piece| piece.1).chain([at]);
            saw.allows(all.map(|at| (Spot { x: at.left, y: at.bottom, turned: false }, at.size())))
        })
    }

    pub fn whole(&self) -> Region {
        Region::new([0, 0], self.blank.size)
    }

    /// A random window around a point of some piece. It mostly meets a few pieces.
    pub fn window(&self, rng: &mut Rng) -> Region {
        let Some(&(_, at)) = rng.choice(&self.pieces) else { return self.whole() };
        let scale = 2.0 / (self.pieces.len() as f64).sqrt();
        let mut around = |low: i64, high: i64, side: i64| {
            let (point, reach) =
                (rng.i64(low..high), (uniform(rng) * uniform(rng) * scale * side as f64) as i64);
            (point - reach.min(point), point + 1 + reach.min(side - 1 - point))
        };
        let ((left, right), (bottom, top)) = (
            around(at.left, at.right, self.blank.size.w),
            around(at.bottom, at.top, self.blank.size.h),
        );
        Region { left, right, bottom, top }
    }

    /// A random place for `item` that is level with some piece, and free of blocks but not of pieces.
    pub fn intrusion(&self, sheets: &Sheets, item: &Item, rng: &mut Rng) -> Option<Region> {
        let size = Some(item.placed_size(item.rotatable && rng.bool()))
            .filter(|size| size.fits_in(self.blank.size))?;
        let at = rng.choice(&self.pieces).map_or(self.whole(), |piece| piece.1);
        let x = if rng.bool() { at.left } else { at.right - size.w };
        let y = if rng.bool() { at.bottom } else { at.top - size.h };
        let place = Region::new(
            [x.clamp(0, self.blank.size.w - size.w), y.clamp(0, self.blank.size.h - size.h)],
            size,
        );
        sheets.holes(self.blank).any(|hole| hole.contains(&place)).then_some(place)
    }

    /// Takes out the pieces that meet `window`, and puts any `intruder` there, or else among the
    /// `removed`. The pieces of a free layout slide away, so that the room between them gathers in one place.
    pub fn ruin(
        &mut self,
        sheets: &Sheets,
        window: Region,
        intruder: Option<usize>,
        removed: &mut Vec<usize>,
        rng: &mut Rng,
        ticks: &mut u64,
    ) {
        self.clear(window, removed);
        if self.slicing.is_some() && self.pieces.len() > FURTHER_WINDOWS.1 {
            // The waste of a tree floats, so parts can change places between distant windows.
            (0..rng.usize(..=FURTHER_WINDOWS.0))
                .for_each(|_| self.clear(self.window(rng), removed));
        }
        let first = rng.bool();
        if self.blank.saw.is_none() {
            self.pieces.extend(intruder.map(|kind| (kind, window)));
            for is_vertical in [first, !first] {
                self.spread(sheets, window, is_vertical, ticks);
            }
        }
        self.find_holes(sheets, if first { Vertical } else { Horizontal }, ticks);
        if let Some(kind) = intruder.filter(|_| self.blank.saw.is_some()) {
            match self.offer(&sheets.parts.kinds[kind].item, Choice::Snug, rng, ticks) {
                Some(offer) => self.put(sheets, kind, offer, ticks),
                None => removed.push(kind),
            }
        }
    }

    fn clear(&mut self, window: Region, removed: &mut Vec<usize>) {
        let met = self.pieces.extract_if(.., |piece| piece.1.overlap(&window) > 0);
        removed.extend(met.map(|piece| piece.0));
    }

    /// Slides the pieces along one axis, away from the middle of `window`.
    fn spread(&mut self, sheets: &Sheets, window: Region, is_vertical: bool, ticks: &mut u64) {
        let (count, blocks) = (self.pieces.len() as u64, sheets.blocks(self.blank.sheet));
        *ticks += 50 + count * (20 + count / 4 + 2 * blocks.len() as u64);
        let view = |hole: Region| if is_vertical { hole.transposed() } else { hole };
        let middle = |hole: &Region| hole.left + hole.right;
        let (pieces, whole) = (&mut self.pieces, view(Region::new([0, 0], self.blank.size)));
        pieces.iter_mut().for_each(|piece| piece.1 = view(piece.1));
        pieces.sort_unstable_by_key(|piece| middle(&piece.1));
        let split = pieces.partition_point(|piece| middle(&piece.1) <= middle(&view(window)));
        let blocks = blocks.iter().copied().map(view);
        for i in (0..split).chain((split..pieces.len()).rev()) {
            let at = pieces[i].1;
            let is_level = |other: &Region| (other.bottom < at.top) & (at.bottom < other.top);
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
            pieces[i].1 = Region::new([left, at.bottom], at.size());
        }
        pieces.iter_mut().for_each(|piece| piece.1 = view(piece.1));
    }

    /// A tree of cuts begins with the direction `first` if it can.
    fn find_holes(&mut self, sheets: &Sheets, first: Direction, ticks: &mut u64) {
        let Self { blank, pieces, holes, slicing, free } = self;
        *free = blank.size.area() - pieces.iter().map(|it| it.1.size().area()).sum::<i128>();
        if let Some(slicing) = slicing {
            let is_sawable = slicing.rebuild(pieces, first, ticks);
            assert!(is_sawable, "any part of a layout that a saw can cut has a tree of cuts");
            return slicing.arrange(pieces, &mut holes.all, (blank.size, sheets.thinnest), ticks);
        }
        holes.all.clear();
        holes.all.extend(sheets.holes(*blank));
        for (_, at) in pieces {
            holes.take((at.left, at.bottom), at.size(), 0, ticks);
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
