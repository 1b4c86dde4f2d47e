//! The height that the items with a fixed x need, with the padding that their alignments force.

use crate::base::budget::{Budget, Stopped};
use crate::base::sort::sort;
use crate::instance::features::{BLOCKS, JOBS, LISTING};
use crate::instance::{Instance, Item};
use crate::rules::Rule;
use std::collections::{BTreeMap, BTreeSet};

/// Take the items in one column whose offsets are multiples of some alignment. Each but the highest is
/// followed by another at the next multiple or above, so only the highest saves its padding. It is off
/// with pools, whose offsets count from their own bottoms.
pub(super) const PADDING: Rule = Rule::new("padding", &[JOBS, BLOCKS, LISTING]);

/// Each alignment takes a pass over the items, so only the greatest are tried.
const MOST_ALIGNMENTS: usize = 6;

/// The column that needs the most height.
#[derive(Clone, Copy, Default)]
pub(crate) struct Peak {
    pub height: i64,
    pub x: i64,
    /// The alignment whose padding is counted.
    pub align: i64,
}

impl Peak {
    /// The peak of the load alone, or with padding if that `is_padded` and higher.
    pub fn new(instance: &Instance, is_padded: bool, budget: &mut Budget) -> Result<Self, Stopped> {
        let (mut edges, mut aligns) = (Vec::new(), BTreeSet::new());
        for (i, item) in instance.items.iter().enumerate() {
            budget.charge(10)?;
            if item.min_x == item.max_x && item.widths()[0] > 0 && item.heights()[0] > 0 {
                edges.extend([(item.min_x, true, i), (item.min_x + item.widths()[0], false, i)]);
                aligns.extend((is_padded && item.align > 1).then_some(item.align));
            }
        }
        sort(&mut edges, budget)?;
        let mut peak = Self { align: 1, ..Self::default() };
        for align in [1].into_iter().chain(aligns.into_iter().rev().take(MOST_ALIGNMENTS)) {
            // The padded load, and how many items have each padding.
            let (mut load, mut paddings) = (0, BTreeMap::new());
            for &(x, begins, i) in &edges {
                budget.charge(40)?;
                let Some(padding) = padding(&instance.items[i], align) else { continue };
                let sign = if begins { 1 } else { -1 };
                load += sign * (instance.items[i].heights()[0] + padding);
                *paddings.entry(padding).or_insert(0) += sign;
                if paddings[&padding] == 0 {
                    paddings.remove(&padding);
                }
                let height = load - paddings.keys().next_back().unwrap_or(&0);
                if height > peak.height {
                    peak = Self { height, x, align };
                }
            }
        }
        Ok(peak)
    }

    /// What `item` saves by lying highest in this column, if it counts there.
    pub fn padding_of(self, item: &Item) -> Option<i64> {
        padding(item, self.align)
    }
}

/// From the least height of `item` to a multiple of `align`, if its offset is one.
fn padding(item: &Item, align: i64) -> Option<i64> {
    (item.align % align == 0).then(|| (-item.heights()[0]).rem_euclid(align))
}
