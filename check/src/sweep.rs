//! Lists the ways to give each rectangle an x, so that no column is overfull.
//!
//! It goes from left to right. At x = 0 and at each right edge it starts a set of rectangles, and the
//! height that is left stays empty up to the next edge.

use crate::combs::{Combs, Rooms};
use crate::rects::{Rect, Size};
use crate::{Limits, Result};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// A set of shapes, as bits.
type Set = u128;
pub const MOST_SHAPES: usize = Set::BITS as usize;

/// Threads share out the nodes that have started this many rectangles.
const SHARED_DEPTH: usize = 4;
const NODES_PER_LOOK_AT_THE_CLOCK: u64 = 1 << 14;

/// A rectangle that is to be placed.
#[derive(Clone, Copy)]
pub struct Item {
    pub rect: Rect,
    /// It starts here or later.
    pub earliest: i64,
    /// What each of its cells costs the left half.
    pub price: i128,
}

/// What a sweep may leave out.
#[derive(Clone, Copy)]
pub struct Rules {
    /// The solutions in which a rectangle can slide left.
    pub is_slid_left: bool,
    /// Those whose left half has over half of the whole cost, where an empty cell has this price. No
    /// item's is higher. With 0 it leaves out none.
    pub price: i128,
}

/// One item, as given or turned.
struct Shape {
    size: Size,
    earliest: i64,
    column_cost: i128,
    /// The shapes of its item, and those of the equal items that must start first.
    own: Set,
    twins: Set,
    least_load: Rooms,
}

#[derive(Clone, Copy)]
struct Node {
    x: i64,
    /// The height that is free at x, and the first right edge after x.
    free: i64,
    edge: i64,
    /// How much space may still stay empty, and what the left half may still cost.
    slack: i128,
    leeway: i128,
    unplaced: Set,
    running: Set,
    rooms: Rooms,
}

/// Where an item starts, in the shape that it has.
#[derive(Clone, Copy)]
pub struct Start {
    pub size: Size,
    pub x: i64,
}

pub struct Sweep<'a> {
    pub size: Size,
    pub combs: &'a Combs,
    pub rules: Rules,
    pub limits: Limits,
    /// With other threads: the number of the first shared node that none has taken.
    pub tickets: Option<&'a AtomicU64>,
}

impl Sweep<'_> {
    /// Calls `visit` with each solution, until it fails. Each shape of each item fits in the box.
    pub fn run(&self, items: &[Item], visit: &mut dyn FnMut(&[Start]) -> Result<()>) -> Result<()> {
        let mut sizes = Vec::new();
        for (index, item) in items.iter().enumerate() {
            sizes.extend(item.rect.shapes().map(|size| (size, index)));
        }
        sizes.sort_by_key(|(size, _)| size.h);
        let pieces_of = |has: &dyn Fn(usize) -> bool| {
            sizes.iter().rev().fold(0, |set: Set, shape| set << 1 | Set::from(has(shape.1)))
        };
        let shape = |&(size, index): &(Size, usize)| {
            let Item { rect, earliest, price } = items[index];
            // Equal items can trade places, if the first may start as early as the second.
            let goes_first = |other: usize| {
                let it = items[other];
                other < index && (it.rect, it.price) == (rect, price) && it.earliest <= earliest
            };
            let (own, twins) = (pieces_of(&|other| other == index), pieces_of(&goes_first));
            let (column_cost, least_load) =
                (price * i128::from(size.h), self.combs.least_load(rect));
            Shape { size, earliest, column_cost, own, twins, least_load }
        };
        let shapes: Vec<_> = sizes.iter().map(shape).collect();

        let slack = self.size.area() - items.iter().map(|it| it.rect.size.area()).sum::<i128>();
        let cost: i128 = items.iter().map(|it| it.price * it.rect.size.area()).sum();
        let (leeway, unplaced) = ((cost + self.rules.price * slack) / 2, pieces_of(&|_| true));
        let loads = items.iter().map(|item| self.combs.least_load(item.rect));
        let Some(rooms) = self.combs.rooms(self.size, loads) else { return Ok(()) };
        let (free, edge) = (self.size.h, self.size.w);
        let root = Node { x: 0, free, edge, slack, leeway, unplaced, running: 0, rooms };
        let (path, edges) = (Vec::new(), [0; MOST_SHAPES]);
        let mut walk = Walk {
            sweep: self,
            shapes: &shapes,
            visit,
            path,
            edges,
            nodes: 0,
            shared: 0,
            ticket: None,
        };
        walk.fill(&root, unplaced)
    }

    /// How many of the columns between two x lie in the left half.
    fn left_columns(&self, from: i64, to: i64) -> i64 {
        (to.min(self.size.w / 2) - from).max(0)
    }
}

