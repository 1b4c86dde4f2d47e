//! Cuts the open boxes into work units.
//!
//! The cheapest boxes go first, until there is enough work for all the units. Each runs here until
//! its best method and its size are known, so an easy one is decided on the spot.

use super::answers::Checker;
use super::ledger::Ledger;
use super::listing;
use super::units::Units;
use crate::budget::{Budget, Limits, Stopped};
use crate::checkpoint::{OpenBox, Share, Work};
use crate::fit::{Context, HEURISTIC, Race, Search, Verdict};
use crate::heuristic::Improver;
use crate::instance::{SetupError, Size};
use std::sync::Arc;

/// A box runs here for at most this share of its work, or of a unit's.
const TRIAL_SHARE: f64 = 0.02;
/// The least ticks of that trial, unless a unit is shorter, and the most.
const TRIAL: (f64, f64) = (if cfg!(test) { 1e4 } else { 5e6 }, 2e9);

pub(super) struct Splitter<'a> {
    pub context: &'a Arc<Context>,
    pub ledger: &'a mut Ledger,
    pub checker: &'a Checker,
    pub limits: &'a Limits,
    /// The most units to make, and the ticks that each should take at most.
    pub count: usize,
    pub unit_ticks: f64,
}

/// A box with work that is not out, and a guess at its ticks.
struct Offer {
    size: Size,
    ticks: f64,
    /// The whole search that its shares are parts of.
    search: Option<Box<dyn Fn() -> Box<dyn Search>>>,
}

fn total(offers: &[Offer]) -> f64 {
    offers.iter().map(|offer| offer.ticks).sum()
}

impl<'a> Splitter<'a> {
    /// The work of each new unit. It counts as out once [`issue`](super::units::issue) names it.
    pub fn split(&mut self) -> Result<Vec<Vec<OpenBox>>, SetupError> {
        if self.count > 0 && self.ledger.standing.boxes_tested == 0 {
            self.improve()?;
        }
        let mut offers = self.test_offers()?;
        if self.ledger.is_complete() {
            offers = self.listing_offers()?;
        }
        offers.retain(|offer| self.ledger.begun(offer.size).is_some());
        let target = self.unit_ticks.min(total(&offers) / self.count as f64).max(1.0);
        let mut units = Units {
            done: Vec::new(),
            filling: Vec::new(),
            ticks: 0.0,
            target,
            count: self.count,
            is_all: target < self.unit_ticks,
        };
        for offer in &offers {
            self.deal(offer, &mut units)?;
        }
        units.close();
        Ok(units.done)
    }

