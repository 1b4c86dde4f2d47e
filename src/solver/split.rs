//! Cuts the open queries into work units.
//!
//! The cheapest queries go first, until there is enough work for all the units. Each runs here until
//! its best engine and its size are known, so an easy one is decided on the spot.

use super::answers::Checker;
use super::ledger::Ledger;
use super::listing;
use super::units::Units;
use crate::base::budget::{Budget, Limits, Stopped};
use crate::checkpoint::{OpenQuery, Share, Work};
use crate::engines::{Context, HEURISTIC, Preparation};
use crate::heuristic::Improver;
use crate::instance::{Halt, Query};
use crate::race::{Finish, Race};
use crate::search::Search;
use std::sync::Arc;

/// A query runs here for at most this share of its work, or of a unit's.
const TRIAL_SHARE: f64 = 0.02;
/// The most ticks of that trial: about two seconds.
const LONGEST_TRIAL: f64 = 2e9;

pub(super) struct Splitter<'a> {
    pub context: &'a Arc<Context>,
    pub ledger: &'a mut Ledger,
    pub checker: &'a Checker,
    pub limits: &'a Limits,
    /// The most units to make, and the ticks that each should take at most.
    pub count: usize,
    pub unit_ticks: f64,
}

type Builder = Box<dyn Fn() -> Box<dyn Search>>;

/// A query with work that is not out, and a guess at its ticks.
struct Backlog {
    query: Query,
    ticks: f64,
    /// The whole search that its shares are parts of.
    search: Option<Builder>,
}

fn total(backlogs: &[Backlog]) -> f64 {
    backlogs.iter().map(|backlog| backlog.ticks).sum()
}

impl<'a> Splitter<'a> {
    /// The work of each new unit. It counts as out once [`issue`](super::units::issue) names it.
    pub fn split(&mut self) -> Result<Vec<Vec<OpenQuery>>, Halt> {
        if self.count > 0 && self.ledger.standing.boxes_tested == 0 {
            self.improve()?;
        }
        let mut backlogs = self.test_backlogs()?;
        if self.ledger.is_complete() {
            backlogs = self.listing_backlogs()?;
        }
        backlogs.retain(|backlog| self.ledger.begun(backlog.query).is_some());
        let target = self.unit_ticks.min(total(&backlogs) / self.count as f64).max(1.0);
        let is_all = target < self.unit_ticks;
        let mut units = Units { target, count: self.count, is_all, ..Units::default() };
        for backlog in &backlogs {
            self.deal(backlog, &mut units)?;
        }
        units.close();
        Ok(units.done)
    }

