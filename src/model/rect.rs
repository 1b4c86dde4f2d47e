//! One rectangle and its constraints.

use super::Number;
use std::sync::Arc;

/// A rectangle to place. For a scheduler the width is a duration and the height a demand.
///
/// Each `with_` method takes a value, or `None` to lift the constraint.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rect {
    width: Number,
    height: Number,
    rotatable: bool,
    name: Option<Arc<str>>,
    /// Boxed, because most rectangles have none and a problem may hold a million.
    constraints: Option<Box<Constraints>>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Constraints {
    x: Option<Number>,
    y: Option<Number>,
    release: Option<Number>,
    deadline: Option<Number>,
    align: Option<Number>,
}

macro_rules! constraints {
    ($($get:ident, $with:ident, $doc:literal;)*) => {$(
        #[doc = concat!("Sets ", $doc, ".")]
        #[must_use]
        pub fn $with(mut self, value: impl Into<Option<Number>>) -> Self {
            let value = value.into();
            if value != self.$get() {
                self.constraints.get_or_insert_default().$get = value;
                self.constraints.take_if(|all| **all == Constraints::default());
            }
            self
        }

        #[doc = concat!("Returns ", $doc, ".")]
        pub fn $get(&self) -> Option<Number> {
            self.constraints.as_ref()?.$get
        }
    )*};
}

impl Rect {
    /// A rectangle that may go anywhere and may not rotate.
    pub fn new(width: impl Into<Number>, height: impl Into<Number>) -> Self {
        let (width, height) = (width.into(), height.into());
        Self { width, height, rotatable: false, name: None, constraints: None }
    }

    /// The width before any rotation.
    pub fn width(&self) -> Number {
        self.width
    }

    /// The height before any rotation.
    pub fn height(&self) -> Number {
        self.height
    }

    /// Sets the size, keeping everything else.
    #[must_use]
    pub fn with_size(self, width: impl Into<Number>, height: impl Into<Number>) -> Self {
        Self { width: width.into(), height: height.into(), ..self }
    }

    /// Allows or forbids a quarter turn.
    #[must_use]
    pub fn with_rotation(self, rotatable: bool) -> Self {
        Self { rotatable, ..self }
    }

    /// Whether a quarter turn is allowed.
    pub fn is_rotatable(&self) -> bool {
        self.rotatable
    }

    /// Sets the name that messages use in place of the index.
    #[must_use]
    pub fn with_name(self, name: impl Into<Arc<str>>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// The name that messages use in place of the index.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    constraints! {
        x, with_x, "the fixed position of the left edge";
        y, with_y, "the fixed position of the bottom edge";
        release, with_release, "the least position of the left edge";
        deadline, with_deadline, "the greatest position of the right edge";
        align, with_align, "the number that the position of the bottom edge is a multiple of";
    }

    /// Whether the two differ in nothing but their names.
    pub(super) fn is_alike(&self, other: &Self) -> bool {
        (self.width, self.height, self.rotatable, &self.constraints)
            == (other.width, other.height, other.rotatable, &other.constraints)
    }

    /// How a message refers to this rectangle when it stands at `index`.
    pub(crate) fn label(&self, index: usize) -> String {
        match self.name() {
            Some(name) => format!("rectangle {name:?}"),
            None => format!("rectangle {index}"),
        }
    }
}
