//! The tree of starts with a table of the states that it has left behind.

use super::starts::Starts;
use crate::base::memory::{KIB, Lease};
use crate::instance::Spot;
use crate::instance::features::JOBS;
use crate::presolve::jobs::Jobs;
use crate::rules::{Rule, Rules};
use crate::search::Tree;
use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};
use std::sync::Arc;

/// A state that was left earlier had started the same jobs by a time no later and at no
/// greater penalty, and what it had running would now be over or end no later (Demeulemeester and Herroelen's cutset rule). Any
/// completion of this state completes that one, and so is not the first schedule of the tree.
/// It holds only where the resource is divisible.
pub(super) const CUTSET: Rule = Rule::new("schedule-cutset", &[JOBS]);

/// The table is emptied when its states hold this many words, or when it cannot grow.
const MOST_WORDS: usize = 1 << 20;

/// A set of jobs.
type Set = u128;

#[derive(Default)]
struct SetHasher(u64);

impl Hasher for SetHasher {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u128(byte.into()));
    }

    fn write_u128(&mut self, set: u128) {
        let folded = self.0 ^ set as u64 ^ ((set >> 64) as u64).wrapping_mul(0xd6e8_feb8_6659_fd93);
        let product = u128::from(folded) * 0x9e37_79b9_7f4a_7c15;
        self.0 = product as u64 ^ (product >> 64) as u64;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

#[derive(Clone)]
pub(super) struct DeadEnds {
    starts: Starts,
    remembers: bool,
    started: Set,
    /// For each set of started jobs, where in `words` its latest state begins.
    latest: HashMap<Set, u32, BuildHasherDefault<SetHasher>>,
    /// A state is: where the one before it begins or 0, its time, its penalty, its number of runs, and for each
    /// run the end and the child number that started it.
    words: Vec<i64>,
    lease: Lease,
}

impl DeadEnds {
    pub fn new(jobs: Arc<Jobs>, rules: &Rules, lease: Lease) -> Self {
        let remembers = rules.on(CUTSET) && jobs.len() <= Set::BITS as usize;
        let starts = Starts::new(jobs, rules, true);
        Self { starts, remembers, started: 0, latest: HashMap::default(), words: vec![0], lease }
    }

    fn child(&self, job: usize) -> i64 {
        let is_wide = self.starts.at.states[job].size != self.starts.at.jobs.list[job].shapes[0];
        2 * job as i64 + i64::from(is_wide)
    }

    fn is_dominated(&self, work: &mut u64) -> bool {
        let now = self.starts.at.now.time;
        let is_no_worse = |run: &[i64]| {
            let job = run[1] as usize / 2;
            let state = &self.starts.at.states[job];
            run[0] <= now || run[0] <= state.x + state.size.w && run[1] == self.child(job)
        };
        *work += 30;
        let mut at = self.latest.get(&self.started).map_or(0, |&at| at as usize);
        while at > 0 {
            *work += 12;
            let runs = &self.words[at + 4..][..2 * self.words[at + 3] as usize];
            if self.words[at + 1] <= now
                && self.words[at + 2] <= self.starts.at.penalty
                && runs.chunks_exact(2).all(is_no_worse)
            {
                return true;
            }
            at = self.words[at] as usize;
        }
        false
    }

    fn remember(&mut self, work: &mut u64) {
        *work += 50;
        // While a table doubles, it takes three times its size.
        let bytes = 3 * (8 * self.words.len() + 40 * self.latest.len());
        if self.words.len() > MOST_WORDS
            || !self.lease.cover((bytes + 8 * KIB).next_multiple_of(64 * KIB))
        {
            self.words.truncate(1);
            self.latest.clear();
        }
        let before = self.latest.insert(self.started, self.words.len() as u32).unwrap_or(0);
        let running = self.starts.at.running();
        self.words.extend([
            before.into(),
            self.starts.at.now.time,
            self.starts.at.penalty,
            running.len() as i64,
        ]);
        for run in running.iter().rev() {
            self.words.extend([run.end, self.child(run.job)]);
        }
    }

    fn toggle(&mut self, child: u64) {
        if self.remembers && child < self.starts.move_on() {
            self.started ^= 1 << (child / 2);
        }
    }
}

impl Tree for DeadEnds {
    fn descend(&mut self, from: u64, work: &mut u64) -> Option<u64> {
        let is_fresh_moment = self.remembers && self.starts.at.now.next_job == 0;
        if is_fresh_moment && from == 0 && self.is_dominated(work) {
            return None;
        }
        let child = self.starts.descend(from, work);
        match child {
            Some(child) => self.toggle(child),
            None if is_fresh_moment && from > 0 => self.remember(work),
            None => {}
        }
        child
    }

    fn ascend(&mut self, child: u64) {
        self.toggle(child);
        self.starts.ascend(child);
    }

    fn is_complete(&self) -> bool {
        self.starts.is_complete()
    }

    fn write_spots(&self, spots: &mut [Spot]) {
        self.starts.write_spots(spots);
    }
}
