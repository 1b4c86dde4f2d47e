//! A bound on the sum of the penalties, from a time-indexed relaxation with Lagrange multipliers.
//!
//! Each resource has a price at each time. A job then starts wherever its penalty plus the price of what
//! it takes is least, with no regard for the others. No schedule takes more than there is, so none costs
//! less than the sum of those least values, less the price of all the capacity. That holds at any
//! prices, and is worked out in integers. Floats only move the prices, by subgradient steps.

use super::{Engine, MAX_LARGE};
use crate::base::budget::{Budget, Stopped};
use crate::base::memory::Lease;
use crate::instance::features::JOBS;
use crate::instance::{Instance, Packing, Query};
use crate::presolve::windows::{Window, windows};
use crate::search::{Search, Step};
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

/// It keeps the windows, counts the height as a resource, and leaves every other constraint out. It must
/// be off where the cost is not a sum, or a job may be smaller than its item. It never finds a packing.
pub(super) static ENGINE: Engine = Engine {
    name: "schedule-lagrangian",
    decides: JOBS,
    suits: |it| {
        it.instance.len() <= MAX_LARGE && it.instance.penalties.iter().any(|it| it.weight > 0)
    },
    build: |input| {
        let (instance, query, best) = (input.instance, input.query, input.best);
        Box::new(Refuter { shared: input.context.scratch(), instance, query, best })
    },
    // An easy query is settled sooner without it. It ends by itself, so until then its share is large.
    delay: |_| 200_000,
    odds: |_| (1.0, 1.0),
    ..Engine::DEFAULT
};

/// Time is cut into equal slots, each with one price. There are at most so many on all resources, and at
/// most so many for all jobs together, which keeps one step to some milliseconds.
const MOST_SLOTS: usize = 8_192;
const MOST_STARTS: usize = 1 << 22;
/// A job of the mean duration covers up to twice so many slots. Finer ones would only slow the steps.
const SLOTS_IN_A_JOB: f64 = 12.0;

/// A run of steps from the best prices so far. Its step is halved whenever the bound stalls.
struct Descent {
    first_step: f64,
    /// The part of the direction that is the latest subgradient.
    freshness: f64,
    /// How much a change of price spreads to the slots around it.
    smoothing: f64,
    most_stalled: u32,
}

/// Chosen on the first two berths, `wt40_1`, `wt40_31` and `wt40_61`. The first suits waiting. On one machine
/// the best prices fall slowly over a long time, which takes the smoothing of the others.
const DESCENTS: [Descent; 3] = [
    Descent { first_step: 1.0, freshness: 0.5, smoothing: 0.0, most_stalled: 10 },
    Descent { first_step: 0.05, freshness: 0.03, smoothing: 60.0, most_stalled: 60 },
    Descent { first_step: 0.005, freshness: 0.03, smoothing: 5.0, most_stalled: 60 },
];
const HALVINGS: u32 = 6;
/// A bound that creeps up must not hold a descent for ever, so the step is halved after so many in any case.
const MOST_STEPS: u32 = 400;

/// What lasts from one query to the next. All queries of a solve have the same box.
#[derive(Default)]
pub(crate) struct Lagrangian {
    bound: AtomicI64,
    relaxation: Mutex<Option<Relaxation>>,
}

impl Lagrangian {
    /// No schedule costs less.
    pub fn bound(&self) -> i64 {
        self.bound.load(Relaxed)
    }
}

struct Refuter {
    shared: Arc<Lagrangian>,
    instance: Arc<Instance>,
    query: Query,
    best: Option<Arc<Packing>>,
}

impl Search for Refuter {
    fn run(&mut self, budget: &mut Budget) -> Step {
        let (Some(cost), Some(best)) = (self.query.cost, &self.best) else { return Step::GaveUp };
        let mut held = self.shared.relaxation.lock().unwrap_or_else(PoisonError::into_inner);
        if held.is_none() {
            let Ok(new) = Relaxation::new(&self.instance, self.query, best, budget) else {
                return Step::Paused;
            };
            *held = new;
        }
        let Some(relaxation) = held.as_mut() else { return Step::GaveUp };
        while !relaxation.is_done() && budget.spend(relaxation.advance(&self.instance)) {}
        self.shared.bound.store(relaxation.bound(), Relaxed);
        match relaxation.is_done() {
            _ if relaxation.bound() > cost => Step::Exhausted,
            true => Step::GaveUp,
            false => Step::Paused,
        }
    }
}

/// The slots: `count` of them, each `1 << shift` long. Outside them nothing has a price.
#[derive(Clone, Copy)]
struct Slots {
    origin: i64,
    shift: u32,
    count: usize,
}

impl Slots {
    /// The slot that holds `time`, or `count` past the last.
    fn at(self, time: i64) -> usize {
        ((time - self.origin) >> self.shift).min(self.count as i64) as usize
    }

    fn start(self, slot: usize) -> i64 {
        self.origin + ((slot as i64) << self.shift)
    }
}

