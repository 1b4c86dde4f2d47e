//! Pure rectangle packing.

mod axes;
mod beam;
mod best_fit;
mod bottom_left;
mod first;
mod ranking;
pub(super) mod sawn;
mod shelves;
mod tournament;

pub(super) use beam::FEW_ITEMS;
pub(super) use first::first;

use super::portfolio::{Heuristic, Share};
use crate::heuristic::tuning::MIXED;
use crate::instance::features::{BLOCKS, CUTS, ROTATION};
use crate::rules::Rule;

/// For a saw.
pub(super) static SAWN: &[Heuristic] = &[Heuristic {
    switch: Rule::new("heuristic-squeeze", &[ROTATION, BLOCKS, CUTS]),
    share: |instance, _| instance.saw.map(|_| Share { weight: 1, delay: 0 }),
    build: || Box::<sawn::Squeezing>::default(),
}];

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
        switch: Rule::new("heuristic-beam", &[ROTATION]),
        share: |instance, _| {
            // A beam takes quadratic time, so it starts after some ticks for each pair of items.
            let delay = 15 * (instance.len() as u64).pow(2);
            (instance.len() <= beam::MAX_ITEMS).then_some(Share { weight: 65, delay })
        },
        build: || Box::<tournament::Tournament>::default(),
    },
];
