//! What the queries so far say about the engines.

use crate::engines::{Engine, Variant};

/// Each new verdict multiplies the worth of the earlier ones by this.
const FADING: f64 = 0.85;

#[derive(Clone, Debug, Default)]
pub(crate) struct Record {
    /// The work on the queries that each engine answered. So hard queries count for more.
    pub wins: Vec<(&'static Engine, f64)>,
    /// How many items the engines that take the largest start with: one short of their last success.
    pub first_k: usize,
}

impl Record {
    /// The engine's part of the recent verdicts, from 0 to 1. `None` before the first.
    pub(super) fn share(&self, engine: &Engine) -> Option<f64> {
        let total = self.wins.iter().map(|entry| entry.1).reduce(|a, b| a + b)?;
        Some(self.wins.iter().find(|entry| entry.0 == engine).map_or(0.0, |entry| entry.1 / total))
    }

    /// `variant` answered a query that took `ticks` in all.
    pub(super) fn credit(&mut self, variant: Variant, ticks: u64) {
        // It has no rivals, and its queries say nothing about those of one box.
        if variant.engine.is_across_boxes {
            return;
        }
        let winner = variant.engine.beside.unwrap_or(variant.engine);
        if self.wins.iter().all(|entry| entry.0 != winner) {
            self.wins.push((winner, 0.0));
        }
        for (engine, work) in &mut self.wins {
            *work = FADING * *work + if *engine == winner { ticks as f64 } else { 0.0 };
        }
        if variant.engine.takes_largest {
            self.first_k = variant.count - 1;
        }
    }
}
