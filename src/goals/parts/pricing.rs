//! Finds a price for each part, by column generation (Gilmore and Gomory).
//!
//! A linear program takes fractions of known layouts, and its duals are the prices. A layout whose parts
//! are priced above its sheet's cost joins the program. Once the heuristic finds none, the tree of
//! subsets bounds the price that each sheet holds. The program's solution, rounded down, starts a plan.

use super::PLAIN_PARTS;
use super::fits::Paused;
use super::knapsack::Knapsack;
use super::measure::Measure;
use super::proof::{Pass, Proof};
use super::shared::{Known, Shared};
use super::simplex::{Column, Simplex};
use super::subset::{Subsets, knapsack};
use super::tuning::{PRICING_STEPS, PRICING_TOLERANCE};
use crate::base::budget::Budget;
use crate::base::memory::{KIB, Lease};
use crate::heuristic::Selection;
use crate::instance::{Cost, Layout};
use crate::rules::Rule;
use fastrand::Rng;
use std::sync::Arc;

/// Takes the prices as a measure. Floats only choose them: the room of each sheet is proved in integers,
/// for the prices as rounded. Sheets must be independent of each other.
pub(super) const PRICES: Rule = Rule::new("sheets-prices", &[PLAIN_PARTS]);

/// The most kinds and sizes of sheet, since the program is dense, and the most layouts in it.
const MAX_KINDS: usize = 300;
const MAX_SIZES: usize = 32;
const MAX_LAYOUTS: usize = 20_000;
/// The dearest sheet costs 1 in the program, and this as a price. A part that is left out costs the penalty.
const SCALE: f64 = (1u64 << 26) as f64;
const PENALTY: f64 = 1_000.0;
/// A layout must beat its sheet's cost by this share.
const MARGIN: f64 = 1e-5;

enum Phase {
    Pivot,
    /// The heuristic has had this many starts since the last pivot.
    Search(usize),
    /// The proof for one size of sheet. The rooms are the bounds so far.
    Prove {
        knapsack: Arc<Knapsack>,
        rooms: Vec<Cost>,
        sheet: usize,
        proof: Proof,
    },
    Done,
}

pub(super) struct Pricing {
    shared: Arc<Shared>,
    /// It has a row for each kind, and then one for each size of sheet.
    program: Simplex,
    layouts: Vec<Arc<Layout>>,
    lease: Lease,
    bytes: usize,
    dearest: f64,
    /// The cost of the last plan whose layouts joined, and of the program when it last gave a plan.
    adopted: Option<Cost>,
    rounded: f64,
    phase: Phase,
    rng: Rng,
}

impl Pricing {
    /// `None` where it does not apply.
    pub fn new(shared: &Arc<Shared>) -> Option<Self> {
        let Shared { parts, context, .. } = &**shared;
        let bytes = 8 * (parts.kinds.len() + parts.stock.len()).pow(2) + KIB * parts.kinds.len();
        let is_small = parts.kinds.len() <= MAX_KINDS && parts.stock.len() <= MAX_SIZES;
        if parts.is_subset || !is_small || !context.rules.on(PRICES) {
            return None;
        }
        let demands = parts.kinds.iter().map(|kind| kind.count as f64);
        let demands: Vec<_> =
            demands.chain(parts.stock.iter().map(|stock| -(stock.count as f64))).collect();
        Some(Self {
            shared: shared.clone(),
            program: Simplex::new(&demands, PENALTY),
            layouts: Vec::new(),
            lease: context.memory.lease(bytes)?,
            bytes,
            dearest: parts.stock.iter().map(|stock| stock.cost).fold(1, Cost::max) as f64,
            adopted: None,
            rounded: f64::MAX,
            phase: Phase::Pivot,
            rng: Rng::with_seed(context.seed),
        })
    }

    pub fn is_done(&self) -> bool {
        matches!(self.phase, Phase::Done)
    }

    fn cost(&self, sheet: usize) -> f64 {
        self.shared.parts.stock[sheet].cost as f64 / self.dearest
    }

    fn add(&mut self, layout: Arc<Layout>) -> Phase {
        self.bytes += 300 + 100 * layout.placed.len();
        if self.layouts.len() == MAX_LAYOUTS || !self.lease.cover(self.bytes) {
            return Phase::Done;
        }
        let counts = layout.counts().into_iter().map(|(kind, count)| (kind, count as f64));
        let entries =
            counts.chain([(self.shared.parts.kinds.len() + layout.sheet, -1.0)]).collect();
        self.program.add(Column { cost: self.cost(layout.sheet), entries });
        self.layouts.push(layout);
        Phase::Pivot
    }

    fn prices(&self) -> Vec<Cost> {
        let duals = &self.program.duals[..self.shared.parts.kinds.len()];
        duals.iter().map(|dual| (dual.clamp(0.0, PENALTY) * SCALE) as Cost).collect()
    }

    /// A layout on this sheet is of use if its price is greater.
    fn threshold(&self, sheet: usize) -> Cost {
        let scarcity = self.program.duals[self.shared.parts.kinds.len() + sheet].clamp(0.0, 1e12);
        ((self.cost(sheet) + scarcity) * (1.0 + MARGIN) * SCALE) as Cost + 64
    }

