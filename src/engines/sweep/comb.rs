//! The comb bound, for 32 combs at once. It is plain code that the compiler turns into vectors.
//!
//! A comb is every k-th column, counted from the right wall. Wherever an item of width w goes, it
//! covers ⌊w/k⌋ of those teeth, or one more. The teeth hold the box's height each, so they have a
//! known *room* beyond what the items must take. An item that covers one more uses some of it, and
//! so does any waste on a tooth.
//!
//! A tooth may also be several columns thick, and k need not be whole. All that the bound needs is
//! that no w columns hold fewer teeth than the last w do. That stays true when lengths or counts are
//! rounded down to fit 16 bits.

use super::shift_to;
use crate::instance::Size;
use std::sync::Arc;

const COMBS: usize = 32;
/// The grid is made coarser until the box fits in this.
const GRID: Size = Size { w: 1023, h: 511 };
/// The combs with thick teeth. Each has its spacing in 25ths of the greatest width, and leaves this
/// fraction of its columns between the teeth. They tell when the narrow items have run short.
const THICK: [(i64, i64); 6] = [(25, 12), (24, 12), (23, 12), (22, 12), (25, 4), (23, 4)];

/// The most combs with thin teeth whose spacing is a width, half of one, a third and a quarter.
const THIN: [usize; 4] = [14, 8, 4, COMBS];

/// A number for each comb.
#[derive(Clone, Copy, Default)]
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

    /// What is left once this `height` is taken or wasted between two places, given the teeth from
    /// each to the right wall.
    #[inline(always)]
    pub fn less(mut self, height: i16, from: &Self, to: &Self) -> Self {
        for comb in 0..COMBS {
            let taken = from.0[comb].wrapping_sub(to.0[comb]).wrapping_mul(height);
            self.0[comb] = self.0[comb].wrapping_sub(taken);
        }
        self
    }

    #[inline(always)]
    pub fn plus(mut self, other: &Self) -> Self {
        for comb in 0..COMBS {
            self.0[comb] = self.0[comb].wrapping_add(other.0[comb]);
        }
        self
    }
}

/// Each column is `parts` steps long. Of every `period` steps from the right wall, the last
/// `thickness` are teeth.
#[derive(Clone, Copy, PartialEq)]
struct Comb {
    parts: i16,
    period: i16,
    thickness: i16,
}

/// A comb is tightest where a shape just reaches one more tooth. So the spacings are the widths,
/// then their halves, and so on. Those near 0 or near the greatest width seldom prune.
fn choose(mut widths: Vec<i64>) -> [Comb; COMBS] {
    widths.sort_unstable();
    widths.dedup();
    let (mut chosen, widest) = (Vec::with_capacity(COMBS), widths.last().copied().unwrap_or(0));
    for (share, spacing) in THICK {
        let period = (widest * share / 25) as i16;
        let comb = Comb { parts: 1, period, thickness: period - (period / spacing as i16).max(1) };
        if comb.thickness > 1 && !chosen.contains(&comb) {
            chosen.push(comb);
        }
    }
    for (parts, most) in (1..).zip(THIN) {
        let is_useful = |&&width: &&i64| {
            width > parts && (parts * widest..=7 * parts * widest).contains(&(8 * width))
        };
        let thin = |&width: &i64| Comb { parts: parts as i16, period: width as i16, thickness: 1 };
        let is_twin =
            |a: &Comb, b: &Comb| a.thickness == 1 && a.parts * b.period == b.parts * a.period;
        let mut fresh: Vec<_> = widths.iter().filter(is_useful).map(thin).collect();
        fresh.retain(|comb| !chosen.iter().any(|other| is_twin(other, comb)));
        let count = fresh.len().min(most).min(COMBS - chosen.len());
        chosen.extend((0..count).map(|i| fresh[i * fresh.len() / count]));
    }
    let toothless = Comb { parts: 0, period: 1, thickness: 0 };
    std::array::from_fn(|index| chosen.get(index).copied().unwrap_or(toothless))
}

/// The teeth in the last 0, 1, 2 and so on columns of a box of this `size`. A comb with too many for
/// its room to fit 15 bits counts them in pairs, or fours, and so on.
fn count_teeth(combs: [Comb; COMBS], size: Size) -> Arc<[Rooms]> {
    let shifts = combs.map(|Comb { parts, period, thickness }| {
        let most = (size.w * i64::from(parts) / i64::from(period) + 1) * i64::from(thickness);
        shift_to(most, i64::from(i16::MAX) / size.h.max(1)) as i16
    });
    let (mut steps, mut whole) = ([0; COMBS], [0; COMBS]);
    let next = |_| {
        Rooms(std::array::from_fn(|i| {
            let Comb { parts, period, thickness } = combs[i];
            let teeth = whole[i] + (steps[i] - (period - thickness)).max(0);
            let wraps = i16::from(steps[i] + parts >= period);
            steps[i] += parts - wraps * period;
            whole[i] += wraps * thickness;
            teeth >> shifts[i]
        }))
    };
    (0..=size.w).map(next).collect()
}

#[derive(Clone)]
pub(crate) struct Combs {
    /// By the columns of the grid that are left to the right wall.
    pub teeth: Arc<[Rooms]>,
    /// The rooms of the empty box.
    pub empty: Rooms,
    /// By shape: the least that its item takes, in any shape and place.
    pub least: Vec<Rooms>,
    pub width: i64,
    pub x_shift: u32,
    pub y_shift: u32,
}

impl Combs {
    /// For `shapes` that fit in a box of `size`, each with its kind, and `counts` of each kind.
    pub fn new(size: Size, shapes: &[(Size, usize)], counts: &[u32]) -> Self {
        // The search of a few items is over before a long table would be built.
        let items = counts.iter().sum::<u32>();
        let columns = GRID.w.min((64 << (items.saturating_sub(8) / 2).min(4)) - 1);
        let (x_shift, y_shift) = (shift_to(size.w, columns), shift_to(size.h, GRID.h));
        let round = |size: Size| Size::new(size.w >> x_shift, size.h >> y_shift);
        let combs = choose(shapes.iter().map(|shape| round(shape.0).w).collect());
        let teeth = count_teeth(combs, round(size));
        let load = |size: Size| teeth[round(size).w as usize].0.map(|n| n * round(size).h as i16);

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
        let empty = Rooms(rooms.map(|room| room.max(-1) as i16));
        let least = shapes.iter().map(|shape| Rooms(least[shape.1].unwrap_or_default())).collect();
        Self { teeth, empty, least, width: size.w, x_shift, y_shift }
    }

    /// The same combs, with these of the shapes in this order.
    pub fn of_shapes(&self, shapes: impl Iterator<Item = usize>) -> Self {
        let least = shapes.map(|shape| self.least[shape]).collect();
        Self { least, teeth: self.teeth.clone(), ..*self }
    }

    /// What is left of `rooms` once `shape`, which has this `size`, starts at `x`.
    #[inline(always)]
    pub fn after_start(&self, rooms: Rooms, shape: usize, size: Size, x: i64) -> Rooms {
        self.after_waste(rooms.plus(&self.least[shape]), size.h, x, x + size.w)
    }

    /// What is left of `rooms` once this `height` stays empty between two x.
    #[inline(always)]
    pub fn after_waste(&self, rooms: Rooms, height: i64, from: i64, to: i64) -> Rooms {
        let teeth = |x: i64| &self.teeth[((self.width - x) >> self.x_shift) as usize];
        rooms.less((height >> self.y_shift) as i16, teeth(from), teeth(to))
    }
}
