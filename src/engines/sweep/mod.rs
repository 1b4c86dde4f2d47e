//! The sweep: fixes x from left to right, whatever the size of the coordinates.
//!
//! Any packing can be pushed left until each item starts at 0 or at another's right edge. At each
//! edge the sweep starts a set of items, shortest first, and then moves to the next edge. The
//! height that it leaves free on the way is waste, of which the box can afford only its slack.
//!
//! # Why the rules hold together
//!
//! Suppose that there is a packing. These steps lead from it to one that the search reaches.
//!
//! 1. The *draft* of a packing leaves out y and the smallest items (`small-last`), and rounds each
//!    x, each side and the box down to a coarser grid (`coarse-grid`). Items that share a coarse
//!    column shared the last fine column in it, so a draft meets the cumulative constraint.
//! 2. Call a draft *balanced* if its left half has at most half of the [cost](balance) (`mirror`,
//!    `small-rates`). A draft or its reflection is balanced. Also, a balanced draft stays so when
//!    any of its items move left, since an item costs no more than the waste that it displaces.
//! 3. Rounding and mirroring do not commute: the draft of the mirrored packing is not the reflected
//!    draft. But ⌊a − b − c⌋ ≤ ⌊a⌋ − ⌊b⌋ − ⌊c⌋, so it has no item further right than the reflected
//!    draft has. By step 2, the packing or its mirror image thus has a balanced draft. Take that one.
//! 4. Push the packing left. Then forget y, and slide its items further left while the cumulative
//!    constraint allows. The draft moves only left, and stays balanced.
//! 5. Slide the draft's items left while the cumulative constraint allows (`left-shift`), and put
//!    the wider of two abutting items of one height first (`wider-first`). Each move lowers the sum
//!    of area × centre or leaves it and orders a pair, so this ends. It ends in a balanced *outline*,
//!    which the first walk lists. Equal items may be renamed to start in their order (`twins`).
//! 6. No item from step 4 starts before the [earliest start](outline) that this outline gives it.
//!    So the slid items pass `outline-check`, and the second walk, which has no rule but `twins` and
//!    `comb`, reaches the packing.
//!
//! `comb` and `probes` only skip nodes under which a walk would complete nothing.

mod across;
mod balance;
mod comb;
mod edges;
mod layout;
mod lookahead;
mod outline;
mod plan;
#[cfg_attr(not(any(target_arch = "x86_64", target_arch = "aarch64")), allow(unused))]
mod probe;
mod shapes;
#[cfg(test)]
mod tests;
mod tuning;
mod walk;
mod walks;

use super::engine::{Along, Input, Subject};
use super::{Engine, MAX_SMALL, Role};
use crate::base::memory::KIB;
use crate::instance::features::{
    CUTS, FREE_ITEMS, LATTICE, PENALTIES, PRECEDENCE, RESOURCES, WINDOWS, Y_LIMITS,
};
use crate::instance::{Features, Instance, Size};
use crate::presolve::ReducedBox;
use crate::search::{Coverage, Search, ValleySearch, x_then_y};
use edges::{BitEdges, Edges, ListEdges};
use layout::{HALF, Layout};
use shapes::Bits;
use walks::Walks;

pub(super) use across::ENGINE as ACROSS;
pub(crate) use across::suits_all_boxes;
pub(crate) use plan::SweepPlan;

/// The sweep along each side of the box. The longer side wins far more often.
pub(super) static WHOLE: [Engine; 2] = [
    Engine { odds: |_| (0.4, 0.0), ..SWEEP },
    Engine { along: SHORTER, lead_needed: 5.0, ..SWEEP },
];

/// Tries the k largest items alone, for growing k. If they do not fit, nothing does. This keeps
/// small items from multiplying a refutation.
pub(super) static LARGEST_K: [Engine; 2] = [
    Engine { odds: |instance| (0.1, if is_fine(instance) { 0.5 } else { 0.0 }), ..ON_LARGEST },
    Engine { along: SHORTER, ..ON_LARGEST },
];

/// A small part of the sweep's tree that is rich in packings: see [`balance`].
pub(super) static LOPSIDED: [Engine; 2] = [
    Engine { beside: Some(&WHOLE[0]), ..LEANING },
    Engine { beside: Some(&WHOLE[1]), along: SHORTER, ..LEANING },
];

