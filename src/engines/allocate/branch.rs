//! Where the search branches, and in which order it tries the tenants there.

use super::resting::Resting;
use super::skyline::{Move, Skyline, Valley};
use crate::base::budget::{Budget, Stopped};
use crate::base::sort::sort;
use std::cmp::Reverse;

/// The choice of a segment looks this far past the first valley, so that a node stays cheap.
const WINDOW: usize = 512;

/// Orders the tenants that can rest in a segment: by offset, by fit, and by rank.
type Priority = (i64, Reverse<u8>, u32);

/// Comes after every tenant: the segment stays empty.
const EMPTY: Priority = (i64::MAX, Reverse(0), u32::MAX);

/// The question of what lies on the floor of one segment of a valley.
#[derive(Clone, Copy)]
pub(super) struct Branch {
    pub valley: Valley,
    /// `None` if no tenant can rest in the valley.
    segment: Option<usize>,
    /// The last answer that was tried.
    tried: Option<Priority>,
    /// Its move, until that is undone.
    pub applied: Option<Move>,
}

#[derive(Clone, Default)]
pub(super) struct Brancher {
    /// The place of each tile in this run's order.
    rank: Vec<u32>,
    /// One more than the recent conflicts in each segment.
    weight: Vec<u64>,
    /// Scratch: how the number of resting tiles changes at each segment of a valley.
    changes: Vec<i32>,
    resting: Resting,
}

impl Brancher {
    pub fn new(sky: &Skyline) -> Self {
        let (rank, weight) = (vec![0; sky.tiles.len()], vec![1; sky.segments()]);
        Self { rank, weight, ..Self::default() }
    }

    pub fn blame(&mut self, segment: usize) {
        self.weight[segment] += 1;
    }

    /// Prepares a run. Long and large tenants rank first, in a random blend and with some noise.
    pub fn shuffle(
        &mut self,
        sky: &Skyline,
        rng: &mut fastrand::Rng,
        budget: &mut Budget,
    ) -> Result<(), Stopped> {
        let (by_length, by_size) = (rng.u64(..256), rng.u64(..256));
        let mut order = Vec::with_capacity(sky.tiles.len());
        for (index, tile) in sky.tiles.iter().enumerate() {
            budget.charge(20)?;
            let length = by_length * log2((tile.reach - tile.first) as u64);
            let score = length + by_size * log2(tile.size as u64) + rng.u64(..384 * 256);
            order.push((Reverse(score), index));
        }
        sort(&mut order, budget)?;
        for (rank, (_, index)) in order.into_iter().enumerate() {
            self.rank[index] = rank as u32;
        }
        self.weight.iter_mut().for_each(|weight| *weight = weight.div_ceil(2));
        Ok(())
    }

    /// The segment with the fewest answers for its weight. `None` once every tenant is placed.
    pub fn choose(
        &mut self,
        sky: &Skyline,
        budget: &mut Budget,
    ) -> Result<Option<Branch>, Stopped> {
        let mut work = 0;
        let mut next = sky.valley_from(0, &mut work);
        let window_end = next.map_or(0, |valley| valley.first + WINDOW);
        let (mut best, mut is_tied) = ((u64::MAX, None), false);
        while let Some(valley) = next.filter(|valley| valley.first < window_end) {
            is_tied |= !self.weigh(sky, valley, &mut best, budget)?;
            if best.0 == 0 {
                return budget.charge(work).map(|()| best.1);
            }
            next = sky.valley_from(valley.end, &mut work);
        }
        if is_tied && let Some(valley) = sky.lowest_valley(&mut work) {
            self.weigh(sky, valley, &mut best, budget)?;
        }
        budget.charge(work).map(|()| best.1)
    }

