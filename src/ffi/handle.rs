//! The solver handle: what it holds, how a call gets at that, and the detail message.

use super::buffers::{collect, written};
use super::callbacks::Callbacks;
use super::error::snugpack_error::{self, *};
use super::error::{CallResult, snugpack_error_message};
use super::guard;
use super::keys::Keys;
use super::solution::snugpack_solution;
use crate::{Checkpoint, Error, Options, Outcome, Problem};
use libc::c_char;
use std::ffi::CString;
use std::mem::MaybeUninit;
use std::sync::{Arc, RwLock};

/// A problem, the options to solve it with, and the results of the last solve.
pub struct snugpack_solver {
    /// No call waits for this lock. One that cannot take it reports that the solver is busy.
    state: RwLock<State>,
}

/// A solver that a call may change. C sees `snugpack_solver *`, but the reference is shared,
/// because a callback or another thread may hold the same solver.
pub type Handle<'a> = Option<&'a snugpack_solver>;

#[derive(Default)]
pub(super) struct State {
    pub problem: Problem,
    pub rect_keys: Keys,
    pub block_keys: Keys,
    pub options: Options,
    pub callbacks: Callbacks,
    /// The next solve or split continues from this.
    pub checkpoint: Option<Checkpoint>,
    /// The caller of `snugpack_save_checkpoint` holds a pointer into these.
    pub saved_bytes: Vec<u8>,
    /// The caller of `snugpack_draw_svg` holds a pointer into this terminated string.
    pub picture: Vec<u8>,
    /// Clones of the solver share these.
    pub results: Option<Arc<Results>>,
    detail: CString,
}

/// An outcome, with its packings in the form that C borrows.
pub(super) struct Results {
    pub outcome: Outcome,
    /// A terminated string.
    pub certificate: Option<Vec<u8>>,
    pub solutions: Vec<snugpack_solution>,
    /// The rectangles that the first packing leaves out.
    pub left_out: Option<Vec<usize>>,
    /// The keys and the number of the rectangles, as they were in this solve.
    keys: Keys,
    rect_count: usize,
}

impl Results {
    pub fn new(outcome: Outcome, state: &State) -> CallResult<Self> {
        let solutions = collect(outcome.solutions().iter().map(Into::into), "the results")?;
        let terminated = |text| written("the certificate", 0, |out| write!(out, "{text}\0"));
        let certificate = outcome.certificate().map(terminated).transpose()?;
        let (keys, rect_count) = (state.rect_keys.clone(), state.problem.rects().len());
        let mut left_out = None;
        if let Some(plan) = outcome.solutions().first() {
            let count = rect_count.saturating_sub(plan.placements().len());
            Error::unless_room(2 * count * size_of::<usize>(), "the results")?;
            let is_left_out =
                |&index: &usize| !plan.has_patterns() && plan.placement_of(index).is_none();
            left_out = Some((0..rect_count).filter(is_left_out).collect());
        }
        Ok(Self { outcome, certificate, solutions, left_out, keys, rect_count })
    }

    /// The index that the rectangle with this key had in this solve.
    pub fn index_of(&self, key: u64) -> Option<usize> {
        self.keys.index(key, self.rect_count)
    }
}

impl State {
    pub fn set_results(&mut self, results: Results) {
        self.set_detail(results.outcome.detail().unwrap_or_default());
        self.results = Some(results.into());
    }

    fn set_detail(&mut self, detail: &str) {
        self.detail = CString::new(detail.replace('\0', " ")).unwrap_or_default();
    }
}

/// Runs `call` as the solver's only user, and keeps the detail message of a failure.
pub(super) fn edit(solver: Handle, call: impl FnOnce(&mut State) -> CallResult) -> snugpack_error {
    let Some(solver) = solver else { return SNUGPACK_ERROR_NULL };
    let Ok(mut state) = solver.state.try_write() else { return SNUGPACK_ERROR_BUSY };
    // The panic is caught while the lock is held, so the lock is never poisoned.
    match guard::catch(|| call(&mut state)) {
        Ok(()) => SNUGPACK_OK,
        Err(failure) => {
            state.set_detail(&failure.detail);
            failure.code
        }
    }
}

/// As [`edit`], for a change that cannot fail.
pub(super) fn update(solver: Handle, change: impl FnOnce(&mut State)) -> snugpack_error {
    edit(solver, |state| {
        change(state);
        Ok(())
    })
}

