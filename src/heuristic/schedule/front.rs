//! The front of a schedule that is built in order of time, as a skyline on its side: its x is the
//! resource, and its y the time from which that part is free.

use crate::heuristic::skyline::{Segment, Skyline};
use crate::instance::{Size, Spot};

/// A stretch of the resource that is free from `from`, and that widens at the earlier wall.
#[derive(Clone, Copy)]
pub(super) struct Opening {
    pub bottom: i64,
    pub top: i64,
    pub from: i64,
    /// When what lies below it and above it ends.
    pub walls: [i64; 2],
}

impl Opening {
    pub fn until(&self) -> i64 {
        self.walls[0].min(self.walls[1])
    }
}

/// Lists the openings of `front`, the earliest first.
pub(super) fn find_openings(front: &Skyline, openings: &mut Vec<Opening>) {
    openings.clear();
    openings.extend(front.slabs().map(|(left, floor, right)| Opening {
        bottom: front.0[left + 1].x,
        top: front.0[right].x,
        from: front.0[floor].y,
        walls: [front.0[left].y, front.0[right].y],
    }));
    openings.sort_unstable_by_key(|opening| (opening.from, opening.bottom));
}

/// The area that lies idle if nothing starts before `time`.
pub(super) fn idle_until(front: &Skyline, time: i64) -> f64 {
    let idle = |pair: &[Segment]| (pair[1].x - pair[0].x) as f64 * (time - pair[0].y).max(0) as f64;
    front.0[1..].windows(2).map(idle).sum()
}

/// Moves the front to the start of an item, and puts the item on it.
pub(super) fn advance(front: &mut Skyline, spot: Spot, size: Size, cumulative: bool) {
    front.flood(spot.x);
    front.cover(spot.y, spot.y + size.h, spot.x + size.w);
    if cumulative {
        // The resource has no order, so what is free first may lie at the bottom. Only the new
        // item, at the very bottom, is out of place.
        let all = &mut front.0;
        for i in 1..all.len() - 2 {
            if all[i].y <= all[i + 1].y {
                break;
            }
            (all[i].y, all[i + 1].y) = (all[i + 1].y, all[i].y);
            all[i + 1].x = all[i + 2].x - size.h;
        }
    }
    front.tidy();
}
