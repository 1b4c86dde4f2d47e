//! The variables and constraints of one box.

use super::arcs::Arcs;
use super::draft::{Draft, machine_jobs};
use super::machine::Machine;
use super::pairs::{Link, Meeting, Needed, Pair, Paths, always_precedes, links};
use super::propagator::Propagators;
use super::resource::Resource;
use super::task::{Mode, Task, presences};
use super::trail::{Lit, Trail, View};
use super::ways::{Chosen, Ways, demand};
use crate::base::budget::{Budget, Stopped};
use crate::instance::Size;
use crate::instance::features::{
    FREE_ITEMS, JOBS, LATTICE, PENALTIES, PRECEDENCE, RESOURCES, ROTATION, WINDOWS, Y_LIMITS,
    ZERO_SIZES,
};
use crate::presolve::jobs::Jobs;
use crate::rules::{Rule, Rules};

/// Interchangeable items can be renamed so that they start in their order.
pub(super) const TWINS: Rule = Rule::new("learning-twins", &[JOBS, LATTICE]);

/// In a packing or in its mirror image, the leftmost item of a chosen kind is in the left half. It is
/// then in the left half of any wider box too.
pub(super) const MIRROR_X: Rule = Rule::new("learning-mirror-x", &[FREE_ITEMS, Y_LIMITS]);

/// Turning a packing upside down changes no x, so a chosen item can be kept in the lower half.
pub(super) const MIRROR_Y: Rule = Rule::new(
    "learning-mirror-y",
    &[ROTATION, WINDOWS, PRECEDENCE, RESOURCES, ZERO_SIZES, PENALTIES],
);

/// A job along one axis. Its far edge is `end.0 + end.1`.
pub(super) struct Interval {
    pub task: Task,
    pub end: (View, i64),
}

/// One way to keep two jobs apart: while `lit` holds, `first` ends before `second` starts.
#[derive(Clone, Copy)]
pub(super) struct Order {
    pub lit: Lit,
    pub axis: u8,
    pub first: u32,
    pub second: u32,
}

impl Order {
    fn pair(&self) -> (u32, u32) {
        (self.first.max(self.second), self.first.min(self.second))
    }
}

pub(super) struct Model {
    pub jobs: Jobs,
    /// For each job if there is a table of modes, and else empty.
    pub ways: Vec<Ways>,
    pub chosen: Vec<Chosen>,
    /// Each job that has a move cost, with the literal that it pays.
    pub moves: Vec<(usize, Lit)>,
    /// x and, in contiguous mode, y.
    pub axes: Vec<Vec<Interval>>,
    /// By rising [`Order::pair`].
    pub orders: Vec<Order>,
    /// The sum of the penalties if that has a limit, and else the width of the box. The constraints
    /// read its upper bound alone.
    pub objective: View,
    /// The views from this one up are Booleans.
    pub first_boolean: View,
    /// Whether the grid is so fine that the search must also branch on orders alone.
    pub is_fine: bool,
    /// Whether any two jobs that may exclude each other have their orders.
    pub has_all_orders: bool,
    pub arcs: Arcs,
    pub propagators: Propagators,
    pub clauses: Vec<Vec<Lit>>,
}

impl Model {
    pub fn new(
        draft: Draft,
        rules: &Rules,
        trail: &mut Trail,
        budget: &mut Budget,
    ) -> Result<Self, Stopped> {
        let Draft { jobs, paths, ways, pairs, needed } = draft;
        let table = jobs.instance.modes.clone();
        let width = trail.add_variable(0, jobs.size.w);
        let mut model = Self {
            axes: (0..if jobs.instance.cumulative { 1 } else { 2 }).map(|_| Vec::new()).collect(),
            orders: Vec::new(),
            objective: jobs.cost.map_or(width, |most| trail.add_variable(0, most)),
            first_boolean: 0,
            ways,
            chosen: Vec::new(),
            moves: Vec::new(),
            is_fine: needed == Needed::All,
            has_all_orders: needed != Needed::Stacked,
            arcs: Arcs::default(),
            propagators: Propagators::default(),
            clauses: Vec::new(),
            jobs,
        };
        model.add_coordinates(rules, trail);
        model.first_boolean = trail.views() as View;
        model.add_modes(trail);
        if let Some(table) = &table {
            model.add_ways(table, trail, budget)?;
            model.add_network(table, trail);
            model.add_budgets(table, trail);
        }
        model.add_links(width, rules);
        let mut first_twin = Vec::with_capacity(model.jobs.len());
        for (index, job) in model.jobs.list.iter().enumerate() {
            let is_ordered = job.is_twin && rules.on(TWINS);
            first_twin.push(if is_ordered { first_twin[index - 1] } else { index });
        }
        for Pair { i, j, meeting } in pairs {
            budget.charge(200)?;
            let (i, j) = (i as usize, j as usize);
            let is_in_order = paths.starts_no_later(i, j) || i >= first_twin[j];
            model.separate((i, j), meeting, is_in_order, trail);
        }
        match model.jobs.are_buffers {
            true => model.add_buffers(rules, trail, budget)?,
            false => model.add_resources(width, &paths, rules, budget)?,
        }
        if let Some(table) = &table {
            model.add_machines(table, &paths, rules, budget)?;
            model.add_surrogates(table, width, rules, trail, budget)?;
        }
        if model.jobs.cost.is_some() {
            model.add_objective(trail);
        }
        Ok(model)
    }

