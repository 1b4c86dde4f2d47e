//! A piece of a race that runs with no lock held.

use super::lane::{Berth, Runner};
use crate::budget::{Budget, Limits};
use crate::fit::method::{Case, Stage};
use crate::fit::{Part, Search, Step};
use crate::memory::Lease;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

/// What a turn was asked to do.
pub(super) struct Ticket {
    pub stage: Stage,
    /// What its search had left before.
    pub part: Part,
    pub ticks: u64,
    pub share: f64,
    /// The width of a sample to take in place of searching.
    pub sample: Option<usize>,
    /// The memory of its search, and of its sample.
    pub _leases: (Option<Berth>, Lease),
}

pub(crate) struct Turn {
    pub(super) ticket: Ticket,
    pub(super) case: Arc<Case>,
    pub(super) runner: Runner,
    pub(super) doubt: Arc<AtomicBool>,
    pub(super) seed: u64,
    /// Whether to split the search afterwards.
    pub(super) split: bool,
}

/// A finished [`Turn`].
pub(crate) struct Report {
    pub spent: u64,
    pub(super) ticket: Ticket,
    pub(super) search: Box<dyn Search>,
    pub(super) step: Step,
    pub(super) estimate: Option<f64>,
    pub(super) offshoot: Option<Box<dyn Search>>,
}

impl Turn {
    pub fn run(self, limits: &Limits) -> Report {
        let Self { ticket, case, runner, doubt, seed, split } = self;
        let mut budget = Budget::new(limits, ticket.ticks);
        let mut search = match runner {
            Runner::Built(search) => search,
            Runner::Unbuilt(part) => {
                let _ = budget.charge(ticket.stage.setup_ticks());
                let mut search = case.search(ticket.stage, seed, doubt);
                search.restrict(&part);
                search
            }
        };
        let (step, estimate) = match ticket.sample {
            Some(width) => (Step::Paused, search.estimate(width, &mut budget)),
            None => (search.run(&mut budget), None),
        };
        let offshoot = if split && matches!(step, Step::Paused) { search.split() } else { None };
        Report { spent: budget.spent() + 500, ticket, search, step, estimate, offshoot }
    }
}