/// Reads from a solver that is not being edited or solved.
pub(super) fn read<T>(
    solver: Option<&snugpack_solver>,
    get: impl FnOnce(&State) -> T,
) -> Result<T, snugpack_error> {
    let state = solver.ok_or(SNUGPACK_ERROR_NULL)?.state.try_read();
    state.map(|state| get(&state)).map_err(|_| SNUGPACK_ERROR_BUSY)
}

/// Writes what `get` reads from the solver to an output that is required.
pub(super) fn query<T>(
    solver: Option<&snugpack_solver>,
    out: Option<&mut MaybeUninit<T>>,
    get: impl FnOnce(&State) -> CallResult<T>,
) -> snugpack_error {
    guard::answer(out, || read(solver, get)?)
}

/// Runs a call that reads the problem and writes its own outputs.
pub(super) fn inspect(
    solver: Option<&snugpack_solver>,
    call: impl FnOnce(&Problem) -> CallResult,
) -> snugpack_error {
    guard::catch_code(|| read(solver, |state| call(&state.problem))?)
}

/// Makes a solver with no rectangles, which asks for every box of least area, on one thread and
/// with no limits. Returns NULL on failure. Free it with `snugpack_solver_free`.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solver_new() -> Option<Box<snugpack_solver>> {
    guard::catch(|| Ok(Box::new(snugpack_solver { state: RwLock::default() }))).ok()
}

/// Makes a solver with the same problem, keys, options, callbacks, checkpoint and results, to try a
/// change on. The two are independent, except that they hold the same cancel token. It is cheap,
/// however many rectangles there are. Returns NULL on failure. Free it with `snugpack_solver_free`.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solver_clone(
    solver: Option<&snugpack_solver>,
) -> Option<Box<snugpack_solver>> {
    let clone = |state: &State| State {
        problem: state.problem.clone(),
        rect_keys: state.rect_keys.clone(),
        block_keys: state.block_keys.clone(),
        options: state.options.clone(),
        callbacks: state.callbacks,
        checkpoint: state.checkpoint.clone(),
        results: state.results.clone(),
        detail: state.detail.clone(),
        ..State::default()
    };
    guard::catch(|| Ok(Box::new(snugpack_solver { state: read(solver, clone)?.into() }))).ok()
}

/// Frees a solver. NULL is fine. A busy solver is left as it is, to be freed once it is idle.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_solver_free(solver: *mut snugpack_solver) {
    // SAFETY: the pointer rule.
    if update(unsafe { solver.as_ref() }, |_| ()) == SNUGPACK_OK {
        // SAFETY: it came from a `Box`, and no call is using it.
        drop(unsafe { Box::from_raw(solver) });
    }
}

/// Says why the last edit or solve that failed did so, naming the rectangle and the value. A solve
/// that works replaces it: with the reason why the problem is infeasible, where a few rectangles
/// show that, and otherwise with "".
///
/// The text is UTF-8 and never NULL. It lasts until the next edit or solve.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_solver_detail(solver: Option<&snugpack_solver>) -> *const c_char {
    read(solver, |state| state.detail.as_ptr())
        .unwrap_or_else(|error| snugpack_error_message(error as i32))
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::ffi::CStr;
    use std::process::Command;

    #[test]
    fn a_panic_becomes_a_code_and_leaves_the_handle_idle() {
        let solver = snugpack_solver_new().unwrap();
        assert_eq!(edit(Some(&solver), |_| panic!("a fault")), SNUGPACK_ERROR_INTERNAL);
        // SAFETY: the detail is read before the next edit.
        let detail = unsafe { CStr::from_ptr(snugpack_solver_detail(Some(&solver))) };
        assert_eq!(detail, c"internal error: a fault");
        assert_eq!(update(Some(&solver), |_| ()), SNUGPACK_OK);
    }

    #[test]
    fn a_caught_panic_prints_nothing() {
        let run = Command::new(std::env::current_exe().unwrap())
            .args(["--nocapture", "a_panic_becomes_a_code"])
            .output()
            .unwrap();
        assert!(String::from_utf8_lossy(&run.stdout).contains("1 passed"));
        assert_eq!(String::from_utf8_lossy(&run.stderr), "");
    }
}
