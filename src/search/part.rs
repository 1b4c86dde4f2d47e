//! A range of a search tree: the unit of work that threads, checkpoints and clusters share.

use std::ops::Range;

/// The nodes whose paths lie from `start` up to `end`, in the order of a depth-first search.
/// A path is the list of child numbers from the root, and it need not lead to a node that exists.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Part {
    pub start: Vec<u64>,
    pub end: Vec<u64>,
}

/// A child number that lies past every child.
pub(super) const PAST: u64 = u64::MAX;

impl Part {
    pub fn whole() -> Self {
        Self { start: vec![0], end: vec![PAST] }
    }

    /// The children of a node on the way to this part, or in it, that also are.
    pub(super) fn children_of(&self, path: &[u64]) -> Range<u64> {
        let first = self.start.strip_prefix(path).and_then(<[u64]>::first);
        let end = match self.end.strip_prefix(path) {
            Some(&[last]) => last,
            Some(&[next, ..]) => next.saturating_add(1),
            _ => PAST,
        };
        first.copied().unwrap_or(0)..end
    }
}
