//! Drops the newborn nodes of a probe that fail the comb bound.
//!
//! That bound takes a whole vector for one node. So a node holds only the number of a *cell*, in
//! which its rooms stay while it moves about its stack.

use super::lanes::{Lanes, Word};
use super::stacks::{CELL, PARENT_CELL, PIECE, Stack, X};
use crate::kernel::comb::Combs;
use std::ops::Range;

/// Sifts the nodes `born` of `below`, which are at its top and have their parents in `here`. Gives
/// each survivor a cell, and returns the new length of the stack.
///
/// # Safety
/// The CPU must have the features of `L`, and a step with combs must have written those nodes.
#[inline(always)]
pub(super) unsafe fn sift<L: Lanes>(
    combs: &Combs,
    lane: L,
    (here, below): (Stack<L>, Stack<L>),
    born: Range<usize>,
) -> usize {
    let mut length = born.start;
    // SAFETY: every index is less than the stack's capacity, and so is every cell's number.
    unsafe {
        for index in born.clone() {
            let (x, piece) = (below.word(X, index), below.word(PIECE, index));
            let parent = here.rooms(below.word(PARENT_CELL, index));
            let rooms = combs.after(&*parent, piece as usize, x);
            let cell = below.spare_cells(length + 1).read();
            below.rooms(cell.into()).write(rooms);
            below.at(CELL, length).write(cell);
            below.at(PIECE, index).write(L::Word::wrap(rooms.suffice().into()));
            length += usize::from(rooms.suffice());
        }
        let mut to = born.start;
        for index in born.clone().step_by(L::COUNT) {
            let present = lane.less(lane.splat((born.end - index) as i64));
            let survives = L::load(below.at(PIECE, index)).equals(lane.splat(1));
            let (chosen, count) = L::packer(present & survives);
            for field in X..below.fields {
                L::load(below.at(field, index)).store(below.at(field, to), chosen);
            }
            to += count;
        }
    }
    length
}
