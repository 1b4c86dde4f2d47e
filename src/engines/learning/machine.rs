//! A machine: a resource on which no two tasks can overlap.
//!
//! Each pair of its tasks has an order literal, and the arcs under those keep the two apart. That
//! alone decides the constraint. This file reasons on sets of tasks, and speaks through the same
//! literals: edge-finding sets them, and each task is pushed past all that are known to precede it.
//! Both run forwards in time and then backwards.

use super::propagator::Propagator;
use super::task::Task;
use super::trail::{Conflict, Lit, Reason, Trail, View};
use crate::instance::features::{CHOICES, JOBS, LATTICE};
use crate::rules::{Rule, Rules};

/// Detectable precedences. The tasks that precede another run one at a time, so it starts no sooner
/// than the earliest start of any set of them plus all their lengths. It must be off where two of them
/// may overlap or be interrupted.
pub(super) const PRECEDENCES: Rule = Rule::new("learning-precedences", &[JOBS, CHOICES, LATTICE]);

/// If a set of tasks and one more cannot all end by the set's latest end, the one more ends last, and
/// so follows each of the set. It must be off where two of them may overlap or be interrupted.
pub(super) const EDGE_FINDING: Rule = Rule::new("learning-edge-finding", &[JOBS, CHOICES, LATTICE]);

/// A task that is on the machine, in one direction of time. It starts at `view + offset`. While its
/// mode is open it has its least length, which is a part of what it will occupy.
#[derive(Clone, Copy, Default)]
struct Bounds {
    task: usize,
    view: View,
    offset: i64,
    length: i64,
    presence: Lit,
    earliest: i64,
    latest_end: i64,
}

impl Bounds {
    fn starts_from(&self, time: i64) -> Lit {
        Lit::at_least(self.view, time - self.offset)
    }

    fn ends_by(&self, time: i64) -> Lit {
        Lit::at_most(self.view, time - self.length - self.offset)
    }

    /// Why it is on the machine, and not before `time`.
    fn explain_start(&self, time: i64, out: &mut Vec<Lit>) {
        out.push(self.starts_from(time));
        out.extend((self.presence != Lit::TRUE).then_some(self.presence));
    }
}

/// The tasks as one direction of time sees them.
struct Direction {
    is_backward: bool,
    /// At `second * count + first`, the literal that `first` precedes `second`.
    orders: Vec<Lit>,
    /// By earliest start. They stay nearly sorted between calls. An absent task has no length.
    bounds: Vec<Bounds>,
}

pub(super) struct Machine {
    tasks: Vec<Task>,
    directions: [Direction; 2],
    detects_precedences: bool,
    finds_edges: bool,
}

impl Machine {
    /// `precedes(i, j)` is the literal that task `i` ends before task `j` starts. Where both are
    /// present, it or `precedes(j, i)` can be made to hold in every solution.
    pub fn new(tasks: Vec<Task>, precedes: impl Fn(usize, usize) -> Lit, rules: &Rules) -> Self {
        let count = tasks.len();
        let direction = |is_backward| {
            let order = |at: usize| match (at / count, at % count) {
                (second, first) if first == second => !Lit::TRUE,
                (second, first) if is_backward => precedes(second, first),
                (second, first) => precedes(first, second),
            };
            let bounds = (0..count).map(|task| Bounds { task, ..Bounds::default() }).collect();
            Direction { is_backward, orders: (0..count * count).map(order).collect(), bounds }
        };
        Self {
            directions: [false, true].map(direction),
            tasks,
            detects_precedences: rules.on(PRECEDENCES),
            finds_edges: rules.on(EDGE_FINDING),
        }
    }
}

impl Propagator for Machine {
    fn views(&self) -> Vec<View> {
        self.tasks.iter().flat_map(Task::views).collect()
    }

    fn propagate_further(&mut self, trail: &mut Trail, work: &mut u64) -> Result<(), Conflict> {
        for direction in &mut self.directions {
            direction.read(&self.tasks, trail, work);
            if self.finds_edges {
                direction.find_edges(trail, work)?;
            }
            if self.detects_precedences {
                direction.push_past_predecessors(trail, work)?;
            }
        }
        Ok(())
    }
}

impl Direction {
    fn read(&mut self, tasks: &[Task], trail: &Trail, work: &mut u64) {
        *work += 6 * tasks.len() as u64;
        for at in 0..self.bounds.len() {
            let task = self.bounds[at].task;
            let (size, presence) = tasks[task].size(trail);
            let length = if size.h > 0 { size.w } else { 0 };
            let view = tasks[task].start ^ View::from(self.is_backward);
            let offset = if self.is_backward { -length } else { 0 };
            let (earliest, latest_end) =
                (trail.lower(view) + offset, trail.upper(view) + offset + length);
            let mut place = at;
            while place > 0 && self.bounds[place - 1].earliest > earliest {
                self.bounds[place] = self.bounds[place - 1];
                place -= 1;
            }
            self.bounds[place] =
                Bounds { task, view, offset, length, presence, earliest, latest_end };
        }
    }

