//! The items as the searches of one box see them.

use super::dual_feasible::{self, DualFeasible};
use super::excess_demand;
use super::windows::{Window, shapes, windows};
use crate::base::budget::{Budget, Limits, Stopped};
use crate::instance::features::{BUFFERS, DERIVED, JOBS, LATTICE, LISTING};
use crate::instance::{Instance, Penalty, Query, Resource, Size, Spot};
use crate::rules::{Rule, Rules};
use std::cmp::Reverse;
use std::sync::Arc;

/// Lets the searches weigh energy by [dual feasible functions](dual_feasible) too.
pub(super) const WEIGHED_ENERGY: Rule =
    Rule::new("schedule-dual-feasible", &[JOBS, LISTING, LATTICE]);

/// An item with its window in the box.
pub(crate) struct Job {
    pub item: usize,
    pub window: Window,
    /// The narrow shape and the wide one. They are equal if only one is possible.
    pub shapes: [Size; 2],
    pub y: Option<i64>,
    pub align: i64,
    pub penalty: Penalty,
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
    /// The most that the penalties may sum to.
    pub cost: Option<i64>,
    pub list: Vec<Job>,
    /// Whether they are buffers with a table, which take only their slabs.
    pub are_buffers: bool,
    /// The further resources, with their demands by job.
    pub resources: Vec<Resource>,
    /// The heaviest ways to weigh energy: a further resource or else the height, and a function.
    pub measures: Vec<(Option<usize>, DualFeasible)>,
}

/// The most functions that a search weighs energy by. Each costs time at every node.
const MOST_FUNCTIONS: usize = 3;

impl Jobs {
    /// `None` if the windows alone refute the box.
    pub fn new(instance: &Arc<Instance>, query: Query, rules: &Rules) -> Option<Self> {
        let size = query.size;
        let unlimited = Limits::default();
        let budget = &mut Budget::new(&unlimited, u64::MAX);
        let windows = windows(instance, query, budget)
            .ok()?
            .ok()
            .filter(|_| excess_demand(instance).is_none())?;
        let kinds = instance.kinds();
        let mut order = instance.precedence.sorted(instance.len());
        // A job of duration 0 can share its latest start with those that wait for it.
        let mut depth = vec![0; order.len()];
        for &i in order.iter().filter(|&&i| windows[i].least.w == instance.lead) {
            for &later in instance.precedence.after(i) {
                depth[later as usize] = depth[later as usize].max(depth[i] + 1);
            }
        }
        order.sort_by_cached_key(|&i| {
            (windows[i].latest, depth[i], Reverse(windows[i].least.h), kinds[i], i)
        });
        // Items that are alike may stand for jobs that are not.
        let has_twins = instance.features.without(LATTICE).are_within(DERIVED);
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
                penalty: instance.penalties.get(i).copied().unwrap_or_default(),
                is_twin: has_twins && position > 0 && kinds[order[position - 1]] == kinds[i],
                successors: instance
                    .precedence
                    .after(i)
                    .iter()
                    .map(|&s| rank[s as usize])
                    .collect(),
            })
        });
        let list: Vec<_> = list.collect::<Option<_>>()?;
        let by_job = |all: &Resource| Resource {
            demands: order.iter().map(|&i| all.demands[i]).collect(),
            ..all.clone()
        };
        let resources: Vec<_> = instance.resources.iter().map(by_job).collect();
        let are_buffers = instance.features.include(BUFFERS)
            || instance.modes.is_some() && instance.is_allocation();
        let (instance, cost) = (instance.clone(), query.cost);
        let mut jobs =
            Self { instance, size, cost, list, are_buffers, resources, measures: Vec::new() };
        jobs.choose_measures(rules, budget).ok()?;
        Some(jobs)
    }

    /// The capacity of a further resource or else of the height.
    pub fn capacity(&self, resource: Option<usize>) -> i64 {
        resource.map_or(self.size.h, |resource| self.resources[resource].capacity)
    }

    /// A job's narrow and wide shape, with its demand on that resource as the height.
    pub fn shapes_on(&self, resource: Option<usize>, job: usize) -> [Size; 2] {
        let demand = |shape: Size| resource.map_or(shape.h, |r| self.resources[r].demands[job]);
        self.list[job].shapes.map(|shape| Size::new(shape.w, demand(shape)))
    }

    fn choose_measures(&mut self, rules: &Rules, budget: &mut Budget) -> Result<(), Stopped> {
        let others = if rules.on(WEIGHED_ENERGY) { MOST_FUNCTIONS - 1 } else { 0 };
        let mut rated = Vec::new();
        for resource in [None].into_iter().chain((0..self.resources.len()).map(Some)) {
            let capacity = self.capacity(resource);
            let sides =
                (0..self.len()).map(|job| self.shapes_on(resource, job)).map(|[a, b]| a.meet(b));
            for function in dual_feasible::heaviest(sides.clone(), capacity, others, budget)? {
                rated.push((function.length(sides.clone(), capacity), (resource, function)));
            }
        }
        if !self.resources.is_empty() {
            rated.sort_by(|a, b| b.0.total_cmp(&a.0));
        }
        self.measures = rated.iter().take(MOST_FUNCTIONS + 1).map(|entry| entry.1).collect();
        Ok(())
    }

    /// The [clearance](Instance::clearance) of two buffers.
    pub fn clearance(&self, lower: usize, upper: usize) -> Option<i64> {
        self.instance.clearance(self.list[lower].item, self.list[upper].item)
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
