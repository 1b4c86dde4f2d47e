//! Applies the comb bound to the nodes that a round of steps has just written.
//!
//! That bound takes a whole vector for one node. So a node holds only the number of a *cell*, in
//! which its rooms stay while it moves about its stack. What can be worked out in lanes comes first,
//! so that the loops over single nodes are short.

use super::lanes::{Lanes, Word};
use super::stack::{CAPACITY, CELL, FREE, PARENT_CELL, PIECE, SETS, SPARE, Stack, X};
use super::tables::Tables;
use crate::engines::sweep::comb::{Combs, Rooms};
use std::ops::Range;

/// The fields of the notes. The first six are offsets in bytes: of the rooms of a newborn node's
/// parent and of its own, of the least that its piece takes, and of the teeth from a node's x, from
/// its next edge and from the end of that piece.
const PARENT: usize = 0;
const OWN: usize = 1;
const LEAST: usize = 2;
const FROM: usize = 3;
const NEXT: usize = 4;
const END: usize = 5;
/// The height of that piece, and the height that the node is about to waste.
const HEIGHT: usize = 6;
const IDLE: usize = 7;
/// The index of a node that wastes, or the shortage of a newborn one.
const MARK: usize = 8;
pub(super) const NOTE_FIELDS: usize = 9;

/// Room for [`NOTE_FIELDS`] fields, each as long as those of a stack.
#[derive(Clone, Copy)]
pub(super) struct Notes<L: Lanes>(pub *mut L::Word);

impl<L: Lanes> Notes<L> {
    #[inline(always)]
    fn at(self, field: usize, entry: usize) -> *mut L::Word {
        self.0.wrapping_add(field * CAPACITY * L::COUNT + entry)
    }

    /// # Safety
    /// That note must have been written, here and below.
    #[inline(always)]
    unsafe fn word(self, field: usize, entry: usize) -> i64 {
        // SAFETY: the caller's promise.
        unsafe { self.at(field, entry).read().into() }
    }

    /// The member of a `list` whose offset is noted.
    #[inline(always)]
    unsafe fn find(self, list: *const Rooms, field: usize, entry: usize) -> *mut Rooms {
        // SAFETY: the caller's promise.
        list.wrapping_byte_add(unsafe { self.word(field, entry) } as u16 as usize).cast_mut()
    }

    /// Takes a noted height out of `rooms`, from the node's x to a noted place.
    #[inline(always)]
    unsafe fn take(
        self,
        rooms: Rooms,
        teeth: *const Rooms,
        [height, to]: [usize; 2],
        entry: usize,
    ) -> Rooms {
        // SAFETY: the caller's promise. Every place lies in the box.
        unsafe {
            let (from, to) = (self.find(teeth, FROM, entry), self.find(teeth, to, entry));
            rooms.less(self.word(height, entry) as i16, &*from, &*to)
        }
    }
}

/// The offsets in a list of rooms. No list is so long that they pass 16 bits.
#[inline(always)]
fn offset<L: Lanes>(index: L) -> L {
    index.shift_left(size_of::<Rooms>().ilog2().into())
}

pub(super) struct Sieve<'a, L: Lanes, const N: usize> {
    pub tables: &'a Tables<L, N>,
    pub combs: &'a Combs,
    /// The number of each lane.
    pub lane: L,
    pub notes: Notes<L>,
}

