//! Widening before the search for y (section 5.4.2).

use crate::base::segments::Span;
use crate::instance::features::ROTATION;
use crate::rules::Rule;

/// An item grows up to the next left edge, and then back to the previous right edge. Whatever else
/// covers those columns shares a column with it already, so the same items must avoid each other.
pub(super) const WIDEN: Rule = Rule::new("paper-widen", &[ROTATION]);

pub(super) fn widen(spans: &mut [Span], box_width: i64) {
    for i in 0..spans.len() {
        let lefts = spans.iter().map(|other| other.left);
        spans[i].right = lefts.filter(|&left| left >= spans[i].right).min().unwrap_or(box_width);
    }
    for i in 0..spans.len() {
        let rights = spans.iter().map(|other| other.right);
        spans[i].left = rights.filter(|&right| right <= spans[i].left).max().unwrap_or(0);
    }
}
