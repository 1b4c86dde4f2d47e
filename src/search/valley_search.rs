//! Finds y once every x is fixed: the paper's empty-corner search (sections 3.6, 3.7 and 5.4.2).
//!
//! Columns between neighbouring edges merge into segments, each with a known amount of empty
//! space. That space stands for the fillers of the perfect-packing transformation. The search
//! fills the lowest valley of the skyline: it picks the leftmost item that rests there, or lets
//! nothing rest there and raises the valley to its lower neighbour.
//!
//! Any packing can be pushed down until each item rests on the floor or on another, and those
//! packings are all reached. Of equal spans only the first unplaced one is tried, which loses
//! nothing because they can trade places.

use super::{Tree, YTree};
use crate::base::segments::{Segments, Span};
use crate::instance::{Instance, Size, Spot};
use std::cmp::Reverse;
use std::ops::Range;
use std::sync::Arc;

/// An item whose x is fixed, over the segments `first..end`.
#[derive(Clone, Copy)]
struct Bar {
    first: usize,
    end: usize,
    height: i64,
    item: usize,
    y: Option<i64>,
}

/// One branch: the segments `first..end` at `level` are raised by `rise` as empty space.
#[derive(Clone, Copy)]
struct Fill {
    first: usize,
    end: usize,
    level: i64,
    rise: i64,
}

#[derive(Clone)]
pub(crate) struct ValleySearch {
    instance: Arc<Instance>,
    /// The box. It may change before each start.
    pub size: Size,
    /// Widens spans over space that nothing else can use, given the box's width.
    pub widen: fn(&mut [Span], i64),
    spans: Vec<Span>,
    segments: Segments,
    /// Sorted by first segment. The child number of a bar is its index here.
    bars: Vec<Bar>,
    skyline: Vec<i64>,
    /// The empty height that each segment has left to spend.
    spare: Vec<i64>,
    trail: Vec<Fill>,
    placed: usize,
}

impl ValleySearch {
    /// For items with no fixed or aligned y, in a box of this size.
    pub fn new(instance: Arc<Instance>, size: Size) -> Self {
        let (spans, segments, bars, skyline, spare, trail) = Default::default();
        let widen = |_: &mut [Span], _| {};
        Self { instance, size, widen, spans, segments, bars, skyline, spare, trail, placed: 0 }
    }

    /// The leftmost of the lowest runs of segments, as `(first, end, level)`.
    fn lowest_valley(&self) -> Option<(usize, usize, i64)> {
        let (first, &level) = self.skyline.iter().enumerate().min_by_key(|entry| entry.1)?;
        let length = self.skyline[first..].iter().take_while(|&&y| y == level).count();
        Some((first, first + length, level))
    }

    fn has_unplaced_twin(&self, index: usize) -> bool {
        let shape = |bar: &Bar| (bar.first, bar.end, bar.height);
        let earlier = self.bars[..index].last();
        earlier.is_some_and(|earlier| {
            earlier.y.is_none() && shape(earlier) == shape(&self.bars[index])
        })
    }

    /// Spends empty space, if the segments have it.
    fn fill(&mut self, fill: Fill) -> bool {
        let spare = &mut self.spare[fill.first..fill.end];
        if spare.iter().any(|&spare| spare < fill.rise) {
            return false;
        }
        spare.iter_mut().for_each(|spare| *spare -= fill.rise);
        self.skyline[fill.first..fill.end].fill(fill.level + fill.rise);
        self.trail.push(fill);
        true
    }
}

impl YTree for ValleySearch {
    fn start(&mut self, spots: &[Spot], work: &mut u64) {
        *work += 100 * spots.len() as u64;
        self.spans.clear();
        self.spans
            .extend(self.instance.items.iter().zip(spots).map(|(item, spot)| item.span(spot)));
        (self.widen)(&mut self.spans, self.size.w);
        self.segments.cut(&self.spans);
        self.bars.clear();
        self.bars.extend(self.spans.iter().enumerate().map(|(item, span)| {
            let Range { start: first, end } = self.segments.under(span);
            Bar { first, end, height: span.height, item, y: None }
        }));
        self.bars.sort_unstable_by_key(|p| (p.first, Reverse((p.end, p.height)), p.item));
        self.spare.clear();
        self.spare.extend(self.segments.loads.iter().map(|load| self.size.h - load));
        self.skyline.clear();
        self.skyline.resize(self.spare.len(), 0);
        self.trail.clear();
        self.placed = 0;
    }
}

impl Tree for ValleySearch {
    fn descend(&mut self, from: u64, work: &mut u64) -> Option<u64> {
        *work += 30 + 3 * (self.skyline.len() + self.bars.len()) as u64;
        let (first, end, level) = self.lowest_valley()?;
        let neighbour =
            |at: Option<usize>| at.and_then(|at| self.skyline.get(at)).map_or(self.size.h, |&y| y);
        let (left_wall, right_wall) = (neighbour(first.checked_sub(1)), neighbour(Some(end)));
        for index in from as usize..self.bars.len() {
            let bar = self.bars[index];
            if bar.y.is_some()
                || bar.first < first
                || bar.end > end
                || self.has_unplaced_twin(index)
            {
                continue;
            }
            // Nothing rests to the left of this bar, so that stretch is empty up to a neighbour.
            let rise = left_wall.min(level + bar.height) - level;
            if self.fill(Fill { first, end: bar.first, level, rise }) {
                self.skyline[bar.first..bar.end].fill(level + bar.height);
                self.bars[index].y = Some(level);
                self.placed += 1;
                return Some(index as u64);
            }
        }
        let leave_empty = self.bars.len() as u64;
        let rise = left_wall.min(right_wall) - level;
        (from <= leave_empty && rise > 0 && self.fill(Fill { first, end, level, rise }))
            .then_some(leave_empty)
    }

    fn ascend(&mut self, child: u64) {
        let Some(fill) = self.trail.pop() else { return };
        self.spare[fill.first..fill.end].iter_mut().for_each(|spare| *spare += fill.rise);
        self.skyline[fill.first..fill.end].fill(fill.level);
        if let Some(bar) = self.bars.get_mut(child as usize) {
            self.skyline[bar.first..bar.end].fill(fill.level);
            bar.y = None;
            self.placed -= 1;
        }
    }

    fn is_complete(&self) -> bool {
        self.placed == self.bars.len()
    }

    fn write_spots(&self, spots: &mut [Spot]) {
        for bar in &self.bars {
            spots[bar.item].y = bar.y.unwrap_or(0);
        }
    }
}
