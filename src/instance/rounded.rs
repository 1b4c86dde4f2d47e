//! Aligned items between two instances that have no alignments, on coarser grids of *cells*.
//!
//! Each packing of the aligned items is one of the [`Padded`] items, so those give bounds. Each packing of
//! the [`Rounded`] items is one of the aligned items, so those give packings.

use super::blocks::{Claim, add_up, union};
use super::lattice::{Padded, aligned, along, by_axis, cells, cells_within};
use super::{
    Block, FAR, GridHint, Instance, Item, Kind, Objective, Parts, Penalty, Resource, Size, Spot,
    Stock,
};
use crate::base::budget::{Budget, Stopped};
use crate::base::segments::Span;
use crate::model::MAX_RECTS;
use num_integer::Integer;
use std::collections::BTreeSet;
use std::sync::Arc;

/// Each pitch that is tried takes a pass over the items, so only the greatest alignments are.
const MOST_PITCHES: usize = 6;
/// With more items than this, a pitch for each axis gains more than turning does. Set by reasoning: the
/// waste of a packing falls with their number, and the padding does not.
const MOST_TURNING: usize = 50;

/// A restriction. Each item takes whole cells, with enough *slack* to move up to its own alignment from the
/// start of any cell. One whose alignment divides the pitch needs none.
pub(crate) struct Rounded {
    pub instance: Arc<Instance>,
    pitch: Size,
    phase: Size,
    /// Where the first cell begins, and what each item leaves empty of its last.
    inset: Size,
    padding: Size,
    /// Each item's alignments, and whether it stands turned here.
    origins: Vec<(Size, bool)>,
    /// Whether each alignment is the pitch, so that no item has anywhere to slide to.
    pub is_tight: bool,
}

/// The most that an item moves up from the start of a cell, on each axis. A pinned edge stays where it is.
fn slack(item: &Item, pitch: Size) -> Size {
    let is_pinned = [item.max_x < FAR, item.y.is_some()];
    by_axis(|axis| {
        let align = along(item.aligns(), axis);
        if is_pinned[axis] { 0 } else { align - align.gcd(&along(pitch, axis)) }
    })
}

/// The cells of an item that is placed in this `size`.
fn cells_of(size: Size, slack: Size, pitch: Size) -> Size {
    by_axis(|axis| cells(along(size, axis) + along(slack, axis), along(pitch, axis)))
}

/// The pitch for all these `axes` with which the items grow the least. Each pin begins a cell.
fn best_pitch(instance: &Instance, copies: &dyn Fn(usize) -> usize, axes: &[usize]) -> i64 {
    let on_axes = || axes.iter().flat_map(|&axis| instance.items.iter().map(move |it| (axis, it)));
    let aligns = BTreeSet::from_iter(on_axes().map(|(axis, item)| along(item.aligns(), axis)));
    let holds_pins = |&pitch: &i64| {
        on_axes().all(|(axis, item)| {
            let pin = [(item.max_x < FAR).then_some(item.max_x), item.y][axis];
            pin.is_none_or(|pin| aligned(pin, pitch, along(instance.lattice.phase, axis)) == pin)
        })
    };
    let area = |&pitch: &i64| {
        let pitch = by_axis(|axis| if axes.contains(&axis) { pitch } else { 1 });
        let areas = instance.items.iter().enumerate().map(|(i, item)| {
            let size = cells_of(item.size, slack(item, pitch), pitch);
            size.w as f64 * size.h.max(1) as f64 * copies(i) as f64
        });
        areas.sum::<f64>() * pitch.area() as f64
    };
    let pitches = aligns.into_iter().rev().take(MOST_PITCHES).chain([1]).filter(holds_pins);
    let rated = pitches.map(|pitch| (area(&pitch), pitch));
    rated.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(1, |best| best.1)
}

impl Rounded {
    /// For one box of at most `max`.
    pub fn new(instance: &Instance, max: Size, budget: &mut Budget) -> Result<Self, Stopped> {
        Self::in_rooms(instance, &|_| 1, &[max], instance.blocks.is_empty(), budget)
    }

