//! A probe across boxes: a subtree of the first tier, searched with one node in each lane of a vector.
//!
//! All nodes wait on one stack. A round takes some from its top through the two [steps](super::step), and
//! puts back those that have more children, with the new nodes above them. A node keeps no path, but only
//! the [trail](super::step::SHAPE_BITS) of the first shapes that it started. So a probe tells the walk, which is its
//! portable twin, where to look for the solutions.

use super::moves::{Node, Running};
use super::step::{BEYOND, Nodes, Stepper, after_edge, pair};
use super::tuning::{LONGEST_PROBE, MOST_TRAILS, STEP_TICKS};
use crate::engines::sweep::probe::wide::{MOST_LANES, Wide, Work};
use std::mem::transmute_copy;

/// How many nodes a round takes.
const ROUND: usize = 128;
/// How many nodes the stack holds. A round's new nodes wait above those, between the two steps.
const CAPACITY: usize = 10 * ROUND;
/// The nodes are stored field by field, and written a whole vector at a time.
const COLUMN: usize = CAPACITY + ROUND + 2 * MOST_LANES;
/// The *slots* follow these fields. Each has the right edge and the height of a running item, the furthest
/// first, or else 0.
const FIELDS: usize = size_of::<Nodes<u8>>();

pub(super) struct Probe<'a> {
    pub stepper: Stepper<'a>,
    /// It must have an unplaced item, and the limits must keep each side below [`BEYOND`].
    pub root: &'a Node,
    pub running: &'a [Running],
    pub scratch: &'a mut Vec<i32>,
    /// Gets the trail of each solution, and perhaps others.
    pub trails: &'a mut Vec<u32>,
}

#[derive(Default)]
pub(super) struct Finding {
    /// Otherwise it ran out of time, of stack or of room for trails.
    pub is_finished: bool,
    pub ticks: u64,
    pub nodes: u64,
}

/// The scratch memory, while it has a column for each field and for one more than the `slots`.
#[derive(Clone, Copy)]
struct Stack {
    words: *mut i32,
    slots: usize,
}

impl Stack {
    /// # Safety
    /// The column must exist, and `index` must leave room for a vector in it.
    #[inline(always)]
    unsafe fn load<L: Wide>(self, column: usize, index: usize) -> L {
        // SAFETY: the caller's promise.
        unsafe { L::load(self.words.add(column * COLUMN + index)) }
    }

    /// # Safety
    /// As for [`Self::load`].
    #[inline(always)]
    unsafe fn store<L: Wide>(self, column: usize, index: usize, value: L, chosen: L::Packer) {
        // SAFETY: the caller's promise.
        unsafe { value.store(self.words.add(column * COLUMN + index), chosen) }
    }

    /// # Safety
    /// As for [`Self::load`].
    #[inline(always)]
    unsafe fn load_nodes<L: Wide>(self, zero: L, index: usize) -> Nodes<L> {
        let mut fields = [zero; FIELDS];
        // SAFETY: the caller's promise, and nodes are laid out as an array of their fields.
        unsafe {
            for (column, field) in fields.iter_mut().enumerate() {
                *field = self.load(column, index);
            }
            transmute_copy(&fields)
        }
    }

    /// # Safety
    /// As for [`Self::load`].
    #[inline(always)]
    unsafe fn store_nodes<L: Wide>(self, index: usize, nodes: Nodes<L>, chosen: L::Packer) {
        // SAFETY: the caller's promise, and nodes are laid out as an array of their fields.
        unsafe {
            let fields: [L; FIELDS] = transmute_copy(&nodes);
            for (column, field) in fields.iter().enumerate() {
                self.store(column, index, *field, chosen);
            }
        }
    }
}

/// The lanes that hold one of `count` nodes.
#[inline(always)]
fn first_lanes<L: Wide>(zero: L, count: usize) -> L::Mask {
    const NUMBERS: [i32; MOST_LANES] = [0, 1, 2, 3, 4, 5, 6, 7];
    // SAFETY: `zero` proves the features, and no register has more lanes.
    unsafe { L::load(NUMBERS[..L::COUNT].as_ptr()) }.less(zero.splat(count as i64))
}

