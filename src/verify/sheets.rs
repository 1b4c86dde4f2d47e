//! Checks that the sheets are in stock, and that each rectangle keeps within its own.

use super::Fault;
use crate::model::{Error, ErrorKind, Number, Placement, Problem, Solution};
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// What each sheet of the solution costs. Of one size, the cheapest in stock are used first.
pub(super) fn costs(problem: &Problem, solution: &Solution) -> Result<Vec<Number>, Error> {
    let mut stock = BTreeMap::<_, Vec<(Number, usize)>>::new();
    for (sheet, cost) in problem.sheets().iter().zip(problem.sheet_costs()?) {
        let offers = stock.entry((sheet.width(), sheet.height())).or_default();
        offers.extend(
            (sheet.count() != Some(0)).then(|| (cost, sheet.count().unwrap_or(usize::MAX))),
        );
    }
    stock.values_mut().for_each(|offers| offers.sort_by_key(|offer| Reverse(offer.0)));
    let costs = solution.sheets().iter().map(|sheet| {
        let (width, height) = (solution.number(sheet.width), solution.number(sheet.height));
        let cost = stock.get_mut(&(width, height)).and_then(|offers| {
            let (cost, count) = offers.pop()?;
            offers.extend((count > 1).then(|| (cost, count - 1)));
            Some(cost)
        });
        cost.ok_or_else(|| {
            let message = format!("more sheets of {width}x{height} are used than are in stock");
            Error::new(ErrorKind::InvalidPacking, message)
        })
    });
    costs.collect()
}

pub(super) fn check(problem: &Problem, solution: &Solution) -> Result<(), Fault> {
    require!(
        problem.sheets().is_empty()
            || solution.placements().is_empty()
            || solution.sheet_of(0).is_some(),
        "the rectangles lie on no sheets"
    );
    costs(problem, solution).map(drop).map_err(|error| Fault::Invalid(error.to_string()))
}

/// For a rectangle that lies within the widest and the tallest sheet.
pub(super) fn check_edges(
    problem: &Problem,
    solution: &Solution,
    i: usize,
    at: &Placement,
) -> Result<(), Fault> {
    let Some(index) = solution.sheet_of(i) else { return Ok(()) };
    let (sheet, y) = (solution.sheets()[index], at.y.unwrap_or(0));
    let beyond = [(sheet.width, at.x, at.width), (sheet.height, y, at.height)];
    let beyond =
        beyond.map(|(side, start, length)| side.saturating_sub(start).saturating_sub(length));
    let margin = solution.number(beyond.into_iter().fold(at.x.min(y), i64::min));
    require!(margin >= Number::ZERO, "{} reaches outside sheet {index}", problem.label(i));
    require!(
        problem.trim().is_none_or(|trim| margin >= trim),
        "{} reaches into the trim of sheet {index}",
        problem.label(i)
    );
    Ok(())
}