struct Walk<'a> {
    sweep: &'a Sweep<'a>,
    /// By rising height.
    shapes: &'a [Shape],
    visit: &'a mut dyn FnMut(&[Start]) -> Result<()>,
    path: Vec<Start>,
    /// The right edge of each shape on the path.
    edges: [i64; MOST_SHAPES],
    nodes: u64,
    /// How many shared nodes it has met, and the number of the next one that is its own.
    shared: u64,
    ticket: Option<u64>,
}

/// Takes the first member out of a set.
fn pop(set: &mut Set) -> Option<usize> {
    let first = (*set != 0).then(|| set.trailing_zeros() as usize)?;
    *set &= *set - 1;
    Some(first)
}

impl Walk<'_> {
    /// Starts each set of the `candidates` at the node's x, and moves on from each.
    fn fill(&mut self, node: &Node, mut candidates: Set) -> Result<()> {
        if node.unplaced == 0 {
            return (self.visit)(&self.path);
        }
        let (sweep, shapes, x) = (self.sweep, self.shapes, node.x);
        while let Some(index) = pop(&mut candidates) {
            let shape @ &Shape { size, .. } = &shapes[index];
            if size.h > node.free {
                break;
            }
            if size.w > sweep.size.w - x || x < shape.earliest || node.unplaced & shape.twins != 0 {
                continue;
            }
            let (free, end) = (node.free - size.h, x + size.w);
            let edge = node.edge.min(end);
            // No later shape is lower. So if another as tall does not fit, the rest stays empty.
            if free < size.h && i128::from(free) * i128::from(edge - x) > node.slack {
                continue;
            }
            let leeway = node.leeway - shape.column_cost * i128::from(sweep.left_columns(x, end));
            if leeway < 0 {
                continue;
            }
            let Some(rooms) = sweep.combs.take(&node.rooms, size.h, x, end, &shape.least_load)
            else {
                continue;
            };
            let (unplaced, running) = (node.unplaced & !shape.own, node.running | 1 << index);
            self.edges[index] = end;
            self.path.push(Start { size, x });
            if self.is_own()? {
                let child = Node { free, edge, leeway, unplaced, running, rooms, ..*node };
                self.fill(&child, candidates & unplaced)?;
            }
            self.path.pop();
        }
        self.move_on(node)
    }

    /// Leaves the free height empty up to the next edge, and fills there.
    fn move_on(&mut self, node: &Node) -> Result<()> {
        let (sweep, x) = (self.sweep, node.edge);
        let empty = |columns: i64| i128::from(node.free) * i128::from(columns);
        let slack = node.slack - empty(x - node.x);
        if slack < 0 || x == sweep.size.w {
            return Ok(());
        }
        let leeway = node.leeway - sweep.rules.price * empty(sweep.left_columns(node.x, x));
        let rooms = sweep.combs.take(&node.rooms, node.free, node.x, x, &[0; _]);
        let Some(rooms) = rooms.filter(|_| leeway >= 0) else { return Ok(()) };
        let mut next = Node { x, edge: sweep.size.w, slack, leeway, rooms, ..*node };
        let mut running = node.running;
        while let Some(index) = pop(&mut running) {
            if self.edges[index] == x {
                next.free += self.shapes[index].size.h;
                next.running &= !(1 << index);
            } else {
                next.edge = next.edge.min(self.edges[index]);
            }
        }
        // A shape that fits in the column before x could slide into it.
        let slides = |shape: &Shape| sweep.rules.is_slid_left && shape.size.h <= node.free;
        let first = self.shapes.iter().take_while(|shape| slides(shape)).count();
        self.fill(&next, node.unplaced & Set::MAX.unbounded_shl(first as u32))
    }

    /// Whether this thread searches the current node. All meet the shared nodes in one order, and each
    /// number is drawn by exactly one of them.
    fn is_own(&mut self) -> Result<bool> {
        self.nodes += 1;
        if self.nodes % NODES_PER_LOOK_AT_THE_CLOCK == 1 {
            self.sweep.limits.check_time()?;
        }
        let Some(tickets) = self.sweep.tickets.filter(|_| self.path.len() == SHARED_DEPTH) else {
            return Ok(true);
        };
        let number = self.shared;
        self.shared += 1;
        self.ticket.get_or_insert_with(|| tickets.fetch_add(1, Relaxed));
        Ok(self.ticket.take_if(|ticket| *ticket == number).is_some())
    }
}
