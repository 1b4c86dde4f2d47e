//! Further resources and penalties, which only jobs have.

use crate::base::segments::Span;

/// A further resource, on a grid of its own.
#[derive(Clone, Debug, Default)]
pub(crate) struct Resource {
    /// Its index in the problem, or [`Self::UNLISTED`].
    pub index: usize,
    pub capacity: i64,
    /// By item. An item of duration 0 has none.
    pub demands: Vec<i64>,
    /// What the blocks take, as disjoint spans by rising x.
    pub blocked: Vec<Span>,
}

impl Resource {
    /// The index of one that stands for a machine or a pool. No item takes more of it than there is.
    pub const UNLISTED: usize = usize::MAX;
}

/// An item costs `weight` for each step that it starts past `after`. Waiting and tardiness are both
/// of this form. No sum of penalties within the horizon passes [`FAR`](super::FAR).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Penalty {
    pub weight: i64,
    pub after: i64,
}

impl Penalty {
    #[inline]
    pub fn at(self, x: i64) -> i64 {
        self.weight.saturating_mul((x - self.after).max(0))
    }

    /// The latest start that costs at most `spare` more than a start at `x` does.
    pub fn latest(self, x: i64, spare: i64) -> i64 {
        spare
            .checked_div(self.weight)
            .map_or(i64::MAX, |steps| x.max(self.after).saturating_add(steps))
    }
}
