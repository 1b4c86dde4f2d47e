//! The items as the searches of one box see them.

use super::dual_feasible::{self, DualFeasible};
use super::windows::{Window, shapes, windows};
use crate::base::budget::{Budget, Limits};
use crate::instance::features::{CONSTRAINED_ITEMS, LISTING};
use crate::instance::{Instance, Size, Spot};
use crate::rules::{Rule, Rules};
use std::cmp::Reverse;
use std::sync::Arc;

/// Lets the searches weigh energy by [dual feasible functions](dual_feasible) too.
pub(super) const WEIGHED_ENERGY: Rule =
    Rule::new("schedule-dual-feasible", &[CONSTRAINED_ITEMS, LISTING]);

/// An item with its window in the box.
pub(crate) struct Job {
    pub item: usize,
    pub window: Window,
    /// The narrow shape and the wide one. They are equal if only one is possible.
    pub shapes: [Size; 2],
    pub y: Option<i64>,
    pub align: i64,
    /// Whether it is interchangeable with the job before it.
    pub is_twin: bool,
    /// The jobs that wait for it.
    pub successors: Vec<u32>,
}

impl Job {
    pub fn can_turn(&self) -> bool {
        self.shapes[0] != self.shapes[1]
    }
}

/// The jobs of one box, most urgent first. Each comes after those that it waits for.
pub(crate) struct Jobs {
    pub instance: Arc<Instance>,
    pub size: Size,
    pub list: Vec<Job>,
    /// The ways to weigh a demand. The plain one is first.
    pub functions: Vec<DualFeasible>,
}

/// The most functions that a search weighs energy by. Each costs time at every node.
const MOST_FUNCTIONS: usize = 3;

impl Jobs {
    /// `None` if the windows alone refute the box.
    pub fn new(instance: &Arc<Instance>, size: Size, rules: &Rules) -> Option<Self> {
        let unlimited = Limits::default();
        let budget = &mut Budget::new(&unlimited, u64::MAX);
        let windows = windows(instance, size, budget).ok()?.ok()?;
        let kinds = instance.kinds();
        let mut order: Vec<_> = (0..instance.len()).collect();
        order.sort_by_cached_key(|&i| (windows[i].latest, Reverse(windows[i].least.h), kinds[i]));
        let mut rank = vec![0; order.len()];
        order.iter().zip(0..).for_each(|(&i, position)| rank[i] = position);
        let list = order.iter().enumerate().map(|(position, &i)| {
            let item = &instance.items[i];
            let shapes = shapes(item, size);
            Some(Job {
                item: i,
                window: windows[i],
                shapes: [shapes.clone().min()?, shapes.max()?],
                y: item.y,
                align: item.align,
                is_twin: position > 0 && kinds[order[position - 1]] == kinds[i],
                successors: instance
                    .precedence
                    .after(i)
                    .iter()
                    .map(|&s| rank[s as usize])
                    .collect(),
            })
        });
        let others = if rules.on(WEIGHED_ENERGY) { MOST_FUNCTIONS - 1 } else { 0 };
        let sides = windows.iter().map(|window| window.least);
        let functions = dual_feasible::heaviest(sides, size.h, others, budget).ok()?;
        Some(Self {
            instance: instance.clone(),
            size,
            list: list.collect::<Option<_>>()?,
            functions,
        })
    }

    pub fn len(&self) -> usize {
        self.list.len()
    }

    /// Gives each job the `(x, y, size)` that `place` returns for its index.
    pub fn write_spots(&self, spots: &mut [Spot], place: impl Fn(usize) -> (i64, i64, Size)) {
        for (index, job) in self.list.iter().enumerate() {
            let (x, y, size) = place(index);
            spots[job.item] = Spot { x, y, turned: size != self.instance.items[job.item].size };
        }
    }
}
