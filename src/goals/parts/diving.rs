//! Turns the linear program's fractions of layouts into plans, by diving.
//!
//! A dive cuts the whole sheets of the solution, solves the program again for what is left, and so on.
//! Where no sheet is whole, it rounds one up. The first step leaves at most a sheet for each kind, so the
//! time and the number of layouts follow the kinds, whatever the counts. Later dives choose at random.

use super::fits::Paused;
use super::master::{Master, Tries};
use super::order::Order;
use super::shared::{Known, Shared};
use super::tuning::{DIVES_FOR_A_LAYOUT, DIVING_PATIENCE, DIVING_STARTS, HELD_BACK};
use crate::base::budget::Budget;
use crate::instance::{Cost, Layout, Plan};
use fastrand::Rng;
use std::sync::Arc;

pub(super) struct Diving {
    shared: Arc<Shared>,
    /// The sheets that this dive has cut, and the program for the rest. It is `None` between two dives.
    cut: Vec<Arc<Layout>>,
    master: Option<Master>,
    dives: u64,
    /// The ticks of that program, and those after which it is good enough if a better plan is in reach.
    spent: u64,
    patience: u64,
    /// How likely this dive is to hold back the last whole sheet of a layout, and to round another up
    /// all the same. That gives the rest more ways to come out even.
    held_back: f64,
    rng: Rng,
}

impl Diving {
    pub fn new(shared: Arc<Shared>, seed: u64) -> Self {
        let (cut, master, dives, spent, patience, held_back) = Default::default();
        Self { shared, cut, master, dives, spent, patience, held_back, rng: Rng::with_seed(seed) }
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
        (self.master, self.spent) = (Some(master), 0);
        Ok(())
    }

    /// Cuts some sheets of the program's solution, and returns what is left.
    fn cut_some(&mut self, master: &Master) -> Order {
        let (mut order, before) = (master.order.clone(), self.cut.len());
        let (held_back, rng) = (self.held_back, &mut self.rng);
        for (layout, amount) in master.solution() {
            let whole = (amount + 1e-3) as usize;
            order.cut(layout, whole.saturating_sub((rng.f64() < held_back).into()), &mut self.cut);
        }
        if self.cut.len() == before || (before > 0 && rng.f64() < held_back) {
            let noise = if self.dives == 1 { 0.0 } else { rng.f64() };
            let rated =
                master.solution().map(|it| (it.0, it.1.min(1.0) * (1.0 - noise * rng.f64())));
            let best = rated.max_by(|a, b| a.1.total_cmp(&b.1));
            best.into_iter().for_each(|(layout, _)| order.cut(layout, 1, &mut self.cut));
        }
        order
    }

    /// A large order is worth another dive if that may keep it to two layouts for each kind. The limit
    /// rises slowly, so that no cheaper plan is lost for good.
    fn offer(&self, plan: Plan, known: &mut Known) {
        let few = 2 * self.shared.parts.kinds.len();
        let most = known.best.as_ref().map_or(usize::MAX, |best| best.layouts.len().max(few));
        let is_large = plan.sheets().nth(4 * few).is_some();
        if !is_large
            || plan.layouts.len() <= most.saturating_add((self.dives / DIVES_FOR_A_LAYOUT) as usize)
        {
            known.offer(plan.into());
        }
    }

    fn step(&mut self, known: &mut Known, budget: &mut Budget) -> Result<(), Paused> {
        let shared = self.shared.clone();
        let Some(master) = &mut self.master else {
            (self.cut, self.dives) = (Vec::new(), self.dives + 1);
            self.held_back = if self.dives % 2 == 1 { 0.0 } else { HELD_BACK * self.rng.f64() };
            let (least, most) = DIVING_PATIENCE;
            self.patience = 1 << self.rng.u64(least..=most.min(least + 2 * self.dives));
            return self.open(shared.order(), &shared.columns(), budget);
        };
        let costs = self.cut.iter().map(|it| shared.parts.stock[it.sheet].cost * it.repeat as Cost);
        let allowance = (known.limit(&shared.parts) - costs.sum::<Cost>()) as f64;
        let (before, is_hopeful) = (self.cut.len(), master.cost() * (1.0 - 1e-4) <= allowance);
        // Pricing has already searched the whole order.
        let is_ripe =
            before == 0 || (self.spent > self.patience && (is_hopeful || self.dives == 1));
        let start = budget.spent();
        if !(is_ripe && master.tries.is_some())
            && master.step(Tries { starts: DIVING_STARTS, tables: 1 }, budget)?
        {
            self.spent += budget.spent() - start;
            return Ok(());
        }
        let goes_on = is_hopeful || before == 0 || self.dives == 1;
        let Some(master) = self.master.take().filter(|_| goes_on) else { return Ok(()) };
        let order = self.cut_some(&master);
        if order.counts.iter().all(|&count| count == 0) {
            self.offer(Plan::new(&shared.parts, self.cut.clone()), known);
            return Ok(());
        }
        // A greedy end gives a first plan early, and may find a cheaper last sheet.
        if (before == 0 && self.dives == 1) || master.sheets() < 3.0 {
            let cut = self.cut.iter().map(|layout| Layout::clone(layout)).collect();
            shared.sheets.complete(cut, budget)?.into_iter().for_each(|it| self.offer(it, known));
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
