//! Puts the blocks on the grid, for each pool and resource, with the drains cut back around pinned jobs.

use super::blocks::{Claim, add_up, blocked_load, union};
use super::unit::Unit;
use super::{Block, FAR, Grid, Halt, Item, Pool, Size};
use crate::base::budget::Budget;
use crate::base::segments::Span;
use crate::model::{Error, ErrorKind, MAX_RECTS, Number, Problem, Rect};
use std::collections::BTreeMap;

/// A block's x, y, width and height in units, grown by the gap as an item is. The origin lies inside
/// the trim, and what is left of it or below it is cut off.
pub(super) fn block_in_units(block: &Rect, unit: Unit, gap: Size, trim: i64) -> [i64; 4] {
    let extent = |start: Option<Number>, length: Number, gap: i64| {
        let (start, length) = (start.map_or(0, |at| unit.exact(at)) - trim, unit.exact(length));
        (start.max(0), if length > 0 { (length + gap + start.min(0)).max(0) } else { 0 })
    };
    let (x, w) = extent(block.x(), block.width(), gap.w);
    let (y, h) = extent(block.y(), block.height(), gap.h);
    [x, y, w, h]
}

impl Grid {
    /// Nothing is left of a block that ends within the trim.
    fn block(&self, block: &Rect) -> Option<Block> {
        let ([x, y, w, h], step) =
            (block_in_units(block, self.unit, self.gap, self.trim), self.step);
        let ([x, w], [y, h]) = (self.cells[0].around(x, w), self.cells[1].around(y, h));
        let span = Span { left: x / step.w, right: (x + w) / step.w, height: h / step.h };
        (w > 0).then_some(Block { span, y: y / step.h })
    }

    /// For each row of the stock that has flaws of its own, their union with the `shared` blocks.
    pub(super) fn stock_flaws(
        &self,
        problem: &Problem,
        shared: &[Block],
        budget: &mut Budget,
    ) -> Result<BTreeMap<usize, Vec<Block>>, Halt> {
        let mut by_row = BTreeMap::<_, Vec<_>>::new();
        let flaws = problem.blocks().iter().filter_map(|it| it.stock_row().zip(self.block(it)));
        for (row, block) in flaws.filter(|flaw| flaw.1.span.height > 0) {
            by_row.entry(row).or_default().push(block);
        }
        let mut room = MAX_RECTS;
        for own in by_row.values_mut() {
            let claims = own.iter().chain(shared).map(|&block| (block, Claim::Block));
            *own = union(&Vec::from_iter(claims), room, budget)?.ok_or_else(too_many_pieces)?;
            room -= own.len();
        }
        Ok(by_row)
    }
}

fn too_many_pieces() -> Error {
    Error::new(ErrorKind::TooLarge, format!("the blocks overlap in more than {MAX_RECTS} pieces"))
}

/// The blocks that all sheets or the box have, and the pinned jobs that a drain meets in time.
pub(super) struct Claims<'a> {
    problem: &'a Problem,
    all: Vec<(&'a Rect, Block, Claim)>,
}

impl<'a> Claims<'a> {
    /// `items` has the window and the first mode of each rectangle.
    pub fn new(
        problem: &'a Problem,
        grid: &Grid,
        items: &[Item],
        budget: &mut Budget,
    ) -> Result<Self, Halt> {
        let on_grid = |block: &'a Rect| {
            let claim = if block.is_drain() { Claim::Drain } else { Claim::Block };
            Some((block, grid.block(block).filter(|_| block.sheet().is_none())?, claim))
        };
        let mut all: Vec<_> = problem.blocks().iter().filter_map(on_grid).collect();
        let drains = all.iter().filter(|it| it.2 == Claim::Drain);
        let drained = add_up(drains.map(|it| Span { height: 1, ..it.1.span }), 1);
        let rects = if drained.is_empty() { &[] } else { problem.rects() };
        for (i, (rect, item)) in rects.iter().zip(items).enumerate() {
            budget.charge(20)?;
            let longest = grid.shapes(rect).map(|shape| shape.2.w).max().unwrap_or(0);
            let next = drained.get(drained.partition_point(|span| span.right <= item.max_x));
            if next.is_none_or(|span| span.left - item.max_x >= longest) {
                continue;
            }
            if let Some(choice) = open_choice(problem, rect, item) {
                let message = format!(
                    "{} is pinned where a drain must yield to it, so it cannot have a choice of {choice}",
                    problem.label(i)
                );
                return Err(Error::new(ErrorKind::Conflict, message).into());
            }
            let span =
                Span { left: item.max_x, right: item.max_x + item.size.w, height: item.size.h };
            let pin = (rect, Block { span, y: item.y.unwrap_or(0) }, Claim::Pin);
            all.extend((rect.width() > Number::ZERO).then_some(pin));
        }
        Ok(Self { problem, all })
    }

    /// What is blocked of a shared resource, of which each takes `demand`.
    pub fn load(&self, demand: impl Fn(&Rect) -> i64, capacity: i64) -> Vec<Span> {
        let spans = self
            .all
            .iter()
            .map(|&(rect, it, claim)| (Span { height: demand(rect), ..it.span }, claim));
        blocked_load(spans.filter(|it| it.0.height > 0), capacity, capacity)
    }

    /// When each machine is blocked.
    pub fn machines(&self, budget: &mut Budget) -> Result<Vec<Vec<Span>>, Halt> {
        let mut claims = vec![Vec::new(); self.problem.machines().len()];
        for &(rect, block, claim) in &self.all {
            budget.charge(200 * rect.machines().len() as u64)?;
            for &machine in rect.machines() {
                claims[machine].push((Span { height: 1, ..block.span }, claim));
            }
        }
        Ok(claims.into_iter().map(|own| blocked_load(own.into_iter(), 1, 1)).collect())
    }

    /// What is blocked of the pool at `index`, in which pins and drains share `capacity`.
    pub fn in_pool(
        &self,
        index: usize,
        pool: &Pool,
        capacity: i64,
        budget: &mut Budget,
    ) -> Result<Vec<Block>, Halt> {
        budget.charge(300 * self.all.len() as u64)?;
        let own = self.all.iter().filter(|it| it.0.takes_pool(index));
        let own = own.filter_map(|&(_, Block { span, y }, claim)| {
            let span = Span { height: span.height.min(pool.height - y), ..span };
            (span.height > 0).then_some((Block { span, y: pool.base + y }, claim))
        });
        if self.problem.is_cumulative() {
            let sums = blocked_load(
                own.map(|(it, claim)| (it.span, claim)),
                capacity,
                pool.height.min(FAR),
            );
            return Ok(sums.into_iter().map(|span| Block { span, y: 0 }).collect());
        }
        let pieces = union(&Vec::from_iter(own), MAX_RECTS, budget)?;
        Ok(pieces.ok_or_else(too_many_pieces)?)
    }
}

/// What keeps the space that a pinned job takes from being known beforehand.
fn open_choice(problem: &Problem, rect: &Rect, item: &Item) -> Option<&'static str> {
    let has_area = !rect.is_empty();
    let choices = [
        ("modes", rect.mode_count() > 1),
        ("machines", rect.machines().len() > 1),
        ("pools", has_area && problem.pools().len() > 1 && rect.pools().len() != 1),
        ("y", has_area && !problem.is_cumulative() && item.y.is_none()),
        ("orientations", rect.is_rotatable() && rect.width() != rect.height()),
        ("being left out", rect.skip_cost().is_some()),
    ];
    choices.into_iter().find_map(|(choice, is_open)| is_open.then_some(choice))
}
