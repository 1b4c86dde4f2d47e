//! The sizes of sheet that are in stock, offcuts, and orders in patterns.

use super::error::snugpack_error;
use super::handle::{Handle, edit, read, snugpack_solver, update};
use super::number::{snugpack_fraction, to_count};
use super::rects::change_rect;
use crate::{Number, Sheet};
use libc::{c_int, size_t};

/// The cost of a sheet that has none of its own: 1 if all sheets have one size, and otherwise its area.
pub const SNUGPACK_USUAL_COST: i64 = -1;

/// Adds a size of sheet, up to 1,000. The rectangles then go on sheets at the least total cost, and no
/// side of the box may be given. A sheet has each block that names no other. `count` is how
/// many may be used, or `SNUGPACK_ANY`. `cost` is that of each, or `SNUGPACK_USUAL_COST`.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_add_sheet(
    solver: Handle,
    width: i64,
    height: i64,
    count: i64,
    cost: i64,
) -> snugpack_error {
    snugpack_add_sheet_fraction(solver, width.into(), height.into(), count, cost.into())
}

/// As `snugpack_add_sheet`, with decimals or fractions. For no cost, give `{SNUGPACK_USUAL_COST, 1}`.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_add_sheet_fraction(
    solver: Handle,
    width: snugpack_fraction,
    height: snugpack_fraction,
    count: i64,
    cost: snugpack_fraction,
) -> snugpack_error {
    edit(solver, |state| {
        let what = |value: &'static str| move || format!("the {value} of a sheet");
        let sheet = Sheet::new(width.to_number(what("width"))?, height.to_number(what("height"))?);
        state.problem.add_sheet(
            sheet
                .with_count(to_count(count)?)
                .with_cost(cost.to_optional(SNUGPACK_USUAL_COST, what("cost"))?),
        )?;
        Ok(())
    })
}

/// Removes every size of sheet, so that the question is of one box again.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_clear_sheets(solver: Handle) -> snugpack_error {
    update(solver, |state| state.problem.clear_sheets())
}

/// How many sizes of sheet the solver holds.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solver_sheet_count(solver: Option<&snugpack_solver>) -> size_t {
    read(solver, |state| state.problem.sheets().len()).unwrap_or(0)
}

/// Makes a solution on sheets list each leftover of at least this size, and aims at one large offcut
/// on the last sheet. For fractions, or to lift it, set "min_offcut_width" and "min_offcut_height" by
/// name.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_min_offcut(
    solver: Handle,
    width: i64,
    height: i64,
) -> snugpack_error {
    edit(solver, |state| {
        // A failed call changes nothing, and a clone is cheap.
        let mut problem = state.problem.clone();
        problem.set_min_offcut_width(Number::from(width))?;
        problem.set_min_offcut_height(Number::from(height))?;
        state.problem = problem;
        Ok(())
    })
}

/// Sets whether (nonzero) sheets are answered in patterns. Each sheet of a solution is then cut as
/// often as its repeat says, and a rectangle has a placement for each time that it is in a pattern.
/// Time and memory follow the number of rectangles, up to 10,000, and not that of their copies.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_patterns(solver: Handle, on: c_int) -> snugpack_error {
    update(solver, |state| state.problem.set_patterns(on != 0))
}

/// Sets how often a rectangle is to be cut, which needs patterns. All may sum to 10^12. To lift it,
/// set "copies" by name.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_rect_copies(
    solver: Handle,
    index: size_t,
    copies: i64,
) -> snugpack_error {
    edit(solver, |state| {
        change_rect(&mut state.problem, index, |rect| Ok(rect.with_copies(Number::from(copies))))
    })
}
