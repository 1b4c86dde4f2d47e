//! The box cover: least area at any precision.
//!
//! The open boxes are kept as bands of heights, cheapest first. One test covers a whole band, with
//! a box a little larger than the band's cheapest corner. How much larger follows the empty space
//! in that corner, so the number of tests does not depend on the size of the coordinates. On a
//! coarse grid the allowance is less than one step, and this is the paper's order by rising area.
//!
//! Floats only choose the allowance. Every tested box holds its corner, whatever they say.

use super::Plan;
use super::span::Span;
use super::staircase::{Packed, Refuted};
use super::sums::Sums;
use crate::instance::{Cost, Goal, Size};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The allowance on each side, as a share of the corner's empty space, and at least of its area.
const GROWTH: f64 = 0.5;
const LEAST_ALLOWANCE: f64 = 0.003;

/// The heights `low..=high`. No open box among them costs less than `key`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Band {
    key: Cost,
    low: i64,
    high: i64,
}

pub(super) struct Cover {
    goal: Goal,
    span: Span,
    sums: Sums,
    bands: BinaryHeap<Reverse<Band>>,
    refuted: Refuted,
    packed: Packed,
    best: Option<Cost>,
    /// The boxes under way, each with the corner that it was chosen for.
    issued: Vec<(Size, Size)>,
}

impl Cover {
    pub fn new(goal: Goal, span: Span, sums: Sums) -> Self {
        let bands =
            [Reverse(Band { key: span.area_cost, low: span.least.h, high: span.most.h })].into();
        let (refuted, packed) = Default::default();
        Self { goal, span, sums, bands, refuted, packed, best: None, issued: Vec::new() }
    }

    /// A box that every open box of the band holds.
    fn corner(&self, band: Band) -> Size {
        let mirror = if self.goal.symmetric { band.low } else { 0 };
        let past_refuted = self.refuted.width_at(band.high) + 1;
        let w = past_refuted.max(self.span.by_area(band.high)).max(self.span.least.w).max(mirror);
        Size::new(self.sums.width_from(w), band.low)
    }

    fn is_open(&self, size: Size) -> bool {
        size.fits_in(self.span.most)
            && self.best.is_none_or(|best| self.goal.cost(size) <= best)
            && self.packed.inside(size).is_none()
    }

    /// By what share a test may pass the corner on each side.
    fn allowance(&self, corner: Size) -> f64 {
        let empty = (corner.area() - self.span.area) as f64 / self.span.area as f64;
        (GROWTH * empty).clamp(LEAST_ALLOWANCE, 0.05)
    }

    /// Takes out the cheapest band that has an open corner and is narrow enough for one test.
    fn pop(&mut self) -> Option<(Band, Size)> {
        while let Some(Reverse(mut band)) = self.bands.pop() {
            band.low = self.sums.height_from(band.low);
            let corner = self.corner(band);
            if band.low > band.high || !self.is_open(corner) {
                continue;
            }
            let cost = self.goal.cost(corner);
            if cost > band.key {
                self.bands.push(Reverse(Band { key: cost, ..band }));
                continue;
            }
            // A known packing must not lie in the test, so the band is cut at its height.
            let cut = match self.packed.inside(Size::new(corner.w, band.high)) {
                Some(packing) => packing.h,
                None if band.high - band.low > share(band.low, self.allowance(corner)) => {
                    ((band.low as f64 * band.high as f64).sqrt() as i64)
                        .clamp(band.low + 1, band.high)
                }
                None => return Some((band, corner)),
            };
            self.bands
                .extend([Band { high: cut - 1, ..band }, Band { low: cut, ..band }].map(Reverse));
        }
        None
    }

    /// The box to test for a band. It holds the corner at every height of the band, and no known
    /// packing, so either verdict is news.
    fn test(&self, band: Band, corner: Size) -> Size {
        let (allowance, most) = (self.allowance(corner), self.span.most);
        let reach = corner.w.max(self.span.by_area(corner.h));
        let worth = self.best.map_or(most.w, |best| self.goal.widest(corner.h, best));
        let mut w = reach.saturating_add(share(reach, allowance)).min(most.w).min(worth);
        if let Some(packing) = self.packed.inside(Size::new(w, band.high)) {
            w = packing.w - 1;
        }
        let worth = self.best.map_or(most.h, |best| self.goal.tallest(corner.w, best));
        let mut h = (band.low + share(band.low, allowance)).min(most.h).min(worth).max(band.high);
        while let Some(packing) = self.packed.inside(Size::new(w, h)) {
            h = packing.h - 1;
        }
        Size::new(w, h)
    }
}

fn share(length: i64, share: f64) -> i64 {
    (length as f64 * share) as i64
}

impl Plan for Cover {
    fn next(&mut self, under_way: &[Size], begun: &[Size]) -> Option<Size> {
        self.issued.retain(|entry| under_way.contains(&entry.0));
        let (mut passed, mut found) = (Vec::new(), None);
        while found.is_none()
            && let Some((band, corner)) = self.pop()
        {
            passed.push(Reverse(band));
            if !under_way.iter().any(|&size| corner.fits_in(size)) {
                let is_news = |size: Size| {
                    self.refuted.width_at(size.h) < size.w && self.packed.inside(size).is_none()
                };
                let earlier =
                    begun.iter().copied().find(|&size| corner.fits_in(size) && is_news(size));
                found = Some((earlier.unwrap_or_else(|| self.test(band, corner)), corner));
            }
        }
        self.bands.extend(passed);
        self.issued.extend(found);
        found.map(|entry| entry.0)
    }

    fn floor(&self, size: Size) -> Option<Cost> {
        self.issued.iter().find(|entry| entry.0 == size).map(|entry| self.goal.cost(entry.1))
    }

    /// Until there is a packing, the largest box: to refute it ends the proof at once.
    fn probe(&mut self) -> Option<Size> {
        self.best.is_none().then_some(self.span.most)
    }

    fn refuted(&mut self, size: Size, core: Option<usize>) -> Size {
        let grown = self.sums.grow(size, core);
        self.refuted.add(grown);
        grown
    }

    fn packed(&mut self, size: Size) {
        let cost = self.goal.cost(size);
        self.best = Some(self.best.map_or(cost, |best| best.min(cost)));
        self.packed.add(size);
        if self.goal.symmetric {
            self.packed.add(size.transposed());
        }
    }

    fn wants(&self, size: Size) -> bool {
        let corner = self.issued.iter().find(|entry| entry.0 == size).map(|entry| entry.1);
        self.refuted.width_at(size.h) < size.w
            && self.packed.inside(size).is_none()
            && corner.map_or(self.best.is_none(), |corner| self.is_open(corner))
    }

    fn frontier(&mut self) -> Option<Cost> {
        let (band, _) = self.pop()?;
        self.bands.push(Reverse(band));
        Some(band.key)
    }
}
