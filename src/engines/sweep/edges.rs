//! The right edges of the items that the sweep has started, and that have not ended yet.
//!
//! This is the sweep's load profile. It keeps heights alone, since it lies in the innermost loop.

use std::ops::{Mul, Sub};

/// A set of edges that is changed and restored in stack order.
pub(super) trait Edges: Clone + Send + 'static {
    /// The edges to the right of some x. Moving on only changes this.
    type Ahead: Copy + Default + Send;
    /// Wide enough for the box's area.
    type Area: Copy
        + Ord
        + Send
        + From<i64>
        + Into<i128>
        + TryFrom<i128>
        + Sub<Output = Self::Area>
        + Mul<Output = Self::Area>;

    fn new(items: usize, width: i64) -> Self;

    /// Starts an item at `x`.
    fn push(&mut self, ahead: Self::Ahead, x: i64, w: i64, h: i64) -> Self::Ahead;

    /// Takes back the last `push`.
    fn pop(&mut self, x: i64, w: i64, h: i64);

    /// The next edge after `x`, the height that ends there, and the edges beyond it.
    fn next(&self, ahead: Self::Ahead, x: i64) -> Option<(i64, i64, Self::Ahead)>;
}

/// For items less than 64 wide: a bit for each distance from x.
#[derive(Clone)]
pub(super) struct BitEdges {
    ending: Vec<i64>,
}

impl Edges for BitEdges {
    type Ahead = u64;
    type Area = i64;

    fn new(_items: usize, width: i64) -> Self {
        Self { ending: vec![0; width as usize + 1] }
    }

    #[inline(always)]
    fn push(&mut self, ahead: u64, x: i64, w: i64, h: i64) -> u64 {
        self.ending[(x + w) as usize] += h;
        ahead | 1 << w
    }

    #[inline(always)]
    fn pop(&mut self, x: i64, w: i64, h: i64) {
        self.ending[(x + w) as usize] -= h;
    }

    #[inline(always)]
    fn next(&self, ahead: u64, x: i64) -> Option<(i64, i64, u64)> {
        let distance = std::num::NonZero::new(ahead)?.trailing_zeros();
        let edge = x + i64::from(distance);
        Some((edge, self.ending[edge as usize], (ahead >> distance) & !1))
    }
}

/// For any size: a sorted linked list. Link 0 ends it.
#[derive(Clone)]
pub(super) struct ListEdges {
    links: Vec<Link>,
    used: usize,
}

#[derive(Clone, Copy)]
struct Link {
    edge: i64,
    height: i64,
    next: usize,
    /// The link that pointed here when this one was pushed, or 0.
    previous: usize,
}

impl Edges for ListEdges {
    type Ahead = usize;
    type Area = i128;

    fn new(items: usize, _width: i64) -> Self {
        Self {
            links: vec![Link { edge: i64::MAX, height: 0, next: 0, previous: 0 }; items + 1],
            used: 0,
        }
    }

    #[inline(always)]
    fn push(&mut self, ahead: usize, x: i64, w: i64, h: i64) -> usize {
        let (mut previous, mut next) = (0, ahead);
        while self.links[next].edge < x + w {
            (previous, next) = (next, self.links[next].next);
        }
        self.used += 1;
        self.links[self.used] = Link { edge: x + w, height: h, next, previous };
        self.links[previous].next = self.used;
        if previous == 0 { self.used } else { ahead }
    }

    #[inline(always)]
    fn pop(&mut self, _x: i64, _w: i64, _h: i64) {
        let link = self.links[self.used];
        self.links[link.previous].next = link.next;
        self.used -= 1;
    }

    #[inline(always)]
    fn next(&self, mut ahead: usize, _x: i64) -> Option<(i64, i64, usize)> {
        if ahead == 0 {
            return None;
        }
        let (edge, mut height) = (self.links[ahead].edge, 0);
        while self.links[ahead].edge == edge {
            height += self.links[ahead].height;
            ahead = self.links[ahead].next;
        }
        Some((edge, height, ahead))
    }
}
