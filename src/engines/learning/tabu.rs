//! A tabu search near the best schedule of a job shop. It proves nothing.
//!
//! Only a change to a critical path can shorten a schedule. The path falls into *critical blocks* of
//! jobs that abut on one machine, and the change must give one of those another first or last job. So a
//! move shifts a job to an end of its critical block, or the job at an end inwards. Each step makes the
//! move that looks best, even if that is worse, and for a while forbids to undo the orders that it set.
//! A run of steps that stalls gives way to a new one, from a good schedule with a few random moves.

use super::sequences::{BACKWARD, FORWARD, Sequences};
use super::tuning::{
    HOLD_STEPS, KICK_MOVES, MOST_JOBS, MOST_ORDERS, STALL_STEPS, TENURE, TOLERANCE,
};
use crate::base::budget::Budget;
use crate::instance::features::{CUMULATIVE, PRECEDENCE, RESOURCES, WINDOWS, ZERO_SIZES};
use crate::instance::{FAR, Instance, Packing, Spot};
use crate::presolve::jobs::Jobs;
use crate::rules::{Rule, Rules};
use fastrand::Rng;

/// It knows of releases, links and machines alone, and shortens the makespan.
pub(super) const TABU: Rule =
    Rule::new("learning-tabu", &[CUMULATIVE, PRECEDENCE, RESOURCES, WINDOWS, ZERO_SIZES]);

/// The items of each machine, if this is a job shop that the tabu search takes: every resource is a
/// machine, no job has two of them or a deadline, and no link has a lag.
pub(crate) fn job_shop(instance: &Instance, height: i64, rules: &Rules) -> Option<Vec<Vec<usize>>> {
    let items = &instance.items;
    if !rules.on(TABU) || !instance.cumulative || instance.lead > 0 || items.len() > MOST_JOBS {
        return None;
    }
    let capacities = [height].into_iter().chain(instance.resources.iter().map(|it| it.capacity));
    let mut machines = vec![Vec::new(); 1 + instance.resources.len()];
    for (index, item) in items.iter().enumerate() {
        let demands = [item.size.h].into_iter().chain(instance.demands(index));
        let mut used =
            demands.zip(capacities.clone()).enumerate().filter(|(_, (demand, _))| *demand > 0);
        if let Some((machine, (demand, capacity))) = used.next() {
            if demand <= capacity / 2 || used.next().is_some() {
                return None;
            }
            machines[machine].push(index);
        }
    }
    let orders: usize = machines.iter().map(|machine| machine.len().pow(2)).sum();
    // No time passes the span, so the sum of a few of them cannot overflow.
    let span: i128 =
        items.iter().map(|item| i128::from(item.min_x) + i128::from(item.size.w)).sum();
    let has_no_deadline = items.iter().all(|item| item.max_x.min(item.deadline) == FAR);
    (has_no_deadline && orders <= MOST_ORDERS && span < (FAR / 2).into()).then_some(machines)
}

/// A schedule, as the start of each job.
#[derive(Clone)]
struct Schedule {
    makespan: i64,
    starts: Vec<i64>,
}

/// In this direction, the job at `from` in the path moves to just after the one at `past`.
#[derive(Clone, Copy)]
struct Move {
    direction: usize,
    from: usize,
    past: usize,
}

pub(super) struct Tabu {
    sequences: Sequences,
    rng: Rng,
    /// The best schedule of all, the best of the present run, and the one that runs set out from.
    best: Schedule,
    best_of_run: Schedule,
    base: Schedule,
    /// The steps in all, and those since the run last improved.
    steps: u64,
    stalled: u64,
    /// For two jobs of a machine, the step until which the first may not come before the second.
    forbidden: Vec<u64>,
    /// Each job's row and column in that table.
    cells: Vec<(usize, usize)>,
    /// A critical path in each direction, and where each critical block ends in the backward one.
    paths: [Vec<u32>; 2],
    block_ends: Vec<usize>,
}

