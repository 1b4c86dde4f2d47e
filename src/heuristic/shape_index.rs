//! Finds the longest shape that fits, in logarithmic time.

use crate::base::budget::{Budget, Stopped};
use crate::base::sort::sort;
use crate::instance::Size;

/// Shapes in rising order of width, then height, under a tree of least heights.
#[derive(Default)]
pub(super) struct ShapeIndex {
    shapes: Vec<(Size, u32)>,
    /// Where each id stands in `shapes`.
    places: Vec<Option<u32>>,
    /// Node i has the children 2i and 2i + 1. The upper half are the leaves.
    lowest: Vec<i64>,
}

impl ShapeIndex {
    /// Each shape comes with an id below `ids`.
    pub fn new(
        mut shapes: Vec<(Size, u32)>,
        ids: usize,
        budget: &mut Budget,
    ) -> Result<Self, Stopped> {
        sort(&mut shapes, budget)?;
        let leaves = shapes.len().next_power_of_two();
        let (mut places, mut lowest) = (vec![None; ids], vec![i64::MAX; 2 * leaves]);
        for (place, &(size, id)) in shapes.iter().enumerate() {
            places[id as usize] = Some(place as u32);
            lowest[leaves + place] = size.h;
        }
        for node in (1..leaves).rev() {
            lowest[node] = lowest[2 * node].min(lowest[2 * node + 1]);
        }
        budget.charge(10 * leaves as u64)?;
        Ok(Self { shapes, places, lowest })
    }

    /// The widest shape that fits in `room`, and of those the tallest.
    pub fn widest(&self, room: Size) -> Option<(Size, u32)> {
        let leaves = self.lowest.len() / 2;
        let last = self.shapes.partition_point(|shape| shape.0 <= room).checked_sub(1)?;
        let mut node = leaves + last;
        while self.lowest[node] > room.h {
            // The largest subtree that ends just before this one.
            node = (node >> node.trailing_zeros()) - 1;
            if node == 0 {
                return None;
            }
        }
        while node < leaves {
            node = 2 * node + usize::from(self.lowest[2 * node + 1] <= room.h);
        }
        Some(self.shapes[node - leaves])
    }

    pub fn remove(&mut self, id: u32) {
        self.places[id as usize].into_iter().for_each(|place| self.set(place, i64::MAX));
    }

    /// Removes every shape, until it is restored.
    pub fn clear(&mut self) {
        self.lowest.fill(i64::MAX);
    }

    pub fn restore(&mut self, id: u32) {
        let Some(place) = self.places[id as usize] else { return };
        self.set(place, self.shapes[place as usize].0.h);
    }

    fn set(&mut self, place: u32, mut lowest: i64) {
        let mut node = self.lowest.len() / 2 + place as usize;
        while node > 0 && self.lowest[node] != lowest {
            self.lowest[node] = lowest;
            lowest = lowest.min(self.lowest[node ^ 1]);
            node /= 2;
        }
    }
}
