//! Differences between two variables that hold under a condition, and alignment.

use super::trail::{Conflict, Lit, Reason, Trail, View};
use crate::instance::aligned;
use num_integer::Integer;
use std::hint::select_unpredictable;

/// While `condition` holds, `to` is at least some other view plus `weight`.
#[derive(Clone, Copy)]
struct Arc {
    to: View,
    weight: i64,
    condition: Lit,
}

/// What follows from the rise of one view.
#[derive(Clone, Default)]
struct Links {
    out: Vec<Arc>,
    /// The arcs that it is the condition of, each with the view that it leaves.
    enables: Vec<(View, Arc)>,
    /// If above 1, the view plus the phase is a multiple of this.
    step: i64,
    phase: i64,
}

#[derive(Default)]
pub(super) struct Arcs {
    links: Vec<Links>,
}

impl Arcs {
    fn links(&mut self, view: View) -> &mut Links {
        self.links.resize(self.links.len().max(view as usize + 1), Links::default());
        &mut self.links[view as usize]
    }

    /// Adds `condition => to >= from + weight`. The condition is [`Lit::TRUE`] or a Boolean.
    pub fn add(&mut self, condition: Lit, from: View, weight: i64, to: View) {
        self.add_one_way(condition, from, weight, to);
        self.add_one_way(condition, to ^ 1, weight, from ^ 1);
    }

    /// The same, but only a rise of `from` or of the condition moves a bound.
    pub fn add_one_way(&mut self, condition: Lit, from: View, weight: i64, to: View) {
        let arc = Arc { to, weight, condition };
        self.links(from).out.push(arc);
        if condition != Lit::TRUE {
            self.links(condition.view).enables.push((from, arc));
        }
    }

    pub fn align(&mut self, view: View, step: i64, phase: i64) {
        for (view, phase) in [(view, phase % step), (view ^ 1, -phase % step)] {
            let links = self.links(view);
            (links.step, links.phase) = (step, phase);
        }
    }

    /// Draws the consequences of the present bound of `view`.
    pub fn propagate(&self, view: View, trail: &mut Trail, work: &mut u64) -> Result<(), Conflict> {
        let Some(links) = self.links.get(view as usize) else { return Ok(()) };
        *work += 2 * links.out.len() as u64;
        let bound = trail.lower(view);
        let Links { step, phase, .. } = *links;
        if step > 1 && (bound + phase) % step != 0 {
            let reason = Reason::Rounding { step, phase, cause: trail.last_event(view) };
            return trail.set(Lit::at_least(view, aligned(bound, step, phase)), reason);
        }
        for arc in &links.out {
            // Few arcs move anything, and this test of them has no branch that is hard to predict.
            let limit = select_unpredictable(
                trail.holds(arc.condition),
                trail.lower(arc.to),
                trail.upper(arc.to),
            );
            if select_unpredictable(trail.fails(arc.condition), i64::MAX, limit)
                < bound + arc.weight
            {
                follow(view, arc, trail)?;
            }
        }
        links.enables.iter().try_for_each(|(from, arc)| follow(*from, arc, trail))
    }
}

#[inline]
fn follow(
    from: View,
    &Arc { to, weight, condition }: &Arc,
    trail: &mut Trail,
) -> Result<(), Conflict> {
    let pushed = Lit::at_least(to, trail.lower(from) + weight);
    if trail.holds(pushed) || trail.fails(condition) {
        Ok(())
    } else if trail.holds(condition) {
        let reason = Reason::Arc { from, weight, condition, cause: trail.last_event(from) };
        if trail.has_just_risen(to)
            && let Some(length) = endless_cycle(pushed, reason, trail)
        {
            let conditions = causes(reason, trail).take(length).filter_map(|cause| match cause {
                Reason::Arc { condition, .. } => Some(condition),
                _ => None,
            });
            return Err(Conflict::Nogood(conditions.collect()));
        }
        trail.set(pushed, reason)
    } else if trail.fails(pushed) {
        // The two bounds share the slack.
        let reach = pushed.bound - (pushed.bound - trail.upper(to) - 1) / 2;
        let reason = Reason::Pair(Lit::at_least(from, reach - weight), Lit::at_most(to, reach - 1));
        trail.set(!condition, reason)
    } else {
        Ok(())
    }
}

/// `reason`, and the arcs and roundings that led to it within this level, latest first.
fn causes(reason: Reason, trail: &Trail) -> impl Iterator<Item = Reason> {
    std::iter::successors(Some(reason), |reason| {
        let (Reason::Arc { cause, .. } | Reason::Rounding { cause, .. }) = *reason else {
            return None;
        };
        let event = trail.events.get(cause as usize)?;
        (event.level == trail.level()).then_some(event.reason)
    })
}

/// How many of the causes of `pushed` form a cycle that no values can meet, if any do. Left alone, the
/// bounds would creep round it for as long as the box is wide.
///
/// Weights that sum to more than 0 make such a cycle. With a lesser sum the bound has risen through
/// roundings, and may come to rest. But values that meet a cycle can all be shifted by a common
/// multiple of its steps. So if any do, some lie less than that multiple above the bound from which
/// the cycle set out, and a rise of that much shows that none do.
fn endless_cycle(pushed: Lit, reason: Reason, trail: &Trail) -> Option<usize> {
    // The period is `None` once it is too great to be of use.
    let (mut sum, mut period) = (0, Some(1));
    let closes = |reason| match reason {
        Reason::Arc { from, weight, cause, .. } => {
            sum += i128::from(weight);
            let has_risen_by = |period: i64| {
                let before = trail.events.get(cause as usize);
                before.is_some_and(|it| pushed.bound.saturating_sub(it.lit.bound) >= period)
            };
            from == pushed.view && (sum > 0 || period.is_some_and(has_risen_by))
        }
        Reason::Rounding { step, .. } => {
            period = period.and_then(|period| (period / step.gcd(&period)).checked_mul(step));
            false
        }
        _ => false,
    };
    causes(reason, trail).position(closes).map(|last| last + 1)
}
