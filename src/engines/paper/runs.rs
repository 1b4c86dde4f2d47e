//! The profile of a box of any size, as runs of equal columns.

use super::profile::Profile;
use crate::instance::Size;

/// The columns from the end of the previous run up to `end`.
#[derive(Clone, Copy)]
struct Run {
    end: i64,
    free: i64,
}

/// Closes every profile. It has no room, so a scan for room needs no other check to stop.
const WALL: Run = Run { end: i64::MAX, free: 0 };

#[derive(Clone)]
pub(super) struct Runs {
    runs: Vec<Run>,
    /// Where the top profile begins, and where those below it do.
    top: usize,
    below: Vec<usize>,
}

impl Runs {
    /// The index of the run that holds the column `x`.
    #[inline]
    fn run_at(&self, x: i64) -> usize {
        self.top + self.runs[self.top..].iter().take_while(|run| run.end <= x).count()
    }
}

impl Profile for Runs {
    fn new(size: Size) -> Self {
        Self { runs: vec![Run { end: size.w, free: size.h }, WALL], top: 0, below: Vec::new() }
    }

    fn ticks(&self) -> u64 {
        10 + 2 * (self.runs.len() - self.top) as u64
    }

    fn first_fit(&self, from: i64, last: i64, size: Size) -> Option<i64> {
        let mut x = from;
        for run in &self.runs[self.run_at(from)..] {
            if run.free < size.h {
                x = run.end;
            } else if run.end - x >= size.w || x > last {
                break;
            }
        }
        (x <= last).then_some(x)
    }

    #[inline]
    fn room_around(&self, left: i64, right: i64, height: i64, _reach: i64) -> (i64, i64) {
        let (mut from, mut start) = (0, 0);
        for run in &self.runs[self.top..] {
            let blocked = run.free < height;
            if blocked & (run.end > right) {
                return (if start < left { left } else { from }, start.max(right));
            }
            from = if blocked & (start < left) { run.end.min(left) } else { from };
            start = run.end;
        }
        (from, start)
    }

    #[inline]
    fn take(&mut self, left: i64, right: i64, height: i64, mut visit: impl FnMut(i64, i64)) {
        let mut first = self.run_at(left);
        if left > 0 && (first == self.top || self.runs[first - 1].end < left) {
            self.runs.insert(first, Run { end: left, ..self.runs[first] });
            first += 1;
        }
        let (mut next, mut x) = (first, left);
        while x < right {
            let run = self.runs[next];
            if run.end > right {
                self.runs.insert(next, Run { end: right, ..run });
            }
            let end = run.end.min(right);
            visit(end - x, run.free);
            self.runs[next].free -= height;
            (next, x) = (next + 1, end);
        }
        for seam in [next, first] {
            let inside = seam > self.top && seam + 1 < self.runs.len();
            if inside && self.runs[seam - 1].free == self.runs[seam].free {
                self.runs.remove(seam - 1);
            }
        }
    }

    fn push(&mut self) {
        let copied = std::mem::replace(&mut self.top, self.runs.len());
        self.runs.extend_from_within(copied..);
        self.below.push(copied);
    }

    fn pop(&mut self) {
        self.runs.truncate(self.top);
        self.top = self.below.pop().unwrap_or(0);
    }
}
