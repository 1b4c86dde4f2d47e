//! Memory allocation by first fit, with the peak first.
//!
//! The buffers that are live at the peak load go first, so they stack with no waste. Those that live
//! through the busiest times lie lowest, which leaves the room at those times in one piece. The one
//! with the most padding lies highest, where it needs none. The rest follow by size.
//! What ends up too high goes earlier in the next pass, and its time counts as busier.

use super::first_fit::FirstFit;
use super::occupancy::Occupancy;
use super::spill;
use crate::base::budget::{Budget, Stopped};
use crate::base::sort::{sort, sort_key};
use crate::heuristic::{Found, Method, Target, log_uniform};
use crate::instance::{FAR, Question};
use crate::presolve::{Load, Peak};
use fastrand::Rng;

#[derive(Default)]
pub(super) struct PeakFirst {
    /// Set up by the first step.
    order: Option<Order>,
    running: Option<PartialAllocation>,
}

/// What puts the tenants in order for a pass.
struct Order {
    fit: FirstFit,
    /// The load of each segment, with padding.
    loads: Vec<i64>,
    peak: Peak,
    /// No tenant may reach higher.
    ceiling: i64,
    /// How much each segment counts towards a life, and the factor on each tenant's rank.
    weights: Vec<f64>,
    boosts: Vec<f64>,
    /// Whether each tenant is meant to be spilled. It is empty if none can be.
    spills: Vec<bool>,
    /// How often a root is taken of a life before it multiplies the size.
    roots: u8,
    passes_left: u32,
}

/// The greatest goes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Urgency {
    /// It is placed only if there is room at the end.
    ToSpill,
    Usual,
    AtPeak,
    /// It cannot lie as high as the others, or cannot be spilled as they can.
    Limited,
    Pinned,
}

struct PartialAllocation {
    /// With a rank and a tenant. The last goes next.
    waiting: Vec<(Urgency, i64, u32)>,
    occupancy: Occupancy,
    offsets: Vec<Option<i64>>,
}

impl Method for PeakFirst {
    fn step(&mut self, target: &Target, rng: &mut Rng, budget: &mut Budget) -> Found {
        let order = match &mut self.order {
            Some(order) => order,
            none => none.insert(Order::new(target, budget)?),
        };
        let Some(pass) = &mut self.running else {
            self.running = order.start(target, rng, budget)?;
            return Ok(None);
        };
        let Some((.., tenant)) = pass.waiting.pop() else {
            let offsets = self.running.take().map(|pass| pass.offsets).unwrap_or_default();
            order.learn(&offsets, rng, budget)?;
            return Ok(order.fit.allocation.packing(target.instance, &offsets));
        };
        let (tenant, mut ticks) = (tenant as usize, 100);
        pass.offsets[tenant] = order.fit.take(&mut pass.occupancy, tenant, 0..=FAR, &mut ticks);
        self.running.take_if(|pass| !pass.occupancy.has_memory());
        budget.charge(ticks).map(|()| None)
    }
}

impl PeakFirst {
    pub fn whole_pass(&mut self, target: &Target, rng: &mut Rng, budget: &mut Budget) -> Found {
        loop {
            let packing = self.step(target, rng, budget)?;
            if self.running.is_none() {
                return Ok(packing);
            }
        }
    }
}

impl Order {
    fn new(target: &Target, budget: &mut Budget) -> Result<Self, Stopped> {
        let fit = FirstFit::new(target, budget)?;
        let tenants = 0..fit.allocation.tenants.len();
        let slabs = || tenants.clone().flat_map(|tenant| Load::of_tenant(&fit.allocation, tenant));
        let peak = Peak::new(slabs(), true, budget)?;
        let mut loads = vec![0; fit.cuts.len() + 1];
        for (slab, life) in slabs().zip(&fit.lives) {
            let size = slab.height + slab.padding(peak.align).unwrap_or(0);
            loads[life.start] += size;
            loads[life.end] -= size;
        }
        (1..loads.len()).for_each(|at| loads[at] += loads[at - 1]);
        let ceiling = tenants.map(|tenant| reach(&fit, tenant)).max().unwrap_or(0);
        let (weights, boosts, spills) = Default::default();
        Ok(Self { fit, loads, peak, ceiling, weights, boosts, spills, roots: 0, passes_left: 0 })
    }

