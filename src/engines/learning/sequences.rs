//! A schedule on machines, given by the sequence of each: the disjunctive graph with every order
//! chosen. Each job starts as early as its links and its machine allow.
//!
//! Time can be read forwards or backwards, and whatever is kept for one direction is kept for both.

use super::pairs::links;
use super::shop::Assignment;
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
    /// The machine of each job, and as of [`Self::find_firsts`], the first job of each machine.
    machines: Vec<Option<usize>>,
    firsts: Vec<u32>,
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
    /// For this many machines. Each link must lead to a later job and have no lag.
    pub fn new(jobs: &Jobs, machines: usize) -> Self {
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
                    release: if direction == FORWARD {
                        jobs.instance.items[job.item].min_x
                    } else {
                        0
                    },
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
            machines: vec![None; count],
            firsts: vec![0; machines],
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
        self.places.len() as u32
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

    /// Takes the sequences from the starts and the assignments of a valid schedule.
    pub fn load(&mut self, starts: &[i64], assigned: impl Iterator<Item = Assignment>) {
        let none = self.none();
        assigned.zip(0..).for_each(|(assignment, job)| self.set(job, assignment));
        self.order.sort_unstable_by_key(|&job| (starts[job as usize], job));
        self.nodes.iter_mut().flatten().for_each(|node| node.previous = none);
        let mut lasts = vec![none; self.firsts.len()];
        for place in 0..self.order.len() {
            let job = self.order[place];
            self.places[job as usize] = place;
            if let Some(machine) = self.machines[job as usize] {
                self.join(FORWARD, std::mem::replace(&mut lasts[machine], job), job);
            }
        }
        self.update(0, self.order.len());
    }

    fn set(&mut self, job: u32, Assignment { machine, length, .. }: Assignment) {
        self.machines[job as usize] = machine;
        self.nodes.iter_mut().for_each(|nodes| nodes[job as usize].length = length);
    }

    /// Makes `second` the next job after `first` on their machine, in this direction.
    fn join(&mut self, direction: usize, first: u32, second: u32) {
        self.nodes[direction][second as usize].previous = first;
        self.nodes[1 - direction][first as usize].previous = second;
    }

    pub fn find_firsts(&mut self) {
        let none = self.none();
        self.firsts.fill(none);
        for (job, (node, machine)) in (0..).zip(self.nodes[FORWARD].iter().zip(&self.machines)) {
            if let Some(machine) = machine.filter(|_| node.previous == none) {
                self.firsts[machine] = job;
            }
        }
    }

    /// The neighbours between which `job` would have the shortest path through it on another machine, and
    /// that path, if all other times stayed as they are. Only places that surely make no cycle count.
    pub fn best_place(&self, job: u32, to: Assignment, work: &mut u64) -> Option<(i64, [u32; 2])> {
        let (none, machine) =
            (self.none(), to.machine.filter(|&it| Some(it) != self.machines[job as usize])?);
        let [forward, backward] =
            self.nodes.each_ref().map(|nodes| move |job: u32| &nodes[job as usize]);
        let (mut before, mut after, mut best) = (none, self.firsts[machine], None);
        while before == none || self.can_shift(FORWARD, job, before) {
            *work += 4;
            if after == none || self.can_shift(BACKWARD, job, after) {
                let head = forward(job).ready.max(forward(before).end);
                let path = head + to.length + backward(job).ready.max(backward(after).end);
                if best.is_none_or(|(least, _)| path < least) {
                    best = Some((path, [before, after]));
                }
            }
            if after == none {
                break;
            }
            (before, after) = (after, backward(after).previous);
        }
        best
    }

    /// Moves `job` to a place that [`Self::best_place`] has given.
    pub fn assign(&mut self, job: u32, to: Assignment, [before, after]: [u32; 2]) {
        let (none, [previous, next]) =
            (self.none(), self.nodes.each_ref().map(|it| it[job as usize].previous));
        for (first, second) in [(previous, next), (before, job), (job, after)] {
            self.join(FORWARD, first, second);
        }
        self.set(job, to);
        // The order is made anew. Meanwhile `places` counts what each job still waits for.
        self.order.clear();
        for (job, node) in (0..none).zip(&self.nodes[FORWARD]) {
            self.places[job as usize] =
                (node.links.1 - node.links.0) as usize + usize::from(node.previous != none);
            self.order.extend((self.places[job as usize] == 0).then_some(job));
        }
        for place in 0..none as usize {
            let job = self.order[place] as usize;
            let Node { links, previous: next, .. } = self.nodes[BACKWARD][job];
            for &later in self.linked[links.0 as usize..links.1 as usize]
                .iter()
                .chain((next != none).then_some(&next))
            {
                self.places[later as usize] -= 1;
                self.order.extend((self.places[later as usize] == 0).then_some(later));
            }
            self.places[job] = place;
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
            self.join(direction, first, second);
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
