//! The rows that say `blocked`: capacity that is not there.

use super::columns::Column::{self, *};
use super::numbers::means_none;
use super::row::{Row, Sign};
use crate::message::Result;
use snugpack::{Number, Problem, Rect};

/// Adds the block of `row`, whose size and demands are those of `shape`.
pub fn add(problem: &mut Problem, row: &Row<'_>, shape: Rect, is_cumulative: bool) -> Result<()> {
    let added = problem.add_block(placed(row, shape, is_cumulative)?);
    added.map(drop).map_err(|error| row.fault(Blocked, error))
}

/// `shape`, where the blocked `row` puts it.
pub fn placed(row: &Row<'_>, shape: Rect, is_cumulative: bool) -> Result<Rect> {
    let name = |column| row.schema.name(column);
    let differs = |column, usual: i64| {
        !row.number(column, Sign::Any).is_ok_and(|value| value.is_none_or(|n| n == usual.into()))
    };
    let is_given = |&column: &Column| match column {
        // These cells may hold what an empty one means.
        Release | MinY | ModeCost | SkipCost | MoveCost | LateWeight => differs(column, 0),
        Align | AlignX => differs(column, 1),
        ShareWith if row.text(column) == Some("-1") => false,
        Rotate => row.flag(column).is_ok_and(|flag| flag == Some(true)),
        _ => row.text(column).is_some_and(|cell| !means_none(cell)),
    };
    let of_jobs =
        [Release, Deadline, Due, After, Successors, Align, AlignX, MinY, MaxY, Rotate, Mode];
    let of_buffers = [Gaps, ShareWith];
    let costs = [ModeCost, SkipCost, MoveCost, LateWeight];
    if let Some(column) = of_jobs.into_iter().chain(of_buffers).chain(costs).find(is_given) {
        return Err(row.bad_value(column, "is not for a blocked row, which stays where it is"));
    }
    let (x, y) = (row.number(X, Sign::NotNegative)?, row.number(Y, Sign::NotNegative)?);
    let needs_y = !is_cumulative && shape.width().min(shape.height()) > Number::ZERO;
    for (column, is_missing) in [(X, x.is_none()), (Y, needs_y && y.is_none())] {
        if is_missing {
            return Err(row.fault(Blocked, format!("a blocked row needs its {}", name(column))));
        }
    }
    if is_cumulative && y.is_some() {
        return Err(row.bad_value(Y, "is an offset, which needs --contiguous"));
    }
    Ok(shape.with_x(x).with_y(y).with_drain(row.is_drain()))
}
