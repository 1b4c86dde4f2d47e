//! Lowers a sum of penalties by scheduling a few neighbouring jobs again, while all others stay.
//!
//! The jobs of a *neighbourhood* are placed one by one at their earliest, in an order that changes a
//! little from trial to trial. A slightly worse trial may be kept, less and less so in each cycle.

use super::dispatch::{burden, dispatch};
use super::rows::Rows;
use super::search::LocalSearch;
use super::space::Space;
use crate::base::budget::{Budget, Stopped};
use crate::base::segments::Span;
use crate::base::sort::sort;
use crate::heuristic::tuning::{
    DISPATCH_PATIENCE, LEAST_REGION, MARGIN, NEIGHBOURS, PENALTY_TOLERANCE, TICKS_PER_REPORT,
    TRIALS,
};
use crate::heuristic::{Found, Method, Target, log_uniform, uniform};
use crate::instance::{FAR, Packing, Spot};
use fastrand::Rng;
use std::ops::Range;

#[derive(Default)]
pub(super) struct Neighbourhoods {
    /// Looks for a first schedule.
    starter: LocalSearch,
    rules_tried: usize,
    spots: Vec<Spot>,
    penalty: i64,
    /// Each job's start and index, rising.
    order: Vec<(i64, usize)>,
    longest: i64,
    /// The best schedule that has not been handed over, and the ticks since one was.
    best: Option<(i64, Vec<Spot>)>,
    unreported: u64,
    /// The neighbourhoods of this cycle: how many there are, and how many are left.
    cycle: usize,
    /// The places in the order that this cycle works on.
    region: Range<usize>,
    left: usize,
    cycles: f64,
    /// How much worse a trial may be at the start of this cycle.
    tolerance: f64,
    base: Space,
    trial: Space,
}

impl Method for Neighbourhoods {
    fn step(&mut self, target: &Target, rng: &mut Rng, budget: &mut Budget) -> Found {
        let Some(known) = target.best else { return self.starter.step(target, rng, budget) };
        if let Some(&patience) = DISPATCH_PATIENCE.get(self.rules_tried) {
            self.rules_tried += 1;
            return dispatch(target, patience, budget);
        }
        if self.left == 0 {
            if let Some((_, spots)) =
                self.best.take().filter(|best| i128::from(best.0) <= target.limit)
            {
                return Ok(Some(Packing::new(target.instance, spots)));
            }
            self.begin_cycle(target, known, rng, budget)?;
        }
        self.left -= 1;
        let before = budget.spent();
        self.improve(target, rng, budget)?;
        let least =
            self.best.as_ref().map_or(target.limit, |best| target.limit.min((best.0 - 1).into()));
        if i128::from(self.penalty) <= least {
            budget.charge(self.spots.len() as u64)?;
            self.best = Some((self.penalty, self.spots.clone()));
        }
        self.unreported += budget.spent() - before;
        let is_due = self.unreported >= TICKS_PER_REPORT * self.spots.len() as u64;
        let best = self.best.take_if(|_| is_due).inspect(|_| self.unreported = 0);
        Ok(best.map(|(_, spots)| Packing::new(target.instance, spots)))
    }
}

/// A job in the order of a trial, and the y that it would rather be near. `None` prefers the rows
/// that it has.
type Entry = (usize, Option<i64>);

