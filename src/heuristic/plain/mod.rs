//! Pure rectangle packing.

mod frame;
mod shelves;

pub(super) use shelves::first;

use super::{Found, Method, Task};
use crate::budget::Budget;
use fastrand::Rng;

#[derive(Default)]
pub(super) struct Portfolio(super::schedule::LocalSearch);

impl Method for Portfolio {
    fn step(&mut self, task: &Task, rng: &mut Rng, budget: &mut Budget) -> Found {
        self.0.step(task, rng, budget)
    }
}
