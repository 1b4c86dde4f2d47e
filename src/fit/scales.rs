//! The area bound under dual feasible functions.

use super::{Search, Step};
use crate::budget::Budget;
use crate::instance::{Instance, Size};
use crate::rules::Rule;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// Rescales each axis so that whatever fitted side by side still does, and compares areas again.
/// Any packing carries over to the new sizes (Fekete and Schepers). In cumulative mode only
/// columns are stacks, so only heights are rescaled.
pub(super) const SCALES: Rule = Rule { name: "scales", needs: &[] };

/// A dual feasible function on the lengths from 0 to a side.
#[derive(Clone, Copy)]
enum Scale {
    /// Drops lengths below the threshold, and rounds up those that leave less than it.
    Threshold(i64),
    /// Rounds down to whole parts of the side.
    Parts(i128),
    /// Counts how many times a unit fits, and for long lengths how many they shut out.
    Count(i64),
}

impl Scale {
    const IDENTITY: Self = Self::Threshold(0);

    fn apply(self, length: i64, side: i64) -> i128 {
        match self {
            Self::Threshold(least) if length > side - least => side.into(),
            Self::Threshold(least) => {
                if length < least {
                    0
                } else {
                    length.into()
                }
            }
            Self::Parts(parts) => {
                let (scaled, side) = (i128::from(length) * parts, i128::from(side));
                scaled / side * if scaled % side == 0 { parts - 1 } else { parts }
            }
            Self::Count(unit) => match length.cmp(&(side - length)) {
                std::cmp::Ordering::Less => 2 * i128::from(length / unit),
                std::cmp::Ordering::Equal => (side / unit).into(),
                std::cmp::Ordering::Greater => 2 * i128::from(side / unit - (side - length) / unit),
            },
        }
    }

    /// Functions for a side, with thresholds from a sample of the lengths along it.
    fn all(lengths: impl Iterator<Item = i64>, side: i64) -> Vec<Self> {
        let critical = |length: i64| if length <= side / 2 { length } else { side - length + 1 };
        let mut thresholds: Vec<_> =
            lengths.map(critical).filter(|t| (1..=side / 2).contains(t)).take(128).collect();
        thresholds.sort_unstable();
        thresholds.dedup();
        let by_threshold =
            thresholds.into_iter().flat_map(|t| [Self::Threshold(t), Self::Count(t)]);
        [Self::IDENTITY].into_iter().chain((2..=8).map(Self::Parts)).chain(by_threshold).collect()
    }
}

struct Scales {
    instance: Arc<Instance>,
    size: Size,
    /// The pairs of functions for the width and the height that are still to try, last first.
    pairs: Vec<(Scale, Scale)>,
    doubt: Arc<AtomicBool>,
}

/// Tries the functions on items that each fit in the box. If none refutes it, sets `doubt`.
pub(super) fn search(
    instance: Arc<Instance>,
    size: Size,
    doubt: Arc<AtomicBool>,
) -> Box<dyn Search> {
    let sizes = || instance.items.iter().flat_map(|item| item.orientations()).map(|way| way.1);
    let across = if instance.cumulative {
        vec![Scale::IDENTITY]
    } else {
        Scale::all(sizes().map(|s| s.w), size.w)
    };
    let up = Scale::all(sizes().map(|s| s.h), size.h);
    let mut indices: Vec<_> =
        (0..across.len()).flat_map(|i| (0..up.len()).map(move |j| (i, j))).collect();
    // One axis at a time is the more likely to succeed.
    indices.sort_by_key(|&(i, j)| i == 0 || j == 0);
    let pairs = indices.into_iter().map(|(i, j)| (across[i], up[j])).collect();
    Box::new(Scales { instance, size, pairs, doubt })
}

impl Search for Scales {
    fn run(&mut self, budget: &mut Budget) -> Step {
        let size = self.size;
        while let Some(&(across, up)) = self.pairs.last() {
            let area = |of: Size| across.apply(of.w, size.w) * up.apply(of.h, size.h);
            let mut room = area(size);
            for item in &self.instance.items {
                room -= item
                    .orientations()
                    .filter(|way| way.1.fits_in(size))
                    .map(|way| area(way.1))
                    .min()
                    .unwrap_or(0);
                if room < 0 {
                    return Step::Exhausted;
                }
                if budget.charge(12).is_err() {
                    return Step::Paused;
                }
            }
            self.pairs.pop();
            if !budget.spend(10) {
                return Step::Paused;
            }
        }
        self.doubt.store(true, Relaxed);
        Step::Exhausted
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_function_is_dual_feasible() {
        for side in 1..=40 {
            for scale in Scale::all(1..=side, side) {
                // The greatest scaled sum of any lengths that fit in each room.
                let mut most = vec![0; side as usize + 1];
                for room in 1..=side {
                    let with =
                        |length: i64| most[(room - length) as usize] + scale.apply(length, side);
                    most[room as usize] = (1..=room).map(with).max().unwrap();
                }
                assert_eq!(most[side as usize], scale.apply(side, side));
            }
        }
    }
}
