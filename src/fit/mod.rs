//! One box: do the items fit in it?

pub(crate) mod allocate;
mod board;
mod footprint;
mod largest_first;
mod lift;
mod method;
pub(crate) mod paper;
mod part;
mod race;
mod restarts;
mod rules;
mod scales;
pub(crate) mod schedule;
mod search;
mod sweep;
#[cfg(test)]
mod tests;
mod tree;
mod x_then_y;
mod y_search;

pub(crate) use board::largest_first as core_order;
pub(crate) use footprint::Bulk;
pub(crate) use method::{Context, HEURISTIC, MAX_SMALL, Method, Stage};
pub(crate) use part::Part;
pub(crate) use race::{Pace, Race, Record, Report, SavedLane, SavedRace, Turn, Verdict};
pub(crate) use search::{Search, Step};
pub(crate) use tree::{DepthFirst, Tree};

/// The pruning rules of the tuned searches.
#[cfg(test)]
pub(crate) fn rules() -> Vec<crate::rules::Rule> {
    let shared = [
        board::SPANNING,
        lift::LIFT,
        method::LARGEST_K,
        rules::MIRROR,
        rules::TWINS,
        scales::SCALES,
    ];
    let by_size = [largest_first::COUNTING, largest_first::VALLEY, largest_first::WALL_DOMINANCE];
    [&shared[..], &by_size, sweep::RULES].concat()
}
