//! The loop of a probe: it takes a round of nodes from one stack through the step.

use super::fork::{Fork, Written};
use super::lanes::{Lanes, Word};
use super::sift::{NOTE_FIELDS, Notes, Sieve};
use super::stack::{CAPACITY, CELL, ROUND, SETS, SPARE_CELLS, Stack, X};
use super::step::Stepper;
use super::tables::Tables;
use super::{Finding, MAX_PIECES, Node, Scratch};
use crate::engines::sweep::comb::Rooms;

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
    let (round, first_slot) = (ROUND * L::COUNT, SETS + 2 * N);
    assert!((1..=MAX_PIECES).contains(&node.items) && node.running.len() <= tables.most_running);
    let combs = tables.combs.as_ref().zip(node.rooms);
    let cell_bytes = if combs.is_some() { Stack::<L>::CELLS * size_of::<Rooms>() } else { 0 };
    let field_bytes = CAPACITY * L::COUNT * size_of::<L::Word>();
    let stride =
        (cell_bytes + (first_slot + tables.most_running.max(1)) * field_bytes).next_multiple_of(64);
    let stacks = (node.items + 1) * stride;
    let Some(base) = scratch.aligned(stacks + NOTE_FIELDS * field_bytes) else {
        return Finding::default();
    };
    let stack = |depth: usize| {
        let (cells, slots) = (base.wrapping_add(depth * stride), node.running.len() + depth);
        let (base, slots) = (cells.wrapping_add(cell_bytes), slots.min(tables.most_running).max(1));
        Stack::<L> { cells: cells.cast(), base: base.cast(), slots, fields: first_slot + slots }
    };
    if let Some((_, rooms)) = combs {
        // SAFETY: the scratch memory has these fields and cells at every depth up to `items`.
        unsafe {
            for depth in 0..=node.items {
                for cell in 0..Stack::<L>::CELLS {
                    stack(depth).at(SPARE_CELLS, cell).write(L::Word::wrap(cell as i64));
                }
            }
            let cell = stack(0).spare_cells(1).read();
            stack(0).at(CELL, 0).write(cell);
            stack(0).rooms(cell.into()).write(*rooms);
        }
    }

    let spare = node.spare >> tables.area_shift;
    let leeway = node.leeway >> tables.area_shift;
    let words = |set: u64| (0..N).map(move |word| (set >> (word * L::Word::BITS)) as i64);
    let running =
        node.running.iter().map(|&(edge, piece)| edge << Tables::<L, N>::PIECE_BITS | piece as i64);
    let fields = [node.x, node.free, spare, leeway].into_iter().chain(words(node.unplaced));
    let fields = fields.chain(words(node.candidates)).chain(running).chain([L::Word::MAX]);
    for (field, value) in (X..stack(0).fields).zip(fields) {
        // SAFETY: the scratch memory has room for these fields at every depth up to `items`.
        unsafe { stack(0).at(field, 0).write(L::Word::wrap(value)) };
    }

    // SAFETY: the caller vouches for the CPU.
    let zero = unsafe { L::zero() };
    let stepper = Stepper::new(zero, tables, combs.is_some());
    let mut finding = Finding { ticks: 300, ..Finding::default() };
    let mut forks = [Fork::empty(zero); ROUND];
    let mut lengths = [0usize; MAX_PIECES + 1];
    lengths[0] = 1;
    // The deepest stack that holds a whole round goes next, or else the shallowest with any node.
    let (mut depth, mut shallowest) = (0, 0);
    while finding.ticks < ticks {
        let (end, before) = (lengths[depth], lengths[depth + 1]);
        assert!(end < 2 * round && before < round);
        let first = end.saturating_sub(round);
        let (here, below) = (stack(depth), stack(depth + 1));
        let mut written = Written { kept: first, born: before, cells: end };
        // SAFETY: by the assertion, every access is within the capacity of the two stacks.
        unsafe { stepper.step(here, first..end, below, &mut written, &mut forks) };
        finding.ticks += L::STEP_TICKS * (end - first).div_ceil(L::COUNT) as u64;
        let Written { kept, born, .. } = written;
        let mut length = born;
        if let Some((combs, _)) = combs {
            let sieve = Sieve {
                tables,
                combs,
                lane: stepper.lane,
                notes: Notes(base.wrapping_add(stacks).cast()),
            };
            // SAFETY: the steps have just written these nodes.
            unsafe {
                length = sieve.sift(here, below, before..born);
                if tables.combs_waste {
                    finding.ticks += (born - before + sieve.charge_waste(here, first..kept)) as u64;
                }
            }
            finding.ticks += 2 * (born - before) as u64;
        }
        (lengths[depth], lengths[depth + 1]) = (kept, length);
        finding.nodes += (length - before) as u64;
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
