//! What is known about boxes. Each kind of verdict covers a staircase of them.

use crate::instance::{Cost, Objective, Query, Size};
use std::collections::BTreeMap;

/// The record of refuted boxes starts afresh at this size. Forgetting costs time, but no answer.
const MOST_STEPS: usize = 1 << 18;

/// The corners of a staircase: width by height, falling.
type Steps = BTreeMap<i64, i64>;

pub(super) struct Known {
    pub objective: Objective,
    /// The cost of the best packing.
    pub best: Option<Cost>,
    refuted: Steps,
    packed: Steps,
}

fn corners(steps: &Steps) -> impl ExactSizeIterator<Item = Size> + DoubleEndedIterator + Clone {
    steps.iter().map(|(&h, &w)| Size::new(w, h))
}

impl Known {
    pub fn new(objective: Objective) -> Self {
        Self { objective, best: None, refuted: Steps::new(), packed: Steps::new() }
    }

    /// The largest refuted boxes, by rising height.
    pub fn refuted_corners(&self) -> impl ExactSizeIterator<Item = Size> {
        corners(&self.refuted)
    }

    /// The smallest boxes that hold a known packing, by rising height.
    pub fn packed_corners(&self) -> impl DoubleEndedIterator<Item = Size> + Clone {
        corners(&self.packed)
    }

    /// The greatest refuted width at height `h`, or 0.
    pub fn refuted_width(&self, h: i64) -> i64 {
        self.refuted_corner(h).map_or(0, |size| size.w)
    }

    /// The widest refuted box that is at least this tall.
    pub fn refuted_corner(&self, h: i64) -> Option<Size> {
        self.refuted.range(h..).next().map(|(&h, &w)| Size::new(w, h))
    }

    /// The narrowest known packing that is at most as tall as `size`, if it fits in it.
    pub fn packing_inside(&self, size: Size) -> Option<Size> {
        let (&h, &w) = self.packed.range(..=size.h).next_back()?;
        (w <= size.w).then_some(Size::new(w, h))
    }

    pub fn settles(&self, size: Size) -> bool {
        self.refutes(size) || self.packing_inside(size).is_some()
    }

    /// The same for a query, which may be about many boxes.
    pub fn settles_all(&self, query: Query) -> bool {
        let Some(area) = query.area else { return self.settles(query.size) };
        let answers = |size: Size| size.fits_in(query.size) && size.area() <= area.into();
        self.packed_corners().any(answers) || self.refutes_all(query)
    }

    /// Whether every box within the size and the area of `query` is refuted.
    pub fn refutes_all(&self, query: Query) -> bool {
        query.boxes().all(|size| self.refutes(size))
    }

    pub fn refutes(&self, size: Size) -> bool {
        self.refuted_corner(size.h).is_some_and(|corner| corner.w >= size.w)
    }

    /// The greatest cost that an answer can still have.
    pub fn limit(&self) -> Option<Cost> {
        self.best.into_iter().chain(self.objective.cutoff).min()
    }

    /// Whether a packing whose tight box is `size` would be a new answer, or a better one.
    pub fn would_be_news(&self, size: Size) -> bool {
        self.limit().is_none_or(|limit| self.objective.cost(size) <= limit)
            && self.packing_inside(size).is_none()
    }

    pub fn add_refuted(&mut self, size: Size) {
        if self.refutes(size) {
            return;
        }
        if self.refuted.len() == MOST_STEPS {
            self.refuted.clear();
        }
        while let Some((&h, _)) =
            self.refuted.range(..=size.h).next_back().filter(|step| *step.1 <= size.w)
        {
            self.refuted.remove(&h);
        }
        self.refuted.insert(size.h, size.w);
    }

    pub fn add_packed(&mut self, size: Size) {
        let cost = self.objective.cost(size);
        self.best = Some(self.best.map_or(cost, |best| best.min(cost)));
        for size in [size].into_iter().chain(self.objective.symmetric.then(|| size.transposed())) {
            if self.packing_inside(size).is_some() {
                continue;
            }
            while let Some((&h, _)) =
                self.packed.range(size.h..).next().filter(|step| *step.1 >= size.w)
            {
                self.packed.remove(&h);
            }
            self.packed.insert(size.h, size.w);
        }
    }
}
