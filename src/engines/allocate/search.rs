//! Depth-first search over one component, with restarts.

use super::bounds::Bounds;
use super::branch::{Branch, Brancher};
use super::component::Component;
use super::dead_ends::{DEAD_ENDS, DeadEnds, MOST_TILES};
use super::skyline::Skyline;
use crate::base::budget::{Budget, Stopped};
use crate::instance::{ALLOCATION, Allocation};
use crate::rules::{Rule, Rules};
use crate::search::restarts::luby;
use std::sync::Arc;

/// A run that fails too often starts over with another order. Only a whole run proves anything.
pub(super) const RESTARTS: Rule = Rule::new("allocate-restarts", &[ALLOCATION]);

#[derive(Clone)]
pub(super) struct ComponentSearch {
    pub skyline: Skyline,
    brancher: Brancher,
    bounds: Bounds,
    dead_ends: Option<DeadEnds>,
    decisions: Vec<Branch>,
    /// The failures that the shortest run is allowed.
    restart_unit: u64,
    /// How many runs have begun.
    pub runs: u64,
    /// The current run ends after this many more failures.
    pub failures_left: u64,
    /// The ticks of all runs.
    worked: u64,
}

impl ComponentSearch {
    /// `None` if the load of some segment passes the capacity.
    pub fn new(allocation: Arc<Allocation>, component: Component, rules: &Rules) -> Option<Self> {
        let skyline = Skyline::new(allocation, component);
        // A run must be worth the descent with which it begins.
        let restart_unit =
            if rules.on(RESTARTS) { skyline.tiles.len() as u64 / 2 + 2 } else { u64::MAX };
        let remembers = rules.on(DEAD_ENDS) && skyline.tiles.len() <= MOST_TILES;
        (0..skyline.segments()).all(|segment| skyline.slack(segment) >= 0).then(|| Self {
            brancher: Brancher::new(&skyline),
            bounds: Bounds::new(&skyline, rules),
            dead_ends: remembers.then(DeadEnds::default),
            decisions: Vec::new(),
            restart_unit,
            runs: 0,
            failures_left: 0,
            worked: 0,
            skyline,
        })
    }

    /// Whether the component fits, or `None` if the budget runs out first.
    pub fn run(&mut self, rng: &mut fastrand::Rng, budget: &mut Budget) -> Option<bool> {
        loop {
            if self.failures_left == 0 {
                self.restart(rng, budget).ok()?;
                if !self.bounds.columns.grow(&self.skyline, self.worked, budget).ok()? {
                    return Some(false);
                }
            }
            let (start, mut work) = (budget.spent(), 100);
            if self.decisions.last().is_none_or(|decision| decision.applied.is_some()) {
                let Some(branch) = self.brancher.choose(&self.skyline, budget).ok()? else {
                    return Some(true);
                };
                self.decisions.push(branch);
            }
            if !self.try_next_move(&mut work, budget).ok()? {
                if !self.undo_move(&mut work) {
                    return Some(false);
                }
                self.failures_left -= 1;
            }
            self.worked += budget.spent() - start + work;
            if !budget.spend_node(work) {
                return None;
            }
        }
    }

    /// Applies the next answer of the deepest branch. Returns false if that fails, or if the branch
    /// has no answer left. A stop leaves that answer untried.
    fn try_next_move(&mut self, work: &mut u64, budget: &mut Budget) -> Result<bool, Stopped> {
        let Some(decision) = self.decisions.last_mut() else { return Ok(false) };
        let before = *decision;
        decision.applied = self.brancher.next_move(&self.skyline, decision, budget)?;
        let Some(step) = decision.applied else {
            self.dead_ends.iter_mut().for_each(|all| all.add(&self.skyline, budget.memory(), work));
            return Ok(false);
        };
        self.skyline.apply(&step, work);
        let Ok(conflict) = self.bounds.conflict(&self.skyline, &step, budget) else {
            self.skyline.undo(&step, work);
            *decision = before;
            return Err(Stopped);
        };
        if let Some(segment) = conflict {
            self.brancher.blame(segment);
            return Ok(false);
        }
        Ok(!self.dead_ends.as_mut().is_some_and(|all| all.holds(&self.skyline, work)))
    }

    /// Undoes the last move. Returns false if there is none.
    fn undo_move(&mut self, work: &mut u64) -> bool {
        self.decisions.pop_if(|decision| decision.applied.is_none());
        let Some(step) = self.decisions.last_mut().and_then(|last| last.applied.take()) else {
            return false;
        };
        self.skyline.undo(&step, work);
        true
    }

    fn restart(&mut self, rng: &mut fastrand::Rng, budget: &mut Budget) -> Result<(), Stopped> {
        let mut work = 0;
        while self.undo_move(&mut work) {
            budget.charge(std::mem::take(&mut work))?;
        }
        self.brancher.shuffle(&self.skyline, rng, budget)?;
        self.runs += 1;
        self.failures_left = self.restart_unit.saturating_mul(luby(self.runs));
        Ok(())
    }
}
