//! Decides what a free thread does next, and takes in the result.
//!
//! Three efforts share the time: the proof, a probe for a better packing by exact search, and the
//! heuristic. Each has a clock that runs at its work over its share, and the one behind goes next.

use super::answers::Checker;
use super::ledger::Ledger;
use super::task::{Done, JobId, Task};
use crate::boxes;
use crate::budget::{Budget, Limits, StopReason};
use crate::checkpoint::{Share, Work};
use crate::fit::{Context, HEURISTIC, Method, Race, Record, Verdict};
use crate::heuristic::Improver;
use crate::instance::{Packing, Question, SetupError, Size};
use crate::memory::Lease;
use crate::model::Error;
use std::sync::Arc;

/// With more items than this, a proof is a matter of luck unless a sample says otherwise.
const MANY_ITEMS: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Effort {
    Proof,
    Probe,
    Heuristic,
}

/// A box under test.
struct Job {
    id: JobId,
    size: Size,
    effort: Effort,
    /// `None` while it is being set up.
    race: Option<Race>,
    busy: usize,
}

pub(super) struct Agenda {
    context: Arc<Context>,
    limits: Arc<Limits>,
    pub ledger: Ledger,
    ledger_lease: Lease,
    /// Oldest first.
    jobs: Vec<Job>,
    opened: JobId,
    /// Packings that wait for the checker, and those that it is working on.
    unchecked: Vec<Arc<Packing>>,
    checking: Vec<Arc<Packing>>,
    /// The heuristics that wait for a turn, and how many were made.
    improvers: Vec<Improver>,
    improvers_made: usize,
    improvers_lease: Lease,
    clocks: [f64; 3],
    /// The heuristic's ticks in all, and at its last success.
    heuristic_spent: (u64, u64),
}

impl Agenda {
    pub fn new(context: Arc<Context>, limits: Arc<Limits>, ledger: Ledger) -> Self {
        Self {
            ledger_lease: context.memory.empty_lease(),
            improvers_lease: context.memory.empty_lease(),
            limits,
            context,
            ledger,
            jobs: Vec::new(),
            opened: 0,
            unchecked: Vec::new(),
            checking: Vec::new(),
            improvers: Vec::new(),
            improvers_made: 0,
            clocks: [0.0; 3],
            heuristic_spent: (0, 0),
        }
    }

    /// Saves the boxes under way in the ledger. Returns whether that has every packing too.
    pub fn park_jobs(&mut self) -> bool {
        for job in &self.jobs {
            let Some(race) = &job.race else { continue };
            let work = match race.pinned() {
                Some((stage, parts)) => {
                    Work::Shared(stage, parts.into_iter().map(Share::from).collect())
                }
                None => Work::Race(race.save(), None),
            };
            self.ledger.park(job.size, job.effort == Effort::Probe, work);
        }
        self.unchecked.is_empty() && self.checking.is_empty()
    }

    /// Once the threads are back, checks the packings that are left, as far as the budget goes.
    pub fn close(mut self, checker: &Checker, budget: &mut Budget) -> Result<Ledger, Error> {
        self.park_jobs();
        for packing in self.unchecked.into_iter().chain(self.checking) {
            match checker.answer(Arc::unwrap_or_clone(packing), budget) {
                Ok(answer) => self.ledger.accept(answer),
                Err(SetupError::Refused(error)) => return Err(error),
                Err(SetupError::Stopped) => break,
            }
        }
        self.ledger.review();
        Ok(self.ledger)
    }

    /// The next task, unless all work is in other hands.
    pub fn take(&mut self) -> Option<Task> {
        if let Some(packing) = self.unchecked.pop() {
            self.checking.push(packing.clone());
            return Some(Task::Check(packing));
        }
        let mut efforts = [Effort::Proof, Effort::Probe, Effort::Heuristic];
        efforts.sort_by(|&a, &b| self.clocks[a as usize].total_cmp(&self.clocks[b as usize]));
        let (rank, task) = efforts.iter().enumerate().find_map(|(rank, &effort)| match effort {
            Effort::Heuristic => Some((rank, self.improve()?)),
            _ => Some((rank, self.search(effort)?)),
        })?;
        // An effort with nothing to do saves up no time.
        for &idle in &efforts[..rank] {
            self.clocks[idle as usize] = self.clocks[efforts[rank] as usize];
        }
        Some(task)
    }

    /// A turn at the oldest box that has one, or else a new box. An easy box gets one thread.
    fn search(&mut self, effort: Effort) -> Option<Task> {
        for job in self.jobs.iter_mut().filter(|job| job.effort == effort) {
            let race = job.race.as_mut().filter(|race| job.busy == 0 || race.is_hard());
            if let Some(turn) = race
                .and_then(|race| race.take(&self.ledger.position.record, effort == Effort::Proof))
            {
                job.busy += 1;
                return Some(Task::Turn(job.id, turn));
            }
        }
        let starved = |job: &Job| job.race.as_ref().is_some_and(|race| race.is_starved);
        let own = || self.jobs.iter().filter(|job| job.effort == effort);
        if own().any(starved) {
            if effort == Effort::Proof && own().all(starved) {
                self.limits.stop(StopReason::MemoryLimit);
            }
            return None;
        }
        // The plan has yet to hear of a packing that is being checked, and would ask for it again.
        if !self.checking.is_empty() {
            return None;
        }
        let under_way: Vec<_> = own().map(|job| job.size).collect();
        let size = match effort {
            Effort::Proof if under_way.len() < self.context.copies() => {
                self.ledger.next(&under_way)?
            }
            Effort::Probe if under_way.is_empty() && !self.ledger.standing.is_proved() => {
                self.ledger.plan.probe()?
            }
            _ => return None,
        };
        if let Some(same) = self.jobs.iter_mut().find(|job| job.size == size) {
            same.effort = Effort::Proof;
            return if effort == Effort::Proof { self.search(effort) } else { None };
        }
        self.ledger.standing.boxes_tested += u64::from(self.ledger.begun(size).is_none());
        self.opened += 1;
        let id = self.opened;
        self.jobs.push(Job { id, size, effort, race: None, busy: 0 });
        Some(Task::Open(id, self.context.clone(), size))
    }

