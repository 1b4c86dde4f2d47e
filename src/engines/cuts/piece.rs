//! A piece of the box, and the places for a single part in it.

use crate::instance::{Item, Size};
use crate::model::Direction;

/// A size or a point, as x and then y, so that one code serves both axes.
pub(crate) type Pair = [i64; 2];

/// The axis along which the pieces lie that cuts in this direction make.
pub(crate) fn axis_of(direction: Direction) -> usize {
    usize::from(direction == Direction::Horizontal)
}

/// The one or two shapes of an item, each with whether it is turned.
pub(crate) fn shapes(item: &Item) -> impl Iterator<Item = (bool, Pair)> + Clone + use<> {
    item.orientations().map(|(turned, size)| (turned, [size.w, size.h]))
}

pub(crate) fn fits(size: Pair, room: Pair) -> bool {
    size[0] <= room[0] && size[1] <= room[1]
}

pub(crate) fn area(size: Pair) -> i128 {
    Size::new(size[0], size[1]).area()
}

/// A rectangle within the box: what cuts have made, or a flaw.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub low: Pair,
    pub high: Pair,
}

impl Piece {
    pub fn at(low: Pair, size: Pair) -> Self {
        Self { low, high: [low[0] + size[0], low[1] + size[1]] }
    }

    pub fn size(&self) -> Pair {
        [self.high[0] - self.low[0], self.high[1] - self.low[1]]
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        (0..2).all(|axis| self.low[axis] < other.high[axis] && other.low[axis] < self.high[axis])
    }

    /// The same piece, but from `low` up to `high` along `axis`.
    pub fn between(mut self, axis: usize, low: i64, high: i64) -> Self {
        (self.low[axis], self.high[axis]) = (low, high);
        self
    }

    /// Where something that is pushed towards 0 along `axis` can come to rest.
    pub fn rests(&self, axis: usize, flaws: &[Self]) -> Vec<i64> {
        let edges = flaws.iter().map(|flaw| flaw.high[axis]).filter(|&edge| edge < self.high[axis]);
        let mut rests: Vec<_> = edges.chain([self.low[axis]]).collect();
        rests.sort_unstable();
        rests.dedup();
        rests
    }

    /// The first place along `axis` for a part of `size`, with its other coordinate at `across`.
    /// The `flaws` are sorted by their low edges along that axis.
    pub fn first_place(
        &self,
        size: Pair,
        axis: usize,
        across: i64,
        flaws: &[Self],
    ) -> Option<Self> {
        let mut low = self.low;
        low[1 - axis] = across;
        for flaw in flaws {
            if flaw.overlaps(&Self::at(low, size)) {
                low[axis] = flaw.high[axis];
            }
        }
        Some(Self::at(low, size)).filter(|place| fits(place.high, self.high))
    }
}