    /// The height, and then each further resource.
    pub fn resources(&self) -> impl Iterator<Item = Option<usize>> + use<> {
        [None].into_iter().chain((0..self.jobs.resources.len()).map(Some))
    }

    /// The ways to keep two jobs apart.
    pub fn orders_of(&self, i: usize, j: usize) -> &[Order] {
        let pair = (i.max(j) as u32, i.min(j) as u32);
        let rest = &self.orders[self.orders.partition_point(|order| order.pair() < pair)..];
        &rest[..rest.iter().take_while(|order| order.pair() == pair).count()]
    }

    /// The end of an order's first job, and the start of its second.
    pub fn edges(&self, order: &Order) -> ((View, i64), View) {
        let axis = &self.axes[order.axis as usize];
        let first = &axis[order.first as usize];
        let end = self.clearance(order).map_or(first.end, |it| (first.task.start, it));
        (end, axis[order.second as usize].task.start)
    }

    /// For an order of two buffers along y, how far apart it puts their offsets.
    fn clearance(&self, order: &Order) -> Option<i64> {
        let is_of_buffers = self.jobs.are_buffers && order.axis == 1;
        is_of_buffers.then(|| self.jobs.clearance(order.first as usize, order.second as usize))?
    }

    fn add_coordinates(&mut self, rules: &Rules, trail: &mut Trail) {
        let (list, size) = (&self.jobs.list, self.jobs.size);
        let phase = self.jobs.instance.lattice.phase;
        let firsts = (0..list.len()).filter(|&i| !list[i].is_twin);
        let largest = firsts.max_by_key(|&i| list[i].shapes[0].area());
        for (index, job) in list.iter().enumerate() {
            let halved =
                |rule, most| if largest == Some(index) && rules.on(rule) { most / 2 } else { most };
            let (window, mut shapes, mut align) = (job.window, job.shapes, job.align);
            let any_y = (0, halved(MIRROR_Y, size.h - window.least.h));
            let mut rows = job.y.or((window.least.h == 0).then_some(0)).map_or(any_y, |y| (y, y));
            if let Some(table) =
                self.jobs.instance.modes.as_ref().filter(|it| job.item < it.jobs.len())
            {
                let sizes = self.ways[index].all.iter().map(|&way| table.size(way));
                shapes = [Size::meet, Size::join]
                    .map(|both| sizes.clone().reduce(both).unwrap_or(window.least));
                (rows, align) = (any_y, table.jobs[job.item].item.align);
            }
            let sides = [
                ((window.earliest, halved(MIRROR_X, window.latest)), window.latest_end, shapes),
                (rows, size.h, shapes.map(Size::transposed)),
            ];
            for (axis, ((first, last), limit, [least, other])) in self.axes.iter_mut().zip(sides) {
                let start = trail.add_variable(first, last);
                let end = if least.w != other.w {
                    (trail.add_variable(0, limit), 0)
                } else {
                    (start, least.w)
                };
                axis.push(Interval { task: Task { start, least, modes: Vec::new() }, end });
            }
            if align > 1 {
                self.arcs.align(self.axes[1][index].task.start, align, phase.h);
            }
            if let align_x @ 2.. = self.jobs.instance.items[job.item].align_x {
                self.arcs.align(self.axes[0][index].task.start, align_x, phase.w);
            }
        }
    }

    fn add_modes(&mut self, trail: &mut Trail) {
        for (index, job) in self.jobs.list.iter().enumerate().filter(|job| job.1.can_turn()) {
            let presences = presences(job.shapes.len(), trail, &mut self.clauses);
            for (axis, sizes) in
                self.axes.iter_mut().zip([job.shapes, job.shapes.map(Size::transposed)])
            {
                let Interval { task, end: (end, _) } = &mut axis[index];
                let modes = presences.iter().zip(sizes);
                *task =
                    Task::new(task.start, modes.map(|(&presence, size)| Mode { presence, size }));
                self.arcs.add(Lit::TRUE, task.start, task.least.w, *end);
                for mode in task.modes.iter().filter(|mode| mode.size.w > task.least.w) {
                    self.arcs.add(mode.presence, task.start, mode.size.w, *end);
                }
            }
        }
    }

