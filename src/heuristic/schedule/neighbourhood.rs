//! Lowers a sum of penalties by scheduling a few neighbouring jobs again, while all others stay.
//!
//! The jobs of a *neighbourhood* are placed one by one at their earliest, in an order that changes a
//! little from trial to trial. A slightly worse trial may be kept, less and less so in each cycle.
//!
//! Where a move has a cost, a job that is kept waiting lies far from the one that should make way for it.
//! Such jobs get a neighbourhood of their own kind: see [`Evictions`].

use super::builder::Builder;
use super::dispatch::dispatch;
use super::list_rules::ListRule;
use super::plan::is_pinned;
use super::repair::all_stays;
use super::rows::Rows;
use super::search::LocalSearch;
use super::space::Space;
use super::trials::{Entry, Evictions, Preference, entries, mutate};
use crate::base::budget::{Budget, Stopped};
use crate::base::segments::Span;
use crate::base::sort::sort;
use crate::heuristic::tuning::{
    DISPATCH_PATIENCE, FEW_JOBS, JOBS_FOR_EVICTION, LEAST_REGION, MARGIN, NEIGHBOURS,
    PENALTY_TOLERANCE, STRICT_CYCLES, TICKS_PER_REPORT, TRIALS,
};
use crate::heuristic::{Found, Method, Target, log_uniform, uniform};
use crate::instance::{FAR, Packing, Spot};
use fastrand::Rng;
use std::collections::VecDeque;
use std::ops::Range;

#[derive(Default)]
pub(super) struct Neighbourhoods {
    /// Looks for a first schedule.
    starter: LocalSearch,
    /// The list rules that are still to try, and how often the dispatch rule was.
    rules: Option<Vec<ListRule>>,
    dispatched: usize,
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
    queue: VecDeque<Entry>,
}

impl Method for Neighbourhoods {
    fn step(&mut self, target: &Target, rng: &mut Rng, budget: &mut Budget) -> Found {
        let Some(known) = target.best else { return self.starter.step(target, rng, budget) };
        let rules = self.rules.get_or_insert_with(|| untried_rules(target));
        if let Some(rule) = rules.pop() {
            return rule.apply(target, &mut Builder::new(target), target.extent.most.h, budget);
        }
        // The dispatch rule knows nothing of the cost of a move.
        if let Some(&patience) = DISPATCH_PATIENCE.get(self.dispatched)
            && !target.has_stays
        {
            self.dispatched += 1;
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
        let has_stopped = self.improve(target, rng, budget).is_err();
        let least =
            self.best.as_ref().map_or(target.limit, |best| target.limit.min((best.0 - 1).into()));
        if i128::from(self.penalty) <= least {
            let _ = budget.charge(self.spots.len() as u64);
            self.best = Some((self.penalty, self.spots.clone()));
        }
        self.unreported += budget.spent() - before;
        let is_due = has_stopped || self.unreported >= TICKS_PER_REPORT * self.spots.len() as u64;
        let best = self.best.take_if(|_| is_due).inspect(|_| self.unreported = 0);
        match best {
            None if has_stopped => Err(Stopped),
            best => Ok(best.map(|(_, spots)| Packing::new(target.instance, spots))),
        }
    }
}

/// The list rules that the first plan may have had no time for, last first.
fn untried_rules(target: &Target) -> Vec<ListRule> {
    let rules = if target.instance.len() > FEW_JOBS { ListRule::all(target) } else { Vec::new() };
    rules.into_iter().skip(1).rev().collect()
}

/// Whether the item has only one place.
fn is_fixed(target: &Target, i: usize) -> bool {
    let item = &target.instance.items[i];
    is_pinned(item) && (target.instance.cumulative || item.y.is_some())
}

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
        // A rule that moves every job may beat the repair of the hints, but seldom once that has been improved.
        let evicts = self.cycle == 0 && target.has_stays;
        let kept = if evicts { all_stays(target, budget)? } else { None };
        self.spots.clone_from(&kept.as_ref().unwrap_or(known).spots);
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
        let own =
            self.order[self.region.clone()].iter().map(|&(_, i)| instance.price(i, &self.spots[i]));
        let mean =
            (own.sum::<i64>() as f64 / length as f64).max(self.penalty as f64 / count as f64);
        self.tolerance = if is_first || (target.has_stays && self.cycles < STRICT_CYCLES) {
            0.0
        } else {
            mean * log_uniform(rng, PENALTY_TOLERANCE.0, PENALTY_TOLERANCE.1)
        };
        self.cycles += 1.0;
        self.cycle = (length as f64 * log_uniform(rng, 1.0, self.cycles / 2.0)) as usize;
        if evicts {
            self.cycle = count.div_ceil(JOBS_FOR_EVICTION);
        }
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
        let evicts = target.has_stays && (self.cycles == 1.0 || rng.bool());
        let length =
            if evicts { MARGIN } else { log_uniform(rng, NEIGHBOURS.0, NEIGHBOURS.1) as usize };
        let length = length.min(self.region.len());
        let first = run_within(self.region.clone(), length, rng).start;
        let chosen = first..first + length;
        let movable = self.order[chosen.clone()].iter().filter(|entry| !is_fixed(target, entry.1));
        let mut jobs = entries(target, &self.spots, movable.map(|entry| entry.1));
        let evictions = evicts.then(|| Evictions::choose(target, &mut jobs, &self.spots, rng));
        let penalty_of = |jobs: &[Entry], spots: &[Spot]| {
            jobs.iter().map(|&(i, _)| instance.price(i, &spots[i])).sum::<i64>()
        };
        let mut own = penalty_of(&jobs, &self.spots);
        budget.charge(200 + 30 * length as u64)?;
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
        for (&(x, i), place) in self.order[reaching..high].iter().zip(reaching..) {
            let mut ticks = 3;
            let is_chosen = chosen.contains(&place) && jobs.iter().any(|entry| entry.0 == i);
            if x + instance.items[i].size.w > from && !is_chosen {
                self.base.take(target, i, self.spots[i], from, &mut ticks);
            }
            budget.charge(ticks)?;
        }

