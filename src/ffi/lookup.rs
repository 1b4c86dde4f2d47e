//! Finding rectangles and blocks by their keys.

use super::error::snugpack_error::{self, SNUGPACK_ERROR_NO_VALUE};
use super::handle::{State, query, snugpack_solver};
use libc::size_t;
use std::mem::MaybeUninit;

/// Gives a rectangle's key, which stays the same when removals change its index. A key is never 0,
/// and a solver never gives the same one to two rectangles.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_get_rect_key(
    solver: Option<&snugpack_solver>,
    index: size_t,
    key_out: Option<&mut MaybeUninit<u64>>,
) -> snugpack_error {
    query(solver, key_out, |state| {
        Ok(state.problem.rect(index).map(|_| state.rect_keys.key(index))?)
    })
}

/// Gives the index that the rectangle with this key has now. There is no value once it is removed.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_find_rect(
    solver: Option<&snugpack_solver>,
    key: u64,
    index_out: Option<&mut MaybeUninit<size_t>>,
) -> snugpack_error {
    query(solver, index_out, |state| {
        let index = state.rect_keys.index(key, state.problem.rects().len());
        Ok(index.ok_or(SNUGPACK_ERROR_NO_VALUE)?)
    })
}

/// Gives the index of that rectangle's placement in the first packing of the last solve, whatever
/// was removed since. There is no value without such a packing, or if the rectangle is not in it.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_find_placement(
    solver: Option<&snugpack_solver>,
    key: u64,
    index_out: Option<&mut MaybeUninit<size_t>>,
) -> snugpack_error {
    let find = |state: &State| {
        let results = state.results.as_ref()?;
        results.outcome.solutions().first()?.position_of(results.index_of(key)?)
    };
    query(solver, index_out, |state| Ok(find(state).ok_or(SNUGPACK_ERROR_NO_VALUE)?))
}

/// As `snugpack_get_rect_key`, for a block. Blocks count their keys apart from rectangles.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_get_block_key(
    solver: Option<&snugpack_solver>,
    index: size_t,
    key_out: Option<&mut MaybeUninit<u64>>,
) -> snugpack_error {
    query(solver, key_out, |state| {
        Ok(state.problem.block(index).map(|_| state.block_keys.key(index))?)
    })
}

/// As `snugpack_find_rect`, for a block.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_find_block(
    solver: Option<&snugpack_solver>,
    key: u64,
    index_out: Option<&mut MaybeUninit<size_t>>,
) -> snugpack_error {
    query(solver, index_out, |state| {
        let index = state.block_keys.index(key, state.problem.blocks().len());
        Ok(index.ok_or(SNUGPACK_ERROR_NO_VALUE)?)
    })
}
