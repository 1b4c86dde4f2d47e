//! A search that learns from its conflicts: lazy clause generation over bounds.
//!
//! Each propagator can say why it moved a bound. A conflict is resolved into a clause, which
//! keeps the search from meeting it again and steers the next decisions.

mod activity;
mod analysis;
mod arcs;
mod branching;
mod clauses;
mod model;
mod penalties;
mod propagator;
mod resource;
#[cfg(test)]
mod tests;
mod trail;

use super::{Engine, MAX_SMALL};
use crate::base::budget::Budget;
use crate::base::memory::{KIB, Lease};
use crate::instance::features::JOBS;
use crate::instance::{Instance, Query};
use crate::presolve::jobs::Jobs;
use crate::rules::Rules;
use crate::search::restarts::luby;
use crate::search::{Refuted, Search, Step};
use activity::Activity;
use analysis::Analysis;
use clauses::Clauses;
use model::Model;
use std::sync::Arc;
use trail::{Conflict, Lit, Reason, Trail};

pub(crate) static ENGINE: Engine = Engine {
    name: "learning",
    rules: &[model::TWINS, model::MIRROR_X, model::MIRROR_Y, resource::OVERLOAD],
    decides: JOBS,
    suits: |it| it.instance.len() <= MAX_SMALL,
    build: |input| learning(&input.instance, input.query, &input.rules, input.seed),
    is_seeded: true,
    bytes: |size| 512 * KIB + size.linear(4 * KIB, 256) + 2 * KIB * size.items.pow(2),
    setup_ticks: |count| 100 * count * count,
    // With further resources the cutset search wins the easy queries, but seldom a hard one.
    odds: |instance| match instance.resources.len() {
        _ if instance.is_plain() => (0.1, 0.0),
        0 => (0.4, 0.0),
        _ => (0.4, if instance.len() > 40 { 3.0 } else { 0.5 }),
    },
    ..Engine::DEFAULT
};

/// The conflicts in the shortest run between restarts.
const RESTART_UNIT: u64 = 64;

/// How many restarts pass before a search on a fine grid changes what it branches on.
const RESTARTS_IN_A_STYLE: u64 = 8;

/// What it learns takes leases in steps of this. The first step is a part of its footprint.
const FREE_BYTES: usize = 256 * KIB;

/// A complete search for one packing of the box. Memory is quadratic in the number of items, so it
/// suits up to a few hundred. Each seed gives another search.
pub(crate) fn learning(
    instance: &Arc<Instance>,
    query: Query,
    rules: &Rules,
    seed: u64,
) -> Box<dyn Search> {
    match Jobs::new(instance, query, rules).and_then(|jobs| Learning::new(jobs, rules, seed)) {
        Some(search) => Box::new(search),
        None => Box::new(Refuted),
    }
}

struct Learning {
    model: Model,
    trail: Trail,
    clauses: Clauses,
    analysis: Analysis,
    activity: Activity,
    /// How many events have been propagated.
    propagated: usize,
    /// For each job, its place among those that can start at once.
    rank: Vec<u32>,
    /// Whether to branch on Booleans alone.
    orders_only: bool,
    restarts: u64,
    conflicts_left: u64,
    refuted: bool,
    /// For what it learns. When that cannot grow, it restarts and forgets half.
    lease: Option<Lease>,
    is_cramped: bool,
    work: u64,
}

impl Learning {
    /// `None` if the box is refuted on the way.
    fn new(jobs: Jobs, rules: &Rules, seed: u64) -> Option<Self> {
        let mut rank: Vec<_> = (0..jobs.len() as u32).collect();
        if seed > 0 {
            let mut rng = fastrand::Rng::with_seed(seed);
            rank.iter_mut().for_each(|rank| *rank += rng.u32(..=jobs.len() as u32));
        }
        let mut trail = Trail::new();
        let mut model = Model::new(jobs, rules, &mut trail);
        let (long, short): (Vec<_>, _) =
            std::mem::take(&mut model.clauses).into_iter().partition(|clause| clause.len() > 1);
        for clause in short {
            trail.set(*clause.first()?, Reason::Decision).ok()?;
        }
        let mut work = 0;
        for view in 0..model.first_boolean {
            model.arcs.propagate(view, &mut trail, &mut work).ok()?;
        }
        Some(Self {
            clauses: Clauses::new(trail.views(), &long),
            analysis: Analysis::new(trail.views()),
            activity: Activity::new(trail.views()),
            propagated: 0,
            rank,
            orders_only: false,
            restarts: 0,
            conflicts_left: 0,
            refuted: false,
            lease: None,
            is_cramped: false,
            work: work + 150 * trail.views() as u64,
            model,
            trail,
        })
    }

