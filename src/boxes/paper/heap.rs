//! The heap of boxes by rising area (section 3.3), and the anytime order (3.3.1).
//!
//! The heap holds the narrowest open box of each height. At high precision there can be too many
//! heights to list at once. They then enter as room and time allow, and those that wait hold the
//! frontier down.

use super::bounds::least_width;
use super::sides::Sides;
use crate::boxes::{Plan, Refuted};
use crate::fit::paper::{heights, widths};
use crate::instance::{Cost, Goal, Instance, Size};
use crate::rules::Rules;
use std::collections::BTreeSet;
use std::ops::Bound::{Excluded, Unbounded};
use std::sync::Arc;

const MOST_BOXES: usize = 1 << 17;

/// The most that one call spends on new heights, and on bringing boxes up to date. A plan cannot
/// be stopped in the middle of a call.
const TICKS_PER_CALL: usize = 2_000_000;

pub(super) struct Heap {
    instance: Arc<Instance>,
    goal: Goal,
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
    refuted: Refuted,
    best: Cost,
    /// The tight boxes of the packings that cost `best`.
    packed: Vec<Size>,
}

impl Heap {
    pub fn new(instance: &Arc<Instance>, goal: Goal, rules: &Rules) -> Self {
        let sides = Sides::new(instance, goal.max, rules);
        let tallest_item = instance.items.iter().map(|item| heights(item)[0]).max().unwrap_or(1);
        let lowest = sides.height_from(tallest_item);
        Self {
            instance: instance.clone(),
            goal,
            rules: rules.clone(),
            sides,
            widest_item: instance.items.iter().map(|item| widths(item)[0]).max().unwrap_or(1),
            boxes: BTreeSet::new(),
            waiting: lowest,
            anytime: lowest,
            refuted: Refuted::default(),
            best: Cost::MAX,
            packed: Vec::new(),
        }
    }

    /// A bound on the width that never falls as the height rises.
    fn narrowest(&self, height: i64) -> Size {
        Size::new(self.widest_item.max(if self.goal.symmetric { height } else { 0 }), height)
    }

    /// `height`, unless every box from there up is closed.
    fn within_reach(&self, height: Option<i64>) -> Option<i64> {
        height.filter(|&height| self.is_worthwhile(self.narrowest(height)))
    }

    fn is_worthwhile(&self, size: Size) -> bool {
        size.fits_in(self.goal.max)
            && self.goal.cost(size) <= self.best
            && !self.packed.iter().any(|packed| packed.fits_in(size))
    }

    /// The first box from `size` on, at its height, that is worthwhile and not refuted.
    fn first_unrefuted(&self, size: Size) -> Option<Size> {
        let first = Size::new(size.w.max(self.refuted.width_at(size.h) + 1), size.h);
        self.is_worthwhile(first).then_some(first)
    }

    /// The same, among the sides that a least box can have.
    fn first_open(&self, size: Size) -> Option<Size> {
        let open = Size::new(self.sides.width_from(self.first_unrefuted(size)?)?, size.h);
        self.is_worthwhile(open).then_some(open)
    }

    /// The narrowest open box of a height.
    fn first_of_height(&self, height: i64) -> Option<Size> {
        let w = least_width(&self.instance, height, &self.rules)?;
        self.first_open(Size::new(w.max(self.narrowest(height).w), height))
    }

    /// How many heights one call may bound.
    fn heights_per_call(&self) -> usize {
        let items = self.instance.len();
        TICKS_PER_CALL / (self.sides.ticks_per_box() + 50 * items + items * items / 2)
    }

    fn admit_heights(&mut self) {
        for _ in 0..self.heights_per_call().min(MOST_BOXES - self.boxes.len()) {
            self.waiting = self.within_reach(self.waiting);
            let Some(height) = self.waiting else { break };
            self.boxes.extend(self.first_of_height(height).map(|s| (self.goal.cost(s), s)));
            self.waiting = self.sides.height_from(height + 1);
        }
    }

    /// The cheapest open box that is not `under_way`. If that takes too long to find, it is some
    /// other box that is not refuted.
    fn cheapest(&mut self, under_way: &[Size]) -> Option<Size> {
        let (mut after, mut updates) = (Unbounded, 0);
        while let Some(&(cost, size)) = self.boxes.range((after, Unbounded)).next() {
            let hurried = updates * self.sides.ticks_per_box() >= TICKS_PER_CALL;
            let open = if hurried { self.first_unrefuted(size) } else { self.first_open(size) };
            if open != Some(size) {
                self.boxes.remove(&(cost, size));
                self.boxes.extend(open.map(|open| (self.goal.cost(open), open)));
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
        while height <= self.sides.max.h && self.goal.cost(self.narrowest(height)) < bound {
            let top = height + height / 256;
            let w = (self.instance.area / i128::from(top)).min(self.sides.max.w.into()) as i64;
            bound = bound.min(self.goal.cost(Size::new(w.max(self.narrowest(height).w), height)));
            height = top + 1;
        }
        bound
    }
}

impl Plan for Heap {
    fn next(&mut self, under_way: &[Size], _begun: &[Size]) -> Option<Size> {
        self.admit_heights();
        self.cheapest(under_way).or_else(|| {
            // Every height so far was closed, but there is no time to look at more.
            let size = self.narrowest(self.within_reach(self.waiting)?);
            under_way.is_empty().then_some(size)
        })
    }

    /// The widest box that would be better than the best. Each packing narrows it, and each
    /// refutation raises it.
    fn probe(&mut self) -> Option<Size> {
        for _ in 0..self.heights_per_call() {
            let height = self.within_reach(self.anytime)?;
            let w = self.goal.widest(height, self.best - 1).min(self.sides.max.w);
            if self.first_of_height(height).is_some_and(|first| first.w <= w) {
                return Some(Size::new(w, height));
            }
            self.anytime = self.sides.height_from(height + 1);
        }
        None
    }

    fn refuted(&mut self, size: Size, core: Option<usize>) -> Size {
        let grown = self.sides.learn(size, core);
        self.refuted.add(grown);
        grown
    }

    fn packed(&mut self, size: Size) {
        let cost = self.goal.cost(size);
        if cost < self.best {
            self.best = cost;
            self.packed.clear();
            self.boxes.split_off(&(cost + 1, Size::default()));
        }
        if cost == self.best {
            self.packed.push(size);
            self.packed.extend(self.goal.symmetric.then(|| size.transposed()));
        }
    }

    fn wants(&self, size: Size) -> bool {
        size.w > self.refuted.width_at(size.h) && self.is_worthwhile(size)
    }

    fn frontier(&mut self) -> Option<Cost> {
        self.admit_heights();
        self.cheapest(&[]);
        let waiting = self.within_reach(self.waiting).map(|height| self.waiting_bound(height));
        self.boxes.first().map(|entry| entry.0).into_iter().chain(waiting).min()
    }
}
