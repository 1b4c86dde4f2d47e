//! Exact bounds for single segments, which know of padding, pins and the walls between pools.

use super::skyline::Skyline;
use crate::base::budget::{Budget, Stopped};
use crate::base::memory::Lease;
use crate::instance::ALLOCATION;
use crate::rules::Rule;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

/// The unplaced tiles of a segment lie above each other in some order, between its floor and the capacity.
/// The highest floor that allows any order is worked out for each set of them. It must be off where tiles
/// may overlap.
pub(super) const COLUMNS: Rule = Rule::new("allocate-columns", &[ALLOCATION]);

/// The most tiles of a segment with a table, and the most entries of all tables. Seeded lists of 18 buffers
/// seldom have more than 14 live at once.
const MOST_TILES: usize = 18;
const MOST_ENTRIES: usize = 1 << 20;
/// The ticks that tables may take before the search has done any work.
const HEAD_START: u64 = 20_000;

struct Column {
    tiles: Vec<usize>,
    /// The highest floor for each set of those tiles, or -1.
    floors: Vec<i64>,
    _lease: Lease,
}

#[derive(Clone, Default)]
pub(super) struct Columns {
    /// By segment. It is empty where every tile is free.
    tables: Vec<Option<Arc<Column>>>,
    /// The segments that wait for a table, with their tiles. The last has the least slack.
    waiting: Vec<(usize, Vec<usize>)>,
    spent: u64,
    entries: usize,
}

impl Columns {
    pub fn new(sky: &Skyline) -> Self {
        if sky.tiles.iter().all(|tile| tile.is_free) {
            return Self::default();
        }
        let (mut live, mut waiting) = (Vec::new(), Vec::new());
        let mut ends = BinaryHeap::new();
        for segment in 0..sky.segments() {
            let beginning = sky.beginning(segment, segment + 1);
            ends.extend(beginning.map(|index| (Reverse(sky.tiles[index].end), index)));
            while ends.peek().is_some_and(|end| end.0.0 <= segment) {
                ends.pop();
            }
            if ends.len() <= MOST_TILES {
                live.clear();
                live.extend(ends.iter().map(|end| end.1));
                if live.iter().any(|&index| is_bound(sky, index)) {
                    waiting.push((segment, live.clone()));
                }
            }
        }
        waiting.sort_by_key(|column| -sky.slack(column.0));
        Self { tables: vec![None; sky.segments()], waiting, spent: 0, entries: 0 }
    }

    /// Makes tables for as many ticks in all as the search has `worked`. Returns false if one of them shows
    /// that the empty `sky` cannot be filled.
    pub fn grow(
        &mut self,
        sky: &Skyline,
        worked: u64,
        budget: &mut Budget,
    ) -> Result<bool, Stopped> {
        let ticks = |tiles: &[usize]| (3 * tiles.len() as u64) << tiles.len();
        while let Some((segment, tiles)) =
            self.waiting.pop_if(|next| self.spent + ticks(&next.1) <= HEAD_START + worked)
        {
            self.spent += ticks(&tiles);
            self.entries += 1 << tiles.len();
            let lease = budget.memory().lease((8 << tiles.len()) + 256);
            let Some(_lease) = lease.filter(|_| self.entries <= MOST_ENTRIES) else {
                self.waiting.clear();
                break;
            };
            let floors = highest_floors(sky, &tiles, budget)?;
            self.tables[segment] = Some(Arc::new(Column { tiles, floors, _lease }));
            if !self.allows(sky, segment, &mut 0) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub fn is_empty(&self) -> bool {
        self.entries == 0
    }

    /// Whether the unplaced tiles of a segment may still fit above its floor.
    pub fn allows(&self, sky: &Skyline, segment: usize, work: &mut u64) -> bool {
        self.tables[segment].as_ref().is_none_or(|column| {
            let Column { tiles, floors, .. } = &**column;
            *work += 10 + 2 * tiles.len() as u64;
            let bit = |&index: &usize| usize::from(sky.offsets[index].is_none());
            sky.floor[segment] <= floors[tiles.iter().rev().fold(0, |set, it| 2 * set + bit(it))]
        })
    }
}

/// Whether a table knows more of a tile than its size.
fn is_bound(sky: &Skyline, index: usize) -> bool {
    let tile = &sky.tiles[index];
    let (tenant, rows) = (&sky.allocation.tenants[tile.tenant], sky.allocation.rows(tile.tenant));
    tenant.align > 1 || rows[0].high + tenant.size < sky.capacity
}

/// Some tile of a set is the lowest. The higher the others may begin, the higher it may lie.
fn highest_floors(
    sky: &Skyline,
    tiles: &[usize],
    budget: &mut Budget,
) -> Result<Vec<i64>, Stopped> {
    let mut floors = vec![-1; 1 << tiles.len()];
    floors[0] = sky.capacity;
    for set in 1..floors.len() {
        budget.charge(6 * u64::from(set.count_ones()))?;
        let mut rest = set;
        while rest != 0 {
            let (tile, bit) =
                (&sky.tiles[tiles[rest.trailing_zeros() as usize]], rest & !(rest - 1));
            let limit = floors[set ^ bit] - tile.high;
            if limit + tile.low() > floors[set]
                && let Some(offset) = sky.allocation.offset_up_to(tile.tenant, limit)
            {
                floors[set] = floors[set].max(offset + tile.low());
            }
            rest ^= bit;
        }
    }
    Ok(floors)
}
