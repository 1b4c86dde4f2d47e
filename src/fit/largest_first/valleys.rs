//! The sets of unplaced items that the valley bound can check.

use crate::instance::{Item, Size};
use crate::kernel::valley::{MAX_HEIGHT, MAX_REACH, Valley};
use crate::rules::Rule;

/// Prunes a position that leaves some set of later items less room than its area. The bound
/// (see [`crate::kernel::valley`]) holds for any set in any cumulative solution, so it is always sound.
pub(in crate::fit) const VALLEY: Rule = Rule { name: "valley", needs: &[] };

/// The valley bound again, with each item's height counted as 1. Its proof holds for any weights.
pub(in crate::fit) const COUNTING: Rule = Rule { name: "counting", needs: &[] };

/// For each width and each height, the set of `items` that are at least that wide or tall.
/// `weigh` gives the weight of a height, and is never more than that height.
pub(super) fn of(items: &[Item], size: Size, weigh: fn(i64) -> i64) -> Vec<Valley> {
    let ways =
        |i: usize| items[i].orientations().map(|way| way.1).filter(move |way| way.fits_in(size));
    let least = |i: usize| {
        ways(i).fold(size, |least, way| Size::new(least.w.min(way.w), least.h.min(way.h)))
    };
    let least: Vec<_> = (0..items.len()).map(least).collect();

    let (mut valleys, mut sets) = (Vec::new(), Vec::new());
    for side in [|size: Size| size.w, |size: Size| size.h] {
        let mut order: Vec<_> = (0..items.len()).collect();
        order.sort_by_key(|&i| -side(least[i]));
        let mut valley = Valley { fill: [0; MAX_HEIGHT + 1], reach: MAX_REACH, area: 0 };
        let mut set = 0u64;
        for group in order.chunk_by(|&a, &b| side(least[a]) == side(least[b])) {
            for &i in group {
                let without = valley.fill;
                for way in ways(i) {
                    let weight = weigh(way.h) as u8;
                    for (fill, &rest) in valley.fill[way.h as usize..].iter_mut().zip(&without) {
                        *fill = (*fill).max(rest + weight);
                    }
                }
                valley.reach = valley.reach.min(least[i].w as usize);
                valley.area += ways(i).map(|way| way.w * weigh(way.h)).min().unwrap_or(0) as u32;
                set |= 1 << i;
            }
            if !sets.contains(&set) {
                sets.push(set);
                valleys.push(valley.clone());
            }
        }
    }
    valleys
}
