//! Tools that know nothing of rectangles.

pub(crate) mod budget;
pub(crate) mod clock;
pub(crate) mod kernel;
pub(crate) mod knapsack;
pub(crate) mod memory;
pub(crate) mod segments;
pub(crate) mod sort;
pub(crate) mod subset_sums;
pub(crate) mod sum_bits;
