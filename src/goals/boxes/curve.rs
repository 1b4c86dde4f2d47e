//! The shape curve: every box that holds a packing, and in which neither side can shrink.
//!
//! The known packings form a staircase. Between two neighbours lies a *notch*, whose *corner* is the
//! largest box that holds neither. Every box that holds no known packing fits in some corner. So once
//! each corner is ruled out, the staircase is the curve. One refutation closes a notch, and serves both
//! of its neighbours. A packing cuts the notch in two, or takes the place of a neighbour.
//!
//! Packings are much cheaper to find than refutations, so the tests come at the curve from outside, and
//! nearly every refutation is one that no proof could do without. A corner with a great deal of empty
//! space would give a useless packing, so a test has only a little more than the nearest refuted box.
//!
//! Floats only choose the tests. Every test lies in a notch and is not refuted, whatever they say.

use super::{Known, Order, SideSums};
use crate::instance::{Core, Cost, FAR, Size, last_where};
use crate::presolve::Extent;

/// A test has this many times the empty space of the nearest refuted box. With less, more boxes are
/// refuted in vain, and with more, more packings are found in vain. See the suite `curves`.
const GROWTH: f64 = 1.4;
/// The least share by which a test passes the items' area, or the cutoff. It keeps the number of tests
/// from following the size of the coordinates.
const LEAST_ALLOWANCE: f64 = 0.003;
/// After this many tests with no refutation, the packings come too slowly, and the tests bisect.
const PATIENCE: u32 = 8;
/// How many heights are tried for one at which the heuristics can be of use.
const STRIP_TRIES: usize = 32;

pub(super) struct Curve {
    extent: Extent,
    sums: SideSums,
    /// The items' area, and the cost below which no box holds them.
    area: i128,
    floor: Cost,
    /// The tests since the last refutation.
    unrefuted: u32,
    /// Where the last strip lay in the range of heights, from 0 to 1.
    strip: f64,
}

impl Curve {
    pub fn new(area: i128, floor: Cost, extent: Extent, sums: SideSums, seed: u64) -> Self {
        let strip = (seed % 1024) as f64 / 1024.0 + 0.9;
        Self { extent, sums, area, floor, unrefuted: 0, strip }
    }

    /// Whether it is proved that `size` holds no packing. If so, that goes for each box inside it.
    fn rules_out(&self, known: &Known, size: Size) -> bool {
        !self.extent.least.fits_in(size)
            || size.area() < self.area
            || known.refutes(size)
            || known.objective.symmetric && known.refutes(size.transposed())
    }

    /// For each open notch, by rising width, the least box that holds all its open boxes.
    ///
    /// A box past `extent.most` is on no curve, since its packing can be pushed into a smaller one.
    fn notches(&self, known: &Known) -> impl Iterator<Item = Size> {
        let packed = known.packed_corners().rev();
        let widths = packed.clone().map(|right| (right.w - 1, right.w > right.h));
        let heights = [FAR].into_iter().chain(packed.map(|left| left.h - 1));
        let corners = widths.chain([(FAR, true)]).zip(heights);
        // Under symmetry, only boxes with W ≥ H count. If the packing on the right of a notch is no
        // wider than tall, those are all lower than it, and so lie in the next notch too.
        corners
            .filter(|((_, is_wide), _)| *is_wide || !known.objective.symmetric)
            .filter_map(|((w, _), h)| self.open_part(known, Size::new(w, h).meet(self.extent.most)))
    }

    /// `corner`, lowered to the greatest height at which it has an open box.
    fn open_part(&self, known: &Known, corner: Size) -> Option<Size> {
        let (objective, Size { w, mut h }) = (known.objective, corner);
        if objective.symmetric {
            // A box with W ≥ H holds the square of its height, and costs no less.
            h = last_where(h.min(w), |side| {
                objective.counts(objective.cost(Size::new(side, side)))
            });
        }
        while h > 0 && !self.rules_out(known, Size::new(w, h)) {
            // Up to height `h`, each box is narrower than this one and so ruled out, or at least as
            // wide. Then it misses the cutoff wherever this width does.
            let narrowest = self.narrowest(known, h);
            match objective.cutoff.map(|cutoff| objective.tallest(narrowest, cutoff)) {
                Some(lower) if lower < h => h = lower,
                _ => return Some(Size::new(w, h)),
            }
        }
        None
    }

