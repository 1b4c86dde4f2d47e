//! Runs the goals of sheets and of a subset: their turns, the checker, and the way to and from a checkpoint.

use super::answers::{Answer, Checker, Standing};
use super::workers::{Dispatcher, Task};
use super::{footprint, policy};
use crate::base::budget::{Budget, Limits, Stopped};
use crate::checkpoint::{Checkpoint, Deferred, Position};
use crate::engines::Context;
use crate::goals::parts::{PartsGoal, Saved, Turn};
use crate::instance::{Halt, Parts, Plan, Scaled};
use crate::model::Problem;
use std::sync::Arc;

/// How long a stop is ignored, in ticks, so that a last plan is kept.
const GRACE: u64 = 5_000_000;
/// The ticks for breaking ties after the proof.
const TIE_TICKS: u64 = 50_000_000;

pub(super) struct SheetsDispatcher {
    goal: PartsGoal,
    parts: Arc<Parts>,
    position: Position,
    answer: Option<Answer>,
    /// An item that fits on no sheet.
    misfit: Option<usize>,
    tested_before: u64,
}

/// A turn of so many ticks.
pub(super) struct SheetsTask(Turn, Arc<Parts>, u64);

impl Task for SheetsTask {
    type Done = (Turn, Option<(Arc<Plan>, Answer)>);

    fn run(self, checker: &Checker, limits: &Limits) -> Result<(Self::Done, u64), Halt> {
        let Self(mut turn, parts, ticks) = self;
        let (mut budget, mut checking) =
            (Budget::new(limits, ticks), Budget::with_grace(limits, GRACE));
        // If a stop loses the plan, the rest of the turn goes with it, since the proof has moved past that.
        let checked = turn
            .run(&mut budget)
            .map(|plan| checker.plan(&parts, &plan, &mut checking))
            .transpose()?;
        Ok(((turn, checked), budget.spent() + checking.spent() + 500))
    }
}

impl SheetsDispatcher {
    pub fn new(
        context: &Arc<Context>,
        limits: &Arc<Limits>,
        parts: &Arc<Parts>,
        position: Position,
        from: &Checkpoint,
        scaled: &Scaled,
        budget: &mut Budget,
    ) -> Result<Self, Stopped> {
        let mut goal = PartsGoal::new(
            context.clone(),
            limits.clone(),
            parts.clone(),
            &position.parts,
            budget,
        )?;
        let bound = from
            .proved
            .lower_bound
            .or(from.proved.upper_bound)
            .and_then(|bound| scaled.cost(bound));
        goal.known.bound = bound.into_iter().fold(goal.known.bound, Ord::max);
        goal.known.cutoff = scaled.objective.cutoff;
        Ok(Self {
            goal,
            parts: parts.clone(),
            position,
            answer: None,
            misfit: None,
            tested_before: from.proved.boxes_tested,
        })
    }

    /// Takes up the plan of `from`, or else makes a first one.
    pub fn begin(
        &mut self,
        from: &Checkpoint,
        checker: &Checker,
        budget: &mut Budget,
    ) -> Result<(), Halt> {
        let plan = match from.proved.solutions.first() {
            Some(solution) => Some(checker.scaled.plan(&self.parts, solution)),
            None => self.goal.first_plan(budget)?,
        };
        match plan {
            Some(plan) => {
                let (plan, answer) = checker.plan(&self.parts, &plan, budget)?;
                (self.goal.known.best, self.answer) = (Some(plan), Some(answer));
            }
            None => self.misfit = self.goal.misfit(budget),
        }
        if self.misfit.is_some() {
            self.goal.known.bound = self.parts.most_cost() + 1;
        }
        if from.proved.solutions.is_empty()
            && let Ok(Some(plan)) = self.goal.first_jobs(budget)
        {
            self.adopt(&plan, checker, budget)?;
        }
        Ok(())
    }

    /// Once the least cost is proved, looks for sheets of that cost with less area, or else for fewer.
    /// It solves again for a short while, with the ties priced in.
    pub fn break_ties(
        &mut self,
        context: &Arc<Context>,
        limits: &Arc<Limits>,
        checker: &Checker,
    ) -> Result<(), Halt> {
        if self.goal.frontier().is_some() || self.parts.stock.len() < 2 {
            return Ok(());
        }
        let Some(_lease) = context.memory.lease(footprint::parts(context.size)) else {
            return Ok(());
        };
        let Ok(Some(plan)) = self.least_tied(context, limits) else { return Ok(()) };
        self.adopt(&plan, checker, &mut Budget::with_grace(limits, GRACE))
    }

