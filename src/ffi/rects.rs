//! Adding rectangles, and changing them.

use super::error::{CallResult, Failure, snugpack_error};
use super::handle::{Handle, edit, read, snugpack_solver};
use super::number::snugpack_fraction;
use super::pointers::{copy_name, write_optional};
use crate::{Number, Problem, Rect};
use libc::{c_char, size_t};
use std::mem::MaybeUninit;

/// A flag: the rectangle may be given a quarter turn.
pub const SNUGPACK_ROTATABLE: u32 = 1;

pub(super) fn is_rotatable(flags: u32) -> CallResult<bool> {
    if flags & !SNUGPACK_ROTATABLE != 0 {
        return Err(Failure::invalid(format!("the flags {flags:#x} have an unknown bit")));
    }
    Ok(flags == SNUGPACK_ROTATABLE)
}

fn side(value: snugpack_fraction, what: &str, index: usize) -> CallResult<Number> {
    value.to_number(|| format!("the {what} of rectangle {index}"))
}

/// `Rect::new` or `Rect::job`.
pub(super) type Constructor = fn(Number, Number) -> Rect;

/// Adds a rectangle or a job, and returns its index.
pub(super) fn add(
    problem: &mut Problem,
    new: Constructor,
    width: snugpack_fraction,
    height: snugpack_fraction,
    flags: u32,
) -> CallResult<usize> {
    let index = problem.rects().len();
    let rect = new(side(width, "width", index)?, side(height, "height", index)?);
    Ok(problem.add(rect.with_rotation(is_rotatable(flags)?))?)
}

/// Puts a changed copy in place of the rectangle at `index`.
pub(super) fn change_rect(
    problem: &mut Problem,
    index: usize,
    change: impl FnOnce(Rect) -> CallResult<Rect>,
) -> CallResult {
    let changed = change(problem.rect(index)?.clone())?;
    Ok(problem.replace(index, changed)?)
}

/// Adds a rectangle with positive sides. `flags` is 0 or `SNUGPACK_ROTATABLE`. Indices count up
/// from 0, and `index_out` may be NULL.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_add_rect(
    solver: Handle,
    width: i64,
    height: i64,
    flags: u32,
    index_out: Option<&mut MaybeUninit<size_t>>,
) -> snugpack_error {
    snugpack_add_rect_fraction(solver, width.into(), height.into(), flags, index_out)
}

/// As `snugpack_add_rect`, with decimal or fractional sides.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_add_rect_fraction(
    solver: Handle,
    width: snugpack_fraction,
    height: snugpack_fraction,
    flags: u32,
    index_out: Option<&mut MaybeUninit<size_t>>,
) -> snugpack_error {
    edit(solver, |state| {
        write_optional(index_out, add(&mut state.problem, Rect::new, width, height, flags)?);
        Ok(())
    })
}

/// As `snugpack_add_rect`, but either size may be 0, now or after `snugpack_set_rect_size`. A job
/// of duration 0 uses nothing, and one of demand 0 takes time but none of the box's height. In
/// every other call a job is a rectangle, whose width is its duration.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_add_job(
    solver: Handle,
    duration: i64,
    demand: i64,
    flags: u32,
    index_out: Option<&mut MaybeUninit<size_t>>,
) -> snugpack_error {
    snugpack_add_job_fraction(solver, duration.into(), demand.into(), flags, index_out)
}

/// As `snugpack_add_job`, with decimal or fractional sizes.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_add_job_fraction(
    solver: Handle,
    duration: snugpack_fraction,
    demand: snugpack_fraction,
    flags: u32,
    index_out: Option<&mut MaybeUninit<size_t>>,
) -> snugpack_error {
    edit(solver, |state| {
        write_optional(index_out, add(&mut state.problem, Rect::job, duration, demand, flags)?);
        Ok(())
    })
}

/// Resizes a rectangle, and keeps everything else about it.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_rect_size(
    solver: Handle,
    index: size_t,
    width: i64,
    height: i64,
) -> snugpack_error {
    snugpack_set_rect_size_fraction(solver, index, width.into(), height.into())
}

/// As `snugpack_set_rect_size`, with decimal or fractional sides.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_rect_size_fraction(
    solver: Handle,
    index: size_t,
    width: snugpack_fraction,
    height: snugpack_fraction,
) -> snugpack_error {
    edit(solver, |state| {
        change_rect(&mut state.problem, index, |rect| {
            Ok(rect.with_size(side(width, "width", index)?, side(height, "height", index)?))
        })
    })
}

/// Replaces a rectangle's flags.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_rect_flags(
    solver: Handle,
    index: size_t,
    flags: u32,
) -> snugpack_error {
    edit(solver, |state| {
        change_rect(&mut state.problem, index, |rect| Ok(rect.with_rotation(is_rotatable(flags)?)))
    })
}

/// Sets the name that messages use in place of the index. It is UTF-8, and is copied.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_set_rect_name(
    solver: Handle,
    index: size_t,
    name: *const c_char,
) -> snugpack_error {
    // SAFETY: the pointer rule.
    unsafe {
        edit(solver, |state| {
            change_rect(&mut state.problem, index, |rect| Ok(rect.with_name(copy_name(name)?)))
        })
    }
}

/// How many rectangles the solver holds.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solver_rect_count(solver: Option<&snugpack_solver>) -> size_t {
    read(solver, |state| state.problem.rects().len()).unwrap_or(0)
}
