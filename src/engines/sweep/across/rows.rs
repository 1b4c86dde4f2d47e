//! The bound on rows: what is left of each row must be filled by widths that are left.
//!
//! A row is free from the right edge of the item that now runs in it. From there to the wall it holds at
//! most the greatest sum of unplaced widths that fits, and all rows together must hold the unplaced area.

use crate::engines::sweep::probe::wide::Wide;
use crate::engines::sweep::shift_to;
use crate::instance::features::ROTATION;
use crate::instance::{Instance, Item};
use crate::rules::Rule;

/// Drops a node whose rows cannot hold the unplaced area. It needs no y: under the cumulative constraint
/// each item can still be given rows of its own from end to end, which need not lie together.
pub(super) const ROWS: Rule = Rule::new("rows", &[ROTATION]);

/// A set of more items has sums for nearly every length, and gets no table. Turning adds as many sums as
/// one more item.
const MOST_ITEMS: u32 = 6;
/// A longer list has too many sets of that size, and stops one short.
const LONGEST_FULL_LIST: usize = 14;
/// The longest side with which the sums fit the tables.
pub(super) const MAX_SIDE: i64 = u16::MAX as i64 / MOST_ITEMS as i64;

const BUCKETS: usize = 256;

/// For each bucket of lengths, at least the greatest sum of some items' widths that lies in it or below.
/// The last bucket takes all longer lengths too.
type Table = [u16; BUCKETS];

#[derive(Default)]
pub(super) struct Rows {
    /// A length shifted by this is its bucket.
    shift: u32,
    /// By set of items. The first table bounds nothing, and serves each set that has no other.
    indices: Vec<u16>,
    tables: Vec<Table>,
}

fn most_items(items: &[Item]) -> u32 {
    let all_turn = items.iter().all(|item| item.rotatable);
    MOST_ITEMS - u32::from(all_turn) - u32::from(items.len() > LONGEST_FULL_LIST)
}

/// How many sets get a table.
fn table_count(items: &[Item]) -> usize {
    let grow = |sets: &mut usize, size: u32| {
        *sets = *sets * (items.len() + 1).saturating_sub(size as usize) / size as usize;
        Some(*sets)
    };
    2 + (1..=most_items(items)).scan(1, grow).sum::<usize>()
}

/// The memory of the tables for one axis.
pub(super) fn bytes(instance: &Instance) -> usize {
    (size_of::<u16>() << instance.len()) + table_count(&instance.items) * size_of::<Table>()
}

impl Rows {
    pub fn new(items: &[Item]) -> Self {
        let widest = items.iter().flat_map(Item::widths).max().unwrap_or(0);
        let mut rows = Self {
            shift: shift_to(2 * widest, BUCKETS as i64 - 1),
            indices: vec![0; 1 << items.len()],
            tables: Vec::with_capacity(table_count(items)),
        };
        rows.tables.push([u16::MAX; BUCKETS]);
        let tops = std::array::from_fn(|bucket| (((bucket + 1) << rows.shift) - 1) as u16);
        rows.add_sets(items, 0, &[0; BUCKETS], &tops);
        rows
    }

    /// Adds the `table` of `set`, and that of each set with later items too. `tops` has the greatest length
    /// of each bucket. A sum with one more width lies at least `first` buckets above the sum without it.
    fn add_sets(&mut self, items: &[Item], set: u32, table: &Table, tops: &Table) {
        self.indices[set as usize] = self.tables.len() as u16;
        self.tables.push(*table);
        if set.count_ones() == most_items(items) {
            return;
        }
        for next in (u32::BITS - set.leading_zeros()) as usize..items.len() {
            let mut grown = *table;
            for (_, size) in items[next].orientations() {
                let (width, first) = (size.w as u16, (size.w >> self.shift) as usize);
                let sums = table.iter().zip(&tops[first..]);
                for (entry, (&sum, &top)) in grown[first..].iter_mut().zip(sums) {
                    *entry = (sum + width).min(top).max(*entry);
                }
                grown[BUCKETS - 1] = grown[BUCKETS - 1].max(table[BUCKETS - 1] + width);
            }
            self.add_sets(items, set | 1 << next, &grown, tops);
        }
    }

    pub fn exist(&self) -> bool {
        !self.tables.is_empty()
    }

    /// If a `set` of items has a table: at most how much of a row of any length they can fill.
    #[inline(always)]
    pub fn filler(&self, set: u32) -> Option<impl Fn(i64) -> i64> {
        let index = self.indices.get(set as usize).filter(|&&index| index > 0)?;
        let table = &self.tables[usize::from(*index)];
        let bucket = |length: i64| ((length >> self.shift) as usize).min(BUCKETS - 1);
        Some(move |length: i64| length.min(table[bucket(length)].into()))
    }

    /// For a probe: where the table of each lane's set begins. The tables must [exist](Self::exist).
    #[inline(always)]
    pub fn tables_of<L: Wide>(&self, sets: L) -> L {
        sets.gather(&self.indices).shift_left(BUCKETS.ilog2().into())
    }

    /// At most how much of each row the sets of these `tables` can fill. A negative length stays as it is.
    #[inline(always)]
    pub fn fill<L: Wide>(&self, tables: L, length: L) -> L {
        let bucket = length.max(length.splat(0)).shift_right(self.shift.into());
        let index = tables.or(bucket.min(length.splat(BUCKETS as i64 - 1)));
        length.min(index.gather(self.tables.as_flattened()))
    }
}
