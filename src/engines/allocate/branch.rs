//! Where the search branches, and in which order it tries the buffers there.

use super::skyline::{Move, Skyline, Valley};
use crate::base::budget::{Budget, Stopped};
use crate::base::sort::sort;
use std::cmp::Reverse;

/// The choice of a segment looks this far past the first valley, so that a node stays cheap.
const WINDOW: usize = 512;

/// Orders the buffers that can rest in a segment: by offset, by fit, and by rank.
type Priority = (i64, Reverse<u8>, u32);

/// Comes after every buffer: the segment stays empty.
const EMPTY: Priority = (i64::MAX, Reverse(0), u32::MAX);

/// The question of what lies on the floor of one segment of a valley.
#[derive(Clone, Copy)]
pub(super) struct Branch {
    pub valley: Valley,
    /// `None` if no buffer can rest in the valley.
    segment: Option<usize>,
    /// The last answer that was tried.
    tried: Option<Priority>,
    /// Its move, until that is undone.
    pub applied: Option<Move>,
}

#[derive(Clone, Default)]
pub(super) struct Brancher {
    /// The place of each buffer in this run's order.
    rank: Vec<u32>,
    /// One more than the recent conflicts in each segment.
    weight: Vec<u64>,
    /// Scratch: how the number of resting buffers changes at each segment of a valley.
    changes: Vec<i32>,
    /// Scratch: see [`Self::list_resting`].
    resting: Vec<usize>,
    /// Scratch: in how many of a valley's first segments the floor is not empty space.
    solid: Vec<u32>,
}

impl Brancher {
    pub fn new(sky: &Skyline) -> Self {
        let (rank, weight) = (vec![0; sky.buffers.len()], vec![1; sky.segments()]);
        Self { rank, weight, ..Self::default() }
    }

    pub fn blame(&mut self, segment: usize) {
        self.weight[segment] += 1;
    }

    /// Prepares a run. Long and large buffers rank first, in a random blend and with some noise.
    pub fn shuffle(
        &mut self,
        sky: &Skyline,
        rng: &mut fastrand::Rng,
        budget: &mut Budget,
    ) -> Result<(), Stopped> {
        let (by_length, by_size) = (rng.u64(..256), rng.u64(..256));
        let mut order = Vec::with_capacity(sky.buffers.len());
        for (index, buffer) in sky.buffers.iter().enumerate() {
            budget.charge(20)?;
            let length = by_length * log2((buffer.end - buffer.first) as u64);
            let score = length + by_size * log2(buffer.size as u64) + rng.u64(..384 * 256);
            order.push((Reverse(score), index));
        }
        sort(&mut order, budget)?;
        for (rank, (_, index)) in order.into_iter().enumerate() {
            self.rank[index] = rank as u32;
        }
        self.weight.iter_mut().for_each(|weight| *weight = weight.div_ceil(2));
        Ok(())
    }

    /// Lists the unplaced buffers within `valley` that the ground or another buffer would hold up.
    fn list_resting(&mut self, sky: &Skyline, valley: &Valley, work: &mut u64) {
        let Valley { first, end, level, .. } = *valley;
        *work += 30 + 7 * (end - first + sky.beginning(first, end).len()) as u64;
        self.solid.clear();
        self.solid.push(0);
        self.solid.extend((first..end).scan(0, |count, segment| {
            *count += u32::from(sky.solid[segment] == level);
            Some(*count)
        }));
        self.resting.clear();
        for (index, buffer) in sky.inside(first, end) {
            if self.solid[buffer.end - first] > self.solid[buffer.first - first] {
                self.resting.push(index);
            }
        }
    }

    /// The segment with the fewest answers for its weight. `None` once every buffer is placed.
    pub fn choose(&mut self, sky: &Skyline, work: &mut u64) -> Option<Branch> {
        let mut valley = sky.valley_from(0, work)?;
        let window_end = valley.first + WINDOW;
        let branch = |valley, segment| Branch { valley, segment, tried: None, applied: None };
        let mut best = (u64::MAX, branch(valley, None));
        loop {
            self.list_resting(sky, &valley, work);
            if self.resting.is_empty() {
                return Some(branch(valley, None));
            }
            self.changes.clear();
            self.changes.resize(valley.end - valley.first + 1, 0);
            let mut least_rise = valley.wall - valley.level;
            for buffer in self.resting.iter().map(|&index| &sky.buffers[index]) {
                self.changes[buffer.first - valley.first] += 1;
                self.changes[buffer.end - valley.first] -= 1;
                least_rise = least_rise.min(buffer.size);
            }
            let mut buffers = 0;
            for (segment, change) in (valley.first..valley.end).zip(&self.changes) {
                buffers += change;
                let may_stay_empty = sky.slack(segment) >= least_rise;
                let answers = buffers as u64 + u64::from(may_stay_empty);
                let score = (answers << 32) / self.weight[segment];
                // A segment that can only stay empty waits, and is raised with its whole valley.
                if (buffers > 0 || !may_stay_empty) && score < best.0 {
                    best = (score, branch(valley, Some(segment)));
                }
            }
            match sky.valley_from(valley.end, work) {
                Some(next) if next.first < window_end => valley = next,
                _ => return Some(best.1),
            }
        }
    }

    /// The next answer to `branch`.
    ///
    /// The last answer leaves the floor empty. The lowest buffer above it then stands on a chain of
    /// others, which goes down to a wall or to a buffer that rests elsewhere in the valley. So the
    /// floor rises to the least of those heights.
    pub fn next_move(
        &mut self,
        sky: &Skyline,
        branch: &mut Branch,
        work: &mut u64,
    ) -> Option<Move> {
        let Branch { valley, segment, tried, .. } = *branch;
        if tried == Some(EMPTY) {
            return None;
        }
        let Valley { first, end, level, wall } = valley;
        let mut empty = Move { first, end, level, top: wall, buffer: None };
        let mut best = (EMPTY, None);
        if let Some(segment) = segment {
            (empty.first, empty.end) = (segment, segment + 1);
            self.list_resting(sky, &valley, work);
            for &index in &self.resting {
                let buffer = &sky.buffers[index];
                let offset = buffer.offset_above(level);
                let (first, end, top) =
                    (buffer.first, buffer.end, offset.saturating_add(buffer.size));
                let step = Move { first, end, level, top, buffer: Some(index) };
                if !buffer.covers(segment) {
                    empty.top = empty.top.min(top);
                    continue;
                }
                let priority = (offset, Reverse(fit(sky, &valley, &step)), self.rank[index]);
                if Some(priority) > tried && priority < best.0 {
                    best = (priority, Some(step));
                }
            }
        }
        branch.tried = Some(best.0);
        best.1.or((empty.top <= sky.capacity).then_some(empty))
    }
}

/// A point for each end of the valley that a buffer touches, and for each wall that it is level with.
fn fit(sky: &Skyline, valley: &Valley, step: &Move) -> u8 {
    let points = [
        step.first == valley.first,
        step.end == valley.end,
        sky.is_joined(step.first) && sky.floor[step.first - 1] == step.top,
        sky.is_joined(step.end) && sky.floor[step.end] == step.top,
    ];
    points.into_iter().map(u8::from).sum()
}

/// Roughly 256 × log₂ of a positive value. Unlike a float's, it is the same on every platform.
fn log2(value: u64) -> u64 {
    256 * u64::from(value.ilog2()) + (value << value.leading_zeros() >> 55 & 255)
}
