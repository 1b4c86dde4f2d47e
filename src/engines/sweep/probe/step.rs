//! One step of the sweep, for a round of nodes.
//!
//! A node with no candidates first moves on to its next edge. It then splits in two: a child that
//! starts the lowest candidate, and itself without that candidate's shape.
//!
//! No closure here may touch a vector, because it would not inherit the CPU features.

// The loops over the words of a set index several arrays at once.
#![allow(clippy::needless_range_loop)]

use super::fork::{Fork, Nodes, Written};
use super::lanes::{Lanes, Sets, Word};
use super::stack::{ROUND, Stack};
use super::tables::Tables;
use std::ops::Range;

pub(super) struct Stepper<'a, L: Lanes, const N: usize> {
    zero: L,
    tables: &'a Tables<L, N>,
    /// The number of each lane.
    pub lane: L,
    has_combs: bool,
}

impl<'a, L: Lanes, const N: usize> Stepper<'a, L, N> {
    /// How many entries the tables by piece have.
    const PIECES: usize = N * L::Word::BITS;
    const PIECE_BITS: i64 = Tables::<L, N>::PIECE_BITS;

    #[inline(always)]
    pub fn new(zero: L, tables: &'a Tables<L, N>, has_combs: bool) -> Self {
        let numbers: [_; 32] = std::array::from_fn(|lane| L::Word::wrap(lane as i64));
        // SAFETY: `zero` vouches for the CPU, and no vector has more lanes than that.
        let lane = unsafe { L::load(numbers.as_ptr()) };
        Self { zero, tables, lane, has_combs }
    }

    /// Steps the `nodes` of `here`, which are at its top and no more than a round.
    ///
    /// Each phase is a loop of its own over the round's vectors, so that its values stay in registers.
    ///
    /// # Safety
    /// Both stacks must have room for a whole vector past the last node that they can get.
    #[inline(always)]
    pub unsafe fn step(
        &self,
        here: Stack<L>,
        nodes: Range<usize>,
        below: Stack<L>,
        written: &mut Written,
        forks: &mut [Fork<L, N>; ROUND],
    ) {
        let forks = &mut forks[..nodes.len().div_ceil(L::COUNT)];
        let indices = || (nodes.start..).step_by(L::COUNT);
        // SAFETY: the caller vouches for the room.
        unsafe {
            for (fork, index) in forks.iter_mut().zip(indices()) {
                fork.present = self.lane.less(self.of((nodes.end - index) as i64));
                self.advance(fork, here, index);
            }
            for fork in forks.iter_mut() {
                self.branch(fork);
            }
            for fork in forks.iter_mut() {
                let lives = self.trim(&mut fork.child, fork.running.min(fork.started));
                fork.starts = fork.starts & (lives | self.is_empty(&fork.child.unplaced));
            }
            for fork in forks.iter_mut() {
                fork.stays = fork.stays & self.trim(&mut fork.node, fork.running);
            }
            for (fork, index) in forks.iter().zip(indices()) {
                fork.write(here, index, below, written, self.has_combs);
            }
        }
    }

    /// Loads the nodes at `index`, moves on those that are done at their x, and chooses a piece for each.
    #[inline(always)]
    unsafe fn advance(&self, fork: &mut Fork<L, N>, here: Stack<L>, index: usize) {
        // SAFETY: the caller vouches for the room, and `self.zero` for the CPU.
        let (mut node, first, second) = unsafe {
            (Nodes::load(here, index), here.running::<N>(0, index), here.running::<N>(1, index))
        };
        // The comb bound marks a node as dead by a spare below zero.
        fork.stays = fork.present & !node.spare.less(self.zero);
        fork.moves = self.move_on(&mut node, first);
        fork.running = first.replace(fork.moves, second.max(first));
        fork.piece = self.lowest(&node.candidates);
        fork.node = node;
    }

    /// Makes the children that start the chosen pieces, and takes those shapes from the nodes.
    #[inline(always)]
    fn branch(&self, fork: &mut Fork<L, N>) {
        let (t, piece, node) = (self.tables, fork.piece, &mut fork.node);
        let height = piece.look_up(&t.heights, Self::PIECES);
        let edge = node.x.add(piece.look_up(&t.widths, Self::PIECES));
        // While more pieces end at this x, nothing starts yet.
        let chooses = node.x.less(self.edge(fork.running)) & !self.is_empty(&node.candidates);
        let too_tall = node.free.less(height);
        let rate = piece.look_up(&t.rates, Self::PIECES);
        let middle = self.of(t.width / 2);
        let leeway = node.leeway.sub(self.cost(rate, node.x, edge.min(middle)));
        let too_dear = node.x.less(middle) & leeway.less(self.zero);
        let mut child = Nodes { free: node.free.sub(height), leeway, ..*node };
        let passed = piece.look_up_prefix(&t.passed, Self::PIECES);
        for w in 0..N {
            let same = piece.look_up(&t.same_item[w], Self::PIECES);
            child.unplaced[w] = node.unplaced[w].without(same);
            child.candidates[w] = node.candidates[w].without(same);
            let rest = node.candidates[w].without(passed[w]).replace(too_tall, self.zero);
            node.candidates[w] = node.candidates[w].replace(chooses, rest);
        }
        fork.child = child;
        fork.started = edge.shift_left(Self::PIECE_BITS).or(piece);
        fork.starts = fork.stays & chooses & !(too_tall | too_dear | self.of(t.width).less(edge));
    }

