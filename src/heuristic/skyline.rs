//! A short skyline that is cheap to copy.
//!
//! A beam keeps thousands of these and never takes a move back, so it cannot use the skylines of
//! the exact searches, whose segments are fixed beforehand.

use crate::instance::Size;

/// The skyline is `y` high from `x` up to the next segment.
#[derive(Clone, Copy, Debug)]
pub(super) struct Segment {
    pub x: i64,
    pub y: i64,
}

/// A segment that lies below both its neighbours.
#[derive(Clone, Copy)]
pub(super) struct Valley {
    index: usize,
    pub x: i64,
    pub y: i64,
    /// Its width, and the height above it.
    pub room: Size,
    /// How far the left and the right neighbour rise above it.
    pub walls: [i64; 2],
}

impl Valley {
    pub fn depth(&self) -> i64 {
        self.walls[0].min(self.walls[1])
    }
}

/// The first and the last segment are the walls, as high as the box.
#[derive(Clone, Debug, Default)]
pub(super) struct Skyline(pub Vec<Segment>);

impl Skyline {
    pub fn flat(size: Size) -> Self {
        let wall = |x| Segment { x, y: size.h };
        Self(vec![wall(0), Segment { x: 0, y: 0 }, wall(size.w)])
    }

    pub fn load(&mut self, segments: &[Segment]) {
        self.0.clear();
        self.0.extend_from_slice(segments);
    }

    /// The width of each segment, and the height above it.
    pub fn rooms(&self) -> impl Iterator<Item = Size> {
        let height = self.0[0].y;
        self.0[1..].windows(2).map(move |pair| Size::new(pair[1].x - pair[0].x, height - pair[0].y))
    }

    /// Cuts the free space into level slabs. Each is given by three segments: its left wall, the
    /// first that it rests on, and its right wall.
    pub fn slabs(&self) -> impl Iterator<Item = (usize, usize, usize)> {
        let all = &self.0;
        (1..all.len() - 1).filter_map(|i| {
            let left = (0..i).rfind(|&j| all[j].y >= all[i].y).filter(|&j| all[j].y > all[i].y)?;
            Some((left, i, (i + 1..all.len()).find(|&j| all[j].y > all[i].y)?))
        })
    }

    /// The narrowest valley. `None` if the box is full.
    pub fn valley(&self) -> Option<Valley> {
        let all = &self.0;
        let is_valley = |&i: &usize| all[i].y < all[i - 1].y && all[i].y < all[i + 1].y;
        let rank = |&i: &usize| all[i + 1].x - all[i].x;
        let index = (1..all.len() - 1).filter(is_valley).min_by_key(rank)?;
        let Segment { x, y } = all[index];
        let room = Size::new(all[index + 1].x - x, all[0].y - y);
        Some(Valley { index, x, y, room, walls: [all[index - 1].y - y, all[index + 1].y - y] })
    }

    /// Puts `size` at one end of a valley, and returns its x.
    pub fn place(&mut self, valley: &Valley, size: Size, at_right: bool) -> i64 {
        let (mut i, rest) = (valley.index, valley.room.w - size.w);
        if rest > 0 {
            let x = valley.x + if at_right { rest } else { size.w };
            self.0.insert(i + 1, Segment { x, y: valley.y });
            i += usize::from(at_right);
        }
        self.0[i].y += size.h;
        let Segment { x, y } = self.0[i];
        if i + 2 < self.0.len() && self.0[i + 1].y == y {
            self.0.remove(i + 1);
        }
        if i > 1 && self.0[i - 1].y == y {
            self.0.remove(i);
        }
        x
    }

    /// Gives a valley up as far as its lower neighbour, and returns the area lost.
    pub fn raise(&mut self, valley: &Valley) -> f64 {
        self.place(valley, Size::new(valley.room.w, valley.depth()), false);
        valley.room.w as f64 * valley.depth() as f64
    }

    /// Lifts the skyline to at least `top` from `left` to `right`, as one level.
    pub fn cover(&mut self, left: i64, right: i64, top: i64) {
        let (first, end) = (self.split_at(left), self.split_at(right));
        let was = self.0[first..end].iter().map(|segment| segment.y).max().unwrap_or(0);
        self.0.splice(first..end, [Segment { x: left, y: top.max(was) }]);
    }

    /// Lifts all that is lower to `level`.
    pub fn flood(&mut self, level: i64) {
        self.0.iter_mut().for_each(|segment| segment.y = segment.y.max(level));
    }

    /// Merges the level neighbours that [`Self::cover`] and [`Self::flood`] leave.
    pub fn tidy(&mut self) {
        let last = self.0.len() - 1;
        let mut kept = 1;
        for i in 2..=last {
            if i == last || self.0[i].y != self.0[kept].y {
                kept += 1;
                self.0[kept] = self.0[i];
            }
        }
        self.0.truncate(kept + 1);
    }

    fn split_at(&mut self, x: i64) -> usize {
        let i = self.0.partition_point(|segment| segment.x <= x) - 1;
        if self.0[i].x == x {
            return i;
        }
        self.0.insert(i + 1, Segment { x, ..self.0[i] });
        i + 1
    }
}
