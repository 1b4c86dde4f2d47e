//! Best fit in order of time, for one resource: the earliest room takes the ready job that fills it best.
//!
//! A job that can wait no longer goes first. It suits a long queue, and takes near-linear time.

use super::draw_height;
use super::plan::is_pinned;
use crate::base::budget::{Budget, Stopped};
use crate::heuristic::ledges::Ledges;
use crate::heuristic::shape_index::ShapeIndex;
use crate::heuristic::{Found, Method, Target, log_uniform, uniform};
use crate::instance::features::{CUMULATIVE, PRECEDENCE, WINDOWS};
use crate::instance::{FAR, Features, Instance, Packing, Size, Spot};
use fastrand::Rng;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Jobs, each with a time. The earliest comes out first.
type Queue = BinaryHeap<Reverse<(i64, u32)>>;

pub(super) const QUEUES: Features = Features::of(&[WINDOWS, PRECEDENCE, CUMULATIVE]);

pub(super) fn suits(instance: &Instance) -> bool {
    instance.features.are_within(QUEUES) && !instance.items.iter().any(is_pinned)
}

/// One pass, which fails if it misses a deadline.
pub(super) fn first(target: &Target, budget: &mut Budget) -> Found {
    let (mut method, mut rng) = (Backfill::default(), Rng::with_seed(0));
    while method.running.is_none() {
        method.step(target, &mut rng, budget)?;
    }
    let mut found = None;
    while method.running.is_some() {
        found = method.step(target, &mut rng, budget)?;
    }
    Ok(found)
}

#[derive(Default)]
pub(super) struct Backfill {
    /// The jobs that are ready, each as its demand by its duration.
    ready: Option<ShapeIndex>,
    running: Option<PartialSchedule>,
}

impl Method for Backfill {
    fn step(&mut self, target: &Target, rng: &mut Rng, budget: &mut Budget) -> Found {
        let count = target.instance.len();
        let Some(ready) = &mut self.ready else {
            let shapes = target.instance.items.iter().map(|item| item.size.transposed()).zip(0..);
            self.ready = Some(ShapeIndex::new(shapes.collect(), count, budget)?);
            return Ok(None);
        };
        let Some(pass) = &mut self.running else {
            ready.clear();
            self.running = Some(PartialSchedule::new(target, rng, budget)?);
            return Ok(None);
        };
        if pass.advance(target, ready, rng, budget)? {
            return Ok(None);
        }
        let whole = self.running.take().filter(|pass| pass.left == 0);
        Ok(whole.map(|pass| Packing::new(target.instance, pass.spots)))
    }
}

/// What is free of the resource.
enum Room {
    /// The present time, what is free then, and the end and the demand of each job that runs.
    Shared(i64, i64, BinaryHeap<Reverse<(i64, i64)>>),
    /// A skyline on its side, whose height is time.
    Ranges(Ledges),
}

struct PartialSchedule {
    room: Room,
    /// The jobs whose predecessors are placed, by when they are ready.
    coming: Queue,
    /// The jobs that have been ready, by when they should start.
    urgent: Queue,
    /// For each job, how many predecessors have yet to be placed. It is `None` once the job itself is.
    waits: Vec<Option<u32>>,
    spots: Vec<Spot>,
    left: usize,
    /// No job may end after the horizon. One is urgent if it would end after the aim.
    horizon: i64,
    aim: i64,
    /// How many demands are tried for a pair that just fills the room, and how often the widest is passed over.
    tries: u8,
    noise: f64,
}

impl PartialSchedule {
    fn new(target: &Target, rng: &mut Rng, budget: &mut Budget) -> Result<Self, Stopped> {
        let (instance, (height, _)) = (target.instance, draw_height(target, rng));
        budget.charge(2000 + 15 * instance.len() as u64)?;
        let waits = Vec::from_iter(
            (0..instance.len()).map(|i| Some(instance.precedence.before(i).len() as u32)),
        );
        let free = (0..instance.len()).filter(|&i| waits[i] == Some(0));
        let horizon = target.widest(height, target.limit);
        let least = instance.length_across(height).max(target.critical_path).min(horizon);
        let known = target.best.map_or(least, |best| best.size.w.clamp(least, horizon));
        Ok(Self {
            room: match instance.cumulative {
                true => Room::Shared(0, height, BinaryHeap::new()),
                false => Room::Ranges(Ledges::new(height, FAR)),
            },
            coming: free.map(|i| Reverse((target.windows[i].earliest, i as u32))).collect(),
            urgent: Queue::new(),
            spots: vec![Spot::default(); waits.len()],
            left: waits.len(),
            waits,
            horizon,
            aim: known - ((known - least) as f64 * 1.5 * uniform(rng)) as i64,
            tries: rng.u8(2..=10),
            noise: log_uniform(rng, 0.5, 20.0) / instance.len() as f64,
        })
    }

