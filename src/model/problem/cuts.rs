//! The rule on cuts, and what it cannot be combined with.

use super::Problem;
use crate::model::{Direction, Minimize};

impl Problem {
    /// Whether a saw must be able to cut the layouts: it has guillotine cuts, or stages.
    pub fn has_cuts(&self) -> bool {
        self.is_guillotine() || self.stages().is_some()
    }

    pub(crate) fn stage_count(&self) -> Option<u32> {
        self.stages().map(|stages| stages.numerator() as u32)
    }

    pub(crate) fn has_single_exact_stage(&self) -> bool {
        self.stage_count() == Some(1) && self.is_exact()
    }

    pub(in crate::model) fn cuts_conflict(&self) -> Option<String> {
        if !self.has_cuts() {
            let exact = self.is_exact().then_some("exact cutting");
            let what = self.first_cut().map(|_| "a first cut").or(exact)?;
            return Some(format!("{what} needs guillotine cuts or a number of stages"));
        }
        // A single stage cannot take waste off the far side. In these two cases, a layout could be sawable
        // in one box and not in a larger one, and every search relies on the opposite.
        if self.stage_count() == Some(1) && !self.is_exact() && !self.blocks.is_empty() {
            return Some(
                "a single stage with a trimming cut cannot be combined with blocks; allow two"
                    .into(),
            );
        }
        let spans_free_side =
            [(Direction::Vertical, self.width()), (Direction::Horizontal, self.height())]
                .into_iter()
                .any(|(across, side)| side.is_none() && self.first_cut() != Some(across));
        if self.has_single_exact_stage() && self.sheets.is_empty() && spans_free_side {
            return Some(
                "a single exact stage needs sheets, a given box, or a first cut along a given side"
                    .into(),
            );
        }
        let others = [
            ("cumulative mode", self.is_cumulative()),
            ("precedences", self.precedences().len() > 0),
            ("further resources", !self.resources.is_empty()),
            ("a present time", self.now().is_some()),
            ("an objective other than the box", self.minimize != Minimize::Box),
            ("hints", self.rects.iter().any(|rect| rect.hint().is_some())),
        ];
        let other = others.into_iter().find_map(|(name, is_there)| is_there.then_some(name));
        let other = other.or_else(|| self.choice_extension())?;
        Some(format!("guillotine cuts cannot be combined with {other}"))
    }
}
