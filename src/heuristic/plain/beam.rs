//! Beam search over skylines. Each layer places one more item, and keeps its best few skylines.

use super::frame::Frame;
use super::ranking::Ranking;
use super::skyline::{Segment, Skyline};
use super::style::Style;
use crate::budget::{Budget, Stopped};
use crate::heuristic::Task;
use crate::heuristic::sort::{sort, sort_key};
use crate::instance::Spot;
use fastrand::Rng;
use std::collections::HashSet;
use std::ops::Range;

/// The most items that a beam can place.
pub(super) const MAX_ITEMS: usize = 2000;

/// The greatest breadth for `count` items that keeps a beam within about 20 MB.
pub(super) fn max_breadth(count: usize) -> usize {
    (800_000 / count).min(20_000)
}

/// From a node of the layer before: give up some valleys, then place an item in the next.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Move {
    parent: u32,
    raises: u16,
    kind: u16,
    turned: bool,
    at_right: bool,
}

struct Node {
    segments: Range<usize>,
    waste: f64,
    reward: f64,
    placed_area: f64,
    /// A hash of the items placed.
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
    /// Every item with its spot, out of the frame.
    Packed(Vec<(u32, Spot)>),
    /// The greatest area that was placed.
    Failed(f64),
}

pub(super) struct Beam {
    frame: Frame,
    style: Style,
    breadth: usize,
    count: usize,
    ranking: Ranking,
    floor: Skyline,
    layer: Layer,
    spare: Layer,
    /// The next node of `layer` to expand.
    cursor: usize,
    /// Scored moves into the next layer. A score from `cutoff` up stands no chance.
    moves: Vec<(i64, Move)>,
    cutoff: f64,
    /// For each layer so far, the move that led to each node.
    history: Vec<Vec<Move>>,
    skyline: Skyline,
    seen: HashSet<u64>,
    most_placed: f64,
}

impl Beam {
    /// A search for a packing of `items` above `floor`.
    pub fn new(
        task: &Task,
        items: &[u32],
        (frame, floor): (Frame, Skyline),
        (style, breadth): (Style, usize),
        rng: &mut Rng,
    ) -> Self {
        let ranking = Ranking::new(task, items, frame, &floor, &style, rng);
        let segments = 0..floor.0.len();
        let layer = Layer {
            nodes: vec![Node { segments, waste: 0.0, reward: 0.0, placed_area: 0.0, placed: 0 }],
            segments: floor.0.clone(),
            counts: ranking.kinds.iter().map(|kind| kind.members.len() as u16).collect(),
        };
        Self {
            frame,
            style,
            breadth,
            count: items.len(),
            ranking,
            floor,
            layer,
            spare: Layer::default(),
            cursor: 0,
            moves: Vec::new(),
            cutoff: f64::MAX,
            history: Vec::new(),
            skyline: Skyline::default(),
            seen: HashSet::new(),
            most_placed: 0.0,
        }
    }

    /// Expands one node, or goes on to the next layer.
    pub fn advance(&mut self, task: &Task, budget: &mut Budget) -> Result<Progress, Stopped> {
        if self.cursor < self.layer.nodes.len() {
            budget.charge(self.expand() as u64)?;
            self.cursor += 1;
            return Ok(Progress::Running);
        }
        self.descend(budget)?;
        Ok(if self.layer.nodes.is_empty() {
            Progress::Failed(self.most_placed)
        } else if self.history.len() == self.count {
            Progress::Packed(self.replay(task))
        } else {
            Progress::Running
        })
    }

