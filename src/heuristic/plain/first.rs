//! The first packing: bottom-left at the most promising widths, or else shelves. Only those
//! know of blocks.

use super::axes::Axes;
use super::bottom_left::{BottomLeft, Order};
use super::shelves::shelve;
use crate::base::budget::Budget;
use crate::heuristic::tuning::{BOTTOM_LEFT_TICKS, MOST_FOR_BOTTOM_LEFT};
use crate::heuristic::{Found, Target};
use crate::instance::{Question, Size};

/// The widths to try, each with its axes.
pub(super) fn widths(target: &Target) -> Vec<(Axes, i64)> {
    let (mut all, square) = (Vec::new(), target.square_side());
    for round in 0..3 {
        for axes in [false, true].map(|transposed| Axes { transposed }) {
            let (least, most) = (axes.size(target.extent.least), axes.size(target.extent.most));
            let width = match (target.objective.question, axes.transposed) {
                (Question::LeastArea, _) => [square, least.w, most.w][round].clamp(least.w, most.w),
                (Question::LeastWidth, false) | (Question::LeastHeight, true) => continue,
                _ => most.w,
            };
            all.extend(Some((axes, width)).filter(|new| !all.contains(new)));
        }
    }
    all
}

pub(in crate::heuristic) fn first(target: &Target, budget: &mut Budget) -> Found {
    let (widths, mut target, mut best) = (widths(target), *target, None);
    let (mut method, start) = (BottomLeft::default(), budget.spent());
    let takes_shelves =
        target.instance.len() > MOST_FOR_BOTTOM_LEFT || !target.instance.blocks.is_empty();
    for &(axes, width) in &widths {
        if takes_shelves || budget.spent() - start > BOTTOM_LEFT_TICKS.0 {
            break;
        }
        let Some(size) = axes.target(&target, width) else { continue };
        method.start(&target, (axes, Size::new(width, size.h)), Order::Height, budget)?;
        while method.is_running() && budget.spent() - start <= BOTTOM_LEFT_TICKS.1 {
            if let Some(packing) =
                method.advance(&target, budget)?.filter(|it| target.is_improved_by(it))
            {
                target.limit = target.objective.cost(packing.size) - 1;
                best = Some(packing);
            }
        }
    }
    for (axes, width) in widths {
        if best.is_none() {
            best =
                Some(shelve(&target, axes, width, budget)?).filter(|it| target.is_improved_by(it));
        }
    }
    Ok(best)
}
