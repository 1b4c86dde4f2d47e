//! One rectangle and its constraints.

use super::error::label;
use super::{Attribute, Number};
use std::sync::Arc;

/// A rectangle to place. For a scheduler the width is a duration and the height a demand.
///
/// Each `with_` method takes a value, or `None` to lift the constraint.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rect {
    width: Number,
    height: Number,
    rotatable: bool,
    may_be_empty: bool,
    is_spare: bool,
    name: Option<Arc<str>>,
    /// A problem may hold a million rectangles. Most have none of these, and copies share them, so a
    /// clone allocates nothing.
    constraints: Option<Arc<Constraints>>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Constraints {
    x: Option<Number>,
    y: Option<Number>,
    release: Option<Number>,
    deadline: Option<Number>,
    align: Option<Number>,
    /// Boxed again, so that a million buffers do not pay for what only jobs have.
    extras: Option<Box<Extras>>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Extras {
    weight: Option<Number>,
    due: Option<Number>,
    value: Option<Number>,
    /// By rising resource. None is 0.
    demands: Vec<(usize, Number)>,
    hint: Option<Hint>,
}

/// Where a rectangle should lie if it can, such as where it lay in an earlier solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hint {
    /// The left edge.
    pub x: Number,
    /// The bottom edge. Without it, any will do.
    pub y: Option<Number>,
    /// Whether the rectangle is given a quarter turn.
    pub rotated: bool,
}

impl Hint {
    /// A hint at this position.
    pub fn new(x: Number, y: Option<Number>, rotated: bool) -> Self {
        Self { x, y, rotated }
    }
}

