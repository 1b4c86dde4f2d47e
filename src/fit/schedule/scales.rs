//! Other ways to weigh a demand: dual feasible functions.

use crate::budget::{Budget, Stopped};
use crate::instance::Size;
use crate::rules::Rule;

/// Heights that sum to at most the capacity have weights that sum to at most the capacity's
/// weight. So every bound on energy also holds with weights in place of heights.
pub(super) const SCALES: Rule = Rule { name: "schedule-scales", needs: &[] };

/// How many heights are tried as a scale's parameter.
const PARAMETERS: usize = 12;

/// How many items the scales are judged on.
const SAMPLE: usize = 512;

/// The greatest k of a [`Scale::Fraction`].
pub(in crate::fit) const MOST_PARTS: i64 = 7;

/// A rising function from heights to weights.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::fit) enum Scale {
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

impl Scale {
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

    /// The least energy among an item's shapes.
    pub fn energy(self, shapes: impl Iterator<Item = Size>, capacity: i64) -> i128 {
        shapes
            .map(|shape| Size::new(shape.w, self.weigh(shape.h, capacity)).area())
            .min()
            .unwrap_or(0)
    }
}

/// The plain scale, and then the `count` others under which the items weigh the most.
pub(in crate::fit) fn heaviest(
    items: impl ExactSizeIterator<Item = Size>,
    capacity: i64,
    count: usize,
    budget: &mut Budget,
) -> Result<Vec<Scale>, Stopped> {
    let stride = items.len().div_ceil(SAMPLE).max(1);
    let sample: Vec<_> = items.step_by(stride).collect();
    let mut parameters: Vec<_> =
        sample.iter().map(|size| size.h.min(capacity - size.h + 1)).collect();
    parameters.retain(|&k| k > 1 && k <= capacity / 2);
    parameters.sort_unstable();
    parameters.dedup();
    let spread = parameters.iter().step_by(parameters.len().div_ceil(PARAMETERS).max(1));
    let scales = spread.flat_map(|&k| [Scale::Threshold(k), Scale::Multiples(k)]);
    let mut rated = Vec::new();
    let length = |scale: Scale| {
        let energies = sample.iter().map(|&size| scale.energy([size].into_iter(), capacity));
        energies.sum::<i128>() as f64 / scale.weigh(capacity, capacity) as f64
    };
    for scale in scales.chain((1..=4).map(Scale::Fraction)) {
        budget.charge(10 * sample.len() as u64)?;
        rated.push((length(scale), scale));
    }
    let plain = length(Scale::Plain);
    rated.retain(|entry| entry.0 > 0.0 && entry.0 != plain);
    rated.sort_by(|a, b| b.0.total_cmp(&a.0));
    rated.dedup_by_key(|entry| entry.0);
    Ok([Scale::Plain].into_iter().chain(rated.iter().take(count).map(|entry| entry.1)).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_scale_overweighs_heights_that_fit_together() {
        for capacity in 1..=40 {
            let halves =
                (2..=capacity / 2).flat_map(|k| [Scale::Threshold(k), Scale::Multiples(k)]);
            for scale in halves.chain((1..=MOST_PARTS).map(Scale::Fraction)) {
                let mut most = vec![0];
                for room in 1..=capacity {
                    let with = |h| most[(room - h) as usize] + scale.weigh(h, capacity);
                    most.push((1..=room).map(with).max().unwrap());
                }
                assert_eq!(most[capacity as usize], scale.weigh(capacity, capacity), "{scale:?}");
            }
        }
    }
}
