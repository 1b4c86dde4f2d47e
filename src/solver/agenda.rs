//! Hands the next action to a free thread, and takes in the result.
//!
//! The [policy](super::policy) says which effort is due. This file tracks the queries that are
//! under way, and the packings that wait for the checker.

use super::action::{Action, AttemptId, Done};
use super::answers::{Checker, Standing};
use super::ledger::Ledger;
use super::policy::{self, Effort, Policy};
use super::workers::Dispatcher;
use crate::base::budget::{Budget, Limits, StopReason};
use crate::base::memory::Lease;
use crate::checkpoint::{Checkpoint, Deferred, Work};
use crate::engines::{Context, HEURISTIC, Preparation};
use crate::goals::boxes;
use crate::heuristic::StripRelaxation;
use crate::instance::{Halt, Objective, Packing, Query, Question, Scaled, Size};
use crate::model::Error;
use crate::race::{Finish, Race};
use std::sync::Arc;

/// A query that is under way.
struct Attempt {
    id: AttemptId,
    query: Query,
    effort: Effort,
    /// `None` while it is being set up.
    race: Option<Race>,
    /// How many threads are working on it.
    busy: usize,
}

pub(super) struct Agenda {
    context: Arc<Context>,
    limits: Arc<Limits>,
    pub ledger: Ledger,
    ledger_lease: Lease,
    policy: Policy,
    /// Oldest first.
    attempts: Vec<Attempt>,
    last_id: AttemptId,
    /// Packings that wait for the checker, and those that it is working on.
    unchecked: Vec<Arc<Packing>>,
    checking: Vec<Arc<Packing>>,
    /// The heuristics that wait for a turn, and how many were made.
    improvers: Vec<StripRelaxation>,
    improvers_made: usize,
    improvers_lease: Lease,
    /// For a curve: the height of the strip that they shorten, and the work at which they move on.
    strip: (i64, u64),
}

impl Agenda {
    pub fn new(context: Arc<Context>, limits: Arc<Limits>, ledger: Ledger) -> Self {
        Self {
            ledger_lease: context.memory.empty_lease(),
            improvers_lease: context.memory.empty_lease(),
            policy: Policy::new(&ledger, &context),
            limits,
            context,
            ledger,
            attempts: Vec::new(),
            last_id: 0,
            unchecked: Vec::new(),
            checking: Vec::new(),
            improvers: Vec::new(),
            improvers_made: 0,
            strip: (0, 0),
        }
    }

    /// Saves the queries under way in the ledger. Returns whether that has every packing too.
    fn park(&mut self) -> bool {
        for Attempt { query, effort, race, .. } in &self.attempts {
            if let Some(race) = race {
                self.ledger.park(*query, *effort == Effort::Side, Work::of(race));
            }
        }
        self.unchecked.is_empty() && self.checking.is_empty()
    }

    /// Once the threads are back, checks the packings that are left, as far as the budget goes.
    pub fn close(mut self, checker: &Checker, budget: &mut Budget) -> Result<Ledger, Error> {
        self.park();
        for packing in self.unchecked.into_iter().chain(self.checking) {
            match checker.settled_answer(packing, budget) {
                Ok(answer) => self.ledger.accept(answer),
                Err(Halt::Refused(error)) => return Err(error),
                Err(Halt::Stopped) => break,
            }
        }
        self.ledger.review();
        Ok(self.ledger)
    }

    /// A turn at the oldest query that has one. An easy query gets one thread, and one that is
    /// [held up](Race::is_held_up) gets another only as a `last_resort`.
    fn take_turn(&mut self, effort: Effort, last_resort: bool) -> Option<Action> {
        let record = &self.ledger.position.record;
        let has_room = |race: &Race| race.is_hard() && (last_resort || !race.is_held_up(record));
        self.attempts.iter_mut().filter(|attempt| attempt.effort == effort).find_map(|attempt| {
            let race = attempt.race.as_mut().filter(|race| attempt.busy == 0 || has_room(race))?;
            let turn = race.take(record, effort == Effort::Proof)?;
            attempt.busy += 1;
            Some(Action::Turn(attempt.id, turn))
        })
    }

    /// A turn at a query of this effort, or else a new query.
    fn search(&mut self, effort: Effort) -> Option<Action> {
        let action = self.take_turn(effort, false).or_else(|| self.ask(effort));
        action.or_else(|| self.take_turn(effort, true))
    }

