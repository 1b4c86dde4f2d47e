//! The nodes of a probe: a stack for each depth, stored field by field.

use super::lanes::{Lanes, Word};
use crate::engines::sweep::comb::Rooms;

/// How many vectors of nodes one round takes from a stack.
pub(super) const ROUND: usize = 8;
/// A stack holds less than a round, gains at most a round, and is written a whole vector at a time.
pub(super) const CAPACITY: usize = 2 * ROUND + 1;

/// These fields serve the comb bound. The first lists the cells that no node has, and the next two
/// are known only for newborn nodes.
pub(super) const SPARE_CELLS: usize = 0;
pub(super) const PARENT_CELL: usize = 1;
pub(super) const PIECE: usize = 2;
pub(super) const CELL: usize = 3;
/// These are the node itself. Its two sets follow, and then its running pieces in order. The
/// greatest word ends that list, and the slots after it hold anything.
pub(super) const X: usize = 4;
pub(super) const FREE: usize = 5;
pub(super) const SPARE: usize = 6;
pub(super) const LEEWAY: usize = 7;
pub(super) const SETS: usize = 8;

/// One depth's stack.
#[derive(Clone, Copy)]
pub(super) struct Stack<L: Lanes> {
    pub cells: *mut Rooms,
    pub base: *mut L::Word,
    /// How many running pieces each node has room for, and how many fields that makes.
    pub slots: usize,
    pub fields: usize,
}

impl<L: Lanes> Stack<L> {
    /// One for each node that a stack can hold.
    pub(super) const CELLS: usize = 2 * ROUND * L::COUNT;

    /// Where a field of the node at `index` lies.
    #[inline(always)]
    pub fn at(self, field: usize, index: usize) -> *mut L::Word {
        self.base.wrapping_add(field * CAPACITY * L::COUNT + index)
    }

    /// # Safety
    /// The stack must have this field and index.
    #[inline(always)]
    pub unsafe fn word(self, field: usize, index: usize) -> i64 {
        // SAFETY: the caller's promise.
        unsafe { self.at(field, index).read().into() }
    }

    /// The running pieces in this `slot` of the nodes from `index` on, whose sets have `N` words.
    ///
    /// # Safety
    /// The stack must have a vector of nodes there, and the CPU the features of `L`.
    #[inline(always)]
    pub unsafe fn running<const N: usize>(self, slot: usize, index: usize) -> L {
        // SAFETY: the caller's promise.
        unsafe {
            if slot >= self.slots {
                return L::zero().splat(L::Word::MAX);
            }
            L::load(self.at(SETS + 2 * N + slot, index))
        }
    }

    #[inline(always)]
    pub fn rooms(self, cell: i64) -> *mut Rooms {
        self.cells.wrapping_add(cell as usize)
    }

    /// The end of the list of spare cells, when the stack holds `length` nodes.
    #[inline(always)]
    pub fn spare_cells(self, length: usize) -> *mut L::Word {
        self.at(SPARE_CELLS, Self::CELLS - length)
    }
}