impl Neighbourhoods {
    /// Each cycle starts from the best schedule and works on one region of it. Later ones last longer.
    fn begin_cycle(
        &mut self,
        target: &Target,
        known: &Packing,
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> Result<(), Stopped> {
        let instance = target.instance;
        self.spots.clone_from(&known.spots);
        self.penalty = instance.penalty(&self.spots);
        self.order = self.spots.iter().map(|spot| spot.x).zip(0..).collect();
        sort(&mut self.order, budget)?;
        self.longest = instance.items.iter().map(|item| item.size.w).max().unwrap_or(0);
        let count = instance.len();
        let is_first = self.cycle == 0;
        let length = if is_first {
            count
        } else {
            count.min(log_uniform(rng, LEAST_REGION, 1.5 * count as f64) as usize)
        };
        self.region = run_within(0..count, length, rng);
        let own = self.order[self.region.clone()].iter().map(|&(x, i)| instance.penalties[i].at(x));
        let mean =
            (own.sum::<i64>() as f64 / length as f64).max(self.penalty as f64 / count as f64);
        self.tolerance = if is_first {
            0.0
        } else {
            mean * log_uniform(rng, PENALTY_TOLERANCE.0, PENALTY_TOLERANCE.1)
        };
        self.cycles += 1.0;
        self.cycle = (length as f64 * log_uniform(rng, 1.0, self.cycles / 2.0)) as usize;
        self.left = self.cycle;
        Ok(())
    }

    fn improve(
        &mut self,
        target: &Target,
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> Result<(), Stopped> {
        let (instance, count) = (target.instance, self.order.len());
        let length = (log_uniform(rng, NEIGHBOURS.0, NEIGHBOURS.1) as usize).min(self.region.len());
        let first = run_within(self.region.clone(), length, rng).start;
        let mut jobs: Vec<Entry> =
            self.order[first..first + length].iter().map(|entry| (entry.1, None)).collect();
        let penalty_of = |jobs: &[Entry], spots: &[Spot]| {
            jobs.iter().map(|&(i, _)| instance.penalties[i].at(spots[i].x)).sum::<i64>()
        };
        let mut own = penalty_of(&jobs, &self.spots);
        budget.charge(200)?;
        if own == 0 {
            return Ok(());
        }

        // The jobs stay within `from..until`, so only what reaches into that is in their way.
        let (low, high) = (first.saturating_sub(MARGIN), count.min(first + length + MARGIN));
        let ready = jobs.iter().map(|&(i, _)| target.windows[i].earliest).min().unwrap_or(0);
        let from = ready.max(if low == 0 { 0 } else { self.order[low].0 });
        let until = self.order.get(high).map_or(FAR, |entry| entry.0);
        let clip =
            |span: Span| Span { left: span.left.max(from), right: span.right.min(until), ..span };
        self.base = Space::new(target, target.extent.most.h, clip, budget)?;
        let reaching = self.order[..first].partition_point(|entry| entry.0 + self.longest <= from);
        for &(x, i) in self.order[reaching..first].iter().chain(&self.order[first + length..high]) {
            let mut ticks = 3;
            if x + instance.items[i].size.w > from {
                self.base.take(target, i, self.spots[i], from, &mut ticks);
            }
            budget.charge(ticks)?;
        }

        let tolerance = self.tolerance * (self.left as f64 / self.cycle as f64).powi(2);
        let (mut changed, mut old) = (Vec::new(), Vec::new());
        self.penalty -= own;
        for _ in 0..TRIALS * length {
            changed.clone_from(&jobs);
            mutate(&mut changed, target, rng);
            old.clear();
            old.extend(changed.iter().map(|&(i, _)| self.spots[i]));
            let allowed = own.saturating_add((tolerance * uniform(rng) * uniform(rng)) as i64);
            let mut ticks = 100;
            match self.place(target, &changed, (from, until), allowed, &mut ticks) {
                Some(penalty) => {
                    own = penalty;
                    jobs.clear();
                    jobs.extend(changed.iter().map(|&(i, _)| (i, None)));
                    jobs.sort_by_key(|&(i, _)| self.spots[i].x);
                }
                None => changed.iter().zip(&old).for_each(|(&(i, _), &spot)| self.spots[i] = spot),
            }
            if budget.charge(ticks).is_err() {
                break;
            }
        }
        self.penalty += own;
        self.order[low..high].iter_mut().for_each(|entry| entry.0 = self.spots[entry.1].x);
        self.order[low..high].sort_unstable_by_key(|entry| entry.0);
        budget.charge(10 * (high - low) as u64)
    }

    /// Places the jobs in their order. Returns their penalty, unless it passes `allowed` or one
    /// breaks a constraint.
    fn place(
        &mut self,
        target: &Target,
        jobs: &[Entry],
        (from, until): (i64, i64),
        allowed: i64,
        ticks: &mut u64,
    ) -> Option<i64> {
        const UNPLACED: i64 = FAR;
        let instance = target.instance;
        self.trial.load(&self.base);
        jobs.iter().for_each(|&(i, _)| self.spots[i].x = UNPLACED);
        let handover = |i: usize, x: i64| x + instance.items[i].size.w - instance.lead;
        let mut sum = 0;
        for &(i, near) in jobs {
            let (window, before) = (target.windows[i], instance.precedence.before(i).iter());
            let ends =
                before.map(|&p| handover(p as usize, self.spots[p as usize].x).min(UNPLACED));
            let ready = ends.fold(window.earliest.max(from), i64::max);
            let y = near.unwrap_or(self.spots[i].y);
            let mut spot = self.trial.find(target, (i, false), ready, Rows::near(y), ticks)?;
            if spot.y != y && near.is_none() {
                let same = self.trial.find(target, (i, false), ready, Rows::at(y), ticks);
                spot = same.filter(|same| same.x == spot.x).unwrap_or(spot);
            }
            let mut after = instance.precedence.after(i).iter();
            let is_in_time = spot.x <= window.latest
                && spot.x + window.least.w <= until.min(target.extent.most.w)
                && after.all(|&s| handover(i, spot.x) <= self.spots[s as usize].x);
            sum += is_in_time.then(|| instance.penalties[i].at(spot.x))?;
            if sum > allowed {
                return None;
            }
            self.trial.take(target, i, spot, from, ticks);
            self.spots[i] = spot;
        }
        Some(sum)
    }
}

/// Moves a job or two elsewhere in the order, or now and then ranks them all by weight for area.
fn mutate(jobs: &mut Vec<Entry>, target: &Target, rng: &mut Rng) {
    if rng.u8(..16) == 0 {
        let noise = log_uniform(rng, 1.0, 4.0);
        jobs.sort_by_cached_key(|&(i, _)| {
            (burden(target, i) * log_uniform(rng, 1.0, noise)).to_bits()
        });
        return;
    }
    for _ in 0..1 + usize::from(rng.bool()) {
        let near = match rng.u8(..5) {
            0 | 1 => 0,
            2 | 3 => FAR,
            _ => rng.i64(0..=target.extent.most.h),
        };
        let (job, _) = jobs.remove(rng.usize(..jobs.len()));
        jobs.insert(rng.usize(..=jobs.len()), (job, Some(near)));
    }
}

/// A random run of `length` places. Those at either end of `all` are in it as often as any.
fn run_within(all: Range<usize>, length: usize, rng: &mut Rng) -> Range<usize> {
    let offset = rng.usize(..all.len() + length - 1).saturating_sub(length - 1);
    let first = all.start + offset.min(all.len() - length);
    first..first + length
}
