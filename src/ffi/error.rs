//! Return codes, and the detail that goes with them.

use crate::{Error, ErrorKind, MAX_RECTS};
use libc::c_char;
use snugpack_error::*;
use std::ffi::CStr;

/// Whether a call worked. An infeasible problem and an early stop are results, not errors.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum snugpack_error {
    /// The call worked.
    SNUGPACK_OK = 0,
    /// A pointer that is required is NULL.
    SNUGPACK_ERROR_NULL = 1,
    /// A value is out of its range, such as a negative size or an unknown enum value.
    SNUGPACK_ERROR_INVALID_VALUE = 2,
    /// An index names nothing, such as no rectangle, mode, resource or solution.
    SNUGPACK_ERROR_BAD_INDEX = 3,
    /// The input passes a limit, such as 1,000,000 rectangles, 64 further resources, or 2^62 for
    /// the sum of all scaled sides.
    SNUGPACK_ERROR_TOO_LARGE = 4,
    /// The precedences form a cycle.
    SNUGPACK_ERROR_CYCLE = 5,
    /// Two settings cannot be used together.
    SNUGPACK_ERROR_CONFLICT = 6,
    /// The solver is in use, by another thread or by the solve that runs this callback.
    SNUGPACK_ERROR_BUSY = 7,
    /// There is no such value, such as the objective when no packing was found.
    SNUGPACK_ERROR_NO_VALUE = 8,
    /// A fault in snugpack itself. The solver can still be used.
    SNUGPACK_ERROR_INTERNAL = 9,
    /// A checkpoint is damaged, or belongs to another problem.
    SNUGPACK_ERROR_BAD_CHECKPOINT = 10,
    /// The memory limit, or the system, leaves too little memory for the call.
    SNUGPACK_ERROR_OUT_OF_MEMORY = 11,
}

const TEXTS: [(snugpack_error, &CStr); 12] = [
    (SNUGPACK_OK, c"no error"),
    (SNUGPACK_ERROR_NULL, c"a required pointer is NULL"),
    (SNUGPACK_ERROR_INVALID_VALUE, c"a value is malformed or out of its range"),
    (SNUGPACK_ERROR_BAD_INDEX, c"an index is out of range"),
    (SNUGPACK_ERROR_TOO_LARGE, c"the input is too large"),
    (SNUGPACK_ERROR_CYCLE, c"the precedences form a cycle"),
    (SNUGPACK_ERROR_CONFLICT, c"two settings conflict"),
    (SNUGPACK_ERROR_BUSY, c"the solver is busy"),
    (SNUGPACK_ERROR_NO_VALUE, c"there is no such value"),
    (SNUGPACK_ERROR_INTERNAL, c"internal error in snugpack"),
    (SNUGPACK_ERROR_BAD_CHECKPOINT, c"the checkpoint cannot be used"),
    (SNUGPACK_ERROR_OUT_OF_MEMORY, c"there is too little memory"),
];

/// A static text for a `snugpack_error`. It is never NULL, even for an unknown code.
#[unsafe(no_mangle)]
pub extern "C" fn snugpack_error_message(error: i32) -> *const c_char {
    let known = TEXTS.iter().find(|(code, _)| *code as i32 == error);
    known.map_or(c"unknown error code", |(_, text)| text).as_ptr()
}

/// Why a call was refused.
pub struct Failure {
    pub code: snugpack_error,
    pub detail: String,
}

pub(super) type CallResult<T = ()> = Result<T, Failure>;

impl Failure {
    pub fn new(code: snugpack_error, detail: impl Into<String>) -> Self {
        Self { code, detail: detail.into() }
    }

    pub fn invalid(detail: String) -> Self {
        Self::new(SNUGPACK_ERROR_INVALID_VALUE, detail)
    }

    pub fn too_many_rects() -> Self {
        Self::new(
            SNUGPACK_ERROR_TOO_LARGE,
            format!("a problem holds at most {MAX_RECTS} rectangles"),
        )
    }

    pub fn null(parameter: &str) -> Self {
        Self::new(SNUGPACK_ERROR_NULL, format!("{parameter} is NULL"))
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let code = match error.kind() {
            ErrorKind::InvalidValue => SNUGPACK_ERROR_INVALID_VALUE,
            ErrorKind::BadIndex => SNUGPACK_ERROR_BAD_INDEX,
            ErrorKind::TooLarge => SNUGPACK_ERROR_TOO_LARGE,
            ErrorKind::Cycle => SNUGPACK_ERROR_CYCLE,
            ErrorKind::Conflict => SNUGPACK_ERROR_CONFLICT,
            ErrorKind::BadCheckpoint => SNUGPACK_ERROR_BAD_CHECKPOINT,
            ErrorKind::OutOfMemory => SNUGPACK_ERROR_OUT_OF_MEMORY,
            ErrorKind::InvalidPacking | ErrorKind::Internal => SNUGPACK_ERROR_INTERNAL,
        };
        Self::new(code, error.to_string())
    }
}

/// A failure with no detail message, for calls that have no handle to keep one in.
impl From<snugpack_error> for Failure {
    fn from(code: snugpack_error) -> Self {
        Self::new(code, "")
    }
}

/// Looks up an enum value that C passed as an integer. `choices` are in the order of the values.
pub(super) fn enum_value<T: Copy>(what: &str, value: i32, choices: &[T]) -> CallResult<T> {
    let chosen = usize::try_from(value).ok().and_then(|index| choices.get(index));
    chosen.copied().ok_or_else(|| Failure::invalid(format!("{value} is not a {what}")))
}
