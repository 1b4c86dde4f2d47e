//! What a saw does to a sheet, and what it leaves.

use super::Error;
use super::error::named;

/// The way that a cut runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    /// Along x, at a constant y.
    Horizontal,
    /// Along y, at a constant x.
    Vertical,
}

impl Direction {
    pub(crate) const BOTH: [Self; 2] = [Self::Horizontal, Self::Vertical];

    /// The direction of this name.
    pub fn named(name: &str) -> Result<Self, Error> {
        named("direction", name, &Self::BOTH, |direction| direction.name()).copied()
    }

    /// `horizontal` or `vertical`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Horizontal => "horizontal",
            Self::Vertical => "vertical",
        }
    }

    /// The axis on which cuts in this direction lie side by side: 0 for x, and 1 for y.
    pub(crate) fn axis(self) -> usize {
        usize::from(self == Self::Horizontal)
    }

    pub(crate) fn other(self) -> Self {
        match self {
            Self::Horizontal => Self::Vertical,
            Self::Vertical => Self::Horizontal,
        }
    }
}

/// One pass of the blade right across a piece, in the unit of its [`Solution`](super::Solution).
///
/// It removes a strip as wide as the gap. That strip may overhang waste that is narrower.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cut {
    /// The index of its sheet or pattern, and 0 in one box.
    pub sheet: usize,
    /// It counts from 1. A cut that frees a part after the last stage has the next number.
    pub stage: u32,
    /// The way that it runs.
    pub direction: Direction,
    /// The left edge of the strip.
    pub x: i64,
    /// The bottom edge of the strip.
    pub y: i64,
    /// The side of the piece that it crosses.
    pub length: i64,
}

/// A leftover that is worth keeping, in the unit of its [`Solution`](super::Solution). It has no flaw.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Offcut {
    /// The index of its sheet or pattern.
    pub sheet: usize,
    /// The left edge.
    pub x: i64,
    /// The bottom edge.
    pub y: i64,
    /// The width.
    pub width: i64,
    /// The height.
    pub height: i64,
}
