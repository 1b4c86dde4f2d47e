//! How a solve shares its time. Floats are used freely, since they decide no result.
//!
//! There are three efforts, each with a [`Clock`]. While the proof is in reach it gets nearly all
//! the time. When it is far off, the time goes to finding better packings.
//!
//! The shares were tuned on the benchmark suites `speed`, `strips`, `fill`, `given` and `projects`.

use super::ledger::Ledger;
use crate::base::clock::{Clock, StallLimit, in_turn};
use crate::engines::{Context, MAX_SMALL, learning};
use crate::instance::Question;
use crate::race::Race;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Effort {
    /// The queries that raise the bound.
    Proof,
    /// A query on the side, to which any packing is a better one.
    Side,
    Heuristic,
}

/// With more items than this, the proof counts as far off unless a sample says otherwise. With
/// further resources, a proof is often in reach for up to [`MAX_SMALL`].
const MANY_ITEMS: usize = 40;

// The shares, where the proof has 1.
/// A side query for the least area, while the proof is in reach. Any other has 1.
const SIDE_FOR_AREA: f64 = 0.05;
/// The side queries that go across boxes. They do nearly all of the proof, and the other efforts wait
/// until they have had [`ACROSS_HEAD_START`] ticks. See the suite `everyday`.
const SIDE_ACROSS_BOXES: f64 = 50.0;
const ACROSS_HEAD_START: f64 = 1_000_000.0;
/// The heuristic: when the proof is far off and the items are many, and when they are few. It gets half
/// of that while only the proof is paying.
const HEURISTIC_FOR_MANY: f64 = 12.0;
const HEURISTIC_FAR_OFF: f64 = 3.0;
/// The heuristic with constraints and a given box, where an exact search often finds the packing.
const HEURISTIC_FOR_FIT: f64 = 1.0;
/// The heuristic while the proof is in reach: as long as it finds packings, and after that.
const HEURISTIC_PAYING: f64 = 0.25;
const HEURISTIC_IDLE: f64 = 0.03;
/// A better packing seldom shortens a proof of the least area, which must refute every smaller box.
const HEURISTIC_PAYING_FOR_AREA: f64 = 0.06;

/// The shares of the side query and of the heuristic, for the makespan of many jobs on several
/// resources. The side query is the one that ends such a proof, and no sample tells how far off that is.
/// In a job shop it also finds the better schedules.
const JOB_SHOP_SHARES: [f64; 2] = [6.0, 0.2];
/// The same in any other project: while the bound is within [`CLOSE_BOUND`] of the best, and before.
const CLOSE_BOUND_SHARES: [f64; 2] = [6.0, 2.5];
const DISTANT_BOUND_SHARES: [f64; 2] = [1.0, 5.0];
const CLOSE_BOUND: f64 = 0.04;

/// With many items a query is slow to set up, so the clock of the proof starts at this for each.
const HEAD_START: f64 = 1_000.0;
/// For a sum it starts at no less than this. That gives the heuristic a live scheduler's round of 5 ms, in
/// which the exact searches would only be set up. See the suite `rounds`.
const SUM_HEAD_START: f64 = 400_000.0;
/// With constraints and a given box, the exact searches have these ticks to themselves.
const FIT_HEAD_START: f64 = 50_000_000.0;

/// An effort is paying within this.
const STALL_LIMIT: StallLimit = StallLimit { factor: 4, grace_ticks: 200_000 };

/// The ticks of a heuristic's turn: a sixteenth of the work so far, within limits.
pub(super) fn heuristic_turn(spent: u64) -> u64 {
    (spent / 16).clamp(20_000, 2_000_000)
}

/// For a curve: the work at which the heuristics leave a strip that they begin after `spent`. So the first
/// strips give a rough curve soon, and later ones a better one.
pub(super) fn end_of_strip(spent: u64) -> u64 {
    spent + (spent / 16).max(100_000)
}

pub(super) struct Policy {
    question: Question,
    has_many_items: bool,
    is_constrained_fit: bool,
    is_project: bool,
    is_job_shop: bool,
    goes_across: bool,
    least_try: u64,
    /// Whether the proof has given a query up. Its end is then taken to be far off.
    pub has_retreated: bool,
    clocks: [Clock; 3],
}

