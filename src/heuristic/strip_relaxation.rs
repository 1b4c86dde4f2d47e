//! The heuristics of one thread, which come at a first packing by way of boxes that are too long.
//!
//! A search that aims at a tight box learns nothing from a near miss. So until there is a packing, each
//! side that could be left free also becomes a strip, and is shortened as if that were the question.

use super::plain::FEW_ITEMS;
use super::tuning::{LATE_STRIP_SHARE, LATE_STRIP_TICKS, STRIP_SHARES};
use super::{Improver, first_packing};
use crate::base::budget::Budget;
use crate::base::clock::{Clock, furthest_behind};
use crate::base::memory::Lease;
use crate::instance::{FAR, Instance, Objective, Packing, Question, Size};
use crate::rules::Rules;
use std::sync::Arc;

struct Strip {
    improver: Improver,
    best: Option<Packing>,
    clock: Clock,
    _lease: Lease,
}

pub(crate) struct StripRelaxation {
    /// The search for the question itself, and its work.
    direct: Improver,
    clock: Clock,
    strips: Vec<Strip>,
    /// Whether the last turn gained anything, even a packing that is still too long.
    pub has_gained: bool,
}

/// The strips that the question's box could be loosened to.
fn loosened(instance: &Instance, objective: &Objective) -> impl Iterator<Item = Objective> {
    let Objective { question, max, .. } = *objective;
    let [frees_width, frees_height] = match question {
        Question::LeastPenalty => [false, false],
        Question::LeastWidth => [true, false],
        _ if question == Question::LeastHeight || instance.is_allocation() => [false, true],
        _ => [true, instance.has_plain_parts() || instance.has_aligned_parts()],
    };
    let strips = [
        (frees_width && max.w < FAR, Question::LeastWidth, Size::new(FAR, max.h)),
        (frees_height && max.h < FAR, Question::LeastHeight, Size::new(max.w, FAR)),
    ];
    strips.into_iter().filter(|it| it.0).map(|(_, question, max)| Objective::new(question, max))
}

impl StripRelaxation {
    /// Each strip needs the memory of one more improver, and is left out if `lease` has none.
    pub fn new(
        instance: &Arc<Instance>,
        objective: Objective,
        rules: &Rules,
        seed: u64,
        lease: impl Fn() -> Option<Lease>,
    ) -> Self {
        let improver = |objective| Improver::new(instance.clone(), objective, rules.clone(), seed);
        let strips = loosened(instance, &objective).filter_map(|objective| {
            let (improver, _lease) = (improver(objective), lease()?);
            Some(Strip { improver, best: None, clock: Clock::default(), _lease })
        });
        let (direct, strips) = (improver(objective), strips.collect());
        Self { direct, clock: Clock::default(), strips, has_gained: false }
    }

    /// As [`Improver::run`].
    pub fn run(&mut self, best: Option<&Packing>, budget: &mut Budget) -> Option<Packing> {
        self.strips.retain(|_| best.is_none());
        let strips =
            self.strips.iter().enumerate().map(|(index, strip)| (Some(index), strip.clock));
        if let Some(index) = furthest_behind(strips.chain([(None, self.clock)])).flatten() {
            return self.shorten(index, budget);
        }
        let start = budget.spent();
        let better = self.direct.run(best, budget);
        self.clock.charge(budget.spent() - start + 1000, 1.0);
        self.has_gained = better.is_some();
        better
    }

    /// How many times too long the strip's packing is.
    fn excess(&self, strip: &Strip) -> f64 {
        let Size { w, h } = strip.best.as_ref().map_or(Size::new(FAR, FAR), |best| best.size);
        let max = self.direct.objective.max;
        (w as f64 / max.w as f64).max(h as f64 / max.h as f64)
    }

    /// Gives a strip a turn, and returns its packing if that fits at last.
    fn shorten(&mut self, index: usize, budget: &mut Budget) -> Option<Packing> {
        let (excess, start) = (self.excess(&self.strips[index]), budget.spent());
        let is_behind = self.strips.iter().any(|other| self.excess(other) < excess);
        let Strip { improver, best, clock, .. } = &mut self.strips[index];
        let better = match clock.spent == 0 {
            true => first_packing(&improver.instance, &improver.objective, budget),
            false => improver.run(best.as_ref(), budget),
        };
        let is_late = self.direct.objective.question == Question::Fit
            && improver.instance.is_plain()
            && improver.instance.len() <= FEW_ITEMS
            && clock.spent > LATE_STRIP_TICKS;
        let share = if is_late { LATE_STRIP_SHARE } else { STRIP_SHARES[usize::from(is_behind)] };
        clock.charge(budget.spent() - start + 1000, share);
        self.has_gained = better.is_some();
        Some(&*best.insert(better?))
            .filter(|best| best.size.fits_in(self.direct.objective.max))
            .cloned()
    }
}
