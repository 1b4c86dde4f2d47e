//! All that a solve knows about its queries, and the way to and from a checkpoint.

use super::answers::{Answer, Packed, Standing};
use super::footprint;
use crate::base::budget::{Budget, Stopped};
use crate::checkpoint::{Checkpoint, Deferred, OpenQuery, Position, Share, Work};
use crate::engines::{Context, ProblemSize, Verdict};
use crate::goals::{self, Goal, Verdicts};
use crate::instance::{Cost, FAR, Objective, Packing, Query, Question, Scaled, Size};
use crate::race::Finish;
use std::collections::BTreeSet;
use std::sync::Arc;

pub(super) struct Ledger {
    pub objective: Objective,
    pub goal: Box<dyn Goal>,
    pub standing: Standing,
    /// The packing of each answer.
    pub packings: Vec<Arc<Packing>>,
    /// The boxes that are in the standing's curve.
    on_curve: BTreeSet<Size>,
    /// Its queries stand as they were when they were last saved.
    pub position: Position,
    /// Whether this is a work unit. It asks only the queries that it came with.
    pub is_unit: bool,
    /// Whether no query is left to ask.
    is_closed: bool,
    /// The lower bound that came with the checkpoint.
    floor: Cost,
}

impl Ledger {
    /// Takes up the queries and the bound of `from`. [`Self::open_with`] does the rest.
    pub fn new(
        context: &Context,
        scaled: &Scaled,
        from: &Checkpoint,
        position: Position,
        budget: &mut Budget,
    ) -> Result<Self, Stopped> {
        let (objective, is_unit) = (scaled.objective, from.unit.is_some());
        let mut goal = goals::goal(context, objective, budget)?;
        for &sides in &from.proved.refuted {
            budget.charge(2000)?;
            goal.refuted(scaled.grid.grid_box(sides).into(), None);
        }
        // In a unit, shares that are done are only some of a query's.
        for open in position.queries.iter().filter(|_| !is_unit) {
            if open.work.is_done() && !open.work.is_listing() {
                goal.refuted(open.query, None);
            }
        }
        let floor =
            from.proved.lower_bound.and_then(|bound| scaled.cost(bound)).unwrap_or(0).max(0);
        if objective.question == Question::LeastPenalty {
            goal.refuted(
                Query { cost: Some(floor.min(FAR.into()) as i64 - 1), ..objective.max.into() },
                None,
            );
        }
        let standing = Standing {
            boxes_tested: from.proved.boxes_tested,
            curve: objective.is_curve.then(Vec::new),
            ..Standing::default()
        };
        let mut ledger = Self {
            objective,
            goal,
            standing,
            packings: Vec::new(),
            on_curve: BTreeSet::new(),
            position,
            is_unit,
            is_closed: false,
            floor,
        };
        ledger.review();
        Ok(ledger)
    }

    /// Takes up the answers that are known before the search, and the packed queries of the checkpoint.
    pub fn open_with(&mut self, answers: Vec<Packed>) {
        answers.into_iter().for_each(|answer| self.accept(answer));
        // A curve needs a packing for each of its boxes, and these queries come without one.
        let best = self.standing.cost().filter(|_| !self.objective.is_curve);
        for query in std::mem::take(&mut self.position.packed) {
            if best.is_some_and(|best| self.objective.cost_of(query) >= best) {
                self.goal.packed(query);
            }
        }
        self.review();
    }

    /// Keeps an answer if it is better, or as good in another box where boxes are the question.
    pub fn accept(&mut self, Packed { query, packing, answer }: Packed) {
        // Every penalty past the cutoff is as useless as the next. So the goal hears of the least of
        // them, and asks only for those that count. No refutation rests on what it hears.
        let past_cutoff = self.objective.cutoff.map_or(Cost::MAX, |cutoff| cutoff + 1);
        let cost = query.cost.map(|cost| past_cutoff.min(cost.into()) as i64);
        self.goal.packed(Query { cost, ..query });
        if self.objective.is_curve {
            return self.add_to_staircase(packing, answer);
        }
        let sides = |Answer { solution, .. }: &Answer| {
            [solution.width(), solution.height()].map(|side| solution.number(side))
        };
        let is_new_box = || {
            query.cost.is_none()
                && self.standing.answers.iter().all(|it| sides(it) != sides(&answer))
        };
        if self.standing.cost().is_none_or(|best| answer.cost < best) {
            (self.standing.answers, self.packings) = (vec![answer], vec![packing]);
        } else if self.standing.cost() == Some(answer.cost) && is_new_box() {
            self.standing.answers.push(answer);
            self.packings.push(packing);
        }
    }

    /// Keeps an answer unless its box holds a known packing, and drops those whose boxes hold it.
    fn add_to_staircase(&mut self, packing: Arc<Packing>, answer: Answer) {
        if self.packings.iter().any(|known| known.size.fits_in(packing.size)) {
            return;
        }
        let answers = &mut self.standing.answers;
        let mut stays = self.packings.iter().map(|known| !packing.size.fits_in(known.size));
        answers.retain(|_| stays.next() == Some(true));
        self.packings.retain(|known| !packing.size.fits_in(known.size));
        let place = answers.partition_point(|known| known.cost <= answer.cost);
        answers.insert(place, answer);
        self.packings.insert(place, packing);
    }

