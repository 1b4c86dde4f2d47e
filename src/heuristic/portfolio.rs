//! Shares time among methods.

use super::{Found, Method, Target};
use crate::base::budget::Budget;
use crate::base::track_record::{Patience, TrackRecord};
use fastrand::Rng;

/// A method runs for this many ticks before the next is chosen.
const SLICE: u64 = 10_000;
/// A method's share is greater by a factor while it is paying, and while its success is the latest.
/// The ticks of this patience are for each item.
const PATIENCE: Patience = (2, 3_000);
const PAYING: f64 = 4.0;

struct Member {
    method: Box<dyn Method>,
    weight: f64,
    delay: u64,
    /// Its work divided by its share. The one that is furthest behind goes next.
    clock: f64,
    record: TrackRecord,
}

#[derive(Default)]
pub(super) struct Portfolio {
    members: Vec<Member>,
    /// The member that had the latest success.
    latest: Option<usize>,
}

impl Portfolio {
    /// Adds a method, whose share of the time is in proportion to `weight`. It starts once the quicker
    /// ones, which are added before it, have had `delay` ticks.
    pub fn add(&mut self, method: impl Method + 'static, weight: u64, delay: u64) {
        let (method, weight) = (Box::new(method), weight as f64);
        let delay = if self.members.is_empty() { 0 } else { delay };
        self.members.push(Member {
            method,
            weight,
            delay,
            clock: 0.0,
            record: TrackRecord::default(),
        });
    }

    /// Gives a slice to the method that is furthest behind. Returns only an improvement.
    pub fn run_slice(&mut self, target: &Target, rng: &mut Rng, budget: &mut Budget) -> Found {
        let spent: u64 = self.members.iter().map(|member| member.record.spent).sum();
        let now = self.members.first().map_or(0.0, |first| first.clock);
        self.members
            .iter_mut()
            .filter(|it| it.delay > spent)
            .for_each(|waiting| waiting.clock = now);
        let ready = (0..self.members.len()).filter(|&index| self.members[index].delay <= spent);
        let Some(index) =
            ready.min_by(|&a, &b| self.members[a].clock.total_cmp(&self.members[b].clock))
        else {
            return Ok(None);
        };
        let member = &mut self.members[index];
        let (start, mut better) = (budget.spent(), None);
        while better.is_none() && budget.spent() - start < SLICE {
            let found = member.method.step(target, rng, budget)?;
            better = found.filter(|packing| target.is_improved_by(packing));
        }
        let ticks = budget.spent() - start;
        member.record.spent += ticks;
        if better.is_some() {
            member.record.note_success();
            self.latest = Some(index);
        }
        let patience = (PATIENCE.0, PATIENCE.1 * target.instance.len() as u64);
        let factor = if member.record.is_paying(patience) || self.latest == Some(index) {
            PAYING
        } else {
            1.0
        };
        member.clock += ticks as f64 / (factor * member.weight);
        Ok(better)
    }
}
