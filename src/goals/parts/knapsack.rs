//! Bounds on the value that still fits on a sheet, from a knapsack under each of a few measures.

use super::ALIGNED_PARTS;
use super::measure::Measure;
use super::tuning::{CELLS, TABLES, WIDTH};
use crate::base::budget::{Budget, Stopped};
use crate::base::memory::Lease;
use crate::instance::Cost;
use crate::instance::features::JOBS;
use crate::rules::{Rule, Rules};
use std::sync::Arc;

/// Cuts off a set whose value cannot reach the aim. Parts that fit on a sheet fit under each measure,
/// whatever their constraints, and the tables round every weight down.
pub(super) const KNAPSACK: Rule = Rule::new("parts-knapsack", &[JOBS, ALIGNED_PARTS]);

/// For each kind and room, the most value of that kind and the later ones.
struct Table {
    measure: usize,
    /// One cell stands for this many bits of weight.
    shift: u32,
    width: usize,
    cells: Vec<Cost>,
}

pub(super) struct Knapsack {
    pub values: Vec<Cost>,
    /// For each size of sheet, a bound on the value that it holds.
    pub most: Vec<Cost>,
    tables: Vec<Table>,
    _lease: Lease,
}

impl Table {
    fn new(
        index: usize,
        measure: &Measure,
        (values, counts): (&[Cost], &[usize]),
        width: usize,
        budget: &mut Budget,
    ) -> Result<Self, Stopped> {
        let room = measure.rooms.iter().copied().max().unwrap_or(0) as usize;
        let shift = (0..).find(|&shift| room >> shift < width).unwrap_or(0);
        let width = (room >> shift) + 1;
        let mut cells = vec![0; width * (values.len() + 1)];
        for kind in (0..values.len()).rev() {
            let (own, later) = cells[kind * width..].split_at_mut(width);
            own.copy_from_slice(&later[..width]);
            // Bundles of 1, 2, 4 and so on add up to any number of copies.
            let (mut left, mut bundle) = (if values[kind] > 0 { counts[kind] } else { 0 }, 1);
            while left > 0 {
                budget.charge(20 + width as u64)?;
                let copies = bundle.min(left);
                let (weight, value) = (
                    (measure.weights[kind] as usize >> shift).saturating_mul(copies),
                    values[kind] * copies as Cost,
                );
                (weight..width)
                    .rev()
                    .for_each(|at| own[at] = own[at].max(own[at - weight] + value));
                (left, bundle) = (left - copies, 2 * bundle);
            }
        }
        Ok(Self { measure: index, shift, width, cells })
    }

    fn at(&self, kind: usize, room: i64) -> Cost {
        self.cells[kind * self.width + (room.max(0) >> self.shift) as usize]
    }
}

impl Knapsack {
    /// For so many of each kind, with these values.
    pub fn new(
        measures: &[Arc<Measure>],
        values: Vec<Cost>,
        counts: &[usize],
        rules: &Rules,
        budget: &mut Budget,
    ) -> Result<Self, Stopped> {
        let total = values.iter().zip(counts).map(|(value, &count)| value * count as Cost).sum();
        let (mut most, mut ranked) = (vec![total; measures[0].rooms.len()], Vec::new());
        for (index, measure) in measures.iter().enumerate().filter(|_| rules.on(KNAPSACK)) {
            let mut sum = 0.0;
            for (sheet, most) in
                most.iter_mut().enumerate().take(CELLS / values.len().max(1) / measures.len() + 1)
            {
                let bound = measure.most_value(sheet, &values, counts, budget)?;
                (*most, sum) = (bound.min(*most), sum + bound as f64);
            }
            // The area has the finest weights, so it always gets a table.
            ranked.push((if index == 0 { 0.0 } else { sum }, index));
        }
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        ranked.truncate(TABLES.min(CELLS / 64 / (values.len() + 1)).max(1));
        let width = (CELLS / (values.len() + 1) / ranked.len().max(1)).clamp(1, WIDTH);
        let (mut lease, mut tables) = (budget.memory().empty_lease(), Vec::new());
        for (_, index) in ranked {
            if lease.cover((tables.len() + 1) * width * (values.len() + 1) * size_of::<Cost>()) {
                let table = Table::new(index, &measures[index], (&values, counts), width, budget)?;
                for (most, &room) in most.iter_mut().zip(&measures[index].rooms) {
                    *most = table.at(0, room).min(*most);
                }
                tables.push(table);
            }
        }
        Ok(Self { values, most, tables, _lease: lease })
    }

    /// Whether parts of this `kind` and later ones could add more than `value`, within these rooms.
    pub fn may_pass(&self, kind: usize, rooms: &[i64], value: Cost) -> bool {
        self.tables.iter().all(|table| table.at(kind, rooms[table.measure]) > value)
    }
}
