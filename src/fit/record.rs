//! What the boxes so far say about the methods.

use super::method::{Along, Method, Stage};

#[derive(Default)]
pub(crate) struct Record {
    /// The work on the boxes that each method decided, fading with each new verdict.
    wins: Vec<(Method, f64)>,
    first_k: usize,
}

impl Record {
    /// The method's part of the recent verdicts, from 0 to 1. Hard boxes count for more.
    pub(super) fn share(&self, method: Method) -> f64 {
        if self.wins.is_empty() {
            return match method {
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

    /// `stage` decided a box that took `ticks` in all.
    pub(super) fn credit(&mut self, stage: Stage, ticks: u64) {
        if self.wins.iter().all(|entry| entry.0 != stage.method) {
            self.wins.push((stage.method, 0.0));
        }
        for (method, work) in &mut self.wins {
            *work = 0.85 * *work + if *method == stage.method { ticks as f64 } else { 0.0 };
        }
        if matches!(stage.method, Method::LargestK(_)) {
            self.first_k = stage.count - 1;
        }
    }

    /// Where the largest-k searches start: just short of their last success.
    pub(super) fn first_k(&self) -> usize {
        self.first_k
    }
}