    /// Scores the moves from the node at the cursor, and returns the ticks spent.
    fn expand(&mut self) -> usize {
        let Self { ranking, skyline, layer, moves, .. } = self;
        let (node, kinds) = (&layer.nodes[self.cursor], ranking.kinds.len());
        let counts = &layer.counts[self.cursor * kinds..][..kinds];
        let mut ticks = 30 + ranking.prepare(counts);
        skyline.load(&layer.segments[node.segments.clone()]);
        let (mut waste, mut valleys_used) = (node.waste, 0);
        for raises in 0..u16::MAX {
            let Some(valley) = skyline.valley(self.style.narrowest) else { break };
            ticks += 10 + 3 * skyline.0.len();
            if !ranking.is_sliver(&valley) {
                ticks += 15 * skyline.0.len() + 2 * kinds;
                let Some(score) = ranking.score(skyline, waste) else { break };
                let (score, losses) = (score - node.reward, ranking.losses(&valley));
                let higher = usize::from(valley.walls[1] > valley.walls[0]);
                let mut any_fits = false;
                for (k, kind) in ranking.kinds.iter().enumerate().filter(|k| counts[k.0] > 0) {
                    for (turned, size) in kind.item.orientations() {
                        if !size.fits_in(valley.room) {
                            continue;
                        }
                        (any_fits, ticks) = (true, ticks + 10);
                        let changes = ranking.change(&valley, losses, size);
                        let both = self.style.both_ends && size.w < valley.room.w;
                        for &end in &[higher, 1 - higher][..1 + usize::from(both)] {
                            let score = score + changes[end] - kind.reward;
                            if score < self.cutoff {
                                let (parent, kind) = (self.cursor as u32, k as u16);
                                let step =
                                    Move { parent, raises, kind, turned, at_right: end == 1 };
                                moves.push((sort_key(score), step));
                            }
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
        if moves.len() > 4 * self.breadth {
            // Twice the breadth leaves some to spare for repeats.
            ticks += 12 * moves.len();
            let worst = moves.select_nth_unstable_by_key(2 * self.breadth, |entry| entry.0).1.0;
            self.cutoff = f64::from_bits(sort_key(f64::from_bits(worst as u64)) as u64);
            moves.truncate(2 * self.breadth);
        }
        ticks
    }

    /// Makes the best moves that lead to distinct nodes.
    fn descend(&mut self, budget: &mut Budget) -> Result<(), Stopped> {
        let mut moves = std::mem::take(&mut self.moves);
        sort(&mut moves, budget)?;
        let mut next = std::mem::take(&mut self.spare);
        next.nodes.clear();
        next.segments.clear();
        next.counts.clear();
        self.seen.clear();
        let kinds = self.ranking.kinds.len();
        let mut made = Vec::with_capacity(self.breadth.min(moves.len()));
        for (_, step) in moves.drain(..) {
            if made.len() == self.breadth {
                break;
            }
            let parent = step.parent as usize;
            self.skyline.load(&self.layer.segments[self.layer.nodes[parent].segments.clone()]);
            let (waste, _) = self.make(step);
            let (node, kind) = (&self.layer.nodes[parent], &self.ranking.kinds[step.kind as usize]);
            let (placed, skyline) =
                (node.placed.wrapping_add(mix(step.kind.into())), &self.skyline.0);
            let hash = skyline.iter().fold(placed, |hash, segment| {
                mix(hash ^ segment.x as u64).wrapping_add(segment.y as u64)
            });
            budget.charge((80 + 8 * skyline.len() + kinds / 8) as u64)?;
            if !self.seen.insert(hash) {
                continue;
            }
            let placed_area = node.placed_area + kind.item.size.w as f64 * kind.item.size.h as f64;
            self.most_placed = self.most_placed.max(placed_area);
            next.nodes.push(Node {
                segments: next.segments.len()..next.segments.len() + skyline.len(),
                waste: node.waste + waste,
                reward: node.reward + kind.reward,
                placed_area,
                placed,
            });
            next.segments.extend_from_slice(skyline);
            next.counts.extend_from_slice(&self.layer.counts[parent * kinds..][..kinds]);
            next.counts[made.len() * kinds + step.kind as usize] -= 1;
            made.push(step);
        }
        self.history.push(made);
        self.spare = std::mem::replace(&mut self.layer, next);
        (self.moves, self.cursor, self.cutoff) = (moves, 0, f64::MAX);
        budget.charge(100)
    }

    /// Makes a move on `self.skyline`. Returns the area lost and the item's spot in the frame.
    fn make(&mut self, step: Move) -> (f64, Spot) {
        let (mut waste, mut raises) = (0.0, 0);
        loop {
            let valley = self.skyline.valley(self.style.narrowest).expect("the move was made here");
            if raises == step.raises {
                let size = self.ranking.kinds[step.kind as usize].item.placed_size(step.turned);
                let x = self.skyline.place(&valley, size, step.at_right);
                return (waste, Spot { x, y: valley.y, turned: step.turned });
            }
            waste += self.skyline.raise(&valley);
            raises += 1;
        }
    }

    /// The packing of the best node in the last layer.
    fn replay(&mut self, task: &Task) -> Vec<(u32, Spot)> {
        let mut node = 0;
        let path = self.history.iter().rev().map(|layer| {
            let step = layer[node];
            node = step.parent as usize;
            step
        });
        let path: Vec<_> = path.collect();
        self.skyline.load(&self.floor.0);
        let spots = path.into_iter().rev().filter_map(|step| {
            let spot = self.frame.spot(self.make(step).1);
            let index = self.ranking.kinds[step.kind as usize].members.pop()?;
            let item = &task.instance.items[index as usize];
            Some((index, Spot { turned: spot.turned != (item.canonical() != *item), ..spot }))
        });
        spots.collect()
    }
}

fn mix(value: u64) -> u64 {
    let product = u128::from(value ^ 0x2545_f491_4f6c_dd1d) * 0x9e37_79b9_7f4a_7c15;
    product as u64 ^ (product >> 64) as u64
}
