//! Whether a set of parts fits on a sheet. The engines answer, and each answer is remembered.

use super::tuning::MAX_GREEDY;
use crate::base::budget::{Budget, Limits, StopReason, Stopped};
use crate::base::memory::{KIB, Lease};
use crate::engines::{Context, Preparation, Verdict};
use crate::heuristic::Sheets;
use crate::instance::{Layout, Packing, Placed, Spot};
use crate::presolve::Extent;
use crate::race::{Finish, Race, Record, SavedRace};
use fastrand::Rng;
use std::collections::HashMap;
use std::iter::repeat_n;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// The most bytes of verdicts. Forgetting costs time, but no answer.
const MAX_BYTES: usize = 256 * KIB * KIB;

/// Some parts on a size of sheet.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Set {
    pub sheet: usize,
    /// Kinds, rising, each with a count.
    pub counts: Vec<(usize, usize)>,
}

impl Set {
    /// What a verdict says about it. A packing has its parts in turn.
    fn fit(&self, verdict: Verdict) -> Fit {
        let Verdict::Packed(packing) = verdict else { return Fit::Refuted };
        let placed = self.kinds().zip(packing.spots).map(|(kind, spot)| Placed { kind, spot });
        Fit::Packed(Layout::once(self.sheet, placed).into())
    }

    /// The kind of each part.
    fn kinds(&self) -> impl Iterator<Item = usize> {
        self.counts.iter().flat_map(|&(kind, count)| repeat_n(kind, count))
    }

    pub(super) fn add(&mut self, kind: usize) {
        let place = self.counts.partition_point(|entry| entry.0 < kind);
        match self.counts.get_mut(place).filter(|entry| entry.0 == kind) {
            Some(entry) => entry.1 += 1,
            None => self.counts.insert(place, (kind, 1)),
        }
    }

    /// Its first `count` parts.
    pub(super) fn first(&self, mut count: usize) -> Self {
        let counts = self.counts.iter().map_while(|&(kind, own)| {
            let taken = Some(own.min(count)).filter(|&taken| taken > 0)?;
            count -= taken;
            Some((kind, taken))
        });
        Self { sheet: self.sheet, counts: counts.collect() }
    }
}

/// What is known of a set.
#[derive(Clone, Debug)]
pub(crate) enum Fit {
    Packed(Arc<Layout>),
    Refuted,
    /// The race has used up its ticks, and stands here.
    Open(Arc<SavedRace>),
}

/// The turn is over. The same call goes on where it stopped.
pub(super) struct Paused;

impl From<Stopped> for Paused {
    fn from(_: Stopped) -> Self {
        Self
    }
}

/// A race that is under way.
struct Running {
    id: u64,
    set: Set,
    race: Race,
}

struct VerdictCache {
    /// With each verdict goes whether it was costly.
    known: HashMap<Set, (Fit, bool)>,
    bytes: usize,
    lease: Lease,
    running: Vec<Running>,
    record: Record,
    races: u64,
    costly_ticks: u64,
}

pub(super) struct Fits {
    context: Arc<Context>,
    limits: Arc<Limits>,
    sheets: Arc<Sheets>,
    cache: Mutex<VerdictCache>,
}

fn bytes(set: &Set, fit: &Fit) -> usize {
    let own = match fit {
        Fit::Packed(layout) => 2 * size_of::<Placed>() * layout.placed.len(),
        Fit::Refuted => 0,
        Fit::Open(race) => race.entrants.iter().map(|it| KIB * (1 + it.parts.len())).sum(),
    };
    400 + 16 * set.counts.len() + own
}

impl VerdictCache {
    fn remember(&mut self, set: &Set, fit: &Fit, ticks: u64) {
        for keeps_costly in [true, false] {
            let needed = self.bytes + bytes(set, fit);
            if needed > MAX_BYTES || !self.lease.cover(needed) {
                self.known.retain(|_, entry| keeps_costly && entry.1);
                self.bytes = self.known.iter().map(|(set, entry)| 2 * bytes(set, &entry.0)).sum();
            }
        }
        self.bytes += bytes(set, fit);
        self.known.insert(set.clone(), (fit.clone(), ticks >= self.costly_ticks));
    }

    /// Ends the race at `index` with `fit`, or else saves it for later.
    fn close(&mut self, index: usize, fit: Option<Fit>) -> Fit {
        let Running { set, race, .. } = self.running.remove(index);
        let fit = fit.unwrap_or_else(|| Fit::Open(race.save().into()));
        self.remember(&set, &fit, race.spent());
        fit
    }
}

impl Fits {
    pub fn new(
        context: Arc<Context>,
        limits: Arc<Limits>,
        sheets: Arc<Sheets>,
        saved: &[(Set, Fit)],
    ) -> Self {
        let (known, bytes, running, record, races) = Default::default();
        let (lease, costly_ticks) = (context.memory.empty_lease(), context.thresholds.costly_set);
        let mut cache = VerdictCache { known, bytes, lease, running, record, races, costly_ticks };
        saved.iter().for_each(|(set, fit)| cache.remember(set, fit, u64::MAX));
        Self { context, limits, sheets, cache: cache.into() }
    }

    fn cache(&self) -> MutexGuard<'_, VerdictCache> {
        self.cache.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// How many sets went to the engines.
    pub fn races(&self) -> u64 {
        self.cache().races
    }

    /// The costly verdicts, and where the races stand.
    pub fn save(&self) -> Vec<(Set, Fit)> {
        let cache = self.cache();
        let costly = cache
            .known
            .iter()
            .filter(|entry| entry.1.1)
            .map(|(set, (fit, _))| (set.clone(), fit.clone()));
        let mut all: Vec<_> = costly.collect();
        all.sort_by(|a, b| a.0.cmp(&b.0));
        all.extend(
            cache.running.iter().map(|it| (it.set.clone(), Fit::Open(it.race.save().into()))),
        );
        all
    }

