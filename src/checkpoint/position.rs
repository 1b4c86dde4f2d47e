//! Where a search stands. It means something only to the build of the search that wrote it.

use crate::engines::Stage;
use crate::goals::parts::Saved;
use crate::instance::{Cost, Query};
use crate::race::{Race, Record, SavedRace};
use crate::search::Part;

#[derive(Clone, Debug, Default)]
pub(crate) struct Position {
    /// The settings that shape the trees.
    pub paper: bool,
    pub disabled: Vec<String>,
    /// One optimum is enough, or every packing is wanted. A work unit follows these.
    pub first_only: bool,
    pub all_packings: bool,
    /// The ticks so far.
    pub spent: u64,
    pub record: Record,
    /// The queries that are known to have a packing, though it was not good enough to keep.
    pub packed: Vec<Query>,
    pub queries: Vec<OpenQuery>,
    /// How many packings have been listed, once the answer boxes are proved and that has begun.
    pub listed: Option<u64>,
    /// The units that are out, by number. In a unit, the unit itself.
    pub issued: Vec<Issue>,
    /// How many units were ever issued.
    pub serial: u64,
    /// For a question of sheets or of a subset, which has no queries here.
    pub parts: Saved,
}

/// A work unit that was given out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Issue {
    /// What users call it. A later unit may get the same number.
    pub number: u64,
    /// A hash of its work, by which its result is known.
    pub token: u64,
}

/// A query on which work has begun.
#[derive(Clone, Debug)]
pub(crate) struct OpenQuery {
    pub query: Query,
    /// It matters only while no packing costs less than this.
    pub floor: Cost,
    /// It was asked on the side, and not for the proof.
    pub is_side: bool,
    pub work: Work,
}

#[derive(Clone, Debug)]
pub(crate) enum Work {
    /// A whole race, with the token of the unit that has it.
    Race(SavedRace, Option<u64>),
    /// What is left of one stage. The query is refuted when nothing is.
    Shared(Stage, Vec<Share>),
    /// What is left of the list of an answer box's packings.
    Listing(Vec<Share>),
}

#[derive(Clone, Debug)]
pub(crate) struct Share {
    pub part: Part,
    /// A guess at its work.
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
            Some((stage, parts)) => {
                Self::Shared(stage, parts.into_iter().map(Share::from).collect())
            }
            None => Self::Race(race.save(), None),
        }
    }

    /// Makes a new race of the same query go on with this work.
    pub fn resume_in(&self, race: &mut Race) {
        match self {
            Self::Race(saved, _) => race.restore(saved.clone()),
            Self::Shared(stage, shares) => {
                race.pin(*stage, shares.iter().map(|share| share.part.clone()).collect())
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
    /// Whether the two positions speak of the same trees.
    pub fn has_same_trees(&self, other: &Self) -> bool {
        self.paper == other.paper && self.disabled == other.disabled
    }

    /// Takes back every unit. Their results will then bring only what they prove outright.
    pub fn recall_units(&mut self) {
        for issue in std::mem::take(&mut self.issued) {
            self.queries.iter_mut().for_each(|open| open.work.recall(issue.token));
        }
    }
}
