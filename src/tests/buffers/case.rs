//! Buffers in plain integers, and seeded draws of them.

use crate::{LifetimeGap, Minimize, Number, Problem, Rect, Resource};
use fastrand::Rng;
use serde::Serialize;

/// No draw needs a higher pool.
pub const HIGHEST: i64 = 200;

#[derive(Clone, Debug, Default, Serialize)]
pub struct Buffer {
    pub lower: i64,
    pub upper: i64,
    pub size: i64,
    /// Each is a start, an end, and the bytes that are kept, which may be none.
    pub gaps: Vec<[i64; 4]>,
    /// An earlier buffer.
    pub share_with: Option<usize>,
    pub align: i64,
    pub pin: Option<i64>,
    pub min_y: Option<i64>,
    pub max_y: Option<i64>,
    pub pools: Vec<usize>,
    pub skip_cost: Option<i64>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Case {
    pub buffers: Vec<Buffer>,
    /// Each has a pin.
    pub blocks: Vec<Buffer>,
    /// That of the box, or with `has_pools` those of the pools. The peak under a `None` is minimised.
    pub capacities: Vec<Option<i64>>,
    pub has_pools: bool,
    pub spills: bool,
    /// A byte of the case is this many of the problem.
    #[serde(skip)]
    pub byte: Number,
}

impl Buffer {
    /// The bytes that are live at a time.
    pub fn bytes_at(&self, time: i64) -> Option<(i64, i64)> {
        let gap = self.gaps.iter().find(|gap| (gap[0]..gap[1]).contains(&time));
        let bytes = gap.map_or((0, self.size), |gap| (gap[2], gap[3]));
        ((self.lower..self.upper).contains(&time) && bytes.0 < bytes.1).then_some(bytes)
    }

    pub fn takes_pool(&self, pool: usize) -> bool {
        self.pools.is_empty() || self.pools.contains(&pool)
    }

    fn draw(rng: &mut Rng, moments: i64, largest: i64) -> Self {
        let lower = rng.i64(0..moments).min(rng.i64(0..moments));
        let (upper, size) = (rng.i64(lower + 1..=moments), rng.i64(1..=largest));
        Self { lower, upper, size, align: 1, ..Self::default() }
    }

    /// Of 4 gaps, `partial` keep some bytes. Those lie above the offset only if they may `float`.
    fn add_gaps(&mut self, rng: &mut Rng, partial: u8, float: bool) {
        let mut time = self.lower + rng.i64(0..=2);
        while time < self.upper && rng.u8(..4) > 0 {
            let (end, high) =
                (rng.i64(time + 1..=self.upper.min(time + 3)), rng.i64(1..=self.size));
            let low = if float { rng.i64(0..high) } else { 0 };
            let [low, high] = if rng.u8(..4) < partial { [low, high] } else { [0; 2] };
            self.gaps.push([time, end, low, high]);
            time = end + rng.i64(0..=2);
        }
    }
}

impl Case {
    /// Each feature is in about half of the draws.
    pub fn draw(rng: &mut Rng, count: usize, largest: i64) -> Self {
        let moments = rng.i64(2..=3 + count as i64);
        let [gaps, floats, shares, aligns, spills, has_pools] =
            [3, 2, 2, 2, 1, 2].map(|it| rng.u8(..4) < it);
        let (limits, partial) = (rng.u8(..4) == 0, rng.u8(..=4));
        let pools = if has_pools { rng.usize(1..=3) } else { 1 };
        let some_pools =
            |rng: &mut Rng| Vec::from_iter((0..pools).filter(|_| has_pools && rng.u8(..6) == 0));
        let mut buffers = Vec::<Buffer>::new();
        for index in 0..count {
            let mut own = Buffer::draw(rng, moments, largest);
            if gaps && rng.u8(..3) > 0 {
                own.add_gaps(rng, partial, floats);
            } else if rng.u8(..30) == 0 {
                own.size = 0;
            }
            let other = (shares && index > 0 && rng.u8(..3) == 0).then(|| rng.usize(..index));
            own.share_with = other.filter(|&other| own.size.min(buffers[other].size) > 0);
            own.align = if aligns { [1, 1, 2, 2, 3, 4][rng.usize(..6)] } else { 1 };
            let mut limit =
                |most: i64| (limits && own.size > 0 && rng.u8(..7) == 0).then(|| rng.i64(0..=most));
            (own.pin, own.min_y) = (limit(2).map(|it| it * own.align), limit(3));
            own.max_y = limit(2 * largest).map(|it| it + own.size);
            own.pools = some_pools(rng);
            own.skip_cost = (spills && rng.u8(..8) > 0)
                .then(|| if rng.bool() { own.size } else { rng.i64(0..=9) });
            buffers.push(own);
        }
        let blocks = (0..rng.usize(..8).saturating_sub(5)).map(|_| {
            let (pin, pools) = (Some(rng.i64(0..=largest)), some_pools(rng));
            Buffer { pin, pools, ..Buffer::draw(rng, moments, 2) }
        });
        let blocks = blocks.collect();
        let load =
            |time| buffers.iter().filter_map(|it| it.bytes_at(time)).map(|it| it.1 - it.0).sum();
        let peak: i64 = (0..moments).map(load).max().unwrap_or(0);
        let share = if spills { 2 * peak / 3 } else { peak + 1 } / pools as i64;
        let mut capacities =
            Vec::from_iter((0..pools).map(|_| Some((share + rng.i64(-1..=2)).max(1))));
        if !spills && rng.u8(..4) > 0 {
            capacities[rng.usize(..pools)] = None;
        }
        let byte = [Number::from(1), Number::from(1), Number::from(4096), Number::ratio(3, 7)]
            [rng.usize(..4)];
        Self { buffers, blocks, capacities, has_pools, spills, byte }
    }

