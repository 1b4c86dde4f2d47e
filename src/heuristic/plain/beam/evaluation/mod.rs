//! Scores the moves of a beam by how likely each is to end in a packing, for up to 64 items.
//!
//! A score is a weighted sum of *features*: of the remaining items, of the skyline, and of the move.
//! The [weights] change from layer to layer. Lengths count in mean sides of the items,
//! and areas in their product, so that the same weights serve at any scale.

mod features;
mod lengths;
#[cfg(test)]
mod training;
mod weights;

pub(super) use features::log2;
pub(super) use weights::WEIGHTS;

use super::Move;
use crate::heuristic::layers::mix;
use crate::heuristic::skyline::{Skyline, Valley};
use crate::instance::{Item, Size};
use features::{OF_ITEM, OF_MOVE, OF_SKYLINE, Prospect, flag};
use lengths::{Lengths, Shapes, facing, items_of, members};

pub(crate) const MAX_ITEMS: usize = 64;

const FEATURES: usize = OF_ITEM + OF_SKYLINE + OF_MOVE;

/// A feature's weight in a layer is a sum of this many terms: see [`Evaluation::terms`].
const TERMS: usize = 4;
type Weights = [[f32; TERMS]; FEATURES];

/// Rounding may make an area this much too large.
const ROUNDING: f32 = 1e-4;
/// The range of an item's random bias. With 0.7 a single broad beam found a little less.
const NOISE: f32 = 0.5;
/// Past this mean side, a finer grid no longer makes a small spare area worth more.
const FINEST: f32 = 100.0;

/// Most moves are dropped on a guess at their score: that of the node, the item and the spare area, and
/// one of these. The first is for any move, and the next two are added if it levels or closes a gap, and
/// if one item fills the width beside it. The last is for a move in the next valley. On random boxes they
/// save a third of the time and lose few packings, while 1 less loses a tenth. They go with the weights.
const HOPE_FOR_ANY: f32 = -4.0;
const HOPE_FOR_MATCH: f32 = 3.0;
const HOPE_FOR_PAIR: f32 = 2.0;
const HOPE_FOR_NEXT_VALLEY: f32 = -2.0;

/// The share of the breadth for a layer with so many items left. It peaks where a good choice is rare, and
/// falls where nearly every node is dead. On random boxes, 11 to 25 for the 15 did as well.
pub(super) fn share_of_breadth(left: usize) -> f64 {
    (15.0 / left as f64).min(left as f64 / 5.0).min(1.0).powi(2)
}

/// Tells nodes apart, but not by the order of their segments. Such nodes mostly share one fate, and
/// would crowd the beam.
pub(super) fn fingerprint(skyline: &Skyline, items: u64) -> u64 {
    let rooms = skyline.rooms().filter(|room| room.h > 0);
    rooms.fold(mix(items), |sum, room| sum.wrapping_add(mix(mix(room.w as u64) ^ room.h as u64)))
}

/// The features of a move, but for those of the items.
type Features<'a> = (&'a [f32; OF_SKYLINE], &'a [f32; OF_MOVE]);

pub(super) struct Evaluation {
    items: Vec<Item>,
    /// The items that may turn, and those that are equal to the one before.
    rotatable: u64,
    twins: u64,
    widths: Lengths,
    heights: Lengths,
    /// For each byte of a set of items, and each of its values: the area of those items.
    areas: Vec<[f32; 256]>,
    /// The area that may be lost.
    slack: f32,
    /// The items' mean side on the grid, up to [`FINEST`]. An area times this counts rows of that length.
    side: f32,
    item_features: Vec<[f32; OF_ITEM]>,
    /// What each item adds at random, so that no two beams take the same course.
    biases: Vec<f32>,
    /// In this layer: the weights, and what each item adds to the score while it is left.
    weights: [f32; FEATURES],
    item_scores: Vec<f32>,
    /// The free space as columns and as level slabs, each with its length and its thickness.
    columns: Vec<(i64, f32)>,
    slabs: Vec<(i64, f32)>,
}

