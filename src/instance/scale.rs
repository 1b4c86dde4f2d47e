//! From exact numbers to the grid, and back.
//!
//! All lengths are multiplied by the least common multiple of their denominators, which gives
//! *units*. Each axis is then divided by the common factor of everything that can hold a
//! rectangle up on that axis. Pushed left and down, any packing lies on that grid, so upper
//! limits may be rounded down to it.

use super::jobs::{block_in_units, check_penalties, penalty_start};
use super::unit::{Unit, find_unit};
use super::{
    Cost, FAR, GridHint, Halt, Instance, Item, Objective, Packing, Parts, Precedence, Question,
    Size, Spot,
};
use crate::base::budget::Budget;
use crate::model::{Error, ErrorKind, Hint, Minimize, Number, Placement, Problem, Solution};
use num_integer::Integer;
use std::sync::Arc;

/// A problem on its grid, with the way back.
pub(crate) struct Scaled {
    pub instance: Arc<Instance>,
    pub objective: Objective,
    pub grid: Grid,
    /// For a question of sheets or of a subset, to which `objective` does not apply.
    pub parts: Option<Arc<Parts>>,
    /// What a cost of 1 stands for in such a question.
    part_unit: Option<Number>,
    /// The given sides, in units.
    pub(super) given: (Option<i64>, Option<i64>),
    pub(super) problem: Problem,
    /// How many units of weight make 1.
    weight_unit: i64,
    /// Fine units in a unit: the numerator of the aspect limit.
    fineness: i64,
    /// Where the axes are alike, the item that stands in for each when they are swapped.
    partners: Option<Vec<usize>>,
}

/// How the grid lies on the scale of the input.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Grid {
    pub(super) unit: Unit,
    /// The steps, the gap and the trim, in units.
    pub(super) step: Size,
    pub(super) gap: i64,
    pub(super) trim: i64,
}

fn aspect_terms(problem: &Problem) -> Result<Option<(i64, i64)>, Error> {
    let Some(aspect) = problem.max_aspect() else { return Ok(None) };
    if problem.is_power_of_two() {
        // The ratio of two powers of two is a power of two.
        let whole = aspect.numerator() / aspect.denominator();
        return Ok(Some((1 << whole.ilog2().min(FAR.ilog2()), 1)));
    }
    if aspect.numerator() > FAR.into() {
        let message = format!("the maximum aspect ratio {aspect} has too many digits; round it");
        return Err(Error::new(ErrorKind::TooLarge, message));
    }
    Ok(Some((aspect.numerator() as i64, aspect.denominator() as i64)))
}

impl Grid {
    /// The sides of a grid box on the scale of the input, unless it is no larger than the gap. A
    /// side is `None` where no packing could need more.
    pub fn real_sides(&self, size: Size) -> Option<[Option<Number>; 2]> {
        let units = [(size.w, self.step.w), (size.h, self.step.h)]
            .map(|(side, step)| side.saturating_mul(step));
        let number = |units: i64| {
            (units < FAR).then(|| Number::ratio((units - self.gap).into(), self.unit.0.into()))
        };
        units.iter().all(|&units| units > self.gap).then(|| units.map(number))
    }

    /// The sides of a grid box on the scale of the input, where there is no gap.
    pub fn real_size(&self, size: Size) -> [Number; 2] {
        [(size.w, self.step.w), (size.h, self.step.h)].map(|(side, step)| {
            Number::ratio(i128::from(side) * i128::from(step), self.unit.0.into())
        })
    }

    /// The largest grid box within such sides.
    pub fn grid_box(&self, [w, h]: [Option<Number>; 2]) -> Size {
        let side = |side: Option<Number>, step: i64| {
            side.map_or(FAR, |side| {
                (self.unit.floor(side).saturating_add(self.gap) / step).min(FAR)
            })
        };
        Size::new(side(w, self.step.w), side(h, self.step.h))
    }
}

impl Scaled {
    pub fn new(problem: &Problem, budget: &mut Budget) -> Result<Self, Halt> {
        Self::on_grid(problem, false, budget)
    }

    /// The same on a grid that holds the hints too, with each item's hint if it has one. Only the
    /// repair uses this grid, so that a hint cannot make the search any harder. Hints that no grid
    /// can hold are rounded down to the problem's own.
    pub fn with_hints(
        problem: &Problem,
        budget: &mut Budget,
    ) -> Result<(Self, Vec<Option<GridHint>>), Halt> {
        let scaled = match Self::on_grid(problem, true, budget) {
            Err(Halt::Refused(_)) => Self::new(problem, budget),
            other => other,
        }?;
        let Grid { unit, step, .. } = scaled.grid;
        let on_grid = |hint: Hint| GridHint {
            x: unit.floor(hint.x) / step.w,
            y: hint.y.map(|y| unit.floor(y) / step.h),
            turned: hint.rotated,
        };
        Ok((scaled, problem.rects().iter().map(|rect| rect.hint().map(on_grid)).collect()))
    }

