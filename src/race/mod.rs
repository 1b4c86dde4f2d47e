//! Answers one query by letting several engines take turns.
//!
//! No engine wins everywhere, so each that suits the query enters the race and gets a share of the
//! time. This file hands out turns and takes them in, and [`policy`] decides who runs next and for
//! how long.

mod entrant;
mod policy;
mod record;
mod saved;
mod turn;

pub(crate) use entrant::{Pace, SavedEntrant};
pub(crate) use record::Record;
pub(crate) use saved::SavedRace;
pub(crate) use turn::{Report, Turn};

use crate::engines::{Prepared, Variant, Verdict};
use crate::search::{Part, Step};
use entrant::{Entrant, Runner};
use std::sync::Arc;
use turn::Assignment;

/// How a race ends.
pub(crate) enum Finish {
    Verdict(Verdict),
    /// The parts that the race was [pinned](Race::pin) to hold no packing. Others may.
    PartsExhausted,
}

pub(crate) struct Race {
    prepared: Arc<Prepared>,
    entrants: Vec<Entrant>,
    spent: u64,
    /// It has one entrant, which keeps to its variant.
    is_pinned: bool,
    /// The entrant on which the verdict rests has found no memory.
    pub is_starved: bool,
}

impl Race {
    pub fn new(prepared: Prepared) -> Self {
        let (prepared, entrants) = (Arc::new(prepared), Vec::new());
        Self { prepared, entrants, spent: 0, is_pinned: false, is_starved: false }
    }

    pub fn prepared(&self) -> &Prepared {
        &self.prepared
    }

    pub fn spent(&self) -> u64 {
        self.spent
    }

    /// Whether every entrant has given up. Only a search across boxes runs with none that is sure to end.
    pub fn is_abandoned(&self) -> bool {
        self.spent > 0 && self.entrants.is_empty()
    }

    fn settles(&self, entrant: &Entrant) -> bool {
        entrant.variant.engine.settles(self.prepared.subject.instance.features)
    }

    /// The entrant that runs next. One that finds no memory leaves, unless the verdict rests on it.
    fn next_with_memory(&mut self, record: &Record, is_needed: bool) -> Option<usize> {
        loop {
            let index = self.choose(record)?;
            if self.entrants[index].reservation.is_some() {
                return Some(index);
            }
            let is_vital = index == self.entrants.iter().position(|e| self.settles(e)).unwrap_or(0);
            let is_found = self.entrants[index].reserve(&self.prepared, is_needed && is_vital);
            self.is_starved = is_vital && !is_found;
            if is_found || is_vital {
                return is_found.then_some(index);
            }
            self.entrants.remove(index);
        }
    }

    /// The next turn, unless every entrant is busy. `is_needed` if the proof needs this query.
    pub fn take(&mut self, record: &Record, is_needed: bool) -> Option<Turn> {
        if self.entrants.is_empty() {
            let variants = self.prepared.variants(record.first_k).into_iter();
            self.entrants = variants.map(|variant| self.enter(variant, record)).collect();
        }
        let index = self.next_with_memory(record, is_needed)?;
        let (context, entrant) = (self.prepared.context(), &self.entrants[index]);
        let mut lease = context.memory.empty_lease();
        let wants_sample = self.is_due_a_sample(entrant, record);
        let sample = Some(entrant.pace.sample_width)
            .filter(|_| wants_sample && lease.cover(entrant.sample_bytes(self.prepared.size())));
        let share = self.share(entrant, record);
        let ticks = if sample.is_some() { self.sample_ticks() } else { self.turn_ticks(share) };
        let split = self.is_hard() && entrant.idle.len() < entrant.queue_length();

        let entrant = &mut self.entrants[index];
        if wants_sample {
            entrant.pace.postpone_sample(sample.and(Some(ticks)), self.spent);
        }
        // The clock is set ahead while the turn runs, so that another thread takes another entrant.
        if sample.is_none() {
            entrant.pace.clock.reading += ticks as f64 / share;
        }
        let runner = entrant.idle.pop_front().unwrap_or_else(|| Runner::Unbuilt(Part::whole()));
        let (part, seed) = (runner.part(), context.seed + entrant.built as u64);
        entrant.built += usize::from(matches!(runner, Runner::Unbuilt(_)));
        entrant.busy.push(part.clone());
        let (variant, _memory) = (entrant.variant, (entrant.reservation.clone(), lease));
        let assignment = Assignment { variant, part, ticks, share, sample, _memory };
        Some(Turn { assignment, prepared: self.prepared.clone(), runner, seed, split })
    }

    /// Takes in a finished turn.
    pub fn give(&mut self, report: Report, record: &mut Record) -> Option<Finish> {
        let Report { spent, assignment, search, step, estimate, offshoot } = report;
        let variant = assignment.variant;
        let rival = self.remaining_without(Some(variant));
        self.spent += spent;
        let is_exhausted = match step {
            Step::Found(packing) => match self.prepared.whole_packing(variant, packing) {
                Some(packing) => {
                    record.credit(variant, self.spent);
                    return Some(Finish::Verdict(Verdict::Packed(packing)));
                }
                None => return self.replace(variant, self.prepared.after_relaxation(variant)),
            },
            Step::GaveUp => {
                let may_widen = variant.retries < variant.engine.widenings;
                return self.replace(variant, may_widen.then(|| variant.retry()));
            }
            Step::Paused
                if search.has_stalled() && !self.is_pinned && !self.is_worth_a_wait(variant) =>
            {
                return self
                    .replace(variant, variant.engine.beside.is_none().then(|| variant.retry()));
            }
            Step::Paused => false,
            Step::Exhausted => true,
        };
        // The entrant may have moved on to another variant meanwhile.
        let entrant = self.entrants.iter_mut().find(|entrant| entrant.variant == variant)?;
        if assignment.sample.is_none() {
            entrant.pace.clock.reading -= assignment.ticks as f64 / assignment.share;
            entrant.pace.clock.charge(spent, assignment.share);
        }
        if let Some(total) = estimate {
            let lead_needed = policy::lead_needed(entrant, record);
            entrant.pace.end_sample(total, lead_needed, spent, rival, self.spent);
        }
        entrant.busy.swap_remove(entrant.busy.iter().position(|part| *part == assignment.part)?);
        if !is_exhausted {
            entrant.put_back(search, offshoot);
            return None;
        }
        let has_ended =
            variant.engine.is_seeded || (entrant.idle.is_empty() && entrant.busy.is_empty());
        has_ended.then(|| {
            record.credit(variant, self.spent);
            match self.is_pinned {
                true => Finish::PartsExhausted,
                false => {
                    Finish::Verdict(Verdict::Refuted(self.prepared.core(variant, search.core())))
                }
            }
        })
    }

    /// Moves the entrant that is at `variant`, if one still is, on to `next` or out of the race.
    fn replace(&mut self, variant: Variant, next: Option<Variant>) -> Option<Finish> {
        let index = self.entrants.iter().position(|entrant| entrant.variant == variant)?;
        let old = self.entrants.remove(index);
        let mut new = self.entrant(next?, vec![Part::whole()]);
        (new.pace.clock.reading, new.reservation) = (old.pace.clock.reading, old.reservation);
        self.entrants.insert(index, new);
        None
    }
}
