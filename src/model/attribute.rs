//! The optional numbers of a rectangle. Each is declared once here.

use super::details::Key;
use super::error::named;
use super::range::Range;
use super::{Error, Number, Rect};

/// An optional number of a [`Rect`], for code that handles them all by name.
#[derive(Clone, Copy, Debug)]
pub struct Attribute {
    name: &'static str,
    pub(crate) field: Field,
    pub(super) range: Range,
    /// What a message calls it.
    pub(crate) what: &'static str,
}

macro_rules! attributes {
    ($($field:ident, $get:ident, $with:ident, $range:ident, $what:literal, $doc:literal;)*) => {
        /// An attribute, by its place in [`Attribute::ALL`].
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub(crate) enum Field {
            $($field,)*
        }

        impl Attribute {
            /// Every attribute. Later releases may add more.
            pub const ALL: &[Self] = &[$(Self {
                name: stringify!($get),
                field: Field::$field,
                range: Range::$range,
                what: $what,
            },)*];
        }

        impl Rect {$(
            #[doc = concat!("Sets ", $doc)]
            #[must_use]
            pub fn $with(self, value: impl Into<Option<Number>>) -> Self {
                self.with_number(Key::Attribute(Field::$field), value.into())
            }

            #[doc = concat!("Returns ", $doc)]
            #[inline]
            pub fn $get(&self) -> Option<Number> {
                self.number(Key::Attribute(Field::$field))
            }
        )*}
    };
}

attributes! {
    X, x, with_x, NotNegative, "x", "the fixed position of the left edge.";
    Y, y, with_y, NotNegative, "y", "the fixed position of the bottom edge.";
    Release, release, with_release, NotNegative, "release", "the least position of the left edge.";
    Deadline, deadline, with_deadline, NotNegative, "deadline",
        "the greatest position of the right edge.";
    Align, align, with_align, Positive, "align",
        "the number that the position of the bottom edge is a multiple of.";
    Weight, weight, with_weight, NotNegative, "weight",
        "what each unit of its waiting or tardiness costs. Without one, that is 1.";
    Due, due, with_due, NotNegative, "due date",
        "the time after which its end counts as [tardy](super::Minimize::Tardiness).";
    Value, value, with_value, NotNegative, "value",
        "what it is worth to a problem that [selects](super::Problem::set_select). Without a value, \
         that is its area.";
    MinY, min_y, with_min_y, NotNegative, "least y",
        "the least position of the bottom edge, within its pool.";
    MaxY, max_y, with_max_y, NotNegative, "greatest y",
        "the greatest position of the top edge, within its pool.";
    LateWeight, late_weight, with_late_weight, NotNegative, "late weight",
        "what each unit of time past its due date adds when waiting is minimised.";
    MoveCost, move_cost, with_move_cost, NotNegative, "move cost",
        "what a sum objective gains if it has a hint and does not keep it. To keep it is to have the \
         same x, and the same y, mode and pool where the hint gives them.";
    SkipCost, skip_cost, with_skip_cost, NotNegative, "skip cost",
        "what a sum objective gains if it is left out. Only one with a skip cost may be, and only \
         with all that come after it.";
    ModeCost, mode_cost, with_mode_cost, NotNegative, "mode cost",
        "what a sum objective gains if this mode is used.";
    Copies, copies, with_copies, Whole, "number of copies",
        "how many of it are cut in a problem with [patterns](super::Problem::set_patterns). Without \
         a number, that is 1.";
    Sheet, sheet, with_sheet, Whole, "row of the stock",
        "the index of the one [size of sheet](super::Problem::add_sheet) that has this block. \
         Without one, every sheet has it.";
    AlignX, align_x, with_align_x, Positive, "horizontal alignment (align_x)",
        "the number that the position of the left edge is a multiple of.";
}

impl Attribute {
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
        rect.number(Key::Attribute(self.field))
    }

    /// `rect` with this value, or with `None` without one.
    #[must_use]
    pub fn with(&self, rect: Rect, value: Option<Number>) -> Rect {
        rect.with_number(Key::Attribute(self.field), value)
    }
}