    /// Moves the nodes that can start nothing more past their `first` running piece, and says
    /// which those are. [`Self::trim`] has made sure that they can afford it.
    #[inline(always)]
    fn move_on(&self, node: &mut Nodes<L, N>, first: L) -> L::Mask {
        let (t, edge) = (self.tables, self.edge(first));
        let advances = node.x.less(edge) & self.is_empty(&node.candidates);
        let moves = advances | edge.equals(node.x);
        let bucket = self.height_bucket(node.free.add(self.of(1)), L::REACH - 2);
        let sliding = bucket.look_up_prefix(&t.sliding, L::REACH);
        for w in 0..N {
            let fresh = node.unplaced[w].without(sliding[w]);
            node.candidates[w] = node.candidates[w].replace(advances, fresh);
        }
        let piece = first.and(self.of((1 << Self::PIECE_BITS) - 1));
        let freed = piece.look_up(&t.heights, Self::PIECES);
        let waste = self.zero.replace(moves, self.cost(node.free, node.x, edge));
        node.spare = node.spare.sub(waste);
        node.leeway = node.leeway.sub(waste.shift_left(t.fineness));
        if let Some(wider) = &t.wider {
            let applies = moves & node.spare.less(freed);
            for w in 0..N {
                let rest = node.candidates[w].without(piece.look_up(&wider[w], Self::PIECES));
                node.candidates[w] = node.candidates[w].replace(applies, rest);
            }
        }
        node.free = node.free.replace(moves, node.free.add(freed));
        node.x = node.x.replace(moves, edge);
        moves
    }

    /// Drops the candidates that lead nowhere, and says which nodes can start one or move on.
    #[inline(always)]
    fn trim(&self, node: &mut Nodes<L, N>, first: L) -> L::Mask {
        let (t, edge) = (self.tables, self.edge(first));
        let (middle, last) = (self.of(t.width / 2), L::REACH - 1);
        let left_spare = node.leeway.shift_right(t.fineness);
        let spare = node.spare.min(left_spare).replace(middle.less(edge), node.spare);

        // With room for one more piece at most, that piece must leave little enough empty. What
        // it leaves stays empty until the next edge, or until its own.
        let free = self.height_bucket(node.free, last - 1);
        let distance = self.width_bucket(edge.sub(node.x));
        let log = distance.look_up(&t.logs, L::REACH).min(free.look_up(&t.piece_logs, L::REACH));
        let pair = self.lowest(&node.candidates).look_up(&t.pair_heights, Self::PIECES);
        let is_last = node.free.less(pair) & self.zero.less(log);
        let allowed = spare.shift_each_right(log.sub(self.of(1)));
        let least = self.zero.replace(is_last, node.free.sub(allowed).max(self.zero));
        let (from, to) = (self.height_bucket(least, last - 1), free.add(self.of(1)));
        let too_low = from.look_up_prefix(&t.lower, L::REACH);
        let fitting = to.look_up_prefix(&t.lower, L::REACH);
        let waits = edge.equals(node.x);
        for w in 0..N {
            let rest = node.candidates[w].and(fitting[w]).without(too_low[w]);
            node.candidates[w] = rest.replace(waits, node.candidates[w]);
        }

        let left_waste = self.cost(node.free, node.x, edge.min(middle));
        let half_wasted = node.x.less(middle) & left_spare.less(left_waste);
        let room = self.of(t.width).sub(edge);
        let mut fails = node.spare.less(self.cost(node.free, node.x, edge)) | half_wasted;
        // The combs notice an item that is too wide for what is left long before this does.
        if !self.has_combs {
            fails = fails | self.among(&node.unplaced, &t.too_wide, self.width_bucket(room));
        }
        !self.is_empty(&node.candidates) | (self.zero.less(room) & !fails)
    }

    #[inline(always)]
    fn of(&self, value: i64) -> L {
        self.zero.splat(value)
    }

    #[inline(always)]
    fn edge(&self, running: L) -> L {
        running.shift_right(Self::PIECE_BITS)
    }

    /// The cost of the columns between two x, at this `rate` for each.
    #[inline(always)]
    fn cost(&self, rate: L, from: L, to: L) -> L {
        rate.mul_shifted(to.sub(from), self.tables.area_shift)
    }

    #[inline(always)]
    fn height_bucket(&self, height: L, last: usize) -> L {
        height.shift_right(self.tables.height_shift).min(self.of(last as i64))
    }

    #[inline(always)]
    fn width_bucket(&self, width: L) -> L {
        width.shift_right(self.tables.width_shift).min(self.of(L::REACH as i64 - 1))
    }

    #[inline(always)]
    fn is_empty(&self, set: &[L; N]) -> L::Mask {
        let mut any = self.zero;
        for w in 0..N {
            any = any.or(set[w]);
        }
        any.equals(self.zero)
    }

    /// Whether `set` has a member in the `bucket` of `sets`.
    #[inline(always)]
    fn among(&self, set: &[L; N], sets: &Sets<L::Word, N>, bucket: L) -> L::Mask {
        let mut common = *set;
        for w in 0..N {
            common[w] = set[w].and(bucket.look_up(&sets[w], L::REACH));
        }
        !self.is_empty(&common)
    }

    /// The lowest member of a set that is not empty.
    #[inline(always)]
    fn lowest(&self, set: &[L; N]) -> L {
        let (mut word, mut offset) = (set[N - 1], self.of(((N - 1) * L::Word::BITS) as i64));
        for w in (0..N - 1).rev() {
            let has = !set[w].equals(self.zero);
            word = word.replace(has, set[w]);
            offset = offset.replace(has, self.of((w * L::Word::BITS) as i64));
        }
        word.trailing_zeros().add(offset)
    }
}