    fn narrowest(&self, known: &Known, h: i64) -> i64 {
        (known.refuted_width(h) + 1).max(self.extent.least.w)
    }

    /// The area of a test near this box, which holds no packing.
    fn area_after(&self, refuted: Size) -> f64 {
        let area = self.area as f64;
        area + GROWTH * (refuted.area() as f64 - area).max(LEAST_ALLOWANCE * area)
    }

    /// The box to test in an open notch.
    fn test(&self, known: &Known, notch: Size) -> Size {
        let (square, h) = (|side| Size::new(side, side), notch.h);
        if known.objective.symmetric && !self.rules_out(known, square(h)) {
            let refuted = last_where(h, |side| self.rules_out(known, square(side)));
            return square((self.area_after(square(refuted)).sqrt() as i64).clamp(refuted + 1, h));
        }
        let narrowest = self.narrowest(known, h);
        let mut w =
            (self.area_after(known.refuted_corner(h).unwrap_or_default()) / h as f64) as i64;
        if let Some(cutoff) = known.objective.cutoff {
            let past = narrowest + (LEAST_ALLOWANCE * narrowest as f64) as i64;
            w = w.min(known.objective.widest(h, cutoff).max(past));
        }
        Size::new(w.clamp(narrowest, notch.w), h)
    }

    /// `size`, with its longer side halfway down to where it is ruled out.
    fn bisect(&self, known: &Known, size: Size) -> Size {
        let longer = size.w.max(size.h);
        let cut =
            |side| if size.w > size.h { Size::new(side, size.h) } else { Size::new(size.w, side) };
        let refuted = last_where(longer, |side| self.rules_out(known, cut(side)));
        cut(longer - (longer - refuted) / 2)
    }
}

impl Order for Curve {
    fn next(&mut self, known: &Known, under_way: &[Size], begun: &[Size]) -> Option<Size> {
        let is_free = |notch: &Size| !under_way.iter().any(|size| size.fits_in(*notch));
        let notch = self.notches(known).find(is_free)?;
        if let Some(&size) = begun.iter().find(|&&size| size.fits_in(notch) && !known.settles(size))
        {
            return Some(size);
        }
        let test = self.test(known, notch);
        self.unrefuted += 1;
        Some(if self.unrefuted > PATIENCE { self.bisect(known, test) } else { test })
    }

    /// Until there is a packing, the largest box: to refute it ends the proof at once.
    fn side_box(&mut self, known: &Known) -> Option<Size> {
        known.best.is_none().then_some(self.extent.most)
    }

    /// A test matters whatever the best packing costs.
    fn corner_of(&self, _: Size) -> Size {
        Size::default()
    }

    fn grow(&mut self, size: Size, _: Option<&Core>) -> Size {
        self.unrefuted = 0;
        self.sums.grow(size)
    }

    fn wants(&self, _: &Known, _: Size) -> bool {
        true
    }

    fn frontier(&mut self, known: &Known) -> Option<Cost> {
        self.notches(known).next().map(|_| self.floor)
    }

    /// Each smaller box fits in one of these two.
    fn is_on_curve(&self, known: &Known, Size { w, h }: Size) -> bool {
        self.rules_out(known, Size::new(w - 1, h)) && self.rules_out(known, Size::new(w, h - 1))
    }

    /// Steps of the golden ratio spread the strips evenly over the logarithm of the height.
    fn strip(&mut self, known: &Known) -> Option<i64> {
        let (Extent { least, most, .. }, area) = (self.extent, self.area as f64);
        let low = (area / most.w as f64).max(least.h as f64).max(1.0);
        let high = (2.0 * area / least.w as f64).min(most.h as f64).max(low);
        (0..STRIP_TRIES).find_map(|_| {
            self.strip = (self.strip + 0.618_034).fract();
            let h = low * (high / low).powf(self.strip);
            let h =
                (if known.objective.symmetric { h.min(area / h) } else { h } as i64).min(most.h);
            let best = known.packing_inside(Size::new(FAR, h));
            let better = Size::new(best.map_or(most.w, |best| best.w - 1), h);
            (h > 0 && !self.rules_out(known, better)).then_some(h)
        })
    }
}
