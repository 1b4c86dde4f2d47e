//! What the boxes so far say about the methods.

use crate::fit::method::{Along, Method, Stage};
use crate::instance::Instance;

/// With sides this long the sums of a few are sparse, so a refutation that rests on the largest
/// items also settles many boxes around its own.
const FINE_GRID: i64 = 500;

#[derive(Clone, Debug)]
pub(crate) struct Record {
    /// Whether the instance is pure packing, which sets the odds before the first verdict.
    pub is_plain: bool,
    pub is_fine: bool,
    /// The work on the boxes that each method decided, fading with each new verdict.
    pub wins: Vec<(Method, f64)>,
    /// Where the largest-k searches start: just short of their last success.
    pub first_k: usize,
}

impl Record {
    pub fn new(instance: &Instance) -> Self {
        let is_fine = instance.items.iter().any(|item| item.size.w.min(item.size.h) > FINE_GRID);
        Self { is_plain: instance.is_plain(), is_fine, wins: Vec::new(), first_k: 0 }
    }

    /// The method's part of the recent verdicts, from 0 to 1. Hard boxes count for more.
    pub(super) fn share(&self, method: Method) -> f64 {
        let is_favoured = self.is_fine && method == Method::LargestK(Along::Longer);
        self.wins_of(method).max(if is_favoured { 0.5 } else { 0.0 })
    }

    fn wins_of(&self, method: Method) -> f64 {
        if self.wins.is_empty() {
            return match method {
                Method::Learning if self.is_plain => 0.1,
                Method::Sweep(Along::Longer)
                | Method::Learning
                | Method::Cutset { .. }
                | Method::Allocate => 0.4,
                _ => 0.1,
            };
        }
        let total: f64 = self.wins.iter().map(|entry| entry.1).sum();
        self.wins.iter().find(|entry| entry.0 == method).map_or(0.0, |entry| entry.1 / total)
    }

    /// By how much a method's estimates are raised. It takes a clear lead to displace the one that
    /// has been winning, and more for one that seldom wins or that may only end in another stage.
    pub(super) fn handicap(&self, method: Method) -> f64 {
        let most = match method {
            Method::LargestK(_) => 12.0,
            Method::Sweep(Along::Shorter) | Method::LargestFirst(Along::Longer) => 5.0,
            _ => 2.0,
        };
        1.0 + (most - 1.0) * (1.0 - 2.0 * self.share(method)).max(0.0)
    }

    /// `stage` decided a box that took `ticks` in all.
    pub(super) fn credit(&mut self, stage: Stage, ticks: u64) {
        let winner = stage.method.whole().unwrap_or(stage.method);
        if self.wins.iter().all(|entry| entry.0 != winner) {
            self.wins.push((winner, 0.0));
        }
        for (method, work) in &mut self.wins {
            *work = 0.85 * *work + if *method == winner { ticks as f64 } else { 0.0 };
        }
        if matches!(stage.method, Method::LargestK(_)) {
            self.first_k = stage.count - 1;
        }
    }
}
