//! The goals that share parts out: the cheapest sheets, and the most valuable subset for one box.
//!
//! Both ask a great many small queries, each about some set of the parts on one sheet. So their searches
//! take whole turns, and ask through [`fits`]. This file shares the time among those searches.

mod bins;
mod completion;
mod diving;
mod fits;
mod guillotine;
mod knapsack;
mod master;
mod measure;
mod order;
mod pricing;
mod proof;
mod prover;
mod rooms;
mod scales;
mod shared;
mod simplex;
mod subset;
#[cfg(test)]
mod tests;
mod tuning;
mod walk;

pub(crate) use bins::bin_search;
pub(crate) use fits::{Fit, Set};
pub(crate) use proof::Pass;
pub(crate) use shared::Known;
pub(crate) use walk::Mark;

use crate::base::budget::{Budget, Limits, Stopped};
use crate::base::clock::{Clock, in_turn};
use crate::base::memory::Lease;
use crate::engines::{Context, HEURISTIC, MAX_LARGE};
use crate::heuristic::{JobSelection, Planner, Sheets};
use crate::instance::features::{BLOCKS, CUTS, LATTICE, ROTATION, STOCK_FLAWS, Y_LIMITS};
use crate::instance::{Cost, Features, Parts, Plan};
use crate::rules::Rule;
use diving::Diving;
use fits::Fits;
use guillotine::{BottomUp, Goods};
use measure::Measure;
use pricing::Pricing;
use prover::Prover;
use shared::Shared;
use std::sync::Arc;
use tuning::{
    BOTTOM_UP_SHARE, DIVING_SHARES, EMPTYING, FEW_KINDS, FEW_PARTS, FINE_PARTS, LARGE_ORDER,
    OFFCUT_TICKS, PRICING_SHARES, PROOF_SHARES, STALL_LIMIT,
};

/// Parts that no constraint ties together. Flaws and the rule on cuts only rule out layouts of a single
/// sheet, and any part can still be taken out of a layout.
const PLAIN_PARTS: Features = Features::of(&[ROTATION, BLOCKS, CUTS, STOCK_FLAWS]);

/// The same with alignments, which bind each part by itself.
const ALIGNED_PARTS: Features = Features::of(&[PLAIN_PARTS, Y_LIMITS, LATTICE]);

pub(crate) const RULES: &[Rule] = &[
    measure::WEIGHED_SIDES,
    knapsack::KNAPSACK,
    walk::PAIRS,
    walk::PREFIXES,
    completion::MAXIMAL,
    completion::DEAD_ENDS,
    pricing::PRICES,
    scales::SCALES,
    shared::DIVING,
    guillotine::BOTTOM_UP,
];

/// How long a stop is ignored, in ticks, so that a last plan is settled too.
const SETTLING: u64 = 5_000_000;

