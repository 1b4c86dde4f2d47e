//! Lagrange multipliers for the counts, which the table knows nothing of.
//!
//! Each ware's points are split into a *gain*, which the table pays for every copy that it uses, and a
//! multiplier, which is paid for every copy on offer. Any such split gives a bound. Floats only choose it,
//! by subgradient steps.

use super::catalogue::{Catalogue, Pattern};
use super::table::CellGrid;
use crate::engines::cuts::area;
use crate::goals::parts::tuning::{DEFLECTION, PATIENCE};

pub(super) struct Multipliers {
    /// Where the descent stands, and where it had its least bound.
    now: Vec<f64>,
    best: Vec<f64>,
    least: i64,
    direction: Vec<f64>,
    /// A step is this share of the one that would close the gap, were the bound linear.
    step: f64,
    failures: u32,
}

/// The points that are paid whatever the pattern is, beside these gains.
pub(super) fn fixed_points(catalogue: &Catalogue, gains: &[i32]) -> i64 {
    catalogue
        .wares
        .iter()
        .zip(gains)
        .map(|(it, &gain)| (it.points - i64::from(gain)) * it.count)
        .sum()
}

impl Multipliers {
    /// It starts from the knapsack of the areas. No ware gains more for its area than the one that fills that.
    pub fn new(catalogue: &Catalogue) -> Self {
        let mut room = catalogue.weight(area(catalogue.sheet));
        let critical = catalogue.wares.iter().find(|ware| {
            room -= ware.weight * ware.count;
            room < 0
        });
        let rate = critical.map_or(0.0, |ware| ware.points as f64 / ware.weight as f64);
        let above =
            catalogue.wares.iter().map(|it| (it.points as f64 - rate * it.weight as f64).max(0.0));
        let now: Vec<_> = above.collect();
        let direction = vec![0.0; now.len()];
        Self { best: now.clone(), now, least: i64::MAX, direction, step: 1.0, failures: 0 }
    }

    /// The gains where the descent stands, or else where it was `best`.
    pub fn gains(&self, catalogue: &Catalogue, grid: CellGrid, best: bool) -> Vec<i32> {
        let pairs = catalogue.wares.iter().zip(if best { &self.best } else { &self.now });
        grid.gains(catalogue, pairs.map(|(ware, &own)| ware.points - own as i64))
    }

    pub fn has_settled(&self) -> bool {
        self.step < 0.002
    }

    /// Starts again from the best, for another grid.
    pub fn restart(&mut self) {
        self.now.clone_from(&self.best);
        (self.least, self.step) = (i64::MAX, (4.0 * self.step).clamp(0.05, 1.0));
    }

    /// Takes a step, given the `bound` and the table's `pattern` at the present gains, and the points
    /// that a pattern is known to reach.
    pub fn descend(&mut self, catalogue: &Catalogue, bound: i64, pattern: &Pattern, reached: i64) {
        self.failures += 1;
        if bound < self.least {
            (self.least, self.failures) = (bound, 0);
            self.best.clone_from(&self.now);
        } else if self.failures == PATIENCE {
            (self.step, self.failures) = (self.step / 2.0, 0);
        }
        let mut excess: Vec<_> = catalogue.wares.iter().map(|ware| -ware.count as f64).collect();
        pattern.iter().for_each(|&(shape, _)| excess[catalogue.shapes[shape].ware] += 1.0);
        let pace =
            |ware: usize| catalogue.wares[ware].weight as f64 / catalogue.wares[ware].count as f64;
        let mut norm = 0.0;
        for (ware, own) in self.direction.iter_mut().enumerate() {
            let excess = if self.now[ware] > 0.0 { excess[ware] } else { excess[ware].max(0.0) };
            *own = DEFLECTION * *own + (1.0 - DEFLECTION) * excess;
            norm += pace(ware) * excess * excess;
        }
        if norm == 0.0 {
            self.step = 0.0;
            return;
        }
        let length = self.step * (bound - reached) as f64 / norm;
        for (ware, own) in self.now.iter_mut().enumerate() {
            let moved = *own + length * pace(ware) * self.direction[ware];
            *own = moved.clamp(0.0, catalogue.wares[ware].points as f64);
        }
    }
}
