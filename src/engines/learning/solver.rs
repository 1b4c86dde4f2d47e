//! The loop of the search: propagate, decide, learn from a conflict, and restart.

use super::activity::Activity;
use super::analysis::Analysis;
use super::clauses::Clauses;
use super::draft::Draft;
use super::model::Model;
use super::trail::{Conflict, Lit, Reason, Trail};
use super::tuning::{LEASE_STEP, MOST_TRAIL_BYTES, RESTART_UNIT, RESTARTS_IN_A_STYLE};
use crate::base::budget::{Budget, Stopped};
use crate::base::memory::Lease;
use crate::instance::{Packing, Query};
use crate::rules::Rules;
use crate::search::Step;
use crate::search::restarts::luby;

pub(super) struct Solver {
    model: Model,
    trail: Trail,
    clauses: Clauses,
    analysis: Analysis,
    activity: Activity,
    /// How many events have been propagated.
    propagated: usize,
    /// The limit on the objective that the query asks for. It is the first decision, unless it
    /// holds at the root.
    assumption: Lit,
    /// The value of each variable in the best packing. Decisions follow it.
    best: Option<Vec<i64>>,
    /// For each job, its place among those that can start at once.
    rank: Vec<u32>,
    /// Whether to branch on Booleans alone.
    orders_only: bool,
    restarts: u64,
    conflicts_left: u64,
    /// Whether the root has a conflict.
    is_refuted: bool,
    /// It covers `model_bytes` and what is learnt. When it cannot grow, the search restarts and
    /// forgets half.
    lease: Lease,
    model_bytes: usize,
    is_cramped: bool,
    work: u64,
}

enum Progress {
    Propagated,
    Decided,
    Packed,
    Refuted,
}

impl Solver {
    /// `None` if there is no memory for it. Each seed gives another search.
    pub fn new(
        draft: Draft,
        rules: &Rules,
        seed: u64,
        budget: &mut Budget,
    ) -> Result<Option<Self>, Stopped> {
        let model_bytes = draft.bytes() + LEASE_STEP;
        let Some(lease) = budget.memory().lease(model_bytes) else { return Ok(None) };
        let mut trail = Trail::new();
        let mut model = Model::new(draft, rules, &mut trail, budget)?;
        let count = model.jobs.len() as u32;
        let mut rank: Vec<_> = (0..count).collect();
        if seed > 0 {
            let mut rng = fastrand::Rng::with_seed(seed);
            rank.iter_mut().for_each(|rank| *rank += rng.u32(..=count));
        }
        let (long, short): (Vec<_>, Vec<_>) =
            std::mem::take(&mut model.clauses).into_iter().partition(|clause| clause.len() > 1);
        let mut work = 150 * trail.views() as u64;
        let is_refuted = short.iter().any(|clause| {
            clause.first().is_none_or(|&lit| trail.set(lit, Reason::Decision).is_err())
        }) || (0..model.first_boolean)
            .any(|view| model.arcs.propagate(view, &mut trail, &mut work).is_err());
        budget.charge(work)?;
        Ok(Some(Self {
            clauses: Clauses::new(trail.views(), &long, budget)?,
            analysis: Analysis::new(trail.views()),
            activity: Activity::new(trail.views()),
            propagated: 0,
            assumption: Lit::TRUE,
            best: None,
            rank,
            orders_only: false,
            restarts: 0,
            conflicts_left: 0,
            is_refuted,
            lease,
            model_bytes,
            is_cramped: false,
            work: 0,
            model,
            trail,
        }))
    }

    /// Turns to `query`, and gives up for good all that lies past `ceiling`. Both differ from the
    /// model's own query in the objective alone, and neither is looser than any earlier ceiling.
    pub fn aim(&mut self, query: Query, ceiling: Query) {
        self.back_to(0);
        let limit =
            |query: Query| Lit::at_most(self.model.objective, query.cost.unwrap_or(query.size.w));
        self.is_refuted |= self.trail.set(limit(ceiling), Reason::Decision).is_err();
        (self.assumption, self.conflicts_left) = (limit(query), 0);
        self.restarts = 0;
    }

