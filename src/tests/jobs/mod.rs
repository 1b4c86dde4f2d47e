//! Further resources, sizes of 0, blocks, waiting and tardiness, hints and conflicts.

mod brute;
pub(super) mod case;
mod conflicts;
mod hints;
mod model;
mod series;
mod solves;
