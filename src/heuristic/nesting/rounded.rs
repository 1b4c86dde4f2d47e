//! Plans for aligned parts, from those for the same parts [rounded](Rounded) up to whole cells.

use super::Sheets;
use crate::base::budget::{Budget, Stopped};
use crate::heuristic::PlanMethod;
use crate::instance::{Layout, Parts, Placed, Plan, Rounded};
use fastrand::Rng;
use std::sync::Arc;

/// Aligned parts and their sheets, in cells.
pub(in crate::heuristic) struct RoundedSheets {
    pub cells: Arc<Sheets>,
    parts: Arc<Parts>,
    rounded: Rounded,
}

impl RoundedSheets {
    pub fn new(parts: &Arc<Parts>, budget: &mut Budget) -> Result<Self, Stopped> {
        let (cells, rounded) = parts.rounded(budget)?;
        Ok(Self { cells: Sheets::new(cells.into(), budget)?.into(), parts: parts.clone(), rounded })
    }

    pub fn layout(&self, cells: &Layout) -> Layout {
        let placed = cells.placed.iter();
        let placed = placed
            .map(|&Placed { kind, spot }| Placed { kind, spot: self.rounded.spot(kind, spot) });
        Layout { placed: placed.collect(), ..*cells }
    }

    pub fn plan(&self, cells: &Plan) -> Plan {
        Plan::new(&self.parts, cells.layouts.iter().map(|it| self.layout(it).into()).collect())
    }
}

/// The search for ever better plans in cells. It keeps its own best, since a plan from elsewhere need not be
/// one of those.
pub(in crate::heuristic) struct RoundedPlans {
    sheets: Arc<RoundedSheets>,
    method: Box<dyn PlanMethod>,
    is_begun: bool,
    best: Option<Plan>,
}

impl RoundedPlans {
    /// `method` is for the cells.
    pub fn new(sheets: Arc<RoundedSheets>, method: Box<dyn PlanMethod>) -> Self {
        Self { sheets, method, is_begun: false, best: None }
    }
}

impl PlanMethod for RoundedPlans {
    fn step(
        &mut self,
        best: Option<&Plan>,
        is_proved: bool,
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> Result<Option<Plan>, Stopped> {
        let own = self.best.as_ref();
        let is_proved = is_proved && own.map(|it| it.cost) == best.map(|it| it.cost);
        let found = match self.is_begun {
            true => self.method.step(own, is_proved, rng, budget)?,
            false => self.sheets.cells.first_plan(budget)?,
        };
        self.is_begun = true;
        let Some(better) = found.filter(|plan| plan.beats(own)) else { return Ok(None) };
        // The plan is kept even if the solve has stopped.
        let _ =
            budget.charge(better.layouts.iter().map(|it| 100 + 30 * it.placed.len() as u64).sum());
        Ok(Some(self.sheets.plan(self.best.insert(better))))
    }
}
