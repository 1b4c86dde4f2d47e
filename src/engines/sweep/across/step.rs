//! The two steps of a [probe](super::probe), each on a vector of nodes.
//!
//! They mirror the [moves](super::moves) of the walk. They leave out `taller-first` and some lesser tests,
//! and apply `rows` after a start too.

use super::axis::Axis;
use super::moves::Limits;
use super::tier::Tier;
use crate::engines::sweep::probe::lanes::Table;
use crate::engines::sweep::probe::wide::Wide;
use crate::engines::sweep::shift_to;

/// Past any x, and above any load. Two such lengths share a word as a [`pair`].
pub(super) const BEYOND: i64 = i16::MAX as i64;

/// A *trail* is a 1, followed by the number of each shape that was started, in this many bits.
pub(super) const SHAPE_BITS: u32 = 5;
/// A trail of at least this value takes no more shapes.
pub(super) const FULL_TRAIL: u32 = 1 << 30;

pub(super) const fn pair(high: i64, low: i64) -> i64 {
    high << 16 | low
}

#[inline(always)]
fn join<L: Wide>(high: L, low: L) -> L {
    high.shift_left(16).or(low)
}

#[inline(always)]
fn halves<L: Wide>(pair: L) -> (L, L) {
    (pair.shift_right(16), pair.and(pair.splat(0xffff)))
}

/// The fields of [`Node`](super::moves::Node) that a probe keeps, but for the running items.
#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct Nodes<L> {
    pub x_and_load: L,
    pub peak_and_max_height: L,
    pub next_edge_and_slide_load: L,
    pub filled: L,
    pub unplaced: L,
    pub released: L,
    pub candidates: L,
    pub trail: L,
}

/// What a probe knows of the shapes of a tier.
pub(super) struct Tables {
    sizes: Table<i32>,
    items: Table<i32>,
    /// What the start of a shape adds to the set of released shapes.
    releases: Table<i32>,
    /// For each multiple of 2^`shift`, the shapes that are at most that tall.
    under: Vec<i32>,
    shift: i64,
}

impl Tables {
    pub fn new(axis: &Axis, tier: &Tier) -> Self {
        let shape = |index: usize| tier.shapes.get(index).copied().unwrap_or_default();
        let tallest = axis.shapes[0].size.h;
        let shift = shift_to(tallest, 1023);
        let mut under = vec![0; (tallest >> shift) as usize + 2];
        for (index, shape) in axis.shapes.iter().enumerate() {
            under[(shape.size.h as usize).div_ceil(1 << shift)] |= 1 << index;
        }
        for step in 1..under.len() {
            under[step] |= under[step - 1];
        }
        Self {
            sizes: Table::new(|it| pair(shape(it).width.into(), shape(it).height.into())),
            items: Table::new(|it| shape(it).item.into()),
            releases: Table::new(|it| {
                i64::from(shape(it).releases) - i64::from(shape(it).same_item)
            }),
            under,
            shift: shift.into(),
        }
    }

    /// Some or all of the shapes that are at most this tall.
    #[inline(always)]
    fn surely_under<L: Wide>(&self, height: L) -> L {
        height.max(height.splat(0)).shift_right(self.shift).gather(&self.under)
    }

    /// All the shapes that are at most this tall, and perhaps more.
    #[inline(always)]
    fn maybe_under<L: Wide>(&self, height: L) -> L {
        self.surely_under(height.add(height.splat((1 << self.shift) - 1)))
    }
}

/// What [`Stepper::fork`] makes of a vector of nodes.
pub(super) struct Fork<L: Wide> {
    /// The candidates that a node has left, and whether it has any further child.
    pub later: L,
    pub has_more: L::Mask,
    /// The node with its first candidate started, or else as it was, and the slot that this adds.
    pub next: Nodes<L>,
    pub slot: L,
    pub goes_on: L::Mask,
    pub is_complete: L::Mask,
}

pub(super) struct Stepper<'a> {
    pub axis: &'a Axis,
    pub tables: &'a Tables,
    pub limits: Limits,
}

