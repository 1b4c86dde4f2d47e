//! The constraints on one rectangle: pins, windows, alignment, costs and precedence.

use super::error::{enum_value, snugpack_error};
use super::handle::{Handle, edit};
use super::named::change_attribute;
use super::number::snugpack_fraction;
use libc::size_t;
use snugpack_constraint::*;

/// Names one constraint of a rectangle, to set it to a fraction or to clear it.
#[repr(C)]
pub enum snugpack_constraint {
    SNUGPACK_CONSTRAINT_X = 0,
    SNUGPACK_CONSTRAINT_Y = 1,
    SNUGPACK_CONSTRAINT_RELEASE = 2,
    SNUGPACK_CONSTRAINT_DEADLINE = 3,
    SNUGPACK_CONSTRAINT_ALIGN = 4,
    SNUGPACK_CONSTRAINT_WEIGHT = 5,
    SNUGPACK_CONSTRAINT_DUE = 6,
    SNUGPACK_CONSTRAINT_VALUE = 7,
}

const NAMES: [&str; 8] = ["x", "y", "release", "deadline", "align", "weight", "due", "value"];

fn change(
    solver: Handle,
    index: usize,
    constraint: i32,
    value: Option<snugpack_fraction>,
) -> snugpack_error {
    edit(solver, |state| {
        let name = enum_value("snugpack_constraint", constraint, &NAMES)?;
        change_attribute(&mut state.problem, index, name, value)
    })
}

fn set_integer(
    solver: Handle,
    index: usize,
    constraint: snugpack_constraint,
    value: i64,
) -> snugpack_error {
    snugpack_set_constraint_fraction(solver, index, constraint as i32, value.into())
}

/// Fixes the left edge of a rectangle.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_rect_x(solver: Handle, index: size_t, x: i64) -> snugpack_error {
    set_integer(solver, index, SNUGPACK_CONSTRAINT_X, x)
}

/// Fixes the bottom edge of a rectangle.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_rect_y(solver: Handle, index: size_t, y: i64) -> snugpack_error {
    set_integer(solver, index, SNUGPACK_CONSTRAINT_Y, y)
}

/// Sets the least position of a rectangle's left edge.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_rect_release(
    solver: Handle,
    index: size_t,
    release: i64,
) -> snugpack_error {
    set_integer(solver, index, SNUGPACK_CONSTRAINT_RELEASE, release)
}

/// Sets the greatest position of a rectangle's right edge.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_rect_deadline(
    solver: Handle,
    index: size_t,
    deadline: i64,
) -> snugpack_error {
    set_integer(solver, index, SNUGPACK_CONSTRAINT_DEADLINE, deadline)
}

/// Makes the position of a rectangle's bottom edge a multiple of `align`.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_rect_align(
    solver: Handle,
    index: size_t,
    align: i64,
) -> snugpack_error {
    set_integer(solver, index, SNUGPACK_CONSTRAINT_ALIGN, align)
}

/// Sets what each unit of a rectangle's waiting or tardiness costs. The default is 1. A solve
/// refuses a weight unless it minimises one of the two.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_rect_weight(
    solver: Handle,
    index: size_t,
    weight: i64,
) -> snugpack_error {
    set_integer(solver, index, SNUGPACK_CONSTRAINT_WEIGHT, weight)
}

/// Sets the time after which a rectangle's right edge is tardy. A solve refuses a due date unless
/// it minimises tardiness, or waiting with a "late_weight". A hard limit is a deadline.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_rect_due(solver: Handle, index: size_t, due: i64) -> snugpack_error {
    set_integer(solver, index, SNUGPACK_CONSTRAINT_DUE, due)
}

/// Sets what a rectangle is worth. The default is its area. A solve refuses a value unless it selects.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_rect_value(
    solver: Handle,
    index: size_t,
    value: i64,
) -> snugpack_error {
    set_integer(solver, index, SNUGPACK_CONSTRAINT_VALUE, value)
}

/// Sets a `snugpack_constraint` of a rectangle to a decimal or a fraction.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_constraint_fraction(
    solver: Handle,
    index: size_t,
    constraint: i32,
    value: snugpack_fraction,
) -> snugpack_error {
    change(solver, index, constraint, Some(value))
}

/// Lifts a `snugpack_constraint` of a rectangle.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_clear_constraint(
    solver: Handle,
    index: size_t,
    constraint: i32,
) -> snugpack_error {
    change(solver, index, constraint, None)
}

/// Makes rectangle `later` start at or past the right edge of rectangle `earlier`. A cycle is
/// reported by `snugpack_solve`.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_add_after(
    solver: Handle,
    later: size_t,
    earlier: size_t,
) -> snugpack_error {
    edit(solver, |state| Ok(state.problem.add_after(later, earlier)?))
}

/// Lifts every precedence that rectangle `later` waits for.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_clear_after(solver: Handle, later: size_t) -> snugpack_error {
    edit(solver, |state| Ok(state.problem.clear_after(later)?))
}
