//! Walks through the sets of parts that might fit on one sheet.
//!
//! A set is built one part at a time, with the kinds in order, so each comes once however many copies
//! there are. The engines are asked only about a set that is of use, and about those on the way to it.

use super::ALIGNED_PARTS;
use super::fits::{Fit, Paused, Set};
use super::knapsack::Knapsack;
use super::measure::{Measure, shapes};
use super::shared::Shared;
use super::tuning::PAIRED;
use crate::base::budget::Budget;
use crate::instance::features::JOBS;
use crate::instance::{Cost, Item, Size};
use crate::rules::Rule;
use std::sync::Arc;

/// Skips a part that can lie neither beside nor above one that is chosen. Two parts that do not overlap
/// are apart on one axis. In cumulative mode they run one after the other, or their heights add up.
pub(super) const PAIRS: Rule = Rule::new("parts-pairs", &[JOBS, ALIGNED_PARTS]);

/// Asks about the sets on the way too, and cuts off all that grows from one that is refuted. Each
/// has all that its parts need, and to add a part to it never makes room.
pub(super) const PREFIXES: Rule = Rule::new("parts-prefixes", &[JOBS, ALIGNED_PARTS]);

/// What a walk is guided by.
pub(super) struct Guide {
    pub shared: Arc<Shared>,
    pub measures: Vec<Arc<Measure>>,
    pub knapsack: Arc<Knapsack>,
    /// What the engines get for one set.
    pub set_ticks: u64,
    uses_pairs: bool,
    uses_prefixes: bool,
}

impl Guide {
    pub fn new(shared: Arc<Shared>, measures: Vec<Arc<Measure>>, knapsack: Arc<Knapsack>) -> Self {
        let [uses_pairs, uses_prefixes] =
            [PAIRS, PREFIXES].map(|rule| shared.context.rules.on(rule));
        Self { shared, measures, knapsack, set_ticks: 0, uses_pairs, uses_prefixes }
    }
}

/// Where a walk stands.
#[derive(Clone, Debug, Default)]
pub(crate) struct Mark {
    pub set: Set,
    /// The first kind that may be added next.
    pub next: usize,
    /// Whether the set itself has been dealt with.
    pub is_visited: bool,
}

pub(super) struct Walk {
    pub mark: Mark,
    pub value: Cost,
    /// What is left under each measure.
    pub rooms: Vec<i64>,
    /// How many parts the set has, and how many of the first stay in it throughout.
    depth: usize,
    base: usize,
    /// The sets on the way have been asked about up to this depth. One at `open` had no verdict.
    asked: usize,
    open: Option<usize>,
}

fn can_share(a: &Item, b: &Item, size: Size) -> bool {
    shapes(a, size).any(|a| shapes(b, size).any(|b| a.w <= size.w - b.w || a.h <= size.h - b.h))
}

impl Walk {
    /// A walk that stands at `mark`, and never takes back its first `base` parts. It takes them from `left`.
    pub fn new(guide: &Guide, mark: Mark, base: usize, left: &mut [usize]) -> Self {
        let rooms = guide.measures.iter().map(|measure| measure.rooms[mark.set.sheet]).collect();
        let mut walk =
            Self { mark: mark.clone(), value: 0, rooms, depth: 0, base, asked: 0, open: None };
        mark.set
            .counts
            .into_iter()
            .for_each(|(kind, count)| walk.count(guide, kind, count as i64, left));
        walk
    }

    /// Gives all its parts back.
    pub fn leave(self, left: &mut [usize]) {
        self.mark.set.counts.into_iter().for_each(|(kind, count)| left[kind] += count);
    }

    fn count(&mut self, guide: &Guide, kind: usize, copies: i64, left: &mut [usize]) {
        for (room, measure) in self.rooms.iter_mut().zip(&guide.measures) {
            *room -= copies * i64::from(measure.weights[kind]);
        }
        self.value += Cost::from(copies) * guide.knapsack.values[kind];
        self.depth = (self.depth as i64 + copies) as usize;
        left[kind] = (left[kind] as i64 - copies) as usize;
    }

