//! Upper bounds on the memory of a solve, apart from its searches.

use crate::base::memory::{KIB, MIB, Memory};
use crate::engines::{ENGINES, MAX_LARGE, MAX_SMALL, ProblemSize, Role, learning};
use crate::model::{Error, ErrorKind};

/// The stack of a thread that a solve starts.
pub(super) const STACK: usize = 512 * KIB;
/// An allocator may set aside this much address space for a new thread.
pub(super) const THREAD_ADDRESSES: usize = 128 * MIB;
/// This much of the ledger needs no lease.
const LEDGER_START: usize = 256 * KIB;

/// The instance on its grid, and two packings with their solutions.
fn instance(size: ProblemSize) -> usize {
    size.linear(if size.precedences > 0 { 380 } else { 260 }, 24)
}

/// The kinds of part, their measures, a first plan, and the levels of the tree of plans.
pub(super) fn parts(size: ProblemSize) -> usize {
    4 * MIB + size.linear(1_200, 8)
}

/// The tables of subset sums, and the paper's heap of boxes.
fn goal(size: ProblemSize, paper: bool) -> usize {
    match size.items {
        ..=MAX_SMALL if paper => 48 * MIB + size.items * MIB,
        ..=64 => 5 * MIB,
        _ => MIB,
    }
}

/// What one thread needs to set up a query, to search, or to make or check a packing.
pub(super) fn thread(size: ProblemSize) -> usize {
    let scratch = ENGINES.iter().map(|engine| (engine.thread_bytes)(size)).max();
    scratch.unwrap_or(0) + size.linear(if size.has_cuts { 900 } else { 260 }, 16)
}

/// Enough for one search that settles a query, where there is any hope of that.
fn settling_search(size: ProblemSize, paper: bool) -> usize {
    let most = |role: Role| {
        let engines = ENGINES.iter().filter(|engine| engine.role == role);
        // Few solves have a lattice, and its search takes what memory there is.
        let engines = engines.filter(|&&engine| *engine != learning::FOR_LATTICE);
        engines.map(|engine| (engine.bytes)(size)).max().unwrap_or(0)
    };
    match size.items {
        ..=MAX_SMALL => most(if paper { Role::Sole } else { Role::Main }).max(most(Role::Fallback)),
        items if items <= MAX_LARGE => most(Role::Fallback),
        _ => 0,
    }
}

/// The lease that the ledger needs for this many answers and verdicts.
pub(super) fn ledger(size: ProblemSize, answers: usize, verdicts: usize) -> usize {
    let answers = answers
        .saturating_sub(1)
        .saturating_mul(size.linear(if size.has_cuts { 240 } else { 80 }, 0));
    answers.saturating_add(512 * verdicts).saturating_sub(LEDGER_START)
}

/// Opens the account of a solve, unless there is too little memory to begin.
pub(super) fn account(
    size: ProblemSize,
    paper: bool,
    is_sheets_or_subset: bool,
    limit: Option<usize>,
) -> Result<Memory, Error> {
    let start = if is_sheets_or_subset { parts(size) } else { 0 }
        + instance(size)
        + goal(size, paper)
        + thread(size)
        + LEDGER_START;
    let (search, limit) = (settling_search(size, paper), limit.unwrap_or(usize::MAX));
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
