//! What to draw for each rectangle. A cumulative schedule has no y, so its jobs are given one.

use snugpack::Solution;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

/// All or a horizontal slice of one rectangle, in the solution's units.
pub struct Piece {
    pub rect: usize,
    pub x: i64,
    pub y: i64,
    pub width: i64,
    pub height: i64,
}

/// The pieces, in the order of their rectangles.
pub fn pieces(solution: &Solution) -> Vec<Piece> {
    let whole = solution.placements().iter().enumerate().map(|(rect, at)| {
        Some(Piece { rect, x: at.x, y: at.y?, width: at.width, height: at.height })
    });
    whole.collect::<Option<_>>().unwrap_or_else(|| stacked(solution))
}

/// Each job, as it starts, takes a free range of the resource that holds it, or else several.
/// The load never passes the capacity, so there is always enough.
fn stacked(solution: &Solution) -> Vec<Piece> {
    let jobs = solution.placements();
    let mut order: Vec<_> = (0..jobs.len()).collect();
    order.sort_by_key(|&i| (jobs[i].x, Reverse(jobs[i].width)));
    let mut free = FreeRanges(BTreeMap::from([(0, solution.height())]));
    let mut running = BinaryHeap::new();
    let mut pieces = Vec::new();
    for rect in order {
        let job = jobs[rect];
        while let Some(&Reverse((_, y, height))) =
            running.peek().filter(|Reverse((end, _, _))| *end <= job.x)
        {
            running.pop();
            free.release(y, height);
        }
        let mut wanted = job.height;
        while wanted > 0
            && let Some((y, height)) = free.take(wanted)
        {
            wanted -= height;
            running.push(Reverse((job.x + job.width, y, height)));
            pieces.push(Piece { rect, x: job.x, y, width: job.width, height });
        }
    }
    pieces.sort_by_key(|piece| piece.rect);
    pieces
}

/// The height of each free range, by its bottom. No two touch.
struct FreeRanges(BTreeMap<i64, i64>);

impl FreeRanges {
    /// How many ranges are looked at for one job. This keeps a huge schedule from taking long.
    const LOOK_AHEAD: usize = 64;

    /// Takes up to `wanted` from the lowest range that holds it all, or else from the largest.
    fn take(&mut self, wanted: i64) -> Option<(i64, i64)> {
        let ranges = self.0.iter().take(Self::LOOK_AHEAD);
        let (&y, &height) = ranges.min_by_key(|&(_, &height)| (wanted - height).max(0))?;
        self.0.remove(&y);
        if height > wanted {
            self.0.insert(y + wanted, height - wanted);
        }
        Some((y, height.min(wanted)))
    }

    fn release(&mut self, y: i64, height: i64) {
        let height = height + self.0.remove(&(y + height)).unwrap_or(0);
        match self.0.range_mut(..y).next_back() {
            Some((below, length)) if below + *length == y => *length += height,
            _ => drop(self.0.insert(y, height)),
        }
    }
}