impl Probe<'_> {
    fn make_room(&mut self, slots: usize) -> Stack {
        self.scratch.resize(self.scratch.len().max((FIELDS + slots + 1) * COLUMN), 0);
        Stack { words: self.scratch.as_mut_ptr(), slots }
    }

    fn push_root(&mut self) -> Stack {
        let Node { x, load, peak, max_height, filled, next_edge, slide_load, .. } = *self.root;
        let fields = [
            pair(x, load),
            pair(peak, max_height),
            pair(next_edge.min(BEYOND), slide_load.min(BEYOND)),
            filled,
            self.root.unplaced.into(),
            self.root.released.into(),
            self.root.candidates.into(),
            1,
        ];
        let slot = |item: &Running| pair(item.edge.into(), item.height.into());
        let mut slots = Vec::from_iter(self.running.iter().map(slot));
        slots.sort_unstable_by(|a, b| b.cmp(a));
        self.make_room(self.running.len());
        for (column, word) in self.scratch.chunks_mut(COLUMN).zip(fields.into_iter().chain(slots)) {
            column[0] = word as i32;
        }
        self.make_room(self.running.len())
    }

    /// Forks the nodes from `first` to `end`. Returns the end of those that stay, the end of the new ones,
    /// and whether any of these needs one more slot.
    ///
    /// # Safety
    /// They must be at most a round, within the capacity.
    #[inline(always)]
    unsafe fn fork<L: Wide>(
        &mut self,
        zero: L,
        stack: Stack,
        first: usize,
        end: usize,
    ) -> (usize, usize, bool) {
        let (mut kept, mut born, mut overflows) = (first, CAPACITY, 0);
        for index in (first..end).step_by(L::COUNT) {
            // SAFETY: by the caller's promise, no index passes the capacity by more than a round.
            unsafe {
                let (nodes, is_node) =
                    (stack.load_nodes(zero, index), first_lanes(zero, end - index));
                let fork = self.stepper.fork(nodes);
                let (keep, keeps) = L::packer(is_node & fork.has_more);
                let (bear, bears) = L::packer(is_node & fork.goes_on);
                stack.store_nodes(kept, Nodes { candidates: fork.later, ..nodes }, keep);
                stack.store_nodes(born, fork.next, bear);
                // The new slot sinks to its place. The least is left over, which is 0 if the node had room.
                let mut least = fork.slot;
                for column in FIELDS..FIELDS + stack.slots {
                    let slot: L = stack.load(column, index);
                    stack.store(column, kept, slot, keep);
                    stack.store(column, born, slot.max(least), bear);
                    least = slot.min(least);
                }
                stack.store(FIELDS + stack.slots, born, least, bear);
                let is_full = zero.less(least);
                overflows += L::packer(is_node & fork.goes_on & is_full).1;
                (kept, born) = (kept + keeps, born + bears);
                if L::packer(is_node & fork.is_complete).1 > 0 {
                    self.note(&zero.replace(is_node & fork.is_complete, fork.next.trail).words());
                }
            }
        }
        (kept, born, overflows > 0)
    }

    #[cold]
    fn note(&mut self, trails: &[i32]) {
        self.trails.extend(trails.iter().filter(|&&trail| trail != 0).map(|&trail| trail as u32));
    }

    /// Advances the new nodes up to `end`, and puts those that live on the stack at `top`. Returns its new top.
    ///
    /// # Safety
    /// They must be at most a round, and the stack must have room for them and for a vector more.
    #[inline(always)]
    unsafe fn advance<L: Wide>(&self, zero: L, stack: Stack, end: usize, mut top: usize) -> usize {
        for index in (CAPACITY..end).step_by(L::COUNT) {
            // SAFETY: by the caller's promise, no index passes the capacity by more than a round.
            unsafe {
                let mut nodes = stack.load_nodes(zero, index);
                // Lanes with no node must not make the step go through more slots.
                let is_node = first_lanes(zero, end - index);
                let slot = |slot| zero.replace(is_node, stack.load(FIELDS + slot, index));
                let lives = self.stepper.advance(&mut nodes, stack.slots, slot);
                let (keep, keeps) = L::packer(is_node & lives);
                stack.store_nodes(top, nodes, keep);
                let x = nodes.x_and_load.shift_right(16);
                for column in FIELDS..FIELDS + stack.slots {
                    stack.store(column, top, after_edge(stack.load(column, index), x), keep);
                }
                top += keeps;
            }
        }
        top
    }
}

impl Work for Probe<'_> {
    type Output = Finding;

    #[inline(always)]
    fn run<L: Wide>(mut self, zero: L) -> Finding {
        let (mut stack, mut top, mut finding) = (self.push_root(), 1, Finding::default());
        while (1..CAPACITY - ROUND - MOST_LANES).contains(&top)
            && finding.ticks < LONGEST_PROBE
            && self.trails.len() < MOST_TRAILS
        {
            let first = top.saturating_sub(ROUND);
            // SAFETY: that is at most a round, within the capacity.
            let (kept, born, overflows) = unsafe { self.fork(zero, stack, first, top) };
            if overflows {
                self.scratch[(FIELDS + stack.slots) * COLUMN..][..kept].fill(0);
                stack = self.make_room(stack.slots + 1);
            }
            let steps = (top - first).div_ceil(L::COUNT) + (born - CAPACITY).div_ceil(L::COUNT);
            // SAFETY: a round has at most as many new nodes, and the loop has checked the room for those.
            top = unsafe { self.advance(zero, stack, born, kept) };
            finding.ticks += STEP_TICKS * (1 + steps as u64);
            finding.nodes += (top - kept) as u64;
        }
        Finding { is_finished: top == 0, ..finding }
    }
}
