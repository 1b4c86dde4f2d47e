//! The cumulative constraint along one axis: time-tabling and energy, both with explanations.

use super::propagator::Propagator;
use super::trail::{Conflict, Lit, Reason, Trail, View};
use crate::instance::Size;
use crate::instance::features::JOBS;
use crate::rules::{Rule, Rules};

/// The tasks that must lie within an interval, and the compulsory parts of the others, have at
/// most its area.
pub(super) const OVERLOAD: Rule = Rule::new("learning-overload", &[JOBS]);

/// After this many more tests in vain, the overload test skips one more chance, up to a limit.
const MISSES_PER_SKIP: u32 = 16;
const MOST_SKIPS: u32 = 64;

/// An item along the axis: `w` is its length, and `h` its demand.
#[derive(Clone, Copy)]
pub(super) struct Task {
    pub start: View,
    /// Its size when `wide` fails, and when it holds.
    pub sizes: [Size; 2],
    pub wide: Lit,
}

impl Task {
    /// The size that it has at least, and the literal that says so.
    pub fn size(&self, trail: &Trail) -> (Size, Lit) {
        let [a, b] = self.sizes;
        if trail.holds(self.wide) {
            (b, self.wide)
        } else if trail.fails(self.wide) {
            (a, !self.wide)
        } else {
            (Size::new(a.w.min(b.w), a.h.min(b.h)), Lit::TRUE)
        }
    }
}

/// A task as it stood when the profile was built.
#[derive(Clone, Copy, PartialEq)]
struct Bounds {
    start: View,
    size: Size,
    shape: Lit,
    earliest: i64,
    latest: i64,
}

impl Bounds {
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
        out.extend((self.shape != Lit::TRUE).then_some(self.shape));
    }
}

/// A stretch over which the compulsory parts have one load.
#[derive(Clone, Copy)]
struct Stretch {
    from: i64,
    to: i64,
    load: i64,
}

pub(super) struct Resource {
    capacity: i64,
    /// By falling demand, so that explanations take few tasks.
    tasks: Vec<Task>,
    bounds: Vec<Bounds>,
    steps: Vec<(i64, i64)>,
    profile: Vec<Stretch>,
    /// Whether time-tabling, and the overload test, have nothing to say of `bounds`.
    is_settled: bool,
    is_tested: bool,
    checks_overload: bool,
    /// The overload tests since one found a conflict, and how many chances to skip before the next.
    misses: u32,
    skips: u32,
    /// The tasks by earliest start and by latest end, each with that time and the compulsory
    /// energy before it. They are kept between calls, because they stay nearly sorted.
    by_start: Vec<(i64, usize, i128)>,
    by_end: Vec<(i64, usize, i128)>,
}

impl Resource {
    pub fn new(mut tasks: Vec<Task>, capacity: i64, rules: &Rules) -> Self {
        tasks.sort_by_key(|task| -task.sizes[0].h.min(task.sizes[1].h));
        let order: Vec<_> = (0..tasks.len()).map(|task| (0, task, 0)).collect();
        Self {
            capacity,
            tasks,
            bounds: Vec::new(),
            steps: Vec::new(),
            profile: Vec::new(),
            is_settled: false,
            is_tested: false,
            checks_overload: rules.on(OVERLOAD),
            misses: 0,
            skips: 0,
            by_start: order.clone(),
            by_end: order,
        }
    }

    /// Returns whether any bound differs from the last call's.
    fn read_bounds(&mut self, trail: &Trail) -> bool {
        let read = |task: &Task| {
            let ((size, shape), start) = (task.size(trail), task.start);
            Bounds { start, size, shape, earliest: trail.lower(start), latest: trail.upper(start) }
        };
        let same = self
            .tasks
            .iter()
            .zip(&self.bounds)
            .take_while(|&(task, old)| read(task) == *old)
            .count();
        self.bounds.truncate(same);
        self.bounds.extend(self.tasks[same..].iter().map(read));
        same < self.tasks.len()
    }

    fn build_profile(&mut self) {
        self.steps.clear();
        for &Bounds { size, earliest, latest, .. } in &self.bounds {
            if latest < earliest + size.w {
                self.steps.extend([(latest, size.h), (earliest + size.w, -size.h)]);
            }
        }
        self.steps.sort_unstable_by_key(|step| step.0);
        self.profile.clear();
        let mut load = 0;
        for pair in self.steps.windows(2) {
            load += pair[0].1;
            if load > 0 && pair[0].0 < pair[1].0 {
                self.profile.push(Stretch { from: pair[0].0, to: pair[1].0, load });
            }
        }
    }

