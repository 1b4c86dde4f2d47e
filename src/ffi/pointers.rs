//! Reading and writing through the caller's pointers.

use super::buffers::collect;
use super::error::snugpack_error::{SNUGPACK_ERROR_NO_VALUE, SNUGPACK_ERROR_NULL};
use super::error::{CallResult, Failure};
use crate::Error;
use libc::c_char;
use std::alloc::Layout;
use std::ffi::CStr;
use std::mem::MaybeUninit;
use std::sync::Arc;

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
    text.to_str().map_err(|_| {
        let start = text.to_bytes()[..text.count_bytes().min(1000)].escape_ascii();
        Failure::invalid(format!("{parameter} \"{start}\" is not UTF-8"))
    })
}

/// Copies a name, which is a C string in UTF-8.
///
/// # Safety
/// `name` is NULL or a terminated string.
pub(super) unsafe fn copy_name(name: *const c_char) -> CallResult<Arc<str>> {
    // SAFETY: the caller's promise.
    let name = unsafe { borrow_text(name, "the name") }?;
    Error::unless_room(name.len(), "the name")?;
    Ok(name.into())
}

/// As [`borrow_text`], for a string that the caller may leave NULL.
///
/// # Safety
/// As for [`borrow_text`].
pub(super) unsafe fn borrow_optional_text<'a>(
    text: *const c_char,
    parameter: &str,
) -> CallResult<Option<&'a str>> {
    // SAFETY: the caller's promise.
    (!text.is_null()).then(|| unsafe { borrow_text(text, parameter) }).transpose()
}

/// Borrows a C array. An empty one may be NULL.
///
/// # Safety
/// `start` is NULL or points to `count` elements that last for `'a`.
pub(super) unsafe fn borrow_array<'a, T>(
    start: *const T,
    count: usize,
    parameter: &str,
) -> CallResult<&'a [T]> {
    if count == 0 {
        return Ok(&[]);
    }
    if start.is_null() {
        return Err(Failure::null(parameter));
    }
    if Layout::array::<T>(count).is_err() {
        return Err(Failure::invalid(format!("{parameter} cannot have {count} elements")));
    }
    // SAFETY: the caller's promise.
    Ok(unsafe { std::slice::from_raw_parts(start, count) })
}

/// Copies an array of indices.
///
/// # Safety
/// As for [`borrow_array`].
pub(super) unsafe fn copy_indices(start: *const usize, count: usize) -> CallResult<Vec<usize>> {
    // SAFETY: the caller's promise.
    let indices = unsafe { borrow_array(start, count, "the array of indices") }?;
    collect(indices.iter().copied(), "the indices")
}

/// Gives the caller the start and the length of `items`, which are `None` if there is no value.
pub(super) fn lend<T, C>(
    items: Option<&[T]>,
    start_out: Option<&mut MaybeUninit<*const C>>,
    count_out: Option<&mut MaybeUninit<usize>>,
) -> CallResult {
    let (start_out, count_out) = start_out.zip(count_out).ok_or(SNUGPACK_ERROR_NULL)?;
    let items = items.ok_or(SNUGPACK_ERROR_NO_VALUE)?;
    start_out.write(items.as_ptr().cast());
    count_out.write(items.len());
    Ok(())
}

/// As [`lend`], for the bytes of a text.
pub(super) fn lend_text(
    text: Option<&str>,
    start_out: Option<&mut MaybeUninit<*const c_char>>,
    size_out: Option<&mut MaybeUninit<usize>>,
) -> CallResult {
    lend(text.map(str::as_bytes), start_out, size_out)
}

/// Fills a C array that has room for `size` elements, unless that is too few.
///
/// # Safety
/// `out` is NULL or has that room.
pub(super) unsafe fn write_array<T>(
    out: *mut T,
    size: usize,
    values: impl ExactSizeIterator<Item = T>,
) -> CallResult {
    if size > 0 && out.is_null() {
        return Err(Failure::null("the output"));
    }
    if size < values.len() {
        return Err(Failure::invalid(format!("the output has room for only {size}")));
    }
    for (i, value) in values.enumerate().take(size) {
        // SAFETY: the caller's promise.
        unsafe { out.add(i).write(value) };
    }
    Ok(())
}
