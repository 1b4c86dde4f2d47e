//! The box cover: least area at any precision.
//!
//! The open boxes are kept as bands of heights, cheapest first. One test covers a whole band, with
//! a box a little larger than the band's cheapest corner. How much larger follows the empty space
//! in that corner, so the number of tests does not depend on the size of the coordinates. On a
//! coarse grid the allowance is less than one step, and this is the paper's order by rising area.
//!
//! Floats only choose the allowance. Every tested box holds its corner, whatever they say.

use super::side_sums::CORE_SUMS;
use super::{Known, Order, SideSums};
use crate::instance::{Core, Cost, Instance, Size};
use crate::presolve::Extent;
use crate::rules::Rules;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

/// The allowance on each side, as a share of the corner's empty space, and its limits.
const GROWTH: f64 = 0.5;
const LEAST_ALLOWANCE: f64 = 0.003;
const MOST_ALLOWANCE: f64 = 0.05;

/// The heights `low..=high`. No open box among them costs less than `key`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Band {
    key: Cost,
    low: i64,
    high: i64,
}

pub(super) struct Cover {
    instance: Arc<Instance>,
    extent: Extent,
    sums: SideSums,
    grows_cores: bool,
    /// Whether bands are split only for tests, and not for the bound. That suits a solve that goes across
    /// boxes, which closes most bands whole.
    pub has_rough_bound: bool,
    bands: BinaryHeap<Reverse<Band>>,
    /// The boxes under way, each with the corner that it was chosen for.
    issued: Vec<(Size, Size)>,
}

impl Cover {
    /// No box costs less than `floor`.
    pub fn new(
        instance: &Arc<Instance>,
        floor: Cost,
        extent: Extent,
        sums: SideSums,
        rules: &Rules,
    ) -> Self {
        let all = Band { key: floor, low: extent.least.h, high: extent.most.h };
        let bands = BinaryHeap::from_iter((!extent.is_empty()).then_some(Reverse(all)));
        let grows_cores = rules.on(CORE_SUMS);
        let (instance, issued) = (instance.clone(), Vec::new());
        Self { instance, extent, sums, grows_cores, has_rough_bound: false, bands, issued }
    }

    /// A box that every open box of the band holds.
    fn corner(&self, known: &Known, band: Band) -> Size {
        let mirror = if known.objective.symmetric { band.low } else { 0 };
        let past_refuted = known.refuted_width(band.high) + 1;
        let w = past_refuted
            .max(self.instance.length_across(band.high))
            .max(self.extent.least.w)
            .max(mirror);
        Size::new(self.sums.width_from(w), band.low)
    }

    fn is_open(&self, known: &Known, size: Size) -> bool {
        size.fits_in(self.extent.most) && known.would_be_news(size)
    }

    fn would_improve(&self, known: &Known, size: Size) -> bool {
        let is_cheaper = |limit| known.objective.cost(size) < limit;
        self.is_open(known, size) && known.limit().is_none_or(is_cheaper)
    }

    /// By what share a test may pass the corner on each side.
    fn allowance(&self, corner: Size) -> f64 {
        let empty = (corner.area() - self.instance.area) as f64 / self.instance.area as f64;
        (GROWTH * empty).clamp(LEAST_ALLOWANCE, MOST_ALLOWANCE)
    }

    /// Takes out the cheapest band that has an open corner and is narrow enough for one test. If it
    /// `may_be_wide`, it is enough that its lowest open box would be better than the best.
    fn pop(&mut self, known: &Known, may_be_wide: bool) -> Option<(Band, Size)> {
        while let Some(Reverse(mut band)) = self.bands.pop() {
            // A search across boxes closes a step of the staircase at almost every height.
            while let Some(step) = known.refuted_corner(band.low)
                && band.low <= band.high
                && !self.is_open(known, Size::new(step.w + 1, band.low))
            {
                band.low = step.h + 1;
            }
            band.low = self.sums.height_from(band.low);
            let corner = self.corner(known, band);
            if band.low > band.high || !self.is_open(known, corner) {
                continue;
            }
            let cost = known.objective.cost(corner);
            if cost > band.key {
                self.bands.push(Reverse(Band { key: cost, ..band }));
                continue;
            }
            if may_be_wide
                && self.would_improve(known, self.corner(known, Band { high: band.low, ..band }))
            {
                return Some((band, corner));
            }
            // A known packing must not lie in the test, so the band is cut at its height.
            let cut = match known.packing_inside(Size::new(corner.w, band.high)) {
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
    fn test(&self, known: &Known, band: Band, corner: Size) -> Size {
        let (allowance, most) = (self.allowance(corner), self.extent.most);
        let reach = corner.w.max(self.instance.length_across(corner.h));
        let worth = known.limit().map_or(most.w, |limit| known.objective.widest(corner.h, limit));
        let mut w = reach.saturating_add(share(reach, allowance)).min(most.w).min(worth);
        if let Some(packing) = known.packing_inside(Size::new(w, band.high)) {
            w = packing.w - 1;
        }
        let worth = known.limit().map_or(most.h, |limit| known.objective.tallest(corner.w, limit));
        let mut h = (band.low + share(band.low, allowance)).min(most.h).min(worth).max(band.high);
        while let Some(packing) = known.packing_inside(Size::new(w, h)) {
            h = packing.h - 1;
        }
        Size::new(w, h)
    }
}

fn share(length: i64, share: f64) -> i64 {
    (length as f64 * share) as i64
}

impl Order for Cover {
    fn next(&mut self, known: &Known, under_way: &[Size], begun: &[Size]) -> Option<Size> {
        self.issued.retain(|entry| under_way.contains(&entry.0));
        let (mut passed, mut found) = (Vec::new(), None);
        while found.is_none()
            && let Some((band, corner)) = self.pop(known, false)
        {
            passed.push(Reverse(band));
            if !under_way.iter().any(|&size| corner.fits_in(size)) {
                let earlier = begun
                    .iter()
                    .copied()
                    .find(|&size| corner.fits_in(size) && !known.settles(size));
                found = Some((earlier.unwrap_or_else(|| self.test(known, band, corner)), corner));
            }
        }
        self.bands.extend(passed);
        self.issued.extend(found);
        found.map(|entry| entry.0)
    }

    fn corner_of(&self, size: Size) -> Size {
        self.issued.iter().find(|entry| entry.0 == size).map_or(size, |entry| entry.1)
    }

    /// Until there is a packing, the largest box: to refute it ends the proof at once.
    fn side_box(&mut self, known: &Known) -> Option<Size> {
        known.best.is_none().then_some(self.extent.most)
    }

    fn grow(&mut self, size: Size, core: Option<&Core>) -> Size {
        let core = core.filter(|_| self.grows_cores);
        core.map_or(size, |core| self.sums.grow_core(&self.instance, core, size))
    }

    fn wants(&self, known: &Known, size: Size) -> bool {
        let issued = self.issued.iter().find(|entry| entry.0 == size);
        issued.map_or(known.best.is_none(), |&(_, corner)| self.is_open(known, corner))
    }

    fn frontier(&mut self, known: &Known) -> Option<Cost> {
        let (band, _) = self.pop(known, self.has_rough_bound)?;
        self.bands.push(Reverse(band));
        Some(band.key)
    }
}
