//! The objectives.

use super::Error;
use super::error::named;

/// What a solve minimises.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Minimize {
    /// The free sides of the box: its area, or one side such as the makespan.
    #[default]
    Box,
    /// The sum of weight × (x − release).
    Wait,
    /// The sum of weight × (right edge − due date), over those that end past their due dates.
    Tardiness,
}

impl Minimize {
    /// Every objective. Later releases may add more.
    pub const ALL: &[Self] = &[Self::Box, Self::Wait, Self::Tardiness];

    /// The objective of this name.
    pub fn named(name: &str) -> Result<Self, Error> {
        named("objective", name, Self::ALL, |objective| objective.name()).copied()
    }

    /// Its name, such as `wait`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Box => "box",
            Self::Wait => "wait",
            Self::Tardiness => "tardiness",
        }
    }
}
