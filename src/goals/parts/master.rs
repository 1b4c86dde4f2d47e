//! The linear program of column generation (Gilmore and Gomory), and the heuristics that add to it.
//!
//! It takes fractions of known layouts, and its duals are the prices. A layout whose parts are priced
//! above its sheet's cost joins it. Nothing here is trusted.

use super::guillotine::Goods;
use super::order::Order;
use super::shared::Shared;
use super::simplex::{Column, Simplex};
use super::tuning::{KEPT_LAYOUTS, PRICING_STEPS, PRICING_TOLERANCE};
use crate::base::budget::{Budget, Stopped};
use crate::base::memory::{KIB, Lease};
use crate::heuristic::Selection;
use crate::instance::{Cost, Layout};
use fastrand::Rng;
use std::collections::HashSet;
use std::sync::Arc;

/// The most kinds and sizes of sheet, since the program is dense, and the most layouts in it.
const MAX_KINDS: usize = 300;
const MAX_SIZES: usize = 32;
const MAX_LAYOUTS: usize = 20_000;
/// The dearest sheet costs 1 in the program, and this as a price. A part that is left out costs the penalty.
const SCALE: f64 = (1u64 << 28) as f64;
const PENALTY: f64 = 1_000.0;
/// A layout must beat its sheet's cost by a share within this range, which over all sheets is a
/// hundredth of one.
const MARGINS: (f64, f64) = (2e-9, 1e-5);

/// Tries at finding a layout. The table's first is in few stages, and its second in all that are allowed.
#[derive(Clone, Copy, Default)]
pub(super) struct Tries {
    pub starts: usize,
    pub tables: usize,
}

pub(super) struct Master {
    shared: Arc<Shared>,
    pub order: Order,
    /// It has a row for each of these `kinds`, and then one for each size of sheet.
    program: Simplex,
    kinds: Vec<usize>,
    layouts: Vec<Arc<Layout>>,
    /// The sheet and the counts of each layout.
    known: HashSet<(usize, Vec<(usize, usize)>)>,
    lease: Lease,
    bytes: usize,
    pub is_full: bool,
    dearest: f64,
    /// Those since the last pivot. `None` while there are pivots to make.
    pub tries: Option<Tries>,
    /// The ticks of the table less those of all else.
    table_lead: i64,
    rng: Rng,
}

impl Master {
    /// `None` if it would be too large.
    pub fn new(shared: &Arc<Shared>, order: Order, seed: u64) -> Option<Self> {
        let Shared { parts, context, .. } = &**shared;
        if parts.kinds.len() > MAX_KINDS || parts.stock.len() > MAX_SIZES {
            return None;
        }
        let kinds: Vec<_> = (0..parts.kinds.len()).filter(|&it| order.counts[it] > 0).collect();
        let bytes = 8 * (kinds.len() + parts.stock.len()).pow(2) + KIB * parts.kinds.len();
        let demands = kinds.iter().map(|&kind| order.counts[kind] as f64);
        let demands: Vec<_> = demands.chain(order.stock.iter().map(|&it| -(it as f64))).collect();
        Some(Self {
            shared: shared.clone(),
            order,
            lease: context.memory.lease(bytes)?,
            program: Simplex::new(&demands, PENALTY),
            kinds,
            layouts: Vec::new(),
            known: HashSet::new(),
            bytes,
            is_full: false,
            dearest: parts.stock.iter().map(|stock| stock.cost).fold(1, Cost::max) as f64,
            tries: None,
            table_lead: 0,
            rng: Rng::with_seed(seed),
        })
    }

    fn sheet_cost(&self, sheet: usize) -> f64 {
        self.shared.parts.stock[sheet].cost as f64 / self.dearest
    }

    /// The cost of its solution, counted in the dearest sheets.
    pub fn sheets(&self) -> f64 {
        self.program.cost()
    }

    /// The same in the unit of a plan.
    pub fn cost(&self) -> f64 {
        self.program.cost() * self.dearest
    }

    /// The layouts of its solution, each with how much of it is taken.
    pub fn solution(&self) -> impl Iterator<Item = (&Arc<Layout>, f64)> {
        self.program.solution().map(|(column, amount)| (&self.layouts[column], amount))
    }

    /// The layouts of its solution, and then those that come closest to paying for their sheets.
    pub fn best_layouts(&self) -> Vec<Arc<Layout>> {
        let prices = self.prices();
        let loss = |layout: &Arc<Layout>| self.threshold(layout.sheet) - price(layout, &prices);
        let mut ranked: Vec<_> = self.layouts.iter().map(loss).zip(0..).collect();
        self.program.solution().for_each(|(column, _)| ranked[column].0 = Cost::MIN);
        ranked.sort_unstable();
        ranked.truncate(KEPT_LAYOUTS * (self.kinds.len() + self.order.stock.len()));
        ranked.into_iter().map(|(_, column): (Cost, usize)| self.layouts[column].clone()).collect()
    }

