//! Writes the certificate of a proved result, for `snugpack-check`.
//!
//! The solve keeps no notes for it. The boxes follow from what is proved, and each gets its plan from a
//! short race of the searches that the checker has too. So a result that was resumed, or merged from
//! work units, has as good a certificate as any.

mod plan;
mod text;

use super::setup::{Aim, Setup};
use super::{Enumerate, Options, Outcome, Status, Strategy, footprint};
use crate::base::budget::{Budget, Limits, StopReason};
use crate::checkpoint::Checkpoint;
use crate::engines::ProblemSize;
use crate::goals::boxes::{LeastArea, goes_across};
use crate::instance::{Halt, Question, Scaled, Size};
use crate::model::{Error, ErrorKind, Number, Problem, Rect};
use crate::presolve::Extent;
use crate::rules::Rules;
use plan::Planner;
use std::time::Instant;
use text::Certificate;

/// Fails if a certificate is asked for that this problem cannot have.
pub(super) fn check_request(problem: &Problem, options: &Options) -> Result<(), Error> {
    let any = |get: fn(&Rect) -> Option<Number>| problem.rects().iter().any(|it| get(it).is_some());
    let first_constraint = || {
        let all = [
            ("cumulative mode", problem.is_cumulative()),
            ("precedences", problem.precedences().len() > 0),
            ("pins", any(Rect::x) || any(Rect::y)),
            ("releases", any(Rect::release)),
            ("deadlines", any(Rect::deadline)),
            ("alignments", any(Rect::align)),
            ("a gap", problem.gap().is_some_and(|gap| gap != Number::ZERO)),
            ("a maximum width", problem.max_width().is_some()),
            ("a maximum height", problem.max_height().is_some()),
            ("a maximum aspect ratio", problem.max_aspect().is_some()),
            ("a cutoff", problem.cutoff().is_some()),
            ("no rectangles", problem.rects().is_empty()),
        ];
        problem
            .extension()
            .or(all.into_iter().find_map(|(name, is_there)| is_there.then_some(name)))
    };
    options.certificate.then(first_constraint).flatten().map_or(Ok(()), |what| {
        let message = format!("a certificate is not supported for a problem with {what}");
        Err(Error::new(ErrorKind::Conflict, message))
    })
}

/// Adds the certificate to a proved outcome, if the options ask for one.
pub(super) fn certify(
    problem: &Problem,
    options: &Options,
    mut outcome: Outcome,
) -> Result<Outcome, Error> {
    let is_proved = match outcome.status {
        Status::Optimal | Status::Infeasible => true,
        Status::Feasible => !problem.has_objective(),
        Status::Unknown => false,
    };
    if options.certificate && is_proved {
        let start = Instant::now();
        outcome.certificate = match write(problem, options, &outcome) {
            Ok(text) => text,
            Err(Halt::Refused(error)) => return Err(error),
            Err(Halt::Stopped) => None,
        };
        outcome.stats.elapsed += start.elapsed();
    }
    Ok(outcome)
}

/// `None` if the proof needs too many boxes. The limits apply only to the plans, which a stop makes
/// poorer. The rest repeats the set-up of a solve that has finished.
fn write(problem: &Problem, options: &Options, outcome: &Outcome) -> Result<Option<String>, Halt> {
    let no_limits = Limits::default();
    let mut budget = Budget::new(&no_limits, u64::MAX);
    let scaled = Scaled::new(problem, &mut budget)?;
    let is_every_box =
        outcome.stop == StopReason::Complete && options.enumerate != Enumerate::First;
    let Some(sizes) = boxes(&scaled, outcome, is_every_box, &mut budget)? else { return Ok(None) };

    let time_left = options.time_limit.map(|limit| limit.saturating_sub(outcome.stats.elapsed));
    let deadline = time_left.and_then(|left| Instant::now().checked_add(left));
    let nodes_left = options.node_limit.map(|limit| limit.saturating_sub(outcome.stats.nodes));
    let memory = footprint::account(ProblemSize::of(problem), false, false, options.memory_limit)?;
    let limits = Limits::new(options.cancel.clone(), deadline, nodes_left).with_memory(memory);
    let disabled = plan::UNKNOWN_TO_THE_CHECKER.map(String::from).into();
    let own = Options { disabled, strategy: Strategy::Auto, threads: 1, ..options.clone() };
    let setup = Setup::new(&scaled, &own, &Checkpoint::new(problem), Aim::Solve, &limits.memory)?;
    // A checkpoint of another build keeps its count of nodes, but not its ticks.
    let Checkpoint { position, proved, .. } = &outcome.checkpoint.draft;
    let solve_ticks = position.as_ref().map_or(0, |own| own.spent).max(proved.nodes);
    let joins = goes_across(&setup.context, &scaled.objective);
    let boxes = Planner::new(setup.context, &limits, solve_ticks).plan_all(&sizes, joins)?;
    Ok(Some(Certificate { problem, scaled: &scaled, outcome, is_every_box, boxes }.to_string()))
}

/// Boxes with no packing that hold all that the outcome rules out, unless those are too many.
fn boxes(
    scaled: &Scaled,
    outcome: &Outcome,
    is_every_box: bool,
    budget: &mut Budget,
) -> Result<Option<Vec<Size>>, Halt> {
    let Scaled { instance, objective, grid, .. } = scaled;
    let answers: Vec<_> = outcome.solutions.iter().map(|it| scaled.packing(it).size).collect();
    Ok(match (objective.question, answers.first()) {
        (_, None) => Some(vec![objective.max]),
        (Question::LeastWidth, Some(best)) => Some(vec![Size::new(best.w - 1, objective.max.h)]),
        (Question::LeastHeight, Some(best)) => Some(vec![Size::new(objective.max.w, best.h - 1)]),
        (Question::LeastArea, Some(&best)) => {
            let (extent, cost) =
                (Extent::new(instance, objective.max, budget)?, objective.cost(best));
            let every_box = is_every_box.then_some(answers);
            let proved = LeastArea { instance, objective: *objective, extent, cost, every_box };
            let refuted = outcome.checkpoint().proved.refuted.iter().map(|&it| grid.grid_box(it));
            proved.cover(refuted, &Rules::new(instance, [].into()))
        }
        _ => Some(Vec::new()),
    })
}