    fn on_grid(problem: &Problem, with_hints: bool, budget: &mut Budget) -> Result<Self, Halt> {
        problem.check_settings()?;
        let aspect = aspect_terms(problem)?;
        let fineness = aspect.map_or(1, |terms| terms.0);
        let unit = find_unit(problem, fineness, with_hints, budget)?;
        let precedence = Precedence::new(problem, budget)?;
        let gap = problem.gap().map_or(0, |gap| unit.exact(gap));
        let trim = problem.trim().map_or(0, |trim| unit.exact(trim));
        let lead = if precedence.is_empty() { 0 } else { gap };
        let exact = |value: Option<Number>| value.map(|value| unit.exact(value));

        let mut items = Vec::with_capacity(problem.rects().len());
        let (mut step, mut any_rotatable) = (Size::new(lead, 0), false);
        let common = |step: i64, length: i64| if step == 1 { 1 } else { step.gcd(&length) };
        for rect in problem.rects() {
            budget.charge(80)?;
            let solid = |value: Option<Number>| exact(value).filter(|_| !rect.is_empty());
            let height = solid(rect.height().into()).map_or(0, |height| height + gap);
            let size = Size::new(unit.exact(rect.width()) + gap, height);
            let item = Item {
                min_x: exact(rect.x().max(rect.release())).unwrap_or(0),
                max_x: exact(rect.x()).unwrap_or(FAR),
                deadline: exact(rect.deadline())
                    .map_or(FAR, |edge| edge.saturating_add(gap).min(FAR)),
                y: solid(rect.y()),
                align: solid(rect.align()).unwrap_or(0),
                ..Item::free(size, rect.is_rotatable())
            };
            let hint = rect.hint().filter(|_| with_hints);
            let (x, y) = (exact(hint.map(|hint| hint.x)), exact(hint.and_then(|hint| hint.y)));
            step.w = [size.w, item.min_x]
                .into_iter()
                .chain(x)
                .chain(penalty_start(problem, rect, unit))
                .fold(step.w, common);
            step.h =
                [size.h, item.y.unwrap_or(0), item.align].into_iter().chain(y).fold(step.h, common);
            any_rotatable |= item.rotatable;
            items.push(item);
        }
        for [x, y, w, h] in
            problem.blocks().iter().map(|block| block_in_units(block, unit, gap, trim))
        {
            step = Size::new(
                [x, w].into_iter().fold(step.w, common),
                [y, h].into_iter().fold(step.h, common),
            );
        }
        let plain =
            |item: &Item| Item { align: 0, ..Item::free(item.size, item.rotatable) } == *item;
        let axes_alike = problem.width().or(problem.height()).is_none()
            && problem.max_width() == problem.max_height()
            && !problem.is_cumulative()
            && precedence.is_empty()
            && problem.job_extension().is_none()
            && !problem.is_sheets_or_subset()
            && items.iter().all(plain);
        let partners = if axes_alike { super::transpose::partners(&items, budget)? } else { None };
        let symmetric = partners.is_some();
        // A turn puts a width on the other axis, so the axes must then share one step.
        if any_rotatable {
            step = Size::new(step.w.gcd(&step.h), step.w.gcd(&step.h));
        }
        let step = Size::new(step.w.max(1), step.h.max(1));
        let limit = |edge: i64, step: i64| if edge >= FAR { FAR } else { edge / step };
        for item in &mut items {
            budget.charge(20)?;
            item.size = Size::new(item.size.w / step.w, item.size.h / step.h);
            item.min_x /= step.w;
            item.max_x = limit(item.max_x, step.w);
            item.deadline = limit(item.deadline, step.w);
            item.y = item.y.map(|y| y / step.h);
            item.align = (item.align / step.h).max(1);
        }

        let given = (exact(problem.width()), exact(problem.fixed_height()));
        let question = match given {
            _ if problem.minimize() != Minimize::Box => Question::LeastPenalty,
            (None, None) => Question::LeastArea,
            (None, Some(_)) => Question::LeastWidth,
            (Some(_), None) => Question::LeastHeight,
            (Some(_), Some(_)) => Question::Fit,
        };
        let fine = Unit(unit.0 * fineness);
        let power_unit = problem.is_power_of_two().then_some(fine.0);
        let side = |given: Option<Number>, max: Option<Number>| {
            let most = given.or(max).map_or(FAR, |value| fine.floor(value));
            match power_unit.filter(|_| given.is_none() && most < FAR) {
                Some(one) => (most / one).checked_ilog2().map_or(0, |power| one << power),
                None => most,
            }
        };
        let mut max = Size::new(
            side(problem.width(), problem.max_width()),
            side(problem.height(), problem.max_height()),
        );
        if let Some((p, q)) = aspect {
            // A side may be no longer than the other, stretched to its maximum, can answer for.
            let reach = |other: i64| {
                (i128::from(other) * i128::from(p) / i128::from(q)).min(FAR.into()) as i64
            };
            max = Size::new(max.w.min(reach(max.h)), max.h.min(reach(max.w)));
        }
        let (fine_step, fine_gap) =
            (Size::new(step.w * fineness, step.h * fineness), gap * fineness);
        let on_grid = |side: i64, step: i64| limit(side.saturating_add(fine_gap), step);
        let mut max = Size::new(on_grid(max.w, fine_step.w), on_grid(max.h, fine_step.h));
        if !items.is_empty() && items.iter().all(|item| item.size.h == 0) {
            max.h = 1;
        }
        let objective = Objective {
            question,
            max,
            symmetric,
            step: fine_step,
            gap: fine_gap,
            aspect,
            power_unit,
        };
        let grid = Grid { unit, step, gap, trim };
        let (penalties, weight_unit) = grid.penalties(problem, budget)?;
        let instance = Instance::new(items, precedence, lead / step.w, problem.is_cumulative())
            .with_jobs(grid.resources(problem, budget)?, penalties, grid.blocks(problem, budget)?);
        if question == Question::LeastPenalty {
            check_penalties(problem, &instance, max.w, weight_unit)?;
        }
        let (instance, problem) = (Arc::new(instance), problem.clone());
        let parts = problem
            .is_sheets_or_subset()
            .then(|| grid.parts(&problem, instance.clone(), max, budget));
        let (parts, part_unit) =
            parts.transpose()?.map(|(parts, unit)| (parts.into(), unit)).unzip();
        Ok(Self {
            instance,
            objective,
            grid,
            parts,
            part_unit,
            given,
            problem,
            weight_unit,
            fineness,
            partners,
        })
    }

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

