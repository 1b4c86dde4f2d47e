//! Decides one box by letting several methods take turns.
//!
//! No method wins everywhere, so each gets a lane and a share of the time. At first the shares
//! follow which methods decided earlier boxes. Once the box proves hard, the trees are sampled and
//! the smallest takes nearly all. The shares use floats, but only ever decide who runs next.

use super::method::{Case, Context, Setup, Stage};
use super::record::Record;
use super::{Search, Step};
use crate::budget::{Budget, Limits, Stopped};
use crate::instance::{Packing, Size};
use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// The shortest and longest turn, in ticks.
const TURN: (u64, u64) = (20_000, 1_000_000);
/// A box is hard after this much work. It is then sampled, and shared among threads.
const HARD: u64 = 1_000_000;
/// The first and greatest width of a sample.
const SAMPLE: (usize, usize) = (16, 16_384);
/// The share of a lane that has won nothing lately.
const LEAST_SHARE: f64 = 0.015;

pub(crate) enum Verdict {
    Packed(Packing),
    /// With its core: see [`Search::core`].
    Refuted(Option<usize>),
}

struct Lane {
    stage: Stage,
    /// The parts of the search that wait for a turn, how many are on one, and how many were built.
    idle: VecDeque<Box<dyn Search>>,
    busy: usize,
    built: usize,
    doubt: Arc<AtomicBool>,
    /// The greatest core of the parts that are exhausted.
    core: Option<usize>,
    spent: u64,
    /// Ticks over share. The lane that is furthest behind runs next.
    clock: f64,
    estimate: Option<f64>,
    /// The next sample's width, and the work on the box at which it is due.
    sample: (usize, u64),
}

impl Lane {
    fn new(stage: Stage, clock: f64) -> Self {
        let (idle, doubt, sample) =
            (VecDeque::new(), Arc::default(), (SAMPLE.0, HARD.max(30 * stage.setup_ticks())));
        Self {
            stage,
            idle,
            busy: 0,
            built: 0,
            doubt,
            core: Some(0),
            spent: 0,
            clock,
            estimate: None,
            sample,
        }
    }

    /// The ticks that it still needs. Narrow samples tend to fall short, so a lane that outruns
    /// its estimate is taken to be far from done.
    fn remaining(&self) -> Option<f64> {
        let spent = self.spent as f64;
        self.estimate
            .map(|total| if spent < total { total - 0.8 * spent } else { spent - 0.8 * total })
    }
}

pub(crate) struct Race {
    case: Arc<Case>,
    lanes: Vec<Lane>,
    spent: u64,
}

/// A piece of a race that runs with no lock held.
pub(crate) struct Turn {
    case: Arc<Case>,
    stage: Stage,
    search: Option<Box<dyn Search>>,
    doubt: Arc<AtomicBool>,
    seed: u64,
    ticks: u64,
    share: f64,
    /// The width of a sample to take in place of searching.
    sample: Option<usize>,
    /// Whether to split the search afterwards.
    split: bool,
}

/// A finished [`Turn`].
pub(crate) struct Report {
    turn: Turn,
    pub spent: u64,
    step: Step,
    estimate: Option<f64>,
    offshoot: Option<Box<dyn Search>>,
}

impl Turn {
    pub fn run(mut self, limits: &Limits) -> Report {
        let mut budget = Budget::new(limits, self.ticks);
        let search = self.search.get_or_insert_with(|| {
            let _ = budget.charge(self.stage.setup_ticks());
            self.case.search(self.stage, self.seed, self.doubt.clone())
        });
        let (step, estimate) = match self.sample {
            Some(width) => (Step::Paused, search.estimate(width, width as u64, &mut budget)),
            None => (search.run(&mut budget), None),
        };
        let offshoot =
            if self.split && matches!(step, Step::Paused) { search.split() } else { None };
        Report { spent: budget.spent() + 500, step, estimate, offshoot, turn: self }
    }
}

impl Race {
    /// Sets up a box. `Err` inside is a verdict that needed no search.
    pub fn new(
        context: Arc<Context>,
        size: Size,
        budget: &mut Budget,
    ) -> Result<Result<Self, Verdict>, Stopped> {
        Ok(match Case::open(context, size, budget)? {
            Setup::Open(case) => Ok(Self { case: Arc::new(case), lanes: Vec::new(), spent: 0 }),
            Setup::Packed(packing) => Err(Verdict::Packed(packing)),
            Setup::Refuted => Err(Verdict::Refuted(None)),
        })
    }

    pub fn is_hard(&self) -> bool {
        self.spent >= HARD
    }

    /// The ticks that the most promising tree still needs, once that is known.
    pub fn remaining(&self) -> Option<f64> {
        self.lanes.iter().filter_map(Lane::remaining).min_by(f64::total_cmp)
    }

