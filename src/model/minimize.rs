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
    /// The sum of weight × (x − release), and of late weight × (right edge − due date) over those that
    /// end past their due dates.
    Wait,
    /// The sum of weight × (right edge − due date), over those that end past their due dates.
    Tardiness,
    /// The greatest weight × (x − release).
    MaxWait,
    /// The greatest weight × (right edge − due date), or 0.
    MaxTardiness,
    /// The sum of the costs of modes, of jobs left out and of moves. The other two sums have those too.
    Cost,
}

impl Minimize {
    /// Every objective. Later releases may add more.
    pub const ALL: &[Self] =
        &[Self::Box, Self::Wait, Self::Tardiness, Self::MaxWait, Self::MaxTardiness, Self::Cost];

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
            Self::MaxWait => "max-wait",
            Self::MaxTardiness => "max-tardiness",
            Self::Cost => "cost",
        }
    }

    pub(crate) fn is_sum(self) -> bool {
        matches!(self, Self::Wait | Self::Tardiness | Self::Cost)
    }

    pub(crate) fn is_greatest(self) -> bool {
        matches!(self, Self::MaxWait | Self::MaxTardiness)
    }

    pub(crate) fn counts_waiting(self) -> bool {
        matches!(self, Self::Wait | Self::MaxWait)
    }

    pub(crate) fn counts_tardiness(self) -> bool {
        matches!(self, Self::Tardiness | Self::MaxTardiness)
    }
}
