//! Reading and writing through the caller's pointers.

use super::error::{CallResult, Failure};
use libc::c_char;
use std::ffi::CStr;
use std::mem::MaybeUninit;

/// Writes to an output that the caller may leave NULL.
pub(super) fn write_optional<T>(out: Option<&mut MaybeUninit<T>>, value: T) {
    if let Some(out) = out {
        out.write(value);
    }
}

/// Borrows a C string, which must be UTF-8.
///
/// # Safety
/// `text` is NULL or a terminated string that lasts for `'a`.
pub(super) unsafe fn borrow_text<'a>(text: *const c_char, parameter: &str) -> CallResult<&'a str> {
    if text.is_null() {
        return Err(Failure::null(parameter));
    }
    // SAFETY: the caller's promise.
    let text = unsafe { CStr::from_ptr(text) };
    text.to_str().map_err(|_| Failure::invalid(format!("{parameter} {text:?} is not UTF-8")))
}
