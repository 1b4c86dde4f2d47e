//! The exact integer form of a problem, which is all that the searches see.
//!
//! Lengths are whole steps of a grid, one step size for each axis. A gap is folded into the
//! sizes: every item and the box grow by it, to the right and upwards.

mod allocation;
mod answer;
mod assemble;
mod blocked;
mod blocks;
mod cells;
mod cut_tree;
mod cutting;
pub(crate) mod features;
pub(crate) mod holes;
mod jobs;
mod lattice;
mod lifetimes;
mod modes;
mod network;
mod objective;
mod packing;
mod parts;
mod plan;
mod plan_answer;
mod precedence;
mod prices;
mod query;
mod region;
mod resource;
mod rounded;
mod saw;
mod scale;
mod spanning;
mod stock;
mod table;
mod transpose;
mod unit;

pub(crate) use allocation::{ALLOCATION, Allocation};
pub(crate) use blocks::Block;
pub(crate) use features::Features;
pub(crate) use lattice::{Lattice, aligned};
pub(crate) use lifetimes::{Lifetimes, Slab};
pub(crate) use modes::{GridChoice, Job, Mode, Modes, Pool, amount};
pub(crate) use network::{Event, Network};
pub(crate) use objective::{Cost, Objective, Question, last_where};
pub(crate) use packing::{GridHint, Packing, Spot};
pub(crate) use parts::{Kind, Parts, Stock};
pub(crate) use plan::{Layout, Placed, Plan};
pub(crate) use precedence::Precedence;
pub(crate) use prices::Price;
pub(crate) use query::{Core, Query};
pub(crate) use region::Region;
pub(crate) use resource::{Penalty, Resource};
pub(crate) use rounded::Rounded;
pub(crate) use saw::Saw;
pub(crate) use scale::{Grid, Scaled};

use crate::base::budget::{Budget, Stopped};
use crate::base::segments::Span;
use crate::model::Error;
use features::{
    BLOCKS, CUMULATIVE, CUTS, DERIVED, LATTICE, PENALTIES, PRECEDENCE, RELAXED_BY_ITEMS, RESOURCES,
    ROTATION, STOCK_FLAWS, WINDOWS, Y_LIMITS, ZERO_SIZES,
};
use std::sync::Arc;

/// No coordinate, side or sum of all sides is greater. It also stands for "no limit".
pub(crate) const FAR: i64 = 1 << 62;

/// Why work on a problem could not go on.
#[derive(Debug)]
pub(crate) enum Halt {
    Refused(Error),
    Stopped,
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Refused(error)
    }
}

impl From<Stopped> for Halt {
    fn from(_: Stopped) -> Self {
        Self::Stopped
    }
}

/// The sides of a box, or of an item as placed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Size {
    pub w: i64,
    pub h: i64,
}

impl Size {
    pub fn new(w: i64, h: i64) -> Self {
        Self { w, h }
    }

    pub fn area(self) -> i128 {
        i128::from(self.w) * i128::from(self.h)
    }

    pub fn transposed(self) -> Self {
        Self::new(self.h, self.w)
    }

    pub fn fits_in(self, other: Self) -> bool {
        self.w <= other.w && self.h <= other.h
    }

    /// The lesser width and the lesser height.
    pub fn meet(self, other: Self) -> Self {
        Self::new(self.w.min(other.w), self.h.min(other.h))
    }

    /// The greater width and the greater height.
    pub fn join(self, other: Self) -> Self {
        Self::new(self.w.max(other.w), self.h.max(other.h))
    }
}

/// A rectangle on the grid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Item {
    /// A job of duration 0 has no height here, and only the gap for its width.
    pub size: Size,
    /// Never set for a square.
    pub rotatable: bool,
    /// The least left edge.
    pub min_x: i64,
    /// The greatest left edge: a fixed x, or [`FAR`].
    pub max_x: i64,
    /// The greatest right edge, or [`FAR`].
    pub deadline: i64,
    /// A fixed bottom edge.
    pub y: Option<i64>,
    /// The bottom edge is a multiple of this. It is 1 where nothing is asked.
    pub align: i64,
    /// Likewise for the left edge.
    pub align_x: i64,
}

impl Item {
    /// An item with no constraints.
    pub fn free(size: Size, rotatable: bool) -> Self {
        let rotatable = rotatable && size.w != size.h;
        Self { size, rotatable, min_x: 0, max_x: FAR, deadline: FAR, y: None, align: 1, align_x: 1 }
    }

    pub fn placed_size(&self, turned: bool) -> Size {
        if turned { self.size.transposed() } else { self.size }
    }

