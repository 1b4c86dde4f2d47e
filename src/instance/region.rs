//! A rectangle with its place: a part, a flaw, a hole, or a piece that cuts have made.

use super::{Block, Size, Spot};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Region {
    pub left: i64,
    pub bottom: i64,
    pub right: i64,
    pub top: i64,
}

impl Region {
    pub fn new(corner: [i64; 2], size: Size) -> Self {
        Self::with_sides(corner, [size.w, size.h])
    }

    pub fn with_sides([x, y]: [i64; 2], [w, h]: [i64; 2]) -> Self {
        Self { left: x, bottom: y, right: x + w, top: y + h }
    }

    pub fn of_part((spot, size): (Spot, Size)) -> Self {
        Self::new([spot.x, spot.y], size)
    }

    pub fn of_block(&Block { span, y }: &Block) -> Self {
        Self { left: span.left, bottom: y, right: span.right, top: y + span.height }
    }

    /// Its lower left corner. An axis indexes it, so that one code serves both.
    pub fn low(&self) -> [i64; 2] {
        [self.left, self.bottom]
    }

    /// Its upper right corner.
    pub fn high(&self) -> [i64; 2] {
        [self.right, self.top]
    }

    pub fn sides(&self) -> [i64; 2] {
        [self.right - self.left, self.top - self.bottom]
    }

    pub fn size(&self) -> Size {
        let [w, h] = self.sides();
        Size::new(w, h)
    }

    pub fn transposed(self) -> Self {
        Self { left: self.bottom, bottom: self.left, right: self.top, top: self.right }
    }

    pub fn contains(&self, other: &Self) -> bool {
        (self.left <= other.left)
            & (other.right <= self.right)
            & (self.bottom <= other.bottom)
            & (other.top <= self.top)
    }

    /// How deep the two overlap: 0 if they touch, and less if they are apart.
    pub fn overlap(&self, other: &Self) -> i64 {
        let along = self.right.min(other.right) - self.left.max(other.left);
        along.min(self.top.min(other.top) - self.bottom.max(other.bottom))
    }

    /// Unlike a positive [`overlap`](Self::overlap), it also holds for a line that passes through the other.
    pub fn overlaps(&self, other: &Self) -> bool {
        (self.left < other.right && other.left < self.right)
            && (self.bottom < other.top && other.bottom < self.top)
    }

    /// What lies between two cuts on `axis`.
    pub fn slice(self, axis: usize, low: i64, high: i64) -> Self {
        match axis {
            0 => Self { left: low, right: high, ..self },
            _ => Self { bottom: low, top: high, ..self },
        }
    }

    /// How far in it lies from the left, the right, the bottom or the top.
    pub fn depth(&self, side: usize) -> i64 {
        [self.left, -self.right, self.bottom, -self.top][side]
    }
}
