//! Turns a panic into an error code, and keeps its message from being printed.

use super::error::{CallResult, Failure, snugpack_error};
use once_cell::sync::OnceCell;
use std::cell::Cell;
use std::mem::MaybeUninit;
use std::panic::{self, AssertUnwindSafe, PanicHookInfo};
use std::thread;

type Hook = Box<dyn Fn(&PanicHookInfo<'_>) + Send + Sync>;

static EARLIER_HOOK: OnceCell<Hook> = OnceCell::new();

thread_local! {
    static IN_CALL: Cell<bool> = const { Cell::new(false) };
}

/// Rust's hook prints before a panic can be caught. This one is silent inside a C call and on a
/// solve's workers. Elsewhere it defers to the earlier hook, which a Rust host may share with us.
fn quiet_hook(info: &PanicHookInfo<'_>) {
    let is_worker = || thread::current().name().is_some_and(|name| name.starts_with("snugpack"));
    if !IN_CALL.get()
        && !is_worker()
        && let Some(earlier) = EARLIER_HOOK.get()
    {
        earlier(info);
    }
}

/// Runs `call`, with a panic as one more way to fail.
pub(super) fn catch<T>(call: impl FnOnce() -> CallResult<T>) -> CallResult<T> {
    // A thread that is unwinding may not change the hook.
    if !thread::panicking() {
        EARLIER_HOOK.get_or_init(|| {
            let earlier = panic::take_hook();
            panic::set_hook(Box::new(quiet_hook));
            earlier
        });
    }
    let was_in_call = IN_CALL.replace(true);
    let result = panic::catch_unwind(AssertUnwindSafe(call));
    IN_CALL.set(was_in_call);
    result.unwrap_or_else(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let text = text.or_else(|| payload.downcast_ref().copied()).unwrap_or("a panic");
        Err(Failure::new(
            snugpack_error::SNUGPACK_ERROR_INTERNAL,
            format!("internal error: {text}"),
        ))
    })
}

/// As [`catch`], for a call that has no handle to keep the detail message in.
pub(super) fn catch_code(call: impl FnOnce() -> CallResult) -> snugpack_error {
    catch(call).map_or_else(|failure| failure.code, |()| snugpack_error::SNUGPACK_OK)
}

/// As [`catch_code`], for a call that writes one value to an output that is required.
pub(super) fn answer<T>(
    out: Option<&mut MaybeUninit<T>>,
    get: impl FnOnce() -> CallResult<T>,
) -> snugpack_error {
    catch_code(|| {
        out.ok_or(snugpack_error::SNUGPACK_ERROR_NULL)?.write(get()?);
        Ok(())
    })
}
