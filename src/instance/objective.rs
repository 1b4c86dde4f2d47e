//! What is minimised, and which boxes are allowed.

use super::{FAR, Instance, Packing, Query, Size};

/// The value to minimise. It never falls when a side grows.
pub(crate) type Cost = i128;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Question {
    LeastArea,
    /// The height is `Objective::max.h`.
    LeastWidth,
    /// The width is `Objective::max.w`.
    LeastHeight,
    /// Every packing within `Objective::max` costs 0.
    Fit,
    /// The [cost](Instance::cost) of the jobs, within `Objective::max`.
    LeastPenalty,
}

/// Prices a box on the grid.
///
/// The price is taken on the real box, which is measured in fine units: the grid box less the
/// gap and with its border, with its free sides rounded up to powers of two if that is asked, and its shorter side
/// stretched to meet any limit on the aspect ratio.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Objective {
    pub question: Question,
    /// A packing is allowed exactly when it fits in this box. A side may be [`FAR`].
    pub max: Size,
    /// W×H and H×W are one answer, reported with W ≥ H.
    pub symmetric: bool,
    /// The answers are all the boxes in which neither side can shrink, and not only the cheapest.
    pub is_curve: bool,
    /// The greatest cost that counts. It holds for sheets and for a subset too.
    pub cutoff: Option<Cost>,
    /// One grid step on each axis, in fine units.
    pub(super) step: Size,
    /// What a grid box has beyond the real one, in fine units: the gap, or the pools below an unlimited one.
    pub(super) gap: Size,
    /// What lies outside the grid at two opposite edges together, in fine units.
    pub(super) border: Size,
    /// The aspect limit as `(p, q)`, for p/q. The steps, the gap and the border are multiples of p.
    pub(super) aspect: Option<(i64, i64)>,
    /// The fine units in 1, if each free side is a power of two. So is the aspect limit then.
    pub(super) power_unit: Option<i64>,
}

impl Objective {
    /// An objective whose real boxes are its grid boxes.
    pub fn new(question: Question, max: Size) -> Self {
        Self {
            question,
            max,
            symmetric: false,
            is_curve: false,
            cutoff: None,
            step: Size::new(1, 1),
            gap: Size::default(),
            border: Size::default(),
            aspect: None,
            power_unit: None,
        }
    }

    /// The same prices, with `max` as the largest allowed box.
    pub fn within(self, max: Size) -> Self {
        Self { max, ..self }
    }

    /// The real box around a grid box. Sides saturate at [`FAR`], which no tight box passes.
    pub fn real_box(&self, size: Size) -> Size {
        let real = |side: i64, step: i64, gap: i64, border: i64| {
            (side.saturating_mul(step) - gap).saturating_add(border).clamp(0, FAR)
        };
        let (mut w, mut h) = (
            real(size.w, self.step.w, self.gap.w, self.border.w),
            real(size.h, self.step.h, self.gap.h, self.border.h),
        );
        if let Some(one) = self.power_unit {
            let power = |side: i64| {
                let power = (side as u64).div_ceil(one as u64).next_power_of_two() as i64;
                if side == 0 { 0 } else { power.saturating_mul(one).min(FAR) }
            };
            w = if self.question == Question::LeastHeight { w } else { power(w) };
            h = if self.question == Question::LeastWidth { h } else { power(h) };
        }
        match self.aspect {
            Some((p, q)) => Size::new(w.max(h / p * q), h.max(w / p * q)),
            None => Size::new(w, h),
        }
    }

    /// The largest allowed grid box that gives the same answer as `size`.
    pub fn answer_box(&self, size: Size) -> Size {
        let real = self.real_box(size);
        let w = (real.w - self.border.w).saturating_add(self.gap.w) / self.step.w;
        let h = (real.h - self.border.h).saturating_add(self.gap.h) / self.step.h;
        match self.question {
            Question::LeastArea => Size::new(w, h),
            Question::LeastWidth => Size::new(w, self.max.h),
            Question::LeastHeight => Size::new(self.max.w, h),
            Question::Fit | Question::LeastPenalty => self.max,
        }
    }

    /// Whether an answer of this cost meets the cutoff.
    pub fn counts(&self, cost: Cost) -> bool {
        self.cutoff.is_none_or(|cutoff| cost <= cutoff)
    }

    /// Whether each free side is a power of two.
    pub fn has_powers(&self) -> bool {
        self.power_unit.is_some()
    }

    /// The real area of an item, which nothing stretches.
    pub fn real_area(&self, item: Size) -> Cost {
        Self { border: Size::default(), aspect: None, power_unit: None, ..*self }
            .real_box(item)
            .area()
    }

    /// What a box costs by itself.
    pub fn cost(&self, size: Size) -> Cost {
        let real = self.real_box(size);
        match self.question {
            Question::LeastArea => real.area(),
            Question::LeastWidth => real.w.into(),
            Question::LeastHeight => real.h.into(),
            Question::Fit | Question::LeastPenalty => 0,
        }
    }

    /// The tightest query that `packing` answers.
    pub fn query_of(&self, instance: &Instance, packing: &Packing) -> Query {
        let cost = (self.question == Question::LeastPenalty).then(|| instance.cost(packing));
        Query { cost, ..packing.size.into() }
    }

    /// The cost of a packing that just meets `query`.
    pub fn cost_of(&self, query: Query) -> Cost {
        query.cost.map_or_else(|| self.cost(query.size), Cost::from)
    }

    /// The greatest allowed width at height `h` that costs at most `limit`, or 0.
    pub fn widest(&self, h: i64, limit: Cost) -> i64 {
        last_where(self.max.w, |w| self.cost(Size::new(w, h)) <= limit)
    }

    /// The greatest allowed height at width `w` that costs at most `limit`, or 0.
    pub fn tallest(&self, w: i64, limit: Cost) -> i64 {
        last_where(self.max.h, |h| self.cost(Size::new(w, h)) <= limit)
    }
}

/// The greatest value in `1..=max` for which the falling predicate `holds`, or 0.
pub(crate) fn last_where(max: i64, holds: impl Fn(i64) -> bool) -> i64 {
    let (mut low, mut high) = (0, max);
    while low < high {
        let middle = high - (high - low) / 2;
        if holds(middle) { low = middle } else { high = middle - 1 }
    }
    low
}
