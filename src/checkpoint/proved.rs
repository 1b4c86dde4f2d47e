//! What is proved, in the terms of the problem. No later search can make it untrue.

use crate::model::{Number, Solution};
use std::cmp::Reverse;

/// A box's width and height. `None` is a side of any length.
pub(crate) type Sides = [Option<Number>; 2];

#[derive(Clone, Debug, Default)]
pub(crate) struct Proved {
    /// The best packings so far, one for each box.
    pub solutions: Vec<Solution>,
    /// Boxes that hold no packing.
    pub refuted: Vec<Sides>,
    pub lower_bound: Option<Number>,
    /// The work that it took.
    pub nodes: u64,
    pub boxes_tested: u64,
}

impl Proved {
    /// Takes in the facts of `other`, but not its work.
    pub fn learn(&mut self, other: &Self) {
        // With a side given, the least area is the least other side too.
        self.solutions.extend(other.solutions.iter().cloned());
        self.solutions.sort_by_key(|solution| (solution.area(), solution.number(solution.width())));
        self.solutions
            .dedup_by_key(|solution| (solution.area(), solution.number(solution.width())));
        let least = self.solutions.first().map(Solution::area);
        self.solutions.retain(|solution| Some(solution.area()) == least);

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
    }
}
