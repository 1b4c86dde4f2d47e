//! The best packings so far, each of which has passed the checker.

use crate::base::budget::{Budget, Stopped};
use crate::instance::{Cost, Halt, Packing, Query, Scaled, Size};
use crate::model::{Error, ErrorKind, Problem, Solution};
use crate::verify::{self, verify_while};
use std::sync::Arc;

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
        let solution = self.scaled.solution(packing, size, budget)?;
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

    pub fn answer(&self, packing: Arc<Packing>, budget: &mut Budget) -> Result<Answer, Halt> {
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
        Ok(Answer { cost, query, packing, solution })
    }

    /// The answer of a checked solution from elsewhere, which need not lie on the grid. It stays as
    /// it is, unless it gets strictly better when it is pushed onto the grid.
    pub fn adopt(&self, solution: &Solution, budget: &mut Budget) -> Result<Answer, Halt> {
        let answer = self.answer(self.scaled.packing(solution).into(), budget)?;
        let is_as_good =
            verify::objective(&self.problem, solution)? == self.scaled.value(answer.cost);
        Ok(if is_as_good { Answer { solution: solution.clone(), ..answer } } else { answer })
    }
}

#[derive(Clone)]
pub(super) struct Answer {
    pub cost: Cost,
    /// The tightest query that it answers.
    pub query: Query,
    pub packing: Arc<Packing>,
    pub solution: Solution,
}

/// One answer for each known box of the least known cost, in the order found.
#[derive(Clone, Default)]
pub(super) struct Answers(Vec<Answer>);

impl Answers {
    /// Keeps `answer` if it is better, or as good in another box where boxes are the question.
    pub fn offer(&mut self, answer: Answer) {
        let better = self.cost().is_none_or(|best| answer.cost < best);
        if better {
            self.0.clear();
        }
        let sides = |answer: &Answer| {
            (
                answer.solution.number(answer.solution.width()),
                answer.solution.number(answer.solution.height()),
            )
        };
        if better
            || (self.cost() == Some(answer.cost)
                && answer.query.cost.is_none()
                && self.0.iter().all(|known| sides(known) != sides(&answer)))
        {
            self.0.push(answer);
        }
    }

    pub fn cost(&self) -> Option<Cost> {
        self.0.first().map(|answer| answer.cost)
    }

    pub fn best_packing(&self) -> Option<&Arc<Packing>> {
        self.0.first().map(|answer| &answer.packing)
    }

    pub fn all(&self) -> &[Answer] {
        &self.0
    }
}

/// What a solve has established so far.
#[derive(Clone, Default)]
pub(super) struct Standing {
    pub answers: Answers,
    /// See [`Goal::frontier`](crate::goals::Goal::frontier).
    pub frontier: Option<Cost>,
    pub boxes_tested: u64,
}

impl Standing {
    /// `None` when the problem is infeasible.
    pub fn lower_bound(&self) -> Option<Cost> {
        self.answers.cost().into_iter().chain(self.frontier).min()
    }

    /// Whether there is an answer, and nothing costs less.
    pub fn is_proved(&self) -> bool {
        self.answers.cost().is_some() && self.answers.cost() == self.lower_bound()
    }
}
