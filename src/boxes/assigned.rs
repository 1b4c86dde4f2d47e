//! The boxes of a work unit, which are chosen elsewhere.

use super::Plan;
use crate::instance::{Cost, Goal, Size};

pub(crate) struct Assigned {
    goal: Goal,
    /// In order, each with its [`Plan::floor`].
    open: Vec<(Size, Cost)>,
}

impl Assigned {
    pub fn new(goal: Goal, open: Vec<(Size, Cost)>) -> Self {
        Self { goal, open }
    }
}

impl Plan for Assigned {
    fn next(&mut self, under_way: &[Size], _begun: &[Size]) -> Option<Size> {
        self.open.iter().map(|entry| entry.0).find(|size| !under_way.contains(size))
    }

    fn floor(&self, size: Size) -> Option<Cost> {
        self.open.iter().find(|entry| entry.0 == size).map(|entry| entry.1)
    }

    fn refuted(&mut self, size: Size, _core: Option<usize>) -> Size {
        self.open.retain(|entry| !entry.0.fits_in(size));
        size
    }

    fn exhausted(&mut self, size: Size) {
        self.open.retain(|entry| entry.0 != size);
    }

    fn packed(&mut self, size: Size) {
        let cost = self.goal.cost(size);
        self.open.retain(|&(open, floor)| floor <= cost && !size.fits_in(open));
    }

    fn wants(&self, size: Size) -> bool {
        self.floor(size).is_some()
    }

    fn frontier(&mut self) -> Option<Cost> {
        self.open.iter().map(|entry| entry.1).min()
    }
}