    /// Asks a new query, if the effort has room for one.
    fn ask(&mut self, effort: Effort) -> Option<Action> {
        let is_starved =
            |attempt: &Attempt| attempt.race.as_ref().is_some_and(|race| race.is_starved);
        let own = || self.attempts.iter().filter(|attempt| attempt.effort == effort);
        if own().any(is_starved) {
            if effort == Effort::Proof && own().all(is_starved) {
                self.limits.stop(StopReason::MemoryLimit);
            }
            return None;
        }
        // The goal has yet to hear of a packing that is being checked, and would ask for it again.
        if !self.checking.is_empty() {
            return None;
        }
        let under_way: Vec<_> = own().map(|attempt| attempt.query).collect();
        let query = match effort {
            Effort::Proof if under_way.len() < self.context.copies() => {
                self.ledger.next(&under_way)?
            }
            Effort::Side if under_way.is_empty() && self.wants_packings() => {
                self.ledger.side_query()?
            }
            _ => return None,
        };
        // A query that both efforts ask belongs to the proof.
        if let Some(same) = self.attempts.iter_mut().find(|attempt| attempt.query == query) {
            same.effort = Effort::Proof;
            return (effort == Effort::Proof).then(|| self.search(effort))?;
        }
        self.ledger.standing.boxes_tested += u64::from(self.ledger.begun(query).is_none());
        self.last_id += 1;
        self.attempts.push(Attempt { id: self.last_id, query, effort, race: None, busy: 0 });
        Some(Action::Prepare(self.last_id, self.context.clone(), query))
    }

    fn wants_packings(&self) -> bool {
        !self.ledger.is_unit && !self.ledger.standing.is_proved()
    }

    /// What the heuristics minimise, and the packing to beat. For a curve they take one strip after another.
    fn aim(&mut self) -> Option<(Objective, Option<Arc<Packing>>)> {
        let Ledger { objective, goal, packings, position, .. } = &mut self.ledger;
        if !objective.is_curve {
            return Some((*objective, packings.first().cloned()));
        }
        if position.spent >= self.strip.1 {
            // One that is still out would come back to a strip that is not its own.
            if self.improvers.len() < self.improvers_made {
                return None;
            }
            self.strip = (goal.strip()?, policy::end_of_strip(position.spent));
            (self.improvers, self.improvers_made) = (Vec::new(), 0);
        }
        let max = Size::new(objective.max.w, self.strip.0);
        let best = packings.iter().filter(|it| it.size.fits_in(max)).min_by_key(|it| it.size.w);
        Some((Objective::new(Question::LeastWidth, max), best.cloned()))
    }

    fn improve(&mut self) -> Option<Action> {
        if !self.wants_packings()
            || boxes::follows_paper(&self.context, &self.ledger.objective)
            || !self.context.rules.on(HEURISTIC.switch())
        {
            return None;
        }
        let ((objective, best), context) = (self.aim()?, &self.context);
        let bytes = (HEURISTIC.bytes)(context.size);
        if self.improvers.is_empty()
            && self.improvers_made < context.copies()
            && self.improvers_lease.cover(bytes.saturating_mul(self.improvers_made + 1))
        {
            let seed = context.seed + self.improvers_made as u64;
            let lease = || best.is_none().then(|| context.memory.lease(bytes))?;
            self.improvers.push(StripRelaxation::new(
                &context.instance,
                objective,
                &context.rules,
                seed,
                lease,
            ));
            self.improvers_made += 1;
        }
        let ticks = policy::heuristic_turn(self.ledger.position.spent);
        Some(Action::Improve(Box::new(self.improvers.pop()?), best, ticks))
    }

    fn charge(&mut self, effort: Effort, ticks: u64) {
        let oldest = self.attempts.iter().find(|attempt| attempt.effort == Effort::Proof);
        let race = oldest.and_then(|attempt| attempt.race.as_ref());
        let is_far_off = race.and_then(|race| race.is_far_off(self.ledger.position.spent));
        let standing = &self.ledger.standing;
        let known = standing.cost().zip(standing.lower_bound());
        let shortfall = known.map_or(1.0, |(best, bound)| 1.0 - bound as f64 / best as f64);
        self.policy.charge(effort, ticks, is_far_off, shortfall);
    }

