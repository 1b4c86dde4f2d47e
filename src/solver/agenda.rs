//! Decides what a free thread does next, and takes in the result.
//!
//! Three efforts share the time: the proof, a probe for a better packing by exact search, and the
//! heuristic. Each has a clock that runs at its work over its share, and the one behind goes next.

use super::answers::{Answer, Standing};
use super::task::{Done, JobId, Task};
use crate::boxes::{self, Plan};
use crate::fit::{Context, HEURISTIC, Race, Record, Verdict};
use crate::heuristic::Improver;
use crate::instance::{Goal, Packing, Question, Size};
use std::collections::VecDeque;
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
    goal: Goal,
    /// One optimum is enough.
    first_only: bool,
    plan: Box<dyn Plan>,
    pub standing: Standing,
    /// Oldest first.
    jobs: Vec<Job>,
    record: Record,
    /// Packings that wait for the checker, and how many it is working on.
    unchecked: Vec<Packing>,
    checking: usize,
    /// The heuristics that wait for a turn, and how many were made.
    improvers: VecDeque<Box<Improver>>,
    improvers_made: usize,
    clocks: [f64; 3],
    pub spent: u64,
    /// The heuristic's ticks in all, and at its last success.
    heuristic_spent: (u64, u64),
}

impl Agenda {
    pub fn new(
        context: Arc<Context>,
        goal: Goal,
        first_only: bool,
        plan: Box<dyn Plan>,
        first: Option<Answer>,
    ) -> Self {
        let mut agenda = Self {
            record: Record::new(&context.instance),
            context,
            goal,
            first_only,
            plan,
            standing: Standing::default(),
            jobs: Vec::new(),
            unchecked: Vec::new(),
            checking: 0,
            improvers: VecDeque::new(),
            improvers_made: 0,
            clocks: [0.0; 3],
            spent: 0,
            heuristic_spent: (0, 0),
        };
        first.into_iter().for_each(|answer| agenda.accept(answer));
        agenda.review();
        agenda
    }

    pub fn is_complete(&self) -> bool {
        self.standing.frontier.is_none() || (self.first_only && self.standing.is_proved())
    }

    /// The next task, unless all work is in other hands.
    pub fn take(&mut self) -> Option<Task> {
        if let Some(packing) = self.unchecked.pop() {
            self.checking += 1;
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
            if let Some(turn) = race.and_then(|race| race.take(&self.record)) {
                job.busy += 1;
                return Some(Task::Turn(job.id, turn));
            }
        }
        // The plan has yet to hear of a packing that is being checked, and would ask for it again.
        if self.checking > 0 {
            return None;
        }
        let under_way: Vec<_> =
            self.jobs.iter().filter(|job| job.effort == effort).map(|job| job.size).collect();
        let size = match effort {
            Effort::Proof if under_way.len() < self.context.copies() => {
                self.plan.next(&under_way)?
            }
            Effort::Probe if under_way.is_empty() && !self.standing.is_proved() => {
                self.plan.probe()?
            }
            _ => return None,
        };
        if let Some(same) = self.jobs.iter_mut().find(|job| job.size == size) {
            same.effort = Effort::Proof;
            return if effort == Effort::Proof { self.search(effort) } else { None };
        }
        self.standing.boxes_tested += 1;
        let id = self.standing.boxes_tested;
        self.jobs.push(Job { id, size, effort, race: None, busy: 0 });
        Some(Task::Open(id, self.context.clone(), size))
    }

    fn improve(&mut self) -> Option<Task> {
        // A question of fit has the heuristic in its race.
        let wanted = self.goal.question != Question::Fit
            && !self.standing.is_proved()
            && !boxes::follows_paper(&self.context, &self.goal)
            && self.context.rules.on(HEURISTIC);
        if !wanted {
            return None;
        }
        if self.improvers.is_empty() && self.improvers_made < self.context.copies() {
            let seed = self.improvers_made as u64;
            self.improvers.push_back(Box::new(Improver::new(
                self.context.instance.clone(),
                self.goal,
                seed,
            )));
            self.improvers_made += 1;
        }
        let best = self.standing.answers.all().first().map(|answer| answer.packing.clone());
        Some(Task::Improve(
            self.improvers.pop_back()?,
            best,
            (self.spent / 16).clamp(20_000, 2_000_000),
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
        let far_off =
            oldest.and_then(Race::remaining).map_or(many, |left| left > 50.0 * self.spent as f64);
        let (spent, at_success) = self.heuristic_spent;
        match effort {
            Effort::Proof => 1.0,
            Effort::Probe if self.goal.question == Question::LeastArea && !far_off => 0.05,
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
        self.spent += ticks;
        match done {
            Done::Opened(id, Ok(race)) => self.update(id, ticks, |job, _| {
                job.race = Some(race);
                None
            }),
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
                self.improvers.push_back(improver);
                self.unchecked.extend(packing);
            }
            Done::Checked(answer) => {
                self.checking -= 1;
                self.accept(answer);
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
        let Some(verdict) = change(&mut self.jobs[index], &mut self.record) else { return };
        let size = self.jobs.remove(index).size;
        match verdict {
            Verdict::Packed(packing) => self.unchecked.push(packing),
            Verdict::Refuted(core) => {
                self.plan.refuted(size, core);
                self.review();
            }
        }
    }

    fn accept(&mut self, answer: Answer) {
        self.plan.packed(answer.packing.size);
        self.standing.answers.offer(answer);
    }

    /// Brings the frontier up to date, and drops the boxes that no longer matter.
    fn review(&mut self) {
        self.standing.frontier = self.plan.frontier();
        self.jobs.retain(|job| self.plan.wants(job.size));
    }
}
