//! The tree of start times, from left to right.
//!
//! A job that cannot slide left starts as soon as it is ready, or at another's right edge. At
//! each such moment the tree starts a set of jobs, in their order, and then moves on. Twins start
//! in their order too, narrow before wide, so no schedule comes twice under other names.

use super::partial::{Moment, Partial, Run, State};
use super::pruning::Pruning;
use crate::instance::Spot;
use crate::presolve::jobs::Jobs;
use crate::rules::Rules;
use crate::search::Tree;
use std::sync::Arc;

#[derive(Clone)]
pub(super) struct Starts {
    pub at: Partial,
    /// The values of `next_job` and `ready` that starts have overwritten.
    trail: Vec<i64>,
    pruning: Arc<Pruning>,
    /// Whether the resource need not be contiguous.
    divisible: bool,
}

impl Starts {
    pub fn new(jobs: Arc<Jobs>, rules: &Rules, divisible: bool) -> Self {
        let pruning = Arc::new(Pruning::new(&jobs, rules, divisible));
        Self { at: Partial::new(jobs), trail: Vec::new(), pruning, divisible }
    }

    /// The child that moves on to the next moment. Child `2 * job + shape` starts a job.
    pub fn move_on(&self) -> u64 {
        2 * self.at.states.len() as u64
    }

    fn may_start(&self, index: usize, shape: usize) -> bool {
        let (job, state, now) = (&self.at.jobs.list[index], &self.at.states[index], &self.at.now);
        let size = job.shapes[shape];
        let is_held_back = |before: &Moment| {
            if self.divisible {
                size.h > before.free || !self.at.had_spare(index, 1)
            } else {
                now.ended > before.ended
            }
        };
        let follows = |twin: &State| twin.started && (twin.x, twin.size) <= (now.time, size);
        size.h <= now.free
            && self.at.had_spare(index, 0)
            && self
                .at
                .jobs
                .cost
                .is_none_or(|most| self.at.penalty + job.penalty.at(now.time) <= most)
            && (shape == 0 || job.can_turn())
            && now.time <= job.window.latest.min(job.window.latest_end - size.w)
            && (state.ready == now.time || self.at.past.last().is_some_and(is_held_back))
            && (!job.is_twin || follows(&self.at.states[index - 1]))
    }

    fn start(&mut self, index: usize, shape: usize) {
        self.at.add_spare(index, -1);
        let job = &self.at.jobs.list[index];
        self.at.penalty += job.penalty.at(self.at.now.time);
        let (x, size) = (self.at.now.time, job.shapes[shape]);
        let end = x + size.w;
        self.at.states[index] = State { started: true, x, size, ..self.at.states[index] };
        let at = self.at.runs.iter().rposition(|run| run.end <= end).map_or(0, |at| at + 1);
        self.at.runs.insert(at, Run { end, height: size.h, job: index });
        self.trail.push(self.at.now.next_job as i64);
        self.at.now.next_job = index + 1;
        self.at.now.free -= size.h;
        // A job of duration 0 is over at once.
        self.at.now.ended += usize::from(size.w == 0);
        for &later in &job.successors {
            let state = &mut self.at.states[later as usize];
            self.trail.push(state.ready);
            state.ready = state.ready.max(end - self.at.jobs.instance.lead);
            state.waiting -= 1;
        }
    }

    fn undo_start(&mut self, index: usize) {
        for &later in self.at.jobs.list[index].successors.iter().rev() {
            let state = &mut self.at.states[later as usize];
            state.ready = self.trail.pop().unwrap_or_default();
            state.waiting += 1;
        }
        self.at.now.next_job = self.trail.pop().unwrap_or_default() as usize;
        self.at.now.free += self.at.states[index].size.h;
        self.at.now.ended -= usize::from(self.at.states[index].size.w == 0);
        self.at.penalty -= self.at.jobs.list[index].penalty.at(self.at.now.time);
        self.at.add_spare(index, 1);
        self.at.states[index].started = false;
        if let Some(at) = self.at.runs.iter().rposition(|run| run.job == index) {
            self.at.runs.remove(at);
        }
    }

    /// Moves to the next right edge or ready time, unless that is past `latest`.
    fn advance(&mut self, latest: i64) -> bool {
        let arrivals =
            self.at.states.iter().filter(|s| s.waiting == 0 && s.ready > self.at.now.time);
        let edge = self.at.running().first().map(|run| run.end);
        let next = arrivals.map(|state| state.ready).chain(edge).min();
        let Some(time) = next.filter(|&time| time <= latest) else { return false };
        self.at.past.push(self.at.now);
        self.at.spare.extend_from_within(self.at.spare.len() - self.at.jobs.resources.len()..);
        self.at.now = Moment { time, next_job: 0, ..self.at.now };
        while let Some(&run) = self.at.running().first().filter(|run| run.end == time) {
            self.at.now.free += run.height;
            self.at.now.ended += 1;
            self.at.add_spare(run.job, 1);
        }
        true
    }
}

impl Tree for Starts {
    /// A node is judged when it is first expanded, so that one call never judges many.
    fn descend(&mut self, from: u64, work: &mut u64) -> Option<u64> {
        *work += 20 + 2 * self.at.states.len() as u64;
        if from > self.move_on() || from == 0 && self.pruning.cuts(&self.at, work) {
            return None;
        }
        let urgent = self.at.states.iter().position(|state| !state.started)?;
        let latest = self.at.jobs.list[urgent].window.latest;
        let end = if latest == self.at.now.time { urgent + 1 } else { self.at.states.len() };
        for index in self.at.now.next_job.max(from as usize / 2).max(urgent)..end {
            let state = &self.at.states[index];
            if state.started || state.waiting > 0 || state.ready > self.at.now.time {
                continue;
            }
            let child = |shape: usize| (2 * index + shape) as u64;
            if let Some(shape) = (0..2).find(|&s| child(s) >= from && self.may_start(index, s)) {
                self.start(index, shape);
                *work += 5 * self.at.jobs.list[index].successors.len() as u64;
                return Some(child(shape));
            }
        }
        self.advance(latest).then_some(self.move_on())
    }

    fn ascend(&mut self, child: u64) {
        if child < self.move_on() {
            self.undo_start(child as usize / 2);
        } else if let Some(moment) = self.at.past.pop() {
            self.at.now = moment;
            self.at.spare.truncate(self.at.spare.len() - self.at.jobs.resources.len());
        }
    }

    fn is_complete(&self) -> bool {
        self.at.runs.len() == self.at.states.len()
    }

    fn write_spots(&self, spots: &mut [Spot]) {
        self.at.jobs.write_spots(spots, |job| (self.at.states[job].x, 0, self.at.states[job].size))
    }
}