    /// Adds as much of a layout as the order has parts for. Returns whether that is new.
    pub fn add(&mut self, mut layout: Arc<Layout>) -> bool {
        let mut counts = layout.counts();
        if counts.iter().any(|&(kind, count)| count > self.order.counts[kind]) {
            layout = self.order.within(&layout).into();
            counts = layout.counts();
        }
        let row = |kind: usize| self.kinds.partition_point(|&other| other < kind);
        let entries = counts.iter().map(|&(kind, count)| (row(kind), count as f64));
        let entries = entries.chain([(self.kinds.len() + layout.sheet, -1.0)]).collect();
        if self.is_full || counts.is_empty() || !self.known.insert((layout.sheet, counts)) {
            return false;
        }
        self.bytes += 400 + 120 * layout.placed.len();
        self.program.add(Column { cost: self.sheet_cost(layout.sheet), entries });
        self.layouts.push(layout);
        self.is_full = self.layouts.len() == MAX_LAYOUTS || !self.lease.cover(self.bytes);
        self.tries = None;
        true
    }

    /// One for each kind.
    pub fn prices(&self) -> Vec<Cost> {
        let mut prices = vec![0; self.order.counts.len()];
        for (&kind, dual) in self.kinds.iter().zip(&self.program.duals) {
            prices[kind] = (dual.clamp(0.0, PENALTY) * SCALE) as Cost;
        }
        prices
    }

    /// A layout on this sheet is of use if its price is greater.
    pub fn threshold(&self, sheet: usize) -> Cost {
        let scarcity = self.program.duals[self.kinds.len() + sheet].clamp(0.0, 1e12);
        let margin = (0.01 / self.sheets().max(1.0)).clamp(MARGINS.0, MARGINS.1);
        ((self.sheet_cost(sheet) + scarcity) * (1.0 + margin) * SCALE) as Cost + 1
    }

    /// For each size of sheet, the least that it may hold of these prices: as much as any layout of the
    /// solution, or else its threshold.
    pub fn least_rooms(&self) -> Vec<Cost> {
        let prices = self.prices();
        let room = |sheet: usize| {
            let own = self.solution().filter(|entry| entry.0.sheet == sheet);
            own.map(|entry| price(entry.0, &prices)).max().unwrap_or_else(|| self.threshold(sheet))
        };
        (0..self.order.stock.len()).map(room).collect()
    }

    /// One start of the heuristic, from a layout or else from the empty `sheet`. It adds the best that it finds.
    fn search(
        &mut self,
        sheet: usize,
        start: Option<&Layout>,
        budget: &mut Budget,
    ) -> Result<(), Stopped> {
        budget.charge(60 * self.order.counts.len() as u64)?;
        let (sheets, counts) = (self.shared.sheets.clone(), self.order.counts.clone());
        let prices = self.prices();
        let mut selection = Selection::new(sheets, sheet, prices.clone(), counts);
        start.map(|layout| selection.start_from(layout, budget)).transpose()?;
        let (mut least, mut best) = (self.threshold(sheet), None);
        for _ in 0..PRICING_STEPS {
            if let Some(layout) =
                selection.improve(least, PRICING_TOLERANCE, &mut self.rng, budget)?
            {
                least = price(&layout, &prices);
                best = Some(layout);
            }
        }
        best.map(|layout| self.add(layout));
        Ok(())
    }

    /// Adds the table's layouts for each sheet, and what the heuristic makes of them.
    fn search_by_table(&mut self, is_deep: bool, budget: &mut Budget) -> Result<(), Stopped> {
        let (shared, values, Order { counts, stock }) =
            (self.shared.clone(), self.prices(), self.order.clone());
        for sheet in (0..stock.len()).filter(|&sheet| stock[sheet] > 0) {
            let goods = Goods { parts: &shared.parts, sheet, values: &values, counts: &counts };
            for layout in goods.by_table(is_deep, budget)? {
                self.search(sheet, Some(&layout), budget)?;
                if price(&layout, &values) > self.threshold(sheet) {
                    self.add(layout.into());
                }
            }
        }
        Ok(())
    }

    /// Pivots, or looks for a layout. It returns false once the `most` tries have found none.
    pub fn step(&mut self, most: Tries, budget: &mut Budget) -> Result<bool, Stopped> {
        let before = budget.spent();
        let Some(Tries { starts, tables }) = self.tries else {
            let mut ticks = 100;
            if !self.program.pivot(&mut ticks) {
                self.tries = Some(Tries::default());
            }
            self.table_lead -= ticks as i64;
            return budget.charge(ticks).map(|()| true);
        };
        let (is_spent, has_table) =
            (starts >= most.starts, tables < most.tables && self.shared.has_many_copies());
        if self.is_full || (is_spent && !has_table) {
            return Ok(false);
        } else if has_table && (is_spent || (tables == 0 && self.table_lead < 0)) {
            self.tries = Some(Tries { starts, tables: tables + 1 });
            self.search_by_table(tables > 0, budget)?;
            self.table_lead = (budget.spent() - before) as i64;
        } else {
            self.tries = Some(Tries { starts: starts + 1, tables });
            let used: Vec<_> = self.solution().map(|entry| entry.0.clone()).collect();
            let start = self.rng.choice(used).filter(|_| self.rng.u8(..4) > 0);
            let sheet = start
                .as_ref()
                .map_or_else(|| self.rng.usize(..self.order.stock.len()), |it| it.sheet);
            self.search(sheet, start.as_deref(), budget)?;
            self.table_lead -= (budget.spent() - before) as i64;
        }
        Ok(true)
    }
}

pub(super) fn price(layout: &Layout, prices: &[Cost]) -> Cost {
    layout.placed.iter().map(|part| prices[part.kind]).sum()
}
