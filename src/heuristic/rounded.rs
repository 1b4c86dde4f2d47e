//! Packings of aligned items, from the heuristics for the same items [rounded](Rounded) up to whole cells.

use super::portfolio::{Portfolio, Share};
use super::tuning::{FEW_ALIGNED, ROUNDED_WEIGHT, SLICE};
use super::{Bounds, Found, Method, Target, first_packing, heuristics};
use crate::base::budget::Budget;
use crate::instance::features::{BLOCKS, JOBS, LATTICE, STOCK_FLAWS};
use crate::instance::{GridHint, Instance, Objective, Packing, Rounded};
use crate::presolve::settle_fully;
use crate::rules::{Rule, Rules};
use fastrand::Rng;

pub(super) const ROUNDED: Rule =
    Rule::new("heuristic-rounded", &[JOBS, BLOCKS, STOCK_FLAWS, LATTICE]);

/// No other heuristic knows of a lattice. Those for schedules do know of an aligned y, but pack many free
/// items less densely.
pub(super) fn suits(instance: &Instance) -> bool {
    instance.features.include(LATTICE)
        || instance.len() > FEW_ALIGNED && instance.has_aligned_parts()
}

/// The packing of the aligned items that one of their cells stands for.
fn unpack(instance: &Instance, rounded: &Rounded, cells: &Packing, budget: &mut Budget) -> Packing {
    let spots = cells.spots.iter().enumerate().map(|(i, &spot)| rounded.spot(i, spot)).collect();
    // The packing is kept even if the solve has stopped.
    let _ = budget.charge(30 * instance.len() as u64);
    if rounded.is_tight {
        return Packing::new(instance, spots);
    }
    settle_fully(instance, spots, |ticks| {
        let _ = budget.charge(ticks);
        false
    })
}

/// As [`first_packing`], or with `hints` as [`repair`](super::repair).
pub(super) fn first(
    instance: &Instance,
    objective: &Objective,
    hints: Option<&[Option<GridHint>]>,
    budget: &mut Budget,
) -> Option<Packing> {
    let rounded = Rounded::new(instance, objective.max, budget).ok()?;
    let objective = &rounded.objective(objective);
    let cells = match hints {
        None => first_packing(&rounded.instance, objective, budget),
        Some(hints) => {
            let hints =
                hints.iter().enumerate().map(|(i, hint)| hint.map(|it| rounded.hint(i, it)));
            super::repair(&rounded.instance, objective, &Vec::from_iter(hints), budget)
        }
    };
    Some(unpack(instance, &rounded, &cells?, budget))
}

/// The search for ever better packings of the cells. It keeps its own best, since an aligned packing from
/// elsewhere need not be one of those.
pub(super) struct RoundedSearch {
    rules: Rules,
    is_begun: bool,
    /// `None` once it is begun, if the cells have no packing.
    search: Option<(Rounded, Objective, Bounds, Portfolio)>,
    best: Option<Packing>,
}

impl RoundedSearch {
    /// Adds it to a portfolio, if it is on and suits.
    pub fn join(portfolio: &mut Portfolio, instance: &Instance, rules: &Rules) {
        if rules.on(ROUNDED) && suits(instance) {
            let method = Self { rules: rules.clone(), is_begun: false, search: None, best: None };
            portfolio.add(Box::new(method), Share { weight: ROUNDED_WEIGHT, delay: 0 });
        }
    }

    fn begin(&mut self, target: &Target, budget: &mut Budget) -> Found {
        let rounded = Rounded::new(target.instance, target.objective.max, budget)?;
        let (cells, objective) = (rounded.instance.clone(), rounded.objective(target.objective));
        let (is_plain, rules) = (cells.is_plain(), self.rules.for_instance(&cells));
        let portfolio = Portfolio::new(heuristics(is_plain), &cells, objective.question, &rules);
        let bounds = Bounds::new(&cells, &objective, !is_plain, budget);
        (self.search, self.is_begun) = (bounds.map(|it| (rounded, objective, it, portfolio)), true);
        Ok(first_packing(&cells, &objective, budget))
    }
}

impl Method for RoundedSearch {
    fn step(&mut self, target: &Target, rng: &mut Rng, budget: &mut Budget) -> Found {
        let better = match &mut self.search {
            None if !self.is_begun => self.begin(target, budget)?,
            None => return budget.charge(SLICE).map(|()| None),
            Some((rounded, objective, bounds, portfolio)) => {
                budget.charge(100)?;
                let best = self.best.as_ref();
                let own = Target::new(&rounded.instance, objective, bounds, best, target.limits);
                portfolio.run_slice(&own, rng, budget)?
            }
        };
        let (Some(better), Some((rounded, ..))) = (better, &self.search) else { return Ok(None) };
        Ok(Some(unpack(target.instance, rounded, self.best.insert(better), budget)))
    }
}
