//! The values that steer the sweep. None of them can change a verdict.
//!
//! Each was set for the reason on its line, and no comparison with other values is on record. The
//! suite `speed` shows what a change is worth.

// The mirror rule.

/// The percentage of the whole cost that each lopsided sweep in turn allows the left half. The second
/// tree is some five times as large as the first, and a twentieth of the whole.
pub(super) const LOPSIDED_PERCENTS: [i128; 2] = [10, 20];
/// This many of the very smallest items are worth as much as all the slack.
pub(super) const ITEMS_TO_SLACK: i128 = 10;

// Outlines.

/// The outline has stalled once the second walks take this many ticks, and twice those of the first.
pub(super) const SECOND_WALK_GRACE: u64 = 2_000_000;
/// The most ticks that the check of one outline may take.
pub(super) const CHECK_TICKS: u64 = 1_000_000;

// Probes.

/// A subtree that is expected to take more ticks than this is not probed.
pub(super) const LARGEST_PROBE: u64 = 400_000;
/// The most that is expected of a probe at the start of a search.
pub(super) const FIRST_PROBE: u64 = 30_000;
/// A probe gives up after this many times the most that is expected.
pub(super) const OVERRUN: u64 = 24;
