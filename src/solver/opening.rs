//! The answers that are known before any search: from hints, from a checkpoint, and at once.

use super::answers::{Checker, Packed};
use crate::base::budget::Budget;
use crate::checkpoint::Checkpoint;
use crate::engines::{Context, HEURISTIC};
use crate::goals::boxes;
use crate::heuristic::{self, LONG_QUEUE};
use crate::instance::{GridHint, Halt, Packing, Scaled, Spot};
use crate::verify::verify_while;
use std::sync::Arc;

/// Of two answers that are as good, the first stays. So the one from the hints goes before all else.
pub(super) fn answers(
    context: &Context,
    checker: &Checker,
    from: &Checkpoint,
    budget: &mut Budget,
) -> Result<Vec<Packed>, Halt> {
    let hints = Hints::new(checker, budget)?;
    let kept = hints.as_ref().map(|hints| hints.as_they_are(budget)).transpose()?.flatten();
    let recalled = from.proved.solutions.iter().map(|solution| checker.adopt(solution, budget));
    let mut answers: Vec<_> = recalled.collect::<Result<_, _>>()?;
    if let Some(kept) = kept {
        answers.insert(0, kept);
        return Ok(answers);
    }
    // The repair of many hints may outlast the time limit, so then it is not the first to be tried.
    let (is_new, is_long) = (from.position.is_none(), context.instance.len() > LONG_QUEUE);
    if is_new && is_long {
        answers.extend(first_answer(context, checker, budget)?);
    }
    match hints.map_or(Ok(None), |hints| hints.repaired(context, budget)) {
        Ok(Some(repaired)) => answers.insert(0, repaired),
        Ok(None) if is_new && !is_long => answers.extend(first_answer(context, checker, budget)?),
        Ok(None) | Err(Halt::Stopped) => {}
        Err(refused) => return Err(refused),
    }
    Ok(answers)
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

/// The packing that is known at once: the paper's greedy one under its strategy.
fn first_answer(
    context: &Context,
    checker: &Checker,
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
        if !context.rules.on(heuristic::REPAIR) {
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
