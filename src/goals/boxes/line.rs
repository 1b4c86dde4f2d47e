//! The boxes of a strip, which differ in one side, or the single box of a question of fit.

use super::{Known, Order, SideSums};
use crate::goals::next_step;
use crate::instance::{Cost, Instance, Objective, Question, Size};
use crate::presolve::Extent;

pub(super) struct Line {
    question: Question,
    most: Size,
    sums: SideSums,
    /// The first bound on the free side, from which the steps grow. A question of fit has the one
    /// length 0.
    start: i64,
    /// The least length whose test was given up. The proof comes at it by halves.
    hard: Option<i64>,
}

impl Line {
    pub fn new(instance: &Instance, objective: Objective, extent: Extent, sums: SideSums) -> Self {
        let (Extent { least, most, .. }, question) = (extent, objective.question);
        // A longer strip misses the cutoff, so the first side query asks just whether that can be met.
        let most = match (question, objective.cutoff) {
            (Question::LeastWidth, Some(cutoff)) => {
                Size::new(objective.within(most).widest(most.h, cutoff), most.h)
            }
            (Question::LeastHeight, Some(cutoff)) => {
                Size::new(most.w, objective.within(most).tallest(most.w, cutoff))
            }
            _ => most,
        };
        let mut line = Self { question, most, sums, start: 0, hard: None };
        let by_area = Size::new(instance.length_across(most.h), instance.length_across(most.w));
        line.start = match extent.is_empty() {
            true => line.length(most) + 1,
            false => line.tight_length_from(line.length(least.join(by_area))),
        };
        line
    }

    fn size(&self, length: i64) -> Size {
        match self.question {
            Question::LeastWidth => Size::new(length, self.most.h),
            Question::LeastHeight => Size::new(self.most.w, length),
            _ => self.most,
        }
    }

    fn length(&self, size: Size) -> i64 {
        match self.question {
            Question::LeastWidth => size.w,
            Question::LeastHeight => size.h,
            _ => 0,
        }
    }

    fn tight_length_from(&self, length: i64) -> i64 {
        match self.question {
            Question::LeastWidth => self.sums.width_from(length),
            Question::LeastHeight => self.sums.height_from(length),
            _ => length,
        }
    }

    fn next_length(&self, (low, high): (i64, i64)) -> i64 {
        let halfway = self.hard.filter(|&hard| hard >= low).map(|hard| low + (hard - low) / 2);
        next_step(self.start, low, high).min(halfway.unwrap_or(high))
    }

    /// The shortest and the longest open length, unless none is open.
    fn open(&self, known: &Known) -> Option<(i64, i64)> {
        let spanning = known.refuted_corners().filter(|&it| self.size(self.length(it)).fits_in(it));
        let past = spanning.map(|size| self.tight_length_from(self.length(size) + 1));
        let low = past.fold(self.start, i64::max);
        let below = known.packed_corners().map(|size| self.length(size) - 1);
        let high = below.fold(self.length(self.most), i64::min);
        (low <= high).then_some((low, high))
    }
}

impl Order for Line {
    fn next(&mut self, known: &Known, under_way: &[Size], begun: &[Size]) -> Option<Size> {
        let open = self.open(known).filter(|_| under_way.is_empty())?;
        let earlier = begun.iter().copied().find(|&size| self.wants(known, size));
        Some(earlier.unwrap_or(self.size(self.next_length(open))))
    }

    fn retreat(&mut self, known: &Known, size: Size) -> bool {
        let has_easier = self.open(known).is_some_and(|open| open.0 < self.length(size));
        self.hard = if has_easier { Some(self.length(size)) } else { self.hard };
        has_easier
    }

    /// The longest open box. To refute it ends the proof at once.
    fn side_box(&mut self, known: &Known) -> Option<Size> {
        let open = self.open(known)?;
        (self.next_length(open) < open.1).then(|| self.size(open.1))
    }

    fn wants(&self, known: &Known, size: Size) -> bool {
        self.open(known).is_some_and(|(low, high)| (low..=high).contains(&self.length(size)))
    }

    fn frontier(&mut self, known: &Known) -> Option<Cost> {
        self.open(known).map(|(low, _)| known.objective.cost(self.size(low)))
    }
}
