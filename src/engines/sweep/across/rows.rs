//! The bound on rows: what is left of each row must be filled by widths that are left.
//!
//! A row is free from the right edge of the item that now runs in it. From there to the wall it holds at
//! most the greatest sum of unplaced widths that fits, and all rows together must hold the unplaced area.

use crate::engines::sweep::shift_to;
use crate::instance::features::ROTATION;
use crate::instance::{Instance, Item};
use crate::rules::Rule;

/// Drops a node whose rows cannot hold the unplaced area. It needs no y: under the cumulative constraint
/// each item can still be given rows of its own from end to end, which need not lie together.
pub(super) const ROWS: Rule = Rule::new("rows", &[ROTATION]);

/// A set of more items has sums for nearly every length, and gets no table. Turning adds as many sums as
/// one more item.
const MOST_ITEMS: u32 = 5;
/// The longest side with which the sums fit the tables.
pub(super) const MAX_SIDE: i64 = u16::MAX as i64 / MOST_ITEMS as i64;

const BUCKETS: usize = 256;

/// For each bucket of lengths, the greatest sum of some items' widths that lies in it or below. The last
/// bucket takes all longer lengths too.
type Table = [u16; BUCKETS];

#[derive(Default)]
pub(super) struct Rows {
    /// A length shifted by this is its bucket.
    shift: u32,
    /// By set of items. An index past the tables means that it has none.
    indices: Vec<u16>,
    tables: Vec<Table>,
}

fn most_items(items: &[Item]) -> u32 {
    MOST_ITEMS - u32::from(items.iter().all(|item| item.rotatable))
}

/// How many sets get a table.
fn table_count(items: &[Item]) -> usize {
    let grow = |sets: &mut usize, size: u32| {
        *sets = *sets * (items.len() + 1).saturating_sub(size as usize) / size as usize;
        Some(*sets)
    };
    1 + (1..=most_items(items)).scan(1, grow).sum::<usize>()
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
            indices: vec![u16::MAX; 1 << items.len()],
            tables: Vec::with_capacity(table_count(items)),
        };
        rows.add_sets(items, 0, &mut vec![0]);
        rows
    }

    /// Adds the table of `set`, whose widths have these `sums`, and of each set with later items too.
    fn add_sets(&mut self, items: &[Item], set: u32, sums: &mut Vec<u16>) {
        let mut table = [0; BUCKETS];
        for &sum in &*sums {
            let entry = &mut table[usize::from(sum >> self.shift).min(BUCKETS - 1)];
            *entry = sum.max(*entry);
        }
        let mut greatest = 0;
        for entry in &mut table {
            greatest = greatest.max(*entry);
            *entry = greatest;
        }
        self.indices[set as usize] = self.tables.len() as u16;
        self.tables.push(table);
        if set.count_ones() == most_items(items) {
            return;
        }
        let own = sums.len();
        for next in (u32::BITS - set.leading_zeros()) as usize..items.len() {
            for (_, size) in items[next].orientations() {
                sums.extend_from_within(..own);
                sums.iter_mut().rev().take(own).for_each(|sum| *sum += size.w as u16);
            }
            self.add_sets(items, set | 1 << next, sums);
            sums.truncate(own);
        }
    }

    /// If a `set` of items has a table: at most how much of a row of any length they can fill.
    #[inline(always)]
    pub fn filler(&self, set: u32) -> Option<impl Fn(i64) -> i64> {
        let table = self.tables.get(usize::from(*self.indices.get(set as usize)?))?;
        let bucket = |length: i64| ((length >> self.shift) as usize).min(BUCKETS - 1);
        Some(move |length: i64| length.min(table[bucket(length)].into()))
    }
}
