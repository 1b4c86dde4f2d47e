//! The part of a model that is for buffers with a table: their shared offsets, and their loads.
//!
//! Such buffers take only their slabs, so they have no task on the height. Two of them are in order when
//! their offsets differ by their clearance.

use super::model::Model;
use super::resource::Resource;
use super::task::{Mode, Task};
use super::trail::{Lit, Trail};
use super::ways::Way;
use crate::base::budget::{Budget, Stopped};
use crate::instance::{Allocation, Size};
use crate::presolve::Load;
use crate::rules::Rules;

impl Model {
    pub fn add_buffers(
        &mut self,
        rules: &Rules,
        trail: &mut Trail,
        budget: &mut Budget,
    ) -> Result<(), Stopped> {
        let (instance, top) = (self.jobs.instance.clone(), self.jobs.size.h);
        let (table, allocation) = (instance.table(), Allocation::new(&instance, top, budget)?);
        // One job stands for each tenant, and the others follow it.
        let mut firsts = vec![None; allocation.tenants.len()];
        for job in 0..self.jobs.len() {
            let first = *firsts[allocation.tenant_of[self.jobs.list[job].item]].get_or_insert(job);
            for (from, to) in [(job, first), (first, job)].into_iter().filter(|_| job != first) {
                self.arcs.add(
                    Lit::TRUE,
                    self.axes[1][from].task.start,
                    0,
                    self.axes[1][to].task.start,
                );
                self.add_clause([!self.is_placed(from), self.is_placed(to)], trail);
            }
        }
        let mut loads = Vec::new();
        for (tenant, job) in firsts.into_iter().flatten().enumerate() {
            for Load { start, end, height, .. } in Load::of_tenant(&allocation, tenant) {
                budget.charge(200 * (1 + table.pools.len()) as u64)?;
                loads.push((job, trail.add_variable(start, start), Size::new(end - start, height)));
            }
        }
        // All the pools together, and then each by itself.
        let each = table.pools.iter().enumerate().filter(|_| table.pools.len() > 1);
        let each = each.map(|(index, pool)| (Some(index), pool.height.min(top - pool.base)));
        for (pool, capacity) in [(None, table.capacity(top))].into_iter().chain(each) {
            let tasks = loads.iter().filter(|load| load.2.h <= capacity);
            let tasks = tasks.map(|&(job, start, size)| match self.lies_in(job, pool) {
                Lit::TRUE => Task { start, least: size, modes: Vec::new() },
                presence if presence == !Lit::TRUE => Task::new(start, []),
                presence => {
                    Task { start, least: Size::default(), modes: vec![Mode { presence, size }] }
                }
            });
            if let Some(load) = Resource::new(tasks, (Lit::TRUE.view, capacity), rules) {
                self.propagators.add(load);
            }
        }
        Ok(())
    }

    /// The literal that a job lies in this pool, or in any. What stands in for a block counts in none by
    /// itself.
    fn lies_in(&self, job: usize, pool: Option<usize>) -> Lit {
        let Some(pool) = pool else { return self.is_placed(job) };
        let is_there = |way: &Way| way.is_some_and(|way| usize::from(way.pool) == pool);
        let at = self.ways[job].all.iter().position(is_there);
        at.map_or(!Lit::TRUE, |at| self.chosen[job].presences[at])
    }
}
