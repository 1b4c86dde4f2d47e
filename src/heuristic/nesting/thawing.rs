//! Which sheets of a plan a search works on. The other copies of a repeated layout stay *frozen*, so that the
//! time does not grow with the size of an order.

use crate::heuristic::tuning::MOST_THAWED;
use crate::instance::{Layout, Parts, Plan};
use fastrand::Rng;
use std::sync::Arc;

/// How many sheets to thaw from the repeated layouts of `best`. Each may become a pattern of its own.
pub(super) fn most_thawed(
    parts: &Parts,
    best: Option<&Plan>,
    is_proved: bool,
    rng: &mut Rng,
) -> usize {
    let layouts = best.map_or(0, |best| best.layouts.len());
    match parts.has_patterns {
        true if is_proved => 0,
        true => rng.usize(..=(2 * parts.kinds.len()).saturating_sub(layouts).min(MOST_THAWED)),
        false => MOST_THAWED,
    }
}

/// How many copies of each layout to work on: the single ones, one of the last, and up to `most` others.
pub(super) fn thaw(layouts: &[Arc<Layout>], most: usize, rng: &mut Rng) -> Vec<usize> {
    let mut thawed: Vec<_> = layouts.iter().map(|it| usize::from(it.repeat == 1)).collect();
    thawed.last_mut().into_iter().for_each(|last| *last = 1);
    let mut open = Vec::from_iter((0..layouts.len()).filter(|&index| layouts[index].repeat > 1));
    for _ in 0..most {
        let Some(place) = rng.choice(0..open.len()) else { break };
        let index = open[place];
        thawed[index] += 1;
        if thawed[index] == layouts[index].repeat {
            open.swap_remove(place);
        }
    }
    thawed
}
