//! A tabu search near the best schedule of a job shop. It proves nothing.
//!
//! Only a change to a critical path can shorten a schedule. The path falls into *critical blocks* of
//! jobs that abut on one machine, and the change must give one of those another first or last job. So a
//! move shifts a job to an end of its critical block, or the job at an end inwards. In a flexible shop
//! it may also put a critical job on another machine. Each step makes the move that looks best, even if that is worse, and for a while forbids to undo the orders that it set.
//! A run of steps that stalls gives way to a new one, from a good schedule with a few random moves.

use super::sequences::{BACKWARD, FORWARD, Sequences};
use super::shop::{Assignment, job_shop};
use super::tuning::{ASSIGNMENT_TENURE, HOLD_STEPS, KICK_MOVES, STALL_STEPS, TENURE, TOLERANCE};
use crate::base::budget::Budget;
use crate::instance::{Packing, Spot};
use crate::presolve::jobs::Jobs;
use crate::rules::Rules;
use fastrand::Rng;

/// A schedule, as the start of each job and the index of its assignment.
#[derive(Clone)]
struct Schedule {
    makespan: i64,
    starts: Vec<i64>,
    assigned: Vec<usize>,
}

#[derive(Clone, Copy)]
enum Move {
    /// In this direction, the job at `from` in the path moves to just after the one at `past`.
    Shift { direction: usize, from: usize, past: usize },
    /// A job takes its assignment at `index`, between two neighbours on that machine.
    Assign { job: u32, index: usize, between: [u32; 2] },
}

/// The best move so far, by its estimate and then at random.
struct Pick {
    best: Option<Move>,
    least: (i64, u32),
}

impl Pick {
    /// A move that is not allowed is taken only if all are so.
    fn offer(&mut self, own: Move, estimate: i64, is_allowed: bool, rng: &mut Rng) {
        let key = (if is_allowed { estimate } else { i64::MAX }, rng.u32(..));
        if key <= self.least {
            (self.best, self.least) = (Some(own), key);
        }
    }
}

pub(super) struct Tabu {
    sequences: Sequences,
    /// For each job: its assignments, the index of the present one, and the step until which it keeps that.
    assignments: Vec<Vec<Assignment>>,
    assigned: Vec<usize>,
    kept_until: Vec<u64>,
    is_flexible: bool,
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
        let mut shop = job_shop(&jobs.instance, jobs.size.h, rules)?;
        let assignments: Vec<_> =
            jobs.list.iter().map(|job| std::mem::take(&mut shop.assignments[job.item])).collect();
        // Only jobs that can meet on a machine need cells.
        let is_flexible = assignments.iter().any(|own| own.len() > 1);
        let group = |own: &Vec<Assignment>| if is_flexible { Some(0) } else { own[0].machine };
        let mut counts = vec![0; shop.machines];
        assignments.iter().filter_map(group).for_each(|group| counts[group] += 1);
        let (mut columns, mut size) = (vec![0; shop.machines], 0);
        let cells = assignments.iter().map(|own| {
            let Some(group) = group(own) else { return (0, 0) };
            (size, columns[group]) = (size + counts[group], columns[group] + 1);
            (size - counts[group], columns[group] - 1)
        });
        let cells = cells.collect();
        let none = Schedule { makespan: i64::MAX, starts: Vec::new(), assigned: Vec::new() };
        Some(Self {
            sequences: Sequences::new(jobs, shop.machines),
            assigned: Vec::new(),
            kept_until: vec![0; jobs.len()],
            assignments,
            is_flexible,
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
            let assigned = jobs.list.iter().zip(&self.assignments).map(|(job, own)| {
                let choice = packing.choices.get(job.item).copied().flatten();
                own.iter().position(|it| it.choice == choice).unwrap_or(0)
            });
            self.load(&Schedule { makespan: packing.size.w, starts, assigned: assigned.collect() });
            self.note_schedule();
        }
    }

