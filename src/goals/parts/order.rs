//! What is left to cut, and to cut it from.

use crate::instance::Layout;
use std::sync::Arc;

/// The copies of each kind, and the sheets of each size.
#[derive(Clone)]
pub(super) struct Order {
    pub counts: Vec<usize>,
    pub stock: Vec<usize>,
}

impl Order {
    /// A layout without the parts that the order has no more of.
    pub fn within(&self, layout: &Layout) -> Layout {
        let mut left = self.counts.clone();
        let placed = layout.placed.iter().copied().filter(|part| {
            let is_left = left[part.kind] > 0;
            left[part.kind] -= usize::from(is_left);
            is_left
        });
        Layout::once(layout.sheet, placed)
    }

    /// Cuts up to `wanted` sheets by a layout, and adds them to `cut`. It leaves a part out once there are
    /// no more of its kind.
    pub fn cut(&mut self, layout: &Layout, mut wanted: usize, cut: &mut Vec<Arc<Layout>>) {
        loop {
            let layout = self.within(layout);
            let counts = layout.counts();
            let most = counts.iter().map(|&(kind, count)| self.counts[kind] / count).min();
            let repeat = most.unwrap_or(0).min(wanted).min(self.stock[layout.sheet]);
            if repeat == 0 {
                return;
            }
            counts.into_iter().for_each(|(kind, count)| self.counts[kind] -= repeat * count);
            self.stock[layout.sheet] -= repeat;
            wanted -= repeat;
            cut.push(Layout { repeat, ..layout }.into());
        }
    }
}
