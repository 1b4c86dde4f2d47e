//! Depth-first search over one component, with backjumping and restarts.

use super::bounds::Bounds;
use super::branch::{Branch, Brancher};
use super::component::Component;
use super::skyline::{Move, Skyline};
use crate::base::budget::{Budget, Stopped};
use crate::instance::features::{PRECEDENCE, WINDOWS, Y_LIMITS};
use crate::rules::{Rule, Rules};
use crate::search::restarts::luby;

/// A failure follows from the moves made in a few segments. A move that touches none of them has
/// no part in it, so its alternatives fail too.
pub(super) const BACKJUMPING: Rule =
    Rule::new("allocate-backjumping", &[WINDOWS, PRECEDENCE, Y_LIMITS]);

/// A run that fails too often starts over with another order. Only a whole run proves anything.
pub(super) const RESTARTS: Rule = Rule::new("allocate-restarts", &[WINDOWS, PRECEDENCE, Y_LIMITS]);

/// A set of segments. On a long trace, neighbours share a bit.
#[derive(Clone, Copy, Default)]
struct Segments([u128; 4]);

impl Segments {
    const BITS: usize = 512;

    fn range(first: usize, end: usize, shift: u32) -> Self {
        let (first, last) = (first >> shift, (end - 1) >> shift);
        Self(std::array::from_fn(|word| {
            let from = |bit: usize| u128::MAX.unbounded_shl(bit.saturating_sub(128 * word) as u32);
            from(first) & !from(last + 1)
        }))
    }

    fn union(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }

    fn meets(self, other: Self) -> bool {
        self.0.iter().zip(other.0).any(|(a, b)| a & b != 0)
    }
}

#[derive(Clone)]
struct Decision {
    branch: Branch,
    applied: Option<Move>,
    /// The segments on which the list of answers rests, and the failures of those tried so far.
    reason: Segments,
}

#[derive(Clone)]
pub(super) struct ComponentSearch {
    pub skyline: Skyline,
    brancher: Brancher,
    bounds: Bounds,
    decisions: Vec<Decision>,
    /// Turns a segment into its bit. Without backjumping, all share one.
    shift: u32,
    /// The failures that the shortest run is allowed.
    restart_unit: u64,
    /// How many runs have begun.
    pub runs: u64,
    /// The current run ends after this many more failures.
    pub failures_left: u64,
}

impl ComponentSearch {
    /// `None` if the load of some segment passes the capacity.
    pub fn new(component: Component, capacity: i64, rules: &Rules) -> Option<Self> {
        let skyline = Skyline::new(component, capacity);
        let bits = if rules.on(BACKJUMPING) { Segments::BITS } else { 1 };
        // A run must be worth the descent with which it begins.
        let restart_unit =
            if rules.on(RESTARTS) { skyline.buffers.len() as u64 / 2 + 2 } else { u64::MAX };
        (0..skyline.segments()).all(|segment| skyline.slack(segment) >= 0).then(|| Self {
            brancher: Brancher::new(&skyline, rules),
            bounds: Bounds::new(&skyline, rules),
            decisions: Vec::new(),
            shift: skyline.segments().div_ceil(bits).next_power_of_two().ilog2(),
            restart_unit,
            runs: 0,
            failures_left: 0,
            skyline,
        })
    }

    /// Whether the component fits, or `None` if the budget runs out first.
    pub fn run(&mut self, rng: &mut fastrand::Rng, budget: &mut Budget) -> Option<bool> {
        loop {
            if self.failures_left == 0 {
                self.restart(rng, budget).ok()?;
            }
            let mut work = 100;
            if self.decisions.last().is_none_or(|decision| decision.applied.is_some()) {
                let Some(branch) = self.brancher.choose(&self.skyline, &mut work) else {
                    return Some(true);
                };
                let (first, end) = (branch.valley.first, branch.valley.end);
                let with_walls = (first.saturating_sub(1), self.skyline.segments().min(end + 1));
                let reason = Segments::range(with_walls.0, with_walls.1, self.shift);
                self.decisions.push(Decision { branch, applied: None, reason });
            }
            if let Some(reason) = self.try_next_move(&mut work) {
                if !self.jump_back(reason, &mut work) {
                    return Some(false);
                }
                self.failures_left -= 1;
            }
            if !budget.spend_node(work) {
                return None;
            }
        }
    }

    /// Applies the next answer of the deepest branch. Returns the reason if that fails, or if the
    /// branch has no answer left.
    fn try_next_move(&mut self, work: &mut u64) -> Option<Segments> {
        let decision = self.decisions.last_mut()?;
        decision.applied = self.brancher.next_move(&self.skyline, &mut decision.branch, work);
        let Some(step) = decision.applied else { return Some(decision.reason) };
        *work += 4 * (step.end - step.first) as u64;
        self.skyline.apply(&step);
        let conflict = self.bounds.check(&self.skyline, &step, work).err()?;
        self.brancher.blame(conflict.at);
        let [left, right] = conflict.walls.map(|wall| Segments::range(wall, wall + 1, self.shift));
        Some(left.union(right))
    }

    /// Undoes moves up to the last that touches `reason`. Returns false if there is none.
    fn jump_back(&mut self, reason: Segments, work: &mut u64) -> bool {
        while let Some(decision) = self.decisions.last_mut() {
            if let Some(step) = decision.applied.take() {
                *work += 20 + (step.end - step.first) as u64;
                self.skyline.undo(&step);
                if reason.meets(Segments::range(step.first, step.end, self.shift)) {
                    decision.reason = decision.reason.union(reason);
                    return true;
                }
            }
            self.decisions.pop();
        }
        false
    }

    fn restart(&mut self, rng: &mut fastrand::Rng, budget: &mut Budget) -> Result<(), Stopped> {
        let mut work = 0;
        self.jump_back(Segments::default(), &mut work);
        budget.charge(work)?;
        self.brancher.shuffle(&self.skyline, rng, budget)?;
        self.runs += 1;
        self.failures_left = self.restart_unit.saturating_mul(luby(self.runs));
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::Segments;

    #[test]
    fn sets_meet_where_their_ranges_share_a_bit() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let shift = rng.u32(..4);
            let count = Segments::BITS << shift;
            let near = rng.usize(..count);
            let ranges = [(); 3].map(|()| {
                let first = (near + rng.usize(..20)).min(count - 1);
                let longest = rng.choice([2, 8, count]).unwrap();
                (first, (first + rng.usize(1..=longest)).min(count))
            });
            let [a, b, c] = ranges.map(|(first, end)| Segments::range(first, end, shift));
            let bits = ranges.map(|(first, end)| (first >> shift, (end - 1) >> shift));
            let expected = bits[..2].iter().any(|own| own.0 <= bits[2].1 && bits[2].0 <= own.1);
            assert_eq!(a.union(b).meets(c), expected, "{ranges:?} >> {shift}");
        }
    }
}