    /// Keeps a branch in `valley` if it scores less than the `best`. One with no question scores 0. Returns
    /// false if the valley is tied to another.
    fn weigh(
        &mut self,
        sky: &Skyline,
        valley: Valley,
        best: &mut (u64, Option<Branch>),
        budget: &mut Budget,
    ) -> Result<bool, Stopped> {
        let Some(valley) = self.resting.list(sky, valley, budget)? else { return Ok(false) };
        let branch = |segment| Some(Branch { valley, segment, tried: None, applied: None });
        if self.resting.tiles.is_empty() {
            *best = (0, branch(None));
            return Ok(true);
        }
        self.changes.clear();
        self.changes.resize(valley.end - valley.first + 1, 0);
        let mut least_rise = valley.wall - valley.level;
        for &index in self.resting.tiles.iter().flat_map(|&index| sky.siblings(index)) {
            let tile = &sky.tiles[index];
            self.changes[tile.first - valley.first] += 1;
            self.changes[tile.end - valley.first] -= 1;
            least_rise = least_rise.min(tile.high);
        }
        let mut tiles = 0;
        for (segment, change) in (valley.first..valley.end).zip(&self.changes) {
            tiles += change;
            let may_stay_empty = sky.slack(segment) >= least_rise;
            // A segment that can only stay empty waits, and is raised with its whole valley.
            if (tiles > 0 || !may_stay_empty) && is_on_floor(sky, &valley, segment) {
                let answers = tiles as u64 + u64::from(may_stay_empty);
                let score = 1 + (answers << 32) / self.weight[segment];
                if score < best.0 {
                    *best = (score, branch(Some(segment)));
                }
            }
        }
        Ok(true)
    }

    /// The next answer to `branch`.
    ///
    /// The last answer leaves the floor empty. The lowest tenant above it then stands on a chain of
    /// others, which goes down to a wall or to a tenant that rests elsewhere in the valley. So the
    /// floor rises to the least of those heights.
    pub fn next_move(
        &mut self,
        sky: &Skyline,
        branch: &mut Branch,
        budget: &mut Budget,
    ) -> Result<Option<Move>, Stopped> {
        let is_over = branch.tried == Some(EMPTY)
            || branch.segment.is_some() && self.resting.list(sky, branch.valley, budget)?.is_none();
        Ok(if is_over { None } else { self.next_listed(sky, branch) })
    }

    /// The same, once the tenants that can rest in the valley are listed.
    fn next_listed(&self, sky: &Skyline, branch: &mut Branch) -> Option<Move> {
        let Branch { valley, segment, tried, .. } = *branch;
        let (mut best, mut rise) = ((EMPTY, None), valley.wall);
        let (first, end) = match segment {
            Some(segment) => (segment, segment + 1),
            None => {
                let is_low = |segment: &usize| is_on_floor(sky, &valley, *segment);
                let first = (valley.first..valley.end).find(is_low)?;
                (first, first + (first..valley.end).take_while(is_low).count())
            }
        };
        if segment.is_some() {
            for &index in &self.resting.tiles {
                let offset = sky.offset_from(&sky.tiles[index], valley.level)?;
                let own = sky.siblings(index).iter().map(|&sibling| (sibling, &sky.tiles[sibling]));
                let Some((covering, tile)) = own.clone().find(|it| it.1.covers(first)) else {
                    rise = own.fold(rise, |rise, (_, tile)| rise.min(offset + tile.high));
                    continue;
                };
                let top = offset + tile.high;
                let step = Move { first: tile.first, end: tile.end, top, tile: Some(covering) };
                let priority = (offset, Reverse(fit(sky, &valley, &step)), self.rank[index]);
                if Some(priority) > tried && priority < best.0 {
                    best = (priority, Some(step));
                }
            }
        }
        branch.tried = Some(best.0);
        best.1.or((rise <= sky.capacity).then_some(Move { first, end, top: rise, tile: None }))
    }
}

/// Whether a segment within the span of a valley is a part of it.
fn is_on_floor(sky: &Skyline, valley: &Valley, segment: usize) -> bool {
    sky.floor[segment] == valley.level && sky.load[segment] > 0
}

/// A point for each end of the valley that a tile touches, and for each wall that it is level with.
fn fit(sky: &Skyline, valley: &Valley, step: &Move) -> u8 {
    let wall = |edge: usize, beyond: usize| sky.is_joined(edge).then(|| sky.floor[beyond]);
    let walls = [wall(step.first, step.first.wrapping_sub(1)), wall(step.end, step.end)];
    let points = |wall| u8::from(wall != Some(valley.level)) + u8::from(wall == Some(step.top));
    walls.into_iter().map(points).sum()
}

/// Roughly 256 × log₂ of a positive value. Unlike a float's, it is the same on every platform.
fn log2(value: u64) -> u64 {
    256 * u64::from(value.ilog2()) + (value << value.leading_zeros() >> 55 & 255)
}