    /// Takes back the last part, and goes on to the next kind in its place. At the base, the walk ends.
    fn pop(&mut self, guide: &Guide, left: &mut [usize]) {
        let counts = &mut self.mark.set.counts;
        (self.mark.next, self.mark.is_visited) = (left.len(), true);
        let Some(last) = counts.last_mut().filter(|_| self.depth > self.base) else { return };
        let kind = last.0;
        last.1 -= 1;
        counts.pop_if(|last| last.1 == 0);
        self.count(guide, kind, -1, left);
        self.mark.next = kind + 1;
        self.asked = self.asked.min(self.depth);
        self.open.take_if(|open| *open > self.depth);
    }

    /// Whether quick tests let one more part of this kind join the set.
    pub fn admits(&self, guide: &Guide, kind: usize, left: &[usize]) -> bool {
        let parts = &guide.shared.parts;
        let (own, size) = (&parts.kinds[kind], parts.stock[self.mark.set.sheet].size);
        let mut paired =
            self.mark.set.counts.iter().take(if guide.uses_pairs { PAIRED } else { 0 });
        left[kind] > 0
            && self
                .rooms
                .iter()
                .zip(&guide.measures)
                .all(|(&room, it)| i64::from(it.weights[kind]) <= room)
            && own.item.fits_in(size)
            && own.needs.iter().all(|&needed| left[needed] == 0)
            && paired.all(|&(other, _)| can_share(&parts.kinds[other].item, &own.item, size))
    }

    /// Moves to the next set that might grow to be worth more than `least`. Returns whether there is one.
    pub fn advance(
        &mut self,
        guide: &Guide,
        least: Cost,
        left: &mut [usize],
        budget: &mut Budget,
    ) -> Result<bool, Paused> {
        self.mark.is_visited = true;
        loop {
            let (first, missing) = (self.mark.next, least - self.value);
            let mut ticks = 60;
            let kinds = (first..left.len()).inspect(|_| ticks += 12).filter(|&kind| left[kind] > 0);
            let mut hopeful =
                kinds.take_while(|&kind| guide.knapsack.may_pass(kind, &self.rooms, missing));
            let found = hopeful.find(|&kind| self.admits(guide, kind, left));
            match found {
                Some(kind) => {
                    self.count(guide, kind, 1, left);
                    self.mark.set.add(kind);
                    (self.mark.next, self.mark.is_visited) = (kind, false);
                }
                None if self.depth <= self.base => return Ok(false),
                None => self.pop(guide, left),
            }
            if !budget.spend_node(ticks) {
                return Err(Paused);
            }
            if found.is_some() {
                return Ok(true);
            }
        }
    }

    /// The verdict on the set. If it is refuted, the walk has already moved on past all that grows from it.
    pub fn check(
        &mut self,
        guide: &Guide,
        left: &mut [usize],
        budget: &mut Budget,
    ) -> Result<Fit, Paused> {
        // Far beyond a set that had no verdict there is little hope of one, so few are asked about.
        if self
            .open
            .map(|open| self.depth - open)
            .is_some_and(|far| far > 8 && !far.is_power_of_two())
        {
            return Ok(Fit::Open(Default::default()));
        }
        loop {
            let goes_by_steps = guide.uses_prefixes && self.open.is_none();
            let next = if goes_by_steps { self.asked + 1 + self.asked / 12 } else { usize::MAX };
            let depth = next.min(self.depth);
            let fit =
                guide.shared.fits.ask(&self.mark.set.first(depth), guide.set_ticks, budget)?;
            self.asked = depth;
            match fit {
                Fit::Refuted => {
                    (depth..=self.depth).for_each(|_| self.pop(guide, left));
                    return Ok(fit);
                }
                Fit::Open(_) => self.open = self.open.or(Some(depth)),
                Fit::Packed(_) => {}
            }
            if depth == self.depth {
                return Ok(fit);
            }
        }
    }
}
