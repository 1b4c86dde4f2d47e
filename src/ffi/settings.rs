//! The settings of the whole problem: the box's sides, the gap and cumulative mode.

use super::error::{CallResult, enum_value, snugpack_error};
use super::handle::{edit, snugpack_solver};
use super::number::snugpack_fraction;
use crate::{Error, Number, Problem};
use libc::c_int;
use snugpack_setting::*;

/// Names one setting of the box, to set it to a fraction or to clear it.
#[repr(C)]
pub enum snugpack_setting {
    SNUGPACK_SETTING_WIDTH = 0,
    SNUGPACK_SETTING_HEIGHT = 1,
    SNUGPACK_SETTING_MAX_WIDTH = 2,
    SNUGPACK_SETTING_MAX_HEIGHT = 3,
    SNUGPACK_SETTING_MAX_ASPECT = 4,
    SNUGPACK_SETTING_GAP = 5,
}

type Setter = fn(&mut Problem, Option<Number>) -> Result<(), Error>;

const SETTERS: [(i32, (&str, Setter)); 6] = [
    (SNUGPACK_SETTING_WIDTH as i32, ("the box's width", Problem::set_width)),
    (SNUGPACK_SETTING_HEIGHT as i32, ("the box's height", Problem::set_height)),
    (SNUGPACK_SETTING_MAX_WIDTH as i32, ("the maximum width", Problem::set_max_width)),
    (SNUGPACK_SETTING_MAX_HEIGHT as i32, ("the maximum height", Problem::set_max_height)),
    (SNUGPACK_SETTING_MAX_ASPECT as i32, ("the maximum aspect ratio", Problem::set_max_aspect)),
    (SNUGPACK_SETTING_GAP as i32, ("the gap", Problem::set_gap)),
];

fn change_setting(
    problem: &mut Problem,
    setting: i32,
    value: Option<snugpack_fraction>,
) -> CallResult {
    let (name, set) = enum_value("snugpack_setting", setting, &SETTERS)?;
    let value = value.map(|value| value.to_number(|| name.into())).transpose()?;
    Ok(set(problem, value)?)
}

/// Gives the box's width, which is then no longer minimised.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_set_width(
    solver: *mut snugpack_solver,
    width: i64,
) -> snugpack_error {
    // SAFETY: the pointer rule.
    unsafe { snugpack_set_setting_fraction(solver, SNUGPACK_SETTING_WIDTH as i32, width.into()) }
}

/// Gives the box's height, which is then no longer minimised.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_set_height(
    solver: *mut snugpack_solver,
    height: i64,
) -> snugpack_error {
    // SAFETY: the pointer rule.
    unsafe { snugpack_set_setting_fraction(solver, SNUGPACK_SETTING_HEIGHT as i32, height.into()) }
}

/// Limits a width that is free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_set_max_width(
    solver: *mut snugpack_solver,
    max_width: i64,
) -> snugpack_error {
    // SAFETY: the pointer rule.
    unsafe {
        snugpack_set_setting_fraction(solver, SNUGPACK_SETTING_MAX_WIDTH as i32, max_width.into())
    }
}

/// Limits a height that is free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_set_max_height(
    solver: *mut snugpack_solver,
    max_height: i64,
) -> snugpack_error {
    // SAFETY: the pointer rule.
    unsafe {
        snugpack_set_setting_fraction(solver, SNUGPACK_SETTING_MAX_HEIGHT as i32, max_height.into())
    }
}

/// Limits the longer side over the shorter to `ratio`, at least 1. Both sides must be free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_set_max_aspect(
    solver: *mut snugpack_solver,
    ratio: snugpack_fraction,
) -> snugpack_error {
    // SAFETY: the pointer rule.
    unsafe { snugpack_set_setting_fraction(solver, SNUGPACK_SETTING_MAX_ASPECT as i32, ratio) }
}

/// Keeps rectangles at least `gap` apart. None is needed at the walls.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_set_gap(
    solver: *mut snugpack_solver,
    gap: i64,
) -> snugpack_error {
    // SAFETY: the pointer rule.
    unsafe { snugpack_set_setting_fraction(solver, SNUGPACK_SETTING_GAP as i32, gap.into()) }
}

/// Sets a `snugpack_setting` to a decimal or a fraction.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_set_setting_fraction(
    solver: *mut snugpack_solver,
    setting: i32,
    value: snugpack_fraction,
) -> snugpack_error {
    // SAFETY: the pointer rule.
    unsafe { edit(solver, |state| change_setting(&mut state.problem, setting, Some(value))) }
}

/// Lifts a `snugpack_setting`. A side that was given is free again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_clear_setting(
    solver: *mut snugpack_solver,
    setting: i32,
) -> snugpack_error {
    // SAFETY: the pointer rule.
    unsafe { edit(solver, |state| change_setting(&mut state.problem, setting, None)) }
}

/// Turns cumulative mode on (nonzero) or off. In it the resource need not be contiguous, so there
/// is no y: at each x, the heights only have to sum to at most the box's height.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_set_cumulative(
    solver: *mut snugpack_solver,
    on: c_int,
) -> snugpack_error {
    // SAFETY: the pointer rule.
    unsafe {
        edit(solver, |state| {
            state.problem.set_cumulative(on != 0);
            Ok(())
        })
    }
}
