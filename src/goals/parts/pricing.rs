//! Bounds the cost of the sheets by a price for each part, from column generation.
//!
//! The heuristics add layouts to the [`Master`] until they find none. Its cost then tells what bound there
//! is hope of. [`Rooms`] proves what price each sheet holds, or finds one more layout. [`Scales`] run
//! beside both, since they may reach that bound sooner.

use super::PLAIN_PARTS;
use super::fits::Paused;
use super::master::{Master, Tries, price};
use super::measure::Measure;
use super::rooms::Rooms;
use super::scales::{SCALES, Scales};
use super::shared::{Known, Shared};
use super::tuning::{FIRST_COLUMNS, PRICING_STAGES, SCALES_PACE};
use crate::base::budget::Budget;
use crate::instance::{Cost, Layout};
use crate::rules::Rule;
use std::sync::Arc;

/// Takes the prices as a measure. Floats only choose them: the room of each sheet is proved in integers,
/// for the prices as rounded. Sheets must be independent of each other.
pub(super) const PRICES: Rule = Rule::new("sheets-prices", &[PLAIN_PARTS]);

enum Phase {
    Generate,
    /// A proof that `is_loose` aims only as low as the bound needs.
    Prove {
        rooms: Box<Rooms>,
        is_loose: bool,
    },
    Done,
}

pub(super) struct Pricing {
    shared: Arc<Shared>,
    master: Master,
    /// The cost of the last plan whose layouts joined, and the program's sheets when it last gave a plan.
    adopted: Option<Cost>,
    rounded: f64,
    /// Its ticks so far, and those at which the dives next get its layouts.
    spent: u64,
    due: u64,
    /// `None` once they have ended. They have had the ticks of `weighing`.
    scales: Option<Box<Scales>>,
    weighing: u64,
    /// Whether its prices may still raise the bound.
    pub has_hope: bool,
    phase: Phase,
}

impl Pricing {
    /// `None` where it does not apply.
    pub fn new(shared: &Arc<Shared>) -> Option<Self> {
        let Shared { parts, context, .. } = &**shared;
        if parts.is_subset || !context.rules.on(PRICES) {
            return None;
        }
        Some(Self {
            shared: shared.clone(),
            master: Master::new(shared, shared.order(), context.seed)?,
            adopted: None,
            rounded: f64::MAX,
            spent: 0,
            due: FIRST_COLUMNS,
            scales: context.rules.on(SCALES).then(|| Scales::new(shared.clone()).into()),
            weighing: 0,
            has_hope: true,
            phase: Phase::Generate,
        })
    }

    pub fn is_done(&self) -> bool {
        matches!(self.phase, Phase::Done)
    }

    /// Hands its layouts to the dives. Without those, it offers the whole sheets of its solution, with
    /// the rest of the parts placed greedily.
    fn round(&mut self, known: &mut Known, budget: &mut Budget) -> Result<(), Paused> {
        (self.rounded, self.due) =
            (self.master.sheets(), self.due.max(self.spent + self.spent / 2));
        if self.shared.has_dives() {
            self.shared.set_columns(self.master.best_layouts());
            return Ok(budget.charge(10_000 * self.shared.parts.kinds.len() as u64)?);
        }
        let whole = self.master.solution().map(|(layout, amount)| Layout {
            repeat: (amount + 1e-3) as usize,
            ..Layout::clone(layout)
        });
        let plan = self.shared.sheets.complete(whole.collect(), budget)?;
        plan.into_iter().for_each(|plan| known.offer(plan.into()));
        Ok(())
    }