impl Evaluation {
    /// For `items` of which equal ones stand together, in a box with this much `slack`. `noise`
    /// gives numbers from 0 to 1.
    pub fn new(items: Vec<Item>, slack: f64, mut noise: impl FnMut() -> f32) -> Self {
        let lengths = |side: fn(Size) -> i64| {
            let both = |item: &Item| [item.size, item.placed_size(item.rotatable)].map(side);
            Lengths::new(&items.iter().map(both).collect::<Vec<_>>())
        };
        let (widths, heights) = (lengths(|size| size.w), lengths(|size| size.h));
        let shares = |size: Size| (widths.share(size.w), heights.share(size.h));
        let area = |item: &Item| shares(item.size).0 * shares(item.size).1;
        let areas = items.chunks(8).map(|eight| {
            let mut sums = [0.0; 256];
            for set in 1..1usize << eight.len() {
                sums[set] = sums[set & (set - 1)] + area(&eight[set.trailing_zeros() as usize]);
            }
            sums
        });
        let item_features = items.iter().map(|item| {
            let [a, b] =
                [false, item.rotatable].map(|it| features::of_item(shares(item.placed_size(it))));
            std::array::from_fn(|feature| (a[feature] + b[feature]) / 2.0)
        });
        let set = |has: &dyn Fn(usize) -> bool| {
            (0..items.len()).fold(0, |set, item| set | u64::from(has(item)) << item)
        };
        Self {
            rotatable: set(&|i| items[i].rotatable),
            twins: set(&|i| i > 0 && items[i] == items[i - 1]),
            areas: areas.collect(),
            item_features: item_features.collect(),
            slack: (slack / f64::from(widths.mean) / f64::from(heights.mean)) as f32,
            side: (widths.mean * heights.mean).sqrt().min(FINEST),
            weights: [0.0; FEATURES],
            biases: items.iter().map(|_| NOISE * noise()).collect(),
            item_scores: Vec::new(),
            columns: Vec::new(),
            slabs: Vec::new(),
            widths,
            heights,
            items,
        }
    }

    /// What the weights depend on in the layer with `count` items left: a constant, that count in two ways,
    /// and whether the slack is more than a few rows of the grid. The others are near 0 in a usual layer.
    fn terms(&self, count: usize) -> [f32; TERMS] {
        let rows = 4.0 * self.side * self.slack / self.items.len() as f32;
        let count = count.min(40) as f32;
        [1.0, count / 16.0 - 1.0, 16.0 / (count + 4.0) - 0.8, 0.6 - 1.0 / (1.0 + rows)]
    }

    pub fn begin_layer(&mut self, weights: &Weights, count: usize) {
        let terms = self.terms(count);
        self.weights = weights.map(|weight| dot(&weight, &terms));
        let items = self.item_features.iter().zip(&self.biases);
        self.item_scores = items.map(|(item, bias)| dot(item, &self.weights) + bias).collect();
    }

    /// All the features of a move that leaves these items.
    #[cfg(test)]
    fn all_features(&self, left: u64, (skyline, step): Features) -> [f32; FEATURES] {
        let sum = |feature: usize| members(left).map(|i| self.item_features[i][feature]).sum();
        let of_items: [f32; OF_ITEM] = std::array::from_fn(sum);
        [&of_items[..], skyline, step].concat().try_into().unwrap()
    }

