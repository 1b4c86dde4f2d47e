//! Pure rectangle packing.

mod axes;
mod beam;
mod best_fit;
mod bottom_left;
mod first;
mod ranking;
mod repack;
mod shelves;
mod tournament;

pub(super) use first::first;

use super::portfolio::{Heuristic, Share};
use crate::instance::features::ROTATION;
use crate::instance::{Instance, Question};
use crate::rules::Rule;

/// Sizes are very mixed if some item has this many times the mean area.
const MIXED: i128 = 30;

/// The quick methods get most of the time on a large instance, and beam search on a small one.
pub(super) static HEURISTICS: &[Heuristic] = &[
    Heuristic {
        switch: Rule::new("heuristic-bottom-left", &[ROTATION]),
        share: |instance, _| {
            let (count, mut items) = (instance.len() as u64, instance.items.iter());
            let is_mixed =
                items.any(|it| it.size.area() / MIXED > instance.area / i128::from(count));
            Some(Share { weight: if is_mixed { 60 } else { (count / 100).clamp(1, 20) }, delay: 0 })
        },
        build: || Box::<bottom_left::BottomLeft>::default(),
    },
    Heuristic {
        switch: Rule::new("heuristic-best-fit", &[ROTATION]),
        share: |instance, _| {
            Some(Share { weight: (instance.len() as u64 / 50).clamp(1, 100), delay: 0 })
        },
        build: || Box::<best_fit::BestFit>::default(),
    },
    Heuristic {
        switch: Rule::new("heuristic-usual-beam", &[ROTATION]),
        share: |instance, _| beam_share(instance, 40, 15),
        build: || Box::new(tournament::Tournament::new(true)),
    },
    Heuristic {
        switch: Rule::new("heuristic-bred-beam", &[ROTATION]),
        share: |instance, _| beam_share(instance, 25, 30),
        build: || Box::new(tournament::Tournament::new(false)),
    },
    Heuristic {
        switch: Rule::new("heuristic-repacking", &[ROTATION]),
        share: |instance, question| {
            let count = instance.len() as u64;
            let weight = (count / if question == Question::LeastArea { 2 } else { 8 }).clamp(1, 60);
            let delay = (10 * count).min(4_000) * count;
            (question != Question::Fit).then_some(Share { weight, delay })
        },
        build: || Box::<repack::Repack>::default(),
    },
];

/// A beam takes quadratic time, so it starts after so many ticks for each pair of items.
fn beam_share(instance: &Instance, weight: u64, ticks: u64) -> Option<Share> {
    let delay = ticks * (instance.len() as u64).pow(2);
    (instance.len() <= beam::MAX_ITEMS).then_some(Share { weight, delay })
}