    /// One start of the heuristic, from a layout of the solution or from an empty sheet.
    fn search(&mut self, budget: &mut Budget) -> Result<Option<Arc<Layout>>, Paused> {
        let (parts, used) = (&self.shared.parts, Vec::from_iter(self.program.solution()));
        budget.charge(60 * parts.kinds.len() as u64)?;
        let start = self
            .rng
            .choice(used)
            .map(|(column, _)| &self.layouts[column])
            .filter(|_| self.rng.u8(..4) > 0);
        let sheet =
            start.map_or_else(|| self.rng.usize(..parts.stock.len()), |layout| layout.sheet);
        let mut selection =
            Selection::new(self.shared.sheets.clone(), sheet, self.prices(), parts.counts());
        start.map(|layout| selection.start_from(layout, budget)).transpose()?;
        let (prices, mut least, mut best) = (self.prices(), self.threshold(sheet), None);
        for _ in 0..PRICING_STEPS {
            if let Some(layout) =
                selection.improve(least, PRICING_TOLERANCE, &mut self.rng, budget)?
            {
                least = layout.placed.iter().map(|part| prices[part.kind]).sum();
                best = Some(layout);
            }
        }
        Ok(best)
    }

    /// Offers the whole sheets of the solution, with the rest of the parts placed greedily.
    fn round(&mut self, known: &mut Known, budget: &mut Budget) -> Result<(), Paused> {
        self.rounded = self.program.cost();
        let whole = self.program.solution().map(|(column, amount)| Layout {
            repeat: (amount + 1e-3) as usize,
            ..Layout::clone(&self.layouts[column])
        });
        let plan = self.shared.sheets.complete(whole.collect(), budget)?;
        plan.into_iter().for_each(|plan| known.offer(plan.into()));
        Ok(())
    }

    fn prove(&self, knapsack: Arc<Knapsack>, rooms: Vec<Cost>, sheet: usize) -> Phase {
        let tree = Subsets::new(self.shared.clone(), knapsack.clone(), sheet);
        let proof = Proof::new(Box::new(tree), Pass::default(), &self.shared.context);
        Phase::Prove { knapsack, rooms, sheet, proof }
    }

    /// Goes on with the proof for one size of sheet, and raises the bound by what that has shown so far.
    fn go_on_proving(&mut self, known: &mut Known, budget: &mut Budget) -> Result<(), Paused> {
        let thresholds: Vec<_> =
            (0..self.shared.parts.stock.len()).map(|sheet| self.threshold(sheet)).collect();
        let Phase::Prove { knapsack, rooms, sheet, proof } = &mut self.phase else { return Ok(()) };
        let mut bound = -rooms[*sheet];
        let found = proof.run(&mut bound, -thresholds[*sheet] - 1, budget);
        rooms[*sheet] = -bound;
        let measure =
            Measure::new(&self.shared.parts, knapsack.values.iter().copied(), rooms.clone());
        known.bound = measure.least_cost(&self.shared.parts, known.bound, budget)?;
        let (knapsack, rooms, next) = (knapsack.clone(), rooms.clone(), *sheet + 1);
        self.phase = match found?.into_iter().flatten().next() {
            Some(layout) => self.add(layout),
            None if next < rooms.len() => self.prove(knapsack, rooms, next),
            None => {
                known.prices = Some(measure.into());
                Phase::Done
            }
        };
        Ok(())
    }

    fn step(&mut self, known: &mut Known, budget: &mut Budget) -> Result<(), Paused> {
        let most_starts = self.shared.context.thresholds.pricing_starts;
        match self.phase {
            Phase::Pivot => {
                let mut ticks = 100;
                let best = known.best.clone().filter(|best| self.adopted != Some(best.cost));
                if let Some(best) = best {
                    self.adopted = Some(best.cost);
                    let stride =
                        best.layouts.len().div_ceil(4 * self.shared.parts.kinds.len()).max(1);
                    best.layouts
                        .iter()
                        .step_by(stride)
                        .for_each(|layout| self.phase = self.add(layout.clone()));
                } else if !self.program.pivot(&mut ticks) {
                    self.phase = Phase::Search(0);
                }
                budget.charge(ticks)?;
            }
            Phase::Search(starts) if starts < most_starts => {
                // The program is close to its end once the heuristic needs several starts.
                let is_close =
                    starts == most_starts / 8 && self.program.cost() < self.rounded - 0.5;
                if is_close {
                    self.round(known, budget)?;
                }
                self.phase = self
                    .search(budget)?
                    .map_or(Phase::Search(starts + 1), |layout| self.add(layout));
            }
            Phase::Search(_) => {
                self.round(known, budget)?;
                let knapsack = knapsack(&self.shared, self.prices(), budget)?;
                self.phase = self.prove(knapsack.clone(), knapsack.most.clone(), 0);
            }
            Phase::Prove { .. } => self.go_on_proving(known, budget)?,
            Phase::Done => return Err(Paused),
        }
        Ok(())
    }

    /// Takes one turn.
    pub fn run(&mut self, known: &mut Known, budget: &mut Budget) {
        while self.step(known, budget).is_ok() && budget.spend(0) {}
    }
}