impl Policy {
    pub fn new(Ledger { objective, goal, position, .. }: &Ledger, context: &Context) -> Self {
        let (question, instance) = (objective.question, &context.instance);
        let is_makespan = question == Question::LeastWidth
            && !instance.resources.is_empty()
            && instance.len() > MANY_ITEMS;
        let many = if instance.resources.is_empty() { MANY_ITEMS } else { MAX_SMALL };
        let has_many_items = instance.len() > many;
        let is_constrained_fit = question == Question::Fit && !instance.is_plain();
        let least = if question == Question::LeastPenalty { SUM_HEAD_START } else { 0.0 };
        let head_start = least.max(HEAD_START * instance.len() as f64);
        let (goes_across, is_new) = (goal.goes_across(), position.spent == 0);
        let readings = match question {
            _ if goes_across && is_new => {
                [1.0, 0.0, 1.0].map(|it| it * ACROSS_HEAD_START / SIDE_ACROSS_BOXES)
            }
            _ if is_constrained_fit => [0.0, 0.0, FIT_HEAD_START],
            Question::Fit => [0.0; 3],
            _ if has_many_items => [head_start, 2.0 * head_start, 0.0],
            _ => [0.0; 3],
        };
        Self {
            question,
            has_many_items,
            is_constrained_fit,
            is_project: is_makespan && instance.cumulative && !has_many_items,
            is_job_shop: is_makespan
                && learning::job_shop(instance, objective.max.h, &context.rules).is_some(),
            goes_across,
            least_try: context.thresholds.least_try,
            clocks: readings.map(Clock::starting_at),
            has_retreated: false,
        }
    }

    /// The efforts, in the order in which they are offered a thread.
    pub fn queue(&self) -> [Effort; 3] {
        in_turn([Effort::Proof, Effort::Side, Effort::Heuristic], &self.clocks)
    }

    /// An effort that had nothing to do saves up no time over the one that ran in its place.
    pub fn pass_over(&mut self, idle: Effort, busy: Effort) {
        self.clocks[idle as usize].reading = self.clocks[busy as usize].reading;
    }

    /// `is_far_off` tells of the proof's oldest query, if that has been sampled. `shortfall` is how far the
    /// bound lies below the best packing, as a part of that.
    pub fn charge(&mut self, effort: Effort, ticks: u64, is_far_off: Option<bool>, shortfall: f64) {
        let is_far_off = is_far_off.unwrap_or(self.has_many_items || self.has_retreated);
        let is_paying = self.is_paying(Effort::Heuristic);
        let is_for_area = self.question == Question::LeastArea;
        let [side, heuristic] = match shortfall <= CLOSE_BOUND {
            _ if self.is_job_shop => JOB_SHOP_SHARES,
            true => CLOSE_BOUND_SHARES,
            false => DISTANT_BOUND_SHARES,
        };
        let share = match effort {
            Effort::Proof => 1.0,
            Effort::Side if self.goes_across => SIDE_ACROSS_BOXES,
            Effort::Side if self.is_job_shop || self.is_project => side,
            Effort::Heuristic if self.is_job_shop || self.is_project => heuristic,
            Effort::Side if is_for_area && !is_far_off => SIDE_FOR_AREA,
            Effort::Side => 1.0,
            Effort::Heuristic if is_far_off && self.is_constrained_fit => HEURISTIC_FOR_FIT,
            Effort::Heuristic if is_far_off => {
                // In a given box, any packing ends the solve. See the suite `tight`.
                let is_best_hope = self.has_many_items || self.question == Question::Fit;
                let usual = if is_best_hope { HEURISTIC_FOR_MANY } else { HEURISTIC_FAR_OFF };
                if !is_paying && self.is_paying(Effort::Proof) { usual / 2.0 } else { usual }
            }
            Effort::Heuristic if is_paying && is_for_area => HEURISTIC_PAYING_FOR_AREA,
            Effort::Heuristic if is_paying => HEURISTIC_PAYING,
            Effort::Heuristic => HEURISTIC_IDLE,
        };
        self.clocks[effort as usize].charge(ticks, share);
    }

    /// The effort has just raised the bound, or improved the packing.
    pub fn note_success(&mut self, effort: Effort) {
        self.clocks[effort as usize].note_success();
    }

    fn is_paying(&self, effort: Effort) -> bool {
        self.clocks[effort as usize].is_paying(STALL_LIMIT)
    }

    /// Whether a query has taken over half of all the proof's work, and its end is not in sight.
    pub fn is_too_slow(&self, race: &Race) -> bool {
        let spent = race.spent();
        spent > self.least_try.max(self.clocks[Effort::Proof as usize].spent / 2)
            && race.remaining().is_none_or(|remaining| remaining > 4.0 * spent as f64)
    }
}