    fn budget(&self) -> Budget<'a> {
        Budget::new(self.limits, u64::MAX)
    }

    /// How much work to give out. Any query after the first may turn out not to be needed, so they
    /// add only a few times as much, unless that would make the units very short.
    fn enough(&self, backlogs: &[Backlog]) -> f64 {
        let (all, first) = (
            self.count as f64 * self.unit_ticks,
            backlogs.first().map_or(0.0, |backlog| backlog.ticks),
        );
        (4.0 * first).clamp(all / 20.0, all)
    }

    /// A good packing keeps the split from boxes that are too large to matter.
    fn improve(&mut self) -> Result<(), Halt> {
        let (context, objective) = (self.context, self.ledger.objective);
        let mut improver =
            Improver::new(context.instance.clone(), objective, context.rules.clone(), context.seed);
        let mut budget = Budget::new(self.limits, 4 * context.thresholds.least_trial);
        while context.rules.on(HEURISTIC.switch()) && !self.ledger.is_complete() && budget.spend(0)
        {
            let best = self.ledger.packings.first().map(Arc::as_ref);
            let Some(packing) = improver.run(best, &mut budget) else { break };
            self.ledger.accept(self.checker.settled_answer(packing.into(), &mut budget)?);
            self.ledger.review();
        }
        Ok(())
    }

    fn test_backlogs(&mut self) -> Result<Vec<Backlog>, Halt> {
        let (mut under_way, mut backlogs) = (Vec::new(), Vec::<Backlog>::new());
        while !self.ledger.is_complete()
            && total(&backlogs) < self.enough(&backlogs)
            && backlogs.len() < 16 * self.count
            && let Some(query) = self.ledger.next(&under_way)
        {
            if self.limits.poll().is_some() {
                return Err(Halt::Stopped);
            }
            let finish = match Preparation::new(self.context.clone(), query, &mut self.budget())? {
                Preparation::Open(prepared) => {
                    self.try_out(Race::new(prepared), query, &mut backlogs)?
                }
                Preparation::Settled(verdict) => Some(Finish::Verdict(verdict)),
            };
            under_way.extend(finish.is_none().then_some(query));
            if let Some(packing) = finish.and_then(|finish| self.ledger.record(query, finish)) {
                self.ledger.accept(self.checker.answer(packing.into(), &mut self.budget())?);
            }
            self.ledger.review();
            under_way.retain(|&query| self.ledger.begun(query).is_some());
            backlogs.retain(|backlog| under_way.contains(&backlog.query));
            if let [earlier @ .., _] = &backlogs[..]
                && total(earlier) > 0.0
                && total(&backlogs) > 4.0 * self.enough(&backlogs)
            {
                backlogs.pop();
                break;
            }
        }
        Ok(backlogs)
    }

    /// Decides the query, or else parks it and notes what is not out yet.
    fn try_out(
        &mut self,
        mut race: Race,
        query: Query,
        backlogs: &mut Vec<Backlog>,
    ) -> Result<Option<Finish>, Stopped> {
        match self.ledger.begun(query).map(|open| &open.work) {
            Some(Work::Race(_, Some(_))) => return Ok(None),
            Some(saved @ Work::Race(..)) => saved.resume_in(&mut race),
            Some(&Work::Shared(variant, _)) => {
                let search = Box::new(move || race.prepared().search(variant, 0));
                backlogs.push(self.backlog(query, search)?);
                return Ok(None);
            }
            _ => self.ledger.standing.boxes_tested += 1,
        }
        let least = self.unit_ticks.min(self.context.thresholds.least_trial as f64);
        let trial = |race: &Race| {
            (TRIAL_SHARE * race.remaining().unwrap_or(self.unit_ticks)).clamp(least, LONGEST_TRIAL)
        };
        while (race.spent() as f64) < trial(&race) && self.limits.poll().is_none() {
            let record = &mut self.ledger.position.record;
            let Some(turn) = race.take(record, true) else { break };
            if let Some(finish) = race.give(turn.run(self.limits), record) {
                return Ok(Some(finish));
            }
        }
        // With constraints the learning search often ends long before any tree would.
        let is_worth =
            |ticks| self.context.instance.is_plain() || ticks < self.count as f64 * self.unit_ticks;
        match race.best_to_share().filter(|best| is_worth(best.2)) {
            Some((variant, parts, _)) => {
                let shares = parts.into_iter().map(Share::from).collect();
                self.ledger.park(query, false, Work::Shared(variant, shares));
                let search = Box::new(move || race.prepared().search(variant, 0));
                backlogs.push(self.backlog(query, search)?);
            }
            None => {
                self.ledger.park(query, false, Work::of(&race));
                backlogs.push(Backlog { query, ticks: self.unit_ticks, search: None });
            }
        }
        Ok(None)
    }

    fn listing_backlogs(&mut self) -> Result<Vec<Backlog>, Stopped> {
        if !self.ledger.position.all_packings {
            return Ok(Vec::new());
        }
        listing::begin(self.ledger);
        let queries: Vec<_> = self.ledger.position.queries.iter().map(|open| open.query).collect();
        let backlog = |query: Query| {
            let (context, objective) = (self.context.clone(), self.ledger.objective);
            self.backlog(query, Box::new(move || listing::search(&context, objective, query.size)))
        };
        queries.into_iter().map(backlog).collect()
    }

    /// Sizes up the shares of a query that are not out.
    fn backlog(&mut self, query: Query, search: Builder) -> Result<Backlog, Stopped> {
        let (mut budget, mut ticks) = (self.budget(), 0.0);
        for share in
            self.ledger.shares(query).into_iter().flatten().filter(|share| share.token.is_none())
        {
            if share.ticks.is_none() {
                share.ticks = divide(search(), share, 1, &mut budget)?[0].ticks;
            }
            ticks += share.ticks.unwrap_or(0.0);
        }
        Ok(Backlog { query, ticks, search: Some(search) })
    }

    /// Fills units with the work of a query, cutting up the shares that are too large for one.
    fn deal(&mut self, backlog: &Backlog, units: &mut Units) -> Result<(), Stopped> {
        let (count, mut budget) = (self.count, self.budget());
        let Some(open) = self.ledger.begun(backlog.query).cloned() else { return Ok(()) };
        let (Some(search), Some(shares)) = (&backlog.search, self.ledger.shares(backlog.query))
        else {
            if units.done.len() < count {
                units.add(&open, None, backlog.ticks);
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
