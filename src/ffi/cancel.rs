//! The cancel token. Setting it takes no lock and touches no thread-local, so it is signal-safe.

use super::error::snugpack_error::{self, SNUGPACK_ERROR_NULL, SNUGPACK_OK};
use crate::CancelToken;
use libc::c_int;

/// Stops solves from another thread or from a signal handler. It stays set until it is reset, so a
/// cancel that comes before the solve is not lost.
pub struct snugpack_cancel_token {
    pub(super) inner: CancelToken,
}

fn apply(token: Option<&snugpack_cancel_token>, action: fn(&CancelToken)) -> snugpack_error {
    let Some(token) = token else { return SNUGPACK_ERROR_NULL };
    action(&token.inner);
    SNUGPACK_OK
}

/// Makes a token that is not set. Free it with `snugpack_cancel_token_free`.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_cancel_token_new() -> Box<snugpack_cancel_token> {
    Box::new(snugpack_cancel_token { inner: CancelToken::new() })
}

/// Frees the caller's reference. Solvers that hold the token keep theirs. NULL is fine.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_cancel_token_free(token: Option<Box<snugpack_cancel_token>>) {
    drop(token);
}

/// Sets the token. This is one atomic store: it is safe from any thread and from a signal handler.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_cancel_token_cancel(
    token: *mut snugpack_cancel_token,
) -> snugpack_error {
    // SAFETY: the pointer rule.
    apply(unsafe { token.as_ref() }, CancelToken::cancel)
}

/// Clears the token, so that the next solve runs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn snugpack_cancel_token_reset(
    token: *mut snugpack_cancel_token,
) -> snugpack_error {
    // SAFETY: the pointer rule.
    apply(unsafe { token.as_ref() }, CancelToken::reset)
}

/// 1 if the token is set, and otherwise 0.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_cancel_token_is_cancelled(
    token: Option<&snugpack_cancel_token>,
) -> c_int {
    token.is_some_and(|token| token.inner.is_cancelled()).into()
}
