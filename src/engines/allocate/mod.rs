//! Static memory allocation: every x is fixed, and the search is for y alone.
//!
//! The search fills the skyline from the ground up. It picks a segment in a valley, and asks which
//! tenant rests there, if any. It never spills, and it puts nothing beneath a floating slab. Where either
//! could help, it finds packings but proves nothing.
//!
//! The rules that drop allocations hold together because one allocation meets them all. Take those
//! with the buffers that span a component at its bottom, and of those one with the least sum of
//! size × offset. In it no buffer can drop. Each run between restarts is a complete search by itself.

mod bounds;
mod branch;
mod columns;
mod component;
mod dead_ends;
mod filling;
mod resting;
mod rival;
mod search;
mod skyline;
#[cfg(test)]
mod tests;

use super::{Engine, MAX_LARGE, Role};
use crate::base::budget::{Budget, Stopped};
use crate::base::memory::KIB;
use crate::instance::features::BUFFERS;
use crate::instance::{ALLOCATION, Allocation, Instance, Query};
use crate::rules::{Rule, Rules};
use crate::search::{Search, Step};
use component::{Component, FULL_SPAN};
use rival::Rival;
use search::ComponentSearch;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

const RULES: &[Rule] =
    &[search::RESTARTS, bounds::BASINS, columns::COLUMNS, dead_ends::DEAD_ENDS, FULL_SPAN];

pub(super) static ENGINE: Engine = EXACT;

/// The same search with the gaps [filled](filling) where there is room. Each try fills others.
pub(super) static FILLED: Engine = Engine {
    name: "allocate-filled",
    role: Role::Heuristic,
    suits: |it| {
        it.instance.features.include(BUFFERS)
            && it.context.size.items <= MAX_LARGE
            && (EXACT.suits)(it)
    },
    build: |input| {
        let rng = fastrand::Rng::with_seed(input.seed + u64::from(input.retries));
        Box::new(Offsets {
            fills: true,
            rng,
            ..Offsets::new(&input.instance, input.query, &input.rules)
        })
    },
    widenings: 8,
    ..EXACT
};

const EXACT: Engine = Engine {
    name: "allocate",
    rules: RULES,
    decides: ALLOCATION,
    role: Role::Sole,
    suits: |it| !it.context.paper && it.instance.is_allocation(),
    build: |input| Box::new(Offsets::new(&input.instance, input.query, &input.rules)),
    bytes: |size| 64 * KIB + size.linear(1500, 0),
    odds: |_| (0.4, 0.0),
    ..Engine::DEFAULT
};

/// Looks for one packing of an instance that is an allocation, with nothing spilled.
#[derive(Clone)]
struct Offsets {
    instance: Arc<Instance>,
    rules: Rules,
    query: Query,
    fills: bool,
    rng: fastrand::Rng,
    /// `None` before the first turn.
    allocation: Option<Arc<Allocation>>,
    /// The components that are still to do.
    waiting: Vec<Component>,
    current: Option<ComponentSearch>,
    rival: Rival,
    /// By tenant.
    offsets: Vec<Option<i64>>,
    /// Shared with the searches that were split off.
    failed: Arc<AtomicBool>,
}

impl Offsets {
    fn new(instance: &Arc<Instance>, query: Query, rules: &Rules) -> Self {
        Self {
            instance: instance.clone(),
            rules: rules.clone(),
            query,
            fills: false,
            rng: fastrand::Rng::with_seed(0),
            allocation: None,
            waiting: Vec::new(),
            current: None,
            rival: Rival::default(),
            offsets: Vec::new(),
            failed: Arc::default(),
        }
    }

