//! From exact numbers to the grid, and back.
//!
//! All lengths are multiplied by the least common multiple of their denominators, which gives
//! *units*. Each axis is then divided by the common factor of everything that can hold a
//! rectangle up on that axis. Pushed left and down, any packing lies on that grid, so upper
//! limits may be rounded down to it.

use super::{
    Cost, FAR, Halt, Instance, Item, Objective, Packing, Precedence, Question, Size, Spot,
};
use crate::base::budget::Budget;
use crate::model::{Error, ErrorKind, Number, Placement, Problem, Rect, Solution};
use num_integer::Integer;
use std::sync::Arc;

/// A problem on its grid, with the way back.
pub(crate) struct Scaled {
    pub instance: Arc<Instance>,
    pub objective: Objective,
    pub grid: Grid,
    /// The given sides, in units.
    given: (Option<i64>, Option<i64>),
    /// Fine units in a unit: the numerator of the aspect limit.
    fineness: i64,
    /// Where the axes are alike, the item that stands in for each when they are swapped.
    partners: Option<Vec<usize>>,
}

/// How the grid lies on the scale of the input.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Grid {
    unit: Unit,
    /// The steps and the gap, in units.
    step: Size,
    gap: i64,
}

/// How many units make 1.
#[derive(Clone, Copy, Debug)]
struct Unit(i64);

impl Unit {
    /// A length that the unit was made for. Saturates just past [`FAR`].
    fn exact(self, value: Number) -> i64 {
        let factor = self.0 / value.denominator() as i64;
        value.numerator().saturating_mul(factor.into()).clamp(0, i128::from(FAR) + 1) as i64
    }

    /// Any length, rounded down. Saturates at [`FAR`].
    fn floor(self, value: Number) -> i64 {
        if i128::from(self.0) % value.denominator() == 0 {
            return self.exact(value).min(FAR);
        }
        super::objective::last_where(FAR, |units| {
            Number::ratio(units.into(), self.0.into()) <= value
        })
    }
}

fn lengths(rect: &Rect) -> impl Iterator<Item = (&'static str, Number)> {
    let lengths = [
        ("width", Some(rect.width())),
        ("height", Some(rect.height())),
        ("x", rect.x()),
        ("y", rect.y()),
        ("release", rect.release()),
        ("deadline", rect.deadline()),
        ("align", rect.align()),
    ];
    lengths.into_iter().filter_map(|(what, value)| Some((what, value?)))
}

fn box_lengths(problem: &Problem) -> impl Iterator<Item = (&'static str, Number)> {
    let lengths = [
        ("the box's width", problem.width()),
        ("the box's height", problem.height()),
        ("the gap", problem.gap()),
    ];
    lengths.into_iter().filter_map(|(what, value)| Some((what, value?)))
}

fn check_settings(problem: &Problem) -> Result<(), Error> {
    let conflict = |message: String| Err(Error::new(ErrorKind::Conflict, message));
    if problem.max_aspect().is_some() && problem.width().or(problem.height()).is_some() {
        return conflict("a maximum aspect ratio needs both sides of the box free".into());
    }
    for (side, given, max) in [
        ("width", problem.width(), problem.max_width()),
        ("height", problem.height(), problem.max_height()),
    ] {
        if let Some((given, max)) = given.zip(max).filter(|(given, max)| given > max) {
            return conflict(format!("the box's {side} is {given}, past its maximum of {max}"));
        }
    }
    let has_y = |rect: &Rect| rect.y().or(rect.align()).is_some();
    if problem.is_cumulative()
        && let Some(i) = problem.rects().iter().position(has_y)
    {
        return conflict(format!(
            "{} has a y or an align, but cumulative mode has no y",
            problem.label(i)
        ));
    }
    Ok(())
}

fn too_large(what: &str, value: Number, denominator: i64) -> Error {
    let mut message = format!("{what} is {value}, which takes the sum of all sides past 2^62");
    if denominator > 1 {
        message +=
            &format!(" once they are scaled by {denominator} to integers; round the long decimals");
    }
    Error::new(ErrorKind::TooLarge, message)
}

