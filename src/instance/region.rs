//! A rectangle with its place: a part, a flaw, or a piece that cuts have made.

use super::{Size, Spot};

/// Its edges along x and along y, so that one code serves both axes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Region {
    pub low: [i64; 2],
    pub high: [i64; 2],
}

impl Region {
    pub fn new(low: [i64; 2], size: Size) -> Self {
        Self::with_sides(low, [size.w, size.h])
    }

    pub fn with_sides([x, y]: [i64; 2], [w, h]: [i64; 2]) -> Self {
        Self { low: [x, y], high: [x + w, y + h] }
    }

    pub fn of_part((spot, size): (Spot, Size)) -> Self {
        Self::new([spot.x, spot.y], size)
    }

    pub fn sides(&self) -> [i64; 2] {
        [self.high[0] - self.low[0], self.high[1] - self.low[1]]
    }

    pub fn size(&self) -> Size {
        let [w, h] = self.sides();
        Size::new(w, h)
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        (0..2).all(|axis| self.low[axis] < other.high[axis] && other.low[axis] < self.high[axis])
    }

    /// What lies between two cuts on `axis`.
    pub fn slice(mut self, axis: usize, low: i64, high: i64) -> Self {
        (self.low[axis], self.high[axis]) = (low, high);
        self
    }

    /// How far in it lies from the left, the right, the bottom or the top.
    pub fn depth(&self, side: usize) -> i64 {
        if side.is_multiple_of(2) { self.low[side / 2] } else { -self.high[side / 2] }
    }
}
