//! The choice of axes, so that a method need only fill a box from the bottom.

use crate::heuristic::{Target, log_uniform};
use crate::instance::{Question, Size, Spot};
use fastrand::Rng;

/// A view of the box, with the axes swapped or not.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Axes {
    pub transposed: bool,
}

impl Axes {
    /// Takes a size into the view, or back.
    pub fn size(self, size: Size) -> Size {
        if self.transposed { size.transposed() } else { size }
    }

    /// Takes a spot into the view, or back.
    pub fn spot(self, spot: Spot) -> Spot {
        if self.transposed { Spot { x: spot.y, y: spot.x, ..spot } } else { spot }
    }

    /// A largest box, in the view and about `width` wide, in which a packing is an improvement.
    /// `None` if it is plainly too small.
    pub fn target(self, target: &Target, width: i64) -> Option<Size> {
        let size = if self.transposed {
            let h = target.widest(width, target.limit);
            Size::new(target.tallest(h, target.limit), h)
        } else {
            let h = target.tallest(width, target.limit);
            Size::new(target.widest(h, target.limit), h)
        };
        let is_roomy = self.size(target.extent.least).fits_in(size);
        (is_roomy && size.area() >= target.instance.area).then_some(size)
    }

    /// A random width for [`Self::target`]. It is a sum of sides, and seldom past the square.
    pub fn draw_width(self, target: &Target, rng: &mut Rng) -> i64 {
        let (least, most) = (self.size(target.extent.least), self.size(target.extent.most));
        if target.objective.question != Question::LeastArea {
            return least.w;
        }
        let low = least.w.max(target.instance.length_across(most.h)).min(most.w);
        let high = (target.square_side() / 4 * 5 + 4).max(low + low / 4);
        let from = if rng.u8(..4) == 0 { low.max(high / 2) } else { low };
        let aim = log_uniform(rng, from as f64, high as f64) as i64;
        let mut width = 0;
        for _ in 0..16 {
            let item = &target.instance.items[rng.usize(..target.instance.len())];
            let side = self.size(item.placed_size(item.rotatable && rng.bool())).w;
            if side / 2 > aim - width {
                return width.clamp(low, most.w);
            }
            width += side;
        }
        aim.clamp(low, most.w)
    }
}
