//! Keeps close relatives from filling a beam. They share the errors of the evaluation and mostly one
//! fate, and a search needs only one of them to succeed.
//!
//! The values were chosen on random boxes of 34 to 44 items. They count for more the broader the beam is.

use super::Move;
use crate::heuristic::layers::mix;

/// What a move loses each time that its rank among the moves from its node doubles. 1 did as well.
const SIBLING_PENALTY: f32 = 0.5;
/// The most nodes of a layer that have placed the same items. The last layers have too few sets of items
/// for that, and are exempt.
const MOST_ALIKE: u8 = 3;
const LAST_LAYERS: usize = 6;

#[derive(Default)]
pub(super) struct Diversity {
    /// The moves from one node, with their scores.
    siblings: Vec<(f32, Move)>,
    /// By a hash of the placed items, how many nodes the new layer has. A collision only loses a node.
    counts: Vec<u8>,
    is_exempt: bool,
}

impl Diversity {
    pub fn add_sibling(&mut self, score: f32, step: Move) {
        self.siblings.push((score, step));
    }

    /// The moves that were added, each with its score less its penalty.
    pub fn take_siblings(&mut self) -> impl Iterator<Item = (f32, Move)> {
        self.siblings.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
        let penalty = |rank: u16| SIBLING_PENALTY * super::evaluation::log2(rank.into());
        self.siblings
            .drain(..)
            .zip(1..)
            .map(move |((score, step), rank)| (score - penalty(rank), step))
    }

    /// Starts on the children of so many `parents`, which have so many items `left`.
    pub fn begin_layer(&mut self, parents: usize, left: usize) {
        self.is_exempt = left <= LAST_LAYERS;
        self.counts.clear();
        self.counts.resize((16 * parents).max(256).next_power_of_two(), 0);
    }

    fn slot(&self, placed: u64) -> usize {
        mix(placed) as usize & (self.counts.len() - 1)
    }

    /// Whether the new layer has enough nodes with these items `placed`.
    pub fn is_crowded(&self, placed: u64) -> bool {
        !self.is_exempt && self.counts[self.slot(placed)] >= MOST_ALIKE
    }

    /// Counts a new node.
    pub fn count(&mut self, placed: u64) {
        let slot = self.slot(placed);
        self.counts[slot] = self.counts[slot].saturating_add(1);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn later_siblings_lose_more() {
        let mut diversity = Diversity::default();
        for (kind, score) in [(0, 1.0), (1, 3.0)] {
            diversity.add_sibling(score, Move { raises: 0, kind, turned: false, at_right: false });
        }
        let taken: Vec<_> = diversity.take_siblings().map(|(score, it)| (it.kind, score)).collect();
        assert_eq!(taken, [(1, 3.0), (0, 1.0 - SIBLING_PENALTY)]);
        assert_eq!(diversity.take_siblings().count(), 0);
    }

    #[test]
    fn one_set_of_items_is_crowded_but_in_the_last_layers() {
        let mut diversity = Diversity::default();
        for (left, is_crowded) in [(LAST_LAYERS + 1, true), (LAST_LAYERS, false)] {
            diversity.begin_layer(100, left);
            for _ in 0..MOST_ALIKE {
                assert!(!diversity.is_crowded(0b101));
                diversity.count(0b101);
            }
            assert_eq!(diversity.is_crowded(0b101), is_crowded);
            assert!(!diversity.is_crowded(0b110));
        }
    }
}
