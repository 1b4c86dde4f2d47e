//! Shrinks the box and grows items over space that nothing can use.

use crate::instance::Item;
use crate::rules::{Needs, Rule};

/// Lowers the box to the tallest stack that fits, and grows each item by what the tallest stack
/// through it leaves over. A stack is a subset of the items, so no stack passes the box after
/// this, and every packing can make room by moving items up or down. Needs pure packing.
pub(super) const LIFT: Rule = Rule {
    name: "lift",
    needs: &[Needs::FreeX, Needs::FreeY, Needs::Contiguous, Needs::OnePacking],
};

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
    let words = room as usize / 64 + 1;
    let mut sums = [0u64; MAX_HEIGHT as usize / 64];
    sums[0] = 1;
    let has = |sums: &[u64], sum: i64| sums[sum as usize / 64] >> (sum % 64) & 1 == 1;
    for item in others() {
        for to in (0..words).rev() {
            let word = |back: usize| to.checked_sub(back).map_or(0, |from| u128::from(sums[from]));
            let shifted = |h: i64| {
                ((word(h as usize / 64) << 64 | word(h as usize / 64 + 1)) << (h % 64) >> 64) as u64
            };
            sums[to] = heights(item).fold(sums[to], |all, h| all | shifted(h));
        }
        if has(&sums, room) {
            return room;
        }
    }
    (0..room).rev().find(|&sum| has(&sums, sum)).unwrap_or(0)
}
