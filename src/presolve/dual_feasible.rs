//! Dual feasible functions: other ways to weigh a length.
//!
//! Lengths that sum to at most a capacity have weights that sum to at most the capacity's weight.
//! So every bound on area or energy also holds with weights in place of lengths.

use crate::base::budget::{Budget, Stopped};
use crate::instance::Size;

/// How many heights are tried as a function's parameter.
const PARAMETERS: usize = 12;

/// How many items the functions are judged on.
const SAMPLE: usize = 512;

/// The greatest k of a [`DualFeasible::Fraction`].
const MOST_PARTS: i64 = 7;

/// A rising function from heights to weights.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DualFeasible {
    Plain,
    /// Heights below k weigh nothing, and those that leave less than k take the whole capacity.
    Threshold(i64),
    /// Rounds down to (k + 1)-ths of the capacity, and counts them as k-ths (Fekete and
    /// Schepers). With k = 1 it finds the jobs that cannot run together.
    Fraction(i64),
    /// Counts the multiples of k that a height takes up or shuts out (Carlier, Clautiaux and
    /// Moukrim).
    Multiples(i64),
}

impl DualFeasible {
    /// The weight of a height of at most `capacity`.
    pub fn weigh(self, height: i64, capacity: i64) -> i64 {
        let rest = capacity - height;
        match self {
            Self::Threshold(k) if rest < k => capacity,
            Self::Threshold(k) if height < k => 0,
            Self::Plain | Self::Threshold(_) => height,
            Self::Fraction(k) => {
                let (scaled, whole) =
                    (i128::from(height) * i128::from(k + 1), i128::from(capacity));
                (scaled / whole) as i64 * if scaled % whole == 0 { k } else { k + 1 }
            }
            Self::Multiples(k) if height > rest => 2 * (capacity / k - rest / k),
            Self::Multiples(k) if height == rest => capacity / k,
            Self::Multiples(k) => 2 * (height / k),
        }
    }

    /// How long these items would take with all of the capacity. It only ranks functions.
    pub fn length(self, items: impl Iterator<Item = Size>, capacity: i64) -> f64 {
        let energies = items.map(|size| self.energy([size].into_iter(), capacity));
        energies.sum::<i128>() as f64 / self.weigh(capacity, capacity) as f64
    }

    /// The least energy among an item's shapes.
    pub fn energy(self, shapes: impl Iterator<Item = Size>, capacity: i64) -> i128 {
        shapes
            .map(|shape| Size::new(shape.w, self.weigh(shape.h, capacity)).area())
            .min()
            .unwrap_or(0)
    }
}

/// Functions for a side, with thresholds from a sample of the lengths along it. The plain one is first.
pub(crate) fn functions(lengths: impl Iterator<Item = i64>, side: i64) -> Vec<DualFeasible> {
    let critical = |length: i64| if length <= side / 2 { length } else { side - length + 1 };
    let mut thresholds: Vec<_> =
        lengths.map(critical).filter(|k| (2..=side / 2).contains(k)).take(128).collect();
    thresholds.sort_unstable();
    thresholds.dedup();
    let by_threshold = thresholds
        .into_iter()
        .flat_map(|k| [DualFeasible::Threshold(k), DualFeasible::Multiples(k)]);
    [DualFeasible::Plain]
        .into_iter()
        .chain((1..=MOST_PARTS).map(DualFeasible::Fraction))
        .chain(by_threshold)
        .collect()
}

/// The plain function, and then the `count` others under which the items weigh the most.
pub(crate) fn heaviest(
    items: impl ExactSizeIterator<Item = Size>,
    capacity: i64,
    count: usize,
    budget: &mut Budget,
) -> Result<Vec<DualFeasible>, Stopped> {
    let stride = items.len().div_ceil(SAMPLE).max(1);
    let sample: Vec<_> = items.step_by(stride).collect();
    let mut parameters: Vec<_> =
        sample.iter().map(|size| size.h.min(capacity - size.h + 1)).collect();
    parameters.retain(|&k| k > 1 && k <= capacity / 2);
    parameters.sort_unstable();
    parameters.dedup();
    let spread = parameters.iter().step_by(parameters.len().div_ceil(PARAMETERS).max(1));
    let functions = spread.flat_map(|&k| [DualFeasible::Threshold(k), DualFeasible::Multiples(k)]);
    let mut rated = Vec::new();
    let length = |function: DualFeasible| function.length(sample.iter().copied(), capacity);
    for function in functions.chain((1..=4).map(DualFeasible::Fraction)) {
        budget.charge(10 * sample.len() as u64)?;
        rated.push((length(function), function));
    }
    let plain = length(DualFeasible::Plain);
    rated.retain(|entry| entry.0 > 0.0 && entry.0 != plain);
    rated.sort_by(|a, b| b.0.total_cmp(&a.0));
    rated.dedup_by_key(|entry| entry.0);
    Ok([DualFeasible::Plain]
        .into_iter()
        .chain(rated.iter().take(count).map(|entry| entry.1))
        .collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_function_overweighs_heights_that_fit_together() {
        for capacity in 1..=40 {
            let halves = (2..=capacity / 2)
                .flat_map(|k| [DualFeasible::Threshold(k), DualFeasible::Multiples(k)]);
            for function in halves.chain((1..=MOST_PARTS).map(DualFeasible::Fraction)) {
                let mut most = vec![0];
                for room in 1..=capacity {
                    let with = |h| most[(room - h) as usize] + function.weigh(h, capacity);
                    most.push((1..=room).map(with).max().unwrap());
                }
                // This holds within any part of the capacity too, such as a smaller sheet.
                let weights = (0..=capacity).map(|room| function.weigh(room, capacity));
                assert_eq!(most, Vec::from_iter(weights), "{function:?}");
            }
        }
    }
}
