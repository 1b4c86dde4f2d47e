//! Weighs the sides of the parts by functions that are made for them, one linear program for each axis.
//!
//! Given the weights of the heights, the widths form a problem of cutting stock, in which each width is
//! wanted as often as the heights that have it weigh. Its duals weigh the widths, and the axes then swap.
//! Floats only choose the weights. What a side of a sheet holds of them is found by a knapsack in integers.

use super::measure::{Measure, shapes};
use super::shared::Shared;
use super::simplex::{Column, Simplex};
use super::tuning::{SCALE_CELLS, SCALE_ROUNDS};
use crate::base::budget::{Budget, Stopped};
use crate::engines::cuts::{Pair, area};
use crate::instance::Size;
use crate::instance::features::{BLOCKS, CUTS, ROTATION, STOCK_FLAWS};
use crate::rules::Rule;
use std::sync::Arc;

/// Takes the products of such weights as a measure. Any parts whose lengths fit along a side have weights
/// that fit in its room, so each packing carries over to the new sizes (Fekete and Schepers' conservative
/// scales). It leaves flaws and cuts out.
pub(super) const SCALES: Rule = Rule::new("sheets-scales", &[ROTATION, BLOCKS, CUTS, STOCK_FLAWS]);

/// The weight of a whole side.
const SIDE: f64 = (1u64 << 24) as f64;

/// The lengths along one axis. They are rounded down to a grid, on which what fitted still does.
struct Axis {
    shift: u32,
    side: usize,
    /// Rising, each with how many parts can have it along one line, and its weight.
    lengths: Vec<usize>,
    counts: Vec<usize>,
    weights: Vec<i64>,
}

impl Axis {
    fn index(&self, length: i64) -> usize {
        self.lengths.partition_point(|&other| other < (length >> self.shift) as usize)
    }

    /// The most weight that each length holds, and the counts that give it for the whole side.
    fn knapsack(&self, budget: &mut Budget) -> Result<(Vec<i64>, Vec<usize>), Stopped> {
        let (mut most, mut bundles) = (vec![0; self.side + 1], Vec::new());
        for index in (0..self.lengths.len()).filter(|&index| self.weights[index] > 0) {
            // Bundles of 1, 2, 4 and so on add up to any number of copies.
            let (mut left, mut bundle) = (self.counts[index], 1);
            while left > 0 {
                budget.charge(50 + self.side as u64)?;
                let copies = bundle.min(left);
                let (length, weight) =
                    (copies * self.lengths[index], copies as i64 * self.weights[index]);
                let mut is_taken = vec![false; self.side + 1];
                for at in (length..=self.side).rev() {
                    is_taken[at] = most[at - length] + weight > most[at];
                    most[at] = most[at].max(most[at - length] + weight);
                }
                bundles.push((index, copies, is_taken));
                (left, bundle) = (left - copies, 2 * bundle);
            }
        }
        let (mut counts, mut at) = (vec![0; self.lengths.len()], self.side);
        for (index, copies, is_taken) in bundles.into_iter().rev() {
            if is_taken[at] {
                counts[index] += copies;
                at -= copies * self.lengths[index];
            }
        }
        Ok((most, counts))
    }

    fn weigh_plainly(&mut self) {
        let weight = |&length: &usize| (SIDE * length as f64 / self.side as f64) as i64;
        self.weights = self.lengths.iter().map(weight).collect();
    }
}

pub(super) struct Scales {
    shared: Arc<Shared>,
    /// The shapes of each kind.
    shapes: Vec<Vec<Pair>>,
    axes: [Axis; 2],
    /// How many programs have ended, and the one that is under way.
    rounds: usize,
    program: Option<Simplex>,
    columns: usize,
}

