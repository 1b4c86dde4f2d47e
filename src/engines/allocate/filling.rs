//! Fills the gaps that the capacity does not need.
//!
//! The search is far quicker on plain rectangles, and where there is little room to waste. An allocation
//! of the filled tenants is one of the real ones too.

use crate::base::budget::{Budget, Stopped};
use crate::base::segments::{Segments, Span};
use crate::instance::{Allocation, Slab};
use fastrand::Rng;

/// Makes tenants into the rectangles around their slabs, in a random order, as long as no load passes
/// `capacity`.
pub(super) fn fill(
    allocation: &mut Allocation,
    capacity: i64,
    rng: &mut Rng,
    budget: &mut Budget,
) -> Result<(), Stopped> {
    let span = |it: &Slab| Span { left: it.start, right: it.end, height: it.high - it.low };
    budget.charge(200 * allocation.slabs.len() as u64)?;
    let mut segments = Segments::default();
    segments.cut(&Vec::from_iter(allocation.slabs.iter().map(span)));
    let mut order = Vec::from_iter(0..allocation.tenants.len());
    rng.shuffle(&mut order);
    for tenant in order {
        let slabs = allocation.slabs_of(tenant);
        let [first, .., last] = slabs else { continue };
        let high = slabs.iter().fold(0, |high, slab| slab.high.max(high));
        let whole = Slab { start: first.start, end: last.end, low: 0, high };
        let life = segments.under(&span(&whole));
        budget.charge((50 * slabs.len() + 4 * life.len()) as u64)?;
        let mut loads = Vec::from_iter(segments.loads[life.clone()].iter().map(|load| load + high));
        for own in slabs.iter().map(span) {
            segments.under(&own).for_each(|at| loads[at - life.start] -= own.height);
        }
        if loads.iter().all(|&load| load <= capacity) {
            segments.loads[life].copy_from_slice(&loads);
            let at = allocation.tenants[tenant].slabs.start;
            (allocation.slabs[at], allocation.tenants[tenant].slabs) = (whole, at..at + 1);
        }
    }
    Ok(())
}
