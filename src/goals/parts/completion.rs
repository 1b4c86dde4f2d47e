//! The tree of the plans on sheets, by bin completion (after Korf).
//!
//! Each level fills the sheet that the largest part left goes on. It tries only sets that leave no more
//! than the rest of the allowance can hold, under each measure.

use super::fits::{Fit, Paused, Set};
use super::knapsack::Knapsack;
use super::measure::Measure;
use super::proof::{Leaf, PlanTree};
use super::shared::Shared;
use super::tuning::EXTENSIONS;
use super::walk::{Guide, Mark, Walk};
use crate::base::budget::{Budget, Stopped};
use crate::base::memory::{Lease, MIB};
use crate::instance::Cost;
use crate::instance::features::{BLOCKS, ROTATION};
use crate::rules::Rule;
use std::collections::HashMap;
use std::sync::Arc;

/// Skips a set if one more of the parts that are left is known to fit with it. In any plan that part can
/// move there from its own sheet. No constraint may tie parts together.
pub(super) const MAXIMAL: Rule = Rule::new("sheets-maximal", &[ROTATION, BLOCKS]);

/// Remembers what allowance was too little for the parts and the stock that were left. Sheets are
/// independent, so how those came to be left does not matter.
pub(super) const DEAD_ENDS: Rule = Rule::new("sheets-dead-ends", &[ROTATION, BLOCKS]);

/// The most bytes of dead ends, and the most kinds for which any are kept.
const MAX_BYTES: usize = 128 * MIB;
const MAX_KINDS: usize = 200;

/// One sheet of a plan.
struct Level {
    walk: Walk,
    /// The cost of the sheets before it, and the weight of what those leave under each measure.
    spent: Cost,
    totals: Vec<i64>,
    /// A limit, and the least price of a set that is of use under it.
    least: Option<(Cost, Cost)>,
}

/// The part of the search that changes.
struct State {
    levels: Vec<Level>,
    left: Vec<usize>,
    stock: Vec<usize>,
    is_begun: bool,
    /// The greatest allowance that is known to be too little.
    dead_ends: HashMap<Vec<u32>, Cost>,
    lease: Lease,
}

pub(super) struct Completion {
    shared: Arc<Shared>,
    /// The measure that guides the walks. It comes before the shared ones.
    prices: Arc<Measure>,
    knapsack: Knapsack,
    state: State,
}

fn measures<'a>(shared: &'a Shared, prices: &'a Measure) -> Vec<&'a Measure> {
    [prices].into_iter().chain(shared.measures()).collect()
}

impl Completion {
    pub fn new(
        shared: Arc<Shared>,
        prices: Arc<Measure>,
        budget: &mut Budget,
    ) -> Result<Self, Stopped> {
        let values = prices.weights.iter().map(|&weight| weight.into()).collect();
        let knapsack = Knapsack::new(
            &measures(&shared, &prices),
            values,
            &shared.parts.counts(),
            &shared.rules,
            budget,
        )?;
        let (levels, left, stock, is_begun, dead_ends) = Default::default();
        let state = State {
            levels,
            left,
            stock,
            is_begun,
            dead_ends,
            lease: budget.memory().empty_lease(),
        };
        Ok(Self { shared, prices, knapsack, state })
    }
}

impl State {
    /// The cost of all levels, and the weights of what they leave.
    fn rest(&self, guide: &Guide) -> (Cost, Vec<i64>) {
        let Some(Level { walk, spent, totals, .. }) = self.levels.last() else {
            return (0, guide.measures.iter().map(|measure| measure.total(&self.left)).collect());
        };
        let sheet = walk.mark.set.sheet;
        let totals = totals.iter().zip(&walk.rooms).zip(guide.measures);
        let totals = totals.map(|((total, room), measure)| total - (measure.rooms[sheet] - room));
        (spent + guide.shared.parts.stock[sheet].cost, totals.collect())
    }

    fn push(&mut self, guide: &Guide, mark: Mark) {
        let (spent, totals) = self.rest(guide);
        self.stock[mark.set.sheet] -= 1;
        self.levels.push(Level {
            walk: Walk::new(guide, mark, 1, &mut self.left),
            spent,
            totals,
            least: None,
        });
    }

    fn key(&self, guide: &Guide) -> Option<Vec<u32>> {
        let is_kept =
            self.left.len() + self.stock.len() <= MAX_KINDS && guide.shared.rules.on(DEAD_ENDS);
        is_kept.then(|| self.left.iter().chain(&self.stock).map(|&count| count as u32).collect())
    }

    /// Opens a level with the largest part that is left, on the first size `from` this one on that holds it.
    fn open(&mut self, guide: &Guide, from: usize, limit: Cost) {
        let (parts, allowance) = (&guide.shared.parts, limit - self.rest(guide).0);
        let Some(kind) = self.left.iter().position(|&count| count > 0) else { return };
        let holds = |&sheet: &usize| {
            let stock = parts.stock[sheet];
            self.stock[sheet] > 0
                && stock.cost <= allowance
                && parts.kinds[kind].item.fits_in(stock.size)
        };
        if let Some(sheet) = (from..self.stock.len()).find(holds) {
            return self.push(
                guide,
                Mark { set: Set { sheet, counts: vec![(kind, 1)] }, next: kind, is_visited: false },
            );
        }
        let bytes = (self.dead_ends.len() + 1) * (200 + 4 * (self.left.len() + self.stock.len()));
        if let Some(key) = self.key(guide).filter(|_| bytes <= MAX_BYTES && self.lease.cover(bytes))
        {
            self.dead_ends.insert(key, allowance);
        }
    }

