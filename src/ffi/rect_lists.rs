//! Adding many rectangles at once, and removing them.

use super::error::{CallResult, Failure, snugpack_error};
use super::handle::{Handle, edit, update};
use super::number::{snugpack_fraction, to_count};
use super::pointers::{borrow_array, copy_indices};
use super::rects::{Constructor, add, is_rotatable};
use crate::{MAX_RECTS, Problem, Rect};
use libc::size_t;

/// Takes back the rectangles that `add` has added, if it fails.
fn all_or_none(problem: &mut Problem, add: impl FnOnce(&mut Problem) -> CallResult) -> CallResult {
    let first = problem.rects().len();
    // A copy to fall back on would make many short calls take quadratic time.
    add(problem).inspect_err(|_| problem.take_back(first))
}

/// # Safety
/// `solver` is NULL or a live handle, and each array is NULL or has `count` elements.
unsafe fn add_all<T: Copy + Into<snugpack_fraction>>(
    solver: Handle,
    new: Constructor,
    count: usize,
    widths: *const T,
    heights: *const T,
    flags: u32,
) -> snugpack_error {
    // SAFETY: the caller's promise.
    unsafe {
        edit(solver, |state| {
            let widths = borrow_array(widths, count, "the array of widths")?;
            let heights = borrow_array(heights, count, "the array of heights")?;
            is_rotatable(flags)?;
            all_or_none(&mut state.problem, |problem| {
                widths.iter().zip(heights).try_for_each(|(&width, &height)| {
                    add(problem, new, width.into(), height.into(), flags).map(drop)
                })
            })
        })
    }
}

/// Adds `count` rectangles, or none if one is refused. The first gets the index that
/// `snugpack_solver_rect_count` gave before the call. `flags` applies to each.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_add_rects(
    solver: Handle,
    count: size_t,
    widths: *const i64,
    heights: *const i64,
    flags: u32,
) -> snugpack_error {
    // SAFETY: the pointer rule.
    unsafe { add_all(solver, Rect::new, count, widths, heights, flags) }
}

/// As `snugpack_add_rects`, with decimal or fractional sides.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_add_rects_fraction(
    solver: Handle,
    count: size_t,
    widths: *const snugpack_fraction,
    heights: *const snugpack_fraction,
    flags: u32,
) -> snugpack_error {
    // SAFETY: the pointer rule.
    unsafe { add_all(solver, Rect::new, count, widths, heights, flags) }
}

/// As `snugpack_add_rects`, for jobs, whose sizes may be 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_add_jobs(
    solver: Handle,
    count: size_t,
    durations: *const i64,
    demands: *const i64,
    flags: u32,
) -> snugpack_error {
    // SAFETY: the pointer rule.
    unsafe { add_all(solver, Rect::job, count, durations, demands, flags) }
}

/// As `snugpack_add_jobs`, with decimal or fractional sizes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_add_jobs_fraction(
    solver: Handle,
    count: size_t,
    durations: *const snugpack_fraction,
    demands: *const snugpack_fraction,
    flags: u32,
) -> snugpack_error {
    // SAFETY: the pointer rule.
    unsafe { add_all(solver, Rect::job, count, durations, demands, flags) }
}

/// Adds `count` copies of a rectangle, with all that it has but its precedences, links and shared
/// offsets, or none on failure. With `SNUGPACK_ANY` they are as many as could join it by area, in the
/// box as it is set now. A solve that selects can then take any number, and a picture does not list
/// the rest as left out.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_add_copies(solver: Handle, index: size_t, count: i64) -> snugpack_error {
    edit(solver, |state| {
        let problem = &mut state.problem;
        let (rect, first) = (problem.rect(index)?.clone(), problem.rects().len());
        let by_area = || problem.copies_by_area(&rect).map(|all| all.saturating_sub(1));
        let wanted = to_count(count)?;
        let count = wanted.map_or_else(by_area, Ok)?;
        let rect = rect.with_spare(wanted.is_none());
        if count > MAX_RECTS - first {
            return Err(Failure::too_many_rects());
        }
        all_or_none(problem, |problem| {
            Ok(std::iter::repeat_n(rect, count).try_for_each(|copy| problem.add(copy).map(drop))?)
        })
    })
}

/// Removes a rectangle, with every precedence, link and shared offset that names it. Each later
/// index falls by one. The results of the last solve keep the indices that it was solved with.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_remove_rect(solver: Handle, index: size_t) -> snugpack_error {
    // SAFETY: the pointer rule, and there is one index.
    unsafe { snugpack_remove_rects(solver, 1, &index) }
}

/// As `snugpack_remove_rect`, for `count` indices as they stand before the call. They may come in
/// any order, and more than once. The other rectangles keep their order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_remove_rects(
    solver: Handle,
    count: size_t,
    indices: *const size_t,
) -> snugpack_error {
    edit(solver, |state| {
        // SAFETY: the pointer rule.
        let mut gone = unsafe { copy_indices(indices, count) }?;
        gone.sort_unstable();
        let keys = state.rect_keys.without(&gone, state.problem.rects().len())?;
        state.problem.remove(&gone)?;
        state.rect_keys = keys;
        Ok(())
    })
}

/// Removes every rectangle, with its constraints, precedences, links and shared offsets. All else
/// stays.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_clear_rects(solver: Handle) -> snugpack_error {
    update(solver, |state| {
        state.rect_keys = state.rect_keys.cleared(state.problem.rects().len());
        state.problem.clear_rects();
    })
}
