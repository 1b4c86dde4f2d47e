//! Best fit in order of time, for one resource: the earliest room takes the ready job that fills it best.
//!
//! A job that can wait no longer goes first. It gives the first schedule of a long queue, in near-linear time.

use super::plan::is_pinned;
use crate::base::budget::{Budget, Stopped};
use crate::heuristic::ledges::Ledges;
use crate::heuristic::shape_index::ShapeIndex;
use crate::heuristic::tuning::PAIR_TRIES;
use crate::heuristic::{Found, Target};
use crate::instance::features::{CUMULATIVE, PRECEDENCE, WINDOWS};
use crate::instance::{FAR, Features, Instance, Packing, Size, Spot};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Jobs, each with a time. The earliest comes out first.
type Queue = BinaryHeap<Reverse<(i64, u32)>>;

const QUEUES: Features = Features::of(&[WINDOWS, PRECEDENCE, CUMULATIVE]);

pub(super) fn suits(instance: &Instance) -> bool {
    instance.features.are_within(QUEUES) && !instance.items.iter().any(is_pinned)
}

/// One pass at the greatest height, which fails if it misses a deadline.
pub(super) fn backfill(target: &Target, budget: &mut Budget) -> Found {
    let mut schedule = PartialSchedule::new(target, budget)?;
    while schedule.advance(target, budget)? {}
    Ok((schedule.left == 0).then(|| Packing::new(target.instance, schedule.spots)))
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
    /// The jobs that are ready, each as its demand by its duration.
    ready: ShapeIndex,
    /// The jobs whose predecessors are placed, by when they are ready.
    coming: Queue,
    /// The jobs that have been ready, by when they should start.
    urgent: Queue,
    /// For each job, how many predecessors have yet to be placed. It is `None` once the job itself is.
    waits: Vec<Option<u32>>,
    spots: Vec<Spot>,
    left: usize,
    /// A job is urgent if it would end after this.
    aim: i64,
}

impl PartialSchedule {
    fn new(target: &Target, budget: &mut Budget) -> Result<Self, Stopped> {
        let (instance, height) = (target.instance, target.extent.most.h);
        budget.charge(2000 + 15 * instance.len() as u64)?;
        let shapes = instance.items.iter().map(|item| item.size.transposed()).zip(0..);
        let mut ready = ShapeIndex::new(shapes.collect(), instance.len(), budget)?;
        ready.clear();
        let waits = Vec::from_iter(
            (0..instance.len()).map(|i| Some(instance.precedence.before(i).len() as u32)),
        );
        let free = (0..instance.len()).filter(|&i| waits[i] == Some(0));
        Ok(Self {
            room: match instance.cumulative {
                true => Room::Shared(0, height, BinaryHeap::new()),
                false => Room::Ranges(Ledges::new(height, FAR)),
            },
            ready,
            coming: free.map(|i| Reverse((target.windows[i].earliest, i as u32))).collect(),
            urgent: Queue::new(),
            spots: vec![Spot::default(); waits.len()],
            left: waits.len(),
            waits,
            aim: instance.length_across(height).max(target.critical_path).min(target.extent.most.w),
        })
    }

    /// Starts a job, or waits for more room. Returns whether there is more to do.
    fn advance(&mut self, target: &Target, budget: &mut Budget) -> Result<bool, Stopped> {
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
            self.ready.restore(i);
        }
        while self.urgent.peek().is_some_and(|first| self.waits[first.0.1 as usize].is_none()) {
            self.urgent.pop();
        }
        let urgent = self.urgent.peek().map(|first| first.0);
        let urgent = urgent.filter(|&(time, i)| time <= now && items[i as usize].size.h <= free);
        let mut looks = 3;
        let chosen = urgent.map(|it| it.1).or_else(|| self.choose(free, &mut looks));
        budget.charge(looks * look)?;
        let Some(i) = chosen.map(|i| i as usize) else { return Ok(self.wait(now)) };
        self.ready.remove(i as u32);
        let window = &target.windows[i];
        if items[i].size.w > window.latest_end.min(target.extent.most.w - window.tail) - now {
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
    fn choose(&mut self, free: i64, looks: &mut u64) -> Option<u32> {
        let widest = |ready: &ShapeIndex, most: i64| ready.widest(Size::new(most, FAR));
        let (first, ready) = (widest(&self.ready, free)?, &mut self.ready);
        let (mut next, mut best) = (Some(first), (FAR, first.1));
        for _ in 0..PAIR_TRIES {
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
