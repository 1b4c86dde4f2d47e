//! Errors and notes, which go to standard error.

#[path = "../../svg/escape.rs"]
mod escape;
#[path = "../../svg/ranges.rs"]
mod ranges;

pub use escape::{needs_escape, printable};
pub use ranges::ranges;

use std::cell::RefCell;
use std::fmt::{self, Display};
use std::io::{self, Write};

/// Why the command cannot go on.
#[derive(Debug)]
pub struct Failure(pub String);

pub type Result<T> = std::result::Result<T, Failure>;

impl Failure {
    /// The same failure, said to have happened at `place`.
    pub fn at(self, place: impl Display) -> Self {
        Self(format!("{place}: {self}"))
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl<E: std::error::Error> From<E> for Failure {
    fn from(error: E) -> Self {
        Self(error.to_string())
    }
}

/// Returns a [`Failure`] with a formatted message.
macro_rules! fail {
    ($($message:tt)*) => {
        return Err($crate::message::Failure(format!($($message)*)))
    };
}
pub(crate) use fail;

pub fn error(failure: &Failure) {
    say("error", &failure.0);
}

pub fn note(text: impl AsRef<str>) {
    say("note", text.as_ref());
}

/// A note on something that may well make the answer differ from the one that was wanted.
pub fn warning(text: impl AsRef<str>) {
    say("warning", text.as_ref());
}

thread_local! {
    /// What notes and warnings begin with.
    static SUBJECT: RefCell<String> = const { RefCell::new(String::new()) };
}

/// Runs `read`, whose notes and warnings are about the file `name` and not about the main input.
pub fn about<T>(name: &str, read: impl FnOnce() -> T) -> T {
    SUBJECT.set(format!("{name}: "));
    let result = read();
    SUBJECT.take();
    result
}

fn say(label: &str, text: &str) {
    let text = SUBJECT.with_borrow(|subject| format!("{subject}{text}"));
    // When standard error is closed or full, there is nowhere left to say so.
    let _ = writeln!(io::stderr(), "{label}: {}", printable(&text));
}

/// `text` in quotes, cut short if it is long.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("\"{}...\"", &text[..end]),
        None => format!("\"{text}\""),
    }
}

/// Such as "1 box" or "2 boxes".
pub fn counted(count: impl Display, noun: &str) -> String {
    let count = count.to_string();
    let plural = if noun.ends_with('x') { "es" } else { "s" };
    format!("{count} {noun}{}", if count == "1" { "" } else { plural })
}
