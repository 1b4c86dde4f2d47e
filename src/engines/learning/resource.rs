//! The cumulative constraint along one axis: time-tabling and energy, both with explanations.

use super::propagator::Propagator;
use super::task::Task;
use super::trail::{Conflict, Lit, Reason, Trail, View};
use super::tuning::MOST_QUADRATIC_TASKS;
use crate::instance::Size;
use crate::instance::features::{CHOICES, JOBS, LATTICE};
use crate::rules::{Rule, Rules};
use std::ops::Range;

/// The tasks that must lie within an interval, and the compulsory parts of the others, have at
/// most its area.
pub(super) const OVERLOAD: Rule = Rule::new("learning-overload", &[JOBS, CHOICES, LATTICE]);

/// A task as it stood when the profile was built.
#[derive(Clone, Copy, Default, PartialEq)]
struct Bounds {
    start: View,
    size: Size,
    presence: Lit,
    earliest: i64,
    latest: i64,
}

impl Bounds {
    /// What it covers wherever it starts, with its demand.
    fn compulsory_part(&self) -> Option<Stretch> {
        let (from, to, load) = (self.latest, self.earliest + self.size.w, self.size.h);
        (from < to && load > 0).then_some(Stretch { from, to, load })
    }

    fn covers(&self, from: i64, to: i64) -> bool {
        self.latest <= from && to <= self.earliest + self.size.w
    }

    /// How much of `from..to` it covers wherever it starts.
    fn overlap(&self, from: i64, to: i64) -> i64 {
        (self.earliest + self.size.w - from).min(to - self.latest).min(self.size.w).min(to - from)
    }

    /// Why it covers `length` of `from..to`.
    fn explain(&self, from: i64, to: i64, length: i64, out: &mut Vec<Lit>) {
        out.push(Lit::at_least(self.start, from + length - self.size.w));
        out.push(Lit::at_most(self.start, to - length));
        out.extend((self.presence != Lit::TRUE).then_some(self.presence));
    }
}

/// A stretch over which the compulsory parts have one load.
#[derive(Clone, Copy, PartialEq)]
struct Stretch {
    from: i64,
    to: i64,
    load: i64,
}

/// A time at which `count` compulsory parts start or end, and by how much the load rises there.
struct Edge {
    time: i64,
    rise: i64,
    count: i32,
}

pub(super) struct Resource {
    /// The capacity is the upper bound of this view, plus a constant.
    limit: (View, i64),
    /// The capacity when it was last read, and the literal that says so.
    capacity: i64,
    capacity_holds: Lit,
    /// By falling demand, so that explanations take few tasks.
    tasks: Vec<Task>,
    bounds: Vec<Bounds>,
    /// Whether each task may have a place to be pushed off, even where the load has not risen.
    is_unsettled: Vec<bool>,
    /// The edges of the compulsory parts in `bounds` by time, and the load between them.
    edges: Vec<Edge>,
    profile: Vec<Stretch>,
    peak: Stretch,
    checks_overload: bool,
    /// The tasks by earliest start and by latest end, each with that time and the compulsory
    /// energy before it. They are kept between calls, because they stay nearly sorted.
    by_start: Vec<(i64, usize, i128)>,
    by_end: Vec<(i64, usize, i128)>,
}

impl Resource {
    /// `None` if fewer than two tasks take any of it. Each task must fit by itself.
    pub fn new(
        tasks: impl Iterator<Item = Task>,
        limit: (View, i64),
        rules: &Rules,
    ) -> Option<Self> {
        let mut tasks: Vec<_> =
            tasks.filter(|task| task.sizes().any(|size| size.area() > 0)).collect();
        tasks.sort_by_key(|task| -task.least.h);
        let order: Vec<_> = (0..tasks.len()).map(|task| (0, task, 0)).collect();
        (tasks.len() > 1).then(|| Self {
            limit,
            capacity: 0,
            capacity_holds: Lit::TRUE,
            bounds: vec![Bounds::default(); tasks.len()],
            is_unsettled: vec![true; tasks.len()],
            edges: Vec::new(),
            profile: Vec::new(),
            peak: Stretch { from: 0, to: 0, load: 0 },
            checks_overload: rules.on(OVERLOAD) && tasks.len() <= MOST_QUADRATIC_TASKS,
            by_start: order.clone(),
            by_end: order,
            tasks,
        })
    }

