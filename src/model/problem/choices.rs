//! What the jobs of a problem choose among: machines, pools, and the budgets that limit their modes.

use super::Problem;
use super::resources::{add_resource, replace_resource};
use crate::base::memory::SMALL;
use crate::model::{Error, ErrorKind, Number, Rect, Resource};
use std::sync::Arc;

/// The most machines that a problem may hold.
pub const MAX_MACHINES: usize = 10_000;
/// The most pools that a problem may hold.
pub const MAX_POOLS: usize = 64;
/// The most budgets that a problem may hold.
pub const MAX_BUDGETS: usize = 64;

impl Problem {
    /// Replaces a further mode of the rectangle at `index`, or adds the next one. Unlike
    /// [`Self::replace`], its time does not grow with the number of modes.
    pub(crate) fn set_mode(
        &mut self,
        index: usize,
        position: usize,
        mode: Rect,
    ) -> Result<(), Error> {
        self.rect(index)?;
        self.check_further_mode(&mode, position, &|| self.label(index))?;
        // The list of modes may have to grow, or be copied.
        Error::unless_room(SMALL, "the problem")?;
        let rect = &mut super::edit(&mut self.rects, 0)?[index];
        *rect = std::mem::replace(rect, Rect::new(0, 0)).with_mode_at(position, mode);
        Ok(())
    }

    /// Adds a machine, which runs one job at a time, and returns its index. Jobs and blocks
    /// [name](Rect::with_machines) it by that.
    pub fn add_machine(&mut self, name: impl Into<Arc<str>>) -> Result<usize, Error> {
        if self.machines.len() == MAX_MACHINES {
            return Err(Error::too_many(MAX_MACHINES, "machines"));
        }
        super::edit(&mut self.machines, 1)?.push(name.into());
        Ok(self.machines.len() - 1)
    }

    /// The names of the machines, in the order of input.
    pub fn machines(&self) -> &[Arc<str>] {
        &self.machines
    }

    /// Removes every machine. It fails while a rectangle, a hint or a block names one.
    pub fn clear_machines(&mut self) -> Result<(), Error> {
        self.check_unused("machine", |it| {
            !it.machines().is_empty() || it.hint().is_some_and(|hint| hint.machine.is_some())
        })?;
        self.machines = Arc::default();
        Ok(())
    }

    /// Adds a pool, and returns its index. Pools take the place of the box's height, which must then not
    /// be given. Each job lies in [one](Rect::with_pools), and its y counts from the bottom of that.
    pub fn add_pool(&mut self, pool: Resource) -> Result<usize, Error> {
        add_resource(&mut self.pools, ("pool", MAX_POOLS), pool)
    }

    /// Puts `pool` in place of the one at `index`.
    pub fn replace_pool(&mut self, index: usize, pool: Resource) -> Result<(), Error> {
        replace_resource(&mut self.pools, "pool", index, pool)
    }

    /// The pools, in the order of input.
    pub fn pools(&self) -> &[Resource] {
        &self.pools
    }

    /// Removes every pool. It fails while a rectangle, a hint or a block names one.
    pub fn clear_pools(&mut self) -> Result<(), Error> {
        self.check_unused("pool", |it| {
            !it.pools().is_empty() || it.hint().is_some_and(|hint| hint.pool.is_some())
        })?;
        self.pools.clear();
        Ok(())
    }

    /// Adds a resource that is used up, and returns its index. The [amounts](Rect::with_amount) of the
    /// modes that are used sum to at most its capacity.
    pub fn add_budget(&mut self, budget: Resource) -> Result<usize, Error> {
        add_resource(&mut self.budgets, ("budget", MAX_BUDGETS), budget)
    }

    /// Puts `budget` in place of the one at `index`.
    pub fn replace_budget(&mut self, index: usize, budget: Resource) -> Result<(), Error> {
        replace_resource(&mut self.budgets, "budget", index, budget)
    }

    /// The budgets, in the order of input.
    pub fn budgets(&self) -> &[Resource] {
        &self.budgets
    }

    /// Removes every budget. It fails while a rectangle uses one.
    pub fn clear_budgets(&mut self) -> Result<(), Error> {
        self.check_unused("budget", |it| it.amounts().next().is_some())?;
        self.budgets.clear();
        Ok(())
    }

    fn check_unused(&self, kind: &str, names_one: fn(&Rect) -> bool) -> Result<(), Error> {
        let rect = self.rects.iter().position(|rect| rect.modes().any(names_one));
        let block = || self.blocks.iter().position(names_one);
        let block = || block().map(|index| self.blocks[index].block_label(index));
        rect.map(|index| self.label(index)).or_else(block).map_or(Ok(()), |label| {
            Err(Error::new(ErrorKind::Conflict, format!("{label} still names a {kind}")))
        })
    }

    /// Whether a solution may leave rectangles out: to select a subset, or at their skip costs.
    pub fn may_leave_out(&self) -> bool {
        self.selects() || self.rects.iter().any(|rect| rect.skip_cost().is_some())
    }

    /// Whether some job pays for leaving its hint. The hints are then a part of the question.
    pub fn prices_moves(&self) -> bool {
        self.rects.iter().any(|rect| self.cost_to_move(rect).is_some())
    }

    /// What `rect` pays for leaving its hint, if it has one and that is not 0.
    pub(crate) fn cost_to_move(&self, rect: &Rect) -> Option<Number> {
        let cost = rect.move_cost().or(self.move_cost())?;
        (cost > Number::ZERO && rect.hint().is_some()).then_some(cost)
    }

    /// Whether a solution must tell of modes, machines or pools.
    pub(crate) fn has_choices(&self) -> bool {
        !self.pools.is_empty()
            || self.rects.iter().any(|rect| rect.mode_count() > 1 || !rect.machines().is_empty())
    }
}
