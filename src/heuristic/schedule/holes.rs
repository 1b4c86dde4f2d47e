//! The free space as its maximal empty rectangles, for contiguous mode.

use super::plan::y_range;
use crate::instance::{FAR, Item, Size};

#[derive(Clone, Copy)]
struct Hole {
    left: i64,
    right: i64,
    bottom: i64,
    top: i64,
}

impl Hole {
    fn contains(&self, other: &Self) -> bool {
        (self.left <= other.left)
            & (other.right <= self.right)
            & (self.bottom <= other.bottom)
            & (other.top <= self.top)
    }

    /// How deep the two overlap: 0 if they touch, and less if they are apart.
    fn overlap(&self, other: &Self) -> i64 {
        let along = self.right.min(other.right) - self.left.max(other.left);
        along.min(self.top.min(other.top) - self.bottom.max(other.bottom))
    }
}

/// The range that a bottom edge may lie in, and where it would rather be.
#[derive(Clone, Copy)]
pub(super) struct Rows {
    pub lowest: i64,
    pub highest: i64,
    /// Of the places that touch the floor or the roof of a hole, the nearest to this is taken.
    pub near: i64,
}

impl Rows {
    pub fn at(y: i64) -> Self {
        Self { lowest: y, highest: y, near: y }
    }

    pub fn near(y: i64) -> Self {
        Self { lowest: 0, highest: FAR, near: y }
    }

    pub fn any(prefers_high: bool) -> Self {
        Self::near(if prefers_high { FAR } else { 0 })
    }
}

#[derive(Default)]
pub(super) struct Holes {
    holes: Vec<Hole>,
    height: i64,
    /// Holes that cannot hold this are not kept.
    thinnest: Size,
    /// About how many holes are kept. Forgetting one loses room, and never validity.
    reach: usize,
    /// Scratch lists for `take`.
    pieces: Vec<Hole>,
    neighbours: Vec<Hole>,
}

impl Holes {
    pub fn reset(&mut self, height: i64, thinnest: Size, reach: usize) {
        self.holes.clear();
        self.holes.push(Hole { left: 0, right: FAR, bottom: 0, top: height });
        (self.height, self.thinnest, self.reach) = (height, thinnest, reach);
    }

    /// Copies `other` without allocating.
    pub fn load(&mut self, other: &Self) {
        self.holes.clone_from(&other.holes);
        (self.height, self.thinnest, self.reach) = (other.height, other.thinnest, other.reach);
    }

    /// The earliest place at or past `from` for `item` as `size`.
    pub fn find(
        &self,
        from: i64,
        size: Size,
        item: &Item,
        rows: Rows,
        ticks: &mut u64,
    ) -> Option<(i64, i64)> {
        *ticks += 10 + 3 * self.holes.len() as u64;
        let distance = |y: i64| (y - rows.near).abs();
        let places = self.holes.iter().filter_map(|hole| {
            let (x, highest) = (hole.left.max(from), hole.top - size.h);
            if (hole.right - x < size.w) | (highest < hole.bottom) {
                return None;
            }
            let [low, high] =
                y_range(item, hole.bottom.max(rows.lowest), highest.min(rows.highest))?;
            Some((x, if distance(high) < distance(low) { high } else { low }))
        });
        places.min_by_key(|&(x, y)| (x, distance(y)))
    }

    /// Takes out a rectangle. Nothing will be placed before `past` any more.
    pub fn take(&mut self, (x, y): (i64, i64), size: Size, past: i64, ticks: &mut u64) {
        let taken = Hole { left: x, right: x + size.w, bottom: y, top: y + size.h };
        let Self { holes, pieces, neighbours, thinnest, .. } = self;
        pieces.clear();
        neighbours.clear();
        let is_useful = |hole: &Hole| {
            hole.right - hole.left.max(past) >= thinnest.w && hole.top - hole.bottom >= thinnest.h
        };
        let mut i = 0;
        while let Some(&hole) = holes.get(i) {
            let overlap = hole.overlap(&taken);
            if overlap > 0 {
                let around = [
                    Hole { right: taken.left, ..hole },
                    Hole { left: taken.right, ..hole },
                    Hole { top: taken.bottom, ..hole },
                    Hole { bottom: taken.top, ..hole },
                ];
                pieces.extend(around.into_iter().filter(is_useful));
            } else if overlap == 0 {
                neighbours.push(hole);
            }
            if overlap > 0 || hole.right <= past {
                holes.swap_remove(i);
            } else {
                i += 1;
            }
        }
        *ticks += (60 + 3 * holes.len() + pieces.len() * (10 + pieces.len())) as u64;
        // A piece touches the taken rectangle, so any hole that contains it does too.
        while let Some(piece) = pieces.pop() {
            if !pieces.iter().chain(&*neighbours).any(|other| other.contains(&piece)) {
                neighbours.push(piece);
                holes.push(piece);
            }
        }
        if self.holes.len() > 2 * self.reach {
            self.forget_earliest();
            *ticks += 20 * self.reach as u64;
        }
    }

    /// Keeps the open space above and to the right of everything, and the latest holes.
    fn forget_earliest(&mut self) {
        let height = self.height;
        self.holes.select_nth_unstable_by_key(self.reach, |hole| {
            let is_outside = hole.top == height && (hole.left == 0 || hole.bottom == 0);
            (-hole.right, !is_outside, hole.bottom - hole.top)
        });
        self.holes.truncate(self.reach);
    }
}
