//! The sweep: fixes x from left to right, whatever the size of the coordinates.
//!
//! Any packing can be pushed left until each item starts at 0 or at another's right edge. At each
//! edge the sweep starts a set of items, shortest first, and then moves to the next edge. The
//! height that it leaves free on the way is waste, of which the box can afford only its slack.

mod balance;
mod edges;
mod layout;
mod lookahead;
mod outline;
mod shapes;
mod stages;
#[cfg(test)]
mod tests;
mod walk;

use super::Search;
use super::method::Context;
use super::x_then_y::x_then_y;
use crate::instance::{Instance, Size};
use crate::rules::Rules;
use edges::{BitEdges, Edges, ListEdges};
use layout::Layout;
use shapes::Bits;
use stages::Stages;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

pub(super) use balance::LOPSIDED;
pub(crate) use lookahead::ScratchPool;

#[cfg(test)]
pub(super) const RULES: &[crate::rules::Rule] = &[
    balance::LOPSIDED,
    balance::SMALL_RATES,
    layout::COMB,
    lookahead::PROBES,
    outline::LEFT_SHIFT,
    outline::WIDER_FIRST,
    outline::SMALL_LAST,
    outline::COARSE_GRID,
];

const MAX_SHAPES: usize = 128;
const MAX_ITEMS: usize = 1024;

/// Whether a bit mask can hold the shapes of these items.
pub(super) fn suits(instance: &Instance, size: Size, rules: &Rules) -> bool {
    instance.len() <= MAX_ITEMS && Layout::new(instance, size, rules).shapes.len() <= MAX_SHAPES
}

/// The search, for unconstrained items that each fit in the box. With a `doubt` flag it goes by
/// way of an outline, and sets the flag if that turns out not to pay.
pub(super) fn search(
    instance: Arc<Instance>,
    size: Size,
    context: &Context,
    doubt: Option<Arc<AtomicBool>>,
) -> Box<dyn Search> {
    let layout = Layout::new(&instance, size, &context.rules);
    search_in(instance, layout, context, doubt)
}

/// The same with an outline, but [lopsided](balance). It may miss every packing.
pub(super) fn lopsided(
    instance: Arc<Instance>,
    size: Size,
    context: &Context,
    doubt: Arc<AtomicBool>,
) -> Box<dyn Search> {
    let layout = Layout { is_lopsided: true, ..Layout::new(&instance, size, &context.rules) };
    search_in(instance, layout, context, Some(doubt))
}

fn search_in(
    instance: Arc<Instance>,
    layout: Layout,
    context: &Context,
    doubt: Option<Arc<AtomicBool>>,
) -> Box<dyn Search> {
    let size = layout.size;
    let is_narrow = |shape: &(Size, usize)| shape.0.w < 64;
    let narrow = layout.shapes.iter().all(is_narrow) && size.w < 1 << 16 && size.h < 1 << 32;
    let build = match (layout.shapes.len() <= 64, narrow) {
        (true, true) => build::<u64, BitEdges>,
        (true, false) => build::<u64, ListEdges>,
        (false, _) => build::<u128, ListEdges>,
    };
    build(instance, layout, context, doubt)
}

fn build<B: Bits, E: Edges>(
    instance: Arc<Instance>,
    layout: Layout,
    context: &Context,
    doubt: Option<Arc<AtomicBool>>,
) -> Box<dyn Search> {
    let size = layout.size;
    x_then_y(Stages::<B, E>::new(instance.clone(), layout, context, doubt), instance, size)
}
