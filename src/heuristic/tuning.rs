//! The values that steer the heuristics. None of them can make a packing invalid.
//!
//! A heading says on what its values were tuned. Any other was set for the reason on its line, and no
//! comparison with other values is on record. Each method's share of the time stands in its list of
//! `HEURISTICS`, and the weights of the beam searches in `style.rs`.

use crate::base::clock::StallLimit;

// Sharing the time.

/// A method runs for this many ticks before the next is chosen.
pub(super) const SLICE: u64 = 10_000;
/// A method's share is greater by this factor while it is paying, and while its success is the latest.
pub(super) const PAYING: f64 = 4.0;
/// A method is paying within this. The grace is for each item.
pub(super) const STALL_LIMIT: StallLimit = StallLimit { factor: 2, grace_ticks: 3_000 };
/// The shares of the time, where the question itself has 1: for the strip with the least excess, and
/// for the other.
pub(super) const STRIP_SHARES: [f64; 2] = [3.0, 1.5];
/// With few plain items and both sides given, a strip has this share once it has had these ticks. By then
/// it only repeats the beams of the question itself. See the suite `tight`.
pub(super) const LATE_STRIP_SHARE: f64 = 0.04;
pub(super) const LATE_STRIP_TICKS: u64 = 10_000_000;
/// The checker takes time, so a better packing is improved further for these ticks for each item
/// before it is handed over.
pub(super) const HOLD: u64 = 500;
/// A better plan or sum is handed over once this many ticks for each item have passed since the last, so
/// that checking it costs little.
pub(super) const TICKS_PER_REPORT: u64 = 3_000;
/// No further list rule begins after these ticks. It leaves the checker its part of the time for which
/// the set-up ignores a stop. With up to so many jobs, all the rules mostly take less.
pub(super) const RULE_TICKS: u64 = 6_000_000;
pub(super) const FEW_JOBS: usize = 250;

// Limits that keep a pass near-linear. They lose some room on large input.

/// About how many holes, steps or buffers one pass over a schedule may look at in all.
pub(super) const LOOKS: usize = 50_000_000;
/// How many of those a first pass over a long queue looks at for each item, beside a few for each pin.
pub(super) const FIRST_REACH: usize = 192;
/// Such a pass goes in batches of so many jobs. It keeps the room back to the middle of an earlier batch,
/// which is about [`FIRST_REACH`] jobs back, and looks at so many holes ahead: enough for a batch.
pub(super) const BATCH_JOBS: usize = 32;
pub(super) const BATCHES_KEPT: usize = 6;
pub(super) const HOLES_AHEAD: usize = 96;
/// About how many holes the first pass of bottom-left may look at in all. Later ones may look at more.
pub(super) const FIRST_LOOKS: usize = 1_500_000;
/// The most items on offer to best fit at a time. It bounds memory and keeps its index in the cache.
pub(super) const BATCH: usize = 1 << 15;
/// Bottom-left starts no pass after the first of these ticks, and gives up after the second.
pub(super) const BOTTOM_LEFT_TICKS: (u64, u64) = (1_500_000, 8_000_000);
/// With more items than this, shelves are close to the best, and time counts for more.
pub(super) const MOST_FOR_BOTTOM_LEFT: usize = 40_000;
/// About how many holes are kept for a sheet.
pub(super) const SHEET_REACH: usize = 4_000;
/// The search for a part's place on one sheet ends after these ticks. Only the tests of cuts beside
/// blocks take as long.
pub(super) const OFFER_TICKS: u64 = 1_000_000;
/// A node of a tree of cuts sinks past at most so many others at a time, which bounds the recursion.
pub(super) const SINKING: u32 = 64;
/// A greedy pass fills up to so many sizes of sheet on trial, and keeps the best.
pub(super) const SIZES_TRIED: usize = 6;
/// It tries no further size while the trials that it has thrown away took these ticks more than those it kept.
pub(super) const TRIAL_TICKS: u64 = 10_000_000;
/// A greedy pass for a saw uses no more stages, which bounds its recursion.
pub(super) const GREEDY_STAGES: u32 = 24;
/// The most copies of repeated layouts that consolidation works on at a time, and the most parts that
/// may be without a sheet when it starts.
pub(super) const MOST_THAWED: usize = 200;
pub(super) const MOST_POOLED: usize = 1 << 20;
/// With more kinds than this, a step of selection considers so many at random.
pub(super) const CONSIDERED: usize = 400;
/// How many of the first unplaced jobs a node of the beam chooses from.
pub(super) const BEAM_CHOICE: usize = 48;
/// After this many rounds of a repair the hints are of little use, and a solve starts afresh.
pub(super) const MOST_ROUNDS: usize = 24;

