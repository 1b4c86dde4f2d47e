//! Scores partial packings by the area that they have lost or are likely to lose. Less is better.

use super::axes::Axes;
use crate::heuristic::Target;
use crate::heuristic::skyline::{Skyline, Valley};
use crate::heuristic::style::{Steps, Style};
use crate::heuristic::sums::Sums;
use crate::heuristic::tuning::FEW_KINDS;
use crate::instance::{Instance, Item, Size};
use fastrand::Rng;

/// Interchangeable items.
pub(super) struct Kind {
    /// On the beam's axes, and free of constraints.
    pub item: Item,
    pub members: Vec<u32>,
    pub reward: f64,
}

pub(super) struct Ranking {
    /// The box, on these axes.
    pub size: Size,
    pub axes: Axes,
    pub kinds: Vec<Kind>,
    /// The kinds of which some are left, as of the last [`Self::prepare`].
    pub left: Vec<u16>,
    /// The area that may be lost.
    pub slack: f64,
    steps: Steps,
    /// The most that an unfinished column costs, and by how much less for each unit of room above it.
    unfinished: (f64, f64),
    /// What the remaining items can fill, along each axis.
    widths: Sums,
    heights: Sums,
    all_rotatable: bool,
    /// The height that the tallest remaining item needs.
    tallest: i64,
}

impl Ranking {
    /// For a box of this `size` on these `axes`.
    pub fn new(target: &Target, axes: Axes, size: Size, style: &Style, rng: &mut Rng) -> Self {
        let Instance { items, area, .. } = target.instance;
        let shapes = items.iter().map(|item| (axes.size(item.canonical().size), item.rotatable));
        let mut shapes: Vec<_> = shapes.zip(0..).collect();
        shapes.sort_unstable();
        let mean_area = *area as f64 / items.len() as f64;
        let mean = |side: fn(Size) -> i64| {
            let sides = shapes.iter().map(|&((size, rotatable), _)| {
                side(size) as f64 + side(if rotatable { size.transposed() } else { size }) as f64
            });
            sides.sum::<f64>() / (2 * items.len()) as f64
        };
        let (mean_w, mean_h) = (mean(|size| size.w), mean(|size| size.h));
        let kinds = shapes.chunk_by(|a, b| a.0 == b.0).map(|same| {
            let (Size { w, h }, rotatable) = same[0].0;
            let (wide, tall) = if rotatable { (w.min(h), w.max(h)) } else { (w, h) };
            let (wide, tall) = (wide as f64 / mean_w, tall as f64 / mean_h);
            let reward = style.reward(w as f64 * h as f64 / mean_area, wide, tall, rng);
            Kind {
                item: Item::free(Size::new(w, h), rotatable),
                members: same.iter().map(|shape| shape.1).collect(),
                reward: reward * mean_area,
            }
        });
        let kinds: Vec<_> = kinds.collect();

        // Few kinds have sparse sums even at great lengths.
        let (reach, words) = (3.0 + 40.0 / kinds.len() as f64, (128 / kinds.len()).max(6));
        let sums = |side: i64, mean: f64, length: fn(Size) -> i64| {
            let mut sums = Sums::new(side.min((reach * mean) as i64), words);
            if kinds.len() <= FEW_KINDS {
                let ways = kinds.iter().flat_map(|kind| kind.item.orientations());
                sums.list(&ways.map(|way| length(way.1)).collect::<Vec<_>>());
            }
            sums
        };
        let all_rotatable = items.iter().all(|item| item.rotatable || item.size.w == item.size.h);
        let across = if all_rotatable { size.w.max(size.h) } else { size.w };
        Self {
            size,
            axes,
            slack: (size.area() - area) as f64,
            steps: style.steps(mean_area, mean_h),
            unfinished: (
                style.unfinished * mean_area,
                style.unfinished * mean_area / (2.5 * mean_h),
            ),
            widths: sums(across, mean_w, |size| size.w),
            heights: sums(size.h, mean_h, |size| size.h),
            all_rotatable,
            tallest: 0,
            left: Vec::new(),
            kinds,
        }
    }

