//! Local search over plans.

use super::builder::Builder;
use crate::budget::Budget;
use crate::heuristic::{Found, Method, Task};
use fastrand::Rng;

#[derive(Default)]
pub(in crate::heuristic) struct LocalSearch;

impl Method for LocalSearch {
    fn step(&mut self, task: &Task, rng: &mut Rng, budget: &mut Budget) -> Found {
        let mut builder = Builder::new(task, budget)?;
        let tallest = task.tallest(task.extent.least.w, task.limit).max(task.extent.least.h);
        let height = if rng.bool() { tallest } else { rng.i64(task.extent.least.h..=tallest) };
        let horizon = task.widest(height, task.limit);
        let mut plan = builder.windows.plan(task.instance, horizon, 1.0, budget)?;
        let noise = f64::from(rng.u8(..)) / 512.0 * builder.windows.critical_path as f64;
        plan.iter_mut().for_each(|gene| gene.key += noise * f64::from(rng.u8(..)) / 256.0);
        if builder.build(task, &mut plan, height, budget)?.is_some() {
            builder.justify(task, &mut plan, height, budget)?;
        }
        Ok((builder.build(task, &mut plan, height, budget)? == Some(0)).then(|| builder.packing()))
    }
}