    /// From now on, decides as this packing does.
    pub fn follow(&mut self, best: &Packing) {
        self.work += 10 * self.trail.views() as u64;
        self.best = Some(self.model.values(best, self.trail.views() / 2));
    }

    pub fn model(&self) -> &Model {
        &self.model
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
                model.propagators.wake(lit.view);
            }
        }
        model.propagators.propagate(trail, work)
    }

    fn back_to(&mut self, level: u32) {
        self.trail.back_to(level);
        self.activity.back_to(level);
        self.propagated = self.propagated.min(self.trail.events.len());
    }

    fn learn(&mut self, conflict: Conflict) {
        let Self { trail, clauses, activity, work, .. } = self;
        let Some(lesson) = self.analysis.learn(conflict, trail, clauses, activity, work) else {
            self.is_refuted = true;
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

    /// Returns false if the trail alone is too large, so that it would not help to forget.
    fn make_room(&mut self) -> bool {
        let (learnt, trail) =
            (self.clauses.learnt_bytes() + self.activity.bytes(), self.trail.bytes());
        let is_granted =
            self.lease.cover(self.model_bytes + (learnt + trail) / LEASE_STEP * LEASE_STEP);
        self.is_cramped |= !is_granted;
        trail <= if is_granted { MOST_TRAIL_BYTES } else { learnt.max(LEASE_STEP) }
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
        // The objective is never branched on.
        let first_coordinate = self.model.objective + 2;
        let first_view = if self.orders_only { self.model.first_boolean } else { first_coordinate };
        self.activity.restart(first_view, is_cramped);
        self.restarts += 1;
        self.conflicts_left = RESTART_UNIT * luby(self.restarts);
    }

    /// The next decision, or `None` if the lower bounds are a packing.
    fn choose(&mut self) -> Result<Option<Lit>, Conflict> {
        let Self { model, trail, work, best, .. } = self;
        let open = self.activity.pick(trail, work).or_else(|| model.open_mode(trail));
        match (open, best.as_deref()) {
            (Some(lit), Some(best)) => Ok(Some(if lit.is_met_by(best) { lit } else { !lit })),
            (Some(lit), None) => Ok(Some(trail.in_saved_phase(lit))),
            (None, best) if self.orders_only => model.separate_collision(trail, best, work),
            (None, _) => Ok(model.earliest_start(trail, &self.rank, work)),
        }
    }

    fn step(&mut self) -> Result<Progress, Conflict> {
        if self.is_refuted || self.trail.fails(self.assumption) {
            return Ok(Progress::Refuted);
        }
        if !self.propagate()? || self.trail.fails(self.assumption) {
            return Ok(Progress::Propagated);
        }
        if self.conflicts_left == 0 || self.clauses.is_full() || self.is_cramped {
            self.restart();
            return Ok(Progress::Propagated);
        }
        let is_assumed = self.trail.holds(self.assumption);
        let next = if is_assumed { self.choose()? } else { Some(self.assumption) };
        let Some(lit) = next else { return Ok(Progress::Packed) };
        self.trail.decide(lit);
        Ok(Progress::Decided)
    }

    /// Takes a turn at the query that it is aimed at.
    pub fn run(&mut self, budget: &mut Budget) -> Step {
        loop {
            let progress = self.step().unwrap_or_else(|conflict| {
                self.learn(conflict);
                Progress::Propagated
            });
            let work = std::mem::take(&mut self.work);
            let goes_on = match progress {
                Progress::Packed => return Step::Found(self.model.packing(&self.trail)),
                Progress::Refuted => return Step::Exhausted,
                _ if !self.make_room() => return Step::GaveUp,
                Progress::Propagated => budget.spend(work),
                Progress::Decided => budget.spend_node(work),
            };
            if !goes_on && !self.is_refuted {
                return Step::Paused;
            }
        }
    }
}
