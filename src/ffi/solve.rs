//! Solving.

use super::callbacks::{Callbacks, snugpack_progress_fn, snugpack_solution_fn};
use super::error::snugpack_error;
use super::handle::{Handle, Results, edit, update};
use libc::c_void;

/// Sets the callback that receives the progress of every later solve. NULL removes it.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_progress_callback(
    solver: Handle,
    on_progress: snugpack_progress_fn,
    user_data: *mut c_void,
) -> snugpack_error {
    update(solver, |state| state.callbacks.progress = (on_progress, user_data))
}

/// Solves the problem, and replaces the results of the solve before. `on_solution` may be NULL.
///
/// `SNUGPACK_OK` says only that the solve ran: read `snugpack_solver_status` and
/// `snugpack_solver_stop_reason` next. After an early stop, the best packing so far and a proved
/// lower bound can be read.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solve(
    solver: Handle,
    on_solution: snugpack_solution_fn,
    user_data: *mut c_void,
) -> snugpack_error {
    edit(solver, |state| {
        let mut callbacks = Callbacks { solution: (on_solution, user_data), ..state.callbacks };
        let options = state.options.clone().with_checkpoint(state.checkpoint.clone());
        let outcome = crate::solve_with(&state.problem, &options, &mut callbacks)?;
        state.set_results(Results::new(outcome, state)?);
        state.checkpoint = None;
        Ok(())
    })
}
