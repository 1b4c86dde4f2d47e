//! The rule on cuts, on the grid. Parts are grown by the kerf there, so a cut is a line.

use super::cut_tree::CutTree;
use super::{FAR, Region, Size, Spot};
use crate::model::{Direction, Problem};

/// What a saw can cut. A layout that it can cut stays so in a larger box, and with parts taken away.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Saw {
    /// Without a limit the other two restrict nothing, and are not set.
    pub stages: Option<u32>,
    pub first: Option<Direction>,
    /// No cut follows the last stage. Otherwise one more may free a part that lies at an end of its piece.
    pub is_exact: bool,
}

impl Saw {
    pub(super) fn of(problem: &Problem) -> Option<Self> {
        let stages = problem.stage_count();
        let (first, is_exact) =
            (stages.and(problem.first_cut()), stages.is_some() && problem.is_exact());
        (problem.has_cuts() && !problem.rects().is_empty()).then_some(Self {
            stages,
            first,
            is_exact,
        })
    }

    /// The rule once the axes are swapped.
    pub fn transposed(self) -> Self {
        Self { first: self.first.map(Direction::other), ..self }
    }

    /// The directions in which a sheet may start.
    pub fn firsts(self) -> impl Iterator<Item = Direction> + Clone {
        Direction::BOTH.into_iter().filter(move |&it| self.first.is_none_or(|first| it == first))
    }

    /// Whether it can cut these parts, each with its size as placed.
    pub fn allows(self, parts: impl IntoIterator<Item = (Spot, Size)>) -> bool {
        self.tree(&Vec::from_iter(parts.into_iter().map(Region::of_part))).is_some()
    }

    /// Pushes the parts left and down as far as their cuts allow, with no regard for blocks. `None` if it
    /// cannot cut them.
    pub fn settle(self, parts: impl IntoIterator<Item = (Spot, Size)>) -> Option<Vec<Spot>> {
        let (mut spots, regions): (Vec<_>, Vec<_>) =
            parts.into_iter().map(|part| (part.0, Region::of_part(part))).unzip();
        self.tree(&regions)?.settle(|part, [x, y]| spots[part] = Spot { x, y, ..spots[part] });
        Some(spots)
    }

    fn tree(self, parts: &[Region]) -> Option<CutTree> {
        let whole = Region::new([0, 0], Size::new(FAR + 1, FAR + 1));
        // Without a limit on the stages, one start does as well as the other.
        let mut firsts = self.firsts().take(if self.stages.is_some() { 2 } else { 1 });
        firsts.find_map(|first| CutTree::new(self, first, whole, parts, &mut |_| true))
    }
}
