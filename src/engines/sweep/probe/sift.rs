//! Drops the newborn nodes of a probe that fail the comb bound.
//!
//! That bound takes a whole vector for one node. So a node holds only the number of a *cell*, in
//! which its rooms stay while it moves about its stack.

use super::lanes::{Lanes, Word};
use super::stack::{CELL, PARENT_CELL, PIECE, Stack, X};
use crate::engines::sweep::comb::Combs;
use std::ops::Range;

/// Sifts the nodes `born` of `below`, which are at its top and have their parents in `here`. Each
/// survivor keeps a cell. Returns the new length of the stack.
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
    let (mut length, mut taken) = (born.start, born.end);
    // SAFETY: every index is less than the stack's capacity, and so is every cell's number.
    unsafe {
        for index in born.clone().step_by(L::COUNT) {
            let columns = lane.splat(combs.width).sub(L::load(below.at(X, index)));
            let all = L::packer(lane.equals(lane)).0;
            columns.shift_right(combs.x_shift.into()).store(below.at(CELL, index), all);
        }
        // No address here depends on a verdict, so the nodes overlap in the CPU.
        for index in born.clone() {
            let (columns, piece) = (below.word(CELL, index), below.word(PIECE, index));
            let parent = here.rooms(below.word(PARENT_CELL, index));
            let rooms = combs.after_within(&*parent, piece as usize, columns as u16);
            let cell = below.spare_cells(index + 1).read();
            below.rooms(cell.into()).write(rooms);
            below.at(CELL, index).write(cell);
            below.at(PIECE, index).write(L::Word::wrap(lane.suffice(&rooms).into()));
        }
        for index in born.clone().step_by(L::COUNT) {
            let present = lane.less(lane.splat((born.end - index) as i64));
            let survives = L::load(below.at(PIECE, index)).equals(lane.splat(1));
            let (dropped, count) = L::packer(present & !survives);
            L::load(below.at(CELL, index)).store(below.spare_cells(taken), dropped);
            taken -= count;
            let (chosen, count) = L::packer(present & survives);
            for field in CELL..below.fields {
                L::load(below.at(field, index)).store(below.at(field, length), chosen);
            }
            length += count;
        }
    }
    length
}
