//! Differences between two variables that hold under a condition, and alignment.

use super::trail::{Conflict, Lit, Reason, Trail, View};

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
    /// If above 1, the view is a multiple of this.
    step: i64,
}

/// Every cycle of arcs must have a positive weight.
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
        for (from, to) in [(from, to), (to ^ 1, from ^ 1)] {
            let arc = Arc { to, weight, condition };
            self.links(from).out.push(arc);
            if condition != Lit::TRUE {
                self.links(condition.view).enables.push((from, arc));
            }
        }
    }

    pub fn align(&mut self, view: View, step: i64) {
        self.links(view).step = step;
        self.links(view ^ 1).step = step;
    }

    /// Draws the consequences of the present bound of `view`.
    pub fn propagate(&self, view: View, trail: &mut Trail, work: &mut u64) -> Result<(), Conflict> {
        let Some(links) = self.links.get(view as usize) else { return Ok(()) };
        *work += 2 * links.out.len() as u64;
        let bound = trail.lower(view);
        if links.step > 1 && bound % links.step != 0 {
            let reason = Reason::Rounding { step: links.step, cause: trail.last_event(view) };
            return trail.set(Lit::at_least(view, bound + (-bound).rem_euclid(links.step)), reason);
        }
        for arc in &links.out {
            follow(view, arc, trail)?;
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
        if causes(reason, trail).any(|(source, _)| source == to) {
            // Left alone, the bounds would creep round this cycle for as long as the box is wide.
            let cycle = causes(reason, trail).scan(false, |closed, (source, condition)| {
                (!std::mem::replace(closed, source == to)).then_some(condition)
            });
            return Err(Conflict::Nogood(cycle.collect()));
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

/// The source and the condition of each arc on the path that led to `reason` within this level.
fn causes(reason: Reason, trail: &Trail) -> impl Iterator<Item = (View, Lit)> {
    let earlier = |reason: &Reason| {
        let (Reason::Arc { cause, .. } | Reason::Rounding { cause, .. }) = *reason else {
            return None;
        };
        let event = trail.events.get(cause as usize)?;
        (event.level == trail.level()).then_some(event.reason)
    };
    std::iter::successors(Some(reason), earlier).filter_map(|reason| match reason {
        Reason::Arc { from, condition, .. } => Some((from, condition)),
        _ => None,
    })
}
