//! Checks that nothing overlaps and that no resource is overloaded, in one scan from left to right.
//!
//! Each rectangle, block and offcut is grown by the gap to the right and, if it has a height, upwards. Each sheet
//! and each pool has a scan of its own. With pools, one more is for the resources that they share.

use super::unit::Unit;
use super::{Fault, ask};
use crate::model::{Number, Offcut, Problem, Rect, Solution, label};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};
use std::ops::Range;

/// What takes up room. The first two are rectangles, and the others blocks.
#[derive(Clone, Copy, PartialEq)]
enum Class {
    Pinned,
    Free,
    Block,
    Drain,
}

/// The load on a shared resource.
#[derive(Clone)]
struct Load {
    unit: Unit,
    capacity: i128,
    /// What each [`Class`] takes.
    taken: [i128; 4],
}

impl Load {
    /// Blocks may pass the capacity among themselves, and drains together with pinned jobs.
    fn holds(&self) -> bool {
        let [pinned, free, blocks, drains] = self.taken;
        (pinned == 0 || pinned + blocks <= self.capacity)
            && (free == 0 || pinned + free + blocks + drains <= self.capacity)
    }
}

/// Placements, blocks and offcuts share one numbering here, in that order.
struct Scan<'a> {
    problem: &'a Problem,
    solution: &'a Solution,
    unit: Unit,
    /// A unit of the solution, and the gaps along x and y, in that unit.
    scale: i128,
    gaps: [i128; 2],
    /// The box's height, the further resources, and then the machines.
    loads: Vec<Load>,
    /// Whether this scan is of the height, and whether of the other resources.
    checks_height: bool,
    checks_others: bool,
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
    let count = solution.placements().len();
    let blocks = count..count + problem.blocks().len();
    if !solution.sheets().is_empty() {
        let mut sheets = solution.by_sheet();
        solution.offcuts().iter().zip(blocks.end..).for_each(|(it, i)| sheets[it.sheet].push(i));
        let mut by_row = BTreeMap::<_, Vec<usize>>::new();
        for (block, i) in problem.blocks().iter().zip(blocks) {
            by_row.entry(block.stock_row()).or_default().push(i);
        }
        return sheets.into_iter().enumerate().try_for_each(|(index, own)| {
            let flaws = solution.stock_of(index).and_then(|row| by_row.get(&Some(row)));
            let blocks = by_row.get(&None).into_iter().chain(flaws).flatten().copied();
            scan.run(own.into_iter().chain(blocks), go_on)
        });
    }
    scan.checks_height = problem.pools().is_empty();
    scan.run(0..blocks.end, go_on)?;
    (scan.checks_height, scan.checks_others) = (true, false);
    for (index, pool) in problem.pools().iter().enumerate() {
        scan.loads[0].capacity = scan.unit.count(pool.capacity())? + scan.gaps[1];
        let own = (0..count).filter(|&i| solution.choice_at(i).pool == Some(index));
        let blocks = blocks.clone().filter(|&i| problem.blocks()[i - count].takes_pool(index));
        scan.run(own.chain(blocks), go_on)?;
    }
    Ok(())
}

impl<'a> Scan<'a> {
    fn new(problem: &'a Problem, solution: &'a Solution) -> Result<Self, Fault> {
        let lengths =
            |block: &Rect| [Some(block.width()), Some(block.height()), block.x(), block.y()];
        let lengths = problem.blocks().iter().flat_map(lengths).flatten();
        let pools = problem.pools().iter().map(|pool| pool.capacity());
        let [gap_x, gap_y] = problem.spacing();
        let unit = Unit::of(lengths.chain(pools).chain([gap_x, gap_y, solution.number(1)]))?;
        let (scale, gaps) =
            (unit.count(solution.number(1))?, [unit.count(gap_x)?, unit.count(gap_y)?]);
        // Every placement lies within the box, so these two bound all their products.
        unit.count(solution.number(solution.width()))?;
        let capacity = unit.count(solution.number(solution.height()))? + gaps[1];
        let mut loads = vec![Load { unit, capacity, taken: [0; 4] }];
        for (index, resource) in problem.resources().iter().enumerate() {
            let all = problem.rects().iter().flat_map(Rect::modes).chain(problem.blocks());
            let unit = Unit::of(all.map(|rect| rect.demand(index)).chain([resource.capacity()]))?;
            loads.push(Load { unit, capacity: unit.count(resource.capacity())?, taken: [0; 4] });
        }
        let machine = Load { unit: Unit(1), capacity: 1, taken: [0; 4] };
        loads.resize(loads.len() + problem.machines().len(), machine);
        let (by_bottom, blocks) = Default::default();
        let (checks_height, checks_others) = (true, true);
        Ok(Self {
            problem,
            solution,
            unit,
            scale,
            gaps,
            loads,
            checks_height,
            checks_others,
            by_bottom,
            blocks,
        })
    }

