//! The paper's frame: fix every x under the cumulative constraint, then find y.

use super::y_search::{Span, YSearch};
use super::{DepthFirst, Search, Tree};
use crate::instance::{Instance, Packing, Size, Spot};
use std::sync::Arc;

/// A search tree over x alone. The first three methods are those of [`Tree`].
pub(crate) trait XTree: Clone + Send + 'static {
    fn descend(&mut self, from: u64, work: &mut u64) -> Option<u64>;
    fn ascend(&mut self, child: u64);
    fn is_complete(&self) -> bool;

    /// At a complete node, writes `x` and `turned` for every item.
    fn write_spots(&self, spots: &mut [Spot]);

    /// At a complete node, may widen spans over space that nothing else can use.
    fn widen(&self, _spans: &mut [Span]) {}

    /// See [`Tree::start_sample`].
    fn start_sample(&mut self) -> f64 {
        1.0
    }

    /// See [`Tree::take_hidden_nodes`].
    fn take_hidden_nodes(&mut self) -> u64 {
        0
    }

    /// See [`Search::core`].
    fn core(&self) -> Option<usize> {
        None
    }
}

/// Hangs the y search under each complete node of an x search.
#[derive(Clone)]
struct XThenY<X> {
    x: X,
    y: YSearch,
    /// How far the current node lies below a complete node of `x`.
    y_depth: usize,
    instance: Arc<Instance>,
    spots: Vec<Spot>,
    spans: Vec<Span>,
}

/// The whole search for a box. `instance` has no fixed y and no alignment.
pub(crate) fn x_then_y(x: impl XTree, instance: Arc<Instance>, size: Size) -> Box<dyn Search> {
    let n = instance.len();
    let (spots, spans) = (vec![Spot::default(); n], Vec::with_capacity(n));
    let tree = XThenY { x, y: YSearch::new(n, size.h), y_depth: 0, instance, spots, spans };
    Box::new(DepthFirst::new(tree, 8 * n))
}

impl<X: XTree> XThenY<X> {
    /// A complete node of `x` has one child, the root of the y search.
    #[inline(never)]
    fn descend_in_y(&mut self, from: u64, work: &mut u64) -> Option<u64> {
        let child = if self.y_depth > 0 {
            self.y.descend(from, work)
        } else {
            (from == 0).then(|| self.start_y(work))
        };
        self.y_depth += usize::from(child.is_some());
        child
    }

    fn start_y(&mut self, work: &mut u64) -> u64 {
        self.x.write_spots(&mut self.spots);
        *work += 100 * self.spots.len() as u64;
        if !self.instance.cumulative {
            self.spans.clear();
            self.spans.extend(self.spots.iter().zip(&self.instance.items).map(|(spot, item)| {
                let size = item.placed_size(spot.turned);
                Span { left: spot.x, right: spot.x + size.w, height: size.h }
            }));
            self.x.widen(&mut self.spans);
            self.y.start(&self.spans);
        }
        0
    }
}

impl<X: XTree> Tree for XThenY<X> {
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
        if self.y_depth > 0 {
            self.y.ascend(child);
        }
    }

    #[inline]
    fn is_complete(&self) -> bool {
        self.y_depth > 0 && (self.instance.cumulative || self.y.is_complete())
    }

    fn packing(&self) -> Packing {
        let mut spots = self.spots.clone();
        if !self.instance.cumulative {
            self.y.write_spots(&mut spots);
        }
        Packing::new(&self.instance, spots)
    }

    fn start_sample(&mut self) -> f64 {
        self.x.start_sample()
    }

    #[inline]
    fn take_hidden_nodes(&mut self) -> u64 {
        self.x.take_hidden_nodes()
    }

    fn core(&self) -> Option<usize> {
        self.x.core()
    }
}
