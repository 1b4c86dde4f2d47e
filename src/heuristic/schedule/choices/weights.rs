//! What the builder weighs a mode by. It only ranks choices.

use crate::base::budget::{Budget, Stopped};
use crate::heuristic::Target;
use crate::instance::{Mode, amount};

pub(super) struct Weights {
    /// How many choices all the jobs have.
    pub choices: usize,
    pub mean_width: f64,
    /// What a step of time counts for, beside the cost.
    pub time: f64,
    /// For each mode, what it takes from the other jobs, as a time. A usual mode takes its own width.
    pub burdens: Vec<f64>,
    /// How many times the critical path all the jobs would take, for their work alone.
    pub crowding: f64,
    /// What each budget has beyond the least that all jobs need.
    pub slack: Vec<i64>,
    /// For each mode and budget, what the mode uses beyond the least of its job.
    extras: Vec<i64>,
}

impl Weights {
    pub fn new(target: &Target, budget: &mut Budget) -> Result<Self, Stopped> {
        let (instance, table) = (target.instance, target.instance.table());
        budget.charge((table.all.len() * (40 + 20 * table.budgets.len())) as u64)?;
        let mean = |of: &dyn Fn(&Mode) -> f64| {
            table.all.iter().map(of).sum::<f64>() / table.all.len().max(1) as f64
        };
        let share = |mode: &Mode| {
            let further = mode
                .demands
                .iter()
                .map(|&(at, it)| it as f64 / instance.resources[at].capacity as f64);
            let machine =
                if mode.machines.is_empty() { 0.0 } else { 1.0 / table.machines.len() as f64 };
            further.sum::<f64>() + machine + mode.size.h as f64 / target.extent.most.h as f64
        };
        let (mean_width, mean_share) =
            (mean(&|mode| mode.size.w as f64).max(1.0), mean(&share).max(1e-30));
        let (mut slack, mut extras) =
            (Vec::from_iter(table.budgets.iter().map(|it| it.0)), Vec::new());
        for job in 0..instance.len() {
            let least = Vec::from_iter((0..slack.len()).map(|at| table.least_amount(job, at)));
            slack.iter_mut().zip(&least).for_each(|(slack, least)| *slack -= least);
            for mode in table.modes_of(job) {
                extras.extend(
                    least.iter().enumerate().map(|(at, least)| amount(&mode.amounts, at) - least),
                );
            }
        }
        let count = instance.len() as f64;
        let rates =
            instance.prices.iter().map(|price| (price.start.weight + price.end.weight) as f64);
        let time = if instance.prices.is_empty() {
            1.0
        } else {
            (0.2 * rates.sum::<f64>() / count).max(1e-9)
        };
        let work = |job: usize| {
            let own = table.modes_of(job).iter().map(|mode| mode.size.w as f64 * share(mode));
            own.reduce(f64::min).unwrap_or(0.0)
        };
        let crowding = (0..instance.len()).map(work).sum::<f64>()
            / (target.critical_path as f64).max(mean_width);
        let choices = table.all.iter().map(Mode::count).sum();
        let mut weights =
            Self { choices, mean_width, time, burdens: Vec::new(), crowding, slack, extras };
        let burden = |(mode, index): (&Mode, u32)| {
            let spent = weights.extras(index).iter().zip(&weights.slack);
            let spent: f64 =
                spent.map(|(&extra, &slack)| extra as f64 * count / (slack as f64).max(1.0)).sum();
            mode.size.w as f64 * share(mode) / mean_share
                + mean_width * spent / weights.slack.len().max(1) as f64
        };
        weights.burdens = table.all.iter().zip(0..).map(burden).collect();
        Ok(weights)
    }

    pub fn extras(&self, mode: u32) -> &[i64] {
        &self.extras[mode as usize * self.slack.len()..][..self.slack.len()]
    }

    /// By how much a mode would pass what is `left` of the budgets. It is 0 only if it passes none.
    pub fn overdraft(&self, mode: u32, left: &[i64]) -> f64 {
        self.extras(mode).iter().zip(left).map(|(extra, left)| (extra - left).max(0) as f64).sum()
    }
}
