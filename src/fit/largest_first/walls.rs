//! Dominance at the two walls.

use crate::instance::{Item, Size};
use crate::rules::{Needs, Rule};

/// Skips a position that leaves a strip between the item and a wall, if everything narrow enough
/// to reach into that strip comes later in the order and can be packed inside it.
///
/// The item and the strip can then trade places, which puts the item at the wall and moves no
/// earlier one. Repeating this ends in a packing with no such position, and its mirror image has
/// none either. It moves items, so it needs them unconstrained and contiguous.
pub(in crate::fit) const WALL_DOMINANCE: Rule = Rule {
    name: "wall-dominance",
    needs: &[Needs::FreeX, Needs::FreeY, Needs::Contiguous, Needs::OnePacking],
};

/// The dominated positions of `items[depth]`, placed as `placed`, among those from 0 to `last`.
pub(super) fn dominated(items: &[Item], depth: usize, placed: Size, last: i64) -> u128 {
    let mut mask = 0;
    let mut narrow = Vec::new();
    for gap in 1..last {
        narrow.clear();
        for (i, item) in items.iter().enumerate().filter(|entry| entry.0 != depth) {
            let Some(way) = item.orientations().map(|way| way.1).filter(|way| way.w <= gap).max()
            else {
                continue;
            };
            if i < depth || item.canonical() == items[depth].canonical() {
                return mask;
            }
            narrow.push(way);
        }
        if shelf_height(&mut narrow, gap) > placed.h {
            return mask;
        }
        mask |= 1 << gap | 1 << (last - gap);
    }
    mask
}

/// The height of a packing of `sizes` on shelves `width` wide, by first fit from the tallest.
pub(super) fn shelf_height(sizes: &mut [Size], width: i64) -> i64 {
    sizes.sort_unstable_by_key(|size| -size.h);
    let (mut shelves, mut height) = (Vec::new(), 0);
    for size in sizes {
        if let Some(room) = shelves.iter_mut().find(|room| **room >= size.w) {
            *room -= size.w;
        } else {
            shelves.push(width - size.w);
            height += size.h;
        }
    }
    height
}
