//! The outline: an easier sweep whose solutions point to all the packings.
//!
//! Take any packing that is pushed left. Leave out its smallest items, round the others down to a
//! coarser grid, forget y, and slide each left for as long as the cumulative constraint allows.
//! That is an outline, and no item of the packing lies left of its place in it. So the sweep lists
//! the outlines, which are few, and for each runs again on all items with those places as their
//! earliest starts. In a tight box that leaves almost no choice.
//!
//! The [module above](super) argues why no packing is lost. Some are found more than once.

use super::layout::Layout;
use super::probe::MAX_BOX;
use crate::instance::Size;
use crate::instance::features::FREE_ITEMS;
use crate::rules::{Rule, Rules};

/// An outline starts an item only where the columns just before are too full for it.
pub(super) const LEFT_SHIFT: Rule = Rule::new("left-shift", &[FREE_ITEMS]);

/// In an outline, no item starts where a narrower one of its height ends, if less slack than that
/// height is left. The two can trade places with no change to any column, and neither can then
/// slide left. Trades keep an item within its run of touching items of that height, so the start of
/// that run serves as its earliest start. It needs [`LEFT_SHIFT`].
pub(super) const WIDER_FIRST: Rule = Rule::new("wider-first", &[FREE_ITEMS]);

/// An outline leaves out the items that are small beside the slack, which could go almost anywhere.
pub(super) const SMALL_LAST: Rule = Rule::new("small-last", &[FREE_ITEMS]);

/// Drops an outline if no cumulative solution of all the items, slid left, keeps to its earliest starts.
/// Any packing slides left to such a solution, and has the same outline as that. It needs [`LEFT_SHIFT`].
pub(super) const OUTLINE_CHECK: Rule = Rule::new("outline-check", &[FREE_ITEMS]);

/// An outline has a grid that is coarse enough for probes.
pub(super) const COARSE_GRID: Rule = Rule::new("coarse-grid", &[FREE_ITEMS]);

pub(super) struct Outline {
    pub layout: Layout,
    /// For each of its shapes, the same shape in the whole layout.
    pub origins: Vec<usize>,
    /// One step of its grid along x, as a power of two.
    pub x_shift: u32,
}

impl Outline {
    /// `None` where it would be no easier than the whole.
    pub fn new(whole: &Layout, rules: &Rules) -> Option<Self> {
        // A probe counts waste more finely in a lower box, so a coarse grid goes well below the limit.
        let shift = |side: i64, most: i64| {
            let is_needed = side > most && rules.on(COARSE_GRID);
            if is_needed { (side / (most / 8)).ilog2() + 1 } else { 0 }
        };
        let (x_shift, y_shift) = (shift(whole.size.w, MAX_BOX.w), shift(whole.size.h, MAX_BOX.h));
        let round = |size: Size| Size::new(size.w >> x_shift, size.h >> y_shift);

        let mut counts = whole.counts.clone();
        if rules.on(SMALL_LAST) {
            small_kinds(whole).into_iter().for_each(|kind| counts[kind] = 0);
        }
        for &(size, kind) in &whole.shapes {
            if round(size).area() == 0 {
                counts[kind] = 0;
            }
        }
        let kept = whole.shapes.iter().enumerate().filter(|entry| counts[entry.1.1] > 0);
        let (origins, shapes): (Vec<_>, Vec<_>) =
            kept.map(|(origin, &(size, kind))| (origin, (round(size), kind))).unzip();
        let (size, left_shift) = (round(whole.size), rules.on(LEFT_SHIFT));
        let is_easier = left_shift || size != whole.size || counts != whole.counts;
        (is_easier && !shapes.is_empty()).then(|| {
            let wider_first = left_shift && rules.on(WIDER_FIRST);
            let layout = Layout { size, shapes, counts, left_shift, wider_first, ..whole.clone() };
            Self { layout, origins, x_shift }
        })
    }
}

/// The earliest start of each item of a complete outline, given its shapes and starts in order.
pub(super) fn earliest_starts(layout: &Layout, starts: &[(usize, i64)]) -> Vec<i64> {
    let earliest = |(done, &(shape, x)): (usize, &(usize, i64))| {
        let size = layout.shapes[shape].0;
        let is_peer = |&&(other, _): &&(usize, i64)| layout.shapes[other].0.h == size.h;
        let mut peers = starts.iter().filter(is_peer);
        if !layout.wider_first || peers.all(|peer| layout.shapes[peer.0].0 == size) {
            return x;
        }
        starts[..done].iter().rev().filter(is_peer).fold(x, |first, &(other, x)| {
            if x + layout.shapes[other].0.w >= first { x } else { first }
        })
    };
    starts.iter().enumerate().map(earliest).collect()
}

/// Leaving an item out divides the tree by the places that it could take, and multiplies it by a
/// high power of the growth in slack. The two balance when it adds about a fifth, or a quarter in a tall
/// box, where an item has more places. Waste comes in
/// strips about as long as an item's side, so that much more slack changes little.
pub(super) fn small_kinds(whole: &Layout) -> Vec<usize> {
    let areas = whole.areas();
    let mut kinds: Vec<_> = (0..areas.len()).filter(|&kind| areas[kind] > 0).collect();
    kinds.sort_by_key(|&kind| areas[kind]);
    let side = (whole.size.area() / whole.kinds.len() as i128).isqrt();
    let (slack, mut left_out) = (whole.slack() + side, 0);
    let share = if whole.size.h > whole.size.w { 4 } else { 5 };
    let is_small = |&kind: &usize| {
        let one = areas[kind] / i128::from(whole.counts[kind]);
        let pays = one <= (slack + left_out) / share;
        left_out += areas[kind];
        pays && left_out <= whole.size.area() / 100
    };
    kinds.into_iter().take_while(is_small).collect()
}
