//! The values that steer the sweep across boxes. None of them can change a verdict.
//!
//! They were tuned on `everyday`, and on seeded lists of 6 to 13 rectangles.

// Scouts.

/// A query gets a scout if its largest box has more than this percentage of the area that it allows.
pub(super) const WIDE_PERCENT: i128 = 190;
/// A scout hands over its best packing after this many ticks at the latest.
pub(super) const LONGEST_HOLD: u64 = 300_000_000;
/// The most nodes that it spends under one outline.
pub(super) const SCOUT_NODES_PER_OUTLINE: i64 = 1_000;

/// The percentage of the slack that a scout allows the left half. It then takes a tenth to a fifth of
/// the time of the proof. The more kinds of item there are, the more a good packing is worth to that.
pub(super) fn scout_percent(kinds: usize) -> i64 {
    if kinds < 14 { 10 } else { 18 }
}

// Small items.

/// The percentages of the slack that one small item may have, and all of them together.
pub(super) const SMALL_PERCENTS: [i64; 2] = [55, 95];
/// For that purpose, the slack is at most this percentage of the items' area. A scout starts with far
/// more than it ends with.
pub(super) const MOST_SLACK_PERCENT: i64 = 4;
pub(super) const SCOUT_SLACK_PERCENT: i64 = 2;

// Later tiers.

/// They may take this many nodes, and so many more for each node of the first tier.
pub(super) const LATER_GRACE: i64 = 20_000;
pub(super) const LATER_PER_FIRST: i64 = 4;
/// A node of the search for y counts as this many.
pub(super) const Y_NODE_WEIGHT: i64 = 8;

// Looking ahead.

/// Where there is no probe, a subtree with at most this many unplaced items is first searched without
/// a path, which is a quarter quicker. That cannot pause, so it ends after these ticks.
pub(super) const LOOKAHEAD_ITEMS: u32 = 8;
pub(super) const LOOKAHEAD_TICKS: u64 = 400_000;

// Probes.

/// About how long one step takes on a vector.
pub(super) const STEP_TICKS: u64 = 50;
/// A probe gives up after these ticks, or with this many solutions. The walk then goes a level down.
pub(super) const LONGEST_PROBE: u64 = 4_000_000;
pub(super) const MOST_TRAILS: usize = 32;
/// A node with fewer unplaced items would not fill the lanes. At first, one with more may take too long.
pub(super) const LEAST_PROBE_ITEMS: u32 = 5;
pub(super) const FIRST_PROBE_ITEMS: u32 = 8;
/// Nodes with one more item are probed once this many probes in a row are this short on average.
pub(super) const PROBE_STREAK: u64 = 16;
pub(super) const SHORT_PROBE: u64 = 50_000;
