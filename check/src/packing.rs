//! Checks a packing.

use crate::certificate::Packing;
use crate::rects::{Rects, Size};
use crate::{Limits, Result, wrong};

/// Each rectangle must lie in the box, and overlap no other.
pub fn check(rects: &Rects, packing: &Packing, limits: Limits) -> Result<()> {
    let size = rects.size(packing.sides)?;
    let fault = |fault: String| wrong(format!("the packing in {} {fault}", rects.show(size)));
    if packing.places.len() != rects.list.len() {
        return fault(format!("has {} rectangles, not {}", packing.places.len(), rects.list.len()));
    }
    // The lower left corner, the upper right one, and the number of each rectangle.
    let mut spans = Vec::new();
    for ((rect, &(at, is_turned)), number) in rects.list.iter().zip(&packing.places).zip(1..) {
        let Some(shape) = rect.shapes().nth(is_turned.into()) else {
            return fault(format!("turns rectangle {number}, which cannot turn"));
        };
        if !shape.fits_in(Size { w: size.w - at.w, h: size.h - at.h }) {
            return fault(format!("leaves rectangle {number} outside"));
        }
        spans.push((at, Size { w: at.w + shape.w, h: at.h + shape.h }, number));
    }
    // Few rectangles share a stretch of the longer side, so that is the one to sort along.
    if size.h > size.w {
        spans.iter_mut().for_each(|span| *span = (span.0.turned(), span.1.turned(), span.2));
    }
    spans.sort_unstable();
    for (index, (low, high, number)) in spans.iter().enumerate() {
        limits.check_time()?;
        let mut beside = spans[index + 1..].iter().take_while(|other| other.0.w < high.w);
        if let Some(other) = beside.find(|other| other.0.h < high.h && low.h < other.1.h) {
            return fault(format!("overlaps rectangles {number} and {}", other.2));
        }
    }
    Ok(())
}
