//! Guillotine cuts, offcuts, patterns and flawed stock.

mod brute;
pub(super) mod case;
mod model;
mod solves;
mod trees;