    /// A bound on the cost, as the lower and the upper bound on the objective. Only a subset's value has
    /// the second.
    pub fn bounds(&self, least: Option<Cost>) -> [Option<Number>; 2] {
        let bound = least.and_then(|cost| self.value(cost));
        if self.problem.selects() { [None, bound] } else { [bound, None] }
    }

    /// Where item `i` lies in a valid solution, pushed left and down onto the grid.
    pub(super) fn spot(&self, solution: &Solution, i: usize, at: &Placement) -> Spot {
        let (Grid { unit, step, trim, .. }, item) = (self.grid, &self.instance.items[i]);
        let on_grid = |at: i64, step: i64| {
            let units = i128::from(at) * i128::from(unit.0) / i128::from(solution.denominator());
            ((units - i128::from(trim)) / i128::from(step)).min(FAR.into()) as i64
        };
        let y = at.y.filter(|_| !self.instance.cumulative && item.size.h > 0);
        Spot {
            x: on_grid(at.x, step.w),
            y: y.map_or(0, |y| on_grid(y, step.h)),
            turned: at.rotated && item.rotatable,
        }
    }

    /// A valid solution, pushed left and down onto the grid.
    pub fn packing(&self, solution: &Solution) -> Packing {
        Packing::new(
            &self.instance,
            solution.placed().map(|(i, at)| self.spot(solution, i, at)).collect(),
        )
    }

    /// Item `i` at `spot` as the caller sees it, in a unit that is `refine` times finer.
    pub(super) fn placement(&self, i: usize, spot: Spot, refine: i64) -> Placement {
        let (size, rect) =
            (self.instance.items[i].placed_size(spot.turned), &self.problem.rects()[i]);
        let Grid { unit, step, gap, trim } = self.grid;
        // An item with no area takes no rows, so it is reported as it was given.
        let (y, height) = match size.h {
            0 => (rect.y().map_or(0, |y| unit.exact(y)), unit.exact(rect.height())),
            h => (spot.y * step.h + trim, h * step.h - gap),
        };
        Placement {
            x: (spot.x * step.w + trim) * refine,
            y: (!self.instance.cumulative).then_some(y * refine),
            width: (size.w * step.w - gap) * refine,
            height: height * refine,
            rotated: spot.turned,
        }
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
        let mut placements = Vec::with_capacity(packing.spots.len());
        for (i, &spot) in packing.spots.iter().enumerate() {
            budget.charge(15)?;
            placements.push(self.placement(i, spot, refine));
        }
        let (width, height) =
            (self.given.0.unwrap_or(real.w / coarsen), self.given.1.unwrap_or(real.h / coarsen));
        Ok(Solution::new(self.grid.unit.0 * refine, width, height, placements)?)
    }
}
