//! A solve's items as a sweep along one axis sees them.

use super::rows::Rows;
use crate::engines::sweep::layout::TWINS;
use crate::engines::sweep::shapes::AtMost;
use crate::instance::{Instance, Item, Size};
use crate::rules::Rules;
use std::cmp::Reverse;
use std::sync::Arc;

/// One orientation of one item. A set of shapes is a bit mask, and so is a set of items.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub size: Size,
    pub item: usize,
    pub turned: bool,
}

pub(super) struct Axis {
    pub is_along_y: bool,
    /// The items by falling area, with their widths along the axis, and the solve's index of each.
    pub instance: Arc<Instance>,
    pub origins: Vec<usize>,
    /// For each item, the first that it is interchangeable with. Those stand together.
    pub kinds: Vec<usize>,
    /// Tallest first.
    pub shapes: Vec<Shape>,
    /// The greatest sides of any shape.
    largest: Size,
    by_height: Box<AtMost<u64>>,
    by_width: Box<AtMost<u64>>,
    pub rows: Rows,
}

impl Axis {
    pub fn new(instance: &Instance, is_along_y: bool, rules: &Rules, has_rows: bool) -> Self {
        let all = || (0..instance.len()).collect::<Vec<_>>();
        let (mut origins, kinds) = (all(), if rules.on(TWINS) { instance.kinds() } else { all() });
        origins.sort_by_key(|&i| (Reverse(instance.items[i].size.area()), kinds[i]));
        let along = |&i: &usize| {
            let Item { size, rotatable, .. } = instance.items[i];
            Item::free(if is_along_y { size.transposed() } else { size }, rotatable)
        };
        let items: Vec<_> = origins.iter().map(along).collect();
        let ways = |(item, it): (usize, &Item)| {
            it.orientations().map(move |(turned, size)| Shape { size, item, turned })
        };
        let mut shapes: Vec<_> = items.iter().enumerate().flat_map(ways).collect();
        shapes.sort_by_key(|shape| Reverse((shape.size.h, shape.size.w)));
        let sizes = || shapes.iter().map(|shape| shape.size);
        let largest = sizes().fold(Size::default(), Size::join);
        Self {
            is_along_y,
            kinds: origins.iter().map(|&i| kinds[i]).collect(),
            origins,
            largest,
            by_height: AtMost::new(sizes().map(|size| size.h), 2 * largest.h),
            by_width: AtMost::new(sizes().map(|size| size.w), 2 * largest.w),
            rows: if has_rows { Rows::new(&items) } else { Rows::default() },
            shapes,
            instance: Arc::new(Instance::plain(items)),
        }
    }

    /// All the shapes that are at most this tall, and perhaps more.
    #[inline(always)]
    pub fn maybe_under(&self, height: i64) -> u32 {
        self.by_height.maybe(height.max(0).min(self.largest.h)) as u32
    }

    /// Some or all of the shapes that are at most this tall.
    #[inline(always)]
    pub fn surely_under(&self, height: i64) -> u32 {
        self.by_height.surely(height.max(0).min(2 * self.largest.h)) as u32
    }

    /// All the shapes that are at most this wide, and perhaps more.
    #[inline(always)]
    pub fn maybe_within(&self, width: i64) -> u32 {
        self.by_width.maybe(width.max(0).min(self.largest.w)) as u32
    }
}
