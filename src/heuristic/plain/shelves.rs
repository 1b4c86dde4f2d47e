//! Shelves of falling height, which always give a packing at once.

use super::frame::Frame;
use crate::base::budget::{Budget, Stopped};
use crate::base::sort::sort;
use crate::heuristic::Target;
use crate::instance::{Packing, Size, Spot};

/// An item as it will lie: height, width, index and whether it is turned.
type Shape = (i64, i64, u32, bool);

/// Turns each item as low as the box allows, and sorts them by height.
fn lay_flat(target: &Target, frame: Frame, budget: &mut Budget) -> Result<Vec<Shape>, Stopped> {
    let mut shapes = Vec::with_capacity(target.instance.len());
    for (item, index) in target.instance.items.iter().zip(0..) {
        budget.charge(15)?;
        let ways = item.orientations().filter(|way| way.1.fits_in(target.objective.max));
        let ways = ways.map(|(turned, size)| (frame.size(size), turned));
        shapes.extend(ways.map(|(size, turned)| (size.h, size.w, index, turned)).min());
    }
    sort(&mut shapes, budget)?;
    Ok(shapes)
}

/// Fills each shelf with the tallest items left, and its end with the lowest.
pub(super) fn shelve(
    target: &Target,
    frame: Frame,
    width: i64,
    budget: &mut Budget,
) -> Result<Packing, Stopped> {
    let mut shapes = &lay_flat(target, frame, budget)?[..];
    let mut spots = vec![Spot::default(); shapes.len()];
    let mut used = Size::default();
    while let Some(&(height, first_width, ..)) = shapes.last() {
        let (width, mut x) = (width.max(first_width), 0);
        while let Some(&(_, w, index, turned)) = match shapes.last() {
            Some(tallest) if tallest.1 <= width - x => shapes.split_off_last(),
            Some(_) if shapes[0].1 <= width - x => shapes.split_off_first(),
            _ => None,
        } {
            budget.charge(15)?;
            spots[index as usize] = frame.spot(Spot { x, y: used.h, turned });
            x += w;
        }
        used = Size::new(used.w.max(x), used.h + height);
    }
    Ok(Packing { spots, size: frame.size(used) })
}