// Rectangles without constraints.

/// Sizes are very mixed if some item has this many times the mean area.
pub(super) const MIXED: i128 = 30;
/// A width for bottom-left may be a sum of the sides of so many of the largest kinds.
pub(super) const LARGEST: usize = 6;
/// From one round to the next, the field shrinks and the beam grows by this factor.
pub(super) const HALVING_FACTOR: usize = 3;
/// The most entrants in a tournament.
pub(super) const MAX_FIELD: usize = 243;
/// With up to this many kinds, their sums are listed exactly.
pub(super) const FEW_KINDS: usize = 4;

// Aligned rectangles.

/// Up to so many free items with an aligned y are left to the heuristics for schedules, which need no padding.
pub(super) const FEW_ALIGNED: usize = 30;
/// The share of the search in whole cells, where those heuristics have about 3 together.
pub(super) const ROUNDED_WEIGHT: u64 = 30;

// Consolidation, tuned on half of the instances of the suite `sheets` that take any time.

/// The most sheets that a step ruins, and about the most on which it looks for places.
pub(super) const RUINED: usize = 3;
pub(super) const LOOKED_AT: usize = 48;
/// How much worse a step may be, in mean areas of a part.
pub(super) const SHEETS_TOLERANCE: f64 = 0.03;
/// What it counts that the free area gathers on few sheets.
pub(super) const GATHERING: f64 = 0.3;
/// What a part gains in each step in the pool, for a part of the mean area and in that area.
pub(super) const GAIN: f64 = 1e-4;
/// After so many steps, and one more for each kind, the gains shrink by this factor.
pub(super) const FADING: (usize, f64) = (4_096, 0.94);
/// With several sizes, other sheets are given up after this many steps at first, and later after more.
pub(super) const SHEETS_CYCLE: usize = 300;

// The greedy pass with several sizes, tuned on seeded lists of 60 to 1,500 parts.

/// The share of a sheet's waste that counts as filled. With 0, the pass avoids small sheets at a good
/// price, and consolidation is slow to bring them back. 0.7 did as well.
pub(super) const WASTE_CREDIT: f64 = 0.5;
/// A sheet is expected to be this full before any trial. A size that has not been tried on the present parts
/// counts for this share, so that chance alone does not call for a trial of it.
pub(super) const FIRST_FILL: f64 = 0.97;
pub(super) const UNTRIED_SHARE: f64 = 0.99;
/// The steps of the look ahead to the cheapest mix.
pub(super) const MIX_STEPS: u64 = 300;

// Restocking, tuned on stocks that are drawn as in the suite `stocks`.

/// How many mixes are drawn for one that is tried, and by what share each earlier try lowers its room.
pub(super) const MIXES_DRAWN: usize = 16;
pub(super) const RETRY_PENALTY: f64 = 0.01;
/// The shares of the time for greedy passes, for the search on one mix, and for the usual search. After a draw
/// in which no mix has room, the first is less by a factor.
pub(super) const MIX_SHARES: [f64; 3] = [1.0, 8.0, 2.0];
pub(super) const IDLE_FACTOR: f64 = 5.0;
/// A mix is consolidated only if it leaves at most so many parts over.
pub(super) const MOST_LEFT_OVER: usize = 2_000;
/// Another takes its place if it leaves less than this share of that area. The bar rises by the second factor
/// whenever patience ends with no smaller pool.
pub(super) const MIX_BAR: (f64, f64) = (0.9, 1.25);
/// Patience is so many steps, and one more for each so many in all, since a tight mix needs a long search.
pub(super) const MIX_PATIENCE: (usize, usize) = (150, 32);

