//! Makes a solution of the packing that a result claims.

use crate::buffer::Buffer;
use crate::exact::Exact;
use crate::formats::result::{ClaimedPacking, ClaimedPattern, ClaimedPlacement, Id, texts};
use crate::message::{Failure, Result, counted, fail, quoted};
use crate::request::{Request, copies};
use snugpack::{Choice, Cut, Number, Offcut, Placement, Rect, SheetSize, Solution};
use std::collections::HashMap;
use std::iter::repeat_n;

/// A size that is the same however it is turned.
fn sides(a: Number, b: Number) -> (Number, Number) {
    (a.min(b), a.max(b))
}

/// For each placement, its place among the rows and copies of the input.
///
/// In a subset that is its `index`. Without one, it is the first copy of its id and size that is free.
pub fn indices(request: &Request, packing: &ClaimedPacking) -> Result<Vec<usize>> {
    let placements = match (&packing.placements, &packing.patterns) {
        (Some(placements), None) if !request.problem.has_patterns() => placements,
        (None, Some(patterns)) if packing.sheets.is_empty() => return kinds(request, patterns),
        (None, None) => fail!("it has neither placements nor patterns"),
        _ => fail!("it has sheets or placements, where patterns take the place of both"),
    };
    let noun = request.settings.kind.noun();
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
    for index in (0..request.len()).rev().filter(|&index| !is_taken[index]) {
        // A rectangle with several modes has no one size.
        let of_rect = |rect: &Rect| rect.mode(1).is_none().then(|| [rect.width(), rect.height()]);
        let size = request.buffers.get(index).map(Buffer::sides);
        let size =
            size.or_else(|| of_rect(&request.problem.rects()[index])).map(|[a, b]| sides(a, b));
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

/// For each placement of the patterns, its row of the input. That is its `index`. Without one, it is
/// the first row of its id and size that has copies left.
fn kinds(request: &Request, patterns: &[ClaimedPattern]) -> Result<Vec<usize>> {
    let (rects, mut rows) = (request.problem.rects(), HashMap::<_, Vec<usize>>::new());
    for (index, rect) in rects.iter().enumerate().rev() {
        let key = (request.id(index), sides(rect.width(), rect.height()));
        rows.entry(key).or_default().push(index);
    }
    let mut left = Vec::from_iter(rects.iter().map(copies));
    let mut indices = Vec::new();
    for ClaimedPattern { repeat, placements, .. } in patterns {
        for ClaimedPlacement { id, index, width, height, .. } in placements {
            let id = id.as_ref().map_or("", |id| id.0.as_str());
            let found = || {
                let rows = rows.get_mut(&(id, sides(width.0, height.0)))?;
                // The last row stays, so that the checker can tell of too many copies.
                while rows.len() > 1 && rows.pop_if(|row| left[*row] == 0).is_some() {}
                rows.last().copied()
            };
            let Some(index) = index.or_else(found).filter(|&index| index < rects.len()) else {
                fail!("the input has no row for {} as {} x {}", quoted(id), width.0, height.0);
            };
            left[index] = left[index].saturating_sub(*repeat);
            indices.push(index);
        }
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
    let cuts = packing.all_cuts().map(|(sheet, cut)| {
        let (x, y, length) = (units(cut.x)?, units(cut.y)?, units(cut.length)?);
        Ok(Cut { sheet, stage: cut.stage, direction: cut.direction.0, x, y, length })
    });
    let offcuts = packing.all_offcuts().map(|(sheet, at)| {
        let (width, height) = (units(at.width)?, units(at.height)?);
        Ok(Offcut { sheet, x: units(at.x)?, y: units(at.y)?, width, height })
    });
    let mut solution = placed(request, packing, indices, unit, units)?;
    if let Some(rows) = stock_rows(request, packing, &solution)? {
        solution = solution.with_stock(rows)?;
    }
    Ok(solution
        .with_cuts(cuts.collect::<Result<_>>()?)?
        .with_offcuts(offcuts.collect::<Result<_>>()?)?)
}

/// The row of the stock that each sheet names, unless there is no name or no id to go by. Of rows that
/// share an id and a size, the cheapest are used first.
fn stock_rows(
    request: &Request,
    packing: &ClaimedPacking,
    solution: &Solution,
) -> Result<Option<Vec<usize>>> {
    if !request.settings.has_stock_ids() || packing.all_sheets().all(|(_, id)| id.is_none()) {
        return Ok(None);
    }
    let stock = &request.settings.sheets;
    let mut left =
        Vec::from_iter(stock.iter().map(|row| row.count.map_or(u64::MAX, |it| it as u64)));
    let mut rows = HashMap::<_, Vec<usize>>::new();
    for (index, row) in stock.iter().enumerate() {
        rows.entry((row.id.as_deref(), row.size())).or_default().push(index);
    }
    let mut found = Vec::new();
    for (sheet, ([width, height], id)) in packing.all_sheets().enumerate() {
        let Some(Id(id)) = id else { fail!("sheet {sheet} does not name its stock, as others do") };
        let repeat = solution.repeat_of(sheet);
        let named = rows.get(&(Some(id), [width.0, height.0])).into_iter().flatten().copied();
        let rank = |&row: &usize| (left[row] < repeat, stock[row].cost.map(|cost| cost.0));
        let Some(row) = named.min_by_key(rank) else {
            fail!(
                "sheet {sheet} is {} of {}x{}, which is not in stock",
                quoted(id),
                width.0,
                height.0
            );
        };
        left[row] = left[row].saturating_sub(repeat);
        found.push(row);
    }
    Ok(Some(found))
}

/// The placements alone. `units` gives a length in the unit, of which `unit` make 1.
fn placed(
    request: &Request,
    packing: &ClaimedPacking,
    indices: &[usize],
    unit: i64,
    units: impl Fn(Exact) -> Result<i64> + Copy,
) -> Result<Solution> {
    let has_sheets = !request.settings.sheets.is_empty();
    let names_sheets = packing.all_placements().any(|at| at.sheet.is_some());
    if !has_sheets && (names_sheets || packing.all_sheets().next().is_some()) {
        fail!("it lies on sheets, but none are in stock; state them with --sheet or --stock");
    }
    let is_by_sheet = has_sheets && packing.patterns.is_none();
    let (mut placed, mut choices) = (Vec::with_capacity(indices.len()), Vec::new());
    for (&i, at) in indices.iter().zip(packing.all_placements()) {
        let Some(index) = request.rect_index(i) else { continue };
        let choice = choice(request, index, at)?;
        let mode = request.problem.rects()[index].mode(choice.mode);
        // The rectangle of a buffer that takes no memory is larger than the buffer.
        let is_as_given =
            request.buffers.get(i).is_some_and(|it| it.sides() == [at.width.0, at.height.0]);
        let own_sides = mode.filter(|_| is_as_given).map(|it| [it.width(), it.height()].map(Exact));
        let [width, height] = own_sides.unwrap_or([at.width, at.height]);
        let rotated = at.rotated.unwrap_or(mode.is_some_and(|mode| width.0 != mode.width()));
        choices.push((index, choice));
        let (x, y) = (units(at.x)?, at.y.map(units).transpose()?);
        let (width, height) = (units(width)?, units(height)?);
        let Some(key) = (if is_by_sheet { at.sheet } else { Some(index) }) else {
            fail!("{} has no sheet", quoted(request.id(i)));
        };
        placed.push((key, Placement { x, y, width, height, rotated }));
    }
    let (width, height) = (units(packing.width)?, units(packing.height)?);
    if has_sheets {
        let size = |([width, height], _): ([Exact; 2], _)| {
            Ok(SheetSize { width: units(width)?, height: units(height)? })
        };
        let sizes = packing.all_sheets().map(size).collect::<Result<Vec<_>>>()?;
        let Some(patterns) = &packing.patterns else {
            return Ok(Solution::on_sheets(unit, sizes, placed)?);
        };
        let owners = patterns
            .iter()
            .enumerate()
            .flat_map(|(index, it)| repeat_n(index, it.placements.len()));
        let placed = owners.zip(placed).map(|(pattern, (rect, at))| (pattern, rect, at)).collect();
        let patterns = sizes.into_iter().zip(patterns.iter().map(|it| it.repeat)).collect();
        return Ok(Solution::in_patterns(unit, patterns, placed)?);
    }
    // A solution lists its placements in the order of their rectangles.
    placed.sort_by_key(|entry| entry.0);
    choices.sort_by_key(|entry| entry.0);
    let solution = match request.problem.may_leave_out() {
        true => Solution::of_subset(unit, width, height, placed),
        false => Solution::new(unit, width, height, placed.into_iter().map(|it| it.1).collect()),
    }?;
    if choices.iter().all(|entry| entry.1 == Choice::default()) {
        return Ok(solution);
    }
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
