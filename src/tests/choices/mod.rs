//! Modes, machines, pools, budgets, links, drains, prices and moves.

mod brute;
pub(super) mod case;
mod draw;
mod model;
mod solves;
