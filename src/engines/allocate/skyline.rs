//! A partial allocation. Each segment is settled from the ground up to its floor.

use super::component::{Component, Tile};
use crate::base::budget::{Budget, Stopped};
use crate::base::segments::Overlay;
use crate::instance::Allocation;
use std::ops::Range;
use std::sync::Arc;

/// A level run of segments whose neighbours are higher, or share no unplaced tile with it. A tenant with
/// several tiles can tie such runs together, so all the segments at the lowest level are one valley too.
#[derive(Clone, Copy)]
pub(super) struct Valley {
    pub first: usize,
    pub end: usize,
    pub level: i64,
    /// No tenant that it holds up from elsewhere can lie lower. It may be `i64::MAX`.
    pub wall: i64,
}

/// Raises the segments `first..end` to `top`, with a tile or with empty space. The other tiles of the
/// tenant go with it.
#[derive(Clone, Copy)]
pub(super) struct Move {
    pub first: usize,
    pub end: usize,
    pub top: i64,
    pub tile: Option<usize>,
}

#[derive(Clone)]
pub(super) struct Skyline {
    pub allocation: Arc<Allocation>,
    pub tiles: Vec<Tile>,
    /// The offset of each tile's tenant.
    pub offsets: Vec<Option<i64>>,
    pub capacity: i64,
    pub floor: Overlay<i64>,
    /// The total size of the unplaced tiles in each segment.
    pub load: Vec<i64>,
    /// The index of the first tile that begins in each segment or later.
    starts: Vec<usize>,
    /// How many unplaced tiles cross the left edge of each segment.
    crossing: Vec<i32>,
    /// Where the highest tile in each segment ends, or else the ground.
    pub solid: Overlay<i64>,
    /// The tiles by tenant and then by time, and for each tile the range of its tenant in that list.
    by_tenant: Vec<usize>,
    siblings: Vec<Range<usize>>,
    /// Whether some tenant has several tiles.
    pub has_siblings: bool,
}

impl Skyline {
    pub fn new(allocation: Arc<Allocation>, component: Component) -> Self {
        let segments = component.segments();
        let Component { tiles, ground, capacity } = component;
        let (mut load, mut crossing) = (vec![0; segments + 1], vec![0; segments + 1]);
        let mut starts = vec![0; segments + 1];
        for tile in &tiles {
            load[tile.first] += tile.size;
            load[tile.end] -= tile.size;
            crossing[tile.first + 1] += 1;
            crossing[tile.end] -= 1;
            starts[tile.first + 1] += 1;
        }
        for segment in 1..=segments {
            load[segment] += load[segment - 1];
            crossing[segment] += crossing[segment - 1];
            starts[segment] += starts[segment - 1];
        }
        load.pop();
        let has_siblings = tiles.iter().any(|tile| tile.reach > tile.end);
        let mut by_tenant = Vec::from_iter(0..tiles.len());
        if has_siblings {
            by_tenant.sort_by_key(|&index| tiles[index].tenant);
        }
        let (mut siblings, mut first) = (vec![0..0; tiles.len()], 0);
        for own in by_tenant.chunk_by(|&a, &b| tiles[a].tenant == tiles[b].tenant) {
            own.iter().for_each(|&index| siblings[index] = first..first + own.len());
            first += own.len();
        }
        Self {
            allocation,
            offsets: vec![None; tiles.len()],
            capacity,
            floor: Overlay::new(ground, segments),
            load,
            starts,
            crossing,
            solid: Overlay::new(ground, segments),
            tiles,
            by_tenant,
            siblings,
            has_siblings,
        }
    }

    pub fn segments(&self) -> usize {
        self.floor.len()
    }

    /// How much empty space a segment can still afford.
    pub fn slack(&self, segment: usize) -> i64 {
        self.capacity - self.floor[segment] - self.load[segment]
    }

    /// Whether an unplaced tile crosses the left edge of `segment`.
    pub fn is_joined(&self, segment: usize) -> bool {
        self.crossing[segment] > 0
    }

