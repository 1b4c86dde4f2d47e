//! Static memory allocation: every x is fixed, and the search is for y alone.
//!
//! The search fills the skyline from the ground up. It picks a segment in a valley, and asks which
//! buffer rests there, if any.
//!
//! The rules that drop allocations hold together because one allocation meets them all. Take those
//! with the buffers that span a component at its bottom, and of those one with the least sum of
//! size × offset. In it no buffer can drop. Each run between restarts is a complete search by itself.

mod bounds;
mod branch;
mod component;
mod search;
mod skyline;
#[cfg(test)]
mod tests;

use super::{Engine, Role};
use crate::base::budget::{Budget, Stopped};
use crate::base::memory::KIB;
use crate::instance::features::{PRECEDENCE, WINDOWS, Y_LIMITS};
use crate::instance::{Features, Instance, Packing, Size, Spot};
use crate::rules::{Rule, Rules};
use crate::search::{Search, Step};
use component::{Component, FULL_SPAN};
use search::ComponentSearch;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

const RULES: &[Rule] = &[search::RESTARTS, bounds::BASINS, FULL_SPAN];

pub(super) static ENGINE: Engine = Engine {
    name: "allocate",
    rules: RULES,
    decides: Features::of(&[WINDOWS, PRECEDENCE, Y_LIMITS]),
    role: Role::Sole,
    suits: |it| !it.context.paper && it.instance.items.iter().all(|item| item.min_x == item.max_x),
    build: |input| search(&input.instance, input.query.size, &input.rules),
    bytes: |size| 64 * KIB + size.linear(1000, 0),
    odds: |_| (0.4, 0.0),
    ..Engine::DEFAULT
};

/// Decides whether the items fit under the height of `size`. Each has a fixed x that meets its
/// constraints, and none is rotatable. One allocation is found at most.
fn search(instance: &Arc<Instance>, size: Size, rules: &Rules) -> Box<dyn Search> {
    Box::new(Allocation {
        instance: instance.clone(),
        rules: rules.clone(),
        capacity: size.h,
        rng: fastrand::Rng::with_seed(0),
        waiting: None,
        current: None,
        offsets: Vec::new(),
        finished: false,
        refuted: Arc::default(),
    })
}

#[derive(Clone)]
struct Allocation {
    instance: Arc<Instance>,
    rules: Rules,
    capacity: i64,
    rng: fastrand::Rng,
    /// The components that are still to do. `None` before the first turn.
    waiting: Option<Vec<Component>>,
    current: Option<ComponentSearch>,
    offsets: Vec<i64>,
    /// The allocation has been handed out.
    finished: bool,
    /// Shared with the searches that were split off.
    refuted: Arc<AtomicBool>,
}

impl Allocation {
    /// Whether the items fit, or `None` if the budget runs out first.
    fn decide(&mut self, budget: &mut Budget) -> Option<bool> {
        if self.waiting.is_none() {
            self.offsets = vec![0; self.instance.len()];
            self.waiting =
                Some(Component::whole(&self.instance, budget).ok()?.pieces(budget).ok()?);
        }
        let waiting = self.waiting.as_mut()?;
        loop {
            if let Some(search) = &mut self.current {
                if !search.run(&mut self.rng, budget)? {
                    return Some(false);
                }
                for (buffer, offset) in search.skyline.buffers.iter().zip(&search.skyline.offsets) {
                    self.offsets[buffer.item] = offset.unwrap_or(0);
                }
                self.current = None;
            }
            let Some(mut component) = waiting.pop() else { return Some(true) };
            let work = 100 + 30 * component.buffers.len() as u64;
            if self.rules.on(FULL_SPAN) && component.stack_full_spans(&mut self.offsets) {
                if component.ground > self.capacity {
                    return Some(false);
                }
                waiting.extend(component.pieces(budget).unwrap_or_else(|Stopped| vec![component]));
            } else {
                self.current = ComponentSearch::new(component, self.capacity, &self.rules);
                if self.current.is_none() {
                    return Some(false);
                }
            }
            budget.spend(work).then_some(())?;
        }
    }
}

impl Search for Allocation {
    fn run(&mut self, budget: &mut Budget) -> Step {
        if self.finished || self.refuted.load(Relaxed) {
            return Step::Exhausted;
        }
        match self.decide(budget) {
            None => Step::Paused,
            Some(false) => {
                self.refuted.store(true, Relaxed);
                Step::Exhausted
            }
            Some(true) => {
                self.finished = true;
                let placed = self.instance.items.iter().zip(&self.offsets);
                let spots = placed.map(|(item, &y)| Spot { x: item.min_x, y, turned: false });
                Step::Found(Packing::new(&self.instance, spots.collect()))
            }
        }
    }

    /// Restarts leave no subtree worth giving away. So once a first run has failed, this starts a
    /// rival with other random orders. Whichever finishes first decides for both.
    fn split(&mut self) -> Option<Box<dyn Search>> {
        self.current.as_ref().filter(|search| search.runs > 1)?;
        let mut rival = Self { rng: self.rng.fork(), ..self.clone() };
        rival.current.as_mut()?.failures_left = 0;
        Some(Box::new(rival))
    }
}
