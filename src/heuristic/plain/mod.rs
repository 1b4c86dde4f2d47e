//! Pure rectangle packing.

mod beam;
mod best_fit;
mod bottom_left;
mod first;
mod frame;
mod ranking;
mod repack;
mod shelves;
mod tournament;

pub(super) use first::first;

use super::portfolio::Portfolio;
use crate::instance::{Instance, Objective, Question};

/// Sizes are very mixed if some item has this many times the mean area.
const MIXED: i128 = 30;

/// The quick methods get most of the time on a large instance, and beam search on a small one.
pub(super) fn methods(instance: &Instance, objective: &Objective) -> Portfolio {
    let count = instance.len() as u64;
    let mut portfolio = Portfolio::default();
    let is_mixed = instance
        .items
        .iter()
        .any(|item| item.size.area() / MIXED > instance.area / i128::from(count));
    let weight = if is_mixed { 60 } else { (count / 100).clamp(1, 20) };
    portfolio.add(bottom_left::BottomLeft::default(), weight, 0);
    portfolio.add(best_fit::BestFit::default(), (count / 50).clamp(1, 100), 0);
    if instance.len() <= beam::MAX_ITEMS {
        portfolio.add(tournament::Tournament::new(true), 40, 15 * count * count);
        portfolio.add(tournament::Tournament::new(false), 25, 30 * count * count);
    }
    if objective.question != Question::Fit {
        let weight = count / if objective.question == Question::LeastArea { 2 } else { 8 };
        let delay = (10 * count).min(4_000) * count;
        portfolio.add(repack::Repack::default(), weight.clamp(1, 60), delay);
    }
    portfolio
}
