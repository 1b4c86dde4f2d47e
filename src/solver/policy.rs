//! How a solve shares its time. Floats are used freely, since they decide no result.
//!
//! There are three efforts. Each has a *clock*, which advances by its work divided by its share, and
//! the one whose clock is furthest behind goes next. While the proof is in reach it gets nearly all
//! the time. When it is far off, the time goes to finding better packings.
//!
//! The shares were tuned on the benchmark suites `speed`, `strips` and `fill`.

use crate::engines::MAX_SMALL;
use crate::instance::{Instance, Question};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Effort {
    /// The queries that raise the bound.
    Proof,
    /// A query on the side, to which any packing is a better one.
    Side,
    Heuristic,
}

/// With more items than this, the proof counts as far off unless a sample says otherwise. With
/// further resources, a proof is often in reach for as many as the learning search takes.
const MANY_ITEMS: usize = 40;

// The shares, where the proof has 1.
/// A side query for the least area, while the proof is in reach. Any other has 1.
const SIDE_FOR_AREA: f64 = 0.05;
/// The heuristic: when the proof is far off and the items are many, and when they are few.
const HEURISTIC_FOR_MANY: f64 = 12.0;
const HEURISTIC_FAR_OFF: f64 = 3.0;
/// The heuristic while the proof is in reach: as long as it finds packings, and after that.
const HEURISTIC_PAYING: f64 = 0.25;
const HEURISTIC_IDLE: f64 = 0.03;

/// The heuristic has stopped paying once its work is this many times that at its last success, plus
/// these ticks.
const PATIENCE: (u64, u64) = (4, 200_000);

/// The ticks of a heuristic's turn: a sixteenth of the work so far, within limits.
pub(super) fn heuristic_turn(spent: u64) -> u64 {
    (spent / 16).clamp(20_000, 2_000_000)
}

pub(super) struct Clocks {
    question: Question,
    has_many_items: bool,
    clocks: [f64; 3],
    /// The heuristic's ticks in all, and at its last success.
    heuristic_spent: u64,
    heuristic_success: u64,
}

impl Clocks {
    pub fn new(question: Question, instance: &Instance) -> Self {
        let many = if instance.resources.is_empty() { MANY_ITEMS } else { MAX_SMALL };
        let has_many_items = instance.len() > many;
        Self {
            question,
            has_many_items,
            clocks: [0.0; 3],
            heuristic_spent: 0,
            heuristic_success: 0,
        }
    }

    /// The efforts, in the order in which they are offered a thread.
    pub fn queue(&self) -> [Effort; 3] {
        let mut efforts = [Effort::Proof, Effort::Side, Effort::Heuristic];
        efforts.sort_by(|&a, &b| self.clocks[a as usize].total_cmp(&self.clocks[b as usize]));
        efforts
    }

    /// An effort that had nothing to do saves up no time over the one that ran in its place.
    pub fn pass_over(&mut self, idle: Effort, busy: Effort) {
        self.clocks[idle as usize] = self.clocks[busy as usize];
    }

    /// `is_far_off` tells of the proof's oldest query, if that has been sampled.
    pub fn charge(&mut self, effort: Effort, ticks: u64, is_far_off: Option<bool>) {
        if effort == Effort::Heuristic {
            self.heuristic_spent += ticks;
        }
        let is_far_off = is_far_off.unwrap_or(self.has_many_items);
        let is_paying = self.heuristic_spent < PATIENCE.0 * self.heuristic_success + PATIENCE.1;
        let share = match effort {
            Effort::Proof => 1.0,
            Effort::Side if self.question == Question::LeastArea && !is_far_off => SIDE_FOR_AREA,
            Effort::Side => 1.0,
            Effort::Heuristic if is_far_off && self.has_many_items => HEURISTIC_FOR_MANY,
            Effort::Heuristic if is_far_off => HEURISTIC_FAR_OFF,
            Effort::Heuristic if is_paying => HEURISTIC_PAYING,
            Effort::Heuristic => HEURISTIC_IDLE,
        };
        self.clocks[effort as usize] += ticks as f64 / share;
    }

    /// The heuristic has found a better packing in a turn of these `ticks`, which is yet to be charged.
    pub fn note_success(&mut self, ticks: u64) {
        self.heuristic_success = self.heuristic_spent + ticks;
    }
}
