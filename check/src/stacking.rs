//! Looks for y, once each rectangle has its x.
//!
//! Any packing can be pushed down, until each rectangle rests on the floor or on another. Taken by
//! rising y, each then lands where it would if it were dropped on those before it. So the search
//! drops them in every order that has y rise.

use crate::sweep::Start;
use crate::{Limits, Result};
use std::ops::Range;

struct Stacking {
    height: i64,
    /// The segments and the height of each rectangle, in order. A segment lies between two edges.
    bars: Vec<(Range<usize>, i64)>,
    is_dropped: Vec<bool>,
    limits: Limits,
}

/// For one segment: the top of what is dropped on it, and the heights that are still to come.
#[derive(Clone, Copy, Default)]
struct Segment {
    top: i64,
    rest: i64,
}

/// Whether the rectangles can be given a y each, below this `height`. No column is overfull.
pub fn can_stack(starts: &[Start], height: i64, limits: Limits) -> Result<bool> {
    let mut edges: Vec<_> = starts.iter().flat_map(|it| [it.x, it.x + it.size.w]).collect();
    edges.sort_unstable();
    edges.dedup();
    let segment = |x: i64| edges.partition_point(|&edge| edge < x);
    let mut bars = Vec::from_iter(
        starts.iter().map(|it| (segment(it.x)..segment(it.x + it.size.w), it.size.h)),
    );
    bars.sort_by_key(|(range, h)| (range.start, range.end, *h));
    let mut segments = vec![Segment::default(); edges.len()];
    for (range, h) in &bars {
        segments[range.clone()].iter_mut().for_each(|segment| segment.rest += h);
    }
    Stacking { height, is_dropped: vec![false; bars.len()], bars, limits }
        .drop_rest(&segments, (0, 0))
}

impl Stacking {
    /// `last` is the y and the index of the last one dropped. At one y, the indices rise.
    fn drop_rest(&mut self, segments: &[Segment], last: (i64, usize)) -> Result<bool> {
        self.limits.check_time()?;
        // Nothing is dropped below y any more, so the rest of each segment must fit above it.
        let highest_y = self.height - segments.iter().map(|it| it.rest).max().unwrap_or(0);
        for index in 0..self.bars.len() {
            let (range, h) = self.bars[index].clone();
            let waits_for_twin = index > 0
                && !self.is_dropped[index - 1]
                && self.bars[index - 1] == self.bars[index];
            let y = segments[range.clone()].iter().map(|it| it.top).max().unwrap_or(0);
            if self.is_dropped[index] || waits_for_twin || (y, index) < last || y > highest_y {
                continue;
            }
            let mut after = segments.to_vec();
            after[range].iter_mut().for_each(|it| *it = Segment { top: y + h, rest: it.rest - h });
            self.is_dropped[index] = true;
            if self.drop_rest(&after, (y, index))? {
                return Ok(true);
            }
            self.is_dropped[index] = false;
        }
        Ok(!self.is_dropped.contains(&false))
    }
}
