//! What a schedule is built from: a priority and two choices for each item.

use crate::base::budget::{Budget, Stopped};
use crate::heuristic::Target;
use crate::instance::{FAR, Item};

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Gene {
    /// A time. Items are placed in rising order of it.
    pub key: f64,
    /// Whether to take the highest place in preference to the lowest.
    pub high: bool,
    /// Whether to turn the item. `None` takes the way that ends first.
    pub turned: Option<bool>,
}

pub(in crate::heuristic) fn is_pinned(item: &Item) -> bool {
    item.max_x < FAR
}

/// The lowest and the highest y from `low` to `high` that the item's pin and alignment allow.
#[inline]
pub(super) fn y_range(item: &Item, low: i64, high: i64) -> Option<[i64; 2]> {
    let (low, high) = item.y.map_or((low, high), |y| (low.max(y), high.min(y)));
    if item.align == 1 || low > high {
        return (low <= high).then_some([low, high]);
    }
    let (low, high) = ((low + item.align - 1) / item.align, high / item.align);
    (low <= high).then(|| [low * item.align, high * item.align])
}

/// Ranks each item by a time in its window, if all must end by `horizon`: its earliest start at
/// `blend` 0, its latest start at 1, and its latest end at 2.
pub(super) fn by_windows(
    target: &Target,
    horizon: i64,
    blend: f64,
    budget: &mut Budget,
) -> Result<Vec<Gene>, Stopped> {
    let genes = target.instance.items.iter().zip(target.windows).map(|(item, window)| {
        budget.charge(15)?;
        let (width, earliest) = (window.least.w as f64, window.earliest as f64);
        let latest = window.latest.min(horizon - window.tail - window.least.w) as f64;
        let key = earliest + blend.min(1.0) * (latest - earliest);
        // Among equals, the tallest goes first.
        let tie = 0.5 / item.size.h.max(1) as f64;
        Ok(Gene { key: key + (blend - 1.0).max(0.0) * width + tie, ..Gene::default() })
    });
    genes.collect()
}
