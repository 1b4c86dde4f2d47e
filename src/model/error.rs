//! Why a call was refused.

use crate::base::memory::has_room;
use std::fmt;

/// The class of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A value is malformed or out of its range, such as a negative size.
    InvalidValue,
    /// An index names no rectangle, block, resource, mode, machine, pool or budget.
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

    pub(super) fn too_many(most: usize, what: &str) -> Self {
        Self::new(ErrorKind::TooLarge, format!("a problem holds at most {most} {what}"))
    }

    /// Says that the system cannot hold `what`.
    pub(crate) fn no_memory(what: &str) -> Self {
        Self::new(ErrorKind::OutOfMemory, format!("the system has too little memory for {what}"))
    }

    /// Fails unless the system can give `bytes` for `what`. An allocation that failed would abort.
    pub(crate) fn unless_room(bytes: usize, what: &str) -> Result<(), Self> {
        if has_room(bytes) { Ok(()) } else { Err(Self::no_memory(what)) }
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

/// `text` in quotes, with control codes escaped, and cut short after `most` characters.
pub(super) fn quote(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// How a message refers to a `kind` of thing, by its name or else by its index.
pub(crate) fn label(kind: &str, name: Option<&str>, index: usize) -> String {
    format!("{kind} {}", name.map_or_else(|| index.to_string(), |name| quote(name, 1000)))
}

/// The one among `all` that is called `name`, where `-` and `_` count alike.
pub(super) fn named<T>(
    kind: &str,
    name: &str,
    all: &'static [T],
    name_of: fn(&T) -> &'static str,
) -> Result<&'static T, Error> {
    let plain = |byte: u8| if byte == b'-' { b'_' } else { byte };
    all.iter().find(|one| name_of(one).bytes().map(plain).eq(name.bytes().map(plain))).ok_or_else(
        || {
            let names = Vec::from_iter(all.iter().map(name_of)).join(", ");
            let message = format!("there is no {kind} {}: choose from {names}", quote(name, 100));
            Error::new(ErrorKind::InvalidValue, message)
        },
    )
}

/// The one at `index` among `all` of a `kind`.
pub(super) fn at_index<'a, T>(kind: &str, all: &'a [T], index: usize) -> Result<&'a T, Error> {
    all.get(index).ok_or_else(|| {
        let message = format!("there is no {kind} {index}: the count is {}", all.len());
        Error::new(ErrorKind::BadIndex, message)
    })
}
