//! The area bound under dual feasible functions.

use super::schedule::scales::{MOST_PARTS, Scale};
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

/// Functions for a side, with thresholds from a sample of the lengths along it.
fn functions(lengths: impl Iterator<Item = i64>, side: i64) -> Vec<Scale> {
    let critical = |length: i64| if length <= side / 2 { length } else { side - length + 1 };
    let mut thresholds: Vec<_> =
        lengths.map(critical).filter(|k| (2..=side / 2).contains(k)).take(128).collect();
    thresholds.sort_unstable();
    thresholds.dedup();
    let by_threshold =
        thresholds.into_iter().flat_map(|k| [Scale::Threshold(k), Scale::Multiples(k)]);
    [Scale::Plain]
        .into_iter()
        .chain((1..=MOST_PARTS).map(Scale::Fraction))
        .chain(by_threshold)
        .collect()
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
        vec![Scale::Plain]
    } else {
        functions(sizes().map(|s| s.w), size.w)
    };
    let up = functions(sizes().map(|s| s.h), size.h);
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
            let area =
                |of: Size| Size::new(across.weigh(of.w, size.w), up.weigh(of.h, size.h)).area();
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
