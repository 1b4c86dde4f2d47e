//! Puts what only a schedule has on the grid: blocks, further resources and penalties.

use super::blocks::{add_up, union};
use super::unit::Unit;
use super::{Block, FAR, Grid, Halt, Instance, Penalty, Resource};
use crate::base::budget::Budget;
use crate::base::segments::Span;
use crate::model::{Error, ErrorKind, MAX_RECTS, Minimize, Number, Problem, Rect};
use num_integer::Integer;

fn too_large(message: String) -> Halt {
    Error::new(ErrorKind::TooLarge, message).into()
}

/// The start after which a job has a penalty, in units. `None` if it can have none.
pub(super) fn penalty_start(problem: &Problem, rect: &Rect, unit: Unit) -> Option<i64> {
    match problem.minimize() {
        Minimize::Box => None,
        Minimize::Wait => Some(rect.release().map_or(0, |release| unit.exact(release))),
        Minimize::Tardiness => {
            let due = Some(unit.exact(rect.due()?)).filter(|&due| due <= FAR)?;
            Some(due - unit.exact(rect.width()))
        }
    }
}

/// A block's x, y, width and height in units, grown by the gap as an item is. The origin lies inside
/// the trim, and what is left of it or below it is cut off.
pub(super) fn block_in_units(block: &Rect, unit: Unit, gap: i64, trim: i64) -> [i64; 4] {
    let extent = |start: Option<Number>, length: Number| {
        let (start, length) = (start.map_or(0, |at| unit.exact(at)) - trim, unit.exact(length));
        (start.max(0), if length > 0 { (length + gap + start.min(0)).max(0) } else { 0 })
    };
    let ((x, w), (y, h)) = (extent(block.x(), block.width()), extent(block.y(), block.height()));
    [x, y, w, h]
}

impl Grid {
    fn block(&self, block: &Rect) -> Block {
        let [x, y, w, h] = block_in_units(block, self.unit, self.gap, self.trim);
        let span =
            Span { left: x / self.step.w, right: (x + w) / self.step.w, height: h / self.step.h };
        Block { span, y: y / self.step.h }
    }

    pub(super) fn blocks(
        &self,
        problem: &Problem,
        budget: &mut Budget,
    ) -> Result<Vec<Block>, Halt> {
        let mut blocks: Vec<_> = problem.blocks().iter().map(|block| self.block(block)).collect();
        blocks.retain(|Block { span, .. }| span.left < span.right && span.height > 0);
        budget.charge(300 * blocks.len() as u64)?;
        if problem.is_cumulative() {
            let sums = add_up(blocks.iter().map(|block| block.span), FAR);
            return Ok(sums.into_iter().map(|span| Block { span, y: 0 }).collect());
        }
        let refusal = || too_large(format!("the blocks overlap in more than {MAX_RECTS} pieces"));
        union(&blocks, MAX_RECTS, budget)?.ok_or_else(refusal)
    }

    /// The further resources that some job takes any of.
    pub(super) fn resources(
        &self,
        problem: &Problem,
        budget: &mut Budget,
    ) -> Result<Vec<Resource>, Halt> {
        let mut resources = Vec::new();
        for (index, resource) in problem.resources().iter().enumerate() {
            let (label, capacity) = (|| resource.label(index), resource.capacity());
            let demand = |rect: &Rect| {
                if rect.width() > Number::ZERO { rect.demand(index) } else { Number::ZERO }
            };
            let mut unit =
                Unit(1).including(capacity, FAR, || format!("the capacity of {}", label()))?;
            for rect in problem.rects().iter().chain(problem.blocks()) {
                budget.charge(40)?;
                unit = unit.including(demand(rect), FAR, || format!("a demand on {}", label()))?;
            }
            let mut demands: Vec<_> =
                problem.rects().iter().map(|rect| unit.exact(demand(rect))).collect();
            let blocked = problem
                .blocks()
                .iter()
                .map(|it| Span { height: unit.exact(demand(it)), ..self.block(it).span });
            let mut blocked = add_up(blocked, unit.exact(capacity));
            let all = || demands.iter().copied().chain(blocked.iter().map(|span| span.height));
            if all().map(i128::from).sum::<i128>().max(unit.exact(capacity).into()) > FAR.into() {
                return Err(too_large(format!(
                    "the capacity of {}, or its demands together, pass 2^62 once scaled to integers",
                    label()
                )));
            }
            if demands.iter().any(|&demand| demand > 0) {
                let step =
                    all().fold(0, |step, demand| if step == 1 { 1 } else { step.gcd(&demand) });
                demands.iter_mut().for_each(|demand| *demand /= step);
                blocked.iter_mut().for_each(|span| span.height /= step);
                resources.push(Resource {
                    index,
                    capacity: unit.exact(capacity) / step,
                    demands,
                    blocked,
                });
            }
        }
        Ok(resources)
    }

    /// The penalties, and how many units of weight make 1.
    pub(super) fn penalties(
        &self,
        problem: &Problem,
        budget: &mut Budget,
    ) -> Result<(Vec<Penalty>, i64), Halt> {
        let rects = if problem.minimize() == Minimize::Box { &[] } else { problem.rects() };
        let (mut unit, weight) = (Unit(1), |rect: &Rect| rect.weight().unwrap_or(1.into()));
        for (i, rect) in rects.iter().enumerate() {
            budget.charge(60)?;
            unit = unit.including(weight(rect), FAR, String::new).map_err(|_| {
                too_large(format!(
                    "the weight of {} is {}, which takes the weights' common denominator past 2^62; round all the weights to a few decimal places",
                    problem.label(i),
                    weight(rect)
                ))
            })?;
        }
        let penalty = |rect: &Rect| match penalty_start(problem, rect, self.unit) {
            Some(after) => Penalty { weight: unit.exact(weight(rect)), after: after / self.step.w },
            None => Penalty::default(),
        };
        Ok((rects.iter().map(penalty).collect(), unit.0))
    }
}

/// Fails if a schedule that is pushed left, and at most `max_width` long, could cost more than [`FAR`].
pub(super) fn check_penalties(
    problem: &Problem,
    instance: &Instance,
    max_width: i64,
    weight_unit: i64,
) -> Result<(), Halt> {
    let ready =
        instance.items.iter().map(|item| item.min_x).fold(instance.blocked_corner().w, i64::max);
    let horizon = max_width.min(ready + instance.items.iter().map(|item| item.size.w).sum::<i64>());
    let mut sum = 0;
    for (i, penalty) in instance.penalties.iter().enumerate() {
        sum +=
            i128::from(penalty.weight) * (i128::from(horizon) - i128::from(penalty.after)).max(1);
        if sum >= FAR.into() {
            let label = problem.label(i);
            let remedy = match weight_unit {
                1 => "use smaller weights or a horizon".into(),
                _ => format!(
                    "the weights have the common denominator {weight_unit}, so round them to a few decimal places"
                ),
            };
            return Err(too_large(format!(
                "the objective could overflow: with the weight of {label} it can pass 2^62 once scaled to integers; {remedy}"
            )));
        }
    }
    Ok(())
}
