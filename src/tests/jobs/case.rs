//! Small seeded schedules that mix every feature, in plain integers.

use crate::{Minimize, Number, Problem, Rect, Resource};
use fastrand::Rng;
use serde_json::{Value, json};

/// A job, or a block.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Job {
    pub w: i64,
    pub h: i64,
    pub demands: Vec<i64>,
    pub x: Option<i64>,
    pub y: Option<i64>,
    pub align: Option<i64>,
    pub release: i64,
    pub deadline: Option<i64>,
    pub due: Option<i64>,
    pub weight: i64,
    /// Earlier jobs that it waits for.
    pub after: Vec<usize>,
}

#[derive(Clone, Debug)]
pub struct Case {
    pub jobs: Vec<Job>,
    pub blocks: Vec<Job>,
    pub height: i64,
    pub capacities: Vec<i64>,
    pub horizon: Option<i64>,
    pub gap: i64,
    pub cumulative: bool,
    pub minimize: Minimize,
    /// Each length stands for this many times itself, and each weight for a third of itself.
    pub unit: Number,
}

impl Case {
    pub fn draw(rng: &mut Rng, count: usize) -> Self {
        let [zeros, blocks, windows, pins, after, gap] =
            [3, 2, 2, 5, 2, 6].map(|odds| rng.u8(..odds) == 0);
        let (cumulative, height, longest) =
            (rng.bool(), rng.i64(2..=4), if count > 5 { 6 } else { 3 });
        let capacities: Vec<_> = (0..rng.usize(..=3)).map(|_| rng.i64(2..=5)).collect();
        let minimize = rng.choice([Minimize::Box, Minimize::Wait, Minimize::Tardiness]).unwrap();
        let (span, has_heights) =
            (count as i64 * longest / 2 + 2, capacities.is_empty() || rng.u8(..5) > 0);
        let mut jobs: Vec<Job> = Vec::new();
        while jobs.len() < count {
            let mut maybe = |is_on: bool, odds: u8, range| {
                (is_on && rng.u8(..odds) == 0).then(|| rng.i64(range))
            };
            let mut job = Job {
                w: maybe(zeros, 4, 0..=0).or(maybe(true, 1, 1..=longest)).unwrap(),
                h: maybe(zeros, 4, 0..=0).or(maybe(has_heights, 1, 1..=height)).unwrap_or(0),
                demands: capacities.iter().map(|&most| maybe(true, 1, 0..=most).unwrap()).collect(),
                x: maybe(pins, 4, 0..=span),
                y: maybe(pins && !cumulative, 4, 0..=1),
                align: maybe(pins && !cumulative, 4, 2..=2),
                release: maybe(windows || minimize == Minimize::Wait, 2, 0..=span / 2).unwrap_or(0),
                deadline: maybe(windows, 4, span / 2 + 1..=2 * span),
                due: maybe(minimize == Minimize::Tardiness, 1, 0..=span).filter(|due| due % 5 < 4),
                weight: maybe(true, 2, 0..=4).unwrap_or(3),
                after: (0..jobs.len())
                    .filter(|_| maybe(after, count as u8, 0..=0).is_some())
                    .collect(),
            };
            // A twin, or a job that differs from one in a single way.
            if let Some(last) = jobs.last().filter(|last| last.x.is_none() && rng.u8(..4) == 0) {
                job = match rng.u8(..6) {
                    0 => Job { demands: job.demands, ..last.clone() },
                    1 => Job { weight: job.weight, ..last.clone() },
                    2 => Job { due: job.due, ..last.clone() },
                    _ => last.clone(),
                };
            }
            jobs.push(job);
        }
        let block = |_| Job {
            w: rng.i64(1..=3),
            h: rng.i64(0..=height + 1),
            demands: capacities
                .iter()
                .map(|&most| rng.i64(0..=most + 1) * rng.i64(0..=1))
                .collect(),
            x: Some(rng.i64(0..=span + 2)),
            y: Some(rng.i64(0..=height)).filter(|_| !cumulative),
            ..Job::default()
        };
        let blocks = (0..if blocks { 1 + count % 3 } else { 0 }).map(block).collect();
        let horizon = (rng.u8(..5) == 0).then(|| rng.i64(span..=2 * span));
        let (over, under) = rng.choice([(1, 1), (1, 1), (1, 7), (3, 10), (1 << 30, 1)]).unwrap();
        let unit = Number::ratio(over, under);
        Self {
            jobs,
            blocks,
            height,
            capacities,
            horizon,
            gap: gap.into(),
            cumulative,
            minimize,
            unit,
        }
    }

