//! Beam search over skylines. Each layer places one more item, and keeps its best few skylines.
//!
//! With few items the [`Evaluation`] says which are best, and with more the plainer [`Ranking`].

mod diversity;
mod evaluation;

use super::ranking::{Kind, Ranking};
use crate::base::budget::{Budget, Stopped};
use crate::heuristic::Target;
use crate::heuristic::layers::{Layers, mix};
use crate::heuristic::skyline::{Segment, Skyline};
use crate::heuristic::tuning::FEW_KINDS;
use crate::instance::{Item, Size, Spot};
use diversity::Diversity;
use evaluation::Evaluation;
use fastrand::Rng;
use std::ops::Range;

pub(crate) use evaluation::MAX_ITEMS as FEW_ITEMS;

/// The most items that a beam can place.
pub(super) const MAX_ITEMS: usize = 2000;

/// The greatest breadth for `count` items that keeps a beam within about 40 MB.
pub(super) fn max_breadth(count: usize) -> usize {
    (3_000_000 / count).min(50_000)
}

/// Under a [`Ranking`], the share of the breadth for a layer with so many items left. While there are many,
/// one nearly always fits well. With few, a good choice is rare, and many skylines must be tried.
fn share_of_breadth(left: usize) -> f64 {
    (13.0 / left as f64).powi(2).clamp(0.025, 1.0)
}

/// From a node of the layer before: give up some valleys, then place an item in the next.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Move {
    raises: u16,
    kind: u16,
    turned: bool,
    at_right: bool,
}

impl Move {
    /// Returns the area lost and the item's spot on the beam's axes.
    fn make(self, skyline: &mut Skyline, item: &Item) -> (f64, Spot) {
        let (mut waste, mut raises) = (0.0, 0);
        loop {
            let valley = skyline.valley().expect("the move was found here");
            if raises == self.raises {
                let x = skyline.place(&valley, item.placed_size(self.turned), self.at_right);
                return (waste, Spot { x, y: valley.y, turned: self.turned });
            }
            waste += skyline.raise(&valley);
            raises += 1;
        }
    }
}

struct Node {
    segments: Range<usize>,
    waste: f64,
    reward: f64,
    placed_area: f64,
    /// The items placed: a bit for each under an [`Evaluation`], and otherwise a hash.
    placed: u64,
}

#[derive(Default)]
struct Layer {
    nodes: Vec<Node>,
    segments: Vec<Segment>,
    /// For each node, how many items of each kind are left.
    counts: Vec<u16>,
}

pub(super) enum Progress {
    Running,
    /// The spot of each item.
    Packed(Vec<Spot>),
    /// The greatest area that was placed.
    Failed(f64),
}

pub(super) struct Beam {
    count: usize,
    ranking: Ranking,
    /// With this, each item is a kind of its own.
    evaluation: Option<Evaluation>,
    diversity: Diversity,
    layer: Layer,
    spare: Layer,
    /// The next node of `layer` to expand.
    cursor: usize,
    layers: Layers<Move>,
    skyline: Skyline,
    most_placed: f64,
}

impl Beam {
    /// A search for a packing in the box that the `ranking` is for.
    pub fn new(target: &Target, mut ranking: Ranking, breadth: usize, rng: &mut Rng) -> Self {
        let (floor, count) = (Skyline::flat(ranking.size), target.instance.len());
        // With few kinds, the ranking's exact sums count for more.
        let is_evaluated = count <= FEW_ITEMS && ranking.kinds.len() > FEW_KINDS;
        let evaluation = is_evaluated.then(|| {
            let singles = ranking.kinds.iter().flat_map(|kind| {
                kind.members.iter().map(|&member| Kind { members: vec![member], ..*kind })
            });
            ranking.kinds = singles.collect();
            let items = ranking.kinds.iter().map(|kind| kind.item).collect();
            Evaluation::new(items, ranking.slack, || rng.f32())
        });
        let segments = 0..floor.0.len();
        let layer = Layer {
            nodes: vec![Node { segments, waste: 0.0, reward: 0.0, placed_area: 0.0, placed: 0 }],
            segments: floor.0.clone(),
            counts: ranking.kinds.iter().map(|kind| kind.members.len() as u16).collect(),
        };
        Self {
            count,
            ranking,
            evaluation,
            diversity: Diversity::default(),
            layers: Layers::new(breadth, count + floor.0.len(), &target.limits.memory),
            layer,
            spare: Layer::default(),
            cursor: 0,
            skyline: Skyline::default(),
            most_placed: 0.0,
        }
    }

    /// Expands one node, or goes on to the next layer.
    pub fn advance(&mut self, target: &Target, budget: &mut Budget) -> Result<Progress, Stopped> {
        if self.cursor == 0 {
            self.begin_layer();
        }
        if self.cursor < self.layer.nodes.len() {
            budget.charge(self.evaluate().unwrap_or_else(|| self.expand()) as u64)?;
            self.cursor += 1;
            return Ok(Progress::Running);
        }
        Ok(if !self.descend(budget)? {
            Progress::Failed(self.most_placed)
        } else if self.layers.depth() == self.count {
            Progress::Packed(self.replay(target))
        } else {
            Progress::Running
        })
    }

    fn begin_layer(&mut self) {
        let left = self.count - self.layers.depth();
        let Some(evaluation) = &mut self.evaluation else {
            return self.layers.narrow(share_of_breadth(left));
        };
        evaluation.begin_layer(&evaluation::WEIGHTS, left);
        self.layers.narrow(evaluation::share_of_breadth(left));
    }

