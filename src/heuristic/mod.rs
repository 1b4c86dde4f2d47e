//! First and improving packings. Nothing here proves anything.
//!
//! Floating point only ranks choices. Whether an item fits is always decided in integers.

mod extent;
mod layers;
mod ledges;
mod plain;
mod portfolio;
mod schedule;
mod skyline;
pub(crate) mod sort;
mod style;
mod sums;
#[cfg(test)]
mod tests;

use crate::budget::{Budget, Stopped};
use crate::instance::{Cost, Goal, Instance, Packing};
use crate::memory::Memory;
use extent::Extent;
use fastrand::Rng;
use portfolio::Portfolio;
use std::sync::Arc;

/// A packing within `goal.max`, found in near-linear time.
///
/// A plain instance with an unbounded side always gets one, unless the solve is stopped.
pub(crate) fn first_packing(
    instance: &Instance,
    goal: &Goal,
    budget: &mut Budget,
) -> Option<Packing> {
    let extent = Extent::new(instance, goal, budget).ok()??;
    let task = Task::new(instance, goal, &extent, None, budget.memory());
    let first = if instance.is_plain() { plain::first } else { schedule::first };
    first(&task, budget).ok()?
}

/// What to pack, and what to beat.
#[derive(Clone, Copy)]
struct Task<'a> {
    instance: &'a Instance,
    goal: &'a Goal,
    extent: &'a Extent,
    best: Option<&'a Packing>,
    /// The greatest cost that is an improvement.
    limit: Cost,
    memory: &'a Memory,
}

impl<'a> Task<'a> {
    fn new(
        instance: &'a Instance,
        goal: &'a Goal,
        extent: &'a Extent,
        best: Option<&'a Packing>,
        memory: &'a Memory,
    ) -> Self {
        let limit = best.map_or(Cost::MAX, |best| goal.cost(best.size) - 1);
        Self { instance, goal, extent, best, limit, memory }
    }

    fn is_improved_by(&self, packing: &Packing) -> bool {
        packing.size.fits_in(self.goal.max) && self.goal.cost(packing.size) <= self.limit
    }
}

/// The packing that some work led to, if any.
type Found = Result<Option<Packing>, Stopped>;

/// An endless search for packings.
trait Method: Send {
    /// Does a short piece of work and charges for it. A packing that it returns is valid, but may
    /// be no improvement.
    fn step(&mut self, task: &Task, rng: &mut Rng, budget: &mut Budget) -> Found;
}

/// Looks for ever better packings, a turn at a time.
pub(crate) struct Improver {
    instance: Arc<Instance>,
    goal: Goal,
    rng: Rng,
    /// Set up by the first turn.
    search: Option<(Extent, Portfolio)>,
}

impl Improver {
    pub fn new(instance: Arc<Instance>, goal: Goal, seed: u64) -> Self {
        Self { instance, goal, rng: Rng::with_seed(seed), search: None }
    }

    /// Takes one turn. It ends early with a packing within `goal.max` that costs less than `best`.
    pub fn run(&mut self, best: Option<&Packing>, budget: &mut Budget) -> Option<Packing> {
        if self.search.is_none() {
            let extent = Extent::new(&self.instance, &self.goal, budget).ok()??;
            let methods = if self.instance.is_plain() { plain::methods } else { schedule::methods };
            self.search = Some((extent, methods(&self.instance, &self.goal)));
        }
        let (extent, portfolio) = self.search.as_mut()?;
        let task = Task::new(&self.instance, &self.goal, extent, best, budget.memory());
        loop {
            let better = portfolio.run_slice(&task, &mut self.rng, budget).ok()?;
            if better.is_some() || !budget.spend(20) {
                return better;
            }
        }
    }
}

/// A random number from 0 up to 1.
fn uniform(rng: &mut Rng) -> f64 {
    f64::from(rng.u32(..)) / (1u64 << 32) as f64
}

/// A random number from `low` to `high` that is about as likely to lie in each octave.
fn log_uniform(rng: &mut Rng, low: f64, high: f64) -> f64 {
    // The bits of a positive number rise as its logarithm does, and alike on every platform.
    f64::from_bits(rng.u64(low.to_bits()..=high.max(low).to_bits()))
}
