//! Checks that nothing overlaps and that no resource is overloaded, in one scan from left to right.
//!
//! Each rectangle and block is grown by the gap to the right and, if it has a height, upwards.

use super::{Fault, ask};
use crate::model::{Number, Problem, Rect, Solution};
use num_integer::Integer;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};
use std::ops::Range;

/// Turns numbers into whole multiples of one small unit.
#[derive(Clone, Copy)]
struct Unit(i128);

impl Unit {
    fn of(mut values: impl Iterator<Item = Number>) -> Result<Self, Fault> {
        values.try_fold(Self(1), |Self(unit), value| {
            let finer = (unit / unit.gcd(&value.denominator())).checked_mul(value.denominator());
            finer.filter(|&unit| unit < 1 << 100).map(Self).ok_or_else(|| too_long(value))
        })
    }

    /// Small enough that a million can be added up.
    fn count(self, value: Number) -> Result<i128, Fault> {
        let count = value.numerator().checked_mul(self.0 / value.denominator());
        count.filter(|&count| count < 1 << 104).ok_or_else(|| too_long(value))
    }
}

fn too_long(value: Number) -> Fault {
    Fault::Invalid(format!("{value} has too many digits to check"))
}

/// The load on a shared resource.
struct Load {
    unit: Unit,
    capacity: i128,
    /// What the rectangles take, and what the blocks do.
    taken: [i128; 2],
}

impl Load {
    /// Blocks may pass the capacity among themselves.
    fn holds(&self) -> bool {
        self.taken[0] == 0 || self.taken[0] + self.taken[1] <= self.capacity
    }
}

/// Placements and blocks share one numbering here, with the blocks last.
struct Scan<'a> {
    problem: &'a Problem,
    solution: &'a Solution,
    unit: Unit,
    /// A unit of the solution, and the gap, in that unit.
    scale: i128,
    gap: i128,
    /// The box's height, and then the further resources.
    loads: Vec<Load>,
    /// In contiguous mode: the open rectangles by their bottom edges, and the open blocks.
    by_bottom: BTreeMap<i128, usize>,
    blocks: BTreeSet<usize>,
}

pub(super) fn check(
    problem: &Problem,
    solution: &Solution,
    go_on: &mut dyn FnMut() -> bool,
) -> Result<(), Fault> {
    let mut scan = Scan::new(problem, solution)?;
    if solution.sheets().is_empty() {
        return scan.run(0..solution.placements().len(), go_on);
    }
    solution.by_sheet().into_iter().try_for_each(|own| scan.run(own.into_iter(), go_on))
}

impl<'a> Scan<'a> {
    fn new(problem: &'a Problem, solution: &'a Solution) -> Result<Self, Fault> {
        let gap = problem.gap().unwrap_or(Number::ZERO);
        let lengths =
            |block: &Rect| [Some(block.width()), Some(block.height()), block.x(), block.y()];
        let lengths = problem.blocks().iter().flat_map(lengths).flatten();
        let unit = Unit::of(lengths.chain([gap, solution.number(1)]))?;
        let (scale, gap) = (unit.count(solution.number(1))?, unit.count(gap)?);
        // Every placement lies within the box, so these two bound all their products.
        unit.count(solution.number(solution.width()))?;
        let capacity = unit.count(solution.number(solution.height()))? + gap;
        let mut loads = vec![Load { unit, capacity, taken: [0; 2] }];
        for (index, resource) in problem.resources().iter().enumerate() {
            let demands =
                problem.rects().iter().chain(problem.blocks()).map(|rect| rect.demand(index));
            let unit = Unit::of(demands.chain([resource.capacity()]))?;
            loads.push(Load { unit, capacity: unit.count(resource.capacity())?, taken: [0; 2] });
        }
        let (by_bottom, blocks) = Default::default();
        Ok(Self { problem, solution, unit, scale, gap, loads, by_bottom, blocks })
    }