    /// Forgets what it has learnt. A segment counts for more the less room it has, to a random degree.
    fn restart(
        &mut self,
        target: &Target,
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> Result<(), Stopped> {
        let (peak, power) = (self.loads.iter().copied().fold(1, i64::max) as f64, rng.i32(1..=6));
        let weight = |&load: &i64| (1.001 - load as f64 / peak).sqrt().powi(-power);
        self.weights = self.loads.iter().map(weight).collect();
        self.boosts = vec![1.0; self.fit.allocation.tenants.len()];
        (self.roots, self.passes_left) = (rng.u8(1..=5), log_uniform(rng, 3.0, 20.0) as u32);
        if target.objective.question == Question::LeastPenalty {
            // First fit cannot use every byte, so some are kept in hand.
            let capacity = target.instance.table().capacity(target.objective.max.h);
            let usable = capacity - (capacity as f64 * log_uniform(rng, 0.001, 0.1)) as i64;
            let noise = log_uniform(rng, 1.1, 4.0);
            self.spills = spill::choose(&self.fit, &self.loads, usable, noise, rng, budget)?;
        }
        Ok(())
    }

    /// What is known to make a tenant more or less urgent than the rest.
    fn urgency(&self, index: usize) -> Option<Urgency> {
        let tenant = &self.fit.allocation.tenants[index];
        let must_stay = !self.spills.is_empty() && tenant.skip_cost.is_none();
        if self.spills.get(index) == Some(&true) {
            Some(Urgency::ToSpill)
        } else if self.fit.is_pinned(index) {
            Some(Urgency::Pinned)
        } else {
            let is_limited = reach(&self.fit, index) <= self.ceiling - tenant.align;
            (must_stay || is_limited).then_some(Urgency::Limited)
        }
    }

    fn start(
        &mut self,
        target: &Target,
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> Result<Option<PartialAllocation>, Stopped> {
        budget.charge(1000 + 60 * self.loads.len() as u64)?;
        if self.passes_left == 0 {
            self.restart(target, rng, budget)?;
        }
        self.passes_left -= 1;
        let mut before = vec![0.0];
        self.weights.iter().for_each(|weight| before.push(before[before.len() - 1] + weight));
        let Self { fit, peak, .. } = &*self;
        let busiest = fit.cuts.partition_point(|&cut| cut < peak.x);
        let mut waiting = Vec::with_capacity(self.boosts.len());
        for (index, tenant) in fit.allocation.tenants.iter().enumerate() {
            budget.charge(20 + 10 * tenant.slabs.len() as u64)?;
            let mut lives = fit.lives_of(index).iter();
            let length = lives.clone().map(|life| before[life.end] - before[life.start]).sum();
            let is_at_peak = lives.any(|life| life.contains(&busiest));
            let usual = if is_at_peak { Urgency::AtPeak } else { Urgency::Usual };
            let urgency = self.urgency(index).unwrap_or(usual);
            let rank = match urgency {
                Urgency::AtPeak => length,
                Urgency::ToSpill => tenant.skip_cost.unwrap_or(0) as f64 * self.boosts[index],
                _ => {
                    let size = tenant.size as f64 * self.boosts[index];
                    size * (0..self.roots).fold(length, |it: f64, _| it.sqrt())
                }
            };
            waiting.push((urgency, sort_key(rank), index as u32));
        }
        sort(&mut waiting, budget)?;
        let [first, past] =
            [Urgency::AtPeak, Urgency::Limited].map(|it| waiting.partition_point(|own| own.0 < it));
        let padding = |at: &usize| {
            let mut slabs = Load::of_tenant(&fit.allocation, waiting[*at].2 as usize);
            slabs.find(|slab| slab.end > peak.x)?.padding(peak.align)
        };
        if let Some(highest) = (first..past).rev().max_by_key(padding) {
            waiting[first..=highest].rotate_right(1);
        }
        let offsets = vec![None; waiting.len()];
        let occupancy = Occupancy::of_blocks(&target.instance.blocks, &fit.cuts, budget)?;
        Ok(occupancy.map(|occupancy| PartialAllocation { waiting, occupancy, offsets }))
    }

    fn learn(
        &mut self,
        offsets: &[Option<i64>],
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> Result<(), Stopped> {
        // Under a ceiling, any offset is as good as another.
        let aim = if self.ceiling < FAR / 2 { self.ceiling } else { self.peak.height };
        let is_high =
            |&i: &usize| offsets[i].is_none_or(|y| y + self.fit.allocation.tenants[i].size > aim);
        let high: Vec<_> = (0..offsets.len()).filter(is_high).collect();
        let gain =
            log_uniform(rng, 0.01, 0.5) * self.weights.iter().sum::<f64>() / high.len() as f64;
        for i in high {
            let lives = self.fit.lives_of(i).iter().cloned();
            budget.charge(20 + lives.clone().map(|life| life.len() as u64).sum::<u64>())?;
            let busiest = lives.flatten().max_by_key(|&at| self.loads[at]);
            busiest.into_iter().for_each(|at| self.weights[at] += gain);
            self.boosts[i] *= log_uniform(rng, 1.0, 2.0);
        }
        budget.charge(10 * offsets.len() as u64)
    }
}

/// The highest that the top of a tenant may be.
fn reach(fit: &FirstFit, tenant: usize) -> i64 {
    let highest = fit.allocation.rows(tenant).last();
    highest.map_or(0, |rows| rows.high + fit.allocation.tenants[tenant].size)
}