/// One resource, with an entry for each slot and one more for all later time.
struct PricedResource {
    demands: Vec<i64>,
    capacity: i64,
    /// Of one unit for one step of time. None passes `most_price`, which keeps every sum below 2^60.
    prices: Vec<i64>,
    most_price: i64,
    best_prices: Vec<i64>,
    /// The price of one unit from the origin to the start of the slot.
    sums: Vec<i64>,
    /// The area that the jobs take at their cheapest starts.
    usage: Vec<f64>,
    /// The recent excess of that, as a part of the capacity.
    direction: Vec<f64>,
}

impl PricedResource {
    /// The price of one unit from the origin until `time`.
    fn until(&self, slots: Slots, time: i64) -> i64 {
        let slot = slots.at(time);
        self.sums[slot] + self.prices[slot] * (time - slots.start(slot))
    }

    fn slot_area(&self, slots: Slots) -> f64 {
        self.capacity as f64 * (1i64 << slots.shift) as f64
    }
}

struct Relaxation {
    windows: Vec<Window>,
    slots: Slots,
    resources: Vec<PricedResource>,
    /// Steps aim at this cost, and a greater penalty counts as this.
    aim: i64,
    /// Prices and values are costs times this.
    scale: i64,
    /// How far smoothing reaches, in slots.
    reach: f64,
    /// The next job, the value of those before it, and the best value of all jobs less the capacity.
    job: usize,
    value: i128,
    best_value: i128,
    /// The halvings in all descents, and the steps since the last one: in all, and with no gain.
    halvings: u32,
    steps: u32,
    stalled: u32,
    _lease: Lease,
}

impl Relaxation {
    /// The slots cover the `best` schedule. `None` if there is no memory.
    fn new(
        instance: &Instance,
        query: Query,
        best: &Packing,
        budget: &mut Budget,
    ) -> Result<Option<Self>, Stopped> {
        let Ok(windows) = windows(instance, query.size, budget)? else { return Ok(None) };
        let (jobs, rows) = (instance.len(), 1 + instance.resources.len());
        let origin = windows.iter().map(|window| window.earliest).min().unwrap_or(0);
        let length = (best.size.w - origin).max(1) as u64;
        let most = (MOST_SLOTS.min(MOST_STARTS / jobs) / rows).max(2) as u64;
        let durations = windows.iter().take(best.spots.len()).map(|window| window.least.w as f64);
        let mean_duration = durations.sum::<f64>() / best.spots.len() as f64;
        let fine_enough = ((mean_duration / SLOTS_IN_A_JOB) as u64).max(1).ilog2();
        let shift = length.div_ceil(most).next_power_of_two().ilog2().max(fine_enough);
        let slots = Slots { origin, shift, count: (length >> shift) as usize };
        let mut lease = budget.memory().empty_lease();
        if !lease.cover(jobs * size_of::<Window>() + rows * (8 * jobs + 56 * (slots.count + 1))) {
            return Ok(None);
        }
        budget.charge((rows * (jobs + 5 * slots.count)) as u64)?;
        let heights = (instance.items.iter().map(|item| item.size.h).collect(), query.size.h);
        let further = instance.resources.iter().map(|it| (it.demands.clone(), it.capacity));
        let priced = |(demands, capacity): (Vec<i64>, i64)| PricedResource {
            most_price: (1 << 60)
                / (rows as i64)
                / (length as i64)
                / demands.iter().copied().fold(capacity, i64::max),
            demands,
            capacity,
            prices: vec![0; slots.count + 1],
            best_prices: vec![0; slots.count + 1],
            sums: vec![0; slots.count + 1],
            usage: vec![0.0; slots.count + 1],
            direction: vec![0.0; slots.count + 1],
        };
        let penalties = instance.penalties.iter().zip(&best.spots).map(|(it, spot)| it.at(spot.x));
        let aim = penalties.sum::<i64>().max(query.cost.unwrap_or(0) + 1).max(1);
        Ok(Some(Self {
            resources: further.chain([heights]).filter(|it| it.1 > 0).map(priced).collect(),
            aim,
            scale: ((1 << 44) / aim).max(1),
            reach: 3.0 * mean_duration / (1i64 << shift) as f64,
            windows,
            slots,
            job: 0,
            value: 0,
            best_value: 0,
            halvings: 0,
            steps: 0,
            stalled: 0,
            _lease: lease,
        }))
    }

    /// Costs are whole, so the value is rounded up.
    fn bound(&self) -> i64 {
        (self.best_value as u128).div_ceil(self.scale as u128) as i64
    }

    fn is_done(&self) -> bool {
        self.halvings == HALVINGS * DESCENTS.len() as u32 || self.bound() >= self.aim
    }

    /// Starts one more job, or after the last moves the prices. Returns the ticks.
    fn advance(&mut self, instance: &Instance) -> u64 {
        if self.job == instance.len() {
            self.note_value();
            self.move_prices();
            return 100 + 15 * (self.resources.len() * self.slots.count) as u64;
        }
        let (slots, duration) = (self.slots, instance.items[self.job].size.w);
        let (value, start, looks) = self.cheapest_start(instance);
        let covered = slots.at(start)..slots.count.min(slots.at(start + duration) + 1);
        for resource in &mut self.resources {
            for slot in covered.clone() {
                let time =
                    (start + duration).min(slots.start(slot + 1)) - start.max(slots.start(slot));
                resource.usage[slot] += resource.demands[self.job] as f64 * time as f64;
            }
        }
        (self.job, self.value) = (self.job + 1, self.value + i128::from(value));
        20 + (2 + 2 * self.resources.len() as u64) * (looks + covered.len() as u64)
    }

