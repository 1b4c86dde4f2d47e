//! What is proved, in the terms of the problem. No later search can make it untrue.

use crate::model::{Minimize, Number, Problem, Solution};
use crate::verify::objective;
use std::cmp::Reverse;

/// A box's width and height. `None` is a side of any length.
pub(crate) type Sides = [Option<Number>; 2];

#[derive(Clone, Debug, Default)]
pub(crate) struct Proved {
    /// The best packings so far, one for each box. They may miss the cutoff.
    pub solutions: Vec<Solution>,
    /// Boxes that hold no packing.
    pub refuted: Vec<Sides>,
    pub lower_bound: Option<Number>,
    /// For the value of a subset.
    pub upper_bound: Option<Number>,
    /// The work that it took.
    pub nodes: u64,
    pub boxes_tested: u64,
}

impl Proved {
    /// Takes in the packings, refuted boxes and bounds of `other`, but not its statistics.
    pub fn learn(&mut self, other: &Self, problem: &Problem) {
        let value = |solution: &Solution| objective(problem, solution).ok().flatten();
        // Where boxes are the question there is one answer for each, and otherwise one in all.
        let is_box = problem.minimize() == Minimize::Box && !problem.is_sheets_or_subset();
        let key = |solution: &Solution| {
            (value(solution), is_box.then(|| solution.number(solution.width())))
        };
        self.solutions.extend(other.solutions.iter().cloned());
        self.solutions.sort_by_cached_key(key);
        self.solutions.dedup_by_key(|solution| key(solution));
        let best = if problem.selects() { self.solutions.last() } else { self.solutions.first() }
            .map(value);
        self.solutions.retain(|solution| Some(value(solution)) == best);

        // A refuted box makes every box inside it redundant, so only the largest ones are kept.
        let length = |side: Option<Number>| (side.is_none(), side);
        self.refuted.extend(&other.refuted);
        self.refuted.sort_by_key(|sides| Reverse(sides.map(length)));
        let mut tallest = None;
        self.refuted.retain(|sides| {
            let is_new = Some(length(sides[1])) > tallest;
            tallest = tallest.max(Some(length(sides[1])));
            is_new
        });
        self.lower_bound = self.lower_bound.max(other.lower_bound);
        self.upper_bound = self.upper_bound.into_iter().chain(other.upper_bound).min();
    }
}
