//! How a sweep goes about a box, in the terms of a certificate.

use super::balance::Balance;
use super::layout::Layout;
use super::outline::small_kinds;
use crate::instance::{Instance, Size};
use crate::rules::Rules;

/// The price of an empty cell, unless the box's area is too large for that.
const PRICE: i128 = 1_000_000;

pub(crate) struct SweepPlan {
    pub is_along_y: bool,
    /// It lists no outlines first.
    pub is_direct: bool,
    /// What an empty cell costs the left half: see [`Balance`].
    pub price: i128,
    /// The items that it places, each with the price of its cells, or `None` if outlines leave it out.
    pub items: Vec<(usize, Option<i128>)>,
}

impl SweepPlan {
    /// For a sweep along x of all the items, which each fit in the box.
    pub fn new(instance: &Instance, size: Size, rules: &Rules, is_direct: bool) -> Self {
        let mut layout = Layout::new(instance, size, rules);
        if !is_direct {
            small_kinds(&layout).into_iter().for_each(|kind| layout.counts[kind] = 0);
        }
        let (balance, price) = (Balance::new(&layout), PRICE.min(i128::MAX / 2 / size.area()));
        let mut prices = vec![None; instance.len()];
        for (&(shape, kind), &rate) in layout.shapes.iter().zip(&balance.rates) {
            let own = i128::from(rate) * price / (i128::from(shape.h) << balance.fineness);
            prices[kind] = prices[kind].max(Some(own).filter(|_| layout.counts[kind] > 0));
        }
        let items = layout.kinds.iter().map(|&kind| prices[kind]).enumerate().collect();
        Self { is_along_y: false, is_direct, price, items }
    }
}