    /// Starts a job, or waits for more room. Returns whether there is more to do.
    fn advance(
        &mut self,
        target: &Target,
        ready: &mut ShapeIndex,
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> Result<bool, Stopped> {
        let (items, look) = (&target.instance.items, 4 * u64::from(self.spots.len().ilog2() + 1));
        let (now, free) = match &self.room {
            Room::Shared(now, free, _) => (*now, *free),
            Room::Ranges(ledges) => (ledges.lowest().0.y, ledges.lowest().0.w),
        };
        while let Some(&Reverse((_, i))) = self.coming.peek().filter(|next| next.0.0 <= now) {
            budget.charge(3 * look)?;
            let window = &target.windows[i as usize];
            self.coming.pop();
            self.urgent
                .push(Reverse((window.latest.min(self.aim - window.tail - window.least.w), i)));
            ready.restore(i);
        }
        while self.urgent.peek().is_some_and(|first| self.waits[first.0.1 as usize].is_none()) {
            self.urgent.pop();
        }
        let urgent = self.urgent.peek().map(|first| first.0);
        let urgent = urgent.filter(|&(time, i)| time <= now && items[i as usize].size.h <= free);
        let mut looks = 3;
        let chosen = urgent.map(|it| it.1).or_else(|| self.choose(ready, free, rng, &mut looks));
        budget.charge(looks * look)?;
        let Some(i) = chosen.map(|i| i as usize) else { return Ok(self.wait(now)) };
        ready.remove(i as u32);
        let window = &target.windows[i];
        if items[i].size.w > window.latest_end.min(self.horizon - window.tail) - now {
            return Ok(false);
        }
        self.start(target.instance, i, now);
        for &later in target.instance.precedence.after(i) {
            budget.charge(10)?;
            self.release(target, later as usize);
        }
        Ok(self.left > 0)
    }

    /// The widest job, unless a narrower one leaves just the room for another.
    fn choose(
        &self,
        ready: &mut ShapeIndex,
        free: i64,
        rng: &mut Rng,
        looks: &mut u64,
    ) -> Option<u32> {
        let widest = |ready: &ShapeIndex, most: i64| ready.widest(Size::new(most, FAR));
        let first = widest(ready, free)?;
        let other = (uniform(rng) < self.noise).then(|| widest(ready, first.0.w - 1)).flatten();
        let (mut next, mut best) = (other.or(Some(first)), (FAR, first.1));
        for _ in 0..self.tries {
            let Some((size, i)) = next.filter(|_| best.0 > 0) else { break };
            ready.remove(i);
            let loss = free - size.w - widest(ready, free - size.w).map_or(0, |rest| rest.0.w);
            ready.restore(i);
            best = if loss < best.0 { (loss, i) } else { best };
            next = widest(ready, size.w - 1).filter(|next| 2 * next.0.w >= free);
            *looks += 2;
        }
        Some(best.1)
    }

    fn start(&mut self, instance: &Instance, i: usize, now: i64) {
        let Size { w: duration, h: demand } = instance.items[i].size;
        (self.spots[i].x, self.waits[i], self.left) = (now, None, self.left - 1);
        match &mut self.room {
            Room::Shared(_, free, running) => {
                *free -= demand;
                running.push(Reverse((now + duration, demand)));
            }
            Room::Ranges(ledges) => self.spots[i].y = ledges.place(Size::new(demand, duration)),
        }
    }

    /// Notes that one more predecessor of job `i` is placed.
    fn release(&mut self, target: &Target, i: usize) {
        let instance = target.instance;
        self.waits[i] = self.waits[i].map(|count| count - 1);
        if self.waits[i] == Some(0) {
            let end = |&j: &u32| {
                self.spots[j as usize].x + instance.items[j as usize].size.w - instance.lead
            };
            let ends = instance.precedence.before(i).iter().map(end);
            self.coming.push(Reverse((ends.fold(target.windows[i].earliest, i64::max), i as u32)));
        }
    }

    /// Moves on to when a job ends or is released. Returns whether there is such a time.
    fn wait(&mut self, now: i64) -> bool {
        let release = self.coming.peek().map_or(FAR, |next| next.0.0);
        match &mut self.room {
            Room::Shared(now, free, running) => {
                *now = running.peek().map_or(release, |first| first.0.0.min(release));
                while let Some(&Reverse((_, demand))) =
                    running.peek().filter(|first| first.0.0 <= *now)
                {
                    running.pop();
                    *free += demand;
                }
                *now < FAR
            }
            Room::Ranges(ledges) => {
                let (ledge, walls) = ledges.lowest();
                let rise = walls[0].min(walls[1]).min(release - now);
                ledges.lift(ledge.x, ledge.w, rise);
                now + rise < FAR
            }
        }
    }
}
