//! Further resources, sizes of 0, blocks, waiting and tardiness, hints and conflicts.

mod bounds;
mod brute;
pub(super) mod case;
mod conflicts;
mod first_plans;
mod hints;
mod model;
mod series;
pub(super) mod solves;

/// The seeds of a test with `base` cases. `SNUGPACK_TEST_SEED` gives the first.
pub(super) fn seeds(base: u64) -> std::ops::Range<u64> {
    let first = std::env::var("SNUGPACK_TEST_SEED").map_or(0, |seed| seed.parse().unwrap());
    first..first + super::random::cases(base)
}
