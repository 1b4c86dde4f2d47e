//! The free height of every column.
//!
//! This search adds load anywhere along x. The others add it only at the time that they have
//! reached, and so need keep no more than the edges ahead.

use crate::instance::Size;

/// A stack of profiles, one for each node on the path. Every method works on the top one.
pub(super) trait Profile: Clone + Send + 'static {
    /// The profile of an empty box.
    fn new(size: Size) -> Self;

    /// About how many ticks one call takes.
    fn ticks(&self) -> u64;

    /// The least x in `from..=last` where `size` has room. At `last` it is within the box.
    fn first_fit(&self, from: i64, last: i64, size: Size) -> Option<i64>;

    /// The widest range of columns around `left..right` that have `height` free. The columns within
    /// are not looked at, and those further away than `reach` need not be.
    fn room_around(&self, left: i64, right: i64, height: i64, reach: i64) -> (i64, i64);

    /// Takes `height` from the columns `left..right`. Calls `visit` on runs of equal columns that
    /// cover them, with the length and the former free height.
    fn take(&mut self, left: i64, right: i64, height: i64, visit: impl FnMut(i64, i64));

    /// Pushes a copy of the top profile.
    fn push(&mut self);

    fn pop(&mut self);
}
