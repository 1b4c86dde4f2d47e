//! What only buffers have: gaps in their lifetimes, and shared offsets.

use super::choices::entry;
use super::error::{CallResult, Failure, snugpack_error};
use super::handle::{Handle, edit, inspect, query, read, snugpack_solver, update};
use super::number::snugpack_fraction;
use super::pointers::{borrow_array, write_optional};
use super::rects::change_rect;
use crate::{Error, LifetimeGap, MAX_GAPS, Number};
use libc::size_t;
use std::mem::MaybeUninit;

/// Replaces the gaps in the lifetime of a buffer, which is a rectangle with a fixed x. From
/// `starts[i]` up to `ends[i]` it takes only its bytes from `kept_lows[i]` up to `kept_highs[i]`.
/// Where both of those are 0 it takes no space, and an array of them that is NULL counts as zeros.
/// A `count` of 0 clears the gaps.
///
/// The times are values of x, so set the x first, and clear the gaps before you move it. They must
/// lie within the lifetime, and not overlap. Of two buffers that ever take space at the same time,
/// one lies below the other at all such times.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_set_rect_gaps(
    solver: Handle,
    index: size_t,
    count: size_t,
    starts: *const snugpack_fraction,
    ends: *const snugpack_fraction,
    kept_lows: *const snugpack_fraction,
    kept_highs: *const snugpack_fraction,
) -> snugpack_error {
    edit(solver, |state| {
        if count > MAX_GAPS {
            let detail = format!("there are more gaps than the limit of {MAX_GAPS}");
            return Err(Failure::new(snugpack_error::SNUGPACK_ERROR_TOO_LARGE, detail));
        }
        let borrow = |array: *const snugpack_fraction, name, is_optional: bool| {
            let count = if is_optional && array.is_null() { 0 } else { count };
            // SAFETY: the pointer rule.
            unsafe { borrow_array(array, count, name) }
        };
        let arrays = [
            borrow(starts, "the array of starts", false)?,
            borrow(ends, "the array of ends", false)?,
            borrow(kept_lows, "the array of low bytes", true)?,
            borrow(kept_highs, "the array of high bytes", true)?,
        ];
        change_rect(&mut state.problem, index, |rect| {
            // The rectangle copies the list once more.
            Error::unless_room(2 * count * size_of::<LifetimeGap>(), "the gaps")?;
            let mut gaps = Vec::with_capacity(count);
            for i in 0..count {
                let what = || format!("gap {i} of {}", rect.label(index));
                gaps.push(new_gap(arrays.map(|array| array.get(i)), what)?);
            }
            Ok(rect.with_gaps(gaps))
        })
    })
}

/// `what` names the gap in the detail message.
fn new_gap(
    values: [Option<&snugpack_fraction>; 4],
    what: impl Fn() -> String,
) -> CallResult<LifetimeGap> {
    let [start, end, low, high] =
        values.map(|value| value.map_or(Ok(Number::ZERO), |value| value.to_number(&what)));
    let (gap, low, high) = (LifetimeGap::new(start?, end?), low?, high?);
    Ok(if [low, high] == [Number::ZERO; 2] { gap } else { gap.with_kept(low, high) })
}

/// Reads how many gaps a buffer has. They are numbered from the earliest.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_get_rect_gap_count(
    solver: Option<&snugpack_solver>,
    index: size_t,
    out: Option<&mut MaybeUninit<size_t>>,
) -> snugpack_error {
    query(solver, out, |state| Ok(state.problem.rect(index)?.gaps().len()))
}

/// Reads one of them, as `snugpack_set_rect_gaps` takes it. Any of the outputs may be NULL.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_get_rect_gap(
    solver: Option<&snugpack_solver>,
    index: size_t,
    gap: size_t,
    start_out: Option<&mut MaybeUninit<snugpack_fraction>>,
    end_out: Option<&mut MaybeUninit<snugpack_fraction>>,
    kept_low_out: Option<&mut MaybeUninit<snugpack_fraction>>,
    kept_high_out: Option<&mut MaybeUninit<snugpack_fraction>>,
) -> snugpack_error {
    inspect(solver, |problem| {
        let gap = entry("gap", problem.rect(index)?.gaps(), gap)?;
        let (low, high) = gap.kept.unwrap_or((Number::ZERO, Number::ZERO));
        let [start, end, low, high] = [gap.start, gap.end, low, high].map(|it| Some(it).try_into());
        let outputs =
            [(start_out, start?), (end_out, end?), (kept_low_out, low?), (kept_high_out, high?)];
        outputs.into_iter().for_each(|(out, value)| write_optional(out, value));
        Ok(())
    })
}

/// Gives two buffers the same offset in the same pool, and lets them overlap. So may all the buffers
/// that such pairs connect, and those are left out together or not at all.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_add_shared_offset(
    solver: Handle,
    index: size_t,
    other: size_t,
) -> snugpack_error {
    edit(solver, |state| Ok(state.problem.add_shared_offset(index, other)?))
}

/// Removes every shared offset.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_clear_shared_offsets(solver: Handle) -> snugpack_error {
    update(solver, |state| state.problem.clear_shared_offsets())
}

/// How many such pairs the solver holds. They are numbered in the order in which they were added.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solver_shared_offset_count(solver: Option<&snugpack_solver>) -> size_t {
    read(solver, |state| state.problem.shared_offsets().len()).unwrap_or(0)
}

/// Reads one of those pairs. Either output may be NULL.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_get_shared_offset(
    solver: Option<&snugpack_solver>,
    pair: size_t,
    index_out: Option<&mut MaybeUninit<size_t>>,
    other_out: Option<&mut MaybeUninit<size_t>>,
) -> snugpack_error {
    inspect(solver, |problem| {
        let &(index, other) = entry("shared offset", problem.shared_offsets(), pair)?;
        write_optional(index_out, index);
        write_optional(other_out, other);
        Ok(())
    })
}