    /// The job's least value, the start that has it, and how many were tried. The value bends upwards
    /// only where the penalty begins and where an end of the job passes into another slot.
    fn cheapest_start(&self, instance: &Instance) -> (i64, i64, u64) {
        let (slots, window, penalty) =
            (self.slots, self.windows[self.job], instance.penalties[self.job]);
        let duration = instance.items[self.job].size.w;
        let next_edge = |time: i64| match slots.at(time) {
            slot if slot < slots.count => slots.start(slot + 1),
            _ => i64::MAX,
        };
        let (mut time, mut least, mut looks) = (window.earliest, (i64::MAX, window.earliest), 0);
        loop {
            let own = penalty.at(time).min(self.aim) * self.scale;
            let price = |resource: &PricedResource| {
                let unit = resource.until(slots, time + duration) - resource.until(slots, time);
                unit * resource.demands[self.job]
            };
            least = least.min((own + self.resources.iter().map(price).sum::<i64>(), time));
            looks += 1;
            // Penalties only rise, and no price is negative.
            if own >= least.0 || time >= window.latest {
                return (least.0, least.1, looks);
            }
            let bend = if penalty.after > time { penalty.after } else { i64::MAX };
            time = bend
                .min(next_edge(time))
                .min(next_edge(time + duration) - duration)
                .min(window.latest);
        }
    }

    /// Takes in the value of all jobs, and shortens the step if the bound has stalled.
    fn note_value(&mut self) {
        let whole = |it: &PricedResource| i128::from(it.sums[self.slots.count] * it.capacity);
        let value = self.value - self.resources.iter().map(whole).sum::<i128>();
        (self.job, self.value, self.steps) = (0, 0, self.steps + 1);
        self.stalled = if value > self.best_value { 0 } else { self.stalled + 1 };
        if value > self.best_value {
            self.best_value = value;
            self.resources.iter_mut().for_each(|it| it.best_prices.clone_from(&it.prices));
        }
        if self.stalled >= self.descent().most_stalled || self.steps == MOST_STEPS {
            (self.halvings, self.steps, self.stalled) = (self.halvings + 1, 0, 0);
        }
    }

    fn descent(&self) -> &'static Descent {
        &DESCENTS[(self.halvings / HALVINGS) as usize % DESCENTS.len()]
    }

    /// Raises the price where too much is taken, and lowers it where some is left, by Polyak's step.
    fn move_prices(&mut self) {
        let (slots, descent) = (self.slots, self.descent());
        // The steps of this descent so far, if it is at its first length of step.
        let age = self.halvings.is_multiple_of(HALVINGS).then_some(self.steps);
        let freshness = if age == Some(1) { 1.0 } else { descent.freshness };
        let (mut changes, mut slope) = (Vec::new(), 0.0);
        for resource in &mut self.resources {
            let area = resource.slot_area(slots);
            let excess = |slot: usize| {
                let latest = std::mem::take(&mut resource.usage[slot]) / area - 1.0;
                let direction = &mut resource.direction[slot];
                *direction += freshness * (latest - *direction);
                if resource.prices[slot] == 0 { direction.max(0.0) } else { *direction }
            };
            let excess: Vec<_> = (0..slots.count).map(excess).collect();
            let change = smoothed(&excess, descent.smoothing, self.reach);
            slope += excess.iter().zip(&change).map(|(a, b)| a * b).sum::<f64>();
            changes.push(change);
        }
        let missing = (i128::from(self.aim * self.scale) - self.best_value) as f64;
        let step =
            descent.first_step / f64::from(1 << (self.halvings % HALVINGS)) * missing / slope;
        for (resource, change) in self.resources.iter_mut().zip(changes) {
            let step = step / resource.slot_area(slots);
            for (slot, change) in change.into_iter().enumerate() {
                let moved = resource.prices[slot].saturating_add((step * change) as i64);
                let price = if age == Some(0) { resource.best_prices[slot] } else { moved };
                resource.prices[slot] = price.clamp(0, resource.most_price);
                resource.sums[slot + 1] =
                    resource.sums[slot] + (resource.prices[slot] << slots.shift);
            }
        }
    }
}

/// Each value, plus `weight` times a mean of those within about `reach` of it.
fn smoothed(values: &[f64], weight: f64, reach: f64) -> Vec<f64> {
    let (mut sums, mut means, rate) = (values.to_vec(), [0.0; 2], 1.0 / (1.0 + reach));
    for forward in 0..values.len() {
        for (mean, at) in means.iter_mut().zip([forward, values.len() - 1 - forward]) {
            *mean += rate * (values[at] - *mean);
            sums[at] += weight / 2.0 * *mean;
        }
    }
    sums
}
