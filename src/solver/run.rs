//! The phases of a solve, in order.

use super::agenda::Agenda;
use super::answers::{Checker, Standing};
use super::ledger::Ledger;
use super::parts::SheetsDispatcher;
use super::reporter::Reporter;
use super::setup::{self, Aim, Setup};
use super::split::Splitter;
use super::workers::Dispatcher;
use super::{
    Enumerate, Listener, Options, Outcome, Status, Strategy, footprint, listing, opening, units,
    workers,
};
use crate::base::budget::{Budget, Limits, StopReason, deadline};
use crate::checkpoint::{Checkpoint, Deferred, Position};
use crate::engines::{Context, ProblemSize};
use crate::instance::{Halt, Parts, Scaled};
use crate::model::{Error, Number, Problem};
use std::sync::Arc;
use std::time::{Duration, Instant};

/// How long a stop is ignored, in ticks, so that a first packing is there and a last one is kept.
const GRACE: u64 = 20_000_000;

/// Returns the outcome and any work units.
pub(super) fn run(
    problem: &Problem,
    options: &Options,
    listener: &mut dyn Listener,
    aim: Aim,
) -> Result<(Outcome, Vec<Checkpoint>), Error> {
    let start = Instant::now();
    let deadline = options.time_limit.and_then(|limit| deadline(start, limit));
    let from = setup::starting_point(problem, options, aim)?;
    let paper = from.position.as_ref().map_or(options.strategy == Strategy::Paper, |own| own.paper);
    let memory = footprint::account(
        ProblemSize::of(problem),
        paper,
        problem.is_sheets_or_subset(),
        options.memory_limit,
    )?;
    let limits = Limits::new(options.cancel.clone(), deadline, options.node_limit);
    #[cfg(test)]
    let limits = limits.with_faults(options.fuse, options.fails_helpers);
    let limits = Arc::new(limits.with_memory(memory));
    let mut run = Run {
        options,
        aim,
        limits: &limits,
        reporter: Reporter::new(listener, &limits, &from, options, start),
        standing: Standing { frontier: Some(0), ..Standing::default() },
        scaled: None,
        detail: None,
        may_shrink: false,
        checkpoint: from.clone().into(),
        units: Vec::new(),
    };
    let stop = match run.solve(&from) {
        Err(Halt::Refused(error)) => return Err(error),
        Ok(()) if !run.reporter.dismissed => StopReason::Complete,
        Ok(()) => StopReason::Callback,
        Err(Halt::Stopped) => limits.poll().unwrap_or(StopReason::Unfinished),
    };
    Ok(run.finish(stop))
}

struct Run<'a> {
    options: &'a Options,
    aim: Aim,
    limits: &'a Arc<Limits>,
    reporter: Reporter<'a>,
    standing: Standing,
    scaled: Option<Arc<Scaled>>,
    detail: Option<String>,
    may_shrink: bool,
    /// The one that the solve began with, until it has all that this holds and more.
    checkpoint: Deferred,
    units: Vec<Checkpoint>,
}

