//! From exact numbers to the grid, and back.
//!
//! All lengths are multiplied by the least common multiple of their denominators, which gives
//! *units*. Each axis is then divided by the common factor of everything that can hold a
//! rectangle up on that axis. Pushed left and down, any packing lies on that grid, so upper
//! limits may be rounded down to it.

use super::jobs::{block_in_units, check_penalties, penalty_start};
use super::unit::{Unit, find_unit};
use super::{
    Cost, FAR, Halt, Instance, Item, Objective, Packing, Precedence, Question, Size, Spot, Wish,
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
    /// The given sides, in units.
    given: (Option<i64>, Option<i64>),
    problem: Problem,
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
    /// The steps and the gap, in units.
    pub(super) step: Size,
    pub(super) gap: i64,
}

fn aspect_terms(problem: &Problem) -> Result<Option<(i64, i64)>, Error> {
    let Some(aspect) = problem.max_aspect() else { return Ok(None) };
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
    ) -> Result<(Self, Vec<Option<Wish>>), Halt> {
        let scaled = match Self::on_grid(problem, true, budget) {
            Err(Halt::Refused(_)) => Self::new(problem, budget),
            other => other,
        }?;
        let Grid { unit, step, .. } = scaled.grid;
        let wish = |hint: Hint| Wish {
            x: unit.floor(hint.x) / step.w,
            y: hint.y.map(|y| unit.floor(y) / step.h),
            turned: hint.rotated,
        };
        Ok((scaled, problem.rects().iter().map(|rect| rect.hint().map(wish)).collect()))
    }

    fn on_grid(problem: &Problem, with_hints: bool, budget: &mut Budget) -> Result<Self, Halt> {
        problem.check_settings()?;
        let aspect = aspect_terms(problem)?;
        let fineness = aspect.map_or(1, |terms| terms.0);
        let unit = find_unit(problem, fineness, with_hints, budget)?;
        let precedence = Precedence::new(problem, budget)?;
        let gap = problem.gap().map_or(0, |gap| unit.exact(gap));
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
        for [x, y, w, h] in problem.blocks().iter().map(|block| block_in_units(block, unit, gap)) {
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
            && problem.extension().is_none()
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
        let side = |value: Option<Number>| value.map_or(FAR, |value| fine.floor(value));
        let mut max = Size::new(
            side(problem.width().or(problem.max_width())),
            side(problem.height().or(problem.max_height())),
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
        let objective =
            Objective { question, max, symmetric, step: fine_step, gap: fine_gap, aspect };
        let grid = Grid { unit, step, gap };
        let (penalties, weight_unit) = grid.penalties(problem, budget)?;
        let instance = Instance::new(items, precedence, lead / step.w, problem.is_cumulative())
            .with_jobs(grid.resources(problem, budget)?, penalties, grid.blocks(problem, budget)?);
        if question == Question::LeastPenalty {
            check_penalties(problem, &instance, max.w)?;
        }
        let (instance, problem) = (Arc::new(instance), problem.clone());
        Ok(Self { instance, objective, grid, given, problem, weight_unit, fineness, partners })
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

    /// The cost that an objective stands for, or 0 where that is not a whole number.
    pub fn cost(&self, objective: Number) -> Cost {
        let steps =
            |one: Number| objective.times(Number::ratio(one.denominator(), one.numerator()));
        let cost = self.value(1).and_then(steps).filter(|cost| cost.denominator() == 1);
        cost.map_or(0, Number::numerator).max(0)
    }

    /// A valid solution, pushed left and down onto the grid.
    pub fn packing(&self, solution: &Solution) -> Packing {
        let (unit, denominator) =
            (i128::from(self.grid.unit.0), i128::from(solution.denominator()));
        let on_grid = |at: i64, step: i64| {
            (i128::from(at) * unit / denominator / i128::from(step)).min(FAR.into()) as i64
        };
        let spot = |(at, item): (&Placement, &Item)| Spot {
            x: on_grid(at.x, self.grid.step.w),
            y: at
                .y
                .filter(|_| !self.instance.cumulative && item.size.h > 0)
                .map_or(0, |y| on_grid(y, self.grid.step.h)),
            turned: at.rotated && item.rotatable,
        };
        Packing::new(
            &self.instance,
            solution.placements().iter().zip(&self.instance.items).map(spot).collect(),
        )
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
        for ((spot, item), rect) in
            packing.spots.iter().zip(&self.instance.items).zip(self.problem.rects())
        {
            budget.charge(15)?;
            let size = item.placed_size(spot.turned);
            let Grid { unit, step, gap } = self.grid;
            // An item with no area takes no rows, so it is reported as it was given.
            let (y, height) = match size.h {
                0 => (rect.y().map_or(0, |y| unit.exact(y)), unit.exact(rect.height())),
                h => (spot.y * step.h, h * step.h - gap),
            };
            placements.push(Placement {
                x: spot.x * step.w * refine,
                y: (!self.instance.cumulative).then_some(y * refine),
                width: (size.w * step.w - gap) * refine,
                height: height * refine,
                rotated: spot.turned,
            });
        }
        let (width, height) =
            (self.given.0.unwrap_or(real.w / coarsen), self.given.1.unwrap_or(real.h / coarsen));
        Ok(Solution::new(self.grid.unit.0 * refine, width, height, placements)?)
    }
}
