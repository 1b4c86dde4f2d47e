//! The timeline searches: every start in order of time, and then every y from the bottom up.

mod cutset;
mod dead_ends;
mod partial;
mod pruning;
mod stacking;
mod starts;

pub(crate) use cutset::cutset;

use super::{Engine, MAX_LARGE, MAX_SMALL, Role};
use crate::base::memory::KIB;
use crate::instance::features::{JOBS, LISTING};
use crate::instance::{Features, Instance, Query};
use crate::presolve::jobs::Jobs;
use crate::rules::Rules;
use crate::search::{Coverage, Refuted, Search, x_then_y};
use stacking::Stacking;
use starts::Starts;
use std::sync::Arc;

/// The search that honours every constraint, at any size.
pub(crate) static GENERAL: Engine = Engine {
    name: "general",
    rules: &[
        pruning::ENERGY,
        pruning::COMPULSORY,
        pruning::LEFT_SHIFT,
        pruning::PENALTY,
        stacking::HEADROOM,
        stacking::DROP,
    ],
    decides: Features::of(&[JOBS, LISTING]),
    role: Role::Fallback,
    suits: |_| true,
    build: |input| general(&input.instance, input.query, &input.rules),
    bytes: |size| 64 * KIB + size.linear(1500, 48),
    // It takes quadratic time to reach a leaf, so with very many items it is a last resort.
    delay: |count| if count > MAX_LARGE as u64 { 20 * count * count } else { 0 },
    ..Engine::DEFAULT
};

/// The same tree with a table of dead ends.
pub(crate) static CUTSET: Engine = Engine {
    name: "cutset-search",
    rules: &[dead_ends::CUTSET],
    decides: JOBS,
    suits: |it| it.instance.len() <= MAX_SMALL && !it.instance.is_plain(),
    build: |input| cutset(&input.instance, input.query, &input.rules, &input.context.memory),
    bytes: |size| 2 * (GENERAL.bytes)(size),
    setup_ticks: |count| 100 * count * count,
    // With penalties it wins hard queries, though the learning search wins the easy ones before them.
    odds: |instance| (0.4, if instance.penalties.is_empty() { 0.0 } else { 0.5 }),
    ..Engine::DEFAULT
};

/// A complete search of the box in linear memory. Under [`Rules::for_all_packings`] it finds
/// each distinct packing exactly once.
pub(crate) fn general(instance: &Arc<Instance>, query: Query, rules: &Rules) -> Box<dyn Search> {
    let Some(jobs) = Jobs::new(instance, query, rules).map(Arc::new) else {
        return Box::new(Refuted);
    };
    let starts = Starts::new(jobs.clone(), rules, instance.cumulative);
    x_then_y(starts, Stacking::new(jobs, rules), Coverage::Whole, instance.clone())
}
