//! What one sweep is asked to place.

use crate::fit::rules::{MIRROR, TWINS};
use crate::instance::{Instance, Size};
use crate::rules::Rules;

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

    /// The slack that the mirror rule keeps for the right half.
    pub fn reserve(&self) -> i128 {
        let slack = self.slack();
        if self.mirror { slack - slack / 2 } else { 0 }
    }
}
