//! The objective of a solution, worked out from the problem as the caller gave it.

use super::sheets;
use crate::model::{Error, ErrorKind, Minimize, Number, Problem, Rect, Solution};

/// The objective of `solution`: an area, a side, waiting, tardiness or a cost, the cost of its sheets or
/// the value of its subset. `None` for a question of fit. The packing should pass
/// [`verify`](super::verify).
pub fn objective(problem: &Problem, solution: &Solution) -> Result<Option<Number>, Error> {
    let total = if !problem.sheets().is_empty() {
        sheets::cost(problem, solution)?
    } else if problem.selects() {
        let mut values = solution.placed().map(|(i, _)| problem.rects().get(i)?.worth());
        values.try_fold(Number::ZERO, |sum, value| sum.plus(value?))
    } else if problem.minimize() == Minimize::Box {
        return Ok(match (problem.width(), problem.fixed_height()) {
            (None, None) => Some(solution.area()),
            (None, Some(_)) => Some(solution.number(solution.width())),
            (Some(_), None) => Some(solution.number(solution.height())),
            (Some(_), Some(_)) => None,
        });
    } else {
        let mut terms = (0..problem.rects().len()).map(|i| term(problem, solution, i));
        terms.try_fold(Number::ZERO, |all, term| match problem.minimize().is_greatest() {
            true => Some(all.max(term?)),
            false => all.plus(term?),
        })
    };
    let too_large = || Error::new(ErrorKind::TooLarge, "the objective is too large to hold");
    total.map(Some).ok_or_else(too_large)
}

/// What job `i` costs, unless that is too large to hold.
fn term(problem: &Problem, solution: &Solution, i: usize) -> Option<Number> {
    let (rect, objective) = (&problem.rects()[i], problem.minimize());
    let or_zero = |cost: Option<Number>| cost.unwrap_or(Number::ZERO);
    let for_move =
        or_zero(problem.cost_to_move(rect).filter(|_| !keeps_hint(problem, solution, i)));
    let Some((at, choice)) = solution.placement_of(i).zip(solution.choice_of(i)) else {
        return for_move.plus(or_zero(rect.skip_cost()));
    };
    let (start, weight) = (solution.number(at.x), rect.weight().unwrap_or(1.into()));
    let mut sum = for_move.plus(or_zero(rect.mode(choice.mode).and_then(Rect::mode_cost)))?;
    if objective.counts_waiting() {
        sum = sum.plus(start.minus(or_zero(rect.release()))?.times(weight)?)?;
    }
    if let Some(due) = rect.due() {
        let tardiness = start.plus(solution.number(at.width))?.minus(due)?.max(Number::ZERO);
        let rate = if objective.counts_tardiness() { weight } else { or_zero(rect.late_weight()) };
        sum = sum.plus(tardiness.times(rate)?)?;
    }
    Some(sum)
}

/// Only a job that takes rows has a y to keep.
fn keeps_hint(problem: &Problem, solution: &Solution, i: usize) -> bool {
    let (Some(hint), Some(at), Some(choice)) =
        (problem.rects()[i].hint(), solution.placement_of(i), solution.choice_of(i))
    else {
        return false;
    };
    let y = at.y.filter(|_| !problem.is_cumulative() && at.width > 0 && at.height > 0);
    hint.x == solution.number(at.x)
        && hint.y.zip(y).is_none_or(|(hinted, y)| hinted == solution.number(y))
        && hint.mode.is_none_or(|mode| mode == choice.mode)
        && hint.pool.is_none_or(|pool| Some(pool) == choice.pool)
}
