//! The paper's frame: fix every x under the cumulative constraint, then find y.

use super::{Coverage, DepthFirst, Search, Tree};
use crate::instance::{Instance, Spot};
use std::sync::Arc;

/// A tree that finds y once every x is fixed.
pub(crate) trait YTree: Tree {
    /// Goes to the root of the tree for these `spots`, which meet the cumulative constraint.
    fn start(&mut self, spots: &[Spot], work: &mut u64);
}

/// Hangs the tree `y` under each complete node of the tree `x`. Cumulative mode has no use for it.
pub(crate) fn x_then_y(
    x: impl Tree,
    y: impl YTree,
    coverage: Coverage,
    instance: Arc<Instance>,
) -> Box<dyn Search> {
    let (count, y) = (instance.len(), (!instance.cumulative).then_some(y));
    let tree = XThenY { x, y, y_depth: 0, spots: vec![Spot::default(); count] };
    Box::new(DepthFirst::new(tree, coverage, instance, 8 * count))
}

#[derive(Clone)]
struct XThenY<X, Y> {
    x: X,
    y: Option<Y>,
    /// How far the current node lies below a complete node of `x`.
    y_depth: usize,
    spots: Vec<Spot>,
}

impl<X: Tree, Y: YTree> XThenY<X, Y> {
    /// A complete node of `x` has one child, the root of `y`.
    #[inline(never)]
    fn descend_in_y(&mut self, from: u64, work: &mut u64) -> Option<u64> {
        let y = self.y.as_mut()?;
        let child = match (self.y_depth, from) {
            (0, 0) => {
                self.x.write_spots(&mut self.spots);
                y.start(&self.spots, work);
                0
            }
            (0, _) => return None,
            _ => y.descend(from, work)?,
        };
        self.y_depth += 1;
        Some(child)
    }
}

impl<X: Tree, Y: YTree> Tree for XThenY<X, Y> {
    #[inline]
    fn descend(&mut self, from: u64, work: &mut u64) -> Option<u64> {
        if self.x.is_complete() {
            self.descend_in_y(from, work)
        } else {
            self.x.descend(from, work)
        }
    }

    #[inline]
    fn ascend(&mut self, child: u64) {
        if self.y_depth == 0 {
            return self.x.ascend(child);
        }
        self.y_depth -= 1;
        if let Some(y) = self.y.as_mut().filter(|_| self.y_depth > 0) {
            y.ascend(child);
        }
    }

    #[inline]
    fn is_complete(&self) -> bool {
        match &self.y {
            Some(y) => self.y_depth > 0 && y.is_complete(),
            None => self.x.is_complete(),
        }
    }

    fn write_spots(&self, spots: &mut [Spot]) {
        self.x.write_spots(spots);
        self.y.iter().for_each(|y| y.write_spots(spots));
    }

    fn promise(&self) -> f64 {
        self.x.promise()
    }

    fn start_sample(&mut self) -> f64 {
        self.x.start_sample()
    }

    #[inline]
    fn take_hidden_nodes(&mut self) -> u64 {
        self.x.take_hidden_nodes()
    }

    fn has_stalled(&self) -> bool {
        self.x.has_stalled()
    }
}