    /// As [`Self::expand`], if there is an evaluation.
    fn evaluate(&mut self) -> Option<usize> {
        let Self { evaluation, diversity, skyline, layer, layers, cursor, .. } = self;
        let (evaluation, node) = (evaluation.as_mut()?, &layer.nodes[*cursor]);
        skyline.load(&layer.segments[node.segments.clone()]);
        let left = !node.placed & u64::MAX >> (64 - self.count);
        let has_chance = |score: f32| layers.has_chance(-f64::from(score));
        let ticks = evaluation.expand(skyline, left, node.waste, has_chance, |step, score, _| {
            if has_chance(score) {
                diversity.add_sibling(score, step);
            }
        });
        for (score, step) in diversity.take_siblings() {
            layers.offer(-f64::from(score), *cursor, step);
        }
        Some(ticks + layers.trim())
    }

    /// Scores the moves from the node at the cursor, and returns the ticks spent.
    fn expand(&mut self) -> usize {
        let Self { ranking, skyline, layer, layers, .. } = self;
        let (node, kinds) = (&layer.nodes[self.cursor], ranking.kinds.len());
        let counts = &layer.counts[self.cursor * kinds..][..kinds];
        let mut ticks = 30 + ranking.prepare(counts);
        skyline.load(&layer.segments[node.segments.clone()]);
        let (mut waste, mut valleys_used) = (node.waste, 0);
        for raises in 0..u16::MAX {
            let Some(valley) = skyline.valley() else { break };
            ticks += 10 + 3 * skyline.0.len();
            if !ranking.is_sliver(&valley) {
                ticks += 15 * skyline.0.len() + 2 * ranking.left.len();
                let Some(score) = ranking.score(skyline, waste) else { break };
                let (score, losses) = (score - node.reward, ranking.losses(&valley));
                // An item lies at the higher wall.
                let (at_right, mut any_fits) = (valley.walls[1] > valley.walls[0], false);
                for &k in &ranking.left {
                    let kind = &ranking.kinds[k as usize];
                    for way in 0..=u8::from(kind.item.rotatable) {
                        let size = kind.item.placed_size(way == 1);
                        if size.fits_in(valley.room) {
                            (any_fits, ticks) = (true, ticks + 16);
                            let change = ranking.change(&valley, losses, size, at_right);
                            let step = Move { raises, kind: k, turned: way == 1, at_right };
                            layers.offer(score + change - kind.reward, self.cursor, step);
                        }
                    }
                }
                valleys_used += u8::from(any_fits);
            }
            waste += skyline.raise(&valley);
            if valleys_used == 2 || waste > ranking.slack {
                break;
            }
        }
        ticks + layers.trim()
    }

    /// Makes the best moves that lead to distinct nodes. Returns whether there were any.
    fn descend(&mut self, budget: &mut Budget) -> Result<bool, Stopped> {
        let Self { layer, spare: next, skyline, ranking, diversity, most_placed, .. } = self;
        diversity.begin_layer(layer.nodes.len(), self.count - self.layers.depth());
        next.nodes.clear();
        next.segments.clear();
        next.counts.clear();
        let (kinds, is_evaluated) = (ranking.kinds.len(), self.evaluation.is_some());
        let any = self.layers.descend(budget, |parent, step, fresh| {
            let (node, kind) = (&layer.nodes[parent], &ranking.kinds[step.kind as usize]);
            let key = if is_evaluated { 1 << step.kind } else { mix(step.kind.into()) };
            let placed = node.placed.wrapping_add(key);
            if is_evaluated && diversity.is_crowded(placed) {
                return 0;
            }
            skyline.load(&layer.segments[node.segments.clone()]);
            let (waste, _) = step.make(skyline, &kind.item);
            let is_fresh = match is_evaluated {
                true => fresh.admit_hash(evaluation::fingerprint(skyline, placed)),
                false => fresh.admit(skyline, placed),
            };
            if is_fresh {
                diversity.count(placed);
                let Size { w, h } = kind.item.size;
                let placed_area = node.placed_area + w as f64 * h as f64;
                *most_placed = most_placed.max(placed_area);
                next.counts.extend_from_slice(&layer.counts[parent * kinds..][..kinds]);
                next.counts[next.nodes.len() * kinds + step.kind as usize] -= 1;
                next.nodes.push(Node {
                    segments: next.segments.len()..next.segments.len() + skyline.0.len(),
                    waste: node.waste + waste,
                    reward: node.reward + kind.reward,
                    placed_area,
                    placed,
                });
                next.segments.extend_from_slice(&skyline.0);
            }
            10 * skyline.0.len() + kinds / 8
        })?;
        std::mem::swap(layer, next);
        self.cursor = 0;
        Ok(any)
    }

    /// The packing of the best node in the last layer.
    fn replay(&mut self, target: &Target) -> Vec<Spot> {
        let (mut skyline, mut spots) =
            (Skyline::flat(self.ranking.size), vec![Spot::default(); self.count]);
        for step in self.layers.path() {
            let kind = &mut self.ranking.kinds[step.kind as usize];
            let spot = self.ranking.axes.spot(step.make(&mut skyline, &kind.item).1);
            let Some(index) = kind.members.pop().map(|index| index as usize) else { continue };
            let item = &target.instance.items[index];
            spots[index] = spot.transferred(item.canonical().size, item.size);
        }
        spots
    }
}
