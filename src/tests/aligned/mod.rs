//! Alignments of both edges, in one box, in a subset and on sheets.

mod brute;
mod case;
mod model;
mod solves;

use super::random;
use crate::{Options, Problem};
use case::Case;

/// A strip, a subset or sheets that take some search, and how to solve them.
pub(super) fn any_case(seed: u64) -> (Problem, Options) {
    let case = Case::draw(&mut fastrand::Rng::with_seed(seed), 6, 9);
    let mut problem = solves::on_sheets(&case, &[(19, 17), (14, 15)], seed % 3 == 1);
    if seed.is_multiple_of(3) {
        problem.clear_sheets();
        problem.set_height(case.length(21)).unwrap();
    }
    (problem, random::without(&["heuristic"][..seed as usize % 2]))
}
