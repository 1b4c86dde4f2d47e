//! Finds every set that fits on a sheet, cell by cell, and then tries every way to share the parts out.

use super::case::{Case, Offer};
use std::collections::{BTreeSet, HashMap, HashSet};

/// A sheet is a grid of bits, with this many in a row.
const ROW: i64 = 11;

/// How many there are of each part, or of each offer.
pub type Counts = Vec<usize>;

/// The bits of a rectangle, as far as it lies on the grid.
fn cells(x: i64, y: i64, w: i64, h: i64) -> u128 {
    let span = |start: i64, length: i64| start.max(0)..(start + length).min(ROW);
    span(y, h).flat_map(|y| span(x, w).map(move |x| 1 << (y * ROW + x))).sum()
}

impl Case {
    /// The least cost or the greatest value, if there is any plan.
    pub fn optimum(&self) -> Option<i64> {
        self.optimum_of(&Vec::from_iter(self.offers.iter().map(|offer| self.sets(offer))))
    }

    /// The same, given the sets that fit on each offer.
    pub fn optimum_of(&self, sets: &[BTreeSet<Counts>]) -> Option<i64> {
        if self.is_subset {
            let values = self.parts.iter().map(|part| part.value.unwrap_or(part.w * part.h));
            let value = |set: &Counts| values.clone().zip(set).map(|(v, &n)| v * n as i64).sum();
            return sets[0].iter().map(value).max();
        }
        let stock = self.offers.iter().map(|offer| offer.count.unwrap_or(usize::MAX)).collect();
        let left = self.parts.iter().map(|part| part.count).collect();
        self.least_cost(sets, (left, stock), &mut HashMap::new())
    }

    /// Everything grows by the gap, up and to the right.
    pub fn sets(&self, offer: &Offer) -> BTreeSet<Counts> {
        let (gap, trim) = (self.gap, self.trim);
        let (w, h) = (offer.w - 2 * trim + gap, offer.h - 2 * trim + gap);
        assert!(w.max(h) < ROW);
        let blocks =
            self.blocks.iter().map(|&[x, y, w, h]| cells(x - trim, y - trim, w + gap, h + gap));
        let start = (
            blocks.fold(cells(0, 0, w, h), |free, block| free & !block),
            vec![0; self.parts.len()],
        );
        let shapes = self.parts.iter().enumerate().flat_map(|(index, part)| {
            let ways =
                [(part.w, part.h), (part.h, part.w)].into_iter().take(1 + usize::from(part.turns));
            ways.map(move |(w, h)| (index, cells(0, 0, w + gap, h + gap)))
        });
        let shapes: Vec<_> = shapes.collect();
        let (mut seen, mut open) = (HashSet::new(), vec![start]);
        while let Some((free, set)) = open.pop() {
            if !seen.insert((free, set.clone())) || free == 0 {
                continue;
            }
            // The first free cell is the corner of a part, or stays empty.
            for &(index, shape) in &shapes {
                let covered = shape << free.trailing_zeros();
                let is_inside = shape.leading_zeros() >= free.trailing_zeros();
                if set[index] < self.parts[index].count && is_inside && covered & !free == 0 {
                    let mut set = set.clone();
                    set[index] += 1;
                    open.push((free & !covered, set));
                }
            }
            open.push((free & (free - 1), set));
        }
        seen.into_iter().map(|state| state.1).collect()
    }

    fn least_cost(
        &self,
        sets: &[BTreeSet<Counts>],
        state: (Counts, Counts),
        known: &mut HashMap<(Counts, Counts), Option<i64>>,
    ) -> Option<i64> {
        let (left, stock) = &state;
        let Some(first) = left.iter().position(|&count| count > 0) else { return Some(0) };
        if let Some(&cost) = known.get(&state) {
            return cost;
        }
        let mut costs = Vec::new();
        for (index, offer) in self.offers.iter().enumerate().filter(|it| stock[it.0] > 0) {
            let mut stock = stock.clone();
            stock[index] -= usize::from(offer.count.is_some());
            for set in sets[index].iter().filter(|set| set[first] > 0) {
                let rest = left.iter().zip(set).map(|(left, &taken)| left.checked_sub(taken));
                let rest = rest.collect::<Option<Counts>>();
                let cost =
                    rest.and_then(|rest| self.least_cost(sets, (rest, stock.clone()), known));
                costs.extend(cost.map(|cost| cost + self.cost(offer)));
            }
        }
        *known.entry(state).or_insert(costs.into_iter().min())
    }
}
