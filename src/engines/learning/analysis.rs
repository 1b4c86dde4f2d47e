//! From a conflict to a clause, by resolution up to the first unique implication point.

use super::activity::Activity;
use super::clauses::Clauses;
use super::trail::{Conflict, Lit, ROOT, Reason, Trail};
use super::tuning::MINIMISE_DEPTH;
use std::collections::BinaryHeap;

/// Appends true literals that imply `lit`, which may be weaker than what `reason` set. Arcs and
/// rounding then ask for less in turn.
pub(super) fn explain(
    lit: Lit,
    reason: Reason,
    trail: &Trail,
    clauses: &Clauses,
    out: &mut Vec<Lit>,
) {
    match reason {
        Reason::Decision => out.push(lit),
        Reason::Clause(clause) => out.extend(clauses.lits(clause)[1..].iter().map(|&lit| !lit)),
        Reason::Arc { from, weight, condition, .. } => {
            out.extend([Lit::at_least(from, lit.bound - weight), condition]);
        }
        Reason::Rounding { step, phase, .. } => {
            out.push(Lit::at_least(lit.view, lit.bound - (lit.bound + phase - 1).rem_euclid(step)));
        }
        Reason::Pair(a, b) => out.extend([a, b]),
        Reason::Noted { first, end } => out.extend(&trail.notes[first as usize..end as usize]),
        Reason::Others { first, end } => {
            let notes = trail.notes[first as usize..end as usize].iter();
            out.extend(notes.filter(|note| note.view != lit.view ^ 1));
        }
    }
}

/// Where to go back to. The learnt clause then sets its first literal.
pub(super) struct Lesson {
    pub level: u32,
    pub glue: u32,
}

pub(super) struct Analysis {
    pub clause: Vec<Lit>,
    /// For each view, the strongest bound that the nogood asks of it, and the event behind that.
    wanted: Vec<(i64, u32)>,
    /// The events of the nogood. Those that `wanted` no longer names are stale.
    queue: BinaryHeap<u32>,
    reasons: Vec<Lit>,
    kept: Vec<u32>,
}

impl Analysis {
    pub fn new(views: usize) -> Self {
        Self {
            clause: Vec::new(),
            wanted: vec![(0, ROOT); views],
            queue: BinaryHeap::new(),
            reasons: Vec::new(),
            kept: Vec::new(),
        }
    }

    /// Adds the literals in `reasons` to the nogood. One that a stronger bound implies is dropped.
    fn absorb(&mut self, trail: &Trail, work: &mut u64) {
        *work += 15 * self.reasons.len() as u64;
        for lit in self.reasons.drain(..) {
            debug_assert!(trail.holds(lit));
            let wanted = &mut self.wanted[lit.view as usize];
            if (wanted.1 == ROOT || wanted.0 < lit.bound)
                && let Some(event) = trail.event_of(lit)
                && std::mem::replace(wanted, (lit.bound, event as u32)).1 != event as u32
            {
                self.queue.push(event as u32);
            }
        }
    }

    /// The latest event of the nogood.
    fn latest(&mut self, trail: &Trail) -> Option<u32> {
        loop {
            let &event = self.queue.peek()?;
            if self.wanted[trail.events[event as usize].lit.view as usize].1 == event {
                return Some(event);
            }
            self.queue.pop();
        }
    }

    /// Takes the latest event off the queue, with any copies of it.
    fn pop(&mut self, trail: &Trail) -> Option<u32> {
        let event = self.latest(trail)?;
        while self.queue.peek() == Some(&event) {
            self.queue.pop();
        }
        Some(event)
    }

    fn wanted_of(&self, event: u32, trail: &Trail) -> Lit {
        let view = trail.events[event as usize].lit.view;
        Lit::at_least(view, self.wanted[view as usize].0)
    }

    /// Learns `self.clause`. `None` if the conflict holds at the root.
    pub fn learn(
        &mut self,
        conflict: Conflict,
        trail: &Trail,
        clauses: &mut Clauses,
        activity: &mut Activity,
        work: &mut u64,
    ) -> Option<Lesson> {
        match conflict {
            Conflict::Nogood(lits) => self.reasons.extend(lits),
            Conflict::Implied(mut lit, reason) => {
                if let Reason::Arc { .. } = reason {
                    lit.bound -= (lit.bound - trail.upper(lit.view)) / 2;
                }
                self.reasons.push(!lit);
                explain(lit, reason, trail, clauses, &mut self.reasons);
            }
        }
        let level_of = |event: u32| trail.events[event as usize].level;
        self.kept.clear();
        while self.kept.is_empty() {
            self.absorb(trail, work);
            let event = self.pop(trail)?;
            if self.latest(trail).map(level_of) == Some(level_of(event)) {
                let (lit, reason) =
                    (self.wanted_of(event, trail), trail.events[event as usize].reason);
                self.wanted[lit.view as usize].1 = ROOT;
                activity.bump(lit);
                if let Reason::Clause(clause) = reason {
                    clauses.mark_used(clause);
                }
                explain(lit, reason, trail, clauses, &mut self.reasons);
                *work += 60;
            } else {
                self.kept.push(event);
            }
        }
        while let Some(event) = self.pop(trail) {
            self.kept.push(event);
        }

        self.clause.clear();
        let (mut lesson, mut last_level) = (Lesson { level: 0, glue: 0 }, 0);
        for at in 0..self.kept.len() {
            let event = self.kept[at];
            let lit = self.wanted_of(event, trail);
            activity.bump(lit);
            *work += 150;
            if at == 0 || !self.is_implied(lit, event, MINIMISE_DEPTH, trail, clauses) {
                self.clause.push(!lit);
                lesson.glue += u32::from(level_of(event) != last_level);
                last_level = level_of(event);
                if self.clause.len() == 2 {
                    lesson.level = last_level;
                }
            }
        }
        for &event in &self.kept {
            self.wanted[trail.events[event as usize].lit.view as usize].1 = ROOT;
        }
        Some(lesson)
    }

    /// Whether `lit` follows from the literals of the nogood that are older than `before`. Asking
    /// for older ones keeps two literals from each being dropped for the other.
    fn is_implied(
        &mut self,
        lit: Lit,
        before: u32,
        depth: u32,
        trail: &Trail,
        clauses: &Clauses,
    ) -> bool {
        let (bound, source) = self.wanted[lit.view as usize];
        if source < before && bound >= lit.bound {
            return true;
        }
        let Some(event) = trail.event_of(lit) else { return true };
        let reason = trail.events[event].reason;
        if depth == 0 || matches!(reason, Reason::Decision) {
            return false;
        }
        let first = self.reasons.len();
        explain(lit, reason, trail, clauses, &mut self.reasons);
        let implied = (first..self.reasons.len())
            .all(|at| self.is_implied(self.reasons[at], before, depth - 1, trail, clauses));
        self.reasons.truncate(first);
        implied
    }
}
