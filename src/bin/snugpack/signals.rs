//! Ctrl-C, SIGTERM and SIGHUP cancel the solve, so that the best packing so far is still printed.

use snugpack::CancelToken;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Instant;

/// A second signal within this time counts as the first, since `timeout` sends one to its child and
/// another to the whole process group.
const REPEAT_MILLIS: u64 = 1000;

/// The token that the handlers set, and when they were installed.
static INSTALLED: OnceLock<(CancelToken, Instant)> = OnceLock::new();
static FIRST_SIGNAL_MILLIS: AtomicU64 = AtomicU64::new(u64::MAX);

/// Returns a token that the first signal sets. A later Ctrl-C or SIGTERM ends the process.
pub fn cancel_token() -> CancelToken {
    let (token, _) = INSTALLED.get_or_init(|| (CancelToken::new(), Instant::now()));
    handle(libc::SIGINT, on_signal);
    handle(libc::SIGTERM, on_signal);
    #[cfg(unix)]
    handle(libc::SIGHUP, on_hangup);
    token.clone()
}

/// A signal that the parent has set to be ignored, as `nohup` does, stays ignored.
fn handle(signal: libc::c_int, handler: extern "C" fn(libc::c_int)) {
    #[cfg(unix)]
    // SAFETY: all zeros are a valid `sigaction`, and with no new action the call only fills it in.
    unsafe {
        let mut current: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut current);
        if current.sa_sigaction == libc::SIG_IGN {
            return;
        }
    }
    // SAFETY: the handlers use only atomics, the clock, `signal` and `raise`, all of which are
    // async-signal-safe.
    unsafe { libc::signal(signal, handler as libc::sighandler_t) };
}

/// A closing terminal and its shell may each send a hangup, so a repeat does not end the process.
#[cfg(unix)]
extern "C" fn on_hangup(_: libc::c_int) {
    if let Some((token, _)) = INSTALLED.get() {
        token.cancel();
    }
}

extern "C" fn on_signal(signal: libc::c_int) {
    let Some((token, installed_at)) = INSTALLED.get() else { return };
    token.cancel();
    let now = installed_at.elapsed().as_millis() as u64;
    if now.saturating_sub(FIRST_SIGNAL_MILLIS.fetch_min(now, Relaxed)) > REPEAT_MILLIS {
        // SAFETY: this restores the default action and takes it. No memory is involved.
        unsafe {
            libc::signal(signal, libc::SIG_DFL);
            libc::raise(signal);
        }
    }
}

/// Makes a write past `ulimit -f` fail as one to a full disk does, and not kill the process.
pub fn survive_file_size_limit() {
    #[cfg(unix)]
    // SAFETY: ignoring a signal runs no code.
    unsafe {
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
    }
}
