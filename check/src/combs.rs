//! A bound from evenly spaced columns.
//!
//! A *comb* has teeth in some columns of the box. Counted from the right wall, a space comes first, and
//! then teeth and spaces repeat. So no stretch of columns has fewer teeth than the last stretch of its
//! length, and a rectangle covers at least as many as it would against the right wall. What the teeth
//! can hold beyond that is the comb's *room*. A rectangle that covers more teeth uses up room, and so
//! does empty space on a tooth. A packing never takes a room below zero.
//!
//! Lengths and counts are rounded down to fit 16 bits. A sum that is rounded down is no less than the
//! sum of its rounded parts, so all of this still holds.

use crate::rects::{Rect, Size};
use std::array::from_fn;

const COMBS: usize = 32;
const MOST_COLUMNS: i64 = 1023;
const MOST_ROWS: i64 = 511;

/// A number for each comb.
pub type Rooms = [i16; COMBS];

pub struct Combs {
    width: i64,
    /// By how many bits lengths are shortened.
    x_shift: u32,
    y_shift: u32,
    /// The teeth in the last so many columns.
    teeth: Vec<Rooms>,
}

fn shift_within(value: i64, most: i64) -> u32 {
    (0..63).find(|shift| value >> shift <= most).unwrap_or(63)
}

impl Combs {
    /// Any combs would be sound. Those whose period is a width or a part of one prune the most.
    pub fn new(size: Size, widths: impl Iterator<Item = i64>) -> Self {
        let (x_shift, y_shift) =
            (shift_within(size.w, MOST_COLUMNS), shift_within(size.h, MOST_ROWS));
        let mut widths: Vec<_> = widths.map(|width| (width >> x_shift).max(1)).collect();
        widths.sort_unstable_by(|a, b| b.cmp(a));
        widths.dedup();
        // A column counts as `parts` steps. Each `period` of steps has a `space`, and then teeth.
        let mut combs: Vec<_> =
            widths.iter().take(4).map(|&period| (1, period, 1 + period / 16)).collect();
        for parts in 1..=4 {
            let is_new =
                |&&period: &&i64| period > 2 * parts && (parts == 1 || period % parts != 0);
            let periods: Vec<_> = widths.iter().skip(1).filter(is_new).collect();
            let every = periods.len().div_ceil(20).max(1);
            combs.extend(
                periods.into_iter().step_by(every).map(|&period| (parts, period, period - 1)),
            );
        }
        let (columns, rows) = (size.w >> x_shift, (size.h >> y_shift).max(1));
        let mut teeth = vec![[0; COMBS]; columns as usize + 1];
        for (comb, &(parts, period, space)) in combs.iter().take(COMBS).enumerate() {
            let count =
                |steps: i64| steps / period * (period - space) + (steps % period - space).max(0);
            let shift = shift_within(count(columns * parts), i64::from(i16::MAX) / rows);
            for (last, teeth) in teeth.iter_mut().enumerate() {
                teeth[comb] = (count(last as i64 * parts) >> shift) as i16;
            }
        }
        Self { width: size.w, x_shift, y_shift, teeth }
    }

    /// What a shape within the box covers when it lies against the right wall.
    fn load(&self, shape: Size) -> Rooms {
        self.teeth[(shape.w >> self.x_shift) as usize].map(|n| n * (shape.h >> self.y_shift) as i16)
    }

    /// The least that a rectangle covers, wherever it lies.
    pub fn least_load(&self, rect: Rect) -> Rooms {
        let loads = rect.shapes().map(|shape| self.load(shape));
        loads.fold([i16::MAX; COMBS], |a, b| from_fn(|comb| a[comb].min(b[comb])))
    }

    /// The rooms of the empty box, unless one is below zero.
    pub fn rooms(&self, size: Size, mut least_loads: impl Iterator<Item = Rooms>) -> Option<Rooms> {
        least_loads.try_fold(self.load(size), |rooms, load| {
            suffice(from_fn(|comb| rooms[comb] - load[comb]))
        })
    }

    /// The rooms once `height` is taken between two x, of which `counted` was taken before. `None` if
    /// one falls below zero. No number here passes the load of the whole box, so none wraps.
    #[inline(always)]
    pub fn take(
        &self,
        rooms: &Rooms,
        height: i64,
        from: i64,
        to: i64,
        counted: &Rooms,
    ) -> Option<Rooms> {
        let [from, to] =
            [from, to].map(|x| &self.teeth[((self.width - x) >> self.x_shift) as usize]);
        let (height, mut left) = ((height >> self.y_shift) as i16, *rooms);
        for comb in 0..COMBS {
            let covered = from[comb].wrapping_sub(to[comb]).wrapping_mul(height);
            left[comb] = left[comb].wrapping_sub(covered.wrapping_sub(counted[comb]));
        }
        suffice(left)
    }
}

#[inline(always)]
fn suffice(rooms: Rooms) -> Option<Rooms> {
    (rooms.iter().fold(0, |signs, room| signs | room) >= 0).then_some(rooms)
}