impl Stepper<'_> {
    #[inline(always)]
    fn slack_at<L: Wide>(&self, filled: L) -> L {
        let Limits { slack, left_area, left_slack, .. } = self.limits;
        let is_left = filled.less(filled.splat((left_area + 1) / 2));
        filled.splat(slack).replace(is_left, filled.splat(left_slack))
    }

    /// Whether there is a next edge, and the lowest box can afford the waste up to it.
    #[inline(always)]
    fn affords_move<L: Wide>(&self, [x, load, peak, next_edge, filled]: [L; 5]) -> L::Mask {
        let filled = filled.add(load.mul(next_edge.sub(x)));
        x.splat(0).less(load) & !self.slack_at(filled).less(peak.mul(next_edge).sub(filled))
    }

    /// Starts the first candidate of each node that has one.
    #[inline(always)]
    pub fn fork<L: Wide>(&self, nodes: Nodes<L>) -> Fork<L> {
        let (Self { tables, limits, .. }, Nodes { filled, released, trail, .. }) = (self, nodes);
        let (zero, ready) = (filled.splat(0), nodes.candidates.and(released));
        let (x, load) = halves(nodes.x_and_load);
        let (peak, max_height) = halves(nodes.peak_and_max_height);
        let (next_edge, slide_load) = halves(nodes.next_edge_and_slide_load);

        let (is_idle, shape) = (ready.equals(zero), ready.trailing_zeros());
        let first = ready.and(zero.sub(ready));
        let later = nodes.candidates.and(zero.sub(first).sub(first));
        let has_later = !later.and(released).equals(zero);
        let has_more =
            !is_idle & (has_later | self.affords_move([x, load, peak, next_edge, filled]));

        let (width, height) = halves(shape.look_up(&tables.sizes, 32).replace(is_idle, zero));
        let unplaced = nodes.unplaced.sub(shape.look_up(&tables.items, 32).replace(is_idle, zero));
        let released = released.add(shape.look_up(&tables.releases, 32).replace(is_idle, zero));
        let (edge, load) = (x.add(width), load.add(height));
        let (peak, slide_height) = (peak.max(load), slide_load.add(height).sub(zero.splat(1)));
        let max_height = max_height.min(slide_height).replace(is_idle, max_height);
        let slot = join(edge, height).replace(is_idle, zero);
        let next_edge = next_edge.min(edge).replace(is_idle, next_edge);
        let candidates = later.and(tables.maybe_under(max_height.sub(load)));
        let fits = !(max_height.less(peak)
            | zero.splat(limits.width).less(edge)
            | zero.splat(limits.area).less(peak.mul(edge)));
        let (stays, is_placed) = (!candidates.and(released).equals(zero), unplaced.equals(zero));
        let may_move = self.affords_move([x, load, peak, next_edge, filled]);
        let is_noted = !is_idle & trail.less(zero.splat(FULL_TRAIL.into()));
        let next = Nodes {
            x_and_load: nodes.x_and_load.add(height),
            peak_and_max_height: join(peak, max_height),
            next_edge_and_slide_load: join(next_edge, slide_load),
            filled,
            unplaced,
            released,
            candidates,
            trail: trail.replace(is_noted, trail.shift_left(SHAPE_BITS.into()).or(shape)),
        };
        let (goes_on, is_complete) = (fits & !is_placed & (stays | may_move), fits & is_placed);
        Fork { later, has_more, next, slot, goes_on, is_complete }
    }

    /// Moves each node that has no candidate to its next edge, and returns which nodes live on. Each has
    /// this many `slots`. The caller clears those of the items that have ended, with [`after_edge`].
    #[inline(always)]
    pub fn advance<L: Wide>(
        &self,
        nodes: &mut Nodes<L>,
        slots: usize,
        slot: impl Fn(usize) -> L,
    ) -> L::Mask {
        let (Self { axis, tables, limits }, Nodes { filled, released, .. }) = (self, *nodes);
        let zero = filled.splat(0);
        let (old_x, old_load) = halves(nodes.x_and_load);
        let (peak, max_height) = halves(nodes.peak_and_max_height);
        let (next_edge, slide_load) = halves(nodes.next_edge_and_slide_load);

        let moves = nodes.candidates.and(released).equals(zero);
        let x = old_x.replace(moves, next_edge);
        let filled = filled.add(old_load.mul(x.sub(old_x)));
        let affordable = self.slack_at(filled).add(filled).quotient_or_more(x);
        let max_height = max_height.replace(moves, max_height.min(affordable));
        let width = zero.splat(limits.area).quotient_or_more(peak).min(zero.splat(limits.width));

        // The most area that the items can have in all: left of x, and then in each row.
        // Items that end at x count among the free rows. The slots are in order, so empty ones come last.
        let (rows, table) = (&axis.rows, axis.rows.tables_of(nodes.unplaced));
        let free_row = rows.fill(table, width.sub(x));
        let (mut area, mut load, mut next_edge) = (filled, zero, zero.splat(BEYOND));
        for index in 0..slots {
            let (edge, height) = halves(after_edge(slot(index), x));
            let runs = zero.less(edge);
            if L::packer(runs).1 == 0 {
                break;
            }
            area = area.add(height.mul(edge.sub(x).add(rows.fill(table, width.sub(edge)))));
            (load, next_edge) = (load.add(height), next_edge.replace(runs, edge));
        }
        let area = area.add(max_height.sub(load).mul(free_row));

        let sliding = tables.surely_under(peak.sub(old_load));
        let fresh = tables.maybe_under(max_height.sub(load)).without(sliding);
        nodes.candidates = nodes.candidates.replace(moves, fresh);
        nodes.x_and_load = join(x, load);
        nodes.peak_and_max_height = join(peak, max_height);
        nodes.next_edge_and_slide_load = join(next_edge, slide_load.replace(moves, old_load));
        nodes.filled = filled;
        let fails = max_height.less(peak) | area.less(zero.splat(limits.area - limits.slack));
        let stays = !nodes.candidates.and(released).equals(zero);
        !fails & (stays | self.affords_move([x, load, peak, next_edge, filled]))
    }
}

/// `slot`, unless its item ends at or before `x`.
#[inline(always)]
pub(super) fn after_edge<L: Wide>(slot: L, x: L) -> L {
    slot.splat(0).replace(x.less(slot.shift_right(16)), slot)
}
