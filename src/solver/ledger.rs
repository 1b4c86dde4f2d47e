//! All that a solve knows about boxes, and the way to and from a checkpoint.

use super::answers::{Answer, Checker, Standing};
use super::footprint;
use crate::boxes::{self, Assigned, Packed, Plan, Refuted};
use crate::budget::{Budget, Stopped};
use crate::checkpoint::{Checkpoint, OpenBox, Position, Proved, Work};
use crate::fit::{Bulk, Context};
use crate::instance::{Cost, Goal, Scaled, SetupError, Size};

pub(super) struct Ledger {
    pub goal: Goal,
    pub plan: Box<dyn Plan>,
    pub standing: Standing,
    /// Its boxes stand as they were when they were last saved.
    pub position: Position,
    /// Whether this is a work unit, whose plan holds only its own boxes.
    pub is_unit: bool,
    /// Whether the plan has no open box.
    is_closed: bool,
    refuted: Refuted,
    packed: Packed,
    /// The lower bound that came with the checkpoint.
    floor: Cost,
}

impl Ledger {
    /// Takes up the boxes and the bound of `from`. [`Self::recall_packings`] does the rest.
    pub fn new(
        context: &Context,
        scaled: &Scaled,
        from: &Checkpoint,
        position: Position,
        budget: &mut Budget,
    ) -> Result<Self, Stopped> {
        let (goal, is_unit) = (scaled.goal, from.unit.is_some());
        let plan = if is_unit {
            let tests = position.boxes.iter().filter(|open| !open.work.is_listing());
            Box::new(Assigned::new(goal, tests.map(|open| (open.size, open.floor)).collect()))
        } else {
            boxes::plan(context, goal, budget)?
        };
        let floor = from.proved.lower_bound.map_or(0, |bound| scaled.cost(bound));
        let standing = Standing { boxes_tested: from.proved.boxes_tested, ..Standing::default() };
        let (refuted, packed) = Default::default();
        let mut ledger = Self {
            goal,
            plan,
            standing,
            position,
            is_unit,
            is_closed: false,
            refuted,
            packed,
            floor,
        };
        for &sides in &from.proved.refuted {
            budget.charge(2000)?;
            ledger.refute(scaled.grid_box(sides), None);
        }
        let is_done =
            |open: &&OpenBox| matches!(&open.work, Work::Shared(_, left) if left.is_empty());
        let done: Vec<_> =
            ledger.position.boxes.iter().filter(is_done).map(|open| open.size).collect();
        done.into_iter().for_each(|size| ledger.exhaust(size));
        ledger.review();
        Ok(ledger)
    }

    pub fn recall_packings(
        &mut self,
        from: &Checkpoint,
        checker: &Checker,
        budget: &mut Budget,
    ) -> Result<(), SetupError> {
        for solution in &from.proved.solutions {
            self.accept(checker.answer(checker.scaled.packing(solution), budget)?);
        }
        for size in std::mem::take(&mut self.position.packed) {
            if self.standing.answers.cost().is_some_and(|best| self.goal.cost(size) >= best) {
                self.note_packed(size);
            }
        }
        self.review();
        Ok(())
    }

    pub fn accept(&mut self, answer: Answer) {
        self.note_packed(answer.packing.size);
        self.standing.answers.offer(answer);
    }

    fn note_packed(&mut self, size: Size) {
        let mirror = self.goal.symmetric.then(|| size.transposed());
        for size in [size].into_iter().chain(mirror) {
            self.packed.add(size);
        }
        self.plan.packed(size);
    }

    /// The items do not fit in `size`.
    pub fn refute(&mut self, size: Size, core: Option<usize>) {
        self.refuted.add(self.plan.refuted(size, core));
    }

    /// All the shares of a box that are here are exhausted. Unless this is a unit, that is all.
    pub fn exhaust(&mut self, size: Size) {
        if !self.is_unit {
            return self.refute(size, None);
        }
        self.plan.exhausted(size);
        let same = self.position.boxes.iter_mut().filter(|open| open.size == size);
        same.filter_map(|open| open.work.shares_mut()).for_each(Vec::clear);
    }

    /// Brings the frontier up to date, and forgets the boxes that no longer matter.
    pub fn review(&mut self) {
        let frontier = self.plan.frontier();
        self.is_closed = frontier.is_none();
        if self.is_unit {
            self.standing.frontier = Some(self.floor);
            return;
        }
        self.standing.frontier = frontier.map(|cost| cost.max(self.floor));
        let best = self.standing.answers.cost().unwrap_or(Cost::MAX);
        self.position.boxes.retain(|open| {
            let is_settled = self.refuted.width_at(open.size.h) >= open.size.w
                || self.packed.inside(open.size).is_some();
            open.work.is_listing() || !(self.is_closed || is_settled || open.floor > best)
        });
    }

    /// The lease that it needs.
    pub fn bytes(&self, bulk: Bulk) -> usize {
        footprint::ledger(bulk, self.standing.answers.all().len(), self.refuted.len())
    }

    pub fn is_complete(&self) -> bool {
        self.is_closed || (self.position.first_only && self.standing.is_proved())
    }

    /// The saved state of the test of `size`.
    pub fn begun(&self, size: Size) -> Option<&OpenBox> {
        self.position.boxes.iter().find(|open| open.size == size)
    }

    /// The next box for the proof. One that was begun earlier goes first, if it is of any use.
    pub fn next(&mut self, under_way: &[Size]) -> Option<Size> {
        let proofs = self.position.boxes.iter().filter(|open| !open.is_probe);
        self.plan.next(under_way, &proofs.map(|open| open.size).collect::<Vec<_>>())
    }

    /// Saves the state of a test that is under way.
    pub fn park(&mut self, size: Size, is_probe: bool, work: Work) {
        let floor =
            self.plan.floor(size).unwrap_or(if is_probe { 0 } else { self.goal.cost(size) });
        let open = OpenBox { size, floor, is_probe, work };
        match self.position.boxes.iter_mut().find(|open| open.size == size) {
            Some(earlier) => *earlier = open,
            None => self.position.boxes.push(open),
        }
    }

    /// The checkpoint that follows `from`, after `nodes` more nodes.
    pub fn checkpoint(&self, from: &Checkpoint, scaled: &Scaled, nodes: u64) -> Checkpoint {
        let answers = self.standing.answers.all();
        let proved = Proved {
            solutions: answers.iter().map(|answer| answer.solution.clone()).collect(),
            refuted: self.refuted.corners().filter_map(|size| scaled.real_sides(size)).collect(),
            lower_bound: self.standing.lower_bound().and_then(|bound| scaled.objective(bound)),
            nodes: from.proved.nodes.saturating_add(nodes),
            boxes_tested: self.standing.boxes_tested,
        };
        let position =
            Position { packed: self.packed.corners().collect(), ..self.position.clone() };
        Checkpoint {
            problem: from.problem.clone(),
            proved,
            unit: from.unit,
            position: Some(position),
        }
    }
}
