//! Which boxes to try.

mod assigned;
mod cover;
mod line;
pub(crate) mod paper;
mod span;
mod staircase;
mod sums;

pub(crate) use assigned::Assigned;
pub(crate) use staircase::{Packed, Refuted};

use crate::budget::{Budget, Stopped};
use crate::fit::{Context, MAX_SMALL};
use crate::instance::{Cost, Goal, Question, Size};

/// The rules of the tuned plans.
#[cfg(test)]
pub(crate) const RULES: &[crate::rules::Rule] = &[sums::SIDE_SUMS, sums::CORE_SUMS];

/// Whether the boxes come in the paper's order.
pub(crate) fn follows_paper(context: &Context, goal: &Goal) -> bool {
    let instance = &context.instance;
    context.paper
        && goal.question == Question::LeastArea
        && instance.is_plain()
        && instance.len() <= MAX_SMALL
}

/// The plan for a solve.
pub(crate) fn plan(
    context: &Context,
    goal: Goal,
    budget: &mut Budget,
) -> Result<Box<dyn Plan>, Stopped> {
    if follows_paper(context, &goal) {
        return Ok(paper::plan(&context.instance, goal, &context.rules));
    }
    let span = span::Span::new(&context.instance, &goal, budget)?;
    let sums = sums::Sums::new(context, span.most);
    Ok(match goal.question {
        Question::LeastArea => Box::new(cover::Cover::new(goal, span, sums)),
        _ => Box::new(line::Line::new(goal, span, sums)),
    })
}

/// An order of boxes, and the record of what is proved about them.
///
/// A box is *open* while it is allowed, costs no more than the best packing, is not refuted, and
/// holds no known packing. Where the goal is symmetric, only boxes with W ≥ H count.
pub(crate) trait Plan: Send {
    /// The next box to test for the proof, given those `under_way`. With nothing under way it
    /// returns a box as long as one is open. Where it has a choice, it takes one of those `begun`.
    fn next(&mut self, under_way: &[Size], begun: &[Size]) -> Option<Size>;

    /// The least cost of an open box that the test of `size` is for, if that is not its own.
    fn floor(&self, _size: Size) -> Option<Cost> {
        None
    }

    /// A box to try on the side, because any packing of it would be a better one.
    fn probe(&mut self) -> Option<Size> {
        None
    }

    /// The items do not fit in `size`. See [`Search::core`](crate::fit::Search::core).
    /// Returns the largest box that this refutes.
    fn refuted(&mut self, size: Size, core: Option<usize>) -> Size;

    /// A work unit has searched all its shares of `size`.
    fn exhausted(&mut self, _size: Size) {}

    /// There is a packing whose tight box is `size`. It may be worse than the best.
    fn packed(&mut self, size: Size);

    /// Whether a test of `size` that is under way can still tell something that is needed.
    fn wants(&self, size: Size) -> bool;

    /// No open box costs less than this. `None` when no box is open.
    fn frontier(&mut self) -> Option<Cost>;
}