    /// For each task, the literal that it precedes `second`.
    fn orders_before(&self, second: &Bounds) -> &[Lit] {
        &self.orders[second.task * self.bounds.len()..][..self.bounds.len()]
    }

    /// Applies [`PRECEDENCES`].
    fn push_past_predecessors(&self, trail: &mut Trail, work: &mut u64) -> Result<(), Conflict> {
        *work += self.bounds.len().pow(2) as u64;
        // Arcs have put each task's predecessors before it in `bounds`. All of those end by `reach`.
        let mut reach = i64::MIN;
        for (at, second) in self.bounds.iter().enumerate().filter(|it| it.1.length > 0) {
            let may_move = reach > second.earliest;
            reach = reach.max(second.earliest).saturating_add(second.length);
            if !may_move {
                continue;
            }
            let orders = self.orders_before(second);
            // The predecessors from `busy_from` on run with no pause until `end`.
            let (mut busy_from, mut end) = (0, i64::MIN);
            for (place, first) in self.bounds[..at].iter().enumerate() {
                if first.length > 0 && trail.holds(orders[first.task]) {
                    busy_from = if first.earliest >= end { place } else { busy_from };
                    end = end.max(first.earliest).saturating_add(first.length);
                }
            }
            if end > second.earliest {
                let (first, from) = (trail.notes.len() as u32, self.bounds[busy_from].earliest);
                for task in &self.bounds[busy_from..at] {
                    if task.length > 0 && trail.holds(orders[task.task]) {
                        trail.notes.push(orders[task.task]);
                        task.explain_start(from, &mut trail.notes);
                    }
                }
                trail.notes.extend((second.presence != Lit::TRUE).then_some(second.presence));
                let reason = Reason::Noted { first, end: trail.notes.len() as u32 };
                trail.set(second.starts_from(end.min(second.latest_end)), reason)?;
            }
        }
        Ok(())
    }

    /// Applies [`EDGE_FINDING`] to each set of all the tasks within an interval, and fails if such a
    /// set is longer than its interval.
    fn find_edges(&self, trail: &mut Trail, work: &mut u64) -> Result<(), Conflict> {
        *work += 2 * self.bounds.len().pow(2) as u64;
        for to in self.bounds.iter().filter(|it| it.length > 0).map(|it| it.latest_end) {
            // Of the tasks from `at` on: the sum of those that end by `to`, and the longest other.
            let (mut sum, mut longest, mut length) = (0, 0, 0);
            for (at, task) in self.bounds.iter().enumerate().rev() {
                if task.latest_end <= to {
                    sum += task.length;
                } else if task.length > length && task.earliest + task.length <= to {
                    (longest, length) = (at, task.length);
                }
                let room = to - task.earliest;
                if sum > 0 && length > room - sum {
                    if sum > room {
                        let mut nogood = Vec::new();
                        self.explain_set(at, to, sum, &mut nogood);
                        return Err(Conflict::Nogood(nogood));
                    }
                    self.put_last(&self.bounds[longest], at, to, sum, trail, work)?;
                    length = 0;
                }
            }
        }
        Ok(())
    }

    /// The tasks from `at` on that end by `to`.
    fn set(&self, at: usize, to: i64) -> impl Iterator<Item = &Bounds> {
        self.bounds[at..].iter().filter(move |task| task.length > 0 && task.latest_end <= to)
    }

    /// Why that set lies within an interval that is just shorter than `length`.
    fn explain_set(&self, at: usize, to: i64, length: i64, out: &mut Vec<Lit>) {
        let from = self.bounds[at].earliest;
        for task in self.set(at, to) {
            task.explain_start(from, out);
            out.push(task.ends_by(from + length - 1));
        }
    }

    /// Makes `last` follow that set, whose lengths have this `sum`.
    fn put_last(
        &self,
        last: &Bounds,
        at: usize,
        to: i64,
        sum: i64,
        trail: &mut Trail,
        work: &mut u64,
    ) -> Result<(), Conflict> {
        *work += 2 * self.bounds.len() as u64;
        let (orders, first) = (self.orders_before(last), trail.notes.len() as u32);
        for order in self.set(at, to).map(|task| orders[task.task]) {
            if !trail.holds(order) {
                if trail.notes.len() as u32 == first {
                    last.explain_start(self.bounds[at].earliest, &mut trail.notes);
                    self.explain_set(at, to, sum + last.length, &mut trail.notes);
                }
                trail.set(order, Reason::Noted { first, end: trail.notes.len() as u32 })?;
            }
        }
        Ok(())
    }
}
