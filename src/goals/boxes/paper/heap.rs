//! The heap of boxes by rising area (section 3.3), and the anytime order (3.3.1).
//!
//! The heap holds the narrowest open box of each height. At high precision there can be too many
//! heights to list at once. They then enter as room and time allow, and those that wait hold the
//! frontier down.

use super::bounds::least_width;
use super::sides::Sides;
use crate::goals::boxes::{Known, Order};
use crate::instance::{Core, Cost, Instance, Objective, Size};
use crate::rules::Rules;
use std::collections::BTreeSet;
use std::ops::Bound::{Excluded, Unbounded};
use std::sync::Arc;

const MOST_BOXES: usize = 1 << 17;

/// The most that one call spends on new heights, and on bringing boxes up to date. An order
/// cannot be stopped in the middle of a call.
const TICKS_PER_CALL: usize = 2_000_000;

pub(in crate::goals::boxes) struct Heap {
    instance: Arc<Instance>,
    objective: Objective,
    rules: Rules,
    sides: Sides,
    /// The least width of any box.
    widest_item: i64,
    /// An entry may be out of date, in which case its box is too narrow.
    boxes: BTreeSet<(Cost, Size)>,
    /// The first height that has not entered the heap.
    waiting: Option<i64>,
    /// The height that the anytime order has reached.
    anytime: Option<i64>,
}

impl Heap {
    pub fn new(instance: &Arc<Instance>, objective: Objective, rules: &Rules) -> Self {
        let sides = Sides::new(instance, objective.max, rules);
        let tallest_item = instance.items.iter().map(|item| item.heights()[0]).max().unwrap_or(1);
        let lowest = sides.height_from(tallest_item);
        Self {
            instance: instance.clone(),
            objective,
            rules: rules.clone(),
            sides,
            widest_item: instance.items.iter().map(|item| item.widths()[0]).max().unwrap_or(1),
            boxes: BTreeSet::new(),
            waiting: lowest,
            anytime: lowest,
        }
    }

    /// A bound on the width that never falls as the height rises.
    fn narrowest(&self, height: i64) -> Size {
        Size::new(self.widest_item.max(if self.objective.symmetric { height } else { 0 }), height)
    }

    /// `height`, unless every box from there up is closed.
    fn within_reach(&self, known: &Known, height: Option<i64>) -> Option<i64> {
        height.filter(|&height| self.is_worthwhile(known, self.narrowest(height)))
    }

    fn is_worthwhile(&self, known: &Known, size: Size) -> bool {
        size.fits_in(self.objective.max) && known.would_be_news(size)
    }

    /// The first box from `size` on, at its height, that is worthwhile and not refuted.
    fn first_unrefuted(&self, known: &Known, size: Size) -> Option<Size> {
        let first = Size::new(size.w.max(known.refuted_width(size.h) + 1), size.h);
        self.is_worthwhile(known, first).then_some(first)
    }

    /// The same, among the sides that a least box can have.
    fn first_open(&self, known: &Known, size: Size) -> Option<Size> {
        let open = Size::new(self.sides.width_from(self.first_unrefuted(known, size)?)?, size.h);
        self.is_worthwhile(known, open).then_some(open)
    }

    /// The narrowest open box of a height.
    fn first_of_height(&self, known: &Known, height: i64) -> Option<Size> {
        let w = least_width(&self.instance, height, &self.rules)?;
        self.first_open(known, Size::new(w.max(self.narrowest(height).w), height))
    }

    /// How many heights one call may bound.
    fn heights_per_call(&self) -> usize {
        let items = self.instance.len();
        TICKS_PER_CALL / (self.sides.ticks_per_box() + 50 * items + items * items / 2)
    }

    fn admit_heights(&mut self, known: &Known) {
        for _ in 0..self.heights_per_call().min(MOST_BOXES - self.boxes.len()) {
            self.waiting = self.within_reach(known, self.waiting);
            let Some(height) = self.waiting else { break };
            self.boxes
                .extend(self.first_of_height(known, height).map(|s| (self.objective.cost(s), s)));
            self.waiting = self.sides.height_from(height + 1);
        }
    }

    /// The cheapest open box that is not `under_way`. If that takes too long to find, it is some
    /// other box that is not refuted.
    fn cheapest(&mut self, known: &Known, under_way: &[Size]) -> Option<Size> {
        let (mut after, mut updates) = (Unbounded, 0);
        while let Some(&(cost, size)) = self.boxes.range((after, Unbounded)).next() {
            let hurried = updates * self.sides.ticks_per_box() >= TICKS_PER_CALL;
            let open = if hurried {
                self.first_unrefuted(known, size)
            } else {
                self.first_open(known, size)
            };
            if open != Some(size) {
                self.boxes.remove(&(cost, size));
                self.boxes.extend(open.map(|open| (self.objective.cost(open), open)));
                updates += 1;
            }
            match open {
                Some(open) if (open == size || hurried) && !under_way.contains(&open) => {
                    return Some(open);
                }
                _ => after = Excluded((cost, size)),
            }
        }
        None
    }

    /// A bound on the cost of every box from `height` up, from the area alone.
    fn waiting_bound(&self, mut height: i64) -> Cost {
        let mut bound = Cost::MAX;
        while height <= self.sides.sums.max.h && self.objective.cost(self.narrowest(height)) < bound
        {
            let top = height + height / 256;
            let w = (self.instance.area / i128::from(top)).min(self.sides.sums.max.w.into()) as i64;
            bound =
                bound.min(self.objective.cost(Size::new(w.max(self.narrowest(height).w), height)));
            height = top + 1;
        }
        bound
    }
}

impl Order for Heap {
    fn next(&mut self, known: &Known, under_way: &[Size], _begun: &[Size]) -> Option<Size> {
        self.admit_heights(known);
        self.cheapest(known, under_way).or_else(|| {
            // Every height so far was closed, but there is no time to look at more.
            let size = self.narrowest(self.within_reach(known, self.waiting)?);
            under_way.is_empty().then_some(size)
        })
    }

    /// The widest box that would be better than the best. Each packing narrows it, and each
    /// refutation raises it.
    fn side_box(&mut self, known: &Known) -> Option<Size> {
        for _ in 0..self.heights_per_call() {
            let height = self.within_reach(known, self.anytime)?;
            let better = known.best.unwrap_or(Cost::MAX) - 1;
            let limit = known.limit().map_or(better, |limit| limit.min(better));
            let w = self.objective.widest(height, limit).min(self.sides.sums.max.w);
            if self.first_of_height(known, height).is_some_and(|first| first.w <= w) {
                return Some(Size::new(w, height));
            }
            self.anytime = self.sides.height_from(height + 1);
        }
        None
    }

    fn grow(&mut self, size: Size, core: Option<&Core>) -> Size {
        self.sides.grow(size, core)
    }

    fn wants(&self, known: &Known, size: Size) -> bool {
        self.is_worthwhile(known, size)
    }

    fn frontier(&mut self, known: &Known) -> Option<Cost> {
        if let Some(limit) = known.limit() {
            self.boxes.split_off(&(limit + 1, Size::default()));
        }
        self.admit_heights(known);
        self.cheapest(known, &[]);
        let waiting =
            self.within_reach(known, self.waiting).map(|height| self.waiting_bound(height));
        self.boxes.first().map(|entry| entry.0).into_iter().chain(waiting).min()
    }
}
