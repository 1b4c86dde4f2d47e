//! A box or some sheets, and where each rectangle lies.

mod sheets;

use super::{Cut, Error, ErrorKind, Hint, Number, Offcut};
use std::sync::Arc;

/// Where one rectangle lies, in the unit of its [`Solution`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Placement {
    /// The left edge.
    pub x: i64,
    /// The bottom edge, within its pool if it has one. `None` in cumulative mode.
    pub y: Option<i64>,
    /// The width as placed.
    pub width: i64,
    /// The height as placed.
    pub height: i64,
    /// Whether the rectangle was given a quarter turn.
    pub rotated: bool,
}

/// The size of one sheet that a [`Solution`] uses, in its unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SheetSize {
    /// The width, with the trim.
    pub width: i64,
    /// The height, with the trim.
    pub height: i64,
}

/// What was chosen for one job.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Choice {
    /// The index of its mode.
    pub mode: usize,
    /// Its machine, if that mode needs one.
    pub machine: Option<usize>,
    /// Its pool, if the problem has pools.
    pub pool: Option<usize>,
}

impl Choice {
    /// This mode, on this machine and in this pool.
    pub fn new(mode: usize, machine: Option<usize>, pool: Option<usize>) -> Self {
        Self { mode, machine, pool }
    }
}

/// Which rectangles lie where.
#[derive(Debug, PartialEq, Eq)]
enum Scope {
    /// The sheets, and the sheet of each placement.
    Sheets(Vec<SheetSize>, Vec<usize>),
    /// The rectangle of each placement.
    Subset(Vec<usize>),
    /// The size and the repeat of each pattern, and the pattern and the rectangle of each placement.
    Patterns { sheets: Vec<SheetSize>, repeats: Vec<u64>, owners: Vec<(usize, usize)> },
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
    /// `None` if every rectangle lies in one box.
    scope: Option<Arc<Scope>>,
    /// One for each placement.
    choices: Option<Arc<Vec<Choice>>>,
    /// The row of the stock for each sheet, or else empty.
    stock: Arc<Vec<usize>>,
    /// Both by rising sheet.
    cuts: Arc<Vec<Cut>>,
    offcuts: Arc<Vec<Offcut>>,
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
        Ok(Self {
            denominator,
            width,
            height,
            placements: Arc::new(placements),
            scope: None,
            choices: None,
            stock: Arc::default(),
            cuts: Arc::default(),
            offcuts: Arc::default(),
        })
    }

    /// As [`Self::new`], for some of the rectangles. Each placement comes with the index of its
    /// rectangle, and none may come twice.
    pub fn of_subset(
        denominator: i64,
        width: i64,
        height: i64,
        mut placements: Vec<(usize, Placement)>,
    ) -> Result<Self, Error> {
        Error::unless_room(size_of_val(&*placements), "the placements")?;
        placements.sort_unstable_by_key(|entry| entry.0);
        if let Some(pair) = placements.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            let message = format!("rectangle {} is placed twice", pair[0].0);
            return Err(Error::new(ErrorKind::InvalidValue, message));
        }
        let (indices, placements) = placements.into_iter().unzip();
        let whole = Self::new(denominator, width, height, placements)?;
        Ok(Self { scope: Some(Scope::Subset(indices).into()), ..whole })
    }

    /// The same packing with a choice for each of its [placements](Self::placements), in their order.
    pub fn with_choices(self, choices: Vec<Choice>) -> Result<Self, Error> {
        if choices.len() != self.placements.len() {
            let message =
                format!("{} choices for {} placements", choices.len(), self.placements.len());
            return Err(Error::new(ErrorKind::InvalidValue, message));
        }
        Ok(Self { choices: Some(choices.into()), ..self })
    }

    /// How many units make 1. It is 1 when the input and the box's sides are all integers.
    pub fn denominator(&self) -> i64 {
        self.denominator
    }

    /// The box's width, in units. On sheets it is that of the widest.
    pub fn width(&self) -> i64 {
        self.width
    }

    /// The box's height, in units. On sheets or in pools it is that of the tallest.
    pub fn height(&self) -> i64 {
        self.height
    }

    /// One placement for each rectangle, in the order of input. A subset has them only for the chosen.
    /// With patterns, they are the parts of each pattern in turn.
    pub fn placements(&self) -> &[Placement] {
        &self.placements
    }

    /// The index of the rectangle that the placement at `index` is for, if there is such a placement.
    /// The two differ only in a subset and with patterns.
    pub fn rect_of(&self, index: usize) -> Option<usize> {
        match self.scope.as_deref() {
            Some(Scope::Subset(rects)) => rects.get(index).copied(),
            Some(Scope::Patterns { owners, .. }) => Some(owners.get(index)?.1),
            _ => (index < self.placements.len()).then_some(index),
        }
    }

    /// Where the rectangle at `index` lies, unless it is left out. With patterns it has no one place.
    pub fn placement_of(&self, index: usize) -> Option<&Placement> {
        self.placements.get(self.position_of(index)?)
    }

    pub(crate) fn position_of(&self, index: usize) -> Option<usize> {
        match self.scope.as_deref() {
            Some(Scope::Subset(rects)) => rects.binary_search(&index).ok(),
            Some(Scope::Patterns { .. }) => None,
            _ => (index < self.placements.len()).then_some(index),
        }
    }

    /// Whether it tells of modes, machines or pools.
    pub fn has_choices(&self) -> bool {
        self.choices.is_some()
    }

    /// What was chosen for the rectangle at `index`, unless it is left out. Where nothing could be
    /// chosen, that is mode 0.
    pub fn choice_of(&self, index: usize) -> Option<Choice> {
        self.position_of(index).map(|position| self.choice_at(position))
    }

    /// The choice of the placement at `position`.
    pub(crate) fn choice_at(&self, position: usize) -> Choice {
        self.choices.as_ref().map_or_else(Choice::default, |choices| choices[position])
    }

    /// Each placement, with the index of its rectangle.
    pub fn placed(&self) -> impl ExactSizeIterator<Item = (usize, &Placement)> + Clone {
        self.placements
            .iter()
            .enumerate()
            .map(|(index, at)| (self.rect_of(index).unwrap_or(index), at))
    }

    /// A length in units, as a number on the scale of the input.
    pub fn number(&self, units: i64) -> Number {
        Number::ratio(units.into(), self.denominator.into())
    }

    /// Where the rectangle at `index` lies, as a hint.
    pub(crate) fn hint_of(&self, index: usize) -> Option<Hint> {
        let (at, Choice { mode, machine, pool }) =
            self.placement_of(index).zip(self.choice_of(index))?;
        let hint = Hint::new(self.number(at.x), at.y.map(|y| self.number(y)), at.rotated);
        Some(hint.with_choice(self.has_choices().then_some(mode), machine, pool))
    }

    /// The box's area, on the scale of the input. It says nothing of sheets.
    pub fn area(&self) -> Number {
        let area = i128::from(self.width) * i128::from(self.height);
        Number::ratio(area, i128::from(self.denominator).pow(2))
    }
}
