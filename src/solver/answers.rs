//! The best packings so far, each of which has passed the checker.

use crate::base::budget::{Budget, Stopped};
use crate::checkpoint::{Checkpoint, Proved};
use crate::heuristic::push_left;
use crate::instance::{Cost, Halt, Objective, Packing, Parts, Plan, Query, Question, Scaled, Size};
use crate::model::{Error, ErrorKind, Problem, Solution};
use crate::presolve::settle_fully;
use crate::verify::{self, verify_while};
use std::borrow::Cow;
use std::sync::Arc;

/// With more items and blocks than this, to settle each better packing would slow the search.
const MOST_SETTLED: usize = 1_000;

/// Turns packings into solutions, by way of the independent checker.
#[derive(Clone)]
pub(super) struct Checker {
    pub problem: Problem,
    pub scaled: Arc<Scaled>,
}

impl Checker {
    /// `packing` as a solution, in the answer that the grid box `size` gives.
    pub fn solution(
        &self,
        packing: &Packing,
        size: Size,
        budget: &mut Budget,
    ) -> Result<Solution, Halt> {
        self.check(self.scaled.solution(packing, size, budget)?, budget)
    }

    /// The solution of a plan, and the plan on the cheapest sheets of the same sizes.
    pub fn plan(
        &self,
        parts: &Parts,
        plan: &Plan,
        budget: &mut Budget,
    ) -> Result<(Arc<Plan>, Answer), Halt> {
        let solution = self.check(self.scaled.plan_solution(parts, plan, budget)?, budget)?;
        budget.charge(100 * solution.placements().len() as u64)?;
        let checked = self.scaled.plan(parts, &solution);
        let objective = verify::objective(&self.problem, &solution)?;
        if checked.cost > plan.cost || objective != self.scaled.value(checked.cost) {
            return Err(Error::new(ErrorKind::Internal, "a search miscounted its plan").into());
        }
        let answer = Answer { cost: checked.cost, solution };
        Ok((checked.into(), answer))
    }

    fn check(&self, solution: Solution, budget: &mut Budget) -> Result<Solution, Halt> {
        match verify_while(&self.problem, &solution, &mut || budget.charge(100).is_ok()) {
            Ok(true) => Ok(solution),
            Ok(false) => Err(Stopped.into()),
            Err(fault) => Err(Error::new(
                ErrorKind::Internal,
                format!("a search made an invalid packing: {fault}"),
            )
            .into()),
        }
    }

    pub fn answer(&self, packing: Arc<Packing>, budget: &mut Budget) -> Result<Packed, Halt> {
        let Scaled { instance, objective, .. } = &*self.scaled;
        let packing = self.scaled.upright(packing);
        let solution = self.solution(&packing, packing.size, budget)?;
        let query = objective.query_of(instance, &packing);
        let cost = objective.cost_of(query);
        if query.cost.is_some()
            && verify::objective(&self.problem, &solution)? != self.scaled.value(cost)
        {
            return Err(Error::new(ErrorKind::Internal, "a search miscounted its penalties").into());
        }
        Ok(Packed { query, packing, answer: Answer { cost, solution } })
    }

    /// The answer of a packing that a search has found, pushed left and down.
    ///
    /// A schedule stays as it is unless its height is minimised, so that no job changes rows in vain.
    pub fn settled_answer(
        &self,
        packing: Arc<Packing>,
        budget: &mut Budget,
    ) -> Result<Packed, Halt> {
        let Scaled { instance, objective, .. } = &*self.scaled;
        if instance.modes.is_some() {
            let is_small = instance.len() + instance.blocked_pieces() <= MOST_SETTLED;
            let pushed =
                is_small.then(|| push_left(instance, objective, &packing, budget)).flatten();
            return self.answer(pushed.map_or(packing, Arc::new), budget);
        }
        let lowers = matches!(objective.question, Question::LeastArea | Question::LeastHeight);
        if instance.len() + instance.blocked_pieces() > MOST_SETTLED
            || !(instance.has_plain_parts() || lowers && !instance.cumulative)
        {
            return self.answer(packing, budget);
        }
        self.answer(settle_fully(instance, packing.spots.clone(), |_| true).into(), budget)
    }

    /// The answer of a checked solution from elsewhere, which need not lie on the grid. It stays as
    /// it is, unless it gets strictly better when it is pushed onto the grid, or stands upright on a curve that
    /// lists only wide boxes.
    pub fn adopt(&self, solution: &Solution, budget: &mut Budget) -> Result<Packed, Halt> {
        let mut packed = self.answer(self.scaled.packing(solution).into(), budget)?;
        let Objective { is_curve, symmetric, .. } = self.scaled.objective;
        let must_turn = is_curve && symmetric && solution.width() < solution.height();
        if !must_turn
            && verify::objective(&self.problem, solution)? == self.scaled.value(packed.answer.cost)
        {
            packed.answer.solution = solution.clone();
        }
        Ok(packed)
    }
}

#[derive(Clone)]
pub(super) struct Answer {
    pub cost: Cost,
    pub solution: Solution,
}

/// An answer in one box, with its packing and the tightest query that this answers.
pub(super) struct Packed {
    pub query: Query,
    pub packing: Arc<Packing>,
    pub answer: Answer,
}

/// What a solve has established so far.
///
/// Its answers may miss the cutoff, since the heuristics improve on them and a work unit must hand them
/// back. The caller sees only what is [counted](Self::counted).
#[derive(Clone, Default)]
pub(super) struct Standing {
    /// One for each known box of the least known cost, in the order found. For a curve, one for each
    /// known box that holds no other, the cheapest first.
    pub answers: Vec<Answer>,
    /// For a curve: the answers that are proved to be on it and that count, in the order of proof.
    pub curve: Option<Vec<Solution>>,
    /// See [`Goal::frontier`](crate::goals::Goal::frontier).
    pub frontier: Option<Cost>,
    pub boxes_tested: u64,
    /// The answer may yet give way to another that is as good, so it is not final.
    pub is_provisional: bool,
}

impl Standing {
    pub fn cost(&self) -> Option<Cost> {
        self.answers.first().map(|answer| answer.cost)
    }

    /// The same without what misses the cutoff. Once the frontier does, no open query has an answer.
    pub fn counted(&self, objective: &Objective) -> Cow<'_, Self> {
        let mut own = Cow::Borrowed(self);
        if objective.cutoff.is_some() {
            own.to_mut().answers.retain(|answer| objective.counts(answer.cost));
            own.to_mut().frontier.take_if(|cost| !objective.counts(*cost));
        }
        own
    }

    /// `None` when the problem is infeasible.
    pub fn lower_bound(&self) -> Option<Cost> {
        self.cost().into_iter().chain(self.frontier).min()
    }

    /// What the checkpoint that follows `from` holds, with this `bound` and after `nodes` more nodes.
    pub fn proved(
        &self,
        bound: Option<Cost>,
        from: &Checkpoint,
        scaled: &Scaled,
        nodes: u64,
    ) -> Proved {
        let [lower_bound, upper_bound] = scaled.bounds(bound);
        Proved {
            solutions: self.answers.iter().map(|answer| answer.solution.clone()).collect(),
            refuted: Vec::new(),
            lower_bound,
            upper_bound,
            nodes: from.proved.nodes.saturating_add(nodes),
            boxes_tested: self.boxes_tested,
        }
    }

    /// Whether there is an answer, and nothing costs less. A curve must be whole too.
    pub fn is_proved(&self) -> bool {
        let is_whole = self.curve.is_none() || self.frontier.is_none();
        is_whole && self.cost().is_some() && self.cost() == self.lower_bound()
    }
}