/// Where the searches stand.
#[derive(Clone, Debug, Default)]
pub(crate) struct Saved {
    /// It is kept here too, since an infeasible problem has no bound in its own terms.
    pub bound: Option<Cost>,
    pub pass: Pass,
    pub verdicts: Vec<(Set, Fit)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Effort {
    Proof,
    Heuristic,
    Pricing,
    Diving,
    BottomUp,
}

const EFFORTS: [Effort; 5] =
    [Effort::Proof, Effort::Heuristic, Effort::Pricing, Effort::Diving, Effort::BottomUp];

enum Search {
    Proof(Box<Prover>),
    /// A turn in a hard race that another thread has begun.
    Help,
    Heuristic(Box<Planner>),
    Pricing(Box<Pricing>),
    Diving(Box<Diving>),
    BottomUp(BottomUp),
}

/// A piece of work that runs with no lock held.
pub(crate) struct Turn {
    search: Search,
    effort: Effort,
    shared: Arc<Shared>,
    pub known: Known,
}

impl Turn {
    /// Returns any plan that beats the best one that it knew.
    pub fn run(&mut self, budget: &mut Budget) -> Option<Arc<Plan>> {
        if self.effort != Effort::Proof {
            budget.count_work_as_nodes();
        }
        let (before, known) = (self.known.best.clone(), &mut self.known);
        match &mut self.search {
            Search::Proof(prover) => drop(prover.run(known, budget)),
            Search::Help => self.shared.fits.help(budget),
            Search::Pricing(pricing) => pricing.run(known, budget),
            Search::Diving(diving) => diving.run(known, budget),
            Search::BottomUp(search) => search.run(&self.shared.parts, known, budget),
            Search::Heuristic(planner) => {
                let is_proved = before.as_ref().is_some_and(|best| best.cost <= known.bound);
                known.best = planner.run(before.as_deref(), is_proved, budget).map(Arc::new);
            }
        }
        let better = known.best.take().filter(|plan| plan.beats(before.as_deref()))?;
        let mut settling = Budget::with_grace(budget.limits(), SETTLING);
        let settled = self.shared.sheets.settle(Arc::unwrap_or_clone(better), &mut settling);
        // The plan is kept even if the solve has stopped.
        let _ = budget.charge(settling.spent());
        Some(settled.into())
    }
}

pub(crate) struct PartsGoal {
    shared: Arc<Shared>,
    /// Its plan has passed the checker.
    pub known: Known,
    /// The searches that wait for a turn. The pass stands as it was after the prover's last.
    prover: Option<Box<Prover>>,
    pass: Pass,
    pricing: Option<Box<Pricing>>,
    diving: Option<Box<Diving>>,
    bottom_up: Option<BottomUp>,
    /// Whether bottom-up building has more to do.
    is_building: bool,
    planners: Vec<Planner>,
    planners_made: usize,
    planners_lease: Lease,
    /// One for each effort.
    clocks: [Clock; EFFORTS.len()],
    /// The ticks that the heuristic has left for the last sheet.
    emptying: u64,
}

impl PartsGoal {
    /// It starts with the bound from the area.
    pub fn new(
        context: Arc<Context>,
        limits: Arc<Limits>,
        parts: Arc<Parts>,
        saved: &Saved,
        budget: &mut Budget,
    ) -> Result<Self, Stopped> {
        let weighed = parts.padded().map_or_else(|| parts.clone(), Arc::new);
        let (area, values) = (
            Measure::area(&weighed, budget)?,
            Vec::from_iter(parts.kinds.iter().map(|kind| kind.value)),
        );
        let bound = match parts.is_subset {
            true => {
                parts.least_cost().max(-area.most_value(0, &values, &parts.counts(), budget)?)
            }
            false => area.least_cost(&parts, 0, budget)?,
        };
        let known = Known {
            best: None,
            bound: saved.bound.map_or(bound, |saved| saved.max(bound)),
            cutoff: None,
            prices: None,
        };
        let sheets = Arc::new(Sheets::new(parts.clone(), budget)?);
        let fits = Fits::new(context.clone(), limits, sheets.clone(), &saved.verdicts);
        let pairs = (parts.count as u64).saturating_pow(2);
        let ticks = |(each, most): (u64, u64)| pairs.saturating_mul(each).min(most);
        let emptying = ticks(EMPTYING).max(parts.min_offcut.map_or(0, |_| ticks(OFFCUT_TICKS)));
        let goods = Goods { parts: &parts, sheet: 0, values: &values, counts: &parts.counts() };
        let bottom_up = parts.is_subset.then(|| BottomUp::new(goods, &context.rules)).flatten();
        let mut clocks = <[Clock; EFFORTS.len()]>::default();
        let fewest = (parts.area() / parts.outline().area().max(1)) as usize + 1;
        if fewest < parts.kinds.len() && parts.count > FINE_PARTS.0 * fewest {
            clocks[Effort::Pricing as usize] = Clock::starting_at(FINE_PARTS.1);
        }
        let (measures, columns) = Default::default();
        let shared = Arc::new(Shared { parts, weighed, sheets, context, fits, measures, columns });
        Ok(Self {
            known,
            prover: Some(Prover::new(shared.clone(), saved.pass.clone()).into()),
            pass: saved.pass.clone(),
            pricing: Pricing::new(&shared).map(Box::new),
            diving: Some(Diving::new(shared.clone(), shared.context.seed).into()),
            is_building: bottom_up.is_some(),
            bottom_up,
            planners: Vec::new(),
            planners_made: 0,
            planners_lease: shared.context.memory.empty_lease(),
            clocks,
            emptying,
            shared,
        })
    }