    /// The tiles that begin within `first..end`.
    pub fn beginning(&self, first: usize, end: usize) -> Range<usize> {
        self.starts[first]..self.starts[end]
    }

    /// The unplaced tiles that lie within `first..end`.
    pub fn inside(&self, first: usize, end: usize) -> impl Iterator<Item = (usize, &Tile)> {
        let range = self.beginning(first, end);
        let tiles = range.clone().zip(&self.tiles[range]);
        tiles.filter(move |&(index, tile)| (tile.end <= end) & self.offsets[index].is_none())
    }

    /// All the tiles of a tile's tenant, by rising time.
    pub fn siblings(&self, index: usize) -> &[usize] {
        &self.by_tenant[self.siblings[index].clone()]
    }

    /// The offset of a tile's tenant when what lies beneath it ends at `base`, unless that is too high.
    pub fn offset_from(&self, tile: &Tile, base: i64) -> Option<i64> {
        if tile.is_free { Some(base) } else { self.allocation.offset_from(tile.tenant, base) }
    }

    /// The least offset that puts all the tiles of a tile's tenant above these `heights` of the segments.
    pub fn base(&self, index: usize, heights: &[i64], budget: &mut Budget) -> Result<i64, Stopped> {
        let (mut base, mut work) = (0, 0);
        for tile in self.siblings(index).iter().map(|&sibling| &self.tiles[sibling]) {
            work += 8 + (tile.end - tile.first) as u64;
            let beneath = heights[tile.first..tile.end].iter();
            base = beneath.fold(base + tile.low(), |a, &b| a.max(b)) - tile.low();
        }
        budget.charge(work).map(|()| base)
    }

    /// The first level run that is a valley and begins at or after `from`, which is the end of a run or 0.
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

    /// The valley of all the segments at the lowest level. Those between them are higher, or finished.
    pub fn lowest_valley(&self, work: &mut u64) -> Option<Valley> {
        *work += 4 * self.segments() as u64;
        let floors = self.floor.iter().zip(&self.load).filter(|it| *it.1 > 0).map(|it| *it.0);
        let level = floors.clone().min()?;
        let wall = floors.filter(|&floor| floor > level).min().unwrap_or(i64::MAX);
        Some(Valley { first: 0, end: self.segments(), level, wall })
    }

    /// How many tiles or empty spaces a move lays.
    pub fn count_of(&self, step: &Move) -> usize {
        step.tile.map_or(1, |index| self.siblings[index].len())
    }

    /// The one of those at a position.
    pub fn part_of(&self, step: &Move, position: usize) -> Move {
        let Some(index) = step.tile else { return *step };
        let sibling = self.siblings(index)[position];
        let Tile { first, end, high, .. } = self.tiles[sibling];
        Move { first, end, top: step.top - self.tiles[index].high + high, tile: Some(sibling) }
    }

    pub fn apply(&mut self, step: &Move, work: &mut u64) {
        for position in 0..self.count_of(step) {
            let Move { first, end, top, tile } = self.part_of(step, position);
            *work += 4 * (end - first) as u64;
            self.floor.cover(first..end, top);
            let Some(index) = tile else { continue };
            let Tile { size, high, .. } = self.tiles[index];
            self.offsets[index] = Some(top - high);
            self.load[first..end].iter_mut().for_each(|load| *load -= size);
            self.crossing[first + 1..end].iter_mut().for_each(|crossing| *crossing -= 1);
            self.solid.cover(first..end, top);
        }
    }

    pub fn undo(&mut self, step: &Move, work: &mut u64) {
        for position in (0..self.count_of(step)).rev() {
            let Move { first, end, tile, .. } = self.part_of(step, position);
            *work += 20 + (end - first) as u64;
            self.floor.uncover(first..end);
            let Some(index) = tile else { continue };
            let size = self.tiles[index].size;
            self.offsets[index] = None;
            self.load[first..end].iter_mut().for_each(|load| *load += size);
            self.crossing[first + 1..end].iter_mut().for_each(|crossing| *crossing += 1);
            self.solid.uncover(first..end);
        }
    }
}
