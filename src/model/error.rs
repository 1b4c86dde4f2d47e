//! Why a call was refused.

use std::fmt;

/// The class of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A value is malformed or out of its range, such as a negative size.
    InvalidValue,
    /// An index names no rectangle or resource.
    BadIndex,
    /// The input passes one of the documented limits.
    TooLarge,
    /// The precedences form a cycle.
    Cycle,
    /// Two settings cannot be used together.
    Conflict,
    /// The checker rejected a packing.
    InvalidPacking,
    /// A checkpoint is damaged, or belongs to another problem.
    BadCheckpoint,
    /// A fault in snugpack itself. No result is reported.
    Internal,
    /// The memory limit, or the system, leaves too little memory for the call.
    OutOfMemory,
}

/// A refused call. The message names the rectangle and the value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into() }
    }

    /// The class of this error.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