    fn load(&mut self, schedule: &Schedule) {
        self.assigned.clone_from(&schedule.assigned);
        let assigned = self.assignments.iter().zip(&self.assigned).map(|(own, &index)| own[index]);
        self.sequences.load(&schedule.starts, assigned);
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
            let mut choices = vec![None; jobs.instance.modes.as_ref().map_or(0, |_| jobs.len())];
            for (index, job) in jobs.list.iter().enumerate() {
                spots[job.item].x = self.best.starts[index];
                if let Some(choice) = choices.get_mut(job.item) {
                    *choice = self.assignments[index][self.best.assigned[index]].choice;
                }
            }
            Packing::with_choices(&jobs.instance, spots, choices)
        })
    }

    fn note_schedule(&mut self) {
        let makespan = self.sequences.makespan();
        self.stalled += 1;
        if makespan < self.best_of_run.makespan {
            let (starts, assigned) = (self.sequences.starts().collect(), self.assigned.clone());
            self.best_of_run = Schedule { makespan, starts, assigned };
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
        self.load(&self.base.clone());
        (0..KICK_MOVES).for_each(|_| self.make_move(true, work));
    }

    fn make_move(&mut self, is_random: bool, work: &mut u64) {
        *work += 200 + 6 * self.cells.len() as u64;
        self.steps += 1;
        self.find_critical_path();
        let mut pick = Pick { best: None, least: (i64::MAX, u32::MAX) };
        self.offer_shifts(&mut pick, is_random, work);
        if self.is_flexible {
            self.offer_assignments(&mut pick, is_random, work);
        }
        match pick.best {
            Some(Move::Shift { direction, from, past }) => {
                let (job, passed) =
                    (self.paths[direction][from], &self.paths[direction][from + 1..=past]);
                let until = self.steps + self.rng.u64(TENURE);
                for &other in passed {
                    let cell = self.cell(direction, job, other);
                    self.forbidden[cell] = until;
                }
                self.sequences.shift(direction, job, self.paths[direction][past]);
            }
            Some(Move::Assign { job, index, between }) => {
                *work += 15 * self.cells.len() as u64;
                self.kept_until[job as usize] = self.steps + self.rng.u64(ASSIGNMENT_TENURE);
                self.assigned[job as usize] = index;
                self.sequences.assign(job, self.assignments[job as usize][index], between);
            }
            None => {}
        }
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

    /// Offers each critical job's best place on each of its other machines.
    fn offer_assignments(&mut self, pick: &mut Pick, is_random: bool, work: &mut u64) {
        self.sequences.find_firsts();
        for &job in &self.paths[FORWARD] {
            let (own, present) = (&self.assignments[job as usize], self.assigned[job as usize]);
            for (index, &assignment) in own.iter().enumerate().filter(|it| it.0 != present) {
                if let Some((estimate, between)) = self.sequences.best_place(job, assignment, work)
                    && estimate <= pick.least.0
                {
                    let is_allowed = self.kept_until[job as usize] <= self.steps;
                    pick.offer(
                        Move::Assign { job, index, between },
                        estimate,
                        is_allowed && !is_random,
                        &mut self.rng,
                    );
                }
            }
        }
    }

    /// Offers the shifts within each critical block. A forbidden one is allowed if it looks better than all
    /// of this run.
    fn offer_shifts(&mut self, pick: &mut Pick, is_random: bool, work: &mut u64) {
        let (count, mut start) = (self.paths[FORWARD].len(), 0);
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
                    if estimate > pick.least.0 {
                        continue;
                    }
                    let is_forbidden = |&other: &u32| {
                        self.forbidden[self.cell(direction, other, job)] > self.steps
                    };
                    let is_allowed =
                        estimate < self.best_of_run.makespan || !passed.iter().any(is_forbidden);
                    pick.offer(
                        Move::Shift { direction, from, past },
                        estimate,
                        is_allowed && !is_random,
                        &mut self.rng,
                    );
                }
            }
            start = end;
        }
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
