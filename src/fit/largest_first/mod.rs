//! Largest first: gives each item an exact x in turn, and prunes with the valley bound.
//!
//! A child is numbered by its orientation and its x. It is strong where the items are about as
//! wide as they are tall, and where many small ones could plug any hole.

mod roster;
#[cfg(test)]
mod tests;
mod valleys;
mod walls;

use super::Search;
use super::rules::{MIRROR, TWINS};
use super::x_then_y::{XTree, x_then_y};
use crate::instance::{Instance, Item, Size, Spot};
use crate::kernel::valley::{Bound, MAX_HEIGHT, MAX_WIDTH, Move, Profile, Valley};
use crate::rules::Rules;
use roster::Roster;
use std::sync::Arc;

pub(super) use valleys::{COUNTING, VALLEY};
pub(super) use walls::WALL_DOMINANCE;

const MAX_ITEMS: usize = 64;

/// Whether the kernel can hold this box.
pub(super) fn suits(items: usize, size: Size) -> bool {
    items <= MAX_ITEMS && size.w <= MAX_WIDTH as i64 && size.h <= MAX_HEIGHT as i64
}

/// The search. The items have no constraints, and are placed in their order.
pub(super) fn search(
    instance: Arc<Instance>,
    size: Size,
    rules: &Rules,
    bound: &'static Bound,
) -> Box<dyn Search> {
    let items = &instance.items;
    let levels: Arc<[Level]> =
        (0..items.len()).map(|depth| Level::new(items, depth, size, rules)).collect();
    let mut empty = Profile([0; 192]);
    empty.0[..size.w as usize].fill(size.h as u8);
    let frame = |level: &Level| Frame {
        profile: empty,
        open: [0; 2],
        child: 0,
        roster: Roster::new(level.valleys.len()),
    };
    let frames = levels.iter().map(frame).collect();
    x_then_y(LargestFirst { levels, frames, depth: 0, expanded: false, bound }, instance, size)
}

/// What is fixed about one depth of the tree.
struct Level {
    ways: Vec<Way>,
    /// The item is interchangeable with the one before it.
    follows_twin: bool,
    /// The sets of later items to check.
    valleys: Vec<Valley>,
}

/// One orientation of an item, and the positions that are worth trying.
struct Way {
    turned: bool,
    item: Move,
    positions: u128,
}

/// The mask of the positions from 0 to `last`.
fn up_to(last: i64) -> u128 {
    u128::MAX >> (127 - last)
}

impl Level {
    fn new(items: &[Item], depth: usize, size: Size, rules: &Rules) -> Self {
        let way = |(turned, placed): (bool, Size)| {
            let last = size.w - placed.w;
            let mut positions = up_to(if depth == 0 && rules.on(MIRROR) { last / 2 } else { last });
            if rules.on(WALL_DOMINANCE) {
                positions &= !walls::dominated(items, depth, placed, last);
            }
            let item = Move {
                w: placed.w as u8,
                h: placed.h as u8,
                box_w: size.w as u8,
                box_h: size.h as u8,
            };
            Way { turned, item, positions }
        };
        let mut ways: Vec<_> =
            items[depth].orientations().filter(|way| way.1.fits_in(size)).map(way).collect();
        // Twins must number their orientations alike.
        ways.sort_by_key(|way| way.item.h);
        let mut valleys = Vec::new();
        if rules.on(VALLEY) {
            valleys.extend(valleys::of(&items[depth + 1..], size, |h| h));
        }
        if rules.on(COUNTING) {
            valleys.extend(valleys::of(&items[depth + 1..], size, |_| 1));
        }
        Self {
            ways,
            follows_twin: rules.on(TWINS)
                && depth > 0
                && items[depth].canonical() == items[depth - 1].canonical(),
            valleys,
        }
    }
}

#[derive(Clone)]
struct Frame {
    /// The free heights before this depth's item is placed.
    profile: Profile,
    /// For each orientation, the positions that pass every bound.
    open: [u128; 2],
    child: u64,
    roster: Roster,
}

#[derive(Clone)]
struct LargestFirst {
    levels: Arc<[Level]>,
    frames: Vec<Frame>,
    depth: usize,
    /// Whether `open` is filled in for the current node.
    expanded: bool,
    bound: &'static Bound,
}

/// The starts of the runs of `length` set bits.
fn run_starts(mut mask: u128, length: u8) -> u128 {
    let mut run = 1;
    while run < length {
        let step = run.min(length - run);
        mask &= mask >> step;
        run += step;
    }
    mask
}

impl LargestFirst {
    fn expand(&mut self, work: &mut u64) {
        let level = &self.levels[self.depth];
        let first = if level.follows_twin { self.frames[self.depth - 1].child } else { 0 };
        let frame = &mut self.frames[self.depth];
        let entries = frame.roster.next();
        for (index, way) in level.ways.iter().enumerate() {
            let tall_enough = (self.bound.columns_with)(&frame.profile, way.item.h);
            let mut open =
                way.positions & from_child(first, index) & run_starts(tall_enough, way.item.w);
            let mut left = open.count_ones();
            *work += 40;
            for entry in entries.iter_mut() {
                if open == 0 {
                    break;
                }
                *work += 12 + 7 * u64::from(left);
                open = (self.bound.filter)(
                    &frame.profile,
                    &level.valleys[usize::from(entry.valley)],
                    way.item,
                    open,
                );
                let tested = std::mem::replace(&mut left, open.count_ones());
                entry.tested += tested;
                entry.cut += tested - left;
            }
            frame.open[index] = open;
        }
    }

    fn way_and_x(&self, depth: usize) -> (&Way, usize) {
        let child = self.frames[depth].child as usize;
        (&self.levels[depth].ways[child / MAX_WIDTH], child % MAX_WIDTH)
    }
}

/// The positions in orientation `way` whose child number is `first` or higher.
fn from_child(first: u64, way: usize) -> u128 {
    u128::MAX.checked_shl(first.saturating_sub((way * MAX_WIDTH) as u64) as u32).unwrap_or(0)
}

impl XTree for LargestFirst {
    fn descend(&mut self, from: u64, work: &mut u64) -> Option<u64> {
        if !self.expanded {
            self.expand(work);
            self.expanded = true;
        }
        let frame = &mut self.frames[self.depth];
        let child = (0..2).find_map(|way| {
            let open = frame.open[way] & from_child(from, way);
            (open != 0).then(|| (way * MAX_WIDTH) as u64 + u64::from(open.trailing_zeros()))
        })?;
        frame.child = child;
        let (way, x) = self.way_and_x(self.depth);
        let (item, x) = (way.item, x as u8);
        if let [parent, next, ..] = &mut self.frames[self.depth..] {
            for c in 0..MAX_WIDTH {
                let covered = (c as u8).wrapping_sub(x) < item.w;
                next.profile.0[c] = parent.profile.0[c] - if covered { item.h } else { 0 };
            }
        }
        *work += 20;
        self.depth += 1;
        self.expanded = false;
        Some(child)
    }

    fn ascend(&mut self, _child: u64) {
        self.depth -= 1;
        self.expanded = true;
    }

    fn is_complete(&self) -> bool {
        self.depth == self.frames.len()
    }

    fn write_spots(&self, spots: &mut [Spot]) {
        for (depth, spot) in spots.iter_mut().enumerate() {
            let (way, x) = self.way_and_x(depth);
            *spot = Spot { x: x as i64, y: 0, turned: way.turned };
        }
    }
}
