//! What a solution on sheets, of a subset or with choices has beyond its placements.

use super::buffers::collect;
use super::error::CallResult;
use super::error::snugpack_error::{self, *};
use super::guard::{answer, catch_code};
use super::number::{from_index, to_index};
use super::pointers::{borrow_array, write_array, write_optional};
use super::solution::{inner, owned, snugpack_solution};
use crate::{Choice, Placement, SheetSize, Solution};
use libc::size_t;
use std::mem::MaybeUninit;

/// How many sheets, or patterns, are used. The one that holds the least area is last. It is 0 for one box.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solution_sheet_count(solution: Option<&snugpack_solution>) -> size_t {
    solution.map_or(0, |solution| solution.inner.sheets().len())
}

/// The width and the height of one of those sheets, in units and with the trim.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solution_sheet_size(
    solution: Option<&snugpack_solution>,
    index: size_t,
    width_out: Option<&mut MaybeUninit<i64>>,
    height_out: Option<&mut MaybeUninit<i64>>,
) -> snugpack_error {
    catch_code(|| {
        let (solution, (width_out, height_out)) =
            solution.zip(width_out.zip(height_out)).ok_or(SNUGPACK_ERROR_NULL)?;
        let sheet = solution.inner.sheets().get(index).ok_or(SNUGPACK_ERROR_BAD_INDEX)?;
        width_out.write(sheet.width);
        height_out.write(sheet.height);
        Ok(())
    })
}

/// Writes the index of each placement's sheet. `out` and `size` are as for
/// `snugpack_solution_placements`. There is no value if the placements lie in one box.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_solution_sheet_indices(
    solution: Option<&snugpack_solution>,
    size: size_t,
    out: *mut size_t,
) -> snugpack_error {
    catch_code(|| {
        let solution = inner(solution)?;
        let sheets = (0..solution.placements().len()).map(|index| solution.sheet_of(index));
        if sheets.clone().any(|sheet| sheet.is_none()) {
            return Err(SNUGPACK_ERROR_NO_VALUE.into());
        }
        // SAFETY: the pointer rule.
        unsafe { write_array(out, size, sheets.map(Option::unwrap_or_default)) }
    })
}

/// Writes the index of each placement's rectangle, likewise. They rise, and skip those that are
/// left out. In patterns they come in any order, and may repeat.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_solution_rect_indices(
    solution: Option<&snugpack_solution>,
    size: size_t,
    out: *mut size_t,
) -> snugpack_error {
    catch_code(|| {
        let placed = inner(solution)?.placed();
        // SAFETY: the pointer rule.
        unsafe { write_array(out, size, placed.map(|(rect, _)| rect)) }
    })
}

/// Gives the mode, the machine and the pool of the placement with this index. The last two are
/// `SNUGPACK_NONE` where it has none. Any of the outputs may be NULL.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solution_choice(
    solution: Option<&snugpack_solution>,
    index: size_t,
    mode_out: Option<&mut MaybeUninit<i64>>,
    machine_out: Option<&mut MaybeUninit<i64>>,
    pool_out: Option<&mut MaybeUninit<i64>>,
) -> snugpack_error {
    catch_code(|| {
        let solution = inner(solution)?;
        solution.placements().get(index).ok_or(SNUGPACK_ERROR_BAD_INDEX)?;
        let choice = solution.choice_at(index);
        write_optional(mode_out, from_index(Some(choice.mode)));
        write_optional(machine_out, from_index(choice.machine));
        write_optional(pool_out, from_index(choice.pool));
        Ok(())
    })
}

fn with_indices(plain: &Solution, indices: &[usize]) -> CallResult<Vec<(usize, Placement)>> {
    collect(indices.iter().copied().zip(plain.placements().iter().copied()), "the placements")
}

/// Makes a solution with the placements of `plain` on `count` sheets, to draw it. `sheet_indices` has an
/// index for each placement. Free it with `snugpack_solution_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_solution_new_on_sheets(
    plain: Option<&snugpack_solution>,
    count: size_t,
    widths: *const i64,
    heights: *const i64,
    sheet_indices: *const size_t,
    out: Option<&mut MaybeUninit<*mut snugpack_solution>>,
) -> snugpack_error {
    answer(out, || {
        let plain = inner(plain)?;
        // SAFETY: the pointer rule.
        let (widths, heights, indices) = unsafe {
            let indices =
                borrow_array(sheet_indices, plain.placements().len(), "the array of indices")?;
            (
                borrow_array(widths, count, "the widths")?,
                borrow_array(heights, count, "the heights")?,
                indices,
            )
        };
        if widths.iter().chain(heights).any(|&side| side < 0) {
            return Err(SNUGPACK_ERROR_INVALID_VALUE.into());
        }
        let sheets =
            widths.iter().zip(heights).map(|(&width, &height)| SheetSize { width, height });
        let placed = with_indices(plain, indices)?;
        Ok(owned(Solution::on_sheets(plain.denominator(), collect(sheets, "the sheets")?, placed)?))
    })
}

/// Likewise, as a subset. `rect_indices` has the index of each placement's rectangle.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_solution_new_subset(
    plain: Option<&snugpack_solution>,
    rect_indices: *const size_t,
    out: Option<&mut MaybeUninit<*mut snugpack_solution>>,
) -> snugpack_error {
    answer(out, || {
        let plain = inner(plain)?;
        // SAFETY: the pointer rule.
        let indices = unsafe {
            borrow_array(rect_indices, plain.placements().len(), "the array of indices")
        }?;
        let placed = with_indices(plain, indices)?;
        Ok(owned(Solution::of_subset(plain.denominator(), plain.width(), plain.height(), placed)?))
    })
}

/// Likewise with a mode, a machine and a pool for each placement, as `snugpack_solution_choice`
/// gives them. `plain` may be a subset.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_solution_new_with_choices(
    plain: Option<&snugpack_solution>,
    modes: *const i64,
    machines: *const i64,
    pools: *const i64,
    out: Option<&mut MaybeUninit<*mut snugpack_solution>>,
) -> snugpack_error {
    answer(out, || {
        let plain = inner(plain)?;
        let count = plain.placements().len();
        // SAFETY: the pointer rule.
        let borrow = |array| unsafe { borrow_array(array, count, "an array of choices") };
        let (modes, machines, pools) = (borrow(modes)?, borrow(machines)?, borrow(pools)?);
        let mut choices = collect(std::iter::repeat_n(Choice::default(), count), "the choices")?;
        for (i, choice) in choices.iter_mut().enumerate() {
            let mode = to_index(modes[i])?.ok_or(SNUGPACK_ERROR_BAD_INDEX)?;
            *choice = Choice::new(mode, to_index(machines[i])?, to_index(pools[i])?);
        }
        Ok(owned(plain.clone().with_choices(choices)?))
    })
}
