//! What the prices of the jobs add to a bound on their penalties.

use super::windows::Window;
use crate::instance::{Instance, Price};

/// A bound on the cost, given one on the sum of the penalties under these windows.
///
/// What a job's price has beyond its penalty never falls as the job starts later, a move aside. So that is
/// least at its earliest start, in its shortest and its cheapest mode.
pub(crate) fn least_cost(instance: &Instance, windows: &[Window], least_penalty: i64) -> i64 {
    let beyond = instance.prices.iter().enumerate().map(|(i, Price { start, end, stay })| {
        let Window { earliest, least, latest, .. } = windows[i];
        let (x, width, mode_cost, skip_cost) = match instance.modes.as_deref() {
            Some(table) => {
                let (job, costs) = (&table.jobs[i], table.modes_of(i).iter().map(|mode| mode.cost));
                (earliest.max(job.item.min_x), job.widths[0], costs.min(), job.skip_cost)
            }
            None => (earliest, least.w, Some(0), None),
        };
        let for_move = stay.map_or(0, |stay| stay.cost);
        let must_move = stay.is_some_and(|stay| !(x..=latest).contains(&stay.x));
        let placed = mode_cost.map(|cost| {
            cost + start.at(x) + end.at(x + width) + if must_move { for_move } else { 0 }
        });
        let least = placed.into_iter().chain(skip_cost.map(|cost| cost + for_move)).min();
        least.map_or(0, |least| least - instance.penalties[i].at(earliest))
    });
    beyond.fold(least_penalty, |cost, more| instance.combine(cost, more))
}
