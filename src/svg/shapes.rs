//! What to draw for each rectangle and block. Those that have no y are given one.

use crate::model::{Number, Problem, Rect, Resource, Solution};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

/// Lengths here count this many to a unit of the solution, since a block need not lie on its grid.
const FINE: i128 = 1 << 20;

/// A milestone keeps one part in this many of its row free, for its label.
const MILESTONE_ROOM: i128 = 10;

/// All or a part of one placement. The blocks are numbered after the placements.
#[derive(Clone, Copy)]
pub struct Slice {
    pub rect: usize,
    pub x: i128,
    pub y: i128,
    pub width: i128,
    pub height: i128,
}

/// Whether `solution` is a plan to cut, whose picture must give the size of each part.
pub fn is_for_cutting(solution: &Solution) -> bool {
    !solution.sheets().is_empty() || !solution.cuts().is_empty()
}

pub fn fine(units: i64) -> i128 {
    i128::from(units) * FINE
}

/// The box's width and height. Neither is 0, so they can be divided by.
pub fn sides(solution: &Solution) -> (f64, f64) {
    (fine(solution.width().max(1)) as f64, fine(solution.height().max(1)) as f64)
}

/// A number of the problem as a length here, rounded down.
pub fn fine_of(value: Number, solution: &Solution) -> i128 {
    let scale = fine(solution.denominator());
    match value.numerator().checked_mul(scale) {
        Some(scaled) => scaled / value.denominator(),
        None => (value.to_f64() * scale as f64) as i128,
    }
}

/// The part of a block's extent on one axis that lies within a `side` of the box.
fn span(start: Option<Number>, size: Number, side: i128, solution: &Solution) -> (i128, i128) {
    let (start, rounded) = (start.unwrap_or(Number::ZERO), |value| fine_of(value, solution));
    let end = start.plus(size).map_or(rounded(start).saturating_add(rounded(size)), rounded);
    (rounded(start).min(side), end.min(side))
}

/// When a block starts and ends, within the box.
pub fn block_span(block: &Rect, solution: &Solution) -> (i128, i128) {
    span(block.x(), block.width(), fine(solution.width()), solution)
}

/// The slices of whatever has an area within the box, in the order of their rectangles.
pub fn in_box(problem: &Problem, solution: &Solution) -> Vec<Slice> {
    let sides = (fine(solution.width()), fine(solution.height()));
    within(problem, solution, sides, 0..solution.placements().len(), |_| true)
}

/// The capacity of a pool. That of an unlimited one is its peak.
pub fn capacity(pool: &Resource, solution: &Solution) -> Number {
    if pool.is_unlimited() { solution.number(solution.height().max(0)) } else { pool.capacity() }
}

/// As [`in_box`], within one pool.
pub fn in_pool(problem: &Problem, solution: &Solution, pool: usize) -> Vec<Slice> {
    let capacity =
        fine_of(capacity(&problem.pools()[pool], solution), solution).min(fine(i64::MAX));
    let own =
        (0..solution.placements().len()).filter(|&i| solution.choice_at(i).pool == Some(pool));
    within(problem, solution, (fine(solution.width()), capacity), own, |block| {
        block.takes_pool(pool)
    })
}

/// The same for some placements and some blocks, within a box or a sheet of these sides.
pub fn within(
    problem: &Problem,
    solution: &Solution,
    (width, height): (i128, i128),
    own: impl Iterator<Item = usize> + Clone,
    is_own: impl Fn(&Rect) -> bool,
) -> Vec<Slice> {
    let placed = solution.placements();
    let has_y = !problem.is_cumulative() && own.clone().all(|i| placed[i].y.is_some());
    let rects = own.map(|rect| {
        let at = placed[rect];
        let [x, y, width, height] = [at.x, at.y.unwrap_or(0), at.width, at.height].map(fine);
        Slice { rect, x, y, width, height }
    });
    let blocks = problem.blocks().iter().zip(placed.len()..).filter(|(block, _)| is_own(block));
    let blocks = blocks.map(|(block, rect)| {
        let (x, right) = span(block.x(), block.width(), width, solution);
        let (y, top) = span(block.y(), block.height(), height, solution);
        Slice { rect, x, y, width: right - x, height: top - y }
    });
    let whole = rects.chain(blocks).filter(|slice| slice.width > 0 && slice.height > 0);
    if has_y {
        return whole.collect();
    }
    // A drain yields to pinned jobs, so it takes no range from them. It hangs from the top.
    let block = |slice: &Slice| problem.blocks().get(slice.rect.checked_sub(placed.len())?);
    let (drains, others): (Vec<_>, _) =
        whole.partition(|slice| block(slice).is_some_and(Rect::is_drain));
    let hung = |slice: Slice| Slice { y: height - slice.y - slice.height, ..slice };
    let mut slices = stacked(others, height);
    slices.extend(stacked(drains, height).into_iter().map(hung));
    slices.sort_by_key(|slice| slice.rect);
    slices
}