    /// A plan in near-linear time, if there is one to be had.
    pub fn first_plan(&self, budget: &mut Budget) -> Result<Option<Plan>, Stopped> {
        let Shared { parts, sheets, .. } = &*self.shared;
        match self.shared.context.rules.on(HEURISTIC.switch()) {
            true => Ok(sheets.first_plan(budget)?.map(|plan| sheets.settle(plan, budget))),
            false => {
                Ok((parts.is_subset || parts.kinds.is_empty())
                    .then(|| Plan::new(parts, Vec::new())))
            }
        }
    }

    /// For a subset of jobs, whose first plan is empty, one that is of some use.
    pub fn first_jobs(&self, budget: &mut Budget) -> Result<Option<Plan>, Stopped> {
        let parts = &self.shared.parts;
        let has_jobs = !parts.instance.has_plain_parts() && !parts.kinds.is_empty();
        let has_lattice = parts.instance.features.include(LATTICE);
        if !has_jobs || has_lattice || !self.shared.context.rules.on(HEURISTIC.switch()) {
            return Ok(None);
        }
        JobSelection::first(parts.clone(), budget)
    }

    /// An item that is proved to fit on no sheet in stock, even alone.
    pub fn misfit(&self, budget: &mut Budget) -> Option<usize> {
        let Shared { parts, sheets, fits, .. } = &*self.shared;
        let in_stock = || (0..parts.stock.len()).filter(|&sheet| parts.stock[sheet].count > 0);
        let mut kinds = parts.kinds.iter().enumerate().filter(|_| !parts.is_subset);
        let (_, misfit) = kinds.find(|&(kind, own)| {
            let is_stopped = budget.charge(10 * parts.stock.len() as u64).is_err();
            let mut is_refuted = |sheet: usize| {
                let set = Set { sheet, counts: vec![(kind, 1)] };
                !own.item.fits_in(parts.stock[sheet].size)
                    || matches!(fits.ask(&set, 10_000_000, budget), Ok(Fit::Refuted))
            };
            !is_stopped
                && !in_stock().any(|sheet| sheets.holds(sheet, kind))
                && in_stock().all(&mut is_refuted)
        })?;
        Some(misfit.first_item())
    }

    /// No open plan costs less than this. `None` once it is proved that there is no better one.
    pub fn frontier(&self) -> Option<Cost> {
        Some(self.known.bound).filter(|&bound| bound <= self.known.limit(&self.shared.parts))
    }

    /// Whether nothing is left to do, not even for the last sheet.
    pub fn is_complete(&self) -> bool {
        let skipped = usize::from(self.shared.parts.min_offcut.is_none());
        let has_last = self.known.counted().is_some_and(|it| it.sheets().nth(skipped).is_some());
        self.frontier().is_none() && (!has_last || self.emptying == 0)
    }

    /// How many sets went to the engines.
    pub fn races(&self) -> u64 {
        self.shared.fits.races()
    }

    pub fn save(&self) -> Saved {
        let verdicts = self.frontier().map_or_else(Vec::new, |_| self.shared.fits.save());
        Saved { bound: Some(self.known.bound), pass: self.pass.clone(), verdicts }
    }

    /// The next turn, unless all work is in other hands.
    pub fn take(&mut self) -> Option<Turn> {
        let efforts = in_turn(EFFORTS, &self.clocks);
        let (effort, search) =
            efforts.into_iter().find_map(|effort| Some((effort, self.search(effort)?)))?;
        Some(Turn { search, effort, shared: self.shared.clone(), known: self.known.clone() })
    }

