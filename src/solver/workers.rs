//! Runs an agenda on the calling thread, and on more once the work is worth it.

use super::agenda::Agenda;
use super::answers::{Checker, Standing};
use super::reporter::Reporter;
use crate::budget::Limits;
use crate::instance::SetupError;
use crate::model::{Error, ErrorKind};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Condvar, Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread;
use std::time::Duration;

/// The ticks after which more threads start. A shorter solve would only be slowed by them.
const WORTH_THREADS: u64 = 500_000;
/// How long an idle thread sleeps before it looks at the stop conditions again.
const NAP: Duration = Duration::from_millis(5);

struct Shared<'a> {
    agenda: Mutex<Agenda>,
    changed: Condvar,
    checker: Checker<'a>,
    limits: &'a Limits,
    failure: OnceLock<Error>,
}

/// Stops the other threads when one leaves, by a panic too.
struct StopOnExit<'a>(&'a Shared<'a>);

impl Drop for StopOnExit<'_> {
    fn drop(&mut self) {
        self.0.limits.recall(true);
        self.0.changed.notify_all();
    }
}

impl Shared<'_> {
    fn lock(&self) -> MutexGuard<'_, Agenda> {
        self.agenda.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Runs one task, or waits for one. Returns whether to go on.
    fn step(&self) -> bool {
        let mut agenda = self.lock();
        if agenda.is_complete() || self.limits.must_stop() {
            return false;
        }
        let Some(task) = agenda.take() else {
            drop(self.changed.wait_timeout(agenda, NAP));
            return true;
        };
        drop(agenda);
        match task.run(self.checker, self.limits) {
            Ok((done, ticks)) => self.lock().give(done, ticks),
            Err(SetupError::Stopped) => return false,
            Err(SetupError::Refused(error)) => return self.fail(error),
        }
        self.changed.notify_all();
        true
    }

    /// As [`Self::step`], with a panic turned into an error.
    fn guarded_step(&self) -> bool {
        catch_unwind(AssertUnwindSafe(|| self.step())).unwrap_or_else(|panic| {
            let text = panic
                .downcast_ref::<String>()
                .map(String::as_str)
                .or(panic.downcast_ref::<&str>().copied());
            self.fail(Error::new(
                ErrorKind::Internal,
                format!("a search failed: {}", text.unwrap_or("no message")),
            ))
        })
    }

    fn fail(&self, error: Error) -> bool {
        self.failure.get_or_init(|| error);
        false
    }
}

/// Works until the agenda is complete or the solve stops. Returns the standing, and whether it is
/// complete. No thread outlives the call.
pub(super) fn work(
    agenda: Agenda,
    threads: usize,
    checker: Checker,
    limits: &Limits,
    reporter: &mut Reporter,
) -> Result<(Standing, bool), Error> {
    let shared = Shared {
        agenda: Mutex::new(agenda),
        changed: Condvar::new(),
        checker,
        limits,
        failure: OnceLock::new(),
    };
    thread::scope(|scope| {
        let mut helpers = Vec::new();
        let stop = StopOnExit(&shared);
        let mut wanted = threads - 1;
        loop {
            let (standing, spent) = {
                let agenda = shared.lock();
                (agenda.standing.clone(), agenda.spent)
            };
            if shared.failure.get().is_some() {
                break;
            }
            reporter.update(&standing, checker.scaled);
            if helpers.len() < wanted && spent >= WORTH_THREADS {
                let helper =
                    thread::Builder::new().name("snugpack".into()).spawn_scoped(scope, || {
                        let _stop = StopOnExit(&shared);
                        while shared.guarded_step() {}
                    });
                match helper {
                    Ok(helper) => helpers.push(helper),
                    // The search only gets slower without it.
                    Err(_) => wanted = 0,
                }
            }
            if !shared.guarded_step() {
                break;
            }
        }
        drop(stop);
        // The end of a scope does not wait for the threads themselves to be gone.
        helpers.into_iter().for_each(|helper| drop(helper.join()));
    });
    limits.recall(false);
    if let Some(error) = shared.failure.get() {
        return Err(error.clone());
    }
    let agenda = shared.lock();
    Ok((agenda.standing.clone(), agenda.is_complete()))
}
