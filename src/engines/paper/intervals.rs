//! The x-intervals that an item chooses from (sections 3.4 and 3.5.4).

use crate::instance::features::ROTATION;
use crate::instance::{Item, Size};
use crate::rules::Rule;

/// An item commits to an interval before it takes a single x. The intervals cover its positions,
/// so nothing is lost. Without this rule each holds one position.
pub(super) const INTERVALS: Rule = Rule::new("paper-intervals", &[ROTATION]);

/// The first item stays in the left half of the box, as it does in one of any packing and its
/// mirror image.
pub(super) const MIRROR: Rule = Rule::new("paper-mirror", &[ROTATION]);

/// A series of intervals that covers a range of positions in one orientation. Their lengths differ
/// by at most 1.
#[derive(Clone, Copy)]
pub(super) struct Series {
    pub turned: bool,
    pub size: Size,
    /// Orders the series of an item, and is equal for matching series of equal items.
    pub rank: u8,
    /// The child number of the first interval.
    pub first_child: u64,
    pub count: i64,
    first: i64,
    pub last: i64,
    /// The first `longer` intervals hold `length + 1` positions.
    pub length: i64,
    longer: i64,
}

impl Series {
    /// The first position of an interval.
    pub fn start(&self, interval: i64) -> i64 {
        self.first + interval * self.length + interval.min(self.longer)
    }

    pub fn interval_at(&self, x: i64) -> i64 {
        let first_short = self.start(self.longer);
        if x < first_short {
            (x - self.first) / (self.length + 1)
        } else {
            self.longer + (x - first_short) / self.length
        }
    }
}

/// How the positions of one item are cut up.
pub(super) struct Cut<F> {
    /// The paper's C: the most positions in an interval, in percent of the item's width.
    pub percent: i64,
    pub left_half_only: bool,
    /// The widest dominated margin at a height.
    pub dominated: F,
}

/// The series of `item` in a box. Where margins are dominated, each wall is a degenerate interval
/// that comes before the others. Where none is, the walls are positions like any other.
pub(super) fn all_series(item: &Item, within: Size, cut: &Cut<impl Fn(i64) -> i64>) -> Vec<Series> {
    let mut all_series = Vec::new();
    let mut first_child = 0;
    for (turned, size) in item.orientations().filter(|(_, size)| size.fits_in(within)) {
        let (wall, margin) = (within.w - size.w, (cut.dominated)(size.h));
        let furthest = if cut.left_half_only { wall / 2 } else { wall };
        let runs = match margin {
            0 => vec![(0, wall)],
            _ => vec![(0, 0), (wall.max(1), wall), (margin + 1, wall - margin - 1)],
        };
        let most = (i128::from(size.w) * i128::from(cut.percent) / 100).max(1) as i64;
        for (run, (first, last)) in runs.into_iter().enumerate() {
            let last = last.min(furthest);
            if first <= last {
                let positions = last - first + 1;
                let count = (positions - 1) / most + 1;
                let (length, longer) = (positions / count, positions % count);
                let rank = 3 * u8::from(turned) + run as u8;
                all_series.push(Series {
                    turned,
                    size,
                    rank,
                    first_child,
                    count,
                    first,
                    last,
                    length,
                    longer,
                });
                first_child += count as u64;
            }
        }
    }
    all_series
}