    /// A job shop with `chains` of `length` jobs, on as many machines. Some have a release, a deadline,
    /// no duration or a second machine.
    pub fn shop(rng: &mut Rng, chains: usize, length: usize) -> Self {
        let [zeros, deadlines, doubles, gap] = [4, 5, 5, 8].map(|odds| rng.u8(..odds) == 0);
        let minimize = if rng.u8(..4) == 0 { Minimize::Wait } else { Minimize::Box };
        let (count, mut jobs) = (chains * length, Vec::new());
        for index in 0..count {
            let mut held = vec![0; length];
            (0..=u8::from(doubles)).for_each(|_| held[rng.usize(..length)] = 1);
            jobs.push(Job {
                w: rng.i64(i64::from(!zeros)..=if count > 5 { 9 } else { 3 }),
                h: held[0],
                demands: held[1..].to_vec(),
                release: rng.i64(0..=3) * rng.i64(0..=1),
                deadline: (deadlines && rng.u8(..4) == 0).then(|| count as i64 * rng.i64(2..=4)),
                weight: rng.i64(0..=3),
                after: Vec::from_iter((index % length > 0).then(|| index - 1)),
                ..Job::default()
            });
        }
        Self {
            jobs,
            blocks: Vec::new(),
            height: 1,
            capacities: vec![1; length - 1],
            horizon: None,
            gap: gap.into(),
            cumulative: true,
            minimize,
            unit: 1.into(),
        }
    }

    /// The `kept` jobs alone, which are in rising order, with the precedences among them.
    pub fn only(&self, kept: &[usize]) -> Self {
        let place = |earlier: &usize| kept.binary_search(earlier).ok();
        let job =
            |it: &Job| Job { after: it.after.iter().filter_map(place).collect(), ..it.clone() };
        Self { jobs: kept.iter().map(|&index| job(&self.jobs[index])).collect(), ..self.clone() }
    }

    pub fn number(&self, length: i64) -> Number {
        self.unit.times(length.into()).unwrap()
    }

    /// The objective that a cost in the case's own integers stands for.
    pub fn value(&self, cost: i64) -> Number {
        let weight = Number::ratio(1, if self.minimize == Minimize::Box { 1 } else { 3 });
        self.number(cost).times(weight).unwrap()
    }

    fn rect(&self, job: &Job) -> Rect {
        let number = |length: Option<i64>| length.map(|length| self.number(length));
        let rect = Rect::job(self.number(job.w), self.number(job.h))
            .with_x(number(job.x))
            .with_y(number(job.y));
        job.demands
            .iter()
            .enumerate()
            .fold(rect, |rect, (index, &amount)| rect.with_demand(index, self.number(amount)))
    }

    pub fn problem(&self) -> Problem {
        let number = |length: Option<i64>| length.map(|length| self.number(length));
        let mut problem = Problem::new();
        for &capacity in &self.capacities {
            problem.add_resource(Resource::new(self.number(capacity))).unwrap();
        }
        for job in &self.jobs {
            let rect = (self.rect(job).with_align(number(job.align)))
                .with_release(self.number(job.release))
                .with_deadline(number(job.deadline))
                .with_due(number(job.due))
                .with_weight(
                    (self.minimize != Minimize::Box).then(|| Number::ratio(job.weight.into(), 3)),
                );
            let index = problem.add(rect).unwrap();
            job.after.iter().for_each(|&earlier| problem.add_after(index, earlier).unwrap());
        }
        for block in &self.blocks {
            problem.add_block(self.rect(block)).unwrap();
        }
        let has_heights = self.jobs.iter().any(|job| job.h > 0);
        problem.set_height(number(has_heights.then_some(self.height))).unwrap();
        problem.set_max_width(number(self.horizon)).unwrap();
        problem.set_gap(self.number(self.gap)).unwrap();
        problem.set_cumulative(self.cumulative);
        problem.set_minimize(self.minimize);
        problem
    }

    /// The question for `tests/cpsat_judge.py`.
    pub fn json(&self) -> Value {
        let job = |it: &Job| {
            json!({
                "w": it.w, "h": it.h, "demands": it.demands, "x": it.x, "y": it.y, "align": it.align,
                "after": it.after, "release": it.release, "deadline": it.deadline, "due": it.due,
                "weight": it.weight,
            })
        };
        let each = |jobs: &[Job]| Vec::from_iter(jobs.iter().map(job));
        json!({
            "jobs": each(&self.jobs), "blocks": each(&self.blocks), "height": self.height, "gap": self.gap,
            "capacities": self.capacities, "horizon": self.far(), "cumulative": self.cumulative,
            "minimize": format!("{:?}", self.minimize),
        })
    }

    /// No job needs to end later.
    pub fn far(&self) -> i64 {
        let all = || self.jobs.iter().chain(&self.blocks);
        let last = all().map(|job| job.release.max(job.x.unwrap_or(0)) + job.w + self.gap).max();
        let far = last.unwrap_or(0) + self.jobs.iter().map(|job| job.w + self.gap).sum::<i64>();
        self.horizon.map_or(far, |horizon| horizon.min(far))
    }
}
