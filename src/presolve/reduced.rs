//! One box and its items, reduced to a smaller problem with the same answer.

use super::lift::{LIFT, lift_heights};
use super::settle;
use crate::instance::features::ROTATION;
use crate::instance::{Core, Instance, Item, Packing, Size, Spot};
use crate::rules::{Rule, Rules};
use std::sync::Arc;

/// Sets aside an item as tall as the box at the left wall, and likewise one as wide at the floor.
/// It cuts any packing in two, and the left part can move past it. This moves items, so
/// none may have a constraint.
pub(super) const SPANNING: Rule = Rule::new("spanning", &[ROTATION]);

/// Where an item of the reduced box came from.
#[derive(Clone, Copy)]
struct Origin {
    item: usize,
    /// It fits only when turned, and stands turned in the reduced box.
    turned: bool,
}

/// The items without their constraints, largest first, in the part of the box that is left.
pub(crate) struct ReducedBox {
    whole: Arc<Instance>,
    pub items: Vec<Item>,
    pub size: Size,
    origins: Vec<Origin>,
    /// The items set aside, and the lower left corner of what they leave.
    aside: Vec<(Origin, Spot)>,
    corner: Size,
}

impl ReducedBox {
    /// `None` if the reductions show that the items do not fit.
    pub fn new(whole: &Arc<Instance>, size: Size, rules: &Rules) -> Option<Self> {
        let mut order: Vec<_> = (0..whole.len()).collect();
        order.sort_by_key(|&i| {
            let item = whole.items[i];
            std::cmp::Reverse((item.size.area(), item.canonical().size, item.rotatable))
        });
        let mut reduced = Self {
            whole: whole.clone(),
            items: order
                .iter()
                .map(|&i| Item::free(whole.items[i].size, whole.items[i].rotatable))
                .collect(),
            size,
            origins: order.iter().map(|&item| Origin { item, turned: false }).collect(),
            aside: Vec::new(),
            corner: Size::default(),
        };
        loop {
            reduced.force_orientations()?;
            if rules.on(LIFT) {
                for _axis in 0..2 {
                    reduced.size.h = lift_heights(&mut reduced.items, reduced.size.h);
                    reduced.items.iter_mut().for_each(|item| item.size = item.size.transposed());
                    reduced.size = reduced.size.transposed();
                    reduced.force_orientations()?;
                }
            }
            let area =
                reduced.items.iter().fold(0i128, |sum, item| sum.saturating_add(item.size.area()));
            if area > reduced.size.area() {
                return None;
            }
            if !(rules.on(SPANNING) && reduced.set_spanning_aside()) {
                return Some(reduced);
            }
        }
    }

    fn force_orientations(&mut self) -> Option<()> {
        for (item, origin) in self.items.iter_mut().zip(&mut self.origins) {
            let mut ways = item.orientations().filter(|way| way.1.fits_in(self.size));
            let (turned, size) = ways.next()?;
            *item = Item::free(size, ways.next().is_some());
            origin.turned ^= turned;
        }
        Some(())
    }

    fn set_spanning_aside(&mut self) -> bool {
        let before = self.items.len();
        for i in (0..before).rev() {
            let Item { size, rotatable, .. } = self.items[i];
            if rotatable
                || !size.fits_in(self.size)
                || (size.h < self.size.h && size.w < self.size.w)
            {
                continue;
            }
            let taken =
                if size.h == self.size.h { Size::new(size.w, 0) } else { Size::new(0, size.h) };
            self.items.remove(i);
            let origin = self.origins.remove(i);
            self.aside
                .push((origin, Spot { x: self.corner.w, y: self.corner.h, turned: origin.turned }));
            self.corner = Size::new(self.corner.w + taken.w, self.corner.h + taken.h);
            self.size = Size::new(self.size.w - taken.w, self.size.h - taken.h);
        }
        self.items.len() < before
    }

    /// Whether it plainly stays the same when its axes are swapped.
    pub fn is_symmetric(&self) -> bool {
        let is_alike = |size: Size| size.w == size.h;
        is_alike(self.size) && self.items.iter().all(|item| item.rotatable || is_alike(item.size))
    }

    /// The first `count` items and the box, with the axes swapped if asked.
    pub fn view(&self, count: usize, transposed: bool) -> (Arc<Instance>, Size) {
        let flip = |size: Size| if transposed { size.transposed() } else { size };
        let items = self.items[..count].iter().map(|item| Item { size: flip(item.size), ..*item });
        let instance = Instance::new(items.collect(), Default::default(), 0, self.whole.cumulative);
        (Arc::new(instance), flip(self.size))
    }

    /// The packing of the whole instance, from the spots of all items in a [`Self::view`].
    pub fn unpack(&self, spots: &[Spot], transposed: bool) -> Packing {
        let mut all = vec![Spot::default(); self.whole.len()];
        for (spot, origin) in spots.iter().zip(&self.origins) {
            let (x, y) = if transposed { (spot.y, spot.x) } else { (spot.x, spot.y) };
            all[origin.item] = Spot {
                x: x + self.corner.w,
                y: y + self.corner.h,
                turned: spot.turned != origin.turned,
            };
        }
        for (origin, spot) in &self.aside {
            all[origin.item] = *spot;
        }
        // Lifted items leave gaps behind.
        settle(&self.whole, all)
    }

    /// Items of the whole instance that do not fit, given that `own` of these do not. Each
    /// reduction holds for any subset that has the items set aside.
    pub fn core(&self, own: impl IntoIterator<Item = usize>) -> Core {
        let aside = self.aside.iter().map(|entry| entry.0.item);
        own.into_iter().map(|i| self.origins[i].item).chain(aside).collect()
    }
}
