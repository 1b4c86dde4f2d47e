//! Consolidation that leaves one large offcut: it also squeezes the parts of the last sheet to one end.

use super::consolidation::Consolidation;
use super::slicing::view;
use super::squeeze::Squeeze;
use super::{Blank, Sheets};
use crate::base::budget::{Budget, Stopped};
use crate::heuristic::PlanMethod;
use crate::heuristic::tuning::OFFCUT_PERIODS;
use crate::instance::{Layout, Plan, Saw, Size};
use crate::model::Direction::{Horizontal, Vertical};
use fastrand::Rng;
use std::sync::Arc;

pub(in crate::heuristic) struct OffcutSearch {
    sheets: Arc<Sheets>,
    least: Size,
    consolidation: Consolidation,
    /// The plan with the least on its last sheet. Its offcut may be small until it is squeezed.
    emptiest: Option<Plan>,
    squeeze: Squeeze,
    /// The plan that is being squeezed, less its last sheet.
    others: Vec<Arc<Layout>>,
    steps: usize,
}

impl OffcutSearch {
    pub fn new(sheets: Arc<Sheets>, least: Size) -> Self {
        let (consolidation, squeeze) =
            (Consolidation::new(sheets.clone()), Squeeze::new(sheets.clone()));
        Self { sheets, least, consolidation, emptiest: None, squeeze, others: Vec::new(), steps: 0 }
    }

    fn note(&mut self, plan: Option<&Plan>) {
        let rank = |plan: &Plan| (plan.cost, plan.last_area);
        if plan.is_some_and(|plan| self.emptiest.as_ref().is_none_or(|own| rank(plan) < rank(own)))
        {
            self.emptiest = plan.cloned();
        }
    }

    /// Aims at a margin right across the last sheet that would beat the offcut of `best`.
    fn begin(&mut self, best: &Plan, rng: &mut Rng, budget: &mut Budget) -> Result<(), Stopped> {
        let plan = self.emptiest.as_ref().filter(|_| rng.bool()).unwrap_or(best);
        let Some((last, others)) = plan.layouts.split_last() else { return Ok(()) };
        budget.charge(100 + 10 * (others.len() + last.placed.len()) as u64)?;
        let Blank { sheet, size, saw } = self.sheets.blank(last.sheet);
        let end = if rng.bool() { Horizontal } else { Vertical };
        let end = saw.and_then(|saw| saw.first).unwrap_or(end);
        let (size, least) = (view(size, end), view(self.least, end));
        if !least.fits_in(size) {
            return Ok(());
        }
        let length = ((best.last_used - 1) / i128::from(size.h)).min((size.w - least.w).into());
        // The margin is one piece only if it comes off in the first stage.
        let saw = saw.map(|saw| Saw { first: saw.stages.and(Some(end)), ..saw });
        let blank = Blank { sheet, size: view(Size::new(length as i64, size.h), end), saw };
        let copies = Layout { repeat: last.repeat - 1, ..Layout::clone(last) };
        self.others =
            others.iter().cloned().chain((copies.repeat > 0).then(|| copies.into())).collect();
        let mut counts = vec![0; self.sheets.parts.kinds.len()];
        last.placed.iter().for_each(|part| counts[part.kind] += 1);
        self.squeeze.begin((blank, end), counts, &last.placed, rng, budget)
    }
}

impl PlanMethod for OffcutSearch {
    fn step(
        &mut self,
        best: Option<&Plan>,
        is_proved: bool,
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> Result<Option<Plan>, Stopped> {
        self.steps += 1;
        self.note(best);
        let is_due = self.steps.is_multiple_of(OFFCUT_PERIODS[usize::from(is_proved)]);
        let Some(best) = best.filter(|_| is_due) else {
            let plan = self.consolidation.step(self.emptiest.as_ref(), is_proved, rng, budget)?;
            self.note(plan.as_ref());
            return Ok(plan);
        };
        if self.squeeze.is_over() {
            return self.begin(best, rng, budget).map(|()| None);
        }
        let Some(last) = self.squeeze.step(rng, budget)? else { return Ok(None) };
        budget.charge(300 * (self.others.len() + last.placed.len()) as u64)?;
        let layouts = self.others.iter().cloned().chain([last.into()]);
        Ok(Some(Plan::new(&self.sheets.parts, layouts.collect())))
    }
}
