//! Turns the linear program's fractions of layouts into plans, by diving.
//!
//! A dive cuts the whole sheets of the solution, solves the program again for what is left, and so on.
//! Where no sheet is whole, it rounds one up. The first step leaves at most a sheet for each kind, so the
//! time and the number of layouts follow the kinds, whatever the counts. Later dives choose at random.

use super::fits::Paused;
use super::master::Master;
use super::order::Order;
use super::shared::{Known, Shared};
use super::tuning::{DIVING_STARTS, HELD_BACK};
use crate::base::budget::Budget;
use crate::instance::{Layout, Plan};
use fastrand::Rng;
use std::sync::Arc;

pub(super) struct Diving {
    shared: Arc<Shared>,
    /// The sheets that this dive has cut, and the program for the rest. It is `None` between two dives.
    cut: Vec<Arc<Layout>>,
    master: Option<Master>,
    dives: u64,
    rng: Rng,
}

impl Diving {
    pub fn new(shared: Arc<Shared>, seed: u64) -> Self {
        Self { shared, cut: Vec::new(), master: None, dives: 0, rng: Rng::with_seed(seed) }
    }

    fn open(
        &mut self,
        order: Order,
        layouts: &[Arc<Layout>],
        budget: &mut Budget,
    ) -> Result<(), Paused> {
        budget.charge(5_000 + (layouts.len() * (600 + order.counts.len())) as u64)?;
        let mut master = Master::new(&self.shared, order, self.rng.u64(..)).ok_or(Paused)?;
        layouts.iter().for_each(|layout| _ = master.add(layout.clone()));
        self.master = Some(master);
        Ok(())
    }

    /// Cuts some sheets of the program's solution, and returns what is left.
    fn cut_some(&mut self, master: &Master) -> Order {
        let (mut order, before) = (master.order.clone(), self.cut.len());
        let (is_first_dive, rng) = (self.dives == 1, &mut self.rng);
        // A sheet that is held back gives the rest more ways to come out even.
        let held_back = if is_first_dive || before > 0 { 0.0 } else { HELD_BACK * rng.f64() };
        for (layout, amount) in master.solution() {
            let whole = (amount + 1e-3) as usize;
            order.cut(layout, whole.saturating_sub((rng.f64() < held_back).into()), &mut self.cut);
        }
        if self.cut.len() == before {
            let noise = if is_first_dive { 0.0 } else { rng.f64() };
            let rated = master.solution().map(|it| (it.0, it.1 * (1.0 - noise * rng.f64())));
            let best = rated.max_by(|a, b| a.1.total_cmp(&b.1));
            best.into_iter().for_each(|(layout, _)| order.cut(layout, 1, &mut self.cut));
        }
        order
    }

    fn step(&mut self, known: &mut Known, budget: &mut Budget) -> Result<(), Paused> {
        let shared = self.shared.clone();
        let Some(master) = &mut self.master else {
            (self.cut, self.dives) = (Vec::new(), self.dives + 1);
            return self.open(shared.order(), &shared.columns(), budget);
        };
        // Pricing has already searched the whole order.
        let is_root = self.cut.is_empty() && master.tries.is_some();
        if !is_root && master.step(DIVING_STARTS, budget)? {
            return Ok(());
        }
        let Some(master) = self.master.take() else { return Ok(()) };
        let costs = self.cut.iter().map(|it| shared.parts.stock[it.sheet].cost * it.repeat as i128);
        let allowance = (known.limit(&shared.parts) - costs.sum::<i128>()) as f64;
        let before = self.cut.len();
        if self.dives > 1 && before > 0 && master.cost() * (1.0 - 1e-4) > allowance {
            return Ok(());
        }
        let order = self.cut_some(&master);
        if order.counts.iter().all(|&count| count == 0) {
            known.offer(Plan::new(&shared.parts, self.cut.clone()).into());
            return Ok(());
        }
        // A greedy end gives a first plan early, and may find a cheaper last sheet.
        if (before == 0 && self.dives == 1) || master.sheets() < 3.0 {
            let cut = self.cut.iter().map(|layout| Layout::clone(layout)).collect();
            shared.sheets.complete(cut, budget)?.into_iter().for_each(|it| known.offer(it.into()));
        }
        if self.cut.len() > before {
            self.open(order, &master.best_layouts(), budget)?;
        }
        Ok(())
    }

    /// Takes one turn.
    pub fn run(&mut self, known: &mut Known, budget: &mut Budget) {
        while self.step(known, budget).is_ok() && budget.spend(100) {}
    }
}
