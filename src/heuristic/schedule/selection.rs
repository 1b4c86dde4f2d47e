//! Chooses valuable jobs under constraints, by ruin and recreate under annealing.
//!
//! Each step takes out the jobs in a window of time, with all that come after them. It then places what
//! it can of those and of the jobs that were left out, each at its earliest.

use super::rows::Rows;
use super::space::Space;
use super::{LONG_QUEUE, is_large};
use crate::base::budget::{Budget, Stopped};
use crate::base::sort::{sort, sort_key};
use crate::heuristic::tuning::{CHOSEN_TOLERANCE, WINDOW_JOBS};
use crate::heuristic::{Bounds, PlanMethod, Target, log_uniform, uniform};
use crate::instance::{Cost, Instance, Layout, Objective, Parts, Placed, Plan, Question, Spot};
use fastrand::Rng;
use std::iter::repeat_n;
use std::sync::Arc;

pub(crate) struct JobSelection {
    parts: Arc<Parts>,
    /// The copies of the kinds in turn, so each comes after those that it needs. The first step sets them up.
    jobs: Option<(Instance, Bounds)>,
    kinds: Vec<usize>,
    spots: Vec<Option<Spot>>,
    value: Cost,
    /// Whether it begins in order of arrival, which gives less value but takes near-linear time.
    is_hurried: bool,
}

impl JobSelection {
    pub fn new(parts: Arc<Parts>) -> Self {
        let kinds = parts.kinds.iter().enumerate();
        let kinds: Vec<_> = kinds.flat_map(|(index, kind)| repeat_n(index, kind.count)).collect();
        let is_hurried = is_large(&parts.instance);
        Self { parts, jobs: None, spots: vec![None; kinds.len()], kinds, value: 0, is_hurried }
    }

    /// The plan of one pass.
    pub fn first(parts: Arc<Parts>, budget: &mut Budget) -> Result<Option<Plan>, Stopped> {
        let is_hurried = parts.instance.len() > LONG_QUEUE;
        let (mut method, rng) = (Self { is_hurried, ..Self::new(parts) }, &mut Rng::with_seed(0));
        // The first step only sets the jobs up.
        method.step(None, false, rng, budget)?;
        method.step(None, false, rng, budget)
    }

    /// The spots that stay, and the time from which jobs that do not stay keep their order.
    fn ruin(&self, instance: &Instance, rng: &mut Rng) -> (Vec<Option<Spot>>, i64) {
        let mut starts: Vec<_> = self.spots.iter().flatten().map(|spot| spot.x).collect();
        starts.sort_unstable();
        let first = rng.usize(..starts.len().max(1));
        let start = |index: usize| starts.get(index).copied().unwrap_or(i64::MAX);
        let (from, until) =
            (start(first), start(first + log_uniform(rng, WINDOW_JOBS.0, WINDOW_JOBS.1) as usize));
        let (mut kept, frees_rest) = (self.spots.clone(), rng.bool());
        for (i, item) in instance.items.iter().enumerate() {
            let is_hit = |spot: &mut Spot| {
                spot.x == from || (item.span(spot).right > from && (frees_rest || spot.x < until))
            };
            let is_orphan =
                instance.precedence.before(i).iter().any(|&j| kept[j as usize].is_none());
            kept[i].take_if(|spot| is_orphan || is_hit(spot));
        }
        (kept, until)
    }

    /// The jobs that have no spot: by value for size, with noise, and each after those that it needs.
    fn order(
        &self,
        target: &Target,
        kept: &[Option<Spot>],
        until: i64,
        rng: &mut Rng,
    ) -> Vec<(i64, usize)> {
        let (instance, height) = (target.instance, target.objective.max.h as f64);
        let noise = if self.value == 0 { 0.0 } else { log_uniform(rng, 0.1, 3.0) };
        let (power, are_latecomers_last) = (rng.i32(1..=2), rng.bool());
        let is_by_arrival = self.value == 0 && self.is_hurried;
        let mut keys = vec![0.0; kept.len()];
        for (i, item) in instance.items.iter().enumerate() {
            let further =
                instance.resources.iter().map(|it| it.demands[i] as f64 / it.capacity as f64);
            let bulk = item.size.w as f64 * (item.size.h as f64 / height + further.sum::<f64>());
            let value = self.parts.kinds[self.kinds[i]].value as f64;
            keys[i] = match self.spots[i] {
                Some(old) if old.x >= until => old.x as f64,
                None if are_latecomers_last && item.min_x >= until => item.min_x as f64,
                None if is_by_arrival && item.min_x > 0 => item.min_x as f64,
                _ => -value / (bulk + 1e-9).sqrt().powi(power) * (1.0 + noise * uniform(rng)),
            };
        }
        // A job either hurries those that it needs, or waits for them.
        let before = |i: usize| instance.precedence.before(i).iter().map(|&j| j as usize);
        for i in (0..if rng.bool() { kept.len() } else { 0 }).rev() {
            before(i).for_each(|j| keys[j] = keys[j].min(keys[i]));
        }
        let mut order = Vec::new();
        for i in (0..kept.len()).filter(|&i| kept[i].is_none()) {
            keys[i] =
                before(i).filter(|&j| kept[j].is_none()).fold(keys[i], |key, j| key.max(keys[j]));
            order.push((sort_key(keys[i]), i));
        }
        order
    }

