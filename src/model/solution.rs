//! A box, and where each rectangle lies in it.

use super::{Error, ErrorKind, Number};
use std::sync::Arc;

/// Where one rectangle lies, in the unit of its [`Solution`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Placement {
    /// The left edge.
    pub x: i64,
    /// The bottom edge. `None` in cumulative mode.
    pub y: Option<i64>,
    /// The width as placed.
    pub width: i64,
    /// The height as placed.
    pub height: i64,
    /// Whether the rectangle was given a quarter turn.
    pub rotated: bool,
}

/// A packing. Every length is a whole number of units, and a unit is `1 / denominator`.
///
/// A clone is cheap: it shares the placements.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution {
    denominator: i64,
    width: i64,
    height: i64,
    placements: Arc<Vec<Placement>>,
}

impl Solution {
    /// A packing from elsewhere, to hand to [`verify`](crate::verify()). Fails when the
    /// denominator is not positive.
    pub fn new(
        denominator: i64,
        width: i64,
        height: i64,
        placements: Vec<Placement>,
    ) -> Result<Self, Error> {
        if denominator <= 0 {
            let message = format!("the denominator is {denominator}, but must be positive");
            return Err(Error::new(ErrorKind::InvalidValue, message));
        }
        Ok(Self { denominator, width, height, placements: Arc::new(placements) })
    }

    /// How many units make 1. It is 1 when the input and the box's sides are all integers.
    pub fn denominator(&self) -> i64 {
        self.denominator
    }

    /// The box's width, in units.
    pub fn width(&self) -> i64 {
        self.width
    }

    /// The box's height, in units.
    pub fn height(&self) -> i64 {
        self.height
    }

    /// One placement for each rectangle, in the order of input.
    pub fn placements(&self) -> &[Placement] {
        &self.placements
    }

    /// A length in units, as a number on the scale of the input.
    pub fn number(&self, units: i64) -> Number {
        Number::ratio(units.into(), self.denominator.into())
    }

    /// The box's area, on the scale of the input.
    pub fn area(&self) -> Number {
        let area = i128::from(self.width) * i128::from(self.height);
        Number::ratio(area, i128::from(self.denominator).pow(2))
    }
}
