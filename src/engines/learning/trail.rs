//! Bounds on integer variables, and the record of why each one changed.
//!
//! A variable `v` has two *views*: `2v` is its value and `2v + 1` its negation, so an upper bound
//! is a lower bound on the other view. A literal is a bound on a view. None is ever allocated,
//! so memory does not follow the size of a domain. A Boolean is a variable from 0 to 1.

use std::ops::Not;

pub(super) type View = u32;

/// The claim `view >= bound`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Lit {
    pub view: View,
    pub bound: i64,
}

impl Lit {
    /// Variable 0 is the constant 0.
    pub const TRUE: Self = Self { view: 0, bound: 0 };

    pub fn at_least(view: View, bound: i64) -> Self {
        Self { view, bound }
    }

    pub fn at_most(view: View, bound: i64) -> Self {
        Self { view: view ^ 1, bound: -bound }
    }

    /// Whether it holds where each variable has its value from `values`.
    pub fn is_met_by(self, values: &[i64]) -> bool {
        let value = values[self.view as usize / 2];
        (if self.view & 1 == 0 { value } else { -value }) >= self.bound
    }
}

impl Not for Lit {
    type Output = Self;

    fn not(self) -> Self {
        Self::at_most(self.view, self.bound - 1)
    }
}

/// As an index into the trail: the bound has not changed since the root.
pub(super) const ROOT: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
pub(super) enum Reason {
    Decision,
    /// The clause with this index, whose first literal was set.
    Clause(u32),
    /// `condition` holds, and it puts this view `weight` or more past `from`. `cause` is the event
    /// that had raised `from`.
    Arc {
        from: View,
        weight: i64,
        condition: Lit,
        cause: u32,
    },
    /// Rounded up to `phase` before a multiple of `step`, after the event `cause`.
    Rounding {
        step: i64,
        phase: i64,
        cause: u32,
    },
    /// These two hold.
    Pair(Lit, Lit),
    /// The literals `first..end` of [`Trail::notes`] hold.
    Noted {
        first: u32,
        end: u32,
    },
    /// The same, without the literal on the variable that was set.
    Others {
        first: u32,
        end: u32,
    },
}

#[derive(Clone, Copy)]
pub(super) struct Event {
    pub lit: Lit,
    pub old: i64,
    /// The event before this one on the same view.
    pub previous: u32,
    pub level: u32,
    pub reason: Reason,
}

/// What cannot hold.
pub(super) enum Conflict {
    /// The reason implies a literal that is false.
    Implied(Lit, Reason),
    /// These true literals exclude each other.
    Nogood(Vec<Lit>),
}

#[derive(Default)]
pub(super) struct Trail {
    lower: Vec<i64>,
    last: Vec<u32>,
    /// For each variable, a value within the bounds that it had last.
    saved: Vec<i64>,
    pub events: Vec<Event>,
    pub notes: Vec<Lit>,
    /// The lengths of `events` and `notes` at each decision.
    levels: Vec<(usize, usize)>,
}

impl Trail {
    pub fn new() -> Self {
        let mut trail = Self::default();
        trail.add_variable(0, 0);
        trail
    }

    pub fn add_variable(&mut self, least: i64, most: i64) -> View {
        self.lower.extend([least, -most]);
        self.last.extend([ROOT; 2]);
        self.saved.push(least);
        self.lower.len() as View - 2
    }

    pub fn add_boolean(&mut self) -> Lit {
        Lit::at_least(self.add_variable(0, 1), 1)
    }

    /// An upper bound on the memory of the events.
    pub fn bytes(&self) -> usize {
        3 * (size_of_val(&self.events[..]) + size_of_val(&self.notes[..]))
    }

    pub fn views(&self) -> usize {
        self.lower.len()
    }

    pub fn lower(&self, view: View) -> i64 {
        self.lower[view as usize]
    }

    pub fn upper(&self, view: View) -> i64 {
        -self.lower(view ^ 1)
    }

    pub fn holds(&self, lit: Lit) -> bool {
        self.lower(lit.view) >= lit.bound
    }

    pub fn fails(&self, lit: Lit) -> bool {
        self.upper(lit.view) < lit.bound
    }

    pub fn is_open(&self, lit: Lit) -> bool {
        !self.holds(lit) && !self.fails(lit)
    }

    /// `lit` or its negation, whichever the saved value meets.
    pub fn in_saved_phase(&self, lit: Lit) -> Lit {
        if lit.is_met_by(&self.saved) { lit } else { !lit }
    }

    pub fn last_event(&self, view: View) -> u32 {
        self.last[view as usize]
    }

    /// The event that made a true literal true, unless that was at the root.
    pub fn event_of(&self, lit: Lit) -> Option<usize> {
        let mut at = self.last_event(lit.view) as usize;
        loop {
            let event = self.events.get(at)?;
            if event.old < lit.bound {
                return (event.level > 0).then_some(at);
            }
            at = event.previous as usize;
        }
    }

    pub fn level(&self) -> u32 {
        self.levels.len() as u32
    }

    /// Makes `lit` true.
    #[inline]
    pub fn set(&mut self, lit: Lit, reason: Reason) -> Result<(), Conflict> {
        if self.fails(lit) {
            return Err(Conflict::Implied(lit, reason));
        }
        if !self.holds(lit) {
            self.record(lit, reason);
        }
        Ok(())
    }

    /// Opens a level with `lit`, which must be open.
    pub fn decide(&mut self, lit: Lit) {
        debug_assert!(self.is_open(lit));
        self.levels.push((self.events.len(), self.notes.len()));
        self.record(lit, Reason::Decision);
    }

    /// Whether a view has risen at the present level.
    pub fn has_just_risen(&self, view: View) -> bool {
        let last = self.last_event(view);
        last != ROOT && last as usize >= self.levels.last().map_or(0, |level| level.0)
    }

    fn record(&mut self, lit: Lit, reason: Reason) {
        let view = lit.view as usize;
        let old = std::mem::replace(&mut self.lower[view], lit.bound);
        let previous = std::mem::replace(&mut self.last[view], self.events.len() as u32);
        self.events.push(Event { lit, old, previous, level: self.level(), reason });
        let saved = &mut self.saved[view / 2];
        *saved = if view & 1 == 0 { lit.bound.max(*saved) } else { (-lit.bound).min(*saved) };
    }

    /// Undoes the levels above `level`.
    pub fn back_to(&mut self, level: u32) {
        let Some(&(events, notes)) = self.levels.get(level as usize) else { return };
        for event in self.events.drain(events..).rev() {
            self.lower[event.lit.view as usize] = event.old;
            self.last[event.lit.view as usize] = event.previous;
        }
        self.notes.truncate(notes);
        self.levels.truncate(level as usize);
    }

    /// At the root, forgets how the bounds came about.
    pub fn forget(&mut self) {
        self.events.drain(..).for_each(|event| self.last[event.lit.view as usize] = ROOT);
        self.notes.clear();
    }
}
