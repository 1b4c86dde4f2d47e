//! Which sheets of a plan are cut alike.

use crate::model::{Problem, Rect, Solution};
use std::collections::HashMap;

impl Solution {
    /// The indices of its sheets, in sets of those that are cut alike, by their first sheets. Such
    /// sheets come from one row of the stock, and have parts of the same names in the same places.
    pub fn equal_sheets(&self, problem: &Problem) -> Vec<Vec<usize>> {
        let part = |position: usize| {
            let rect = self.rect_of(position).and_then(|rect| problem.rects().get(rect));
            let at = self.placements()[position];
            (at.x, at.y, at.width, at.height, at.rotated, rect.and_then(Rect::name))
        };
        let (mut sets, mut known) = (Vec::<Vec<usize>>::new(), HashMap::new());
        for (sheet, positions) in self.by_sheet().into_iter().enumerate() {
            let mut parts = Vec::from_iter(positions.into_iter().map(part));
            parts.sort_unstable();
            let key = (self.sheets()[sheet], self.stock_of(sheet), parts);
            let set = *known.entry(key).or_insert(sets.len());
            sets.resize(sets.len().max(set + 1), Vec::new());
            sets[set].push(sheet);
        }
        sets
    }
}
