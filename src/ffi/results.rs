//! What the last solve found.

use super::error::enum_value;
use super::error::snugpack_error::{self, *};
use super::guard::{answer, catch_code};
use super::handle::{Results, read, snugpack_solver};
use super::number::{snugpack_number, write_number};
use super::pointers::lend;
use super::solution::snugpack_solution;
use crate::{Outcome, Stats, Status, StopReason};
use libc::{c_char, c_int, size_t};
use snugpack_status::*;
use snugpack_stop::*;
use std::mem::MaybeUninit;

/// What is known about the problem.
#[repr(C)]
pub enum snugpack_status {
    /// There is neither a packing nor a proof.
    SNUGPACK_STATUS_UNKNOWN = 0,
    /// It is proved that there is no better packing.
    SNUGPACK_STATUS_OPTIMAL = 1,
    /// There is a packing, with no proof of optimality or none asked for.
    SNUGPACK_STATUS_FEASIBLE = 2,
    /// It is proved that no packing exists.
    SNUGPACK_STATUS_INFEASIBLE = 3,
}

impl From<Status> for snugpack_status {
    fn from(status: Status) -> Self {
        match status {
            Status::Unknown => SNUGPACK_STATUS_UNKNOWN,
            Status::Optimal => SNUGPACK_STATUS_OPTIMAL,
            Status::Feasible => SNUGPACK_STATUS_FEASIBLE,
            Status::Infeasible => SNUGPACK_STATUS_INFEASIBLE,
        }
    }
}

/// Why a solve returned.
#[repr(C)]
pub enum snugpack_stop {
    /// No solve has returned.
    SNUGPACK_STOP_NONE = 0,
    /// Nothing was left to do. Only this promises that the enumeration is whole.
    SNUGPACK_STOP_COMPLETE = 1,
    /// The cancel token was set.
    SNUGPACK_STOP_CANCELLED = 2,
    /// The time limit passed.
    SNUGPACK_STOP_TIME_LIMIT = 3,
    /// The node limit passed.
    SNUGPACK_STOP_NODE_LIMIT = 4,
    /// A callback returned nonzero.
    SNUGPACK_STOP_CALLBACK = 5,
    /// From `snugpack_split` alone: work is left for units to do.
    SNUGPACK_STOP_UNFINISHED = 6,
    /// The memory limit, or the system, left too little to go on.
    SNUGPACK_STOP_MEMORY_LIMIT = 7,
}

/// A static word for a `snugpack_status`, such as "optimal". It is never NULL.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_status_text(status: i32) -> *const c_char {
    let texts = [c"unknown", c"optimal", c"feasible", c"infeasible"];
    enum_value("snugpack_status", status, &texts).unwrap_or(c"invalid").as_ptr()
}

/// A static word for a `snugpack_stop`, such as "time_limit". It is never NULL.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_stop_text(stop: i32) -> *const c_char {
    let texts = [
        c"none",
        c"complete",
        c"cancelled",
        c"time_limit",
        c"node_limit",
        c"callback",
        c"unfinished",
        c"memory_limit",
    ];
    enum_value("snugpack_stop", stop, &texts).unwrap_or(c"invalid").as_ptr()
}

/// Reads from the results, which are `None` before the first solve.
fn from_results<T>(
    solver: Option<&snugpack_solver>,
    get: impl FnOnce(&Results) -> Option<T>,
) -> Result<Option<T>, snugpack_error> {
    read(solver, |state| state.results.as_deref().and_then(get))
}

/// For getters that return no error code. A NULL, busy or unsolved solver gives `None`.
fn from_outcome<T>(solver: Option<&snugpack_solver>, get: fn(&Outcome) -> T) -> Option<T> {
    from_results(solver, |results| Some(get(&results.outcome))).ok()?
}

fn stats(solver: Option<&snugpack_solver>) -> Stats {
    from_outcome(solver, Outcome::stats).unwrap_or_default()
}

/// What the last solve established.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solver_status(solver: Option<&snugpack_solver>) -> snugpack_status {
    from_outcome(solver, Outcome::status).map_or(SNUGPACK_STATUS_UNKNOWN, Into::into)
}

/// Why the last solve returned.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solver_stop_reason(solver: Option<&snugpack_solver>) -> snugpack_stop {
    match from_outcome(solver, Outcome::stop_reason) {
        None => SNUGPACK_STOP_NONE,
        Some(StopReason::Complete) => SNUGPACK_STOP_COMPLETE,
        Some(StopReason::Cancelled) => SNUGPACK_STOP_CANCELLED,
        Some(StopReason::TimeLimit) => SNUGPACK_STOP_TIME_LIMIT,
        Some(StopReason::NodeLimit) => SNUGPACK_STOP_NODE_LIMIT,
        Some(StopReason::Unfinished) => SNUGPACK_STOP_UNFINISHED,
        Some(StopReason::MemoryLimit) => SNUGPACK_STOP_MEMORY_LIMIT,
        Some(StopReason::Callback) => SNUGPACK_STOP_CALLBACK,
    }
}

