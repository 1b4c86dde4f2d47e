//! The caller's C functions, and the listener that passes a solve's events on to them.

use super::buffers::written;
use super::error::CallResult;
use super::progress::snugpack_progress;
use super::solution::snugpack_solution;
use crate::{Checkpoint, Listener, Progress, Solution};
use libc::{c_int, c_void, size_t};
use std::ops::ControlFlow::{self, Break, Continue};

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

/// Receives a checkpoint or a work unit. The bytes are lent until the callback returns. Return 0 to
/// go on, and anything else to stop.
pub type snugpack_checkpoint_fn =
    Option<unsafe extern "C" fn(bytes: *const u8, size: size_t, user_data: *mut c_void) -> c_int>;

/// Each C function, which may be NULL, with the user data that the caller gave for it.
#[derive(Clone, Copy, Default)]
pub(super) struct Callbacks {
    pub solution: (snugpack_solution_fn, *mut c_void),
    pub progress: (snugpack_progress_fn, *mut c_void),
    pub checkpoint: (snugpack_checkpoint_fn, *mut c_void),
}

fn stop_if_nonzero(returned: c_int) -> ControlFlow<()> {
    if returned == 0 { Continue(()) } else { Break(()) }
}

impl Listener for Callbacks {
    fn on_solution(&mut self, solution: &Solution) -> ControlFlow<()> {
        let (Some(function), user_data) = self.solution else { return Continue(()) };
        // SAFETY: the caller gave the function with its data, and the solution outlives the call.
        stop_if_nonzero(unsafe { function(&solution.into(), user_data) })
    }

    fn on_progress(&mut self, progress: &Progress<'_>) -> ControlFlow<()> {
        let (Some(function), user_data) = self.progress else { return Continue(()) };
        // SAFETY: the caller gave the function with its data, and the report outlives the call.
        stop_if_nonzero(unsafe { function(&progress.into(), user_data) })
    }

    fn on_checkpoint(&mut self, checkpoint: &Checkpoint) -> ControlFlow<()> {
        // A checkpoint for which there is no memory is no reason to give up the search.
        self.hand_over(checkpoint).unwrap_or(Continue(()))
    }
}

impl Callbacks {
    /// Gives a checkpoint or a unit to the caller's function, and returns what that answers.
    pub fn hand_over(&self, checkpoint: &Checkpoint) -> CallResult<ControlFlow<()>> {
        let (Some(function), user_data) = self.checkpoint else { return Ok(Continue(())) };
        let bytes = written("the checkpoint", 0, |out| checkpoint.write_to(out))?;
        // SAFETY: the caller gave the function with its data, and the bytes outlive the call.
        Ok(stop_if_nonzero(unsafe { function(bytes.as_ptr(), bytes.len(), user_data) }))
    }
}