    fn plan(&self, spots: &[Option<Spot>]) -> Plan {
        let placed = spots.iter().zip(&self.kinds);
        let placed = placed.filter_map(|(&spot, &kind)| Some(Placed { kind, spot: spot? }));
        Plan::new(&self.parts, vec![Layout::once(0, placed).into()])
    }
}

/// The place at which job `i` ends first, if that is in time.
fn earliest(
    target: &Target,
    space: &mut Space,
    spots: &[Option<Spot>],
    i: usize,
    rows: Rows,
    ticks: &mut u64,
) -> Option<Spot> {
    let (instance, item) = (target.instance, &target.instance.items[i]);
    let ready = instance.precedence.before(i).iter().try_fold(item.min_x, |ready, &j| {
        Some(ready.max(instance.items[j as usize].span(&spots[j as usize]?).right - instance.lead))
    })?;
    let places = item
        .orientations()
        .filter_map(|(turned, _)| space.find(target, (i, turned), ready, rows, ticks));
    let end = |spot: &Spot| item.span(spot).right;
    places
        .filter(|spot| {
            spot.x <= item.max_x && end(spot) <= item.deadline.min(target.objective.max.w)
        })
        .min_by_key(end)
}

impl PlanMethod for JobSelection {
    fn step(
        &mut self,
        best: Option<&Plan>,
        _: bool,
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> Result<Option<Plan>, Stopped> {
        let objective = Objective::new(Question::Fit, self.parts.stock[0].size);
        budget.charge(100 * self.kinds.len() as u64)?;
        let Some((instance, bounds)) = &self.jobs else {
            let all = Vec::from_iter(self.parts.counts().into_iter().enumerate());
            let instance = self.parts.instance_of(&all, budget)?;
            self.jobs =
                Bounds::new(&instance, &objective, false, budget).map(|bounds| (instance, bounds));
            return Ok(None);
        };
        let target = match self.value {
            0 => Target::first(instance, &objective, bounds, budget.limits()),
            _ => Target::new(instance, &objective, bounds, None, budget.limits()),
        };
        let (mut spots, until) = self.ruin(instance, rng);
        let mut order = self.order(&target, &spots, until, rng);
        sort(&mut order, budget)?;
        let mut space = Space::new(&target, bounds.extent.most.h, |span| span, budget)?;
        // In order of time, each job changes only the end of the profile.
        let mut kept = Vec::from_iter((0..spots.len()).filter_map(|i| Some((spots[i]?, i))));
        if kept.len() > LONG_QUEUE {
            sort(&mut kept, budget)?;
        }
        for (spot, i) in kept {
            let mut ticks = 0;
            space.take(&target, i, spot, 0, &mut ticks);
            budget.charge(ticks)?;
        }
        for (_, i) in order {
            let mut ticks = 10;
            spots[i] = earliest(&target, &mut space, &spots, i, Rows::any(rng.bool()), &mut ticks);
            spots[i].into_iter().for_each(|spot| space.take(&target, i, spot, 0, &mut ticks));
            budget.charge(ticks)?;
        }
        let chosen = || spots.iter().zip(&self.kinds).filter(|entry| entry.0.is_some());
        let value: Cost = chosen().map(|(_, &kind)| self.parts.kinds[kind].value).sum();
        let tolerance =
            CHOSEN_TOLERANCE * value as f64 / chosen().count().max(1) as f64 * uniform(rng).powi(4);
        let plan = best.is_none_or(|best| -value < best.cost).then(|| self.plan(&spots));
        if (self.value - value) as f64 <= tolerance {
            (self.spots, self.value) = (spots, value);
        }
        Ok(plan)
    }
}
