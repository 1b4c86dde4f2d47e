//! Shelves of falling height, which always give a packing at once. They keep clear of blocks.

use super::axes::Axes;
use crate::base::budget::{Budget, Stopped};
use crate::base::sort::sort;
use crate::heuristic::Target;
use crate::instance::{Packing, Region, Size, Spot};

/// An item as it will lie: height, width, index and whether it is turned.
type Shape = (i64, i64, u32, bool);

/// Turns each item as low as the box allows, and sorts them by height.
fn lay_flat(target: &Target, axes: Axes, budget: &mut Budget) -> Result<Vec<Shape>, Stopped> {
    let mut shapes = Vec::with_capacity(target.instance.len());
    for (item, index) in target.instance.items.iter().zip(0..) {
        budget.charge(15)?;
        let ways = item.orientations().filter(|way| way.1.fits_in(target.objective.max));
        let ways = ways.map(|(turned, size)| (axes.size(size), turned));
        shapes.extend(ways.map(|(size, turned)| (size.h, size.w, index, turned)).min());
    }
    sort(&mut shapes, budget)?;
    Ok(shapes)
}

/// Fills each stretch of a shelf between two blocks with the tallest items left, and its end with
/// the lowest.
pub(super) fn shelve(
    target: &Target,
    axes: Axes,
    width: i64,
    budget: &mut Budget,
) -> Result<Packing, Stopped> {
    let mut shapes = &lay_flat(target, axes, budget)?[..];
    let mut spots = vec![Spot::default(); shapes.len()];
    let blocks = target.instance.blocks.iter().map(Region::of_block);
    let mut above: Vec<_> =
        blocks.map(|block| if axes.transposed { block.transposed() } else { block }).collect();
    above.sort_unstable_by_key(|block| -block.bottom);
    let (mut used, mut y, mut level) = (Size::default(), 0, Vec::new());
    while let Some(&(height, first_width, ..)) = shapes.last() {
        level.extend(std::iter::from_fn(|| above.pop_if(|block| block.bottom < y + height)));
        level.retain(|block| block.top > y);
        level.sort_by_key(|block| block.left);
        budget.charge(20 * level.len() as u64)?;
        let (width, mut x) = (width.max(first_width), 0);
        let stops = level.iter().map(|block| (block.left.min(width), block.right));
        for (end, next) in stops.chain([(width, width)]) {
            while let Some(&(h, w, index, turned)) = match shapes.last() {
                Some(tallest) if tallest.1 <= end - x => shapes.split_off_last(),
                Some(_) if shapes[0].1 <= end - x => shapes.split_off_first(),
                _ => None,
            } {
                budget.charge(15)?;
                spots[index as usize] = axes.spot(Spot { x, y, turned });
                x += w;
                used = used.join(Size::new(x, y + h));
            }
            x = x.max(next);
        }
        // Where the blocks left room for nothing, the next shelf lies on the lowest of them.
        y = if used.h > y { used.h } else { level.iter().map(|it| it.top).min().unwrap_or(y) };
    }
    Ok(Packing { spots, size: axes.size(used), choices: Vec::new() })
}