    /// Applies `change` to an attempt, if that is still under way, and acts on its finish.
    fn update(
        &mut self,
        id: AttemptId,
        ticks: u64,
        change: impl FnOnce(&mut Attempt, &mut Ledger) -> Option<Finish>,
    ) {
        let Some(index) = self.attempts.iter().position(|attempt| attempt.id == id) else { return };
        self.charge(self.attempts[index].effort, ticks);
        let Some(finish) = change(&mut self.attempts[index], &mut self.ledger) else {
            return self.reconsider(index);
        };
        // A verdict is a node, so that a node limit also ends a long run of queries that need no search.
        self.limits.add_nodes(1);
        let Attempt { query, effort, .. } = self.attempts.remove(index);
        match self.ledger.record(query, finish) {
            Some(packing) => self.unchecked.push(packing.into()),
            None => {
                self.policy.note_success(effort);
                self.review()
            }
        }
    }

    /// Gives up a query that no engine is left for, or one of the proof that takes too long, if the goal
    /// has an easier one.
    fn reconsider(&mut self, index: usize) {
        let Attempt { query, effort, race: Some(race), .. } = &self.attempts[index] else { return };
        // The search across boxes is the quickest that a query has, until it gives up.
        let is_slow =
            *effort == Effort::Proof && query.area.is_none() && self.policy.is_too_slow(race);
        if (is_slow || race.is_abandoned()) && self.ledger.retreat(*query) {
            self.attempts.remove(index);
            self.policy.has_retreated |= is_slow;
        }
    }

    /// Drops the queries that no longer matter, and finds room for what is new in the ledger.
    fn review(&mut self) {
        self.ledger.review();
        self.attempts.retain(|attempt| self.ledger.wants(attempt.query));
        if !self.ledger_lease.insist(self.ledger.bytes(self.context.size)) {
            self.limits.stop(StopReason::MemoryLimit);
        }
    }
}

impl Dispatcher for Agenda {
    type Task = Action;

    fn take(&mut self) -> Option<Action> {
        if let Some(packing) = self.unchecked.pop() {
            self.checking.push(packing.clone());
            return Some(Action::Check(packing));
        }
        let queue = self.policy.queue();
        let (rank, action) = queue.iter().enumerate().find_map(|(rank, &effort)| match effort {
            Effort::Heuristic => Some((rank, self.improve()?)),
            _ => Some((rank, self.search(effort)?)),
        })?;
        queue[..rank].iter().for_each(|&idle| self.policy.pass_over(idle, queue[rank]));
        Some(action)
    }

    fn give(&mut self, done: Done, ticks: u64) {
        self.ledger.position.spent += ticks;
        match done {
            Done::Prepared(id, result) => self.update(id, ticks, |attempt, ledger| {
                let race = match result {
                    Preparation::Open(prepared) => {
                        let question = ledger.objective.question;
                        let has_one_variable =
                            matches!(question, Question::LeastWidth | Question::LeastPenalty);
                        let best =
                            if has_one_variable { ledger.packings.first().cloned() } else { None };
                        attempt.race.insert(Race::new(prepared.with_best(best)))
                    }
                    Preparation::Settled(verdict) => return Some(Finish::Verdict(verdict)),
                };
                ledger.begun(attempt.query)?.work.resume_in(race);
                None
            }),
            Done::Turn(id, report) => self.update(id, ticks, |attempt, ledger| {
                attempt.busy -= 1;
                attempt.race.as_mut()?.give(report, &mut ledger.position.record)
            }),
            Done::Improved(improver, packing) => {
                self.unchecked.extend(packing.map(Arc::new));
                self.charge(Effort::Heuristic, ticks);
                if improver.has_gained {
                    self.policy.note_success(Effort::Heuristic);
                }
                self.improvers.push(*improver);
            }
            Done::Checked(packing, answer) => {
                self.checking.retain(|other| !Arc::ptr_eq(other, &packing));
                self.ledger.accept(answer);
                self.review();
            }
        }
    }

    fn is_complete(&self) -> bool {
        self.ledger.is_complete()
    }

    fn standing(&self) -> (Standing, u64) {
        (self.ledger.standing.clone(), self.ledger.position.spent)
    }

    fn checkpoint(&mut self, from: &Checkpoint, scaled: &Scaled, nodes: u64) -> Option<Deferred> {
        self.park().then(|| self.ledger.checkpoint(from, scaled, nodes))
    }
}