/// # Safety
/// Each of these needs nodes that a step with combs has just written. So every index is less than
/// the stack's capacity, as is every cell's number.
impl<L: Lanes, const N: usize> Sieve<'_, L, N> {
    /// Sifts the nodes `born` of `below`, which are at its top and have their parents in `here`. Each
    /// survivor keeps a cell. Returns the new length of the stack.
    #[inline(always)]
    pub unsafe fn sift(&self, here: Stack<L>, below: Stack<L>, born: Range<usize>) -> usize {
        let (lane, notes, teeth, least) =
            (self.lane, self.notes, self.combs.teeth.as_ptr(), self.combs.least.as_ptr());
        let (all, pieces) = (L::packer(lane.equals(lane)).0, N * L::Word::BITS);
        let (mut length, mut taken, count) = (born.start, born.end, born.len());
        let wastes = self.tables.combs_waste;
        // SAFETY: see above.
        unsafe {
            for entry in (0..count).step_by(L::COUNT) {
                let index = born.start + entry;
                let cell = L::load(below.spare_cells(born.end).add(entry));
                cell.store(below.at(CELL, index), all);
                offset(cell).store(notes.at(OWN, entry), all);
                offset(L::load(below.at(PARENT_CELL, index))).store(notes.at(PARENT, entry), all);
                let (x, piece) = (L::load(below.at(X, index)), L::load(below.at(PIECE, index)));
                offset(piece).store(notes.at(LEAST, entry), all);
                let end = x.add(piece.look_up(&self.tables.widths, pieces));
                self.teeth_from(end).store(notes.at(END, entry), all);
                let height = piece.look_up(&self.tables.heights, pieces);
                height.shift_right(self.combs.y_shift.into()).store(notes.at(HEIGHT, entry), all);
                self.teeth_from(x).store(notes.at(FROM, entry), all);
                if wastes {
                    self.note_waste(below, index, entry, all);
                }
            }
            // No address here depends on a verdict, so the nodes overlap in the CPU.
            let (parents, cells) = (here.cells, below.cells);
            lane.apart(
                #[inline(always)]
                move || {
                    for entry in 0..count {
                        let rooms = (*notes.find(parents, PARENT, entry))
                            .plus(&*notes.find(least, LEAST, entry));
                        let mut rooms = notes.take(rooms, teeth, [HEIGHT, END], entry);
                        if wastes {
                            rooms = notes.take(rooms, teeth, [IDLE, NEXT], entry);
                        }
                        notes.find(cells, OWN, entry).write(rooms);
                        notes.at(MARK, entry).write(L::Word::wrap(lane.shortage(&rooms).into()));
                    }
                },
            );
            for index in born.clone().step_by(L::COUNT) {
                let present = lane.less(lane.splat((born.end - index) as i64));
                let survives = L::load(notes.at(MARK, index - born.start)).equals(lane.splat(0));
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

    /// Takes their waste from the nodes `kept` of `here` that are about to move on, and marks those
    /// that run out of room. Their children do not share that waste, and must have been sifted.
    /// Returns how many it charged.
    #[inline(always)]
    pub unsafe fn charge_waste(&self, here: Stack<L>, kept: Range<usize>) -> usize {
        let (lane, notes, teeth, mut wasteful) =
            (self.lane, self.notes, self.combs.teeth.as_ptr(), 0);
        // SAFETY: see above.
        unsafe {
            for index in kept.clone().step_by(L::COUNT) {
                let indices = lane.add(lane.splat(index as i64));
                let is_idle = lane.splat(0).less(self.idle(here, index));
                let (chosen, count) =
                    L::packer(indices.less(lane.splat(kept.end as i64)) & is_idle);
                indices.store(notes.at(MARK, wasteful), chosen);
                offset(L::load(here.at(CELL, index))).store(notes.at(OWN, wasteful), chosen);
                self.teeth_from(L::load(here.at(X, index))).store(notes.at(FROM, wasteful), chosen);
                self.note_waste(here, index, wasteful, chosen);
                wasteful += count;
            }
            lane.apart(
                #[inline(always)]
                move || {
                    for entry in 0..wasteful {
                        let cell = notes.find(here.cells, OWN, entry);
                        let rooms = notes.take(*cell, teeth, [IDLE, NEXT], entry);
                        cell.write(rooms);
                        let index = notes.word(MARK, entry) as usize;
                        let spare =
                            here.word(SPARE, index) | -i64::from(lane.shortage(&rooms) != 0);
                        here.at(SPARE, index).write(L::Word::wrap(spare));
                    }
                },
            );
        }
        wasteful
    }

    /// The free height of the nodes that can start nothing more, on the combs' grid.
    #[inline(always)]
    unsafe fn idle(&self, stack: Stack<L>, index: usize) -> L {
        let (zero, mut any) = (self.lane.splat(0), self.lane.splat(0));
        // SAFETY: see above.
        unsafe {
            for word in 0..N {
                any = any.or(L::load(stack.at(SETS + N + word, index)));
            }
            let free = L::load(stack.at(FREE, index)).shift_right(self.combs.y_shift.into());
            zero.replace(any.equals(zero), free)
        }
    }

    /// Notes, from `entry` on, the height that the `chosen` nodes at `index` waste, and up to where.
    #[inline(always)]
    unsafe fn note_waste(&self, stack: Stack<L>, index: usize, entry: usize, chosen: L::Packer) {
        // SAFETY: see above. Every stack has a slot for the first running piece.
        unsafe {
            let first = L::load(stack.at(SETS + 2 * N, index));
            let edge = first.shift_right(Tables::<L, N>::PIECE_BITS);
            self.teeth_from(edge).store(self.notes.at(NEXT, entry), chosen);
            self.idle(stack, index).store(self.notes.at(IDLE, entry), chosen);
        }
    }

    #[inline(always)]
    fn teeth_from(&self, x: L) -> L {
        offset(x.splat(self.combs.width).sub(x).shift_right(self.combs.x_shift.into()))
    }
}
