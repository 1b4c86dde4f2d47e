//! Decides one box by letting several methods take turns.
//!
//! No method wins everywhere, so each gets a lane and a share of the time. At first the shares
//! follow which methods decided earlier boxes. Once the box proves hard, the trees are sampled and
//! the smallest takes nearly all. The shares use floats, but only ever decide who runs next.

mod lane;
mod record;
mod saved;
mod turn;

use super::method::{Case, Context, Setup, Stage};
use super::{Part, Step};
use crate::budget::{Budget, Stopped};
use crate::instance::{Packing, Size};
use lane::{Lane, Runner};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use turn::Ticket;

pub(crate) use lane::Pace;
pub(crate) use record::Record;
pub(crate) use saved::{SavedLane, SavedRace};
pub(crate) use turn::{Report, Turn};

/// The shortest and longest turn, in ticks.
const TURN: (u64, u64) = (20_000, 1_000_000);
/// A box is hard after this much work. It is then sampled, and shared among threads.
const HARD: u64 = if cfg!(test) { 50_000 } else { 1_000_000 };
/// The share of a lane that has won nothing lately.
const LEAST_SHARE: f64 = 0.015;
/// A small part of a search, which only looks for packings, starts when the whole has had this
/// much work, and then gets the same share.
const PART_DUE: u64 = if cfg!(test) { 1 } else { 100 * HARD };

pub(crate) enum Verdict {
    Packed(Packing),
    /// With its core: see [`Search::core`](super::Search::core).
    Refuted(Option<usize>),
    /// The parts that the race was [pinned](Race::pin) to hold no packing.
    Exhausted,
}

pub(crate) struct Race {
    case: Arc<Case>,
    lanes: Vec<Lane>,
    spent: u64,
    /// It has one lane, which keeps to its stage.
    is_pinned: bool,
    /// The first lane that can decide the box has found no memory.
    pub is_starved: bool,
}

impl Race {
    /// Sets up a box. `Err` inside is a verdict that needed no search.
    pub fn new(
        context: Arc<Context>,
        size: Size,
        budget: &mut Budget,
    ) -> Result<Result<Self, Verdict>, Stopped> {
        Ok(match Case::open(context, size, budget)? {
            Setup::Open(case) => Ok(Self {
                case: Arc::new(case),
                lanes: Vec::new(),
                spent: 0,
                is_pinned: false,
                is_starved: false,
            }),
            Setup::Packed(packing) => Err(Verdict::Packed(packing)),
            Setup::Refuted => Err(Verdict::Refuted(None)),
        })
    }

    pub fn spent(&self) -> u64 {
        self.spent
    }

    pub fn is_hard(&self) -> bool {
        self.spent >= HARD
    }

    /// The ticks that the most promising tree still needs, once that is known.
    pub fn remaining(&self) -> Option<f64> {
        self.lanes.iter().filter_map(|lane| lane.pace.remaining()).min_by(f64::total_cmp)
    }

    /// The lane whose search this one's is a part of.
    fn whole_of(&self, lane: &Lane) -> Option<&Lane> {
        let whole = lane.stage.method.whole()?;
        self.lanes.iter().find(|other| other.stage.method == whole)
    }

    fn share(&self, lane: &Lane, record: &Record) -> f64 {
        if let Some(whole) = self.whole_of(lane) {
            return self.share(whole, record);
        }
        let earned = record.share(lane.stage.method);
        let Some(least) = self.remaining() else { return earned + LEAST_SHARE };
        // While the end is far off, the others cost little, and one may find a short cut.
        let far_off = least > 50.0 * self.spent as f64;
        match lane.pace.remaining() {
            // Estimates can be out by a factor of three, so a close second also runs.
            Some(own) => (least / own).powi(3).max(if far_off { 0.1 } else { 0.003 }),
            None => earned + if far_off { 0.3 } else { 0.01 },
        }
    }

    /// A first sample must be cheap beside the lane's share of all the work that the box will take.
    fn is_due_a_sample(&self, lane: &Lane, record: &Record) -> bool {
        let pays = || {
            let whole = self.spent as f64 + self.remaining().unwrap_or(0.0);
            whole * (record.share(lane.stage.method) + LEAST_SHARE) >= 2.0 * HARD as f64
        };
        // With one lane there is nothing to choose, but one sample tells how far off the end is.
        let is_wanted = if lane.pace.estimate.is_some() { self.lanes.len() > 1 } else { pays() };
        let may_sample = !self.is_pinned && lane.stage.method.whole().is_none();
        may_sample && self.spent >= lane.pace.sample_due && is_wanted
    }

    fn open_lanes(&mut self, record: &Record) {
        let lane = |stage: Stage| {
            let share = record.share(stage.method) + LEAST_SHARE;
            Lane::whole(stage, (TURN.0 + stage.setup_ticks()) as f64 / share)
        };
        self.lanes = self.case.stages(record.first_k).into_iter().map(lane).collect();
    }

    fn is_ready(&self, lane: &Lane) -> bool {
        let may_copy = lane.stage.method.is_seeded() && lane.built < lane.threads();
        let may_start = self.spent >= lane.stage.delay() || self.lanes.len() == 1;
        // A part waits until its whole has proved long.
        let may_start =
            may_start && self.whole_of(lane).is_none_or(|whole| whole.pace.spent >= PART_DUE);
        let has_room = lane.threads() > 1 || lane.busy.is_empty();
        may_start && has_room && (may_copy || !lane.idle.is_empty())
    }

