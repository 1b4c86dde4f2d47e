//! All that one thread's search keeps from turn to turn, and from query to query.

use super::draft::Draft;
use super::solver::Solver;
use super::tabu::Tabu;
use super::tuning::{TABU_SHARES, tabu_stall_limit};
use crate::base::budget::{Budget, Stopped};
use crate::base::clock::Clock;
use crate::instance::{Instance, Packing, Query};
use crate::presolve::jobs::Jobs;
use crate::rules::Rules;
use crate::search::Step;
use std::sync::Arc;

/// What a search is for.
#[derive(Clone, Copy)]
pub(super) struct Purpose {
    pub query: Query,
    /// The loosest query that is still of any use. It differs from `query` in the objective alone.
    pub ceiling: Query,
}

impl Purpose {
    /// Whether any better packing will do. If not, the search is there to raise the bound.
    pub fn is_to_improve(self) -> bool {
        self.query == self.ceiling
    }
}

pub(super) struct State {
    solver: Solver,
    tabu: Option<Tabu>,
    tabu_record: Clock,
    /// The ticks that the solver is owed before the tabu search has its next turn.
    owed: f64,
}

impl State {
    /// `Err` is how the turn ends in its place.
    pub fn new(
        instance: &Arc<Instance>,
        ceiling: Query,
        rules: &Rules,
        seed: u64,
        budget: &mut Budget,
    ) -> Result<Self, Step> {
        let paused = |Stopped| Step::Paused;
        budget
            .charge((200 * instance.len() * (1 + instance.resources.len())) as u64)
            .map_err(paused)?;
        let jobs = Jobs::new(instance, ceiling, rules).ok_or(Step::Exhausted)?;
        let draft = Draft::new(jobs, rules, budget).map_err(paused)?.ok_or(Step::GaveUp)?;
        let solver =
            Solver::new(draft, rules, seed, budget).map_err(paused)?.ok_or(Step::GaveUp)?;
        Ok(Self { solver, tabu: None, tabu_record: Clock::default(), owed: 0.0 })
    }

    /// Turns to a query within the ceiling that it was built for, and to the packings near `best`.
    pub fn aim(&mut self, purpose: Purpose, best: Option<&Packing>, rules: &Rules, seed: u64) {
        self.solver.aim(purpose.query, purpose.ceiling);
        let Some(best) = best else { return };
        self.solver.follow(best);
        if !purpose.is_to_improve() {
            return;
        }
        let jobs = &self.solver.model().jobs;
        self.tabu = self.tabu.take().or_else(|| Tabu::new(jobs, rules, seed));
        if let Some(tabu) = &mut self.tabu {
            tabu.adopt(jobs, best);
        }
    }

    /// Gives a turn to the solver or to the tabu search.
    pub fn run(&mut self, query: Query, budget: &mut Budget) -> Step {
        let start = budget.spent();
        let Some(tabu) = self.tabu.as_mut().filter(|_| self.owed <= 0.0) else {
            let step = self.solver.run(budget);
            self.owed -= (budget.spent() - start) as f64;
            return step;
        };
        let jobs = &self.solver.model().jobs;
        let found = tabu.run(jobs, query.size.w, budget);
        let ticks = budget.spent() - start;
        self.tabu_record.spent += ticks;
        if found.is_some() {
            self.tabu_record.note_success();
        }
        let is_paying = self.tabu_record.is_paying(tabu_stall_limit(jobs.len() as u64));
        self.owed += ticks as f64 / TABU_SHARES[usize::from(is_paying)];
        found.map_or(Step::Paused, Step::Found)
    }
}
