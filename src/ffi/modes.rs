//! The modes of a job. A rectangle is its own mode 0.

use super::choices::entry;
use super::error::snugpack_error::{self, SNUGPACK_ERROR_BAD_INDEX};
use super::error::{CallResult, Failure};
use super::handle::{Handle, edit};
use super::number::snugpack_fraction;
use super::pointers::{copy_indices, copy_name, write_optional};
use crate::{Number, Problem, Rect};
use libc::{c_char, size_t};
use std::mem::MaybeUninit;

pub(super) fn mode_of(problem: &Problem, index: usize, mode: usize) -> CallResult<&Rect> {
    let rect = problem.rect(index)?;
    rect.mode(mode).ok_or_else(|| {
        let detail =
            format!("{} has no mode {mode}: the count is {}", rect.label(index), rect.mode_count());
        Failure::new(SNUGPACK_ERROR_BAD_INDEX, detail)
    })
}

/// Puts a changed copy in place of one mode.
fn change_mode(
    solver: Handle,
    index: usize,
    mode: usize,
    change: impl FnOnce(Rect, &Problem) -> CallResult<Rect>,
) -> snugpack_error {
    edit(solver, |state| {
        let problem = &mut state.problem;
        let changed = change(mode_of(problem, index, mode)?.clone(), problem)?;
        Ok(if mode == 0 {
            problem.replace(index, changed)
        } else {
            problem.set_mode(index, mode, changed)
        }?)
    })
}

fn number(value: snugpack_fraction, what: &str, index: usize) -> CallResult<Number> {
    value.to_number(|| format!("the {what} of a mode of rectangle {index}"))
}

/// Adds another way to run a rectangle, up to 1,000 in all. Exactly one of its modes is used. The
/// rectangle itself is mode 0, so the `snugpack_set_mode` calls also serve one that has no other.
/// What they do not set, such as the window, holds for every mode. `mode_out` may be NULL.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_add_mode(
    solver: Handle,
    index: size_t,
    width: snugpack_fraction,
    height: snugpack_fraction,
    mode_out: Option<&mut MaybeUninit<size_t>>,
) -> snugpack_error {
    edit(solver, |state| {
        let mode = Rect::job(number(width, "width", index)?, number(height, "height", index)?);
        let position = state.problem.rect(index)?.mode_count();
        state.problem.set_mode(index, position, mode)?;
        write_optional(mode_out, position);
        Ok(())
    })
}

/// Removes every mode of a rectangle but mode 0. Its hint then names no mode.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_clear_modes(solver: Handle, index: size_t) -> snugpack_error {
    change_mode(solver, index, 0, |rect, _| {
        let hint = rect.hint().map(|hint| hint.with_choice(None, hint.machine, hint.pool));
        Ok(rect.without_modes().with_hint(hint))
    })
}

/// Resizes a mode.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_mode_size(
    solver: Handle,
    index: size_t,
    mode: size_t,
    width: snugpack_fraction,
    height: snugpack_fraction,
) -> snugpack_error {
    change_mode(solver, index, mode, |mode, _| {
        Ok(mode.with_size(number(width, "width", index)?, number(height, "height", index)?))
    })
}

/// Sets what messages and pictures call a mode. It is UTF-8, and is copied.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_set_mode_name(
    solver: Handle,
    index: size_t,
    mode: size_t,
    name: *const c_char,
) -> snugpack_error {
    // SAFETY: the pointer rule.
    change_mode(solver, index, mode, |mode, _| Ok(mode.with_mode_name(unsafe { copy_name(name) }?)))
}

/// Sets what a sum objective gains if this mode is used. NULL lifts the cost.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_mode_cost(
    solver: Handle,
    index: size_t,
    mode: size_t,
    cost: Option<&snugpack_fraction>,
) -> snugpack_error {
    change_mode(solver, index, mode, |mode, _| {
        Ok(mode.with_mode_cost(cost.map(|&cost| number(cost, "cost", index)).transpose()?))
    })
}

/// Sets how much a mode takes of a further resource. The default is 0.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_mode_demand(
    solver: Handle,
    index: size_t,
    mode: size_t,
    resource: size_t,
    amount: snugpack_fraction,
) -> snugpack_error {
    change_mode(solver, index, mode, |mode, problem| {
        problem.resource(resource)?;
        Ok(mode.with_demand(resource, number(amount, "demand", index)?))
    })
}

/// Sets how much a mode uses up of a budget. The default is 0.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_mode_amount(
    solver: Handle,
    index: size_t,
    mode: size_t,
    budget: size_t,
    amount: snugpack_fraction,
) -> snugpack_error {
    change_mode(solver, index, mode, |mode, problem| {
        entry("budget", problem.budgets(), budget)?;
        Ok(mode.with_amount(budget, number(amount, "amount", index)?))
    })
}

/// Sets the machines of which a mode holds any one. With none, the default, it needs no machine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_set_mode_machines(
    solver: Handle,
    index: size_t,
    mode: size_t,
    count: size_t,
    machines: *const size_t,
) -> snugpack_error {
    change_mode(solver, index, mode, |mode, _| {
        // SAFETY: the pointer rule.
        Ok(mode.with_machines(unsafe { copy_indices(machines, count) }?))
    })
}

/// Sets the pools of which a mode lies in any one. None, the default, stands for every pool.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_set_mode_pools(
    solver: Handle,
    index: size_t,
    mode: size_t,
    count: size_t,
    pools: *const size_t,
) -> snugpack_error {
    change_mode(solver, index, mode, |mode, _| {
        // SAFETY: the pointer rule.
        Ok(mode.with_pools(unsafe { copy_indices(pools, count) }?))
    })
}
