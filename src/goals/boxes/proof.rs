//! The boxes whose refutations prove a least area, for a certificate.

use super::side_sums::SideSums;
use super::staircase::Known;
use crate::instance::{Cost, Instance, Objective, Size};
use crate::presolve::Extent;
use crate::rules::Rules;
use std::sync::Arc;

/// A checker can go through this many heights one by one, where the area alone settles them.
const MOST_HEIGHTS: i64 = 1 << 20;
const MOST_BOXES: usize = 200_000;

/// What a solve has proved about the least area.
pub(crate) struct LeastArea<'a> {
    pub instance: &'a Arc<Instance>,
    pub objective: Objective,
    pub extent: Extent,
    pub cost: Cost,
    /// The optimal boxes, if it is proved that there are no others.
    pub every_box: Option<Vec<Size>>,
}

impl LeastArea<'_> {
    /// Boxes with no packing that hold each box that is ruled out, but for those with too little area.
    /// They are the solve's own `refuted` boxes where it has one. `None` if there are too many.
    pub fn cover(&self, refuted: impl Iterator<Item = Size>, rules: &Rules) -> Option<Vec<Size>> {
        let Extent { least, most, .. } = self.extent;
        // A checker lowers each side to a sum again. So it need not know that the solve skipped any.
        let sums = SideSums::tuned(self.instance, most, rules, false);
        let mut known = Known::new(self.objective);
        refuted.for_each(|size| known.add_refuted(sums.grow(size)));
        let (mut boxes, mut h) = (Vec::new(), least.h);
        while boxes.len() < MOST_BOXES {
            let needed = Size::new(self.widest_ruled_out(h), h);
            let narrowest = if self.objective.symmetric { least.w.max(h) } else { least.w };
            if needed.w < narrowest {
                return Some(boxes);
            }
            if needed.area() < self.instance.area && h.min(needed.w) < MOST_HEIGHTS {
                h = self.instance.length_across(needed.w).max(h + 1);
                continue;
            }
            let tested = known.refuted_corner(h).filter(|size| needed.fits_in(*size));
            let size = match tested {
                Some(size) => Size::new(needed.w, size.h),
                None => sums.grow(needed),
            };
            boxes.push(size);
            if size.h >= most.h {
                return Some(boxes);
            }
            h = size.h + 1;
        }
        None
    }

    /// The greatest width at which a box of height `h` is proved to hold no packing.
    fn widest_ruled_out(&self, h: i64) -> i64 {
        let w = self.objective.widest(h, self.cost);
        let size = Size::new(w, h);
        let may_hold = self.every_box.as_ref().is_none_or(|answers| answers.contains(&size));
        w - i64::from(may_hold && self.objective.cost(size) == self.cost)
    }
}