/// The machines that something holds, and the jobs and blocks in a row for each, from the top down.
pub fn on_machines(problem: &Problem, solution: &Solution) -> (Vec<usize>, Vec<Slice>) {
    let placed = solution.placements();
    let jobs = placed.iter().enumerate().filter_map(|(rect, at)| {
        Some((rect, solution.choice_at(rect).machine?, (fine(at.x), fine(at.x) + fine(at.width))))
    });
    let blocks = problem.blocks().iter().zip(placed.len()..).flat_map(|(block, rect)| {
        block.machines().iter().map(move |&machine| (rect, machine, block_span(block, solution)))
    });
    let held: Vec<_> = jobs.chain(blocks).filter(|&(_, _, (start, end))| start < end).collect();
    let machines = Vec::from_iter(BTreeSet::from_iter(held.iter().map(|entry| entry.1)));
    let slices = held.into_iter().map(|(rect, machine, (x, end))| {
        let y = machines.len() - machines.partition_point(|&other| other <= machine);
        Slice { rect, x, y: y as i128, width: end - x, height: 1 }
    });
    let slices = slices.collect();
    (machines, slices)
}

/// The jobs that have no area and hold no machine, each in a row that is free. A row is 1 high. The
/// chart begins at the time `start`.
pub fn in_rows(solution: &Solution, start: i128) -> Vec<Slice> {
    let jobs = solution.placements().iter().enumerate().filter(|&(rect, at)| {
        let is_past = start > 0 && fine(at.x) + fine(at.width) < start;
        !is_past
            && (at.width == 0 || (at.height == 0 && solution.choice_at(rect).machine.is_none()))
    });
    let jobs = jobs.map(|(rect, at)| {
        let (x, end) = (fine(at.x), fine(solution.width().max(1)));
        let width = if at.width > 0 { fine(at.width) } else { (end - start) / MILESTONE_ROOM };
        Slice { rect, x: if x + width > end { x - width } else { x }, y: 0, width, height: 1 }
    });
    stacked(jobs.collect(), i128::MAX)
}

/// Each job, as it starts, takes a free range of the resource that holds it, or else several. Only
/// blocks can pass the capacity, and those wait for the rest of their ranges.
fn stacked(mut jobs: Vec<Slice>, capacity: i128) -> Vec<Slice> {
    jobs.sort_by_key(|job| (job.x, Reverse(job.width)));
    let mut jobs = jobs.into_iter().peekable();
    let mut free = FreeRanges(BTreeMap::from([(0, capacity.max(1))]));
    let mut running = BinaryHeap::<Reverse<(i128, i128, i128)>>::new();
    let (mut waiting, mut slices) = (Vec::new(), Vec::new());
    loop {
        let (start, end) = (jobs.peek().map(|job| job.x), running.peek().map(|run| run.0.0));
        let Some(now) = start.into_iter().chain(end).min() else { break };
        if end == Some(now) {
            while let Some(&Reverse((_, y, height))) = running.peek().filter(|run| run.0.0 == now) {
                running.pop();
                free.release(y, height);
            }
        } else {
            waiting.extend(jobs.next());
        }
        while let Some(job) = waiting.last_mut() {
            let end = job.x + job.width;
            if job.height == 0 || end <= now {
                waiting.pop();
                continue;
            }
            let Some((y, height)) = free.take(job.height) else { break };
            job.height -= height;
            running.push(Reverse((end, y, height)));
            slices.push(Slice { rect: job.rect, x: now, y, width: end - now, height });
        }
    }
    slices.sort_by_key(|slice| slice.rect);
    slices
}

/// The height of each free range, by its bottom. No two touch.
struct FreeRanges(BTreeMap<i128, i128>);

impl FreeRanges {
    /// How many ranges are looked at for one job. This keeps a huge schedule from taking long.
    const LOOK_AHEAD: usize = 64;

    /// Takes up to `wanted` from the lowest range that holds it all, or else from the largest.
    fn take(&mut self, wanted: i128) -> Option<(i128, i128)> {
        let ranges = self.0.iter().take(Self::LOOK_AHEAD);
        let (&y, &height) = ranges.min_by_key(|&(_, &height)| (wanted - height).max(0))?;
        self.0.remove(&y);
        if height > wanted {
            self.0.insert(y + wanted, height - wanted);
        }
        Some((y, height.min(wanted)))
    }

    fn release(&mut self, y: i128, height: i128) {
        let height = height + self.0.remove(&(y + height)).unwrap_or(0);
        match self.0.range_mut(..y).next_back() {
            Some((below, length)) if below + *length == y => *length += height,
            _ => drop(self.0.insert(y, height)),
        }
    }
}
