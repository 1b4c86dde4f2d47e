//! The sweep: fixes x from left to right, whatever the size of the coordinates.
//!
//! Any packing can be pushed left until each item starts at 0 or at another's right edge. At each
//! edge the sweep starts a set of items, shortest first, and then moves to the next edge. The
//! height that it leaves free on the way is waste, of which the box can afford only its slack.
//!
//! A child is numbered by the shape that it starts. The last child starts nothing more here.

mod edges;
mod shapes;

use super::Search;
use super::rules::{MIRROR, TWINS};
use super::x_then_y::{XTree, x_then_y};
use crate::instance::{Instance, Size, Spot};
use crate::rules::{Needs, Rule, Rules};
use edges::{BitEdges, Edges, ListEdges};
use shapes::{AtMost, Bits, Shape};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// Starts an item only where the columns just before are too full for it.
///
/// Under the cumulative constraint alone any other item can slide left, so this keeps a cumulative
/// solution if there is one. With y it may lose every packing. A search that uses it therefore
/// proves nothing once it has met an x solution, and says so through its `doubt` flag.
pub(super) const LEFT_SHIFT: Rule =
    Rule { name: "left-shift", needs: &[Needs::FreeX, Needs::OnePacking] };

const MAX_SHAPES: usize = 128;
const MAX_ITEMS: usize = 1024;

/// The child that moves on to the next edge.
const MOVE_ON: u64 = MAX_SHAPES as u64;

fn kinds(instance: &Instance, rules: &Rules) -> Vec<usize> {
    if rules.on(TWINS) { instance.kinds() } else { (0..instance.len()).collect() }
}

/// Whether a bit mask can hold the shapes of these items.
pub(super) fn suits(instance: &Instance, size: Size, rules: &Rules) -> bool {
    instance.len() <= MAX_ITEMS
        && shapes::list(instance, &kinds(instance, rules), size).len() <= MAX_SHAPES
}

/// The search, for unconstrained items that each fit in the box. With a `doubt` flag it uses
/// [`LEFT_SHIFT`].
pub(super) fn search(
    instance: Arc<Instance>,
    size: Size,
    rules: &Rules,
    doubt: Option<Arc<AtomicBool>>,
) -> Box<dyn Search> {
    let kinds = kinds(&instance, rules);
    let list = shapes::list(&instance, &kinds, size);
    let narrow = list.iter().all(|shape| shape.0.w < 64) && size.w < 1 << 16 && size.h < 1 << 32;
    let build = match (list.len() <= 64, narrow) {
        (true, true) => Sweep::<u64, BitEdges>::search,
        (true, false) => Sweep::<u64, ListEdges>::search,
        (false, _) => Sweep::<u128, ListEdges>::search,
    };
    build(Plan { instance, size, kinds, list, mirror: rules.on(MIRROR), doubt })
}

/// What a sweep is built from.
struct Plan {
    instance: Arc<Instance>,
    size: Size,
    kinds: Vec<usize>,
    list: Vec<(Size, usize)>,
    mirror: bool,
    doubt: Option<Arc<AtomicBool>>,
}

/// What stays the same during a search.
struct Tables<B> {
    plan: Plan,
    shapes: Vec<Shape<B>>,
    by_height: Box<AtMost<B>>,
    by_width: Box<AtMost<B>>,
    /// By the width of the kind's narrowest shape.
    by_least_width: Box<AtMost<B>>,
    /// Every shape under [`LEFT_SHIFT`], and else none.
    shiftable: B,
}

#[derive(Clone, Copy)]
struct Frame<B, Ahead, Area> {
    x: i64,
    /// The height that is still free at x.
    free: i64,
    /// The slack that is not yet wasted.
    spare: Area,
    ahead: Ahead,
    unplaced: B,
    /// The shapes that may still start at x.
    candidates: B,
    /// The child that the path takes from here.
    child: u64,
}

type FrameOf<B, E> = Frame<B, <E as Edges>::Ahead, <E as Edges>::Area>;

#[derive(Clone)]
struct Sweep<B: Bits, E: Edges> {
    tables: Arc<Tables<B>>,
    frames: Vec<FrameOf<B, E>>,
    depth: usize,
    /// The unplaced items of each kind.
    counts: Vec<u32>,
    edges: E,
    /// The slack that the mirror rule keeps for the right half.
    reserve: E::Area,
}

