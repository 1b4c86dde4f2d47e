//! An answer to a question of sheets or of a subset, on the grid.

use super::{Cost, Parts, Saw, Size, Spot};
use crate::model::Direction;
use std::cmp::Reverse;
use std::iter::repeat_n;
use std::sync::Arc;

/// One part, where it lies. It is turned if it differs from the item of its kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Placed {
    pub kind: usize,
    pub spot: Spot,
}

/// The parts on one sheet, and on how many sheets they lie just so.
#[derive(Clone, Debug)]
pub(crate) struct Layout {
    /// Its index in the stock.
    pub sheet: usize,
    pub repeat: usize,
    pub placed: Vec<Placed>,
}

impl Layout {
    pub fn once(sheet: usize, placed: impl IntoIterator<Item = Placed>) -> Self {
        Self { sheet, repeat: 1, placed: Vec::from_iter(placed) }
    }

    /// The kinds on one of its sheets, rising, each with a count.
    pub fn counts(&self) -> Vec<(usize, usize)> {
        let mut kinds: Vec<_> = self.placed.iter().map(|part| part.kind).collect();
        kinds.sort_unstable();
        kinds.chunk_by(|a, b| a == b).map(|run| (run[0], run.len())).collect()
    }

    /// The area of the parts on one of its sheets.
    pub fn area(&self, parts: &Parts) -> i128 {
        self.placed.iter().map(|part| parts.kinds[part.kind].item.size.area()).sum()
    }

    /// The area of its sheet, less the larger of the margins above and to the right of all parts. A
    /// margin counts if it holds `least`, and if any saw can take it off in the first stage.
    fn used_area(&self, parts: &Parts, least: Size) -> i128 {
        let sized = |it: &Placed| (it.spot, parts.kinds[it.kind].item.placed_size(it.spot.turned));
        let corners =
            self.placed.iter().map(sized).map(|(at, it)| Size::new(at.x + it.w, at.y + it.h));
        let (sheet, used) =
            (parts.stock[self.sheet].size, corners.fold(Size::default(), Size::join));
        let comes_off = |cut: Direction| {
            parts.instance.saw.filter(|saw| saw.stages.is_some()).is_none_or(|saw| {
                saw.firsts().any(|first| first == cut)
                    && Saw { first: Some(cut), ..saw }.allows(self.placed.iter().map(sized))
            })
        };
        let margins = [
            (Direction::Horizontal, Size::new(sheet.w, sheet.h - used.h)),
            (Direction::Vertical, Size::new(sheet.w - used.w, sheet.h)),
        ];
        let margins =
            margins.into_iter().filter(|&(cut, size)| least.fits_in(size) && comes_off(cut));
        sheet.area() - margins.map(|(_, size)| size.area()).max().unwrap_or(0)
    }
}

/// Every part on sheets, or some parts in the one box.
#[derive(Clone, Debug)]
pub(crate) struct Plan {
    /// By falling area of their parts. None is empty.
    pub layouts: Vec<Arc<Layout>>,
    /// The cost of the sheets less the value of the parts, so it is never positive for a subset.
    pub cost: Cost,
    /// The area of the parts on the last sheet, and 0 for a subset.
    pub last_area: i128,
    /// Where there is a least offcut, the area of the last sheet less its margin. Otherwise it is 0.
    pub last_used: i128,
}

impl Plan {
    /// Equal layouts that then stand together become one.
    pub fn new(parts: &Parts, mut layouts: Vec<Arc<Layout>>) -> Self {
        layouts.retain(|layout| !layout.placed.is_empty());
        layouts.sort_by_cached_key(|layout| Reverse(layout.area(parts)));
        layouts.dedup_by(|next, kept| {
            let is_same = next.sheet == kept.sheet && next.placed == kept.placed;
            if is_same {
                Arc::make_mut(kept).repeat += next.repeat;
            }
            is_same
        });
        let costs = layouts.iter().map(|layout| {
            let value: Cost = layout.placed.iter().map(|part| parts.kinds[part.kind].value).sum();
            (parts.stock[layout.sheet].cost - value) * layout.repeat as Cost
        });
        let last_area = layouts.last().filter(|_| !parts.is_subset).map_or(0, |it| it.area(parts));
        let last = layouts.last().zip(parts.min_offcut);
        let last_used = last.map_or(0, |(last, least)| last.used_area(parts, least));
        Self { cost: costs.sum(), last_area, last_used, layouts }
    }

    /// The layout of each single sheet.
    pub fn sheets(&self) -> impl Iterator<Item = &Layout> {
        self.layouts.iter().flat_map(|layout| repeat_n(&**layout, layout.repeat))
    }

    /// Whether it is cheaper than `other`, or as cheap with a larger offcut or an emptier last sheet.
    pub fn beats(&self, other: Option<&Self>) -> bool {
        let rank = |plan: &Self| (plan.cost, plan.last_used, plan.last_area);
        other.is_none_or(|other| rank(self) < rank(other))
    }
}
