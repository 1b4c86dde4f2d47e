//! One rectangle and its constraints.

use super::details::{Details, Key};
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
    is_drain: bool,
    name: Option<Arc<str>>,
    /// A problem may hold a million rectangles. Most have none of these, and copies share them, so a
    /// clone allocates nothing.
    details: Option<Arc<Details>>,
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
    /// The index of its mode. Without it, any will do.
    pub mode: Option<usize>,
    /// Its machine, likewise. This guides the first plan, but to change it is no move.
    pub machine: Option<usize>,
    /// Its pool, likewise.
    pub pool: Option<usize>,
}

impl Hint {
    /// A hint at this position.
    pub fn new(x: Number, y: Option<Number>, rotated: bool) -> Self {
        Self { x, y, rotated, mode: None, machine: None, pool: None }
    }

    /// The same position, in this mode, on this machine and in this pool.
    #[must_use]
    pub fn with_choice(
        self,
        mode: Option<usize>,
        machine: Option<usize>,
        pool: Option<usize>,
    ) -> Self {
        Self { mode, machine, pool, ..self }
    }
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
            is_drain: false,
            name: None,
            details: None,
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

    /// Marks a [block](super::Problem::add_block) that yields to the jobs with a fixed x, as when nodes
    /// fail under a running job. The other jobs get what is left after both.
    #[must_use]
    pub fn with_drain(self, is_drain: bool) -> Self {
        Self { is_drain, ..self }
    }

    /// Whether it is a block that yields to the jobs with a fixed x.
    pub fn is_drain(&self) -> bool {
        self.is_drain
    }

    pub(super) fn details(&self) -> Option<&Details> {
        self.details.as_deref()
    }

    pub(super) fn with_details(mut self, change: impl FnOnce(&mut Details)) -> Self {
        change(Arc::make_mut(self.details.get_or_insert_default()));
        self.details.take_if(|all| **all == Details::default());
        self
    }

    pub(super) fn numbers(&self) -> &[(Key, Number)] {
        self.details().map_or(&[], |details| &details.numbers)
    }

    #[inline]
    pub(super) fn number(&self, key: Key) -> Option<Number> {
        let entry = self.numbers().iter().find(|entry| entry.0 >= key)?;
        (entry.0 == key).then_some(entry.1)
    }

    pub(super) fn with_number(self, key: Key, value: Option<Number>) -> Self {
        if value == self.number(key) {
            return self;
        }
        self.with_details(|Details { numbers, .. }| {
            numbers.retain(|entry| entry.0 != key);
            if let Some(value) = value {
                numbers.reserve_exact(1);
                numbers.insert(numbers.partition_point(|entry| entry.0 < key), (key, value));
            }
        })
    }

    /// Its value, or else its area, unless that is too large to hold.
    pub(crate) fn worth(&self) -> Option<Number> {
        self.value().or_else(|| self.width.times(self.height))
    }

    /// How many parts it stands for.
    pub(crate) fn copy_count(&self) -> u64 {
        self.copies().map_or(1, |copies| copies.numerator().try_into().unwrap_or(u64::MAX))
    }

    /// The one row of the stock that has this block, unless all have it.
    pub(crate) fn stock_row(&self) -> Option<usize> {
        self.sheet().map(|row| row.numerator().try_into().unwrap_or(usize::MAX))
    }

    /// Sets how much it takes of a [further resource](super::Problem::add_resource).
    #[must_use]
    pub fn with_demand(self, resource: usize, amount: impl Into<Number>) -> Self {
        self.with_number(
            Key::Demand(resource),
            Some(amount.into()).filter(|&it| it != Number::ZERO),
        )
    }

    /// How much it takes of a further resource.
    pub fn demand(&self, resource: usize) -> Number {
        self.number(Key::Demand(resource)).unwrap_or(Number::ZERO)
    }

    /// Each further resource that it takes any of, with the amount.
    pub fn demands(&self) -> impl Iterator<Item = (usize, Number)> + '_ {
        self.numbers().iter().filter_map(|&(key, amount)| match key {
            Key::Demand(resource) => Some((resource, amount)),
            _ => None,
        })
    }

    /// Sets where it should lie if it can. Only with a [move cost](Self::with_move_cost) does a hint
    /// change what is optimal.
    ///
    /// If the hints are a valid packing, that is the result unless a strictly better one is found.
    /// Otherwise the solve starts from a repair of them, which moves few rectangles.
    #[must_use]
    pub fn with_hint(self, hint: impl Into<Option<Hint>>) -> Self {
        let hint = hint.into();
        if hint == self.hint() {
            self
        } else {
            self.with_details(|it| it.hint = hint.map(Box::new))
        }
    }

    /// Where it should lie if it can.
    pub fn hint(&self) -> Option<Hint> {
        self.details()?.hint.as_deref().copied()
    }

    /// An upper bound on what a rectangle with so many numbers and a hint takes of the heap.
    pub(crate) const fn constraint_bytes(numbers: usize) -> usize {
        size_of::<Details>() + size_of::<Hint>() + (numbers + 2) * size_of::<(Key, Number)>()
    }

    /// Likewise for its own name, numbers, modes and gaps.
    pub(super) fn heap_bytes(&self) -> usize {
        let own = |details: &Details| {
            Self::constraint_bytes(details.numbers.len())
                + details.choices.as_ref().map_or(0, |choices| choices.heap_bytes())
                + size_of_val(self.gaps())
        };
        self.name().map_or(0, |name| name.len() + 64) + self.details().map_or(0, own)
    }

    /// How much more of the heap it takes with this hint.
    pub(super) fn bytes_for_hint(&self, hint: Option<Hint>) -> usize {
        let is_own = self.details.as_ref().is_some_and(|all| Arc::strong_count(all) == 1);
        let is_in_place = hint == self.hint() || (is_own && self.hint().is_some());
        if is_in_place { 0 } else { Self::constraint_bytes(self.numbers().len()) }
    }

    /// Whether the two differ in nothing but their names, their hints and being spare.
    pub(super) fn is_alike(&self, other: &Self) -> bool {
        let is_alike = |(a, b): (&Self, &Self)| {
            (a.width, a.height, a.rotatable, a.is_drain)
                == (b.width, b.height, b.rotatable, b.is_drain)
                && (a.numbers(), a.machines(), a.pools()) == (b.numbers(), b.machines(), b.pools())
                && a.gaps() == b.gaps()
        };
        self.mode_count() == other.mode_count() && self.modes().zip(other.modes()).all(is_alike)
    }

    /// Each attribute that is set, with its value.
    pub(crate) fn attributes(&self) -> impl Iterator<Item = (&'static Attribute, Number)> {
        self.numbers().iter().map_while(|&(key, value)| match key {
            Key::Attribute(field) => Some((&Attribute::ALL[field as usize], value)),
            _ => None,
        })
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
