//! Checkpoints and work units, as buffers of bytes.

use super::buffers::written;
use super::callbacks::{Callbacks, snugpack_checkpoint_fn};
use super::error::snugpack_error::{self, *};
use super::error::{CallResult, Failure};
use super::handle::{Handle, Results, State, edit, read, snugpack_solver, update};
use super::options::duration;
use super::pointers::write_optional;
use crate::Checkpoint;
use libc::{c_int, c_void, size_t};
use std::mem::MaybeUninit;
use std::time::Duration;

/// # Safety
/// `bytes` is NULL or points to `size` bytes.
unsafe fn parse_checkpoint(bytes: *const u8, size: size_t) -> CallResult<Checkpoint> {
    if bytes.is_null() {
        return Err(Failure::null("the buffer"));
    }
    if isize::try_from(size).is_err() {
        return Err(Failure::invalid(format!("the buffer's size is {size}")));
    }
    // SAFETY: the caller's promise.
    Ok(Checkpoint::from_bytes(unsafe { std::slice::from_raw_parts(bytes, size) })?)
}

/// The checkpoint that was restored or split. It is an error if there is none.
fn current_checkpoint(state: &mut State) -> CallResult<&mut Checkpoint> {
    let none = || Failure::new(SNUGPACK_ERROR_NO_VALUE, "no checkpoint was restored or split");
    state.checkpoint.as_mut().ok_or_else(none)
}

/// Gives the checkpoint that was restored, split or merged into, or else that of the last solve.
/// The bytes are UTF-8 text with no final NUL. They last until the next save, or the solver is freed.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_save_checkpoint(
    solver: Handle,
    bytes_out: Option<&mut MaybeUninit<*const u8>>,
    size_out: Option<&mut MaybeUninit<size_t>>,
) -> snugpack_error {
    let save = |state: &mut State| {
        let (bytes_out, size_out) =
            bytes_out.zip(size_out).ok_or_else(|| Failure::null("an output"))?;
        let last = state.results.as_ref().map(|results| results.outcome.checkpoint());
        let none = || Failure::new(SNUGPACK_ERROR_NO_VALUE, "there has been no solve");
        let checkpoint = state.checkpoint.as_ref().or(last).ok_or_else(none)?;
        state.saved_bytes = written("the checkpoint", 0, |out| checkpoint.write_to(out))?;
        bytes_out.write(state.saved_bytes.as_ptr());
        size_out.write(state.saved_bytes.len());
        Ok(())
    };
    edit(solver, save)
}

/// Makes the next solve go on from a checkpoint, or work on a unit. A solver with no rectangles
/// takes its whole problem from it, resources and blocks included. In any other solver the problem
/// must be the same, but for names, and for hints that no move cost applies to.
///
/// Its packings are checked, but its proofs cannot be: restore only what you trust.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_restore_checkpoint(
    solver: Handle,
    bytes: *const u8,
    size: size_t,
) -> snugpack_error {
    // SAFETY: the pointer rule.
    unsafe {
        edit(solver, |state| {
            let checkpoint = parse_checkpoint(bytes, size)?;
            if state.problem.rects().is_empty() {
                state.block_keys = state.block_keys.cleared(state.problem.blocks().len());
                state.problem = checkpoint.problem().clone();
            }
            checkpoint.check(&state.problem)?;
            state.checkpoint = Some(checkpoint);
            Ok(())
        })
    }
}

/// Makes the next solve start afresh, as it does by default.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_clear_checkpoint(solver: Handle) -> snugpack_error {
    update(solver, |state| state.checkpoint = None)
}

/// Sets the callback that receives a checkpoint every so many seconds of every later solve. NULL
/// removes it. For the last one, call `snugpack_save_checkpoint` after the solve. One for which the
/// system has too little memory is left out.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_checkpoint_callback(
    solver: Handle,
    seconds: f64,
    on_checkpoint: snugpack_checkpoint_fn,
    user_data: *mut c_void,
) -> snugpack_error {
    edit(solver, |state| {
        let interval = on_checkpoint.and(duration(seconds)?);
        state.options = state.options.clone().with_checkpoint_interval(interval);
        state.callbacks.checkpoint = (on_checkpoint, user_data);
        Ok(())
    })
}

/// Cuts what is left of the search into at most `count` work units, each of about `unit_seconds` or
/// less, and hands them to `on_unit`. It decides easy boxes itself, and goes on from the solver's
/// checkpoint if it has one. With a `count` of 0 it only brings the results up to date.
///
/// Any solver can work on a unit: restore it, solve, and save. Give what it saved to
/// `snugpack_merge`, and split again until the stop reason is not `SNUGPACK_STOP_UNFINISHED`. If
/// `on_unit` stops the call, the units that it did not get are awaited all the same.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_split(
    solver: Handle,
    count: size_t,
    unit_seconds: f64,
    on_unit: snugpack_checkpoint_fn,
    user_data: *mut c_void,
) -> snugpack_error {
    let split = |state: &mut State| {
        on_unit.ok_or_else(|| Failure::null("the callback"))?;
        let unit_time = duration(unit_seconds)?.unwrap_or(Duration::MAX);
        let options = state.options.clone().with_checkpoint(state.checkpoint.clone());
        let (outcome, units) = crate::split(&state.problem, &options, count, unit_time)?;
        let results = Results::new(outcome, state)?;
        let callbacks = Callbacks { checkpoint: (on_unit, user_data), ..Callbacks::default() };
        for unit in &units {
            if callbacks.hand_over(unit)?.is_break() {
                break;
            }
        }
        state.checkpoint = Some(results.outcome.checkpoint().clone());
        state.set_results(results);
        Ok(())
    };
    edit(solver, split)
}

/// Takes the result of a unit into the solver's checkpoint, in any order. `awaited_out`, which may
/// be NULL, gets 1 if that result was awaited, and 0 for a repeat.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_merge(
    solver: Handle,
    bytes: *const u8,
    size: size_t,
    awaited_out: Option<&mut MaybeUninit<c_int>>,
) -> snugpack_error {
    // SAFETY: the pointer rule.
    unsafe {
        edit(solver, |state| {
            let result = parse_checkpoint(bytes, size)?;
            write_optional(awaited_out, current_checkpoint(state)?.merge(&result)?.into());
            Ok(())
        })
    }
}

/// Stops awaiting the units with no result, so that the next split hands out their work again.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_recall_units(solver: Handle) -> snugpack_error {
    edit(solver, |state| current_checkpoint(state).map(Checkpoint::recall_units))
}

/// How many units were handed out and have no result merged.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solver_missing_units(solver: Option<&snugpack_solver>) -> size_t {
    let count =
        |state: &State| state.checkpoint.as_ref().map_or(0, |own| own.missing_units().len());
    read(solver, count).unwrap_or(0)
}
