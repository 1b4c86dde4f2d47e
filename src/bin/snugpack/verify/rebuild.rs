//! Makes a solution of the packing that a result claims.

use crate::exact::Exact;
use crate::formats::result::{ClaimedPacking, ClaimedPlacement, texts};
use crate::message::{Failure, Result, counted, fail, quoted};
use crate::request::Request;
use snugpack::{Choice, Number, Placement, SheetSize, Solution};
use std::collections::HashMap;

/// For each placement, its place among the rows and copies of the input.
///
/// In a subset that is its `index`. Without one, it is the first copy of its id and size that is free.
pub fn indices(request: &Request, packing: &ClaimedPacking) -> Result<Vec<usize>> {
    let (placements, noun) = (&packing.placements, request.settings.kind.noun());
    if !request.problem.may_leave_out() {
        if placements.len() != request.len() {
            fail!(
                "{} for {}",
                counted(placements.len(), "placement"),
                counted(request.len(), noun)
            );
        }
        return Ok((0..request.len()).collect());
    }
    let sides = |a: Number, b: Number| (a.min(b), a.max(b));
    let mut is_taken = vec![false; request.len()];
    for index in placements.iter().filter_map(|at| at.index) {
        match is_taken.get_mut(index) {
            Some(is_taken @ false) => *is_taken = true,
            Some(true) => {
                fail!("{} is placed more often than the input has it", quoted(request.id(index)))
            }
            None => fail!(
                "a placement has the index {index}, but the input has {}",
                counted(request.len(), noun)
            ),
        }
    }
    let mut free = HashMap::<_, Vec<usize>>::new();
    for (index, rect) in
        request.problem.rects().iter().enumerate().rev().filter(|it| !is_taken[it.0])
    {
        // A rectangle with several modes has no one size.
        let size = rect.mode(1).is_none().then(|| sides(rect.width(), rect.height()));
        free.entry((request.id(index), size)).or_default().push(index);
    }
    let mut indices = Vec::new();
    for ClaimedPlacement { id, index, width, height, .. } in placements {
        let id = id.as_ref().map_or("", |id| id.0.as_str());
        let mut sizes = [Some(sides(width.0, height.0)), None].into_iter();
        let Some(index) = index.or_else(|| sizes.find_map(|size| free.get_mut(&(id, size))?.pop()))
        else {
            fail!("the input has no more of {} as {} x {}", quoted(id), width.0, height.0);
        };
        indices.push(index);
    }
    Ok(indices)
}

/// The packing in whole units, without the placements that have no rectangle in the problem.
pub fn solution(
    request: &Request,
    packing: &ClaimedPacking,
    indices: &[usize],
) -> Result<Solution> {
    let too_long = || Failure("its numbers do not fit in 63 bits over one denominator".into());
    let unit = packing.common_denominator().ok_or_else(too_long)?;
    let units = |Exact(length)| {
        let units = length.numerator().checked_mul(i128::from(unit) / length.denominator());
        units.and_then(|units| i64::try_from(units).ok()).ok_or_else(too_long)
    };
    let has_sheets = !request.settings.sheets.is_empty();
    if !has_sheets
        && (!packing.sheets.is_empty() || packing.placements.iter().any(|at| at.sheet.is_some()))
    {
        fail!("it lies on sheets, but none are in stock; state them with --sheet");
    }
    let (mut placed, mut choices) = (Vec::with_capacity(indices.len()), Vec::new());
    for (&i, at) in indices.iter().zip(&packing.placements) {
        let Some(index) = request.rect_index(i) else { continue };
        let choice = choice(request, index, at)?;
        let mode = request.problem.rects()[index].mode(choice.mode);
        let rotated = at.rotated.unwrap_or(mode.is_some_and(|mode| at.width.0 != mode.width()));
        choices.push((index, choice));
        let (x, y) = (units(at.x)?, at.y.map(units).transpose()?);
        let (width, height) = (units(at.width)?, units(at.height)?);
        let Some(key) = (if has_sheets { at.sheet } else { Some(index) }) else {
            fail!("{} has no sheet", quoted(request.id(i)));
        };
        placed.push((key, Placement { x, y, width, height, rotated }));
    }
    let (width, height) = (units(packing.width)?, units(packing.height)?);
    if has_sheets {
        let sheets = packing.sheets.iter();
        let sheets =
            sheets.map(|it| Ok(SheetSize { width: units(it.width)?, height: units(it.height)? }));
        return Ok(Solution::on_sheets(unit, sheets.collect::<Result<_>>()?, placed)?);
    }
    let solution = match request.problem.may_leave_out() {
        true => Solution::of_subset(unit, width, height, placed),
        false => Solution::new(unit, width, height, placed.into_iter().map(|it| it.1).collect()),
    }?;
    if choices.iter().all(|entry| entry.1 == Choice::default()) {
        return Ok(solution);
    }
    // A solution lists its placements in the order of their rectangles.
    choices.sort_by_key(|entry| entry.0);
    Ok(solution.with_choices(choices.into_iter().map(|entry| entry.1).collect())?)
}

/// What `at` says that the rectangle at `index` uses. A sole mode or machine need not be named.
fn choice(request: &Request, index: usize, at: &ClaimedPlacement) -> Result<Choice> {
    let rect = &request.problem.rects()[index];
    let id = || quoted(rect.name().unwrap_or_default());
    let names = texts([&at.mode, &at.machine, &at.pool]);
    let found @ [mode, machine, pool] = request.find_choice(index, names);
    for ((what, name), found) in ["mode", "machine", "pool"].into_iter().zip(names).zip(found) {
        if let (Some(name), None) = (name, found) {
            fail!("{} has the {what} {}, which the input does not give it", id(), quoted(name));
        }
    }
    let Some(mode) = mode.or(rect.mode(1).is_none().then_some(0)) else {
        fail!("{} has several modes, and its placement names none", id());
    };
    let sole = rect.mode(mode).and_then(|mode| <[usize; 1]>::try_from(mode.machines()).ok());
    Ok(Choice::new(mode, machine.or(sole.map(|[machine]| machine)), pool))
}