const SHORTER: Option<Along> = Some(Along::Shorter);

const SWEEP: Engine = Engine {
    name: "sweep",
    rules: &[
        layout::MIRROR,
        layout::SMALL_RATES,
        layout::COMB,
        layout::TWINS,
        lookahead::PROBES,
        outline::COARSE_GRID,
        outline::LEFT_SHIFT,
        outline::OUTLINE_CHECK,
        outline::SMALL_LAST,
        outline::WIDER_FIRST,
    ],
    decides: FREE_ITEMS,
    relaxes: Features::of(&[WINDOWS, PRECEDENCE, Y_LIMITS, RESOURCES, PENALTIES, CUTS, LATTICE]),
    role: Role::Main,
    suits,
    build: |input| search(&input, HALF, input.retries > 0),
    along: Some(Along::Longer),
    bytes: |size| (128 + 12 * size.items.min(16)) * KIB + size.linear(4 * KIB, 0),
    thread_bytes: |size| {
        let items = if size.items <= MAX_SMALL { size.items.min(probe::MAX_PIECES) } else { 0 };
        (10 + (items + 1) * (52 + items + items / 8)) * KIB
    },
    ..Engine::DEFAULT
};

const ON_LARGEST: Engine = Engine {
    name: "largest-k",
    role: Role::Rival,
    suits: |it| it.reduced.as_ref().is_some_and(|reduced| reduced.items.len() > 3) && suits(it),
    takes_largest: true,
    // The end of its tree may only lead to a larger one.
    lead_needed: 12.0,
    ..SWEEP
};

const LEANING: Engine = Engine {
    name: "lopsided",
    relaxes: Features::NONE,
    role: Role::Rival,
    suits: |it| it.rules.on(layout::MIRROR) && suits(it),
    build: |input| search(&input, balance::lopsided_percent(input.retries), false),
    widenings: tuning::LOPSIDED_PERCENTS.len() as u8 - 1,
    ..SWEEP
};

/// The most shapes that a bit mask can hold.
const MAX_SHAPES: usize = 128;

/// Whether the sides are of high precision, where the largest items alone win the most queries.
fn is_fine(instance: &Instance) -> bool {
    instance.items.iter().any(|item| item.size.w.min(item.size.h) > 500)
}

fn suits(subject: &Subject) -> bool {
    let has_few_shapes = |reduced: &ReducedBox| {
        let (instance, size) = reduced.view(reduced.items.len(), false);
        let rules = subject.rules.for_instance(&instance);
        Layout::new(&instance, size, &rules).shapes.len() <= MAX_SHAPES
    };
    subject.rules.on(SWEEP.switch())
        && subject
            .reduced
            .as_ref()
            .is_some_and(|it| 2 * it.items.len() <= MAX_SHAPES || has_few_shapes(it))
}

/// The search, for unconstrained items that each fit in the box.
fn search(input: &Input, left_percent: i128, is_direct: bool) -> Box<dyn Search> {
    fn build<B: Bits, E: Edges>(input: &Input, layout: Layout, is_direct: bool) -> Box<dyn Search> {
        let y = ValleySearch::new(input.instance.clone(), input.query.size);
        let coverage = if layout.left_percent < HALF { Coverage::Partial } else { Coverage::Whole };
        x_then_y(Walks::<B, E>::new(input, layout, is_direct), y, coverage, input.instance.clone())
    }
    let size = input.query.size;
    let layout = Layout { left_percent, ..Layout::new(&input.instance, size, &input.rules) };
    let is_narrow = |shape: &(Size, usize)| shape.0.w < 64;
    let narrow = layout.shapes.iter().all(is_narrow) && size.w < 1 << 16 && size.h < 1 << 32;
    match (layout.shapes.len() <= 64, narrow) {
        (true, true) => build::<u64, BitEdges>(input, layout, is_direct),
        (true, false) => build::<u64, ListEdges>(input, layout, is_direct),
        (false, _) => build::<u128, ListEdges>(input, layout, is_direct),
    }
}

/// The least shift to the right that takes `value` to `most` or below. Neither is negative.
fn shift_to(value: i64, most: i64) -> u32 {
    (value as u64 / (most as u64 + 1)).checked_ilog2().map_or(0, |log| log + 1)
}
