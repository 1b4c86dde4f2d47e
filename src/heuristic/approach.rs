//! Finds a first packing in a tight box, by way of boxes that are too long.
//!
//! A search that aims at the box itself learns nothing from a near miss. So each side that could be
//! left free also becomes a strip, which is shortened just as if that had been the question.

use super::schedule::is_allocation;
use super::{Improver, first_packing};
use crate::base::budget::Budget;
use crate::base::memory::Lease;
use crate::instance::features::{BLOCKS, ROTATION};
use crate::instance::{FAR, Features, Instance, Objective, Packing, Question, Size};
use std::sync::Arc;

/// The shares of the time: for the box itself, for the strip with the least excess, and for the other.
const SHARES: [f64; 3] = [1.0, 3.0, 1.5];

struct Strip {
    improver: Improver,
    best: Option<Packing>,
    clock: f64,
}

pub(super) struct Approach {
    max: Size,
    strips: Vec<Strip>,
    /// The clock of the search for the box itself.
    clock: f64,
    _lease: Lease,
}

impl Approach {
    /// The lease is for two more improvers.
    pub fn new(instance: &Arc<Instance>, objective: &Objective, seed: u64, lease: Lease) -> Self {
        let Objective { question, max, .. } = *objective;
        let is_free = instance.features.are_within(Features::of(&[ROTATION, BLOCKS]));
        let sides = match question {
            Question::LeastPenalty => [false, false],
            Question::LeastWidth => [true, false],
            _ if question == Question::LeastHeight || is_allocation(instance) => [false, true],
            _ => [true, is_free],
        };
        let objectives = [
            (sides[0] && max.w < FAR, Question::LeastWidth, Size::new(FAR, max.h)),
            (sides[1] && max.h < FAR, Question::LeastHeight, Size::new(max.w, FAR)),
        ];
        let strips = objectives.into_iter().filter(|it| it.0).map(|(_, question, max)| {
            let improver = Improver::new(instance.clone(), Objective::new(question, max), seed);
            Strip { improver, best: None, clock: 0.0 }
        });
        Self { max, strips: strips.collect(), clock: 0.0, _lease: lease }
    }

    /// Whether the next turn is for the box itself.
    pub fn gives_way(&self) -> bool {
        self.strips.iter().all(|strip| strip.clock > self.clock)
    }

    /// Notes such a turn.
    pub fn charge(&mut self, ticks: u64) {
        self.clock += ticks as f64 / SHARES[0];
    }

    /// How many times too long the strip's packing is.
    fn excess(&self, strip: &Strip) -> f64 {
        let Size { w, h } = strip.best.as_ref().map_or(Size::new(FAR, FAR), |best| best.size);
        (w as f64 / self.max.w as f64).max(h as f64 / self.max.h as f64)
    }

    /// Gives a strip a turn. Returns its packing if that is shorter than before, though it may not fit.
    pub fn run(&mut self, budget: &mut Budget) -> Option<&Packing> {
        let clock = |index: &usize| self.strips[*index].clock;
        let index = (0..self.strips.len()).min_by(|a, b| clock(a).total_cmp(&clock(b)))?;
        let is_ahead =
            self.strips.iter().all(|it| self.excess(&self.strips[index]) <= self.excess(it));
        let (Strip { improver, best, clock }, start) = (&mut self.strips[index], budget.spent());
        let better = match *clock == 0.0 {
            true => first_packing(&improver.instance, &improver.objective, budget),
            false => improver.run(best.as_ref(), budget),
        };
        *clock += (budget.spent() - start + 1000) as f64 / SHARES[if is_ahead { 1 } else { 2 }];
        Some(best.insert(better?))
    }
}
