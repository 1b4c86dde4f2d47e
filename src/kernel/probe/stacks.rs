//! The nodes of a probe: a stack for each depth, stored field by field.

use super::lanes::{Lanes, Word};
use super::step::{FIXED_FIELDS, Stepper};
use super::tables::{PIECE_BITS, Tables};
use super::{Finding, MAX_PIECES, Node, Scratch};

/// How many vectors of nodes one round takes from a stack.
const ROUND: usize = 8;
/// A stack holds less than a round, gains at most a round, and is written a whole vector at a time.
const CAPACITY: usize = 2 * ROUND + 1;

/// One depth's stack.
#[derive(Clone, Copy)]
pub(super) struct Stack<L: Lanes> {
    base: *mut L::Word,
    /// How many running pieces each node has room for.
    pub slots: usize,
}

impl<L: Lanes> Stack<L> {
    /// Where a field of the node at `index` lies.
    #[inline(always)]
    pub fn at(self, field: usize, index: usize) -> *mut L::Word {
        self.base.wrapping_add(field * CAPACITY * L::COUNT + index)
    }
}

/// [`Prober::probe`](super::Prober::probe).
///
/// # Safety
/// The CPU must have the features of `L`.
#[inline(always)]
pub(super) unsafe fn probe<L: Lanes, const N: usize>(
    tables: &Tables<L, N>,
    node: &Node,
    scratch: &mut Scratch,
    ticks: u64,
) -> Finding {
    let (round, first_slot) = (ROUND * L::COUNT, FIXED_FIELDS + 2 * N);
    assert!((1..=MAX_PIECES).contains(&node.items) && node.running.len() <= tables.most_running);
    let stride = (first_slot + tables.most_running.max(1)) * CAPACITY * L::COUNT;
    let needed = (node.items + 1) * stride * L::Word::BITS / 32 + 16;
    if scratch.0.len() < needed {
        scratch.0 = vec![0; needed];
    }
    let base = scratch.0.as_mut_ptr();
    let base = base.wrapping_add(base.addr().wrapping_neg() % 64 / 4).cast::<L::Word>();
    let stack = |depth: usize| Stack::<L> {
        base: base.wrapping_add(depth * stride),
        slots: (node.running.len() + depth).min(tables.most_running).max(1),
    };

    let spare = node.spare >> tables.area_shift;
    let reserve = spare - ((node.spare - tables.reserve) >> tables.area_shift);
    let words = |set: u64| (0..N).map(move |word| (set >> (word * L::Word::BITS)) as i64);
    let running = node.running.iter().map(|&(edge, piece)| edge << PIECE_BITS | piece as i64);
    let fields = [node.x, node.free, spare].into_iter().chain(words(node.unplaced));
    let fields = fields.chain(words(node.candidates)).chain(running).chain([L::Word::MAX]);
    for (field, value) in fields.take(first_slot + stack(0).slots).enumerate() {
        // SAFETY: the scratch memory has room for these fields at every depth up to `items`.
        unsafe { stack(0).at(field, 0).write(L::Word::wrap(value)) };
    }

    // SAFETY: the caller vouches for the CPU.
    let stepper = Stepper::new(unsafe { L::zero() }, tables, reserve);
    let mut finding = Finding { ticks: 300, ..Finding::default() };
    let mut lengths = [0usize; MAX_PIECES + 1];
    lengths[0] = 1;
    // The deepest stack that holds a whole round goes next, or else the shallowest with any node.
    let (mut depth, mut shallowest) = (0, 0);
    while finding.ticks < ticks {
        let (end, before) = (lengths[depth], lengths[depth + 1]);
        assert!(end < 2 * round && before < round);
        let first = end.saturating_sub(round);
        let mut written = (first, before);
        for index in (first..end).step_by(L::COUNT) {
            let (here, below) = (stack(depth), stack(depth + 1));
            // SAFETY: by the assertion, every access is within the capacity of the two stacks.
            unsafe { stepper.step(here, index, (end - index).min(L::COUNT), below, &mut written) };
            finding.ticks += L::STEP_TICKS;
        }
        (lengths[depth], lengths[depth + 1]) = written;
        finding.nodes += (written.1 - before) as u64;
        finding.ticks += 20;
        if lengths[node.items] > 0 {
            break;
        }
        if lengths[depth + 1] >= round {
            depth += 1;
            continue;
        }
        while depth > shallowest && lengths[depth] < round {
            depth -= 1;
        }
        while lengths[depth] == 0 && depth < node.items {
            depth += 1;
            shallowest = depth;
        }
        if depth == node.items {
            finding.is_dead = true;
            break;
        }
    }
    finding
}
