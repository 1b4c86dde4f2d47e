//! The mirror rule of the sweep: the left half gets at most half of what makes the search easy.
//!
//! That is the slack, and also the small items, which can plug any hole. Waste costs one for each
//! cell, and an item its *rate* for each column. A packing or its mirror image has at most half of
//! the whole cost in its left half.
//!
//! Sliding an item left keeps that true, because its rate is no more than the waste that it
//! displaces. So does trading it for a wider one of its height, whose rate is no greater.
//!
//! A *lopsided* sweep allows the left half much less. Its tree is far smaller, and it saves the
//! small items for the end, where they help most. It finds packings and proves nothing.

use super::layout::Layout;
use super::tuning::{ITEMS_TO_SLACK, LOPSIDED_PERCENTS};
use crate::instance::Size;

pub(super) fn lopsided_percent(retries: u8) -> i128 {
    LOPSIDED_PERCENTS[usize::from(retries).min(LOPSIDED_PERCENTS.len() - 1)]
}

pub(super) struct Balance {
    /// Costs are in cells of waste, shifted left by this.
    pub fineness: u32,
    /// By shape.
    pub rates: Vec<i64>,
    /// What the left half may cost.
    pub leeway: i128,
}

impl Balance {
    pub fn new(layout: &Layout) -> Self {
        let Layout { size, shapes, counts, .. } = layout;
        let (slack, percent) = (layout.slack(), layout.left_percent);
        let left_share = |cost: i128| cost / 100 * percent + cost % 100 * percent / 100;
        if !(layout.mirror && layout.small_rates) || slack < 0 {
            let leeway = if layout.mirror { left_share(slack) } else { slack };
            return Self { fineness: 0, rates: vec![0; shapes.len()], leeway };
        }
        // An item's worth falls with its side, to nothing for one of average area. Waste comes in
        // strips about that long, so the items have some worth even with no slack. They are then all
        // that makes the search easy, so it counts for more and reaches further.
        let side = (size.area() / layout.kinds.len().max(1) as i128).isqrt().max(1);
        let bonus = side * side / (side + 4 * slack);
        let (reach, scale) = (side + bonus / 2, slack + side + 3 * bonus / 2);
        let fineness =
            (0..).find(|&shift| scale << shift >= 32 * ITEMS_TO_SLACK * side).unwrap_or(0);
        let slope = (scale << fineness) / ITEMS_TO_SLACK / reach;
        let rate = |shape: Size| {
            let worth = slope * (reach - shape.area().isqrt()).max(0);
            (worth / i128::from(shape.w)).min(i128::from(shape.h) << fineness).min(i64::MAX.into())
                as i64
        };
        let rates: Vec<_> = shapes.iter().map(|shape| rate(shape.0)).collect();
        let mut costs = vec![0; counts.len()];
        for (&(shape, kind), &rate) in shapes.iter().zip(&rates) {
            let cost = i128::from(rate) * i128::from(shape.w) * i128::from(counts[kind]);
            costs[kind] = cost.max(costs[kind]);
        }
        Self {
            fineness,
            rates,
            leeway: left_share((slack << fineness) + costs.iter().sum::<i128>()),
        }
    }
}
