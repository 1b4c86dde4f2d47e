//! The options of a solve: its method, its threads and its limits.

use super::cancel::snugpack_cancel_token;
use super::error::{CallResult, Failure, enum_value, snugpack_error};
use super::handle::{Handle, edit};
use crate::{Enumerate, Options, Strategy};
use libc::c_int;
use std::time::Duration;

/// Which method proves the answer. Both give the same boxes.
#[repr(C)]
#[expect(dead_code, reason = "it is for the header")]
pub enum snugpack_strategy {
    /// The tuned searches, chosen for each box. The default.
    SNUGPACK_STRATEGY_AUTO = 0,
    /// The method of Huang and Korf (2013).
    SNUGPACK_STRATEGY_PAPER = 1,
}

const STRATEGIES: [Strategy; 2] = [Strategy::Auto, Strategy::Paper];

/// Which answers are wanted.
#[repr(C)]
#[expect(dead_code, reason = "it is for the header")]
pub enum snugpack_enumerate {
    /// Every optimal box, with one packing each. The default.
    SNUGPACK_ENUMERATE_BOXES = 0,
    /// One optimum.
    SNUGPACK_ENUMERATE_FIRST = 1,
    /// Every packing of every optimal box in which no rectangle can slide left or down. They all
    /// go to the callback, and the solver keeps one for each box.
    SNUGPACK_ENUMERATE_PACKINGS = 2,
    /// The shape curve: every box in which neither side can shrink, with one packing each. Both
    /// sides must be free. The objective is the least area among them, and the status is optimal
    /// once the whole curve is proved.
    SNUGPACK_ENUMERATE_CURVE = 3,
}

const ENUMERATIONS: [Enumerate; 4] =
    [Enumerate::Boxes, Enumerate::First, Enumerate::Packings, Enumerate::Curve];

/// Reads seconds. A time too long for a `Duration`, such as `INFINITY`, gives `None`: no limit.
pub(super) fn duration(seconds: f64) -> CallResult<Option<Duration>> {
    if seconds.is_nan() || seconds < 0.0 {
        let detail = format!("the time limit is {seconds}, but must be 0 or more seconds");
        return Err(Failure::invalid(detail));
    }
    Ok(Duration::try_from_secs_f64(seconds).ok())
}

fn change_options(
    solver: Handle,
    change: impl FnOnce(Options) -> CallResult<Options>,
) -> snugpack_error {
    edit(solver, |state| {
        state.options = change(state.options.clone())?;
        Ok(())
    })
}

/// Chooses a `snugpack_strategy`.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_strategy(solver: Handle, strategy: i32) -> snugpack_error {
    change_options(solver, |options| {
        Ok(options.with_strategy(enum_value("snugpack_strategy", strategy, &STRATEGIES)?))
    })
}

/// Chooses a `snugpack_enumerate`.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_enumerate(solver: Handle, enumerate: i32) -> snugpack_error {
    change_options(solver, |options| {
        Ok(options.with_enumerate(enum_value("snugpack_enumerate", enumerate, &ENUMERATIONS)?))
    })
}

/// Turns explanations on (nonzero) or off. With them, a solve that proves the problem infeasible
/// goes on, within the same limits, to find the rectangles for `snugpack_solver_conflict`.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_explain(solver: Handle, on: c_int) -> snugpack_error {
    change_options(solver, |options| Ok(options.with_explain(on != 0)))
}

/// Turns certificates on (nonzero) or off: see `snugpack_solver_certificate`. With them on, a solve
/// fails with `SNUGPACK_ERROR_CONFLICT` unless it asks for a least area, a strip or a fit, with no
/// constraints.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_certificate(solver: Handle, on: c_int) -> snugpack_error {
    change_options(solver, |options| Ok(options.with_certificate(on != 0)))
}

/// Sets the number of threads, the caller's included. The default is 1, which is deterministic.
/// 0 means one for each core. No thread outlives its solve.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_threads(solver: Handle, threads: u32) -> snugpack_error {
    change_options(solver, |options| Ok(options.with_threads(threads as usize)))
}

/// Limits the wall-clock time of each solve. `INFINITY` lifts the limit.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_time_limit(solver: Handle, seconds: f64) -> snugpack_error {
    change_options(solver, |options| Ok(options.with_time_limit(duration(seconds)?)))
}

/// Limits the search nodes of each solve. On one thread it stops at the same point every time.
/// `UINT64_MAX` lifts the limit.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_node_limit(solver: Handle, nodes: u64) -> snugpack_error {
    change_options(solver, |options| {
        Ok(options.with_node_limit((nodes != u64::MAX).then_some(nodes)))
    })
}

/// Limits the bytes that each solve allocates, beyond the problem itself. Under a tight limit it
/// runs fewer searches and threads, with smaller tables. With too little to begin, it fails with
/// `SNUGPACK_ERROR_OUT_OF_MEMORY`. `UINT64_MAX` lifts the limit.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_set_memory_limit(solver: Handle, bytes: u64) -> snugpack_error {
    change_options(solver, |options| Ok(options.with_memory_limit(usize::try_from(bytes).ok())))
}

/// Lets `token` cancel this solver's solves. The solver takes its own reference, so the two may be
/// freed in either order. Several solvers may share one token.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_set_cancel_token(
    solver: Handle,
    token: *mut snugpack_cancel_token,
) -> snugpack_error {
    // SAFETY: the pointer rule.
    let token = unsafe { token.as_ref() };
    change_options(solver, |options| {
        let token = token.ok_or_else(|| Failure::null("the token"))?;
        Ok(options.with_cancel_token(token.inner.clone()))
    })
}

/// Drops the solver's reference to its cancel token, if it has one.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_clear_cancel_token(solver: Handle) -> snugpack_error {
    change_options(solver, |options| Ok(options.with_cancel_token(None)))
}
