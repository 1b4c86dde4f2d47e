//! A schedule on machines, given by the sequence of each: the disjunctive graph with every order
//! chosen. Each job starts as early as its links and its machine allow.
//!
//! Time can be read forwards or backwards, and whatever is kept for one direction is kept for both.

use super::pairs::links;
use crate::presolve::jobs::Jobs;

pub(super) const FORWARD: usize = 0;
pub(super) const BACKWARD: usize = 1;

/// A job, as one direction of time sees it.
#[derive(Clone, Copy, Default)]
pub(super) struct Node {
    pub length: i64,
    release: i64,
    /// Its earliest start by its release and its links, and its end once its machine counts too.
    pub ready: i64,
    pub end: i64,
    /// The job before it on its machine.
    pub previous: u32,
    /// Where the jobs that it waits for lie in [`Sequences::linked`].
    links: (u32, u32),
}

pub(super) struct Sequences {
    /// For each direction, the jobs and then a node of no length that stands for no job.
    pub nodes: [Vec<Node>; 2],
    linked: Vec<u32>,
    /// The jobs of each machine.
    machines: Vec<Vec<usize>>,
    /// The jobs that no link leaves.
    pub last_jobs: Vec<u32>,
    /// A topological order, and each job's place in it.
    order: Vec<u32>,
    places: Vec<usize>,
    /// For [`Self::shift`]: the jobs that must move along with the one that is shifted.
    is_carried: Vec<bool>,
    carried: Vec<u32>,
}

impl Sequences {
    /// No job may be on two machines, and each link must lead to a later job and have no lag.
    pub fn new(jobs: &Jobs, machines: Vec<Vec<usize>>) -> Self {
        let (count, mut linked) = (jobs.len(), Vec::new());
        let nodes = [FORWARD, BACKWARD].map(|direction| {
            let mut earlier = vec![Vec::new(); count];
            for link in links(jobs) {
                let ends = [link.from, link.to];
                earlier[ends[1 - direction]].push(ends[direction] as u32);
            }
            let nodes = jobs.list.iter().zip(earlier).map(|(job, earlier)| {
                let first = linked.len() as u32;
                linked.extend(earlier);
                Node {
                    length: job.window.least.w,
                    release: if direction == FORWARD { job.window.earliest } else { 0 },
                    links: (first, linked.len() as u32),
                    ..Node::default()
                }
            });
            nodes.chain([Node::default()]).collect()
        });
        let all = 0..count as u32;
        Self {
            nodes,
            linked,
            machines,
            last_jobs: all
                .clone()
                .filter(|&job| jobs.list[job as usize].successors.is_empty())
                .collect(),
            order: all.collect(),
            places: vec![0; count],
            is_carried: vec![false; count + 1],
            carried: Vec::new(),
        }
    }

    /// The node that stands for no job.
    pub fn none(&self) -> u32 {
        self.order.len() as u32
    }

    /// The jobs that `node` waits for.
    pub fn linked(&self, node: &Node) -> &[u32] {
        &self.linked[node.links.0 as usize..node.links.1 as usize]
    }

    pub fn makespan(&self) -> i64 {
        self.last_jobs.iter().map(|&job| self.nodes[FORWARD][job as usize].end).max().unwrap_or(0)
    }

    pub fn starts(&self) -> impl Iterator<Item = i64> {
        self.nodes[FORWARD][..self.order.len()].iter().map(|node| node.end - node.length)
    }

    /// Takes the sequences from the starts of a valid schedule.
    pub fn load(&mut self, starts: &[i64]) {
        let none = self.none();
        self.order.sort_unstable_by_key(|&job| (starts[job as usize], job));
        self.order.iter().enumerate().for_each(|(place, &job)| self.places[job as usize] = place);
        self.nodes.iter_mut().flatten().for_each(|node| node.previous = none);
        for machine in &mut self.machines {
            machine.sort_unstable_by_key(|&job| starts[job]);
            for pair in machine.windows(2) {
                self.nodes[FORWARD][pair[1]].previous = pair[0] as u32;
                self.nodes[BACKWARD][pair[0]].previous = pair[1] as u32;
            }
        }
        self.update(0, self.order.len());
    }

    /// Whether `job` can surely be shifted past `past` without a cycle. A path from one of its links
    /// to `past` would leave at least as much to do after the link as from `past` on.
    pub fn can_shift(&self, direction: usize, job: u32, past: u32) -> bool {
        let against = &self.nodes[1 - direction];
        against[job as usize].ready < against[past as usize].end
    }

    /// Moves `job` to just after `past`, which comes later on its machine in this direction.
    pub fn shift(&mut self, direction: usize, job: u32, past: u32) {
        let previous = |direction: usize, job: u32| self.nodes[direction][job as usize].previous;
        let closed = (previous(direction, job), previous(1 - direction, job));
        for (first, second) in [closed, (past, job), (job, previous(1 - direction, past))] {
            self.nodes[direction][second as usize].previous = first;
            self.nodes[1 - direction][first as usize].previous = second;
        }
        // Between the two, all that now follows `job` moves behind the rest.
        let (from, to) = (self.places[job as usize], self.places[past as usize]);
        let place = |steps: usize| if direction == FORWARD { from + steps } else { from - steps };
        let mut kept = 0;
        for steps in 0..=from.abs_diff(to) {
            let other = self.order[place(steps)];
            let node = &self.nodes[direction][other as usize];
            let is_carried = |job: &u32| self.is_carried[*job as usize];
            if other == job
                || is_carried(&node.previous)
                || self.linked(node).iter().any(is_carried)
            {
                self.is_carried[other as usize] = true;
                self.carried.push(other);
            } else {
                (self.order[place(kept)], self.places[other as usize]) = (other, place(kept));
                kept += 1;
            }
        }
        debug_assert!(!self.is_carried[past as usize]);
        for (steps, other) in (kept..).zip(self.carried.drain(..)) {
            (self.order[place(steps)], self.places[other as usize]) = (other, place(steps));
            self.is_carried[other as usize] = false;
        }
        self.update(from.min(to), from.max(to) + 1);
    }

    /// Works out the times again, after a change to the places `first..end` of the order.
    fn update(&mut self, first: usize, end: usize) {
        let time = |nodes: &mut [Node], job: u32| {
            let node = nodes[job as usize];
            let mut ready = node.release;
            let mut link = node.links.0;
            while link < node.links.1 {
                ready = ready.max(nodes[self.linked[link as usize] as usize].end);
                link += 1;
            }
            let end = ready.max(nodes[node.previous as usize].end) + node.length;
            (nodes[job as usize].ready, nodes[job as usize].end) = (ready, end);
        };
        self.order[first..].iter().for_each(|&job| time(&mut self.nodes[FORWARD], job));
        self.order[..end].iter().rev().for_each(|&job| time(&mut self.nodes[BACKWARD], job));
    }
}
