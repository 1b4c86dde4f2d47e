//! A skyline of any length that hands out its lowest ledge.
//!
//! Unlike a [`Skyline`](super::skyline::Skyline), it takes logarithmic time for a change.

use crate::instance::Size;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A level piece of the skyline.
#[derive(Clone, Copy)]
pub(super) struct Ledge {
    pub x: i64,
    pub w: i64,
    pub y: i64,
    /// The neighbours. Ledge 0 stands for both walls.
    left: usize,
    right: usize,
}

pub(super) struct Ledges {
    ledges: Vec<Ledge>,
    unused: Vec<usize>,
    /// Height and index. An entry whose ledge has since changed is skipped.
    queue: BinaryHeap<Reverse<(i64, usize)>>,
    lowest: usize,
}

impl Ledges {
    /// A flat floor between two walls that are `height` high.
    pub fn new(width: i64, height: i64) -> Self {
        let walls = Ledge { x: 0, w: 0, y: height, left: 1, right: 1 };
        let floor = Ledge { x: 0, w: width, y: 0, left: 0, right: 0 };
        Self { ledges: vec![walls, floor], unused: Vec::new(), queue: BinaryHeap::new(), lowest: 1 }
    }

    /// The lowest ledge, and how far its left and right neighbours rise above it.
    pub fn lowest(&self) -> (Ledge, [i64; 2]) {
        let ledge = self.ledges[self.lowest];
        (ledge, [ledge.left, ledge.right].map(|side| self.ledges[side].y - ledge.y))
    }

    /// Puts `size` on the lowest ledge, and returns its x. It lies at a wall that it is level with, or
    /// else at the higher one.
    pub fn place(&mut self, size: Size) -> i64 {
        let (ledge, [left, right]) = self.lowest();
        let at_left = size.h == left || (size.h != right && left >= right);
        let x = if at_left { ledge.x } else { ledge.x + ledge.w - size.w };
        self.lift(x, size.w, size.h);
        x
    }

    /// Lifts the part of the lowest ledge from `x` to `x + w` by `h`.
    pub fn lift(&mut self, x: i64, w: i64, h: i64) {
        let mut part = self.lowest;
        if x > self.ledges[part].x {
            self.enqueue(part);
            part = self.split(part, x);
        }
        if w < self.ledges[part].w {
            let rest = self.split(part, x + w);
            self.enqueue(rest);
        }
        self.ledges[part].y += h;
        self.join(part);
        self.enqueue(part);
        self.join(self.ledges[part].left);
        while let Some(Reverse((y, i))) = self.queue.pop() {
            if self.ledges[i].y == y && self.ledges[i].w > 0 {
                self.lowest = i;
                break;
            }
        }
    }

    fn enqueue(&mut self, i: usize) {
        self.queue.push(Reverse((self.ledges[i].y, i)));
    }

    /// Cuts a ledge at `x` and returns its right part.
    fn split(&mut self, i: usize, x: i64) -> usize {
        let whole = self.ledges[i];
        let part = Ledge { x, w: whole.x + whole.w - x, left: i, ..whole };
        let new = self.unused.pop().unwrap_or_else(|| {
            self.ledges.push(part);
            self.ledges.len() - 1
        });
        self.ledges[new] = part;
        self.ledges[whole.right].left = new;
        self.ledges[i] = Ledge { w: x - whole.x, right: new, ..whole };
        new
    }

    /// Merges a ledge's right neighbour into it, if they are level.
    fn join(&mut self, i: usize) {
        let next = self.ledges[i].right;
        let other = self.ledges[next];
        if i != 0 && next != 0 && other.y == self.ledges[i].y {
            self.ledges[i].w += other.w;
            self.ledges[i].right = other.right;
            self.ledges[other.right].left = i;
            self.ledges[next].w = 0;
            self.unused.push(next);
        }
    }
}