impl Tabu {
    /// `None` unless the jobs are a [`job_shop`]. It must adopt a schedule before its first turn.
    pub fn new(jobs: &Jobs, rules: &Rules, seed: u64) -> Option<Self> {
        let mut machines = job_shop(&jobs.instance, jobs.size.h, rules)?;
        let mut job_of_item = vec![0; jobs.len()];
        jobs.list.iter().enumerate().for_each(|(index, job)| job_of_item[job.item] = index);
        let (mut cells, mut size) = (vec![(0, 0); jobs.len()], 0);
        for machine in &mut machines {
            let count = machine.len();
            for (column, entry) in machine.iter_mut().enumerate() {
                *entry = job_of_item[*entry];
                cells[*entry] = (size, column);
                size += count;
            }
        }
        let none = Schedule { makespan: i64::MAX, starts: Vec::new() };
        Some(Self {
            sequences: Sequences::new(jobs, machines),
            rng: Rng::with_seed(seed),
            best: none.clone(),
            best_of_run: none.clone(),
            base: none,
            steps: 0,
            stalled: 0,
            forbidden: vec![0; size],
            cells,
            paths: Default::default(),
            block_ends: Vec::new(),
        })
    }

    /// Goes on from a schedule that was found elsewhere, if that is shorter than its own best.
    pub fn adopt(&mut self, jobs: &Jobs, packing: &Packing) {
        if packing.size.w < self.best.makespan {
            let starts: Vec<_> = jobs.list.iter().map(|job| packing.spots[job.item].x).collect();
            self.sequences.load(&starts);
            self.note_schedule();
        }
    }

    /// Takes a turn, which ends early with a schedule whose makespan is at most `limit`.
    pub fn run(&mut self, jobs: &Jobs, limit: i64, budget: &mut Budget) -> Option<Packing> {
        let mut goes_on = true;
        while goes_on && (self.best.makespan > limit || self.stalled < HOLD_STEPS) {
            let mut work = 0;
            if self.stalled > STALL_STEPS {
                self.begin_run(&mut work);
            }
            self.make_move(false, &mut work);
            self.note_schedule();
            goes_on = budget.spend(work);
        }
        (self.best.makespan <= limit).then(|| {
            let mut spots = vec![Spot::default(); jobs.len()];
            jobs.write_spots(&mut spots, |job| {
                (self.best.starts[job], 0, jobs.list[job].shapes[0])
            });
            Packing::new(&jobs.instance, spots)
        })
    }

    fn note_schedule(&mut self) {
        let makespan = self.sequences.makespan();
        self.stalled += 1;
        if makespan < self.best_of_run.makespan {
            self.best_of_run = Schedule { makespan, starts: self.sequences.starts().collect() };
            self.stalled = 0;
            if makespan < self.best.makespan {
                self.best = self.best_of_run.clone();
            }
        }
    }

    /// The last run's best becomes the base, unless it is much worse.
    fn begin_run(&mut self, work: &mut u64) {
        let allowed = self.base.makespan as f64 * (1.0 + TOLERANCE * self.rng.f64());
        if self.best_of_run.makespan as f64 <= allowed {
            self.base = self.best_of_run.clone();
        }
        self.best_of_run.makespan = i64::MAX;
        self.sequences.load(&self.base.starts);
        (0..KICK_MOVES).for_each(|_| self.make_move(true, work));
    }

    fn make_move(&mut self, is_random: bool, work: &mut u64) {
        *work += 200 + 6 * self.cells.len() as u64;
        self.steps += 1;
        self.find_critical_path();
        let Some(Move { direction, from, past }) = self.choose(is_random, work) else { return };
        let (job, passed) = (self.paths[direction][from], &self.paths[direction][from + 1..=past]);
        let until = self.steps + self.rng.u64(TENURE);
        for &other in passed {
            let cell = self.cell(direction, job, other);
            self.forbidden[cell] = until;
        }
        self.sequences.shift(direction, job, self.paths[direction][past]);
    }

