//! A least and a greatest time between two jobs.

use super::error::named;
use super::{Error, Number};

/// The most links that a problem may hold.
pub const MAX_LINKS: usize = 10_000_000;

/// Which end of each job a [`Link`] measures from: first of `from`, and then of `to`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum LinkKind {
    /// From the finish to the start.
    #[default]
    FinishStart,
    /// From the start to the start.
    StartStart,
    /// From the finish to the finish.
    FinishFinish,
    /// From the start to the finish.
    StartFinish,
}

impl LinkKind {
    /// Every kind.
    pub const ALL: &[Self] =
        &[Self::FinishStart, Self::StartStart, Self::FinishFinish, Self::StartFinish];

    /// The kind of this name.
    pub fn named(name: &str) -> Result<Self, Error> {
        named("kind of link", name, Self::ALL, |kind| kind.name()).copied()
    }

    /// `FS`, `SS`, `FF` or `SF`.
    pub fn name(self) -> &'static str {
        ["FS", "SS", "FF", "SF"][self as usize]
    }

    /// Whether it takes the finish of `from`, and whether that of `to`.
    pub(crate) fn finishes(self) -> [bool; 2] {
        [[true, false], [false, false], [true, true], [false, true]][self as usize]
    }
}

/// The time of `to` less that of `from` is at least `min`, and at most `max`. Links may form cycles.
///
/// `to` comes after `from`, so it is never placed while `from` is left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Link {
    /// The index of the first job.
    pub from: usize,
    /// The index of the second job.
    pub to: usize,
    /// Which end of each counts.
    pub kind: LinkKind,
    /// The least lag. It may be negative.
    pub min: Number,
    /// The greatest lag.
    pub max: Option<Number>,
}

impl Link {
    /// A link with a least lag of 0, and no greatest.
    pub fn new(from: usize, to: usize, kind: LinkKind) -> Self {
        Self { from, to, kind, min: Number::ZERO, max: None }
    }

    /// Sets the least lag.
    #[must_use]
    pub fn with_min(self, min: impl Into<Number>) -> Self {
        Self { min: min.into(), ..self }
    }

    /// Sets or lifts the greatest lag.
    #[must_use]
    pub fn with_max(self, max: impl Into<Option<Number>>) -> Self {
        Self { max: max.into(), ..self }
    }
}
