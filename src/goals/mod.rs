//! Goals: which queries to ask, and what their verdicts prove.

pub(crate) mod boxes;
pub(crate) mod parts;
mod penalty;

use crate::base::budget::{Budget, Stopped};
use crate::engines::Context;
use crate::instance::{Core, Cost, Objective, Query, Question, Size};

/// The goal of a solve.
pub(crate) fn goal(
    context: &Context,
    objective: Objective,
    budget: &mut Budget,
) -> Result<Box<dyn Goal>, Stopped> {
    // Each goal starts from bounds on the items.
    let instance = &context.instance;
    let unbounded =
        (!instance.is_relaxed_by_items()).then(|| context.for_subset(instance.without_items(), 0));
    let context = unbounded.as_ref().unwrap_or(context);
    Ok(match objective.question {
        Question::LeastPenalty => {
            Box::new(penalty::LeastPenalty::new(context, objective.max, budget)?)
        }
        _ => Box::new(boxes::Boxes::new(context, objective, budget)?),
    })
}

/// The next value to try among the open `low..=high`, of a bound that has risen from `start`. Steps
/// grow with the distance covered, so their number does not follow the size of the values.
fn next_step(start: i64, low: i64, high: i64) -> i64 {
    let step = ((low - start) / 2).max(low / 2000).max((high - low) / 16);
    low + step.min(high - low)
}

/// What a goal has learnt, in a form that another can be told again.
#[derive(Clone, Debug, Default)]
pub(crate) struct Verdicts {
    pub refuted: Vec<Query>,
    pub packed: Vec<Query>,
}

/// An order of queries, and the record of what is proved.
///
/// A query is *open* while its verdict is unknown and could change the answer.
pub(crate) trait Goal: Send {
    /// The next query for the proof, given those `under_way`. With nothing under way it returns one
    /// as long as any is open. Where it has a choice, it takes one of those `begun` earlier.
    fn next(&mut self, under_way: &[Query], begun: &[Query]) -> Option<Query>;

    /// A query to try on the side, because any packing for it would be a better one. It may be one of those
    /// `begun` earlier.
    fn side_query(&mut self, begun: &[Query]) -> Option<Query>;

    /// Whether its side queries go across boxes, and so do nearly all of the proof.
    fn goes_across(&self) -> bool {
        false
    }

    /// A query of the proof takes long. Returns whether an easier one would also raise the bound, and
    /// so comes next.
    fn retreat(&mut self, _query: Query) -> bool {
        false
    }

    /// A query that is under way for the proof matters only while no packing costs less than this.
    fn floor(&self, query: Query) -> Cost;

    fn refuted(&mut self, query: Query, core: Option<&Core>);

    /// There is a packing, which just meets this query. It may be worse than the best.
    fn packed(&mut self, query: Query);

    /// Whether the verdicts so far imply the verdict on `query`.
    fn is_settled(&self, query: Query) -> bool;

    /// Whether a query that is under way can still tell something that is needed.
    fn wants(&self, query: Query) -> bool;

    /// No open query has a packing that costs less than this. `None` when none is open.
    fn frontier(&mut self) -> Option<Cost>;

    /// For a curve: whether it is proved that neither side of this packed box can shrink.
    fn is_on_curve(&self, _size: Size) -> bool {
        false
    }

    /// For a curve: the height of the next strip for the heuristics to shorten, if any is open.
    fn strip(&mut self) -> Option<i64> {
        None
    }

    /// How many verdicts it holds.
    fn len(&self) -> usize;

    fn save(&self) -> Verdicts;
}