impl<B: Bits, E: Edges> Sweep<B, E> {
    fn search(plan: Plan) -> Box<dyn Search> {
        let (instance, size) = (plan.instance.clone(), plan.size);
        let sizes = || plan.list.iter().map(|shape| shape.0);
        let least_width = |&(_, kind): &(Size, usize)| {
            plan.list
                .iter()
                .filter(|shape| shape.1 == kind)
                .fold(size.w, |least, shape| least.min(shape.0.w))
        };
        let slack = size.area() - instance.area;
        let area = |value: i128| E::Area::try_from(value).unwrap_or((-1).into());
        let reserve = area(if plan.mirror { slack - slack / 2 } else { 0 });
        let mut counts = vec![0; instance.len()];
        plan.kinds.iter().for_each(|&kind| counts[kind] += 1);
        let all = !B::starting_at(plan.list.len() as u64);
        let ahead = E::Ahead::default();
        let root = Frame {
            x: 0,
            free: size.h,
            spare: area(slack),
            ahead,
            unplaced: all,
            candidates: all,
            child: 0,
        };
        let tables = Tables {
            shapes: shapes::with_masks(&plan.list),
            by_height: AtMost::new(sizes().map(|size| size.h), size.h),
            by_width: AtMost::new(sizes().map(|size| size.w), size.w),
            by_least_width: AtMost::new(plan.list.iter().map(least_width), size.w),
            shiftable: if plan.doubt.is_some() { all } else { B::NONE },
            plan,
        };
        let frames = vec![root; 2 * instance.len() + 1];
        let edges = E::new(instance.len(), size.w);
        x_then_y(
            Self { tables: Arc::new(tables), frames, depth: 0, counts, edges, reserve },
            instance,
            size,
        )
    }

    /// Moves `frame` to the next edge where something can start. False if it fails on the way.
    #[inline(always)]
    fn move_on(&self, frame: &mut FrameOf<B, E>) -> bool {
        let tables = &*self.tables;
        let width = tables.plan.size.w;
        loop {
            let Some((edge, freed, ahead)) = self.edges.next(frame.ahead, frame.x) else {
                return false;
            };
            let waste_to = |x: i64| E::Area::from(frame.free) * E::Area::from(x - frame.x);
            let spare = frame.spare - waste_to(edge);
            let half_wasted = (frame.x < width / 2)
                & (frame.spare - waste_to(edge.min(width / 2)) < self.reserve);
            let too_late = frame.unplaced & !tables.by_least_width.maybe(width - edge) != B::NONE;
            if (spare < 0.into()) | half_wasted | too_late {
                return false;
            }
            let could_slide = tables.shiftable & tables.by_height.surely(frame.free);
            let free = frame.free + freed;
            let fitting = tables.by_height.maybe(free) & tables.by_width.maybe(width - edge);
            let candidates = frame.unplaced & fitting & !could_slide;
            *frame = Frame { x: edge, free, spare, ahead, candidates, ..*frame };
            if candidates != B::NONE {
                return true;
            }
        }
    }

    #[inline(always)]
    fn enter(&mut self, child: u64, frame: FrameOf<B, E>) -> Option<u64> {
        self.frames[self.depth].child = child;
        self.depth += 1;
        self.frames[self.depth] = frame;
        Some(child)
    }
}

impl<B: Bits, E: Edges> XTree for Sweep<B, E> {
    #[inline(always)]
    fn descend(&mut self, from: u64, work: &mut u64) -> Option<u64> {
        let here = self.frames[self.depth];
        let mut rest = here.candidates & B::starting_at(from);
        *work += 14;
        while let Some(index) = rest.pop_first() {
            *work += 9;
            let Shape { size, kind, same_kind, followers } = self.tables.shapes[index];
            if (size.h > here.free) | (size.w > self.tables.plan.size.w - here.x) {
                continue;
            }
            let free = here.free - size.h;
            let unplaced =
                if self.counts[kind] == 1 { here.unplaced & !same_kind } else { here.unplaced };
            let candidates =
                here.candidates & unplaced & followers & self.tables.by_height.maybe(free);
            let ahead = self.edges.push(here.ahead, here.x, size.w, size.h);
            let mut frame = Frame { free, ahead, unplaced, candidates, ..here };
            if candidates != B::NONE || unplaced == B::NONE || self.move_on(&mut frame) {
                self.counts[kind] -= 1;
                return self.enter(index as u64, frame);
            }
            self.edges.pop(here.x, size.w, size.h);
        }
        let mut frame = here;
        if from <= MOVE_ON && self.move_on(&mut frame) { self.enter(MOVE_ON, frame) } else { None }
    }

    #[inline(always)]
    fn ascend(&mut self, child: u64) {
        self.depth -= 1;
        if let Some(shape) = self.tables.shapes.get(child as usize) {
            self.counts[shape.kind] += 1;
            self.edges.pop(self.frames[self.depth].x, shape.size.w, shape.size.h);
        }
    }

    #[inline(always)]
    fn is_complete(&self) -> bool {
        self.frames[self.depth].unplaced == B::NONE
    }

    fn write_spots(&self, spots: &mut [Spot]) {
        let plan = &self.tables.plan;
        if let Some(doubt) = &plan.doubt {
            doubt.store(true, Relaxed);
        }
        spots.fill(Spot { x: -1, y: 0, turned: false });
        for frame in &self.frames[..self.depth] {
            let Some(shape) = self.tables.shapes.get(frame.child as usize) else { continue };
            if let Some(i) =
                (shape.kind..spots.len()).find(|&i| plan.kinds[i] == shape.kind && spots[i].x < 0)
            {
                spots[i] =
                    Spot { x: frame.x, y: 0, turned: plan.instance.items[i].size != shape.size };
            }
        }
    }
}
