//! The settings of the whole problem: the box's sides, the gap, the mode and the objective.

use super::error::{enum_value, snugpack_error};
use super::handle::{Handle, edit, update};
use super::named::change_setting;
use super::number::snugpack_fraction;
use crate::{Minimize, Problem};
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
    SNUGPACK_SETTING_TRIM = 6,
}

const NAMES: [&str; 7] =
    ["width", "height", "max_width", "max_height", "max_aspect", "gap", "trim"];

/// What a solve minimises.
#[repr(C)]
#[expect(dead_code, reason = "it is for the header")]
pub enum snugpack_minimize {
    /// The free sides of the box: its area, or one side such as the makespan. The default.
    SNUGPACK_MINIMIZE_BOX = 0,
    /// The sum of weight * (x - release).
    SNUGPACK_MINIMIZE_WAIT = 1,
    /// The sum of weight * (right edge - due date), over those that end past their due dates.
    SNUGPACK_MINIMIZE_TARDINESS = 2,
    /// The greatest term of the waiting, in place of the sum.
    SNUGPACK_MINIMIZE_MAX_WAIT = 3,
    /// The greatest term of the tardiness, in place of the sum.
    SNUGPACK_MINIMIZE_MAX_TARDINESS = 4,
    /// The sum of the mode, skip and move costs, which `WAIT` and `TARDINESS` also include.
    SNUGPACK_MINIMIZE_COST = 5,
}

fn change(solver: Handle, setting: i32, value: Option<snugpack_fraction>) -> snugpack_error {
    edit(solver, |state| {
        change_setting(&mut state.problem, enum_value("snugpack_setting", setting, &NAMES)?, value)
    })
}

fn switch(solver: Handle, set: fn(&mut Problem, bool), on: c_int) -> snugpack_error {
    update(solver, |state| set(&mut state.problem, on != 0))
}

/// Gives the box's width, which is then no longer minimised.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_width(solver: Handle, width: i64) -> snugpack_error {
    snugpack_set_setting_fraction(solver, SNUGPACK_SETTING_WIDTH as i32, width.into())
}

/// Gives the box's height, which is then no longer minimised.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_height(solver: Handle, height: i64) -> snugpack_error {
    snugpack_set_setting_fraction(solver, SNUGPACK_SETTING_HEIGHT as i32, height.into())
}

/// Limits a width that is free.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_max_width(solver: Handle, max_width: i64) -> snugpack_error {
    snugpack_set_setting_fraction(solver, SNUGPACK_SETTING_MAX_WIDTH as i32, max_width.into())
}

/// Limits a height that is free.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_max_height(solver: Handle, max_height: i64) -> snugpack_error {
    snugpack_set_setting_fraction(solver, SNUGPACK_SETTING_MAX_HEIGHT as i32, max_height.into())
}

/// Limits the longer side over the shorter to `ratio`, at least 1. Both sides must be free.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_max_aspect(
    solver: Handle,
    ratio: snugpack_fraction,
) -> snugpack_error {
    snugpack_set_setting_fraction(solver, SNUGPACK_SETTING_MAX_ASPECT as i32, ratio)
}

/// Keeps rectangles at least `gap` apart. None is needed at the walls.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_gap(solver: Handle, gap: i64) -> snugpack_error {
    snugpack_set_setting_fraction(solver, SNUGPACK_SETTING_GAP as i32, gap.into())
}

/// Keeps a margin of `trim` at each edge of the box, or of every sheet.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_trim(solver: Handle, trim: i64) -> snugpack_error {
    snugpack_set_setting_fraction(solver, SNUGPACK_SETTING_TRIM as i32, trim.into())
}

/// Sets a `snugpack_setting` to a decimal or a fraction.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_setting_fraction(
    solver: Handle,
    setting: i32,
    value: snugpack_fraction,
) -> snugpack_error {
    change(solver, setting, Some(value))
}

/// Lifts a `snugpack_setting`. A side that was given is free again.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_clear_setting(solver: Handle, setting: i32) -> snugpack_error {
    change(solver, setting, None)
}

/// Turns cumulative mode on (nonzero) or off. In it the resource need not be contiguous, so there
/// is no y: at each x, the heights only have to sum to at most the box's height.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_cumulative(solver: Handle, on: c_int) -> snugpack_error {
    switch(solver, Problem::set_cumulative, on)
}

/// Sets whether (nonzero) to place only the subset of the greatest total value. Both sides of the box
/// must then be given. A chosen rectangle needs those that it comes after.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_select(solver: Handle, on: c_int) -> snugpack_error {
    switch(solver, Problem::set_select, on)
}

/// Sets whether (nonzero) each free side of the box is one of 1, 2, 4, 8 and so on.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_power_of_two(solver: Handle, on: c_int) -> snugpack_error {
    switch(solver, Problem::set_power_of_two, on)
}

/// Chooses a `snugpack_minimize`. For all but the box, the height or pools must be given, unless
/// no job needs any, and a width or a maximum width is a horizon.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_minimize(solver: Handle, minimize: i32) -> snugpack_error {
    edit(solver, |state| {
        state.problem.set_minimize(enum_value("snugpack_minimize", minimize, Minimize::ALL)?);
        Ok(())
    })
}
