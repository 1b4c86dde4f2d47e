//! What a heuristic says about itself, and the sharing of time among those that suit a problem.

use super::{Found, Method, Target};
use crate::base::budget::Budget;
use crate::base::track_record::{Patience, TrackRecord};
use crate::instance::{Instance, Question};
use crate::rules::{Rule, Rules};
use fastrand::Rng;

/// A method runs for this many ticks before the next is chosen.
const SLICE: u64 = 10_000;
/// A method's share is greater by a factor while it is paying, and while its success is the latest.
/// The ticks of this patience are for each item.
const PATIENCE: Patience = (2, 3_000);
const PAYING: f64 = 4.0;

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
    weight: f64,
    delay: u64,
    /// Its work divided by its share. The one that is furthest behind goes next.
    clock: f64,
    record: TrackRecord,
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
        let mut members = Vec::new();
        for heuristic in heuristics.filter(|heuristic| rules.on(heuristic.switch)) {
            let Some(Share { weight, delay }) = (heuristic.share)(instance, question) else {
                continue;
            };
            members.push(Member {
                method: (heuristic.build)(),
                weight: weight as f64,
                delay: if members.is_empty() { 0 } else { delay },
                clock: 0.0,
                record: TrackRecord::default(),
            });
        }
        Self { members, latest: None }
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
