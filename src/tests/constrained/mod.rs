//! Windows, pins, precedence, alignment, the gap and cumulative mode, against brute force.

mod brute;
pub(super) mod case;
mod details;
mod planted;
mod searches;
mod solves;

use case::{Case, Extent, Side};
use std::sync::Arc;

/// Small enough for brute force.
pub(super) const SMALL: Extent = Extent { jobs: 4, side: 3, width: 7, height: 6 };

/// A problem with any mix of constraints, a little too large for brute force.
pub(super) fn any_problem(rng: &mut fastrand::Rng) -> crate::Problem {
    let case = Case::mixed(rng, Extent { jobs: 7, side: 6, width: 24, height: 9 });
    case.problem(Side::Free, Side::Given(9))
}

/// Lists of rules to switch off: none, all, and each one alone.
fn rule_switches() -> Vec<Arc<[String]>> {
    let is_own = |name: &String| name.starts_with("schedule-") || name.starts_with("learning-");
    let names = || crate::solver::all_rules().map(|rule| rule.name.to_owned()).filter(is_own);
    let each = names().map(|name| Arc::from([name]));
    [Arc::default(), names().collect()].into_iter().chain(each).collect()
}
