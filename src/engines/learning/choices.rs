//! The part of a model that comes from a table of modes: presences, machines, links and budgets.
//!
//! A number that depends on a job's way, such as its length, is a variable that clauses *tie* to the
//! presences. Its bounds are then those of the ways that are still open.

use super::machine::Machine;
use super::model::{Interval, Model};
use super::pairs::Paths;
use super::penalties::Penalties;
use super::resource::Resource;
use super::task::{Mode, Task, presences};
use super::trail::{Lit, Trail, View};
use super::tuning::{FEW_WAYS, MOST_QUADRATIC_TASKS};
use super::ways::{Chosen, Way, demand, spending};
use crate::base::budget::{Budget, Stopped};
use crate::instance::{Event, Modes, Penalty, Size};
use crate::rules::Rules;
use std::collections::BTreeMap;

impl Model {
    /// Adds a clause, without the literals that are false from the start.
    pub fn add_clause(&mut self, lits: impl IntoIterator<Item = Lit>, trail: &Trail) {
        let mut clause: Vec<_> = lits.into_iter().filter(|&lit| !trail.fails(lit)).collect();
        // Of two bounds on one view, the weaker says it all.
        clause.sort_by_key(|lit| (lit.view, lit.bound));
        clause.dedup_by_key(|lit| lit.view);
        if !clause.iter().any(|&lit| trail.holds(lit)) {
            self.clauses.push(clause);
        }
    }

    /// A variable that has this `value` in each way of `job`.
    pub fn tie(&mut self, job: usize, value: impl Fn(Way) -> i64, trail: &mut Trail) -> View {
        self.tie_values(job, self.ways[job].all.iter().map(|&way| value(way)).collect(), trail)
    }

    pub fn tie_values(&mut self, job: usize, values: Vec<i64>, trail: &mut Trail) -> View {
        let mut levels = BTreeMap::<i64, Vec<Lit>>::new();
        for (&value, &presence) in values.iter().zip(&self.chosen[job].presences) {
            levels.entry(value).or_default().push(presence);
        }
        let (keys, presences): (Vec<_>, Vec<_>) = levels.into_iter().unzip();
        let [least, most] = [keys.first(), keys.last()].map(|key| key.copied().unwrap_or(0));
        let view = trail.add_variable(least, most);
        for (at, ways) in presences.into_iter().enumerate().filter(|_| least < most) {
            for &way in &ways {
                self.add_clause([!way, Lit::at_least(view, keys[at])], trail);
                self.add_clause([!way, Lit::at_most(view, keys[at])], trail);
            }
            let below = at.checked_sub(1).map(|below| Lit::at_most(view, keys[below]));
            let above = keys.get(at + 1).map(|&above| Lit::at_least(view, above));
            self.add_clause(ways.into_iter().chain(below).chain(above), trail);
        }
        self.chosen[job].tied.push((view, values));
        view
    }

    /// The literal that `job` is not left out.
    pub fn is_placed(&self, job: usize) -> Lit {
        let last = self.ways[job].all.last().zip(self.chosen[job].presences.last());
        last.filter(|last| last.0.is_none()).map_or(Lit::TRUE, |last| !*last.1)
    }