    fn budget(&self) -> Budget<'a> {
        Budget::new(self.limits, u64::MAX)
    }

    /// How much work to give out. Any box after the first may turn out not to be needed, so they
    /// add only a few times as much, unless that would make the units very short.
    fn enough(&self, offers: &[Offer]) -> f64 {
        let (all, first) =
            (self.count as f64 * self.unit_ticks, offers.first().map_or(0.0, |offer| offer.ticks));
        (4.0 * first).clamp(all / 20.0, all)
    }

    /// A good packing keeps the split from boxes that are too large to matter.
    fn improve(&mut self) -> Result<(), SetupError> {
        let (context, goal) = (self.context, self.ledger.goal);
        let mut improver = Improver::new(context.instance.clone(), goal, context.seed);
        let mut budget = Budget::new(self.limits, 4 * TRIAL.0 as u64);
        while context.rules.on(HEURISTIC) && !self.ledger.is_complete() && budget.spend(0) {
            let best = self.ledger.standing.answers.all().first().map(|answer| &*answer.packing);
            let Some(packing) = improver.run(best, &mut budget) else { break };
            self.ledger.accept(self.checker.answer(packing, &mut budget)?);
            self.ledger.review();
        }
        Ok(())
    }

    fn test_offers(&mut self) -> Result<Vec<Offer>, SetupError> {
        let (mut under_way, mut offers) = (Vec::new(), Vec::<Offer>::new());
        while !self.ledger.is_complete()
            && total(&offers) < self.enough(&offers)
            && offers.len() < 16 * self.count
            && let Some(size) = self.ledger.next(&under_way)
        {
            if self.limits.poll().is_some() {
                return Err(SetupError::Stopped);
            }
            let opened = Race::new(self.context.clone(), size, &mut self.budget())?;
            let verdict = match opened {
                Ok(race) => self.try_out(race, size, &mut offers)?,
                Err(verdict) => Some(verdict),
            };
            match verdict {
                None => under_way.push(size),
                Some(Verdict::Refuted(core)) => self.ledger.refute(size, core),
                Some(Verdict::Exhausted) => self.ledger.exhaust(size),
                Some(Verdict::Packed(packing)) => {
                    let answer = self.checker.answer(packing, &mut self.budget())?;
                    self.ledger.accept(answer);
                }
            }
            self.ledger.review();
            under_way.retain(|&size| self.ledger.begun(size).is_some());
            offers.retain(|offer| under_way.contains(&offer.size));
            if let [earlier @ .., _] = &offers[..]
                && total(earlier) > 0.0
                && total(&offers) > 4.0 * self.enough(&offers)
            {
                offers.pop();
                break;
            }
        }
        Ok(offers)
    }

    /// Decides the box, or else parks it and offers what is not out yet.
    fn try_out(
        &mut self,
        mut race: Race,
        size: Size,
        offers: &mut Vec<Offer>,
    ) -> Result<Option<Verdict>, Stopped> {
        match self.ledger.begun(size).map(|open| open.work.clone()) {
            Some(Work::Race(_, Some(_))) => return Ok(None),
            Some(Work::Race(saved, None)) => race.restore(saved),
            Some(Work::Shared(stage, _)) => {
                offers.push(self.offer(size, Box::new(move || race.search(stage)))?);
                return Ok(None);
            }
            _ => self.ledger.standing.boxes_tested += 1,
        }
        let trial = |race: &Race| {
            (TRIAL_SHARE * race.remaining().unwrap_or(self.unit_ticks))
                .clamp(TRIAL.0.min(self.unit_ticks), TRIAL.1)
        };
        while (race.spent() as f64) < trial(&race) && self.limits.poll().is_none() {
            let record = &mut self.ledger.position.record;
            let Some(turn) = race.take(record, true) else { break };
            if let Some(verdict) = race.give(turn.run(self.limits), record) {
                return Ok(Some(verdict));
            }
        }
        // With constraints the learning search often ends long before any tree would.
        let is_worth =
            |ticks| self.context.instance.is_plain() || ticks < self.count as f64 * self.unit_ticks;
        match race.best_to_share().filter(|best| is_worth(best.2)) {
            Some((stage, parts, _)) => {
                let shares = parts.into_iter().map(Share::from).collect();
                self.ledger.park(size, false, Work::Shared(stage, shares));
                offers.push(self.offer(size, Box::new(move || race.search(stage)))?);
            }
            None => {
                self.ledger.park(size, false, Work::Race(race.save(), None));
                offers.push(Offer { size, ticks: self.unit_ticks, search: None });
            }
        }
        Ok(None)
    }

    fn listing_offers(&mut self) -> Result<Vec<Offer>, Stopped> {
        if !self.ledger.position.all_packings {
            return Ok(Vec::new());
        }
        listing::begin(self.ledger);
        let sizes: Vec<_> = self.ledger.position.boxes.iter().map(|open| open.size).collect();
        let offer = |size| {
            let (context, goal) = (self.context.clone(), self.ledger.goal);
            self.offer(size, Box::new(move || listing::search(&context, goal, size)))
        };
        sizes.into_iter().map(offer).collect()
    }

    fn shares(&mut self, size: Size) -> Option<&mut Vec<Share>> {
        self.ledger.position.boxes.iter_mut().find(|open| open.size == size)?.work.shares_mut()
    }

    /// Sizes up the shares of a box that are not out.
    fn offer(
        &mut self,
        size: Size,
        search: Box<dyn Fn() -> Box<dyn Search>>,
    ) -> Result<Offer, Stopped> {
        let (mut budget, mut ticks) = (self.budget(), 0.0);
        for share in self.shares(size).into_iter().flatten().filter(|share| share.token.is_none()) {
            if share.ticks.is_none() {
                share.ticks = divide(search(), share, 1, &mut budget)?[0].ticks;
            }
            ticks += share.ticks.unwrap_or(0.0);
        }
        Ok(Offer { size, ticks, search: Some(search) })
    }

    /// Fills units with the work of a box, cutting up the shares that are too large for one.
    fn deal(&mut self, offer: &Offer, units: &mut Units) -> Result<(), Stopped> {
        let (count, mut budget) = (self.count, self.budget());
        let Some(open) = self.ledger.begun(offer.size).cloned() else { return Ok(()) };
        let (Some(search), Some(shares)) = (&offer.search, self.shares(offer.size)) else {
            if units.done.len() < count {
                units.add(&open, None, offer.ticks);
            }
            return Ok(());
        };
        let mut index = 0;
        while index < shares.len() && units.done.len() < count {
            let (share, ticks) = (&shares[index], shares[index].ticks.unwrap_or(0.0));
            if share.token.is_none() && ticks > 1.5 * units.target {
                let pieces = ((ticks / units.target).ceil() as usize).min(16 * count).min(4096);
                let pieces = divide(search(), share, pieces, &mut budget)?;
                let is_cut = pieces.len() > 1;
                shares.splice(index..=index, pieces);
                if is_cut {
                    continue;
                }
            }
            if shares[index].token.is_none() {
                units.add(&open, Some(shares[index].clone()), ticks);
            }
            index += 1;
        }
        Ok(())
    }
}

fn divide(
    mut search: Box<dyn Search>,
    share: &Share,
    count: usize,
    budget: &mut Budget,
) -> Result<Vec<Share>, Stopped> {
    search.restrict(&share.part);
    let parts = search.divide(count, budget)?.into_iter();
    Ok(parts.map(|(part, ticks)| Share { part, ticks: Some(ticks), token: None }).collect())
}
