//! A surrogate constraint: one weighted sum of the limits that a choice of modes must meet together.
//!
//! Each budget, each chain of precedences and the work on each resource may leave room by itself while
//! no choice meets them all. A sum with the right weights shows that, as a linear program would. The
//! weights come from *fictitious play*: the limit that the choices so far break the most gains weight, and
//! each job answers with its lightest way.

use super::model::Model;
use super::penalties::Penalties;
use super::trail::{Trail, View};
use super::tuning::{MOST_PLAYED_WAYS, PLAYS_PER_JOB, SURROGATE_AIMS};
use super::ways::{Way, demand};
use crate::base::budget::{Budget, Stopped};
use crate::instance::features::{CHOICES, JOBS};
use crate::instance::{FAR, Modes, Penalty};
use crate::rules::{Rule, Rules};

/// Every schedule meets each of the limits, and so any sum of them with weights that are not negative.
/// Floats only choose the weights. It must be off where jobs may overlap on a resource beyond its
/// capacity, or a successor may start before a job ends.
pub(super) const SURROGATE: Rule = Rule::new("learning-surrogate", &[JOBS, CHOICES]);

/// The least and the greatest weight that a limit gains in one play.
const GAINS: (f64, f64) = (16.0, 65_536.0);

/// The ways' coefficients in a row sum to at most `rate × width + constant`. Row 0 stands for whichever
/// chain is the longest.
#[derive(Clone, Copy)]
struct Row {
    rate: i64,
    constant: i64,
}

/// What one way adds to the rows. Its entry in row 0 is first.
type Column = Vec<(usize, i64)>;

impl Model {
    /// The chain, the budgets, the work on the height and on each further resource, and that on each machine.
    fn rows(&self, table: &Modes) -> Vec<Row> {
        let work = |rate| Row { rate, constant: 0 };
        let budgets = table.budgets.iter().map(|it| Row { rate: 0, constant: it.0 });
        let resources = self.resources().map(|resource| work(self.jobs.capacity(resource)));
        [work(1)]
            .into_iter()
            .chain(budgets)
            .chain(resources)
            .chain(table.machines.iter().map(|_| work(1)))
            .collect()
    }

    fn column(&self, table: &Modes, job: usize, way: Way) -> Column {
        let Some(choice) = way else { return vec![(0, 0)] };
        let (mode, first) = (table.mode(choice), 1 + table.budgets.len());
        let work =
            self.resources().map(|it| mode.size.w.saturating_mul(demand(&self.jobs, job, way, it)));
        let machine = table
            .held_machine(choice)
            .map(|it| (first + 1 + self.jobs.resources.len() + it, mode.size.w));
        let others = mode
            .amounts
            .iter()
            .map(|it| (1 + it.0, it.1))
            .chain((first..).zip(work))
            .chain(machine);
        [(0, (mode.size.w - self.jobs.instance.lead).max(0))]
            .into_iter()
            .chain(others.filter(|it| it.1 > 0))
            .collect()
    }

    /// The jobs of the longest chain of these `lengths`, and its length.
    fn longest_chain(&self, lengths: &[f64], chain: &mut Vec<usize>) -> f64 {
        let mut tails = vec![(0.0, None); lengths.len()];
        for (job, length) in lengths.iter().enumerate().rev() {
            let later = self.jobs.list[job]
                .successors
                .iter()
                .map(|&it| (tails[it as usize].0, Some(it as usize)));
            let (tail, next) =
                later.fold((0.0, None), |best, it| if it.0 > best.0 { it } else { best });
            tails[job] = (tail + length, next);
        }
        let first = (0..lengths.len()).max_by(|&a, &b| tails[a].0.total_cmp(&tails[b].0));
        chain.clear();
        chain.extend(std::iter::successors(first, |&job| tails[job].1));
        first.map_or(0.0, |job| tails[job].0)
    }

    /// Where the width is not what is minimised, only budgets can have much to say together.
    pub fn add_surrogates(
        &mut self,
        table: &Modes,
        width: View,
        rules: &Rules,
        trail: &mut Trail,
        budget: &mut Budget,
    ) -> Result<(), Stopped> {
        let has_choice = self.ways.iter().any(|ways| ways.all.len() > 1);
        let count: usize = self.ways.iter().map(|ways| ways.all.len()).sum();
        if !rules.on(SURROGATE)
            || !has_choice
            || (self.jobs.cost.is_some() && table.budgets.len() < 2)
        {
            return Ok(());
        }
        let of_job = |job: usize| {
            self.ways[job].all.iter().map(|&way| self.column(table, job, way)).collect()
        };
        let rows = self.rows(table);
        if count * rows.len() <= MOST_PLAYED_WAYS {
            let columns: Vec<_> = (0..self.jobs.len()).map(of_job).collect();
            for aim in SURROGATE_AIMS.map(|part| part * self.jobs.size.w as f64) {
                let (weights, sum) = self.play(&rows, &columns, aim, budget)?;
                self.add_sum(weights, sum, width, trail);
            }
        }
        Ok(())
    }