    /// Whether what the levels leave might be placed within the limit.
    fn is_hopeful(&self, guide: &Guide, limit: Cost) -> bool {
        let (spent, totals) = self.rest(guide);
        let holds = |(measure, total): (&&Measure, i64)| {
            total <= measure.most_held(&guide.shared.parts, &self.stock, limit - spent)
        };
        let dead_end = || self.key(guide).and_then(|key| self.dead_ends.get(&key));
        guide.measures.iter().zip(totals).all(holds)
            && dead_end().is_none_or(|&little| little < limit - spent)
    }

    /// Whether one more part is known to fit with the last level's set.
    fn has_room(&self, guide: &Guide, set_ticks: u64, budget: &mut Budget) -> Result<bool, Paused> {
        let Some(Level { walk, .. }) =
            self.levels.last().filter(|_| guide.shared.rules.on(MAXIMAL))
        else {
            return Ok(false);
        };
        for kind in (0..self.left.len())
            .rev()
            .filter(|&kind| walk.admits(guide, kind, &self.left))
            .take(EXTENSIONS.0)
        {
            let mut set = walk.mark.set.clone();
            set.add(kind);
            if let Fit::Packed(_) =
                guide.shared.fits.ask(&set, set_ticks.min(EXTENSIONS.1), budget)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The plan of the levels, once no part is left.
    fn leaf(&self, guide: &Guide, set_ticks: u64, budget: &mut Budget) -> Result<Leaf, Paused> {
        let mut layouts = Vec::new();
        for level in &self.levels {
            let Fit::Packed(layout) =
                guide.shared.fits.ask(&level.walk.mark.set, set_ticks, budget)?
            else {
                break;
            };
            layouts.push(layout);
        }
        Ok(Leaf {
            cost: self.rest(guide).0,
            layouts: Some(layouts).filter(|all| all.len() == self.levels.len()),
        })
    }

    /// Deals with the last level's set, which has enough of a price.
    fn visit(
        &mut self,
        guide: &Guide,
        limit: Cost,
        set_ticks: u64,
        budget: &mut Budget,
    ) -> Result<Option<Leaf>, Paused> {
        budget.charge(
            (500 + 10 * self.left.len() + 30 * guide.measures.len() * self.stock.len()) as u64,
        )?;
        let last = self.levels.len() - 1;
        if !self.is_hopeful(guide, limit) {
            self.levels[last].walk.mark.is_visited = true;
            return Ok(None);
        }
        if let Fit::Refuted =
            self.levels[last].walk.check(guide, set_ticks, &mut self.left, budget)?
        {
            return Ok(None);
        }
        let is_whole = self.left.iter().all(|&count| count == 0);
        let leaf = is_whole.then(|| self.leaf(guide, set_ticks, budget)).transpose()?;
        if !is_whole && !self.has_room(guide, set_ticks, budget)? {
            self.open(guide, 0, limit);
        }
        self.levels[last].walk.mark.is_visited = true;
        Ok(leaf)
    }
}

impl PlanTree for Completion {
    fn next(
        &mut self,
        limit: Cost,
        set_ticks: u64,
        budget: &mut Budget,
    ) -> Result<Option<Leaf>, Paused> {
        let (measures, state) = (measures(&self.shared, &self.prices), &mut self.state);
        let (guide, parts) =
            (&Guide::new(&self.shared, &measures, &self.knapsack), &self.shared.parts);
        if !std::mem::replace(&mut state.is_begun, true) {
            state.open(guide, 0, limit);
        }
        while let Some(Level { walk, spent, totals, least }) = state.levels.last_mut() {
            let sheet = walk.mark.set.sheet;
            let allowance = limit - *spent - parts.stock[sheet].cost;
            if allowance >= 0 {
                least.take_if(|least| least.0 != limit);
                let needed = || {
                    (
                        limit,
                        (totals[0] - self.prices.most_held(parts, &state.stock, allowance)).into(),
                    )
                };
                let (_, least) = *least.get_or_insert_with(needed);
                if !walk.mark.is_visited && walk.value >= least {
                    match state.visit(guide, limit, set_ticks, budget)? {
                        Some(leaf) => return Ok(Some(leaf)),
                        None => continue,
                    }
                }
                if walk.advance(guide, least - 1, &mut state.left, budget)? {
                    continue;
                }
            }
            state.levels.pop().into_iter().for_each(|level| level.walk.leave(&mut state.left));
            state.stock[sheet] += 1;
            state.open(guide, sheet + 1, limit);
            let _ = budget.charge(300 + 4 * state.left.len() as u64);
        }
        Ok(None)
    }

    fn marks(&self) -> Vec<Mark> {
        self.state.levels.iter().map(|level| level.walk.mark.clone()).collect()
    }

    fn seek(&mut self, marks: Vec<Mark>) {
        let (measures, state, parts) =
            (measures(&self.shared, &self.prices), &mut self.state, &self.shared.parts);
        let guide = Guide::new(&self.shared, &measures, &self.knapsack);
        (state.left, state.stock) =
            (parts.counts(), parts.stock.iter().map(|stock| stock.count).collect());
        (state.levels, state.is_begun) = (Vec::new(), !marks.is_empty());
        marks.into_iter().for_each(|mark| state.push(&guide, mark));
    }
}