    /// The verdict on `set`, as far as `set_ticks` in all can tell. It pauses only after
    /// some progress, so a caller that starts over each turn still gets through.
    pub fn ask(&self, set: &Set, set_ticks: u64, budget: &mut Budget) -> Result<Fit, Paused> {
        loop {
            budget.charge(100 + 5 * set.counts.len() as u64)?;
            let mut cache = self.cache();
            let running = cache.running.iter().position(|running| running.set == *set);
            let found = match (running, cache.known.get(set)) {
                (Some(index), _) if cache.running[index].race.spent() >= set_ticks => {
                    Some(cache.close(index, None))
                }
                (Some(index), _) => self.take_turn(cache, index, budget)?,
                (None, Some((Fit::Open(race), _))) if race.spent < set_ticks => {
                    let race = race.clone();
                    drop(cache);
                    self.begin(set, Some(&race), budget)?
                }
                (None, Some((fit, _))) => Some(fit.clone()),
                (None, None) => {
                    drop(cache);
                    self.begin(set, None, budget)?
                }
            };
            match found {
                Some(fit) => return Ok(fit),
                None if budget.spend(0) => {}
                None => return Err(Paused),
            }
        }
    }

    /// Whether another thread could be of use in a race.
    pub fn wants_help(&self) -> bool {
        self.cache().running.iter().any(|running| running.race.is_hard() && running.race.has_turn())
    }

    /// Takes a turn in such a race.
    pub fn help(&self, budget: &mut Budget) {
        let cache = self.cache();
        if let Some(index) = cache.running.iter().rposition(|running| running.race.is_hard()) {
            let _ = self.take_turn(cache, index, budget);
        }
    }

    /// Settles the set at once, or starts its race.
    fn begin(
        &self,
        set: &Set,
        saved: Option<&SavedRace>,
        budget: &mut Budget,
    ) -> Result<Option<Fit>, Stopped> {
        let start = budget.spent();
        let prepared = self.prepare(set, saved.map_or(0, |race| race.spent), budget)?;
        // A verdict is a node, so that a node limit also ends a long run of sets that need no search.
        self.limits.add_nodes(1);
        let mut cache = self.cache();
        let mut race = match prepared {
            Preparation::Open(prepared) => Race::new(prepared),
            Preparation::Settled(verdict) => {
                let fit = set.fit(verdict);
                cache.remember(set, &fit, budget.spent() - start);
                return Ok(Some(fit));
            }
        };
        saved.into_iter().for_each(|saved| race.restore(saved.clone()));
        // An asker has one race at a time, so the oldest of many is one that was left behind.
        if cache.running.len() > 2 {
            cache.close(0, None);
        }
        cache.races += 1;
        let id = cache.races;
        cache.running.push(Running { id, set: set.clone(), race });
        Ok(None)
    }

    fn prepare(&self, set: &Set, seed: u64, budget: &mut Budget) -> Result<Preparation, Stopped> {
        let (parts, count, mut ticks) = (&self.sheets.parts, set.kinds().count(), 0);
        let size = parts.stock[set.sheet].size;
        let packed = |spots| {
            Preparation::Settled(Verdict::Packed(Packing { spots, size, choices: Vec::new() }))
        };
        let is_easy =
            (parts.instance.has_free_items() || self.sheets.is_rounded()) && count <= MAX_GREEDY;
        let greedy = is_easy.then(|| {
            self.sheets.lay_out(set.sheet, set.kinds(), &mut Rng::with_seed(seed), &mut ticks)
        });
        budget.charge(ticks)?;
        if let Some(layout) = greedy.flatten() {
            return Ok(packed(layout.placed.iter().map(|part| part.spot).collect()));
        }
        let instance = parts.instance_on(set.sheet, &set.counts, budget)?;
        if instance.is_instant() {
            return Ok(packed(vec![Spot::default(); count]));
        }
        let extent = Extent::new(&instance, size, budget)?;
        if extent.is_empty() {
            return Ok(Preparation::Settled(Verdict::Refuted(None)));
        }
        budget.charge(1_000)?;
        Preparation::new(self.context.for_subset(instance, seed).into(), extent.most.into(), budget)
    }

    /// One turn of the race at `index`, with the lock released meanwhile.
    fn take_turn(
        &self,
        mut cache: MutexGuard<VerdictCache>,
        index: usize,
        budget: &mut Budget,
    ) -> Result<Option<Fit>, Paused> {
        let VerdictCache { running, record, .. } = &mut *cache;
        let Running { id, race, .. } = &mut running[index];
        let Some((id, turn)) = race.take(record, true).map(|turn| (*id, turn)) else {
            if race.is_starved {
                self.limits.stop(StopReason::MemoryLimit);
            }
            return Err(Paused);
        };
        drop(cache);
        let report = turn.run(&self.limits);
        let charged = budget.charge(report.spent);
        let mut cache = self.cache();
        let VerdictCache { running, record, .. } = &mut *cache;
        let Some(index) = running.iter().position(|running| running.id == id) else {
            return Ok(None);
        };
        match running[index].race.give(report, record) {
            Some(Finish::Verdict(verdict)) => {
                let fit = running[index].set.fit(verdict);
                Ok(Some(cache.close(index, Some(fit))))
            }
            _ if self.limits.must_stop() => Err(Paused),
            _ => Ok(charged.map(|()| None)?),
        }
    }
}
