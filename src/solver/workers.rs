//! Runs a solve's tasks on the calling thread, and on more once the work is worth it.

use super::answers::{Checker, Standing};
use super::footprint;
use super::reporter::Reporter;
use crate::base::budget::Limits;
use crate::checkpoint::{Checkpoint, Deferred};
use crate::engines::Context;
use crate::instance::{Halt, Scaled};
use crate::model::{Error, ErrorKind};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

/// How long an idle thread sleeps before it looks at the stop conditions again.
const NAP: Duration = Duration::from_millis(5);

/// A short piece of work that runs with no lock held.
pub(super) trait Task {
    type Done;

    /// Returns the result and the ticks that it took.
    fn run(self, checker: &Checker, limits: &Limits) -> Result<(Self::Done, u64), Halt>;
}

/// Hands tasks to free threads, and takes in their results.
pub(super) trait Dispatcher: Send + 'static {
    type Task: Task;

    /// The next task, unless all work is in other hands.
    fn take(&mut self) -> Option<Self::Task>;

    fn give(&mut self, done: <Self::Task as Task>::Done, ticks: u64);

    fn is_complete(&self) -> bool;

    /// What is established, and the ticks so far.
    fn standing(&self) -> (Standing, u64);

    /// The checkpoint that follows `from` after `nodes` more nodes, unless this is a bad moment for one.
    fn checkpoint(&mut self, from: &Checkpoint, scaled: &Scaled, nodes: u64) -> Option<Deferred>;
}

struct Shared<D> {
    agenda: Mutex<D>,
    changed: Condvar,
    checker: Checker,
    limits: Arc<Limits>,
    failure: OnceLock<Error>,
}

impl<D: Dispatcher> Shared<D> {
    fn lock(&self) -> MutexGuard<'_, D> {
        self.agenda.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Runs one action, or waits for one. Returns whether to go on.
    fn step(self: &Arc<Self>) -> bool {
        let mut agenda = self.lock();
        if agenda.is_complete() || self.limits.must_stop() {
            return false;
        }
        let Some(action) = agenda.take() else {
            drop(self.changed.wait_timeout(agenda, NAP));
            return true;
        };
        drop(agenda);
        #[cfg(test)]
        assert!(
            !(self.limits.fails_helpers && thread::current().name() == Some("snugpack")),
            "a fault"
        );
        match action.run(&self.checker, &self.limits) {
            Ok((done, ticks)) => self.lock().give(done, ticks),
            Err(Halt::Stopped) => return false,
            Err(Halt::Refused(error)) => return self.fail(error),
        }
        if Arc::strong_count(self) > 1 {
            self.changed.notify_all();
        }
        true
    }

    /// As [`Self::step`], with a panic turned into an error.
    fn guarded_step(self: &Arc<Self>) -> bool {
        catch_unwind(AssertUnwindSafe(|| self.step())).unwrap_or_else(|panic| {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let text = text.or(panic.downcast_ref().copied()).unwrap_or("no message");
            self.fail(Error::new(ErrorKind::Internal, format!("a search failed: {text}")))
        })
    }

    fn fail(&self, error: Error) -> bool {
        self.failure.get_or_init(|| error);
        false
    }

    fn recall(&self) {
        self.limits.recall(true);
        self.changed.notify_all();
    }
}

/// The other threads. They are stopped and joined when this is dropped, by a panic too.
struct Helpers<'a, D: Dispatcher>(&'a Arc<Shared<D>>, Vec<JoinHandle<()>>);

impl<D: Dispatcher> Helpers<'_, D> {
    /// Returns whether there was a thread to be had, with its memory.
    fn add(&mut self, context: &Context) -> bool {
        let lease = context.memory.lease(footprint::STACK + footprint::thread(context.size));
        if lease.is_none() || !context.memory.has_spare(footprint::THREAD_ADDRESSES) {
            return false;
        }
        let shared = self.0.clone();
        let builder = thread::Builder::new().name("snugpack".into()).stack_size(footprint::STACK);
        let helper = builder.spawn(move || {
            let _lease = lease;
            while shared.guarded_step() {}
            shared.recall();
        });
        helper.map(|helper| self.1.push(helper)).is_ok()
    }
}

impl<D: Dispatcher> Drop for Helpers<'_, D> {
    fn drop(&mut self) {
        if !self.1.is_empty() {
            self.0.recall();
            self.1.drain(..).for_each(|helper| drop(helper.join()));
            self.0.limits.recall(false);
        }
    }
}

/// Works until the agenda is complete or the solve stops. No thread outlives the call.
pub(super) fn work<D: Dispatcher>(
    agenda: D,
    context: &Context,
    checker: &Checker,
    limits: &Arc<Limits>,
    reporter: &mut Reporter,
) -> Result<D, Error> {
    let (_, spent_before) = agenda.standing();
    let shared = Arc::new(Shared {
        agenda: Mutex::new(agenda),
        changed: Condvar::new(),
        checker: checker.clone(),
        limits: limits.clone(),
        failure: OnceLock::new(),
    });
    let (mut helpers, mut wanted) = (Helpers(&shared, Vec::new()), context.threads - 1);
    loop {
        let mut agenda = shared.lock();
        let (standing, spent) = agenda.standing();
        let save = || agenda.checkpoint(reporter.from, &checker.scaled, limits.nodes());
        let checkpoint = reporter.wants_checkpoint().then(save).flatten();
        drop(agenda);
        if shared.failure.get().is_some() {
            break;
        }
        reporter.update(&standing, &checker.scaled);
        checkpoint.iter().for_each(|checkpoint| reporter.checkpoint(checkpoint.get()));
        // Without a thread that it wants, the search only gets slower.
        if helpers.1.len() < wanted
            && spent - spent_before >= context.thresholds.worth_threads
            && !helpers.add(context)
        {
            wanted = 0;
        }
        if !shared.guarded_step() {
            break;
        }
    }
    drop(helpers);
    let alone = || Error::new(ErrorKind::Internal, "a thread outlived its solve");
    let Shared { agenda, failure, .. } = Arc::into_inner(shared).ok_or_else(alone)?;
    match failure.into_inner() {
        Some(error) => Err(error),
        None => Ok(agenda.into_inner().unwrap_or_else(PoisonError::into_inner)),
    }
}
