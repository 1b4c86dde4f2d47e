//! What a heuristic says about itself, and the sharing of time among those that suit a problem.

use super::tuning::{PAYING, SLICE, STALL_LIMIT};
use super::{Found, Method, Target};
use crate::base::budget::Budget;
use crate::base::clock::{Clock, StallLimit, furthest_behind};
use crate::instance::{Instance, Question};
use crate::rules::{Rule, Rules};
use fastrand::Rng;

/// One way to look for better packings.
pub(super) struct Heuristic {
    /// It names the features that the method honours. With any other, the method does not run.
    pub switch: Rule,
    /// `None` where it does not suit.
    pub share: fn(&Instance, Question) -> Option<Share>,
    pub build: fn() -> Box<dyn Method>,
}

pub(super) struct Share {
    /// Its time is in proportion to this.
    pub weight: u64,
    /// The ticks that the methods listed before it get before it starts.
    pub delay: u64,
}

struct Member {
    method: Box<dyn Method>,
    share: Share,
    clock: Clock,
}

pub(super) struct Portfolio {
    members: Vec<Member>,
    /// The member that had the latest success.
    latest: Option<usize>,
}

impl Portfolio {
    /// Those of the `heuristics` that are on and suit.
    pub fn new(
        heuristics: impl Iterator<Item = &'static Heuristic>,
        instance: &Instance,
        question: Question,
        rules: &Rules,
    ) -> Self {
        let mut portfolio = Self { members: Vec::new(), latest: None };
        for heuristic in heuristics.filter(|heuristic| rules.on(heuristic.switch)) {
            let Some(share) = (heuristic.share)(instance, question) else { continue };
            portfolio.add((heuristic.build)(), share);
        }
        portfolio
    }

    pub fn add(&mut self, method: Box<dyn Method>, mut share: Share) {
        share.delay = if self.members.is_empty() { 0 } else { share.delay };
        self.members.push(Member { method, share, clock: Clock::default() });
    }

    /// Gives a slice to the method that is furthest behind. Returns only an improvement.
    pub fn run_slice(&mut self, target: &Target, rng: &mut Rng, budget: &mut Budget) -> Found {
        let spent: u64 = self.members.iter().map(|member| member.clock.spent).sum();
        let now = self.members.first().map_or(0.0, |first| first.clock.reading);
        let waiting = self.members.iter_mut().filter(|member| member.share.delay > spent);
        waiting.for_each(|member| member.clock.reading = now);
        let ready =
            self.members.iter().enumerate().filter(|(_, member)| member.share.delay <= spent);
        let Some(index) = furthest_behind(ready.map(|(index, it)| (index, it.clock))) else {
            return Ok(None);
        };
        let member = &mut self.members[index];
        let (start, mut better) = (budget.spent(), None);
        while better.is_none() && budget.spent() - start < SLICE {
            let found = member.method.step(target, rng, budget)?;
            better = found.filter(|packing| target.is_improved_by(packing));
        }
        let grace_ticks = STALL_LIMIT.grace_ticks * target.instance.len() as u64;
        let is_paying = member.clock.is_paying(StallLimit { grace_ticks, ..STALL_LIMIT });
        self.latest = if better.is_some() { Some(index) } else { self.latest };
        let factor = if is_paying || self.latest == Some(index) { PAYING } else { 1.0 };
        member.clock.charge(budget.spent() - start, factor * member.share.weight as f64);
        if better.is_some() {
            member.clock.note_success();
        }
        Ok(better)
    }
}