    /// The lane that runs next. One that finds no memory leaves, unless the verdict rests on it.
    fn next_lane(&mut self, record: &Record, is_needed: bool) -> Option<usize> {
        loop {
            let due = |lane: &Lane| self.is_due_a_sample(lane, record);
            let behind = |a: &Lane, b: &Lane| {
                due(b).cmp(&due(a)).then(a.pace.clock.total_cmp(&b.pace.clock))
            };
            let ready = self.lanes.iter().enumerate().filter(|entry| self.is_ready(entry.1));
            let (index, lane) = ready.min_by(|a, b| behind(a.1, b.1))?;
            if lane.berth.is_some() {
                return Some(index);
            }
            let decides = |lane: &Lane| self.case.is_decided_by(lane.stage.method);
            let is_vital = index == self.lanes.iter().position(decides).unwrap_or(0);
            let is_found = self.lanes[index].find_berth(&self.case.context, is_needed && is_vital);
            self.is_starved = is_vital && !is_found;
            if is_found || is_vital {
                return is_found.then_some(index);
            }
            self.lanes.remove(index);
        }
    }

    /// The next turn, unless every lane is busy. `is_needed` if the proof needs this box.
    pub fn take(&mut self, record: &Record, is_needed: bool) -> Option<Turn> {
        if self.lanes.is_empty() {
            self.open_lanes(record);
        }
        let index = self.next_lane(record, is_needed)?;
        let Context { seed, bulk, ref memory, .. } = *self.case.context;
        let (mut lease, lane) = (memory.empty_lease(), &self.lanes[index]);
        let mut sample = self.is_due_a_sample(lane, record).then_some(lane.pace.sample_width);
        if sample.take_if(|width| !lease.cover(bulk.sample(lane.stage.method, *width))).is_some() {
            self.lanes[index].pace.sample_due = 4 * self.spent;
        }
        let lane = &self.lanes[index];
        let share = self.share(lane, record);
        let wanted = if self.is_pinned { TURN.1 } else { (self.spent as f64 * share / 8.0) as u64 };
        let ticks =
            if sample.is_some() { self.spent + 4 * HARD } else { wanted.clamp(TURN.0, TURN.1) };
        let split = self.is_hard() && lane.idle.len() < lane.queue();

        let lane = &mut self.lanes[index];
        let runner = lane.idle.pop_front().unwrap_or_else(|| Runner::Unbuilt(Part::whole()));
        let (part, seed) = (runner.part(), seed + lane.built as u64);
        lane.built += usize::from(matches!(runner, Runner::Unbuilt(_)));
        lane.busy.push(part.clone());
        match sample {
            // If this sample proves too dear, the next waits until then.
            Some(_) => lane.pace.sample_due = 30 * ticks,
            None => lane.pace.clock += ticks as f64 / share,
        }
        let ticket = Ticket {
            stage: lane.stage,
            part,
            ticks,
            share,
            sample,
            _leases: (lane.berth.clone(), lease),
        };
        let (case, doubt) = (self.case.clone(), lane.doubt.clone());
        Some(Turn { ticket, case, runner, doubt, seed, split })
    }

    /// Takes in a finished turn.
    pub fn give(&mut self, report: Report, record: &mut Record) -> Option<Verdict> {
        let Report { spent, ticket, search, step, estimate, offshoot } = report;
        let (stage, least) = (ticket.stage, self.remaining());
        self.spent += spent;
        let (is_exhausted, mut is_relaxed) = (matches!(step, Step::Exhausted), false);
        if let Step::Found(packing) = step {
            if let Some(packing) = self.case.whole_packing(stage, packing) {
                record.credit(stage, self.spent);
                return Some(Verdict::Packed(packing));
            }
            is_relaxed = true;
        }
        // The lane may have moved on to another stage meanwhile.
        let index = self.lanes.iter().position(|lane| lane.stage == stage)?;
        let lane = &mut self.lanes[index];
        if ticket.sample.is_none() {
            lane.pace.spent += spent;
            lane.pace.clock += (spent as f64 - ticket.ticks as f64) / ticket.share;
        }
        if is_relaxed || (lane.doubt.load(Relaxed) && !self.is_pinned) {
            let next = if is_relaxed { Case::after_relaxation } else { Case::after_doubt };
            match next(&self.case, stage) {
                Some(stage) => {
                    *lane = Lane { berth: lane.berth.take(), ..Lane::whole(stage, lane.pace.clock) }
                }
                None => drop(self.lanes.remove(index)),
            }
            return None;
        }
        if let Some(total) = estimate {
            lane.pace.sampled(total * record.handicap(stage.method), spent, least, self.spent);
        }
        lane.busy.swap_remove(lane.busy.iter().position(|part| *part == ticket.part)?);
        if !is_exhausted {
            lane.put_back(search, offshoot);
            return None;
        }
        lane.core = lane.core.zip(search.core()).map(|(a, b)| a.max(b));
        let has_ended = stage.method.is_seeded() || (lane.idle.is_empty() && lane.busy.is_empty());
        if has_ended && stage.method.whole().is_some() {
            self.lanes.remove(index);
            return None;
        }
        let core = lane.core;
        has_ended.then(|| {
            record.credit(stage, self.spent);
            if self.is_pinned {
                Verdict::Exhausted
            } else {
                Verdict::Refuted(self.case.core(stage).or(core))
            }
        })
    }
}