/// Finds the unit, and checks that `fineness` times every sum of lengths is at most [`FAR`].
fn find_unit(problem: &Problem, fineness: i64, budget: &mut Budget) -> Result<Unit, Halt> {
    let limit = FAR / fineness;
    let of_rect = |what: &str, i: usize| format!("the {what} of {}", problem.label(i));
    let mut lcm = 1i64;
    let mut include = |value: Number, what: &dyn Fn() -> String| {
        let denominator = i64::try_from(value.denominator()).ok();
        let next = denominator.and_then(|d| {
            if lcm % d == 0 { Some(lcm) } else { (lcm / lcm.gcd(&d)).checked_mul(d) }
        });
        lcm = next.filter(|&next| next <= limit).ok_or_else(|| {
            let message = format!(
                "{} is {value}, which takes the common denominator past 2^62; round it",
                what()
            );
            Error::new(ErrorKind::TooLarge, message)
        })?;
        Ok::<(), Error>(())
    };
    box_lengths(problem).try_for_each(|(what, value)| include(value, &|| what.into()))?;
    for (i, rect) in problem.rects().iter().enumerate() {
        budget.charge(30)?;
        lengths(rect).try_for_each(|(what, value)| include(value, &|| of_rect(what, i)))?;
    }

    let unit = Unit(lcm);
    if let Some((what, value)) = box_lengths(problem).find(|length| unit.exact(length.1) > limit) {
        return Err(too_large(what, value, lcm * fineness).into());
    }
    let gap = i128::from(problem.gap().map_or(0, |gap| unit.exact(gap)));
    let (mut sum, mut offset) = (0, 0);
    for (i, rect) in problem.rects().iter().enumerate() {
        budget.charge(30)?;
        for (what, value) in lengths(rect) {
            let units = i128::from(unit.exact(value));
            match what {
                "width" | "height" => sum += units + gap,
                "align" => sum += units,
                "deadline" => {}
                _ => offset = units.max(offset),
            }
            if sum + offset > limit.into() {
                return Err(too_large(&of_rect(what, i), value, lcm * fineness).into());
            }
        }
    }
    Ok(unit)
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
        check_settings(problem)?;
        let aspect = aspect_terms(problem)?;
        let fineness = aspect.map_or(1, |terms| terms.0);
        let unit = find_unit(problem, fineness, budget)?;
        let precedence = Precedence::new(problem, budget)?;
        let gap = problem.gap().map_or(0, |gap| unit.exact(gap));
        let lead = if precedence.is_empty() { 0 } else { gap };
        let exact = |value: Option<Number>| value.map(|value| unit.exact(value));

        let mut items = Vec::with_capacity(problem.rects().len());
        let (mut step, mut any_rotatable) = (Size::new(lead, 0), false);
        for rect in problem.rects() {
            budget.charge(80)?;
            let size = Size::new(unit.exact(rect.width()) + gap, unit.exact(rect.height()) + gap);
            let item = Item {
                min_x: exact(rect.x().max(rect.release())).unwrap_or(0),
                max_x: exact(rect.x()).unwrap_or(FAR),
                deadline: exact(rect.deadline())
                    .map_or(FAR, |edge| edge.saturating_add(gap).min(FAR)),
                y: exact(rect.y()),
                align: exact(rect.align()).unwrap_or(0),
                ..Item::free(size, rect.is_rotatable())
            };
            let common = |step: i64, length: i64| if step == 1 { 1 } else { step.gcd(&length) };
            step.w = [size.w, item.min_x].into_iter().fold(step.w, common);
            step.h = [size.h, item.y.unwrap_or(0), item.align].into_iter().fold(step.h, common);
            any_rotatable |= item.rotatable;
            items.push(item);
        }
        let plain =
            |item: &Item| Item { align: 0, ..Item::free(item.size, item.rotatable) } == *item;
        let axes_alike = problem.width().or(problem.height()).is_none()
            && problem.max_width() == problem.max_height()
            && !problem.is_cumulative()
            && precedence.is_empty()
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

        let given = (exact(problem.width()), exact(problem.height()));
        let question = match given {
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
        let max = Size::new(on_grid(max.w, fine_step.w), on_grid(max.h, fine_step.h));
        let objective =
            Objective { question, max, symmetric, step: fine_step, gap: fine_gap, aspect };
        let instance =
            Arc::new(Instance::new(items, precedence, lead / step.w, problem.is_cumulative()));
        Ok(Self { instance, objective, grid: Grid { unit, step, gap }, given, fineness, partners })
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
            Question::Fit => None,
        }
    }

    /// The cost that an objective stands for, or 0 where that is not a whole number.
    pub fn cost(&self, objective: Number) -> Cost {
        let unit = self.value(1).map(Number::denominator);
        let unit = unit.filter(|unit| unit % objective.denominator() == 0);
        let cost =
            unit.and_then(|unit| objective.numerator().checked_mul(unit / objective.denominator()));
        cost.unwrap_or(0).max(0)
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
                .filter(|_| !self.instance.cumulative)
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
        for (spot, item) in packing.spots.iter().zip(&self.instance.items) {
            budget.charge(15)?;
            let size = item.placed_size(spot.turned);
            placements.push(Placement {
                x: spot.x * self.grid.step.w * refine,
                y: (!self.instance.cumulative).then_some(spot.y * self.grid.step.h * refine),
                width: (size.w * self.grid.step.w - self.grid.gap) * refine,
                height: (size.h * self.grid.step.h - self.grid.gap) * refine,
                rotated: spot.turned,
            });
        }
        let (width, height) =
            (self.given.0.unwrap_or(real.w / coarsen), self.given.1.unwrap_or(real.h / coarsen));
        Ok(Solution::new(self.grid.unit.0 * refine, width, height, placements)?)
    }
}
