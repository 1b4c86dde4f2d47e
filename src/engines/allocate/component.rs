//! Cuts the tenants into components that can be allocated one after another.

use crate::base::budget::{Budget, Stopped};
use crate::base::sort::sort;
use crate::instance::{ALLOCATION, Allocation, FAR};
use crate::rules::Rule;

/// A buffer that is live throughout its component goes to the bottom: the buffers beneath it can all
/// move up by its size. That would break a pin, an alignment or the limits of a pool, and could push the
/// idle part of a buffer past the capacity. So the component must have only plain rectangles.
pub(super) const FULL_SPAN: Rule = Rule::new("allocate-full-span", &[ALLOCATION]);

/// A slab that is live in the segments `first..end`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Tile {
    pub first: usize,
    pub end: usize,
    /// Its own height, and its top above the offset of its tenant.
    pub size: i64,
    pub high: i64,
    pub tenant: usize,
    /// Where the last tile of its tenant ends.
    pub reach: usize,
    /// Its tenant has no other tile, and may have any offset from the ground to the capacity.
    pub is_free: bool,
}

impl Tile {
    pub fn covers(&self, segment: usize) -> bool {
        (self.first..self.end).contains(&segment)
    }

    pub fn low(&self) -> i64 {
        self.high - self.size
    }
}

/// Sorted tiles that lie between `ground` and `capacity`, and meet no others there.
#[derive(Clone)]
pub(super) struct Component {
    pub tiles: Vec<Tile>,
    pub ground: i64,
    pub capacity: i64,
}

impl Component {
    /// All the tenants that have a slab: together, or by pool if none has a choice.
    pub fn by_pool(allocation: &Allocation, budget: &mut Budget) -> Result<Vec<Self>, Stopped> {
        let live = (0..allocation.tenants.len()).filter(|&it| !allocation.slabs_of(it).is_empty());
        let has_choice = live.clone().any(|tenant| allocation.rows(tenant).len() > 1);
        let pool = |tenant: usize| if has_choice { 0 } else { allocation.rows(tenant)[0].pool };
        let mut tenants: Vec<_> = live.map(|tenant| (pool(tenant), tenant)).collect();
        if !tenants.is_sorted() {
            sort(&mut tenants, budget)?;
        }
        let pools = tenants.chunk_by(|a, b| a.0 == b.0);
        pools.map(|own| Self::new(allocation, own.iter().map(|it| it.1), budget)).collect()
    }

    /// A segment is a longest stretch of time in which no slab ends before another begins, so two tiles
    /// share a segment exactly when they are live together.
    fn new(
        allocation: &Allocation,
        tenants: impl Iterator<Item = usize> + Clone,
        budget: &mut Budget,
    ) -> Result<Self, Stopped> {
        let (mut ground, mut capacity) = (FAR, 0);
        for tenant in tenants.clone() {
            let (rows, size) = (allocation.rows(tenant), allocation.tenants[tenant].size);
            ground = ground.min(rows[0].low);
            capacity = capacity.max(rows[rows.len() - 1].high + size);
        }
        let (mut tiles, mut events) = (Vec::new(), Vec::new());
        for tenant in tenants {
            let (slabs, rows) = (allocation.slabs_of(tenant), allocation.rows(tenant));
            budget.charge(20 + 20 * slabs.len() as u64)?;
            let is_free = (slabs.len(), rows.len(), allocation.tenants[tenant].align) == (1, 1, 1)
                && (rows[0].low, rows[0].high + slabs[0].high) == (ground, capacity);
            // The search needs one tile that begins at the offset.
            let is_grounded = slabs.iter().any(|slab| slab.low == 0);
            for slab in slabs {
                let (size, high) = (slab.high - if is_grounded { slab.low } else { 0 }, slab.high);
                events.extend([(slab.start, true, tiles.len()), (slab.end, false, tiles.len())]);
                tiles.push(Tile { first: 0, end: 0, size, high, tenant, reach: 0, is_free });
            }
        }
        sort(&mut events, budget)?;
        let (mut segment, mut rising) = (0, false);
        for (_, begins, index) in events {
            budget.charge(30)?;
            segment += usize::from(rising && !begins);
            rising = begins;
            *(if begins { &mut tiles[index].first } else { &mut tiles[index].end }) = segment;
        }
        for own in tiles.chunk_by_mut(|a, b| a.tenant == b.tenant) {
            let reach = own[own.len() - 1].end;
            own.iter_mut().for_each(|tile| tile.reach = reach);
        }
        sort(&mut tiles, budget)?;
        Ok(Self { tiles, ground, capacity })
    }

    /// The pieces between the moments that no tenant outlives. Each counts segments from 0.
    pub fn pieces(&self, budget: &mut Budget) -> Result<Vec<Self>, Stopped> {
        let mut pieces: Vec<Self> = Vec::new();
        let (mut origin, mut furthest) = (0, 0);
        for tile in &self.tiles {
            budget.charge(20)?;
            if tile.first >= furthest {
                origin = tile.first;
                pieces.push(Self { tiles: Vec::new(), ..*self });
            }
            furthest = furthest.max(tile.reach);
            if let Some(piece) = pieces.last_mut() {
                let [first, end, reach] = [tile.first, tile.end, tile.reach].map(|it| it - origin);
                piece.tiles.push(Tile { first, end, reach, ..*tile });
            }
        }
        Ok(pieces)
    }

    pub fn segments(&self) -> usize {
        self.tiles.iter().map(|tile| tile.end).max().unwrap_or(0)
    }

    pub fn is_free(&self) -> bool {
        self.tiles.iter().all(|tile| tile.is_free)
    }

    /// Applies [`FULL_SPAN`], and returns whether that placed a buffer.
    pub fn stack_full_spans(&mut self, offsets: &mut [Option<i64>]) -> bool {
        let (count, segments) = (self.tiles.len(), self.segments());
        if self.is_free() {
            let full = |tile: &mut Tile| (tile.first, tile.end) == (0, segments);
            for tile in self.tiles.extract_if(.., full) {
                offsets[tile.tenant] = Some(self.ground);
                self.ground += tile.size;
            }
        }
        self.tiles.len() < count
    }
}
