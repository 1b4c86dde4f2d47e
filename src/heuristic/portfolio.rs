//! Shares time among methods.

use super::{Found, Method, Target};
use crate::base::budget::Budget;
use fastrand::Rng;

/// A method runs for this many ticks before the next is chosen.
const SLICE: u64 = 10_000;

struct Member {
    method: Box<dyn Method>,
    weight: u64,
    spent: u64,
}

#[derive(Default)]
pub(super) struct Portfolio(Vec<Member>);

impl Portfolio {
    /// Adds a method, whose share of the time is in proportion to `weight`.
    pub fn add(&mut self, method: impl Method + 'static, weight: u64) {
        self.0.push(Member { method: Box::new(method), weight, spent: 0 });
    }

    /// Gives a slice to the method that is furthest behind. Returns only an improvement.
    pub fn run_slice(&mut self, target: &Target, rng: &mut Rng, budget: &mut Budget) -> Found {
        let behind = self.0.iter_mut().min_by_key(|member| member.spent / member.weight);
        let Some(member) = behind else { return Ok(None) };
        let (start, mut better) = (budget.spent(), None);
        while better.is_none() && budget.spent() - start < SLICE {
            let found = member.method.step(target, rng, budget)?;
            better = found.filter(|packing| target.is_improved_by(packing));
        }
        member.spent += budget.spent() - start;
        Ok(better)
    }
}
