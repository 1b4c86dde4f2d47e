//! Parts that have their places within a piece.

use super::pair::Pair;
use crate::instance::{Region, Spot};

/// Parts, each with its kind, and how far they reach. All is measured from the corner of their piece.
#[derive(Default)]
pub(super) struct Cluster {
    pub parts: Vec<(u32, Spot)>,
    pub reach: Pair,
}

impl Cluster {
    pub fn put(&mut self, kind: u32, turned: bool, at: Region) {
        self.parts.push((kind, Spot { x: at.left, y: at.bottom, turned }));
        self.reach = [0, 1].map(|axis| self.reach[axis].max(at.high()[axis]));
    }

    /// Adds the parts of `other`, moved by `shift` along `axis`.
    pub fn with(mut self, other: &Self, axis: usize, shift: i64) -> Self {
        let [x, y] = [0, 1].map(|own| if own == axis { shift } else { 0 });
        let moved = |&(kind, at): &(u32, Spot)| (kind, Spot { x: at.x + x, y: at.y + y, ..at });
        self.parts.extend(other.parts.iter().map(moved));
        self.reach = [self.reach[0].max(other.reach[0] + x), self.reach[1].max(other.reach[1] + y)];
        self
    }
}
