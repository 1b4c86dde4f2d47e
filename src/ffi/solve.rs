//! Solving, and its callbacks.

use super::checkpoint::BytesCallback;
use super::error::snugpack_error;
use super::handle::{edit, snugpack_solver};
use super::progress::snugpack_progress;
use super::solution::snugpack_solution;
use crate::{Checkpoint, Listener, Progress, Solution};
use libc::{c_int, c_void};
use std::ops::ControlFlow;

/// Receives each proved answer once, as it is found. The solution is lent until the callback
/// returns. Return 0 to go on, and anything else to stop.
pub type snugpack_solution_fn = Option<
    unsafe extern "C" fn(solution: *const snugpack_solution, user_data: *mut c_void) -> c_int,
>;

/// Is called for each better packing, and otherwise about ten times a second. Return 0 to go on,
/// and anything else to stop.
pub type snugpack_progress_fn = Option<
    unsafe extern "C" fn(progress: *const snugpack_progress, user_data: *mut c_void) -> c_int,
>;

/// A C function that takes a `T`, with its user data.
pub(super) struct Callback<T> {
    function: unsafe extern "C" fn(*const T, *mut c_void) -> c_int,
    user_data: *mut c_void,
}

fn call<T>(callback: Option<&Callback<T>>, event: impl Into<T>) -> ControlFlow<()> {
    let Some(Callback { function, user_data }) = callback else { return ControlFlow::Continue(()) };
    // SAFETY: the caller gave the function and its data together, and the event outlives the call.
    match unsafe { function(&event.into(), *user_data) } {
        0 => ControlFlow::Continue(()),
        _ => ControlFlow::Break(()),
    }
}

struct Callbacks<'a> {
    on_solution: Option<Callback<snugpack_solution>>,
    on_progress: Option<&'a Callback<snugpack_progress>>,
    on_checkpoint: Option<&'a BytesCallback>,
}

impl Listener for Callbacks<'_> {
    fn on_solution(&mut self, solution: &Solution) -> ControlFlow<()> {
        call(self.on_solution.as_ref(), solution)
    }

    fn on_progress(&mut self, progress: &Progress<'_>) -> ControlFlow<()> {
        call(self.on_progress, progress)
    }

    fn on_checkpoint(&mut self, checkpoint: &Checkpoint) -> ControlFlow<()> {
        let goes_on = self.on_checkpoint.is_none_or(|callback| callback.call(checkpoint));
        if goes_on { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }
}

/// Sets the callback that hears the progress of every later solve. NULL removes it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_set_progress_callback(
    solver: *mut snugpack_solver,
    on_progress: snugpack_progress_fn,
    user_data: *mut c_void,
) -> snugpack_error {
    // SAFETY: the pointer rule.
    unsafe {
        edit(solver, |state| {
            state.on_progress = on_progress.map(|function| Callback { function, user_data });
            Ok(())
        })
    }
}

/// Solves the problem, and replaces the results of the solve before. `on_solution` may be NULL.
///
/// `SNUGPACK_OK` says only that the solve ran: read `snugpack_solver_status` and
/// `snugpack_solver_stop_reason` next. After an early stop, the best packing so far and a proved
/// lower bound can be read.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_solve(
    solver: *mut snugpack_solver,
    on_solution: snugpack_solution_fn,
    user_data: *mut c_void,
) -> snugpack_error {
    let on_solution = on_solution.map(|function| Callback { function, user_data });
    // SAFETY: the pointer rule.
    unsafe {
        edit(solver, |state| {
            let (on_progress, on_checkpoint) =
                (state.on_progress.as_ref(), state.on_checkpoint.as_ref());
            let mut callbacks = Callbacks { on_solution, on_progress, on_checkpoint };
            let options = state.options.clone().with_checkpoint(state.resume.clone());
            let outcome = crate::solve_with(&state.problem, &options, &mut callbacks)?;
            state.resume = None;
            state.keep(outcome);
            Ok(())
        })
    }
}
