//! Wasted space: equation 1 of section 3.5.1.

use crate::instance::Size;
use crate::instance::features::ROTATION;
use crate::rules::Rule;

/// For every height h, the columns with at least h free must hold the area that is still to be
/// placed of the items at least h tall, because those items fit in no other column.
pub(super) const WASTED_SPACE: Rule = Rule::new("paper-wasted-space", &[ROTATION]);

/// Heights below this find their class in a table.
const TABULATED: i64 = 256;

/// A stack of histograms, one for each node on the path. Each holds free area less unplaced area,
/// by class of height. A class begins at each height that an item can have.
#[derive(Clone)]
pub(super) struct Waste {
    heights: Vec<i64>,
    classes: Vec<u16>,
    balance: Vec<i128>,
    /// Where the top histogram begins.
    top: usize,
}

impl Waste {
    /// The histogram of an empty box with nothing to place.
    pub fn new(mut heights: Vec<i64>, size: Size) -> Self {
        heights.sort_unstable();
        heights.dedup();
        let class = |height| heights.partition_point(|&h| h <= height) as u16;
        let classes = (0..TABULATED.min(size.h + 1)).map(class).collect();
        let mut waste = Self { classes, balance: vec![0; heights.len() + 1], heights, top: 0 };
        waste.add(size.h, size.area());
        waste
    }

    pub fn len(&self) -> usize {
        self.heights.len() + 1
    }

    /// Adds free area in columns of this height, or takes away unplaced area of this height.
    #[inline(always)]
    pub fn add(&mut self, height: i64, area: i128) {
        let class = match self.classes.get(height.min(TABULATED) as usize) {
            Some(&class) => usize::from(class),
            None => self.heights.partition_point(|&h| h <= height),
        };
        self.balance[self.top + class] += area;
    }

    /// Takes `height` from a run of `length` columns that had `free`.
    #[inline(always)]
    pub fn fill(&mut self, length: i64, free: i64, height: i64) {
        self.add(free, -Size::new(length, free).area());
        self.add(free - height, Size::new(length, free - height).area());
    }

    pub fn holds(&self) -> bool {
        let mut surplus = 0;
        self.balance[self.top + 1..].iter().rev().all(|&balance| {
            surplus += balance;
            surplus >= 0
        })
    }

    /// Pushes a copy of the top histogram.
    pub fn push(&mut self) {
        self.balance.extend_from_within(self.top..);
        self.top += self.len();
    }

    pub fn pop(&mut self) {
        self.balance.truncate(self.top);
        self.top -= self.len();
    }
}
