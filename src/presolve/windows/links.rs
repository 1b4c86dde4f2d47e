//! Earliest starts along links that may form cycles, by the method of Bellman and Ford.

use super::{Misfit, Window};
use crate::base::budget::{Budget, Stopped};
use crate::instance::{Modes, Network};

/// Raises the earliest starts until every link between two jobs that must be placed is met, in the modes
/// that suit it best. Returns why that cannot be.
pub(super) fn follow_links(
    table: &Modes,
    windows: &mut [Window],
    budget: &mut Budget,
) -> Result<Option<Misfit>, Stopped> {
    let Modes { jobs, network, .. } = table;
    // The job whose link last raised each one, and those that have risen since their links were followed.
    let (mut causes, mut has_risen) = (vec![None; jobs.len()], vec![true; jobs.len()]);
    let mut order = network.order.clone();
    while has_risen.contains(&true) {
        budget.charge(20 * jobs.len() as u64)?;
        for from in order.iter().map(|&job| job as usize) {
            let links = if std::mem::take(&mut has_risen[from]) { network.from(from) } else { &[] };
            budget.charge(15 * links.len() as u64)?;
            for link in links.iter().filter(|it| jobs[it.later_and_earlier().0].skip_cost.is_none())
            {
                let start =
                    windows[from].earliest + Network::start_lag(link, |job| jobs[job].widths);
                let to = link.to.job as usize;
                if start > windows[to].earliest {
                    (windows[to].earliest, causes[to], has_risen[to]) = (start, Some(from), true);
                    if start > windows[to].latest {
                        return Ok(Some(cycle(&causes).unwrap_or_else(|| chain(&causes, to))));
                    }
                }
            }
        }
        if let Some(cycle) = cycle(&causes) {
            return Ok(Some(cycle));
        }
        // Greatest lags lead against the order.
        order.reverse();
    }
    Ok(None)
}

/// The causes of `last`, which form no cycle.
fn chain(causes: &[Option<usize>], last: usize) -> Misfit {
    let mut chain: Vec<_> = std::iter::successors(Some(last), |&job| causes[job]).collect();
    chain.reverse();
    Misfit::Chain(chain)
}

/// A cycle of causes, if there is one. Its lags sum to more than 0, since each link raised a start.
fn cycle(causes: &[Option<usize>]) -> Option<Misfit> {
    let mut walk_of = vec![None; causes.len()];
    for first in 0..causes.len() {
        let mut next = Some(first);
        while let Some(job) = next.filter(|&job| walk_of[job].is_none()) {
            (walk_of[job], next) = (Some(first), causes[job]);
        }
        if let Some(start) = next.filter(|&job| walk_of[job] == Some(first)) {
            let back = |&job: &usize| causes[job].filter(|&earlier| earlier != start);
            let mut cycle: Vec<_> = std::iter::successors(Some(start), back).collect();
            cycle.reverse();
            return Some(Misfit::Cycle(cycle));
        }
    }
    None
}
