//! The load over time, for cumulative mode.
//!
//! It grows without a bound and is never restored, unlike the profiles of the exact searches.

use crate::instance::{FAR, Size};

/// The load is `load` from `x` up to the next step.
#[derive(Clone, Copy)]
struct Step {
    x: i64,
    load: i64,
}

#[derive(Default)]
pub(super) struct Profile {
    steps: Vec<Step>,
    capacity: i64,
    /// How many steps a search looks at before it skips to as many from the end.
    reach: usize,
    pub peak: i64,
}

impl Profile {
    pub fn reset(&mut self, capacity: i64, reach: usize) {
        self.steps.clear();
        self.steps.push(Step { x: 0, load: 0 });
        (self.capacity, self.reach, self.peak) = (capacity, reach, 0);
    }

    /// The earliest start at or past `from` that has room for `size`.
    pub fn find(&self, from: i64, size: Size, ticks: &mut u64) -> Option<i64> {
        if size.h > self.capacity {
            return None;
        }
        let (mut x, mut i, mut seen) = (from, self.step_at(from), 0);
        // The last step has no load, so a step that is too full has one after it.
        while self.steps.get(i).is_some_and(|step| step.x - x < size.w) {
            if self.steps[i].load > self.capacity - size.h {
                x = self.steps[i + 1].x;
            }
            (i, seen) = (i + 1, seen + 1);
            if seen == self.reach && x > from && i + self.reach < self.steps.len() {
                i = self.steps.len() - self.reach;
                x = self.steps[i].x;
            }
        }
        *ticks += 20 + 2 * seen as u64;
        (size.w <= FAR - x).then_some(x)
    }

    pub fn take(&mut self, x: i64, size: Size, ticks: &mut u64) {
        let (first, end) = (self.split_at(x), self.split_at(x + size.w));
        for step in &mut self.steps[first..end] {
            step.load += size.h;
            self.peak = self.peak.max(step.load);
        }
        *ticks += (30 + end - first + (self.steps.len() - end) / 2) as u64;
    }

    fn step_at(&self, x: i64) -> usize {
        self.steps.partition_point(|step| step.x <= x) - 1
    }

    /// The index of a step that starts at `x`.
    fn split_at(&mut self, x: i64) -> usize {
        let i = self.step_at(x);
        if self.steps[i].x == x {
            return i;
        }
        self.steps.insert(i + 1, Step { x, ..self.steps[i] });
        i + 1
    }
}