macro_rules! constraints {
    ($($get:ident, $with:ident, $doc:literal;)*) => {$(
        #[doc = concat!("Sets ", $doc, ".")]
        #[must_use]
        pub fn $with(mut self, value: impl Into<Option<Number>>) -> Self {
            let value = value.into();
            if value != self.$get() {
                Arc::make_mut(self.constraints.get_or_insert_default()).$get = value;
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

macro_rules! extras {
    ($($get:ident, $with:ident, $what:literal, $doc:literal;)*) => {$(
        #[doc = concat!("Sets ", $what, ". ", $doc)]
        #[must_use]
        pub fn $with(self, value: impl Into<Option<Number>>) -> Self {
            let value = value.into();
            if value == self.$get() { self } else { self.with_extras(|extras| extras.$get = value) }
        }

        #[doc = concat!("Returns ", $what, ", if that is set.")]
        pub fn $get(&self) -> Option<Number> {
            self.extras()?.$get
        }
    )*};
}

impl Rect {
    /// A rectangle that may go anywhere and may not rotate.
    pub fn new(width: impl Into<Number>, height: impl Into<Number>) -> Self {
        let (width, height) = (width.into(), height.into());
        Self {
            width,
            height,
            rotatable: false,
            may_be_empty: false,
            is_spare: false,
            name: None,
            constraints: None,
        }
    }

    /// As [`Self::new`], but either size may be 0. A job of duration 0 uses nothing, and one of
    /// demand 0 takes time but no range of the first resource.
    pub fn job(duration: impl Into<Number>, demand: impl Into<Number>) -> Self {
        Self { may_be_empty: true, ..Self::new(duration, demand) }
    }

    pub(super) fn may_be_empty(&self) -> bool {
        self.may_be_empty
    }

    /// Whether it has no area.
    pub(crate) fn is_empty(&self) -> bool {
        self.width == Number::ZERO || self.height == Number::ZERO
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

    /// Marks a copy that is on offer only in case it fits, as those from
    /// [`copies_by_area`](super::Problem::copies_by_area) are. This changes no answer, but a picture
    /// does not list it as left out.
    #[must_use]
    pub fn with_spare(self, is_spare: bool) -> Self {
        Self { is_spare, ..self }
    }

    /// Whether it is on offer only in case it fits.
    pub fn is_spare(&self) -> bool {
        self.is_spare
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

    /// Each attribute that is set, with its value.
    pub(crate) fn attributes(&self) -> impl Iterator<Item = (&'static Attribute, Number)> {
        let all = if self.constraints.is_some() { Attribute::ALL } else { &[] };
        all.iter().filter_map(|attribute| Some((attribute, attribute.get(self)?)))
    }

    fn extras(&self) -> Option<&Extras> {
        self.constraints.as_ref()?.extras.as_deref()
    }

    fn with_extras(mut self, change: impl FnOnce(&mut Extras)) -> Self {
        let extras = &mut Arc::make_mut(self.constraints.get_or_insert_default()).extras;
        change(extras.get_or_insert_default());
        extras.take_if(|all| **all == Extras::default());
        self.constraints.take_if(|all| **all == Constraints::default());
        self
    }

    extras! {
        weight, with_weight, "what each unit of its waiting or tardiness costs",
            "Without one, that is 1.";
        due, with_due, "the time after which its end counts as [tardy](super::Minimize::Tardiness)",
            "";
        value, with_value, "what it is worth to a problem that [selects](super::Problem::set_select)",
            "Without a value, that is its area.";
    }

    /// Its value, or else its area, unless that is too large to hold.
    pub(crate) fn worth(&self) -> Option<Number> {
        self.value().or_else(|| self.width.times(self.height))
    }

    /// Sets how much it takes of a [further resource](super::Problem::add_resource).
    #[must_use]
    pub fn with_demand(self, resource: usize, amount: impl Into<Number>) -> Self {
        let amount = amount.into();
        self.with_extras(|Extras { demands, .. }| {
            demands.retain(|demand| demand.0 != resource);
            if amount != Number::ZERO {
                demands.insert(
                    demands.partition_point(|other| other.0 < resource),
                    (resource, amount),
                );
            }
        })
    }

    /// How much it takes of a further resource.
    pub fn demand(&self, resource: usize) -> Number {
        self.demands().find(|demand| demand.0 == resource).map_or(Number::ZERO, |demand| demand.1)
    }

    /// Each further resource that it takes any of, with the amount.
    pub fn demands(&self) -> impl Iterator<Item = (usize, Number)> + '_ {
        self.extras().into_iter().flat_map(|extras| extras.demands.iter().copied())
    }

    /// Sets where it should lie if it can. Hints never change what is optimal.
    ///
    /// If the hints are a valid packing, that is the result unless a strictly better one is found.
    /// Otherwise the solve starts from a repair of them, which moves few rectangles.
    #[must_use]
    pub fn with_hint(self, hint: impl Into<Option<Hint>>) -> Self {
        let hint = hint.into();
        if hint == self.hint() { self } else { self.with_extras(|extras| extras.hint = hint) }
    }

    /// Where it should lie if it can.
    pub fn hint(&self) -> Option<Hint> {
        self.extras()?.hint
    }

    /// An upper bound on what the constraints of a rectangle with so many demands take of the heap.
    pub(crate) const fn constraint_bytes(demands: usize) -> usize {
        size_of::<Constraints>()
            + size_of::<Extras>()
            + (2 * demands + 2) * size_of::<(usize, Number)>()
    }

    /// Likewise for its own name and constraints.
    pub(super) fn heap_bytes(&self) -> usize {
        let constraints = self.constraints.as_ref().map(|_| self.demands().count());
        self.name().map_or(0, |name| name.len() + 64)
            + constraints.map_or(0, Self::constraint_bytes)
    }

    /// How much more of the heap it takes with this hint.
    pub(super) fn bytes_for_hint(&self, hint: Option<Hint>) -> usize {
        let is_own = self.constraints.as_ref().is_some_and(|all| Arc::strong_count(all) == 1);
        let is_in_place = hint == self.hint() || (is_own && self.extras().is_some());
        if is_in_place { 0 } else { Self::constraint_bytes(self.demands().count()) }
    }

    /// Whether the two differ in nothing but their names, their hints and being spare.
    pub(super) fn is_alike(&self, other: &Self) -> bool {
        let bare = |rect: &Self| Self {
            name: None,
            may_be_empty: false,
            is_spare: false,
            ..rect.clone().with_hint(None)
        };
        bare(self) == bare(other)
    }

    /// How a message refers to this block when it stands at `index`.
    pub(crate) fn block_label(&self, index: usize) -> String {
        label("block", self.name(), index)
    }

    /// How a message refers to this rectangle when it stands at `index`.
    pub(crate) fn label(&self, index: usize) -> String {
        label("rectangle", self.name(), index)
    }
}