    fn improve(&mut self) -> Option<Task> {
        // A question of fit has the heuristic in its race.
        let wanted = self.ledger.goal.question != Question::Fit
            && !self.ledger.is_unit
            && !self.ledger.standing.is_proved()
            && !boxes::follows_paper(&self.context, &self.ledger.goal)
            && self.context.rules.on(HEURISTIC);
        if !wanted {
            return None;
        }
        let bytes =
            (self.improvers_made + 1).saturating_mul(self.context.bulk.search(Method::Heuristic));
        if self.improvers.is_empty()
            && self.improvers_made < self.context.copies()
            && self.improvers_lease.cover(bytes)
        {
            let seed = self.context.seed + self.improvers_made as u64;
            self.improvers.push(Improver::new(
                self.context.instance.clone(),
                self.ledger.goal,
                seed,
            ));
            self.improvers_made += 1;
        }
        let best = self.ledger.standing.answers.all().first().map(|answer| answer.packing.clone());
        Some(Task::Improve(
            Box::new(self.improvers.pop()?),
            best,
            (self.ledger.position.spent / 16).clamp(20_000, 2_000_000),
        ))
    }

    /// An effort's share of the time, where the proof has 1.
    fn share(&self, effort: Effort) -> f64 {
        let oldest = self
            .jobs
            .iter()
            .find(|job| job.effort == Effort::Proof)
            .and_then(|job| job.race.as_ref());
        let many = self.context.instance.len() > MANY_ITEMS;
        let far_off = oldest
            .and_then(Race::remaining)
            .map_or(many, |left| left > 50.0 * self.ledger.position.spent as f64);
        let (spent, at_success) = self.heuristic_spent;
        match effort {
            Effort::Proof => 1.0,
            Effort::Probe if self.ledger.goal.question == Question::LeastArea && !far_off => 0.05,
            Effort::Probe => 1.0,
            Effort::Heuristic if far_off && many => 12.0,
            Effort::Heuristic if far_off => 3.0,
            Effort::Heuristic if spent < 4 * at_success + 200_000 => 0.25,
            Effort::Heuristic => 0.03,
        }
    }

    fn charge(&mut self, effort: Effort, ticks: u64) {
        self.clocks[effort as usize] += ticks as f64 / self.share(effort);
    }

    /// Takes in a finished task.
    pub fn give(&mut self, done: Done, ticks: u64) {
        self.ledger.position.spent += ticks;
        match done {
            Done::Opened(id, Ok(mut race)) => {
                let size = self.jobs.iter().find(|job| job.id == id).map(|job| job.size);
                match size.and_then(|size| self.ledger.begun(size)).map(|open| open.work.clone()) {
                    Some(Work::Race(saved, _)) => race.restore(saved),
                    Some(Work::Shared(stage, shares)) => {
                        race.pin(stage, shares.into_iter().map(|share| share.part).collect())
                    }
                    _ => {}
                }
                self.update(id, ticks, |job, _| {
                    job.race = Some(race);
                    None
                })
            }
            Done::Opened(id, Err(verdict)) => self.update(id, ticks, |_, _| Some(verdict)),
            Done::Turn(id, report) => self.update(id, ticks, |job, record| {
                job.busy -= 1;
                job.race.as_mut()?.give(report, record)
            }),
            Done::Improved(improver, packing) => {
                self.heuristic_spent.0 += ticks;
                if packing.is_some() {
                    self.heuristic_spent.1 = self.heuristic_spent.0;
                }
                self.charge(Effort::Heuristic, ticks);
                self.improvers.push(*improver);
                self.unchecked.extend(packing.map(Arc::new));
            }
            Done::Checked(packing, answer) => {
                self.checking.retain(|other| !Arc::ptr_eq(other, &packing));
                self.ledger.accept(answer);
                self.review();
            }
        }
    }

    /// Applies `change` to a job, if that is still under way, and acts on its verdict.
    fn update(
        &mut self,
        id: JobId,
        ticks: u64,
        change: impl FnOnce(&mut Job, &mut Record) -> Option<Verdict>,
    ) {
        let Some(index) = self.jobs.iter().position(|job| job.id == id) else { return };
        self.charge(self.jobs[index].effort, ticks);
        let Some(verdict) = change(&mut self.jobs[index], &mut self.ledger.position.record) else {
            return;
        };
        // A verdict is a node, so that a node limit also ends a long run of boxes that need no search.
        self.limits.add_nodes(1);
        let size = self.jobs.remove(index).size;
        match verdict {
            Verdict::Packed(packing) => return self.unchecked.push(Arc::new(packing)),
            Verdict::Refuted(core) => self.ledger.refute(size, core),
            Verdict::Exhausted => self.ledger.exhaust(size),
        }
        self.review();
    }

    /// Drops the boxes that no longer matter, and finds room for what is new in the ledger.
    fn review(&mut self) {
        self.ledger.review();
        self.jobs.retain(|job| self.ledger.plan.wants(job.size));
        if !self.ledger_lease.insist(self.ledger.bytes(self.context.bulk)) {
            self.limits.stop(StopReason::MemoryLimit);
        }
    }
}
