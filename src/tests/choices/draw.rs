//! Seeded cases, each with a random handful of the features.

use super::case::{Block, Case, Hinted, Job, Lag, Mode};
use crate::{LinkKind, Minimize, Number};
use fastrand::Rng;
use std::ops::RangeInclusive;

/// A value from `range` once in `odds`, if the feature `is_on`.
fn maybe(rng: &mut Rng, is_on: bool, odds: u8, range: RangeInclusive<i64>) -> Option<i64> {
    (is_on && rng.u8(..odds) == 0).then(|| rng.i64(range))
}

fn some_of(rng: &mut Rng, count: usize) -> Vec<usize> {
    (0..count).filter(|_| rng.bool()).collect()
}

impl Case {
    pub fn draw(rng: &mut Rng, count: usize) -> Self {
        let objective =
            rng.choice([Minimize::ALL, &[Minimize::Box, Minimize::Wait]].concat()).unwrap();
        let [has_pools, has_horizon, has_now, has_gaps, moves] =
            [3, 4, 5, 4, 3].map(|odds| rng.u8(..odds) == 0);
        let (span, pools) = (count as i64 + 2, if has_pools { rng.usize(1..=3) } else { 1 });
        let mut case = Self {
            jobs: Vec::new(),
            blocks: Vec::new(),
            lags: Vec::new(),
            heights: (0..pools).map(|pool| rng.i64(if pool == 0 { 3 } else { 0 }..=4)).collect(),
            has_pools,
            capacities: (0..rng.usize(..=2)).map(|_| rng.i64(2..=4)).collect(),
            totals: (0..rng.usize(..5).saturating_sub(2))
                .map(|_| rng.i64(span - 2..=2 * span))
                .collect(),
            machines: rng.usize(..6).saturating_sub(2),
            gaps: [(); 2].map(|()| maybe(rng, has_gaps, 1, 0..=1).unwrap_or(0)),
            now: maybe(rng, has_now, 1, 1..=2).unwrap_or(0),
            move_cost: maybe(rng, moves && objective.is_sum(), 2, 0..=9),
            horizon: rng.i64(span..=2 * span),
            has_horizon,
            cumulative: rng.bool(),
            objective: objective.name(),
            is_fine: rng.u8(..4) == 0,
            unit: rng
                .choice([(1, 1), (1, 1), (1, 7), (3, 10), (1 << 30, 1)])
                .map(|(a, b)| Number::ratio(a, b))
                .unwrap(),
        };
        case.draw_jobs(rng, count, objective, moves);
        case.draw_blocks(rng, span);
        case.draw_lags(rng);
        if !has_horizon {
            let longest =
                |job: &Job| job.modes.iter().map(|it| it.w.max(it.h)).max().unwrap() + case.gaps[0];
            let lags = case.lags.iter().map(|lag| lag.min.max(-lag.max.unwrap_or(0)).max(0));
            case.horizon = span + 4 + case.jobs.iter().map(longest).chain(lags).sum::<i64>();
        }
        case
    }

    fn draw_mode(&self, rng: &mut Rng, [zeros, flat, costs]: [bool; 3]) -> Mode {
        Mode {
            w: maybe(rng, zeros, 4, 0..=0).unwrap_or(rng.i64(1..=3)),
            h: maybe(rng, zeros || flat, if flat { 1 } else { 4 }, 0..=0).unwrap_or(rng.i64(1..=3)),
            demands: self
                .capacities
                .iter()
                .map(|&most| maybe(rng, true, 2, 1..=most.max(3)).unwrap_or(0))
                .collect(),
            amounts: self.totals.iter().map(|_| rng.i64(0..=3)).collect(),
            machines: some_of(rng, self.machines),
            pools: some_of(rng, if self.has_pools { self.heights.len() } else { 0 }),
            cost: maybe(rng, costs, 1, 0..=9),
        }
    }

