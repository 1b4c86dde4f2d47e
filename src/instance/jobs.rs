//! Puts the further resources, the budgets and the machines on grids of their own.

use super::blocked::Claims;
use super::unit::Unit;
use super::{FAR, Halt, Resource};
use crate::base::budget::Budget;
use crate::base::segments::Span;
use crate::model::{Error, ErrorKind, Number, Problem, Rect};
use num_integer::Integer;

/// A capacity, and what each mode of each rectangle takes of it. `None` if none takes any.
fn on_own_grid(
    problem: &Problem,
    (index, capacity, label): (usize, Number, &dyn Fn() -> String),
    demand: impl Fn(&Rect) -> Number,
    claims: &Claims,
    budget: &mut Budget,
) -> Result<Option<Resource>, Halt> {
    let modes = || problem.rects().iter().flat_map(Rect::modes);
    let mut unit = Unit(1).including(capacity, FAR, || format!("the capacity of {}", label()))?;
    for rect in modes().chain(problem.blocks()) {
        budget.charge(40)?;
        unit = unit.including(demand(rect), FAR, || format!("a demand on {}", label()))?;
    }
    let mut demands: Vec<_> = modes().map(|rect| unit.exact(demand(rect))).collect();
    let capacity = unit.exact(capacity);
    let mut blocked = claims.load(|rect| unit.exact(demand(rect)), capacity);
    let all = || demands.iter().copied().chain(blocked.iter().map(|span| span.height));
    if all().map(i128::from).sum::<i128>().max(capacity.into()) > FAR.into() {
        let message = format!(
            "the capacity of {}, or its demands together, pass 2^62 once scaled to integers",
            label()
        );
        return Err(Error::new(ErrorKind::TooLarge, message).into());
    }
    if demands.iter().all(|&demand| demand == 0) {
        return Ok(None);
    }
    let step = all().fold(0, |step, demand| if step == 1 { 1 } else { step.gcd(&demand) });
    demands.iter_mut().for_each(|demand| *demand /= step);
    blocked.iter_mut().for_each(|span| span.height /= step);
    Ok(Some(Resource { index, capacity: capacity / step, demands, blocked }))
}

/// The further resources that some job takes any of, with the demands by mode.
pub(super) fn resources(
    problem: &Problem,
    claims: &Claims,
    budget: &mut Budget,
) -> Result<Vec<Resource>, Halt> {
    let mut resources = Vec::new();
    for (index, resource) in problem.resources().iter().enumerate() {
        let demand = |rect: &Rect| {
            if rect.width() > Number::ZERO { rect.demand(index) } else { Number::ZERO }
        };
        let given = (index, resource.capacity(), &(|| resource.label(index)) as _);
        resources.extend(on_own_grid(problem, given, demand, claims, budget)?);
    }
    Ok(resources)
}

/// The budgets, likewise.
pub(super) fn budgets(
    problem: &Problem,
    claims: &Claims,
    budget: &mut Budget,
) -> Result<Vec<Resource>, Halt> {
    let mut budgets = Vec::new();
    for (index, total) in problem.budgets().iter().enumerate() {
        let given = (index, total.capacity(), &(|| total.label_as("budget", index)) as _);
        let own = on_own_grid(problem, given, |rect| rect.amount(index), claims, budget)?;
        budgets.extend(own.map(|own| Resource { blocked: Vec::new(), ..own }));
    }
    Ok(budgets)
}

/// The machines that some job holds as further resources, where no job has a choice.
pub(super) fn machines(
    problem: &Problem,
    blocked: Vec<Vec<Span>>,
) -> impl Iterator<Item = Resource> {
    blocked.into_iter().enumerate().filter_map(|(machine, blocked)| {
        let holds = |rect: &Rect| rect.width() > Number::ZERO && rect.machines() == [machine];
        let demands: Vec<_> = problem.rects().iter().map(|rect| i64::from(holds(rect))).collect();
        demands.contains(&1).then_some(Resource {
            index: Resource::UNLISTED,
            capacity: 1,
            demands,
            blocked,
        })
    })
}
