//! Arguments about stacks, which refute a box or make it tighter.
//!
//! A *stack* is a set of rectangles whose heights sum to at most the box's. Suppose that heights are
//! changed, the box's too, so that every stack remains one. Then any packing carries over: keep each
//! x, and let the rectangles fall in their order. The same goes for widths.

use crate::rects::{Rect, Size, plainly_overfill};
use std::collections::BTreeMap;

/// How many stacks may be listed before a rough bound must do: for weights, for a box, and for one
/// rectangle.
const WEIGHTS_EFFORT: usize = 1 << 24;
const BOX_EFFORT: usize = 1 << 18;
const RECT_EFFORT: usize = 1 << 11;
/// With more rectangles than this, none is made taller.
const MOST_LIFTED: usize = 128;

/// The weight of the heaviest stack within `room`, or as an `Err` one that no stack passes. Each
/// member has one or two heights to choose from.
fn heaviest_stack(
    members: &[Vec<i64>],
    weigh: impl Fn(i64) -> i128,
    room: i64,
    mut effort: usize,
) -> Result<i128, i128> {
    let heights = |member: &Vec<i64>| Vec::from_iter(member.iter().copied().filter(|&h| h <= room));
    let by_density =
        members.iter().flat_map(heights).map(|h| weigh(h) * i128::from(room) / i128::from(h));
    let of_all = members.iter().filter_map(|member| heights(member).into_iter().map(&weigh).max());
    let rough = by_density.max().unwrap_or(0).min(of_all.sum());
    // The stacks that no lower one outweighs, by rising height.
    let mut stacks = vec![(0, 0)];
    for member in members {
        let before = stacks.len();
        for h in heights(member) {
            let (start, weight) = (stacks.len(), weigh(h));
            stacks.extend_from_within(..stacks[..before].partition_point(|it| it.0 <= room - h));
            stacks[start..].iter_mut().for_each(|it| *it = (it.0 + h, it.1 + weight));
        }
        stacks.sort_by_key(|&(height, weight): &(i64, i128)| (height, -weight));
        stacks.dedup_by(|next, kept| next.1 <= kept.1);
        if stacks[stacks.len() - 1].1 == rough {
            break;
        }
        effort = effort.checked_sub(stacks.len()).ok_or(rough)?;
    }
    Ok(stacks[stacks.len() - 1].1)
}

/// No stack within `room` is taller than this.
fn tallest_stack(members: &[Vec<i64>], room: i64, effort: usize) -> i64 {
    heaviest_stack(members, i128::from, room, effort).unwrap_or_else(|rough| rough) as i64
}

fn heights(rects: impl Iterator<Item = Rect>) -> Vec<Vec<i64>> {
    rects.map(|rect| rect.shapes().map(|shape| shape.h).collect()).collect()
}

/// Whether the rectangles have more area than the box, once each length is replaced by its weight,
/// and each side of the box by its heaviest stack. That is sound for any weights. `None` if it cannot tell.
pub fn outweigh(rects: &[Rect], size: Size, weights: &[BTreeMap<i64, u64>; 2]) -> Option<bool> {
    let weigh = |axis: usize, length| weights[axis].get(&length).map_or(0, |&it| i128::from(it));
    let (widths, heights) =
        (heights(rects.iter().map(|it| it.transposed())), heights(rects.iter().copied()));
    let w = heaviest_stack(&widths, |length| weigh(0, length), size.w, WEIGHTS_EFFORT);
    let h = heaviest_stack(&heights, |length| weigh(1, length), size.h, WEIGHTS_EFFORT);
    let least_area = |rect: &Rect| {
        let shapes = rect.shapes().filter(|shape| shape.fits_in(size));
        shapes.map(|shape| weigh(0, shape.w).saturating_mul(weigh(1, shape.h))).min()
    };
    let area = rects.iter().filter_map(least_area).fold(0, i128::saturating_add);
    let [most_w, most_h] = [w, h].map(|stack| stack.unwrap_or_else(|rough| rough));
    let is_refuted = area > most_w.saturating_mul(most_h);
    (is_refuted || w.and(h).is_ok()).then_some(is_refuted)
}

/// A box with its rectangles, each of which has a note.
pub struct Problem<Note> {
    pub size: Size,
    pub rects: Vec<(Rect, Note)>,
}

impl<Note> Problem<Note> {
    /// Tightens it so that any packing carries over. `None` if that shows that there is none.
    pub fn reduced(mut self) -> Option<Self> {
        loop {
            for _axis in 0..2 {
                self.settle_turns()?;
                self.lift();
                self.transpose();
            }
            self.settle_turns()?;
            // A rectangle that spans the box cuts any packing in two, and can move to the wall.
            let spans = |rect: &Rect| {
                !rect.turns && (rect.size.w == self.size.w || rect.size.h == self.size.h)
            };
            let Some(index) = self.rects.iter().position(|entry| spans(&entry.0)) else {
                return Some(self);
            };
            let Size { w, h } = self.rects.remove(index).0.size;
            if h == self.size.h { self.size.w -= w } else { self.size.h -= h }
        }
    }

    pub fn transpose(&mut self) {
        self.size = self.size.turned();
        self.rects.iter_mut().for_each(|entry| entry.0 = entry.0.transposed());
    }

    /// Fixes each rectangle that fits only one way. `None` if they plainly do not fit.
    fn settle_turns(&mut self) -> Option<()> {
        for (rect, _) in &mut self.rects {
            let mut shapes = rect.shapes().filter(|shape| shape.fits_in(self.size));
            *rect = Rect { size: shapes.next()?, turns: shapes.next().is_some() };
        }
        (!plainly_overfill(self.rects.iter().map(|entry| entry.0), self.size)).then_some(())
    }

    /// Lowers the box to its tallest stack, and makes each rectangle as tall as its stacks allow.
    fn lift(&mut self) {
        let mut all = heights(self.rects.iter().map(|entry| entry.0));
        let height = tallest_stack(&all, self.size.h, BOX_EFFORT);
        self.size.h = height;
        for index in 0..if all.len() <= MOST_LIFTED { all.len() } else { 0 } {
            // The search is faster if equal rectangles stay equal, as they do where no two stack.
            let rect = self.rects[index].0;
            let has_twin = self.rects.iter().filter(|other| other.0 == rect).count() > 1;
            if !rect.turns && (!has_twin || rect.size.h > height / 2) {
                all[index].clear();
                let others = tallest_stack(&all, height - rect.size.h, RECT_EFFORT);
                self.rects[index].0.size.h = height - others;
                all[index].push(height - others);
            }
        }
    }
}
