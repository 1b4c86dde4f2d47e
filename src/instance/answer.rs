//! From packings and costs on the grid to what the caller sees, and back.

use super::{Cost, FAR, Grid, GridChoice, Halt, Modes, Packing, Question, Scaled, Size, Spot};
use crate::base::budget::Budget;
use crate::model::{Choice, Error, ErrorKind, Number, Placement, Rect, Solution};
use num_integer::Integer;
use std::sync::Arc;

impl Scaled {
    /// `packing` the way round that it is reported: wide, where the objective is symmetric.
    pub fn upright(&self, packing: Arc<Packing>) -> Arc<Packing> {
        match &self.partners {
            Some(partners) if packing.size.w < packing.size.h => {
                packing.transposed(&self.instance, partners).into()
            }
            _ => packing,
        }
    }

    /// A cost on the scale of the input. A question of fit has none.
    pub fn value(&self, cost: Cost) -> Option<Number> {
        if let Some(unit) = self.part_unit {
            return unit.times(Number::ratio(cost, 1));
        }
        let fine = i128::from(self.grid.unit.0 * self.fineness);
        match self.objective.question {
            Question::LeastArea => Some(Number::ratio(cost, fine * fine)),
            Question::LeastWidth | Question::LeastHeight => Some(Number::ratio(cost, fine)),
            Question::LeastPenalty => Some(Number::ratio(
                cost * i128::from(self.grid.step.w),
                fine * i128::from(self.weight_unit),
            )),
            Question::Fit => None,
        }
    }

    /// The cost that an objective stands for, if that is a whole number.
    pub fn cost(&self, objective: Number) -> Option<Cost> {
        let cost = objective.over(self.value(1)?)?;
        (cost.denominator() == 1).then(|| cost.numerator())
    }

    /// The greatest cost that meets the problem's cutoff. The cost of a best answer is whole, since to push
    /// a packing onto the grid makes it no worse, so rounding down loses none. A subset costs the
    /// opposite of its value, which turns "at least" into "at most".
    pub(super) fn cutoff(&self) -> Result<Option<Cost>, Error> {
        let Some(cutoff) = self.problem.cutoff() else { return Ok(None) };
        let cost = self.value(1).and_then(|unit| cutoff.over(unit)).ok_or_else(|| {
            let message = format!("the cutoff {cutoff} has too many digits; round it");
            Error::new(ErrorKind::TooLarge, message)
        })?;
        // No answer costs as much as the limit, and a step past it cannot overflow.
        Ok(Some(cost.numerator().div_euclid(cost.denominator()).min(1 << 126)))
    }

    /// A bound on the cost, as the lower and the upper bound on the objective. Only a subset's value has
    /// the second.
    pub fn bounds(&self, least: Option<Cost>) -> [Option<Number>; 2] {
        let bound = least.and_then(|cost| self.value(cost));
        if self.problem.selects() { [None, bound] } else { [bound, None] }
    }

    /// Where item `i` lies in a valid solution, pushed left and down onto the grid.
    pub(super) fn spot(&self, solution: &Solution, i: usize, at: &Placement) -> Spot {
        let (Grid { unit, step, trim, cells, .. }, item) = (self.grid, &self.instance.items[i]);
        let on_grid = |at: i64, step: i64, inset: i64| {
            let units = i128::from(at) * i128::from(unit.0) / i128::from(solution.denominator());
            ((units - i128::from(trim + inset)) / i128::from(step)).min(FAR.into()) as i64
        };
        let y = at.y.filter(|_| !self.instance.cumulative && at.width > 0 && at.height > 0);
        Spot {
            x: on_grid(at.x, step.w, cells[0].inset),
            y: y.map_or(0, |y| on_grid(y, step.h, cells[1].inset)),
            turned: at.rotated && item.rotatable,
        }
    }

    /// A valid solution, pushed left and down onto the grid.
    pub fn packing(&self, solution: &Solution) -> Packing {
        let placed = solution.placed().map(|(i, at)| (i, at, self.spot(solution, i, at)));
        let Some(table) = &self.instance.modes else {
            return Packing::new(&self.instance, placed.map(|entry| entry.2).collect());
        };
        let count = table.jobs.len();
        let (mut spots, mut choices) = (vec![Spot::default(); count], vec![None; count]);
        for (i, at, spot) in placed {
            let Choice { mode, machine, pool } = solution.choice_of(i).unwrap_or_default();
            let is_turned = at.rotated && at.width != at.height;
            let is_used = |&index: &usize| {
                (usize::from(table.all[index].index), table.all[index].turned) == (mode, is_turned)
            };
            let (machine, pool) = (machine.map(|machine| machine as u16), pool.unwrap_or(0));
            let mode = table.jobs[i].modes.clone().find(is_used);
            choices[i] =
                mode.map(|mode| GridChoice { mode: mode as u32, machine, pool: pool as u8 });
            let base = if table.size(choices[i]).h > 0 { table.pools[pool].base } else { 0 };
            spots[i] = Spot { y: base + spot.y, ..spot };
        }
        Packing::with_choices(&self.instance, spots, choices)
    }

