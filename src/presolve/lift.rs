//! Shrinks the box and grows items over space that nothing can use.

use crate::base::sum_bits;
use crate::instance::{Item, features::ROTATION};
use crate::rules::Rule;

/// Lowers the box to the tallest stack that fits, and grows each item by what the tallest stack
/// through it leaves over. A stack is a subset of the items, so no stack passes the box after
/// this, and every packing can make room by moving items up or down. So none may have a
/// constraint.
pub(super) const LIFT: Rule = Rule::new("lift", &[ROTATION]);

/// Subset sums are worked out up to this height and this many items.
const MAX_HEIGHT: i64 = 1024;
const MAX_ITEMS: usize = 128;

/// Grows `items`, which each fit under `height`, and returns the box's new height.
pub(super) fn lift_heights(items: &mut [Item], height: i64) -> i64 {
    let height = tallest_stack(items, None, height);
    for i in 0..items.len() {
        let item = items[i];
        // Equal items should stay equal, which they do if no two of them stack.
        let has_twin = || items.iter().filter(|&&other| other == item).count() > 1;
        if !item.rotatable && (item.size.h > height / 2 || !has_twin()) {
            items[i].size.h = height - tallest_stack(items, Some(i), height - item.size.h);
        }
    }
    height
}

/// An upper bound on the greatest sum of heights within `room`, leaving out the item `skip`.
fn tallest_stack(items: &[Item], skip: Option<usize>, room: i64) -> i64 {
    let others =
        || items.iter().enumerate().filter(|entry| Some(entry.0) != skip).map(|entry| entry.1);
    let heights = |item: &Item| item.orientations().map(|way| way.1.h).filter(move |&h| h <= room);
    if room >= MAX_HEIGHT || items.len() > MAX_ITEMS {
        return others()
            .filter_map(|item| heights(item).max())
            .fold(0, i64::saturating_add)
            .min(room);
    }
    let mut sums = [0u64; MAX_HEIGHT as usize / 64];
    let sums = &mut sums[..=room as usize / 64];
    sums[0] = 1;
    for [low, high] in others().map(Item::heights) {
        sum_bits::add(sums, low as usize, high as usize);
        if sum_bits::at_most(sums, room as usize) == room as usize {
            break;
        }
    }
    sum_bits::at_most(sums, room as usize) as i64
}
