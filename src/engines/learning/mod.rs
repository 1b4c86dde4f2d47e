//! A search that learns from its conflicts: lazy clause generation over bounds.
//!
//! Each propagator can say why it moved a bound. A conflict is resolved into a clause, which
//! keeps the search from meeting it again and steers the next decisions.
//!
//! Once there is a best packing, the width or the cost is a variable. The model is built for the
//! *ceiling*, which is one step better than that packing, and a tighter query is only the first
//! decision. So a clause names the limit that it rests on, and holds for every later query. Between
//! queries the search waits in a [`Pool`]. Its decisions follow the best packing. In a job shop, a
//! [`tabu`] search near that packing takes a part of its turns.

mod activity;
mod analysis;
mod arcs;
mod branching;
mod buffers;
mod choices;
mod clauses;
mod costs;
mod draft;
mod machine;
mod model;
mod pairs;
mod penalties;
mod pool;
mod propagator;
mod resource;
mod sequences;
mod shop;
mod solver;
mod state;
mod surrogate;
mod tabu;
mod task;
#[cfg(test)]
mod tests;
mod trail;
mod tuning;
mod values;
mod ways;

pub(crate) use shop::job_shop;

use super::engine::{Input, Odds};
use super::{Engine, MAX_SMALL, Role};
use crate::base::budget::Budget;
use crate::base::memory::KIB;
use crate::instance::features::{BLOCKS, BUFFERS, CHOICES, JOBS, LATTICE};
use crate::instance::{Features, Instance, Packing, Query, Size};
use crate::rules::{Rule, Rules};
use crate::search::{Search, Step};
use pool::Pool;
use state::{Purpose, State};
use std::sync::Arc;
use tuning::{MANY_JOBS, MOST_JOBS, MOST_ORDERS, MOST_QUADRATIC_TASKS};

/// A solver goes on from one query to the next. Its clauses follow from the constraints and from its
/// ceiling, so they hold for every query up to that. It must be off where the constraints depend on
/// the objective in any way but through its variable.
const KEEP_CLAUSES: Rule = Rule::new("learning-keep-clauses", &[JOBS, CHOICES, BUFFERS, LATTICE]);

/// Decisions follow the best packing. That changes only the order of the search.
const NEAR_BEST: Rule = Rule::new("learning-near-best", &[JOBS, CHOICES, BUFFERS, LATTICE]);

pub(crate) static ENGINE: Engine = RIVAL;

/// The same search for jobs with choices, links or prices, which no other engine knows.
pub(crate) static FOR_CHOICES: Engine = Engine {
    name: "learning-choices",
    decides: Features::of(&[JOBS, CHOICES, BUFFERS]),
    role: Role::Sole,
    suits: |it| !it.instance.features.are_within(JOBS) && it.instance.len() <= MOST_JOBS,
    ..RIVAL
};

/// The same search for items on a lattice, which the other engines only relax.
pub(crate) static FOR_LATTICE: Engine = Engine {
    name: "learning-lattice",
    decides: Features::of(&[JOBS, LATTICE]),
    role: Role::Fallback,
    suits: |it| {
        let most = if it.context.instance.has_aligned_parts() { MAX_SMALL } else { MOST_JOBS };
        it.instance.features.include(LATTICE) && it.instance.len() <= most
    },
    ..RIVAL
};

const RIVAL: Engine = Engine {
    name: "learning",
    rules: &[
        KEEP_CLAUSES,
        NEAR_BEST,
        shop::TABU,
        draft::TIME_ORDERS,
        surrogate::SURROGATE,
        model::TWINS,
        model::MIRROR_X,
        model::MIRROR_Y,
        resource::OVERLOAD,
        machine::PRECEDENCES,
        machine::EDGE_FINDING,
    ],
    decides: JOBS,
    // Any two plain rectangles can meet.
    suits: |it| it.instance.len() <= if it.instance.is_plain() { MAX_SMALL } else { MOST_JOBS },
    build,
    is_seeded: true,
    // This is for the draft. A solver has a lease of its own, since it may outlive its query.
    bytes: |size| {
        let pairs = MOST_ORDERS.min(size.items.saturating_mul(size.items));
        512 * KIB + size.linear(2 * KIB, 64) + 40 * pairs
    },
    setup_ticks: |count| 100 * count * count,
    odds,
    incremental_odds: Some(incremental_odds),
    ..Engine::DEFAULT
};

