//! Checks that the sheets are in stock, that each part is cut as often as it is ordered, and that parts
//! and offcuts keep within their sheets.

use super::{Fault, ask};
use crate::model::{Error, ErrorKind, Number, Offcut, Problem, Solution};
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// What the sheets of the solution cost, unless that is too large to hold. Where it names no rows of the
/// stock, the cheapest of each size are used first.
pub(super) fn cost(problem: &Problem, solution: &Solution) -> Result<Option<Number>, Error> {
    let invalid = |message: String| Err(Error::new(ErrorKind::InvalidPacking, message));
    let (stock, costs) = (problem.sheets(), problem.sheet_costs()?);
    let mut left = Vec::from_iter(
        stock.iter().map(|row| row.count().map_or(u128::MAX, |count| count as u128)),
    );
    let mut by_size = BTreeMap::<_, Vec<usize>>::new();
    for (row, sheet) in stock.iter().enumerate() {
        by_size.entry((sheet.width(), sheet.height())).or_default().push(row);
    }
    by_size.values_mut().for_each(|rows| rows.sort_by_key(|&row| Reverse(costs[row])));
    let mut total = Some(Number::ZERO);
    for (index, sheet) in solution.sheets().iter().enumerate() {
        let size @ (width, height) = (solution.number(sheet.width), solution.number(sheet.height));
        let mut named = Vec::from_iter(solution.stock_of(index));
        let rows = match named[..] {
            [row] if stock.get(row).is_none_or(|it| (it.width(), it.height()) != size) => {
                return invalid(format!(
                    "sheet {index} is {width}x{height}, and the stock has no row {row} of that size"
                ));
            }
            [] => by_size.entry(size).or_default(),
            _ => &mut named,
        };
        let mut needed = u128::from(solution.repeat_of(index));
        while needed > 0 {
            let Some(&row) = rows.last() else {
                return invalid(format!(
                    "more sheets of {width}x{height} are used than are in stock"
                ));
            };
            let taken = needed.min(left[row]);
            (needed, left[row]) = (needed - taken, left[row] - taken);
            total =
                total.and_then(|sum| sum.plus(costs[row].times(Number::ratio(taken as i128, 1))?));
            rows.pop_if(|_| left[row] == 0);
        }
    }
    Ok(total)
}

pub(super) fn check(problem: &Problem, solution: &Solution) -> Result<(), Fault> {
    require!(
        problem.sheets().is_empty()
            || solution.placements().is_empty()
            || solution.sheet_of(0).is_some(),
        "the rectangles lie on no sheets"
    );
    require!(
        solution.sheets().is_empty()
            || solution.stock_of(0).is_some()
            || !problem.has_stock_flaws(),
        "a flaw lies on one row of the stock, so each sheet must name its row"
    );
    require!(!solution.has_patterns() || !solution.has_choices(), "patterns cannot have choices");
    cost(problem, solution).map(drop).map_err(|error| Fault::Invalid(error.to_string()))
}

/// For placements whose rectangles are all there.
pub(super) fn check_copies(problem: &Problem, solution: &Solution) -> Result<(), Fault> {
    if !solution.has_patterns() && problem.rects().iter().all(|rect| rect.copies().is_none()) {
        return Ok(());
    }
    let mut counts = vec![0u128; problem.rects().len()];
    for (index, (i, _)) in solution.placed().enumerate() {
        counts[i] +=
            u128::from(solution.sheet_of(index).map_or(1, |sheet| solution.repeat_of(sheet)));
    }
    for (i, (rect, count)) in problem.rects().iter().zip(counts).enumerate() {
        let ordered = rect.copies().unwrap_or(1.into());
        require!(
            count == ordered.numerator() as u128,
            "{} is cut {count} times, not {ordered}",
            problem.label(i)
        );
    }
    Ok(())
}

/// Checks their sizes and edges. The scan for overlap shows that they are free.
pub(super) fn check_offcuts(
    problem: &Problem,
    solution: &Solution,
    go_on: &mut dyn FnMut() -> bool,
) -> Result<(), Fault> {
    let [least_w, least_h] = problem.min_offcut().unwrap_or([Number::ZERO; 2]);
    for (index, &Offcut { sheet, x, y, width, height }) in solution.offcuts().iter().enumerate() {
        ask(go_on)?;
        let (w, h) = (solution.number(width), solution.number(height));
        require!(width > 0 && height > 0, "offcut {index} is {w}x{h}, and has no area");
        require!(
            w >= least_w && h >= least_h,
            "offcut {index} is {w}x{h}, but the least is {least_w}x{least_h}"
        );
        check_edges(problem, solution, sheet, [x, y, width, height], || format!("offcut {index}"))?;
    }
    Ok(())
}

/// For something on the sheet at `index`.
pub(super) fn check_edges(
    problem: &Problem,
    solution: &Solution,
    index: usize,
    [x, y, width, height]: [i64; 4],
    name: impl Fn() -> String,
) -> Result<(), Fault> {
    let sheet = solution.sheets()[index];
    let beyond = [(sheet.width, x, width), (sheet.height, y, height)];
    let beyond =
        beyond.map(|(side, start, length)| side.saturating_sub(start).saturating_sub(length));
    let margin = solution.number(beyond.into_iter().fold(x.min(y), i64::min));
    require!(margin >= Number::ZERO, "{} reaches outside sheet {index}", name());
    require!(
        problem.trim().is_none_or(|trim| margin >= trim),
        "{} reaches into the trim of sheet {index}",
        name()
    );
    Ok(())
}