    /// One round of propagation, the cheap kinds first. Returns whether nothing more follows.
    fn propagate(&mut self) -> Result<bool, Conflict> {
        let Self { model, trail, work, .. } = self;
        while let Some(event) = trail.events.get(self.propagated) {
            if *work > 100_000 {
                return Ok(false);
            }
            let (lit, old) = (event.lit, event.old);
            self.propagated += 1;
            *work += 25;
            self.clauses.propagate(lit, old, trail, work)?;
            if trail.lower(lit.view) == lit.bound {
                model.arcs.propagate(lit.view, trail, work)?;
            }
        }
        for propagator in &mut model.propagators {
            propagator.propagate(trail, work)?;
            if trail.events.len() > self.propagated {
                return Ok(false);
            }
        }
        model.propagators.iter_mut().try_for_each(|propagator| propagator.check(trail, work))?;
        Ok(true)
    }

    fn back_to(&mut self, level: u32) {
        self.trail.back_to(level);
        self.activity.back_to(level);
        self.propagated = self.propagated.min(self.trail.events.len());
    }

    fn learn(&mut self, conflict: Conflict) {
        let Self { trail, clauses, activity, work, .. } = self;
        let Some(lesson) = self.analysis.learn(conflict, trail, clauses, activity, work) else {
            self.refuted = true;
            return;
        };
        self.back_to(lesson.level);
        let clause = &self.analysis.clause;
        let reason = Reason::Clause(self.clauses.add(clause, lesson.glue));
        let asserted = self.trail.set(clause[0], reason);
        debug_assert!(asserted.is_ok());
        self.activity.decay();
        self.conflicts_left = self.conflicts_left.saturating_sub(1);
    }

    fn make_room(&mut self, budget: &Budget) {
        let bytes = self.clauses.learnt_bytes() + self.activity.bytes() + self.trail.bytes();
        let lease = self.lease.get_or_insert_with(|| budget.memory().empty_lease());
        self.is_cramped |= !lease.cover(bytes / FREE_BYTES * FREE_BYTES);
    }

    /// Must follow a finished propagation.
    fn restart(&mut self) {
        self.back_to(0);
        self.trail.forget();
        self.propagated = 0;
        let is_cramped = std::mem::take(&mut self.is_cramped);
        if self.clauses.is_full() || is_cramped {
            self.clauses.reduce(&self.trail, &mut self.work);
        }
        self.orders_only =
            self.model.is_fine && (self.restarts / RESTARTS_IN_A_STYLE).is_multiple_of(2);
        self.activity
            .restart(if self.orders_only { self.model.first_boolean } else { 0 }, is_cramped);
        self.restarts += 1;
        self.conflicts_left = RESTART_UNIT * luby(self.restarts);
    }

    fn choose(&mut self) -> Result<Option<Lit>, Conflict> {
        let Self { model, trail, work, .. } = self;
        match self.activity.pick(trail, work).or_else(|| model.open_turn(trail)) {
            None if self.orders_only => model.separate_collision(trail, work),
            None => Ok(model.earliest_start(trail, &self.rank, work)),
            lit => Ok(lit),
        }
    }

    fn step(&mut self) -> Result<Progress, Conflict> {
        if !self.propagate()? {
            return Ok(Progress::Propagated);
        }
        if self.conflicts_left == 0 || self.clauses.is_full() || self.is_cramped {
            self.restart();
            return Ok(Progress::Propagated);
        }
        let Some(lit) = self.choose()? else { return Ok(Progress::Packed) };
        self.trail.decide(lit);
        Ok(Progress::Decided)
    }
}

enum Progress {
    Propagated,
    Decided,
    Packed,
}

impl Search for Learning {
    fn run(&mut self, budget: &mut Budget) -> Step {
        while !self.refuted {
            let progress = self.step().unwrap_or_else(|conflict| {
                self.learn(conflict);
                self.make_room(budget);
                Progress::Propagated
            });
            let work = std::mem::take(&mut self.work);
            let go_on = match progress {
                Progress::Propagated => budget.spend(work),
                Progress::Decided => budget.spend_node(work),
                Progress::Packed => return Step::Found(self.model.packing(&self.trail)),
            };
            if !go_on && !self.refuted {
                return Step::Paused;
            }
        }
        Step::Exhausted
    }
}
