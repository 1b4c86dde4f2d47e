//! The search for sheets, as the answer to one query: each row of the box is a sheet.

use super::{PartsGoal, Saved};
use crate::base::budget::{Budget, Stopped};
use crate::engines::Context;
use crate::instance::{Kind, Packing, Parts, Plan, Size, Spot, Stock};
use crate::search::{Search, Step};
use std::sync::Arc;

struct Rows {
    context: Arc<Context>,
    size: Size,
    /// Set up by the first turn.
    goal: Option<PartsGoal>,
}

/// The search of a box for the context's items, which are plain and each of height 1.
pub(crate) fn bin_search(context: Context, size: Size) -> Box<dyn Search> {
    Box::new(Rows { context: context.into(), size, goal: None })
}

impl Rows {
    /// The stock has no limit, so that the heuristics always have a plan to improve on. The cutoff is
    /// the number of rows.
    fn goal(&self, budget: &mut Budget) -> Result<PartsGoal, Stopped> {
        let (instance, row) = (self.context.instance.clone(), Size::new(self.size.w, 1));
        let stock = Stock { size: row, count: instance.len(), cost: 1, area: row.area() };
        let parts = Parts::on_sheets(instance, vec![stock], budget)?;
        // The goal's own limits reach only its races. Those end at once, since a row needs no search.
        let (context, saved) = (self.context.clone(), Saved::default());
        let mut goal = PartsGoal::new(context, Arc::default(), parts.into(), &saved, budget)?;
        goal.known.cutoff = Some(self.size.h.into());
        goal.known.best = goal.first_plan(budget)?.map(Arc::new);
        Ok(goal)
    }
}

fn packing(parts: &Parts, plan: &Plan) -> Packing {
    let mut copies: Vec<_> = parts.kinds.iter().map(Kind::items).collect();
    let mut spots = vec![Spot::default(); parts.instance.len()];
    for (layout, y) in plan.sheets().zip(0..) {
        for part in &layout.placed {
            let item = copies[part.kind].next().expect("a plan places each copy once");
            spots[item] = Spot { y, ..part.spot };
        }
    }
    Packing::new(&parts.instance, spots)
}

impl Search for Rows {
    fn run(&mut self, budget: &mut Budget) -> Step {
        if self.goal.is_none() {
            self.goal = self.goal(budget).ok();
        }
        let Some(goal) = &mut self.goal else { return Step::Paused };
        if let Some(plan) = goal.known.counted() {
            return Step::Found(packing(&goal.shared.parts, plan));
        }
        // With no plan that counts, the bound has passed the cutoff, or the cost of a row for each item.
        if goal.frontier().is_none() {
            return Step::Exhausted;
        }
        let Some(mut turn) = goal.take() else { return Step::GaveUp };
        let start = budget.spent();
        let plan = turn.run(budget);
        goal.give(turn, plan, budget.spent() - start + 500);
        Step::Paused
    }
}
