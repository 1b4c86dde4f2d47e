//! Sheets, subsets and powers of two.

mod brute;
pub(super) mod case;
mod model;
mod solves;
