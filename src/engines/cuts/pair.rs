//! Sizes and points as arrays, so that one code serves both axes.

use crate::instance::{Item, Size};

/// A size or a point, as x and then y.
pub(crate) type Pair = [i64; 2];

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