    /// Checks these placements together with the blocks.
    fn run(
        &mut self,
        placed: impl Iterator<Item = usize>,
        go_on: &mut dyn FnMut() -> bool,
    ) -> Result<(), Fault> {
        let all =
            placed.chain((self.solution.placements().len()..).take(self.problem.blocks().len()));
        let mut starts = Vec::with_capacity(all.size_hint().0);
        for i in all.filter(|&i| self.given(i).width() > Number::ZERO) {
            starts.push(Reverse((self.extent(i)?[0].start, i)));
        }
        let (mut starts, mut ends) =
            (BinaryHeap::from(starts), BinaryHeap::<Reverse<(i128, usize)>>::new());
        while let Some(Reverse((left, i))) = starts.pop() {
            while let Some(&Reverse((_, ended))) = ends.peek().filter(|end| end.0.0 <= left) {
                ask(go_on)?;
                ends.pop();
                self.leave(ended)?;
            }
            ask(go_on)?;
            ends.push(Reverse((self.enter(i)?, i)));
        }
        ends.into_iter()
            .try_for_each(|Reverse((_, ended))| ask(go_on).and_then(|()| self.leave(ended)))
    }

    fn block(&self, i: usize) -> usize {
        i - self.solution.placements().len()
    }

    fn is_block(&self, i: usize) -> bool {
        i >= self.solution.placements().len()
    }

    fn given(&self, i: usize) -> &'a Rect {
        match self.solution.rect_of(i) {
            Some(rect) => &self.problem.rects()[rect],
            None => &self.problem.blocks()[self.block(i)],
        }
    }

    fn label(&self, i: usize) -> String {
        match self.solution.rect_of(i) {
            Some(rect) => self.problem.label(rect),
            None => self.given(i).block_label(self.block(i)),
        }
    }

    /// What it covers along x and y.
    fn extent(&self, i: usize) -> Result<[Range<i128>; 2], Fault> {
        let [x, y, w, h] = match self.solution.placements().get(i) {
            Some(at) => {
                let y = at.y.filter(|_| at.height > 0).unwrap_or(0);
                [at.x, y, at.width, at.height].map(|units| i128::from(units) * self.scale)
            }
            None => {
                let (block, count) =
                    (self.given(i), |at: Option<_>| self.unit.count(at.unwrap_or(Number::ZERO)));
                [
                    count(block.x())?,
                    count(block.y())?,
                    count(block.width().into())?,
                    count(block.height().into())?,
                ]
            }
        };
        Ok([x..x + w + self.gap, y..y + h + if h > 0 { self.gap } else { 0 }])
    }

    fn add_loads(&mut self, i: usize, height: i128, sign: i128) -> Result<(), Fault> {
        let kind = usize::from(self.is_block(i));
        if self.problem.is_cumulative() {
            self.loads[0].taken[kind] += sign * height;
        }
        for (resource, amount) in self.given(i).demands() {
            let load = &mut self.loads[1 + resource];
            load.taken[kind] += sign * load.unit.count(amount)?;
        }
        Ok(())
    }

    fn leave(&mut self, i: usize) -> Result<(), Fault> {
        let [_, rows] = self.extent(i)?;
        if !self.blocks.remove(&i) && !rows.is_empty() {
            self.by_bottom.remove(&rows.start);
        }
        self.add_loads(i, rows.end - rows.start, -1)
    }

    /// Returns its right edge.
    fn enter(&mut self, i: usize) -> Result<i128, Fault> {
        let [columns, rows] = self.extent(i)?;
        self.add_loads(i, rows.end - rows.start, 1)?;
        if let Some(full) = self.loads.iter().position(|load| !load.holds()) {
            let of = full
                .checked_sub(1)
                .map(|r| format!(" of {}", self.problem.resources()[r].label(r)));
            let (name, at) = (self.label(i), Number::ratio(columns.start, self.unit.0));
            require!(
                false,
                "{name} takes the load past the capacity{} at {at}",
                of.unwrap_or_default()
            );
        }
        if self.problem.is_cumulative() || rows.is_empty() {
            return Ok(columns.end);
        }
        // The open rectangles are disjoint, so only the last that starts below the top can reach in.
        let below = self.by_bottom.range(..rows.end).next_back().map(|entry| entry.1);
        let blocks = self.blocks.iter().take_while(|_| !self.is_block(i));
        for &other in below.into_iter().chain(blocks) {
            let [_, others] = self.extent(other)?;
            let fault = if self.gap == 0 { "overlaps" } else { "is closer than the gap to" };
            let is_apart = others.end <= rows.start || rows.end <= others.start;
            require!(is_apart, "{} {fault} {}", self.label(i), self.label(other));
        }
        match self.is_block(i) {
            true => drop(self.blocks.insert(i)),
            false => drop(self.by_bottom.insert(rows.start, i)),
        }
        Ok(columns.end)
    }
}
