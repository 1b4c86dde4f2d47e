//! A small linear program in floats: the least cost of columns that together meet each row's demand.
//!
//! Nothing here is trusted. Its answers only suggest prices and plans, which are then checked in integers.

/// Smaller rates count as 0, and so do smaller savings.
const EPSILON: f64 = 1e-7;
const LEAST_SAVING: f64 = 1e-9;

pub(super) struct Column {
    pub cost: f64,
    /// Rows, each with what the column adds to it.
    pub entries: Vec<(usize, f64)>,
}

/// The revised simplex method, with a dense inverse.
pub(super) struct Simplex {
    /// The first are a surplus for each row, and then a way to meet each row at a penalty.
    columns: Vec<Column>,
    /// For each row: a column of the basis, how much of that is taken, and a row of the inverse.
    basis: Vec<usize>,
    amounts: Vec<f64>,
    inverse: Vec<Vec<f64>>,
    pub duals: Vec<f64>,
    /// The entries of all columns.
    size: usize,
}

impl Simplex {
    /// A negative demand is a limit, to which columns add negative entries.
    pub fn new(demands: &[f64], penalty: f64) -> Self {
        let rows = demands.len();
        let single = |cost: f64, entry: f64| {
            (0..rows).map(move |row| Column { cost, entries: vec![(row, entry)] })
        };
        let is_demand = |row: usize| demands[row] > 0.0;
        let unit = |row: usize| {
            let mut line = vec![0.0; rows];
            line[row] = if is_demand(row) { 1.0 } else { -1.0 };
            line
        };
        Self {
            columns: single(0.0, -1.0).chain(single(penalty, 1.0)).collect(),
            basis: (0..rows).map(|row| if is_demand(row) { rows + row } else { row }).collect(),
            // A little noise keeps it from going round in circles.
            amounts: (0..rows)
                .map(|row| demands[row].abs() + 1e-6 * (1.0 + (row * 37 % 101) as f64 / 101.0))
                .collect(),
            inverse: (0..rows).map(unit).collect(),
            duals: (0..rows).map(|row| if is_demand(row) { penalty } else { 0.0 }).collect(),
            size: 2 * rows,
        }
    }

    pub fn add(&mut self, column: Column) {
        self.size += column.entries.len();
        self.columns.push(column);
    }

    /// The added columns that are in the basis, by the order of adding, each with its amount.
    pub fn solution(&self) -> impl Iterator<Item = (usize, f64)> {
        let added = |(column, &amount): (&usize, &f64)| {
            Some((column.checked_sub(2 * self.basis.len())?, amount))
        };
        self.basis.iter().zip(&self.amounts).filter_map(added)
    }

    pub fn cost(&self) -> f64 {
        self.basis
            .iter()
            .zip(&self.amounts)
            .map(|(&column, amount)| self.columns[column].cost * amount)
            .sum()
    }

    /// Takes the column that saves the most into the basis. Returns whether there was one.
    pub fn pivot(&mut self, ticks: &mut u64) -> bool {
        let times = |line: &[f64], column: &Column| {
            column.entries.iter().map(|&(row, entry)| line[row] * entry).sum::<f64>()
        };
        *ticks += (self.size + 3 * self.columns.len() + self.basis.len().pow(2) / 2) as u64;
        let savings =
            self.columns.iter().map(|column| times(&self.duals, column) - column.cost).zip(0..);
        let best = savings.filter(|it| it.0 > LEAST_SAVING).max_by(|a, b| a.0.total_cmp(&b.0));
        let Some((saving, entering)) = best else { return false };
        let rates: Vec<_> =
            self.inverse.iter().map(|line| times(line, &self.columns[entering])).collect();
        let steps = (0..rates.len())
            .filter(|&row| rates[row] > EPSILON)
            .map(|row| (self.amounts[row].max(0.0) / rates[row], row));
        let Some((step, leaving)) = steps.min_by(|a, b| a.0.total_cmp(&b.0)) else { return false };
        let line: Vec<_> =
            self.inverse[leaving].iter().map(|entry| entry / rates[leaving]).collect();
        let subtract = |from: &mut [f64], factor: f64| {
            from.iter_mut().zip(&line).for_each(|(own, entry)| *own -= factor * entry)
        };
        for (row, &rate) in rates.iter().enumerate().filter(|entry| *entry.1 != 0.0) {
            self.amounts[row] -= step * rate;
            subtract(&mut self.inverse[row], rate);
        }
        subtract(&mut self.duals, saving);
        (self.basis[leaving], self.amounts[leaving], self.inverse[leaving]) =
            (entering, step, line);
        true
    }
}