    /// What it covers along x when it lies at `spot`.
    pub fn span(&self, spot: &Spot) -> Span {
        let size = self.placed_size(spot.turned);
        Span { left: spot.x, right: spot.x + size.w, height: size.h }
    }

    /// The one or two ways to place the item, each as `(turned, size)`.
    pub fn orientations(&self) -> impl Iterator<Item = (bool, Size)> + Clone + use<> {
        let both = [(false, self.size), (true, self.size.transposed())];
        both.into_iter().take(1 + usize::from(self.rotatable))
    }

    /// Whether it is small enough for the box, one way or the other.
    pub fn fits_in(&self, size: Size) -> bool {
        self.orientations().any(|way| way.1.fits_in(size))
    }

    /// The least and the greatest width that it can have.
    pub fn widths(&self) -> [i64; 2] {
        let (w, other) = (self.size.w, self.placed_size(self.rotatable).w);
        [w.min(other), w.max(other)]
    }

    /// The least and the greatest height that it can have.
    pub fn heights(&self) -> [i64; 2] {
        if self.rotatable { self.widths() } else { [self.size.h; 2] }
    }

    fn features(&self) -> Features {
        // Every field is named, so that a new one cannot be overlooked.
        let Self { size, rotatable, min_x, max_x, deadline, y, align, align_x } = *self;
        Features::NONE
            .and_if(size.h == 0, ZERO_SIZES)
            .and_if(rotatable, ROTATION)
            .and_if(min_x > 0 || max_x < FAR || deadline < FAR, WINDOWS)
            .and_if(y.is_some() || align > 1, Y_LIMITS)
            .and_if(align_x > 1, LATTICE)
    }

    /// The same item, turned if need be so that equal items compare equal.
    pub fn canonical(&self) -> Self {
        Self { size: self.placed_size(self.rotatable && self.size.w < self.size.h), ..*self }
    }
}

/// The items, in the order of input, and what binds them.
#[derive(Clone, Debug)]
pub(crate) struct Instance {
    pub items: Vec<Item>,
    pub precedence: Precedence,
    /// How far before an item's right edge its successor may start. This is the gap, which
    /// `after` does not ask for. It is at most every width, and 0 without precedences.
    pub lead: i64,
    pub cumulative: bool,
    /// The further resources. No item that takes any of one may turn.
    pub resources: Vec<Resource>,
    /// One for each item if their sum is minimised, and else none. No item may then turn.
    pub penalties: Vec<Penalty>,
    /// Disjoint.
    pub blocks: Vec<Block>,
    /// What the jobs really are, where the items only relax them.
    pub modes: Option<Arc<Modes>>,
    /// What each job really costs, where the penalties only bound that. Otherwise it is empty.
    pub prices: Arc<[Price]>,
    /// With modes or prices, no packing that is pushed left and down reaches further. Otherwise it is 0.
    pub reach: Size,
    /// It is there exactly with the feature [`CUTS`].
    pub saw: Option<Saw>,
    /// It is all 0 without the feature [`LATTICE`].
    pub lattice: Lattice,
    pub features: Features,
    /// The least total area of the jobs.
    pub area: i128,
}

impl Instance {
    pub fn new(items: Vec<Item>, precedence: Precedence, lead: i64, cumulative: bool) -> Self {
        let mut features = Features::NONE
            .and_if(cumulative, CUMULATIVE)
            .and_if(!precedence.is_empty(), PRECEDENCE);
        let mut area = 0;
        for item in &items {
            features = Features::of(&[features, item.features()]);
            area += item.size.area();
        }
        let (resources, penalties, blocks, modes, prices, reach) = Default::default();
        Self {
            items,
            precedence,
            lead,
            cumulative,
            resources,
            penalties,
            blocks,
            modes,
            prices,
            reach,
            saw: None,
            lattice: Lattice::default(),
            features,
            area,
        }
    }

    /// Adds what only a schedule has.
    pub fn with_jobs(
        self,
        resources: Vec<Resource>,
        penalties: Vec<Penalty>,
        blocks: Vec<Block>,
    ) -> Self {
        let whole = Self { resources, penalties, blocks, ..self };
        let features = (whole.features)
            .and_if(!whole.resources.is_empty(), RESOURCES)
            .and_if(!whole.penalties.is_empty(), PENALTIES)
            .and_if(whole.blocked_pieces() > 0, BLOCKS);
        Self { features, ..whole }
    }

    /// Sets or lifts the rule on cuts.
    pub fn with_saw(self, saw: Option<Saw>) -> Self {
        Self { saw, features: self.features.without(CUTS).and_if(saw.is_some(), CUTS), ..self }
    }