    /// Looks ahead with `counts` items of each kind from now on. Returns the ticks spent.
    pub fn prepare(&mut self, counts: &[u16]) -> usize {
        self.widths.clear();
        self.heights.clear();
        self.tallest = 0;
        // This has no branch to mispredict.
        self.left.resize(counts.len(), 0);
        let found = counts.iter().zip(0..).fold(0, |found, (&count, k)| {
            self.left[found] = k;
            found + usize::from(count > 0)
        });
        self.left.truncate(found);
        let mut ticks = counts.len();
        for (kind, count) in
            self.left.iter().map(|&k| (&self.kinds[k as usize], counts[k as usize]))
        {
            let (size, other) = (kind.item.size, kind.item.placed_size(kind.item.rotatable));
            self.tallest = self.tallest.max(size.h.min(other.h));
            ticks += self.widths.add(size.w, other.w, count);
            if !self.all_rotatable {
                ticks += self.heights.add(size.h, other.h, count);
            }
        }
        ticks
    }

    fn heights(&self) -> &Sums {
        if self.all_rotatable { &self.widths } else { &self.heights }
    }

    /// The penalty for a column with this much room above it.
    #[inline]
    fn column_penalty(&self, room: i64) -> f64 {
        let (penalty, is_easy) = (
            self.unfinished.0 - self.unfinished.1 * room as f64,
            (room == 0) | self.heights().is_single(room),
        );
        if is_easy | (penalty < 0.0) { 0.0 } else { penalty }
    }

    /// Whether a valley is too small for every remaining item.
    pub fn is_sliver(&self, valley: &Valley) -> bool {
        valley.room.w < self.widths.shortest || valley.room.h < self.heights().shortest
    }

    /// The score of a skyline with `waste` beneath it, or `None` if it cannot be completed.
    pub fn score(&self, skyline: &Skyline, waste: f64) -> Option<f64> {
        let (mut columns, mut rows, mut steps, mut headroom) = (0.0, 0.0, 0.0, 0);
        for room in skyline.rooms() {
            columns += room.w as f64 * self.heights().loss(room.h) as f64;
            steps += self.column_penalty(room.h);
            headroom = room.h.max(headroom);
        }
        let all = &skyline.0;
        for i in 1..all.len() {
            steps += self.steps.penalty(all[i].y - all[i - 1].y);
        }
        for (left, floor, right) in skyline.slabs() {
            let depth = all[left].y.min(all[right].y) - all[floor].y;
            rows += depth as f64 * self.widths.loss(all[right].x - all[left + 1].x) as f64;
        }
        let is_exact = self.widths.is_exact() && self.heights().is_exact();
        let certain = waste + if is_exact { f64::max(rows, columns) } else { 0.0 };
        (certain <= self.slack && headroom >= self.tallest)
            .then_some(waste + rows + columns + steps)
    }

    /// What placing `size` in a valley adds to the score, at its left end or its right.
    #[inline(always)]
    pub fn change(&self, valley: &Valley, losses: Size, size: Size, at_right: bool) -> f64 {
        let rest = valley.room.w - size.w;
        let (row, column) = (self.widths.loss(rest), self.heights().loss(valley.room.h - size.h));
        let common = size.w as f64 * (column - losses.h) as f64
            - size.h.min(valley.depth()) as f64 * losses.w as f64;
        let [near, far] = [at_right, !at_right].map(|side| valley.walls[usize::from(side)]);
        let far_steps = if row == rest {
            self.steps.penalty(far - size.h)
                - self.steps.penalty(far)
                - self.column_penalty(valley.room.h)
        } else {
            self.steps.penalty(size.h)
        };
        let near_steps = self.steps.penalty(near - size.h) - self.steps.penalty(near);
        common
            + row as f64 * size.h.min(far) as f64
            + near_steps
            + far_steps
            + self.column_penalty(valley.room.h - size.h)
    }

    /// How much of a valley's width and height cannot be filled.
    pub fn losses(&self, valley: &Valley) -> Size {
        Size::new(self.widths.loss(valley.room.w), self.heights().loss(valley.room.h))
    }
}
