//! Upper bounds on the memory of a solve, apart from its searches.

use crate::fit::{Bulk, MAX_SMALL};
use crate::memory::{KIB, MIB, Memory};
use crate::model::{Error, ErrorKind};

/// The stack of a thread that a solve starts.
pub(super) const STACK: usize = 512 * KIB;
/// An allocator may set aside this much address space for a new thread.
pub(super) const THREAD_ADDRESSES: usize = 128 * MIB;
/// This much of the ledger needs no lease.
const LEDGER_START: usize = 256 * KIB;

/// The instance on its grid, and two packings with their solutions.
fn instance(bulk: Bulk) -> usize {
    bulk.linear(if bulk.precedences > 0 { 360 } else { 240 }, 24)
}

/// The tables of subset sums, and the paper's heap of boxes.
fn plan(bulk: Bulk, paper: bool) -> usize {
    match bulk.items {
        ..=MAX_SMALL if paper => 48 * MIB + bulk.items * MIB,
        ..=64 => 5 * MIB,
        _ => MIB,
    }
}

/// What one thread needs to set up a box, to probe, or to make or check a packing.
pub(super) fn thread(bulk: Bulk) -> usize {
    bulk.probes() + bulk.linear(260, 16)
}

/// The lease that the ledger needs for this many answers and corners of staircases.
pub(super) fn ledger(bulk: Bulk, answers: usize, corners: usize) -> usize {
    let answers = answers.saturating_sub(1).saturating_mul(bulk.linear(80, 0));
    answers.saturating_add(512 * corners).saturating_sub(LEDGER_START)
}

/// Opens the account of a solve, unless there is too little memory to begin.
pub(super) fn account(bulk: Bulk, paper: bool, limit: Option<usize>) -> Result<Memory, Error> {
    let start = instance(bulk) + plan(bulk, paper) + thread(bulk) + LEDGER_START;
    let (search, limit) = (bulk.deciding_search(paper), limit.unwrap_or(usize::MAX));
    let refuse = |need: usize, why: &str| {
        let message = format!("this solve needs {} MiB to begin, but {why}", need.div_ceil(MIB));
        Err(Error::new(ErrorKind::OutOfMemory, message))
    };
    if limit < start + search {
        return refuse(start + search, &format!("the memory limit is {limit} bytes"));
    }
    let memory = Memory::new(limit, start, search + (limit - start - search) / 8);
    memory.map_or_else(|| refuse(start, "the system has less to give"), Ok)
}