    /// Adds the presences of each job of the table, and what they say of its sizes and its place.
    pub fn add_ways(
        &mut self,
        table: &Modes,
        trail: &mut Trail,
        budget: &mut Budget,
    ) -> Result<(), Stopped> {
        self.chosen.resize_with(self.jobs.len(), Chosen::default);
        for job in 0..self.jobs.len() {
            let (item, ways) = (self.jobs.list[job].item, self.ways[job].all.clone());
            let Some(given) = table.jobs.get(item) else { continue };
            budget.charge(1000 * self.ways[job].literals(table) as u64)?;
            if ways.len() <= FEW_WAYS {
                self.chosen[job].presences = presences(ways.len(), trail, &mut self.clauses);
            } else {
                // Each way gives this variable another value, so that only one can hold.
                self.chosen[job].presences = ways.iter().map(|_| trail.add_boolean()).collect();
                self.tie_values(job, (0..ways.len() as i64).collect(), trail);
                self.clauses.push(self.chosen[job].presences.clone());
            }
            let is_linked_to_end = table.network.to(item).any(|link| link.to.is_end);
            self.add_lengths(0, job, |way| table.size(way), is_linked_to_end, trail);
            if self.axes.len() > 1 {
                self.add_lengths(1, job, |way| table.size(way).transposed(), false, trail);
            }
            let (placed, Interval { task, end }) = (self.is_placed(job), &self.axes[0][job]);
            let (start, window) = (task.start, given.item);
            let ends_in_time = Lit::at_most(end.0, window.deadline - end.1);
            self.add_clause([placed, Lit::at_most(start, 0)], trail);
            for lit in [
                Lit::at_least(start, window.min_x),
                Lit::at_most(start, window.max_x),
                ends_in_time,
            ] {
                self.add_clause([!placed, lit], trail);
            }
            for (way, presence) in ways.into_iter().zip(self.chosen[job].presences.clone()) {
                let machine = way.and_then(|way| table.held_machine(way));
                budget.charge(machine.map_or(0, |it| 200 * table.machines[it].len() as u64))?;
                self.add_place(table, job, way, presence, trail);
            }
            for machine in self.ways[job].machines.clone() {
                let holds = |way: Way| way.and_then(|way| table.held_machine(way)) == Some(machine);
                let mut own = self.ways[job]
                    .all
                    .iter()
                    .zip(&self.chosen[job].presences)
                    .filter(|it| holds(*it.0));
                let lit = match (own.next(), own.next()) {
                    (Some((_, &only)), None) => only,
                    _ => Lit::at_least(self.tie(job, |way| holds(way).into(), trail), 1),
                };
                self.chosen[job].holds.push(lit);
            }
        }
        Ok(())
    }

    /// Keeps a job's end at least its length past its start, and with `is_exact` no further.
    fn add_lengths(
        &mut self,
        axis: usize,
        job: usize,
        size: impl Fn(Way) -> Size,
        is_exact: bool,
        trail: &mut Trail,
    ) {
        let Interval { task: Task { start, .. }, end: (end, _) } = self.axes[axis][job];
        let modes = self.ways[job].all.iter().zip(&self.chosen[job].presences);
        let task =
            Task::new(start, modes.map(|(&way, &presence)| Mode { presence, size: size(way) }));
        let mut lengths: Vec<_> = task.sizes().map(|size| size.w).collect();
        self.axes[axis][job].task = task;
        if end == start {
            return;
        }
        lengths.sort_unstable();
        lengths.dedup();
        let length = self.tie(job, |way| size(way).w, trail);
        for value in lengths {
            let or_true = |lit: Lit| if trail.holds(lit) { Lit::TRUE } else { lit };
            self.arcs.add(or_true(Lit::at_least(length, value)), start, value, end);
            if is_exact {
                self.arcs.add(or_true(Lit::at_most(length, value)), end, -value, start);
            }
        }
    }

    /// Keeps a job in this way within its rows, and off the blocks of its machine.
    fn add_place(&mut self, table: &Modes, job: usize, way: Way, presence: Lit, trail: &Trail) {
        let (given, size) = (&table.jobs[self.jobs.list[job].item], table.size(way));
        if let Some(y) = self.axes.get(1).map(|axis| axis[job].task.start) {
            let pool = &table.pools[way.map_or(0, |way| way.pool.into())];
            let [low, high] = given.rows(size.h, pool, self.jobs.size.h).unwrap_or_default();
            self.add_clause([!presence, Lit::at_least(y, low)], trail);
            self.add_clause([!presence, Lit::at_most(y, high)], trail);
        }
        let x = self.axes[0][job].task.start;
        let machine = way.and_then(|way| table.held_machine(way));
        for block in machine.iter().flat_map(|&machine| &table.machines[machine]) {
            let beside = [Lit::at_most(x, block.left - size.w), Lit::at_least(x, block.right)];
            self.add_clause([!presence].into_iter().chain(beside), trail);
        }
    }

    /// Adds every link. It binds if its later job is placed, and the earlier must be placed then too.
    pub fn add_network(&mut self, table: &Modes, trail: &Trail) {
        let mut job_of_item = vec![0; self.jobs.len()];
        self.jobs.list.iter().enumerate().for_each(|(index, job)| job_of_item[job.item] = index);
        for link in &table.network.links {
            let time = |Event { job, is_end }| {
                let Interval { task, end } = &self.axes[0][job_of_item[job as usize]];
                if is_end { *end } else { (task.start, 0) }
            };
            let (from, to, (later, earlier)) =
                (time(link.from), time(link.to), link.later_and_earlier());
            let [binds, is_met] = [later, earlier].map(|item| self.is_placed(job_of_item[item]));
            self.arcs.add(binds, from.0, from.1 + link.lag - to.1, to.0);
            self.add_clause([!binds, is_met], trail);
        }
    }

