//! The partial allocations of a small component that are known to have no completion.

use super::skyline::Skyline;
use crate::base::memory::{KIB, Lease, Memory};
use crate::instance::ALLOCATION;
use crate::rules::Rule;
use std::collections::HashSet;
use std::hash::{BuildHasherDefault, DefaultHasher};

/// What can follow depends only on which tiles are left, on the floors beneath them, and on which of those
/// floors are solid. So where one such state has failed, every path to it fails, in later runs too. It
/// must be off where anything else, such as a cost, depends on the path.
pub(super) const DEAD_ENDS: Rule = Rule::new("allocate-dead-ends", &[ALLOCATION]);

/// A set of tiles is one word. Larger components seldom meet a state twice.
pub(super) const MOST_TILES: usize = u64::BITS as usize;
/// The table is emptied when it takes this much, or when it cannot grow.
const MOST_BYTES: usize = 32 * KIB * KIB;

#[derive(Default)]
pub(super) struct DeadEnds {
    states: HashSet<Box<[u64]>, BuildHasherDefault<DefaultHasher>>,
    bytes: usize,
    lease: Option<Lease>,
    /// Scratch: the present state.
    state: Vec<u64>,
}

/// A search that is split off starts with an empty table.
impl Clone for DeadEnds {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl DeadEnds {
    fn read(&mut self, sky: &Skyline, work: &mut u64) {
        *work += 80 + (sky.tiles.len() + 10 * sky.segments()) as u64;
        self.state.clear();
        self.state.push(sky.offsets.iter().fold(0, |set, it| 2 * set + u64::from(it.is_none())));
        let open = (0..sky.segments()).filter(|&at| sky.load[at] > 0);
        let word = |at: usize| 2 * sky.floor[at] as u64 + u64::from(sky.floor[at] == sky.solid[at]);
        self.state.extend(open.map(word));
    }

    pub fn holds(&mut self, sky: &Skyline, work: &mut u64) -> bool {
        !self.states.is_empty() && {
            self.read(sky, work);
            self.states.contains(&self.state[..])
        }
    }

    pub fn add(&mut self, sky: &Skyline, memory: &Memory, work: &mut u64) {
        self.read(sky, work);
        // While the table doubles, it takes three times its size.
        self.bytes += size_of_val(&self.state[..]) + 96;
        let lease = self.lease.get_or_insert_with(|| memory.empty_lease());
        if self.bytes <= MOST_BYTES && lease.cover(self.bytes.next_multiple_of(64 * KIB)) {
            self.states.insert(self.state[..].into());
        } else {
            self.states.clear();
            self.bytes = 0;
        }
    }
}
