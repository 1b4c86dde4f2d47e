//! Finds a few rectangles that are infeasible by themselves, by leaving the others out.
//!
//! Runs of rectangles are left out for good whenever the rest is still proved infeasible, and the
//! runs get shorter down to single ones. To leave one out never makes the rest harder to place, or
//! dearer, so a rectangle that was needed once stays needed.

use super::run::run;
use super::setup::Aim;
use super::{Conflict, Enumerate, Listener, Options, Outcome, Progress, Stats, Status};
use crate::base::budget::StopReason;
use crate::model::{Error, ErrorKind, Problem};
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

/// The nodes of each trial at first, and their factor for each round. So one hard subset does not
/// hold up the easy ones.
const FIRST_NODES: u64 = 20_000;
const GROWTH: u64 = 8;

/// Adds a conflict to an infeasible outcome, if the options ask for one. A part that is small enough may
/// fail to fit in a single exact stage, so the detail then says why.
pub(super) fn explain(
    problem: &Problem,
    options: &Options,
    listener: &mut dyn Listener,
    mut outcome: Outcome,
) -> Result<Outcome, Error> {
    if let Some(detail) = outcome.detail.as_mut().filter(|_| problem.has_single_exact_stage()) {
        detail.push_str("; in a single exact stage, each part must reach from edge to edge");
    }
    if !options.explain || outcome.status != Status::Infeasible {
        return Ok(outcome);
    }
    let (start, stats) = (Instant::now(), outcome.stats);
    let is_stopped = !outcome.may_shrink;
    let mut trials = Trials { problem, options, listener, start, heard: start, stats, is_stopped };
    let conflict = trials.shrink()?;
    let stats = Stats { elapsed: trials.elapsed(), ..trials.stats };
    Ok(Outcome { conflict: Some(conflict), stats, ..outcome })
}

struct Trials<'a> {
    problem: &'a Problem,
    options: &'a Options,
    listener: &'a mut dyn Listener,
    /// When the trials began, and when the listener last heard of them.
    start: Instant,
    heard: Instant,
    /// Its time is that of the solve before the trials.
    stats: Stats,
    is_stopped: bool,
}

impl Trials<'_> {
    fn elapsed(&self) -> Duration {
        self.stats.elapsed + self.start.elapsed()
    }

    fn shrink(&mut self) -> Result<Conflict, Error> {
        // The conflict is `needed` and `doubtful` together.
        let (mut needed, mut doubtful) =
            (Vec::new(), Vec::from_iter(0..self.problem.rects().len()));
        let (mut length, mut nodes) = (doubtful.len().div_ceil(2), FIRST_NODES);
        while !doubtful.is_empty() && !self.is_stopped {
            let mut first = 0;
            while first < doubtful.len() && !self.is_stopped {
                let end = doubtful.len().min(first + length);
                match self
                    .status_of([&needed, &doubtful[..first], &doubtful[end..]].concat(), nodes)?
                {
                    Status::Infeasible => drop(doubtful.drain(first..end)),
                    Status::Feasible | Status::Optimal if end == first + 1 => {
                        needed.push(doubtful.remove(first))
                    }
                    _ => first = end,
                }
            }
            nodes = nodes.saturating_mul(if length == 1 { GROWTH } else { 1 });
            length = length.min(doubtful.len()).div_ceil(2);
        }
        let is_minimal = doubtful.is_empty();
        needed.extend(doubtful);
        needed.sort_unstable();
        Ok(Conflict { rects: needed, is_minimal })
    }

    /// Whether the `kept` rectangles can be placed, as far as this many nodes tell.
    fn status_of(&mut self, mut kept: Vec<usize>, nodes: u64) -> Result<Status, Error> {
        kept.sort_unstable();
        let mut subset = self.problem.with_only(&kept)?;
        // With nothing left that has an area, the box has no shape to limit and no height to round.
        if subset.fixed_height().is_some() {
            subset.set_max_aspect(None)?;
            subset.set_power_of_two(subset.is_power_of_two() && subset.width().is_none());
            // Nor has it an area or a height that could miss the cutoff.
            subset.set_cutoff(self.problem.fixed_height().and(self.problem.cutoff()))?;
        }
        let Options { time_limit, node_limit, .. } = *self.options;
        let nodes_left =
            node_limit.map_or(u64::MAX, |limit| limit.saturating_sub(self.stats.nodes));
        let time_left = time_limit.map(|limit| limit.saturating_sub(self.elapsed()));
        let is_cancelled = self.options.cancel.as_ref().is_some_and(|token| token.is_cancelled());
        self.is_stopped = self.report().is_break()
            || is_cancelled
            || nodes_left == 0
            || time_left == Some(Duration::ZERO);
        if kept.is_empty() || self.is_stopped {
            return Ok(if kept.is_empty() { Status::Feasible } else { Status::Unknown });
        }
        let options = (self.options.clone())
            .with_enumerate(Enumerate::First)
            .with_checkpoint(None)
            .with_checkpoint_interval(None)
            .with_time_limit(time_left)
            .with_node_limit(nodes.min(nodes_left));
        let (outcome, _) = match run(&subset, &options, self, Aim::Solve) {
            // Without the part that spans nothing, the rest may be a question that is not supported.
            Err(error)
                if error.kind() == ErrorKind::Conflict && subset.has_single_exact_stage() =>
            {
                return Ok(Status::Unknown);
            }
            result => result?,
        };
        self.stats.nodes += outcome.stats.nodes;
        self.is_stopped |= outcome.stop == StopReason::MemoryLimit;
        Ok(outcome.status)
    }

    /// Lets the caller's listener stop the trials. It hears of no packing, since none is of its problem.
    fn report(&mut self) -> ControlFlow<()> {
        if self.heard.elapsed() >= super::reporter::PROGRESS_INTERVAL && !self.is_stopped {
            let stats = Stats { elapsed: self.elapsed(), ..self.stats };
            let progress = Progress {
                best: None,
                improved: false,
                objective: None,
                lower_bound: None,
                upper_bound: None,
                stats,
            };
            self.is_stopped = self.listener.on_progress(&progress).is_break();
            self.heard = Instant::now();
        }
        if self.is_stopped { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

/// A trial ends at its first packing.
impl Listener for Trials<'_> {
    fn on_progress(&mut self, progress: &Progress<'_>) -> ControlFlow<()> {
        if progress.best.is_some() { ControlFlow::Break(()) } else { self.report() }
    }
}