    fn share(&self, lane: &Lane, record: &Record) -> f64 {
        let earned = record.share(lane.stage.method);
        let Some(least) = self.remaining() else { return earned + LEAST_SHARE };
        // While the end is far off, the others cost little, and one may find a short cut.
        let far_off = least > 50.0 * self.spent as f64;
        match lane.remaining() {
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
        self.lanes.len() > 1 && self.spent >= lane.sample.1 && (lane.estimate.is_some() || pays())
    }

    /// The next turn, unless every lane is busy.
    pub fn take(&mut self, record: &Record) -> Option<Turn> {
        if self.lanes.is_empty() {
            let lane = |stage: Stage| {
                Lane::new(
                    stage,
                    (TURN.0 + stage.setup_ticks()) as f64
                        / (record.share(stage.method) + LEAST_SHARE),
                )
            };
            self.lanes = self.case.stages(record.first_k()).into_iter().map(lane).collect();
        }
        let threads = self.case.context.threads;
        let ready = |lane: &Lane| {
            let copies = if lane.stage.method.is_seeded() { self.case.context.copies() } else { 1 };
            let may_start = self.spent >= lane.stage.delay() || self.lanes.len() == 1;
            !lane.idle.is_empty() || (lane.built < copies && may_start)
        };
        let due = |lane: &Lane| self.is_due_a_sample(lane, record);
        let lanes = self.lanes.iter().enumerate().filter(|entry| ready(entry.1));
        let (index, lane) =
            lanes.min_by(|a, b| due(b.1).cmp(&due(a.1)).then(a.1.clock.total_cmp(&b.1.clock)))?;
        let (share, sample) = (self.share(lane, record), due(lane).then_some(lane.sample.0));
        let ticks = ((self.spent as f64 * share / 8.0) as u64).clamp(TURN.0, TURN.1);
        let split = threads > 1 && self.is_hard() && lane.idle.len() < 2 * threads;

        let lane = &mut self.lanes[index];
        let (search, seed) = (lane.idle.pop_front(), lane.built as u64);
        lane.built += usize::from(search.is_none());
        lane.busy += 1;
        lane.clock += ticks as f64 / share;
        if sample.is_some() {
            lane.sample.1 = u64::MAX;
        }
        let (case, stage, doubt) = (self.case.clone(), lane.stage, lane.doubt.clone());
        Some(Turn { case, stage, search, doubt, seed, ticks, share, sample, split })
    }

    /// Takes in a finished turn.
    pub fn give(&mut self, report: Report, record: &mut Record) -> Option<Verdict> {
        let Report { turn, spent, step, estimate, offshoot } = report;
        let (stage, least) = (turn.stage, self.remaining());
        self.spent += spent;
        let index = self.lanes.iter().position(|lane| lane.stage == stage);
        let exhausted = match step {
            Step::Found(packing) => {
                if let Some(packing) = self.case.whole_packing(stage, packing) {
                    record.credit(stage, self.spent);
                    return Some(Verdict::Packed(packing));
                }
                self.move_on(index?, self.case.after_relaxation(stage), &turn, spent);
                return None;
            }
            Step::Exhausted => true,
            Step::Paused => false,
        };
        // The lane may have moved on to another stage meanwhile.
        let index = index?;
        let lane = &mut self.lanes[index];
        if lane.doubt.load(Relaxed) {
            self.move_on(index, self.case.after_doubt(stage), &turn, spent);
            return None;
        }
        lane.busy -= 1;
        if let (Some(width), Some(total)) = (turn.sample, estimate) {
            // Sample again, wider, once that costs little beside the work done. A tree that
            // looks far larger than the best waits longer.
            let behind = least.map_or(1.0, |least| (total / least / 4.0).clamp(1.0, 30.0));
            let due =
                if width < SAMPLE.1 { (80.0 * behind * spent as f64) as u64 } else { u64::MAX };
            (lane.estimate, lane.sample) = (
                Some(total * record.handicap(stage.method)),
                (4 * width, due.max(self.spent + self.spent / 2)),
            );
        }
        let searched = if turn.sample.is_some() { 0 } else { spent };
        lane.spent += searched;
        lane.clock += (searched as f64 - turn.ticks as f64) / turn.share;
        if !exhausted {
            lane.idle.extend(turn.search.into_iter().chain(offshoot));
            return None;
        }
        lane.core =
            lane.core.zip(turn.search.and_then(|search| search.core())).map(|(a, b)| a.max(b));
        (stage.method.is_seeded() || (lane.idle.is_empty() && lane.busy == 0)).then(|| {
            record.credit(stage, self.spent);
            Verdict::Refuted(self.case.core(stage).or(lane.core))
        })
    }

    /// Starts a lane's next stage, or closes the lane.
    fn move_on(&mut self, index: usize, next: Option<Stage>, turn: &Turn, spent: u64) {
        let clock = self.lanes[index].clock + (spent as f64 - turn.ticks as f64) / turn.share;
        match next {
            Some(stage) => self.lanes[index] = Lane::new(stage, clock),
            None => drop(self.lanes.remove(index)),
        }
    }
}