// Trees of cuts, tuned on a sixth of `guillotine-knapsack`, half of `staged-knapsack` and half of `classes`.

/// What it counts against a hole that the part broadens its run of cuts. 0.3 to 1 did alike.
pub(super) const GROWTH_WEIGHT: f64 = 0.5;
/// A ruin clears up to so many further windows, on a sheet with more than so many pieces.
pub(super) const FURTHER_WINDOWS: (usize, usize) = (2, 12);

// Squeezing.

/// An aim gets a random number of steps, from the first value up to that share of all steps so far.
pub(super) const SQUEEZE_PATIENCE: (f64, f64) = (100.0, 0.25);
/// After a success, the end moves in by up to this share of the length that is wasted.
pub(super) const SQUEEZE_STRIDE: f64 = 0.1;
/// The first box that a greedy pass tries is longer than need be by one part in so many.
pub(super) const FIRST_SLACK: i64 = 32;
/// One step in so many goes to the offcut: before the cost is proved, and after.
pub(super) const OFFCUT_PERIODS: [usize; 2] = [16, 2];

// Selection, tuned on a third of the instances of the suite `subsets`.

/// The range of a cycle's first tolerance, in mean values of a piece.
pub(super) const SUBSET_TOLERANCE: (f64, f64) = (0.03, 0.8);
/// The steps of the first cycle. Each later one has half as many as all before it.
pub(super) const SUBSET_CYCLE: usize = 100;

// Backfill, and the selection of jobs.

/// How many demands are tried for a pair of jobs that just fills the room.
pub(super) const PAIR_TRIES: usize = 6;
/// How much worse a step may be, in mean values of a chosen job.
pub(super) const CHOSEN_TOLERANCE: f64 = 0.3;
/// The range of the number of jobs that a window starts with.
pub(super) const WINDOW_JOBS: (f64, f64) = (1.0, 12.0);

// The genetic search.

/// The children of the first cycle and of the longest, and the factor from one to the next.
pub(super) const FIRST_CYCLE: usize = 600;
pub(super) const LAST_CYCLE: usize = 300_000;
pub(super) const CYCLE_GROWTH: usize = 8;
/// What it counts, beside the length, that the middle of the work lies one unit further from the end.
pub(super) const PULL: f64 = 1.5;
/// A child has fewer jobs than this moved at random, each by up to so many durations.
pub(super) const MOVES: u8 = 10;
pub(super) const MOVE_LENGTH: f64 = 12.0;

// The neighbourhood search.

/// The values of `patience` with which the dispatch rule is tried first. They span its useful range.
pub(super) const DISPATCH_PATIENCE: [f64; 8] = [0.1, 10.0, 1.0, 0.03, 0.3, 3.0, 100.0, 1e-6];
/// The fewest and the most jobs in a neighbourhood.
pub(super) const NEIGHBOURS: (f64, f64) = (4.0, 40.0);
/// They may move past this many other jobs, in either direction.
pub(super) const MARGIN: usize = 300;
/// The trials of a neighbourhood, for each of its jobs.
pub(super) const TRIALS: usize = 4;
/// The fewest jobs that a cycle works on.
pub(super) const LEAST_REGION: f64 = 12.0;
/// The range of a cycle's first tolerance, in mean penalties.
pub(super) const PENALTY_TOLERANCE: (f64, f64) = (0.3, 10.0);

// Evictions, tuned on seeds 1 and 2 of the suite `rounds`.

/// How many booked jobs may make way in one neighbourhood, and for how many that are kept waiting.
/// 14 and 5, or 12 and 14, did no better.
pub(super) const EVICTED: usize = 8;
pub(super) const KEPT_WAITING: usize = 8;
/// Each job's promise is raised at random by up to so many times itself.
pub(super) const EVICTION_NOISE: f64 = 3.0;
/// The first cycle has one such neighbourhood for so many jobs. 4 did as well, and 32 worse.
pub(super) const JOBS_FOR_EVICTION: usize = 8;
/// Where a move has a cost, so many cycles keep no worse trial. A short round has no time to undo the
/// moves that annealing makes: see the suite `rounds`.
pub(super) const STRICT_CYCLES: f64 = 12.0;
