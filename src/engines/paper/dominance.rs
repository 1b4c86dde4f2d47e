//! Dominated positions, generated for each instance (section 3.5.2).

use super::{greedy::pack_strip, transposed};
use crate::instance::Item;
use crate::instance::features::ROTATION;
use crate::rules::Rule;

/// An item does not leave a margin, the paper's *gap*, to a side wall if all the items that are narrow enough to enter
/// the margin fit in it together. Take those items out, slide the item to the wall, and put them in
/// the hole on its other side. They must all come later in the order, so that the packing gets
/// smaller in the sense of the [module](super).
pub(super) const DOMINANCE: Rule = Rule::new("paper-dominance", &[ROTATION]);

/// No margin is examined that admits more items than this.
const MOST_IN_MARGIN: usize = 24;

/// The margins from `width` up to the next one's admit the same items.
struct Margin {
    width: i64,
    /// A height in which those items fit together, if one is known.
    height: Option<i64>,
    /// The first of them in the order.
    first: usize,
}

pub(super) struct Dominance(Vec<Margin>);

impl Dominance {
    /// `items` are in the order of the search.
    pub fn new(items: &[Item]) -> Self {
        let mut gap_widths: Vec<_> = items.iter().map(|item| item.widths()[0]).collect();
        gap_widths.sort_unstable();
        gap_widths.dedup();
        let tallest = items.iter().map(|item| item.size.w.max(item.size.h)).max();
        let mut margins = Vec::new();
        for width in gap_widths {
            let enters = |item: &Item| item.widths()[0] <= width;
            let inside: Vec<_> = items.iter().filter(|item| enters(item)).map(transposed).collect();
            let packed = (inside.len() <= MOST_IN_MARGIN).then(|| pack_strip(&inside, width));
            let height = packed.flatten().map(|strip| strip.1);
            margins.push(Margin {
                width,
                height,
                first: items.iter().position(enters).unwrap_or(0),
            });
            if height.is_none() || height > tallest {
                break;
            }
        }
        Self(margins)
    }

    /// Every margin from 1 up to this is dominated, for the item at `index` with this `height`.
    pub fn widest_margin(&self, index: usize, height: i64) -> i64 {
        let dominated =
            |margin: &&Margin| margin.first > index && margin.height.is_some_and(|h| h <= height);
        self.0.iter().find(|margin| !dominated(margin)).map_or(0, |margin| margin.width - 1)
    }
}
