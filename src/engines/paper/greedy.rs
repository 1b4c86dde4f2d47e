//! The greedy packing of section 3.3.

use crate::instance::{Item, Size, Spot};

/// Packs `items` into a strip of the given `height`, in order. Each takes the first free position,
/// scanning the columns from left to right and each column upwards, in the orientation that ends
/// furthest left. Returns the spots and the width used, or `None` if an item is too tall.
pub(crate) fn pack_strip(items: &[Item], height: i64) -> Option<(Vec<Spot>, i64)> {
    let mut spots = Vec::with_capacity(items.len());
    // Both stay sorted: the placed items by y, and their right edges.
    let mut placed: Vec<(Spot, Size)> = Vec::with_capacity(items.len());
    let mut columns = vec![0];
    for item in items {
        let fitting = item.orientations().filter(|(_, size)| size.h <= height);
        let first_spots = fitting.filter_map(|(turned, size)| {
            columns.iter().find_map(|&x| {
                lowest_free(&placed, x, size, height).map(|y| (Spot { x, y, turned }, size))
            })
        });
        let (spot, size) = first_spots.min_by_key(|(spot, size)| spot.x + size.w)?;
        placed.insert(placed.partition_point(|other| other.0.y < spot.y), (spot, size));
        if let Err(at) = columns.binary_search(&(spot.x + size.w)) {
            columns.insert(at, spot.x + size.w);
        }
        spots.push(spot);
    }
    Some((spots, columns.pop()?))
}

fn lowest_free(placed: &[(Spot, Size)], x: i64, size: Size, height: i64) -> Option<i64> {
    let mut y = 0;
    for (spot, other) in placed {
        if spot.y >= y + size.h || y + size.h > height {
            break;
        }
        if spot.x < x + size.w && x < spot.x + other.w {
            y = y.max(spot.y + other.h);
        }
    }
    (y + size.h <= height).then_some(y)
}
