//! What a schedule is built from: a priority and two choices for each item.

use crate::budget::{Budget, Stopped};
use crate::instance::{FAR, Instance, Item};

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Gene {
    /// A time. Items are placed in rising order of it.
    pub key: f64,
    /// Whether to take the highest place in preference to the lowest.
    pub high: bool,
    /// Whether to turn the item. `None` takes the way that ends first.
    pub turned: Option<bool>,
}

pub(super) fn is_pinned(item: &Item) -> bool {
    item.max_x < FAR
}

/// The lowest and the highest y from `low` to `high` that the item's pin and alignment allow.
#[inline]
pub(super) fn y_range(item: &Item, low: i64, high: i64) -> Option<[i64; 2]> {
    let (low, high) = item.y.map_or((low, high), |y| (low.max(y), high.min(y)));
    if item.align == 1 || low > high {
        return (low <= high).then_some([low, high]);
    }
    let (low, high) = ((low + item.align - 1) / item.align, high / item.align);
    (low <= high).then(|| [low * item.align, high * item.align])
}

fn least_width(item: &Item) -> i64 {
    if item.rotatable { item.size.w.min(item.size.h) } else { item.size.w }
}

/// When each item can run, by the windows and the precedences alone.
#[derive(Default)]
pub(super) struct Windows {
    pub earliest_start: Vec<i64>,
    /// [`FAR`] where no deadline or pin follows.
    pub latest_end: Vec<i64>,
    /// The longest chain of work that must follow the item's end.
    pub tail: Vec<i64>,
    /// No schedule is shorter.
    pub critical_path: i64,
}

impl Windows {
    pub fn new(instance: &Instance, budget: &mut Budget) -> Result<Self, Stopped> {
        let (items, precedence) = (&instance.items, &instance.precedence);
        let (mut earliest_start, mut latest_end) = (Vec::new(), Vec::new());
        for item in items {
            budget.charge(15)?;
            earliest_start.push(item.min_x);
            latest_end.push(item.deadline);
        }
        let mut tail = vec![0; items.len()];
        let delay = |i: usize| least_width(&items[i]) - instance.lead;
        for i in precedence.order().iter().map(|&i| i as usize) {
            for earlier in precedence.before(i).iter().map(|&i| i as usize) {
                budget.charge(10)?;
                earliest_start[i] = earliest_start[i].max(earliest_start[earlier] + delay(earlier));
            }
        }
        for i in precedence.order().iter().rev().map(|&i| i as usize) {
            for later in precedence.after(i).iter().map(|&i| i as usize) {
                budget.charge(10)?;
                tail[i] = tail[i].max(tail[later] + delay(later));
                if latest_end[later] < FAR {
                    latest_end[i] = latest_end[i].min(latest_end[later] - delay(later));
                }
                if is_pinned(&items[later]) {
                    latest_end[i] = latest_end[i].min(items[later].max_x + instance.lead);
                }
                latest_end[i] = latest_end[i].max(0);
            }
        }
        let ends = items.iter().zip(&earliest_start).map(|(item, x)| x + least_width(item));
        let critical_path = ends.max().unwrap_or(0);
        Ok(Self { earliest_start, latest_end, tail, critical_path })
    }

    /// Ranks each item by a time in its window, if all must end by `horizon`: its earliest start
    /// at `blend` 0, its latest start at 1, and its latest end at 2.
    pub fn plan(
        &self,
        instance: &Instance,
        horizon: i64,
        blend: f64,
        budget: &mut Budget,
    ) -> Result<Vec<Gene>, Stopped> {
        let genes = instance.items.iter().enumerate().map(|(i, item)| {
            budget.charge(15)?;
            let (width, earliest) = (least_width(item) as f64, self.earliest_start[i] as f64);
            let latest = self.latest_end[i].min(horizon - self.tail[i]) as f64 - width;
            let latest = latest.min(item.max_x as f64);
            let key = earliest + blend.min(1.0) * (latest - earliest);
            // Among equals, the tallest goes first.
            let tie = 0.5 / item.size.h as f64;
            Ok(Gene { key: key + (blend - 1.0).max(0.0) * width + tie, ..Gene::default() })
        });
        genes.collect()
    }
}