    /// Adds the answers that are newly proved to the curve, if there is one.
    fn extend_curve(&mut self) {
        let Standing { curve: Some(curve), answers, .. } = &mut self.standing else { return };
        let mut proved: Vec<_> = self.packings.iter().map(|it| it.size).zip(&*answers).collect();
        proved.retain(|(size, answer)| {
            self.objective.counts(answer.cost)
                && !self.on_curve.contains(size)
                && self.goal.is_on_curve(*size)
        });
        proved.sort_by_key(|entry| entry.0);
        self.on_curve.extend(proved.iter().map(|entry| entry.0));
        curve.extend(proved.iter().map(|entry| entry.1.solution.clone()));
    }

    /// Takes in how a query ended. A packing is handed back, since it must pass the checker first.
    pub fn record(&mut self, query: Query, finish: Finish) -> Option<Packing> {
        match finish {
            Finish::Verdict(Verdict::Packed(packing)) => return Some(packing),
            Finish::Verdict(Verdict::Refuted(core)) => self.goal.refuted(query, core.as_ref()),
            // A unit has only some of the query's parts, and a whole search has all that are left.
            Finish::PartsExhausted if self.is_unit => self.shares(query)?.clear(),
            Finish::PartsExhausted => self.goal.refuted(query, None),
        }
        None
    }

    /// Whether work that was begun on a query could still change the answer.
    fn matters(&self, open: &OpenQuery) -> bool {
        let best = self.standing.cost().unwrap_or(Cost::MAX);
        !self.goal.is_settled(open.query) && open.floor <= best
    }

    /// The queries that a unit has yet to answer.
    fn assigned(&self) -> impl Iterator<Item = Query> {
        let tests = self.position.queries.iter().filter(|open| !open.work.is_listing());
        tests.filter(|open| !open.work.is_done() && self.matters(open)).map(|open| open.query)
    }

    /// Brings the frontier up to date, and forgets the queries that no longer matter.
    pub fn review(&mut self) {
        if self.is_unit {
            self.is_closed = self.assigned().count() == 0;
            self.standing.frontier = Some(self.floor);
            return;
        }
        let frontier = self.goal.frontier().map(|cost| cost.max(self.floor));
        self.standing.frontier = frontier.filter(|&cost| self.objective.counts(cost));
        self.is_closed = self.standing.frontier.is_none();
        self.extend_curve();
        let mut queries = std::mem::take(&mut self.position.queries);
        queries.retain(|open| open.work.is_listing() || (!self.is_closed && self.matters(open)));
        self.position.queries = queries;
    }

    /// The lease that it needs.
    pub fn bytes(&self, size: ProblemSize) -> usize {
        footprint::ledger(size, self.standing.answers.len(), self.goal.len())
    }

    pub fn is_complete(&self) -> bool {
        self.is_closed || (self.position.first_only && self.standing.is_proved())
    }

    /// The saved work on `query`.
    pub fn begun(&self, query: Query) -> Option<&OpenQuery> {
        self.position.queries.iter().find(|open| open.query == query)
    }

    /// The saved shares of `query`.
    pub fn shares(&mut self, query: Query) -> Option<&mut Vec<Share>> {
        self.position.queries.iter_mut().find(|open| open.query == query)?.work.shares_mut()
    }

    /// The next query for the proof. One that was begun earlier goes first, if it is of any use.
    pub fn next(&mut self, under_way: &[Query]) -> Option<Query> {
        if self.is_unit {
            return self.assigned().find(|query| !under_way.contains(query));
        }
        let proofs = self.position.queries.iter().filter(|open| !open.is_side);
        self.goal.next(under_way, &proofs.map(|open| open.query).collect::<Vec<_>>())
    }

    /// The next query on the side. One that was begun earlier may go first.
    pub fn side_query(&mut self) -> Option<Query> {
        let begun = self.position.queries.iter().filter(|open| open.is_side);
        self.goal.side_query(&begun.map(|open| open.query).collect::<Vec<_>>())
    }

    /// Whether the proof turns from `query` to an easier one. The work on it is then lost.
    pub fn retreat(&mut self, query: Query) -> bool {
        let has_easier = !self.is_unit && self.goal.retreat(query);
        self.position.queries.retain(|open| !has_easier || open.query != query);
        has_easier
    }

    /// Whether a query that is under way should go on.
    pub fn wants(&self, query: Query) -> bool {
        if self.is_unit { self.assigned().any(|own| own == query) } else { self.goal.wants(query) }
    }

    /// Saves the work on a query that is under way.
    pub fn park(&mut self, query: Query, is_side: bool, work: Work) {
        let floor = match self.begun(query) {
            Some(assigned) if self.is_unit => assigned.floor,
            _ if is_side => 0,
            _ => self.goal.floor(query),
        };
        let open = OpenQuery { query, floor, is_side, work };
        match self.position.queries.iter_mut().find(|open| open.query == query) {
            Some(earlier) => *earlier = open,
            None => self.position.queries.push(open),
        }
    }

    /// The checkpoint that follows `from`, after `nodes` more nodes.
    pub fn checkpoint(&self, from: &Checkpoint, scaled: &Scaled, nodes: u64) -> Deferred {
        let Verdicts { refuted, packed } = self.goal.save();
        // A refuted cost is saved as a bound. That is how a unit hands it back, too.
        let past_refuted = refuted.iter().filter_map(|query| Some(Cost::from(query.cost?) + 1));
        let bound = self.standing.lower_bound().into_iter().chain(past_refuted).max();
        let proved = self.standing.proved(bound, from, scaled, nodes);
        let position = Some(Position { packed, ..self.position.clone() });
        let draft = Checkpoint { problem: from.problem.clone(), proved, unit: from.unit, position };
        Deferred::new(draft, refuted, scaled.grid)
    }
}
