//! The learning search as a rival on one small component. With pins and alignments, its clauses sometimes
//! prove what the search for offsets cannot.

use super::skyline::Skyline;
use crate::base::budget::Budget;
use crate::base::memory::Lease;
use crate::engines::learning::{self, Learning};
use crate::engines::{MAX_SMALL, ProblemSize};
use crate::instance::{Instance, Size};
use crate::rules::Rules;
use crate::search::{Search, Step};
use std::sync::Arc;

/// It gets one in so many of a component's turns. Alone, it proves 9 in 10 seeded lists with mixed
/// alignments in 0.1 s, and the search for offsets nearly all.
const PERIOD: u32 = 4;

#[derive(Default)]
pub(super) struct Rival {
    turns: u32,
    search: Option<(Learning, Lease)>,
    has_given_up: bool,
}

/// A search that is split off starts its own.
impl Clone for Rival {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Rival {
    /// Takes this turn if it is due one. A packing has a spot for each tile of `sky`. Buffers with a table
    /// get no rival here, since the learning search races them as a whole.
    pub fn run(
        &mut self,
        instance: &Instance,
        sky: &Skyline,
        (size, rules): (Size, &Rules),
        budget: &mut Budget,
    ) -> Option<Step> {
        self.turns += 1;
        if !self.turns.is_multiple_of(PERIOD) || self.has_given_up {
            return None;
        }
        if self.search.is_none() {
            let is_wanted = instance.modes.is_none()
                && sky.tiles.len() <= MAX_SMALL
                && sky.tiles.iter().any(|tile| !tile.is_free)
                && rules.on(learning::ENGINE.switch());
            let counts = ProblemSize { items: sky.tiles.len(), ..ProblemSize::default() };
            let lease =
                is_wanted.then(|| budget.memory().lease((learning::ENGINE.bytes)(counts)))??;
            let items = Vec::from_iter(sky.tiles.iter().map(|tile| instance.items[tile.tenant]));
            let own = Arc::new(Instance::plain(items));
            self.search =
                Some((Learning::new(&own, size.into(), &rules.for_instance(&own), 0), lease));
        }
        let step = self.search.as_mut()?.0.run(budget);
        self.has_given_up = matches!(step, Step::GaveUp);
        Some(if self.has_given_up { Step::Paused } else { step })
    }
}