    fn search(&mut self, effort: Effort) -> Option<Search> {
        match effort {
            Effort::Heuristic => self.planner().map(|planner| Search::Heuristic(planner.into())),
            _ if self.frontier().is_none() => None,
            Effort::Proof => {
                let help = || self.shared.fits.wants_help().then_some(Search::Help);
                let waits = self.is_tree_last_resort();
                let prover = self.prover.take_if(|prover| !(waits && prover.has_begun()));
                prover.map(Search::Proof).or_else(help)
            }
            Effort::Diving => {
                self.diving.take_if(|_| !self.shared.columns().is_empty()).map(Search::Diving)
            }
            Effort::BottomUp => self.bottom_up.take().map(Search::BottomUp),
            Effort::Pricing => {
                self.shared.measures.get().and_then(|_| self.pricing.take()).map(Search::Pricing)
            }
        }
    }

    /// The tree of plans has a level for each sheet, so on a large order it waits while any other
    /// search can go on.
    fn is_tree_last_resort(&self) -> bool {
        let parts = &self.shared.parts;
        let is_large = parts.has_patterns && parts.count > LARGE_ORDER;
        is_large && (self.planners_made > 0 || !self.shared.columns().is_empty())
    }

    fn planner(&mut self) -> Option<Planner> {
        let Context { instance, rules, size, seed, threads, .. } = &*self.shared.context;
        let most = if instance.len() > MAX_LARGE { 1 } else { *threads };
        let bytes = (self.planners_made + 1).saturating_mul((HEURISTIC.bytes)(*size));
        if self.planners.is_empty()
            && self.planners_made < most
            && rules.on(HEURISTIC.switch())
            && self.planners_lease.cover(bytes)
        {
            let planner = Planner::new(
                &self.shared.sheets,
                self.known.best.as_deref(),
                rules,
                seed + self.planners_made as u64,
            );
            self.planners_made += usize::from(planner.is_some());
            self.planners.extend(planner);
        }
        if self.planners_made == 0 {
            self.emptying = 0;
        }
        self.planners.pop()
    }

    fn proof_share(&self) -> f64 {
        let parts = &self.shared.parts;
        let placed = self
            .known
            .best
            .as_ref()
            .filter(|_| parts.is_subset)
            .map(|best| best.layouts.iter().map(|it| it.placed.len()).sum());
        let is_in_reach = placed.map_or(parts.count, |placed: usize| 2 * placed) <= FEW_PARTS
            || parts.kinds.len() <= FEW_KINDS;
        let is_idle =
            parts.is_subset && !self.clocks[Effort::Heuristic as usize].is_paying(STALL_LIMIT);
        PROOF_SHARES[if is_in_reach && !self.is_building { 1 + usize::from(is_idle) } else { 0 }]
    }

    /// Takes in a turn of these `ticks`, with any `plan` that it found and that has passed the checker.
    pub fn give(&mut self, turn: Turn, plan: Option<Arc<Plan>>, ticks: u64) {
        let share = match turn.effort {
            Effort::Proof => self.proof_share(),
            Effort::Heuristic => 1.0,
            Effort::Pricing => {
                let has_hope = matches!(&turn.search, Search::Pricing(it) if it.has_hope);
                PRICING_SHARES[usize::from(has_hope && self.shared.is_bulk())]
            }
            Effort::Diving => DIVING_SHARES[usize::from(self.shared.is_bulk())],
            Effort::BottomUp => BOTTOM_UP_SHARE,
        };
        self.clocks[turn.effort as usize].charge(ticks, share);
        if plan.is_some() {
            self.clocks[turn.effort as usize].note_success();
        }
        match turn.search {
            Search::Proof(prover) => (self.pass, self.prover) = (prover.save(), Some(prover)),
            Search::Help => {}
            Search::Pricing(pricing) => self.pricing = Some(pricing).filter(|it| !it.is_done()),
            Search::Diving(diving) => self.diving = Some(diving),
            Search::BottomUp(search) => {
                self.is_building = !search.is_done();
                self.bottom_up = self.is_building.then_some(search);
            }
            Search::Heuristic(planner) => {
                self.emptying =
                    self.emptying.saturating_sub(if self.frontier().is_none() { ticks } else { 0 });
                self.planners.push(*planner);
            }
        }
        plan.into_iter().for_each(|plan| self.known.offer(plan));
        self.known.bound = self.known.bound.max(turn.known.bound);
        self.known.prices = self.known.prices.take().or(turn.known.prices);
    }
}
