//! Shows that a box holds no packing, as its plan suggests.
//!
//! Suppose that there is a packing. Then the search finds one:
//!
//! 1. Keep only the rectangles that matter, and [reduce](crate::reduce) the box.
//! 2. Give each cell a price, with none dearer than an empty one. A late rectangle counts as empty. The
//!    packing or its mirror image has at most half of the whole cost in its left half. Take that one.
//! 3. Push it left. A rectangle that moves left only takes the place of empty cells, so the left half
//!    costs no more. Each now starts at 0 or at a right edge, and a *direct* sweep reaches it.
//! 4. Leave out the late rectangles, forget y, and slide the others left while no column is overfull.
//!    Again the left half costs no more. This is an *outline*, and the first sweep lists them all.
//! 5. No rectangle of the packing starts before its place in the outline. So the second sweep, which
//!    has those earliest starts and no other rule, reaches it.

use crate::certificate::{Plan, SweepPlan};
use crate::combs::Combs;
use crate::rects::{Rect, Size, plainly_overfill};
use crate::reduce::{Problem, outweigh};
use crate::stacking::can_stack;
use crate::sweep::{Item, MOST_SHAPES, Rules, Start, Sweep};
use crate::{Failure, Limits, Result, undecided, wrong};
use std::collections::BTreeSet;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::thread;

/// The reductions take too long with more rectangles than this.
const MOST_REDUCED: usize = 256;
/// A ticket that no shared node has.
const NO_MORE_NODES: u64 = u64::MAX / 2;

pub fn refute(rects: &[Rect], size: Size, plan: &Plan, limits: Limits) -> Result<()> {
    limits.check_time()?;
    let plan = match plan {
        Plan::Sweep(plan) => plan,
        Plan::Weights(weights) => {
            return match outweigh(rects, size, weights) {
                Some(true) => Ok(()),
                Some(false) => wrong("its weights do not refute it"),
                None => undecided("it has too many stacks to weigh"),
            };
        }
    };
    let mut problem = Problem { size, rects: chosen(rects, plan)? };
    if plainly_overfill(problem.rects.iter().map(|entry| entry.0), size) {
        return Ok(());
    }
    if problem.rects.len() > MOST_REDUCED {
        return undecided("it has too many rectangles for a search");
    }
    if plan.is_along_y {
        problem.transpose();
    }
    let Some(problem) = problem.reduced() else { return Ok(()) };
    for_each_x(&problem, plan, limits, &|starts| match can_stack(starts, problem.size.h, limits)? {
        true => wrong("the rectangles of its plan fit in it"),
        false => Ok(()),
    })
}

/// The rectangles that matter, with their prices. These are the only conditions on a plan.
fn chosen(rects: &[Rect], plan: &SweepPlan) -> Result<Vec<(Rect, Option<u64>)>> {
    if plan.rects.is_empty() {
        return Ok(rects.iter().map(|&rect| (rect, Some(0))).collect());
    }
    let mut seen = BTreeSet::new();
    let choose = |&(index, price): &(usize, Option<u64>)| match rects.get(index) {
        None => wrong("it lists a rectangle that the table does not have"),
        Some(_) if !seen.insert(index) => wrong(format!("it lists rectangle {} twice", index + 1)),
        Some(_) if price > Some(plan.price) => {
            wrong(format!("rectangle {} is dearer than empty space", index + 1))
        }
        Some(&rect) => Ok((rect, price)),
    };
    plan.rects.iter().map(choose).collect()
}

/// Calls `visit` with each choice of x that the sweeps reach, until it fails.
fn for_each_x(
    problem: &Problem<Option<u64>>,
    plan: &SweepPlan,
    limits: Limits,
    visit: &(dyn Fn(&[Start]) -> Result<()> + Sync),
) -> Result<()> {
    let (size, price) = (problem.size, i128::from(plan.price));
    let shapes = problem.rects.iter().flat_map(|entry| entry.0.shapes());
    if shapes.clone().count() > MOST_SHAPES || size.area().checked_mul(2 * price).is_none() {
        return undecided("it has too many rectangles, or too much area, for a search");
    }
    let (mut early, mut late) = (Vec::new(), Vec::new());
    for &(rect, own) in &problem.rects {
        match own {
            None if !plan.is_direct => late.push(Item { rect, earliest: 0, price: 0 }),
            _ => early.push(Item { rect, earliest: 0, price: own.map_or(price, i128::from) }),
        }
    }
    let (combs, tickets) = (&Combs::new(size, shapes.map(|shape| shape.w)), AtomicU64::new(0));
    let rules = Rules { is_slid_left: !plan.is_direct, price };
    let first = Sweep { size, combs, rules, limits, tickets: Some(&tickets) };
    let second = Sweep { rules: Rules { is_slid_left: false, price: 0 }, tickets: None, ..first };

    let complete = |outline: &[Start]| {
        let tied = |start: &Start| Item {
            rect: Rect { size: start.size, turns: false },
            earliest: start.x,
            price: 0,
        };
        let items: Vec<_> = outline.iter().map(tied).chain(late.iter().copied()).collect();
        second.run(&items, &mut { visit })
    };
    let work = || {
        let result = match plan.is_direct {
            true => first.run(&early, &mut { visit }),
            false => first.run(&early, &mut { complete }),
        };
        // A failure is final, so the other threads may skip the rest.
        result.inspect_err(|_| tickets.store(NO_MORE_NODES, Relaxed))
    };
    thread::scope(|scope| {
        // A thread that cannot start draws no tickets, so the others do its share.
        let start = |_| thread::Builder::new().spawn_scoped(scope, work).ok();
        let helpers: Vec<_> = (1..limits.threads).filter_map(start).collect();
        let own = work();
        let panicked = |_| Err(Failure::Undecided("a thread failed".into()));
        helpers
            .into_iter()
            .map(|helper| helper.join().unwrap_or_else(panicked))
            .fold(own, Result::and)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::sync::Mutex;

    /// Boxes that can be packed only by such a choice are too rare for the seeded tests to meet.
    #[test]
    fn a_rectangle_that_could_slide_left_also_starts_at_a_later_edge() {
        let rects = [2, 3].map(|w| (Rect { size: Size { w, h: 1 }, turns: false }, Some(0)));
        let problem = Problem { size: Size { w: 5, h: 2 }, rects: rects.into() };
        for is_direct in [false, true] {
            let plan = SweepPlan { is_along_y: false, is_direct, price: 0, rects: Vec::new() };
            let (limits, reached) =
                (Limits { threads: 1, deadline: None }, Mutex::new(BTreeSet::new()));
            let note = |starts: &[Start]| {
                reached.lock().unwrap().insert(starts[1].x);
                Ok(())
            };
            for_each_x(&problem, &plan, limits, &note).unwrap();
            assert_eq!(reached.into_inner().unwrap(), [0, 2, 3].into());
        }
    }
}
