//! The answers that are known before any search: from hints, from a checkpoint, and at once.

use super::answers::{Checker, Packed};
use crate::base::budget::Budget;
use crate::checkpoint::Checkpoint;
use crate::engines::{Context, HEURISTIC};
use crate::goals::boxes;
use crate::heuristic::{self, LONG_QUEUE, REPAIR};
use crate::instance::{Cost, GridHint, Halt, Packing, Scaled, Spot};
use crate::model::{Problem, Rect};
use crate::verify::verify_while;
use std::sync::Arc;

/// A schedule of up to so many jobs gets its first plan whatever its limits, within so many ticks for
/// each job and in all. One pass of a list rule takes far fewer: see the suite `first_plans`.
const MOST_OWED_JOBS: usize = 100_000;
const OWED_TICKS_EACH: u64 = 50_000;
const MOST_OWED_TICKS: u64 = 600_000_000;

/// For how many ticks the set-up and the first answer go on past a time or a node limit.
pub(super) fn owed_ticks(problem: &Problem) -> u64 {
    let (jobs, has_time) =
        (problem.rects(), |job: &Rect| job.release().or(job.deadline()).is_some());
    let is_schedule = jobs.len() <= MOST_OWED_JOBS
        && !problem.is_sheets_or_subset()
        && (problem.is_cumulative()
            || problem.precedences().len() > 0
            || problem.job_extension().is_some_and(|_| problem.fixed_height().is_some())
            || problem.choice_extension().is_some()
            || jobs.iter().any(has_time)
            || jobs.iter().any(|job| job.x().is_some()) && problem.height().is_some());
    if is_schedule { MOST_OWED_TICKS.min(OWED_TICKS_EACH * jobs.len() as u64) } else { 0 }
}

/// Of two answers that are as good, the first stays. So the one from the hints goes before all else.
pub(super) fn answers(
    context: &Context,
    checker: &Checker,
    from: &Checkpoint,
    budget: &mut Budget,
) -> Result<Vec<Packed>, Halt> {
    let recalled = from.proved.solutions.iter().map(|solution| checker.adopt(solution, budget));
    let mut answers: Vec<_> = recalled.collect::<Result<_, _>>()?;
    match add_answers(&mut answers, context, checker, from.position.is_none(), budget) {
        Err(Halt::Stopped) if !answers.is_empty() => Ok(answers),
        result => result.map(|()| answers),
    }
}

/// Adds the answer from the hints, and in a solve that `is_new` those of the plain rules.
fn add_answers(
    answers: &mut Vec<Packed>,
    context: &Context,
    checker: &Checker,
    is_new: bool,
    budget: &mut Budget,
) -> Result<(), Halt> {
    let (instance, objective) = (&context.instance, &checker.scaled.objective);
    let hints = Hints::new(checker, budget)?;
    let mut hinted = hints.as_ref().map(|hints| hints.as_they_are(budget)).transpose()?.flatten();
    // The repair of many hints may outlast the time limit, so then it is not the first to be tried.
    let are_rules_first = is_new && hinted.is_none() && instance.len() > LONG_QUEUE;
    if are_rules_first {
        answers.extend(first_answer(context, checker, None, budget)?);
    }
    if hinted.is_some() || !answers.is_empty() {
        budget.outlast_limits(0);
    }
    if let (None, Some(hints)) = (&hinted, &hints) {
        hinted = hints.repaired(context, budget)?;
    }
    let packing = hinted.as_ref().map(|hinted| hinted.packing.clone());
    answers.splice(..0, hinted);
    let wants_more = is_new && !instance.has_free_items() && !budget.limits().is_cancelled();
    // Where a move has a cost, it seldom pays to move every job up.
    let pushes = wants_more && context.rules.on(REPAIR) && !checker.problem.prices_moves();
    if pushes && let Some(packing) = &packing {
        let pushed = heuristic::push_left(instance, objective, packing, budget);
        answers.extend(pushed.map(|it| checker.answer(it.into(), budget)).transpose()?);
    }
    if is_new && !are_rules_first && (wants_more || packing.is_none()) {
        let to_beat = packing.and(answers.iter().map(|it| it.answer.cost).min());
        answers.extend(first_answer(context, checker, to_beat, budget)?);
    }
    Ok(())
}

