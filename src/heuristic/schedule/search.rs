//! Local search over plans, at one height at a time.

use super::builder::Builder;
use super::plan::{self, Gene};
use super::{draw_height, is_large};
use crate::base::budget::{Budget, Stopped};
use crate::heuristic::{Found, Method, Target, log_uniform, uniform};
use crate::instance::Cost;
use fastrand::Rng;

#[derive(Default)]
pub(super) struct LocalSearch {
    builder: Option<Builder>,
    descent: Option<Descent>,
    descents: u64,
}

/// A descent from one starting plan, until it stalls.
struct Descent {
    height: i64,
    /// The longest schedule that is an improvement, and the limit that it follows from.
    horizon: i64,
    limit: Cost,
    plan: Vec<Gene>,
    trial: Vec<Gene>,
    /// The items that the plan makes late, and by how much.
    late: Vec<(usize, i64)>,
    /// The plan's length plus its lateness, and the least so far.
    score: f64,
    least_score: f64,
    /// How much worse a plan may be and still be taken.
    tolerance: f64,
    /// Steps since the score last reached a new low, and how many are allowed.
    stalled: u64,
    most_stalled: u64,
}

impl Method for LocalSearch {
    fn step(&mut self, target: &Target, rng: &mut Rng, budget: &mut Budget) -> Found {
        let builder = self.builder.get_or_insert_with(|| Builder::new(target));
        let Some(descent) =
            self.descent.as_mut().filter(|descent| descent.stalled < descent.most_stalled)
        else {
            self.descents += 1;
            self.descent = Some(Descent::new(target, self.descents, rng, budget)?);
            return Ok(None);
        };
        if descent.limit != target.limit {
            descent.aim(target, rng);
        }
        descent.step(target, builder, rng, budget)
    }
}

impl Descent {
    fn new(
        target: &Target,
        number: u64,
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> Result<Self, Stopped> {
        budget.charge(1000)?;
        let (height, is_only) = draw_height(target, rng);
        let length = target.instance.length_across(height).max(target.critical_path);
        let blend = if is_large(target.instance) { 0.0 } else { (3.0 * uniform(rng)).min(2.0) };
        let mut plan = plan::by_windows(target, length, blend, budget)?;
        let known = target.best.filter(|_| number % 2 == 1);
        for (gene, spot) in plan.iter_mut().zip(known.map_or(&[][..], |best| &best.spots)) {
            gene.key = spot.x as f64;
        }
        let (mut widths, mixed) = (0.0, rng.bool());
        for (gene, item) in plan.iter_mut().zip(&target.instance.items) {
            budget.charge(5)?;
            widths += item.size.w as f64;
            gene.high = mixed && rng.bool();
        }
        Ok(Self {
            height,
            horizon: target.widest(height, target.limit),
            limit: target.limit,
            tolerance: widths / plan.len() as f64 * log_uniform(rng, 0.02, 0.5),
            plan,
            trial: Vec::new(),
            late: Vec::new(),
            score: f64::MAX,
            least_score: f64::MAX,
            stalled: 0,
            most_stalled: if is_only { 100 * number } else { 2 + number / 2 }.min(5000),
        })
    }

    /// Takes note of a better packing. The plan stays, as it is likely to be good lower down too.
    fn aim(&mut self, target: &Target, rng: &mut Rng) {
        if target.widest(self.height, target.limit) < target.critical_path {
            self.height = draw_height(target, rng).0;
            (self.score, self.least_score, self.stalled) = (f64::MAX, f64::MAX, 0);
        }
        (self.horizon, self.limit) = (target.widest(self.height, target.limit), target.limit);
    }

    fn step(
        &mut self,
        target: &Target,
        builder: &mut Builder,
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> Found {
        budget.charge(50 + self.plan.len() as u64)?;
        self.trial.clone_from(&self.plan);
        if self.score < f64::MAX {
            self.mutate(target, rng);
        }
        self.stalled += 1;
        let allowed = self.score + self.tolerance * uniform(rng) * uniform(rng);
        let mut to_beat = allowed;
        for is_justified in [false, true] {
            if is_justified {
                builder.justify(target, &mut self.trial, self.height, budget)?;
            }
            let Some(lateness) = builder.build(target, &mut self.trial, self.height, budget)?
            else {
                break;
            };
            let score = builder.length as f64 + 2.0 * lateness as f64;
            if score <= to_beat {
                (self.score, to_beat) = (score, score);
                self.plan.clone_from(&self.trial);
                self.late.clear();
                let late = builder.lateness.iter().copied().enumerate();
                self.late.extend(late.filter(|late| late.1 > 0));
            }
            if score < self.least_score {
                (self.least_score, self.stalled) = (score, 0);
            }
            if lateness == 0 && builder.length <= self.horizon {
                return Ok(Some(builder.packing(target)));
            }
            // The length says little while many items are late.
            if lateness > 0 && rng.u8(..4) > 0 {
                break;
            }
        }
        Ok(None)
    }

    /// Moves late items ahead, or changes a few genes at random.
    fn mutate(&mut self, target: &Target, rng: &mut Rng) {
        let (items, plan) = (&target.instance.items, &mut self.trial);
        if !self.late.is_empty() && rng.bool() {
            let share = log_uniform(rng, 1.0 / self.late.len() as f64, 1.0);
            for &(i, lateness) in &self.late {
                if uniform(rng) < share {
                    plan[i].key -= (lateness as f64 + items[i].size.w as f64) * uniform(rng);
                    plan[i].high ^= rng.u8(..4) == 0;
                }
            }
            return;
        }
        for _ in 0..rng.u8(1..=3) {
            let (i, other) = (rng.usize(..plan.len()), rng.usize(..plan.len()));
            match rng.u8(..4) {
                0 if !target.instance.cumulative => plan[i].high ^= true,
                1 if items[i].rotatable => plan[i].turned = rng.bool().then(|| rng.bool()),
                2 => (plan[i].key, plan[other].key) = (plan[other].key, plan[i].key),
                _ => plan[i].key += items[other].size.w as f64 * (6.0 * uniform(rng) - 3.0),
            }
        }
    }
}
