//! Confirms a certificate of snugpack, with no code of snugpack's and no trust in it.
//!
//! A certificate has a claim, the packings that show what can be done, and boxes that show what
//! cannot. This crate checks the packings, checks that the boxes cover all that the claim rules out,
//! and refutes each box again. A box's plan only guides that. `docs/certificates.md` in the
//! repository has the format and the arguments.

mod certificate;
mod claim;
mod combs;
mod command;
mod number;
mod packing;
mod rects;
mod reduce;
mod refute;
mod stacking;
mod sweep;
mod table;

pub use command::main;
use std::time::Instant;

/// Why a claim was not confirmed.
#[derive(Debug, PartialEq, Eq)]
pub enum Failure {
    /// The claim or its support is wrong.
    Wrong(String),
    /// A file cannot be read.
    BadInput(String),
    /// The check stopped before its end.
    Undecided(String),
}

type Result<T> = std::result::Result<T, Failure>;

/// How much a check may take.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// The number of threads.
    pub threads: usize,
    /// When it gives up.
    pub deadline: Option<Instant>,
}

impl Limits {
    fn check_time(&self) -> Result<()> {
        match self.deadline {
            Some(deadline) if Instant::now() >= deadline => {
                Err(Failure::Undecided("the time limit has passed".into()))
            }
            _ => Ok(()),
        }
    }
}

/// Establishes the claim of `certificate` for the rectangles in the CSV `table`, and returns it in
/// words.
pub fn check(table: &str, certificate: &str, limits: Limits) -> Result<String> {
    let (rects, certificate) = certificate::read(table, certificate)?;
    for packing in &certificate.packings {
        packing::check(&rects, packing, limits)?;
    }
    let words = claim::check(&rects, &certificate, limits)?;
    for (size, plan) in &certificate.boxes {
        refute::refute(&rects.list, *size, plan, limits)
            .map_err(|failure| failure.within(&format!("the box {}", rects.show(*size))))?;
    }
    Ok(words)
}

impl Failure {
    fn within(self, place: &str) -> Self {
        match self {
            Self::Wrong(cause) => Self::Wrong(format!("{place}: {cause}")),
            Self::BadInput(cause) => Self::BadInput(format!("{place}: {cause}")),
            Self::Undecided(cause) => Self::Undecided(format!("{place}: {cause}")),
        }
    }
}

fn wrong<T>(cause: impl Into<String>) -> Result<T> {
    Err(Failure::Wrong(cause.into()))
}

fn bad_input<T>(cause: impl Into<String>) -> Result<T> {
    Err(Failure::BadInput(cause.into()))
}

fn undecided<T>(cause: impl Into<String>) -> Result<T> {
    Err(Failure::Undecided(cause.into()))
}

/// The start of `text` in quotes.
fn quoted(text: &str) -> String {
    format!("{:?}", String::from_iter(text.chars().take(40)))
}
