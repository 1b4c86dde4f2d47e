//! Looks for ever better plans, a turn at a time.

use super::PlanMethod;
use super::nesting::{
    Consolidation, OffcutSearch, Restocking, RoundedPlans, Selection, Sheets, is_crowded,
};
use super::rounded::ROUNDED;
use super::schedule::JobSelection;
use super::tuning::TICKS_PER_REPORT;
use crate::base::budget::Budget;
use crate::instance::Plan;
use crate::instance::features::{BLOCKS, CUTS, JOBS, ROTATION, STOCK_FLAWS};
use crate::rules::{Rule, Rules};
use fastrand::Rng;
use std::sync::Arc;

const CONSOLIDATION: Rule =
    Rule::new("heuristic-consolidation", &[ROTATION, BLOCKS, CUTS, STOCK_FLAWS]);
const RESTOCKING: Rule = Rule::new("heuristic-restocking", &[ROTATION, BLOCKS, CUTS, STOCK_FLAWS]);
const SELECTION: Rule = Rule::new("heuristic-selection", &[ROTATION, BLOCKS, CUTS, STOCK_FLAWS]);
const JOB_SELECTION: Rule = Rule::new("heuristic-job-selection", &[JOBS, BLOCKS]);
pub(super) const SWITCHES: [Rule; 5] =
    [CONSOLIDATION, RESTOCKING, SELECTION, JOB_SELECTION, ROUNDED];

pub(crate) struct Planner {
    method: Box<dyn PlanMethod>,
    rng: Rng,
    /// The best plan that has not been handed over, and the ticks until one may be.
    own: Option<Plan>,
    wait: u64,
    interval: u64,
}

fn method(sheets: &Arc<Sheets>, best: Option<&Plan>, rules: &Rules) -> Option<Box<dyn PlanMethod>> {
    if let Some(rounded) = sheets.rounded.clone().filter(|_| rules.on(ROUNDED)) {
        let own = method(&rounded.cells, best, &rules.for_instance(&rounded.cells.parts.instance))?;
        return Some(Box::new(RoundedPlans::new(rounded, own)));
    }
    let parts = &sheets.parts;
    let is_crowded = best.is_some_and(|best| best.layouts.iter().any(|it| is_crowded(it)));
    let has_sizes = parts.stock.iter().filter(|stock| stock.count > 0).count() > 1;
    let restocks = has_sizes && rules.on(RESTOCKING);
    let method: Box<dyn PlanMethod> = match (parts.instance.has_plain_parts(), parts.is_subset) {
        _ if parts.kinds.is_empty() => return None,
        (false, true) if rules.on(JOB_SELECTION) => Box::new(JobSelection::new(parts.clone())),
        _ if is_crowded && !restocks => return None,
        (true, true) if rules.on(SELECTION) => {
            let values = parts.kinds.iter().map(|kind| kind.value).collect();
            Box::new(Selection::new(sheets.clone(), 0, values, parts.counts()))
        }
        (true, false) if rules.on(CONSOLIDATION) => match parts.min_offcut {
            Some(least) => Box::new(OffcutSearch::new(sheets.clone(), least)),
            None => Box::new(Consolidation::new(sheets.clone())),
        },
        _ => return None,
    };
    Some(if restocks { Box::new(Restocking::new(sheets.clone(), method)) } else { method })
}

impl Planner {
    /// `None` if there is nothing that it could do for `best`.
    pub fn new(
        sheets: &Arc<Sheets>,
        best: Option<&Plan>,
        rules: &Rules,
        seed: u64,
    ) -> Option<Self> {
        let parts = &sheets.parts;
        let method = method(sheets, best, rules)?;
        let listed = best
            .filter(|_| parts.has_patterns)
            .map(|best| best.layouts.iter().map(|it| it.placed.len()).sum());
        let interval = TICKS_PER_REPORT * listed.unwrap_or(parts.instance.len()) as u64;
        Some(Self { method, rng: Rng::with_seed(seed), own: None, wait: 0, interval })
    }

    /// Takes one turn, and may return a plan that beats `best`.
    pub fn run(
        &mut self,
        best: Option<&Plan>,
        is_proved: bool,
        budget: &mut Budget,
    ) -> Option<Plan> {
        self.own.take_if(|own| !own.beats(best));
        let start = budget.spent();
        loop {
            let best = self.own.as_ref().or(best);
            let Ok(found) = self.method.step(best, is_proved, &mut self.rng, budget) else {
                return self.own.take();
            };
            if found.as_ref().is_some_and(|plan| plan.beats(best)) {
                self.own = found;
            }
            if !budget.spend(20) {
                break;
            }
        }
        self.wait = self.wait.saturating_sub(budget.spent() - start);
        let is_due = self.wait == 0 || budget.charge(0).is_err();
        self.own.take_if(|_| is_due).inspect(|_| self.wait = self.interval)
    }
}