    /// Brings the bounds and the profile up to date, whether the search has gone forwards or back.
    /// Returns the times outside of which the load has not risen.
    fn read(&mut self, trail: &Trail, work: &mut u64) -> Range<i64> {
        *work += 3 * self.tasks.len() as u64;
        let (view, constant) = self.limit;
        let capacity = trail.upper(view) + constant;
        if std::mem::replace(&mut self.capacity, capacity) != capacity {
            self.capacity_holds = Lit::at_most(view, trail.upper(view));
            self.is_unsettled.fill(true);
        }
        let (mut from, mut to, mut has_changed) = (i64::MAX, i64::MIN, false);
        for (at, (task, bounds)) in self.tasks.iter().zip(&mut self.bounds).enumerate() {
            let ((size, presence), start) = (task.size(trail), task.start);
            let (earliest, latest) = (trail.lower(start), trail.upper(start));
            let new = Bounds { start, size, presence, earliest, latest };
            if new == *bounds {
                continue;
            }
            let (old, new) =
                (std::mem::replace(bounds, new).compulsory_part(), new.compulsory_part());
            self.is_unsettled[at] = true;
            if old != new {
                *work += 40;
                has_changed = true;
                old.into_iter().for_each(|part| add_edges(&mut self.edges, part, -1));
                if let Some(part) = new {
                    add_edges(&mut self.edges, part, 1);
                    (from, to) = (from.min(part.from), to.max(part.to));
                }
            }
        }
        if has_changed {
            *work += 3 * self.edges.len() as u64;
            self.build_profile();
        }
        from..to
    }

    fn build_profile(&mut self) {
        self.profile.clear();
        self.peak.load = 0;
        let mut load = 0;
        for pair in self.edges.windows(2) {
            load += pair[0].rise;
            let stretch = Stretch { from: pair[0].time, to: pair[1].time, load };
            self.profile.extend((load > 0).then_some(stretch));
            if load >= self.peak.load {
                self.peak = stretch;
            }
        }
    }

    /// Why tasks other than `except` leave less than `demand` free over `from..to`.
    fn explain_load(&self, from: i64, to: i64, demand: i64, except: View, out: &mut Vec<Lit>) {
        let mut free = self.capacity;
        out.extend((self.capacity_holds != Lit::TRUE).then_some(self.capacity_holds));
        for task in self.bounds.iter().filter(|task| task.covers(from, to) && task.start != except)
        {
            task.explain(from, to, to - from, out);
            free -= task.size.h;
            if free < demand {
                return;
            }
        }
        debug_assert!(false, "the profile has more load than its tasks");
    }

    /// Sets `pushed`, because short of it a task that meets `given` would touch `blocked`.
    fn push(
        &self,
        task: &Bounds,
        blocked: (i64, i64),
        given: Lit,
        pushed: Lit,
        trail: &mut Trail,
    ) -> Result<(), Conflict> {
        let first = trail.notes.len() as u32;
        trail.notes.extend([given, task.presence]);
        self.explain_load(blocked.0, blocked.1, task.size.h, task.start, &mut trail.notes);
        trail.set(pushed, Reason::Noted { first, end: trail.notes.len() as u32 })
    }

    fn explain_overload(&self, from: i64, to: i64) -> Vec<Lit> {
        let inside = || {
            self.bounds
                .iter()
                .map(|task| (task, task.overlap(from, to)))
                .filter(|&(task, length)| length > 0 && task.size.h > 0)
        };
        let energy: i128 =
            inside().map(|(task, length)| Size::new(length, task.size.h).area()).sum();
        let mut slack = energy - Size::new(to - from, self.capacity).area() - 1;
        debug_assert!(slack >= 0);
        let mut nogood = vec![self.capacity_holds];
        for (task, length) in inside().rev() {
            let spared = (slack / i128::from(task.size.h)).min(length.into()) as i64;
            slack -= Size::new(spared, task.size.h).area();
            if spared < length {
                task.explain(from, to, length - spared, &mut nogood);
            }
        }
        nogood
    }
}

impl Propagator for Resource {
    fn views(&self) -> Vec<View> {
        self.tasks.iter().flat_map(Task::views).chain([self.limit.0 ^ 1]).collect()
    }

    fn propagate(&mut self, trail: &mut Trail, work: &mut u64) -> Result<(), Conflict> {
        let risen = self.read(trail, work);
        self.push_tasks(risen, trail, work).inspect_err(|_| self.is_unsettled.fill(true))
    }

    fn propagate_further(&mut self, trail: &mut Trail, work: &mut u64) -> Result<(), Conflict> {
        if !self.checks_overload {
            return Ok(());
        }
        // The search may have gone back since the bounds were read.
        self.propagate(trail, work)?;
        self.test_overload(work)
    }
}

impl Resource {
    /// Time-tabling: pushes each task off the stretches that have no room for it.
    fn push_tasks(
        &mut self,
        risen: Range<i64>,
        trail: &mut Trail,
        work: &mut u64,
    ) -> Result<(), Conflict> {
        let peak = self.peak;
        if peak.load > self.capacity {
            let (middle, mut nogood) = (peak.from + (peak.to - peak.from) / 2, Vec::new());
            self.explain_load(middle, middle + 1, 0, Lit::TRUE.view, &mut nogood);
            return Err(Conflict::Nogood(nogood));
        }
        *work += 2 * self.tasks.len() as u64;
        for at in 0..self.bounds.len() {
            let task = &self.bounds[at];
            let touches = |start: i64| start < risen.end && risen.start < start + task.size.w;
            let may_move = task.earliest < task.latest
                && task.size.w > 0
                && peak.load > self.capacity - task.size.h
                && (self.is_unsettled[at] || touches(task.earliest) || touches(task.latest));
            let events = trail.events.len();
            if may_move {
                self.push_task(task, trail, work)?;
            }
            // A push may be undone before it is read.
            self.is_unsettled[at] = trail.events.len() > events;
        }
        Ok(())
    }

