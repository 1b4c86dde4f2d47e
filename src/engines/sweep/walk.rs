//! The tree of one sweep, a node at a time.
//!
//! A child is numbered by the shape that it starts. The last child starts nothing more here.

use super::MAX_SHAPES;
use super::balance::Balance;
use super::comb::{Combs, Rooms};
use super::edges::Edges;
use super::layout::Layout;
use super::shapes::{self, AtMost, Bits, Shape};
use crate::instance::Size;
use std::sync::Arc;

/// The child that moves on to the next edge.
const MOVE_ON: u64 = MAX_SHAPES as u64;

/// What stays the same during a search.
pub(super) struct Tables<B> {
    pub layout: Layout,
    shapes: Vec<Shape<B>>,
    by_height: Box<AtMost<B>>,
    by_width: Box<AtMost<B>>,
    /// By the width of the kind's narrowest shape.
    by_least_width: Box<AtMost<B>>,
    /// Every shape under the left-shift rule, and else none.
    shiftable: B,
    pub combs: Option<Combs>,
    pub balance: Balance,
}

#[derive(Clone, Copy)]
pub(super) struct Frame<B, Ahead, Area> {
    pub x: i64,
    /// The height that is still free at x.
    pub free: i64,
    /// The slack that is not yet wasted.
    pub spare: Area,
    /// What the left half may still cost: see [`Balance`].
    pub leeway: Area,
    ahead: Ahead,
    unplaced: B,
    /// The shapes that may still start at x.
    pub candidates: B,
    /// The child that the path takes from here.
    child: u64,
}

type FrameOf<B, E> = Frame<B, <E as Edges>::Ahead, <E as Edges>::Area>;

#[derive(Clone)]
pub(super) struct Walk<B: Bits, E: Edges> {
    pub tables: Arc<Tables<B>>,
    frames: Vec<FrameOf<B, E>>,
    depth: usize,
    /// For each node on the path, what it leaves of the combs.
    rooms: Vec<Rooms>,
    /// The unplaced items of each kind.
    pub counts: Vec<u32>,
    /// For each shape, the earliest start of each of its copies, and which of those is next.
    earliest: Vec<i64>,
    cursors: Vec<usize>,
    edges: E,
}

impl<B: Bits, E: Edges> Walk<B, E> {
    pub fn new(layout: Layout) -> Self {
        let Layout { size, shapes, counts, .. } = &layout;
        let sizes = || shapes.iter().map(|shape| shape.0);
        let mut least_widths = vec![size.w; counts.len()];
        for &(size, kind) in shapes {
            least_widths[kind] = least_widths[kind].min(size.w);
        }
        let area = |value: i128| E::Area::try_from(value).unwrap_or((-1).into());
        let balance = Balance::new(&layout);
        let (spare, leeway) = (area(layout.slack()), area(balance.leeway));
        let (all, ahead) = (!B::starting_at(shapes.len() as u64), E::Ahead::default());
        let root = Frame {
            x: 0,
            free: size.h,
            spare,
            leeway,
            ahead,
            unplaced: all,
            candidates: all,
            child: 0,
        };
        let mut slots = 0;
        let first_slot = |&(_, kind): &(Size, usize)| {
            slots += counts[kind] as usize;
            slots - counts[kind] as usize
        };
        let cursors = shapes.iter().map(first_slot).collect();
        let combs = layout.comb.then(|| Combs::new(*size, shapes, counts));
        let mut rooms = Vec::with_capacity(2 * counts.len() + 1);
        rooms.extend(combs.as_ref().map(|combs| combs.empty));
        Self {
            rooms,
            frames: vec![root; 2 * counts.len() + 1],
            depth: 0,
            counts: counts.clone(),
            earliest: vec![0; slots],
            cursors,
            edges: E::new(counts.len(), size.w),
            tables: Arc::new(Tables {
                shapes: shapes::with_masks(shapes),
                by_height: AtMost::new(sizes().map(|size| size.h), size.h),
                by_width: AtMost::new(sizes().map(|size| size.w), size.w),
                by_least_width: AtMost::new(
                    shapes.iter().map(|shape| least_widths[shape.1]),
                    size.w,
                ),
                shiftable: if layout.left_shift { all } else { B::NONE },
                combs,
                balance,
                layout,
            }),
        }
    }

