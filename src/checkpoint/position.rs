//! Where a search stands. It means something only to the build of the search that wrote it.

use crate::engines::Variant;
use crate::goals::parts::Saved;
use crate::instance::{Cost, Query};
use crate::race::{Race, Record, SavedRace};
use crate::search::Part;

#[derive(Clone, Debug, Default)]
pub(crate) struct Position {
    /// Whether the strategy is the paper's. Like `disabled`, it decides how subtrees are numbered.
    pub paper: bool,
    /// The names of the rules that are switched off.
    pub disabled: Vec<String>,
    /// These two say which answers are wanted. A work unit obeys them, and not its own options.
    pub first_only: bool,
    pub all_packings: bool,
    /// The work that has been done so far, in ticks.
    pub spent: u64,
    pub record: Record,
    /// The queries that are known to have a packing, though it was not good enough to keep.
    pub packed: Vec<Query>,
    pub queries: Vec<OpenQuery>,
    /// How many packings have been listed, once the answer boxes are proved and that has begun.
    pub listed: Option<u64>,
    /// The work units whose results are awaited. In a work unit, this holds only that unit.
    pub issued: Vec<Issue>,
    /// How many units were ever issued.
    pub serial: u64,
    /// The state of a search for sheets or for a subset, which leaves `queries` empty.
    pub parts: Saved,
}

/// A work unit that was given out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Issue {
    /// The number that users see. A later unit may get the same number.
    pub number: u64,
    /// A hash of the unit's work, which matches a result to the unit that it came from.
    pub token: u64,
}

/// A query on which work has begun.
#[derive(Clone, Debug)]
pub(crate) struct OpenQuery {
    pub query: Query,
    /// The query can be dropped once a packing costs less than this.
    pub floor: Cost,
    /// Whether the query only looks for a better packing, so that the proof does not need it.
    pub is_side: bool,
    pub work: Work,
}

/// What is left to do on one query.
#[derive(Clone, Debug)]
pub(crate) enum Work {
    /// A whole race, with the token of the unit that has it.
    Race(SavedRace, Option<u64>),
    /// The open subtrees of one engine's search. The query is refuted once there are none.
    Shared(Variant, Vec<Share>),
    /// What is left of the list of an answer box's packings.
    Listing(Vec<Share>),
}

/// A range of open subtrees, which one work unit can take.
#[derive(Clone, Debug)]
pub(crate) struct Share {
    pub part: Part,
    /// An estimate of the work that it takes to exhaust them.
    pub ticks: Option<f64>,
    /// The token of the unit that has it.
    pub token: Option<u64>,
}

impl From<Part> for Share {
    fn from(part: Part) -> Self {
        Self { part, ticks: None, token: None }
    }
}

impl Work {
    /// What is left of a race.
    pub fn of(race: &Race) -> Self {
        match race.pinned() {
            Some((variant, parts)) => {
                Self::Shared(variant, parts.into_iter().map(Share::from).collect())
            }
            None => Self::Race(race.save(), None),
        }
    }

    /// Makes a new race of the same query go on with this work.
    pub fn resume_in(&self, race: &mut Race) {
        match self {
            Self::Race(saved, _) => race.restore(saved.clone()),
            Self::Shared(variant, shares) => {
                race.pin(*variant, shares.iter().map(|share| share.part.clone()).collect())
            }
            Self::Listing(_) => {}
        }
    }

    /// Whether all its shares are exhausted.
    pub fn is_done(&self) -> bool {
        !matches!(self, Self::Race(..)) && self.shares().is_empty()
    }

    pub fn is_listing(&self) -> bool {
        matches!(self, Self::Listing(_))
    }

    pub fn shares(&self) -> &[Share] {
        match self {
            Self::Race(..) => &[],
            Self::Shared(_, shares) | Self::Listing(shares) => shares,
        }
    }

    pub fn shares_mut(&mut self) -> Option<&mut Vec<Share>> {
        match self {
            Self::Race(..) => None,
            Self::Shared(_, shares) | Self::Listing(shares) => Some(shares),
        }
    }

    /// Takes back whatever the unit with this token has, as it was given out.
    pub fn recall(&mut self, token: u64) {
        let recall = |held: &mut Option<u64>| *held = held.filter(|&held| held != token);
        match self {
            Self::Race(_, held) => recall(held),
            Self::Shared(_, shares) | Self::Listing(shares) => {
                shares.iter_mut().for_each(|share| recall(&mut share.token));
            }
        }
    }
}

impl Position {
    /// Whether the two positions number their subtrees in the same way.
    pub fn has_same_trees(&self, other: &Self) -> bool {
        self.paper == other.paper && self.disabled == other.disabled
    }

    /// Stops awaiting every unit. A late result then adds its packings and bounds, and nothing else.
    pub fn recall_units(&mut self) {
        for issue in std::mem::take(&mut self.issued) {
            self.queries.iter_mut().for_each(|open| open.work.recall(issue.token));
        }
    }
}
