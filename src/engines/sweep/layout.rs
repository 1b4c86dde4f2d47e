//! What one sweep is asked to place.

use crate::instance::features::FREE_ITEMS;
use crate::instance::{Instance, Size};
use crate::rules::{Rule, Rules};

/// Prunes a start that leaves some evenly spaced columns too little room for the unplaced items.
/// The bound (see [`super::comb`]) holds for any cumulative solution, so it is always sound.
pub(super) const COMB: Rule = Rule::new("comb", &[FREE_ITEMS]);

/// Tries only one of a packing and its mirror image: see [`balance`](super::balance). Constraints
/// on x are not mirrored, and a list of all packings needs both images.
pub(super) const MIRROR: Rule = Rule::new("mirror", &[FREE_ITEMS]);

/// Gives the small items a rate. It is a part of the mirror rule, and is off with it.
pub(super) const SMALL_RATES: Rule = Rule::new("small-rates", &[FREE_ITEMS]);

/// Places equal items in one order only. They can trade places, as long as neither has a
/// constraint of its own.
pub(super) const TWINS: Rule = Rule::new("twins", &[FREE_ITEMS]);

/// The [`Layout::left_percent`] of a sweep that loses no packing.
pub(super) const HALF: i128 = 50;

#[derive(Clone)]
pub(super) struct Layout {
    pub size: Size,
    /// For each item, its kind: the first item that it is interchangeable with.
    pub kinds: Vec<usize>,
    /// The ways to place each kind, tallest first, as `(size, kind)`.
    pub shapes: Vec<(Size, usize)>,
    /// How many items of each kind are to be placed.
    pub counts: Vec<u32>,
    pub mirror: bool,
    pub small_rates: bool,
    /// The percentage of the whole [cost](super::balance) that the left half may have. With less than
    /// half, the sweep is lopsided.
    pub left_percent: i128,
    pub comb: bool,
    pub left_shift: bool,
    pub wider_first: bool,
}

impl Layout {
    pub fn new(instance: &Instance, size: Size, rules: &Rules) -> Self {
        let kinds = if rules.on(TWINS) { instance.kinds() } else { (0..instance.len()).collect() };
        let mut counts = vec![0; instance.len()];
        kinds.iter().for_each(|&kind| counts[kind] += 1);
        let firsts = instance.items.iter().enumerate().filter(|&(i, _)| kinds[i] == i);
        let mut shapes: Vec<_> =
            firsts.flat_map(|(i, item)| item.orientations().map(move |way| (way.1, i))).collect();
        shapes.retain(|shape| shape.0.fits_in(size));
        shapes.sort_by_key(|shape| (-shape.0.h, -shape.0.w));
        Self {
            size,
            kinds,
            shapes,
            counts,
            mirror: rules.on(MIRROR),
            small_rates: rules.on(SMALL_RATES),
            left_percent: HALF,
            comb: rules.on(COMB),
            left_shift: false,
            wider_first: false,
        }
    }

    /// For each kind, the area of all its items. A coarse grid can give a kind's two shapes
    /// different areas, and then this is the lesser.
    pub fn areas(&self) -> Vec<i128> {
        let mut areas = vec![0; self.counts.len()];
        for &(size, kind) in &self.shapes {
            let area = size.area() * i128::from(self.counts[kind]);
            areas[kind] = if areas[kind] == 0 { area } else { area.min(areas[kind]) };
        }
        areas
    }

    /// The box's area less the items'.
    pub fn slack(&self) -> i128 {
        self.size.area() - self.areas().iter().sum::<i128>()
    }
}