    /// Checks these placements and blocks together.
    fn run(
        &mut self,
        all: impl Iterator<Item = usize>,
        go_on: &mut dyn FnMut() -> bool,
    ) -> Result<(), Fault> {
        let mut starts = Vec::with_capacity(all.size_hint().0);
        for i in all.filter(|&i| self.offcut(i).is_some() || self.given(i).width() > Number::ZERO) {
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

    /// The offcut that `i` stands for, if it is one, and its index.
    fn offcut(&self, i: usize) -> Option<(usize, &'a Offcut)> {
        let index =
            i.checked_sub(self.solution.placements().len() + self.problem.blocks().len())?;
        Some((index, &self.solution.offcuts()[index]))
    }

    fn class(&self, i: usize) -> Class {
        match self.solution.rect_of(i).map(|rect| self.problem.rects()[rect].x()) {
            Some(Some(_)) => Class::Pinned,
            Some(None) => Class::Free,
            None if self.offcut(i).is_some() => Class::Free,
            None if self.given(i).is_drain() => Class::Drain,
            None => Class::Block,
        }
    }

    /// The block, or the mode of the rectangle.
    fn given(&self, i: usize) -> &'a Rect {
        let Some(rect) = self.solution.rect_of(i).map(|rect| &self.problem.rects()[rect]) else {
            return &self.problem.blocks()[self.block(i)];
        };
        rect.mode(self.solution.choice_at(i).mode).unwrap_or(rect)
    }

    fn label(&self, i: usize) -> String {
        match (self.solution.rect_of(i), self.offcut(i)) {
            (Some(rect), _) => self.problem.label(rect),
            (_, Some((index, _))) => format!("offcut {index}"),
            _ => self.given(i).block_label(self.block(i)),
        }
    }

    /// What it covers along x and y.
    fn extent(&self, i: usize) -> Result<[Range<i128>; 2], Fault> {
        let [x, y, w, h] = match (self.solution.placements().get(i), self.offcut(i)) {
            (Some(at), _) => {
                let y = at.y.filter(|_| at.height > 0).unwrap_or(0);
                [at.x, y, at.width, at.height].map(|units| i128::from(units) * self.scale)
            }
            (_, Some((_, at))) => {
                [at.x, at.y, at.width, at.height].map(|units| i128::from(units) * self.scale)
            }
            _ => {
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
        let has_rows = h > 0 && self.checks_height;
        Ok([x..x + w + self.gaps[0], y..y + if has_rows { h + self.gaps[1] } else { 0 }])
    }

    /// Adds its loads, or with a `sign` of -1 takes them away. Returns a load that is then too great.
    fn add_loads(&mut self, i: usize, height: i128, sign: i128) -> Result<Option<usize>, Fault> {
        if self.offcut(i).is_some() {
            return Ok(None);
        }
        let (class, given, first_machine) =
            (self.class(i), self.given(i), 1 + self.problem.resources().len());
        let mut full = None;
        let mut add = |loads: &mut [Load], index: usize, amount: i128| {
            loads[index].taken[class as usize] += sign * amount;
            full = full.or((!loads[index].holds()).then_some(index));
        };
        if self.problem.is_cumulative() {
            add(&mut self.loads, 0, height);
        }
        if self.checks_others {
            for (resource, amount) in given.demands() {
                let amount = self.loads[1 + resource].unit.count(amount)?;
                add(&mut self.loads, 1 + resource, amount);
            }
            let chosen = self.solution.rect_of(i).map(|_| self.solution.choice_at(i).machine);
            for machine in chosen.as_ref().map_or(given.machines(), Option::as_slice) {
                add(&mut self.loads, first_machine + machine, 1);
            }
        }
        Ok(full)
    }

    fn leave(&mut self, i: usize) -> Result<(), Fault> {
        let [_, rows] = self.extent(i)?;
        if !self.blocks.remove(&i) && !rows.is_empty() {
            self.by_bottom.remove(&rows.start);
        }
        self.add_loads(i, rows.end - rows.start, -1).map(drop)
    }

    /// What a message says of the load at `index`.
    fn load_label(&self, index: usize) -> String {
        let Some(index) = index.checked_sub(1) else { return String::new() };
        let resources = self.problem.resources();
        match index.checked_sub(resources.len()) {
            None => format!(" of {}", resources[index].label(index)),
            Some(at) => format!(" of {}", label("machine", Some(&self.problem.machines()[at]), at)),
        }
    }

    /// Returns its right edge.
    fn enter(&mut self, i: usize) -> Result<i128, Fault> {
        let [columns, rows] = self.extent(i)?;
        if let Some(full) = self.add_loads(i, rows.end - rows.start, 1)? {
            let (name, at) = (self.label(i), Number::ratio(columns.start, self.unit.0));
            let of = self.load_label(full);
            require!(false, "{name} takes the load past the capacity{of} at {at}");
        }
        if self.problem.is_cumulative() || rows.is_empty() {
            return Ok(columns.end);
        }
        let is_block = self.solution.rect_of(i).is_none() && self.offcut(i).is_none();
        let check = |other: usize| {
            let ([_, others], classes) = (self.extent(other)?, [self.class(i), self.class(other)]);
            let fault = if self.gaps == [0; 2] { "overlaps" } else { "is closer than the gap to" };
            let is_apart = others.end <= rows.start || rows.end <= others.start;
            let yields = classes.contains(&Class::Drain) && classes.contains(&Class::Pinned);
            require!(is_apart || yields, "{} {fault} {}", self.label(i), self.label(other));
            Ok(is_apart)
        };
        // The open rectangles are disjoint, so below one that does not reach in, none does.
        for (_, &other) in self.by_bottom.range(..rows.end).rev() {
            if check(other)? {
                break;
            }
        }
        if is_block {
            self.blocks.insert(i);
        } else {
            self.blocks.iter().try_for_each(|&block| check(block).map(drop))?;
            self.by_bottom.insert(rows.start, i);
        }
        Ok(columns.end)
    }
}
