//! A size of sheet that is in stock.

use super::Number;

/// The most sizes of sheet that a problem may hold.
pub const MAX_SHEET_SIZES: usize = 1_000;

/// A size of sheet, with how many there are and what each costs. A sheet is never turned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sheet {
    width: Number,
    height: Number,
    count: Option<usize>,
    cost: Option<Number>,
}

impl Sheet {
    /// A size of which there is no end.
    pub fn new(width: impl Into<Number>, height: impl Into<Number>) -> Self {
        Self { width: width.into(), height: height.into(), count: None, cost: None }
    }

    /// The width, before any trim.
    pub fn width(&self) -> Number {
        self.width
    }

    /// The height, before any trim.
    pub fn height(&self) -> Number {
        self.height
    }

    /// Sets or lifts the limit on how many may be used.
    #[must_use]
    pub fn with_count(self, count: impl Into<Option<usize>>) -> Self {
        Self { count: count.into(), ..self }
    }

    /// How many may be used, if that is limited.
    pub fn count(&self) -> Option<usize> {
        self.count
    }

    /// Sets what each one costs. Without a cost, that is 1 if all the problem's sheets have one
    /// size, and otherwise its area.
    #[must_use]
    pub fn with_cost(self, cost: impl Into<Option<Number>>) -> Self {
        Self { cost: cost.into(), ..self }
    }

    /// What each one costs, if that is set.
    pub fn cost(&self) -> Option<Number> {
        self.cost
    }

    /// How a message refers to it.
    pub(crate) fn label(&self) -> String {
        format!("sheet {}x{}", self.width, self.height)
    }
}
