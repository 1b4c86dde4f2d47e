//! Reading back what was set on a rectangle. Its optional numbers are read by name.

use super::choices::entry;
use super::error::snugpack_error::{self, SNUGPACK_ERROR_BAD_INDEX, SNUGPACK_ERROR_NO_VALUE};
use super::handle::{inspect, query, read, snugpack_solver};
use super::modes::mode_of;
use super::number::{from_index, snugpack_fraction};
use super::pointers::{lend, lend_text, write_optional};
use super::rects::SNUGPACK_ROTATABLE;
use super::solution::SNUGPACK_NO_Y;
use libc::{c_char, c_int, size_t};
use std::mem::MaybeUninit;

/// Reads a rectangle's flags.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_get_rect_flags(
    solver: Option<&snugpack_solver>,
    index: size_t,
    out: Option<&mut MaybeUninit<u32>>,
) -> snugpack_error {
    query(solver, out, |state| {
        Ok(if state.problem.rect(index)?.is_rotatable() { SNUGPACK_ROTATABLE } else { 0 })
    })
}

/// Lends a rectangle's name until the next edit, as `size_out` bytes of UTF-8 with no final NUL.
/// There is no value if it has none.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_get_rect_name(
    solver: Option<&snugpack_solver>,
    index: size_t,
    name_out: Option<&mut MaybeUninit<*const c_char>>,
    size_out: Option<&mut MaybeUninit<size_t>>,
) -> snugpack_error {
    inspect(solver, |problem| lend_text(problem.rect(index)?.name(), name_out, size_out))
}

/// Reads a rectangle's hint, as `snugpack_set_rect_hint_fraction` takes it. Any of the outputs may
/// be NULL. There is no value if it has none.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_get_rect_hint(
    solver: Option<&snugpack_solver>,
    index: size_t,
    x_out: Option<&mut MaybeUninit<snugpack_fraction>>,
    y_out: Option<&mut MaybeUninit<snugpack_fraction>>,
    rotated_out: Option<&mut MaybeUninit<c_int>>,
) -> snugpack_error {
    inspect(solver, |problem| {
        let hint = problem.rect(index)?.hint().ok_or(SNUGPACK_ERROR_NO_VALUE)?;
        let (x, y) = (Some(hint.x).try_into()?, hint.y.or(Some(SNUGPACK_NO_Y.into())).try_into()?);
        write_optional(x_out, x);
        write_optional(y_out, y);
        write_optional(rotated_out, hint.rotated.into());
        Ok(())
    })
}

/// Likewise reads what `snugpack_set_rect_hint_choice` takes.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_get_rect_hint_choice(
    solver: Option<&snugpack_solver>,
    index: size_t,
    mode_out: Option<&mut MaybeUninit<i64>>,
    machine_out: Option<&mut MaybeUninit<i64>>,
    pool_out: Option<&mut MaybeUninit<i64>>,
) -> snugpack_error {
    inspect(solver, |problem| {
        let hint = problem.rect(index)?.hint().ok_or(SNUGPACK_ERROR_NO_VALUE)?;
        write_optional(mode_out, from_index(hint.mode));
        write_optional(machine_out, from_index(hint.machine));
        write_optional(pool_out, from_index(hint.pool));
        Ok(())
    })
}

/// How many precedences the solver holds. They are numbered in the order in which they were added.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solver_after_count(solver: Option<&snugpack_solver>) -> size_t {
    read(solver, |state| state.problem.precedences().len()).unwrap_or(0)
}

/// Reads one of those precedences. Either output may be NULL.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_get_after(
    solver: Option<&snugpack_solver>,
    index: size_t,
    later_out: Option<&mut MaybeUninit<size_t>>,
    earlier_out: Option<&mut MaybeUninit<size_t>>,
) -> snugpack_error {
    inspect(solver, |problem| {
        let (later, earlier) = problem.precedences().nth(index).ok_or(SNUGPACK_ERROR_BAD_INDEX)?;
        write_optional(later_out, later);
        write_optional(earlier_out, earlier);
        Ok(())
    })
}

