//! The values that steer the searches for sheets and subsets. None of them can change a result.
//!
//! A heading says on what its values were tuned. Any other was set for the reason on its line, and no
//! comparison with other values is on record. Those that tests lower are in
//! [`Thresholds`](crate::engines::Thresholds).

use crate::base::clock::StallLimit;
use crate::instance::Cost;

// Sharing the time, tuned on the suites `sheets` and `subsets`.

/// With so many copies for each kind an order has many, and with so many it is one in bulk.
pub(super) const MANY_COPIES: usize = 2;
pub(super) const BULK_COPIES: usize = 10;
/// The shares of pricing and of the dives, where the heuristic has 1: with few copies, and in bulk. Pricing
/// also has the first once it cannot raise the bound.
pub(super) const PRICING_SHARES: [f64; 2] = [0.5, 2.0];
pub(super) const DIVING_SHARES: [f64; 2] = [0.25, 1.0];
/// With more parts than this on a sheet, and fewer sheets than kinds, the linear program is slow and seldom passes
/// the bound from the area. It then waits for so many ticks of the heuristic. Checked on the suite `stocks`.
pub(super) const FINE_PARTS: (usize, f64) = (100, 5e8);
/// The share of bottom-up building for a subset. The tree of subsets meanwhile counts as far off.
pub(super) const BOTTOM_UP_SHARE: f64 = 4.0;
/// With more copies than this in patterns, the tree of plans is a last resort.
pub(super) const LARGE_ORDER: usize = 20_000;
/// The proof: while it is far off, while it is in reach, and once a subset has long stopped improving.
pub(super) const PROOF_SHARES: [f64; 3] = [0.1, 1.0, 8.0];
/// The proof is in reach with so many parts in the plan, or with so few kinds.
pub(super) const FEW_PARTS: usize = 40;
pub(super) const FEW_KINDS: usize = 6;
/// A subset has long stopped improving once the heuristic is past this.
pub(super) const STALL_LIMIT: StallLimit = StallLimit { factor: 8, grace_ticks: 30_000_000 };
/// The ticks for emptying the last sheet after the proof: so many for each pair of parts, and at most so many.
pub(super) const EMPTYING: (u64, u64) = (10_000, 100_000_000);
/// With a least offcut there are at least so many for each pair of parts, up to so many.
pub(super) const OFFCUT_TICKS: (u64, u64) = (200_000, 30_000_000);

// The passes of the proof.

/// The factor by which the ticks for one set grow from one pass to the next.
pub(super) const GROWTH: u64 = 4;
/// The first passes cover the open costs divided by these, since a narrow pass is quick and still raises the bound.
pub(super) const DIVISORS: [Cost; 3] = [32, 8, 2];
/// A greedy layout is tried first for up to this many parts.
pub(super) const MAX_GREEDY: usize = 200;
/// How many of the smallest parts are tried as one more, and for how many ticks at most.
pub(super) const EXTENSIONS: (usize, u64) = (6, 100_000);
/// A new part is paired with this many of the largest kinds in the set.
pub(super) const PAIRED: usize = 6;

// The bounds. Each limit keeps their set-up short beside a search.

/// The most measures that are kept, and the most weights in them all.
pub(super) const MOST_MEASURES: usize = 32;
pub(super) const MOST_WEIGHTS: usize = 1 << 20;
/// Dual feasible functions are judged on this many kinds.
pub(super) const SAMPLE: usize = 200;
/// The steps that `Measure::most_held` may take before it settles for a looser bound.
pub(super) const BOUND_STEPS: u32 = 200;
/// The most knapsack tables, the most cells for one kind in a table, and the most cells in all.
pub(super) const TABLES: usize = 6;
pub(super) const WIDTH: usize = 2_048;
pub(super) const CELLS: usize = 1 << 19;

// Pricing.

/// Each start of the heuristic has so many steps, with this tolerance.
pub(super) const PRICING_STEPS: usize = 12;
pub(super) const PRICING_TOLERANCE: f64 = 0.2;
/// The table that finds layouts has at most so many stages and cells.
pub(super) const PRICING_STAGES: u32 = 3;
pub(super) const PRICING_CELLS: usize = 1 << 24;
/// A side has fewer cells than this for the scales, and they have so many programs from each axis.
pub(super) const SCALE_CELLS: usize = 4_096;
pub(super) const SCALE_ROUNDS: usize = 3;
/// They get one in so many of pricing's ticks.
pub(super) const SCALES_PACE: u64 = 3;

// Diving, tried on `orders` and on even rows of `cutting-stock` and `variable-sheets`.

/// The dives begin after these ticks of pricing, if that has not ended before.
pub(super) const FIRST_COLUMNS: u64 = 50_000_000;
/// Each program of a dive takes over so many layouts for each of its rows.
pub(super) const KEPT_LAYOUTS: usize = 6;
/// It has ended after so many starts of the heuristic in vain.
pub(super) const DIVING_STARTS: usize = 10;
/// Each dive picks the ticks for one of its programs at random, between these powers of two.
pub(super) const DIVING_PATIENCE: (u64, u64) = (19, 25);
/// After so many dives, a large order may have one more layout.
pub(super) const DIVES_FOR_A_LAYOUT: u64 = 1_000;
/// The greatest share of the layouts of which a step of a dive holds one sheet back.
pub(super) const HELD_BACK: f64 = 0.8;

// Bottom-up building, tried on even rows of `guillotine-knapsack` and `staged-knapsack`. Only the lead of
// the table was compared with other values.

/// The classes of builds by their area, and how many builds each keeps in the first pass.
pub(super) const CLASSES: usize = 64;
pub(super) const FIRST_WIDTH: usize = 4;
/// The shelves of builds by their waste.
pub(super) const SHELVES: usize = 32;
/// The cells of the first table, and of the finest.
pub(super) const CELLS_RANGE: (usize, usize) = (1 << 12, 1 << 22);
/// A table may cost about so many times the last pass.
pub(super) const TABLE_LEAD: u64 = 4;
/// A step of the multipliers keeps this share of the last one's direction. Steps get shorter after so many in vain.
pub(super) const DEFLECTION: f64 = 0.7;
pub(super) const PATIENCE: u32 = 8;