    /// Gives `visit` the moves from a node with these items `left` and this `waste`, each with its
    /// score. More is better, and a move's kind is the index of its item. It skips the moves whose score is
    /// unlikely to have a chance. Returns the ticks spent.
    #[inline(always)]
    pub fn expand(
        &mut self,
        skyline: &mut Skyline,
        left: u64,
        waste: f64,
        has_chance: impl Fn(f32) -> bool,
        mut visit: impl FnMut(Move, f32, Features),
    ) -> usize {
        let unit = self.widths.share(1) * self.heights.share(1);
        let mut spare = self.slack - waste as f32 * unit + ROUNDING;
        let (count, shapes) = (left.count_ones() as usize, self.shapes(left));
        let tolerance = 1.5 * spare / count as f32;
        self.widths.prepare(shapes, tolerance);
        self.heights.prepare(shapes, tolerance);
        let of_items: f32 = members(left).map(|item| self.item_scores[item]).sum();
        // Of equal items, the first goes first.
        let firsts = self.shapes(left & !(self.twins & left << 1));
        let (mut ticks, mut valleys_used) = (50 + 10 * count, 0);
        for raises in 0..u16::MAX {
            let Some(valley) = skyline.valley() else { break };
            let Size { w, h } = valley.room;
            let fitting = firsts & self.widths.within(w) & self.heights.within(h);
            ticks += 10 + 3 * skyline.0.len();
            if fitting != 0 {
                ticks += 35 * skyline.0.len();
                let price = 0.25 * count as f32 / (spare + 0.5 / self.side);
                let mut prospect = Prospect { left, spare, losses: [0.0; 2], price };
                let Some(of_skyline) = self.survey(skyline, &valley, &mut prospect) else { break };
                let score = of_items + dot(&of_skyline, &self.weights[OF_ITEM..]);
                // An item lies at the higher wall.
                let at_right = valley.walls[1] > valley.walls[0];
                let hope = score + self.spare_score(&prospect);
                for turned in [false, true] {
                    ticks += 4 * facing(fitting, turned).count_ones() as usize;
                    let hopeful =
                        self.hopeful(fitting, turned, &valley, |it| has_chance(hope + it));
                    for item in members(hopeful) {
                        ticks += 30;
                        let Some(of_move) = self.place(item, turned, &valley, &prospect) else {
                            continue;
                        };
                        let change = dot(&of_move, &self.weights[OF_ITEM + OF_SKYLINE..])
                            - self.item_scores[item];
                        let step = Move { raises, kind: item as u16, turned, at_right };
                        visit(step, score + change, (&of_skyline, &of_move));
                    }
                }
                valleys_used += 1;
                // A valley that some item fits is given up only if that is cheap.
                let area = self.widths.share(w) * self.heights.share(valley.depth());
                let has_hope =
                    |item: usize| has_chance(hope - self.item_scores[item] + HOPE_FOR_NEXT_VALLEY);
                if valleys_used == 2
                    || price * area > 1.0
                    || !members(items_of(fitting)).any(has_hope)
                {
                    break;
                }
            }
            spare -= skyline.raise(&valley) as f32 * unit;
            if spare < 0.0 {
                break;
            }
        }
        ticks
    }

    /// The items that are worth a full score in a valley, of the `fitting` shapes that face one way.
    /// `has_chance` takes a guess at what the item and its place add to the score.
    #[inline(always)]
    fn hopeful(
        &self,
        fitting: Shapes,
        turned: bool,
        valley: &Valley,
        has_chance: impl Fn(f32) -> bool,
    ) -> u64 {
        let (Self { widths, heights, .. }, Valley { room, walls, .. }) = (self, valley);
        let level = heights.matching(walls[0]) | heights.matching(walls[1]);
        let matches = facing(level | widths.closing(room.w) | heights.closing(room.h), turned);
        members(facing(fitting, turned)).fold(0, |hopeful, item| {
            let beside = room.w - self.items[item].placed_size(turned).w;
            let hope = HOPE_FOR_ANY
                + HOPE_FOR_MATCH * flag(matches >> item & 1 == 1)
                + HOPE_FOR_PAIR * flag(widths.is_single(beside));
            hopeful | u64::from(has_chance(hope - self.item_scores[item])) << item
        })
    }

    #[inline(always)]
    fn shapes(&self, items: u64) -> Shapes {
        Shapes::from(items) | Shapes::from(items & self.rotatable) << 64
    }
}

/// The sum of the products with the first `weights`, in four chains that can overlap in the CPU.
#[inline(always)]
fn dot<const N: usize>(features: &[f32; N], weights: &[f32]) -> f32 {
    let (mut sums, weights) = ([0.0; 4], &weights[..N]);
    (0..N).for_each(|i| sums[i % 4] += features[i] * weights[i]);
    (sums[0] + sums[1]) + (sums[2] + sums[3])
}
