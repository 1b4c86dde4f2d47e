//! The comb bound, for 32 combs at once. It is plain code that the compiler turns into vectors.
//!
//! A comb is every k-th column, counted from the right wall. Wherever an item of width w goes, it
//! covers ⌊w/k⌋ of those teeth, or one more. The teeth hold the box's height each, so they have a
//! known *room* beyond what the items must take, and each item that covers one more uses some.
//!
//! k need not be whole: with a pitch of 2^16/k, the teeth in r columns are `r * pitch >> 16`, and
//! one more is a borrow in the low bits. Long sides are rounded down to fit, which only loosens it.

use super::shift_to;
use crate::instance::Size;

const COMBS: usize = 32;
/// The grid is made coarser until the box fits in this. With that many teeth, a room fits 15 bits.
const GRID: Size = Size { w: 1023, h: 511 };
const MOST_TEETH: i64 = 63;

/// The room that is left in each comb.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub(crate) struct Rooms([i16; COMBS]);

impl Rooms {
    /// Whether the unplaced items may still fit.
    #[inline(always)]
    pub fn suffice(&self) -> bool {
        let mut is_short = false;
        for room in self.0 {
            is_short |= room < 0;
        }
        !is_short
    }
}

/// What one shape takes from each comb, beyond the least that its item could.
#[derive(Clone)]
#[repr(C, align(64))]
struct Demand {
    /// The low bits of its width times the pitch.
    phase: [u16; COMBS],
    usual: [i16; COMBS],
    /// What one more tooth adds.
    extra: [i16; COMBS],
}

#[derive(Clone)]
#[repr(C, align(64))]
pub(crate) struct Combs {
    pitches: [u16; COMBS],
    /// The rooms of the empty box.
    pub empty: Rooms,
    demands: Vec<Demand>,
    pub width: i64,
    pub x_shift: u32,
}

/// A comb is tightest where a shape just reaches one more tooth. So the spacings are the widths,
/// then their halves, and so on. Those near 0 or near the greatest width seldom prune.
fn pitches(mut widths: Vec<i64>, box_width: i64) -> [u16; COMBS] {
    widths.retain(|&width| width > 0);
    widths.sort_unstable();
    widths.dedup();
    let (mut chosen, widest) = (Vec::with_capacity(COMBS), widths.last().copied().unwrap_or(0));
    for parts in 1..=3 {
        let is_useful =
            |&&width: &&i64| (parts * widest..=7 * parts * widest).contains(&(8 * width));
        let mut fresh: Vec<_> = (widths.iter().filter(is_useful))
            .filter_map(|&width| u16::try_from(((parts << 16) + width - 1) / width).ok())
            .filter(|&pitch| teeth(box_width, pitch) <= MOST_TEETH)
            .collect();
        fresh.retain(|pitch| !chosen.contains(pitch));
        let count = fresh.len().min(COMBS - chosen.len());
        chosen.extend((0..count).map(|i| fresh[i * fresh.len() / count]));
    }
    std::array::from_fn(|comb| chosen.get(comb).copied().unwrap_or(0))
}

fn teeth(columns: i64, pitch: u16) -> i64 {
    (columns * i64::from(pitch)) >> 16
}

impl Combs {
    /// For `shapes` that fit in a box of `size`, each with its kind, and `counts` of each kind.
    pub fn new(size: Size, shapes: &[(Size, usize)], counts: &[u32]) -> Self {
        let (x_shift, y_shift) = (shift_to(size.w, GRID.w), shift_to(size.h, GRID.h));
        let round = |size: Size| Size::new(size.w >> x_shift, size.h >> y_shift);
        let pitches = pitches(shapes.iter().map(|shape| round(shape.0).w).collect(), round(size).w);
        let load =
            |size: Size| pitches.map(|pitch| (round(size).h * teeth(round(size).w, pitch)) as i16);

        let mut least = vec![None::<[i16; COMBS]>; counts.len()];
        for &(shape, kind) in shapes {
            let (own, other) = (load(shape), least[kind].unwrap_or([i16::MAX; COMBS]));
            least[kind] = Some(std::array::from_fn(|comb| own[comb].min(other[comb])));
        }
        let mut rooms = load(size).map(i64::from);
        for (least, &count) in least.iter().zip(counts) {
            let loads = rooms.iter_mut().zip(least.iter().flatten());
            loads.for_each(|(room, &load)| *room -= i64::from(load) * i64::from(count));
        }
        let demand = |&(shape, kind): &(Size, usize)| {
            let (own, least, size) = (load(shape), least[kind].unwrap_or_default(), round(shape));
            let usual = std::array::from_fn(|comb| own[comb] - least[comb]);
            let phase = pitches.map(|pitch| pitch.wrapping_mul(size.w as u16));
            Demand { phase, usual, extra: [size.h as i16; COMBS] }
        };
        let empty = Rooms(rooms.map(|room| room.max(-1) as i16));
        Self {
            pitches,
            empty,
            demands: shapes.iter().map(demand).collect(),
            width: size.w,
            x_shift,
        }
    }

    /// The same combs, with these of the shapes in this order.
    #[cfg_attr(not(target_arch = "x86_64"), expect(dead_code))]
    pub fn of_shapes(&self, shapes: impl Iterator<Item = usize>) -> Self {
        Self { demands: shapes.map(|shape| self.demands[shape].clone()).collect(), ..*self }
    }

    /// What is left of `rooms` once `shape` starts at `x`.
    #[inline(always)]
    pub fn after(&self, rooms: &Rooms, shape: usize, x: i64) -> Rooms {
        self.after_within(rooms, shape, ((self.width - x) >> self.x_shift) as u16)
    }

    /// The same, where it starts this many `columns` of the combs' grid from the right wall.
    #[inline(always)]
    pub(super) fn after_within(&self, rooms: &Rooms, shape: usize, columns: u16) -> Rooms {
        let (demand, mut left) = (&self.demands[shape], *rooms);
        for comb in 0..COMBS {
            let borrows = self.pitches[comb].wrapping_mul(columns) < demand.phase[comb];
            // With an `if` between two loads, the compiler would fetch one lane at a time.
            let extra = demand.extra[comb] & -i16::from(borrows);
            left.0[comb] = left.0[comb].wrapping_sub(demand.usual[comb]).wrapping_sub(extra);
        }
        left
    }
}