/// How many packings the last solve kept: one for each optimal box or each box of a curve, or after
/// an early stop the best so far. They come by rising width, or with powers of two the squarest first.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solver_solution_count(solver: Option<&snugpack_solver>) -> size_t {
    from_outcome(solver, |outcome| outcome.solutions().len()).unwrap_or(0)
}

/// Lends one of the kept packings, until the next solve or until the solver is freed. Edits leave
/// it as it is.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solver_solution(
    solver: Option<&snugpack_solver>,
    index: size_t,
    out: Option<&mut MaybeUninit<*const snugpack_solution>>,
) -> snugpack_error {
    answer(out, || {
        let kept =
            from_results(solver, |results| results.solutions.get(index).map(std::ptr::from_ref))?;
        Ok(kept.ok_or(SNUGPACK_ERROR_BAD_INDEX)?)
    })
}

/// The area, the free side, the waiting, the tardiness or the cost of the best packing, or
/// the value of its subset, on the scale of the input. There is none without a packing, or for a
/// question of fit.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solver_objective(
    solver: Option<&snugpack_solver>,
    out: Option<&mut MaybeUninit<snugpack_number>>,
) -> snugpack_error {
    write_number(from_results(solver, |results| results.outcome.objective()), out)
}

/// A proved bound: no packing has a smaller objective. There is no value when the problem is
/// infeasible, or when there is nothing to minimise.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solver_lower_bound(
    solver: Option<&snugpack_solver>,
    out: Option<&mut MaybeUninit<snugpack_number>>,
) -> snugpack_error {
    write_number(from_results(solver, |results| results.outcome.lower_bound()), out)
}

/// A proved bound: no subset is worth more. There is no value for any other question.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solver_upper_bound(
    solver: Option<&snugpack_solver>,
    out: Option<&mut MaybeUninit<snugpack_number>>,
) -> snugpack_error {
    write_number(from_results(solver, |results| results.outcome.upper_bound()), out)
}

/// Lends the text from which `snugpack-check` confirms the result, as a terminated string, until the
/// next solve or until the solver is freed. There is no value unless the last solve settled its
/// question with `snugpack_set_certificate` on.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solver_certificate(
    solver: Option<&snugpack_solver>,
    text_out: Option<&mut MaybeUninit<*const c_char>>,
) -> snugpack_error {
    answer(text_out, || {
        let text =
            from_results(solver, |results| Some(results.certificate.as_ref()?.as_ptr().cast()))?;
        Ok(text.ok_or(SNUGPACK_ERROR_NO_VALUE)?)
    })
}

/// Lends the rising indices of rectangles that cannot all be placed, even with every other one
/// gone, until the next solve or until the solver is freed. There is no value unless the last solve
/// proved the problem infeasible with `snugpack_set_explain` on.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solver_conflict(
    solver: Option<&snugpack_solver>,
    indices_out: Option<&mut MaybeUninit<*const size_t>>,
    count_out: Option<&mut MaybeUninit<size_t>>,
) -> snugpack_error {
    catch_code(|| {
        read(solver, |state| {
            let conflict = state.results.as_ref().and_then(|results| results.outcome.conflict());
            lend(conflict.map(|own| &*own.rects), indices_out, count_out)
        })?
    })
}

/// Likewise lends the indices of the rectangles that the first packing leaves out, at their skip
/// costs or from a subset. There is no value without a packing.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solver_left_out(
    solver: Option<&snugpack_solver>,
    indices_out: Option<&mut MaybeUninit<*const size_t>>,
    count_out: Option<&mut MaybeUninit<size_t>>,
) -> snugpack_error {
    catch_code(|| {
        read(solver, |state| {
            let left_out = state.results.as_ref().and_then(|results| results.left_out.as_deref());
            lend(left_out, indices_out, count_out)
        })?
    })
}

/// 1 if it is proved that the rest of the conflict can be placed once any one of it is left out.
/// 0 if a limit or a stop came first, or if there is no conflict.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solver_conflict_is_minimal(solver: Option<&snugpack_solver>) -> c_int {
    let is_minimal = |outcome: &Outcome| outcome.conflict().is_some_and(|own| own.is_minimal);
    from_outcome(solver, is_minimal).unwrap_or(false).into()
}

/// The wall-clock time of the last solve.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solver_seconds(solver: Option<&snugpack_solver>) -> f64 {
    stats(solver).elapsed.as_secs_f64()
}

/// How many search nodes the last solve visited.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solver_nodes(solver: Option<&snugpack_solver>) -> u64 {
    stats(solver).nodes
}

/// How many boxes the last solve handed to an exact search.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solver_boxes_tested(solver: Option<&snugpack_solver>) -> u64 {
    stats(solver).boxes_tested
}

/// How many proved answers the last solve reported, whether or not it had a callback.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solver_answers(solver: Option<&snugpack_solver>) -> u64 {
    stats(solver).solutions
}