    fn holds(&self, job: usize, machine: usize) -> Lit {
        let at = self.ways[job].machines.binary_search(&machine);
        at.map_or(!Lit::TRUE, |at| self.chosen[job].holds[at])
    }

    /// If two jobs hold the same machine, one of these `orders` holds.
    pub fn separate_on_machines(&mut self, (i, j): (usize, usize), orders: &[Lit], trail: &Trail) {
        for machine in Vec::from_iter(self.ways[i].common_machines(&self.ways[j])) {
            let both = [!self.holds(i, machine), !self.holds(j, machine)];
            self.add_clause(both.into_iter().chain(orders.iter().copied()), trail);
        }
    }

    /// A job of the table that takes this `demand` in each way.
    pub fn task_of_ways(&self, job: usize, demand: impl Fn(Way) -> i64) -> Task {
        let (table, start) = (self.jobs.instance.table(), self.axes[0][job].task.start);
        let ways = self.ways[job].all.iter().zip(&self.chosen[job].presences);
        let ways = ways.map(|(&way, &presence)| Mode {
            presence,
            size: Size::new(table.size(way).w, demand(way)),
        });
        let Task { least, mut modes, .. } = Task::new(start, ways);
        // With one of three ways ruled out, the job is as large as both of the others are.
        if let [a, b, c] = modes[..] {
            let without = |it: Mode, [a, b]: [Mode; 2]| Mode {
                presence: !it.presence,
                size: a.size.meet(b.size),
            };
            modes.extend([without(a, [b, c]), without(b, [a, c]), without(c, [a, b])]);
        }
        modes.retain(|mode| mode.size.h > 0 && mode.size != least);
        Task { start, least, modes }
    }

    /// Whether some job's demand on a further resource, or else on the height, depends on its way.
    pub fn has_open_demands(&self, resource: Option<usize>) -> bool {
        self.ways.iter().enumerate().any(|(job, ways)| {
            let least = self.jobs.shapes_on(resource, job)[0].h;
            ways.all.iter().any(|&way| demand(&self.jobs, job, way, resource) != least)
        })
    }

    pub fn add_machines(
        &mut self,
        table: &Modes,
        paths: &Paths,
        rules: &Rules,
        budget: &mut Budget,
    ) -> Result<(), Stopped> {
        let mut users = vec![Vec::new(); table.machines.len()];
        for (job, ways) in self.ways.iter().enumerate() {
            ways.machines.iter().for_each(|&machine| users[machine].push(job));
        }
        for (machine, users) in users.into_iter().enumerate().filter(|it| it.1.len() > 1) {
            let holds =
                |way: Way| (way.and_then(|way| table.held_machine(way)) == Some(machine)).into();
            let tasks: Vec<_> = users.iter().map(|&job| self.task_of_ways(job, holds)).collect();
            if self.has_all_orders && users.len() <= MOST_QUADRATIC_TASKS {
                budget.charge(100 * users.len().pow(2) as u64)?;
                let precedes = |i: usize, j: usize| self.precedes(users[i], users[j], paths);
                self.propagators.add(Machine::new(tasks, precedes, rules));
            } else if let Some(shared) =
                Resource::new(tasks.into_iter(), (Lit::TRUE.view, 1), rules)
            {
                self.propagators.add(shared);
            }
        }
        Ok(())
    }

    pub fn add_budgets(&mut self, table: &Modes, trail: &mut Trail) {
        for (index, &(total, _)) in table.budgets.iter().enumerate() {
            let mut terms = Vec::new();
            for job in 0..self.jobs.len() {
                if self.ways[job].all.iter().any(|&way| spending(table, way, index) > 0) {
                    let spent = self.tie(job, |way| spending(table, way, index), trail);
                    terms.push((spent, Penalty { weight: 1, after: 0 }));
                }
            }
            self.propagators.add(Penalties {
                terms,
                cost: Lit::TRUE.view,
                rate: 0,
                constant: total,
            });
        }
    }
}
