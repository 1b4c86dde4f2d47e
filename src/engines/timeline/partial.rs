//! A schedule that is built up to some time.

use crate::instance::Size;
use crate::presolve::jobs::Jobs;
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
pub(super) struct Partial {
    pub jobs: Arc<Jobs>,
    pub states: Vec<State>,
    /// By rising end. This is the load profile: the dominance rules need to know each job in it.
    pub runs: Vec<Run>,
    pub now: Moment,
    pub past: Vec<Moment>,
    /// What is free of each further resource: in each past moment, and then now.
    pub spare: Vec<i64>,
    /// The penalties of the jobs that have started.
    pub penalty: i64,
}

impl Partial {
    /// Nothing has started, and the time is 0.
    pub fn new(jobs: Arc<Jobs>) -> Self {
        let unstarted = |ready| State { ready, ..State::default() };
        let mut states: Vec<_> =
            jobs.list.iter().map(|job| unstarted(job.window.earliest)).collect();
        for &later in jobs.list.iter().flat_map(|job| &job.successors) {
            states[later as usize].waiting += 1;
        }
        let now = Moment { free: jobs.size.h, ..Moment::default() };
        let spare = jobs.resources.iter().map(|resource| resource.capacity).collect();
        Self {
            states,
            runs: Vec::with_capacity(jobs.len()),
            now,
            past: Vec::new(),
            spare,
            penalty: 0,
            jobs,
        }
    }

    /// Whether the further resources had room for `job` this many moments ago.
    #[inline]
    pub fn had_spare(&self, job: usize, ago: usize) -> bool {
        let resources = &self.jobs.resources;
        let spare = &self.spare[self.spare.len() - (ago + 1) * resources.len()..];
        resources.iter().zip(spare).all(|(resource, &spare)| resource.demands[job] <= spare)
    }

    /// Adds the further demands of `job`, times `sign`, to what is free now.
    #[inline]
    pub fn add_spare(&mut self, job: usize, sign: i64) {
        let now = self.spare.iter_mut().rev().zip(self.jobs.resources.iter().rev());
        now.for_each(|(spare, resource)| *spare += sign * resource.demands[job]);
    }

    /// The runs that go on past now, by rising end.
    pub fn running(&self) -> &[Run] {
        &self.runs[self.now.ended..]
    }
}
