//! The phases of a solve, in order.

use super::agenda::Agenda;
use super::answers::{Answer, Checker, Standing};
use super::reporter::Reporter;
use super::{Enumerate, Listener, Options, Outcome, Status, Strategy, workers};
use crate::budget::{Budget, Limits, StopReason};
use crate::fit::{Context, HEURISTIC, Step, schedule};
use crate::instance::{Packing, Scaled, SetupError};
use crate::model::{Error, ErrorKind, Problem};
use crate::rules::Rules;
use crate::{boxes, heuristic, kernel};
use std::sync::Arc;
use std::time::Instant;

/// How long set-up ignores a stop, in ticks, so that a first packing is there.
const GRACE: u64 = 25_000_000;
const MAX_THREADS: usize = 256;

pub(super) fn run(
    problem: &Problem,
    options: &Options,
    listener: &mut dyn Listener,
) -> Result<Outcome, Error> {
    let start = Instant::now();
    let deadline = options.time_limit.and_then(|limit| start.checked_add(limit));
    let limits = Limits::new(options.cancel.clone(), deadline, options.node_limit);
    let mut run = Run {
        problem,
        options,
        limits: &limits,
        reporter: Reporter::new(listener, &limits, options.enumerate, start),
        standing: Standing { frontier: Some(0), ..Standing::default() },
        detail: None,
    };
    let mut budget = Budget::with_grace(&limits, GRACE);
    let (scaled, result) = match Scaled::new(problem, &mut budget) {
        Ok(scaled) => {
            let result = run.solve(&scaled, budget);
            (Some(scaled), result)
        }
        Err(error) => (None, Err(error)),
    };
    let stop = match result {
        Err(SetupError::Refused(error)) => return Err(error),
        Ok(()) if !run.reporter.dismissed => StopReason::Complete,
        Ok(()) => StopReason::Callback,
        Err(SetupError::Stopped) => limits.poll().unwrap_or(StopReason::Cancelled),
    };
    Ok(run.outcome(scaled.as_ref(), stop))
}

struct Run<'a> {
    problem: &'a Problem,
    options: &'a Options,
    limits: &'a Limits,
    reporter: Reporter<'a>,
    standing: Standing,
    detail: Option<String>,
}

impl Run<'_> {
    fn solve(&mut self, scaled: &Scaled, mut budget: Budget) -> Result<(), SetupError> {
        let (instance, goal) = (&scaled.instance, scaled.goal);
        let checker = Checker { problem: self.problem, scaled };
        let context = Arc::new(self.context(scaled)?);
        if instance.items.is_empty() {
            let answer = checker.answer(Packing::new(instance, Vec::new()), &mut budget)?;
            self.reporter.solution(&answer.solution);
            self.standing.answers.offer(answer);
            return Ok(());
        }
        self.detail =
            schedule::contradiction(instance, goal.max, &|i| self.problem.label(i), &mut budget)?;
        if self.detail.is_some() {
            self.standing.frontier = None;
            return Ok(());
        }

        let mut plan = boxes::plan(&context, goal, &mut budget)?;
        let first = first_answer(&context, checker, &mut budget);
        if first.is_err() {
            self.standing.frontier = plan.frontier();
        }
        let agenda = Agenda::new(
            context.clone(),
            goal,
            self.options.enumerate == Enumerate::First,
            plan,
            first?,
        );
        // A stop that came before the solve is reported, even if set-up left nothing to do.
        let stopped_early = self.limits.poll().is_some();
        let (standing, complete) =
            workers::work(agenda, context.threads, checker, self.limits, &mut self.reporter)?;
        self.standing = standing;
        self.reporter.update(&self.standing, scaled);
        if stopped_early || !complete {
            return Err(SetupError::Stopped);
        }
        if self.options.enumerate == Enumerate::Packings {
            self.list_packings(checker, &context.rules.for_all_packings())?;
        }
        Ok(())
    }

    fn context(&self, scaled: &Scaled) -> Result<Context, Error> {
        let threads = match self.options.threads {
            0 => std::thread::available_parallelism().map_or(1, usize::from),
            threads => threads,
        };
        Ok(Context {
            instance: scaled.instance.clone(),
            rules: Rules::new(&scaled.instance, self.options.disabled.clone()),
            kernel: match self.options.kernel {
                Some(kernel) => kernel,
                None => kernel::chosen()
                    .map_err(|message| Error::new(ErrorKind::InvalidValue, message))?,
            },
            paper: self.options.strategy == Strategy::Paper,
            threads: threads.min(MAX_THREADS),
            scratch: Default::default(),
        })
    }

    /// Streams every distinct packing of each answer box.
    fn list_packings(&mut self, checker: Checker, rules: &Rules) -> Result<(), SetupError> {
        let scaled = checker.scaled;
        let mut sizes: Vec<_> =
            self.standing.answers.all().iter().map(|answer| answer.packing.size).collect();
        sizes.sort_by_key(|&size| scaled.goal.answer_box(size));
        for size in sizes {
            let mut search = schedule::sweep(&scaled.instance, scaled.goal.answer_box(size), rules);
            loop {
                if self.limits.poll().is_some() {
                    return Err(SetupError::Stopped);
                }
                let mut budget = Budget::new(self.limits, 1_000_000);
                match search.run(&mut budget) {
                    Step::Found(packing) => {
                        self.reporter.solution(&checker.solution(&packing, size, &mut budget)?)
                    }
                    Step::Exhausted => break,
                    Step::Paused => {}
                }
                self.reporter.update(&self.standing, scaled);
            }
        }
        Ok(())
    }

    fn outcome(self, scaled: Option<&Scaled>, stop: StopReason) -> Outcome {
        let standing = &self.standing;
        let asks_least = self.problem.width().and(self.problem.height()).is_none();
        let status = match (standing.answers.cost(), standing.frontier) {
            (Some(_), _) if asks_least && standing.is_proved() => Status::Optimal,
            (Some(_), _) => Status::Feasible,
            (None, None) => Status::Infeasible,
            (None, Some(_)) => Status::Unknown,
        };
        let wanted = if self.options.enumerate == Enumerate::First { 1 } else { usize::MAX };
        let answers = standing.answers.all().iter().take(wanted);
        let mut solutions: Vec<_> = answers.map(|answer| answer.solution.clone()).collect();
        solutions.sort_by_key(|solution| solution.number(solution.width()));
        let number = |cost| match scaled {
            Some(scaled) => scaled.objective(cost),
            None => asks_least.then_some(crate::Number::ZERO),
        };
        let (objective, lower_bound) =
            (standing.answers.cost().and_then(number), standing.lower_bound().and_then(number));
        let stats = self.reporter.stats(standing);
        Outcome { status, stop, solutions, objective, lower_bound, detail: self.detail, stats }
    }
}

/// The packing that is known at once: the paper's greedy one under its strategy.
fn first_answer(
    context: &Context,
    checker: Checker,
    budget: &mut Budget,
) -> Result<Option<Answer>, SetupError> {
    let (instance, goal) = (&context.instance, &checker.scaled.goal);
    let greedy =
        boxes::follows_paper(context, goal).then(|| boxes::paper::greedy(instance, goal)).flatten();
    let packing = greedy.or_else(|| {
        context.rules.on(HEURISTIC).then(|| heuristic::first_packing(instance, goal, budget))?
    });
    packing.map(|packing| checker.answer(packing, budget)).transpose()
}
