//! What cuts a node of the tree of starts. Each test takes linear time.

use super::partial::Partial;
use crate::instance::Size;
use crate::instance::features::{JOBS, LISTING};
use crate::presolve::dual_feasible::DualFeasible;
use crate::presolve::jobs::Jobs;
use crate::rules::{Rule, Rules};

/// Even if it starts as late as it can, a job spends some energy before each later time. The
/// capacity up to that time must cover it all.
pub(super) const ENERGY: Rule = Rule::new("schedule-energy", &[JOBS, LISTING]);

/// The running jobs must leave room for the compulsory parts of the others.
pub(super) const COMPULSORY: Rule = Rule::new("schedule-compulsory", &[JOBS, LISTING]);

/// A job that has not started fits wholly into the past. Moving it there gives a schedule that
/// comes earlier in the tree, and no penalty rises, so the first one is never cut. It holds only where the resource is
/// divisible: with a y, the hole may be in pieces.
pub(super) const LEFT_SHIFT: Rule = Rule::new("schedule-left-shift", &[JOBS]);

/// A job that has not started costs at least its penalty at the first time when it is ready and the
/// running jobs leave it room.
pub(super) const PENALTY: Rule = Rule::new("schedule-penalty", &[JOBS]);

/// How many moments back [`LEFT_SHIFT`] looks.
const LOOK_BACK: usize = 16;

/// A change in what a job that has not started takes from the capacity.
struct Event {
    time: i64,
    job: usize,
    rate: i64,
    /// Energy that is due at `time`, on top of the rate.
    lump: i128,
}

/// The latest schedule, weighed by one function.
struct Demand {
    capacity: i64,
    /// Each job's weight in its narrow and its wide shape.
    weights: Vec<[i64; 2]>,
    events: Vec<Event>,
}

pub(super) struct Pruning {
    demands: Vec<Demand>,
    compulsory: Vec<Event>,
    left_shift: bool,
    /// The limit for [`PENALTY`].
    cost: Option<i64>,
}

impl Demand {
    fn new(jobs: &Jobs, (resource, function): (Option<usize>, DualFeasible)) -> Self {
        let capacity = jobs.capacity(resource);
        let weigh = |height| function.weigh(height, capacity);
        let mut events = Vec::with_capacity(2 * jobs.len());
        for (index, job) in jobs.list.iter().enumerate() {
            let (window, shapes) = (job.window, jobs.shapes_on(resource, index));
            let rate = weigh(shapes[0].h.min(shapes[1].h));
            let core = Size::new(window.least.w, rate).area();
            let lump = function.energy(shapes.into_iter(), capacity) - core;
            let changes = [
                (window.latest, rate, 0),
                (window.latest + window.least.w, -rate, 0),
                (window.latest_end, 0, lump),
            ];
            let real = changes.into_iter().filter(|change| change.1 != 0 || change.2 != 0);
            events.extend(real.map(|(time, rate, lump)| Event { time, job: index, rate, lump }));
        }
        events.sort_unstable_by_key(|event| event.time);
        let weights = (0..jobs.len())
            .map(|job| jobs.shapes_on(resource, job).map(|shape| weigh(shape.h)))
            .collect();
        Self { capacity: weigh(capacity), weights, events }
    }

    fn is_too_much(&self, at: &Partial) -> bool {
        let weight = |job: usize, height: i64| {
            self.weights[job][usize::from(height != at.jobs.list[job].shapes[0].h)]
        };
        let mut running = at.running();
        let mut free = self.capacity - running.iter().map(|r| weight(r.job, r.height)).sum::<i64>();
        let (mut time, mut spare) = (at.now.time, 0);
        for event in self.events.iter().filter(|event| !at.states[event.job].started) {
            while let Some(run) = running.first().filter(|run| run.end < event.time) {
                spare += Size::new(run.end - time, free).area();
                if spare < 0 {
                    return true;
                }
                (time, running) = (run.end, &running[1..]);
                free += weight(run.job, run.height);
            }
            spare += Size::new(event.time - time, free).area() - event.lump;
            if spare < 0 {
                return true;
            }
            time = event.time;
            free -= event.rate;
        }
        false
    }
}

impl Pruning {
    pub fn new(jobs: &Jobs, rules: &Rules, divisible: bool) -> Self {
        let measures = jobs.measures.iter().filter(|_| rules.on(ENERGY));
        let mut compulsory = Vec::new();
        for (job, window) in jobs.list.iter().map(|job| job.window).enumerate() {
            if window.has_compulsory_part() {
                let edges =
                    [(window.latest, window.least.h), (window.earliest_end(), -window.least.h)];
                compulsory.extend(edges.map(|(time, rate)| Event { time, job, rate, lump: 0 }));
            }
        }
        compulsory.sort_unstable_by_key(|event| (event.time, event.rate));
        Self {
            demands: measures.map(|&measure| Demand::new(jobs, measure)).collect(),
            compulsory: if rules.on(COMPULSORY) { compulsory } else { Vec::new() },
            cost: jobs.cost.filter(|_| rules.on(PENALTY)),
            left_shift: divisible && rules.on(LEFT_SHIFT),
        }
    }

    pub fn cuts(&self, at: &Partial, work: &mut u64) -> bool {
        if at.now.next_job > 0 {
            *work += 2 * self.compulsory.len() as u64;
            return self.overloads(at);
        }
        *work += (4 + 6 * self.demands.len() as u64) * at.states.len() as u64;
        self.left_shift && fits_in_the_past(at)
            || self.cost.is_some_and(|most| least_penalty(at) > most)
            || self.demands.iter().any(|demand| demand.is_too_much(at))
    }

    fn overloads(&self, at: &Partial) -> bool {
        let (mut running, mut free) = (at.running(), at.now.free);
        self.compulsory.iter().filter(|event| !at.states[event.job].started).any(|event| {
            while let Some(run) = running.first().filter(|run| run.end <= event.time) {
                free += run.height;
                running = &running[1..];
            }
            free -= event.rate;
            free < 0
        })
    }
}

fn fits_in_the_past(at: &Partial) -> bool {
    at.jobs.list.iter().zip(&at.states).enumerate().any(|(index, (job, state))| {
        let size = job.shapes[0];
        let start = at.now.time - size.w.max(1);
        if state.started || state.waiting > 0 || start < state.ready {
            return false;
        }
        let recent = at.past.iter().rev().zip(1..=LOOK_BACK);
        let mut roomy =
            recent.take_while(|&(moment, ago)| moment.free >= size.h && at.had_spare(index, ago));
        roomy.any(|(moment, _)| moment.time <= start)
    })
}

fn least_penalty(at: &Partial) -> i64 {
    let waiting = at.jobs.list.iter().zip(&at.states).filter(|(_, state)| !state.started);
    let penalties = waiting.map(|(job, state)| {
        let (mut time, mut free, mut running) = (at.now.time, at.now.free, at.running().iter());
        while free < job.window.least.h
            && let Some(run) = running.next()
        {
            (time, free) = (run.end, free + run.height);
        }
        job.penalty.at(time.max(state.ready))
    });
    penalties.fold(at.penalty, i64::saturating_add)
}