    /// A push crosses a whole stretch, so their number does not follow the size of the coordinates.
    fn push_task(&self, task: &Bounds, trail: &mut Trail, work: &mut u64) -> Result<(), Conflict> {
        *work += 30;
        let Bounds { start, size, mut earliest, mut latest, .. } = *task;
        let blocks =
            |it: &Stretch| it.load > self.capacity - size.h && !task.covers(it.from, it.to);
        for stretch in &self.profile[self.profile.partition_point(|it| it.to <= earliest)..] {
            if stretch.from >= earliest + size.w {
                break;
            }
            if blocks(stretch) {
                *work += self.tasks.len() as u64;
                let from = stretch.to.min(earliest + size.w) - 1;
                let given = Lit::at_least(start, from + 1 - size.w);
                earliest = stretch.to;
                self.push(task, (from, stretch.to), given, Lit::at_least(start, earliest), trail)?;
            }
        }
        let reached = self.profile.partition_point(|it| it.from < latest + size.w);
        for stretch in self.profile[..reached].iter().rev() {
            if stretch.to <= latest {
                break;
            }
            if blocks(stretch) {
                *work += self.tasks.len() as u64;
                let to = stretch.from.max(latest) + 1;
                let given = Lit::at_most(start, to - 1);
                latest = stretch.from - size.w;
                self.push(task, (stretch.from, to), given, Lit::at_most(start, latest), trail)?;
            }
        }
        Ok(())
    }

    /// Applies [`OVERLOAD`] to the bounds that were read last.
    fn test_overload(&mut self, work: &mut u64) -> Result<(), Conflict> {
        let count = self.tasks.len() as u64;
        *work += count * (20 + count);
        let bounds = &self.bounds;
        sort_with_energy(&mut self.by_start, &self.profile, |task| bounds[task].earliest);
        let end = |task: usize| bounds[task].latest + bounds[task].size.w;
        sort_with_energy(&mut self.by_end, &self.profile, end);
        let mut last = None;
        for &(to, task, before_to) in self.by_end.iter().rev() {
            if bounds[task].earliest == bounds[task].latest || last.replace(to) == Some(to) {
                continue;
            }
            let mut energy = before_to;
            for &(from, task, before_from) in self.by_start.iter().rev() {
                let Bounds { size, latest, .. } = bounds[task];
                // What its latest place has before `to`, less its compulsory part.
                let length = to.min(latest + size.w) - latest.max(from + size.w);
                if length > 0 {
                    energy += Size::new(length, size.h).area();
                    if energy - before_from > Size::new(to - from, self.capacity).area() {
                        return Err(Conflict::Nogood(self.explain_overload(from, to)));
                    }
                }
            }
        }
        Ok(())
    }
}

/// Adds the two edges of a compulsory part, or with a `sign` of -1 takes them away.
fn add_edges(edges: &mut Vec<Edge>, part: Stretch, sign: i32) {
    for (time, rise) in [(part.from, part.load), (part.to, -part.load)] {
        let at = edges.partition_point(|edge| edge.time < time);
        if edges.get(at).is_none_or(|edge| edge.time > time) {
            edges.insert(at, Edge { time, rise: 0, count: 0 });
        }
        edges[at].rise += i64::from(sign) * rise;
        edges[at].count += sign;
        if edges[at].count == 0 {
            edges.remove(at);
        }
    }
}

/// Sorts the tasks by `time`, and notes the profile's energy before each.
fn sort_with_energy(
    order: &mut [(i64, usize, i128)],
    profile: &[Stretch],
    time: impl Fn(usize) -> i64,
) {
    order.iter_mut().for_each(|entry| entry.0 = time(entry.1));
    for sorted in 1..order.len() {
        let mut at = sorted;
        while at > 0 && order[at - 1].0 > order[at].0 {
            order.swap(at - 1, at);
            at -= 1;
        }
    }
    let (mut rest, mut whole) = (profile, 0);
    for (time, _, energy) in order {
        while let Some(stretch) = rest.first().filter(|stretch| stretch.to <= *time) {
            whole += Size::new(stretch.to - stretch.from, stretch.load).area();
            rest = &rest[1..];
        }
        let part = rest.first().map(|s| Size::new((*time - s.from).max(0), s.load).area());
        *energy = whole + part.unwrap_or(0);
    }
}
