//! The items' intervals under the cumulative constraint (section 3.4).

use super::profile::Profile;
use super::setup::Setup;
use super::waste::Waste;
use crate::instance::Size;

/// An item with an orientation, whose x lies in `low..=high`. It covers the columns
/// `high..low + size.w` wherever it ends up. No interval is so long that there are none.
#[derive(Clone, Copy)]
pub(super) struct Domain {
    pub turned: bool,
    pub size: Size,
    /// That of its series.
    pub rank: u8,
    pub low: i64,
    pub high: i64,
}

/// What it takes to go back to a node.
#[derive(Clone, Copy)]
struct Decision {
    domains: usize,
    fixed: usize,
    trail: usize,
}

/// After each step, every item has room at every x of its interval, given the compulsory parts of
/// the others.
#[derive(Clone)]
pub(super) struct Cumulative<P> {
    /// The items that have an interval, which are the first in the order.
    pub domains: Vec<Domain>,
    /// How many items at the front have a single x.
    pub fixed: usize,
    pub profile: P,
    waste: Waste,
    wasted_space: bool,
    /// Earlier intervals, as `(item, low, high)`.
    trail: Vec<(usize, i64, i64)>,
    decisions: Vec<Decision>,
}

impl<P: Profile> Cumulative<P> {
    pub fn new(setup: &Setup) -> Self {
        let all_series = setup.variables.iter().flat_map(|variable| &variable.all_series);
        let mut waste = Waste::new(all_series.map(|series| series.size.h).collect(), setup.size);
        for variable in &setup.variables {
            waste.add(variable.least_height, -variable.area);
        }
        Self {
            domains: Vec::with_capacity(setup.variables.len()),
            fixed: 0,
            profile: P::new(setup.size),
            waste,
            wasted_space: setup.wasted_space,
            trail: Vec::new(),
            decisions: Vec::with_capacity(2 * setup.variables.len()),
        }
    }

    /// Gives the next item an interval in which it has room. Until now it counted at
    /// `least_height`. If this is pruned, nothing changes.
    pub fn open(&mut self, domain: Domain, least_height: i64, work: &mut u64) -> bool {
        self.begin();
        self.waste.add(least_height, domain.size.area());
        self.waste.add(domain.size.h, -domain.size.area());
        self.occupy(domain.high, domain.low + domain.size.w, domain.size.h);
        self.domains.push(domain);
        self.propagate(self.domains.len() - 1, work)
    }

    /// Fixes the first unfixed item at an `x` of its interval. If this is pruned, nothing changes.
    pub fn fix(&mut self, x: i64, work: &mut u64) -> bool {
        self.begin();
        self.trim(self.fixed, x, x);
        self.propagate(self.fixed, work)
    }

    /// Takes back the last step that survived.
    pub fn undo(&mut self) {
        let Some(decision) = self.decisions.pop() else { return };
        for (index, low, high) in self.trail.drain(decision.trail..).rev() {
            (self.domains[index].low, self.domains[index].high) = (low, high);
        }
        self.domains.truncate(decision.domains);
        self.fixed = decision.fixed;
        self.profile.pop();
        self.waste.pop();
    }

    fn begin(&mut self) {
        let (domains, trail) = (self.domains.len(), self.trail.len());
        self.decisions.push(Decision { domains, fixed: self.fixed, trail });
        self.profile.push();
        self.waste.push();
    }

    fn propagate(&mut self, changed: usize, work: &mut u64) -> bool {
        *work += 40 + 2 * (self.waste.len() as u64 + self.profile.ticks());
        let survives =
            self.trim_others(changed, work) && (!self.wasted_space || self.waste.holds());
        if survives {
            self.fixed += self.domains[self.fixed..].iter().take_while(|d| d.low == d.high).count();
        } else {
            self.undo();
        }
        survives
    }

    /// Goes round the items, dropping the positions where they have no room, until it comes back
    /// to the last that `changed`. Returns false if an item has no position left.
    fn trim_others(&mut self, mut changed: usize, work: &mut u64) -> bool {
        let mut index = changed;
        loop {
            index = if index == self.fixed { self.domains.len() } else { index } - 1;
            if index == changed {
                return true;
            }
            let Domain { size, low, high, .. } = self.domains[index];
            if low == high {
                continue;
            }
            *work += self.profile.ticks();
            let (from, until) = self.profile.room_around(high, low + size.w, size.h, high - low);
            let trimmed = (low.max(from), high.min(until - size.w));
            if trimmed.0 > trimmed.1 {
                return false;
            }
            if trimmed != (low, high) {
                self.trim(index, trimmed.0, trimmed.1);
                changed = index;
            }
        }
    }

    /// Shrinks an interval, which makes its compulsory part grow.
    fn trim(&mut self, index: usize, low: i64, high: i64) {
        let old = self.domains[index];
        self.trail.push((index, old.low, old.high));
        self.domains[index] = Domain { low, high, ..old };
        self.occupy(high, old.high, old.size.h);
        self.occupy(old.low + old.size.w, low + old.size.w, old.size.h);
    }

    fn occupy(&mut self, left: i64, right: i64, height: i64) {
        if left < right {
            self.profile.take(left, right, height, |run, free| self.waste.fill(run, free, height));
            self.waste.add(height, Size::new(right - left, height).area());
        }
    }
}
