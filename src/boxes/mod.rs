//! Which boxes to try.

pub(crate) mod paper;

use crate::instance::{Cost, Size};

/// An order of boxes, and the record of what is proved about them.
///
/// A box is *open* while it is allowed, costs no more than the best packing, is not refuted, and
/// holds no known packing. Where the goal is symmetric, only boxes with W ≥ H count.
pub(crate) trait Plan: Send {
    /// The next box to test for the proof, given those `under_way`. With nothing under way it
    /// returns a box as long as one is open.
    fn next(&mut self, under_way: &[Size]) -> Option<Size>;

    /// A box to try on the side, because any packing of it would be a better one.
    fn probe(&mut self) -> Option<Size> {
        None
    }

    /// The items do not fit in `size`. See [`Search::core`](crate::fit::Search::core).
    fn refuted(&mut self, size: Size, core: Option<usize>);

    /// There is a packing whose tight box is `size`. It may be worse than the best.
    fn packed(&mut self, size: Size);

    /// Whether a test of `size` that is under way can still tell something that is needed.
    fn wants(&self, size: Size) -> bool;

    /// No open box costs less than this. `None` when no box is open.
    fn frontier(&mut self) -> Option<Cost>;
}