    pub fn bytes(&self, count: i64) -> Number {
        self.byte.times(count.into()).unwrap()
    }

    /// The objective that a cost stands for. A question of fit has none.
    pub fn objective(&self, cost: i64) -> Option<Number> {
        let has_height = self.buffers.iter().any(|buffer| buffer.size > 0);
        match self.spills {
            true => Some(cost.into()),
            false => (self.capacities.contains(&None) && has_height).then(|| self.bytes(cost)),
        }
    }

    pub fn moments(&self) -> i64 {
        self.buffers.iter().fold(1, |end, buffer| buffer.upper.max(end))
    }

    pub fn problem(&self) -> Problem {
        let (mut problem, bytes) =
            (Problem::new(), |count: Option<i64>| count.map(|it| self.bytes(it)));
        problem.set_width(Number::from(self.moments())).unwrap();
        problem.set_minimize(if self.spills { Minimize::Cost } else { Minimize::Box });
        for &capacity in &self.capacities {
            match self.has_pools {
                true => problem
                    .add_pool(bytes(capacity).map_or(Resource::unlimited(), Resource::new))
                    .map(drop),
                false => problem.set_height(bytes(capacity)),
            }
            .unwrap();
        }
        let gap = |&[start, end, low, high]: &[i64; 4]| match low < high {
            true => LifetimeGap::new(start, end).with_kept(self.bytes(low), self.bytes(high)),
            false => LifetimeGap::new(start, end),
        };
        let rect = |it: &Buffer| {
            Rect::job(it.upper - it.lower, self.bytes(it.size))
                .with_x(Number::from(it.lower))
                .with_y(bytes(it.pin))
                .with_pools(it.pools.clone())
        };
        for buffer in &self.buffers {
            let rect = rect(buffer)
                .with_gaps(buffer.gaps.iter().map(gap))
                .with_align(bytes(Some(buffer.align).filter(|&align| align > 1)))
                .with_min_y(bytes(buffer.min_y))
                .with_max_y(bytes(buffer.max_y))
                .with_skip_cost(buffer.skip_cost.map(Number::from));
            let index = problem.add(rect).unwrap();
            buffer
                .share_with
                .iter()
                .for_each(|&other| problem.add_shared_offset(index, other).unwrap());
        }
        self.blocks.iter().for_each(|block| _ = problem.add_block(rect(block)).unwrap());
        problem
    }
}