    /// Where `forbidden` tells of `first` before `second` in this direction.
    fn cell(&self, direction: usize, first: u32, second: u32) -> usize {
        let (first, second) = if direction == FORWARD { (first, second) } else { (second, first) };
        self.cells[first as usize].0 + self.cells[second as usize].1
    }

    /// Walks back from a job that ends last, and takes a random way where there are several.
    fn find_critical_path(&mut self) {
        let Self { sequences, rng, paths: [forward, backward], block_ends, .. } = self;
        let (nodes, none) = (&sequences.nodes[FORWARD], sequences.none());
        backward.clear();
        block_ends.clear();
        let mut ending_at = |time: i64, jobs: &[u32], previous: u32| {
            let (mut chosen, mut count) = (None, 0);
            for &job in jobs.iter().chain([&previous]) {
                if job != none && nodes[job as usize].end == time {
                    count += 1;
                    chosen = if count == 1 || rng.u32(..count) == 0 { Some(job) } else { chosen };
                }
            }
            chosen
        };
        let mut next = ending_at(sequences.makespan(), &sequences.last_jobs, none);
        while let Some(job) = next {
            let node = &nodes[job as usize];
            backward.push(job);
            next = ending_at(node.end - node.length, sequences.linked(node), node.previous);
            if next != Some(node.previous) {
                block_ends.push(backward.len());
            }
        }
        forward.clear();
        forward.extend(backward.iter().rev());
    }

    /// The allowed move that looks best, or else any. A forbidden move is allowed if it looks better
    /// than all of this run.
    fn choose(&mut self, is_random: bool, work: &mut u64) -> Option<Move> {
        let (count, mut start) = (self.paths[FORWARD].len(), 0);
        let (mut best, mut least) = (None, (i64::MAX, u32::MAX));
        for &end in &self.block_ends {
            for (direction, first, last) in
                [(BACKWARD, start, end - 1), (FORWARD, count - end, count - start - 1)]
            {
                let to_end = (first..last).map(|from| (from, last));
                let inwards = (first + 2..last).map(|past| (first, past));
                for (from, past) in to_end.chain(inwards) {
                    let (job, passed) =
                        (self.paths[direction][from], &self.paths[direction][from + 1..=past]);
                    if !self.sequences.can_shift(direction, job, passed[passed.len() - 1]) {
                        continue;
                    }
                    *work += 15 + 3 * passed.len() as u64;
                    let estimate = self.estimate(direction, job, passed);
                    if estimate > least.0 {
                        continue;
                    }
                    let is_forbidden = |&other: &u32| {
                        self.forbidden[self.cell(direction, other, job)] > self.steps
                    };
                    let is_allowed =
                        estimate < self.best_of_run.makespan || !passed.iter().any(is_forbidden);
                    let key = (
                        if is_allowed && !is_random { estimate } else { i64::MAX },
                        self.rng.u32(..),
                    );
                    if key <= least {
                        (best, least) = (Some(Move { direction, from, past }), key);
                    }
                }
            }
            start = end;
        }
        best
    }

    /// The longest path through the jobs that a move reorders, if all other times stayed as they are.
    fn estimate(&self, direction: usize, job: u32, passed: &[u32]) -> i64 {
        let (along, against) =
            (&self.sequences.nodes[direction], &self.sequences.nodes[1 - direction]);
        let (mut end, mut longest) = (along[along[job as usize].previous as usize].end, 0);
        for &next in passed.iter().chain([&job]) {
            end = end.max(along[next as usize].ready) + along[next as usize].length;
            longest = longest.max(end + against[next as usize].ready);
        }
        let after = against[passed[passed.len() - 1] as usize].previous;
        longest.max(end + against[after as usize].end)
    }
}