/// With further resources the cutset search wins the easy queries, but seldom a hard one.
fn odds(instance: &Instance) -> Odds {
    match instance.resources.len() {
        _ if instance.is_plain() || instance.len() > MAX_SMALL => (0.1, 0.0),
        0 => (0.4, 0.0),
        _ => (0.4, if instance.len() > MANY_JOBS { 3.0 } else { 0.5 }),
    }
}

/// For the makespan of many jobs on several resources, the other engines seldom win. But on a resource
/// that is too large for the overload test they may still raise the bound.
fn incremental_odds(instance: &Instance) -> Odds {
    let Instance { resources, penalties, .. } = instance;
    if resources.is_empty() || !penalties.is_empty() || instance.len() <= MANY_JOBS {
        return odds(instance);
    }
    let users = |demands: &[i64]| demands.iter().filter(|&&demand| demand > 0).count();
    let is_large = resources.iter().any(|it| users(&it.demands) > MOST_QUADRATIC_TASKS);
    (0.4, if is_large { 0.5 } else { 20.0 })
}

fn build(input: Input) -> Box<dyn Search> {
    let Input { context, instance, query, rules, seed, best, .. } = input;
    let mut search = Learning::new(&instance, query, &rules, seed);
    if let Some(best) = best {
        // The items that stand in for blocks are cut to the box, so with them the box must stay.
        let may_keep = query.cost.is_some() || !context.instance.features.include(BLOCKS);
        if may_keep && rules.on(KEEP_CLAUSES) {
            search.purpose.ceiling = match query.cost {
                Some(cost) => {
                    Query { cost: Some(cost.max(context.instance.cost(&best) - 1)), ..query }
                }
                None => Size::new(query.size.w.max(best.size.w - 1), query.size.h).into(),
            };
            search.pool = Some((context.scratch(), 2 * context.copies()));
        }
        search.best = rules.on(NEAR_BEST).then_some(best);
    }
    Box::new(search)
}

/// A complete search for one packing of the box, unless it gives up because it would take too much memory.
pub(crate) struct Learning {
    instance: Arc<Instance>,
    rules: Rules,
    seed: u64,
    purpose: Purpose,
    best: Option<Arc<Packing>>,
    /// Where its state comes from and goes back to, and how many may wait there.
    pool: Option<(Arc<Pool>, usize)>,
    /// `None` before the first turn.
    state: Option<Box<State>>,
}

impl Learning {
    /// A search that starts from nothing. Each seed gives another.
    pub fn new(instance: &Arc<Instance>, query: Query, rules: &Rules, seed: u64) -> Self {
        let (instance, rules, purpose) =
            (instance.clone(), rules.clone(), Purpose { query, ceiling: query });
        Self { instance, rules, seed, purpose, best: None, pool: None, state: None }
    }

    /// A state that is aimed at the query, or else how the turn ends.
    fn set_up(&self, budget: &mut Budget) -> Result<Box<State>, Step> {
        let Self { instance, rules, seed, purpose, best, pool, .. } = self;
        let mut state = match pool.as_ref().and_then(|(pool, _)| pool.take(*purpose)) {
            Some(state) => state,
            None => Box::new(State::new(instance, purpose.ceiling, rules, *seed, budget)?),
        };
        state.aim(*purpose, best.as_deref(), rules, *seed);
        Ok(state)
    }
}

impl Search for Learning {
    fn run(&mut self, budget: &mut Budget) -> Step {
        let mut state = match self.state.take().map_or_else(|| self.set_up(budget), Ok) {
            Ok(state) => state,
            Err(step) => return step,
        };
        let step = state.run(self.purpose.query, budget);
        if !matches!(step, Step::GaveUp) {
            self.state = Some(state);
        }
        step
    }
}

impl Drop for Learning {
    fn drop(&mut self) {
        if let Some(((pool, most), state)) = self.pool.take().zip(self.state.take()) {
            pool.put(self.purpose, state, most);
        }
    }
}
