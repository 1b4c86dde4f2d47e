//! Fills one sheet with valuable parts, by ruin and recreate under annealing.

use super::Sheets;
use super::nest::{Choice, Nest, float};
use crate::base::budget::{Budget, Stopped};
use crate::base::sort::sort_key;
use crate::heuristic::tuning::{CONSIDERED, SUBSET_CYCLE, SUBSET_TOLERANCE};
use crate::heuristic::{PlanMethod, log_uniform, uniform};
use crate::instance::{Cost, Layout, Plan, Size};
use fastrand::Rng;
use std::sync::Arc;

pub(crate) struct Selection {
    sheets: Arc<Sheets>,
    values: Vec<Cost>,
    /// Each kind's value for its area, and the fourth root of that area.
    ranks: Vec<(f64, f64)>,
    /// The kinds that are worth anything, the densest first.
    wanted: Vec<usize>,
    nest: Nest,
    trial: Nest,
    /// The value of the nest, and how many of each kind are not in it.
    value: Cost,
    left: Vec<usize>,
    steps: usize,
    /// This cycle's steps, and its first tolerance.
    cycle: std::ops::Range<usize>,
    tolerance: f64,
}

/// Updates how many of each kind are `left`, when one nest takes the place of another.
fn trade(left: &mut [usize], old: &Nest, new: &Nest) {
    old.pieces.iter().for_each(|piece| left[piece.0] += 1);
    new.pieces.iter().for_each(|piece| left[piece.0] -= 1);
}

impl Selection {
    /// Starts with an empty sheet. Each kind has a value, and a count that no layout passes.
    pub fn new(sheets: Arc<Sheets>, sheet: usize, values: Vec<Cost>, left: Vec<usize>) -> Self {
        let areas = sheets.parts.kinds.iter().map(|kind| float(kind.item.size.area()));
        let ranks: Vec<_> = areas
            .zip(&values)
            .map(|(area, &value)| (float(value) / area, area.sqrt().sqrt()))
            .collect();
        let mut wanted: Vec<_> =
            (0..values.len()).filter(|&kind| values[kind] > 0 && left[kind] > 0).collect();
        wanted.sort_by_key(|&kind| sort_key(-ranks[kind].0));
        let nest = Nest::new(&sheets, sheets.blank(sheet));
        let (trial, value, steps, cycle, tolerance) = Default::default();
        Self { sheets, values, ranks, wanted, nest, trial, value, left, steps, cycle, tolerance }
    }

    /// Goes on from `layout`, which is of the same sheet.
    pub fn start_from(&mut self, layout: &Layout, budget: &mut Budget) -> Result<(), Stopped> {
        let mut ticks = 200;
        self.trial = Nest::of(&self.sheets, self.nest.blank, &layout.placed, &mut ticks);
        trade(&mut self.left, &self.nest, &self.trial);
        std::mem::swap(&mut self.nest, &mut self.trial);
        self.value = self.value_of(&self.nest);
        budget.charge(ticks)
    }

    /// Takes a step that may lose about `tolerance` mean values. It returns the layout if that is
    /// worth more than `least`.
    pub fn improve(
        &mut self,
        least: Cost,
        tolerance: f64,
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> Result<Option<Arc<Layout>>, Stopped> {
        let (sheets, mut removed, mut ticks) = (&*self.sheets, Vec::new(), 200);
        self.trial.load(&self.nest);
        let chosen = rng
            .choice(&self.wanted)
            .copied()
            .filter(|&kind| self.left[kind] > 0 && rng.u8(..5) == 0);
        let place = chosen
            .and_then(|kind| self.trial.intrusion(sheets, &sheets.parts.kinds[kind].item, rng));
        let window = place.unwrap_or_else(|| self.trial.window(rng));
        self.trial.ruin(sheets, window, place.and(chosen), &mut removed, rng, &mut ticks);
        trade(&mut self.left, &self.nest, &self.trial);
        let recreated = self.recreate(removed, rng, budget);
        let value = self.value_of(&self.trial);
        let mean = float(self.value) / self.nest.pieces.len().max(1) as f64;
        if value > least.min(self.value)
            || float(self.value - value) <= tolerance * mean * uniform(rng) * uniform(rng)
        {
            std::mem::swap(&mut self.nest, &mut self.trial);
            self.value = value;
        } else {
            trade(&mut self.left, &self.trial, &self.nest);
        }
        recreated.and(budget.charge(ticks))?;
        Ok((value > least).then(|| self.nest.layout(&self.sheets).into()))
    }

    fn value_of(&self, nest: &Nest) -> Cost {
        nest.pieces.iter().map(|piece| self.values[piece.0]).sum()
    }

    /// Places what it can, roughly in the order of value for area times some power of the area.
    fn recreate(
        &mut self,
        mut considered: Vec<usize>,
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> Result<(), Stopped> {
        let (kinds, count) = (&self.sheets.parts.kinds, self.wanted.len());
        if count <= CONSIDERED {
            considered.clone_from(&self.wanted);
        } else {
            considered.extend(
                (0..CONSIDERED).map(|_| self.wanted[log_uniform(rng, 1.0, count as f64) as usize]),
            );
        }
        let room =
            self.trial.holes.all.iter().fold(Size::default(), |room, hole| room.join(hole.size()));
        budget.charge(4 * considered.len() as u64)?;
        considered.retain(|&kind| self.left[kind] > 0 && kinds[kind].item.fits_in(room));
        let (power, noise) = (rng.i32(0..=4), uniform(rng));
        let key = |kind: usize| {
            let (density, root) = self.ranks[kind];
            (sort_key(-density * root.powi(power) * (1.0 + noise * uniform(rng))), kind)
        };
        let mut order: Vec<_> = considered.into_iter().map(key).collect();
        order.sort_unstable();
        for (_, kind) in order {
            let mut ticks = 30;
            while self.left[kind] > 0
                && let Some(offer) =
                    self.trial.offer(&kinds[kind].item, Choice::Snug, rng, &mut ticks)
            {
                self.trial.put(&self.sheets, kind, offer, &mut ticks);
                self.left[kind] -= 1;
                budget.charge(std::mem::take(&mut ticks))?;
            }
            budget.charge(ticks)?;
        }
        Ok(())
    }
}

impl PlanMethod for Selection {
    fn step(
        &mut self,
        best: Option<&Plan>,
        _: bool,
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> Result<Option<Plan>, Stopped> {
        if self.steps == self.cycle.end {
            if let Some(layout) =
                best.and_then(|best| best.layouts.first()).filter(|_| self.steps > 0 || rng.bool())
            {
                self.start_from(layout, budget)?;
            }
            self.cycle = self.steps..self.steps + SUBSET_CYCLE + self.steps / 2;
            self.tolerance = log_uniform(rng, SUBSET_TOLERANCE.0, SUBSET_TOLERANCE.1);
        }
        self.steps += 1;
        let rest = (self.cycle.end - self.steps) as f64 / self.cycle.len() as f64;
        let least = best.map_or(0, |best| -best.cost);
        let layout = self.improve(least, self.tolerance * rest * rest, rng, budget)?;
        Ok(layout.map(|layout| Plan::new(&self.sheets.parts, vec![layout])))
    }
}
