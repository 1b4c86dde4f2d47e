//! Blocks: capacity that is not there.

use super::error::snugpack_error;
use super::handle::{Handle, edit, read, snugpack_solver, update};
use super::number::snugpack_fraction;
use super::pointers::{borrow_array, copy_name};
use super::solution::SNUGPACK_NO_Y;
use crate::Rect;
use libc::{c_char, size_t};

/// # Safety
/// `solver`, `demands` and `name` follow the pointer rule.
unsafe fn add_block<T: Copy + Into<snugpack_fraction>>(
    solver: Handle,
    lengths: [T; 4],
    demand_count: usize,
    demands: *const T,
    name: *const c_char,
) -> snugpack_error {
    let [x, y, width, height] = lengths.map(Into::into);
    // SAFETY: the caller's promise.
    unsafe {
        edit(solver, |state| {
            let index = state.problem.blocks().len();
            let what = |value: &'static str| move || format!("the {value} of block {index}");
            let (width, height) =
                (width.to_number(what("width"))?, height.to_number(what("height"))?);
            let mut block = Rect::job(width, height)
                .with_x(x.to_number(what("x"))?)
                .with_y(y.to_optional(SNUGPACK_NO_Y, what("y"))?);
            let demands = borrow_array(demands, demand_count, "the array of demands")?;
            for (resource, &amount) in demands.iter().enumerate() {
                state.problem.resource(resource)?;
                block = block.with_demand(resource, amount.into().to_number(what("demand"))?);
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

/// Removes every block.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_clear_blocks(solver: Handle) -> snugpack_error {
    update(solver, |state| state.problem.clear_blocks())
}

/// How many blocks the solver holds.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solver_block_count(solver: Option<&snugpack_solver>) -> size_t {
    read(solver, |state| state.problem.blocks().len()).unwrap_or(0)
}