    fn set_up(&mut self, budget: &mut Budget) -> Result<Arc<Allocation>, Stopped> {
        let mut allocation = Allocation::new(&self.instance, self.query.size.h, budget)?;
        if self.fills {
            let capacity = self.instance.table().capacity(self.query.size.h);
            filling::fill(&mut allocation, capacity, &mut self.rng, budget)?;
        }
        let lowest = |tenant: usize| allocation.offset_from(tenant, 0);
        self.offsets = (0..allocation.tenants.len()).map(lowest).collect();
        self.waiting.clear();
        if self.offsets.contains(&None) {
            self.failed.store(true, Relaxed);
        } else {
            for whole in Component::by_pool(&allocation, budget)? {
                self.waiting.extend(whole.pieces(budget)?);
            }
        }
        Ok(self.allocation.insert(allocation.into()).clone())
    }

    /// Whether the tenants fit, or `None` if the budget runs out first.
    fn decide(&mut self, allocation: &Arc<Allocation>, budget: &mut Budget) -> Option<bool> {
        loop {
            if let Some(search) = &mut self.current {
                let within = (self.query.size, &self.rules);
                let offsets = match self.rival.run(&self.instance, &search.skyline, within, budget)
                {
                    Some(Step::Found(packing)) => {
                        packing.spots.iter().map(|it| Some(it.y)).collect()
                    }
                    Some(Step::Exhausted) => return Some(false),
                    Some(_) => return None,
                    None if search.run(&mut self.rng, budget)? => search.skyline.offsets.clone(),
                    None => return Some(false),
                };
                for (tile, offset) in search.skyline.tiles.iter().zip(offsets) {
                    self.offsets[tile.tenant] = offset;
                }
                (self.current, self.rival) = (None, Rival::default());
            }
            let Some(mut component) = self.waiting.pop() else { return Some(true) };
            let work = 100 + 40 * component.tiles.len() as u64;
            if self.rules.on(FULL_SPAN) && component.stack_full_spans(&mut self.offsets) {
                if component.ground > component.capacity {
                    return Some(false);
                }
                let pieces = component.pieces(budget);
                self.waiting.extend(pieces.unwrap_or_else(|Stopped| vec![component]));
            } else {
                self.current = ComponentSearch::new(allocation.clone(), component, &self.rules);
                if self.current.is_none() {
                    return Some(false);
                }
            }
            budget.spend(work).then_some(())?;
        }
    }

    /// A failure is a proof unless the search has left some packings out: those that need a gap, spill a
    /// buffer, or put one beneath a floating slab.
    fn failure(&self, allocation: &Allocation) -> Step {
        self.failed.store(true, Relaxed);
        let may_pay = |cost: i64| self.query.cost.is_none_or(|most| cost <= most);
        let may_spill = allocation.tenants.iter().any(|it| it.skip_cost.is_some_and(may_pay));
        let mut slabs = (0..self.instance.len()).flat_map(|i| self.instance.slabs(i));
        let is_partial = self.fills || may_spill || slabs.any(|slab| slab.low > 0);
        if is_partial { Step::GaveUp } else { Step::Exhausted }
    }
}

impl Search for Offsets {
    fn run(&mut self, budget: &mut Budget) -> Step {
        let Ok(allocation) = self.allocation.clone().map_or_else(|| self.set_up(budget), Ok) else {
            return Step::Paused;
        };
        if self.failed.load(Relaxed) {
            return self.failure(&allocation);
        }
        match self.decide(&allocation, budget) {
            None => Step::Paused,
            Some(false) => self.failure(&allocation),
            Some(true) => {
                allocation.packing(&self.instance, &self.offsets).map_or(Step::GaveUp, Step::Found)
            }
        }
    }

    /// Restarts leave no subtree worth giving away. So once a first run has failed, this starts a
    /// copy with other random orders. Whichever finishes first decides for both.
    fn split(&mut self) -> Option<Box<dyn Search>> {
        self.current.as_ref().filter(|search| search.runs > 1)?;
        let mut copy = Self { rng: self.rng.fork(), ..self.clone() };
        copy.current.as_mut()?.failures_left = 0;
        Some(Box::new(copy))
    }
}