    /// What follows once the heuristics find no layout.
    fn after_generation(&mut self, known: &Known, budget: &mut Budget) -> Result<Phase, Paused> {
        let (parts, prices) = (&self.shared.parts, self.master.prices());
        let tight = self.master.least_rooms();
        // The bound that the aims would give, were each larger by a part in 2 to this power.
        let loosened = |bits: u32| Vec::from_iter(tight.iter().map(|aim| aim + (aim >> bits)));
        let mut bound_at = |bits: u32| {
            let measure = Measure::new(parts, prices.iter().copied(), loosened(bits));
            measure.least_cost(parts, known.bound, budget)
        };
        let hope = bound_at(Cost::BITS - 1)?.min(known.limit(parts) + 1);
        self.has_hope = hope > known.bound;
        let mut loose = None;
        for bits in (1..16).filter(|_| self.has_hope) {
            if bound_at(bits)? >= hope {
                loose = Some(loosened(bits));
                break;
            }
        }
        let is_loose = loose.is_some();
        let rooms = Rooms::new(self.shared.clone(), prices, loose.unwrap_or(tight), budget)?;
        Ok(Phase::Prove { rooms: rooms.into(), is_loose })
    }

    fn generate(&mut self, known: &mut Known, budget: &mut Budget) -> Result<(), Paused> {
        if let Some(best) = known.best.as_ref().filter(|best| self.adopted != Some(best.cost)) {
            self.adopted = Some(best.cost);
            let stride = best.layouts.len().div_ceil(4 * self.shared.parts.kinds.len()).max(1);
            best.layouts.iter().step_by(stride).for_each(|it| _ = self.master.add(it.clone()));
        }
        let most_starts = self.shared.context.thresholds.pricing_starts;
        let stages = self.shared.parts.instance.saw.and_then(|saw| saw.stages);
        let is_deep = self.shared.is_bulk() && stages.is_none_or(|stages| stages > PRICING_STAGES);
        let tables = 1 + usize::from(is_deep);
        let has_ended = !self.master.step(Tries { starts: most_starts, tables }, budget)?;
        let Some(Tries { starts, .. }) = self.master.tries else { return Ok(()) };
        let is_due = match self.shared.has_dives() {
            true => self.spent >= self.due,
            // The program is close to its end once the heuristic needs several starts.
            false => starts == most_starts / 8 && self.master.sheets() < self.rounded - 0.5,
        };
        if is_due || has_ended {
            self.round(known, budget)?;
        }
        if has_ended {
            self.phase = self.after_generation(known, budget)?;
        }
        Ok(())
    }

    fn step(&mut self, known: &mut Known, budget: &mut Budget) -> Result<(), Paused> {
        let parts = &self.shared.parts;
        // No scales give more than the program, whose cost only falls.
        let is_due = self.rounded < f64::MAX
            && self.master.cost() > known.bound as f64
            && self.weighing * SCALES_PACE <= self.spent + budget.spent();
        if let Some(scales) = self.scales.as_mut().filter(|_| is_due) {
            let (start, measure) = (budget.spent(), scales.step(budget)?);
            self.weighing += budget.spent() - start;
            self.scales.take_if(|scales| scales.is_done());
            if let Some(measure) = measure {
                known.bound = measure.least_cost(parts, known.bound, budget)?;
            }
            return Ok(());
        }
        match &mut self.phase {
            Phase::Generate => self.generate(known, budget)?,
            Phase::Prove { rooms, is_loose } if rooms.is_done() && *is_loose => {
                rooms.aim_at(self.master.least_rooms());
                *is_loose = false;
            }
            Phase::Prove { rooms, .. } if rooms.is_done() => {
                known.prices = Some(rooms.measure().into());
                self.phase = Phase::Done;
            }
            Phase::Prove { rooms, .. } => {
                let found = rooms.run(budget);
                known.bound = rooms.measure().least_cost(parts, known.bound, budget)?;
                let Some(layout) = found? else { return Ok(()) };
                let (sheet, price) = (layout.sheet, price(&layout, &rooms.prices));
                rooms.aims[sheet] = price.max(rooms.aims[sheet]);
                if price > self.master.threshold(sheet) && self.master.add(layout) {
                    self.phase = Phase::Generate;
                }
            }
            Phase::Done => return Err(Paused),
        }
        Ok(())
    }

    /// Takes one turn.
    pub fn run(&mut self, known: &mut Known, budget: &mut Budget) {
        while known.bound <= known.limit(&self.shared.parts)
            && self.step(known, budget).is_ok()
            && budget.spend(20)
        {}
        self.spent += budget.spent();
    }
}
