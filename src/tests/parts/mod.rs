//! Sheets, subsets and powers of two.

pub(super) mod brute;
pub(super) mod case;
mod model;
mod solves;
mod stocks;