    /// At the root, ties down the kinds with a count in `tied`. Their items may take only the
    /// shapes in `starts`, each at its x or later. `starts` is in order of x.
    pub fn set_earliest(&mut self, tied: &[u32], starts: impl Iterator<Item = (usize, i64)>) {
        for (shape, &first) in self.tables.shapes.iter().zip(&self.cursors) {
            let slots = &mut self.earliest[first..][..self.counts[shape.kind] as usize];
            slots.fill(if tied[shape.kind] > 0 { i64::MAX } else { 0 });
        }
        for (shape, x) in starts {
            let slots = &mut self.earliest[self.cursors[shape]..];
            slots.iter_mut().filter(|slot| **slot == i64::MAX).take(1).for_each(|slot| *slot = x);
        }
    }

    pub fn layout(&self) -> &Layout {
        &self.tables.layout
    }

    /// The current node.
    pub fn here(&self) -> &FrameOf<B, E> {
        &self.frames[self.depth]
    }

    pub fn rooms(&self) -> Option<&Rooms> {
        self.rooms.last()
    }

    /// See [`Tree::promise`](crate::search::Tree::promise). Of two nodes at one depth, the one that has
    /// come further with more leeway has saved its small items, and has far more below it. The
    /// constants give the least spread to the estimates of hard boxes.
    pub fn promise(&self) -> f64 {
        let (Layout { size, shapes, .. }, here) = (self.layout(), &self.frames[self.depth]);
        let share = |part: i128, all: i128| (part + 1) as f64 / (all + 1).max(1) as f64;
        let leeway = share(here.leeway.into(), self.tables.balance.leeway);
        let leeway = if here.x < size.w / 2 { leeway } else { 0.3 };
        let area = share(self.started().map(|it| shapes[it.0].0.area()).sum(), size.area());
        (leeway + 0.3).powi(3) * (6.0 * (area + share(here.x.into(), size.w.into()))).exp()
    }

    /// The shapes on the path, each with its x.
    pub fn started(&self) -> impl Iterator<Item = (usize, i64)> {
        let starts = self.frames[..self.depth].iter().filter(|frame| frame.child != MOVE_ON);
        starts.map(|frame| (frame.child as usize, frame.x))
    }

    pub fn is_at_root(&self) -> bool {
        self.depth == 0
    }

    /// What the columns from `x` to `edge` cost the left half, at this `rate`.
    #[inline(always)]
    fn left_cost(&self, x: i64, edge: i64, rate: E::Area) -> E::Area {
        rate * E::Area::from((edge.min(self.layout().size.w / 2) - x).max(0))
    }

    /// Moves `frame` to the next edge where something can start. False if it fails on the way.
    #[inline(always)]
    fn move_on(&self, frame: &mut FrameOf<B, E>) -> bool {
        let tables = &*self.tables;
        let (width, fine) = (tables.layout.size.w, E::Area::from(1 << tables.balance.fineness));
        loop {
            let Some((edge, freed, ahead)) = self.edges.next(frame.ahead, frame.x) else {
                return false;
            };
            let spare = frame.spare - E::Area::from(frame.free) * E::Area::from(edge - frame.x);
            let leeway =
                frame.leeway - self.left_cost(frame.x, edge, E::Area::from(frame.free) * fine);
            let too_late = frame.unplaced & !tables.by_least_width.maybe(width - edge) != B::NONE;
            if (spare < 0.into()) | (leeway < 0.into()) | too_late {
                return false;
            }
            let could_slide = tables.shiftable & tables.by_height.surely(frame.free);
            let free = frame.free + freed;
            let fitting = tables.by_height.maybe(free) & tables.by_width.maybe(width - edge);
            let candidates = frame.unplaced & fitting & !could_slide;
            *frame = Frame { x: edge, free, spare, leeway, ahead, candidates, ..*frame };
            if candidates != B::NONE {
                return true;
            }
        }
    }

    /// Whether the wider-first rule forbids starting `size` at `frame`.
    fn follows_narrower(&self, frame: &FrameOf<B, E>, size: Size) -> bool {
        let layout = self.layout();
        let ends_here = |(shape, x): (usize, i64)| {
            let other = layout.shapes[shape].0;
            other.h == size.h && other.w < size.w && x + other.w == frame.x
        };
        layout.wider_first && frame.spare < size.h.into() && self.started().any(ends_here)
    }

