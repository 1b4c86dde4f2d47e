//! Bottom-left among the maximal empty rectangles: each item in turn takes the lowest place with room.
//!
//! Unlike the methods on a skyline it fills the holes under large items, so it suits very mixed sizes.
//! Equal items go in whole rows, so a pass over many copies is quick.

use super::axes::Axes;
use crate::base::budget::{Budget, Stopped};
use crate::base::sort::sort;
use crate::heuristic::holes::Holes;
use crate::heuristic::tuning::{FIRST_LOOKS, LARGEST, LOOKS};
use crate::heuristic::{Found, Method, Target, log_uniform};
use crate::instance::{Item, Packing, Question, Region, Size, Spot};
use fastrand::Rng;

/// What the items go by, the greatest first.
#[derive(Clone, Copy)]
pub(super) enum Order {
    Height,
    LongestSide,
    Area,
}

/// Runs passes with random boxes and orders.
#[derive(Default)]
pub(super) struct BottomLeft {
    /// The items by falling area. Each kind has its item, and its range of them.
    members: Vec<u32>,
    kinds: Vec<(Item, usize, usize)>,
    passes: usize,
    /// The axes, the width and the order of the last success.
    proven: Option<(Axes, i64, Order)>,
    running: Option<RowPacking>,
}

struct RowPacking {
    /// Holes grow along x, so these are the given axes, swapped.
    view: Axes,
    order: Order,
    holes: Holes,
    /// Each kind's rank, its index and its first member that has no place. The last goes next.
    waiting: Vec<((i64, Size), usize, usize)>,
    /// What each row covers, the size of its items, and its first member.
    rows: Vec<(Region, Size, usize)>,
}

impl Method for BottomLeft {
    fn step(&mut self, target: &Target, rng: &mut Rng, budget: &mut Budget) -> Found {
        if self.is_running() {
            return self.advance(target, budget);
        }
        budget.charge(2000)?;
        let (axes, width, order) = self.draw(target, rng);
        if let Some(size) = axes.target(target, width) {
            self.start(target, (axes, size), order, budget)?;
        }
        Ok(None)
    }
}

impl BottomLeft {
    pub fn is_running(&self) -> bool {
        self.running.is_some()
    }

    /// For the least area, the width may be near the last good one, or suit the largest items.
    fn draw(&self, target: &Target, rng: &mut Rng) -> (Axes, i64, Order) {
        let axes = Axes { transposed: rng.bool() };
        let order = match rng.u8(..6) {
            0 => Order::LongestSide,
            1 => Order::Area,
            _ => Order::Height,
        };
        match (rng.u8(..4), self.proven) {
            _ if target.objective.question != Question::LeastArea => {}
            (0, Some((axes, width, order))) => {
                let change = log_uniform(rng, 1.0, width as f64 / 20.0) as i64;
                return (axes, (width + if rng.bool() { change } else { -change }).max(1), order);
            }
            (1, _) => {
                let sides = self.kinds.iter().take(rng.usize(1..=LARGEST)).map(|kind| {
                    let size = axes.size(kind.0.placed_size(kind.0.rotatable && rng.bool()));
                    size.w * i64::from(rng.u8(..3) > 0)
                });
                return (axes, sides.sum::<i64>().max(1), order);
            }
            _ => {}
        }
        (axes, axes.draw_width(target, rng), order)
    }

    fn find_kinds(&mut self, target: &Target, budget: &mut Budget) -> Result<(), Stopped> {
        let items = &target.instance.items;
        let key = |(item, i): (&Item, u32)| {
            let size = item.canonical().size;
            (-size.w.saturating_mul(size.h), size, item.rotatable, i)
        };
        budget.charge(10 * items.len() as u64)?;
        let mut order: Vec<_> = items.iter().zip(0..).map(key).collect();
        sort(&mut order, budget)?;
        for run in order.chunk_by(|a, b| (a.1, a.2) == (b.1, b.2)) {
            let first = self.members.len();
            self.members.extend(run.iter().map(|entry| entry.3));
            self.kinds.push((Item::free(run[0].1, run[0].2), first, self.members.len()));
        }
        Ok(())
    }

    /// Begins a pass in a box of this size on these axes.
    pub fn start(
        &mut self,
        target: &Target,
        (axes, size): (Axes, Size),
        order: Order,
        budget: &mut Budget,
    ) -> Result<(), Stopped> {
        if self.kinds.is_empty() {
            self.find_kinds(target, budget)?;
        }
        let view = Axes { transposed: !axes.transposed };
        let entries = self.kinds.iter().enumerate().map(|(index, &(item, first, _))| {
            let Size { w, h } = view.size(item.size);
            let rank = match order {
                Order::LongestSide => w.max(h),
                Order::Area => w.saturating_mul(h),
                Order::Height if item.rotatable => w.min(h),
                Order::Height => w,
            };
            ((rank, Size::new(w, h)), index, first)
        });
        let (mut waiting, mut holes) = (Vec::from_iter(entries), Holes::default());
        sort(&mut waiting, budget)?;
        self.passes += 1;
        let reach = FIRST_LOOKS.saturating_mul(self.passes).min(LOOKS) / waiting.len();
        holes.reset(size.transposed(), view.size(target.extent.thinnest), reach.clamp(32, 4_000));
        self.running = Some(RowPacking { view, order, holes, waiting, rows: Vec::new() });
        Ok(())
    }

    /// Places a row of equal items, or ends the pass.
    pub fn advance(&mut self, target: &Target, budget: &mut Budget) -> Found {
        let Some(RowPacking { view, holes, waiting, rows, .. }) = &mut self.running else {
            return Ok(None);
        };
        let Some((_, kind, first)) = waiting.last_mut() else { return self.finish(target, budget) };
        let ((item, _, end), mut ticks) = (&self.kinds[*kind], 40);
        let places = item.orientations().filter_map(|way| {
            let size = view.size(way.1);
            ticks += holes.all.len() as u64;
            let roomy = holes.all.iter().filter(|hole| size.fits_in(hole.size()));
            Some((*roomy.min_by_key(|hole| (hole.left, hole.bottom))?, size))
        });
        let Some((hole, size)) =
            places.min_by_key(|(hole, size)| (hole.left + size.w, hole.bottom))
        else {
            self.running = None;
            return Ok(None);
        };
        let count = (hole.size().h / size.h).min((end - *first) as i64);
        let row = Region::new([hole.left, hole.bottom], Size::new(size.w, count * size.h));
        holes.take((row.left, row.bottom), row.size(), 0, &mut ticks);
        rows.push((row, size, *first));
        *first += count as usize;
        waiting.pop_if(|next| next.2 == *end);
        budget.charge(ticks).map(|()| None)
    }

    fn finish(&mut self, target: &Target, budget: &mut Budget) -> Found {
        let Some(RowPacking { view, order, rows, .. }) = self.running.take() else {
            return Ok(None);
        };
        let (items, mut used) = (&target.instance.items, Size::default());
        let mut spots = vec![Spot::default(); items.len()];
        for (row, size, first) in rows {
            let count = row.size().h / size.h;
            budget.charge(10 * count as u64)?;
            for (place, &i) in (0..count).zip(&self.members[first..]) {
                let turned = view.size(size) != items[i as usize].size;
                spots[i as usize] =
                    view.spot(Spot { x: row.left, y: row.bottom + place * size.h, turned });
            }
            used = used.join(Size::new(row.right, row.top));
        }
        self.proven = Some((Axes { transposed: !view.transposed }, used.h, order));
        Ok(Some(Packing { spots, size: view.size(used), choices: Vec::new() }))
    }
}
