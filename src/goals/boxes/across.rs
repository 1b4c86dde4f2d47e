//! Queries about all the boxes up to an area, which one search answers for a short list.
//!
//! They run beside the box cover, and close nearly all its boxes for it. What they leave are the boxes
//! that tie with the best. The first query spans all heights, and so finds a good packing. The others take
//! a band of heights each, so that a better packing costs only the work on one band.

use super::Known;
use crate::engines::{Context, suits_all_boxes};
use crate::instance::{Cost, Instance, Objective, Query, Question, Size, last_where};
use crate::presolve::Extent;

/// The memory that one refuted box may take.
const CORNER_BYTES: usize = 512;

/// [`CurveTests::least_side`], as a percentage of the side of a square of average area. See the suite `curves`.
const LEAST_SIDE_PERCENT: i64 = 185;
/// The slack of [`CurveTests::most_area`], as a percentage that is divided by the square of the count of items.
/// It was tuned on seven lists of 12.
const MOST_SLACK_PERCENT: i128 = 720;

/// A band's greatest height, as a percentage of its least. Bands share some work, and each must be set
/// up, so few items get few bands. Tuned on `everyday`, and on seeded lists of 6 to 13 rectangles.
fn band_percent(items: usize) -> i64 {
    match items {
        ..=8 => 150,
        9..=12 => 118,
        _ => 110,
    }
}

/// Whether a solve uses the search across boxes.
pub(crate) fn goes_across(context: &Context, objective: &Objective) -> bool {
    let instance = &context.instance;
    objective.question == Question::LeastArea
        && !objective.has_powers()
        && suits_all_boxes(context)
        && instance.area
            >= context.thresholds.across_area * (instance.len() as i128).pow(5) / 100_000
        && context.memory.lease(3 * CORNER_BYTES * instance.area.isqrt() as usize).is_some()
}

/// Hands the tests of a shape curve to that search, one box at a time.
pub(super) struct CurveTests {
    /// In a box with a shorter side than this, a column has one or two items, and the reductions and combs of
    /// the race are worth more.
    least_side: i64,
    /// A larger box has so much slack that it holds no packing only for the sake of a few large items. The race
    /// sees that sooner.
    most_area: i128,
    pub given_up: Vec<Size>,
}

impl CurveTests {
    pub fn new(instance: &Instance) -> Self {
        let side = (instance.area as i64 / instance.len() as i64).isqrt();
        let slack = instance.area * MOST_SLACK_PERCENT / 100 / (instance.len() as i128).pow(2);
        Self {
            most_area: instance.area + slack,
            least_side: side * LEAST_SIDE_PERCENT / 100,
            given_up: Vec::new(),
        }
    }

    pub fn query(&self, size: Size) -> Query {
        let suits = size.w.min(size.h) >= self.least_side
            && size.area() <= self.most_area
            && !self.given_up.contains(&size);
        Query { area: suits.then(|| size.w * size.h), ..size.into() }
    }
}

pub(super) struct Across {
    extent: Extent,
    items_area: i64,
    band_percent: i64,
    /// The least height of the next band.
    low: i64,
    is_first: bool,
}

impl Across {
    pub fn new(Context { instance, .. }: &Context, extent: Extent) -> Self {
        let low = extent.least.h.max(instance.length_across(extent.most.w.max(1)));
        let band_percent = band_percent(instance.len());
        Self { extent, items_area: instance.area as i64, band_percent, low, is_first: true }
    }

    /// The next query, given the greatest cost that an answer can have. One that was `begun` goes first.
    pub fn next(&mut self, known: &Known, limit: Cost, begun: &[Query]) -> Option<Query> {
        let is_wide = std::mem::take(&mut self.is_first);
        let is_open = |query: &Query| query.area.is_some() && !known.settles_all(*query);
        if let Some(&query) = begun.iter().find(|query| is_open(query)) {
            return Some(query);
        }
        let Extent { least, most, .. } = self.extent;
        let mut top = known.objective.tallest(least.w, limit).min(most.h);
        if known.objective.symmetric {
            let is_cheap = |side| known.objective.cost(Size::new(side, side)) <= limit;
            top = last_where(top, is_cheap);
        }
        while self.low <= top {
            let high = self.high().min(top);
            if self.query(known, limit, high).is_some_and(|query| is_open(&query)) {
                return self.query(known, limit, if is_wide { top } else { high });
            }
            self.low = high + 1;
        }
        None
    }

    /// The search has given up. If that was on one band, the box cover is left to close it.
    pub fn pass_over(&mut self, query: Query) {
        if query.size.h <= self.high() {
            self.low = self.low.max(query.size.h + 1);
        }
    }

    /// The greatest height of the next band.
    fn high(&self) -> i64 {
        self.low * self.band_percent / 100
    }

    /// Asks for a box that costs less than `limit`, at a height from the least of the next band up to
    /// `high`. Any area would be sound, and this one is exact where the cost follows the area.
    fn query(&self, known: &Known, limit: Cost, high: i64) -> Option<Query> {
        let objective = known.objective.within(self.extent.most);
        let area_at = |h: i64| {
            let w = objective.widest(h, limit - 1);
            let [below, above] = [w, w + 1].map(|w| objective.cost(Size::new(w, h)));
            let share = (limit - 1 - below).clamp(0, above - below);
            h * w + share.saturating_mul(h.into()).checked_div(above - below).unwrap_or(0) as i64
        };
        let size = Size::new(objective.widest(self.low, limit), high);
        let middle = self.items_area.isqrt().clamp(self.low, high);
        let packed = known.packed_corners().filter(|packed| packed.fits_in(size));
        let area = [self.low, middle, high].map(area_at).into_iter().max()?;
        let area = packed.map(|packed| packed.w * packed.h - 1).fold(area, i64::min);
        let area = area.min(size.w * size.h);
        (area >= self.items_area).then_some(Query { area: Some(area), ..size.into() })
    }
}