impl Scales {
    pub fn new(shared: Arc<Shared>) -> Self {
        let (kinds, outline, pair) =
            (&shared.parts.kinds, shared.parts.outline(), |it: Size| [it.w, it.h]);
        let shapes: Vec<Vec<_>> =
            kinds.iter().map(|kind| shapes(&kind.item, outline).map(pair).collect()).collect();
        let axes = [0, 1].map(|axis| {
            let whole = pair(outline)[axis];
            let shift = (whole.ilog2() + 1).saturating_sub(SCALE_CELLS.ilog2());
            let (side, all) = ((whole >> shift) as usize, shapes.iter().zip(kinds));
            let all = all.flat_map(|(own, kind)| {
                own.iter().map(|it| ((it[axis] >> shift) as usize, kind.count))
            });
            let mut all: Vec<_> = all.collect();
            all.sort_unstable();
            let (lengths, counts) = all
                .chunk_by(|a, b| a.0 == b.0)
                .map(|run| {
                    let count: usize = run.iter().map(|entry| entry.1).sum();
                    (run[0].0, count.min(side.checked_div(run[0].0).unwrap_or(0)))
                })
                .unzip();
            Axis { shift, side, lengths, counts, weights: Vec::new() }
        });
        Self { shared, shapes, axes, rounds: 0, program: None, columns: 0 }
    }

    /// The rounds begin once with each axis.
    pub fn is_done(&self) -> bool {
        self.rounds == 2 * SCALE_ROUNDS
    }

    fn weight(&self, size: Pair, axis: usize) -> i64 {
        self.axes[axis].weights[self.axes[axis].index(size[axis])]
    }

    /// The program for `axis`, with a first column for each length.
    fn program(&self, axis: usize) -> Simplex {
        let (own, kinds) = (&self.axes[axis], &self.shared.parts.kinds);
        let mut demands = vec![0.0; own.lengths.len()];
        for (shapes, kind) in self.shapes.iter().zip(kinds) {
            for &size in shapes.iter().filter(|size| own.counts[own.index(size[axis])] > 0) {
                let share = kind.count as f64 / shapes.len() as f64;
                demands[own.index(size[axis])] += share * self.weight(size, 1 - axis) as f64 / SIDE;
            }
        }
        let mut program = Simplex::new(&demands, 2.0);
        for (row, &count) in own.counts.iter().enumerate() {
            program.add(Column { cost: 1.0, entries: vec![(row, count as f64)] });
        }
        program
    }

    fn measure(&self, budget: &mut Budget) -> Result<Measure, Stopped> {
        let (parts, [across, up]) = (&self.shared.parts, &self.axes);
        let (widths, heights) = (across.knapsack(budget)?.0, up.knapsack(budget)?.0);
        let room = |Size { w, h }| {
            area([widths[(w >> across.shift) as usize], heights[(h >> up.shift) as usize]])
        };
        let weight = |&size: &Pair| area([0, 1].map(|axis| self.weight(size, axis)));
        let weights = self.shapes.iter().map(|shapes| shapes.iter().map(weight).min().unwrap_or(0));
        Ok(Measure::new(parts, weights, parts.stock.iter().map(|stock| room(stock.size)).collect()))
    }

    /// Takes one step, and returns a measure whenever a program ends.
    pub fn step(&mut self, budget: &mut Budget) -> Result<Option<Measure>, Stopped> {
        let (start, round) = (self.rounds / SCALE_ROUNDS, self.rounds % SCALE_ROUNDS);
        let (axis, mut ticks) = ((start + round) % 2, 100);
        let Some(program) = &mut self.program else {
            if round == 0 {
                self.axes.iter_mut().for_each(Axis::weigh_plainly);
            }
            (self.program, self.columns) = (Some(self.program(axis)), 0);
            return budget.charge(300 * self.shapes.len() as u64).map(|()| None);
        };
        if program.pivot(&mut ticks) {
            return budget.charge(ticks).map(|()| None);
        }
        let own = &mut self.axes[axis];
        // A length that covers no cell has no count in the knapsack, so it must weigh nothing.
        let weight =
            |(dual, &count): (&f64, &usize)| (dual.clamp(0.0, count.min(1) as f64) * SIDE) as i64;
        own.weights = program.duals.iter().zip(&own.counts).map(weight).collect();
        let (most, counts) = own.knapsack(budget)?;
        if most[own.side] as f64 > SIDE * (1.0 + 1e-4) && self.columns < 10 * counts.len() {
            let entries = counts.into_iter().enumerate().filter(|entry| entry.1 > 0);
            program.add(Column {
                cost: 1.0,
                entries: entries.map(|it| (it.0, it.1 as f64)).collect(),
            });
            self.columns += 1;
            return budget.charge(ticks).map(|()| None);
        }
        let measure = self.measure(budget)?;
        (self.program, self.rounds) = (None, self.rounds + 1);
        Ok(Some(measure))
    }
}
