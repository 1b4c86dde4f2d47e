//! What a plan to cut has: cuts, offcuts, repeats, and the size in stock behind each sheet.

use super::buffers::collect;
use super::cuts::{DIRECTIONS, snugpack_direction};
use super::error::snugpack_error::{self, *};
use super::error::{CallResult, enum_value};
use super::guard::{answer, catch_code};
use super::pointers::{borrow_array, copy_indices, write_optional};
use super::solution::{inner, owned, snugpack_solution};
use crate::{Cut, Direction, Offcut, Solution};
use libc::{c_int, size_t};
use std::mem::MaybeUninit;

/// How many cuts there are, on all sheets together. It is 0 without guillotine cuts.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solution_cut_count(solution: Option<&snugpack_solution>) -> size_t {
    solution.map_or(0, |solution| solution.inner.cuts().len())
}

/// Gives one of the cuts. They come sheet by sheet, in an order in which they can be sawn, and after
/// the last each rectangle is a piece of its own. The trim has no cuts.
///
/// The sheet is 0 in one box, stages count from 1, and the direction is a `snugpack_direction`. (x, y)
/// is the lower left corner of the strip that the blade removes, in units. Any output may be NULL.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solution_cut(
    solution: Option<&snugpack_solution>,
    index: size_t,
    sheet_out: Option<&mut MaybeUninit<size_t>>,
    stage_out: Option<&mut MaybeUninit<u32>>,
    direction_out: Option<&mut MaybeUninit<i32>>,
    x_out: Option<&mut MaybeUninit<i64>>,
    y_out: Option<&mut MaybeUninit<i64>>,
    length_out: Option<&mut MaybeUninit<i64>>,
) -> snugpack_error {
    catch_code(|| {
        let cut = inner(solution)?.cuts().get(index).ok_or(SNUGPACK_ERROR_BAD_INDEX)?;
        write_optional(sheet_out, cut.sheet);
        write_optional(stage_out, cut.stage);
        write_optional(direction_out, snugpack_direction::from(cut.direction) as i32);
        write_optional(x_out, cut.x);
        write_optional(y_out, cut.y);
        write_optional(length_out, cut.length);
        Ok(())
    })
}

/// How many leftovers are at least as large as `snugpack_set_min_offcut` asks.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solution_offcut_count(solution: Option<&snugpack_solution>) -> size_t {
    solution.map_or(0, |solution| solution.inner.offcuts().len())
}

/// Gives one of them, in units. They come sheet by sheet, the largest first. Any output may be NULL.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solution_offcut(
    solution: Option<&snugpack_solution>,
    index: size_t,
    sheet_out: Option<&mut MaybeUninit<size_t>>,
    x_out: Option<&mut MaybeUninit<i64>>,
    y_out: Option<&mut MaybeUninit<i64>>,
    width_out: Option<&mut MaybeUninit<i64>>,
    height_out: Option<&mut MaybeUninit<i64>>,
) -> snugpack_error {
    catch_code(|| {
        let offcut = inner(solution)?.offcuts().get(index).ok_or(SNUGPACK_ERROR_BAD_INDEX)?;
        write_optional(sheet_out, offcut.sheet);
        write_optional(x_out, offcut.x);
        write_optional(y_out, offcut.y);
        write_optional(width_out, offcut.width);
        write_optional(height_out, offcut.height);
        Ok(())
    })
}

/// 1 if its sheets are patterns, and otherwise 0.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solution_has_patterns(solution: Option<&snugpack_solution>) -> c_int {
    solution.is_some_and(|solution| solution.inner.has_patterns()).into()
}

fn with_sheet(solution: Option<&snugpack_solution>, index: usize) -> CallResult<&Solution> {
    let solution = inner(solution)?;
    Ok(solution.sheets().get(index).map(|_| solution).ok_or(SNUGPACK_ERROR_BAD_INDEX)?)
}

/// How often one of its sheets is cut. Without patterns that is 1.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solution_sheet_repeat(
    solution: Option<&snugpack_solution>,
    index: size_t,
    out: Option<&mut MaybeUninit<u64>>,
) -> snugpack_error {
    answer(out, || Ok(with_sheet(solution, index)?.repeat_of(index)))
}

/// Which size in stock one of its sheets is, by the order in which those were added. There is no
/// value in a solution that was made without that.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solution_sheet_stock(
    solution: Option<&snugpack_solution>,
    index: size_t,
    out: Option<&mut MaybeUninit<size_t>>,
) -> snugpack_error {
    answer(out, || {
        Ok(with_sheet(solution, index)?.stock_of(index).ok_or(SNUGPACK_ERROR_NO_VALUE)?)
    })
}

