//! A job as one axis or one resource sees it.
//!
//! A job has one or more *modes*, of which exactly one is present. Each has a size and a *presence
//! literal*. The two ways to turn a rectangle are modes.

use super::trail::{Lit, Trail, View};
use crate::instance::Size;

#[derive(Clone, Copy)]
pub(super) struct Mode {
    pub presence: Lit,
    /// `w` is the length, and `h` the demand. A mode with no demand is absent from the resource.
    pub size: Size,
}

#[derive(Clone)]
pub(super) struct Task {
    pub start: View,
    /// The least length and the least demand of any mode.
    pub least: Size,
    /// The first of these that is present gives its size. With none, it has at least `least`.
    pub modes: Vec<Mode>,
}

impl Task {
    pub fn new(start: View, modes: impl IntoIterator<Item = Mode>) -> Self {
        let mut modes = Vec::from_iter(modes);
        let least = modes.iter().map(|mode| mode.size).reduce(Size::meet).unwrap_or_default();
        if modes.len() == 1 {
            modes = Vec::new();
        }
        Self { start, least, modes }
    }

    /// The size that it has at least, and the literal that says so.
    #[inline]
    pub fn size(&self, trail: &Trail) -> (Size, Lit) {
        let present = self.modes.iter().find(|mode| trail.holds(mode.presence));
        present.map_or((self.least, Lit::TRUE), |mode| (mode.size, mode.presence))
    }

    /// The sizes that it can have.
    pub fn sizes(&self) -> impl Iterator<Item = Size> {
        let only = self.modes.is_empty().then_some(self.least);
        self.modes.iter().map(|mode| mode.size).chain(only)
    }

    /// The views whose rise can change its bounds or its size.
    pub fn views(&self) -> impl Iterator<Item = View> {
        [self.start, self.start ^ 1].into_iter().chain(self.modes.iter().map(|it| it.presence.view))
    }
}

/// Makes `count` presence literals, and adds the clauses under which exactly one holds.
pub(super) fn presences(count: usize, trail: &mut Trail, clauses: &mut Vec<Vec<Lit>>) -> Vec<Lit> {
    match count {
        1 => vec![Lit::TRUE],
        2 => {
            let second = trail.add_boolean();
            vec![!second, second]
        }
        _ => {
            let all: Vec<_> = (0..count).map(|_| trail.add_boolean()).collect();
            for (at, &one) in all.iter().enumerate() {
                clauses.extend(all[..at].iter().map(|&other| vec![!one, !other]));
            }
            clauses.push(all.clone());
            all
        }
    }
}
