//! Ctrl-C, SIGTERM and SIGHUP cancel the solve, so that the best packing so far is still printed.

use signal_hook::low_level::{emulate_default_handler, register};
use snugpack::CancelToken;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Instant;

/// A second signal within this time counts as the first, since `timeout` sends one to its child and
/// another to the whole process group.
const REPEAT_MILLIS: u64 = 1000;

/// The token that the first signal sets. A later Ctrl-C or SIGTERM ends the process.
pub static CANCEL: LazyLock<CancelToken> = LazyLock::new(|| {
    static FIRST_MILLIS: AtomicU64 = AtomicU64::new(u64::MAX);
    let start = Instant::now();
    let token = CancelToken::new();
    for signal in [libc::SIGINT, libc::SIGTERM] {
        cancel_on(signal, token.clone(), move || {
            let now = start.elapsed().as_millis() as u64;
            now.saturating_sub(FIRST_MILLIS.fetch_min(now, Relaxed)) > REPEAT_MILLIS
        });
    }
    // A closing terminal and its shell may each send a hangup, so a repeat does not end the process.
    #[cfg(unix)]
    cancel_on(libc::SIGHUP, token.clone(), || false);
    token
});

/// A signal that the parent has set to be ignored, as `nohup` does, stays ignored.
fn cancel_on(signal: i32, token: CancelToken, ends: impl Fn() -> bool + Send + Sync + 'static) {
    #[cfg(unix)]
    // SAFETY: all zeros are a valid `sigaction`, and with no new action the call only fills it in.
    unsafe {
        let mut current: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut current);
        if current.sa_sigaction == libc::SIG_IGN {
            return;
        }
    }
    let action = move || {
        token.cancel();
        if ends() {
            let _ = emulate_default_handler(signal);
        }
    };
    // SAFETY: atomics, the clock and `emulate_default_handler` are all async-signal-safe.
    let _ = unsafe { register(signal, action) };
}

/// Makes a write past `ulimit -f` fail as one to a full disk does, and not kill the process.
pub fn survive_file_size_limit() {
    #[cfg(unix)]
    // SAFETY: ignoring a signal runs no code.
    unsafe {
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
    }
}
