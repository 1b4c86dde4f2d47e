//! The state of a running solve.

use super::error::snugpack_error::{self, SNUGPACK_ERROR_NULL};
use super::number::{snugpack_number, write_number};
use super::solution::snugpack_solution;
use crate::{Progress, Stats};
use libc::c_int;
use std::mem::MaybeUninit;

/// The state of a running solve. It is lent to the progress callback until that returns.
pub struct snugpack_progress<'a> {
    best: Option<snugpack_solution>,
    inner: Progress<'a>,
}

impl<'a> From<&Progress<'a>> for snugpack_progress<'a> {
    fn from(progress: &Progress<'a>) -> Self {
        Self { best: progress.best.map(Into::into), inner: *progress }
    }
}

fn stats(progress: Option<&snugpack_progress>) -> Stats {
    progress.map(|progress| progress.inner.stats).unwrap_or_default()
}

/// The best packing so far, or NULL. It is lent until the callback returns.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_progress_best<'a>(
    progress: Option<&'a snugpack_progress>,
) -> Option<&'a snugpack_solution> {
    progress?.best.as_ref()
}

/// 1 if the best packing is new since the last report, and otherwise 0.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_progress_improved(progress: Option<&snugpack_progress>) -> c_int {
    progress.is_some_and(|progress| progress.inner.improved).into()
}

/// As `snugpack_solver_objective`, so far.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_progress_objective(
    progress: Option<&snugpack_progress>,
    out: Option<&mut MaybeUninit<snugpack_number>>,
) -> snugpack_error {
    write_number(progress.map(|progress| progress.inner.objective).ok_or(SNUGPACK_ERROR_NULL), out)
}

/// As `snugpack_solver_lower_bound`, so far.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_progress_lower_bound(
    progress: Option<&snugpack_progress>,
    out: Option<&mut MaybeUninit<snugpack_number>>,
) -> snugpack_error {
    write_number(
        progress.map(|progress| progress.inner.lower_bound).ok_or(SNUGPACK_ERROR_NULL),
        out,
    )
}

/// As `snugpack_solver_upper_bound`, so far.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_progress_upper_bound(
    progress: Option<&snugpack_progress>,
    out: Option<&mut MaybeUninit<snugpack_number>>,
) -> snugpack_error {
    write_number(
        progress.map(|progress| progress.inner.upper_bound).ok_or(SNUGPACK_ERROR_NULL),
        out,
    )
}

/// The distance from the objective to its bound, over the greater of the two. It is for display, and is
/// 1 while either has no value.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_progress_gap(progress: Option<&snugpack_progress>) -> f64 {
    progress.and_then(|progress| progress.inner.gap()).unwrap_or(1.0)
}

/// The wall-clock time so far.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_progress_seconds(progress: Option<&snugpack_progress>) -> f64 {
    stats(progress).elapsed.as_secs_f64()
}

/// How many search nodes were visited so far.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_progress_nodes(progress: Option<&snugpack_progress>) -> u64 {
    stats(progress).nodes
}

/// How many boxes were handed to an exact search so far.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_progress_boxes_tested(progress: Option<&snugpack_progress>) -> u64 {
    stats(progress).boxes_tested
}

/// How many proved answers were reported so far.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_progress_answers(progress: Option<&snugpack_progress>) -> u64 {
    stats(progress).solutions
}
