//! Tells the listener what is new. It runs on the calling thread alone.

use super::answers::Standing;
use super::ledger::Ledger;
use super::{Enumerate, Listener, Options, Progress, Stats};
use crate::base::budget::{Limits, StopReason};
use crate::checkpoint::{Checkpoint, Deferred};
use crate::instance::{Cost, Scaled};
use crate::model::Solution;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

pub(super) const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

pub(super) struct Reporter<'a> {
    listener: &'a mut dyn Listener,
    limits: &'a Limits,
    /// What the solve went on from.
    pub from: &'a Checkpoint,
    enumerate: Enumerate,
    start: Instant,
    last_progress: Instant,
    checkpoint_interval: Option<Duration>,
    last_checkpoint: Instant,
    /// The cost of the last packing that the listener heard of.
    shown: Option<Cost>,
    solutions: u64,
    /// The listener asked to stop, and hears nothing more.
    pub dismissed: bool,
}

impl<'a> Reporter<'a> {
    pub fn new(
        listener: &'a mut dyn Listener,
        limits: &'a Limits,
        from: &'a Checkpoint,
        options: &Options,
        start: Instant,
    ) -> Self {
        Self {
            listener,
            limits,
            from,
            enumerate: options.enumerate,
            start,
            checkpoint_interval: options.checkpoint_interval,
            last_checkpoint: start,
            last_progress: start,
            shown: None,
            solutions: 0,
            dismissed: false,
        }
    }

    pub fn stats(&self, standing: &Standing) -> Stats {
        let (elapsed, nodes) = (self.start.elapsed(), self.limits.nodes());
        let boxes_tested = standing.boxes_tested.saturating_sub(self.from.proved.boxes_tested);
        Stats { elapsed, nodes, boxes_tested, solutions: self.solutions }
    }

    /// Reports a better packing, progress that is due, and the answers that are newly proved.
    pub fn update(&mut self, standing: &Standing, scaled: &Scaled) {
        let standing = &*standing.counted(&scaled.objective);
        let (answers, cost) = (&standing.answers, standing.cost());
        let improved = std::mem::replace(&mut self.shown, cost) != cost;
        if !self.dismissed && (improved || self.last_progress.elapsed() >= PROGRESS_INTERVAL) {
            self.last_progress = Instant::now();
            let [lower_bound, upper_bound] = scaled.bounds(standing.lower_bound());
            let flow = self.listener.on_progress(&Progress {
                best: answers.first().map(|answer| &answer.solution),
                improved,
                objective: cost.and_then(|cost| scaled.value(cost)),
                lower_bound,
                upper_bound,
                stats: self.stats(standing),
            });
            self.obey(flow);
        }
        let wanted = match self.enumerate {
            _ if standing.is_provisional => 0,
            Enumerate::Boxes if standing.is_proved() => answers.len(),
            Enumerate::First if standing.is_proved() => 1,
            _ => 0,
        };
        for answer in answers[..wanted].iter().skip(self.solutions as usize) {
            self.solution(&answer.solution);
        }
        for solution in standing.curve.iter().flatten().skip(self.solutions as usize) {
            self.solution(solution);
        }
    }

    /// A work unit has no answers to report but the packings that it lists.
    pub fn follow(&mut self, ledger: &Ledger) {
        if ledger.is_unit {
            self.enumerate = Enumerate::Packings;
        }
    }

    pub fn is_first_only(&self) -> bool {
        self.enumerate == Enumerate::First
    }

    pub fn wants_checkpoint(&self) -> bool {
        let is_over = |interval| self.last_checkpoint.elapsed() >= interval;
        !self.dismissed && self.checkpoint_interval.is_some_and(is_over)
    }

    pub fn save(&self, ledger: &Ledger, scaled: &Scaled) -> Deferred {
        ledger.checkpoint(self.from, scaled, self.limits.nodes())
    }

    pub fn checkpoint(&mut self, checkpoint: &Checkpoint) {
        if !self.dismissed {
            let flow = self.listener.on_checkpoint(checkpoint);
            self.last_checkpoint = Instant::now();
            self.obey(flow);
        }
    }

    pub fn solution(&mut self, solution: &Solution) {
        if !self.dismissed {
            self.solutions += 1;
            let flow = self.listener.on_solution(solution);
            self.obey(flow);
        }
    }

    fn obey(&mut self, flow: ControlFlow<()>) {
        if flow.is_break() {
            self.dismissed = true;
            self.limits.stop(StopReason::Callback);
        }
    }
}