/// Makes a solution whose patterns are the sheets of `on_sheets`, to draw it. `repeats` has a number
/// for each sheet, and `rect_indices` the rectangle of each placement. Free it with
/// `snugpack_solution_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_solution_new_in_patterns(
    on_sheets: Option<&snugpack_solution>,
    repeats: *const u64,
    rect_indices: *const size_t,
    out: Option<&mut MaybeUninit<*mut snugpack_solution>>,
) -> snugpack_error {
    answer(out, || {
        let plan = inner(on_sheets)?;
        let (sheets, placements) = (plan.sheets(), plan.placements());
        // SAFETY: the pointer rule.
        let (repeats, rects) = unsafe {
            (
                borrow_array(repeats, sheets.len(), "the repeats")?,
                borrow_array(rect_indices, placements.len(), "the array of indices")?,
            )
        };
        if sheets.is_empty() {
            return Err(SNUGPACK_ERROR_INVALID_VALUE.into());
        }
        let patterns =
            collect(sheets.iter().copied().zip(repeats.iter().copied()), "the patterns")?;
        let place = |i| (plan.sheet_of(i).unwrap_or(0), rects[i], placements[i]);
        let placed = collect((0..placements.len()).map(place), "the placements")?;
        Ok(owned(Solution::in_patterns(plan.denominator(), patterns, placed)?))
    })
}

/// Likewise makes a copy of `plan` that knows the size in stock behind each of its sheets.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_solution_new_with_stock(
    plan: Option<&snugpack_solution>,
    stock_indices: *const size_t,
    out: Option<&mut MaybeUninit<*mut snugpack_solution>>,
) -> snugpack_error {
    answer(out, || {
        let plan = inner(plan)?;
        // SAFETY: the pointer rule.
        let rows = unsafe { copy_indices(stock_indices, plan.sheets().len()) }?;
        Ok(owned(plan.clone().with_stock(rows)?))
    })
}

/// Likewise with `count` cuts. Each array has what `snugpack_solution_cut` gives for each.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_solution_new_with_cuts(
    plan: Option<&snugpack_solution>,
    count: size_t,
    sheets: *const size_t,
    stages: *const u32,
    directions: *const i32,
    xs: *const i64,
    ys: *const i64,
    lengths: *const i64,
    out: Option<&mut MaybeUninit<*mut snugpack_solution>>,
) -> snugpack_error {
    answer(out, || {
        let (plan, what) = (inner(plan)?, "an array of cuts");
        // SAFETY: the pointer rule.
        let (sheets, stages, directions, [xs, ys, lengths]) = unsafe {
            (
                borrow_array(sheets, count, what)?,
                borrow_array(stages, count, what)?,
                borrow_array(directions, count, what)?,
                [xs, ys, lengths].map(|array| borrow_array(array, count, what)),
            )
        };
        let (xs, ys, lengths, direction) = (xs?, ys?, lengths?, Direction::Horizontal);
        let cut = |i: usize| Cut {
            sheet: sheets[i],
            stage: stages[i],
            direction,
            x: xs[i],
            y: ys[i],
            length: lengths[i],
        };
        let mut cuts = collect((0..count).map(cut), "the cuts")?;
        for (cut, &direction) in cuts.iter_mut().zip(directions) {
            let direction = enum_value("snugpack_direction", direction, &DIRECTIONS)?;
            cut.direction = direction.ok_or(SNUGPACK_ERROR_INVALID_VALUE)?;
        }
        Ok(owned(plan.clone().with_cuts(cuts)?))
    })
}

/// Likewise with `count` offcuts. Each array has what `snugpack_solution_offcut` gives for each.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_solution_new_with_offcuts(
    plan: Option<&snugpack_solution>,
    count: size_t,
    sheets: *const size_t,
    xs: *const i64,
    ys: *const i64,
    widths: *const i64,
    heights: *const i64,
    out: Option<&mut MaybeUninit<*mut snugpack_solution>>,
) -> snugpack_error {
    answer(out, || {
        let (plan, what) = (inner(plan)?, "an array of offcuts");
        // SAFETY: the pointer rule.
        let (sheets, [xs, ys, widths, heights]) = unsafe {
            let lengths = [xs, ys, widths, heights].map(|array| borrow_array(array, count, what));
            (borrow_array(sheets, count, what)?, lengths)
        };
        let (xs, ys, widths, heights) = (xs?, ys?, widths?, heights?);
        let offcut = |i: usize| Offcut {
            sheet: sheets[i],
            x: xs[i],
            y: ys[i],
            width: widths[i],
            height: heights[i],
        };
        Ok(owned(plan.clone().with_offcuts(collect((0..count).map(offcut), "the offcuts")?)?))
    })
}
