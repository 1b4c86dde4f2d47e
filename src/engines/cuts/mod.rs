//! The search for a layout that a saw can cut.
//!
//! Such a layout is also a free one, so the engines for those may refute a query too.

mod cluster;
mod pair;
mod splits;
mod subproblem;
#[cfg(test)]
mod tests;
mod top_down;

pub(crate) use pair::{Pair, area, fits, shapes};

use super::{Engine, MAX_SMALL, Role};
use top_down::{LENGTHS, ORDER, SAWN_PARTS, STACK_BYTES, TopDown, VERDICTS};

pub(super) static ENGINE: Engine = Engine {
    name: "cuts",
    rules: &[LENGTHS, ORDER, VERDICTS],
    decides: SAWN_PARTS,
    role: Role::Fallback,
    suits: |it| it.instance.saw.is_some(),
    build: |input| {
        let lease = input.context.memory.empty_lease();
        Box::new(TopDown::new(input.instance, input.query.size, &input.rules, lease))
    },
    bytes: |size| STACK_BYTES + size.linear(400, 0),
    // With many parts it is a last resort, and its stack takes quadratic memory.
    delay: |count| if count > MAX_SMALL as u64 { 1_000 * count * count } else { 0 },
    odds: |_| (0.5, 0.3),
    ..Engine::DEFAULT
};
