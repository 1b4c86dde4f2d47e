//! A genetic search for the least makespan, for schedules that the beam search cannot take.
//!
//! A child takes a stretch of time from one parent and the order of the other jobs from a second
//! (after Debels and Vanhoucke). It is built, pushed right, and built again.

use super::builder::Builder;
use super::plan::{self, Gene};
use crate::base::budget::{Budget, Stopped};
use crate::heuristic::{Found, Method, Target, uniform};
use fastrand::Rng;

/// With more jobs, too few generations would pass.
pub(super) const MAX_JOBS: usize = 1_000;

/// The first and the greatest number of members. A population that stalls makes way for a larger.
const FIRST_SIZE: usize = 24;
const LAST_SIZE: usize = 400;
/// A population has stalled after this many children for each member with no new best.
const PATIENCE: usize = 60;

struct Member {
    /// Its length, plus twice its lateness.
    score: f64,
    /// Each key is a start.
    plan: Vec<Gene>,
}

#[derive(Default)]
pub(super) struct Population {
    builder: Option<Builder>,
    members: Vec<Member>,
    size: usize,
    stalled: usize,
}

impl Method for Population {
    fn step(&mut self, target: &Target, rng: &mut Rng, budget: &mut Budget) -> Found {
        if self.stalled >= PATIENCE * self.size {
            self.size = (2 * self.size).clamp(FIRST_SIZE, LAST_SIZE);
            self.members.clear();
            self.stalled = 0;
        }
        budget.charge(20 * target.instance.len() as u64)?;
        let mut plan = match self.members.len() < self.size {
            true => random_plan(target, rng, budget)?,
            false => self.breed(target, rng),
        };
        let (builder, height) =
            (self.builder.get_or_insert_with(|| Builder::new(target)), target.extent.most.h);
        if builder.build(target, &mut plan, height, budget)?.is_none() {
            return Ok(None);
        }
        builder.justify(target, &mut plan, height, budget)?;
        let Some(lateness) = builder.build(target, &mut plan, height, budget)? else {
            return Ok(None);
        };
        let is_better = lateness == 0 && builder.length <= target.widest(height, target.limit);
        let packing = is_better.then(|| builder.packing(target));
        plan.iter_mut().zip(&builder.spots).for_each(|(gene, spot)| gene.key = spot.x as f64);
        let score = builder.length as f64 + 2.0 * lateness as f64;
        self.admit(Member { score, plan });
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
    fn breed(&self, target: &Target, rng: &mut Rng) -> Vec<Gene> {
        let mut parent = || {
            let [a, b] = [(); 2].map(|()| &self.members[rng.usize(..self.members.len())]);
            if a.score <= b.score { a } else { b }
        };
        let (father, mother) = (parent(), parent());
        let length = father.score * (0.25 + 0.5 * uniform(rng));
        let from = (father.score - length) * uniform(rng);
        let far = 2.0 * (father.score + mother.score);
        let gene = |(own, other): (&Gene, &Gene)| match own.key {
            key if key < from => Gene { key: other.key - far, ..*other },
            key if key > from + length => Gene { key: other.key + far, ..*other },
            _ => *own,
        };
        let mut plan: Vec<_> = father.plan.iter().zip(&mother.plan).map(gene).collect();
        for _ in 0..rng.u8(..4) {
            let [i, other] = [(); 2].map(|()| rng.usize(..plan.len()));
            plan[i].key += target.instance.items[other].size.w as f64 * (6.0 * uniform(rng) - 3.0);
            plan[i].high = rng.bool();
        }
        plan
    }

    /// A child takes the place of the worst member, unless that is better or the child is no news.
    fn admit(&mut self, child: Member) {
        let is_best = self.members.iter().all(|member| child.score < member.score);
        self.stalled = if is_best { 0 } else { self.stalled + 1 };
        let is_same = |member: &Member| {
            member.score == child.score
                && member.plan.iter().zip(&child.plan).all(|(a, b)| a.key == b.key)
        };
        if self.members.len() < self.size {
            self.members.push(child);
        } else if !self.members.iter().any(is_same)
            && let Some(worst) = self.members.iter_mut().max_by(|a, b| a.score.total_cmp(&b.score))
            && child.score <= worst.score
        {
            *worst = child;
        }
    }
}
