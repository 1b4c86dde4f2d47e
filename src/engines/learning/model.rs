//! The variables and constraints of one box.

use super::arcs::Arcs;
use super::penalties::Penalties;
use super::propagator::Propagator;
use super::resource::{Resource, Task};
use super::trail::{Lit, Trail, View};
use crate::instance::Size;
use crate::instance::features::{
    FREE_ITEMS, JOBS, PENALTIES, PRECEDENCE, RESOURCES, ROTATION, WINDOWS, Y_LIMITS, ZERO_SIZES,
};
use crate::presolve::jobs::Jobs;
use crate::rules::{Rule, Rules};

/// Interchangeable items can be renamed so that they start in their order.
pub(super) const TWINS: Rule = Rule::new("learning-twins", &[JOBS]);

/// In a packing or in its mirror image, the leftmost item of a chosen kind is in the left half.
pub(super) const MIRROR_X: Rule = Rule::new("learning-mirror-x", &[FREE_ITEMS, Y_LIMITS]);

/// Turning a packing upside down changes no x, so a chosen item can be kept in the lower half.
pub(super) const MIRROR_Y: Rule = Rule::new(
    "learning-mirror-y",
    &[ROTATION, WINDOWS, PRECEDENCE, RESOURCES, ZERO_SIZES, PENALTIES],
);

/// With a longer side than this, branching on coordinates alone may take too many small steps.
const FINE_GRID: i64 = 1_000;

/// A job along one axis. Its far edge is `end.0 + end.1`.
#[derive(Clone, Copy)]
pub(super) struct Interval {
    pub task: Task,
    pub end: (View, i64),
}

/// One way to keep two jobs apart: `first` ends before `second` starts.
#[derive(Clone, Copy)]
pub(super) struct Order {
    pub lit: Lit,
    pub is_along_x: bool,
    pub first: (View, i64),
    pub second: View,
}

pub(super) struct Model {
    pub jobs: Jobs,
    /// x and, in contiguous mode, y.
    pub axes: Vec<Vec<Interval>>,
    /// The orders of the jobs `i < j`, at `j * (j - 1) / 2 + i`.
    orders: Vec<Vec<Order>>,
    /// The views from this one up are Booleans.
    pub first_boolean: View,
    /// Whether the grid is so fine that the search must also branch on orders alone.
    pub is_fine: bool,
    pub arcs: Arcs,
    pub propagators: Vec<Box<dyn Propagator>>,
    pub clauses: Vec<Vec<Lit>>,
}

impl Model {
    pub fn new(jobs: Jobs, rules: &Rules, trail: &mut Trail) -> Self {
        let (size, cumulative) = (jobs.size, jobs.instance.cumulative);
        let mut model = Self {
            axes: vec![Vec::new(); if cumulative { 1 } else { 2 }],
            orders: Vec::new(),
            first_boolean: 0,
            is_fine: size.w > FINE_GRID || !cumulative && size.h > FINE_GRID,
            arcs: Arcs::default(),
            propagators: Vec::new(),
            clauses: Vec::new(),
            jobs,
        };
        model.add_coordinates(rules, trail);
        model.first_boolean = trail.views() as View;
        model.add_turns(trail);
        model.add_orders(rules.on(TWINS), trail);
        let mut add_resource = |tasks: &mut dyn Iterator<Item = Task>, capacity| {
            let tasks: Vec<_> = tasks.filter(|task| task.sizes[0].area() > 0).collect();
            if !tasks.is_empty() {
                model.propagators.push(Box::new(Resource::new(tasks, capacity, rules)));
            }
        };
        for (axis, capacity) in model.axes.iter().zip([size.h, size.w]) {
            add_resource(&mut axis.iter().map(|interval| interval.task), capacity);
        }
        let tasks = || model.axes[0].iter().map(|interval| interval.task).enumerate();
        for (index, resource) in model.jobs.resources.iter().enumerate() {
            let on_it =
                |(job, task)| Task { sizes: model.jobs.shapes_on(Some(index), job), ..task };
            add_resource(&mut tasks().map(on_it), resource.capacity);
        }
        if let Some(most) = model.jobs.cost {
            let terms = tasks().map(|(job, task)| (task.start, model.jobs.list[job].penalty));
            model.propagators.push(Box::new(Penalties { terms: terms.collect(), most }));
        }
        model
    }

    pub fn orders(&self, i: usize, j: usize) -> &[Order] {
        let (i, j) = (i.min(j), i.max(j));
        &self.orders[j * (j - 1) / 2 + i]
    }

