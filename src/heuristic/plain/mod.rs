//! Pure rectangle packing.

mod beam;
mod best_fit;
mod frame;

mod ranking;
mod repack;
mod settle;
mod shelves;
mod tournament;

pub(super) use shelves::first;

use super::portfolio::Portfolio;
use crate::instance::{Instance, Objective, Question};

/// Best fit gets most of the time on a large instance, and beam search on a small one.
pub(super) fn methods(instance: &Instance, objective: &Objective) -> Portfolio {
    let count = instance.len() as u64;
    let mut portfolio = Portfolio::default();
    portfolio.add(best_fit::BestFit::default(), (count / 50).clamp(1, 100));
    if instance.len() <= beam::MAX_ITEMS {
        portfolio.add(tournament::Tournament::default(), 60);
    }
    if objective.question != Question::Fit {
        portfolio.add(repack::Repack::default(), (count / 2).clamp(1, 60));
    }
    portfolio
}
