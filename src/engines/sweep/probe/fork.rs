//! A vector of nodes during a step: how it leaves its stack, and how it goes back with its children.

// The loops over the words of a set index several arrays at once.
#![allow(clippy::needless_range_loop)]

use super::lanes::{Lanes, Word};
use super::stack::{CELL, FREE, LEEWAY, PARENT_CELL, PIECE, SETS, SPARE, Stack, X};

/// Where a round writes next.
pub(super) struct Written {
    /// What is left of its nodes, in the same stack.
    pub kept: usize,
    /// The children, in the stack below.
    pub born: usize,
    /// How many of the stack's cells are taken.
    pub cells: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Nodes<L, const N: usize> {
    pub x: L,
    pub free: L,
    pub spare: L,
    /// Past the middle of the box, this holds anything.
    pub leeway: L,
    pub unplaced: [L; N],
    pub candidates: [L; N],
}

/// # Safety
/// The stack must have room for a whole vector at `index`, and the CPU the features of `L`.
impl<L: Lanes, const N: usize> Nodes<L, N> {
    #[inline(always)]
    pub unsafe fn load(stack: Stack<L>, index: usize) -> Self {
        // SAFETY: every stack has these fields.
        unsafe {
            let (mut unplaced, mut candidates) = ([L::zero(); N], [L::zero(); N]);
            for w in 0..N {
                unplaced[w] = L::load(stack.at(SETS + w, index));
                candidates[w] = L::load(stack.at(SETS + N + w, index));
            }
            let (x, free) = (L::load(stack.at(X, index)), L::load(stack.at(FREE, index)));
            let (spare, leeway) =
                (L::load(stack.at(SPARE, index)), L::load(stack.at(LEEWAY, index)));
            Self { x, free, spare, leeway, unplaced, candidates }
        }
    }

    #[inline(always)]
    unsafe fn store(&self, stack: Stack<L>, index: usize, chosen: L::Packer) {
        // SAFETY: every stack has these fields.
        unsafe {
            self.x.store(stack.at(X, index), chosen);
            self.free.store(stack.at(FREE, index), chosen);
            self.spare.store(stack.at(SPARE, index), chosen);
            self.leeway.store(stack.at(LEEWAY, index), chosen);
            for w in 0..N {
                self.unplaced[w].store(stack.at(SETS + w, index), chosen);
                self.candidates[w].store(stack.at(SETS + N + w, index), chosen);
            }
        }
    }
}

/// A vector of nodes, each with the child that starts its next piece.
#[derive(Clone, Copy)]
pub(super) struct Fork<L: Lanes, const N: usize> {
    pub node: Nodes<L, N>,
    pub child: Nodes<L, N>,
    /// The piece that the child starts, by its number and as a running piece.
    pub piece: L,
    pub started: L,
    /// The node's first running piece.
    pub running: L,
    /// The lanes that hold a node, and those whose node has moved past a running piece.
    pub present: L::Mask,
    pub moves: L::Mask,
    /// The lanes whose node is not known to be dead, and the same for the child.
    pub stays: L::Mask,
    pub starts: L::Mask,
}

impl<L: Lanes, const N: usize> Fork<L, N> {
    /// One with no node in any lane.
    #[inline(always)]
    pub fn empty(zero: L) -> Self {
        let (set, none) = ([zero; N], zero.less(zero));
        let node = Nodes {
            x: zero,
            free: zero,
            spare: zero,
            leeway: zero,
            unplaced: set,
            candidates: set,
        };
        let (piece, started, running) = (zero, zero, zero);
        let (present, moves, stays, starts) = (none, none, none, none);
        Self { node, child: node, piece, started, running, present, moves, stays, starts }
    }

    /// Writes the nodes that stay and the children that start, each with its running pieces in order.
    /// The nodes came from `index` of `here`, and `written.kept` is at most that.
    ///
    /// # Safety
    /// Each place must have room for a whole vector.
    #[inline(always)]
    pub unsafe fn write(
        &self,
        here: Stack<L>,
        index: usize,
        below: Stack<L>,
        written: &mut Written,
        has_combs: bool,
    ) {
        let Self { present, moves, stays, mut running, started: mut carry, .. } = *self;
        let (kept, kept_count) = L::packer(stays);
        let (children, child_count) = L::packer(self.starts);
        let (first_slot, list_end) = (SETS + 2 * N, running.splat(L::Word::MAX));
        // SAFETY: the caller vouches for the room, and `self` for the CPU.
        unsafe {
            let mut next = here.running::<N>(1, index).max(running);
            if has_combs {
                let (cell, (done, count)) =
                    (L::load(here.at(CELL, index)), L::packer(present & !stays));
                cell.store(here.at(CELL, written.kept), kept);
                cell.store(here.spare_cells(written.cells), done);
                written.cells -= count;
                cell.store(below.at(PARENT_CELL, written.born), children);
                self.piece.store(below.at(PIECE, written.born), children);
            }
            self.node.store(here, written.kept, kept);
            self.child.store(below, written.born, children);
            for slot in 0..below.slots {
                let after = here.running::<N>(slot + 2, index).max(next);
                if slot < here.slots {
                    running.store(here.at(first_slot + slot, written.kept), kept);
                }
                let inserted = running.min(carry);
                inserted.store(below.at(first_slot + slot, written.born), children);
                if L::packer(present & inserted.less(list_end)).1 == 0 {
                    break;
                }
                carry = running.max(carry);
                (running, next) = (next.replace(moves, after), after);
            }
        }
        written.kept += kept_count;
        written.born += child_count;
    }
}
