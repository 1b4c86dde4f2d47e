//! Small seeded problems with constraints, in plain integers.

use crate::{Number, Problem, Rect};
use fastrand::Rng;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    FixedX,
    FixedY,
    Release,
    Deadline,
    After,
    Align,
    Gap,
    Rotation,
}

pub const FEATURES: [Feature; 8] = {
    use Feature::*;
    [FixedX, FixedY, Release, Deadline, After, Align, Gap, Rotation]
};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Job {
    pub w: i64,
    pub h: i64,
    pub rotatable: bool,
    pub x: Option<i64>,
    pub y: Option<i64>,
    pub release: Option<i64>,
    pub deadline: Option<i64>,
    pub align: Option<i64>,
    /// The jobs that it waits for. Brute force needs them to be earlier ones.
    pub after: Vec<usize>,
}

/// What is said about a side of the box.
#[derive(Clone, Copy, Debug)]
pub enum Side {
    Given(i64),
    AtMost(i64),
    Free,
}

#[derive(Clone, Debug)]
pub struct Case {
    pub jobs: Vec<Job>,
    pub gap: i64,
    pub cumulative: bool,
    /// Every length stands for this many times itself, as `(numerator, denominator)`.
    pub unit: (i64, i64),
}

/// How large a case is.
#[derive(Clone, Copy)]
pub struct Extent {
    pub jobs: usize,
    pub side: i64,
    pub width: i64,
    pub height: i64,
}

impl Case {
    pub fn random(rng: &mut Rng, extent: Extent, features: &[Feature], cumulative: bool) -> Self {
        let has = |feature| features.contains(&feature);
        let mut jobs: Vec<Job> = Vec::new();
        while jobs.len() < extent.jobs {
            if let Some(last) = jobs.last().filter(|last| last.x.is_none() && rng.u8(..4) == 0) {
                // A twin, or a job that only looks like one.
                let differs = has(Feature::Release) && rng.u8(..3) == 0;
                let release =
                    if differs { Some(last.release.unwrap_or(0) + 1) } else { last.release };
                jobs.push(Job { release, ..last.clone() });
                continue;
            }
            let (w, h) = (rng.i64(1..=extent.side), rng.i64(1..=extent.side));
            if jobs.iter().any(|job| (job.w, job.h) == (w, h) || (job.h, job.w) == (w, h)) {
                continue;
            }
            let mut maybe = |feature, one_in: usize, range| {
                (has(feature) && rng.usize(..one_in) == 0).then(|| rng.i64(range))
            };
            let job = Job {
                w,
                h,
                rotatable: maybe(Feature::Rotation, 2, 0..=0).is_some(),
                x: maybe(Feature::FixedX, extent.jobs, 0..=extent.width / 2),
                y: maybe(Feature::FixedY, extent.jobs, 0..=extent.height / 2)
                    .filter(|_| !cumulative),
                release: maybe(Feature::Release, 3, 0..=extent.width / 3),
                deadline: maybe(Feature::Deadline, 3, extent.width / 3 + 1..=extent.width),
                align: maybe(Feature::Align, 2, 2..=3).filter(|_| !cumulative),
                after: (0..jobs.len())
                    .filter(|_| maybe(Feature::After, extent.jobs, 0..=0).is_some())
                    .collect(),
            };
            jobs.push(job);
        }
        let unit = [(1, 1), (1, 1), (1, 7), (3, 10), (1 << 40, 1)][rng.usize(..5)];
        Self { jobs, gap: has(Feature::Gap).into(), cumulative, unit }
    }

    /// Each feature with a chance of two in five.
    pub fn mixed(rng: &mut Rng, extent: Extent) -> Self {
        let features: Vec<_> = FEATURES.into_iter().filter(|_| rng.u8(..5) < 2).collect();
        let cumulative = rng.u8(..5) < 2;
        Self::random(rng, extent, &features, cumulative)
    }

    /// Whether a job may lie wherever there is room for it.
    pub fn has_free_jobs(&self) -> bool {
        let free =
            |job: &Job| Job { w: job.w, h: job.h, rotatable: job.rotatable, ..Job::default() };
        !self.cumulative && self.jobs.iter().all(|job| *job == free(job))
    }

    pub fn number(&self, length: i64) -> Number {
        Number::ratio((length * self.unit.0).into(), self.unit.1.into())
    }

    pub fn problem(&self, width: Side, height: Side) -> Problem {
        let number = |length: Option<i64>| length.map(|length| self.number(length));
        let mut problem = Problem::new();
        for job in &self.jobs {
            let rect = Rect::new(self.number(job.w), self.number(job.h))
                .with_rotation(job.rotatable)
                .with_x(number(job.x))
                .with_y(number(job.y))
                .with_release(number(job.release))
                .with_deadline(number(job.deadline))
                .with_align(number(job.align));
            problem.add(rect).unwrap();
        }
        for (index, job) in self.jobs.iter().enumerate() {
            job.after.iter().for_each(|&earlier| problem.add_after(index, earlier).unwrap());
        }
        problem.set_gap(self.number(self.gap)).unwrap();
        problem.set_cumulative(self.cumulative);
        match width {
            Side::Given(side) => problem.set_width(self.number(side)).unwrap(),
            Side::AtMost(side) => problem.set_max_width(self.number(side)).unwrap(),
            Side::Free => {}
        }
        match height {
            Side::Given(side) => problem.set_height(self.number(side)).unwrap(),
            Side::AtMost(side) => problem.set_max_height(self.number(side)).unwrap(),
            Side::Free => {}
        }
        problem
    }
}