/// Reads how many modes a rectangle has, which is at least 1.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_get_mode_count(
    solver: Option<&snugpack_solver>,
    index: size_t,
    out: Option<&mut MaybeUninit<size_t>>,
) -> snugpack_error {
    query(solver, out, |state| Ok(state.problem.rect(index)?.mode_count()))
}

/// Reads the size of a mode. That of mode 0 is the rectangle's own. Either output may be NULL.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_get_mode_size(
    solver: Option<&snugpack_solver>,
    index: size_t,
    mode: size_t,
    width_out: Option<&mut MaybeUninit<snugpack_fraction>>,
    height_out: Option<&mut MaybeUninit<snugpack_fraction>>,
) -> snugpack_error {
    inspect(solver, |problem| {
        let mode = mode_of(problem, index, mode)?;
        let (width, height) = (Some(mode.width()).try_into()?, Some(mode.height()).try_into()?);
        write_optional(width_out, width);
        write_optional(height_out, height);
        Ok(())
    })
}

/// Lends the name of a mode, as `snugpack_get_rect_name` does that of a rectangle.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_get_mode_name(
    solver: Option<&snugpack_solver>,
    index: size_t,
    mode: size_t,
    name_out: Option<&mut MaybeUninit<*const c_char>>,
    size_out: Option<&mut MaybeUninit<size_t>>,
) -> snugpack_error {
    inspect(solver, |problem| {
        lend_text(mode_of(problem, index, mode)?.mode_name(), name_out, size_out)
    })
}

/// Reads the cost of a mode. There is no value if it has none.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_get_mode_cost(
    solver: Option<&snugpack_solver>,
    index: size_t,
    mode: size_t,
    out: Option<&mut MaybeUninit<snugpack_fraction>>,
) -> snugpack_error {
    query(solver, out, |state| mode_of(&state.problem, index, mode)?.mode_cost().try_into())
}

/// Reads how much a mode takes of a further resource.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_get_mode_demand(
    solver: Option<&snugpack_solver>,
    index: size_t,
    mode: size_t,
    resource: size_t,
    out: Option<&mut MaybeUninit<snugpack_fraction>>,
) -> snugpack_error {
    query(solver, out, |state| {
        state.problem.resource(resource)?;
        Some(mode_of(&state.problem, index, mode)?.demand(resource)).try_into()
    })
}

/// Reads how much a mode uses up of a budget.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_get_mode_amount(
    solver: Option<&snugpack_solver>,
    index: size_t,
    mode: size_t,
    budget: size_t,
    out: Option<&mut MaybeUninit<snugpack_fraction>>,
) -> snugpack_error {
    query(solver, out, |state| {
        entry("budget", state.problem.budgets(), budget)?;
        Some(mode_of(&state.problem, index, mode)?.amount(budget)).try_into()
    })
}

/// Lends the rising indices of a mode's machines, until the next edit.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_get_mode_machines(
    solver: Option<&snugpack_solver>,
    index: size_t,
    mode: size_t,
    indices_out: Option<&mut MaybeUninit<*const size_t>>,
    count_out: Option<&mut MaybeUninit<size_t>>,
) -> snugpack_error {
    inspect(solver, |problem| {
        lend(Some(mode_of(problem, index, mode)?.machines()), indices_out, count_out)
    })
}

/// Likewise for its pools.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_get_mode_pools(
    solver: Option<&snugpack_solver>,
    index: size_t,
    mode: size_t,
    indices_out: Option<&mut MaybeUninit<*const size_t>>,
    count_out: Option<&mut MaybeUninit<size_t>>,
) -> snugpack_error {
    inspect(solver, |problem| {
        lend(Some(mode_of(problem, index, mode)?.pools()), indices_out, count_out)
    })
}