    /// Adds the precedences, the order of twins, and the limit that `width` puts on every end.
    fn add_links(&mut self, width: View, rules: &Rules) {
        let x = &self.axes[0];
        // A job needs no limit of its own if a later one is sure to end no sooner.
        let mut may_end_last = vec![true; x.len()];
        for Link { from, to, lag } in links(&self.jobs) {
            // The network of a table has the precedences too.
            if self.ways.is_empty() {
                self.arcs.add(Lit::TRUE, x[from].end.0, x[from].end.1 + lag, x[to].task.start);
            }
            may_end_last[from] &= to <= from || lag + x[to].task.least.w < 0;
        }
        for (index, job) in self.jobs.list.iter().enumerate() {
            if job.is_twin && rules.on(TWINS) {
                self.arcs.add(Lit::TRUE, x[index - 1].task.start, 0, x[index].task.start);
            }
            if may_end_last[index] {
                self.arcs.add_one_way(Lit::TRUE, width ^ 1, x[index].end.1, x[index].end.0 ^ 1);
            }
        }
    }

    /// Makes a literal for each way in which two jobs can be apart. With `is_in_order`, `j` cannot be
    /// left of `i`.
    fn separate(
        &mut self,
        (i, j): (usize, usize),
        meeting: Meeting,
        is_in_order: bool,
        trail: &mut Trail,
    ) {
        let known = self.orders.len();
        for axis in 0..if meeting == Meeting::Stacked { 2 } else { 1 } {
            let ways = if is_in_order && axis == 0 { 1 } else { 2 };
            for (first, second) in [(i, j), (j, i)].into_iter().take(ways) {
                let [a, b] = [first, second].map(|job| &self.axes[axis as usize][job].task);
                let order =
                    Order { lit: Lit::TRUE, axis, first: first as u32, second: second as u32 };
                let length = self.clearance(&order).unwrap_or(a.least.w);
                if trail.lower(a.start) + length <= trail.upper(b.start) {
                    self.orders.push(order);
                }
            }
        }
        let count = self.orders.len() - known;
        // Exactly one order holds of two jobs that exclude each other.
        let lits = match meeting {
            Meeting::Excluded => presences(count, trail, &mut self.clauses),
            _ => (0..count).map(|_| trail.add_boolean()).collect(),
        };
        for (at, &lit) in (known..).zip(&lits) {
            self.orders[at].lit = lit;
            let ((end, offset), start) = self.edges(&self.orders[at]);
            self.arcs.add(lit, end, offset, start);
        }
        if !self.ways.is_empty() && meeting != Meeting::Excluded {
            let along_x = self.orders[known..].iter().filter(|order| order.axis == 0);
            self.separate_on_machines(
                (i, j),
                &Vec::from_iter(along_x.map(|order| order.lit)),
                trail,
            );
        }
        if meeting == Meeting::Stacked {
            self.clauses.push(lits);
        }
    }

    fn add_resources(
        &mut self,
        width: View,
        paths: &Paths,
        rules: &Rules,
        budget: &mut Budget,
    ) -> Result<(), Stopped> {
        for resource in self.resources() {
            budget.charge(100 * self.jobs.len() as u64)?;
            let task = |job: usize| self.task_on(resource, job);
            let users = machine_jobs(&self.jobs, resource);
            if let Some(users) =
                users.filter(|_| self.has_all_orders && !self.has_open_demands(resource))
            {
                budget.charge(100 * users.len().pow(2) as u64)?;
                let precedes = |i: usize, j: usize| self.precedes(users[i], users[j], paths);
                let tasks = users.iter().map(|&job| task(job)).collect();
                self.propagators.add(Machine::new(tasks, precedes, rules));
            } else if let Some(shared) = Resource::new(
                (0..self.jobs.len()).map(task),
                // This view is the constant 0.
                (Lit::TRUE.view, self.jobs.capacity(resource)),
                rules,
            ) {
                self.propagators.add(shared);
            }
        }
        let rows = self.axes.iter().skip(1).flatten().map(|interval| interval.task.clone());
        if let Some(rows) = Resource::new(rows, (width, 0), rules) {
            self.propagators.add(rows);
        }
        Ok(())
    }

    /// A job with its demand on a further resource or else on the height.
    fn task_on(&self, resource: Option<usize>, job: usize) -> Task {
        if self.ways.get(job).is_some_and(|ways| !ways.all.is_empty()) {
            return self.task_of_ways(job, |way| demand(&self.jobs, job, way, resource));
        }
        let (mut task, shapes) =
            (self.axes[0][job].task.clone(), self.jobs.shapes_on(resource, job));
        task.modes.iter_mut().zip(shapes).for_each(|(mode, size)| mode.size = size);
        Task { least: shapes[0].meet(shapes[1]), ..task }
    }

    /// The literal that one job ends before another starts, for two that may exclude each other.
    pub fn precedes(&self, first: usize, second: usize, paths: &Paths) -> Lit {
        match self
            .orders_of(first, second)
            .iter()
            .find(|it| it.axis == 0 && it.first as usize == first)
        {
            Some(order) => order.lit,
            None if always_precedes(&self.jobs, paths, first, second) => Lit::TRUE,
            None => !Lit::TRUE,
        }
    }
}
