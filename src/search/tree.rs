//! A search tree, seen from one node at a time.

use crate::instance::Spot;

/// What it means that a tree has no packing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Coverage {
    /// Whatever the tree prunes, it keeps a packing if there is one. So its end is a proof.
    Whole,
    /// It may prune every packing, so its search can only give up.
    Partial,
}

/// A search tree with a current node. The numbering of children depends on the path alone.
pub(crate) trait Tree: Clone + Send + 'static {
    /// Moves to the first child numbered `from` or higher that survives pruning, and returns its
    /// number. With none, it stays where it is. Adds the ticks that it took to `work`.
    fn descend(&mut self, from: u64, work: &mut u64) -> Option<u64>;

    /// Moves back to the parent, from its child numbered `child`.
    fn ascend(&mut self, child: u64);

    /// Whether the current node places every item. `descend` is not called on such a node.
    fn is_complete(&self) -> bool;

    /// At a complete node, writes what the tree decides about each item.
    fn write_spots(&self, spots: &mut [Spot]);

    /// Makes this copy fit for sampling. Returns what a real search spends for each of its ticks.
    fn start_sample(&mut self) -> f64 {
        1.0
    }

    /// A positive guess at the size of the current node's subtree, beside others at its depth.
    fn promise(&self) -> f64 {
        1.0
    }

    /// The nodes that `descend` has looked at on its own since the last call.
    fn take_hidden_nodes(&mut self) -> u64 {
        0
    }

    /// See [`Search::has_stalled`](super::Search::has_stalled).
    fn has_stalled(&self) -> bool {
        false
    }
}