    fn add_coordinates(&mut self, rules: &Rules, trail: &mut Trail) {
        let (list, size) = (&self.jobs.list, self.jobs.size);
        let firsts = (0..list.len()).filter(|&i| !list[i].is_twin);
        let largest = firsts.max_by_key(|&i| list[i].shapes[0].area());
        for (index, job) in list.iter().enumerate() {
            let halved =
                |rule, most| if largest == Some(index) && rules.on(rule) { most / 2 } else { most };
            let window = job.window;
            let any_y = (0, halved(MIRROR_Y, size.h - window.least.h));
            let sides = [
                ((window.earliest, halved(MIRROR_X, window.latest)), window.latest_end, job.shapes),
                (
                    job.y.or((window.least.h == 0).then_some(0)).map_or(any_y, |y| (y, y)),
                    size.h,
                    job.shapes.map(Size::transposed),
                ),
            ];
            for (axis, ((least, most), limit, sizes)) in self.axes.iter_mut().zip(sides) {
                let start = trail.add_variable(least, most);
                let end = if job.can_turn() {
                    (trail.add_variable(0, limit), 0)
                } else {
                    (start, sizes[0].w)
                };
                axis.push(Interval { task: Task { start, sizes, wide: Lit::TRUE }, end });
            }
            if job.align > 1 {
                self.arcs.align(self.axes[1][index].task.start, job.align);
            }
        }
        let x = &self.axes[0];
        for (index, job) in list.iter().enumerate() {
            let (end, offset) = x[index].end;
            for &later in &job.successors {
                let weight = offset - self.jobs.instance.lead;
                self.arcs.add(Lit::TRUE, end, weight, x[later as usize].task.start);
            }
            if job.is_twin && rules.on(TWINS) {
                self.arcs.add(Lit::TRUE, x[index - 1].task.start, 0, x[index].task.start);
            }
        }
    }

    fn add_turns(&mut self, trail: &mut Trail) {
        for (index, _) in self.jobs.list.iter().enumerate().filter(|job| job.1.can_turn()) {
            let wide = trail.add_boolean();
            for axis in &mut self.axes {
                let Interval { task, end: (end, _) } = &mut axis[index];
                task.wide = wide;
                let [a, b] = task.sizes.map(|size| size.w);
                self.arcs.add(Lit::TRUE, task.start, a.min(b), *end);
                self.arcs.add(if a < b { wide } else { !wide }, task.start, a.max(b), *end);
            }
        }
    }

    /// For each job, whether each other one waits for it, directly or not.
    fn descendants(&self) -> Vec<Vec<bool>> {
        let count = self.jobs.len();
        let mut table = vec![vec![false; count]; count];
        for (index, job) in self.jobs.list.iter().enumerate().rev() {
            let (row, later_rows) = table[index..].split_at_mut(1);
            for later in job.successors.iter().map(|&later| later as usize) {
                row[0][later] = true;
                row[0].iter_mut().zip(&later_rows[later - index - 1]).for_each(|(a, b)| *a |= b);
            }
        }
        table
    }

    fn add_orders(&mut self, twins_in_order: bool, trail: &mut Trail) {
        let descendants = self.descendants();
        let mut first_twin = 0;
        for j in 0..self.jobs.len() {
            if !(twins_in_order && self.jobs.list[j].is_twin) {
                first_twin = j;
            }
            for (i, follows) in descendants.iter().map(|row| row[j]).enumerate().take(j) {
                let is_apart = follows && self.jobs.instance.lead == 0;
                let orders = if is_apart {
                    Vec::new()
                } else {
                    self.separate(i, j, follows || i >= first_twin, trail)
                };
                self.orders.push(orders);
            }
        }
    }

    /// Makes a Boolean for each way in which two jobs can be apart, unless they always are. With
    /// `in_order`, `j` cannot be left of `i`.
    fn separate(&mut self, i: usize, j: usize, in_order: bool, trail: &mut Trail) -> Vec<Order> {
        let (a, b) = (self.jobs.list[i].window, self.jobs.list[j].window);
        let (cumulative, resources) = (self.jobs.instance.cumulative, &self.jobs.resources);
        let exclude_each_other =
            resources.iter().any(|it| it.demands[i] > it.capacity - it.demands[j])
                || cumulative && a.least.h > self.jobs.size.h - b.least.h;
        let may_stack = !cumulative && !exclude_each_other && a.least.h.min(b.least.h) > 0;
        let must_separate = exclude_each_other || may_stack;
        if a.least.w.min(b.least.w) == 0 {
            return Vec::new();
        }
        if a.latest_end <= b.earliest
            || b.latest_end <= a.earliest
            || !(must_separate || self.is_fine)
        {
            return Vec::new();
        }
        let mut orders = Vec::new();
        for (number, axis) in self.axes.iter().enumerate().take(1 + usize::from(may_stack)) {
            let ways = if in_order && number == 0 { 1 } else { 2 };
            for (first, second) in [(axis[i], axis[j]), (axis[j], axis[i])].into_iter().take(ways) {
                let reach = trail.lower(first.task.start) + first.task.size(trail).0.w;
                let (first, second) = (first.end, second.task.start);
                if reach <= trail.upper(second) {
                    let lit = trail.add_boolean();
                    self.arcs.add(lit, first.0, first.1, second);
                    orders.push(Order { lit, is_along_x: number == 0, first, second });
                }
            }
        }
        if must_separate {
            self.clauses.push(orders.iter().map(|order| order.lit).collect());
        }
        orders
    }
}
