//! The tree of start times, from left to right.
//!
//! A job that cannot slide left starts as soon as it is ready, or at another's right edge. At
//! each such moment the tree starts a set of jobs, in their order, and then moves on. Twins start
//! in their order too, narrow before wide, so no schedule comes twice under other names.

use super::pruning::Pruning;
use crate::fit::Tree;
use crate::fit::schedule::jobs::Jobs;
use crate::instance::{Packing, Size};
use crate::rules::Rules;
use std::sync::Arc;

/// What the path has decided about a job.
#[derive(Clone, Copy, Default)]
pub(super) struct State {
    pub started: bool,
    pub x: i64,
    pub size: Size,
    /// How many of its predecessors have not started.
    pub waiting: u32,
    /// The earliest start that its window and its started predecessors allow.
    pub ready: i64,
}

/// A job that has started.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub end: i64,
    pub height: i64,
    pub job: usize,
}

/// A time at which jobs may start.
#[derive(Clone, Copy, Default)]
pub(super) struct Moment {
    pub time: i64,
    /// The height that is left from `time` on.
    pub free: i64,
    /// How many runs have ended by `time`.
    pub ended: usize,
    /// The first job that may still start at `time`.
    pub next_job: usize,
}

#[derive(Clone)]
pub(super) struct Starts {
    pub jobs: Arc<Jobs>,
    pub states: Vec<State>,
    /// By rising end.
    pub runs: Vec<Run>,
    pub now: Moment,
    pub past: Vec<Moment>,
    /// The values of `next_job` and `ready` that starts have overwritten.
    trail: Vec<i64>,
    pruning: Arc<Pruning>,
    /// Whether the resource need not be contiguous.
    divisible: bool,
}

impl Starts {
    pub fn new(jobs: Arc<Jobs>, rules: &Rules, divisible: bool) -> Self {
        let unstarted = |ready| State { ready, ..State::default() };
        let mut states: Vec<_> =
            jobs.list.iter().map(|job| unstarted(job.window.earliest)).collect();
        for &later in jobs.list.iter().flat_map(|job| &job.successors) {
            states[later as usize].waiting += 1;
        }
        Self {
            states,
            runs: Vec::with_capacity(jobs.len()),
            now: Moment { free: jobs.size.h, ..Moment::default() },
            past: Vec::new(),
            trail: Vec::new(),
            pruning: Arc::new(Pruning::new(&jobs, rules, divisible)),
            divisible,
            jobs,
        }
    }

    /// The runs that go on past now, by rising end.
    pub fn running(&self) -> &[Run] {
        &self.runs[self.now.ended..]
    }

    /// The child that moves on to the next moment. Child `2 * job + shape` starts a job.
    pub fn move_on(&self) -> u64 {
        2 * self.states.len() as u64
    }

    fn may_start(&self, index: usize, shape: usize) -> bool {
        let (job, state, now) = (&self.jobs.list[index], &self.states[index], &self.now);
        let size = job.shapes[shape];
        let is_held_back = |before: &Moment| {
            if self.divisible { size.h > before.free } else { now.ended > before.ended }
        };
        let follows = |twin: &State| twin.started && (twin.x, twin.size) <= (now.time, size);
        size.h <= now.free
            && (shape == 0 || job.can_turn())
            && now.time <= job.window.latest.min(job.window.latest_end - size.w)
            && (state.ready == now.time || self.past.last().is_some_and(is_held_back))
            && (!job.is_twin || follows(&self.states[index - 1]))
    }

    fn start(&mut self, index: usize, shape: usize) {
        let job = &self.jobs.list[index];
        let (x, size) = (self.now.time, job.shapes[shape]);
        let end = x + size.w;
        self.states[index] = State { started: true, x, size, ..self.states[index] };
        let at = self.runs.iter().rposition(|run| run.end <= end).map_or(0, |at| at + 1);
        self.runs.insert(at, Run { end, height: size.h, job: index });
        self.trail.push(self.now.next_job as i64);
        self.now.next_job = index + 1;
        self.now.free -= size.h;
        for &later in &job.successors {
            let state = &mut self.states[later as usize];
            self.trail.push(state.ready);
            state.ready = state.ready.max(end - self.jobs.instance.lead);
            state.waiting -= 1;
        }
    }

    fn undo_start(&mut self, index: usize) {
        for &later in self.jobs.list[index].successors.iter().rev() {
            let state = &mut self.states[later as usize];
            state.ready = self.trail.pop().unwrap_or_default();
            state.waiting += 1;
        }
        self.now.next_job = self.trail.pop().unwrap_or_default() as usize;
        self.now.free += self.states[index].size.h;
        self.states[index].started = false;
        if let Some(at) = self.runs.iter().rposition(|run| run.job == index) {
            self.runs.remove(at);
        }
    }

    /// Moves to the next right edge or ready time, unless that is past `latest`.
    fn advance(&mut self, latest: i64) -> bool {
        let arrivals = self.states.iter().filter(|s| s.waiting == 0 && s.ready > self.now.time);
        let edge = self.running().first().map(|run| run.end);
        let next = arrivals.map(|state| state.ready).chain(edge).min();
        let Some(time) = next.filter(|&time| time <= latest) else { return false };
        self.past.push(self.now);
        self.now = Moment { time, next_job: 0, ..self.now };
        while let Some(&run) = self.running().first().filter(|run| run.end == time) {
            self.now.free += run.height;
            self.now.ended += 1;
        }
        true
    }
}

impl Tree for Starts {
    /// A node is judged when it is first expanded, so that one call never judges many.
    fn descend(&mut self, from: u64, work: &mut u64) -> Option<u64> {
        *work += 20 + 2 * self.states.len() as u64;
        if from > self.move_on() || from == 0 && self.pruning.cuts(self, work) {
            return None;
        }
        let urgent = self.states.iter().position(|state| !state.started)?;
        let latest = self.jobs.list[urgent].window.latest;
        let end = if latest == self.now.time { urgent + 1 } else { self.states.len() };
        for index in self.now.next_job.max(from as usize / 2).max(urgent)..end {
            let state = &self.states[index];
            if state.started || state.waiting > 0 || state.ready > self.now.time {
                continue;
            }
            let child = |shape: usize| (2 * index + shape) as u64;
            if let Some(shape) = (0..2).find(|&s| child(s) >= from && self.may_start(index, s)) {
                self.start(index, shape);
                *work += 5 * self.jobs.list[index].successors.len() as u64;
                return Some(child(shape));
            }
        }
        self.advance(latest).then_some(self.move_on())
    }

    fn ascend(&mut self, child: u64) {
        if child < self.move_on() {
            self.undo_start(child as usize / 2);
        } else if let Some(moment) = self.past.pop() {
            self.now = moment;
        }
    }

    fn is_complete(&self) -> bool {
        self.runs.len() == self.states.len()
    }

    fn packing(&self) -> Packing {
        self.jobs.packing(|job| (self.states[job].x, 0, self.states[job].size))
    }
}
