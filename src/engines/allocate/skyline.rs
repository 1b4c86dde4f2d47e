//! A partial allocation. Each segment is settled from the ground up to its floor.

use super::component::{Buffer, Component};
use crate::base::segments::Overlay;
use std::ops::Range;

/// A level run of segments whose neighbours are higher, or share no unplaced buffer with it.
#[derive(Clone, Copy)]
pub(super) struct Valley {
    pub first: usize,
    pub end: usize,
    pub level: i64,
    /// The lower neighbour's floor, or `i64::MAX`.
    pub wall: i64,
}

/// Raises the segments `first..end` from `level` to `top`, with a buffer or with empty space.
#[derive(Clone, Copy)]
pub(super) struct Move {
    pub first: usize,
    pub end: usize,
    pub level: i64,
    pub top: i64,
    pub buffer: Option<usize>,
}

#[derive(Clone)]
pub(super) struct Skyline {
    pub buffers: Vec<Buffer>,
    pub offsets: Vec<Option<i64>>,
    pub capacity: i64,
    pub floor: Vec<i64>,
    /// The total size of the unplaced buffers in each segment.
    pub load: Vec<i64>,
    /// The index of the first buffer that begins in each segment or later.
    starts: Vec<usize>,
    /// How many unplaced buffers cross the left edge of each segment.
    crossing: Vec<i32>,
    /// Where the highest buffer in each segment ends, or else the ground.
    pub solid: Overlay<i64>,
}

impl Skyline {
    pub fn new(component: Component, capacity: i64) -> Self {
        let segments = component.segments();
        let Component { buffers, ground } = component;
        let (mut load, mut crossing) = (vec![0; segments + 1], vec![0; segments + 1]);
        let mut starts = vec![0; segments + 1];
        for buffer in &buffers {
            load[buffer.first] += buffer.size;
            load[buffer.end] -= buffer.size;
            crossing[buffer.first + 1] += 1;
            crossing[buffer.end] -= 1;
            starts[buffer.first + 1] += 1;
        }
        for segment in 1..=segments {
            load[segment] += load[segment - 1];
            crossing[segment] += crossing[segment - 1];
            starts[segment] += starts[segment - 1];
        }
        load.pop();
        Self {
            offsets: vec![None; buffers.len()],
            capacity,
            floor: vec![ground; segments],
            load,
            starts,
            crossing,
            solid: Overlay::new(ground, segments),
            buffers,
        }
    }

    pub fn segments(&self) -> usize {
        self.floor.len()
    }

    /// How much empty space a segment can still afford.
    pub fn slack(&self, segment: usize) -> i64 {
        self.capacity - self.floor[segment] - self.load[segment]
    }

    /// Whether an unplaced buffer crosses the left edge of `segment`.
    pub fn is_joined(&self, segment: usize) -> bool {
        self.crossing[segment] > 0
    }

    /// The buffers that begin within `first..end`.
    pub fn beginning(&self, first: usize, end: usize) -> Range<usize> {
        self.starts[first]..self.starts[end]
    }

    /// The unplaced buffers that lie within `first..end`.
    pub fn inside(&self, first: usize, end: usize) -> impl Iterator<Item = (usize, &Buffer)> {
        let range = self.beginning(first, end);
        let buffers = range.clone().zip(&self.buffers[range]);
        buffers.filter(move |&(index, b)| (b.end <= end) & self.offsets[index].is_none())
    }

    /// The first valley that begins at or after `from`, which is the end of a run or 0.
    pub fn valley_from(&self, from: usize, work: &mut u64) -> Option<Valley> {
        let mut first = from;
        while first < self.segments() {
            let (level, mut end) = (self.floor[first], first + 1);
            while self.is_joined(end) && self.floor[end] == level {
                end += 1;
            }
            *work += 3 + (end - first) as u64;
            let left = if self.is_joined(first) { self.floor[first - 1] } else { i64::MAX };
            let right = if self.is_joined(end) { self.floor[end] } else { i64::MAX };
            if left.min(right) > level && self.load[first] > 0 {
                return Some(Valley { first, end, level, wall: left.min(right) });
            }
            first = end;
        }
        None
    }

    pub fn apply(&mut self, step: &Move) {
        let Move { first, end, top, .. } = *step;
        self.floor[first..end].fill(top);
        let Some(index) = step.buffer else { return };
        let size = self.buffers[index].size;
        self.offsets[index] = Some(top - size);
        self.load[first..end].iter_mut().for_each(|load| *load -= size);
        self.crossing[first + 1..end].iter_mut().for_each(|crossing| *crossing -= 1);
        self.solid.cover(first..end, top);
    }

    pub fn undo(&mut self, step: &Move) {
        let Move { first, end, level, .. } = *step;
        self.floor[first..end].fill(level);
        let Some(index) = step.buffer else { return };
        let size = self.buffers[index].size;
        self.offsets[index] = None;
        self.load[first..end].iter_mut().for_each(|load| *load += size);
        self.crossing[first + 1..end].iter_mut().for_each(|crossing| *crossing += 1);
        self.solid.uncover(first..end);
    }
}