    /// For so many `copies` of each item, in some of these `rooms`. If those `are_clear` of blocks, an item may
    /// take more of one than its whole cells.
    fn in_rooms(
        instance: &Instance,
        copies: &dyn Fn(usize) -> usize,
        rooms: &[Size],
        are_clear: bool,
        budget: &mut Budget,
    ) -> Result<Self, Stopped> {
        let (items, phase) = (&instance.items, instance.lattice.phase);
        budget.charge((items.len() * (400 + 5 * rooms.len())) as u64)?;
        let mut pitch = by_axis(|axis| best_pitch(instance, copies, &[axis]));
        let is_few = (0..items.len()).map(copies).sum::<usize>() <= MOST_TURNING;
        if pitch.w != pitch.h && is_few && items.iter().any(|item| item.rotatable) {
            let both = best_pitch(instance, copies, &[0, 1]);
            pitch = Size::new(both, both);
        }
        let padding = by_axis(|axis| {
            let paddings = items.iter().flat_map(|item| {
                let (slack, pitch) = (along(slack(item, pitch), axis), along(pitch, axis));
                [item.widths(), item.heights()][axis].map(|side| (-side - slack).rem_euclid(pitch))
            });
            paddings.min().unwrap_or(0)
        });
        let mut rounded = Self {
            instance: Instance::plain(Vec::new()).into(),
            inset: by_axis(|axis| aligned(0, along(pitch, axis), along(phase, axis))),
            origins: Vec::with_capacity(items.len()),
            is_tight: items.iter().all(|item| item.aligns() == pitch),
            pitch,
            phase,
            padding,
        };
        let rooms = Vec::from_iter(rooms.iter().map(|&room| (room, rounded.room(room))));
        let mut own = Vec::with_capacity(items.len());
        for item in items {
            let (turned, shape) = rounded.shape(item, &rooms, are_clear);
            rounded.origins.push((item.aligns(), turned));
            own.push(rounded.constrained(item, shape));
        }
        let resources = instance.resources.iter().map(|resource| {
            let blocked = resource.blocked.iter().map(|&span| rounded.span(span));
            Resource { blocked: add_up(blocked, resource.capacity), ..resource.clone() }
        });
        let penalties = (instance.penalties.iter())
            .map(|it| Penalty { after: it.after.div_euclid(pitch.w), ..*it });
        let blocks = match instance.cumulative {
            true => {
                let spans = instance.blocks.iter().map(|block| rounded.span(block.span));
                add_up(spans, rooms[0].1.h).into_iter().map(|span| Block { span, y: 0 }).collect()
            }
            false => rounded.blocks(&instance.blocks, budget)?,
        };
        let own = Instance::new(own, instance.precedence.clone(), 0, instance.cumulative);
        rounded.instance = own.with_jobs(resources.collect(), penalties.collect(), blocks).into();
        Ok(rounded)
    }

    /// The cells of a box.
    fn room(&self, size: Size) -> Size {
        by_axis(|axis| {
            let overhang = along(self.padding, axis) - along(self.inset, axis);
            cells_within(along(size, axis), overhang, along(self.pitch, axis))
        })
    }

    /// Whether `item` stands turned, and its cells. Each room comes with its own cells.
    fn shape(&self, item: &Item, rooms: &[(Size, Size)], are_clear: bool) -> (bool, Item) {
        let (pitch, slack) = (self.pitch, slack(item, self.pitch));
        let fits = |shape: &Item| rooms.iter().any(|room| shape.fits_in(room.1));
        if item.rotatable && pitch.w == pitch.h {
            let slack = by_axis(|_| slack.w.max(slack.h));
            let shape = Item::free(cells_of(item.size, slack, pitch), true);
            if fits(&shape) {
                return (false, shape);
            }
        }
        // An item that is longer than the cells of any room may still fit at the near wall. It then takes
        // all the cells of its row, so it can lie nowhere else.
        let at_wall = |size: Size, shape: Size| {
            by_axis(|axis| {
                let (inset, phase) = (along(self.inset, axis), along(self.phase, axis));
                let end = aligned(inset, along(item.aligns(), axis), phase) + along(size, axis);
                let most = rooms.iter().map(|room| along(room.1, axis)).max().unwrap_or(0);
                let mut longest = rooms.iter().filter(|room| along(room.1, axis) == most);
                let has_room = most > 0 && longest.all(|room| end <= along(room.0, axis));
                if has_room { along(shape, axis).min(most) } else { along(shape, axis) }
            })
        };
        let may_span = are_clear && item.deadline == FAR;
        let ways = item.orientations().map(|(turned, size)| {
            let shape = cells_of(size, slack, pitch);
            let spans = may_span && !fits(&Item::free(shape, false));
            (turned, Item::free(if spans { at_wall(size, shape) } else { shape }, false))
        });
        ways.min_by_key(|way| (!fits(&way.1), way.1.size.area())).unwrap_or((false, *item))
    }

    /// `shape` with the window and the pins of `item`.
    fn constrained(&self, item: &Item, shape: Item) -> Item {
        let (pitch, inset) = (self.pitch, self.inset);
        let slack = slack(item, pitch).w;
        let paddings = item.widths().map(|side| (-side - slack).rem_euclid(pitch.w));
        Item {
            min_x: cells((item.min_x - inset.w).max(0), pitch.w),
            max_x: cells_within(item.max_x, -inset.w, pitch.w),
            deadline: cells_within(item.deadline, paddings[0].min(paddings[1]) - inset.w, pitch.w),
            y: item.y.map(|y| (y - inset.h) / pitch.h),
            ..shape
        }
    }

