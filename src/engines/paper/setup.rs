//! What the search for x works out once for a box.

use super::dominance::{DOMINANCE, Dominance};
use super::intervals::{Cut, INTERVALS, MIRROR, Series, all_series};
use super::waste::WASTED_SPACE;
use crate::base::subset_sums::SubsetSums;
use crate::instance::features::ROTATION;
use crate::instance::{Item, Size};
use crate::rules::{Rule, Rules};
use std::sync::OnceLock;

/// Equal items can trade places, so they take their series and positions in rising order.
pub(super) const DUPLICATES: Rule = Rule::new("paper-duplicates", &[ROTATION]);

/// An item that cannot slide left touches the wall or another item, and so on down a chain. Its
/// x is thus 0 or the right edge of a fixed item, plus the widths of some unfixed ones (5.4.1).
pub(super) const SUBSET_SUM_X: Rule = Rule::new("paper-subset-sum-x", &[ROTATION]);

/// The paper's C. It has 35 to 55, but intervals that get trimmed do better when they start longer.
const INTERVAL_PERCENT: i64 = 70;

/// The size of a table of subset sums, in the terms of [`SubsetSums::new`].
const SUMS_EFFORT: usize = 1 << 14;

/// One item, in its place in the order.
pub(super) struct Variable {
    pub all_series: Vec<Series>,
    pub area: i128,
    /// The least height that it can have in the box.
    pub least_height: i64,
    /// About how much area its compulsory part takes.
    pub compulsory_area: i128,
    /// Whether it equals the item before it.
    pub is_duplicate: bool,
}

pub(super) struct Setup {
    pub size: Size,
    pub variables: Vec<Variable>,
    pub high_precision: bool,
    pub subset_sums: bool,
    pub wasted_space: bool,
    widths: Vec<[i64; 2]>,
    suffix_sums: Vec<OnceLock<SubsetSums>>,
}

/// Whether a box is so wide that the techniques of section 5 pay.
pub(super) fn is_high_precision(items: usize, size: Size) -> bool {
    size.w > 8 * items as i64
}

impl Setup {
    /// `items` are in the order of the search.
    pub fn new(items: &[Item], size: Size, high_precision: bool, rules: &Rules) -> Self {
        let dominance = rules.on(DOMINANCE).then(|| Dominance::new(items));
        let percent = if rules.on(INTERVALS) { INTERVAL_PERCENT } else { 0 };
        let (mirror, duplicates) = (rules.on(MIRROR), rules.on(DUPLICATES));
        let variables = items.iter().enumerate().map(|(index, item)| {
            let dominated =
                |h| dominance.as_ref().map_or(0, |margins| margins.widest_margin(index, h));
            let cut = Cut { percent, left_half_only: mirror && index == 0, dominated };
            let all_series = all_series(item, size, &cut);
            let compulsory =
                |series: &Series| Size::new(series.size.w - series.length + 1, series.size.h);
            Variable {
                area: item.size.area(),
                least_height: all_series.iter().map(|series| series.size.h).min().unwrap_or(size.h),
                compulsory_area: all_series.iter().map(|l| compulsory(l).area()).max().unwrap_or(0),
                is_duplicate: duplicates && items[..index].last() == Some(item),
                all_series,
            }
        });
        Self {
            size,
            variables: variables.collect(),
            high_precision,
            subset_sums: high_precision && rules.on(SUBSET_SUM_X),
            wasted_space: rules.on(WASTED_SPACE),
            widths: items.iter().map(Item::widths).collect(),
            suffix_sums: (0..=items.len()).map(|_| OnceLock::new()).collect(),
        }
    }

    /// The subset sums of the widths of the items from `first` on.
    pub fn sums_from(&self, first: usize, work: &mut u64) -> &SubsetSums {
        self.suffix_sums[first].get_or_init(|| {
            *work += SUMS_EFFORT as u64;
            SubsetSums::new(&self.widths[first..], self.size.w, SUMS_EFFORT)
        })
    }
}