/// The answer to a problem in which nothing takes any time. It keeps the hints if they cost no more.
pub(super) fn instant_answer(
    context: &Context,
    checker: &Checker,
    budget: &mut Budget,
) -> Result<Packed, Halt> {
    let instance = &checker.scaled.instance;
    let at_origin = Packing::new(instance, vec![Spot::default(); instance.len()]);
    let at_origin = checker.answer(at_origin.into(), budget)?;
    let Some(hints) = Hints::new(checker, budget)? else { return Ok(at_origin) };
    let hinted = match hints.as_they_are(budget)? {
        None => hints.repaired(context, budget)?,
        kept => kept,
    };
    Ok(hinted.filter(|hinted| hinted.answer.cost == at_origin.answer.cost).unwrap_or(at_origin))
}

/// The packing that is known at once: the paper's greedy one under its strategy. One that does not cost
/// less than `to_beat` is not worth a check.
fn first_answer(
    context: &Context,
    checker: &Checker,
    to_beat: Option<Cost>,
    budget: &mut Budget,
) -> Result<Option<Packed>, Halt> {
    let (instance, objective) = (&context.instance, &checker.scaled.objective);
    let greedy = boxes::follows_paper(context, objective)
        .then(|| boxes::paper::greedy(instance, objective))
        .flatten();
    let packing = greedy.or_else(|| {
        context
            .rules
            .on(HEURISTIC.switch())
            .then(|| heuristic::first_packing(instance, objective, budget))?
    });
    let cost = |packing: &Packing| objective.cost_of(objective.query_of(instance, packing));
    let packing = packing.filter(|packing| to_beat.is_none_or(|best| cost(packing) < best));
    packing.map(|packing| checker.settled_answer(packing.into(), budget)).transpose()
}

/// The hints of a problem, on a grid that is fine enough for them.
struct Hints<'a> {
    checker: &'a Checker,
    fine: Checker,
    on_grid: Vec<Option<GridHint>>,
}

impl<'a> Hints<'a> {
    /// `None` if there are none.
    fn new(checker: &'a Checker, budget: &mut Budget) -> Result<Option<Self>, Halt> {
        let problem = &checker.problem;
        if problem.rects().iter().all(|rect| rect.hint().is_none()) {
            return Ok(None);
        }
        let (scaled, on_grid) = Scaled::with_hints(problem, budget)?;
        let fine = Checker { problem: problem.clone(), scaled: Arc::new(scaled) };
        Ok(Some(Self { checker, fine, on_grid }))
    }

    /// Their answer, if they are a packing.
    fn as_they_are(&self, budget: &mut Budget) -> Result<Option<Packed>, Halt> {
        let Checker { problem, scaled } = &self.fine;
        let instance = &scaled.instance;
        let Some(packing) = Packing::of_hints(instance, &self.on_grid) else { return Ok(None) };
        let solution = scaled.solution(&packing, packing.size, budget)?;
        let verdict = verify_while(problem, &solution, &mut || budget.charge(100).is_ok());
        (verdict == Ok(true)).then(|| self.checker.adopt(&solution, budget)).transpose()
    }

    /// An answer that keeps most of them.
    fn repaired(&self, context: &Context, budget: &mut Budget) -> Result<Option<Packed>, Halt> {
        if !context.rules.on(REPAIR) {
            return Ok(None);
        }
        let Scaled { instance, objective, .. } = &*self.fine.scaled;
        let Some(packing) = heuristic::repair(instance, objective, &self.on_grid, budget) else {
            return Ok(None);
        };
        let solution = self.fine.solution(&packing, packing.size, budget)?;
        self.checker.adopt(&solution, budget).map(Some)
    }
}
