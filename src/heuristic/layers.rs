//! What the beam searches share: the choice of the best moves, and the way back to the root.

use super::skyline::Skyline;
use crate::base::budget::{Budget, Stopped};
use crate::base::memory::{KIB, Lease, Memory};
use crate::base::sort::{sort, sort_key};
use std::collections::HashSet;

/// A move from the node with this index in the layer before.
pub(super) type Edge<M> = (u32, M);

pub(super) struct Layers<M> {
    _lease: Lease,
    /// The breadth that there is memory for, and that of the next layer.
    most: usize,
    breadth: usize,
    /// Moves into the next layer, by score. A score from `cutoff` up stands no chance.
    offers: Vec<(i64, Edge<M>)>,
    cutoff: i64,
    /// The hashes of the next layer's nodes, and the edge to each.
    seen: HashSet<u64>,
    taken: Vec<Edge<M>>,
    /// The same edges for each finished layer.
    history: Vec<Vec<Edge<M>>>,
}

impl<M: Copy + Ord> Layers<M> {
    /// The beam is narrower if memory is short. `length` bounds both its depth and a skyline.
    pub fn new(mut breadth: usize, length: usize, memory: &Memory) -> Self {
        let mut lease = memory.empty_lease();
        while !lease.cover(breadth.saturating_sub(1) * (KIB + 96 * length)) {
            breadth /= 2;
        }
        Self {
            _lease: lease,
            most: breadth,
            breadth,
            offers: Vec::new(),
            cutoff: i64::MAX,
            seen: HashSet::new(),
            taken: Vec::new(),
            history: Vec::new(),
        }
    }

    /// Lets the next layers have this share of the breadth.
    pub fn narrow(&mut self, share: f64) {
        self.breadth = ((self.most as f64 * share) as usize).max(1);
    }

    /// How many layers follow the root.
    pub fn depth(&self) -> usize {
        self.history.len()
    }

    /// Whether a move with this score could still reach the next layer.
    #[inline]
    pub fn has_chance(&self, score: f64) -> bool {
        sort_key(score) < self.cutoff
    }

    /// Proposes a move. Less is better.
    #[inline]
    pub fn offer(&mut self, score: f64, parent: usize, step: M) {
        if self.has_chance(score) {
            self.offers.push((sort_key(score), (parent as u32, step)));
        }
    }

    /// Drops the offers that cannot make it, and returns the ticks spent.
    pub fn trim(&mut self) -> usize {
        // Twice the breadth leaves some to spare for repeats.
        let (count, keep) = (self.offers.len(), 2 * self.breadth);
        if count <= keep + keep / 2 {
            return 0;
        }
        self.cutoff = self.offers.select_nth_unstable_by_key(keep, |offer| offer.0).1.0;
        self.offers.truncate(keep);
        12 * count
    }

    /// Fills the next layer. `make` gets the offers, best first, and keeps the node that each leads
    /// to if [`Fresh::admit`] says so. Returns false, and stays at this layer, if none was kept.
    pub fn descend(
        &mut self,
        budget: &mut Budget,
        mut make: impl FnMut(usize, M, &mut Fresh) -> usize,
    ) -> Result<bool, Stopped> {
        sort(&mut self.offers, budget)?;
        self.seen.clear();
        for (_, (parent, step)) in self.offers.drain(..) {
            let count = self.seen.len();
            if count == self.breadth {
                break;
            }
            budget.charge(80 + make(parent as usize, step, &mut Fresh(&mut self.seen)) as u64)?;
            if self.seen.len() > count {
                self.taken.push((parent, step));
            }
        }
        self.cutoff = i64::MAX;
        if !self.seen.is_empty() {
            self.history.push(self.taken.drain(..).collect());
        }
        budget.charge(100).map(|()| !self.seen.is_empty())
    }

    /// The moves from the root to the best node of the last layer.
    pub fn path(&self) -> Vec<M> {
        let (mut path, mut node) = (Vec::new(), 0);
        for layer in self.history.iter().rev() {
            path.push(layer[node].1);
            node = layer[node].0 as usize;
        }
        path.reverse();
        path
    }
}

/// Tells new nodes from repeats.
pub(super) struct Fresh<'a>(&'a mut HashSet<u64>);

impl Fresh<'_> {
    /// Whether this is the first node with this skyline and these items, given as a sum of [`mix`].
    pub fn admit(&mut self, skyline: &Skyline, placed: u64) -> bool {
        self.admit_hash(skyline.0.iter().fold(placed, |hash, segment| {
            mix(hash ^ segment.x as u64).wrapping_add(segment.y as u64)
        }))
    }

    /// Whether this is the first node with this hash.
    pub fn admit_hash(&mut self, hash: u64) -> bool {
        self.0.insert(hash)
    }
}

pub(super) fn mix(value: u64) -> u64 {
    let product = u128::from(value ^ 0x2545_f491_4f6c_dd1d) * 0x9e37_79b9_7f4a_7c15;
    product as u64 ^ (product >> 64) as u64
}
