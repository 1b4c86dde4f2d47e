//! The order of the items (section 3.5.3).

use super::transposed;
use crate::instance::{Instance, Item};
use std::cmp::Reverse;

/// The item as the search sees it. Equal items come out equal.
pub(super) fn as_searched(item: &Item, swap_axes: bool) -> Item {
    if swap_axes { transposed(item) } else { *item }.canonical()
}

/// The items by rising branching factor (equations 2 to 4), with equal items side by side. That is
/// by falling width without rotation, and by falling area among rotatable items of one perimeter.
pub(super) fn order(instance: &Instance, swap_axes: bool) -> Vec<usize> {
    let mut order: Vec<_> = (0..instance.len()).collect();
    order.sort_by_cached_key(|&index| {
        let item = as_searched(&instance.items[index], swap_axes);
        let branching: i128 =
            item.orientations().map(|(_, size)| (1 << 125) / i128::from(size.w)).sum();
        (branching, Reverse(item.size), item.rotatable)
    });
    order
}
