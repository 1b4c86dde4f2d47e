//! An answer to a question of sheets or of a subset, on the grid.

use super::{Cost, Parts, Spot};
use std::cmp::Reverse;
use std::sync::Arc;

/// One part, where it lies. It is turned if it differs from the item of its kind.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece {
    pub kind: usize,
    pub spot: Spot,
}

/// The pieces on one sheet.
#[derive(Clone, Debug)]
pub(crate) struct Layout {
    /// Its index in the stock.
    pub sheet: usize,
    pub pieces: Vec<Piece>,
}

/// Every part on sheets, or some parts in the one box.
#[derive(Clone, Debug)]
pub(crate) struct Plan {
    /// By falling area of their pieces. None is empty.
    pub layouts: Vec<Arc<Layout>>,
    /// The cost of the sheets less the value of the pieces, so it is never positive for a subset.
    pub cost: Cost,
    /// The area of the pieces on the last sheet, and 0 for a subset.
    pub last_area: i128,
}

impl Plan {
    pub fn new(parts: &Parts, mut layouts: Vec<Arc<Layout>>) -> Self {
        let kinds = |layout: &Layout, of: fn(&super::Kind) -> i128| {
            layout.pieces.iter().map(|piece| of(&parts.kinds[piece.kind])).sum::<i128>()
        };
        let area = |layout: &Arc<Layout>| kinds(layout, |kind| kind.item.size.area());
        layouts.retain(|layout| !layout.pieces.is_empty());
        layouts.sort_by_cached_key(|layout| Reverse(area(layout)));
        let costs =
            layouts.iter().map(|it| parts.stock[it.sheet].cost - kinds(it, |kind| kind.value));
        let last_area = layouts.last().filter(|_| !parts.is_subset).map_or(0, area);
        Self { cost: costs.sum(), last_area, layouts }
    }

    /// Whether it is cheaper than `other`, or as cheap with an emptier last sheet.
    pub fn beats(&self, other: Option<&Self>) -> bool {
        other.is_none_or(|other| (self.cost, self.last_area) < (other.cost, other.last_area))
    }
}
