//! How a rectangle holds what only some rectangles have.

use super::{Field, Hint, LifetimeGap, Number, Rect};
use std::sync::Arc;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Details {
    /// By rising key. No demand or amount is 0.
    pub numbers: Vec<(Key, Number)>,
    pub hint: Option<Box<Hint>>,
    pub choices: Option<Arc<Choices>>,
    /// Never empty.
    pub gaps: Option<Arc<[LifetimeGap]>>,
}

/// What a number of a rectangle is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Key {
    Attribute(Field),
    Demand(usize),
    Amount(usize),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Choices {
    pub mode_name: Option<Arc<str>>,
    /// Both rise, and have no repeats.
    pub machines: Vec<usize>,
    pub pools: Vec<usize>,
    /// The modes from 1 on.
    pub others: Vec<Rect>,
}

impl Choices {
    pub fn heap_bytes(&self) -> usize {
        let others = self.others.iter().map(|other| 2 * size_of::<Rect>() + other.heap_bytes());
        2 * (size_of::<Self>() + size_of_val(&*self.machines) + size_of_val(&*self.pools))
            + self.mode_name.as_ref().map_or(0, |name| name.len() + 64)
            + others.sum::<usize>()
    }
}
