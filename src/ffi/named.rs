//! The settings of a problem and the attributes of a rectangle, by name.

use super::error::{CallResult, snugpack_error};
use super::handle::{Handle, edit, query, snugpack_solver};
use super::number::snugpack_fraction;
use super::pointers::borrow_text;
use super::rects::change_rect;
use crate::{Attribute, Problem, Setting};
use libc::{c_char, size_t};
use std::mem::MaybeUninit;

pub(super) fn change_setting(
    problem: &mut Problem,
    name: &str,
    value: Option<snugpack_fraction>,
) -> CallResult {
    let setting = Setting::named(name)?;
    let value = value.map(|value| value.to_number(|| format!("the setting {name}")));
    Ok(setting.set(problem, value.transpose()?)?)
}

pub(super) fn change_attribute(
    problem: &mut Problem,
    index: usize,
    name: &str,
    value: Option<snugpack_fraction>,
) -> CallResult {
    let attribute = Attribute::named(name)?;
    change_rect(problem, index, |rect| {
        let what = || format!("the {name} of {}", rect.label(index));
        let value = value.map(|value| value.to_number(what)).transpose()?;
        Ok(attribute.with(rect, value))
    })
}

/// Sets a number or a switch of the problem, such as "max_width", "now" or "cumulative". A switch
/// is 0 or 1, and a NULL `value` lifts the setting. For an unknown name, the detail message lists
/// those that exist.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_set_by_name(
    solver: Handle,
    name: *const c_char,
    value: Option<&snugpack_fraction>,
) -> snugpack_error {
    edit(solver, |state| {
        // SAFETY: the pointer rule.
        let name = unsafe { borrow_text(name, "the name") }?;
        change_setting(&mut state.problem, name, value.copied())
    })
}

/// Reads a setting, in lowest terms. There is no value if it is not set, or is a switch that is
/// off.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_get_by_name(
    solver: Option<&snugpack_solver>,
    name: *const c_char,
    out: Option<&mut MaybeUninit<snugpack_fraction>>,
) -> snugpack_error {
    query(solver, out, |state| {
        // SAFETY: the pointer rule.
        let setting = Setting::named(unsafe { borrow_text(name, "the name") }?)?;
        setting.get(&state.problem).try_into()
    })
}

/// As `snugpack_set_by_name`, for an optional number of a rectangle, such as "release" or "weight".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_set_rect_by_name(
    solver: Handle,
    index: size_t,
    name: *const c_char,
    value: Option<&snugpack_fraction>,
) -> snugpack_error {
    edit(solver, |state| {
        // SAFETY: the pointer rule.
        let name = unsafe { borrow_text(name, "the name") }?;
        change_attribute(&mut state.problem, index, name, value.copied())
    })
}

/// Reads such a number, in lowest terms. There is no value if it is not set.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_get_rect_by_name(
    solver: Option<&snugpack_solver>,
    index: size_t,
    name: *const c_char,
    out: Option<&mut MaybeUninit<snugpack_fraction>>,
) -> snugpack_error {
    query(solver, out, |state| {
        // SAFETY: the pointer rule.
        let attribute = Attribute::named(unsafe { borrow_text(name, "the name") }?)?;
        attribute.get(state.problem.rect(index)?).try_into()
    })
}
