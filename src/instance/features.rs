//! What a solve may ask for beyond one packing of upright rectangles.

/// A set of features.
///
/// Each rule, engine and heuristic lists the features that it tolerates, and is off where there is any
/// other. The quick bounds and reductions share the list [`RELAXED_BY_ITEMS`]. Give a new feature a new
/// constant, and never add it to one of the sets of items or jobs below: each rule that names such a set
/// was argued for its present members alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Features(u32);

/// Some item may turn.
pub(crate) const ROTATION: Features = Features(1);
/// Some item has a release, a deadline or a fixed x.
pub(crate) const WINDOWS: Features = Features(1 << 1);
/// Some item waits for another.
pub(crate) const PRECEDENCE: Features = Features(1 << 2);
/// Some item has a fixed or an aligned y.
pub(crate) const Y_LIMITS: Features = Features(1 << 3);
/// The height is a shared resource, so there is no y.
pub(crate) const CUMULATIVE: Features = Features(1 << 4);
/// Every distinct packing of a box is wanted, and not just one.
pub(crate) const LISTING: Features = Features(1 << 5);
/// There are further resources.
pub(crate) const RESOURCES: Features = Features(1 << 6);
/// Some item has no height, and perhaps no width.
pub(crate) const ZERO_SIZES: Features = Features(1 << 7);
/// Some of the box or of a resource is blocked. Engines get pinned items in place of blocks.
pub(crate) const BLOCKS: Features = Features(1 << 8);
/// The cost is a sum of penalties for starting late.
pub(crate) const PENALTIES: Features = Features(1 << 9);
/// The jobs have a table of [`Modes`](super::Modes), and the items are only a relaxation of them.
pub(crate) const MODES: Features = Features(1 << 10);
/// Some link has a lag or lies on a cycle. It comes with [`MODES`].
pub(crate) const LINKS: Features = Features(1 << 11);
/// Some job has a move cost, or a soft due date beside its waiting. The penalties are only a bound then.
pub(crate) const PRICES: Features = Features(1 << 12);
/// The cost is the greatest price, and not the sum. It comes with [`MODES`].
pub(crate) const GREATEST: Features = Features(1 << 13);
/// A [`Saw`](super::Saw) must be able to cut the layout. It comes with no constraint on any item.
pub(crate) const CUTS: Features = Features(1 << 14);
/// Some row of the stock has [blocks of its own](super::Parts::blocks), beyond those of the instance.
pub(crate) const STOCK_FLAWS: Features = Features(1 << 15);
/// The table has [`Lifetimes`](super::Lifetimes), and perhaps an unlimited pool. Every job is a buffer,
/// and the item of one that has a gap or shares its offset has no height. It comes with [`MODES`].
pub(crate) const BUFFERS: Features = Features(1 << 20);
/// Some item has an aligned x, or the alignments of y are those of an atlas, which may count from outside
/// the box: see [`Lattice`](super::Lattice).
pub(crate) const LATTICE: Features = Features(1 << 21);
/// A feature that nothing tolerates.
#[cfg(test)]
pub(crate) const UNKNOWN: Features = Features(1 << 31);

/// Items that may go anywhere, in either mode.
pub(crate) const FREE_ITEMS: Features = Features::of(&[ROTATION, CUMULATIVE]);
/// Items with windows, precedence or limits on y, in either mode.
pub(crate) const CONSTRAINED_ITEMS: Features =
    Features::of(&[FREE_ITEMS, WINDOWS, PRECEDENCE, Y_LIMITS]);

/// Such items as jobs, which may have further demands, sizes of 0 and penalties.
pub(crate) const JOBS: Features =
    Features::of(&[CONSTRAINED_ITEMS, RESOURCES, ZERO_SIZES, PENALTIES]);

/// What jobs may have beyond their items.
pub(crate) const CHOICES: Features = Features::of(&[MODES, LINKS, PRICES, GREATEST]);

/// With only these, every packing is also one of the plain items under their precedences, demands and
/// penalties, at no greater cost. All quick bounds, reductions and explanations rest on that, and are off
/// with any other feature. One that only rules packings out may be added at once. For one that *widens*
/// them, the items must first be made small and free enough, as those of [`MODES`] are.
pub(crate) const RELAXED_BY_ITEMS: Features =
    Features::of(&[JOBS, BLOCKS, LISTING, CHOICES, CUTS, STOCK_FLAWS, BUFFERS, LATTICE]);

/// The features that are worked out from the items, resources and blocks. Any other is stored, and every
/// instance that is derived from this one keeps it.
pub(crate) const DERIVED: Features = Features::of(&[JOBS, BLOCKS]);

impl Features {
    pub const NONE: Self = Self(0);

    /// The union of some sets.
    pub const fn of(sets: &[Self]) -> Self {
        match sets {
            [] => Self::NONE,
            [first, rest @ ..] => Self(first.0 | Self::of(rest).0),
        }
    }

    /// These features, and `more` too if `is_present`.
    pub fn and_if(self, is_present: bool, more: Self) -> Self {
        if is_present { Self(self.0 | more.0) } else { self }
    }

    pub const fn without(self, others: Self) -> Self {
        Self(self.0 & !others.0)
    }

    pub fn are_within(self, others: Self) -> bool {
        self.0 & !others.0 == 0
    }

    pub fn include(self, others: Self) -> bool {
        others.are_within(self)
    }
}
