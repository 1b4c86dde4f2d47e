//! Recognises a job shop: every resource is a machine, each job holds at most one of them, and no job
//! has a deadline or a link with a lag. In a *flexible* shop a job has several machines to choose from.

use super::tuning::{MOST_FLEXIBLE_JOBS, MOST_JOBS, MOST_ORDERS};
use crate::instance::features::{CUMULATIVE, MODES, PRECEDENCE, RESOURCES, WINDOWS, ZERO_SIZES};
use crate::instance::{FAR, GridChoice, Instance, Modes};
use crate::rules::{Rule, Rules};

/// The tabu search knows of releases, precedences and machines alone, and shortens the makespan.
pub(super) const TABU: Rule =
    Rule::new("learning-tabu", &[CUMULATIVE, PRECEDENCE, RESOURCES, WINDOWS, ZERO_SIZES, MODES]);

/// One way to run a job.
#[derive(Clone, Copy)]
pub(super) struct Assignment {
    pub machine: Option<usize>,
    pub length: i64,
    /// What it stands for in a table of modes.
    pub choice: Option<GridChoice>,
}

pub(crate) struct Shop {
    pub(super) machines: usize,
    /// By item. One that has several needs a machine in each.
    pub(super) assignments: Vec<Vec<Assignment>>,
}

/// The shop that an instance is under this height, if the tabu search takes it.
pub(crate) fn job_shop(instance: &Instance, height: i64, rules: &Rules) -> Option<Shop> {
    let items = &instance.items;
    let has_no_deadline = || items.iter().all(|item| item.max_x.min(item.deadline) == FAR);
    if !rules.on(TABU) || instance.lead > 0 || items.len() > MOST_JOBS || !has_no_deadline() {
        return None;
    }
    let shop =
        instance.modes.as_deref().map_or_else(|| of_resources(instance, height), of_table)?;
    // No time passes the span, so the sum of a few of them cannot overflow.
    let longest = shop.assignments.iter().filter_map(|own| own.iter().map(|it| it.length).max());
    let span: i128 = longest.chain(items.iter().map(|item| item.min_x)).map(i128::from).sum();
    (span < (FAR / 2).into()).then_some(shop)
}

fn of_resources(instance: &Instance, height: i64) -> Option<Shop> {
    let capacities = [height].into_iter().chain(instance.resources.iter().map(|it| it.capacity));
    let (mut counts, mut assignments) = (vec![0usize; 1 + instance.resources.len()], Vec::new());
    for (index, item) in instance.items.iter().enumerate() {
        let demands = [item.size.h].into_iter().chain(instance.demands(index));
        let mut used =
            demands.zip(capacities.clone()).enumerate().filter(|(_, (demand, _))| *demand > 0);
        let first = used.next();
        if let Some((machine, (demand, capacity))) = first {
            if demand <= capacity / 2
                || used.next().is_some()
                || (machine == 0 && !instance.cumulative)
            {
                return None;
            }
            counts[machine] += 1;
        }
        assignments.push(vec![Assignment {
            machine: first.map(|it| it.0),
            length: item.size.w,
            choice: None,
        }]);
    }
    let orders: usize = counts.iter().map(|count| count.pow(2)).sum();
    (orders <= MOST_ORDERS).then_some(Shop { machines: counts.len(), assignments })
}

fn of_table(table: &Modes) -> Option<Shop> {
    let is_shop = table.jobs.len() <= MOST_FLEXIBLE_JOBS
        && table.budgets.is_empty()
        && table.pools.len() == 1
        && table.machines.iter().all(Vec::is_empty)
        && table.all.iter().all(|mode| mode.size.h == 0 && mode.demands.is_empty());
    let assignments = (0..table.jobs.len()).map(|job| {
        let own = table.choices(job).take(MOST_FLEXIBLE_JOBS).map(|choice| Assignment {
            machine: table.held_machine(choice),
            length: table.mode(choice).size.w,
            choice: Some(choice),
        });
        let own = Vec::from_iter(own);
        let is_whole = (1..MOST_FLEXIBLE_JOBS).contains(&own.len());
        (is_whole && (own.len() == 1 || own.iter().all(|it| it.machine.is_some()))).then_some(own)
    });
    let assignments = is_shop.then(|| assignments.collect::<Option<_>>())??;
    Some(Shop { machines: table.machines.len(), assignments })
}