    /// Why tasks other than `except` leave less than `demand` free over `from..to`.
    fn explain_load(&self, from: i64, to: i64, demand: i64, except: View, out: &mut Vec<Lit>) {
        let mut free = self.capacity;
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
        trail.notes.extend([given, task.shape]);
        self.explain_load(blocked.0, blocked.1, task.size.h, task.start, &mut trail.notes);
        trail.set(pushed, Reason::Noted { first, end: trail.notes.len() as u32 })
    }

    fn explain_overload(&self, from: i64, to: i64) -> Vec<Lit> {
        let inside = || self.bounds.iter().map(|t| (t, t.overlap(from, to))).filter(|t| t.1 > 0);
        let energy: i128 =
            inside().map(|(task, length)| Size::new(length, task.size.h).area()).sum();
        let mut slack = energy - Size::new(to - from, self.capacity).area() - 1;
        debug_assert!(slack >= 0);
        let mut nogood = Vec::new();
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
    /// Time-tabling: pushes each task off the stretches that have no room for it. A push
    /// crosses a whole stretch, so their number does not follow the size of the coordinates.
    fn propagate(&mut self, trail: &mut Trail, work: &mut u64) -> Result<(), Conflict> {
        *work += 3 * self.tasks.len() as u64;
        if self.read_bounds(trail) || !self.is_settled {
            let events = trail.events.len();
            (self.is_settled, self.is_tested) = (false, false);
            self.push_tasks(trail, work)?;
            self.is_settled = trail.events.len() == events;
        }
        Ok(())
    }

    /// The longer it finds nothing, the less often it runs.
    fn check(&mut self, _: &Trail, work: &mut u64) -> Result<(), Conflict> {
        if !self.checks_overload || self.is_tested {
            return Ok(());
        }
        if self.skips > 0 {
            self.skips -= 1;
            return Ok(());
        }
        self.test_overload(work).inspect_err(|_| self.misses = 0)?;
        self.misses = self.misses.saturating_add(1);
        (self.is_tested, self.skips) = (true, (self.misses / MISSES_PER_SKIP).min(MOST_SKIPS));
        Ok(())
    }
}

impl Resource {
    fn push_tasks(&mut self, trail: &mut Trail, work: &mut u64) -> Result<(), Conflict> {
        self.build_profile();
        *work += (8 * self.tasks.len() + 12 * self.steps.len()) as u64;
        let Some(peak) = self.profile.iter().max_by_key(|stretch| stretch.load) else {
            return Ok(());
        };
        if peak.load > self.capacity {
            let (middle, mut nogood) = (peak.from + (peak.to - peak.from) / 2, Vec::new());
            self.explain_load(middle, middle + 1, 0, Lit::TRUE.view, &mut nogood);
            return Err(Conflict::Nogood(nogood));
        }
        for task in &self.bounds {
            let Bounds { start, size, mut earliest, mut latest, .. } = *task;
            if earliest == latest || peak.load <= self.capacity - size.h {
                continue;
            }
            *work += 2 * self.profile.len() as u64;
            let blocks =
                |s: &&Stretch| s.load > self.capacity - size.h && !task.covers(s.from, s.to);
            for stretch in self.profile.iter().filter(blocks) {
                if stretch.from >= earliest + size.w {
                    break;
                }
                if stretch.to > earliest {
                    let from = stretch.to.min(earliest + size.w) - 1;
                    let given = Lit::at_least(start, from + 1 - size.w);
                    earliest = stretch.to;
                    self.push(
                        task,
                        (from, stretch.to),
                        given,
                        Lit::at_least(start, earliest),
                        trail,
                    )?;
                }
            }
            for stretch in self.profile.iter().rev().filter(blocks) {
                if stretch.to <= latest {
                    break;
                }
                if stretch.from < latest + size.w {
                    let to = stretch.from.max(latest) + 1;
                    let given = Lit::at_most(start, to - 1);
                    latest = stretch.from - size.w;
                    self.push(task, (stretch.from, to), given, Lit::at_most(start, latest), trail)?;
                }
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
