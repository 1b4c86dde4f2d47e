//! First fit: each tenant in its turn takes the lowest offset that is free.
//!
//! A floating slab takes the bytes beneath it too, so that no two buffers can change their order.

use super::occupancy::Occupancy;
use crate::base::budget::{Budget, Stopped};
use crate::base::sort::sort;
use crate::heuristic::{Found, Target};
use crate::instance::{Allocation, FAR, GridHint, Question};
use std::cmp::Reverse;
use std::ops::{Range, RangeInclusive};

/// They may pass the box's height, so that a pass shows which are at fault, unless they can be spilled.
pub(super) fn tenants(target: &Target, budget: &mut Budget) -> Result<Allocation, Stopped> {
    let may_spill = target.objective.question == Question::LeastPenalty;
    Allocation::new(target.instance, if may_spill { target.objective.max.h } else { FAR }, budget)
}

/// An allocation whose time is cut into segments, wherever a slab or a block starts.
pub(super) struct FirstFit {
    pub allocation: Allocation,
    pub cuts: Vec<i64>,
    /// The segments of each slab.
    pub lives: Vec<Range<usize>>,
}

impl FirstFit {
    pub fn new(target: &Target, budget: &mut Budget) -> Result<Self, Stopped> {
        let allocation = tenants(target, budget)?;
        let mut cuts: Vec<_> = allocation.slabs.iter().map(|slab| slab.start).collect();
        cuts.extend(target.instance.blocks.iter().map(|block| block.span.left));
        sort(&mut cuts, budget)?;
        cuts.dedup();
        let mut lives = Vec::with_capacity(allocation.slabs.len());
        for slab in &allocation.slabs {
            budget.charge(100)?;
            let segment = |time: i64| cuts.partition_point(|&cut| cut < time);
            lives.push(segment(slab.start)..segment(slab.end));
        }
        Ok(Self { allocation, cuts, lives })
    }

    pub fn lives_of(&self, tenant: usize) -> &[Range<usize>] {
        &self.lives[self.allocation.tenants[tenant].slabs.clone()]
    }

    /// Whether a tenant has only one offset.
    pub fn is_pinned(&self, tenant: usize) -> bool {
        matches!(self.allocation.rows(tenant), [rows] if rows.low == rows.high)
    }

    /// Places a tenant at the lowest free offset `within` a range, if there is one.
    pub fn take(
        &self,
        occupancy: &mut Occupancy,
        tenant: usize,
        within: RangeInclusive<i64>,
        ticks: &mut u64,
    ) -> Option<i64> {
        let heights = self.allocation.slabs_of(tenant).iter().map(|slab| slab.high);
        let allowed = |base: i64| {
            let offset = self.allocation.offset_from(tenant, base.max(*within.start()));
            offset.filter(|offset| within.contains(offset))
        };
        occupancy.take(self.lives_of(tenant).iter().cloned().zip(heights), allowed, ticks)
    }
}

/// An allocation in which the pins go first, then the hints that are still free, and then the rest by size.
pub(in crate::heuristic) fn repair(
    target: &Target,
    hints: &[Option<GridHint>],
    budget: &mut Budget,
) -> Found {
    let (fit, instance) = (FirstFit::new(target, budget)?, target.instance);
    let Some(mut occupancy) = Occupancy::of_blocks(&instance.blocks, &fit.cuts, budget)? else {
        return Ok(None);
    };
    // Each try is a rank, a tenant, and the least and the greatest offset.
    let mut tries = Vec::new();
    for (index, tenant) in fit.allocation.tenants.iter().enumerate() {
        let round = if fit.is_pinned(index) { 0 } else { 2 + u8::from(tenant.skip_cost.is_some()) };
        tries.push((round, Reverse(tenant.size), index, 0, FAR));
    }
    for (hint, &tenant) in hints.iter().zip(&fit.allocation.tenant_of) {
        let Some(GridHint { y: Some(y), pool, .. }) = *hint else { continue };
        let base = instance.table().pools[usize::from(pool.unwrap_or(0))].base;
        tries.push((1, Reverse(0), tenant, base + y, base + y));
    }
    sort(&mut tries, budget)?;
    let mut offsets = vec![None; fit.allocation.tenants.len()];
    for (_, _, tenant, low, high) in tries {
        let mut ticks = 100;
        offsets[tenant] =
            offsets[tenant].or_else(|| fit.take(&mut occupancy, tenant, low..=high, &mut ticks));
        budget.charge(ticks)?;
        if !occupancy.has_memory() {
            return Ok(None);
        }
    }
    Ok(fit.allocation.packing(instance, &offsets).filter(|it| target.is_improved_by(it)))
}