    /// Item `i` at `spot` as the caller sees it, in a unit that is `refine` times finer.
    pub(super) fn placement(&self, i: usize, spot: Spot, refine: i64) -> Placement {
        let (size, rect) =
            (self.instance.items[i].placed_size(spot.turned), &self.problem.rects()[i]);
        let turned = spot.turned || self.are_turned.get(i) == Some(&true);
        self.placement_as([rect; 2], size, Spot { turned, ..spot }, refine)
    }

    /// The same for a job in one of its modes, which has this `size`. The spot is within its pool.
    fn placement_as(
        &self,
        [job, mode]: [&Rect; 2],
        size: Size,
        spot: Spot,
        refine: i64,
    ) -> Placement {
        let Grid { unit, step, gap, trim, cells } = self.grid;
        let padding = self.grid.padding(mode, spot.turned);
        // An item with no area takes no rows, so it is reported as it was given.
        let (y, height) = match size.h {
            0 => (job.y().map_or(0, |y| unit.exact(y)), unit.exact(mode.height())),
            h => (spot.y * step.h + trim + cells[1].inset, h * step.h - gap.h - padding.h),
        };
        Placement {
            x: (spot.x * step.w + trim + cells[0].inset) * refine,
            y: (!self.instance.cumulative).then_some(y * refine),
            width: (size.w * step.w - gap.w - padding.w) * refine,
            height: height * refine,
            rotated: spot.turned,
        }
    }

    /// Job `i` of a table as the caller sees it, unless it is left out.
    fn placed_job(
        &self,
        table: &Modes,
        packing: &Packing,
        i: usize,
        refine: i64,
    ) -> Option<(Placement, Choice)> {
        let (choice, spot, job) = (packing.choices[i]?, packing.spots[i], &self.problem.rects()[i]);
        let (mode, pool) = (table.mode(choice), usize::from(choice.pool));
        let spot = Spot { y: spot.y - table.pools[pool].base, turned: mode.turned, ..spot };
        let at = self.placement_as([job, job.mode(mode.index.into())?], mode.size, spot, refine);
        let pool = (!self.problem.pools().is_empty()).then_some(pool);
        Some((at, Choice::new(mode.index.into(), choice.machine.map(usize::from), pool)))
    }

    /// `packing` as the caller sees it, in the answer that the grid box `size` gives.
    pub fn solution(
        &self,
        packing: &Packing,
        size: Size,
        budget: &mut Budget,
    ) -> Result<Solution, Halt> {
        let real = self.objective.real_box(size);
        // Only a side stretched for the aspect ratio can need a finer unit.
        let coarsen = self.fineness.gcd(&real.w).gcd(&real.h);
        let refine = self.fineness / coarsen;
        let (count, has_choices) = (packing.spots.len(), self.problem.has_choices());
        let (mut placements, mut indices, mut choices) =
            (Vec::with_capacity(count), vec![], vec![]);
        for (i, &spot) in packing.spots.iter().enumerate() {
            budget.charge(15)?;
            let Some(table) = &self.instance.modes else {
                placements.push(self.placement(i, spot, refine));
                let machine = || self.problem.rects()[i].machines().first().copied();
                choices.extend(has_choices.then(|| Choice::new(0, machine(), None)));
                continue;
            };
            if let Some((at, choice)) = self.placed_job(table, packing, i, refine) {
                placements.push(at);
                indices.push(i);
                choices.push(choice);
            }
        }
        let (width, height) =
            (self.given.0.unwrap_or(real.w / coarsen), self.given.1.unwrap_or(real.h / coarsen));
        let denominator = self.grid.unit.0 * refine;
        let solution = match placements.len() == count {
            true => Solution::new(denominator, width, height, placements),
            false => Solution::of_subset(
                denominator,
                width,
                height,
                indices.into_iter().zip(placements).collect(),
            ),
        }?;
        self.with_cuts(if has_choices { solution.with_choices(choices)? } else { solution }, budget)
    }
}
