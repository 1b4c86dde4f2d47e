//! Memory allocation by first fit, with the peak first.
//!
//! The buffers that are live at the peak load go first, so they stack with no waste. Those that live
//! through the busiest times lie lowest, which leaves the room at those times in one piece. The one
//! with the most padding lies highest, where it needs none. The rest follow by size.
//! What ends up too high goes earlier in the next pass, and its time counts as busier.

use super::occupancy::Occupancy;
use crate::base::budget::{Budget, Stopped};
use crate::base::sort::{sort, sort_key};
use crate::heuristic::{Found, Method, Target, log_uniform};
use crate::instance::{Instance, Packing, Spot};
use crate::presolve::Peak;
use fastrand::Rng;
use std::ops::Range;

#[derive(Default)]
pub(super) struct PeakFirst {
    /// Time is cut where a buffer or a block starts. Each buffer has its segments, and each segment
    /// its load, with padding.
    cuts: Vec<i64>,
    lives: Vec<Range<usize>>,
    loads: Vec<i64>,
    peak: Peak,
    /// How much each segment counts towards a life, and the factor on each buffer's rank.
    weights: Vec<f64>,
    boosts: Vec<f64>,
    /// How often a root is taken of a life before it multiplies the size.
    roots: u8,
    passes_left: u32,
    running: Option<PartialAllocation>,
}

struct PartialAllocation {
    /// Whether it is live at the peak, its rank, and the buffer. The last goes next.
    waiting: Vec<(bool, i64, u32)>,
    occupancy: Occupancy,
    spots: Vec<Spot>,
}

impl Method for PeakFirst {
    fn step(&mut self, target: &Target, rng: &mut Rng, budget: &mut Budget) -> Found {
        let Some(pass) = &mut self.running else {
            self.running = self.start(target, rng, budget)?;
            return Ok(None);
        };
        let Some((.., i)) = pass.waiting.pop() else {
            let spots = self.running.take().map(|pass| pass.spots).unwrap_or_default();
            self.learn(target, &spots, rng, budget)?;
            return Ok(Some(Packing::new(target.instance, spots)));
        };
        let (i, mut ticks) = (i as usize, 100);
        let item = &target.instance.items[i];
        let y = pass.occupancy.take(self.lives[i].clone(), item.size.h, item.align, &mut ticks);
        pass.spots[i] = Spot { x: item.min_x, y, turned: false };
        self.running.take_if(|pass| !pass.occupancy.has_memory());
        budget.charge(ticks).map(|()| None)
    }
}

impl PeakFirst {
    fn set_up(&mut self, target: &Target, budget: &mut Budget) -> Result<(), Stopped> {
        let Instance { items, blocks, .. } = target.instance;
        let mut starts: Vec<_> = items.iter().map(|item| item.min_x).collect();
        starts.extend(blocks.iter().map(|block| block.span.left));
        sort(&mut starts, budget)?;
        starts.dedup();
        self.peak = Peak::new(target.instance, true, budget)?;
        let (mut loads, mut lives) = (vec![0; starts.len() + 1], Vec::with_capacity(items.len()));
        for item in items {
            budget.charge(100)?;
            let segment = |time: i64| starts.partition_point(|&start| start < time);
            let life = segment(item.min_x)..segment(item.min_x + item.size.w);
            let size = item.size.h + self.peak.padding_of(item).unwrap_or(0);
            loads[life.start] += size;
            loads[life.end] -= size;
            lives.push(life);
        }
        (1..loads.len()).for_each(|at| loads[at] += loads[at - 1]);
        (self.cuts, self.loads, self.lives) = (starts, loads, lives);
        Ok(())
    }

    /// Forgets what it has learnt. A segment counts for more the less room it has, to a random degree.
    fn restart(&mut self, rng: &mut Rng) {
        let (peak, power) = (self.loads.iter().copied().fold(1, i64::max) as f64, rng.i32(1..=6));
        let weight = |&load: &i64| (1.001 - load as f64 / peak).sqrt().powi(-power);
        self.weights = self.loads.iter().map(weight).collect();
        self.boosts = vec![1.0; self.lives.len()];
        (self.roots, self.passes_left) = (rng.u8(1..=5), log_uniform(rng, 3.0, 20.0) as u32);
    }

    fn start(
        &mut self,
        target: &Target,
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> Result<Option<PartialAllocation>, Stopped> {
        if self.lives.is_empty() {
            self.set_up(target, budget)?;
        }
        budget.charge(1000 + 60 * self.loads.len() as u64)?;
        if self.passes_left == 0 {
            self.restart(rng);
        }
        self.passes_left -= 1;
        let mut before = vec![0.0];
        self.weights.iter().for_each(|weight| before.push(before[before.len() - 1] + weight));
        let peak = self.cuts.partition_point(|&cut| cut < self.peak.x);
        let mut waiting = Vec::with_capacity(self.lives.len());
        for (i, life) in self.lives.iter().enumerate() {
            budget.charge(30)?;
            let (length, is_first) = (before[life.end] - before[life.start], life.contains(&peak));
            let size = target.instance.items[i].size.h as f64 * self.boosts[i];
            let rank = if is_first {
                length
            } else {
                size * (0..self.roots).fold(length, |it, _| it.sqrt())
            };
            waiting.push((is_first, sort_key(rank), i as u32));
        }
        sort(&mut waiting, budget)?;
        let first = waiting.partition_point(|entry| !entry.0);
        let padding =
            |at: &usize| self.peak.padding_of(&target.instance.items[waiting[*at].2 as usize]);
        if let Some(highest) = (first..waiting.len()).rev().max_by_key(padding) {
            waiting[first..=highest].rotate_right(1);
        }
        let spots = vec![Spot::default(); waiting.len()];
        let occupancy = Occupancy::of_blocks(&target.instance.blocks, &self.cuts, budget)?;
        Ok(occupancy.map(|occupancy| PartialAllocation { waiting, occupancy, spots }))
    }

    fn learn(
        &mut self,
        target: &Target,
        spots: &[Spot],
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> Result<(), Stopped> {
        let is_high = |&i: &usize| spots[i].y + target.instance.items[i].size.h > self.peak.height;
        let high: Vec<_> = (0..spots.len()).filter(is_high).collect();
        let gain =
            log_uniform(rng, 0.01, 0.5) * self.weights.iter().sum::<f64>() / high.len() as f64;
        for i in high {
            budget.charge(20 + self.lives[i].len() as u64)?;
            let busiest = self.lives[i].clone().max_by_key(|&at| self.loads[at]);
            busiest.into_iter().for_each(|at| self.weights[at] += gain);
            self.boosts[i] *= log_uniform(rng, 1.0, 2.0);
        }
        budget.charge(10 * spots.len() as u64)
    }
}
