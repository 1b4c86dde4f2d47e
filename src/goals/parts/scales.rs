//! Scales: dual feasible functions that are made for the parts, by one linear program for each axis.
//!
//! Given the weights of the heights, the widths form a problem of cutting stock, in which each width is
//! wanted as often as the heights that have it weigh. Its duals weigh the widths, and the axes then swap.
//! Floats only choose the weights. What a side of a sheet holds of them is found by a knapsack in integers.

use super::PLAIN_PARTS;
use super::measure::{Measure, shapes};
use super::shared::Shared;
use super::simplex::{Column, Simplex};
use super::tuning::{SCALE_CELLS, SCALE_ROUNDS};
use crate::base::budget::{Budget, Stopped};
use crate::base::knapsack::add_copies;
use crate::engines::cuts::{Pair, area};
use crate::instance::Size;
use crate::rules::Rule;
use std::collections::BTreeSet;
use std::sync::Arc;

/// Takes the products of such weights as a measure. Any parts whose lengths fit along a side have weights
/// that fit in its room, so each packing carries over to the new sizes (Fekete and Schepers).
/// It leaves flaws and cuts out.
pub(super) const SCALES: Rule = Rule::new("sheets-scales", &[PLAIN_PARTS]);

/// The weight of a whole side.
const SIDE: f64 = (1u64 << 24) as f64;

/// The lengths along one axis. They are rounded down to a grid, on which what fitted still does.
struct Axis {
    shift: u32,
    side: usize,
    /// Rising, each with its weight. One that covers no cell weighs nothing.
    lengths: Vec<usize>,
    weights: Vec<i32>,
}

impl Axis {
    fn index(&self, length: i64) -> usize {
        self.lengths.partition_point(|&other| other < (length >> self.shift) as usize)
    }

    /// How many of a length fit along the side, but none of one that covers no cell.
    fn copies(&self, index: usize) -> usize {
        self.side.checked_div(self.lengths[index]).unwrap_or(0)
    }

    /// The most weight that each length holds.
    fn knapsack(&self, ticks: &mut u64) -> Vec<i32> {
        let mut most = vec![0; self.side + 1];
        for (&length, &weight) in self.lengths.iter().zip(&self.weights) {
            if weight > most[length] {
                *ticks += 20 + self.side as u64 / 2;
                add_copies(&mut most, length, weight);
            }
        }
        most
    }

    /// The lengths, by their indices, that give the `most` for the whole side.
    fn best_line(&self, most: &[i32]) -> Vec<(usize, f64)> {
        let (mut line, mut at) = (Vec::new(), self.side);
        for (index, (&length, &weight)) in self.lengths.iter().zip(&self.weights).enumerate() {
            let mut count = 0.0;
            while weight > 0 && length <= at && most[at - length] + weight == most[at] {
                (at, count) = (at - length, count + 1.0);
            }
            line.extend((count > 0.0).then_some((index, count)));
        }
        line
    }

    fn weigh_plainly(&mut self) {
        let weight = |&length: &usize| (SIDE * length as f64 / self.side as f64) as i32;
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
            let all = shapes.iter().flatten().map(|size| (size[axis] >> shift) as usize);
            let lengths = Vec::from_iter(BTreeSet::from_iter(all));
            Axis { shift, side: (whole >> shift) as usize, lengths, weights: Vec::new() }
        });
        Self { shared, shapes, axes, rounds: 0, program: None, columns: 0 }
    }

    /// The rounds begin once with each axis.
    pub fn is_done(&self) -> bool {
        self.rounds == 2 * SCALE_ROUNDS
    }

    fn weight(&self, size: Pair, axis: usize) -> i64 {
        self.axes[axis].weights[self.axes[axis].index(size[axis])].into()
    }

    /// The program for `axis`, with a first column for each length.
    fn program(&self, axis: usize) -> Simplex {
        let (own, kinds) = (&self.axes[axis], &self.shared.parts.kinds);
        let mut demands = vec![0.0; own.lengths.len()];
        for (shapes, kind) in self.shapes.iter().zip(kinds) {
            for &size in shapes.iter().filter(|size| own.copies(own.index(size[axis])) > 0) {
                let share = kind.count as f64 / shapes.len() as f64;
                demands[own.index(size[axis])] += share * self.weight(size, 1 - axis) as f64 / SIDE;
            }
        }
        let mut program = Simplex::new(&demands, 2.0);
        for row in 0..demands.len() {
            program.add(Column { cost: 1.0, entries: vec![(row, own.copies(row) as f64)] });
        }
        program
    }

    fn measure(&self, ticks: &mut u64) -> Measure {
        let (parts, [across, up]) = (&self.shared.parts, &self.axes);
        let (widths, heights) = (across.knapsack(ticks), up.knapsack(ticks));
        let room = |Size { w, h }| {
            let [w, h] = [w.max(0) >> across.shift, h.max(0) >> up.shift].map(|it| it as usize);
            area([widths[w].into(), heights[h].into()])
        };
        let weight = |&size: &Pair| area([0, 1].map(|axis| self.weight(size, axis)));
        let weights = self.shapes.iter().map(|shapes| shapes.iter().map(weight).min().unwrap_or(0));
        Measure::new(parts, weights, parts.stock.iter().map(|stock| room(stock.size)).collect())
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
        // The copies that fit along a side weigh no more than it, so no sum overflows.
        let most =
            |row: usize| if own.copies(row) > 0 { 1.0 / own.copies(row) as f64 } else { 0.0 };
        let weight = |(row, dual): (usize, &f64)| (dual.clamp(0.0, most(row)) * SIDE) as i32;
        own.weights = program.duals.iter().enumerate().map(weight).collect();
        let most = own.knapsack(&mut ticks);
        if f64::from(most[own.side]) > SIDE * (1.0 + 1e-4) && self.columns < 10 * own.lengths.len()
        {
            program.add(Column { cost: 1.0, entries: own.best_line(&most) });
            self.columns += 1;
            return budget.charge(ticks).map(|()| None);
        }
        let measure = self.measure(&mut ticks);
        budget.charge(ticks + 200 * self.shapes.len() as u64)?;
        (self.program, self.rounds) = (None, self.rounds + 1);
        Ok(Some(measure))
    }
}
