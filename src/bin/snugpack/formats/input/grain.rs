//! The column `grain`. A sheet's grain runs along x, and so must that of each part that has one.

use super::columns::plain;
use super::numbers::{means_none, truth};
use super::spellings::{self, GRAINS, Tier};

#[derive(Clone, Copy, PartialEq)]
pub enum Grain {
    None,
    /// It runs along the side that the table puts along x.
    Along,
    /// It runs along the other side, so the part must be turned.
    Across,
}

impl Grain {
    /// `has_length` says that the sides are a length and a width, and not a width and a height.
    pub fn read(cell: &str, has_length: bool) -> Option<Self> {
        if means_none(cell) {
            return Some(Self::None);
        }
        if let Some(has_grain) = truth(cell) {
            return Some(if has_grain { Self::Along } else { Self::None });
        }
        let side = spellings::find(&GRAINS, &plain(cell))?;
        match (side.meaning, has_length) {
            (_, false) if side.tier != Tier::Main => None,
            ("length", true) | ("width", false) => Some(Self::Along),
            ("width", true) | ("height", false) => Some(Self::Across),
            _ => None,
        }
    }
}
