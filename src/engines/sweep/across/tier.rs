//! The tiers of a sweep across boxes. Each places its items afresh, no earlier than the tier before.

use super::axis::Axis;
use super::tuning::{MOST_SLACK_PERCENT, SCOUT_SLACK_PERCENT, SMALL_PERCENTS};
use super::{MAX_ITEMS, MAX_SHAPES};
use crate::engines::sweep::outline::LEFT_SHIFT;
use crate::instance::Instance;
use crate::rules::Rules;

/// What a tier knows of one shape.
#[derive(Clone, Copy, Default)]
pub(super) struct TierShape {
    pub width: i32,
    pub height: i32,
    /// Its item, as a set of one.
    pub item: u32,
    /// The shapes of its item.
    pub same_item: u32,
    /// The shapes of the twin that waits for it.
    pub releases: u32,
}

#[derive(Clone)]
pub(super) struct Tier {
    /// It places this many of the largest items.
    pub count: usize,
    pub area: i64,
    /// Whether it keeps to the rules `left-shift` and `taller-first`.
    pub is_slid: bool,
    pub is_traded: bool,
    /// The percentage of the slack that the left half may waste, if the mirror rule holds here.
    pub left_percent: Option<i64>,
    /// The shapes that wait for no twin.
    pub first_shapes: u32,
    /// By shape.
    pub shapes: [TierShape; MAX_SHAPES],
    /// The earliest starts, latest first, and for each count of them the shapes that they hold back.
    starts: [i32; MAX_ITEMS],
    held: [u32; MAX_ITEMS + 1],
}

impl Tier {
    /// The first tier leaves out this many `small` items, and each of the next adds one. The last is
    /// not slid.
    pub fn all(
        instance: &Instance,
        small: usize,
        left_percent: Option<i64>,
        rules: &Rules,
    ) -> Vec<Self> {
        let areas = rising_areas(instance);
        let tier = |left_out: usize, is_slid| Self {
            count: areas.len() - left_out,
            area: areas[left_out..].iter().sum(),
            is_slid,
            is_traded: false,
            left_percent: None,
            first_shapes: 0,
            shapes: [TierShape::default(); _],
            starts: [0; _],
            held: [0; _],
        };
        let slides = rules.on(LEFT_SHIFT);
        let outlines = (1..=small).rev().map(|left_out| tier(left_out, slides));
        let whole = slides.then(|| tier(0, true)).into_iter().chain([tier(0, false)]);
        let mut tiers: Vec<_> = outlines.chain(whole).collect();
        tiers[0].left_percent = left_percent;
        tiers
    }

    /// The shapes whose earliest starts are not past `x`.
    #[inline(always)]
    pub fn due_at(&self, x: i64) -> u32 {
        if self.starts[0] == 0 {
            return u32::MAX;
        }
        let mut later = 0u32;
        for start in self.starts {
            later += u32::from(start > x as i32);
        }
        !self.held[later as usize]
    }

    /// Ties each item of an `outline`, the last first, to its shape there and to its x as the earliest start.
    ///
    /// A twin waits for the one before it. In the outline they start in their order, and a tied one can
    /// trade places only with another of the same shape.
    pub fn follow(&mut self, axis: &Axis, outline: impl Iterator<Item = (usize, i64)>) {
        let (mut allowed, mut ties) = ([0; MAX_ITEMS], [None; MAX_ITEMS]);
        for (index, (shape, own)) in axis.shapes.iter().zip(&mut self.shapes).enumerate() {
            let (width, height) = (shape.size.w as i32, shape.size.h as i32);
            *own = TierShape { width, height, item: 1 << shape.item, ..TierShape::default() };
            allowed[shape.item] |= 1 << index;
        }
        for (rank, (index, x)) in outline.enumerate() {
            let shape = axis.shapes[index];
            (allowed[shape.item], ties[shape.item]) = (1 << index, Some(shape.size));
            (self.starts[rank], self.held[rank + 1]) = (x as i32, self.held[rank] | 1 << index);
        }
        let mut releases = [0; MAX_ITEMS];
        self.first_shapes = 0;
        for item in 0..self.count {
            let mut twins = (0..item).rev().take_while(|&it| axis.kinds[it] == axis.kinds[item]);
            match twins.find(|&twin| ties[twin] == ties[item]) {
                Some(twin) => releases[twin] = allowed[item],
                None => self.first_shapes |= allowed[item],
            }
        }
        for (shape, own) in axis.shapes.iter().zip(&mut self.shapes) {
            (own.same_item, own.releases) = (allowed[shape.item], releases[shape.item]);
        }
    }
}

fn rising_areas(instance: &Instance) -> Vec<i64> {
    let mut areas: Vec<_> = instance.items.iter().map(|item| item.size.area() as i64).collect();
    areas.sort_unstable();
    areas
}

/// How many items are small beside the slack. They could go almost anywhere, so they would
/// multiply the first tier by more than their area does as further slack.
pub(super) fn small_count(instance: &Instance, area: i64, is_scout: bool) -> usize {
    let (areas, total) = (rising_areas(instance), instance.area as i64);
    let most_percent = if is_scout { SCOUT_SLACK_PERCENT } else { MOST_SLACK_PERCENT };
    let slack = (area - total).min(total * most_percent / 100);
    let [one, all] = SMALL_PERCENTS.map(|percent| slack * percent / 100);
    let are_small =
        |&count: &usize| areas[count - 1] <= one && areas[..count].iter().sum::<i64>() <= all;
    (1..areas.len()).take_while(are_small).count()
}
