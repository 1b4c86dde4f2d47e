//! The optional numbers of a rectangle, by name.

use super::error::named;
use super::range::Range;
use super::{Error, Number, Rect};

/// An optional number of a [`Rect`], for code that handles them all by name.
#[derive(Clone, Copy, Debug)]
pub struct Attribute {
    name: &'static str,
    get: fn(&Rect) -> Option<Number>,
    with: fn(Rect, Option<Number>) -> Rect,
    pub(super) range: Range,
    /// What a message calls it.
    pub(super) what: &'static str,
}

macro_rules! attributes {
    ($($get:ident, $with:ident, $range:ident, $what:literal;)*) => {
        &[$(Self {
            name: stringify!($get),
            get: Rect::$get,
            with: Rect::$with,
            range: Range::$range,
            what: $what,
        },)*]
    };
}

impl Attribute {
    /// Every attribute. Later releases may add more.
    pub const ALL: &[Self] = attributes! {
        x, with_x, NotNegative, "x";
        y, with_y, NotNegative, "y";
        release, with_release, NotNegative, "release";
        deadline, with_deadline, NotNegative, "deadline";
        align, with_align, Positive, "align";
        weight, with_weight, NotNegative, "weight";
        due, with_due, NotNegative, "due date";
        value, with_value, NotNegative, "value";
    };

    /// The attribute of this name, in which `-` may stand for `_`.
    pub fn named(name: &str) -> Result<&'static Self, Error> {
        named("attribute", name, Self::ALL, |attribute| attribute.name)
    }

    /// Its name, such as `release`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Its value in `rect`, if it is set.
    pub fn get(&self, rect: &Rect) -> Option<Number> {
        (self.get)(rect)
    }

    /// `rect` with this value, or with `None` without one.
    #[must_use]
    pub fn with(&self, rect: Rect, value: Option<Number>) -> Rect {
        (self.with)(rect, value)
    }
}
