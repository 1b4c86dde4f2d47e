//! The boxes of a strip, which differ in one side, or the single box of a question of fit.

use super::Plan;
use super::span::Span;
use super::sums::Sums;
use crate::instance::{Cost, Goal, Question, Size};

pub(super) struct Line {
    goal: Goal,
    most: Size,
    sums: Sums,
    /// The open lengths of the free side are `low..=high`. A question of fit has the one length 0.
    low: i64,
    high: i64,
    /// The first bound, from which the steps grow.
    start: i64,
}

impl Line {
    pub fn new(goal: Goal, span: Span, sums: Sums) -> Self {
        let Span { least, most, .. } = span;
        let (low, high) = match goal.question {
            _ if !least.fits_in(most) => (1, 0),
            Question::LeastWidth => (sums.width_from(least.w.max(span.by_area(most.h))), most.w),
            Question::LeastHeight => (sums.height_from(least.h.max(span.by_area(most.w))), most.h),
            _ => (0, 0),
        };
        Self { goal, most, sums, low, high, start: low }
    }

    fn size(&self, length: i64) -> Size {
        match self.goal.question {
            Question::LeastWidth => Size::new(length, self.most.h),
            Question::LeastHeight => Size::new(self.most.w, length),
            _ => self.most,
        }
    }

    fn length(&self, size: Size) -> i64 {
        match self.goal.question {
            Question::LeastWidth => size.w,
            Question::LeastHeight => size.h,
            _ => 0,
        }
    }

    /// Steps grow with the distance covered, so their number does not follow the coordinates.
    fn next_length(&self) -> i64 {
        let step =
            ((self.low - self.start) / 2).max(self.low / 2000).max((self.high - self.low) / 16);
        self.low + step.min(self.high - self.low)
    }
}

impl Plan for Line {
    fn next(&mut self, under_way: &[Size], begun: &[Size]) -> Option<Size> {
        let earlier = begun.iter().copied().find(|&size| self.wants(size));
        (under_way.is_empty() && self.low <= self.high)
            .then(|| earlier.unwrap_or(self.size(self.next_length())))
    }

    /// The longest open box. To refute it ends the proof at once.
    fn probe(&mut self) -> Option<Size> {
        (self.low < self.high && self.next_length() < self.high).then(|| self.size(self.high))
    }

    fn refuted(&mut self, size: Size, core: Option<usize>) -> Size {
        let grown = self.sums.grow(size, core);
        if !self.size(self.length(grown)).fits_in(grown) {
            return grown;
        }
        let past = self.length(grown) + 1;
        self.low = self.low.max(match self.goal.question {
            Question::LeastWidth => self.sums.width_from(past),
            Question::LeastHeight => self.sums.height_from(past),
            _ => past,
        });
        grown
    }

    fn packed(&mut self, size: Size) {
        self.high = self.high.min(self.length(size) - 1);
    }

    fn wants(&self, size: Size) -> bool {
        (self.low..=self.high).contains(&self.length(size))
    }

    fn frontier(&mut self) -> Option<Cost> {
        (self.low <= self.high).then(|| self.goal.cost(self.size(self.low)))
    }
}
