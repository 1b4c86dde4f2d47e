//! What jobs choose among: machines and pools, and the budgets that limit their modes.

use super::error::snugpack_error::{self, SNUGPACK_ERROR_BAD_INDEX};
use super::error::{CallResult, Failure};
use super::handle::{Handle, edit, inspect, query, read, snugpack_solver};
use super::number::snugpack_fraction;
use super::pointers::{copy_name, lend_text, write_optional};
use super::resources::{named_as, new_resource, with_capacity};
use crate::Resource;
use libc::{c_char, size_t};
use std::mem::MaybeUninit;

/// The one at `index` among all the things of a `kind`.
pub(super) fn entry<'a, T>(kind: &str, all: &'a [T], index: usize) -> CallResult<&'a T> {
    all.get(index).ok_or_else(|| {
        let detail = format!("there is no {kind} {index}: the count is {}", all.len());
        Failure::new(SNUGPACK_ERROR_BAD_INDEX, detail)
    })
}

/// Adds a machine, which runs one job at a time, up to 10,000. Its name is UTF-8, and is copied.
/// Indices count up from 0, and `index_out` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_add_machine(
    solver: Handle,
    name: *const c_char,
    index_out: Option<&mut MaybeUninit<size_t>>,
) -> snugpack_error {
    edit(solver, |state| {
        // SAFETY: the pointer rule.
        write_optional(index_out, state.problem.add_machine(unsafe { copy_name(name) }?)?);
        Ok(())
    })
}

/// Likewise adds a pool, up to 64. Pools take the place of the box's height, which must not be
/// given. Each job lies in one of them, and its y counts from the bottom of that.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_add_pool(
    solver: Handle,
    name: *const c_char,
    capacity: snugpack_fraction,
    index_out: Option<&mut MaybeUninit<size_t>>,
) -> snugpack_error {
    edit(solver, |state| {
        let pool = new_resource("pool", state.problem.pools().len(), capacity)?;
        // SAFETY: the pointer rule.
        let pool = pool.with_name(unsafe { copy_name(name) }?);
        write_optional(index_out, state.problem.add_pool(pool)?);
        Ok(())
    })
}

/// Likewise adds a budget, up to 64. The amounts of the modes that are used sum to at most `total`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_add_budget(
    solver: Handle,
    name: *const c_char,
    total: snugpack_fraction,
    index_out: Option<&mut MaybeUninit<size_t>>,
) -> snugpack_error {
    edit(solver, |state| {
        let budget = new_resource("budget", state.problem.budgets().len(), total)?;
        // SAFETY: the pointer rule.
        let budget = budget.with_name(unsafe { copy_name(name) }?);
        write_optional(index_out, state.problem.add_budget(budget)?);
        Ok(())
    })
}

/// Changes the capacity of a pool.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_pool_capacity(
    solver: Handle,
    pool: size_t,
    capacity: snugpack_fraction,
) -> snugpack_error {
    edit(solver, |state| {
        let old = entry("pool", state.problem.pools(), pool)?;
        Ok(state.problem.replace_pool(pool, with_capacity(old, "pool", pool, capacity)?)?)
    })
}

/// Lifts the capacity of a pool, until `snugpack_set_pool_capacity` gives it one again. The pool's
/// peak is then minimised, and is the height of a solution. A solve takes one such pool, if the box's
/// width is given and every rectangle has a fixed x.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_pool_unlimited(solver: Handle, pool: size_t) -> snugpack_error {
    edit(solver, |state| {
        let old = entry("pool", state.problem.pools(), pool)?;
        Ok(state.problem.replace_pool(pool, named_as(old, Resource::unlimited())?)?)
    })
}

/// Reads the capacity of a pool. There is no value if it is unlimited.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_get_pool_capacity(
    solver: Option<&snugpack_solver>,
    pool: size_t,
    out: Option<&mut MaybeUninit<snugpack_fraction>>,
) -> snugpack_error {
    query(solver, out, |state| {
        let pool = entry("pool", state.problem.pools(), pool)?;
        (!pool.is_unlimited()).then(|| pool.capacity()).try_into()
    })
}

/// Changes the total of a budget.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_budget_total(
    solver: Handle,
    budget: size_t,
    total: snugpack_fraction,
) -> snugpack_error {
    edit(solver, |state| {
        let old = entry("budget", state.problem.budgets(), budget)?;
        Ok(state.problem.replace_budget(budget, with_capacity(old, "budget", budget, total)?)?)
    })
}

/// Removes every machine. It is a conflict while a mode, a hint or a block names one.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_clear_machines(solver: Handle) -> snugpack_error {
    edit(solver, |state| Ok(state.problem.clear_machines()?))
}

/// Likewise removes every pool.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_clear_pools(solver: Handle) -> snugpack_error {
    edit(solver, |state| Ok(state.problem.clear_pools()?))
}

/// Likewise removes every budget.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_clear_budgets(solver: Handle) -> snugpack_error {
    edit(solver, |state| Ok(state.problem.clear_budgets()?))
}

/// How many machines the solver holds.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solver_machine_count(solver: Option<&snugpack_solver>) -> size_t {
    read(solver, |state| state.problem.machines().len()).unwrap_or(0)
}

/// How many pools the solver holds.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solver_pool_count(solver: Option<&snugpack_solver>) -> size_t {
    read(solver, |state| state.problem.pools().len()).unwrap_or(0)
}

/// How many budgets the solver holds.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solver_budget_count(solver: Option<&snugpack_solver>) -> size_t {
    read(solver, |state| state.problem.budgets().len()).unwrap_or(0)
}

/// Lends the name of a machine, as `snugpack_get_rect_name` does that of a rectangle.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_get_machine_name(
    solver: Option<&snugpack_solver>,
    machine: size_t,
    name_out: Option<&mut MaybeUninit<*const c_char>>,
    size_out: Option<&mut MaybeUninit<size_t>>,
) -> snugpack_error {
    inspect(solver, |problem| {
        lend_text(Some(entry("machine", problem.machines(), machine)?), name_out, size_out)
    })
}

/// Likewise lends the name of a pool.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_get_pool_name(
    solver: Option<&snugpack_solver>,
    pool: size_t,
    name_out: Option<&mut MaybeUninit<*const c_char>>,
    size_out: Option<&mut MaybeUninit<size_t>>,
) -> snugpack_error {
    inspect(solver, |problem| {
        lend_text(entry("pool", problem.pools(), pool)?.name(), name_out, size_out)
    })
}