    /// Takes out of the combs any `shape` that starts at `x`, and then the waste on the way to `end`,
    /// unless that leaves too little room.
    #[inline(always)]
    fn push_rooms(
        &mut self,
        shape: Option<usize>,
        (mut x, mut free, mut ahead): (i64, i64, E::Ahead),
        end: i64,
    ) -> bool {
        let Some((combs, rooms)) = self.tables.combs.as_ref().zip(self.rooms()) else {
            return true;
        };
        let mut left = shape.map_or(*rooms, |shape| {
            combs.after_start(*rooms, shape, self.tables.shapes[shape].size, x)
        });
        while left.suffice() {
            let Some((edge, freed, beyond)) = self.edges.next(ahead, x).filter(|_| x < end) else {
                self.rooms.push(left);
                return true;
            };
            left = combs.after_waste(left, free, x, edge);
            (x, free, ahead) = (edge, free + freed, beyond);
        }
        false
    }

    #[inline(always)]
    fn enter(&mut self, child: u64, frame: FrameOf<B, E>) -> Option<u64> {
        self.frames[self.depth].child = child;
        self.depth += 1;
        self.frames[self.depth] = frame;
        Some(child)
    }

    /// See [`Tree::descend`](crate::search::Tree::descend).
    #[inline(always)]
    pub fn descend(&mut self, from: u64, work: &mut u64) -> Option<u64> {
        let here = self.frames[self.depth];
        let mut rest = here.candidates & B::starting_at(from);
        *work += 14;
        while let Some(index) = rest.pop_first() {
            *work += 9;
            let Shape { size, kind, same_kind, followers, has_narrower } =
                self.tables.shapes[index];
            let too_early = here.x < self.earliest[self.cursors[index]];
            let too_large = (size.h > here.free) | (size.w > self.tables.layout.size.w - here.x);
            let rate = self.tables.balance.rates[index].into();
            let leeway = here.leeway - self.left_cost(here.x, here.x + size.w, rate);
            if too_large | too_early | (leeway < 0.into()) {
                continue;
            }
            if has_narrower && self.follows_narrower(&here, size) {
                continue;
            }
            let free = here.free - size.h;
            let unplaced =
                if self.counts[kind] == 1 { here.unplaced & !same_kind } else { here.unplaced };
            let candidates =
                here.candidates & unplaced & followers & self.tables.by_height.maybe(free);
            let ahead = self.edges.push(here.ahead, here.x, size.w, size.h);
            let mut frame = Frame { free, leeway, ahead, unplaced, candidates, ..here };
            let goes_on = candidates != B::NONE || unplaced == B::NONE || self.move_on(&mut frame);
            if goes_on && self.push_rooms(Some(index), (here.x, free, ahead), frame.x) {
                self.counts[kind] -= 1;
                self.cursors[index] += 1;
                return self.enter(index as u64, frame);
            }
            self.edges.pop(here.x, size.w, size.h);
        }
        let mut frame = here;
        let goes_on = from <= MOVE_ON
            && self.move_on(&mut frame)
            && self.push_rooms(None, (here.x, here.free, here.ahead), frame.x);
        if goes_on { self.enter(MOVE_ON, frame) } else { None }
    }

    #[inline(always)]
    pub fn ascend(&mut self, child: u64) {
        self.depth -= 1;
        self.rooms.pop();
        if let Some(shape) = self.tables.shapes.get(child as usize) {
            self.counts[shape.kind] += 1;
            self.cursors[child as usize] -= 1;
            self.edges.pop(self.frames[self.depth].x, shape.size.w, shape.size.h);
        }
    }

    /// At the root: whether a search of at most these `ticks` shows that no node is complete.
    pub fn is_dead(&mut self, ticks: u64, work: &mut u64) -> bool {
        let (end, mut from) = (*work + ticks, 0);
        while !self.is_complete() && *work < end {
            if self.descend(from, work).is_some() {
                from = 0;
            } else if self.is_at_root() {
                return true;
            } else {
                from = self.back_up() + 1;
            }
        }
        while !self.is_at_root() {
            self.back_up();
        }
        false
    }

    /// Moves to the parent, and returns the child that it leaves.
    fn back_up(&mut self) -> u64 {
        let child = self.frames[self.depth - 1].child;
        self.ascend(child);
        child
    }

    #[inline(always)]
    pub fn is_complete(&self) -> bool {
        self.frames[self.depth].unplaced == B::NONE
    }
}
