//! What one row needs: its size, its demands, and the machines and pools that it may use.

use super::columns::Column;
use super::ids::split_ids;
use super::numbers::means_none;
use super::row::{Row, Sign};
use super::table::Table;
use crate::message::{Result, quoted, warning};
use crate::settings::{Kind, Settings};
use snugpack::{Number, Problem, Rect, Resource};
use std::collections::HashMap;

pub struct Shapes {
    /// A problem with the settings, resources, budgets, pools and machines, and no rectangle.
    pub empty: Problem,
    machines: HashMap<String, usize>,
}

/// The names in the cell `machine`.
fn machine_names<'a>(row: &'a Row<'_>) -> impl Iterator<Item = &'a str> {
    let cell = row.text(Column::Machine).filter(|cell| !means_none(cell)).unwrap_or_default();
    cell.split(|c: char| c.is_whitespace() || c == ',' || c == ';').filter(|name| !name.is_empty())
}

impl Shapes {
    pub fn new(table: &Table<'_>) -> Result<Self> {
        let (mut empty, settings, layout) = (Problem::new(), table.settings, &table.layout);
        // Each group gets its own part of the stock later.
        Settings { sheets: Default::default(), ..settings.clone() }
            .with_origin(table.convention.origin)?
            .apply(&mut empty)?;
        // A resource or a budget is named by its heading.
        let named = |amount: Number, column, option: &String| {
            let heading = layout.position(column).and_then(|at| layout.headings.get(at));
            Resource::new(amount)
                .with_name(&**heading.filter(|it| !it.is_empty()).unwrap_or(option))
        };
        for (resource, column) in settings.resources.iter().zip(layout.resources()) {
            empty.add_resource(named(resource.capacity.0, column, &resource.column))?;
        }
        for (budget, column) in settings.budgets.iter().zip(layout.budgets()) {
            empty.add_budget(named(budget.total.0, column, &budget.column))?;
        }
        settings.check_pools()?;
        for pool in &settings.pools {
            let room = pool.capacity.map_or_else(Resource::unlimited, |it| Resource::new(it.0));
            empty.add_pool(room.with_name(&*pool.name))?;
        }
        let mut shapes = Self { empty, machines: HashMap::new() };
        if layout.position(Column::Machine).is_some() {
            shapes.add_machines(table)?;
        }
        Ok(shapes)
    }

    fn add_machines(&mut self, table: &Table<'_>) -> Result<()> {
        let mut punctuated = None;
        table.for_each_row(|row| {
            if !row.is_enabled()? {
                return Ok(());
            }
            for name in machine_names(row) {
                if !self.machines.contains_key(name) {
                    let index = self
                        .empty
                        .add_machine(name)
                        .map_err(|why| row.fault(Column::Machine, why))?;
                    self.machines.insert(name.into(), index);
                }
            }
            if row.text(Column::Machine).is_some_and(|it| it.contains([',', ';']))
                && !row.is_blocked()?
            {
                punctuated.get_or_insert(row.line);
            }
            Ok(())
        })?;
        // A planning program means by `Ana;Bo` that a task needs both.
        if let Some(line) = punctuated {
            warning(format!(
                "a job with several machines, as on line {line}, needs any one of them and not all; \
                 to confirm that, separate them by spaces"
            ));
        }
        Ok(())
    }

    /// The shape of a row, whether it is blocked or not. It has no name.
    pub fn of(&self, row: &Row<'_>) -> Result<Rect> {
        let is_job = row.schema.kind == Kind::Schedule;
        let [width, height] = row.size(if is_job { Sign::NotNegative } else { Sign::Positive })?;
        let mut shape = Rect::job(width, height);
        let mut has_demand = row.text(Column::Height).or(row.text(Column::Size)).is_some();
        for (index, column) in row.layout.resources().enumerate() {
            let demand = row.number(column, Sign::NotNegative)?;
            has_demand |= demand.is_some();
            shape = shape.with_demand(index, demand.unwrap_or(Number::ZERO));
        }
        for (index, column) in row.layout.budgets().enumerate() {
            let amount = row.number(column, Sign::NotNegative)?;
            shape = shape.with_amount(index, amount.unwrap_or(Number::ZERO));
        }
        if row.text(Column::Machine).is_some() {
            shape = shape.with_machines(machine_names(row).map(|name| self.machines[name]));
        }
        if row.text(Column::Pool).is_some() {
            shape = shape.with_pools(self.pools(row)?);
        }
        if row.is_blocked()? {
            if !has_demand && shape.machines().is_empty() {
                return Err(
                    row.fault(Column::Blocked, "a blocked row needs a demand on some resource")
                );
            }
            return Ok(shape);
        }
        if row.layout.position(Column::Mode).is_some() {
            shape = shape.with_mode_name(row.text(Column::Mode).unwrap_or_default());
        }
        Ok(shape.with_mode_cost(row.number(Column::ModeCost, Sign::NotNegative)?))
    }

    /// The pools that `row` names. To name none is to allow all.
    pub fn pools(&self, row: &Row<'_>) -> Result<Vec<usize>> {
        let Some(cell) = row.text(Column::Pool) else { return Ok(Vec::new()) };
        let pools = self.empty.pools();
        let find = |name: &str| pools.iter().position(|pool| pool.name() == Some(name));
        if means_none(cell) && find(cell).is_none() {
            return Ok(Vec::new());
        }
        let unknown = |name| {
            let known: Vec<_> = pools.iter().filter_map(Resource::name).map(quoted).collect();
            let known = if known.is_empty() { "none".into() } else { known.join(", ") };
            row.fault(Column::Pool, format!("unknown pool {}; --pool gives {known}", quoted(name)))
        };
        let names = split_ids(cell, |name| find(name).is_some()).into_iter();
        names.map(|name| find(name).ok_or_else(|| unknown(name))).collect()
    }
}
