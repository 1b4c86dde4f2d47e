//! What to draw for each rectangle and block. Those that have no y are given one.

use crate::model::{Number, Problem, Rect, Solution};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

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

pub fn fine(units: i64) -> i128 {
    i128::from(units) * FINE
}

/// The box's width and height. Neither is 0, so they can be divided by.
pub fn sides(solution: &Solution) -> (f64, f64) {
    (fine(solution.width().max(1)) as f64, fine(solution.height().max(1)) as f64)
}

/// The part of a block's extent on one axis that lies within a `side` of the box.
fn span(start: Option<Number>, size: Number, side: i64, solution: &Solution) -> (i128, i128) {
    let scale = fine(solution.denominator());
    let rounded = |value: Number| match value.numerator().checked_mul(scale) {
        Some(scaled) => scaled / value.denominator(),
        None => (value.to_f64() * scale as f64) as i128,
    };
    let start = start.unwrap_or(Number::ZERO);
    let end = start.plus(size).map_or(rounded(start).saturating_add(rounded(size)), rounded);
    (rounded(start).min(fine(side)), end.min(fine(side)))
}

/// When a block starts and ends, within the box.
pub fn block_span(block: &Rect, solution: &Solution) -> (i128, i128) {
    span(block.x(), block.width(), solution.width(), solution)
}

/// The slices of whatever has an area within the box, in the order of their rectangles.
pub fn in_box(problem: &Problem, solution: &Solution) -> Vec<Slice> {
    within(problem, solution, (solution.width(), solution.height()), 0..solution.placements().len())
}

/// The same for some placements and the blocks, within a box or a sheet of these sides.
pub fn within(
    problem: &Problem,
    solution: &Solution,
    (width, height): (i64, i64),
    own: impl Iterator<Item = usize> + Clone,
) -> Vec<Slice> {
    let placed = solution.placements();
    let has_y = !problem.is_cumulative() && own.clone().all(|i| placed[i].y.is_some());
    let rects = own.map(|rect| {
        let at = placed[rect];
        let [x, y, width, height] = [at.x, at.y.unwrap_or(0), at.width, at.height].map(fine);
        Slice { rect, x, y, width, height }
    });
    let blocks = problem.blocks().iter().zip(placed.len()..).map(|(block, rect)| {
        let (x, right) = span(block.x(), block.width(), width, solution);
        let (y, top) = span(block.y(), block.height(), height, solution);
        Slice { rect, x, y, width: right - x, height: top - y }
    });
    let whole = rects.chain(blocks).filter(|slice| slice.width > 0 && slice.height > 0).collect();

    if has_y { whole } else { stacked(whole, fine(height)) }
}

/// The jobs that have no area, each in a row that is free. A row is 1 high.
pub fn in_rows(solution: &Solution) -> Vec<Slice> {
    let jobs = solution.placements().iter().enumerate();
    let jobs = jobs.filter(|(_, at)| at.width == 0 || at.height == 0).map(|(rect, at)| {
        let (x, end) = (fine(at.x), fine(solution.width().max(1)));
        let width = if at.width > 0 { fine(at.width) } else { end / MILESTONE_ROOM };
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
