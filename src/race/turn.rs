//! A piece of a race that runs with no lock held.

use super::entrant::{Reservation, Runner};
use crate::base::budget::{Budget, Limits};
use crate::base::memory::Lease;
use crate::engines::{Prepared, Variant};
use crate::search::{Part, Search, Step};
use std::sync::Arc;

/// The ticks that it takes to hand out a turn and to take it back.
const OVERHEAD: u64 = 500;

/// What a turn was asked to do.
pub(super) struct Assignment {
    pub variant: Variant,
    /// What its search had left before.
    pub part: Part,
    pub ticks: u64,
    pub share: f64,
    /// The width of a sample to take in place of searching.
    pub sample: Option<usize>,
    /// The memory of its search, and of its sample.
    pub _memory: (Option<Reservation>, Lease),
}

pub(crate) struct Turn {
    pub(super) assignment: Assignment,
    pub(super) prepared: Arc<Prepared>,
    pub(super) runner: Runner,
    pub(super) seed: u64,
    /// Whether to split the search afterwards.
    pub(super) split: bool,
}

/// A finished [`Turn`].
pub(crate) struct Report {
    pub spent: u64,
    pub(super) assignment: Assignment,
    pub(super) search: Box<dyn Search>,
    pub(super) step: Step,
    pub(super) estimate: Option<f64>,
    pub(super) offshoot: Option<Box<dyn Search>>,
}

impl Report {
    pub fn variant(&self) -> Variant {
        self.assignment.variant
    }
}

impl Turn {
    pub fn run(self, limits: &Limits) -> Report {
        let Self { assignment, prepared, runner, seed, split } = self;
        let mut budget = Budget::new(limits, assignment.ticks);
        let mut search = match runner {
            Runner::Built(search) => search,
            Runner::Unbuilt(part) => {
                let _ = budget.charge(prepared.setup_ticks(assignment.variant));
                let mut search = prepared.search(assignment.variant, seed);
                search.restrict(&part);
                search
            }
        };
        let (step, estimate) = match assignment.sample {
            Some(width) => (Step::Paused, search.estimate(width, &mut budget)),
            None => (search.run(&mut budget), None),
        };
        let offshoot = if split && matches!(step, Step::Paused) { search.split() } else { None };
        Report { spent: budget.spent() + OVERHEAD, assignment, search, step, estimate, offshoot }
    }
}
