//! Further resources, and the demands on them.

use super::error::{CallResult, snugpack_error};
use super::handle::{Handle, edit, read, snugpack_solver};
use super::number::snugpack_fraction;
use super::pointers::{copy_name, write_optional};
use super::rects::change_rect;
use crate::{Error, Resource};
use libc::{c_char, size_t};
use std::mem::MaybeUninit;

/// A further resource, a pool or a budget, as `kind` says.
pub(super) fn new_resource(
    kind: &str,
    index: usize,
    capacity: snugpack_fraction,
) -> CallResult<Resource> {
    Ok(Resource::new(capacity.to_number(|| format!("the capacity of {kind} {index}"))?))
}

/// Likewise, with the name of `old`.
pub(super) fn with_capacity(
    old: &Resource,
    kind: &str,
    index: usize,
    capacity: snugpack_fraction,
) -> CallResult<Resource> {
    named_as(old, new_resource(kind, index, capacity)?)
}

/// `new`, with the name of `old`.
pub(super) fn named_as(old: &Resource, new: Resource) -> CallResult<Resource> {
    let Some(name) = old.name() else { return Ok(new) };
    Error::unless_room(name.len(), "the name")?;
    Ok(new.with_name(name))
}

/// Adds a further resource beside the box's height, up to 64. It is always shared: at each x, the
/// demands on it sum to at most `capacity`. Indices count up from 0, and `index_out` may be NULL.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_add_resource(
    solver: Handle,
    capacity: i64,
    index_out: Option<&mut MaybeUninit<size_t>>,
) -> snugpack_error {
    snugpack_add_resource_fraction(solver, capacity.into(), index_out)
}

/// As `snugpack_add_resource`, with a decimal or fractional capacity.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_add_resource_fraction(
    solver: Handle,
    capacity: snugpack_fraction,
    index_out: Option<&mut MaybeUninit<size_t>>,
) -> snugpack_error {
    edit(solver, |state| {
        let resource = new_resource("resource", state.problem.resources().len(), capacity)?;
        write_optional(index_out, state.problem.add_resource(resource)?);
        Ok(())
    })
}

/// Changes how much there is of a further resource.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_resource_capacity(
    solver: Handle,
    resource: size_t,
    capacity: i64,
) -> snugpack_error {
    snugpack_set_resource_capacity_fraction(solver, resource, capacity.into())
}

/// As `snugpack_set_resource_capacity`, with a decimal or a fraction.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_resource_capacity_fraction(
    solver: Handle,
    resource: size_t,
    capacity: snugpack_fraction,
) -> snugpack_error {
    edit(solver, |state| {
        let changed =
            with_capacity(state.problem.resource(resource)?, "resource", resource, capacity)?;
        Ok(state.problem.replace_resource(resource, changed)?)
    })
}

/// Sets the name that messages use in place of a resource's index. It is UTF-8, and is copied.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_set_resource_name(
    solver: Handle,
    resource: size_t,
    name: *const c_char,
) -> snugpack_error {
    // SAFETY: the pointer rule.
    unsafe {
        edit(solver, |state| {
            let old = state.problem.resource(resource)?.clone();
            let named = old.with_name(copy_name(name)?);
            Ok(state.problem.replace_resource(resource, named)?)
        })
    }
}

/// Sets how much a rectangle takes of a further resource. The default is 0.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_rect_demand(
    solver: Handle,
    index: size_t,
    resource: size_t,
    amount: i64,
) -> snugpack_error {
    snugpack_set_rect_demand_fraction(solver, index, resource, amount.into())
}

/// As `snugpack_set_rect_demand`, with a decimal or a fraction.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_rect_demand_fraction(
    solver: Handle,
    index: size_t,
    resource: size_t,
    amount: snugpack_fraction,
) -> snugpack_error {
    edit(solver, |state| {
        // A rectangle keeps no demand of 0, so the problem would not see that index.
        state.problem.resource(resource)?;
        change_rect(&mut state.problem, index, |rect| {
            let what = || format!("the demand of {} on resource {resource}", rect.label(index));
            let amount = amount.to_number(what)?;
            Ok(rect.with_demand(resource, amount))
        })
    })
}

/// How many further resources the solver holds.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solver_resource_count(solver: Option<&snugpack_solver>) -> size_t {
    read(solver, |state| state.problem.resources().len()).unwrap_or(0)
}
