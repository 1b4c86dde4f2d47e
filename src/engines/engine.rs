//! What an engine says about itself.

use super::{Context, MAX_SMALL, ProblemSize};
use crate::instance::{Features, Instance, Packing, Query};
use crate::presolve::ReducedBox;
use crate::rules::{Rule, Rules};
use crate::search::Search;
use std::sync::Arc;

/// When an engine joins a race.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// Where it suits, it is the only exact engine, but for another of this role.
    Sole,
    /// It searches one tree to the end, which threads and work units can share.
    Main,
    /// It may settle a query sooner than a main engine would, but nothing rests on it.
    Rival,
    /// A main engine that joins only where no other decides. It cannot be switched off.
    Fallback,
    /// It only finds packings.
    Heuristic,
}

/// The side of the box along which an engine runs, where both axes are alike.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Along {
    Longer,
    Shorter,
}

/// An engine's share of the time before the first verdict of a solve, and its least share after that.
pub(crate) type Odds = (f64, f64);

/// One way to answer a query. Engines are statics, and are told apart by their addresses.
pub(crate) struct Engine {
    /// Its switch.
    pub name: &'static str,
    /// Its pruning rules.
    pub rules: &'static [Rule],
    /// The features that it honours.
    pub decides: Features,
    /// The features that it can leave out, so that it may refute a query but not pack it. With a
    /// feature that is in neither set, it does not run.
    pub relaxes: Features,
    pub role: Role,
    /// Whether it can take this query.
    pub suits: fn(&Subject) -> bool,
    pub build: fn(Input) -> Box<dyn Search>,

    /// `None` leaves the axes as they are.
    pub along: Option<Along>,
    /// It takes the queries that have an [area](Query::area), and no others.
    pub is_across_boxes: bool,
    /// It takes only the largest items, and one more each time that it packs them.
    pub takes_largest: bool,
    /// A second thread runs a copy with another seed, and not a part of the same search.
    pub is_seeded: bool,
    /// It searches a small part of this engine's tree, and shares that one's time and credit.
    pub beside: Option<&'static Engine>,
    /// How many times it tries a larger part of its tree, after it has given up.
    pub widenings: u8,

    /// Upper bounds on the bytes of one search, and of the scratch space of one thread. Tables that
    /// grow with time have leases of their own.
    pub bytes: fn(ProblemSize) -> usize,
    pub thread_bytes: fn(ProblemSize) -> usize,
    /// Roughly the ticks that it takes to build a search of this many items.
    pub setup_ticks: fn(u64) -> u64,
    /// The ticks that the other engines get on this many items before it starts.
    pub delay: fn(u64) -> u64,
    pub odds: fn(&Instance) -> Odds,
    /// Set if, given [`Input::best`], it goes on from its search of an earlier query. It then needs no
    /// set-up, and has these odds.
    pub incremental_odds: Option<fn(&Instance) -> Odds>,
    /// The factor by which its tree must look smaller to displace an engine that has been winning.
    pub lead_needed: f64,
}

impl Engine {
    /// The usual values. It suits nothing.
    pub const DEFAULT: Self = Self {
        name: "",
        rules: &[],
        decides: Features::NONE,
        relaxes: Features::NONE,
        role: Role::Rival,
        suits: |_| false,
        build: |_| unreachable!("an engine that suits nothing is never built"),
        along: None,
        is_across_boxes: false,
        takes_largest: false,
        is_seeded: false,
        beside: None,
        widenings: 0,
        bytes: |_| 0,
        thread_bytes: |_| 0,
        setup_ticks: |count| 2_000 + 300 * count,
        delay: |_| 0,
        odds: |_| (0.1, 0.0),
        incremental_odds: None,
        lead_needed: 2.0,
    };

    /// The rule that switches it on.
    pub fn switch(&self) -> Rule {
        Rule::new(self.name, &[self.decides, self.relaxes])
    }

    /// Whether it is sure to settle a query on an instance with these features, given time.
    pub fn settles(&self, features: Features) -> bool {
        matches!(self.role, Role::Sole | Role::Main | Role::Fallback)
            && features.are_within(self.decides)
    }
}

impl PartialEq for Engine {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl std::fmt::Debug for Engine {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.name)
    }
}

/// An engine with the items that it takes, and the try that it is at. Most have a single variant.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Variant {
    pub engine: &'static Engine,
    /// How many items it takes.
    pub count: usize,
    /// How many earlier searches of these items [stalled](Search::has_stalled) or gave up.
    pub retries: u8,
}

impl Variant {
    /// The engine's next search of the same items.
    pub fn retry(self) -> Self {
        Self { retries: self.retries.saturating_add(1), ..self }
    }

    pub fn setup_ticks(self) -> u64 {
        (self.engine.setup_ticks)(self.count.min(MAX_SMALL) as u64)
    }
}

/// What a query is about.
pub(crate) struct Subject {
    pub context: Arc<Context>,
    /// The solve's items, followed by any that stand in for blocks, and the rules for them all.
    pub instance: Arc<Instance>,
    pub rules: Rules,
    /// For the default strategy, where the items are few enough and each has an area.
    pub reduced: Option<ReducedBox>,
}

/// What a search is built from.
pub(crate) struct Input<'a> {
    pub context: &'a Context,
    /// The items and the query, which may be reduced, relaxed or transposed, and the rules for them.
    pub instance: Arc<Instance>,
    pub query: Query,
    pub rules: Rules,
    /// See [`Variant::retries`].
    pub retries: u8,
    pub seed: u64,
    /// The best packing so far, if the items are the solve's own and the queries differ only in their
    /// width or only in their cost.
    pub best: Option<Arc<Packing>>,
}
