//! Checks what was chosen: modes, machines, pools, the jobs left out, and what they use of the budgets.

use super::{Fault, ask};
use crate::model::{Choice, Number, Problem, Rect, Solution};

/// The mode of a rectangle that is placed, once it is checked that its choice is allowed.
pub(super) fn mode<'a>(
    problem: &'a Problem,
    solution: &Solution,
    i: usize,
) -> Result<&'a Rect, Fault> {
    let Choice { mode, machine, pool } = solution.choice_of(i).unwrap_or_default();
    let name = || problem.label(i);
    let no_mode = || Fault::Invalid(format!("{} has no mode {mode}", name()));
    let mode = problem.rects()[i].mode(mode).ok_or_else(no_mode)?;
    let machines = mode.machines();
    require!(
        machine.map_or(machines.is_empty(), |machine| machines.binary_search(&machine).is_ok()),
        "{} is on no machine that it may use",
        name()
    );
    let count = problem.pools().len();
    require!(
        pool.map_or(count == 0, |pool| pool < count && mode.takes_pool(pool)),
        "{} is in no pool that it may use",
        name()
    );
    Ok(mode)
}

pub(super) fn check(
    problem: &Problem,
    solution: &Solution,
    go_on: &mut dyn FnMut() -> bool,
) -> Result<(), Fault> {
    let is_whole = solution.placements().len() == problem.rects().len();
    if problem.selects() || solution.has_patterns() || (is_whole && problem.budgets().is_empty()) {
        return Ok(());
    }
    let mut used = vec![Number::ZERO; problem.budgets().len()];
    for (i, rect) in problem.rects().iter().enumerate() {
        ask(go_on)?;
        if solution.placement_of(i).is_none() {
            require!(
                rect.skip_cost().is_some(),
                "{} is left out, but has no skip cost",
                problem.label(i)
            );
            continue;
        }
        for (index, amount) in mode(problem, solution, i)?.amounts() {
            let budget = &problem.budgets()[index];
            let sum = used[index].plus(amount).filter(|&sum| sum <= budget.capacity());
            used[index] = sum.ok_or_else(|| {
                let budget = budget.label_as("budget", index);
                Fault::Invalid(format!("{} takes {budget} past its total", problem.label(i)))
            })?;
        }
    }
    Ok(())
}
