//! The rules that more than one search uses.

use crate::rules::{Needs, Rule};

/// Tries only one of a packing and its mirror image.
///
/// Largest-first keeps its first item in the left half. The sweep allows the left half at most
/// half of the slack and the small items, which pushing left keeps true. Constraints on x are not
/// mirrored, and a list of all packings needs both images.
pub(super) const MIRROR: Rule = Rule { name: "mirror", needs: &[Needs::FreeX, Needs::OnePacking] };

/// Places equal items in one order only. They can trade places, as long as neither has a
/// constraint of its own.
pub(super) const TWINS: Rule = Rule { name: "twins", needs: &[Needs::FreeX, Needs::FreeY] };
