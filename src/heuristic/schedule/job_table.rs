//! How one beam sees the jobs: their windows in the box that it aims for, and their worth.

use super::plan;
use crate::base::budget::{Budget, Stopped};
use crate::base::sort::{sort, sort_key};
use crate::heuristic::style::{Steps, Style};
use crate::heuristic::{Target, log_uniform, uniform};
use crate::instance::Size;
use fastrand::Rng;

/// It was tuned on other seeds of the suite `queues`. Jobs that end together leave room for a large one.
const QUEUE: Style = Style {
    step: 0.04,
    full_step: 0.33,
    unfinished: 0.0,
    large: 0.015,
    wide: 0.043,
    tall: 0.007,
    noise: 0.001,
};

pub(super) struct Job {
    /// Its place in [`JobTable::order`].
    pub rank: usize,
    pub earliest_start: i64,
    pub latest_end: i64,
    /// What placing it early is worth, as an area.
    pub reward: f64,
}

pub(super) struct JobTable {
    pub height: i64,
    /// The area that may lie idle.
    pub slack: f64,
    pub jobs: Vec<Job>,
    /// The jobs, roughly in the order in which they will run.
    pub order: Vec<u32>,
    pub steps: Steps,
    mean_width: f64,
    urgency: f64,
}

impl JobTable {
    /// A table in the style that suits a queue, or else in a random one.
    pub fn new(
        target: &Target,
        size: Size,
        is_for_queue: bool,
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> Result<Self, Stopped> {
        let (instance, count) = (target.instance, target.instance.len() as f64);
        let mean = |side: fn(Size) -> i64| {
            instance.items.iter().map(|item| side(item.size) as f64).sum::<f64>() / count
        };
        let (mean_width, mean_height) = (mean(|size| size.w), mean(|size| size.h));
        let mean_area = instance.area as f64 / count;
        let length = target.instance.length_across(size.h).max(target.critical_path).min(size.w);
        let blend = if is_for_queue { 0.3 } else { 0.3 + 0.7 * uniform(rng) };
        let plan = plan::by_windows(target, length, blend, budget)?;
        let mut keys: Vec<_> = plan.iter().map(|gene| sort_key(gene.key)).zip(0..).collect();
        sort(&mut keys, budget)?;

        // Lost area cannot be won back further on, so rewards weigh less here than in a plain box.
        let (style, [weight, haste, urgency]) = if is_for_queue {
            (QUEUE, [0.5, 0.003, 0.008])
        } else {
            let style = Style::random(rng);
            let step = if instance.cumulative { 0.0 } else { style.step };
            let ranges = [(0.05, 0.7), (0.001, 0.1), (0.004, 0.6)];
            (Style { step, ..style }, ranges.map(|(low, high)| log_uniform(rng, low, high)))
        };
        let mut jobs = Vec::with_capacity(instance.len());
        for (i, item) in instance.items.iter().enumerate() {
            budget.charge(30)?;
            let (w, h) = (item.size.w as f64, item.size.h as f64);
            let reward = style.reward(w * h / mean_area, h / mean_height, w / mean_width, rng)
                - haste * plan[i].key / mean_width;
            jobs.push(Job {
                rank: 0,
                earliest_start: target.windows[i].earliest,
                latest_end: target.windows[i].latest_end.min(size.w - target.windows[i].tail),
                reward: weight * reward * mean_area,
            });
        }
        let order: Vec<u32> = keys.into_iter().map(|key| key.1).collect();
        order.iter().enumerate().for_each(|(rank, &i)| jobs[i as usize].rank = rank);
        Ok(Self {
            height: size.h,
            slack: (size.area() - instance.area) as f64,
            jobs,
            order,
            steps: style.steps(mean_area, mean_width),
            mean_width,
            urgency: urgency * mean_area * mean_width,
        })
    }

    /// The penalty for an unplaced job that can wait only `float` longer.
    pub fn pressure(&self, float: i64) -> f64 {
        self.urgency / (self.mean_width + float as f64)
    }
}