    /// The first cell and the one past the last that a stretch of this axis meets.
    fn around(&self, axis: usize, low: i64, high: i64) -> (i64, i64) {
        let (inset, pitch) = (along(self.inset, axis), along(self.pitch, axis));
        ((low - inset).max(0) / pitch, cells((high - inset).max(0), pitch))
    }

    fn span(&self, span: Span) -> Span {
        let (left, right) = self.around(0, span.left, span.right);
        Span { left, right, ..span }
    }

    /// The cells that the blocks meet, in disjoint pieces. If those are too many, all is blocked.
    fn blocks(&self, blocks: &[Block], budget: &mut Budget) -> Result<Vec<Block>, Stopped> {
        let grown = blocks.iter().map(|&Block { span, y }| {
            let (y, top) = self.around(1, y, y + span.height);
            (Block { span: Span { height: top - y, ..self.span(span) }, y }, Claim::Block)
        });
        let grown = grown.filter(|it| it.0.span.left < it.0.span.right && it.0.span.height > 0);
        let all = || vec![Block { span: Span { left: 0, right: FAR / 2, height: FAR / 2 }, y: 0 }];
        Ok(union(&Vec::from_iter(grown), MAX_RECTS, budget)?.unwrap_or_else(all))
    }

    /// The same question about the cells. A box costs at least as much as the aligned items in it do, unless one
    /// takes more than its cells.
    pub fn objective(&self, objective: &Objective) -> Objective {
        let in_units = |size: Size, more: Size| {
            by_axis(|axis| along(more, axis) + along(size, axis) * along(objective.step, axis))
        };
        Objective {
            max: self.room(objective.max),
            step: in_units(self.pitch, Size::default()),
            gap: in_units(self.padding, objective.gap),
            border: in_units(self.inset, objective.border),
            ..*objective
        }
    }

    /// The hint for item `i`, in the cell that it lies in.
    pub fn hint(&self, i: usize, hint: GridHint) -> GridHint {
        let (x, y) = (self.around(0, hint.x, 0).0, hint.y.map(|y| self.around(1, y, 0).0));
        GridHint { x, y, turned: hint.turned != self.origins[i].1, ..hint }
    }

    /// Where item `i` lies if its cells are at `spot`.
    pub fn spot(&self, i: usize, spot: Spot) -> Spot {
        let (aligns, turned) = self.origins[i];
        let Size { w: x, h: y } = by_axis(|axis| {
            let start = along(self.inset, axis) + [spot.x, spot.y][axis] * along(self.pitch, axis);
            aligned(start, along(aligns, axis), along(self.phase, axis))
        });
        Spot { x, y, turned: spot.turned != turned }
    }
}

impl Parts {
    /// The same kinds and rows of the stock with the padding counted, for bounds. `None` where there is none to
    /// count, or where the room that blocks take would be lost.
    pub fn padded(&self) -> Option<Self> {
        let is_clear = self.instance.blocks.is_empty() && self.flaws.is_empty();
        let padded = Padded::new(&self.instance).filter(|_| is_clear)?;
        let mut parts = self.clone();
        parts.kinds.iter_mut().for_each(|kind| kind.item = padded.item(&kind.item));
        let room = |size: Size| padded.room(size).join(Size::new(1, 1));
        parts.stock.iter_mut().for_each(|stock| stock.size = room(stock.size));
        Some(parts)
    }

    /// For aligned parts: the same kinds and rows of the stock in cells, and the way back for each kind.
    pub fn rounded(&self, budget: &mut Budget) -> Result<(Self, Rounded), Stopped> {
        let items = self.kinds.iter().map(|kind| kind.item).collect();
        let mut kinds =
            Instance::plain(items).with_jobs(Vec::new(), Vec::new(), self.instance.blocks.clone());
        kinds.lattice = self.instance.lattice;
        // A side of `FAR` would have no end, but a part may be put against the far wall of a sheet.
        let room = |stock: &Stock| stock.size.meet(Size::new(FAR - 1, FAR - 1));
        let rooms = Vec::from_iter(self.stock.iter().map(room));
        let is_clear = kinds.blocks.is_empty() && self.flaws.is_empty();
        let rounded =
            Rounded::in_rooms(&kinds, &|i| self.kinds[i].count, &rooms, is_clear, budget)?;
        let mut parts = Self { instance: rounded.instance.clone(), ..self.clone() };
        let in_cells = |(kind, &item): (&mut Kind, &Item)| kind.item = item;
        parts.kinds.iter_mut().zip(&rounded.instance.items).for_each(in_cells);
        parts.stock.iter_mut().for_each(|it| *it = Stock { size: rounded.room(room(it)), ..*it });
        for flaws in parts.flaws.values_mut() {
            *flaws = rounded.blocks(flaws, budget)?;
        }
        parts.min_offcut = (self.min_offcut)
            .map(|least| by_axis(|axis| cells(along(least, axis), along(rounded.pitch, axis))));
        Ok((parts, rounded))
    }
}