impl Run<'_> {
    fn solve(&mut self, from: &Checkpoint) -> Result<(), Halt> {
        let (problem, limits) = (from.problem.clone(), self.limits);
        let mut budget = Budget::with_grace(limits, GRACE);
        budget.outlast_limits(opening::owed_ticks(&problem));
        let mut scaled = Scaled::new(&problem, &mut budget)?;
        scaled.objective.is_curve = self.options.enumerate == Enumerate::Curve;
        let scaled = self.scaled.insert(Arc::new(scaled)).clone();
        self.standing.frontier = Some(scaled.parts.as_deref().map_or(0, Parts::least_cost));
        let Setup { context, position } =
            Setup::new(&scaled, self.options, from, self.aim, &limits.memory)?;
        self.may_shrink = context.rules.on(setup::SHRINK);
        let (instance, checker) = (&scaled.instance, Checker { problem, scaled: scaled.clone() });
        if let Some(parts) = &scaled.parts {
            return self.solve_sheets_or_subset(context, parts, position, &checker, budget);
        }
        if instance.is_instant() {
            let answer = opening::instant_answer(&context, &checker, &mut budget)?.answer;
            self.reporter.solution(&answer.solution);
            self.standing.answers.push(answer);
            return Ok(());
        }
        self.detail = setup::contradiction(&checker, &mut budget)?;
        if self.detail.is_some() {
            self.standing.frontier = None;
            return Ok(());
        }

        // A unit from another build cannot decode its position. It does no work, and hands back the
        // verdicts that it came with.
        if let Some(number) = from.unit.filter(|_| from.position.is_none()) {
            self.detail = Some(format!(
                "unit {number} was made by another build of snugpack; merge with this build, and its work is handed out again"
            ));
        }
        let mut ledger = Ledger::new(&context, &scaled, from, position, &mut budget)?;
        self.standing.frontier = ledger.standing.frontier;
        ledger.open_with(opening::answers(&context, &checker, from, &mut budget)?);
        drop(budget);
        match self.aim {
            Aim::Solve => self.search(context, ledger, &checker),
            Aim::Split(count, unit_time) => self.split(context, ledger, &checker, count, unit_time),
        }
    }

    fn search(
        &mut self,
        context: Arc<Context>,
        ledger: Ledger,
        checker: &Checker,
    ) -> Result<(), Halt> {
        // A stop that came before the solve is reported, even if set-up left nothing to do.
        let stopped_early = self.limits.poll().is_some();
        self.reporter.follow(&ledger);
        let agenda = Agenda::new(context.clone(), self.limits.clone(), ledger);
        let agenda = workers::work(agenda, &context, checker, self.limits, &mut self.reporter)?;
        let mut ledger = agenda.close(checker, &mut Budget::with_grace(self.limits, GRACE / 4))?;
        self.reporter.update(&ledger.standing, &checker.scaled);
        let result = if stopped_early || !ledger.is_complete() {
            Err(Halt::Stopped)
        } else if ledger.position.all_packings {
            listing::begin(&mut ledger);
            listing::stream(&context, &mut ledger, checker, self.limits, &mut self.reporter)
        } else {
            Ok(())
        };
        self.checkpoint = self.reporter.save(&ledger, &checker.scaled);
        self.standing = ledger.standing;
        result
    }

    /// Answers a question of sheets or of a subset.
    fn solve_sheets_or_subset(
        &mut self,
        context: Arc<Context>,
        parts: &Arc<Parts>,
        position: Position,
        checker: &Checker,
        mut budget: Budget,
    ) -> Result<(), Halt> {
        let (from, limits) = (self.reporter.from, self.limits);
        let mut dispatcher = SheetsDispatcher::new(
            &context,
            limits,
            parts,
            position,
            from,
            &checker.scaled,
            &mut budget,
        )?;
        self.standing = dispatcher.standing().0;
        dispatcher.begin(from, checker, &mut budget)?;
        drop(budget);
        let stopped_early = limits.poll().is_some();
        let mut dispatcher =
            workers::work(dispatcher, &context, checker, limits, &mut self.reporter)?;
        dispatcher.break_ties(&context, limits, checker)?;
        // To empty the last sheet or to break ties is no part of the proof, so a stop leaves nothing
        // unfinished then.
        self.standing = Standing { is_provisional: false, ..dispatcher.standing().0 };
        self.reporter.update(&self.standing, &checker.scaled);
        self.detail = dispatcher.detail(&checker.problem);
        if let Some(checkpoint) = dispatcher.checkpoint(from, &checker.scaled, limits.nodes()) {
            self.checkpoint = checkpoint;
        }
        if stopped_early || self.standing.frontier.is_some() { Err(Halt::Stopped) } else { Ok(()) }
    }

    fn split(
        &mut self,
        context: Arc<Context>,
        mut ledger: Ledger,
        checker: &Checker,
        count: usize,
        unit_time: Duration,
    ) -> Result<(), Halt> {
        let (context, limits, unit_ticks) = (&context, &**self.limits, unit_time.as_nanos() as f64);
        let work =
            Splitter { context, ledger: &mut ledger, checker, limits, count, unit_ticks }.split();
        let mut whole = self.reporter.save(&ledger, &checker.scaled).get().clone();
        let is_done = ledger.is_complete()
            && (!ledger.position.all_packings || ledger.position.queries.is_empty());
        self.standing = ledger.standing;
        let issue = |work: Vec<_>| {
            work.into_iter().filter_map(|queries| units::issue(&mut whole, queries)).collect()
        };
        let units = work.map(issue);
        self.checkpoint = whole.into();
        self.units = units?;
        if is_done && self.checkpoint.draft.missing_units().is_empty() {
            Ok(())
        } else {
            Err(Halt::Stopped)
        }
    }

    fn finish(self, stop: StopReason) -> (Outcome, Vec<Checkpoint>) {
        let counted = self.scaled.as_ref().map(|scaled| self.standing.counted(&scaled.objective));
        let (standing, checkpoint) =
            (counted.as_deref().unwrap_or(&self.standing), &self.checkpoint.draft);
        let asks_least = checkpoint.problem.has_objective();
        // A unit proves nothing alone, and nothing is called proved while one is out.
        let is_whole = checkpoint.unit.is_none() && checkpoint.missing_units().is_empty();
        let status = match (standing.cost(), standing.frontier) {
            (Some(_), _) if is_whole && asks_least && standing.is_proved() => Status::Optimal,
            (Some(_), _) => Status::Feasible,
            (None, None) if is_whole => Status::Infeasible,
            (None, _) => Status::Unknown,
        };
        let wanted = if self.reporter.is_first_only() { 1 } else { usize::MAX };
        let answers = standing.answers.iter().take(wanted);
        let mut solutions: Vec<_> = answers.map(|answer| answer.solution.clone()).collect();
        // Powers of two often tie, and the squarest is the one that a texture wants.
        let is_texture = checkpoint.problem.is_power_of_two();
        solutions.sort_by_key(|solution| {
            let [w, h] = [solution.width(), solution.height()].map(|side| solution.number(side));
            (is_texture.then(|| w.max(h)), w)
        });
        let objective = self.scaled.as_ref().and_then(|scaled| scaled.value(standing.cost()?));
        let [lower_bound, upper_bound] = match &self.scaled {
            Some(scaled) => scaled.bounds(standing.lower_bound()),
            None => [(asks_least && !checkpoint.problem.selects()).then_some(Number::ZERO), None],
        };
        let mut stats = self.reporter.stats(standing);
        if let Aim::Split(..) = self.aim {
            let listed = checkpoint.position.as_ref().and_then(|position| position.listed);
            (stats.nodes, stats.boxes_tested) = (checkpoint.proved.nodes, standing.boxes_tested);
            stats.solutions = listed.unwrap_or(stats.solutions);
        }
        let cutoff = checkpoint.problem.cutoff().filter(|_| status == Status::Infeasible);
        let missed = cutoff.map(|cutoff| format!("no packing meets the cutoff of {cutoff}"));
        let detail = missed.into_iter().chain(self.detail).reduce(|first, why| first + ": " + &why);
        let checkpoint = self.checkpoint;
        (
            Outcome {
                status,
                stop,
                solutions,
                objective,
                lower_bound,
                upper_bound,
                detail,
                conflict: None,
                may_shrink: self.may_shrink,
                certificate: None,
                stats,
                checkpoint,
            },
            self.units,
        )
    }
}
