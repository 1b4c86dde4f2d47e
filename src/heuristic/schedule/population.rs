//! A genetic search for the least makespan, for schedules that the beam search cannot take.
//!
//! A child takes a stretch of time from one parent and the order of the other jobs from a second
//! (after Debels and Vanhoucke). It is built, and then pushed right. Members must keep a distance
//! from each other, which shrinks to nothing in the course of a cycle.

use super::builder::Builder;
use super::plan::{self, Gene};
use crate::base::budget::{Budget, Stopped};
use crate::heuristic::tuning::{CYCLE_GROWTH, FIRST_CYCLE, LAST_CYCLE, MOVE_LENGTH, MOVES, PULL};
use crate::heuristic::{Found, Method, Target, uniform};
use fastrand::Rng;

/// With more jobs, too few generations would pass.
pub(super) const MAX_JOBS: usize = 1_000;

struct Member {
    length: f64,
    /// Its length, raised for lateness and for work that lies far from its end.
    score: f64,
    /// Each key is a start.
    plan: Vec<Gene>,
}

#[derive(Default)]
pub(super) struct Population {
    builder: Option<Builder>,
    /// Each job's part of all the work.
    weights: Vec<f64>,
    members: Vec<Member>,
    /// The children of this cycle: how many there are, and how many are left.
    cycle: usize,
    left: usize,
}

impl Method for Population {
    fn step(&mut self, target: &Target, rng: &mut Rng, budget: &mut Budget) -> Found {
        if self.left == 0 {
            self.begin_cycle(target);
        }
        self.left -= 1;
        budget.charge((20 + self.members.len() as u64 / 4) * target.instance.len() as u64)?;
        let mut plan = match self.is_full() {
            true => self.breed(target, rng),
            false => random_plan(target, rng, budget)?,
        };
        let height = target.extent.most.h;
        let builder = self.builder.get_or_insert_with(|| Builder::new(target));
        let Some(lateness) = builder.build(target, &mut plan, height, budget)? else {
            return Ok(None);
        };
        builder.justify(target, &mut plan, height, budget)?;
        let delays =
            plan.iter().zip(target.windows).map(|(gene, it)| gene.key - it.earliest as f64);
        let spare = delays.fold(f64::MAX, f64::min).floor();
        plan.iter_mut().for_each(|gene| gene.key -= spare);
        let length = builder.length as f64 - spare;

        let mut packing = None;
        if length <= target.widest(height, target.limit) as f64
            && builder.build(target, &mut plan, height, budget)? == Some(0)
        {
            packing = Some(builder.packing(target));
        }
        let centre: f64 =
            plan.iter().zip(&self.weights).map(|(gene, weight)| gene.key * weight).sum();
        let score = length + PULL * (length - centre) + 5.0 * lateness as f64;
        self.admit(Member { length, score, plan }, target);
        Ok(packing)
    }
}

fn random_plan(target: &Target, rng: &mut Rng, budget: &mut Budget) -> Result<Vec<Gene>, Stopped> {
    let mut plan = plan::by_windows(target, target.critical_path, 1.0 + uniform(rng), budget)?;
    let noise = target.critical_path as f64 * 0.5 * uniform(rng);
    for gene in &mut plan {
        (gene.key, gene.high) = (gene.key + noise * uniform(rng), rng.bool());
    }
    Ok(plan)
}

impl Population {
    fn begin_cycle(&mut self, target: &Target) {
        self.cycle = (CYCLE_GROWTH * self.cycle).clamp(FIRST_CYCLE, LAST_CYCLE);
        self.left = self.cycle;
        self.members.clear();
        let instance = target.instance;
        let work = |i: usize| {
            let shares =
                instance.resources.iter().map(|it| it.demands[i] as f64 / it.capacity as f64);
            let size = instance.items[i].size;
            size.w as f64
                * (size.h as f64 / target.extent.most.h.max(1) as f64 + shares.sum::<f64>())
        };
        let total: f64 = (0..instance.len()).map(work).sum();
        self.weights = (0..instance.len()).map(|i| work(i) / total.max(1e-9)).collect();
    }

    fn is_full(&self) -> bool {
        self.members.len() >= 4 + self.cycle.isqrt() / 4
    }

    fn breed(&self, target: &Target, rng: &mut Rng) -> Vec<Gene> {
        let mut parent = || {
            let [a, b] = [(); 2].map(|()| &self.members[rng.usize(..self.members.len())]);
            if a.score <= b.score { a } else { b }
        };
        let (father, mother) = (parent(), parent());
        let length = father.length * (0.25 + 0.5 * uniform(rng));
        let from = (father.length - length) * uniform(rng);
        let far = 4.0 * (father.length + mother.length);
        let gene = |(own, other): (&Gene, &Gene)| {
            let gene = match own.key {
                key if key < from => Gene { key: other.key - far, ..*other },
                key if key > from + length => Gene { key: other.key + far, ..*other },
                _ => *own,
            };
            // Jobs that start together come in any order, unless their rows decide it.
            let tie = if target.instance.cumulative { uniform(rng) } else { 0.0 };
            Gene { key: gene.key + tie, ..gene }
        };
        let mut plan: Vec<_> = father.plan.iter().zip(&mother.plan).map(gene).collect();
        for _ in 0..rng.u8(..MOVES) {
            let [i, other] = [(); 2].map(|()| rng.usize(..plan.len()));
            let reach = MOVE_LENGTH * target.instance.items[other].size.w as f64;
            plan[i].key += reach * (2.0 * uniform(rng) - 1.0);
            plan[i].high = rng.bool();
        }
        plan
    }

    /// A child competes with the nearest member if that is too near, and else with the worst.
    fn admit(&mut self, child: Member, target: &Target) {
        if !self.is_full() {
            return self.members.push(child);
        }
        let scores = self.members.iter().map(|member| member.score).zip(0..);
        let Some((_, worst)) =
            scores.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|it| child.score <= it.0)
        else {
            return;
        };
        let distance = |member: &Member| {
            member.plan.iter().zip(&child.plan).map(|(a, b)| (a.key - b.key).abs()).sum::<f64>()
        };
        let durations: f64 = target.instance.items.iter().map(|item| item.size.w as f64).sum();
        let least = durations * self.left as f64 / self.cycle as f64;
        let nearest = self.members.iter().map(distance).zip(0..).min_by(|a, b| a.0.total_cmp(&b.0));
        let rival: usize = nearest.filter(|it| it.0 <= least).map_or(worst, |it| it.1);
        if child.score <= self.members[rival].score {
            self.members[rival] = child;
        }
    }
}