    fn draw_jobs(&mut self, rng: &mut Rng, count: usize, objective: Minimize, moves: bool) {
        let [modes, zeros, flat, windows, pins, rows, costs, skips, soft, turns] =
            [2, 4, 7, 2, 4, 3, 2, 3, 2, 2].map(|odds| rng.u8(..odds) == 0);
        let (span, is_sum, rows) = (count as i64 + 2, objective.is_sum(), rows && !self.cumulative);
        let has_weights = objective.counts_waiting() || objective.counts_tardiness();
        for _ in 0..count {
            let own = 0..if modes { rng.usize(1..=3) } else { 1 };
            let own: Vec<_> =
                own.map(|_| self.draw_mode(rng, [zeros, flat, costs && is_sum])).collect();
            let is_bare = |it: &Mode| {
                it.w * it.h > 0 && it.machines.is_empty() && it.demands.iter().all(|&it| it == 0)
            };
            let late_weight = maybe(rng, soft && objective == Minimize::Wait, 2, 0..=6);
            let hint = (moves && rng.u8(..4) > 0).then(|| Hinted {
                x: rng.i64(0..=span),
                y: maybe(rng, true, 2, 0..=2),
                mode: rng.bool().then(|| rng.usize(..own.len())),
                pool: (self.has_pools && rng.bool()).then(|| rng.usize(..self.heights.len())),
            });
            self.jobs.push(Job {
                turns: turns && objective == Minimize::Box && own.iter().all(is_bare),
                x: maybe(rng, pins, 3, 0..=span),
                y: maybe(rng, rows, 5, 0..=1),
                align: maybe(rng, rows, 3, 2..=3),
                min_y: maybe(rng, rows, 4, 0..=1),
                max_y: maybe(rng, rows, 4, 2..=4),
                release: maybe(rng, windows, 2, 0..=span / 2).unwrap_or(0),
                deadline: maybe(rng, windows, 4, span / 2 + 1..=2 * span),
                weight: maybe(rng, has_weights, 1, 0..=5),
                due: maybe(rng, objective.counts_tardiness() || late_weight.is_some(), 1, 0..=span)
                    .filter(|due| due % 5 < 4),
                late_weight,
                skip_cost: maybe(rng, skips && is_sum, 2, 0..=20),
                move_cost: maybe(rng, moves && is_sum, 2, 0..=15),
                hint,
                modes: own,
            });
        }
    }

    fn draw_blocks(&mut self, rng: &mut Rng, span: i64) {
        let drains = rng.u8(..3) == 0;
        for _ in 0..rng.usize(..6).saturating_sub(2) {
            let takes = Mode {
                w: rng.i64(1..=3),
                h: rng.i64(0..=4),
                amounts: Vec::new(),
                ..self.draw_mode(rng, [false; 3])
            };
            let (x, y) = (rng.i64(0..=span), if self.cumulative { 0 } else { rng.i64(0..=3) });
            self.blocks.push(Block { takes, x, y, is_drain: drains && rng.u8(..4) > 0 });
        }
        // A drain yields only to pinned jobs that have no choice.
        let Some(x) = self.blocks.iter().find(|block| block.is_drain).map(|block| block.x) else {
            return;
        };
        self.jobs[0].x = Some(x.max(self.jobs[0].release));
        for job in self.jobs.iter_mut().filter(|job| job.x.is_some()) {
            job.modes.truncate(1);
            job.modes[0].machines.truncate(1);
            job.modes[0].pools = Vec::from_iter(self.has_pools.then_some(0));
            (job.turns, job.skip_cost, job.hint) = (false, None, None);
            job.y = (!self.cumulative).then_some(job.y.unwrap_or(0));
        }
    }

    fn draw_lags(&mut self, rng: &mut Rng) {
        let (count, has_kinds) = (self.jobs.len(), rng.u8(..3) > 0);
        for _ in 0..if count > 1 && rng.bool() { rng.usize(1..=count) } else { 0 } {
            let from = rng.usize(..count);
            let to = (from + rng.usize(1..count)) % count;
            let kind =
                (has_kinds && rng.u8(..4) > 0).then(|| rng.choice(LinkKind::ALL).unwrap().name());
            let min = maybe(rng, kind.is_some(), 1, -4..=2).unwrap_or(0);
            let max = maybe(rng, kind.is_some(), 3, min..=min + 4);
            let (from, to) = if kind.is_some() { (from, to) } else { (from.min(to), from.max(to)) };
            self.lags.push(Lag { from, to, kind, min, max });
        }
    }

    /// A flexible shop with `chains` of `length` jobs.
    pub fn shop(rng: &mut Rng, chains: usize, length: usize) -> Self {
        let mut case = Self::draw(rng, 1);
        let job = |_| {
            let mode =
                |machine| Mode { w: rng.i64(1..=6), machines: vec![machine], ..Mode::default() };
            let mut modes: Vec<_> = (0..3).map(mode).collect();
            rng.shuffle(&mut modes);
            modes.truncate(rng.usize(1..=3));
            Job { modes, release: rng.i64(0..=3) * rng.i64(0..=1), ..Job::default() }
        };
        case.jobs = (0..chains * length).map(job).collect();
        let lags = (0..chains * length).filter(|to| to % length > 0);
        Self {
            lags: lags.map(|to| Lag { from: to - 1, to, kind: None, min: 0, max: None }).collect(),
            blocks: Vec::new(),
            heights: vec![1],
            has_pools: false,
            capacities: Vec::new(),
            totals: Vec::new(),
            machines: 3,
            gaps: [0; 2],
            move_cost: None,
            horizon: 3 + 6 * (chains * length) as i64,
            has_horizon: false,
            objective: "box",
            ..case
        }
    }
}
