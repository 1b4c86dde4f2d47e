//! Best fit on a skyline, in near-linear time: the lowest ledge takes the item that suits it best.

use super::axes::Axes;
use crate::base::budget::{Budget, Stopped};
use crate::base::sort::{sort, sort_key};
use crate::heuristic::ledges::Ledges;
use crate::heuristic::shape_index::ShapeIndex;
use crate::heuristic::tuning::BATCH;
use crate::heuristic::{Found, Method, Target};
use crate::instance::{Packing, Size, Spot};
use fastrand::Rng;

/// Runs best fit again and again, with random boxes and rules.
#[derive(Default)]
pub(super) struct BestFit(Option<SkylinePacking>);

impl Method for BestFit {
    fn step(&mut self, target: &Target, rng: &mut Rng, budget: &mut Budget) -> Found {
        let Some(pass) = &mut self.0 else {
            self.0 = SkylinePacking::new(target, rng, budget)?;
            return Ok(None);
        };
        if pass.advance(target, budget)? {
            return Ok(None);
        }
        let whole = self.0.take().filter(|pass| pass.offered_left == 0 && pass.waiting.is_empty());
        Ok(whole.map(|pass| Packing {
            spots: pass.spots,
            size: pass.axes.size(pass.used),
            choices: Vec::new(),
        }))
    }
}

struct SkylinePacking {
    axes: Axes,
    height: i64,
    /// Which item to take when none fits snugly: the widest or the tallest.
    widest_first: bool,
    /// Whether an item that is level with a neighbour counts as snug.
    levels: bool,
    ledges: Ledges,
    /// Items not yet on offer, roughly the smallest first.
    waiting: Vec<(i64, u32)>,
    /// The batch. A shape's id is twice its item's place here, plus 1 if it is turned.
    offered: Vec<Option<u32>>,
    offered_left: usize,
    by_width: ShapeIndex,
    /// The same shapes, transposed.
    by_height: ShapeIndex,
    spots: Vec<Spot>,
    used: Size,
}

impl SkylinePacking {
    fn new(target: &Target, rng: &mut Rng, budget: &mut Budget) -> Result<Option<Self>, Stopped> {
        budget.charge(1000)?;
        let axes = Axes { transposed: rng.bool() };
        let Some(size) = axes.target(target, axes.draw_width(target, rng)) else {
            return Ok(None);
        };
        let mut waiting = Vec::with_capacity(target.instance.len());
        for (item, index) in target.instance.items.iter().zip(0..) {
            budget.charge(15)?;
            // The random factor gives each batch a mix of sizes.
            let length = item.size.w.max(item.size.h) as f64 * f64::from(rng.u16(1 << 14..));
            waiting.push((sort_key(length), index));
        }
        sort(&mut waiting, budget)?;
        Ok(Some(Self {
            axes,
            height: size.h,
            widest_first: rng.bool(),
            levels: rng.bool(),
            ledges: Ledges::new(size.w, size.h),
            spots: vec![Spot::default(); waiting.len()],
            waiting,
            offered: Vec::new(),
            offered_left: 0,
            by_width: ShapeIndex::default(),
            by_height: ShapeIndex::default(),
            used: Size::default(),
        }))
    }

    /// Places an item or gives up a ledge. Returns whether there is more to do.
    fn advance(&mut self, target: &Target, budget: &mut Budget) -> Result<bool, Stopped> {
        if self.offered_left < BATCH / 2 && !self.waiting.is_empty() {
            self.restock(target, budget)?;
        }
        budget.charge(30 * u64::from(self.offered.len().ilog2() + 1))?;
        let (ledge, [left, right]) = self.ledges.lowest();
        let room = Size::new(ledge.w, self.height - ledge.y);
        let Some((size, id)) = self.choose(room, [left.max(right), left.min(right)]) else {
            self.ledges.lift(ledge.x, ledge.w, left.min(right));
            return Ok(room.h > 0);
        };
        let x = self.ledges.place(size);
        for id in [id, id ^ 1] {
            self.by_width.remove(id);
            self.by_height.remove(id);
        }
        if let Some(item) = self.offered[id as usize / 2].take() {
            let spot = Spot { x, y: ledge.y, turned: id % 2 == 1 };
            self.spots[item as usize] = self.axes.spot(spot);
        }
        self.used = Size::new(self.used.w.max(x + size.w), self.used.h.max(ledge.y + size.h));
        self.offered_left -= 1;
        Ok(self.offered_left > 0)
    }

    fn choose(&self, room: Size, walls: [i64; 2]) -> Option<(Size, u32)> {
        let tallest = |h: i64| {
            let found = self.by_height.widest(Size::new(h, room.w));
            found.map(|(size, id)| (size.transposed(), id))
        };
        let widest = self.by_width.widest(room)?;
        let level = walls.map(|wall| {
            self.levels.then(|| tallest(wall)).flatten().filter(|shape| shape.0.h == wall)
        });
        if widest.0.w == room.w {
            return level.into_iter().flatten().find(|shape| shape.0.w == room.w).or(Some(widest));
        }
        // What the widest item leaves of a narrow ledge is the least that can be lost there.
        if self.widest_first {
            return Some(widest);
        }
        let choice = level[0].or_else(|| tallest(room.h))?;
        let rest = Size::new(room.w - choice.0.w, room.h);
        Some(if self.by_width.widest(rest).is_some() { choice } else { widest })
    }

    fn restock(&mut self, target: &Target, budget: &mut Budget) -> Result<(), Stopped> {
        self.offered.retain(Option::is_some);
        let keep = self.waiting.len().saturating_sub(BATCH - self.offered.len());
        self.offered.extend(self.waiting.drain(keep..).map(|entry| Some(entry.1)));
        self.offered_left = self.offered.len();
        let mut shapes = Vec::new();
        for (&item, place) in self.offered.iter().flatten().zip(0..) {
            budget.charge(30)?;
            let ways = target.instance.items[item as usize].orientations();
            shapes.extend(ways.map(|way| (self.axes.size(way.1), 2 * place + u32::from(way.0))));
        }
        let transposed = shapes.iter().map(|&(size, id)| (size.transposed(), id)).collect();
        self.by_height = ShapeIndex::new(transposed, 2 * self.offered_left, budget)?;
        self.by_width = ShapeIndex::new(shapes, 2 * self.offered_left, budget)?;
        Ok(())
    }
}
