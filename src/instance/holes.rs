//! The free space as its maximal empty rectangles.

use super::{Region, Size};

#[derive(Default)]
pub(crate) struct Holes {
    pub all: Vec<Region>,
    height: i64,
    /// Holes that cannot hold this are not kept.
    thinnest: Size,
    /// About how many holes are kept. Forgetting one loses room, and never validity.
    reach: usize,
    /// Scratch lists for `take`.
    pieces: Vec<Region>,
    neighbours: Vec<Region>,
}

impl Holes {
    /// A reach with which no hole is forgotten.
    pub const ALL: usize = usize::MAX / 2;

    pub fn reset(&mut self, size: Size, thinnest: Size, reach: usize) {
        self.all.clear();
        self.all.push(Region::new([0, 0], size));
        (self.height, self.thinnest, self.reach) = (size.h, thinnest, reach);
    }

    /// Copies `other` without allocating.
    pub fn load(&mut self, other: &Self) {
        self.all.clone_from(&other.all);
        (self.height, self.thinnest, self.reach) = (other.height, other.thinnest, other.reach);
    }

    /// Takes out a rectangle. Nothing will be placed before `past` any more.
    pub fn take(&mut self, (x, y): (i64, i64), size: Size, past: i64, ticks: &mut u64) {
        let taken = Region::new([x, y], size);
        let Self { all: holes, pieces, neighbours, thinnest, .. } = self;
        pieces.clear();
        neighbours.clear();
        let is_useful = |hole: &Region| {
            hole.right - hole.left.max(past) >= thinnest.w && hole.top - hole.bottom >= thinnest.h
        };
        let mut i = 0;
        while let Some(&hole) = holes.get(i) {
            let overlap = hole.overlap(&taken);
            if overlap > 0 {
                let around = [
                    Region { right: taken.left, ..hole },
                    Region { left: taken.right, ..hole },
                    Region { top: taken.bottom, ..hole },
                    Region { bottom: taken.top, ..hole },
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
        if self.all.len() > 2 * self.reach {
            self.forget_earliest();
            *ticks += 20 * self.reach as u64;
        }
    }

    /// Keeps the open space above and to the right of everything, and the latest holes.
    fn forget_earliest(&mut self) {
        let height = self.height;
        self.all.select_nth_unstable_by_key(self.reach, |hole| {
            let is_outside = hole.top == height && (hole.left == 0 || hole.bottom == 0);
            (-hole.right, !is_outside, hole.bottom - hole.top)
        });
        self.all.truncate(self.reach);
    }
}
