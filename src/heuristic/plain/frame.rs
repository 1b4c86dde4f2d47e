//! The choice of axes, so that a method need only fill a box from the bottom.

use crate::instance::{Size, Spot};

/// A view of the box in which the side to fill from is the bottom.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Frame {
    pub transposed: bool,
}

impl Frame {
    /// Takes a size into the view, or back.
    pub fn size(self, size: Size) -> Size {
        if self.transposed { size.transposed() } else { size }
    }

    /// Takes a spot into the view, or back.
    pub fn spot(self, spot: Spot) -> Spot {
        if self.transposed { Spot { x: spot.y, y: spot.x, ..spot } } else { spot }
    }
}
