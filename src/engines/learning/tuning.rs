//! The values that steer the learning search. None of them can change a verdict.
//!
//! Where a line names other values, they were compared on some of the odd-numbered instances of the
//! suite `projects`: the first, the third and so on.

use crate::base::clock::StallLimit;
use crate::base::memory::{KIB, MIB};
use std::ops::RangeInclusive;

// Limits on size. Past one of the first four, other engines have the query to themselves.

/// The most jobs. One descent takes quadratic time, which here is already a part of a second.
pub(super) const MOST_JOBS: usize = 2_000;
/// The most orders: two for a pair of jobs that can meet, or four if they can also be stacked. They are
/// enough for 256 rectangles, or for a job shop of 1,600 jobs on 20 machines.
pub(super) const MOST_ORDERS: usize = 1 << 17;
/// The most literals that tie the ways of all jobs to their sizes. Their clauses take about what those
/// orders take.
pub(super) const MOST_WAYS: usize = 1 << 17;
/// Up to this many ways exclude each other in pairs, which takes no variable.
pub(super) const FEW_WAYS: usize = 12;
/// The most that the events of one descent may take. It is about what those orders take.
pub(super) const MOST_TRAIL_BYTES: usize = 128 * MIB;
/// The most tasks for reasoning that takes quadratic time. One call then fits in a turn.
pub(super) const MOST_QUADRATIC_TASKS: usize = 256;
/// What is learnt takes leases in steps of this, so that few conflicts ask for one.
pub(super) const LEASE_STEP: usize = 256 * KIB;

/// With more jobs than this on several resources, it takes nearly all of a race. The set `pack`, which
/// the cutset search wins, has fewer.
pub(super) const MANY_JOBS: usize = 40;

// Decisions and restarts.

/// How much more each conflict counts than the one before. Decays of 0.85 and 0.99 did no better.
pub(super) const ACTIVITY_GROWTH: f64 = 1.0 / 0.95;
/// Past this many atoms, the less active half is forgotten. It keeps them to 10 MB.
pub(super) const MOST_ATOMS: usize = 50_000;
/// The conflicts in the shortest run between restarts. 200 and 300 did no better.
pub(super) const RESTART_UNIT: u64 = 64;
/// With a longer side than this, branching on coordinates alone may take too many small steps. The search
/// then changes what it branches on after every so many restarts. Neither is tuned.
pub(super) const FINE_GRID: i64 = 1_000;
pub(super) const RESTARTS_IN_A_STYLE: u64 = 8;

// Clauses.

/// How many reasons deep the search for a literal's redundancy goes. 1 and 2 made proofs longer.
pub(super) const MINIMISE_DEPTH: u32 = 4;
/// How many learnt clauses are kept at first, how many more after each reduction, and at most. To start
/// at 500 or 6,000 was slower.
pub(super) const FIRST_CLAUSE_LIMIT: usize = 2_000;
pub(super) const CLAUSE_LIMIT_STEP: usize = 300;
pub(super) const LAST_CLAUSE_LIMIT: usize = 30_000;
/// The most literals that learnt clauses may hold together. It keeps them to 16 MiB.
pub(super) const MOST_LITERALS: usize = 1 << 20;

// Dearer propagation.

/// After this many more tries in vain, it skips one more chance, up to a limit. To skip almost none was
/// slower on job shops.
pub(super) const MISSES_PER_SKIP: u32 = 16;
pub(super) const MOST_SKIPS: u32 = 64;

// The surrogate constraint.

/// One is made for each of these parts of the ceiling, since later queries lie below that. With the first
/// alone, bounds on the suite `shops` were lower.
pub(super) const SURROGATE_AIMS: [f64; 2] = [1.0, 0.85];
/// The plays that find its weights: for each job, and at most this many times a way in all.
pub(super) const PLAYS_PER_JOB: usize = 60;
pub(super) const MOST_PLAYED_WAYS: usize = 1_000_000;

// The tabu search.

/// The most jobs of a flexible shop, and the most assignments of one. Any two jobs have a cell in a table.
pub(super) const MOST_FLEXIBLE_JOBS: usize = 600;
/// For how many steps a job that has changed its machine may not change it again.
pub(super) const ASSIGNMENT_TENURE: RangeInclusive<u64> = 8..=24;
/// For how many steps an order may not be undone. 2 to 5 and 3 to 8 gave longer schedules.
pub(super) const TENURE: RangeInclusive<u64> = 5..=14;
/// A run ends after this many steps with no gain. 1,000 and 3,000 gave longer schedules.
pub(super) const STALL_STEPS: u64 = 10_000;
/// The random moves that begin a run, and by what part a base may be worse than the last. Neither is tuned.
pub(super) const KICK_MOVES: u32 = 10;
pub(super) const TOLERANCE: f64 = 0.003;
/// A better schedule is kept back until this many steps bring no gain. They cost about what a query does.
pub(super) const HOLD_STEPS: u64 = 500;
/// Its share of the time, where the solver has 1: once it has stopped paying, and before.
pub(super) const TABU_SHARES: [f64; 2] = [0.3, 3.0];

/// How long it may go without a better schedule. It is short beside a hard proof of that size.
pub(super) fn tabu_stall_limit(jobs: u64) -> StallLimit {
    StallLimit { factor: 3, grace_ticks: 2_000 * jobs.pow(2) }
}
