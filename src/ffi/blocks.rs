//! Blocks: capacity that is not there.

use super::error::{CallResult, snugpack_error};
use super::handle::{Handle, edit, read, snugpack_solver, update};
use super::number::{snugpack_fraction, to_index};
use super::pointers::{borrow_array, copy_indices, copy_name};
use super::solution::SNUGPACK_NO_Y;
use crate::Rect;
use libc::{c_char, c_int, size_t};

/// `block`, which stands at `index`, with this position and size.
fn placed(
    block: Rect,
    index: usize,
    [x, y, width, height]: [snugpack_fraction; 4],
) -> CallResult<Rect> {
    let what = |value: &'static str| move || format!("the {value} of block {index}");
    Ok(block
        .with_size(width.to_number(what("width"))?, height.to_number(what("height"))?)
        .with_x(x.to_number(what("x"))?)
        .with_y(y.to_optional(SNUGPACK_NO_Y, what("y"))?))
}

/// # Safety
/// `solver`, `demands` and `name` follow the pointer rule.
unsafe fn add_block<T: Copy + Into<snugpack_fraction>>(
    solver: Handle,
    lengths: [T; 4],
    demand_count: usize,
    demands: *const T,
    name: *const c_char,
) -> snugpack_error {
    // SAFETY: the caller's promise.
    unsafe {
        edit(solver, |state| {
            let index = state.problem.blocks().len();
            let mut block = placed(Rect::job(0, 0), index, lengths.map(Into::into))?;
            let demands = borrow_array(demands, demand_count, "the array of demands")?;
            for (resource, &amount) in demands.iter().enumerate() {
                state.problem.resource(resource)?;
                block = block.with_demand(
                    resource,
                    amount.into().to_number(|| format!("the demand of block {index}"))?,
                );
            }
            if !name.is_null() {
                block = block.with_name(copy_name(name)?);
            }
            state.problem.add_block(block)?;
            Ok(())
        })
    }
}

/// Adds a block, which is capacity that is not there: maintenance, a shift, a flaw in a sheet. It
/// counts towards no objective, has no placement, and may lie past the end of the box. Blocks may
/// overlap. On a shared resource they then add up, to at most the capacity.
///
/// `y` is `SNUGPACK_NO_Y` in cumulative mode, and may be so where `height` is 0. `demands` has what
/// the block takes of the first `demand_count` further resources. `name` is for messages, and may
/// be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_add_block(
    solver: Handle,
    x: i64,
    y: i64,
    width: i64,
    height: i64,
    demand_count: size_t,
    demands: *const i64,
    name: *const c_char,
) -> snugpack_error {
    // SAFETY: the pointer rule.
    unsafe { add_block(solver, [x, y, width, height], demand_count, demands, name) }
}

/// As `snugpack_add_block`, with decimals or fractions. For no y, give `{SNUGPACK_NO_Y, 1}`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_add_block_fraction(
    solver: Handle,
    x: snugpack_fraction,
    y: snugpack_fraction,
    width: snugpack_fraction,
    height: snugpack_fraction,
    demand_count: size_t,
    demands: *const snugpack_fraction,
    name: *const c_char,
) -> snugpack_error {
    // SAFETY: the pointer rule.
    unsafe { add_block(solver, [x, y, width, height], demand_count, demands, name) }
}

/// Puts a changed copy in place of the block at `index`.
fn change_block(
    solver: Handle,
    index: usize,
    change: impl FnOnce(Rect) -> CallResult<Rect>,
) -> snugpack_error {
    edit(solver, |state| {
        let changed = change(state.problem.block(index)?.clone())?;
        Ok(state.problem.replace_block(index, changed)?)
    })
}

/// Gives a block another position and size, and keeps everything else about it. Blocks are numbered
/// from 0 in the order in which they were added. For no y, give `{SNUGPACK_NO_Y, 1}`.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_move_block(
    solver: Handle,
    index: size_t,
    x: snugpack_fraction,
    y: snugpack_fraction,
    width: snugpack_fraction,
    height: snugpack_fraction,
) -> snugpack_error {
    change_block(solver, index, |block| placed(block, index, [x, y, width, height]))
}

/// Sets whether (nonzero) a block is a drain, which yields to the jobs with a fixed x, as when
/// nodes fail under a running job. The other jobs get what is left after both.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_block_drain(
    solver: Handle,
    index: size_t,
    on: c_int,
) -> snugpack_error {
    change_block(solver, index, |block| Ok(block.with_drain(on != 0)))
}

/// Sets the machines that a block takes. It takes them all.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_set_block_machines(
    solver: Handle,
    index: size_t,
    count: size_t,
    machines: *const size_t,
) -> snugpack_error {
    change_block(solver, index, |block| {
        // SAFETY: the pointer rule.
        Ok(block.with_machines(unsafe { copy_indices(machines, count) }?))
    })
}

/// Sets the pools that a block lies in. It lies in them all, and by default in every pool.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_set_block_pools(
    solver: Handle,
    index: size_t,
    count: size_t,
    pools: *const size_t,
) -> snugpack_error {
    // SAFETY: the pointer rule.
    change_block(
        solver,
        index,
        |block| Ok(block.with_pools(unsafe { copy_indices(pools, count) }?)),
    )
}

/// Makes a block a flaw of one size of sheet alone, by the order in which those were added, or with
/// `SNUGPACK_NONE` of every sheet.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_block_sheet(
    solver: Handle,
    index: size_t,
    sheet: i64,
) -> snugpack_error {
    change_block(
        solver,
        index,
        |block| Ok(block.with_sheet(to_index(sheet)?.map(|_| sheet.into()))),
    )
}

/// Removes a block. Each later index falls by one.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_remove_block(solver: Handle, index: size_t) -> snugpack_error {
    edit(solver, |state| {
        let keys = state.block_keys.without(&[index], state.problem.blocks().len())?;
        state.problem.remove_block(index)?;
        state.block_keys = keys;
        Ok(())
    })
}

/// Removes every block.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_clear_blocks(solver: Handle) -> snugpack_error {
    update(solver, |state| {
        state.block_keys = state.block_keys.cleared(state.problem.blocks().len());
        state.problem.clear_blocks();
    })
}

/// How many blocks the solver holds.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solver_block_count(solver: Option<&snugpack_solver>) -> size_t {
    read(solver, |state| state.problem.blocks().len()).unwrap_or(0)
}