        let tolerance = self.tolerance * (self.left as f64 / self.cycle as f64).powi(2);
        let (mut changed, mut old) = (Vec::new(), Vec::new());
        self.penalty -= own;
        for trial in 0..evictions.as_ref().map_or(TRIALS * jobs.len(), Evictions::trials) {
            changed.clone_from(&jobs);
            match &evictions {
                Some(evictions) => evictions.arrange(target, &mut changed, trial),
                None => mutate(&mut changed, target, rng),
            }
            old.clear();
            old.extend(changed.iter().map(|&(i, _)| self.spots[i]));
            let allowed = own.saturating_add((tolerance * uniform(rng) * uniform(rng)) as i64);
            let mut ticks = 100;
            match self.place(target, &changed, (from, until), allowed, &mut ticks) {
                Some(penalty) => {
                    own = penalty;
                    jobs = entries(target, &self.spots, changed.iter().map(|entry| entry.0));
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
        self.queue.clear();
        self.queue.extend(jobs);
        while let Some((i, preference)) = self.queue.pop_front() {
            let (window, before) = (target.windows[i], instance.precedence.before(i).iter());
            let ends =
                before.map(|&p| handover(p as usize, self.spots[p as usize].x).min(UNPLACED));
            let ready = ends.fold(window.earliest.max(from), i64::max);
            let spot = match preference {
                Preference::Stay => match self.trial.stay(target, i, ready, ticks) {
                    Some(spot) => spot,
                    None => {
                        self.queue.push_back((i, Preference::SameRows));
                        continue;
                    }
                },
                _ => self.cheapest(target, (i, preference), ready, ticks)?,
            };
            let mut after = instance.precedence.after(i).iter();
            let is_in_time = spot.x <= window.latest
                && spot.x + window.least.w <= until.min(target.extent.most.w)
                && after.all(|&s| handover(i, spot.x) <= self.spots[s as usize].x);
            sum += is_in_time.then(|| instance.price(i, &spot))?;
            if sum > allowed {
                return None;
            }
            self.trial.take(target, i, spot, from, ticks);
            self.spots[i] = spot;
        }
        Some(sum)
    }

    /// The earliest place from `ready` on, unless the hinted one costs no more.
    fn cheapest(
        &mut self,
        target: &Target,
        (i, preference): Entry,
        ready: i64,
        ticks: &mut u64,
    ) -> Option<Spot> {
        let y = if let Preference::Near(y) = preference { y } else { self.spots[i].y };
        let rows = Rows { is_snug: target.has_stays && (y == 0 || y == FAR), ..Rows::near(y) };
        let mut spot = self.trial.find(target, (i, false), ready, rows, ticks)?;
        if spot.y != y && matches!(preference, Preference::SameRows) {
            let same = self.trial.find(target, (i, false), ready, Rows::at(y), ticks);
            spot = same.filter(|same| same.x == spot.x).unwrap_or(spot);
        }
        self.trial.cheaper_stay(target, i, spot, ticks).or(Some(spot))
    }
}

/// A random run of `length` places. Those at either end of `all` are in it as often as any.
fn run_within(all: Range<usize>, length: usize, rng: &mut Rng) -> Range<usize> {
    let offset = rng.usize(..all.len() + length - 1).saturating_sub(length - 1);
    let first = all.start + offset.min(all.len() - length);
    first..first + length
}