    /// Takes `plan` in place of the best, unless the solve stops before it is checked.
    fn adopt(&mut self, plan: &Plan, checker: &Checker, budget: &mut Budget) -> Result<(), Halt> {
        match checker.plan(&self.parts, plan, budget) {
            Ok((plan, answer)) => (self.goal.known.best, self.answer) = (Some(plan), Some(answer)),
            Err(Halt::Stopped) => {}
            Err(refused) => return Err(refused),
        }
        Ok(())
    }

    /// A plan that costs as much as the proved one and wins the tie, if any is found.
    fn least_tied(
        &self,
        context: &Arc<Context>,
        limits: &Arc<Limits>,
    ) -> Result<Option<Plan>, Stopped> {
        let Some(proved) = self.goal.known.counted() else { return Ok(None) };
        let budget = &mut Budget::new(limits, u64::MAX);
        let Some((stock, scale)) = self.parts.stock_with_ties_priced() else { return Ok(None) };
        let parts = Arc::new(self.parts.with_stock(stock));
        let saved = Saved { bound: Some(proved.cost * scale), ..Saved::default() };
        let mut goal =
            PartsGoal::new(context.clone(), limits.clone(), parts.clone(), &saved, budget)?;
        let start = Plan::new(&parts, proved.layouts.clone());
        let (cost, mut spent) = (start.cost, 0);
        goal.known.best = Some(start.into());
        // A plan that wins the tie has another last sheet, whose offcut is yet to be gathered.
        let is_open = |goal: &PartsGoal| {
            let has_won = goal.known.best.as_ref().is_some_and(|best| best.cost < cost);
            goal.frontier().is_some()
                || (has_won && parts.min_offcut.is_some() && !goal.is_complete())
        };
        while spent < TIE_TICKS && is_open(&goal) && !limits.must_stop() {
            let Some(mut turn) = goal.take() else { break };
            let mut budget = Budget::new(limits, policy::heuristic_turn(spent));
            let plan = turn.run(&mut budget);
            goal.give(turn, plan, budget.spent() + 500);
            spent += budget.spent() + 500;
        }
        let better = goal.known.best.filter(|best| best.cost < cost);
        Ok(better.map(|best| Plan::new(&self.parts, best.layouts.clone())))
    }

    /// Why the problem is infeasible, if it is.
    pub fn detail(&self, problem: &Problem) -> Option<String> {
        if self.answer.is_some() || self.goal.frontier().is_some() {
            return None;
        }
        if let Some(item) = self.misfit {
            let rect = &problem.rects()[item];
            return Some(format!(
                "{}, of {}x{}, fits on no sheet in stock",
                problem.label(item),
                rect.width(),
                rect.height()
            ));
        }
        // Under a cutoff, the proof says nothing of whether the stock would do at a greater cost.
        if problem.cutoff().is_some() {
            return None;
        }
        let limited = problem
            .sheets()
            .iter()
            .filter_map(|sheet| Some(format!("{} of {}", sheet.count()?, sheet.label())));
        let mut limited: Vec<_> = limited.collect();
        if limited.len() > 6 {
            limited.splice(5.., ["others".into()]);
        }
        Some(format!(
            "the stock is too small for all the rectangles: it has only {}",
            limited.join(", ")
        ))
    }
}

impl Dispatcher for SheetsDispatcher {
    type Task = SheetsTask;

    fn take(&mut self) -> Option<SheetsTask> {
        Some(SheetsTask(
            self.goal.take()?,
            self.parts.clone(),
            policy::heuristic_turn(self.position.spent),
        ))
    }

    fn give(&mut self, (turn, checked): <SheetsTask as Task>::Done, ticks: u64) {
        self.position.spent += ticks;
        let (plan, answer) =
            checked.filter(|(plan, _)| plan.beats(self.goal.known.best.as_deref())).unzip();
        self.answer = answer.or(self.answer.take());
        self.goal.give(turn, plan, ticks);
    }

    fn is_complete(&self) -> bool {
        self.goal.is_complete()
    }

    fn standing(&self) -> (Standing, u64) {
        let standing = Standing {
            answers: Vec::from_iter(self.answer.clone()),
            curve: None,
            frontier: self.goal.frontier(),
            boxes_tested: self.tested_before.saturating_add(self.goal.races()),
            is_provisional: true,
        };
        (standing, self.position.spent)
    }

    fn checkpoint(&mut self, from: &Checkpoint, scaled: &Scaled, nodes: u64) -> Option<Deferred> {
        let (standing, _) = self.standing();
        let proved = standing.proved(standing.lower_bound(), from, scaled, nodes);
        let position = Some(Position { parts: self.goal.save(), ..self.position.clone() });
        Some(Checkpoint { problem: from.problem.clone(), proved, unit: None, position }.into())
    }
}