    /// The `chosen` items alone, in that order, with the blocks and the precedences among them. It has
    /// no penalties, and no table of modes.
    pub fn subset(&self, chosen: &[usize], budget: &mut Budget) -> Result<Self, Stopped> {
        budget.charge(
            20 * (chosen.len() * (1 + self.resources.len()) + self.blocked_pieces()) as u64,
        )?;
        let precedence = self.precedence.among(chosen, budget)?;
        let lead = if precedence.is_empty() { 0 } else { self.lead };
        let resources = self.resources.iter().filter_map(|resource| {
            let demands: Vec<_> = chosen.iter().map(|&i| resource.demands[i]).collect();
            let is_used = demands.iter().any(|&demand| demand > 0);
            is_used.then(|| Resource { demands, blocked: resource.blocked.clone(), ..*resource })
        });
        let items = chosen.iter().map(|&i| self.items[i]).collect();
        let subset = Self::new(items, precedence, lead, self.cumulative);
        Ok(subset
            .with_jobs(resources.collect(), Vec::new(), self.blocks.clone())
            .derived_from(self))
    }

    /// Keeps the features of `origin` that its items do not show.
    fn derived_from(self, origin: &Self) -> Self {
        let features = Features::of(&[self.features, origin.features.without(DERIVED)]);
        let own = Self { features, saw: origin.saw, ..self };
        if features.include(LATTICE) { own.with_lattice(origin.lattice.phase) } else { own }
    }

    /// Whether a bound on the plain items holds for it: see [`RELAXED_BY_ITEMS`].
    pub fn is_relaxed_by_items(&self) -> bool {
        self.features.are_within(RELAXED_BY_ITEMS)
    }

    /// An instance with its features and no items, on which every bound is trivial.
    pub fn without_items(&self) -> Self {
        Self::plain(Vec::new()).derived_from(self)
    }

    /// Whether nothing takes any time. The box then has no width, which no query can ask about.
    pub fn is_instant(&self) -> bool {
        self.features.without(LATTICE).are_within(DERIVED)
            && self.items.iter().all(|item| item.size.w == 0 && item.min_x == 0)
    }

    /// The table of an instance that has one.
    pub fn table(&self) -> &Modes {
        self.modes.as_deref().expect("only an instance with modes has choices")
    }

    /// The pools of its table, or the one that stands in for none.
    pub fn pools(&self) -> &[Pool] {
        self.modes.as_ref().map_or(&[Pool::ONLY], |table| &table.pools)
    }

    /// What `item` takes of each further resource.
    pub fn demands(&self, item: usize) -> impl Iterator<Item = i64> + Clone {
        self.resources.iter().map(move |resource| resource.demands[item])
    }

    /// An instance in contiguous mode with no precedences.
    pub fn plain(items: Vec<Item>) -> Self {
        Self::new(items, Precedence::default(), 0, false)
    }

    pub fn len(&self) -> usize {
        self.items.len()
    }

    /// Whether this is pure rectangle packing, which treats both axes alike.
    pub fn is_plain(&self) -> bool {
        self.features.are_within(ROTATION)
    }

    /// Whether an item may lie wherever there is room for it.
    pub fn has_free_items(&self) -> bool {
        self.features.are_within(Features::of(&[ROTATION, BLOCKS]))
    }

    /// Whether the items are mere parts: nothing binds them but blocks and a saw.
    pub fn has_plain_parts(&self) -> bool {
        self.features.are_within(Features::of(&[ROTATION, BLOCKS, CUTS, STOCK_FLAWS]))
    }

    /// The least length of one side of a box that holds the items' area when the other is `side`.
    pub fn length_across(&self, side: i64) -> i64 {
        let length = (self.area as u128).div_ceil(side.max(1) as u128).min(FAR as u128 + 1) as i64;
        if self.features.include(LATTICE) {
            length.max(self.lattice.length_across(side))
        } else {
            length
        }
    }

    /// For each item, the first item that it is interchangeable with: itself, or an earlier one
    /// of the same size, constraints, demands, penalty, predecessors and successors.
    pub fn kinds(&self) -> Vec<usize> {
        let mut first = std::collections::HashMap::new();
        let kinds = self.items.iter().enumerate().map(|(i, item)| {
            let links = (self.precedence.before(i), self.precedence.after(i));
            let key =
                (item.canonical(), links, self.penalties.get(i), Vec::from_iter(self.demands(i)));
            *first.entry(key).or_insert(i)
        });
        kinds.collect()
    }
}