    /// The weight of each way and the limit on their sum, for a width of about `aim`.
    fn play(
        &self,
        rows: &[Row],
        columns: &[Vec<Column>],
        aim: f64,
        budget: &mut Budget,
    ) -> Result<(Vec<Vec<i64>>, Row), Stopped> {
        let count: usize = columns.iter().map(Vec::len).sum();
        // A row counts by the room that it has beyond the least that the jobs need.
        let entry =
            |column: &Column, row: usize| column.iter().find(|it| it.0 == row).map_or(0, |it| it.1);
        let least = |row: usize| {
            columns
                .iter()
                .map(move |own| own.iter().map(|it| entry(it, row)).min().unwrap_or(0) as f64)
        };
        let mut chain = Vec::new();
        let shortest = self.longest_chain(&Vec::from_iter(least(0)), &mut chain);
        let limits: Vec<_> =
            rows.iter().map(|row| row.rate as f64 * aim + row.constant as f64).collect();
        budget.charge((5 * count * rows.len()) as u64)?;
        let room = |row: usize| {
            (limits[row] - if row == 0 { shortest } else { least(row).sum() })
                .max(limits[row] / 20.0)
                .max(1.0)
        };
        let rooms: Vec<_> = (0..rows.len()).map(room).collect();
        let widest = rooms.iter().copied().fold(1.0, f64::max);
        let gains: Vec<_> =
            rooms.iter().map(|room| (GAINS.0 * widest / room).min(GAINS.1) as i64).collect();

        let mut weights: Vec<_> = columns.iter().map(|own| vec![0i64; own.len()]).collect();
        let (mut lengths, mut loads) = (vec![0.0; columns.len()], vec![0.0; rows.len()]);
        let mut sum = Row { rate: 0, constant: 0 };
        for play in 1..=(PLAYS_PER_JOB * columns.len()).min(MOST_PLAYED_WAYS / count) {
            budget.charge((12 * count + 2 * rows.len()) as u64)?;
            for ((own, weights), length) in columns.iter().zip(&weights).zip(&mut lengths) {
                let Some((lightest, _)) = own.iter().zip(weights).min_by_key(|it| it.1) else {
                    continue;
                };
                *length += lightest[0].1 as f64;
                lightest[1..].iter().for_each(|&(row, entry)| loads[row] += entry as f64);
            }
            loads[0] = self.longest_chain(&lengths, &mut chain);
            let excess = |row: &usize| (loads[*row] / play as f64 - limits[*row]) / rooms[*row];
            let row = (0..rows.len()).max_by(|a, b| excess(a).total_cmp(&excess(b))).unwrap_or(0);
            let add = |sum: &mut i64, entry: i64| {
                *sum = sum.saturating_add(entry.saturating_mul(gains[row]))
            };
            add(&mut sum.rate, rows[row].rate);
            add(&mut sum.constant, rows[row].constant);
            if row > 0 {
                chain.clear();
                chain.extend(0..columns.len());
            }
            for &job in &chain {
                weights[job]
                    .iter_mut()
                    .zip(&columns[job])
                    .for_each(|(weight, column)| add(weight, entry(column, row)));
            }
        }
        Ok((weights, sum))
    }

    /// Adds the constraint, unless its numbers are too large.
    fn add_sum(&mut self, weights: Vec<Vec<i64>>, sum: Row, width: View, trail: &mut Trail) {
        let heaviest = weights.iter().filter_map(|own| own.iter().max()).map(|&it| i128::from(it));
        let limit =
            i128::from(sum.rate) * i128::from(self.jobs.size.w + 1) + i128::from(sum.constant);
        if heaviest.sum::<i128>() + limit < (FAR / 2).into() {
            let terms =
                weights.into_iter().enumerate().filter(|it| it.1.iter().any(|&weight| weight > 0));
            let terms = terms.map(|(job, own)| {
                (self.tie_values(job, own, trail), Penalty { weight: 1, after: 0 })
            });
            let terms = terms.collect();
            self.propagators.add(Penalties {
                terms,
                cost: width,
                rate: sum.rate,
                constant: sum.constant,
            });
        }
    }
}
