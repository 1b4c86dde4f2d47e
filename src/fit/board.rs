//! One box and its items, reduced to a smaller problem with the same answer.

use super::lift::{LIFT, lift_heights};
use super::schedule::settle;
use crate::instance::{Instance, Item, Packing, Size, Spot};
use crate::rules::{Needs, Rule, Rules};
use std::sync::Arc;

/// Sets aside an item as tall as the box at the left wall, and likewise one as wide at the floor.
/// It cuts any packing in two, and the left part can move past it. Needs pure packing.
pub(super) const SPANNING: Rule = Rule {
    name: "spanning",
    needs: &[Needs::FreeX, Needs::FreeY, Needs::Contiguous, Needs::OnePacking],
};

/// The order in which the tuned searches take items, and that a core counts in: largest first.
pub(crate) fn largest_first(items: &[Item]) -> Vec<usize> {
    let mut order: Vec<_> = (0..items.len()).collect();
    order.sort_by_key(|&i| {
        std::cmp::Reverse((items[i].size.area(), items[i].canonical().size, items[i].rotatable))
    });
    order
}

/// Where an item on the board came from.
#[derive(Clone, Copy)]
struct Origin {
    item: usize,
    /// Its place in the [`largest_first`] order.
    rank: usize,
    /// It fits only when turned, and stands turned on the board.
    turned: bool,
}

/// The items without their constraints, largest first, in the part of the box that is left.
pub(super) struct Board {
    whole: Arc<Instance>,
    pub items: Vec<Item>,
    pub size: Size,
    origins: Vec<Origin>,
    /// The items set aside, and the lower left corner of what they leave.
    aside: Vec<(Origin, Spot)>,
    corner: Size,
}

impl Board {
    /// `None` if the reductions show that the items do not fit.
    pub fn new(whole: &Arc<Instance>, size: Size, rules: &Rules) -> Option<Self> {
        let order = largest_first(&whole.items);
        let mut board = Self {
            whole: whole.clone(),
            items: order
                .iter()
                .map(|&i| Item::free(whole.items[i].size, whole.items[i].rotatable))
                .collect(),
            size,
            origins: order
                .iter()
                .enumerate()
                .map(|(rank, &item)| Origin { item, rank, turned: false })
                .collect(),
            aside: Vec::new(),
            corner: Size::default(),
        };
        loop {
            board.force_orientations()?;
            if rules.on(LIFT) {
                for _axis in 0..2 {
                    board.size.h = lift_heights(&mut board.items, board.size.h);
                    board.items.iter_mut().for_each(|item| item.size = item.size.transposed());
                    board.size = board.size.transposed();
                    board.force_orientations()?;
                }
            }
            let area =
                board.items.iter().fold(0i128, |sum, item| sum.saturating_add(item.size.area()));
            if area > board.size.area() {
                return None;
            }
            if !(rules.on(SPANNING) && board.set_spanning_aside()) {
                return Some(board);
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

    /// How many of the whole instance's largest items do not fit, given that the board's first
    /// `count` do not. Each reduction holds for any subset that has the items set aside.
    pub fn core(&self, count: usize) -> usize {
        let used = self.origins[..count].iter().chain(self.aside.iter().map(|entry| &entry.0));
        used.map(|origin| origin.rank + 1).max().unwrap_or(0)
    }
}
