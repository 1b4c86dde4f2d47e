//! Learns which of a depth's sets are worth checking, and in what order.
//!
//! A position that survives pays for every set, and most sets only repeat what a few others find.
//! Leaving one out can only keep more nodes.

/// Every this many nodes, the sets on the bench are tried too.
const TRIAL_INTERVAL: u32 = 32;
/// A set that cuts fewer 1024ths of the positions than this goes on the bench.
const LEAST_RATE: u32 = 40;
/// Every this many nodes, the order is revised.
const REVIEW_INTERVAL: u32 = 512;

#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub valley: u16,
    pub tested: u32,
    pub cut: u32,
}

impl Entry {
    /// The share of positions that it cuts, in 1024ths.
    fn rate(&self) -> u32 {
        1024 * self.cut / (self.tested + 1)
    }
}

#[derive(Clone)]
pub(super) struct Roster {
    entries: Vec<Entry>,
    active: usize,
    nodes: u32,
}

impl Roster {
    pub fn new(valleys: usize) -> Self {
        let entries =
            (0..valleys as u16).map(|valley| Entry { valley, tested: 0, cut: 0 }).collect();
        Self { entries, active: valleys, nodes: 0 }
    }

    /// The sets to check at the next node. The caller adds to their counts.
    pub fn next(&mut self) -> &mut [Entry] {
        self.nodes = self.nodes.wrapping_add(1);
        if self.nodes.is_multiple_of(REVIEW_INTERVAL) || self.nodes == 16 || self.nodes == 64 {
            self.review();
        }
        let count = if self.nodes.is_multiple_of(TRIAL_INTERVAL) {
            self.entries.len()
        } else {
            self.active
        };
        &mut self.entries[..count]
    }

    fn review(&mut self) {
        self.entries.sort_unstable_by_key(|entry| (std::cmp::Reverse(entry.rate()), entry.valley));
        if self.nodes >= REVIEW_INTERVAL {
            self.active = self.entries.partition_point(|entry| entry.rate() >= LEAST_RATE);
        }
        for entry in &mut self.entries {
            entry.tested -= entry.tested / 4;
            entry.cut -= entry.cut.div_ceil(4);
        }
    }
}
